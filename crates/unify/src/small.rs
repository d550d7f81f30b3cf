//! A shortcut for [`Graph::unify`] on small types, which most are.
//!
//! It is Robinson's algorithm for a bounded number of steps: it walks the types as trees, and
//! checks occurrences and lowers levels at each binding. So it needs no marks, no snapshot and no
//! merging of structures. It gives up on anything else, a failure included, and undoes what it
//! did; the full unifier then starts afresh.

use crate::node::*;
use crate::{Graph, Type};

/// The most structures to enter. It bounds the recursion too.
const STEPS: i32 = 48;
/// What it costs to pass a class whose value was merged in turn, which the full unifier unites.
const DETOUR: i32 = 4;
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
    /// Does what [`Graph::unify`] does and returns true, or changes nothing. Batched work goes on
    /// waiting. It spends nothing, and gives up if either type is [`QUANTIFIED`].
    #[inline(never)]
    pub fn unify_small(&mut self, left: Type, right: Type) -> bool {
        let keys = self.classes.table().key_count();
        (self.journal.count, self.journal.steps) = (0, STEPS);
        let mut solve = || {
            let (a, b) = (self.small_root(left)?, self.small_root(right)?);
            (a.1.level != QUANTIFIED && b.1.level != QUANTIFIED).then_some(())?;
            if self.small_outermost(a, b)? { self.small_arguments(a, b) } else { Some(()) }
        };
        let solved = solve().is_some();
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
    fn step(&mut self, steps: i32) -> Option<()> {
        self.journal.steps -= steps;
        (self.journal.steps >= 0).then_some(())
    }

    /// Unites no classes on the way, since giving up could not undo that.
    #[inline(always)]
    fn small_root(&mut self, mut ty: Type) -> Option<Root> {
        if let Some(mut node) = self.nodes.get(ty.0 as usize) {
            while node.head == MERGED {
                ty = self.classes.table().value(node.first);
                node = &self.nodes[ty.0 as usize];
                if node.head == MERGED {
                    self.journal.steps -= DETOUR;
                    (self.journal.steps >= 0).then_some(())?;
                }
            }
            if node.head != CONSTANT {
                return Some((ty, *node));
            }
            ty = Type(node.first);
        }
        Some((ty, self.frozen.nodes[ty.index()]))
    }

    #[inline(always)]
    fn small_edit(&mut self, (ty, former): Root) -> Option<&mut Node> {
        let node = self.nodes.get_mut(ty.0 as usize)?;
        *self.journal.edits.get_mut(self.journal.count)? = (ty.0, former);
        self.journal.count += 1;
        Some(node)
    }

    /// Says whether the arguments are left to unify.
    #[inline(always)]
    fn small_outermost(&mut self, a: Root, b: Root) -> Option<bool> {
        if a.0 == b.0 {
            return Some(false);
        }
        match (a.1.head, b.1.head) {
            (VARIABLE, VARIABLE) => self.small_join(b, a)?,
            (_, VARIABLE) => self.small_bind(b, a)?,
            (VARIABLE, _) => self.small_bind(a, b)?,
            (head, other) => {
                return (head == other && head & (ALIAS | TENTATIVE | SPECIAL) == 0)
                    .then_some(true);
            }
        }
        Some(false)
    }

    #[inline(always)]
    fn small_arguments(&mut self, a: Root, b: Root) -> Option<()> {
        self.step(1)?;
        if a.1.spills() {
            return self.small_spilled(a.0, b.0);
        }
        self.small_pair(Type(a.1.first), Type(b.1.first))?;
        // The unused word of a structure with one argument is zero in both.
        self.small_pair(Type(a.1.second), Type(b.1.second))
    }

    #[inline(always)]
    fn small_pair(&mut self, left: Type, right: Type) -> Option<()> {
        if left == right {
            return Some(());
        }
        let (a, b) = (self.small_root(left)?, self.small_root(right)?);
        if self.small_outermost(a, b)? { self.small_descend(a.0, b.0) } else { Some(()) }
    }

    #[inline(never)]
    fn small_descend(&mut self, a: Type, b: Type) -> Option<()> {
        self.small_arguments((a, *self.node(a)), (b, *self.node(b)))
    }

    #[inline(never)]
    fn small_spilled(&mut self, a: Type, b: Type) -> Option<()> {
        (0..self.argument_count(a)).try_for_each(|index| {
            self.step(1)?;
            self.small_pair(self.argument(a, index), self.argument(b, index))
        })
    }

    /// Makes the full unifier's choices: the older stands for both, and the first tag stays.
    #[inline(always)]
    fn small_join(&mut self, a: Root, b: Root) -> Option<()> {
        (a.1.is_unattached() && b.1.is_unattached()).then_some(())?;
        let (older, newer) = if a.0.0 < b.0.0 { (a, b) } else { (b, a) };
        if a.1.level != b.1.level || a.1.second != b.1.second {
            let joined = self.small_edit(older)?;
            joined.level = a.1.level.min(b.1.level);
            joined.second = if a.1.second != 0 { a.1.second } else { b.1.second };
        }
        self.small_link(newer, older.0)
    }

    #[inline(always)]
    fn small_bind(&mut self, (variable, own): Root, ty: Root) -> Option<()> {
        own.is_unattached().then_some(())?;
        let is_newer = variable.0 > self.watermark.max(ty.0.0);
        if !is_newer || ty.1.level > own.level {
            self.small_admit(ty, variable, own.level)?;
        }
        self.small_link((variable, own), ty.0)
    }

    #[inline(always)]
    fn small_link(&mut self, variable: Root, target: Type) -> Option<()> {
        let forward = self.forward_to(target);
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
        if node.is_structure() && !ty.is_frozen() {
            self.small_admit_arguments(ty, variable, level)
        } else {
            (ty != variable).then_some(())
        }
    }

    #[inline(never)]
    fn small_admit_arguments(&mut self, ty: Type, variable: Type, level: Level) -> Option<()> {
        let node = self.nodes[ty.0 as usize];
        self.step(1)?;
        if node.spills() {
            return self.small_admit_spilled(node, variable, level);
        }
        if node.head & MANY == 2 {
            let second = self.small_root(Type(node.second))?;
            self.small_admit(second, variable, level)?;
        }
        let first = self.small_root(Type(node.first))?;
        self.small_admit(first, variable, level)
    }

    #[inline(never)]
    fn small_admit_spilled(&mut self, node: Node, variable: Type, level: Level) -> Option<()> {
        (node.first..node.first + node.second).try_for_each(|at| {
            self.step(1)?;
            let argument = self.small_root(self.spilled[at as usize])?;
            self.small_admit(argument, variable, level)
        })
    }
}
