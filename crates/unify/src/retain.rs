//! Freeing all the live types but a few.
//!
//! It is a copying collector with two generations. The nodes that an earlier collection retained
//! lie below a snapshot, whose trail says which of them have come to point at newer ones. So a
//! collection costs what it copies, and nothing for the dead or the old.

use crate::ages::UNDATED;
use crate::budget::Meter;
use crate::node::*;
use crate::rewrite::Mark;
use crate::watch::{Attachment, Predicate, State};
use crate::{Graph, Type};

/// The types that survive, as they were, in the order that they will have.
struct Survivors {
    epoch: u32,
    /// How many nodes stay where they are.
    old: u32,
    types: Vec<Type>,
}

impl Graph {
    /// Closes every snapshot, and removes every live type but those that `roots` reach, those of
    /// the predicates that are not taken, and those that earlier calls retained. The roots get their new ids. Constructors, frozen types and
    /// memory stay. No batched work may be waiting, unless nothing is retained.
    ///
    /// A new survivor gets level zero unless it is [`QUANTIFIED`], and `retag` gives it its tag
    /// if it is a variable with one.
    #[inline]
    pub fn retain(&mut self, roots: &mut [Type], mut retag: impl FnMut(u32) -> u32) {
        match roots.is_empty() && !self.history.has_retained && self.watch.predicates.is_empty() {
            true => self.reset(),
            false => self.copy_survivors(roots, &mut retag),
        }
    }

    /// Drops the predicates made since the last [`Graph::retain`], unless they have a variable
    /// that it retained.
    #[inline]
    pub fn drop_new_predicates(&mut self) {
        let first = self.history.retained_watch().predicates as usize;
        let old = self.history.retained_count();
        for index in first..self.watch.predicates.len() {
            let is_old = |variables: Vec<Type>| variables.iter().any(|ty| ty.0 < old);
            if old == 0 || !self.variables_of(self.watch.predicates[index].ty).map_or(true, is_old)
            {
                self.watch.predicates[index].state = State::Taken;
            }
        }
    }

    /// How many live types are retained. They are the first, and the next call will not move them.
    #[inline]
    pub fn retained_count(&self) -> usize {
        self.history.retained_count() as usize
    }

    /// Makes the next [`Graph::retain`] keep only what its roots reach.
    pub fn release_retained(&mut self) {
        self.history.has_retained = false;
    }

    #[inline(never)]
    fn copy_survivors(&mut self, roots: &mut [Type], retag: &mut dyn FnMut(u32) -> u32) {
        let (old, old_spilled, mut changed) = self.history.retained();
        let mut survivors = Survivors { epoch: self.walker.new_epoch(), old, types: Vec::new() };
        changed.sort_unstable();
        changed.dedup();
        let (mut links, mut attachments) = (Vec::new(), Vec::new());
        for ty in changed.into_iter().map(Type) {
            match self.node(ty).forwards() {
                true => links.push((ty, self.survivor(ty, &mut survivors))),
                false => attachments.extend(self.surviving_attachment(ty, &mut survivors)),
            }
        }
        let first_new = self.history.retained_watch().predicates as usize;
        let mut predicates = self.watch.predicates[first_new..].to_vec();
        predicates.retain(|predicate| predicate.state != State::Taken);
        let roots =
            roots.iter_mut().chain(predicates.iter_mut().map(|predicate| &mut predicate.ty));
        for root in roots {
            *root = self.survivor(*root, &mut survivors);
        }
        let (mut copies, mut spilled, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(&ty) = survivors.types.get(copies.len()) {
            let node = *self.node(ty);
            let level = if node.level == QUANTIFIED { QUANTIFIED } else { 0 };
            arguments.clear();
            for index in 0..node.arity() {
                arguments.push(self.survivor(self.argument_of(ty, node, index), &mut survivors));
            }
            let spill = |all: &[Type]| spill(&mut spilled, old_spilled, all);
            let copy = match node.is_structure() {
                true => Node::structure(node.head, &arguments, level, spill),
                false => {
                    attachments.extend(self.surviving_attachment(ty, &mut survivors));
                    let second = if node.second == 0 { 0 } else { retag(node.second) };
                    Node { level, first: node.first & DATED, second, ..node }
                }
            };
            copies.push((copy, self.ages.of(ty)));
        }
        self.truncate_to_retained();
        self.spilled.append(&mut spilled);
        for (node, age) in copies {
            let copy = self.push(node);
            if age != UNDATED {
                self.ages.set(copy, age);
            }
        }
        links.into_iter().for_each(|(ty, target)| self.link(ty, target));
        self.watermark = self.nodes.len() as u32;
        attachments
            .into_iter()
            .for_each(|(variable, attachment)| self.attach(variable, attachment));
        // No predicate may be lost to a limit, and this work is as small as the copying.
        let meter = std::mem::replace(&mut self.meter, Meter::unlimited());
        for Predicate { ty, tag, state } in predicates {
            _ = self.constrain(ty, tag, state == State::Woken);
        }
        self.meter = meter;
        if !self.nodes.is_empty() {
            drop(self.snapshot());
            self.history.has_retained = true;
        }
    }

    /// The id that a variable will have, and what it carries apart from the new predicates.
    fn surviving_attachment(
        &mut self,
        ty: Type,
        survivors: &mut Survivors,
    ) -> Option<(Type, Attachment)> {
        let node =
            Some(*self.node(ty)).filter(|node| !node.is_structure() && node.first > DATED)?;
        let mut attachment = self.watch.as_of(node, self.history.retained_watch());
        attachment.lacks = attachment.lacks.map(|lacks| self.survivor(lacks, survivors));
        Some((self.survivor(ty, survivors), attachment))
    }

    /// The id that a type will have.
    fn survivor(&mut self, ty: Type, survivors: &mut Survivors) -> Type {
        let ty = self.find(ty);
        if ty.is_frozen() || ty.0 < survivors.old {
            return ty;
        }
        let mark = self.walker.mark(ty);
        if mark.epoch != survivors.epoch {
            let value = survivors.old + survivors.types.len() as u32;
            *mark = Mark { epoch: survivors.epoch, value };
            survivors.types.push(ty);
        }
        Type(mark.value)
    }
}
