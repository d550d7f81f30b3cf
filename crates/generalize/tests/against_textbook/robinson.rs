//! The unifier, at once and in batches, against Robinson's algorithm.

use milner_textbook::{self as book, Budget, Substitution, UnifyError};
use milner_unify::{Snapshot, Type};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::{Types, seeded};

#[derive(Clone, Debug)]
enum Operation {
    Variable,
    /// Applies a constructor to earlier types, so that types share parts. With `true`, the result
    /// is frozen if it can be a constant.
    Build(&'static str, Vec<Index>, bool),
    Unify(Index, Index),
    Check,
    Snapshot,
    Rollback(Index),
    Commit(Index),
}

fn operations() -> impl Strategy<Value = Vec<Operation>> {
    let constructors = &[("->", 2), ("->", 2), ("->", 2), ("list", 1), ("*", 3), ("int", 0)][..];
    let build = any::<([Index; 3], bool)>();
    let operation = prop_oneof![
        4 => Just(Operation::Variable),
        8 => (select(constructors), build).prop_map(|((name, arity), (arguments, frozen))| {
            Operation::Build(name, arguments[..arity].to_vec(), frozen)
        }),
        6 => any::<(Index, Index)>().prop_map(|(left, right)| Operation::Unify(left, right)),
        1 => Just(Operation::Check),
        3 => Just(Operation::Snapshot),
        1 => any::<Index>().prop_map(Operation::Rollback),
        1 => any::<Index>().prop_map(Operation::Commit),
    ];
    prop::collection::vec(operation, 0..60)
}

/// What the textbook knows, which a snapshot simply copies.
#[derive(Clone)]
struct Model {
    types: Vec<(Type, book::Type)>,
    /// `None` once the equations have no solution, which a batched unifier may not know yet.
    unifier: Option<Substitution>,
}

impl Model {
    fn unifier_with(&self, [left, right]: [usize; 2]) -> Result<Option<Substitution>, book::Limit> {
        let Some(so_far) = &self.unifier else { return Ok(None) };
        let budget = Budget::default();
        let [left, right] = [left, right].map(|index| so_far.apply(&self.types[index].1, &budget));
        match book::unify(&left?, &right?, &budget) {
            Ok(unifier) => unifier.compose(so_far, &budget).map(Some),
            Err(UnifyError::Conflict(_)) => Ok(None),
            Err(UnifyError::Limit(limit)) => Err(limit),
        }
    }

    /// Two unifiers are renamings of each other just when they give all types the same text.
    fn assert_same_unifier(&self, types: &Types) -> Result<(), book::Limit> {
        let Some(unifier) = &self.unifier else { return Ok(()) };
        let expected = book::Type::tuple(self.types.iter().map(|(_, ty)| ty.clone()));
        let expected = unifier.apply(&expected, &Budget::default())?;
        let found = self.types.iter().map(|&(ty, _)| types.read(ty).body().clone());
        assert_eq!(book::Type::tuple(found).to_ocaml(), expected.to_ocaml());
        Ok(())
    }
}

/// Does each operation on both sides, and compares them after each, as far as the textbook goes.
fn replay(operations: &[Operation], batched: bool) -> Result<(), book::Limit> {
    let mut types = Types::default();
    let mut model = Model { types: Vec::new(), unifier: Some(Substitution::default()) };
    let mut open: Vec<(Snapshot, Model)> = Vec::new();
    let start = [Operation::Variable, Operation::Variable, Operation::Variable];
    for operation in start.iter().chain(operations).chain([&Operation::Check]) {
        let count = model.types.len();
        let mut must_roll_back = false;
        match operation {
            Operation::Variable => {
                model.types.push((types.graph.variable(), book::Type::var(&format!("v{count}"))));
            }
            Operation::Build(name, arguments, frozen) => {
                let (ids, trees): (Vec<_>, Vec<_>) =
                    arguments.iter().map(|index| index.get(&model.types).clone()).unzip();
                let constructor = types.constructor(name, ids.len());
                let id = if *frozen && ids.iter().all(|id| id.is_constant()) {
                    types.graph.frozen_apply(constructor, &ids)
                } else {
                    types.graph.apply(constructor, &ids)
                };
                model.types.push((id, book::Type::constructor(name, trees)));
            }
            Operation::Unify(left, right) => {
                let sides = [left.index(count), right.index(count)];
                let (expected, [left, right]) =
                    (model.unifier_with(sides)?, sides.map(|index| model.types[index].0));
                if batched {
                    must_roll_back = types.graph.unify_batched(left, right).is_err();
                    assert!(!must_roll_back || expected.is_none(), "a solution was missed");
                    model.unifier = expected;
                } else {
                    assert_eq!(types.graph.unify(left, right).is_ok(), expected.is_some());
                    model.unifier = expected.or(model.unifier);
                }
            }
            Operation::Check => {
                must_roll_back = types.graph.check_cycles().is_err();
                assert_eq!(must_roll_back, model.unifier.is_none());
            }
            Operation::Snapshot => open.push((types.graph.snapshot(), model.clone())),
            Operation::Rollback(_) | Operation::Commit(_) if open.is_empty() => {}
            Operation::Rollback(which) => {
                let (snapshot, saved) = open.drain(which.index(open.len())..).next().unwrap();
                types.graph.rollback(snapshot);
                model = saved;
            }
            Operation::Commit(which) => {
                types.graph.commit(open.drain(which.index(open.len())..).next().unwrap().0);
            }
        }
        if must_roll_back {
            let Some((snapshot, saved)) = open.pop() else { break };
            types.graph.rollback(snapshot);
            model = saved;
        }
        assert_eq!(types.graph.check_invariants(&[]), Ok(()), "after {operation:?}");
        model.assert_same_unifier(&types)?;
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn the_immediate_unifier_agrees_with_robinson(operations in operations()) {
        prop_assume!(replay(&operations, false).is_ok());
    }

    #[test]
    fn the_batched_unifier_agrees_with_robinson(operations in operations()) {
        prop_assume!(replay(&operations, true).is_ok());
    }
}
