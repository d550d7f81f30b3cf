//! Ids as C passes them: by value, and with any bits.

use milner_engine::{Constructor, Scheme, Scope, Snapshot, Type};

/// A type. Like every id it is copied freely and never freed, and all zeros is never valid.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MilnerType {
    /// Private to the engine.
    pub bits: [u32; 3],
}

/// A type constructor. Two are the same if their bits are.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MilnerConstructor {
    /// Private to the engine.
    pub bits: [u32; 3],
}

/// A type with quantified variables.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MilnerScheme {
    /// Private to the engine.
    pub bits: [u32; 3],
}

/// The right-hand side of a `let`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MilnerScope {
    /// Private to the engine.
    pub bits: [u32; 3],
}

/// A state to return to.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MilnerSnapshot {
    /// Private to the engine.
    pub bits: [u32; 3],
}

macro_rules! conversions {
    ($($c:ident = $rust:ident),*) => {$(
        impl From<$c> for $rust {
            fn from(id: $c) -> Self {
                Self::from_bits(id.bits)
            }
        }

        impl From<$rust> for $c {
            fn from(id: $rust) -> Self {
                Self { bits: id.to_bits() }
            }
        }
    )*};
}

conversions!(
    MilnerType = Type,
    MilnerConstructor = Constructor,
    MilnerScheme = Scheme,
    MilnerScope = Scope,
    MilnerSnapshot = Snapshot
);
