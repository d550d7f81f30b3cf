//! The check of the invariants passes after each kind of change, and fails on a broken graph.

use milner_unify::{Failure, Graph, QUANTIFIED};

#[track_caller]
fn assert_broken(graph: &Graph, boundaries: &[u32], reason: &str) {
    let found = graph.check_invariants(boundaries).unwrap_err();
    assert!(found.contains(reason), "{found}");
}

#[test]
fn a_structure_older_than_its_argument_is_found() {
    let mut graph = Graph::default();
    let list = graph.declare(1);
    graph.set_current_level(1);
    let young = graph.variable();
    let holder = graph.apply(list, &[young]);
    assert_eq!(graph.check_invariants(&[1]), Ok(()));
    graph.set_level(holder, 0);
    assert_broken(&graph, &[1], "is older than argument 0");
    assert_eq!(graph.check_invariants(&[]), Ok(()), "no scope lies between the two");
}

#[test]
fn an_argument_of_another_graph_is_found() {
    let (mut graph, mut other) = (Graph::default(), Graph::default());
    let (list, foreign) = (graph.declare(1), [(); 3].map(|()| other.variable()));
    graph.apply(list, &[foreign[2]]);
    assert_broken(&graph, &[], "has an argument that is no type");
}

#[test]
fn a_cycle_through_a_stale_id_is_found() {
    let mut graph = Graph::default();
    let (list, snapshot) = (graph.declare(1), graph.snapshot());
    let stale = graph.variable();
    graph.rollback(snapshot);
    graph.apply(list, &[stale]);
    assert_broken(&graph, &[], "contains itself");
}

#[test]
fn large_types_keep_the_invariants_through_their_whole_life() -> Result<(), Failure> {
    let check = |graph: &Graph| assert_eq!(graph.check_invariants(&[1]), Ok(()));
    let mut graph = Graph::default();
    let (triple, weak) = (graph.declare(3), graph.variable());
    graph.set_current_level(1);
    let leaves = [graph.variable(), graph.variable()];
    let [left, right] = leaves.map(|it| (0..100).fold(it, |ty, _| graph.apply(triple, &[ty; 3])));
    let snapshot = graph.snapshot();
    for (a, b, is_solvable) in [(weak, left, true), (leaves[0], weak, false), (left, right, true)] {
        assert_eq!(graph.unify(a, b).is_ok(), is_solvable);
        check(&graph);
    }
    graph.rollback(snapshot);
    check(&graph);
    graph.unify_batched(weak, left)?;
    check(&graph);
    graph.finish_batch()?;
    check(&graph);
    graph.set_level(leaves[1], QUANTIFIED);
    let mut stencils = [graph.stencil(right, usize::MAX, |tag| tag)?.unwrap()];
    let mut roots = [weak];
    graph.retain(&mut roots, |tag| tag);
    check(&graph);
    graph.compact(&mut stencils, &mut roots);
    check(&graph);
    let instance = graph.stamp(stencils[0]);
    graph.unify(roots[0], instance)?;
    check(&graph);
    Ok(())
}
