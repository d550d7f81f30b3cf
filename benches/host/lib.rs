//! A small language, as its implementer would check it: on `milner-engine`, or with a checker
//! written by hand. The benchmarks and tests of a host are built on it.

#[cfg(test)]
mod agreement;
mod contenders;
mod definitions;
mod engine;
pub mod features;
mod floor;
mod hand;
mod language;
pub mod workloads;

pub use self::contenders::{CONTENDERS, Contender};
pub use self::language::Program;
