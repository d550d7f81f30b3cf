//! What the random tests have found, each at its smallest.

use milner_engine::{Engine, Error, ty};

type Outcome = Result<(), Error>;

#[test]
fn the_empty_row_and_a_bare_constructor_are_the_same_after_sharing() -> Outcome {
    let mut engine = Engine::new();
    let list = engine.declare("list", 1);
    let before = [engine.empty_row(), engine.partial(list, &[])?];
    engine.share();
    let after = [engine.empty_row(), engine.partial(list, &[])?];
    assert_eq!([0, 1].map(|at| engine.unify(before[at], after[at])), [Ok(()), Ok(())]);
    assert!(engine.unify(before[0], after[1]).is_err());
    Ok(())
}

#[test]
fn a_row_made_under_an_undone_equation_is_as_young_as_its_fields() -> Outcome {
    let mut engine = Engine::new();
    let (old, empty) = (engine.variable()?, engine.empty_row());
    let scope = engine.enter()?;
    let (young, looping) = (ty!(engine, _ -> _)?, engine.variable()?);
    let cycle = ty!(engine, looping -> looping)?;
    engine.unify_deferred(looping, cycle, 1)?;
    engine.unify_deferred(young, old, 2)?;
    let row = engine.row(milner_engine::Labels::Scoped, &[("x", young)], empty)?;
    assert!(engine.check_deferred().is_err());
    let scheme = engine.generalize(scope, row)?;
    assert_eq!(engine.print_scheme(scheme)?, "(x : 'a -> 'b)");
    Ok(())
}

#[test]
fn a_constructor_guards_a_cycle_through_an_application_too() -> Outcome {
    let mut engine = Engine::new();
    let [object, list] = ["object", "list"].map(|name| engine.declare(name, 1));
    engine.allow_cycles_under(object)?;
    for (constructor, guards) in [(object, true), (list, false)] {
        let (function, a) = (engine.partial(constructor, &[])?, engine.variable()?);
        let applied = engine.application(function, a)?;
        assert_eq!(engine.unify(a, applied).is_ok(), guards);
    }
    Ok(())
}

#[test]
fn a_quantifier_does_not_copy_an_unchecked_cycle() -> Outcome {
    let mut engine = Engine::new();
    let object = engine.declare("object", 1);
    engine.allow_cycles_under(object)?;
    let (a, b) = (engine.variable()?, engine.variable()?);
    let cycle = ty!(engine, a -> b)?;
    engine.unify_deferred(b, cycle, 7)?;
    assert!(matches!(engine.forall(&[a], b), Err(Error::Mismatch(it)) if it.tag == 7));
    assert_eq!(engine.check_invariants(), Ok(()));
    Ok(())
}

#[test]
fn a_quantifier_ignores_what_an_alias_drops() -> Outcome {
    let mut engine = Engine::new();
    let (int, a, b) = (engine.constant("int"), engine.variable()?, engine.variable()?);
    let phantom = engine.declare_alias("phantom", &[a], int)?;
    let (unused, harmless) = (ty!(engine, phantom(a))?, ty!(engine, phantom(b))?);
    engine.unify_deferred(b, harmless, 0)?;
    for body in [b, unused] {
        let quantified = engine.forall(&[a], body)?;
        assert_eq!(engine.unify(quantified, int), Ok(()));
    }
    Ok(())
}

#[test]
fn mixing_the_kinds_of_row_is_not_called_a_cycle() -> Outcome {
    use milner_engine::Labels::{Scoped, Unique};
    let mut engine = Engine::new();
    let (int, tail) = (engine.constant("int"), engine.variable()?);
    let row = engine.row(Unique, &[("x", int)], tail)?;
    let alias = engine.declare_alias("with_x", &[tail], row)?;
    let scope = engine.enter()?;
    let tail = ty!(engine, alias(_))?;
    let mixed = engine.row(Scoped, &[("y", int)], tail)?;
    assert!(matches!(engine.generalize(scope, mixed), Err(Error::Unsupported(_))));
    Ok(())
}

#[test]
fn a_failed_check_does_not_take_a_predicate_back_from_a_scheme() -> Outcome {
    let mut engine = Engine::new();
    let (eq, outer) = (engine.declare("eq", 1), engine.variable()?);
    let cycle = ty!(engine, outer -> outer)?;
    let scope = engine.enter()?;
    let a = engine.variable()?;
    let predicate = ty!(engine, eq(a))?;
    engine.constrain(predicate, 1)?;
    engine.unify_deferred(outer, cycle, 2)?;
    let scheme = engine.generalize(scope, a)?;
    assert!(engine.check_deferred().is_err());
    assert_eq!(engine.print_scheme(scheme)?, "'a eq => 'a");
    assert_eq!(engine.take_pending()?, []);
    Ok(())
}

#[test]
fn a_failed_check_leaves_two_rows_the_tail_that_they_got() -> Outcome {
    let mut engine = Engine::new();
    let (left, right) = (engine.parse("(x : _ | _)")?, engine.parse("(y : _ | _)")?);
    engine.unify_deferred(left, right, 1)?;
    let (tail, looping) = (engine.variables(left)?[2], engine.variable()?);
    let cycle = ty!(engine, looping -> looping)?;
    engine.unify_deferred(looping, cycle, 2)?;
    assert!(engine.check_deferred().is_err());
    assert_eq!(engine.print_all(&[left, tail])?, ["(x : 'a, y : 'b | 'c)", "'c"]);
    Ok(())
}

#[test]
fn a_message_about_a_recursive_type_is_short() -> Outcome {
    let mut engine = Engine::new();
    engine.allow_cycles()?;
    let (int, wide) = (engine.constant("int"), engine.parse("('a * 'a * 'a * 'a) as 'a")?);
    let deep = ty!(engine, wide -> int -> int -> int -> int -> int -> int)?;
    let error = engine.unify(deep, int).unwrap_err();
    assert!(engine.describe(&error).len() < 400, "{}", engine.describe(&error));
    Ok(())
}

#[test]
fn a_rigid_variable_with_no_name_gets_one_in_a_scheme() -> Outcome {
    let mut engine = Engine::new();
    let scope = engine.enter()?;
    let rigid = engine.rigid("")?;
    let scheme = engine.generalize(scope, rigid)?;
    assert_eq!(engine.print_scheme(scheme)?, "'a");
    Ok(())
}

#[test]
fn an_applied_alias_is_read_back() -> Outcome {
    use milner_engine::Style;
    for (mut style, text) in [(Style::default(), "'a same('b)"), (Style::angle(), "same<T><U>")] {
        let mut engine = Engine::new();
        style.higher_kinds = true;
        engine.set_style(style);
        let (m, a) = (engine.variable()?, engine.variable()?);
        let same = engine.declare_alias("same", &[m], m)?;
        let function = ty!(engine, same(m))?;
        let types = [engine.application(function, a)?, engine.parse(text)?];
        assert_eq!(types.map(|ty| engine.print(ty).unwrap()), [text; 2]);
    }
    Ok(())
}

#[test]
fn a_deferred_cycle_through_an_alias_can_be_generalized() -> Outcome {
    let mut engine = Engine::new();
    engine.allow_cycles()?;
    let a = engine.variable()?;
    let body = ty!(engine, a -> a)?;
    let endo = engine.declare_alias("endo", &[a], body)?;
    let scope = engine.enter()?;
    let a = engine.variable()?;
    let cycle = ty!(engine, endo(a))?;
    engine.unify_deferred(a, cycle, 1)?;
    engine.generalize(scope, a)?;
    assert_eq!(engine.check_deferred(), Ok(()));
    Ok(())
}

#[test]
fn explaining_a_clash_past_an_alias_on_a_cycle_ends() -> Outcome {
    let mut engine = Engine::new();
    let (int, bool) = (engine.constant("int"), engine.constant("bool"));
    let (object, a) = (engine.declare("object", 1), engine.variable()?);
    engine.allow_cycles_under(object)?;
    let body = ty!(engine, a -> int)?;
    engine.declare_alias("test", &[a], body)?;
    let [one, other] = [(); 2].map(|()| engine.parse("'a object test as 'a").unwrap());
    let (left, right) = (ty!(engine, other -> int)?, ty!(engine, one -> bool)?);
    let (left, right) = (ty!(engine, left -> int)?, ty!(engine, right -> int)?);
    let Err(Error::Mismatch(mismatch)) = engine.unify(left, right) else { panic!() };
    let mut budget = milner_engine::Budget::default();
    budget.steps = 1000;
    engine.set_budget(budget);
    assert_eq!(engine.explain(&mismatch)?.path.len(), 2);
    Ok(())
}

#[test]
fn matching_does_not_take_a_bound_variable_out_of_its_quantifier() -> Outcome {
    let mut engine = Engine::new();
    let scheme = engine.parse_scheme("('a. 'a -> 'b) * 'c")?;
    let target = engine.parse("('a. 'a -> 'a) * 'c")?;
    assert_eq!(engine.match_instance(scheme, target)?, None);
    Ok(())
}

#[test]
fn a_part_that_many_quantifiers_share_is_not_printed_for_ever() -> Outcome {
    use milner_engine::{Declaration, Node, Notation, TypeGraph};
    let mut nodes = vec![Node::EmptyRow, Node::Bound { depth: 22, index: 0 }];
    for body in (1..).step_by(3).take(22) {
        nodes.extend([Node::Forall { count: 1, body }, Node::Forall { count: 1, body }]);
        nodes.push(Node::Apply { constructor: 0, arguments: [body + 1, body + 2].into() });
    }
    nodes.push(Node::Forall { count: 1, body: 67 });
    let graph =
        TypeGraph::new(vec![Declaration::new(0, "->", 2, Notation::Arrow)], nodes, vec![68])?;
    assert!(graph.to_string().len() < 1_000_000);
    Ok(())
}

#[test]
fn quantifiers_that_bind_nothing_count_against_the_budget() {
    let (mut engine, mut budget) = (Engine::new(), milner_engine::Budget::default());
    budget.steps = 100_000;
    engine.set_budget(budget);
    let text = "'b. 'a -> ".repeat(2000) + "'a";
    assert!(matches!(engine.parse(&text), Err(Error::Limit(_))));
}

#[test]
fn an_opened_quantifier_leaves_closed_ones_inside() -> Outcome {
    let mut engine = Engine::new();
    engine.allow_cycles()?;
    let nested = engine.parse("'a. ('b. 'a -> 'b) -> 'a")?;
    let (opened, variables) = engine.open(nested)?;
    engine.unify(variables[0], opened)?;
    let a = engine.variable()?;
    let body = ty!(engine, a -> opened)?;
    let outer = engine.forall(&[a], body)?;
    assert_eq!(engine.open(outer).map(drop), Ok(()));
    Ok(())
}

#[test]
fn an_alias_does_not_replace_its_own_argument() -> Outcome {
    let mut engine = Engine::new();
    engine.allow_cycles()?;
    let a = engine.variable()?;
    let body = ty!(engine, a -> a)?;
    let endo = engine.declare_alias("endo", &[a], body)?;
    engine.unify(a, body)?;
    let named = ty!(engine, endo(a))?;
    engine.unify(named, body)?;
    assert_eq!(engine.check_invariants(), Ok(()));
    Ok(())
}

#[test]
fn the_value_restriction_does_not_swallow_a_deferred_escape() -> Outcome {
    let mut engine = Engine::new();
    let (outer, _) = (engine.parse("(x : _)").and(engine.variable())?, engine.enter()?);
    let rigid = engine.rigid("r")?;
    let escaping = ty!(engine, rigid -> rigid)?;
    let (scope, ty) = (engine.enter()?, engine.variable()?);
    engine.unify_deferred(outer, escaping, 7)?;
    let outcome = engine.generalize_restricted(scope, ty).and_then(|_| engine.check_deferred());
    assert!(matches!(outcome, Err(Error::Mismatch(it)) if it.tag == 7));
    assert_eq!(engine.print(outer)?, "'a");
    Ok(())
}
