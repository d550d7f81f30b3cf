//! Random operations on two graphs, one checked at once and one in batches, against the textbook.
#![no_main]

mod language;
mod model;
mod subject;

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;
use milner_textbook::Type as Tree;
use milner_unify::{Failure, Level, Snapshot};

use crate::language::{Former, LOCAL_SCOPE};
use crate::model::{Model, TooLarge};
use crate::subject::{State, Subject, rigid_name};

const LEVELS: u8 = 5;
/// Each level above zero counts as an open scope.
const BOUNDARIES: [Level; LEVELS as usize - 1] = [1, 2, 3, 4];
const MOST_OPERATIONS: usize = 100;

/// A type is chosen by its distance from the latest, and a snapshot by its depth.
#[derive(Arbitrary, Clone, Copy, Debug)]
enum Operation {
    Variable {
        level: u8,
    },
    Rigid {
        level: u8,
    },
    Build {
        former: Former,
        parts: [u8; 3],
        level: u8,
        freeze: bool,
    },
    /// At once in one graph, and batched in the other.
    Unify([u8; 2]),
    /// At once in both graphs, whatever batched work is waiting.
    UnifyAtOnce([u8; 2]),
    SettleLevels {
        boundary: u8,
    },
    Check,
    Snapshot,
    Rollback(u8),
    Commit(u8),
}

struct Saved {
    model: Model,
    is_doomed: bool,
    graphs: [(Snapshot, State, Level); 2],
}

struct Run {
    model: Model,
    /// The immediate graph, then the batched one.
    subjects: [Subject; 2],
    /// Whether the batched graph has taken an equation with no solution, and has yet to notice.
    /// The model and the immediate graph refused it.
    is_doomed: bool,
    open: Vec<Saved>,
}

/// The run cannot go on, which is no fault.
struct Ended;

impl From<TooLarge> for Ended {
    fn from(_: TooLarge) -> Self {
        Self
    }
}

#[track_caller]
fn assert_verdict(found: Result<(), Failure>, is_solvable: bool) {
    assert!(!matches!(found, Err(Failure::Limit(_))), "the unifier does not stop");
    assert_eq!(found.is_ok(), is_solvable, "the graph says {found:?}, unlike the textbook");
}

fn unify_at_once(subject: &mut Subject, sides: [usize; 2], is_solvable: bool) {
    let ([left, right], before) = (sides.map(|side| subject.types[side]), subject.state());
    assert_verdict(subject.graph.unify(left, right), is_solvable);
    if !is_solvable {
        assert_eq!(subject.state()[..before.len()], before, "a failure changed a type");
    }
}

impl Run {
    fn choose(&self, distance: u8) -> usize {
        let count = self.model.types.len();
        count - 1 - usize::from(distance) % count
    }

    fn add_variable(&mut self, level: u8, is_rigid: bool) -> Result<(), Ended> {
        let (level, tag) = (Level::from(level % LEVELS), self.model.types.len() as u32 + 1);
        self.subjects.iter_mut().for_each(|subject| subject.add_variable(level, tag, is_rigid));
        let name = if is_rigid { rigid_name(tag) } else { format!("v{tag}").into() };
        self.model.levels.insert(name.clone(), level);
        Ok(self.model.add(if is_rigid { Tree::constant(&name) } else { Tree::Var(name) })?)
    }

    fn roll_back(&mut self, depth: usize) {
        let saved = self.open.drain(depth..).next().unwrap();
        (self.model, self.is_doomed) = (saved.model, saved.is_doomed);
        for (subject, (snapshot, state, level)) in self.subjects.iter_mut().zip(saved.graphs) {
            subject.graph.rollback(snapshot);
            subject.types.truncate(self.model.types.len());
            assert_eq!(subject.state(), state, "a rollback is not exact");
            assert_eq!(subject.graph.current_level(), level, "a rollback is not exact");
        }
    }

    /// A batched step may fail only if the graph is doomed, and then only a rollback can follow.
    fn after_batched(&mut self, result: Result<(), Failure>) -> Result<(), Ended> {
        if result.is_err() {
            assert_verdict(result, !self.is_doomed);
            self.roll_back(self.open.len().checked_sub(1).ok_or(Ended)?);
        }
        Ok(())
    }

    /// Gives the level from which the batched graph is known to be settled.
    fn perform(&mut self, operation: Operation) -> Result<Level, Ended> {
        match operation {
            Operation::Variable { level } => self.add_variable(level, false)?,
            Operation::Rigid { level } => self.add_variable(level, true)?,
            Operation::Build { former, parts, level, freeze } => {
                let parts = &parts.map(|part| self.choose(part))[..former.arity()];
                for subject in &mut self.subjects {
                    subject.add_structure(former, parts, Level::from(level % LEVELS), freeze);
                }
                self.model.add(former.expand(|at| self.model.types[parts[at]].clone()))?;
            }
            Operation::Unify(sides) => {
                let sides = sides.map(|side| self.choose(side));
                let is_solvable = self.model.unify(sides)?;
                self.is_doomed |= !is_solvable;
                let [immediate, batched] = &mut self.subjects;
                unify_at_once(immediate, sides, is_solvable);
                let [left, right] = sides.map(|side| batched.types[side]);
                let result = batched.graph.unify_batched(left, right);
                self.after_batched(result)?;
            }
            Operation::UnifyAtOnce(sides) => {
                let sides = sides.map(|side| self.choose(side));
                let is_solvable = self.model.unify(sides)?;
                unify_at_once(&mut self.subjects[0], sides, is_solvable);
                unify_at_once(&mut self.subjects[1], sides, is_solvable && !self.is_doomed);
                return Ok(if is_solvable { 0 } else { Level::MAX });
            }
            Operation::SettleLevels { boundary } => {
                let boundary = Level::from(boundary % LEVELS);
                let result = self.subjects[1].graph.settle_levels(boundary);
                self.after_batched(result)?;
                return Ok(if result.is_ok() { boundary } else { Level::MAX });
            }
            Operation::Check => {
                let graph = &mut self.subjects[1].graph;
                let result = graph.check_cycles().and_then(|()| graph.settle_levels(0));
                assert_verdict(result, !self.is_doomed);
                self.after_batched(result)?;
                return Ok(if result.is_ok() { 0 } else { Level::MAX });
            }
            Operation::Snapshot => {
                let graphs = self.subjects.each_mut().map(|subject| {
                    (subject.graph.snapshot(), subject.state(), subject.graph.current_level())
                });
                let (model, is_doomed) = (self.model.clone(), self.is_doomed);
                self.open.push(Saved { model, is_doomed, graphs });
            }
            Operation::Rollback(_) | Operation::Commit(_) if self.open.is_empty() => {}
            Operation::Rollback(depth) => self.roll_back(usize::from(depth) % self.open.len()),
            Operation::Commit(depth) => {
                let saved = self.open.drain(usize::from(depth) % self.open.len()..).next().unwrap();
                for (subject, (snapshot, ..)) in self.subjects.iter_mut().zip(saved.graphs) {
                    subject.graph.commit(snapshot);
                }
            }
        }
        Ok(Level::MAX)
    }
}

fuzz_target!(|operations: Vec<Operation>| {
    let mut model = Model::default();
    let locals = [Former::Local, Former::LocalBox];
    model.levels.extend(locals.map(|former| (former.name().into(), LOCAL_SCOPE)));
    let subjects = [Subject::new(), Subject::new()];
    let mut run = Run { model, subjects, is_doomed: false, open: Vec::new() };

    let start = [0, 1, 3].map(|level| Operation::Variable { level });
    let chosen = operations.into_iter().take(MOST_OPERATIONS);
    for operation in start.into_iter().chain(chosen).chain([Operation::Check]) {
        let Ok(settled) = run.perform(operation) else { return };
        for subject in &run.subjects {
            assert_eq!(subject.graph.check_invariants(&BOUNDARIES), Ok(()), "after {operation:?}");
        }
        run.subjects[0].assert_agrees(&run.model, 0);
        if !run.is_doomed {
            run.subjects[1].assert_agrees(&run.model, settled);
        }
    }
});
