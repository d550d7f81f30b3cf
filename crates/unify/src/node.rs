//! Type ids and the nodes behind them.

use crate::Constructor;

/// The scope that a type belongs to: an outer or earlier one has a lower level. A variable takes
/// no type that mentions a constructor or a rigid variable of a higher level than its own.
pub type Level = u32;

/// The level of a quantified variable, and of each structure of a scheme that contains one.
pub const QUANTIFIED: Level = Level::MAX;

/// No scope may have a higher level: walks use those as marks.
pub const HIGHEST_LEVEL: Level = !Type::INDEX - 1;

/// A type of a [`Graph`](crate::Graph). Compare two after resolving both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(pub(crate) u32);

impl Type {
    pub(crate) const FROZEN: u32 = 1 << 31;
    /// A frozen type with a parameter or a live part.
    pub(crate) const OPEN: u32 = 1 << 30;
    /// A frozen type with a live part.
    pub(crate) const HOLDS_LIVE: u32 = 1 << 29;
    /// A frozen type too large to be walked as a tree.
    pub(crate) const LARGE: u32 = 1 << 28;
    pub(crate) const INDEX: u32 = Self::LARGE - 1;

    /// Whether this is a frozen type rather than a live one.
    #[inline(always)]
    pub fn is_frozen(self) -> bool {
        self.0 & Self::FROZEN != 0
    }

    /// Whether this is a frozen type that needs instantiating.
    #[inline(always)]
    pub fn is_template(self) -> bool {
        self.0 & Self::OPEN != 0
    }

    /// Whether this is a frozen type that needs no instantiating.
    #[inline(always)]
    pub fn is_constant(self) -> bool {
        self.0 & (Self::FROZEN | Self::OPEN) == Self::FROZEN
    }

    /// Whether this type is live or has a live part, so that a rollback may invalidate it.
    #[inline]
    pub fn holds_live(self) -> bool {
        self.0 & (Self::FROZEN | Self::HOLDS_LIVE) != Self::FROZEN
    }

    /// Whether this is a frozen type small enough to be walked as a tree, by recursion.
    #[inline(always)]
    pub fn is_small(self) -> bool {
        self.0 & (Self::FROZEN | Self::LARGE) == Self::FROZEN
    }

    /// The type's position among the live types, or among the frozen ones, in order of creation.
    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 & Self::INDEX) as usize
    }

    /// The id as an integer. That of a live type is its index.
    #[inline(always)]
    pub fn to_bits(self) -> u32 {
        self.0
    }

    /// The inverse of [`Type::to_bits`]. Nothing checks that a graph has such a type.
    #[inline(always)]
    pub fn from_bits(bits: u32) -> Self {
        Self(bits)
    }
}

/// The outermost layer of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// A variable that unification may bind.
    Variable,
    /// A variable equal only to itself.
    Rigid,
    /// The parameter of a template with this number.
    Parameter(u32),
    /// A constructor applied to arguments.
    Apply(Constructor),
}

// Heads below `FIRST_CONSTRUCTOR`; the rest are constructor ids, perhaps with `TENTATIVE`.
/// A live variable or a frozen parameter. `first` is the variable's flags or the parameter's
/// number, and `second` the tag.
pub(crate) const VARIABLE: u32 = 0;
pub(crate) const RIGID: u32 = 4;
/// A node that stands for the constant in `first`.
pub(crate) const CONSTANT: u32 = 8;
/// A node that another stands for: `first` is the key of its class.
pub(crate) const MERGED: u32 = 12;
/// A constructor's id is its number above this many flags.
pub(crate) const FLAG_BITS: u32 = 6;
pub(crate) const FIRST_CONSTRUCTOR: u32 = 1 << FLAG_BITS;

/// In the flags of a variable: it may have an age. The bits above number its attachment.
pub(crate) const DATED: u32 = 1;

/// The low bits of a head are its arity, or `MANY` for three or more.
pub(crate) const MANY: u32 = 3;
pub(crate) const TENTATIVE: u32 = 4;
pub(crate) const ALIAS: u32 = 8;
/// A constructor that may not appear at every level.
pub(crate) const SCOPED: u32 = 16;
/// A constructor that is built in, and whose id says what it is.
pub(crate) const SPECIAL: u32 = 32;

/// Up to two arguments are inline; more are `second` entries from `first` in a side array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Node {
    pub head: u32,
    pub first: u32,
    pub second: u32,
    pub level: Level,
}

const _: () = assert!(size_of::<Node>() == 16);

impl Node {
    #[inline(always)]
    pub fn forwards(&self) -> bool {
        self.head | 4 == MERGED
    }

    /// Whether binding this variable concerns nothing beside its node.
    #[inline(always)]
    pub fn is_unattached(&self) -> bool {
        self.first == 0 && self.level != QUANTIFIED
    }

    #[inline(always)]
    pub fn is_structure(&self) -> bool {
        self.head >= FIRST_CONSTRUCTOR
    }

    #[inline(always)]
    pub fn is_alias(&self) -> bool {
        self.is_structure() && self.head & ALIAS != 0
    }

    #[inline(always)]
    pub fn constructor(&self) -> Constructor {
        Constructor(self.head & !TENTATIVE)
    }

    #[inline(always)]
    pub fn arity(&self) -> u32 {
        match self.head & MANY {
            MANY => self.second,
            arity => arity,
        }
    }

    #[inline(always)]
    pub fn spills(&self) -> bool {
        self.head & MANY == MANY
    }

    #[inline(always)]
    pub fn spilled_count(&self) -> usize {
        if self.spills() { self.second as usize } else { 0 }
    }

    #[inline(always)]
    pub fn argument(&self, index: u32, spilled: impl FnOnce(usize) -> Type) -> Type {
        match self.spills() {
            true => spilled((self.first + index) as usize),
            false => Type(if index == 0 { self.first } else { self.second }),
        }
    }

    #[inline(always)]
    pub fn map(self, word: impl Fn(u32) -> u32) -> Self {
        Self { first: word(self.first), second: word(self.second), ..self }
    }

    /// A structure. `spill` stores arguments that do not fit, and says where.
    #[inline(always)]
    pub fn structure(
        head: u32,
        arguments: &[Type],
        level: Level,
        spill: impl FnOnce(&[Type]) -> u32,
    ) -> Self {
        let (first, second) = match *arguments {
            [] => (0, 0),
            [only] => (only.0, 0),
            [first, second] => (first.0, second.0),
            _ => (spill(arguments), arguments.len() as u32),
        };
        Self { head, first, second, level }
    }
}

/// Appends arguments to the part of a side array that starts at `base`, and gives their position.
#[inline]
pub(crate) fn spill(spilled: &mut Vec<Type>, base: usize, arguments: &[Type]) -> u32 {
    spilled.extend_from_slice(arguments);
    (base + spilled.len() - arguments.len()) as u32
}
