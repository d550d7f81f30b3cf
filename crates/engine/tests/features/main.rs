//! Tests of the features together.

mod findings;
