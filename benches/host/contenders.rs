//! The back ends, by name.

use std::fmt::Debug;

use crate::engine::{DEFERRED, END, KEEP, Milner, PLAIN};
use crate::floor::Floor;
use crate::hand::Hand;
use crate::language::{Backend, Checker, Program, Tree};

/// The language's checker on one back end.
#[derive(Clone, Copy)]
pub struct Contender {
    /// What the benchmarks call it.
    pub name: &'static str,
    check: fn(&[&Program]),
    answers: fn(&Program) -> Vec<Option<Tree>>,
}

/// The floor, which does no type work, the hand-written checker, and then those on the engine.
pub const CONTENDERS: [Contender; 6] = [
    Contender::on::<Floor>("floor"),
    Contender::on::<Hand>("hand"),
    Contender::on::<Milner<PLAIN>>("engine"),
    Contender::on::<Milner<KEEP>>("engine-keep"),
    Contender::on::<Milner<END>>("engine-end"),
    Contender::on::<Milner<DEFERRED>>("engine-deferred"),
];

impl Contender {
    const fn on<B: Backend>(name: &'static str) -> Self {
        Self { name, check: check::<B>, answers: answers::<B> }
    }

    /// The one of [`CONTENDERS`] that has this name.
    pub fn named(name: &str) -> Option<Self> {
        CONTENDERS.into_iter().find(|contender| contender.name == name)
    }

    /// Whether it is built on `milner-engine`.
    pub fn is_engine(&self) -> bool {
        self.name.starts_with("engine")
    }

    /// Checks a program, and panics if it is ill typed. It recurses on the depth of a term.
    pub fn check(&self, program: &Program) {
        self.check_versions(&[program]);
    }

    /// Checks well-typed programs with one checker, as a language server checks the versions of
    /// a file: the schemes of each are forgotten before the next.
    pub fn check_versions(&self, versions: &[&Program]) {
        (self.check)(versions);
    }

    /// The principal type of each definition that has one, in a form that can be compared.
    pub fn answers(&self, program: &Program) -> Vec<Option<impl PartialEq + Debug + use<>>> {
        (self.answers)(program)
    }
}

fn check<B: Backend>(versions: &[&Program]) {
    let Some(first) = versions.first() else { return };
    let mut checker = Checker::<B>::new(first);
    for program in versions {
        checker.restart(program);
        for &term in program.definitions.iter().cycle().take(program.length) {
            assert!(checker.define(term), "a well-typed definition was rejected");
        }
    }
}

fn answers<B: Backend>(program: &Program) -> Vec<Option<Tree>> {
    let mut checker = Checker::<B>::new(program);
    program.definitions.iter().map(|&term| checker.define(term).then(|| checker.latest())).collect()
}
