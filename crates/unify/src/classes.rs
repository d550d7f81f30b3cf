//! The union-find, which is `ena`'s.
//!
//! A node that was made equal to another holds a key of the table, and the value of the key's
//! class is the node that stands for it. A node that stands for itself has no key, so the many
//! that are never merged cost the table nothing. When the value of a class is merged in turn,
//! the next search that passes unites the two classes.

use std::sync::{Mutex, PoisonError};

use ena::snapshot_vec::UndoLog;
use ena::undo_log::{Rollback, UndoLogs};
use ena::unify::{Delegate, NoError, UnificationTableStorage, UnifyKey, UnifyValue};

use crate::node::{CONSTANT, MERGED, Node, QUANTIFIED};
use crate::{Graph, Type};

#[derive(Clone, Copy, Debug, PartialEq)]
struct Key(u32);

impl UnifyKey for Key {
    type Value = Representative;

    #[inline(always)]
    fn index(&self) -> u32 {
        self.0
    }

    #[inline(always)]
    fn from_index(index: u32) -> Self {
        Self(index)
    }

    fn tag() -> &'static str {
        "Type"
    }
}

/// A live node.
#[derive(Clone, Copy, Debug)]
struct Representative(Type);

impl UnifyValue for Representative {
    type Error = NoError;

    #[inline(always)]
    fn unify_values(_merged: &Self, further: &Self) -> Result<Self, NoError> {
        Ok(*further)
    }
}

type Undo = UndoLog<Delegate<Key>>;

/// The changes to keys below `floor`. A rollback removes the other keys whole.
#[derive(Debug, Default)]
struct Log {
    floor: usize,
    trail: Vec<Undo>,
}

impl UndoLogs<Undo> for Log {
    #[inline(always)]
    fn num_open_snapshots(&self) -> usize {
        self.floor
    }

    #[inline(always)]
    fn push(&mut self, undo: Undo) {
        if matches!(undo, UndoLog::SetElem(key, _) if key < self.floor) {
            self.trail.push(undo);
        }
    }

    fn clear(&mut self) {
        self.trail.clear();
    }
}

/// The log for making a key, which a rollback removes unasked.
struct Unlogged;

impl UndoLogs<Undo> for Unlogged {
    #[inline(always)]
    fn num_open_snapshots(&self) -> usize {
        0
    }

    fn push(&mut self, _: Undo) {}

    fn clear(&mut self) {}
}

#[derive(Debug, Default)]
pub(crate) struct Table {
    keys: UnificationTableStorage<Key>,
    log: Log,
}

/// A state of the table.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TableMark {
    keys: usize,
    trail: usize,
    outer_floor: usize,
}

impl Table {
    #[inline(always)]
    pub fn key_count(&self) -> usize {
        self.keys.len()
    }

    /// The key of a new class.
    #[inline(always)]
    pub fn add(&mut self, representative: Type) -> u32 {
        self.keys.with_log(Unlogged).new_key(Representative(representative)).0
    }

    /// The value of a key's class, which may have been merged since.
    #[inline(always)]
    pub fn value(&mut self, key: u32) -> Type {
        match self.keys.try_probe_value(Key(key)) {
            Some(root) => root.0,
            None => self.value_of_root(key),
        }
    }

    #[inline(never)]
    fn value_of_root(&mut self, key: u32) -> Type {
        self.keys.with_log(&mut self.log).probe_value(Key(key)).0
    }

    /// The node of a key's class that is not merged. Each further step is paid for by a union.
    #[inline(never)]
    fn representative(&mut self, key: u32, nodes: &[Node]) -> Type {
        loop {
            let value = self.value(key);
            match nodes[value.0 as usize] {
                Node { head: MERGED, first: further, .. } => {
                    self.keys.with_log(&mut self.log).union(Key(key), Key(further));
                }
                _ => return value,
            }
        }
    }

    #[inline(always)]
    pub fn truncate(&mut self, keys: usize) {
        for key in (keys..self.keys.len()).rev() {
            self.keys.reverse(UndoLog::NewElem(key));
        }
    }

    /// Starts to log the changes to the keys that there are.
    #[inline]
    pub fn open(&mut self) -> TableMark {
        let outer_floor = std::mem::replace(&mut self.log.floor, self.keys.len());
        TableMark { keys: self.keys.len(), trail: self.log.trail.len(), outer_floor }
    }

    #[inline]
    pub fn commit(&mut self, mark: TableMark) {
        self.log.floor = mark.outer_floor;
        if self.log.floor == 0 {
            self.log.trail.truncate(mark.trail);
        }
    }

    #[inline]
    pub fn undo(&mut self, mark: TableMark) {
        self.log.floor = mark.outer_floor;
        while self.log.trail.len() > mark.trail {
            self.keys.reverse(self.log.trail.pop().expect("the trail is not empty"));
        }
        self.truncate(mark.keys);
    }
}

/// `ena` shortens paths whenever it searches, so a search through `&self` takes the lock. One
/// through `&mut self` does not.
#[derive(Debug, Default)]
pub(crate) struct Classes(Mutex<Table>);

impl Classes {
    #[inline(always)]
    pub fn table(&mut self) -> &mut Table {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn with_table<T>(&self, search: impl FnOnce(&mut Table) -> T) -> T {
        search(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Graph {
    /// The type that `ty` now stands for: the same id for all variables that were made one.
    /// Structures that were unified may keep an id each.
    #[inline(always)]
    pub fn find(&mut self, ty: Type) -> Type {
        match self.nodes.get(ty.0 as usize) {
            Some(node) if node.forwards() => self.find_forwarded(*node),
            _ => ty,
        }
    }

    /// As [`Graph::find`] on a live type, unless the result is [`QUANTIFIED`].
    #[inline(always)]
    pub fn find_unquantified(&mut self, mut ty: Type) -> Option<Type> {
        let mut node = self.nodes[ty.0 as usize];
        if node.head == MERGED {
            let key = node.first;
            ty = self.classes.table().value(key);
            node = self.nodes[ty.0 as usize];
            if node.head == MERGED {
                ty = self.classes.table().representative(key, &self.nodes);
                node = self.nodes[ty.0 as usize];
            }
        }
        match node.head {
            CONSTANT => Some(Type(node.first)),
            _ => (node.level != QUANTIFIED).then_some(ty),
        }
    }

    #[inline(always)]
    fn find_forwarded(&mut self, node: Node) -> Type {
        if node.head == CONSTANT {
            return Type(node.first);
        }
        let value = self.classes.table().value(node.first);
        if self.nodes[value.0 as usize].forwards() { self.find_far(node.first) } else { value }
    }

    #[inline(never)]
    fn find_far(&mut self, key: u32) -> Type {
        let last = self.classes.table().representative(key, &self.nodes);
        self.past_constant(last)
    }

    /// As [`Graph::find`], through a shared reference. It takes a lock if the type was merged.
    #[inline]
    pub fn resolve(&self, ty: Type) -> Type {
        self.past_constant(self.last_live(ty))
    }

    /// The live node that stands for a type's class, even if that is bound to a constant. All
    /// who share the node see it take a better name for the constant.
    #[inline]
    pub(crate) fn last_live(&self, ty: Type) -> Type {
        match self.nodes.get(ty.0 as usize) {
            Some(&Node { head: MERGED, first: key, .. }) => {
                self.classes.with_table(|table| table.representative(key, &self.nodes))
            }
            _ => ty,
        }
    }

    #[inline(always)]
    fn past_constant(&self, ty: Type) -> Type {
        match self.nodes.get(ty.0 as usize) {
            Some(&Node { head: CONSTANT, first, .. }) => Type(first),
            _ => ty,
        }
    }

    /// Makes two live representatives one class, described by `merged`. The older stands for it,
    /// so nothing from before a snapshot is made to point past it without need.
    #[inline]
    pub(crate) fn union(&mut self, left: Type, right: Type, merged: Node) {
        let (older, newer) = if left.0 < right.0 { (left, right) } else { (right, left) };
        if self.nodes[older.0 as usize] != merged {
            *self.edit(older) = merged;
        }
        self.link(newer, older);
    }

    /// Makes a live representative stand for another type.
    #[inline(always)]
    pub(crate) fn link(&mut self, representative: Type, target: Type) {
        let forward = self.forward_to(target);
        let node = self.edit(representative);
        (node.head, node.first) = forward;
    }

    /// The head and the first word of a node that stands for `target`.
    #[inline(always)]
    pub(crate) fn forward_to(&mut self, target: Type) -> (u32, u32) {
        if target.is_frozen() {
            return (CONSTANT, target.0);
        }
        self.watermark = self.watermark.max(target.0);
        (MERGED, self.classes.table().add(target))
    }
}
