//! Constructors and kept schemes that engines on several threads share.

use std::sync::Arc;

use crate::Engine;

/// The constructors and the closed kept schemes that an engine had when it called
/// [`Engine::share`]. It never changes, and a clone is a new handle to the same memory.
#[derive(Clone, Debug)]
pub struct Prelude(Arc<Engine>);

impl Prelude {
    /// A new engine in which the ids of the prelude's constructors, constants and schemes are
    /// valid, with its style and its rules for cycles. Nothing is copied, so one for each module is cheap, and dropping it frees all that
    /// the module declared.
    pub fn engine(&self) -> Engine {
        self.0.sibling()
    }
}

impl Engine {
    /// Shares the constructors and the closed [kept](Engine::keep) schemes that there are now.
    /// This engine goes on using them, but can no longer change or free them. A scheme with a
    /// weak variable is not shared.
    ///
    /// ```
    /// # use milner_engine::{Engine, Error, ty};
    /// let mut engine = Engine::new();
    /// let (int, id) = (engine.constant("int"), engine.parse_scheme("'a -> 'a")?);
    /// let prelude = engine.share();
    ///
    /// let module = move || {
    ///     let mut engine = prelude.engine();
    ///     let (callee, call) = (engine.instantiate(id)?, ty!(engine, int -> _)?);
    ///     engine.unify(callee, call)?;
    ///     engine.print(call)
    /// };
    /// assert_eq!(std::thread::spawn(module).join().unwrap()?, "int -> int");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn share(&mut self) -> Prelude {
        self.graph.seal();
        self.constructors.seal();
        self.kept.seal();
        self.names.seal();
        Prelude(Arc::new(self.sibling()))
    }

    fn sibling(&self) -> Self {
        Self {
            kept: self.kept.sibling(),
            names: self.names.sibling(),
            style: self.style.clone(),
            ..Self::on(self.graph.sibling(), self.constructors.sibling(), Default::default())
        }
    }
}
