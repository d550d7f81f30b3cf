//! Deferred lowering of levels.
//!
//! A structure's level is at least that of each argument, except while it waits in `lowered`.
//! It waits there under its former level, and is looked at only when that level is left, so a
//! large type that is lowered many times is walked once.

use std::mem::take;

use crate::node::{HIGHEST_LEVEL, Level, QUANTIFIED, RIGID};
use crate::{Failure, Graph, Type};

impl Graph {
    /// Lowers a resolved type to at most `level`. Its arguments follow when levels are settled.
    #[inline(never)]
    pub fn lower(&mut self, resolved: Type, level: Level) -> Result<(), Failure> {
        if let Some(former) = self.lower_outermost(resolved, level)? {
            self.lowered.push((former, resolved.0));
        }
        Ok(())
    }

    /// Gives at most `level` to every live type from index `first` on. No older one may contain them.
    pub fn lower_new(&mut self, first: usize, level: Level) {
        self.nodes[first..].iter_mut().for_each(|node| node.level = node.level.min(level));
    }

    /// Gives the former level of a structure whose arguments now have to follow.
    #[inline(always)]
    fn lower_outermost(&mut self, ty: Type, level: Level) -> Result<Option<Level>, Failure> {
        let node = *self.node(ty);
        if node.level <= level {
            return Ok(None);
        }
        let is_structure = node.is_structure();
        if ty.is_frozen()
            || node.head == RIGID
            || is_structure && self.scope(node.constructor()) > level
        {
            return Err(Failure::Escape(ty));
        }
        self.edit(ty).level = level;
        Ok(is_structure.then_some(node.level))
    }

    /// Finishes every lowering that affects a type of level `boundary` or above.
    #[inline(always)]
    pub fn settle_levels(&mut self, boundary: Level) -> Result<(), Failure> {
        self.settle_below(boundary, Level::MAX)
    }

    /// Finishes every lowering that takes a type from `boundary` or above to below it, and
    /// forgets those that stay above. That is sound if the levels from `boundary` up to the
    /// highest in use are never again told apart.
    #[inline(always)]
    pub fn settle_across(&mut self, boundary: Level) -> Result<(), Failure> {
        self.settle_below(boundary, boundary)
    }

    /// Forgets every lowering that waits. A failure or a rollback leaves needless ones behind;
    /// if the levels were settled in the state that it returned to, all of them are.
    #[inline]
    pub fn discard_lowerings(&mut self) {
        self.lowered.clear();
    }

    #[inline(always)]
    fn settle_below(&mut self, boundary: Level, ceiling: Level) -> Result<(), Failure> {
        match self.lowered.peek() {
            Some(&(former, _)) if former >= boundary => self.settle(boundary, ceiling),
            _ => Ok(()),
        }
    }

    #[inline(never)]
    fn settle(&mut self, boundary: Level, ceiling: Level) -> Result<(), Failure> {
        let mut work = take(&mut self.walker.lowering);
        while let Some(&entry) = self.lowered.peek().filter(|entry| entry.0 >= boundary) {
            self.lowered.pop();
            self.history.log_lowered(entry);
            // A rollback may have removed the node, undone its lowering, or let a newer node take
            // its index. Only a node below the entry's level can be waiting: the arguments of any
            // other may have been generalized since.
            if (entry.1 as usize) < self.nodes.len() {
                let ty = self.find(Type(entry.1));
                if !ty.is_frozen() && self.level(ty) < ceiling.min(entry.0) {
                    work.push((self.level(ty), ty));
                }
            }
        }
        // The lowest goes first, so no node is lowered twice.
        work.sort_unstable_by_key(|&(level, _)| std::cmp::Reverse(level));
        let result = self.lower_arguments(boundary, &mut work);
        work.clear();
        self.walker.lowering = work;
        result
    }

    fn lower_arguments(
        &mut self,
        boundary: Level,
        work: &mut Vec<(Level, Type)>,
    ) -> Result<(), Failure> {
        while let Some((level, ty)) = work.pop() {
            self.spend(1)?;
            let node = self.nodes[ty.0 as usize];
            if node.is_alias() && self.drops_younger_argument(ty, level) {
                // The expansion is made above every level, so that the walk enters all of it.
                self.set_level(ty, HIGHEST_LEVEL);
                let expansion = self.dissolve(ty);
                let expansion = self.find(expansion);
                if self.lower_outermost(expansion, level)?.is_some() {
                    work.push((level, expansion));
                }
                continue;
            }
            for index in 0..node.arity() {
                let argument = self.find(node.argument(index, |at| self.spilled[at]));
                match self.lower_outermost(argument, level)? {
                    Some(former) if former < boundary => self.lowered.push((former, argument.0)),
                    Some(_) => work.push((level, argument)),
                    None => {}
                }
            }
        }
        Ok(())
    }

    /// Passes on any lowering that waits at an alias. Its expansion is made at its new level, so
    /// a walk from there would stop short of the arguments. Those that are quantified stay so.
    pub(crate) fn lower_kept_arguments(&mut self, alias: Type) -> Result<(), Failure> {
        let node = *self.node(alias);
        for index in 0..node.arity() {
            let argument = self.find(node.argument(index, |at| self.spilled[at]));
            if self.uses_argument(node.constructor(), index) && self.level(argument) < QUANTIFIED {
                self.lower(argument, node.level)?;
            }
        }
        Ok(())
    }

    fn drops_younger_argument(&self, alias: Type, level: Level) -> bool {
        let constructor = self.node(alias).constructor();
        self.drops_arguments(alias)
            && (0..).zip(self.arguments(alias)).any(|(index, argument)| {
                !self.uses_argument(constructor, index)
                    && self.level(self.resolve(argument)) > level
            })
    }
}
