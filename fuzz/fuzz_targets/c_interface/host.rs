//! What a C host holds, and what it may expect of any call on an engine.

use std::cell::Cell;
use std::ffi::{CStr, CString};
use std::mem::MaybeUninit;
use std::ptr::null_mut;
use std::slice;

use arbitrary::Arbitrary;
use milner_capi::*;

use crate::calls::Call;
use crate::features::Feature;

pub type Bits = [u32; 3];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Type,
    Constructor,
    Scheme,
    Scope,
    Snapshot,
}

#[derive(Arbitrary, Debug)]
pub enum Step {
    Call(Call),
    Feature(Feature),
}

/// Which pointers of a call are null. Most values leave them all valid.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Pointers(u8);

/// Chooses an id. Most values take one of the right kind, by its distance from the latest.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Pick(u8);

#[derive(Clone, Copy, PartialEq)]
pub enum Life {
    Valid,
    Invalid,
    /// It may name something older than the snapshot that it was given out in.
    Unknown,
}

struct Held {
    kind: Kind,
    bits: Bits,
    life: Life,
    /// What a rollback to before it makes of it.
    after_rollback: Life,
}

/// Exported types: each node's kind, constructor, arguments and labels, and the roots.
#[derive(Debug, PartialEq)]
pub struct Picture(Vec<PicturedNode>, Vec<u32>);

type PicturedNode = (MilnerKind, u32, Vec<u32>, Vec<CString>);

struct OpenSnapshot {
    bits: Bits,
    held: usize,
    types: Vec<MilnerType>,
    /// None if a deferred unification might yet be undone.
    picture: Option<Picture>,
}

pub struct Host {
    pub engine: *mut MilnerEngine,
    pub cancel: *mut MilnerCancel,
    pub may_have_deferred: bool,
    /// Whether there is an alias or the error type, which unify with types that they do not equal.
    pub unifies_unequal_types: bool,
    held: Vec<Held>,
    snapshots: Vec<OpenSnapshot>,
    foreign: Bits,
    /// Of the call in progress: which pointer to make null, how many it has had, and whether it
    /// has had an id that is invalid, or one that may be.
    pointers: Pointers,
    pointer_count: Cell<u8>,
    has_invalid_id: Cell<bool>,
    has_doubtful_id: Cell<bool>,
}

/// An empty array may be null.
pub unsafe fn items<'a, T>(start: *const T, count: usize) -> &'a [T] {
    // SAFETY: the caller has `count` items at `start`.
    if count == 0 { &[] } else { unsafe { slice::from_raw_parts(start, count) } }
}

/// Checks that each node comes after its arguments and has its strings, and frees the graph.
pub unsafe fn take_picture(graph: *mut MilnerGraph) -> Picture {
    // SAFETY: the caller has the graph from an export, and does not use it again.
    unsafe {
        let nodes = items((*graph).nodes, (*graph).node_count);
        let describe = |(position, node): (u32, &MilnerNode)| {
            let arguments = items(node.arguments, node.argument_count);
            assert!(arguments.iter().all(|&argument| argument < position));
            let is_named =
                matches!(node.kind, MilnerKind::Apply | MilnerKind::Partial | MilnerKind::Rigid);
            assert_eq!(!node.name.is_null(), is_named);
            assert!(!is_named || CStr::from_ptr(node.name).to_str().is_ok());
            let mut detail = MaybeUninit::uninit();
            assert_eq!(milner_graph_detail(graph, position, detail.as_mut_ptr()), MilnerStatus::Ok);
            let count = if node.kind == MilnerKind::Row { arguments.len() - 1 } else { 0 };
            let labels = items(detail.assume_init().labels, count);
            let labels = labels.iter().map(|&label| CStr::from_ptr(label).into()).collect();
            (node.kind, node.constructor, arguments.to_vec(), labels)
        };
        let roots = items((*graph).roots, (*graph).root_count).to_vec();
        assert!(roots.iter().all(|&root| (root as usize) < nodes.len()));
        let picture = Picture((0..).zip(nodes).map(describe).collect(), roots);
        milner_graph_free(graph);
        picture
    }
}

impl Host {
    pub fn new() -> Self {
        let (other, mut foreign) = (milner_engine_new(), MilnerType::default());
        // SAFETY: the engine is live until it is freed here.
        unsafe {
            assert_eq!(milner_variable(other, &mut foreign), MilnerStatus::Ok);
            milner_engine_free(other);
        }
        let mut host = Self {
            engine: milner_engine_new(),
            cancel: milner_cancel_new(),
            may_have_deferred: false,
            unifies_unequal_types: false,
            held: Vec::new(),
            snapshots: Vec::new(),
            foreign: foreign.bits,
            pointers: Pointers(0),
            pointer_count: Cell::new(0),
            has_invalid_id: Cell::new(false),
            has_doubtful_id: Cell::new(false),
        };
        let prelude =
            Call::PRELUDE.map(Step::Call).into_iter().chain([Step::Feature(Feature::RECORDS)]);
        prelude.for_each(|step| host.call(&step, Pointers(0)));
        host
    }

    /// The next pointer argument of the call, or null in its place.
    pub fn pointer<T>(&self, valid: *const T) -> *mut T {
        let count = self.pointer_count.replace(self.pointer_count.get() + 1);
        if self.pointers.0 == u8::MAX - count { null_mut() } else { valid.cast_mut() }
    }

    /// As [`Host::pointer`]. An empty array needs no address, so its being null is no misuse.
    pub fn array<T>(&self, items: *const [T]) -> *mut T {
        if items.is_empty() { null_mut() } else { self.pointer(items.cast()) }
    }

    pub fn id(&self, kind: Kind, Pick(choice): Pick) -> Bits {
        let mut of_kind = self.held.iter().rev().filter(|held| held.kind == kind);
        let (count, choice) = (of_kind.clone().count(), usize::from(choice));
        let any = self.held.iter().rev().nth(choice % 8).map_or([0; 3], |held| held.bits);
        let (bits, life) = match choice {
            ..224 if count > 0 => {
                of_kind.nth(choice % count).map(|held| (held.bits, held.life)).unwrap()
            }
            224..232 => (any, Life::Unknown),
            232..240 => ([any[0], any[1].wrapping_add(1), any[2]], Life::Unknown),
            240..244 => ([any[0], any[1] ^ 1 << (choice - 212), any[2]], Life::Unknown),
            244..252 => ([any[0], any[1], any[2] ^ 1], Life::Unknown),
            252 => (self.foreign, Life::Invalid),
            _ => ([0; 3], Life::Invalid),
        };
        self.has_invalid_id.set(self.has_invalid_id.get() || life == Life::Invalid);
        self.has_doubtful_id.set(self.has_doubtful_id.get() || life != Life::Valid);
        bits
    }

    pub fn uses_doubtful_id(&self) {
        self.has_doubtful_id.set(true);
    }

    /// Keeps a result, if the call gave one.
    pub fn hold(&mut self, kind: Kind, bits: Bits, after_rollback: Life) {
        // Which scopes are open is left to the engine.
        let life = if kind == Kind::Scope { Life::Unknown } else { Life::Valid };
        if bits != [0; 3] {
            self.held.push(Held { kind, bits, life, after_rollback });
        }
    }

    /// A scheme that was forgotten lives on if it was kept more often.
    pub fn doubt(&mut self, bits: Bits) {
        for held in self.held.iter_mut().filter(|held| held.bits == bits) {
            (held.life, held.after_rollback) = (Life::Unknown, Life::Unknown);
        }
    }

    pub fn opened_snapshot(&mut self, bits: Bits) {
        let (held, types) = (self.held.len(), self.valid_types());
        self.snapshots.push(OpenSnapshot { bits, held, picture: self.picture(&types), types });
        self.hold(Kind::Snapshot, bits, Life::Invalid);
    }

    pub fn closed_snapshot(&mut self, bits: Bits, is_rollback: bool) {
        let depth = self.snapshots.iter().position(|open| open.bits == bits);
        let open = self.snapshots.drain(depth.expect("no such snapshot is open")..).next().unwrap();
        for held in &mut self.held[open.held..] {
            if is_rollback || held.kind == Kind::Snapshot {
                held.life = held.after_rollback;
            }
        }
        if is_rollback {
            self.may_have_deferred = open.picture.is_none();
            assert_eq!(self.picture(&open.types), open.picture, "a rollback is not exact");
        }
    }

    pub fn was_reset(&mut self) {
        self.snapshots.clear();
        self.held.iter_mut().for_each(|held| held.life = held.after_rollback);
    }

    fn valid_types(&self) -> Vec<MilnerType> {
        let valid =
            self.held.iter().filter(|held| (held.kind, held.life) == (Kind::Type, Life::Valid));
        valid.map(|held| MilnerType { bits: held.bits }).collect()
    }

    fn picture(&self, types: &[MilnerType]) -> Option<Picture> {
        let mut graph = null_mut();
        // SAFETY: the engine is live, and the graph is read only if it was written.
        unsafe {
            let status = milner_export(self.engine, types.as_ptr(), types.len(), &mut graph);
            if self.may_have_deferred && status == MilnerStatus::BadArgument {
                return None;
            }
            assert_eq!(status, MilnerStatus::Ok, "a valid type cannot be exported");
            Some(take_picture(graph)).filter(|_| !self.may_have_deferred)
        }
    }

    /// Makes one call, and holds its status to what the arguments were.
    pub fn call(&mut self, call: &Step, pointers: Pointers) {
        (self.pointers, self.pointer_count) = (pointers, Cell::new(0));
        (self.has_invalid_id, self.has_doubtful_id) = Default::default();
        let types = self.valid_types();
        let before = self.picture(&types);

        // SAFETY: the engine and the flag are live.
        let status = unsafe {
            match call {
                Step::Call(call) => self.perform(call),
                Step::Feature(feature) => self.perform_feature(feature),
            }
        };

        let has_null = u8::MAX - pointers.0 < self.pointer_count.get();
        let is_misuse = has_null || self.has_invalid_id.get();
        match status {
            MilnerStatus::Ok => return assert!(!is_misuse, "{call:?} overlooks a misuse"),
            MilnerStatus::NullPointer => assert!(has_null, "{call:?} had no null pointer"),
            MilnerStatus::BadId => assert!(self.has_doubtful_id.get(), "{call:?} had valid ids"),
            MilnerStatus::Panic => panic!("{call:?} panics"),
            _ => {}
        }
        let may_stop_halfway = status == MilnerStatus::Limit
            || status == MilnerStatus::TypeError && matches!(call, Step::Call(Call::UnifyAll(_)));
        if !may_stop_halfway && !self.may_have_deferred {
            assert_eq!(self.picture(&types), before, "{call:?} fails, yet changes a type");
        }
        // SAFETY: the engine is live, and its message lasts until another call fails.
        let message = unsafe { CStr::from_ptr(milner_engine_error(self.engine)) };
        let has_no_engine = pointers.0 == u8::MAX;
        let leaves_no_message = has_no_engine || matches!(call, Step::Feature(Feature::Explain));
        assert!(leaves_no_message || message.to_str().is_ok_and(|message| !message.is_empty()));
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        // SAFETY: both are live, and are not used again.
        unsafe {
            milner_cancel_free(self.cancel);
            milner_engine_free(self.engine);
        }
    }
}
