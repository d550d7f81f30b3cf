//! Each method of the builder means what its text does.

use milner::Session;
use milner::tree::{Builder, Case, Expr, Pattern};

use crate::{check, check_in, infer, infer_in};

const PRELUDE: &str = "type 'a cell = { mutable value : 'a; tag : int }  type t = P of int * char";

/// Checks that each expression of the list has its type, where it is in one program.
fn assert_expressions(
    build: impl FnOnce(Builder, &mut dyn FnMut(Expr, &str) -> Expr) -> Vec<Expr>,
) {
    let (mut session, mut expected) = (Session::new(), Vec::new());
    assert!(session.check(PRELUDE).is_well_typed());
    let (typing, ()) = check_in(&mut session, |b| {
        let roots = build(b, &mut |expression, ty| {
            expected.push((expression, ty.to_owned()));
            expression
        });
        roots.into_iter().for_each(|root| b.evaluate(root));
    });
    for (index, (expression, ty)) in expected.into_iter().enumerate() {
        let found = typing.expression(expression).map(|ty| ty.to_string());
        assert_eq!(found, Some(ty), "expression {index}");
    }
}

#[test]
fn every_expression_has_its_type() {
    assert_expressions(|b, is| {
        let cell = || b.record([("value", b.char()), ("tag", b.int())]);
        let (int, unit) = (|| b.int(), || b.unit());
        let parts = [is(int(), "int"), is(b.char(), "char")];
        let (tail, base) = (is(b.list([]), "float list"), is(cell(), "char cell"));
        let (read, written) = (is(cell(), "char cell"), is(cell(), "char cell"));
        let format = is(b.string("%d"), "(int -> string, unit, string) format");
        let (first, body) = (is(int(), "int"), is(unit(), "unit"));
        let inner = is(b.fun([b.any()], b.float()), "int -> float");
        let operand = is(b.construct("Exit", []), "exn");
        let int_function = b.arrow_type([b.named_type("int", [])], b.any_type());
        vec![
            is(b.construct("P", parts), "t"),
            is(b.construct("::", [b.float(), tail]), "float list"),
            is(b.construct("Some", [int(), b.bool(true)]), "(int * bool) option"),
            is(b.list([b.string("a"), b.string("b")]), "string list"),
            is(b.array([int()]), "int array"),
            is(b.record_with(base, [("value", b.float())]), "float cell"),
            is(b.get_field(read, "value"), "char"),
            is(b.set_field(written, "value", b.char()), "unit"),
            is(b.call("Printf.sprintf", [format, int()]), "string"),
            is(b.call("Stdlib.+.", [b.float(), b.float()]), "float"),
            is(b.for_loop(b.bind("i"), first, b.int(), b.call("print_int", [b.var("i")])), "unit"),
            is(b.while_loop(b.bool(false), body), "unit"),
            is(b.if_then_else(b.bool(true), unit(), None), "unit"),
            is(b.if_then_else(b.bool(true), int(), int()), "int"),
            is(b.sequence([unit(), int()]), "int"),
            is(b.annotated(inner, int_function), "int -> float"),
            is(b.lazy(int()), "int lazy_t"),
            is(b.assert(b.bool(true)), "unit"),
            is(b.try_with(int(), [(b.any(), b.call("raise", [operand]))]), "int"),
        ]
    });
}

#[test]
fn patterns_constrain_what_they_match() {
    let matched = |pattern: fn(Builder) -> Pattern| {
        let mut session = Session::with_prelude(PRELUDE).unwrap();
        infer_in(&mut session, |b| b.function([(pattern(b), b.unit())])).replace(" -> unit", "")
    };
    assert_eq!(matched(|b| b.tuple_pattern([b.int_pattern(), b.float_pattern()])), "int * float");
    assert_eq!(matched(|b| b.list_pattern([b.string_pattern()])), "string list");
    assert_eq!(matched(|b| b.array_pattern([b.char_pattern()])), "char array");
    assert_eq!(matched(|b| b.lazy_pattern(b.construct_pattern("true", []))), "bool lazy_t");
    assert_eq!(matched(|b| b.construct_pattern("P", [b.any(), b.bind("_")])), "t");
    assert_eq!(matched(|b| b.construct_pattern("::", [b.int_pattern(), b.any()])), "int list");
    assert_eq!(matched(|b| b.record_pattern([("value", b.int_pattern())])), "int cell");
    assert_eq!(matched(|b| b.or_pattern([b.any(), b.int_pattern()])), "int");
    assert_eq!(matched(|b| b.annotated_pattern(b.any(), b.named_type("t", []))), "t");
}

#[test]
fn every_binder_has_its_type() {
    let (typing, binders) = check(|b| {
        let binders = ["left", "left", "index", "error", "loop", "n"].map(|name| b.bind(name));
        let [left, right, index, error, function, n] = binders;
        let pair = |first, second| b.tuple_pattern([first, second]);
        let either = b.or_pattern([pair(left, b.any()), pair(b.any(), right)]);
        let whole = b.alias_pattern(either, "whole");
        let body = b.for_loop(index, b.var("n"), b.int(), b.unit());
        let cases: [Case; 2] =
            [(whole, b.bool(true), body).into(), (b.exception_pattern(error), b.unit()).into()];
        let body = b.match_with(b.tuple([b.char(), b.char()]), cases);
        b.define_rec([(function, b.fun([n], body))]);
        [&binders[..], &[whole]].concat()
    });
    let types = binders.into_iter().map(|binder| typing.binder(binder).unwrap().to_string());
    let expected = ["char", "char", "int", "exn", "int -> unit", "int", "char * char"];
    assert_eq!(Vec::from_iter(types), expected);
}

#[test]
fn no_parts_and_one_part_have_their_usual_meanings() {
    assert_eq!(infer(|b| b.tuple([b.tuple([]), b.tuple([b.int()])])), "unit * int");
    assert_eq!(infer(|b| b.tuple([b.sequence([]), b.sequence([b.int()])])), "unit * int");
    assert_eq!(infer(|b| b.tuple([b.list([]), b.array([])])), "'a list * 'b array");
    let parameters = |b: Builder| {
        let unit = b.arrow_type([], b.forall(&[], b.tuple_type([b.tuple_type([])])));
        let alone = b.or_pattern([b.tuple_pattern([b.annotated_pattern(b.any(), unit)])]);
        [b.tuple_pattern([]), b.list_pattern([]), b.array_pattern([]), alone]
    };
    assert_eq!(
        infer(|b| b.fun(parameters(b), b.int())),
        "unit -> 'a list -> 'b array -> unit -> int"
    );
}

#[test]
fn items_give_the_signature_that_their_text_does() {
    let (typing, ()) = check(|b| {
        let (a, int) = (b.type_variable("'a"), b.named_type("int", []));
        let node = b.constructor("Node", [a, b.named_type("forest", [a])]);
        let trees = b.named_type("list", [b.named_type("tree", [a])]);
        b.declare_types([
            b.variant_type("tree", &["a"], [b.constructor("Leaf", []), node]),
            b.abbreviation("forest", &["a"], trees),
        ]);
        let apply = b.field("apply", b.forall(&["a"], b.arrow_type([a], a)));
        b.declare_types([b.record_type("r", &[], [apply, b.mutable_field("count", int)])]);
        b.declare_types([b.abstract_type("handle", &["a"]), b.variant_type("never", &[], [])]);
        b.declare_exception(b.constructor("Failed", [int]));
        b.declare_external("hash", b.arrow_type([a], int), "host_hash");
        let polymorphic = b.forall(&["a"], b.arrow_type([a], int));
        let deeper = b.call("size", [b.list([b.var("x")])]);
        b.define_rec([(
            b.annotated_pattern(b.bind("size"), polymorphic),
            b.fun([b.bind("x")], deeper),
        )]);
        b.define([(b.bind("cache"), b.call("ref", [b.list([])])), (b.bind("+!"), b.var("hash"))]);
    });
    let text = "type 'a tree = Leaf | Node of 'a * 'a forest and 'a forest = 'a tree list
        type r = { apply : 'a. 'a -> 'a; mutable count : int }
        type 'a handle and never = |
        exception Failed of int
        external hash : 'a -> int = \"host_hash\"
        let rec size : 'a. 'a -> int = fun x -> size [x]
        let cache = ref [] and (+!) = hash";
    let expected = Session::new().check(text).into_result().unwrap();
    assert_eq!(typing.signature().text(), expected.text());
}

#[test]
fn names_need_not_be_ocamls() {
    let mut session = Session::with_prelude("").unwrap();
    let (typing, result) = check_in(&mut session, |b| {
        b.declare_types([b.variant_type("Nat", &[], [b.constructor("zero", [])])]);
        let (nat, any) = (b.named_type("Nat", []), b.type_variable("τ"));
        b.declare_value("null?", b.arrow_type([any], b.tuple_type([any, nat])));
        b.define([(b.bind("let"), b.var("null?")), (b.bind("λ.x"), b.construct("zero", []))]);
        let result = b.call("let", [b.var("λ.x")]);
        b.evaluate(result);
        result
    });
    assert_eq!(typing.expression(result).unwrap().to_string(), "Nat * Nat");
    let names = Vec::from_iter(typing.signature().entries().map(|entry| entry.name()));
    assert_eq!(names, ["Nat", "null?", "let", "λ.x"]);
}

#[test]
fn an_iterator_of_parts_may_build_them() {
    assert_eq!(
        infer(|b| b.list((0..3).map(|_| b.tuple((0..2).map(|_| b.int()))))),
        "(int * int) list"
    );
}
