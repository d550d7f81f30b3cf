//! Unification, generalization and instantiation, in time per type node.

use std::hint::black_box;

use criterion::{BatchSize, Criterion, Throughput};
use milner_generalize::{Generalizer, Scope};
use milner_unify::{Constructor, Graph, Type};

const NODES: u64 = 10_000;

/// Builds a type of about `NODES` nodes from a constructor of pairs.
type Shape = fn(&mut Graph, Constructor) -> Type;

fn deep(graph: &mut Graph, pair: Constructor) -> Type {
    (0..NODES / 2).fold(graph.variable(), |rest, _| {
        let first = graph.variable();
        graph.apply(pair, &[first, rest])
    })
}

fn bushy(graph: &mut Graph, pair: Constructor) -> Type {
    let mut types = Vec::from_iter((0..NODES / 2).map(|_| graph.variable()));
    for index in 0..types.len() - 1 {
        types.push(graph.apply(pair, &types[2 * index..][..2]));
    }
    types[types.len() - 1]
}

fn shared(graph: &mut Graph, pair: Constructor) -> Type {
    (0..NODES).fold(graph.variable(), |half, _| graph.apply(pair, &[half, half]))
}

fn two_copies(shape: Shape) -> (Graph, Type, Type) {
    let mut graph = Graph::default();
    let pair = graph.declare(2);
    let (left, right) = (shape(&mut graph, pair), shape(&mut graph, pair));
    (graph, left, right)
}

fn in_a_scope(shape: Shape) -> (Graph, Generalizer, Scope, Type) {
    let (mut graph, mut generalizer) = (Graph::default(), Generalizer::default());
    let (pair, scope) = (graph.declare(2), generalizer.enter(&mut graph).unwrap());
    let ty = shape(&mut graph, pair);
    generalizer.leave(&mut graph, scope).unwrap();
    (graph, generalizer, scope, ty)
}

fn measure(criterion: &mut Criterion, name: &str, shape: Shape) {
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(NODES));
    group.bench_function("unify", |bencher| {
        let unify = |(graph, left, right): &mut (Graph, _, _)| graph.unify(*left, *right).unwrap();
        bencher.iter_batched_ref(|| two_copies(shape), unify, BatchSize::PerIteration);
    });
    group.bench_function("unify batched", |bencher| {
        let unify = |(graph, left, right): &mut (Graph, _, _)| {
            graph.unify_batched(*left, *right).and_then(|()| graph.check_cycles()).unwrap();
        };
        bencher.iter_batched_ref(|| two_copies(shape), unify, BatchSize::PerIteration);
    });
    group.bench_function("generalize", |bencher| {
        let generalize = |(graph, generalizer, scope, ty): &mut (_, Generalizer, _, _)| {
            generalizer.generalize(graph, *scope, *ty).unwrap()
        };
        bencher.iter_batched_ref(|| in_a_scope(shape), generalize, BatchSize::PerIteration);
    });

    let (mut graph, mut generalizer, scope, ty) = in_a_scope(shape);
    let live = generalizer.generalize(&mut graph, scope, ty).unwrap();
    let frozen = generalizer.freeze(&mut graph, live, 0).unwrap();
    for (name, scheme) in [("instantiate", live), ("instantiate frozen", frozen)] {
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                let snapshot = graph.snapshot();
                black_box(generalizer.instantiate(&mut graph, scheme).unwrap());
                graph.rollback(snapshot);
            });
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for (name, shape) in [("deep", deep as Shape), ("bushy", bushy), ("shared", shared)] {
        measure(&mut criterion, name, shape);
    }
    criterion.final_summary();
}
