//! A type left over from a generalized scope cannot change the scheme.

use milner_engine::{Engine, Equation, Error, Scheme, Type};

use crate::{Outcome, engine, lists};

const UNIFIERS: [fn(&mut Engine, Type, Type) -> Outcome; 3] = [
    Engine::unify,
    |engine, left, right| engine.unify_all(&[Equation { left, right, tag: 0 }]),
    |engine, left, right| {
        engine.unify_deferred(left, right, 0).and_then(|()| engine.check_deferred())
    },
];

/// The scheme `'a -> 'a`, and a type of its scope that has its variable under `depth` lists.
fn leftover(engine: &mut Engine, depth: usize) -> Result<(Scheme, Type), Error> {
    let (scope, a) = (engine.enter()?, engine.variable()?);
    let (id, leftover) = (engine.function(a, a)?, lists(engine, a, depth)?);
    Ok((engine.generalize(scope, id)?, leftover))
}

#[test]
fn a_quantified_variable_is_not_bound_or_joined() -> Outcome {
    for (unify, depth) in UNIFIERS.into_iter().flat_map(|it| [(it, 0), (it, 1), (it, 100)]) {
        let mut engine = engine();
        let (older, int) = (engine.variable()?, engine.parse("int")?);
        let (id, leftover) = leftover(&mut engine, depth)?;
        for leaf in [int, older, engine.variable()?] {
            let other = lists(&mut engine, leaf, depth)?;
            assert_eq!(unify(&mut engine, leftover, other), Err(Error::Quantified));
            assert_eq!(unify(&mut engine, other, leftover), Err(Error::Quantified));
        }
        assert_eq!(unify(&mut engine, older, leftover), Err(Error::Quantified));
        assert_eq!(engine.print_scheme(id)?, "'a -> 'a");
    }
    Ok(())
}

#[test]
fn a_restriction_does_not_take_back_a_quantified_variable() -> Outcome {
    let mut engine = engine();
    let outer = engine.enter()?;
    let (id, leftover) = leftover(&mut engine, 2)?;
    assert_eq!(engine.generalize_restricted(outer, leftover), Err(Error::Quantified));
    assert_eq!(engine.print_scheme(id)?, "'a -> 'a");
    Ok(())
}

#[test]
fn a_deferred_unification_changes_no_scheme_before_its_check() -> Outcome {
    let mut engine = engine();
    let (older, outer) = (engine.variable()?, engine.enter()?);
    let (id, leftover) = leftover(&mut engine, 1)?;
    let outcome = engine.unify_deferred(older, leftover, 0).and_then(|()| engine.leave(outer));
    assert_eq!(engine.print_scheme(id)?, "'a -> 'a");
    assert_eq!(outcome.and_then(|()| engine.check_deferred()), Err(Error::Quantified));
    Ok(())
}

#[test]
fn a_deferred_misuse_leaves_the_earlier_equations_solved() -> Outcome {
    let mut engine = engine();
    let (older, earlier, int) = (engine.variable()?, engine.variable()?, engine.parse("int")?);
    let (_, leftover) = leftover(&mut engine, 1)?;
    engine.unify_deferred(earlier, int, 1)?;
    assert_eq!(UNIFIERS[2](&mut engine, older, leftover), Err(Error::Quantified));
    assert_eq!(engine.print_all(&[earlier, older])?, ["int", "'a"]);
    Ok(())
}

#[test]
fn a_later_cycle_does_not_let_a_deferred_misuse_through() -> Outcome {
    let mut engine = engine();
    let (older, cyclic) = (engine.variable()?, engine.variable()?);
    engine.unify_deferred(older, older, 1)?;
    let ((id, leftover), list) = (leftover(&mut engine, 1)?, lists(&mut engine, cyclic, 1)?);
    engine.unify_deferred(older, leftover, 2)?;
    engine.unify_deferred(cyclic, list, 3)?;
    assert_eq!(engine.check_deferred(), Err(Error::Quantified));
    assert_eq!(engine.print_scheme(id)?, "'a -> 'a");
    Ok(())
}
