//! Checking a tree that the host builds.

#[allow(dead_code)]
pub(crate) mod recorded;
