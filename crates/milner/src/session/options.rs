//! How a session checks, and what it may use.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use milner_engine::Budget;
use milner_infer::Settings;

/// How a [`Session`](crate::Session) checks its inputs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether a [`Report`](crate::Report) has the signature. On by default; turn it off when
    /// the verdict is enough.
    pub signature: bool,
    /// Whether the signature has a `- : t` for each top-level expression and `let _`, as a
    /// toplevel's answer does. Off by default.
    pub expression_types: bool,
    /// Whether `let` and `match` inside an expression generalize. On by default.
    pub let_polymorphism: bool,
    /// Folders to look for unknown modules in, after a file's own.
    pub include: Vec<PathBuf>,
    /// How many threads a check may use, its caller's included. One by default, so no thread is
    /// started; with more, a large input is parsed while it is checked. The results are the same.
    pub threads: usize,
    /// What each input may use.
    pub limits: Limits,
    /// A check stops soon after another thread sets this.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            signature: true,
            expression_types: false,
            let_polymorphism: true,
            include: Vec::new(),
            threads: 1,
            limits: Limits::default(),
            cancel: None,
        }
    }
}

impl Options {
    pub(super) fn settings(&self) -> Settings {
        let mut budget = Budget::default();
        (budget.nodes, budget.steps) = (self.limits.type_nodes, self.limits.steps);
        budget.cancel = self.cancel.clone();
        Settings {
            budget,
            stack: self.limits.stack_bytes,
            most_errors: self.limits.errors.max(1),
            polymorphic: self.let_polymorphism,
            keep_results: self.expression_types,
        }
    }
}

/// What one input may use. Past any limit but that on errors there is no verdict, and a
/// diagnostic names the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes of one file: 2 GiB by default, and at most 4 GiB less one.
    pub source_bytes: u64,
    /// The type nodes held at one time, which also bounds the copies of modules and the length
    /// of a signature: 50 million by default, and at most 200 million.
    pub type_nodes: u64,
    /// Steps of work, each about one type node visited: 2,000 million by default.
    pub steps: u64,
    /// The stack that nesting may add to each thread's first 8 MiB: 2 GiB by default. A level
    /// takes a few hundred bytes.
    pub stack_bytes: usize,
    /// Checking stops at this many errors: 50 by default.
    pub errors: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            source_bytes: 2 << 30,
            type_nodes: 50_000_000,
            steps: 2_000_000_000,
            stack_bytes: 2 << 30,
            errors: 50,
        }
    }
}
