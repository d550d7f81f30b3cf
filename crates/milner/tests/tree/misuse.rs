//! Calls that make no program give an error at their span.

use milner::tree::{Builder, Case, Tree};
use milner::{ErrorKind, Session};

use crate::check;

const NO_CASES: [Case; 0] = [];

#[track_caller]
fn assert_refused<T>(reason: &str, build: impl FnOnce(Builder) -> T) {
    let mut session = Session::with_prelude("").unwrap();
    let tree = Tree::new(&session);
    build(tree.at(3..5));
    let report = session.check_tree(&tree).unwrap_err();
    let [error] = report.diagnostics() else { panic!("{report}") };
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 3..5));
    assert!(error.message().contains(reason), "{error}");
    assert!(session.check("let works = 1").is_well_typed());
}

#[test]
fn a_handle_of_another_tree_is_refused() {
    let other = Tree::new(&Session::new());
    let o = other.at(0..0);
    let (expression, pattern, ty) = (o.list([o.int()]), o.bind("x"), o.any_type());
    let reason = "another tree";
    assert_refused(reason, |b| b.evaluate(expression));
    assert_refused(reason, |b| b.for_loop(pattern, b.int(), b.int(), b.unit()));
    assert_refused(reason, |b| b.annotated_pattern(pattern, ty));
    assert_refused(reason, |b| b.field("f", ty));
    assert_refused(reason, |b| b.declare_exception(o.constructor("E", [])));
    assert_refused(reason, |b| b.record_type("t", &[], [o.field("f", ty)]));
    assert_refused(reason, |b| b.declare_types([o.abstract_type("t", &[])]));

    let (typing, unused) = check(|b| {
        b.define([(b.bind("x"), b.list([b.var("fst")]))]);
        b.int()
    });
    assert!(typing.expression(expression).is_none() && typing.binder(pattern).is_none());
    assert!(typing.expression(unused).is_none());
    assert_eq!(typing.instantiation(o.var("fst")).len(), 0);
}

#[test]
fn a_root_must_be_a_free_node_of_the_sessions_tree() {
    let (mut session, mut other) = (Session::new(), Session::new());
    let (tree, empty) = (Tree::new(&session), Tree::new(&session));
    let part = tree.at(0..0).int();
    let whole = tree.at(0..0).list([part]);
    let outcomes = [
        (session.infer_tree(&tree, part), "used twice"),
        (session.infer_tree(&empty, whole), "another tree"),
        (other.infer_tree(&tree, whole), "another session"),
    ];
    for (outcome, reason) in outcomes {
        assert!(outcome.unwrap_err().to_string().contains(reason));
    }
    assert!(session.infer_tree(&tree, whole).is_ok() && session.check_tree(&empty).is_ok());
}

#[test]
fn a_node_has_one_parent() {
    let reason = "used twice";
    assert_refused(reason, |b| b.evaluate((0..100).fold(b.int(), |e, _| b.tuple([e, e]))));
    assert_refused(reason, |b| b.tuple_pattern([b.any(); 2]));
    assert_refused(reason, |b| (0..100).fold(b.any_type(), |ty, _| b.tuple_type([ty, ty])));
    assert_refused(reason, |b| b.variant_type("t", &[], [b.constructor("A", []); 2]));
    assert_refused(reason, |b| b.declare_types([b.abstract_type("t", &[]); 2]));
}

#[test]
fn what_needs_a_part_refuses_none() {
    let reason = "at least one";
    assert_refused(reason, |b| b.apply(b.int(), []));
    assert_refused(reason, |b| b.fun([], b.int()));
    assert_refused(reason, |b| b.function(NO_CASES));
    assert_refused(reason, |b| b.match_with(b.int(), NO_CASES));
    assert_refused(reason, |b| b.try_with(b.int(), NO_CASES));
    assert_refused(reason, |b| b.let_in([], b.int()));
    assert_refused(reason, |b| b.let_rec_in([], b.int()));
    assert_refused(reason, |b| b.record([]));
    assert_refused(reason, |b| b.record_with(b.int(), []));
    assert_refused(reason, |b| b.record_pattern([]));
    assert_refused(reason, |b| b.or_pattern([]));
    assert_refused(reason, |b| b.record_type("t", &[], []));
    assert_refused(reason, |b| b.declare_types([]));
    assert_refused(reason, |b| b.define([]));
    assert_refused(reason, |b| b.define_rec([]));
}

#[test]
fn some_texts_are_no_names() {
    for name in ["", "_", "List.", "a b", "a\0", "\u{1b}[2J", "a\n", "\u{202e}a"] {
        assert_refused("name", |b| b.var(name));
        assert_refused("name", |b| b.constructor(name, []));
    }
    assert_refused("module in front", |b| b.bind("List.map"));
    assert_refused("name", |b| b.type_variable("'"));
    assert_refused("control", |b| b.declare_external("f", b.any_type(), "\u{7}"));
}

#[test]
fn forall_and_loop_indices_have_their_places() {
    let forall = |b: Builder| b.forall(&["a"], b.type_variable("a"));
    assert_refused("forall", |b| b.annotated(b.int(), forall(b)));
    assert_refused("forall", |b| b.annotated_pattern(b.any(), forall(b)));
    assert_refused("forall", |b| b.fun([b.annotated_pattern(b.bind("x"), forall(b))], b.int()));
    assert_refused("forall", |b| b.declare_value("x", forall(b)));
    assert_refused("index", |b| b.for_loop(b.int_pattern(), b.int(), b.int(), b.unit()));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_span_past_32_bits_is_refused() {
    let mut session = Session::new();
    let tree = Tree::new(&session);
    let root = tree.at(0..1 << 32).int();
    assert!(session.infer_tree(&tree, root).unwrap_err().to_string().contains("32 bits"));
}

#[test]
fn a_span_need_not_fit_the_source() {
    let mut session = Session::new();
    for (start, end) in (0..9).flat_map(|start| (0..9).map(move |end| (start, end))) {
        let tree = Tree::new(&session).with_source("é\r\n€");
        let root = tree.at(start..end).var("missing");
        let report = session.infer_tree(&tree, root).unwrap_err();
        assert_eq!(report.diagnostics()[0].span(), start..end);
    }
}

#[test]
fn the_rules_of_the_language_hold_for_trees() {
    let wrong: [fn(Builder); 9] = [
        |b| b.evaluate(b.construct("::", [b.int()])),
        |b| b.evaluate(b.construct("true", [b.int()])),
        |b| b.evaluate(b.fun([b.exception_pattern(b.any())], b.int())),
        |b| b.define([(b.bind("x"), b.int()), (b.bind("x"), b.int())]),
        |b| b.define_rec([(b.tuple_pattern([]), b.unit())]),
        |b| b.define_rec([(b.bind("x"), b.var("x"))]),
        |b| b.declare_types([b.abstract_type("t", &["a", "a"])]),
        |b| b.declare_types([b.abbreviation("t", &[], b.named_type("t", []))]),
        |b| b.declare_exception(b.constructor("E", [b.any_type()])),
    ];
    for (index, build) in wrong.into_iter().enumerate() {
        let mut session = Session::new();
        let tree = Tree::new(&session);
        build(tree.at(0..0));
        let verdict = session.check_tree(&tree).err().map(|report| report.verdict());
        assert_eq!(verdict, Some(milner::Verdict::IllTyped), "program {index}");
    }
}
