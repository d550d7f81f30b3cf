//! The ids that a host holds, and the stamps that tell a valid one from any other.

use std::sync::atomic::{AtomicU32, Ordering};

use milner_generalize::is_quantified;
use milner_unify::Shape;

use crate::{Engine, Error, RawType};

/// Two fields rather than three, so that it is passed in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Id {
    /// The engine's number in the high half, and the stamp in the low.
    origin: u64,
    pub index: u32,
}

impl Id {
    #[inline(always)]
    pub fn new(engine: u32, index: u32, stamp: u32) -> Self {
        Self { origin: u64::from(engine) << 32 | u64::from(stamp), index }
    }

    #[inline(always)]
    fn engine(self) -> u32 {
        (self.origin >> 32) as u32
    }

    #[inline(always)]
    pub fn stamp(self) -> u32 {
        self.origin as u32
    }
}

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name(pub(crate) Id);

        impl $name {
            /// The id as integers, to pass through another language.
            pub fn to_bits(self) -> [u32; 3] {
                [self.0.engine(), self.0.index, self.0.stamp()]
            }

            /// The inverse of `to_bits`. Any integers are safe: the engine checks an id when it
            /// is used, and all zeros is never valid.
            pub fn from_bits([engine, index, stamp]: [u32; 3]) -> Self {
                Self(Id::new(engine, index, stamp))
            }
        }
    };
}

id! {
    /// A type in an [`Engine`]. `==` compares ids; [`Engine::equal`] compares types.
    Type
}
id! {
    /// A type constructor, from [`Engine::declare`]. It lasts as long as its engine.
    Constructor
}
id! {
    /// A type with quantified variables, from [`Engine::generalize`]. `Scheme::from(ty)`
    /// quantifies nothing, as the parameter of a function needs.
    Scheme
}
id! {
    /// The right-hand side of a `let`, from [`Engine::enter`].
    #[must_use = "a scope stays open until it is generalized or left"]
    Scope
}
id! {
    /// A state to return to, from [`Engine::snapshot`].
    #[must_use = "a snapshot stays open until it is rolled back or committed"]
    Snapshot
}

impl From<Type> for Scheme {
    fn from(ty: Type) -> Self {
        Self(ty.0)
    }
}

/// The live nodes from `start` up to the next era's were made with no rollback between them.
#[derive(Clone, Copy, Debug)]
struct Era {
    start: u32,
    stamp: u32,
}

#[derive(Debug)]
pub(crate) struct Stamps {
    pub engine: u32,
    latest: u32,
    current: Era,
    /// By increasing start, the first of which is zero.
    earlier: Vec<Era>,
    /// Each frozen type that an id may name, at its index.
    frozen: Vec<Option<RawType>>,
}

impl Stamps {
    pub fn new() -> Self {
        // Only tells engines apart: no answer depends on it.
        static ENGINES: AtomicU32 = AtomicU32::new(0);
        let engine = ENGINES.fetch_add(1, Ordering::Relaxed) % u32::MAX + 1;
        let current = Era { start: 0, stamp: 0 };
        Self { engine, latest: 0, current, earlier: Vec::new(), frozen: Vec::new() }
    }

    /// An id with a stamp that no other has.
    pub fn issue(&mut self, index: usize) -> Id {
        self.latest = self.latest.wrapping_add(1);
        Id::new(self.engine, index as u32, self.latest)
    }

    /// Makes stale the ids of all live nodes but the first `count`.
    pub fn truncate(&mut self, count: usize) {
        self.earlier.push(self.current);
        while self.earlier.pop_if(|era| era.start as usize >= count).is_some() {}
        self.current = Era { start: count as u32, stamp: self.issue(0).stamp() };
    }

    /// Lets ids name a frozen type. Returns false if they already could.
    pub fn admit(&mut self, frozen: RawType) -> bool {
        if self.frozen.len() <= frozen.index() {
            self.frozen.resize(frozen.index() + 1, None);
        }
        self.frozen[frozen.index()].replace(frozen).is_none()
    }

    #[inline(always)]
    fn of_live(&self, index: u32) -> u32 {
        if index >= self.current.start { self.current.stamp } else { self.of_earlier(index) }
    }

    #[inline(never)]
    fn of_earlier(&self, index: u32) -> u32 {
        self.earlier[self.earlier.partition_point(|era| era.start <= index) - 1].stamp
    }

    #[inline(always)]
    pub fn check_owner(&self, id: Id) -> Result<(), Error> {
        if id.engine() == self.engine { Ok(()) } else { Err(Error::Foreign) }
    }
}

impl Engine {
    #[inline(always)]
    pub(crate) fn stamp(&self, ty: RawType) -> Type {
        let stamp = if ty.is_frozen() { 0 } else { self.stamps.of_live(ty.to_bits()) };
        Type(Id::new(self.stamps.engine, ty.to_bits(), stamp))
    }

    /// The node that the id of a type or a scheme names.
    #[inline(always)]
    pub(crate) fn node_of(&self, id: Id) -> Result<RawType, Error> {
        self.stamps.check_owner(id)?;
        let ty = RawType::from_bits(id.index);
        let valid = if (id.index as usize) < self.graph.live_count() {
            id.stamp() == self.stamps.of_live(id.index)
        } else {
            id.stamp() == 0 && self.stamps.frozen.get(ty.index()) == Some(&Some(ty))
        };
        if valid { Ok(ty) } else { Err(Error::Stale) }
    }

    /// What a type now stands for, to be read.
    #[inline(always)]
    pub(crate) fn readable(&self, ty: Type) -> Result<RawType, Error> {
        let ty = self.graph.resolve(self.node_of(ty.0)?);
        // Only `from_bits` can make a type's id out of a scheme's.
        let is_scheme = self.graph.shape(ty) == Shape::Apply(self.constructors.quantifier);
        if is_scheme || ty.is_template() { Err(Error::Stale) } else { Ok(ty) }
    }

    /// What a type now stands for, to be unified or built on.
    #[inline(always)]
    pub(crate) fn usable(&self, ty: Type) -> Result<RawType, Error> {
        let ty = self.readable(ty)?;
        if is_quantified(&self.graph, ty) { Err(Error::Quantified) } else { Ok(ty) }
    }
}
