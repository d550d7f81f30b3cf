//! The C interface of milner. `include/milner.h` is made from this crate.
//!
//! # Safety
//!
//! Every function has one contract: each pointer is null, or valid for its type and count until
//! the call returns; a string ends with a zero byte; an object is not used after it is freed, nor
//! by two threads at once unless its comment allows it. Every `unsafe` block here relies on that
//! alone. Ids need no care, since any bits are checked.
#![allow(unsafe_code, reason = "this is the C boundary")]
#![allow(clippy::missing_safety_doc, reason = "the one contract is stated above")]

mod boundary;
mod engine;
mod export;
mod ids;
mod prelude;
mod read;
mod schemes;
#[cfg(feature = "sessions")]
mod session;
mod types;
mod unify;
mod version;

pub use boundary::{MilnerStatus, milner_status_message, milner_string_free};
pub use engine::*;
pub use export::*;
pub use ids::*;
pub use prelude::*;
pub use read::*;
pub use schemes::*;
#[cfg(feature = "sessions")]
pub use session::*;
pub use types::*;
pub use unify::*;
pub use version::*;
