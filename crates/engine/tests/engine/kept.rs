//! Memory follows what the host holds: ending definitions, and keeping and forgetting schemes.

use milner_engine::{Engine, Error, Scheme, ty};

use crate::{Outcome, define, engine, lists, on_a_small_stack};

/// A scheme that differs for each number, in its open and in its ground parts.
fn numbered(engine: &mut Engine, number: usize) -> Result<Scheme, Error> {
    define(engine, |engine| {
        let (int, bool) = (engine.parse("int")?, engine.parse("bool")?);
        let digits = (0..16).map(|bit| if number >> bit & 1 == 1 { int } else { bool });
        let ground = engine.tuple(&Vec::from_iter(digits))?;
        ty!(engine, (_, ground, _) -> ground)
    })
}

/// Makes enough garbage for a collection, and ends the definition.
fn collect(engine: &mut Engine) -> Outcome {
    let (int, depth) = (engine.parse("int")?, 3 * engine.node_count() + 10_000);
    let garbage = lists(engine, int, depth)?;
    let garbage = engine.keep(garbage.into())?;
    engine.forget(garbage)?;
    engine.end_definition(&mut [])?;
    assert!(engine.node_count() < depth, "nothing was collected");
    Ok(())
}

#[test]
fn weak_variables_stay_shared_and_can_be_bound_later() -> Outcome {
    let mut engine = engine();
    let weak = engine.variable()?;
    let mut schemes =
        [define(&mut engine, |it| ty!(it, _ -> weak))?, lists(&mut engine, weak, 1)?.into()];
    engine.end_definition(&mut schemes)?;
    assert_eq!(engine.print(weak), Err(Error::Stale));
    for (list, function) in
        [("'x ref list", "'a -> '_weak1 ref"), ("int ref list", "'a -> int ref")]
    {
        let local = define(&mut engine, |engine| {
            let (found, expected) = (engine.instantiate(schemes[1])?, engine.parse(list)?);
            engine.unify(found, expected).map(|()| expected)
        })?;
        assert_eq!(engine.print_scheme(local)?, list.replace("'x", "'_weak1"));
        collect(&mut engine)?;
        assert_eq!(engine.print_scheme(schemes[0])?, function);
    }
    assert_eq!(engine.keep(schemes[0])?, engine.parse_scheme("'a -> int ref")?);
    Ok(())
}

#[test]
fn a_weak_scheme_that_became_a_constant_outlives_a_collection() -> Outcome {
    let mut engine = engine();
    let mut weak = [engine.parse("'a ref")?.into()];
    engine.end_definition(&mut weak)?;
    let (found, expected) = (engine.instantiate(weak[0])?, engine.parse("bool list ref")?);
    engine.unify(found, expected)?;
    let closed = engine.keep(weak[0])?;
    engine.forget(closed)?;
    collect(&mut engine)?;
    assert_eq!(engine.print_scheme(weak[0])?, "bool list ref");
    Ok(())
}

#[test]
fn ending_definitions_beside_a_weak_variable_takes_no_memory() -> Outcome {
    let mut engine = engine();
    let (mut weak, mut counts) = ([engine.parse("'a ref")?.into()], Vec::new());
    engine.end_definition(&mut weak)?;
    for _ in 0..10_000 {
        let (found, expected) = (engine.instantiate(weak[0])?, engine.parse("'b ref")?);
        engine.unify(found, expected)?;
        let mut schemes = [numbered(&mut engine, 7)?];
        engine.end_definition(&mut schemes)?;
        counts.push(engine.node_count());
    }
    assert_eq!(counts.iter().min(), counts.iter().max());
    assert_eq!(engine.print_scheme(weak[0])?, "'_weak1 ref");
    Ok(())
}

#[test]
fn equal_schemes_have_one_id_however_they_share_their_parts() -> Outcome {
    on_a_small_stack(|| {
        let mut engine = engine();
        let int = engine.parse("int")?;
        for (depth, width) in [(1, 2), (2, 5), (40, 2), (40, 5), (50_000, 3)] {
            let mut keep = |copies: usize| {
                let scheme = define(&mut engine, |engine| {
                    let (a, mut parts) = (engine.variable()?, Vec::new());
                    for _ in 0..copies {
                        let ground = lists(engine, int, depth)?;
                        let leaf = ty!(engine, (a, ground, a))?;
                        parts.push(lists(engine, leaf, depth)?);
                    }
                    engine.tuple(&Vec::from_iter(parts.into_iter().cycle().take(width)))
                })?;
                let mut schemes = [scheme];
                engine.end_definition(&mut schemes).map(|()| (schemes[0], engine.node_count()))
            };
            assert_eq!(keep(1)?, keep(width)?);
        }
        assert_ne!(engine.parse_scheme("'a -> 'a")?, engine.parse_scheme("'a -> 'b")?);
        Ok(())
    })
}

#[test]
fn a_scheme_stays_until_it_is_forgotten_as_often_as_it_was_kept() -> Outcome {
    let mut engine = engine();
    let [first, second] = [engine.parse_scheme("'a list")?, engine.parse_scheme("'b list")?];
    engine.forget(first)?;
    assert_eq!(engine.print_scheme(second)?, "'a list");
    engine.forget(second)?;
    let _taking_its_place = engine.parse_scheme("'a ref")?;
    assert_eq!(engine.print_scheme(first), Err(Error::Stale));
    assert_eq!(engine.forget(first), Err(Error::Stale));
    Ok(())
}

#[test]
fn forgetting_keeps_memory_flat_and_the_other_schemes_right() -> Outcome {
    let (mut engine, mut lasting) = (engine(), Vec::new());
    for round in 0..30_000 {
        let mut schemes = [numbered(&mut engine, round)?, engine.parse("'a ref * int")?.into()];
        let text = engine.print_scheme(schemes[0])?;
        engine.end_definition(&mut schemes)?;
        if round % 1000 == 999 {
            lasting.push((round, schemes[0], text, engine.constant(&format!("t{round}"))));
        } else {
            schemes.into_iter().try_for_each(|scheme| engine.forget(scheme))?;
        }
        assert!(engine.node_count() < 10_000, "round {round}");
    }
    for (round, scheme, text, constant) in lasting {
        let again = numbered(&mut engine, round)?;
        assert_eq!((engine.keep(again)?, engine.print_scheme(scheme)?), (scheme, text));
        assert_eq!(engine.parse(&format!("t{round}"))?, constant);
        assert_eq!(engine.print(constant)?, format!("t{round}"));
    }
    assert_eq!(engine.check_invariants(), Ok(()));
    Ok(())
}

#[test]
fn deep_schemes_outlive_a_collection() -> Outcome {
    const DEPTH: usize = 100_000;
    on_a_small_stack(|| {
        let mut engine = engine();
        let (int, weak) = (engine.parse("int")?, engine.variable()?);
        let open = define(&mut engine, |it| it.variable().and_then(|a| lists(it, a, DEPTH)))?;
        let [ground, weak] = [lists(&mut engine, int, DEPTH)?, lists(&mut engine, weak, DEPTH)?];
        let mut schemes = [ground.into(), weak.into(), open];
        engine.end_definition(&mut schemes)?;
        collect(&mut engine)?;
        for pair in schemes.windows(2) {
            let (left, right) = (engine.instantiate(pair[0])?, engine.instantiate(pair[1])?);
            engine.unify(left, right)?;
        }
        assert_eq!(engine.keep(schemes[1])?, schemes[0]);
        Ok(())
    })
}
