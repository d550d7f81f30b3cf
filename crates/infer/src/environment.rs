//! The names in scope: an array for each namespace, with an undo stack.
//!
//! Opening a module binds nothing. Each `open` gets a stamp above all earlier ones, and a slot's
//! stamp says that no open up to it overrides the slot. A lookup searches only the newer opens,
//! and leaves its answer in the slot.

use milner_ast::Symbol;
use milner_generalize::Scheme;
use milner_unify::{Constructor, Type};
use rustc_hash::FxHashMap;

use crate::Checker;
use crate::error::Checked;
use crate::modules::{ModuleId, ModuleTypeId, SignatureId};

/// Up to this many opens are searched one by one.
const SEARCHED: usize = 8;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Constructor,
    Field,
    Value,
    Type,
    Module,
    ModuleType,
    /// Only signatures tell these from other constructors.
    Extension,
}

impl Namespace {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Constructor => "constructor",
            Self::Field => "record field",
            Self::Value => "value",
            Self::Type => "type",
            Self::Module => "module",
            Self::ModuleType => "module type",
            Self::Extension => "exception or extension constructor",
        }
    }
}

/// The values that have a typing rule of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Special {
    None,
    Raise,
    /// `@@`
    Apply,
    /// `|>`
    ReverseApply,
    /// `ref`
    MakeReference,
    /// A variable whose type is an inline record.
    InlineRecord,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Entry {
    Unbound,
    /// Its definition had an error.
    Broken,
    Value(Scheme, Special),
    /// An index of `Types::variants` or of `Types::fields`.
    Member(u32),
    Type(Constructor),
    /// The `a` of `(type a)`.
    Rigid(Type),
    /// An abbreviation of the group being declared, by position.
    Pending(u32),
    Module(ModuleId),
    ModuleType(ModuleTypeId),
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    entry: Entry,
    stamp: u32,
}

const _: () = assert!(size_of::<Slot>() == 16);
const EMPTY: Slot = Slot { entry: Entry::Unbound, stamp: 0 };

#[derive(Clone, Copy, Debug)]
struct Undo {
    namespace: Namespace,
    name: Symbol,
    slot: Slot,
}

#[derive(Debug)]
struct Open {
    signature: SignatureId,
    /// The signature that has its names.
    root: SignatureId,
    stamp: u32,
    /// How long the undo stack was before it.
    bindings: usize,
    /// The slots that now hold an answer from this open.
    answers: Vec<Undo>,
    /// Whether an error left names out of this open or of an earlier one.
    incomplete: bool,
}

/// A constructor or field that was bound directly. Shadowed ones can still be chosen.
#[derive(Debug)]
struct Member {
    namespace: Namespace,
    name: Symbol,
    index: u32,
    stamp: u32,
    shadowed: u32,
}

/// A state of the environment to return to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    bindings: usize,
    opens: usize,
    members: usize,
}

/// Finds the latest of many opens that has a name, without asking each.
#[derive(Debug, Default)]
struct OpenIndex {
    /// How many of the opens are in `positions`.
    covered: usize,
    positions: FxHashMap<SignatureId, Vec<usize>>,
    /// The keys of `positions` that have each name.
    definers: FxHashMap<(Namespace, Symbol), Vec<SignatureId>>,
}

#[derive(Debug, Default)]
pub(crate) struct Environment {
    slots: [Vec<Slot>; 6],
    undo: Vec<Undo>,
    opens: Vec<Open>,
    /// The stamp of the latest open in force.
    stamp: u32,
    clock: u32,
    members: Vec<Member>,
    latest_member: [Vec<u32>; 2],
    index: OpenIndex,
}

#[cold]
fn grow<T: Clone>(table: &mut Vec<T>, name: Symbol, filler: T) {
    table.resize(name.index() + 64, filler);
}

impl Environment {
    #[inline(always)]
    fn slot(&mut self, namespace: Namespace, name: Symbol) -> &mut Slot {
        let slots = &mut self.slots[namespace as usize];
        if name.index() >= slots.len() {
            grow(slots, name, EMPTY);
        }
        &mut slots[name.index()]
    }

    #[inline(always)]
    pub fn bind(&mut self, namespace: Namespace, name: Symbol, entry: Entry) {
        let new = Slot { entry, stamp: self.stamp };
        let slot = std::mem::replace(self.slot(namespace, name), new);
        self.undo.push(Undo { namespace, name, slot });
    }

    pub fn bind_member(&mut self, namespace: Namespace, name: Symbol, index: u32) {
        self.bind(namespace, name, Entry::Member(index));
        let latest = &mut self.latest_member[namespace as usize];
        if name.index() >= latest.len() {
            grow(latest, name, NONE);
        }
        let shadowed = std::mem::replace(&mut latest[name.index()], self.members.len() as u32);
        self.members.push(Member { namespace, name, index, stamp: self.stamp, shadowed });
    }

    /// How many bindings there are, for [`Environment::unbind`].
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.undo.len()
    }

    /// Undoes the bindings past `depth`, after which nothing was opened and no member bound.
    #[inline(always)]
    pub fn unbind(&mut self, depth: usize) {
        while self.undo.len() > depth
            && let Some(undo) = self.undo.pop()
        {
            self.slots[undo.namespace as usize][undo.name.index()] = undo.slot;
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { bindings: self.undo.len(), opens: self.opens.len(), members: self.members.len() }
    }

    pub fn unwind(&mut self, mark: Mark) {
        while self.opens.len() > mark.opens
            && let Some(open) = self.opens.pop()
        {
            self.unbind(open.bindings);
            for undo in open.answers.into_iter().rev() {
                *self.slot(undo.namespace, undo.name) = undo.slot;
            }
            if self.index.covered > self.opens.len() {
                self.index.covered -= 1;
                self.index.positions.get_mut(&open.root).and_then(Vec::pop);
            }
        }
        self.stamp = self.opens.last().map_or(0, |open| open.stamp);
        self.unbind(mark.bindings);
        for member in self.members.drain(mark.members..).rev() {
            self.latest_member[member.namespace as usize][member.name.index()] = member.shadowed;
        }
    }

    /// What a name was last found or bound to be, whatever was opened since.
    pub fn latest(&self, namespace: Namespace, name: Symbol) -> Entry {
        self.slots[namespace as usize].get(name.index()).map_or(Entry::Unbound, |slot| slot.entry)
    }

    /// Whether a name may be missing only because of an error.
    pub fn is_incomplete(&self) -> bool {
        self.opens.last().is_some_and(|open| open.incomplete)
    }
}

impl Checker {
    pub(crate) fn open(&mut self, signature: SignatureId) {
        let root = self.modules[signature].root;
        let incomplete = self.modules[root].incomplete || self.env.is_incomplete();
        let env = &mut self.env;
        env.clock += 1;
        env.stamp = env.clock;
        let (stamp, bindings) = (env.stamp, env.undo.len());
        env.opens.push(Open { signature, root, stamp, bindings, answers: Vec::new(), incomplete });
    }

    /// What a name with no module in front stands for.
    #[inline(always)]
    pub(crate) fn entry(&mut self, namespace: Namespace, name: Symbol) -> Checked<Entry> {
        match self.env.slots[namespace as usize].get(name.index()) {
            Some(slot) if slot.stamp >= self.env.stamp => Ok(slot.entry),
            _ => self.search_opens(namespace, name),
        }
    }

    #[inline(never)]
    fn search_opens(&mut self, namespace: Namespace, name: Symbol) -> Checked<Entry> {
        let slot = *self.env.slot(namespace, name);
        let first = self.env.opens.partition_point(|open| open.stamp <= slot.stamp);
        let mut end = self.env.opens.len();
        let mut entry = slot.entry;
        while let Some(position) = self.latest_open_with(namespace, name, first, end)? {
            let found = self.entry_in(self.env.opens[position].signature, namespace, name)?;
            if found != Entry::Unbound {
                self.env.opens[position].answers.push(Undo { namespace, name, slot });
                entry = found;
                break;
            }
            end = position;
        }
        *self.env.slot(namespace, name) = Slot { entry, stamp: self.env.stamp };
        Ok(entry)
    }

    /// The position of the latest open in `first..end` whose root has the name.
    fn latest_open_with(
        &mut self,
        namespace: Namespace,
        name: Symbol,
        first: usize,
        end: usize,
    ) -> Checked<Option<usize>> {
        let near = first.max(end.saturating_sub(SEARCHED));
        for position in (near..end).rev() {
            if self.place(self.env.opens[position].root, namespace, name).is_some() {
                return Ok(Some(position));
            }
        }
        if near == first {
            return Ok(None);
        }
        self.cover_opens();
        let index = &self.env.index;
        let definers = index.definers.get(&(namespace, name)).map_or(&[][..], Vec::as_slice);
        let steps = definers.len().min(near - first);
        let found = if definers.len() < near - first {
            let latest = |root| {
                let positions: &Vec<usize> = &index.positions[root];
                positions[..positions.partition_point(|&at| at < near)].last().copied()
            };
            definers.iter().filter_map(latest).max().filter(|&at| at >= first)
        } else {
            (first..near).rev().find(|&position| {
                self.place(self.env.opens[position].root, namespace, name).is_some()
            })
        };
        self.spend(found.map_or(steps, |at| steps.min(near - at)))?;
        Ok(found)
    }

    fn cover_opens(&mut self) {
        for position in self.env.index.covered..self.env.opens.len() {
            let root = self.env.opens[position].root;
            let OpenIndex { positions, definers, .. } = &mut self.env.index;
            let register = || {
                self.modules.for_each_name(root, &self.types, |key, _| {
                    definers.entry(key).or_default().push(root);
                });
                Vec::new()
            };
            positions.entry(root).or_insert_with(register).push(position);
        }
        self.env.index.covered = self.env.opens.len();
    }

    /// The latest constructor or field of this name in scope, shadowed or not, that is `wanted`.
    pub(crate) fn find_member_in_scope(
        &mut self,
        namespace: Namespace,
        name: Symbol,
        wanted: &mut dyn FnMut(&mut Self, u32) -> Checked<bool>,
    ) -> Checked<Option<u32>> {
        let latest = &self.env.latest_member[namespace as usize];
        let mut next = latest.get(name.index()).copied().unwrap_or(NONE);
        let mut end = self.env.opens.len();
        loop {
            self.spend(1)?;
            let member = self.env.members.get(next as usize);
            let (stamp, member) = (member.map_or(0, |m| m.stamp), member.map(|m| m.index));
            let first = self.env.opens.partition_point(|open| open.stamp <= stamp).min(end);
            while let Some(position) = self.latest_open_with(namespace, name, first, end)? {
                let signature = self.env.opens[position].signature;
                if let Some(found) = self.find_member_in(signature, namespace, name, wanted)? {
                    return Ok(Some(found));
                }
                end = position;
            }
            end = first;
            let Some(member) = member else { return Ok(None) };
            if wanted(self, member)? {
                return Ok(Some(member));
            }
            next = self.env.members[next as usize].shadowed;
        }
    }
}
