//! The core language, as source text in and signatures or errors out.

#[path = "../support/mod.rs"]
mod support;

mod annotations;
mod bindings;
mod errors;
mod expressions;
mod findings;
mod formats;
mod labels;
mod limits;
mod patterns;
mod printing;
mod records;
mod unsupported;
mod variants;
mod weak_variables;
