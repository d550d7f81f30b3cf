//! Solving equations, one at a time or in a batch.

use crate::{Engine, Error, Type};

/// Two types that must be equal, for [`Engine::unify_all`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Equation {
    /// The first type.
    pub left: Type,
    /// The second type.
    pub right: Type,
    /// Any number of the host's, such as a position in its source. An error gives it back.
    pub tag: u64,
}

impl Engine {
    /// Makes two types equal, or fails and changes nothing.
    ///
    /// The occurs check remembers what it has walked, so binding many variables to one large type
    /// seldom walks it twice. [`Engine::unify_deferred`] and [`Engine::unify_all`] never do.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let (int, bool, a) = (engine.constant("int"), engine.constant("bool"), engine.variable()?);
    /// let (same, mixed) = (ty!(engine, a -> a)?, ty!(engine, int -> bool)?);
    /// assert!(engine.unify(same, mixed).is_err());
    /// assert_eq!(engine.print(same)?, "'a -> 'a");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    #[inline(always)]
    pub fn unify(&mut self, left: Type, right: Type) -> Result<(), Error> {
        self.unify_tagged(left, right, 0)
    }

    /// As [`Engine::unify`], with a number of the host's for the error to give back. See
    /// [`Mismatch`](crate::Mismatch) for an example.
    #[inline(always)]
    pub fn unify_tagged(&mut self, left: Type, right: Type, tag: u64) -> Result<(), Error> {
        if let (Some(a), Some(b)) = (self.recent_or_constant(left), self.recent_or_constant(right))
            && self.deferred.is_none()
            && self.graph.spend(1).is_ok()
            && self.graph.unify_small(a, b)
        {
            return Ok(());
        }
        self.unify_slowly(left, right, tag)
    }

    #[cold]
    #[inline(never)]
    fn unify_slowly(&mut self, left: Type, right: Type, tag: u64) -> Result<(), Error> {
        self.check_deferred()?;
        let (a, b) = (self.usable(left)?, self.usable(right)?);
        let unified = match self.origins {
            None => self.graph.unify(a, b),
            Some(_) => self.recording(tag, |graph| graph.unify(a, b)),
        };
        unified.map_err(|failure| self.failed(failure, left, right, tag))
    }

    /// Has the effect of [`Engine::unify_tagged`] on each equation in turn, in near-linear time:
    /// one occurs check serves the whole batch.
    ///
    /// It stops at the first equation that has no solution, and those before it stay solved.
    /// After [`Error::Limit`], some of the first equations may be solved.
    ///
    /// ```
    /// # use milner_engine::{Engine, Equation, Error, ty};
    /// # let mut engine = Engine::new();
    /// let (list, a, b) = (engine.declare("list", 1), engine.variable()?, engine.variable()?);
    /// let equations = [
    ///     Equation { left: a, right: ty!(engine, list(b))?, tag: 1 },
    ///     Equation { left: b, right: ty!(engine, list(a))?, tag: 2 },
    ///     Equation { left: a, right: b, tag: 3 },
    /// ];
    /// let Err(Error::Mismatch(cycle)) = engine.unify_all(&equations) else { panic!() };
    /// assert_eq!(cycle.tag, 2);
    /// assert_eq!(engine.print(a)?, "'a list");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn unify_all(&mut self, equations: &[Equation]) -> Result<(), Error> {
        self.check_deferred()?;
        let mut pairs = Vec::with_capacity(equations.len());
        for equation in equations {
            pairs.push((self.usable(equation.left)?, self.usable(equation.right)?));
        }
        if self.origins.is_some() {
            return equations
                .iter()
                .try_for_each(|it| self.unify_slowly(it.left, it.right, it.tag));
        }
        self.graph.unify_all(&pairs).map_err(|(index, failure)| {
            let Equation { left, right, tag } = equations[index];
            self.failed(failure, left, right, tag)
        })
    }
}
