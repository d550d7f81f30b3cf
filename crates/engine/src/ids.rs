//! The ids that a host holds, and the stamps that tell a valid one from any other.

use std::sync::atomic::{AtomicU32, Ordering};

use milner_generalize::is_quantified;
use milner_unify::{Form, Shape};

use crate::{Engine, Error, RawType};

/// Two fields rather than three, so that it is passed in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Id {
    /// The number of the engine that issued it in the high half, and a stamp in the low.
    pub origin: u64,
    pub index: u32,
}

/// What the id of a type or a scheme names. It is the top bits of the index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A live node.
    Live,
    /// The type of a constructor without arguments, by the constructor, so that it never moves.
    Constant,
    /// Any other constant of the graph.
    Frozen,
    /// A kept scheme.
    Closed,
    /// A kept scheme with a weak variable.
    Weak,
}

/// An origin that no engine issues.
const NEVER: u64 = 1;
const POSITION_BITS: u32 = 29;

impl Id {
    #[inline(always)]
    pub fn of(kind: Kind, position: usize, origin: u64) -> Self {
        Self { origin, index: (kind as u32) << POSITION_BITS | position as u32 }
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        match self.index >> POSITION_BITS {
            1 => Kind::Constant,
            2 => Kind::Frozen,
            3 => Kind::Closed,
            4 => Kind::Weak,
            _ => Kind::Live,
        }
    }

    #[inline(always)]
    pub fn position(self) -> usize {
        self.index as usize % (1 << POSITION_BITS)
    }

    fn engine(self) -> u32 {
        (self.origin >> 32) as u32
    }
}

#[inline(always)]
fn origin(engine: u32, stamp: u32) -> u64 {
    u64::from(engine) << 32 | u64::from(stamp)
}

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name(pub(crate) Id);

        impl $name {
            /// The id as integers, to pass through another language.
            pub fn to_bits(self) -> [u32; 3] {
                [self.0.engine(), self.0.index, self.0.origin as u32]
            }

            /// The inverse of `to_bits`. Any integers are safe: the engine checks an id when it
            /// is used, and all zeros is never valid.
            pub fn from_bits([engine, index, stamp]: [u32; 3]) -> Self {
                Self(Id { origin: origin(engine, stamp), index })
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
    /// quantifies nothing, as the parameter of a function needs, until `ty` is itself generalized.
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
    origin: u64,
}

#[derive(Debug)]
pub(crate) struct Stamps {
    engine: u32,
    latest: u32,
    current: Era,
    /// The origin of the ids that calls take their quick way for: the current era's, or `NEVER`.
    quick: u64,
    /// By increasing start, the first of which is zero.
    earlier: Vec<Era>,
    /// The origin of the frozen types, until a collection moves them.
    frozen: u64,
}

impl Default for Stamps {
    fn default() -> Self {
        // Only tells engines apart: no answer depends on it.
        static ENGINES: AtomicU32 = AtomicU32::new(0);
        let engine = ENGINES.fetch_add(1, Ordering::Relaxed) % u32::MAX + 1;
        let current = Era { start: 0, origin: origin(engine, 0) };
        Self {
            engine,
            latest: 0,
            current,
            quick: current.origin,
            earlier: Vec::new(),
            frozen: current.origin,
        }
    }
}

impl Stamps {
    /// An origin that no id has.
    #[inline]
    pub fn new_origin(&mut self) -> u64 {
        self.latest = self.latest.wrapping_add(1);
        origin(self.engine, self.latest)
    }

    /// The origin of constructors, which keeps the bits of a type from passing for one.
    pub fn lasting_origin(&self) -> u64 {
        origin(self.engine, u32::MAX)
    }

    #[inline]
    pub fn issue(&mut self, index: usize) -> Id {
        Id { origin: self.new_origin(), index: index as u32 }
    }

    /// Makes stale the ids of all live nodes but the first `count`.
    #[inline]
    pub fn truncate(&mut self, count: usize) {
        while self.earlier.pop_if(|era| era.start as usize >= count).is_some() {}
        if (self.current.start as usize) < count {
            self.earlier.push(self.current);
        }
        self.current = Era { start: count as u32, origin: self.new_origin() };
        self.quick = if self.quick == NEVER { NEVER } else { self.current.origin };
    }

    pub fn check_slowly(&mut self) {
        self.quick = NEVER;
    }

    /// Makes stale the ids of the frozen types that have arguments.
    pub fn renew_frozen(&mut self) {
        self.frozen = self.new_origin();
    }

    #[inline(always)]
    fn of_live(&self, index: u32) -> u64 {
        if index >= self.current.start { self.current.origin } else { self.of_earlier(index) }
    }

    #[inline(never)]
    fn of_earlier(&self, index: u32) -> u64 {
        self.earlier[self.earlier.partition_point(|era| era.start <= index) - 1].origin
    }

    /// The error for an id that names nothing.
    #[cold]
    pub fn refusal(&self, id: Id) -> Error {
        if id.engine() == self.engine { Error::Stale } else { Error::Foreign }
    }
}

impl Engine {
    /// The id of a live node that was made since the last rollback.
    #[inline(always)]
    pub(crate) fn stamp_new(&self, ty: RawType) -> Type {
        Type(Id { origin: self.stamps.current.origin, index: ty.to_bits() })
    }

    #[inline(always)]
    pub(crate) fn stamp(&self, ty: RawType) -> Type {
        if ty.is_frozen() {
            return self.stamp_frozen(ty);
        }
        Type(Id { origin: self.stamps.of_live(ty.to_bits()), index: ty.to_bits() })
    }

    fn stamp_frozen(&self, ty: RawType) -> Type {
        match self.graph.shape(ty) {
            Shape::Apply(constructor)
                if self.graph.argument_count(ty) == 0 && !constructor.is_special() =>
            {
                self.constructors.constant_id(constructor.index())
            }
            _ => Type(Id::of(Kind::Frozen, ty.index(), self.stamps.frozen)),
        }
    }

    /// The node that an id names, if it is one made since the last rollback, as most are.
    #[inline(always)]
    pub(crate) fn recent_node(&self, id: Id) -> Option<RawType> {
        let is_live = (id.index as usize) < self.graph.live_count();
        (is_live && id.origin == self.stamps.quick).then(|| RawType::from_bits(id.index))
    }

    #[inline(always)]
    pub(crate) fn recent_or_constant(&self, Type(id): Type) -> Option<RawType> {
        self.recent_node(id).or_else(|| self.constructors.constant(id))
    }

    /// The node that the id of a type, or of a scheme that is not kept, names.
    pub(crate) fn node_of(&self, id: Id) -> Result<RawType, Error> {
        let node = match id.kind() {
            Kind::Live if (id.index as usize) < self.graph.live_count() => {
                (id.origin == self.stamps.of_live(id.index)).then(|| RawType::from_bits(id.index))
            }
            Kind::Constant => self.constructors.constant(id),
            Kind::Frozen if id.origin == self.stamps.frozen => {
                self.graph.constant_at(id.position())
            }
            _ => None,
        };
        node.ok_or_else(|| self.stamps.refusal(id))
    }

    /// What a type now stands for, to be read.
    pub(crate) fn readable(&self, ty: Type) -> Result<RawType, Error> {
        let ty = self.graph.resolve(self.node_of(ty.0)?);
        // Only `from_bits` can make a type's id out of a scheme's.
        let is_scheme = self.graph.applies(ty, self.constructors.quantifier)
            || self.graph.form(ty) == Some(Form::Qualified);
        if is_scheme { Err(Error::Stale) } else { Ok(ty) }
    }

    /// What a type now stands for, to be unified or built on.
    #[inline(never)]
    pub(crate) fn usable(&mut self, ty: Type) -> Result<RawType, Error> {
        self.usable_inline(ty)
    }

    /// As [`Engine::usable`], for the few calls that hosts make most.
    #[inline(always)]
    pub(crate) fn usable_inline(&mut self, ty: Type) -> Result<RawType, Error> {
        let quickly = match self.recent_node(ty.0) {
            Some(node) => self.graph.find_unquantified(node),
            None => self.constructors.constant(ty.0),
        };
        match quickly {
            Some(node) => Ok(node),
            None => self.usable_slowly(ty),
        }
    }

    #[cold]
    #[inline(never)]
    fn usable_slowly(&mut self, ty: Type) -> Result<RawType, Error> {
        let given = self.node_of(ty.0)?;
        let node = self.graph.find(given);
        match is_quantified(&self.graph, node) {
            true => self.readable(ty).and(Err(Error::Quantified)),
            // Origins are found by following variables, so a type must keep them.
            false => Ok(if self.origins.is_some() { given } else { node }),
        }
    }
}
