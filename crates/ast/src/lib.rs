//! The syntax tree of milner's ML language: arenas of small nodes, interned names and spans.
//!
//! This crate knows nothing of source text or of types. Hosts reach it through the `milner`
//! crate, whose re-exports are the stable interface; the node types change with the language.

pub mod builder;
mod declaration;
mod expression;
mod module;
mod names;
mod stack;
mod tree;

pub use declaration::*;
pub use expression::*;
pub use module::*;
pub use names::{Names, Symbol};
pub use stack::{Nested, StackGuard, descend, on_own_stack};
pub use tree::*;
