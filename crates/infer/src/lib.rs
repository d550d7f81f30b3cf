//! The typing rules of milner's ML language: trees in, types and errors out.
//!
//! This crate reads no source text. Hosts reach it through the `milner` crate, which is the
//! stable interface; this one changes with the language.

mod builtin;
mod checker;
mod core;
mod declare;
mod environment;
mod error;
mod hint;
mod input;
mod library;
mod modules;
mod print;
mod record;
mod types;

pub use checker::{Checker, Settings, SharedNames};
pub use error::{Error, ErrorKind, FileId};
pub use library::{Library, Unit};
pub use print::{EntryKind, PrintedEntry, PrintedSignature};
pub use record::{Record, RecordedConstructor, RecordedType};
