//! The C interface of milner. `include/milner.h` is made from this crate.
//!
//! # Safety
//!
//! Every function has one contract: each pointer is null, or valid for its type and count until
//! the call returns; a string ends with a zero byte; an object is not used after it is freed, nor
//! by two threads at once unless its comment allows it; a graph or a result to free is one that this
//! library gave. Every `unsafe` block here relies on that alone. Ids need no care, since any bits
//! are checked.
#![allow(unsafe_code, reason = "this is the C boundary")]
#![allow(clippy::missing_safety_doc, reason = "the one contract is stated above")]

mod binders;
mod boundary;
mod engine;
mod export;
mod ids;
mod import;
mod kinds;
mod origins;
mod predicates;
mod prelude;
mod read;
mod results;
mod rows;
mod schemes;
#[cfg(feature = "sessions")]
mod session;
mod style;
mod types;
mod unify;
mod version;

pub use binders::*;
pub use boundary::{MilnerStatus, milner_status_message, milner_string_free};
pub use engine::*;
pub use export::*;
pub use ids::*;
pub use import::*;
pub use kinds::*;
pub use origins::*;
pub use predicates::*;
pub use prelude::*;
pub use read::*;
pub use results::milner_result_free;
pub use rows::*;
pub use schemes::*;
#[cfg(feature = "sessions")]
pub use session::*;
pub use style::*;
pub use types::*;
pub use unify::*;
pub use version::*;
