//! Unifications whose occurs check waits, and finding the one to blame when it fails.
//!
//! Every change since the first of them is logged. If the check fails, all are undone and the
//! equations are solved again as a batch, which finds the first that has no solution.

use std::ops::Range;

use milner_generalize::Scope as RawScope;
use milner_unify::{Constructor, Failure, Graph, QUANTIFIED, Snapshot as RawSnapshot};

use crate::{Engine, Equation, Error, RawType, Type};

/// A generalization, to be done again after a failure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Generalization {
    pub scope: RawScope,
    pub body: RawType,
    pub is_restricted: bool,
}

#[derive(Debug)]
pub(crate) struct Waiting {
    /// It is inside every snapshot of the host's.
    checkpoint: RawSnapshot,
    equations: Vec<Equation>,
    pairs: Vec<(RawType, RawType)>,
    /// The nodes among which the host made rows.
    rows: Vec<Range<usize>>,
    /// Each with the number of equations before it.
    generalizations: Vec<(usize, Generalization)>,
}

impl Waiting {
    pub fn note(&mut self, generalization: Generalization) {
        self.generalizations.push((self.pairs.len(), generalization));
    }
}

#[derive(Debug)]
pub(crate) enum Deferred {
    Waiting(Waiting),
    /// A call that cannot fail did the check, under so many snapshots.
    Unreported(Error, usize),
}

/// Unifies a pair, and leaves in it the equation to solve again after a failure. Two open rows
/// get a new tail, which later types may come to contain, so solving again must give that tail.
fn solve(
    graph: &mut Graph,
    pair: &mut (RawType, RawType),
    arrow: Constructor,
) -> Result<(), Failure> {
    if !graph.features().contexts {
        return graph.unify_batched(pair.0, pair.1);
    }
    let (first, checkpoint) = (graph.live_count(), graph.checkpoint());
    let solved = graph.unify_batched(pair.0, pair.1);
    let bound: Vec<RawType> = graph.bound_since(&checkpoint).collect();
    graph.commit(checkpoint);
    solved?;
    for variable in bound {
        let value = graph.resolve(variable);
        if !value.is_frozen() && value.index() >= first {
            pair.0 = graph.apply_plain(arrow, &[pair.0, variable]);
            pair.1 = graph.apply_plain(arrow, &[pair.1, value]);
        }
    }
    Ok(())
}

impl Engine {
    /// As [`Engine::unify_tagged`], but leaves the occurs check and the escapes of rigid variables
    /// to [`Engine::check_deferred`]. Any number of these calls, with any `let`s between them,
    /// take near-linear time in all, whatever the shapes of the types.
    ///
    /// Errors still come in order. Whichever call finds one reports the first equation that has
    /// no solution; that one and the later deferred ones are undone, and the earlier stay solved.
    /// Closing a scope may find it. A clash here, an immediate unification, a snapshot, a commit
    /// and keeping a scheme all do the check first. Predicates that were woken since may be woken
    /// again. Until the check, reading a type that contains itself is an [`Error::Unchecked`].
    ///
    /// ```
    /// # use milner_engine::{Engine, Error, ty};
    /// # let mut engine = Engine::new();
    /// let (a, b) = (engine.variable()?, engine.variable()?);
    /// for (tag, left, right) in [(1, a, ty!(engine, b -> b)?), (2, b, a), (3, a, a)] {
    ///     engine.unify_deferred(left, right, tag)?;
    /// }
    /// let Err(Error::Mismatch(cycle)) = engine.check_deferred() else { panic!() };
    /// assert_eq!(cycle.tag, 2);
    /// assert_eq!(engine.print(a)?, "'a -> 'a");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn unify_deferred(&mut self, left: Type, right: Type, tag: u64) -> Result<(), Error> {
        let (a, b) = (self.usable(left)?, self.usable(right)?);
        self.spend(1)?;
        let deferred = self.deferred.get_or_insert_with(|| {
            Box::new(Deferred::Waiting(Waiting {
                checkpoint: self.graph.checkpoint(),
                equations: Vec::new(),
                pairs: Vec::new(),
                rows: Vec::new(),
                generalizations: Vec::new(),
            }))
        });
        if matches!(**deferred, Deferred::Unreported(..)) {
            return self.check_deferred();
        }
        let (mut pair, arrow) = ((a, b), self.constructors.arrow);
        if (self.origins.is_some() || !self.graph.unify_small(a, b))
            && let Err(failure) = self.recording(tag, |graph| solve(graph, &mut pair, arrow))
        {
            self.check_deferred()?;
            return Err(self.failed(failure, left, right, tag));
        }
        if let Some(Deferred::Waiting(waiting)) = self.deferred.as_deref_mut() {
            waiting.equations.push(Equation { left, right, tag });
            waiting.pairs.push(pair);
        }
        Ok(())
    }

    /// What the tails of these rows lack is not an equation, so solving again must be told of it.
    pub(crate) fn note_rows(&mut self, nodes: Range<usize>) {
        if let Some(Deferred::Waiting(waiting)) = self.deferred.as_deref_mut() {
            waiting.rows.push(nodes);
        }
    }

    /// Does the checks that [`Engine::unify_deferred`] left: see its example. After a failure,
    /// the types made since the equation to blame may still show what it bound. After
    /// [`Error::Limit`], any of the equations and generalizations may be undone: roll back or reset.
    #[inline(always)]
    pub fn check_deferred(&mut self) -> Result<(), Error> {
        if self.deferred.is_none() { Ok(()) } else { self.finish_deferred(Ok(())) }
    }

    /// The error for a failure outside any unification, which a deferred one must have caused.
    #[cold]
    pub(crate) fn blame_deferred(&mut self, failure: Failure) -> Error {
        self.finish_deferred(Err(failure)).err().unwrap_or_else(|| Error::stopped(failure))
    }

    #[inline(never)]
    fn finish_deferred(&mut self, so_far: Result<(), Failure>) -> Result<(), Error> {
        let waiting = match self.deferred.take().map(|deferred| *deferred) {
            Some(Deferred::Waiting(waiting)) => waiting,
            Some(Deferred::Unreported(error, _)) => return Err(error),
            None => return Ok(()),
        };
        let Waiting { checkpoint, equations, pairs, rows, generalizations } = waiting;
        let checked = so_far.and_then(|()| self.graph.finish_batch());
        let Err(failure) = checked.and_then(|()| self.graph.check_quantified(&checkpoint)) else {
            self.graph.commit(checkpoint);
            return Ok(());
        };
        // A cycle is found before the lowerings, any of which may reach a quantified type.
        _ = self.graph.settle_levels(0);
        let is_misuse =
            failure == Failure::Quantified || self.graph.check_quantified(&checkpoint).is_err();
        let predicates = self.graph.predicates_since(&checkpoint);
        self.graph.revert(checkpoint);
        self.graph.discard_lowerings();
        // Each of these held when it was made, with more known than now, so only a limit fails.
        for nodes in rows {
            _ = self.graph.atomically(|graph| graph.restrict_rows(nodes));
        }
        for (predicate, tag) in predicates {
            _ = self.graph.constrain(predicate, tag, true);
        }
        _ = self.graph.settle_levels(0);
        let mut generalizations = generalizations.into_iter().peekable();
        let solved = match is_misuse {
            false => self.graph.unify_all(&pairs),
            // Only what is quantified again before an equation is safe from it.
            true => pairs.iter().enumerate().try_for_each(|(index, &(left, right))| {
                while let Some((_, earlier)) = generalizations.next_if(|it| it.0 <= index) {
                    self.mark_quantified(earlier).map_err(|failure| (index, failure))?;
                }
                self.graph.unify(left, right).map_err(|failure| (index, failure))
            }),
        };
        let error = match solved {
            Err((index, failure)) => {
                let Equation { left, right, tag } = equations[index];
                self.failed(failure, left, right, tag)
            }
            Ok(()) => Error::stopped(failure),
        };
        for (_, generalization) in generalizations {
            // An escape from a restricted type leaves it monomorphic, which is sound.
            if let Err(limit @ Failure::Limit(_)) = self.mark_quantified(generalization) {
                return Err(Error::stopped(limit));
            }
        }
        // Undoing has brought back the predicates that the schemes took.
        self.graph.take_predicates(QUANTIFIED).map_err(Error::stopped)?;
        Err(error)
    }

    /// Does the check for a call that cannot fail. The next that can reports the error.
    pub(crate) fn check_deferred_quietly(&mut self) {
        if let Some(Deferred::Waiting(_)) = self.deferred.as_deref()
            && let Err(error) = self.check_deferred()
        {
            self.deferred = Some(Box::new(Deferred::Unreported(error, self.snapshots.len())));
        }
    }

    /// Forgets the deferred equations that a rollback has just undone.
    pub(crate) fn discard_deferred(&mut self) {
        let open = self.snapshots.len();
        self.deferred
            .take_if(|it| !matches!(**it, Deferred::Unreported(_, depth) if depth <= open));
    }
}
