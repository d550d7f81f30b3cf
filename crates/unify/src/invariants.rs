//! The invariants of the graph, as one function that checks them all.

use crate::ages::UNDATED;
use crate::node::*;
use crate::{Graph, Type};

macro_rules! require {
    ($condition:expr, $($reason:tt)+) => {
        if !$condition {
            return Err(format!($($reason)+));
        }
    };
}

impl Graph {
    /// Checks every invariant that the [crate's introduction](crate#invariants) states, in time
    /// linear in the graph, and names the first that is broken. It is for tests and fuzzers.
    /// `boundaries` are the levels of the open scopes, in increasing order.
    pub fn check_invariants(&self, boundaries: &[Level]) -> Result<(), String> {
        self.frozen.check()?;
        let live = || (0..self.nodes.len() as u32).map(Type);
        live().try_for_each(|ty| self.check_node(ty))?;
        require!(self.checked <= self.bindings.len(), "more bindings are checked than were made");
        require!(self.ages.of_node.len() <= self.nodes.len(), "a removed node has an age");
        require!(self.pairs.is_empty(), "a unification left pairs behind");
        let structures = || live().filter(|&ty| self.node(ty).is_structure());
        if self.lowered.is_empty() && !self.features.errors {
            structures().try_for_each(|ty| self.check_levels(ty, boundaries))?;
        }
        if self.checked == self.bindings.len() {
            self.check_order(structures())?;
        }
        Ok(())
    }

    fn check_node(&self, ty: Type) -> Result<(), String> {
        let node = *self.node(ty);
        let exists = |part: Type| match part.is_frozen() {
            true => self.constant_at(part.index()) == Some(part),
            false => part.index() < self.nodes.len(),
        };
        match node.head {
            VARIABLE | RIGID => {
                let is_flagged = node.first & DATED != 0;
                let is_attached = (node.first >> 1) as usize <= self.watch.attachments.len();
                require!(
                    is_attached && self.attachment(ty).lacks.is_none_or(exists),
                    "{ty:?} lost its attachment"
                );
                require!(is_flagged || self.ages.of(ty) == UNDATED, "{ty:?} hides its age");
            }
            CONSTANT => {
                let target = Type(node.first);
                require!(target.is_frozen() && exists(target), "{ty:?} is bound to no constant");
            }
            MERGED => {
                let value = self.classes.with_table(|table| {
                    ((node.first as usize) < table.key_count()).then(|| table.value(node.first))
                });
                let is_live = |value: Type| !value.is_frozen() && exists(value) && value != ty;
                require!(value.is_some_and(is_live), "{ty:?} has no class");
            }
            _ => {
                let declared = || self.declarations.get(node.constructor().index());
                require!(
                    node.constructor().is_special()
                        || declared().is_some_and(|it| it.arity == node.arity()),
                    "{ty:?}: bad arity"
                );
                let end = node.first as usize + node.second as usize;
                require!(!node.spills() || end <= self.spilled.len(), "{ty:?} lost its arguments");
                require!(self.arguments(ty).all(exists), "{ty:?} has an argument that is no type");
            }
        }
        let is_ahead = |part: Type| !part.is_frozen() && part.0 > self.watermark.max(ty.0);
        let mut parts = self.arguments(ty).chain([self.resolve(ty)]);
        require!(!parts.any(is_ahead), "{ty:?} leads past the watermark");
        Ok(())
    }

    fn check_levels(&self, ty: Type, boundaries: &[Level]) -> Result<(), String> {
        let depth = |level: Level| boundaries.partition_point(|&boundary| boundary <= level);
        let (constructor, own) = (self.node(ty).constructor(), depth(self.level(ty)));
        for (index, argument) in (0..).zip(self.arguments(ty)) {
            let level = self.level(self.resolve(argument));
            let matters = level != QUANTIFIED && self.uses_argument(constructor, index);
            require!(!matters || depth(level) <= own, "{ty:?} is older than argument {index}");
        }
        Ok(())
    }

    /// No structure contains itself, and none that is dated has a younger variable.
    fn check_order(&self, structures: impl Iterator<Item = Type>) -> Result<(), String> {
        const OPEN: u64 = u64::MAX;
        // For each node that was reached, the age of its youngest variable; undated is youngest.
        let mut youngest: Vec<Option<u64>> = vec![None; self.nodes.len()];
        let age = |ty: Type| u64::from(self.ages.of(ty).wrapping_sub(1));
        let parts = |ty: Type| {
            let unguarded = self.unguarded_count(*self.node(ty)) as usize;
            self.arguments(ty).take(unguarded).map(|part| self.resolve(part))
        };
        let mut pending: Vec<(Type, bool)> = structures.map(|ty| (ty, false)).collect();
        while let Some((ty, is_entered)) = pending.pop() {
            if is_entered {
                let live = parts(ty).filter(|part| !part.is_frozen());
                let found = live.filter_map(|part| youngest[part.index()]).max().unwrap_or(0);
                let is_bound = self.ages.of(ty) == UNDATED || found <= age(ty);
                require!(
                    is_bound || self.features.errors,
                    "{ty:?} is older than one of its variables"
                );
                youngest[ty.index()] = Some(found);
            } else if let Some(known) = youngest[ty.index()] {
                require!(known != OPEN, "{ty:?} contains itself");
            } else if self.node(ty).is_structure() {
                youngest[ty.index()] = Some(OPEN);
                pending.push((ty, true));
                pending.extend(parts(ty).filter(|ty| !ty.is_frozen()).map(|ty| (ty, false)));
            } else {
                youngest[ty.index()] = Some(age(ty));
            }
        }
        Ok(())
    }
}
