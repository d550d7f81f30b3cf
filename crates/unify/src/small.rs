//! A shortcut for [`Graph::unify`] on small types, which most are.
//!
//! It is Robinson's algorithm for a bounded number of steps: it walks the types as trees, and
//! checks occurrences and lowers levels at each binding. So it needs no marks, no snapshot and no
//! merging of structures. It gives up on anything else, a failure included, and undoes what it
//! did; the full unifier then starts afresh.

use crate::ages::UNDATED;
use crate::node::*;
use crate::{Graph, Type};

/// The most structures to enter and merged nodes to pass. It bounds the recursion too.
const STEPS: i32 = 64;
const EDITS: usize = 32;

/// The state of the shortcut, kept in the graph so that no call has to clear it.
#[derive(Debug, Default)]
pub(crate) struct Journal {
    /// The nodes as they were.
    edits: [(u32, Node); EDITS],
    count: usize,
    steps: i32,
}

/// A type with its node, which is not forwarded.
type Root = (Type, Node);

impl Graph {
    /// Unifies the types and returns true, or changes nothing. No batched work may be waiting.
    #[inline(always)]
    pub(crate) fn unify_small(&mut self, left: Type, right: Type) -> bool {
        let keys = self.classes.table().key_count();
        (self.journal.count, self.journal.steps) = (0, STEPS);
        let solved = self.small_pair(left, right).is_some();
        if !solved {
            self.undo_journal(keys);
        } else if self.history.floor > 0 {
            self.log_journal();
        }
        solved
    }

    #[cold]
    fn undo_journal(&mut self, keys: usize) {
        for &(index, node) in self.journal.edits[..self.journal.count].iter().rev() {
            self.nodes[index as usize] = node;
        }
        self.classes.table().truncate(keys);
    }

    #[inline(never)]
    fn log_journal(&mut self) {
        for &(index, node) in &self.journal.edits[..self.journal.count] {
            if index < self.history.floor {
                self.history.log_node(index, node);
            }
        }
    }

    #[inline(always)]
    fn step(&mut self) -> Option<()> {
        self.journal.steps -= 1;
        (self.journal.steps >= 0).then_some(())
    }

    /// Unites no classes on the way, since giving up could not undo that.
    #[inline(always)]
    fn small_root(&mut self, mut ty: Type) -> Option<Root> {
        loop {
            let Some(&node) = self.nodes.get(ty.0 as usize) else {
                return Some((ty, self.frozen.nodes[ty.index()]));
            };
            ty = match node.head {
                MERGED => self.step().map(|()| self.classes.table().value(node.first))?,
                CONSTANT => Type(node.first),
                _ => return Some((ty, node)),
            };
        }
    }

    #[inline(always)]
    fn small_edit(&mut self, (ty, node): Root) -> Option<&mut Node> {
        *self.journal.edits.get_mut(self.journal.count)? = (ty.0, node);
        self.journal.count += 1;
        self.nodes.get_mut(ty.0 as usize)
    }

    fn small_pair(&mut self, mut left: Type, mut right: Type) -> Option<()> {
        loop {
            let (a, b) = (self.small_root(left)?, self.small_root(right)?);
            if a.0 == b.0 {
                return Some(());
            }
            match (a.1.head, b.1.head) {
                (_, VARIABLE) => return self.small_bind(b, a),
                (VARIABLE, _) => return self.small_bind(a, b),
                (head, other) if head != other || head & (ALIAS | TENTATIVE) != 0 => return None,
                _ => self.step()?,
            }
            (left, right) = match a.1.head & MANY {
                1 => (Type(a.1.first), Type(b.1.first)),
                2 => {
                    if a.1.first != b.1.first {
                        self.small_pair(Type(a.1.first), Type(b.1.first))?;
                    }
                    (Type(a.1.second), Type(b.1.second))
                }
                _ => return self.small_wide_pair(a.0, b.0),
            };
        }
    }

    #[inline(never)]
    fn small_wide_pair(&mut self, a: Type, b: Type) -> Option<()> {
        (0..self.argument_count(a)).try_for_each(|index| {
            self.step()?;
            self.small_pair(self.argument(a, index), self.argument(b, index))
        })
    }

    #[inline(always)]
    fn small_bind(&mut self, mut variable: Root, mut ty: Root) -> Option<()> {
        if variable.1.level == QUANTIFIED || self.ages.of(variable.0) != UNDATED {
            return None;
        }
        if ty.1.head == VARIABLE {
            // The full unifier's choices: the older stands for both, and the first tag stays.
            let tag = if variable.1.second != 0 { variable.1.second } else { ty.1.second };
            if variable.0.0 < ty.0.0 {
                (variable, ty) = (ty, variable);
            }
            if variable.1.level.max(ty.1.level) == QUANTIFIED || self.ages.of(variable.0) != UNDATED
            {
                return None;
            }
            if ty.1.level > variable.1.level || ty.1.second != tag {
                let joined = self.small_edit(ty)?;
                (joined.level, joined.second) = (ty.1.level.min(variable.1.level), tag);
            }
        } else {
            self.small_admit(ty, variable.0, variable.1.level)?;
        }
        let forward = self.forward_to(ty.0);
        let node = self.small_edit(variable)?;
        (node.head, node.first) = forward;
        Some(())
    }

    /// Lowers a type to the level of a variable that must not occur in it.
    #[inline(always)]
    fn small_admit(&mut self, (ty, node): Root, variable: Type, level: Level) -> Option<()> {
        if node.level > level {
            let is_plain = node.head & (RIGID | ALIAS | SCOPED) == 0 && node.level != QUANTIFIED;
            self.small_edit(is_plain.then_some((ty, node))?)?.level = level;
        }
        if ty.is_frozen() {
            Some(())
        } else if node.is_structure() {
            self.small_admit_arguments(ty, variable, level)
        } else {
            (ty != variable).then_some(())
        }
    }

    fn small_admit_arguments(&mut self, ty: Type, variable: Type, level: Level) -> Option<()> {
        let node = self.nodes[ty.0 as usize];
        for index in 0..node.arity() {
            self.step()?;
            let argument = self.small_root(self.argument_of(ty, node, index))?;
            self.small_admit(argument, variable, level)?;
        }
        Some(())
    }
}
