//! Snapshots. Only changes to nodes older than the innermost snapshot are logged, since a
//! rollback removes the newer ones whole.

use crate::ages::Age;
use crate::classes::TableMark;
use crate::node::{Level, Node, QUANTIFIED, VARIABLE};
use crate::watch::{State, WatchMark};
use crate::{Failure, Graph, Type};

/// A state that a [`Graph`] can return to. Closing one closes those taken after it.
#[derive(Debug)]
#[must_use = "a snapshot stays open until it is rolled back or committed"]
pub struct Snapshot {
    depth: usize,
}

#[derive(Debug)]
enum Undo {
    Node(u32, Node),
    Age(Type, Age),
    Lowered(Level, u32),
    Predicate(u32, State),
}

#[derive(Clone, Copy, Debug, Default)]
struct Saved {
    nodes: usize,
    spilled: usize,
    classes: TableMark,
    watch: WatchMark,
    trail: usize,
    bindings: usize,
    checked: usize,
    level: Level,
    outer_floor: u32,
}

#[derive(Debug, Default)]
pub(crate) struct History {
    /// Changes to nodes below this index are logged.
    pub floor: u32,
    /// Whether the outermost snapshot is that of [`Graph::retain`].
    pub has_retained: bool,
    trail: Vec<Undo>,
    open: Vec<Saved>,
}

impl History {
    #[cold]
    pub fn log_node(&mut self, index: u32, node: Node) {
        self.trail.push(Undo::Node(index, node));
    }

    pub fn log_age(&mut self, live: Type, age: Age) {
        if live.0 < self.floor {
            self.trail.push(Undo::Age(live, age));
        }
    }

    pub fn log_lowered(&mut self, (level, index): (Level, u32)) {
        if index < self.floor {
            self.trail.push(Undo::Lowered(level, index));
        }
    }

    pub fn log_predicate(&mut self, index: u32, state: State) {
        if self.is_open() {
            self.trail.push(Undo::Predicate(index, state));
        }
    }

    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// The nodes below this index are unchanged since they were last known to be acyclic.
    pub fn untouched_floor(&self) -> u32 {
        match self.open.last() {
            Some(saved) if saved.trail == self.trail.len() && saved.checked == saved.bindings => {
                saved.nodes as u32
            }
            _ => 0,
        }
    }

    /// Each node that was changed from the trail's entry `start` on, as it was before.
    fn edits_from(&self, start: usize) -> impl Iterator<Item = (Type, Node)> {
        self.trail[start..].iter().filter_map(|undo| match *undo {
            Undo::Node(index, node) => Some((Type(index), node)),
            _ => None,
        })
    }

    fn saved_by_retain(&self) -> Saved {
        if self.has_retained { self.open[0] } else { Saved::default() }
    }

    #[inline]
    pub fn retained_count(&self) -> u32 {
        self.saved_by_retain().nodes as u32
    }

    pub fn retained_watch(&self) -> WatchMark {
        self.saved_by_retain().watch
    }

    /// How many nodes and spilled arguments are retained, and those of the nodes that changed.
    pub fn retained(&self) -> (u32, usize, Vec<u32>) {
        let Saved { nodes, spilled, .. } = self.saved_by_retain();
        let changed = self.edits_from(0).map(|(ty, _)| ty.0).filter(|&at| at < nodes as u32);
        (nodes as u32, spilled, changed.collect())
    }
}

impl Graph {
    #[inline(always)]
    pub(crate) fn edit(&mut self, ty: Type) -> &mut Node {
        let node = &mut self.nodes[ty.0 as usize];
        if ty.0 < self.history.floor {
            self.history.log_node(ty.0, *node);
        }
        node
    }

    /// Opens a snapshot, in constant time.
    #[inline]
    pub fn snapshot(&mut self) -> Snapshot {
        let history = &mut self.history;
        history.open.push(Saved {
            nodes: self.nodes.len(),
            spilled: self.spilled.len(),
            classes: self.classes.table().open(),
            watch: self.watch.mark(),
            trail: history.trail.len(),
            bindings: self.bindings.len(),
            checked: self.checked,
            level: self.level,
            outer_floor: history.floor,
        });
        history.floor = history.floor.max(self.nodes.len() as u32);
        Snapshot { depth: history.open.len() - 1 }
    }

    /// Opens a snapshot that logs the changes to newer types too, for [`Graph::revert`].
    pub fn checkpoint(&mut self) -> Snapshot {
        let snapshot = self.snapshot();
        self.history.floor = u32::MAX;
        snapshot
    }

    /// Whether a type from before the snapshot may have changed. If none has, a rollback only
    /// frees the newer types.
    pub fn changed_since(&self, snapshot: &Snapshot) -> bool {
        self.history.trail.len() > self.history.open[snapshot.depth].trail
    }

    /// The predicates that were made since a snapshot and are not taken, with their tags.
    pub fn predicates_since(&self, snapshot: &Snapshot) -> Vec<(Type, u64)> {
        let first = self.history.open[snapshot.depth].watch.predicates as usize;
        let pending = self.watch.predicates[first..].iter().filter(|it| it.state != State::Taken);
        pending.map(|predicate| (predicate.ty, predicate.tag)).collect()
    }

    /// The variables that were bound or joined to another since a checkpoint.
    pub fn bound_since(&self, checkpoint: &Snapshot) -> impl Iterator<Item = Type> {
        let edits = self.history.edits_from(self.history.open[checkpoint.depth].trail);
        let bound = edits.filter(|&(ty, node)| node.head == VARIABLE && self.node(ty).forwards());
        bound.map(|(variable, _)| variable)
    }

    /// Fails if a [`QUANTIFIED`] type has changed since a checkpoint.
    pub fn check_quantified(&self, checkpoint: &Snapshot) -> Result<(), Failure> {
        let mut edits = self.history.edits_from(self.history.open[checkpoint.depth].trail);
        match edits.any(|(_, node)| node.level == QUANTIFIED) {
            true => Err(Failure::Quantified),
            false => Ok(()),
        }
    }

    /// Keeps all that was done since the snapshot.
    #[inline]
    pub fn commit(&mut self, snapshot: Snapshot) {
        let saved = self.close(snapshot);
        self.classes.table().commit(saved.classes);
        if !self.history.is_open() {
            self.history.trail.clear();
            self.forget_checked_bindings();
        }
    }

    /// Undoes all that was done since the snapshot, and removes the live types made since.
    /// Constructors and frozen types stay.
    pub fn rollback(&mut self, snapshot: Snapshot) {
        let saved = self.undo(snapshot);
        self.truncate(saved);
        self.date_again();
    }

    /// Undoes every change since a checkpoint. The types made since stay, as they were made,
    /// and the predicates go.
    pub fn revert(&mut self, checkpoint: Snapshot) {
        let saved = self.undo(checkpoint);
        // Rows and expansions take their levels from their parts, which may be young again.
        for ty in (saved.nodes as u32..self.nodes.len() as u32).map(Type) {
            let levels = self.arguments(ty).map(|part| self.level(self.resolve(part)));
            let highest = levels.filter(|&level| level != QUANTIFIED).max().unwrap_or(0);
            self.nodes[ty.index()].level = highest.max(self.nodes[ty.index()].level);
        }
        self.date_again();
    }

    /// Removes every live type and snapshot. Constructors, frozen types and memory stay.
    #[inline]
    pub fn reset(&mut self) {
        self.history.has_retained = false;
        self.truncate_to_retained();
        self.ages.eras = 0;
    }

    /// Removes every snapshot and all that is not retained. A retained node that was merged with
    /// a newer one is left with no class.
    #[inline(always)]
    pub(crate) fn truncate_to_retained(&mut self) {
        let saved = self.history.saved_by_retain();
        self.classes.table().undo(saved.classes);
        self.watch.truncate(saved.watch);
        self.truncate(saved);
        self.history.trail.clear();
        self.history.open.clear();
        self.lowered.clear();
        self.bindings.clear();
        (self.history.floor, self.history.has_retained, self.checked) = (0, false, 0);
    }

    /// Runs `change`, and undoes it if it fails or changes a [`QUANTIFIED`] type. The types that
    /// it made stay, so that the failure can refer to them.
    #[inline]
    pub fn atomically(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let checkpoint = self.checkpoint();
        let result = change(self);
        self.conclude(checkpoint, result)
    }

    fn conclude(
        &mut self,
        checkpoint: Snapshot,
        result: Result<(), Failure>,
    ) -> Result<(), Failure> {
        let result = result.and_then(|()| self.check_quantified(&checkpoint));
        match result {
            Ok(()) => self.commit(checkpoint),
            Err(_) => self.revert(checkpoint),
        }
        result
    }

    #[inline]
    fn close(&mut self, snapshot: Snapshot) -> Saved {
        let saved = self.history.open[snapshot.depth];
        self.history.open.truncate(snapshot.depth);
        self.history.floor = saved.outer_floor;
        saved
    }

    fn undo(&mut self, snapshot: Snapshot) -> Saved {
        let saved = self.close(snapshot);
        self.classes.table().undo(saved.classes);
        // Entries left in `lowered` do no harm: settling passes over them.
        for undo in self.history.trail.drain(saved.trail..).rev() {
            match undo {
                Undo::Node(index, node) => self.nodes[index as usize] = node,
                Undo::Age(live, age) => self.ages.restore(live, age),
                Undo::Predicate(index, state) => self.watch.restore(index, state),
                Undo::Lowered(level, index) => self.lowered.push((level, index)),
            }
        }
        self.watch.truncate(saved.watch);
        self.bindings.truncate(saved.bindings);
        self.checked = saved.checked;
        saved
    }

    #[inline(always)]
    fn truncate(&mut self, saved: Saved) {
        self.nodes.truncate(saved.nodes);
        self.ages.of_node.truncate(saved.nodes);
        self.spilled.truncate(saved.spilled);
        self.watermark = self.watermark.min(saved.nodes as u32);
        self.level = saved.level;
    }

    #[inline]
    pub(crate) fn forget_checked_bindings(&mut self) {
        if self.checked == self.bindings.len() {
            self.bindings.clear();
            self.checked = 0;
        }
    }
}
