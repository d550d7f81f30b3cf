//! One module for each subcommand, with its `Args` and a `run` that returns an `Outcome`.

pub mod check;
pub mod completions;
pub mod explain;
pub mod generate;
pub mod infer;
pub mod repl;
pub mod stress;
pub mod unify;
