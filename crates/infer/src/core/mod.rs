//! The core language: expressions, patterns and `let`.
//!
//! Each rule takes the type that its context expects, if one is known, and returns the type that
//! it found: the expected one, when there is one.

mod application;
mod approximation;
mod binding;
mod coercion;
mod expression;
mod fields;
mod format;
mod function;
mod item;
mod labels;
mod list;
mod pattern;
mod recursion;
mod unification;
mod universal;
mod variant;

pub(crate) use pattern::{Binder, PatternState};
pub(crate) use recursion::Notes;
pub(crate) use unification::{Caution, Role};
