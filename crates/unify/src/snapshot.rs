//! Snapshots. Only changes to nodes older than the innermost snapshot are logged, since a
//! rollback removes the newer ones whole.

use ena::snapshot_vec::UndoLog;
use ena::undo_log::{Rollback, UndoLogs};
use ena::unify::Delegate;

use crate::graph::Key;
use crate::node::{Level, Node};
use crate::{Graph, Type};

type ClassUndo = UndoLog<Delegate<Key>>;

/// A state that a [`Graph`] can return to. Closing one closes those taken after it.
#[derive(Debug)]
#[must_use = "a snapshot stays open until it is rolled back or committed"]
pub struct Snapshot {
    depth: usize,
}

#[derive(Debug)]
enum Undo {
    Node(u32, Node),
    Class(ClassUndo),
    Lowered(Level, u32),
}

#[derive(Clone, Copy, Debug)]
struct Saved {
    nodes: usize,
    spilled: usize,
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
    trail: Vec<Undo>,
    open: Vec<Saved>,
}

impl UndoLogs<ClassUndo> for History {
    #[inline(always)]
    fn num_open_snapshots(&self) -> usize {
        self.open.len()
    }

    #[inline(always)]
    fn push(&mut self, undo: ClassUndo) {
        if matches!(undo, UndoLog::SetElem(index, _) if index < self.floor as usize) {
            self.trail.push(Undo::Class(undo));
        }
    }

    fn clear(&mut self) {
        self.trail.clear();
    }
}

impl History {
    #[cold]
    fn log_node(&mut self, index: u32, node: Node) {
        self.trail.push(Undo::Node(index, node));
    }

    pub fn log_lowered(&mut self, (level, index): (Level, u32)) {
        if index < self.floor {
            self.trail.push(Undo::Lowered(level, index));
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
            trail: history.trail.len(),
            bindings: self.bindings.len(),
            checked: self.checked,
            level: self.level,
            outer_floor: history.floor,
        });
        history.floor = history.floor.max(self.nodes.len() as u32);
        Snapshot { depth: history.open.len() - 1 }
    }

    /// Whether a type from before the snapshot may have changed. If none has, a rollback only
    /// frees the newer types.
    pub fn changed_since(&self, snapshot: &Snapshot) -> bool {
        self.history.trail.len() > self.history.open[snapshot.depth].trail
    }

    /// Keeps all that was done since the snapshot.
    #[inline]
    pub fn commit(&mut self, snapshot: Snapshot) {
        self.close(snapshot);
        if !self.history.is_open() {
            self.history.trail.clear();
            self.forget_checked_bindings();
        }
    }

    /// Undoes all that was done since the snapshot, and removes the live types made since.
    /// Constructors and frozen types stay.
    pub fn rollback(&mut self, snapshot: Snapshot) {
        let saved = self.undo(snapshot);
        self.truncate(saved.nodes, saved.spilled);
    }

    /// Removes every live type and snapshot. Constructors, frozen types and memory stay.
    pub fn reset(&mut self) {
        self.truncate(0, 0);
        self.history.trail.clear();
        self.history.open.clear();
        self.lowered.clear();
        self.bindings.clear();
        (self.history.floor, self.checked, self.level) = (0, 0, 0);
    }

    /// Runs `change`, and undoes it if it fails. The types that it made stay, so that the
    /// failure can refer to them.
    #[inline]
    pub(crate) fn atomically<E>(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<(), E> {
        let snapshot = self.snapshot();
        self.history.floor = u32::MAX;
        let result = change(self);
        match result {
            Ok(()) => self.commit(snapshot),
            Err(_) => drop(self.undo(snapshot)),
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
        // Entries left in `lowered` do no harm: settling passes over them.
        for undo in self.history.trail.drain(saved.trail..).rev() {
            match undo {
                Undo::Node(index, node) => self.nodes[index as usize] = node,
                Undo::Class(undo) => self.classes.reverse(undo),
                Undo::Lowered(level, index) => self.lowered.push((level, index)),
            }
        }
        self.bindings.truncate(saved.bindings);
        (self.checked, self.level) = (saved.checked, saved.level);
        saved
    }

    fn truncate(&mut self, nodes: usize, spilled: usize) {
        self.nodes.truncate(nodes);
        self.spilled.truncate(spilled);
        for key in (nodes..self.classes.len()).rev() {
            self.classes.reverse(UndoLog::NewElem(key));
        }
    }

    #[inline]
    pub(crate) fn forget_checked_bindings(&mut self) {
        if self.checked == self.bindings.len() {
            self.bindings.clear();
            self.checked = 0;
        }
    }
}
