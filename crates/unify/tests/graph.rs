//! The graph's own promises: atomic and batched unification, snapshots, levels, frozen types,
//! aliases and the budget.

use milner_unify::{Budget, Constructor, Failure, Graph, Limit, Shape, Type};

type Outcome = Result<(), Failure>;

/// A graph with the types `int` and `bool`, and the constructors `list` and `pair`.
fn graph() -> (Graph, [Type; 2], [Constructor; 2]) {
    let mut graph = Graph::default();
    let [int, bool, list, pair] = [0, 0, 1, 2].map(|arity| graph.declare(arity));
    let constants = [int, bool].map(|constant| graph.apply(constant, &[]));
    (graph, constants, [list, pair])
}

#[test]
fn a_failure_undoes_the_bindings_before_it() {
    let (mut graph, [int, bool], [_, pair]) = graph();
    let a = graph.variable();
    let (same, mixed) = (graph.apply(pair, &[a, a]), graph.apply(pair, &[int, bool]));
    assert_eq!(graph.unify(same, mixed), Err(Failure::Clash(int, bool)));
    assert_eq!([a, same, mixed].map(|ty| graph.resolve(ty)), [a, same, mixed]);
}

#[test]
fn every_argument_of_a_wide_constructor_is_unified() -> Outcome {
    let (mut graph, [int, bool], _) = graph();
    let wide = graph.declare(5);
    let variables = [(); 5].map(|()| graph.variable());
    let constants = [int, bool, bool, int, bool];
    let (left, right) = (graph.apply(wide, &variables), graph.apply(wide, &constants));
    graph.unify(left, right)?;
    assert_eq!(variables.map(|ty| graph.resolve(ty)), constants);
    Ok(())
}

#[test]
#[should_panic = "wrong number of type arguments"]
fn a_wrong_arity_panics() {
    let (mut graph, [int, _], [_, pair]) = graph();
    graph.apply(pair, &[int]);
}

#[test]
fn a_batched_cycle_hangs_nothing_and_is_found_later() -> Outcome {
    let (mut graph, _, [list, _]) = graph();
    let (a, b) = (graph.variable(), graph.variable());
    let (once, inner) = (graph.apply(list, &[a]), graph.apply(list, &[b]));
    let twice = graph.apply(list, &[inner]);
    assert_eq!(graph.unify(a, once), Err(Failure::Cycle(a, once)));
    let snapshot = graph.snapshot();
    for (left, right) in [(a, once), (b, twice), (a, b)] {
        graph.unify_batched(left, right)?;
    }
    assert!(matches!(graph.rewrite(a, |_, _| None, Graph::apply_like), Err(Failure::Cycle(..))));
    assert!(matches!(graph.check_cycles(), Err(Failure::Cycle(..))));
    graph.rollback(snapshot);
    graph.check_cycles()
}

#[test]
fn shared_parts_are_unified_and_checked_once() -> Outcome {
    let (mut graph, [int, _], [_, pair]) = graph();
    // A variable newer than the type would need no occurs check.
    let (a, whole) = (graph.variable(), graph.variable());
    let [left, right] =
        [a, int].map(|leaf| (0..1000).fold(leaf, |half, _| graph.apply(pair, &[half, half])));
    graph.unify(left, right)?;
    graph.unify(whole, left)?;
    assert_eq!(graph.resolve(a), int);
    // One step for each call, each merge and each node that the occurs check enters, and then dates.
    assert_eq!(graph.steps(), 2 + 1000 + 2 * 1000);
    Ok(())
}

#[test]
fn a_rollback_splits_classes_and_removes_newer_types() -> Outcome {
    let (mut graph, [int, _], [list, _]) = graph();
    let old = [(); 3].map(|()| graph.variable());
    graph.unify(old[0], old[1])?;
    let outer = graph.snapshot();
    let inner = graph.snapshot();
    let new = graph.apply(list, &[int]);
    graph.unify(old[1], old[2])?;
    graph.unify(old[0], new)?;
    graph.commit(inner);
    assert!(graph.changed_since(&outer));
    graph.rollback(outer);
    assert_eq!(graph.live_count(), 3);
    graph.unify(old[2], int)?;
    assert_eq!(graph.resolve(old[0]), graph.resolve(old[1]));
    assert_eq!(graph.shape(graph.resolve(old[0])), Shape::Variable);
    Ok(())
}

#[test]
fn binding_lowers_levels_and_stops_escapes() -> Outcome {
    let (mut graph, _, [list, _]) = graph();
    let (first, second) = (graph.variable(), graph.variable());
    graph.set_current_level(1);
    let local = graph.declare_scoped(0, 1);
    for young in [graph.rigid(0), graph.apply(local, &[])] {
        let holder = graph.apply(list, &[young]);
        assert_eq!(graph.unify(first, holder), Err(Failure::Escape(young)));
    }
    let young = graph.variable();
    let holder = graph.apply(list, &[young]);
    graph.unify_batched(second, holder)?;
    assert_eq!((graph.level(holder), graph.level(young)), (0, 1));
    graph.settle_levels(1)?;
    assert_eq!(graph.level(young), 0);
    Ok(())
}

#[test]
fn frozen_types_are_shared_and_outlive_a_reset() {
    let (mut graph, [int, _], [list, pair]) = graph();
    let (parameter, ints) = (graph.parameter(0, 0), graph.frozen_apply(list, &[int]));
    let template = graph.frozen_apply(pair, &[parameter, ints]);
    graph.reset();
    assert_eq!(graph.frozen_apply(list, &[int]), ints);
    assert!(ints.is_constant() && template.is_template());
    let mut arguments = [None];
    let instance = graph.instantiate(template, &mut arguments);
    assert_eq!(Vec::from_iter(graph.arguments(instance)), [arguments[0].unwrap(), ints]);
    assert_eq!(Type::from_bits(instance.to_bits()), instance);
    assert_eq!(graph.live_count(), 2);
}

#[test]
fn an_argument_that_an_alias_drops_is_neither_unified_nor_an_occurrence() -> Outcome {
    let (mut graph, [int, bool], [list, _]) = graph();
    let ints = graph.frozen_apply(list, &[int]);
    let phantom = graph.declare_alias(1, ints);
    let a = graph.variable();
    let [of_int, of_bool, of_a] = [int, bool, a].map(|ty| graph.apply(phantom, &[ty]));
    graph.unify(of_int, of_bool)?;
    graph.unify(a, of_a)?;
    assert_eq!(graph.expand(a)?, ints);
    assert!(graph.unify(a, int).is_err());
    Ok(())
}

#[test]
fn breaking_a_false_cycle_still_lowers_the_arguments_that_are_kept() -> Outcome {
    let (mut graph, _, [list, _]) = graph();
    let parameter = graph.parameter(0, 0);
    let body = (0..2).fold(parameter, |ty, _| graph.frozen_apply(list, &[ty]));
    for body in [body, parameter] {
        let first = graph.declare_alias(2, body);
        graph.set_current_level(0);
        let old = graph.variable();
        graph.set_current_level(3);
        let young = graph.variable();
        let alias = graph.apply(first, &[young, old]);
        graph.unify(old, alias)?;
        assert_eq!(graph.level(graph.resolve(young)), 0);
    }
    Ok(())
}

#[test]
fn a_limit_undoes_the_unification() {
    let (mut graph, [int, _], [list, _]) = graph();
    let a = graph.variable();
    let [left, right] = [a, int].map(|leaf| (0..100).fold(leaf, |ty, _| graph.apply(list, &[ty])));
    let mut budget = Budget::default();
    budget.steps = 50;
    graph.set_budget(budget);
    assert_eq!(graph.unify(left, right), Err(Failure::Limit(Limit::Steps)));
    assert_ne!(graph.resolve(left), graph.resolve(right));
}
