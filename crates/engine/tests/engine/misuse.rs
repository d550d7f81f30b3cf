use milner_engine::{Budget, Constructor, Engine, Error, Limit, Scheme, Scope, Snapshot, Type, ty};

use crate::{Outcome, engine};

#[test]
fn an_engine_crosses_threads() {
    fn shareable<T: Send + Sync>() {}
    shareable::<Engine>();
    shareable::<Error>();
}

#[test]
fn ids_of_another_engine_are_refused() -> Outcome {
    let (mut one, mut other) = (engine(), engine());
    let (ty, own) = (one.variable()?, other.variable()?);
    assert_eq!(other.unify(ty, own), Err(Error::Foreign));
    assert_eq!(other.apply(one.arrow(), &[own, own]), Err(Error::Foreign));
    assert_eq!(other.instantiate(one.parse_scheme("'a")?), Err(Error::Foreign));
    assert_eq!(other.leave(one.enter()?), Err(Error::Foreign));
    assert_eq!(other.rollback(one.snapshot()), Err(Error::Foreign));
    Ok(())
}

#[test]
fn a_removed_type_stays_stale_when_its_place_is_taken() -> Outcome {
    let mut engine = engine();
    let (mut kept, mut removed) = (Vec::new(), Vec::new());
    for _ in 0..5 {
        kept.push(engine.variable()?);
        let snapshot = engine.snapshot();
        removed.push(engine.variable()?);
        engine.rollback(snapshot)?;
    }
    kept.push(engine.variable()?);
    assert!(kept.iter().all(|&ty| engine.resolve(ty) == Ok(ty)));
    assert!(removed.iter().all(|&ty| engine.resolve(ty) == Err(Error::Stale)));
    engine.reset();
    engine.parse("'a * 'b * 'c * 'd * 'e * 'f")?;
    assert!(kept.iter().all(|&ty| engine.resolve(ty) == Err(Error::Stale)));
    Ok(())
}

#[test]
fn closing_a_snapshot_or_a_scope_closes_the_inner_ones() -> Outcome {
    let mut engine = engine();
    let (outer, inner) = (engine.snapshot(), engine.snapshot());
    engine.commit(outer)?;
    let _taking_their_places = (engine.snapshot(), engine.snapshot());
    assert_eq!(engine.rollback(inner), Err(Error::Stale));
    assert_eq!(engine.commit(outer), Err(Error::Stale));

    let (outer, inner) = (engine.enter()?, engine.enter()?);
    engine.leave(outer)?;
    let _taking_their_places = (engine.enter()?, engine.enter()?);
    assert_eq!(engine.leave(inner), Err(Error::Stale));
    assert_eq!(engine.leave(outer), Err(Error::Stale));
    Ok(())
}

#[test]
fn a_rollback_across_a_generalization_opens_the_scope_again() -> Outcome {
    let mut engine = engine();
    let scope = engine.enter()?;
    let ty = engine.parse("'a -> 'a")?;
    let snapshot = engine.snapshot();
    let scheme = engine.generalize(scope, ty)?;
    assert_eq!(engine.unify(ty, ty), Err(Error::Quantified));
    assert_eq!(ty!(engine, ty -> _), Err(Error::Quantified));
    let later = engine.enter()?;
    engine.rollback(snapshot)?;
    assert_eq!(engine.instantiate(scheme), Err(Error::Stale));
    assert_eq!(engine.leave(later), Err(Error::Stale));
    let scheme = engine.generalize(scope, ty)?;
    assert_eq!(engine.print_scheme(scheme)?, "'a -> 'a");
    Ok(())
}

#[test]
fn wrong_arities_are_errors() -> Outcome {
    let mut engine = engine();
    let (wide, a) = (engine.declare("wide", 4), engine.variable()?);
    assert_eq!(engine.apply(wide, &[a; 3]), Err(Error::Arity { expected: 4, given: 3 }));
    assert_eq!(engine.set_covariant(wide, &[]), Err(Error::Arity { expected: 4, given: 0 }));
    assert_eq!(engine.tuple(&[]), Err(Error::Arity { expected: 1, given: 0 }));
    Ok(())
}

#[test]
fn the_bits_of_one_kind_of_id_are_not_another() -> Outcome {
    let mut engine = engine();
    let (kept, scope) = (engine.parse_scheme("'a list")?, engine.enter()?);
    let ty = engine.parse("'a list")?;
    let live = engine.generalize(scope, ty)?;
    for bits in [kept.to_bits(), live.to_bits(), engine.arrow().to_bits()] {
        assert_eq!(engine.print(Type::from_bits(bits)), Err(Error::Stale));
    }
    let bits = ty.to_bits();
    assert_eq!(engine.declaration(Constructor::from_bits(bits)), Err(Error::Stale));
    assert_eq!(engine.leave(Scope::from_bits(bits)), Err(Error::Stale));
    assert_eq!(engine.commit(Snapshot::from_bits(bits)), Err(Error::Stale));
    assert_eq!(engine.instantiate(Scheme::from_bits([0; 3])), Err(Error::Foreign));
    Ok(())
}

#[test]
fn each_limit_stops_the_work_and_a_reset_recovers() {
    let (mut few_nodes, mut few_steps) = (Budget::default(), Budget::default());
    (few_nodes.nodes, few_steps.steps) = (1000, 1000);
    for (budget, limit) in [(few_nodes, Limit::Nodes), (few_steps, Limit::Steps)] {
        let mut engine = engine();
        engine.set_budget(budget);
        // Each round applies the last one to its own result, which doubles the type.
        let mut double = || -> Outcome {
            let mut scheme = engine.parse_scheme("'a -> 'a list")?;
            for _ in 0..20 {
                let scope = engine.enter()?;
                let (a, b, c) = (engine.variable()?, engine.variable()?, engine.variable()?);
                for call in [ty!(engine, a -> b)?, ty!(engine, b -> c)?] {
                    let instance = engine.instantiate(scheme)?;
                    engine.unify(instance, call)?;
                }
                let composed = ty!(engine, a -> c)?;
                scheme = engine.generalize(scope, composed)?;
            }
            Ok(())
        };
        assert_eq!(double(), Err(Error::Limit(limit)));
        engine.reset();
        assert!(engine.parse_scheme("'a -> 'a").is_ok());
    }
}
