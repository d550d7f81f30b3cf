//! Type expressions, and the declarations of types, constructors and primitives.

mod extension;
mod group;
mod members;
mod phantom;
mod primitive;
mod runtime;
mod type_expression;
mod variance;

pub(crate) use group::Group;
pub(crate) use primitive::External;
