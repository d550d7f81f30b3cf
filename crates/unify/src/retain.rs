//! Freeing all the live types but a few.
//!
//! It is a copying collector with two generations. The nodes that an earlier collection retained
//! lie below a snapshot, whose trail says which of them have come to point at newer ones. So a
//! collection costs what it copies, and nothing for the dead or the old.

use crate::ages::UNDATED;
use crate::node::*;
use crate::rewrite::Mark;
use crate::{Graph, Type};

/// The types that survive, as they were, in the order that they will have.
struct Survivors {
    epoch: u32,
    /// How many nodes stay where they are.
    old: u32,
    types: Vec<Type>,
}

impl Graph {
    /// Closes every snapshot, and removes every live type but those that `roots` reach and those
    /// that earlier calls retained. The roots get their new ids. Constructors, frozen types and
    /// memory stay. No batched work may be waiting, unless nothing is retained.
    ///
    /// A new survivor gets level zero unless it is [`QUANTIFIED`], and `retag` gives it its tag
    /// if it is a variable with one.
    #[inline]
    pub fn retain(&mut self, roots: &mut [Type], retag: impl FnMut(u32) -> u32) {
        match roots.is_empty() && !self.history.has_retained {
            true => self.reset(),
            false => self.copy_survivors(roots, retag),
        }
    }

    /// Makes the next [`Graph::retain`] keep only what its roots reach.
    pub fn release_retained(&mut self) {
        self.history.has_retained = false;
    }

    #[inline(never)]
    fn copy_survivors(&mut self, roots: &mut [Type], mut retag: impl FnMut(u32) -> u32) {
        let (old, old_spilled, mut changed) = self.history.retained();
        let mut survivors = Survivors { epoch: self.walker.new_epoch(), old, types: Vec::new() };
        changed.retain(|&ty| self.node(ty).forwards());
        let links: Vec<_> =
            changed.into_iter().map(|ty| (ty, self.survivor(ty, &mut survivors))).collect();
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
                false if node.second == 0 => Node { level, ..node },
                false => Node { level, second: retag(node.second), ..node },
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
        if !self.nodes.is_empty() {
            drop(self.snapshot());
            self.history.has_retained = true;
        }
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
