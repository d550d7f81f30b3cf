//! Hindley-Milner type inference for hosts to link.

pub mod engine;
pub mod equations;
mod session;
pub mod tree;

pub use milner_infer::{EntryKind, ErrorKind};

pub use self::session::{
    Diagnostic, Entry, Excerpt, Limits, Options, Position, Report, Session, Signature, Source,
    Statistics, Verdict,
};
