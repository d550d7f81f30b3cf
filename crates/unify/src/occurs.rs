//! The occurs check: one search from the variables bound since the last, with marks beside the
//! nodes.

use std::mem::take;

use crate::ages::Dating;
use crate::rewrite::{IN_PROGRESS, Mark};
use crate::{Failure, Graph, Type};

/// A check of so many structures is not worth remembering.
const SHORT_CHECK: u64 = 32;

impl Graph {
    /// Fails if [`Graph::unify_batched`] has made any type contain itself, even one that
    /// nothing refers to any more. Visits each node at most once.
    #[inline]
    pub fn check_cycles(&mut self) -> Result<(), Failure> {
        self.check_bindings(false)
    }

    /// Once any node is dated, every check has to keep the ages true. So dating starts only when
    /// a check turns out to be long.
    #[inline]
    pub(crate) fn check_bindings(&mut self, may_start_dating: bool) -> Result<(), Failure> {
        if self.checked < self.bindings.len() {
            let mut dates = !self.ages.are_unused();
            if !dates {
                let steps = self.steps();
                self.find_cycle::<false>()?;
                dates = may_start_dating && self.steps() - steps > SHORT_CHECK;
            }
            if dates {
                self.find_cycle::<true>()?;
            }
            self.checked = self.bindings.len();
            if !self.history.is_open() {
                self.forget_checked_bindings();
            }
        }
        Ok(())
    }

    /// `DATES` needs every unification to be finished: only then are merged types equal.
    pub(crate) fn find_cycle<const DATES: bool>(&mut self) -> Result<(), Failure> {
        let floor = if DATES { 0 } else { self.history.untouched_floor() };
        let (epoch, dating) = (self.walker.new_epoch(), DATES.then(|| self.start_dating()));
        let mut path = take(&mut self.walker.path);
        let result = (self.checked..self.bindings.len()).try_for_each(|index| {
            let (variable, ty) = self.bindings[index];
            while let Some(repeated) = self.search(ty, epoch, floor, dating, &mut path)? {
                if !self.break_false_cycle(repeated, &mut path)? {
                    return Err(self
                        .blame(repeated, &path)
                        .unwrap_or(Failure::Cycle(variable, ty)));
                }
            }
            dating.map(|dating| self.date_part(ty, false, dating));
            Ok(())
        });
        path.clear();
        self.walker.path = path;
        result
    }

    /// The first node found inside itself, with `path` leading to its second occurrence.
    #[inline(always)]
    fn search(
        &mut self,
        mut next: Type,
        epoch: u32,
        floor: u32,
        dating: Option<Dating>,
        path: &mut Vec<(Type, u32)>,
    ) -> Result<Option<Type>, Failure> {
        loop {
            let ty = self.find(next);
            let is_old = ty.0 < floor || dating.is_some_and(|it| it.skips(self.ages.of(ty)));
            if !ty.is_frozen() && !is_old && self.node(ty).is_structure() {
                let mark = self.walker.mark(ty);
                if mark.epoch != epoch {
                    *mark = Mark { epoch, value: IN_PROGRESS };
                    path.push((ty, 0));
                    self.spend(1)?;
                } else if mark.value == IN_PROGRESS {
                    return Ok(Some(ty));
                }
            }
            next = loop {
                let Some((ty, entered)) = path.last_mut() else { return Ok(None) };
                let node = self.nodes[ty.0 as usize];
                if *entered < self.unguarded_count(node) {
                    *entered += 1;
                    break node.argument(*entered - 1, |at| self.spilled[at]);
                }
                self.walker.mark(*ty).value = 0;
                dating.inspect(|&dating| self.date_structure(*ty, dating));
                path.pop();
            };
        }
    }

    /// A cycle through an argument that an alias drops, or may guard, is none: expands that alias, and clears
    /// the path for the search to start again.
    #[cold]
    fn break_false_cycle(
        &mut self,
        repeated: Type,
        path: &mut Vec<(Type, u32)>,
    ) -> Result<bool, Failure> {
        let start = path.iter().rposition(|&(ty, _)| ty == repeated).unwrap_or(0);
        let dropped = |&&(ty, entered): &&(Type, u32)| {
            let constructor = self.node(ty).constructor();
            !self.uses_argument(constructor, entered - 1)
                || self.features.cycles && constructor.is_alias()
        };
        let Some(&(alias, _)) = path[start..].iter().find(dropped) else { return Ok(false) };
        for (ty, _) in path.drain(..) {
            self.walker.mark(ty).epoch = 0;
        }
        self.lower_kept_arguments(alias)?;
        self.dissolve(alias);
        Ok(true)
    }

    /// The latest binding that lies on the cycle.
    #[cold]
    fn blame(&mut self, repeated: Type, path: &[(Type, u32)]) -> Option<Failure> {
        let start = path.iter().rposition(|&(ty, _)| ty == repeated)?;
        let epoch = self.walker.new_epoch();
        for &(ty, _) in &path[start..] {
            self.walker.mark(ty).epoch = epoch;
        }
        (self.checked..self.bindings.len()).rev().find_map(|index| {
            let (variable, ty) = self.bindings[index];
            let root = self.find(ty);
            (self.walker.mark(root).epoch == epoch).then_some(Failure::Cycle(variable, ty))
        })
    }
}
