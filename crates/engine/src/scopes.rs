//! Which scopes are open.

use milner_generalize::Scope as RawScope;
use milner_unify::Level;

use crate::{Engine, Error, Scope};

#[derive(Clone, Copy, Debug)]
struct Entered {
    origin: u64,
    raw: RawScope,
    parent: Option<u32>,
}

/// Which scopes were open at some time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ScopeMark {
    entered: usize,
    innermost: Option<u32>,
}

#[derive(Debug, Default)]
pub(crate) struct Scopes {
    /// The open scopes, and the closed ones that a rollback could open again.
    entered: Vec<Entered>,
    innermost: Option<u32>,
}

impl Scopes {
    pub fn mark(&self) -> ScopeMark {
        ScopeMark { entered: self.entered.len(), innermost: self.innermost }
    }

    #[inline]
    pub fn return_to(&mut self, mark: ScopeMark) {
        self.entered.truncate(mark.entered);
        self.innermost = mark.innermost;
    }

    #[inline]
    pub fn clear(&mut self) {
        self.return_to(ScopeMark::default());
    }

    /// The open scopes with their positions, from the innermost out.
    #[inline]
    fn open(&self) -> impl Iterator<Item = (u32, Entered)> {
        let at = |index: Option<u32>| index.map(|index| (index, self.entered[index as usize]));
        std::iter::successors(at(self.innermost), move |(_, scope)| at(scope.parent))
    }

    /// The levels of the open scopes, from the outermost in.
    pub fn boundaries(&self) -> Vec<Level> {
        let mut levels: Vec<Level> = self.open().map(|(_, scope)| scope.raw.level()).collect();
        levels.reverse();
        levels
    }
}

impl Engine {
    /// Opens a scope, before the right-hand side of a `let` is typed. Scopes nest, and closing
    /// one closes those opened after it. See [`Engine::generalize`] for an example.
    #[inline]
    pub fn enter(&mut self) -> Result<Scope, Error> {
        let raw = self.generalizer.enter(&mut self.graph).map_err(Error::stopped)?;
        let id = self.stamps.issue(self.scopes.entered.len());
        let parent = self.scopes.innermost.replace(id.index);
        self.scopes.entered.push(Entered { origin: id.origin, raw, parent });
        Ok(Scope(id))
    }

    /// Closes a scope and generalizes nothing: its variables join the enclosing scope. This is
    /// the plain value restriction, and the way out after an error.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let scope = engine.enter()?;
    /// let ty = engine.parse("'a -> 'a")?;
    /// engine.leave(scope)?;
    /// assert_eq!(engine.print_scheme(ty.into())?, "'_weak1 -> '_weak1");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn leave(&mut self, scope: Scope) -> Result<(), Error> {
        self.close_scope(scope).map(drop)
    }

    #[inline(always)]
    fn entered(&self, Scope(id): Scope) -> Result<Entered, Error> {
        let found = self.scopes.open().find(|&(index, _)| index <= id.index);
        let found = found.filter(|&(index, scope)| (index, scope.origin) == (id.index, id.origin));
        found.map(|(_, scope)| scope).ok_or_else(|| self.stamps.refusal(id))
    }

    pub(crate) fn open_scope(&self, scope: Scope) -> Result<RawScope, Error> {
        Ok(self.entered(scope)?.raw)
    }

    #[inline(always)]
    pub(crate) fn close_scope(&mut self, scope: Scope) -> Result<RawScope, Error> {
        let (id, scope) = (scope.0, self.entered(scope)?);
        let protected = self.snapshots.last().map_or(0, |open| open.scopes.entered);
        let entered = protected.max(id.index as usize);
        self.scopes.return_to(ScopeMark { entered, innermost: scope.parent });
        // Only a deferred unification leaves levels to settle, which may reach a quantified type.
        let left = match self.deferred {
            None => self.generalizer.leave_exactly(&mut self.graph, scope.raw),
            Some(_) => self.graph.atomically(|it| self.generalizer.leave_exactly(it, scope.raw)),
        };
        left.map(|()| scope.raw).map_err(|failure| self.blame_deferred(failure))
    }
}
