//! The ordinary shapes take linear work, whether each unification is checked at once or deferred.

use milner_engine::{Engine, Error, Scheme, Type, ty};

use crate::{Outcome, allow_steps, define, engine, lists, on_a_small_stack};

const N: usize = 20_000;
/// Walking a type of `N` nodes each time would take hundreds of times as many.
const STEPS: usize = 60 * N;

type Unify = fn(&mut Engine, Type, Type) -> Outcome;

/// Fails with [`Error::Limit`] unless the work is linear. `shape` gives a type of `depth`.
fn assert_linear(depth: usize, shape: fn(&mut Engine, Unify) -> Result<Type, Error>) -> Outcome {
    let ways: [Unify; 2] = [Engine::unify, |engine, a, b| engine.unify_deferred(a, b, 0)];
    on_a_small_stack(move || {
        for unify in ways {
            let mut engine = engine();
            allow_steps(&mut engine, STEPS);
            let ty = shape(&mut engine, unify)?;
            engine.check_deferred()?;
            let found =
                engine.fold(ty, |_, below: &[usize]| below.iter().max().map_or(0, |it| it + 1))?;
            assert_eq!((found, engine.check_invariants()), (depth, Ok(())));
        }
        Ok(())
    })
}

fn call(engine: &mut Engine, unify: Unify, callee: Type, argument: Type) -> Result<Type, Error> {
    let result = engine.variable()?;
    let wanted = engine.function(argument, result)?;
    unify(engine, callee, wanted).map(|()| result)
}

/// `let x = first in let x = f x in let x = f x in … x`
fn lets(engine: &mut Engine, unify: Unify, f: &str, first: Type) -> Result<Type, Error> {
    let (f, mut x) = (engine.parse_scheme(f)?, Scheme::from(first));
    for _ in 0..N {
        x = define(engine, |engine| {
            let (callee, argument) = (engine.instantiate(f)?, engine.instantiate(x)?);
            call(engine, unify, callee, argument)
        })?;
    }
    engine.instantiate(x)
}

#[test]
fn wrapping_a_parameter_in_each_let() -> Outcome {
    assert_linear(N, |engine, unify| {
        let parameter = engine.variable()?;
        lets(engine, unify, "'a -> 'a list", parameter)
    })
}

#[test]
fn doubling_two_parameters_and_unifying_the_results() -> Outcome {
    assert_linear(N, |engine, unify| {
        let (a, b) = (engine.variable()?, engine.variable()?);
        let a = lets(engine, unify, "'a -> 'a * 'a", a)?;
        let b = lets(engine, unify, "'a -> 'a * 'a", b)?;
        unify(engine, a, b).map(|()| a)
    })
}

#[test]
fn passing_one_ground_type_through_each_let() -> Outcome {
    assert_linear(N, |engine, unify| {
        let int = engine.parse("int")?;
        let ground = lists(engine, int, N)?;
        lets(engine, unify, "'a -> 'a", ground)
    })
}

#[test]
fn applying_a_function_to_each_of_its_arguments() -> Outcome {
    assert_linear(N, |engine, unify| {
        let int = engine.parse("int")?;
        let function = (0..N).try_fold(int, |result, _| ty!(engine, _ -> result))?;
        (0..N).try_fold(function, |callee, _| call(engine, unify, callee, int))?;
        Ok(function)
    })
}

/// `wrap (wrap (… x))`, where every callee is instantiated before any argument is typed.
#[test]
fn nesting_calls_from_the_inside_out() -> Outcome {
    assert_linear(N, |engine, unify| {
        let wrap = engine.parse_scheme("'a -> 'a list")?;
        let callees = (0..N).map(|_| engine.instantiate(wrap)).collect::<Result<Vec<_>, _>>()?;
        let x = engine.variable()?;
        callees.into_iter().rev().try_fold(x, |inner, callee| call(engine, unify, callee, inner))
    })
}

/// The same term, checked against the type that is expected of it.
#[test]
fn nesting_calls_from_the_outside_in() -> Outcome {
    assert_linear(N, |engine, unify| {
        let (wrap, whole) = (engine.parse_scheme("'a -> 'a list")?, engine.variable()?);
        (0..N).try_fold(whole, |expected, _| {
            let (callee, argument) = (engine.instantiate(wrap)?, engine.variable()?);
            let wanted = engine.function(argument, expected)?;
            unify(engine, callee, wanted).map(|()| argument)
        })?;
        Ok(whole)
    })
}

/// `fun f x -> let large = [[… x]] in f large large …`
#[test]
fn applying_an_unknown_function_to_one_large_type_many_times() -> Outcome {
    assert_linear(2 * N, |engine, unify| {
        let (f, x) = (engine.variable()?, engine.variable()?);
        let large = lists(engine, x, N)?;
        (0..N).try_fold(f, |callee, _| call(engine, unify, callee, large))?;
        Ok(f)
    })
}

#[test]
fn trying_one_large_type_under_many_snapshots() -> Outcome {
    assert_linear(N, |engine, unify| {
        let (unknown, x) = (engine.variable()?, engine.variable()?);
        let large = lists(engine, x, N)?;
        for _ in 0..N {
            let snapshot = engine.snapshot();
            unify(engine, unknown, large)?;
            engine.check_deferred()?;
            engine.rollback(snapshot)?;
        }
        Ok(large)
    })
}

#[test]
fn using_one_large_weak_type_in_many_definitions() -> Outcome {
    assert_linear(N, |engine, unify| {
        let x = engine.variable()?;
        let mut weak = [lists(engine, x, N)?.into()];
        engine.end_definition(&mut weak)?;
        for _ in 0..N / 4 {
            let (unknown, large) = (engine.variable()?, engine.instantiate(weak[0])?);
            unify(engine, unknown, large)?;
            engine.end_definition(&mut [unknown.into()])?;
        }
        engine.instantiate(weak[0])
    })
}
