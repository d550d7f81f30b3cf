//! Hindley-Milner type inference for hosts to link.

pub mod engine;
pub mod equations;
