//! The grammar of OCaml 4.13, as methods of the reader.
//!
//! Every cycle of calls passes through `descend`. The methods on such cycles are kept from being
//! inlined into each other where that would make one level of nesting pay for every construct's
//! frame.

mod accesses;
mod atoms;
mod attributes;
mod bindings;
mod control;
mod declarations;
mod expressions;
mod functions;
mod items;
mod modules;
mod paths;
mod patterns;
mod types;

pub(crate) use bindings::PendingLet;
pub(crate) use expressions::PendingOperator;
pub(crate) use functions::PendingParameter;
pub(crate) use patterns::PendingPattern;

const OBJECTS: &str = "objects and classes";
const POLYMORPHIC_VARIANTS: &str = "polymorphic variants";
const FIRST_CLASS_MODULES: &str = "first-class modules";
