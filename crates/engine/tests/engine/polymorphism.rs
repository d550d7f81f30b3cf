use milner_engine::{Conflict, Error, Scheme, View, ty};

use crate::{Outcome, engine};

#[test]
fn what_an_outer_variable_contains_is_not_generalized() -> Outcome {
    let mut engine = engine();
    let outer = engine.variable()?;
    let scope = engine.enter()?;
    let (held, free) = (engine.variable()?, engine.variable()?);
    let deep = ty!(engine, ((held, held), held))?;
    engine.unify(outer, deep)?;
    let ty = ty!(engine, free -> held)?;
    let scheme = engine.generalize(scope, ty)?;
    assert_eq!(engine.print_scheme(scheme)?, "'a -> '_weak1");
    assert!(matches!(engine.view(free)?, View::Quantified(_)));
    assert_eq!(engine.keep(scheme), Err(Error::NotClosed));
    Ok(())
}

#[test]
fn an_undone_unification_does_not_cost_generality() -> Outcome {
    for by_failure in [true, false] {
        let mut engine = engine();
        let (outer, int) = (engine.variable()?, engine.parse("int")?);
        let scope = engine.enter()?;
        let a = engine.variable()?;
        let (holder, id) = (ty!(engine, (a, a))?, ty!(engine, a -> a)?);
        if by_failure {
            let (left, right) = (ty!(engine, (outer, int))?, ty!(engine, (holder, holder))?);
            assert!(engine.unify(left, right).is_err());
        } else {
            let snapshot = engine.snapshot();
            engine.unify(outer, holder)?;
            engine.rollback(snapshot)?;
        }
        let scheme = engine.generalize(scope, id)?;
        engine.unify(outer, int)?;
        assert_eq!(engine.print_scheme(scheme)?, "'a -> 'a");
    }
    Ok(())
}

#[test]
fn the_variables_of_a_scope_that_was_left_belong_to_the_enclosing_one() -> Outcome {
    let mut engine = engine();
    let (outer, inner) = (engine.enter()?, engine.enter()?);
    let weak = engine.variable()?;
    engine.leave(inner)?;
    let sibling = engine.enter()?;
    let ty = ty!(engine, _ -> weak)?;
    let scheme = engine.generalize(sibling, ty)?;
    assert_eq!(engine.print_scheme(scheme)?, "'a -> '_weak1");
    let instance = engine.instantiate(scheme)?;
    let scheme = engine.generalize(outer, instance)?;
    assert_eq!(engine.print_scheme(scheme)?, "'a -> 'b");
    Ok(())
}

#[test]
fn a_rigid_variable_cannot_escape_and_is_generalized() -> Outcome {
    let mut engine = engine();
    let outer = engine.variable()?;
    let scope = engine.enter()?;
    let t = engine.rigid("t")?;
    let ty = ty!(engine, (t -> t, _))?;
    let Err(Error::Mismatch(mismatch)) = engine.unify(outer, ty) else { panic!("escaped") };
    assert_eq!(mismatch.conflict, Conflict::Escape { rigid: t });
    let scheme = engine.generalize(scope, ty)?;
    let (instance, use_) = (engine.instantiate(scheme)?, engine.parse("(int -> 'r) * bool")?);
    engine.unify(instance, use_)?;
    assert_eq!(engine.print(use_)?, "(int -> int) * bool");
    Ok(())
}

#[test]
fn the_relaxed_restriction_follows_variance() -> Outcome {
    for (text, expected) in [
        ("'a list", "'a list"),
        ("'a -> 'b", "'_weak1 -> 'a"),
        ("'a list * 'a ref * 'b", "'_weak1 list * '_weak1 ref * 'a"),
        ("'a list ref list", "'_weak1 list ref list"),
    ] {
        let mut engine = engine();
        engine.set_covariant(engine.find_constructor("list", 1).unwrap(), &[true])?;
        let scope = engine.enter()?;
        let ty = engine.parse(text)?;
        let scheme = engine.generalize_restricted(scope, ty)?;
        assert_eq!(engine.print_scheme(scheme)?, expected);
    }
    Ok(())
}

#[test]
fn live_and_kept_schemes_list_and_match_alike() -> Outcome {
    let mut engine = engine();
    let scope = engine.enter()?;
    let body = engine.parse("('b, 'a) table -> int list -> 'b")?;
    let live = engine.generalize(scope, body)?;
    for scheme in [live, engine.keep(live)?] {
        let (instance, listed) = engine.instantiate_listing(scheme)?;
        assert_eq!(engine.variables(instance)?, listed);
        assert_eq!(engine.match_scheme(scheme, instance)?, Some(listed));
        let ty = engine.parse("('x list, bool) table -> int list -> 'x list")?;
        let arguments = engine.match_scheme(scheme, ty)?.expect("an instance");
        assert_eq!(engine.print_all(&arguments)?, ["'a list", "bool"]);
        for other in ["('x, 'y) table -> int list -> 'y", "('x, 'y) table -> 'z list -> 'x", "'x"] {
            let ty = engine.parse(other)?;
            assert_eq!(engine.match_scheme(scheme, ty)?, None, "{other}");
        }
    }
    Ok(())
}

#[test]
fn a_variable_that_is_not_quantified_matches_only_itself() -> Outcome {
    let mut engine = engine();
    let (weak, int) = (engine.variable()?, engine.parse("int")?);
    assert_eq!(engine.match_scheme(Scheme::from(weak), weak)?, Some(vec![]));
    assert_eq!(engine.match_scheme(Scheme::from(weak), int)?, None);
    Ok(())
}
