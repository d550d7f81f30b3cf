//! Which deferred equation is blamed, and what is left after it.

use milner_engine::{Conflict, Error, Mismatch, Scheme, ty};

use crate::{Outcome, allow_steps, define, engine, lists, on_a_small_stack};

#[track_caller]
fn mismatch<T: std::fmt::Debug>(result: Result<T, Error>) -> Mismatch {
    let Err(Error::Mismatch(mismatch)) = result else { panic!("{result:?} is no mismatch") };
    *mismatch
}

#[test]
fn the_first_cycle_is_blamed_across_many_lets() -> Outcome {
    const LETS: usize = 20_000;
    on_a_small_stack(|| {
        for faulty in [0, LETS / 3, LETS - 1] {
            let mut engine = engine();
            allow_steps(&mut engine, 100 * LETS);
            let parameter = engine.variable()?;
            let outcome = (0..LETS).try_fold(Scheme::from(parameter), |previous, tag| {
                define(&mut engine, |engine| {
                    let (previous, unknown) = (engine.instantiate(previous)?, engine.variable()?);
                    let wrapped = lists(engine, previous, 1)?;
                    let left = if tag >= faulty { parameter } else { unknown };
                    engine.unify_deferred(left, wrapped, tag as u64).map(|()| wrapped)
                })
            });
            let blamed = mismatch(outcome.and_then(|_| engine.check_deferred()));
            assert_eq!(blamed.tag, faulty as u64);
            assert!(matches!(blamed.conflict, Conflict::Cycle { .. }));
            assert_eq!(engine.print(parameter)?, "'a");
        }
        Ok(())
    })
}

#[test]
fn a_clash_reports_an_earlier_cycle_and_schemes_stay_polymorphic() -> Outcome {
    let mut engine = engine();
    let (a, int, bool) = (engine.variable()?, engine.parse("int")?, engine.parse("bool")?);
    let id = define(&mut engine, |engine| {
        let (found, expected) = (engine.parse("'a -> 'b")?, engine.parse("'c -> 'c")?);
        engine.unify_deferred(found, expected, 1).map(|()| found)
    })?;
    let list = lists(&mut engine, a, 1)?;
    engine.unify_deferred(a, list, 2)?;
    assert_eq!(engine.print(a), Err(Error::Unchecked));
    assert_eq!(mismatch(engine.unify_deferred(int, bool, 3)).tag, 2);
    assert_eq!([engine.print(a)?, engine.print_scheme(id)?], ["'a", "'a -> 'a"]);
    engine.check_deferred()
}

#[test]
fn closing_a_scope_blames_the_equation_that_a_rigid_variable_escaped_by() -> Outcome {
    let mut engine = engine();
    let (outer, scope) = (engine.variable()?, engine.enter()?);
    let (rigid, inner) = (engine.rigid("t")?, engine.variable()?);
    let (first, last) = (lists(&mut engine, rigid, 2)?, ty!(engine, inner -> inner)?);
    engine.unify_deferred(inner, first, 1)?;
    engine.unify_deferred(outer, last, 2)?;
    let blamed = mismatch(engine.generalize(scope, rigid));
    assert_eq!((blamed.tag, blamed.conflict), (2, Conflict::Escape { rigid }));
    assert_eq!(engine.print_all(&[outer, inner])?, ["'a", "'t list list"]);
    Ok(())
}

#[test]
fn a_rollback_discards_only_the_failures_after_its_snapshot() -> Outcome {
    let mut engine = engine();
    let a = engine.variable()?;
    let list = lists(&mut engine, a, 1)?;
    let snapshot = engine.snapshot();
    engine.unify_deferred(a, list, 1)?;
    engine.rollback(snapshot)?;
    engine.unify_deferred(a, list, 2)?;
    let snapshot = engine.snapshot();
    engine.rollback(snapshot)?;
    assert_eq!(mismatch(engine.check_deferred()).tag, 2);
    Ok(())
}
