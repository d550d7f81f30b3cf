//! Terms with known answers, which both algorithms must give.

use milner_textbook::{
    Binder, Environment, Error, Options, Scheme, Term, Type, algorithm_w, explain,
};

#[track_caller]
fn answer_in(environment: &Environment, term: &Term, options: Options) -> String {
    let explained = explain(term, environment, options)
        .and_then(|derivation| derivation.outcome.map_err(Error::Type));
    let [by_w, by_solving] = [algorithm_w(term, environment, options), explained]
        .map(|result| result.map_or_else(|error| error.to_string(), |scheme| scheme.to_ocaml()));
    assert_eq!(by_w, by_solving);
    by_w
}

#[track_caller]
fn answer(term: &Term, options: Options) -> String {
    answer_in(&Environment::ocaml(), term, options)
}

fn call(name: &str, argument: Term) -> Term {
    Term::apply(Term::var(name), argument)
}

fn identity() -> Term {
    Term::fun("x", Term::var("x"))
}

fn two_uses(name: &str) -> Term {
    Term::tuple([Term::int(1), Term::bool(true)].map(|argument| call(name, argument)))
}

const NOT_POLYMORPHIC: &str = "`true` has type bool, but int is expected";

#[test]
fn only_let_generalizes() {
    let term = Term::let_in("f", identity(), two_uses("f"));
    assert_eq!(answer(&term, Options::OCAML), "int * bool");
    assert_eq!(answer(&term, Options::OCAML.mono(true)), NOT_POLYMORPHIC);
    assert_eq!(answer(&Term::fun("f", two_uses("f")), Options::PURE), NOT_POLYMORPHIC);
}

#[test]
fn variables_of_the_scope_and_of_annotations_are_not_generalized() {
    let through = Term::fun("x", call("g", Term::var("x")));
    let term = Term::fun("g", Term::let_in("f", through, two_uses("f")));
    assert_eq!(answer(&term, Options::PURE), NOT_POLYMORPHIC);

    let annotated = |name| Term::fun(Binder::annotated("x", Type::var(name)), Term::var("x"));
    let term = |name| Term::let_in("f", annotated(name), two_uses("f"));
    assert_eq!(answer(&term("a"), Options::PURE), NOT_POLYMORPHIC);
    assert_eq!(answer(&term("_"), Options::PURE), "int * bool");
}

#[test]
fn recursion_is_monomorphic() {
    let term = Term::let_rec("f", Term::fun("x", two_uses("f")), Term::var("f"));
    assert_eq!(answer(&term, Options::PURE), NOT_POLYMORPHIC);
    let term = Term::let_rec("f", Term::fun("x", call("f", Term::var("x"))), two_uses("f"));
    assert_eq!(answer(&term, Options::PURE), "'a * 'b");
}

#[test]
fn the_value_restriction_spares_covariant_variables() {
    let term = Term::let_in("f", call("!", call("ref", identity())), two_uses("f"));
    assert_eq!(answer(&term, Options::PURE), "int * bool");
    assert_eq!(answer(&term, Options::OCAML), NOT_POLYMORPHIC);

    let nothing = || call("failwith", Term::string(""));
    let term = Term::tuple([call("ref", nothing()), Term::infix(nothing(), "@", nothing())]);
    assert_eq!(answer(&term, Options::OCAML), "'_weak1 ref * 'a list");
}

#[test]
fn a_free_variable_of_the_environment_is_one_unknown() {
    let mut environment = Environment::default();
    environment.define("g", Scheme::monomorphic(Type::arrow(Type::var("t1"), Type::var("t1"))));
    let term = Term::let_in("f", Term::var("g"), two_uses("f"));
    assert_eq!(answer_in(&environment, &term, Options::PURE), NOT_POLYMORPHIC);
    let term = Term::fun("x", Term::var("g"));
    assert_eq!(answer_in(&environment, &term, Options::PURE), "'a -> '_weak1 -> '_weak1");
}

#[test]
fn each_mistake_has_its_message() {
    let annotated = |ty| Term::annotated(Term::int(1), ty);
    let terms = [
        Term::var("nowhere"),
        Term::fun("x", call("x", Term::var("x"))),
        Term::apply(Term::int(1), Term::int(2)),
        call("fst", Term::tuple([1, 2, 3].map(Term::int))),
        Term::annotated(Term::var("not"), Type::arrow(Type::var("a"), Type::constant("int"))),
        annotated(Type::constant("tree")),
        annotated(Type::constant("list")),
        Term::let_rec("_", identity(), Term::int(1)),
        Term::let_rec("x", Term::int(1), Term::int(1)),
        Term::var("stdin"),
        annotated(Type::constant("in_channel")),
    ];
    expect_test::expect![[r#"
        `nowhere` is not defined
        `x` has type 't1, but 't1 -> 't2 is expected: 't1 would contain itself
        `1` has type int, so it cannot be applied
        `(1, 2, 3)` has type int * int * int, but 't1 * 't2 is expected
        `not` has type bool -> bool, but 'a -> int is expected: bool clashes with int
        the type `tree` is not defined
        the type `list` takes 1 argument, not 0
        `let rec` must bind a name
        `let rec` of anything but a function is outside the core calculus
        the library value `stdin` is outside the core calculus
        the library type `in_channel` is outside the core calculus"#]]
    .assert_eq(&terms.map(|term| answer(&term, Options::OCAML)).join("\n"));
}

#[test]
fn a_library_name_that_is_left_out_can_still_be_bound() {
    assert_eq!(answer(&Term::fun("input", Term::var("input")), Options::OCAML), "'a -> 'a");
    let unbound = answer_in(&Environment::default(), &Term::var("input"), Options::OCAML);
    assert_eq!(unbound, "`input` is not defined");
}
