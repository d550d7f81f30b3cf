//! Solving equations, one at a time or in a batch.

use milner_unify::{Failure, Graph};

use crate::{Engine, Error, RawType, Type};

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
    /// The occurs check walks each type that a variable gets bound to. Many calls on one large
    /// type walk it many times; [`Engine::unify_all`] walks it once.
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
    #[inline]
    pub fn unify(&mut self, left: Type, right: Type) -> Result<(), Error> {
        self.unify_tagged(left, right, 0)
    }

    /// As [`Engine::unify`], with a number of the host's for the error to give back. See
    /// [`Mismatch`](crate::Mismatch) for an example.
    #[inline]
    pub fn unify_tagged(&mut self, left: Type, right: Type, tag: u64) -> Result<(), Error> {
        let (a, b) = (self.usable(left)?, self.usable(right)?);
        self.graph.unify(a, b).map_err(|failure| self.failed(failure, left, right, tag))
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
        let mut pairs = Vec::with_capacity(equations.len());
        for equation in equations {
            pairs.push((self.usable(equation.left)?, self.usable(equation.right)?));
        }
        solve_in_order(&mut self.graph, &pairs).map_err(|(index, failure)| {
            let Equation { left, right, tag } = equations[index];
            self.failed(failure, left, right, tag)
        })
    }
}

/// Solves the longest prefix that has a solution, and fails with the index of the next pair.
///
/// A cycle shows only at the end of a batch, so its pair is found by bisection. Each half that
/// succeeds is kept, so a round costs one occurs check and only half as many pairs as the last.
fn solve_in_order(graph: &mut Graph, pairs: &[(RawType, RawType)]) -> Result<(), (usize, Failure)> {
    // The pairs below `solved` are solved; those below `failing` have no solution together.
    let (mut solved, mut failing, mut end) = (0, usize::MAX, pairs.len());
    while solved < pairs.len() {
        match solve_batch(graph, &pairs[solved..end]) {
            Ok(()) => {
                solved = end;
                end = match failing.saturating_sub(solved) {
                    0 => pairs.len(),
                    suspects => solved + suspects.div_ceil(2),
                };
            }
            Err((_, failure)) if end - solved == 1 || matches!(failure, Failure::Limit(_)) => {
                return Err((solved, failure));
            }
            Err((Some(clashing), _)) => {
                // Unless an unseen cycle comes earlier, the pairs before this one are solvable.
                failing = solved + clashing + 1;
                end = solved + clashing.max(1);
            }
            Err((None, _)) => {
                failing = end;
                end = solved + (failing - solved) / 2;
            }
        }
    }
    Ok(())
}

/// Solves all the pairs or none. A failure has the index of its pair, if that is known.
fn solve_batch(
    graph: &mut Graph,
    pairs: &[(RawType, RawType)],
) -> Result<(), (Option<usize>, Failure)> {
    let snapshot = graph.snapshot();
    let mut solve = || {
        for (index, &(left, right)) in pairs.iter().enumerate() {
            let unified = graph.spend(1).and_then(|()| graph.unify_batched(left, right));
            unified.map_err(|failure| (Some(index), failure))?;
        }
        graph.check_cycles().and_then(|()| graph.settle_levels(0)).map_err(|late| (None, late))
    };
    let result = solve();
    match result {
        Ok(()) => graph.commit(snapshot),
        Err(_) => graph.rollback(snapshot),
    }
    result
}
