//! Type declarations and the module language, as source text in and signatures or errors out.

#[path = "../support/mod.rs"]
mod support;

mod arguments;
mod constraints;
mod cycles;
mod declarations;
mod errors;
mod extensions;
mod files;
mod functors;
mod library;
mod module_constraints;
mod names;
mod reexports;
mod scopes;
mod signatures;
mod structures;
mod unsupported;
mod variance;
