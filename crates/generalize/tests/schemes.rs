//! What is quantified, what is copied, and how much work it takes.

use milner_generalize::{Generalizer, is_quantified};
use milner_unify::{Constructor, Failure, Graph};

type Outcome = Result<(), Failure>;

fn with_pairs() -> (Graph, Generalizer, Constructor) {
    let mut graph = Graph::default();
    let pair = graph.declare(2);
    (graph, Generalizer::default(), pair)
}

#[test]
fn an_instance_copies_only_the_quantified_part_and_keeps_its_sharing() -> Outcome {
    let (mut graph, mut generalizer, pair) = with_pairs();
    let old = graph.variable();
    let scope = generalizer.enter(&mut graph)?;
    let young = graph.variable();
    let [fixed, general] =
        [old, young].map(|leaf| (0..100).fold(leaf, |half, _| graph.apply(pair, &[half, half])));
    let ty = graph.apply(pair, &[fixed, general]);
    generalizer.leave(&mut graph, scope)?;
    let live = generalizer.generalize(&mut graph, scope, ty)?;
    for scheme in [live, generalizer.freeze(&mut graph, live, 0)?] {
        let before = graph.live_count();
        let instance = generalizer.instantiate(&mut graph, scheme)?;
        assert_eq!(graph.live_count() - before, 102);
        assert_eq!(graph.argument(instance, 0), fixed);
    }
    Ok(())
}

#[test]
fn a_frozen_scheme_outlives_a_reset() -> Outcome {
    let (mut graph, mut generalizer, pair) = with_pairs();
    let scope = generalizer.enter(&mut graph)?;
    let (a, b) = (graph.variable(), graph.variable());
    let ty = graph.apply(pair, &[b, a]);
    generalizer.leave(&mut graph, scope)?;
    let live = generalizer.generalize(&mut graph, scope, ty)?;
    let frozen = generalizer.freeze(&mut graph, live, 0)?;
    graph.reset();
    generalizer.reset();
    let instance = generalizer.instantiate(&mut graph, frozen)?;
    assert_ne!(graph.argument(instance, 0), graph.argument(instance, 1));
    assert_eq!(frozen.parameters(), 2);
    Ok(())
}

#[test]
fn generalizing_finds_a_batched_cycle() -> Outcome {
    let (mut graph, mut generalizer, pair) = with_pairs();
    let scope = generalizer.enter(&mut graph)?;
    let a = graph.variable();
    let ty = graph.apply(pair, &[a, a]);
    graph.unify_batched(a, ty)?;
    generalizer.leave(&mut graph, scope)?;
    assert_eq!(generalizer.generalize(&mut graph, scope, ty), Err(Failure::Cycle(a, ty)));
    Ok(())
}

#[test]
fn restriction_spares_only_covariant_variables() -> Outcome {
    let (mut graph, mut generalizer, arrow) = with_pairs();
    let scope = generalizer.enter(&mut graph)?;
    let [a, b, c] = [(); 3].map(|()| graph.variable());
    let parameter = graph.apply(arrow, &[a, b]);
    let ty = graph.apply(arrow, &[parameter, c]);
    generalizer.leave(&mut graph, scope)?;
    generalizer.restrict(&mut graph, scope, ty, |_, index| index == 1)?;
    generalizer.generalize(&mut graph, scope, ty)?;
    assert_eq!([a, b, c].map(|ty| is_quantified(&graph, ty)), [false, false, true]);
    Ok(())
}

#[test]
fn lowering_a_large_type_a_level_at_a_time_takes_linear_work() -> Outcome {
    const DEPTH: usize = 10_000;
    let (mut graph, mut generalizer, pair) = with_pairs();
    let mut scopes = Vec::new();
    for _ in 0..DEPTH {
        scopes.push((graph.variable(), generalizer.enter(&mut graph)?));
    }
    let leaf = graph.variable();
    let large = (0..DEPTH).fold(leaf, |inner, _| graph.apply(pair, &[inner, leaf]));
    for &(outside, _) in scopes.iter().rev() {
        graph.unify_batched(outside, large)?;
    }
    for &(_, scope) in scopes.iter().rev() {
        generalizer.leave(&mut graph, scope)?;
        generalizer.generalize(&mut graph, scope, large)?;
    }
    assert_eq!(graph.level(leaf), 0);
    assert!(graph.steps() < 3 * DEPTH as u64, "{}", graph.steps());
    Ok(())
}
