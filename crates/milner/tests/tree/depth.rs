//! Deep trees on a small stack, and types that are huge unless shared.

use milner::tree::{Builder, Expr, Tree};
use milner::{Session, Verdict};

use crate::{check, infer_in};

const MILLION: usize = 1_000_000;
/// Far deeper than the stack could hold, and than a quadratic walk could finish.
const DEEP: usize = 200_000;

fn on_small_stack(build: impl FnOnce(Builder) -> Expr + Send + 'static) -> String {
    let run = || {
        let mut session = Session::new();
        assert!(session.check("type chain = End | Link of int * chain").is_well_typed());
        infer_in(&mut session, build)
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap()
}

fn nest(depth: usize, leaf: fn(Builder) -> Expr, wrap: fn(Builder, Expr) -> Expr) -> String {
    on_small_stack(move |b| (0..depth).fold(leaf(b), |inner, _| wrap(b, inner)))
}

#[test]
fn a_million_levels() {
    assert_eq!(nest(MILLION, |b| b.int(), |b, e| b.call("succ", [e])), "int");
    assert_eq!(nest(MILLION, |b| b.int(), |b, e| b.let_in([(b.bind("x"), b.int())], e)), "int");
    assert_eq!(nest(MILLION, |b| b.int(), |b, e| b.list([e])).matches(" list").count(), MILLION);
}

#[test]
fn deep_expressions() {
    let link = |b: Builder, e| b.construct("Link", [b.int(), e]);
    assert_eq!(nest(DEEP, |b| b.construct("End", []), link), "chain");
    assert_eq!(nest(DEEP, |b| b.list([]), |b, e| b.construct("::", [b.int(), e])), "int list");
    assert_eq!(nest(DEEP, |b| b.int(), |b, e| b.let_in([(b.bind("x"), e)], b.var("x"))), "int");
    assert_eq!(nest(DEEP, |b| b.int(), |b, e| b.match_with(b.int(), [(b.any(), e)])), "int");
    assert_eq!(nest(DEEP, |b| b.int(), |b, e| b.fun([b.any()], e)).matches("->").count(), DEEP);
    assert!(nest(DEEP, |b| b.float(), |b, e| b.call("succ", [e])).contains("float"));
}

#[test]
fn long_pipelines() {
    assert_eq!(nest(DEEP, |b| b.int(), |b, e| b.call("|>", [e, b.var("succ")])), "int");
    let growing = nest(DEEP, |b| b.list([]), |b, e| b.call("|>", [e, b.var("Option.some")]));
    assert_eq!(growing.matches("option").count(), DEEP);
}

#[test]
fn deep_patterns_annotations_and_paths() {
    let pattern = on_small_stack(|b| {
        b.fun([(0..DEEP).fold(b.bind("x"), |p, _| b.construct_pattern("Some", [p]))], b.var("x"))
    });
    assert_eq!(pattern.matches("option").count(), DEEP);
    let annotation = on_small_stack(|b| {
        b.annotated(b.list([]), (0..DEEP).fold(b.any_type(), |ty, _| b.named_type("list", [ty])))
    });
    assert_eq!(annotation.matches("list").count(), DEEP);
    assert!(on_small_stack(|b| b.var(&("List.".repeat(DEEP) + "map"))).contains("unbound"));
}

#[test]
fn a_type_that_doubles_stays_shared() {
    let (typing, root) = check(|b| {
        b.define([(b.bind("twin"), b.fun([b.bind("x")], b.tuple([b.var("x"), b.var("x")])))]);
        let root = (0..200).fold(b.int(), |inner, _| b.call("twin", [inner]));
        b.evaluate(root);
        root
    });
    let ty = typing.expression(root).unwrap();
    assert_eq!(ty.export().nodes().len(), 201);
    assert!(ty.to_string().len() < 10_000 && typing.graph().nodes().len() < 1000);
}

#[test]
fn abbreviations_that_expand_without_bound_reach_a_limit() {
    let doubling = (1..60).map(|n| format!("type 'a t{n} = 'a t{0} t{0}\n", n - 1));
    let prelude =
        format!("type 'a t0 = 'a list\n{} val huge : int t59", String::from_iter(doubling));
    let mut session = Session::with_prelude(&prelude).unwrap();
    session.options_mut().limits.type_nodes = 1_000_000;
    let tree = Tree::new(&session);
    let root = tree.at(0..0).var("huge");
    assert_eq!(session.infer_tree(&tree, root).unwrap_err().verdict(), Verdict::Unknown);
}
