//! Types that are deep, wide or heavily shared. A walk that recursed would overflow the stack,
//! and one that ignored sharing would never end.

use milner_engine::{Budget, Engine, Equation, Error, Type, ty};

use crate::{Outcome, engine, on_a_small_stack};

/// Takes two copies of a type through every operation, and gives it printed.
fn exercise(build: impl Fn(&mut Engine) -> Result<Type, Error>) -> Result<String, Error> {
    let mut engine = engine();
    let scope = engine.enter()?;
    let (one, other) = (build(&mut engine)?, build(&mut engine)?);
    assert!(!engine.equal(one, other)?);
    let variable = engine.variables(one)?[0];
    let cycle = engine.unify(variable, one).unwrap_err();
    assert!(engine.describe(&cycle).len() < 600);
    engine.unify(one, other)?;
    assert!(engine.fold(one, |_, depths: &[u32]| 1 + depths.iter().max().unwrap_or(&0))? > 1);
    let live = engine.generalize(scope, one)?;
    let kept = engine.keep(live)?;
    let (first, second) = (engine.instantiate(live)?, engine.instantiate(kept)?);
    assert!(engine.match_scheme(kept, first)?.is_some());
    let printed = engine.print(second)?;
    let read_back = engine.parse(&printed)?;
    assert!(engine.match_scheme(live, read_back)?.is_some());
    Ok(printed)
}

#[test]
fn a_million_levels() -> Outcome {
    on_a_small_stack(|| {
        let printed = exercise(|engine| {
            let (int, variable) = (engine.parse("int")?, engine.variable()?);
            (0..1_000_000).try_fold(variable, |inner, _| ty!(engine, inner -> int))
        })?;
        assert_eq!(printed.len(), 1_000_000 * "( -> int)".len());
        Ok(())
    })
}

#[test]
fn a_hundred_thousand_components() -> Outcome {
    let printed = exercise(|engine| {
        let variable = engine.variable()?;
        engine.tuple(&vec![variable; 100_000])
    })?;
    assert_eq!(printed, vec!["'a"; 100_000].join(" * "));
    Ok(())
}

#[test]
fn a_type_that_doubles_at_each_level_is_printed_with_names() -> Outcome {
    let printed = exercise(|engine| {
        let variable = engine.variable()?;
        (0..1000).try_fold(variable, |half, _| ty!(engine, (half, half)))
    })?;
    assert!(printed.trim_start_matches('(').starts_with("'a * 'a as 'b) * 'b as 'c) * 'c as 'd)"));
    assert!(printed.len() < 20_000);
    Ok(())
}

#[test]
fn a_batch_finds_its_first_cycle_in_near_linear_work() -> Outcome {
    const COUNT: usize = 50_000;
    for closing in [0, COUNT / 3, COUNT - 1] {
        let mut engine = engine();
        let x: Vec<Type> = (0..=COUNT).map(|_| engine.variable()).collect::<Result<_, _>>()?;
        let mut equations = Vec::new();
        for i in 0..COUNT {
            let left = if i == closing { x[0] } else { x[i + 1] };
            equations.push(Equation { left, right: engine.tuple(&[x[i]; 2])?, tag: i as u64 });
        }
        let mut budget = Budget::default();
        budget.steps = 30 * COUNT as u64;
        engine.set_budget(budget);
        let Err(Error::Mismatch(cycle)) = engine.unify_all(&equations) else { panic!("no cycle") };
        assert_eq!(cycle.tag, closing as u64);
    }
    Ok(())
}
