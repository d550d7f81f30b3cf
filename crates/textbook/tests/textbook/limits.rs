//! Terms that are too deep or too large get a limit, on a small stack.

use milner_textbook::{
    Budget, Environment, Error, Limit, Options, Term, Type, UnifyError, algorithm_w, explain,
    unify, unify_all,
};

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(1 << 20).spawn(test).unwrap().join().unwrap();
}

/// The limit that each algorithm reaches. With none, the term must be well typed.
fn limits(term: &Term) -> [Option<Limit>; 2] {
    let environment = Environment::ocaml();
    let explained = explain(term, &environment, Options::OCAML).map(|derivation| {
        assert!(derivation.to_string().lines().all(|line| line.len() <= 80));
        derivation.outcome.unwrap()
    });
    [algorithm_w(term, &environment, Options::OCAML), explained].map(|result| match result {
        Ok(_) => None,
        Err(Error::Limit(limit)) => Some(limit),
        Err(other) => panic!("{other}"),
    })
}

/// `let f = first in let f = fun x -> f (f x) in ... f`
fn doubling(first: Term, times: usize) -> Term {
    let call = |argument| Term::apply(Term::var("f"), argument);
    let twice = || Term::fun("x", call(call(Term::var("x"))));
    let rest = (0..times).fold(Term::var("f"), |body, _| Term::let_in("f", twice(), body));
    Term::let_in("f", Term::fun("x", first), rest)
}

#[test]
fn every_form_nests_up_to_the_limit_and_no_further() {
    let forms: [fn(Term) -> Term; 8] = [
        |inner| Term::fun("x", inner),
        |inner| Term::apply(Term::var("succ"), inner),
        |inner| Term::infix(inner, "+", Term::int(1)),
        |inner| Term::if_then_else(Term::bool(true), Term::int(1), inner),
        |inner| Term::let_in("x", inner, Term::var("x")),
        |inner| Term::let_in("x", Term::int(1), inner),
        |inner| Term::tuple([inner, Term::int(1)]),
        |inner| Term::annotated(inner, Type::var("_")),
    ];
    on_small_stack(move || {
        for form in forms {
            let nest = |depth| (1..depth).fold(Term::int(0), |inner, _| form(inner));
            let most = Limit::TermDepth.maximum();
            assert_eq!(limits(&nest(most)), [None; 2]);
            assert_eq!(limits(&nest(most + 1)), [Some(Limit::TermDepth); 2]);
            assert!(nest(100_000).to_string().contains("..."));
        }
    });
}

#[test]
fn a_wide_term_reaches_the_size_limit() {
    let tuple = |size| Term::tuple((1..size).map(|_| Term::int(0)));
    assert_eq!(limits(&tuple(Limit::TermSize.maximum())), [None; 2]);
    assert_eq!(limits(&tuple(Limit::TermSize.maximum() + 1)), [Some(Limit::TermSize); 2]);
}

#[test]
fn exponential_types_reach_a_limit() {
    on_small_stack(|| {
        let pair = || Term::tuple(["x", "x"].map(Term::var));
        assert_eq!(limits(&doubling(pair(), 3)), [None; 2]);
        assert_eq!(limits(&doubling(pair(), 30)), [Some(Limit::TypeSize); 2]);
        let cell = || Term::apply(Term::var("ref"), Term::var("x"));
        assert_eq!(limits(&doubling(cell(), 8)), [None; 2]);
        assert_eq!(limits(&doubling(cell(), 30)), [Some(Limit::TypeDepth); 2]);
    });
}

#[test]
fn much_work_on_types_of_allowed_size_reaches_the_step_limit() {
    let large = Type::tuple((0..5_000).map(|_| Type::constant("int")));
    let uses = (0..600).map(|_| Term::apply(Term::var("ignore"), Term::var("x")));
    let term = Term::fun(milner_textbook::Binder::annotated("x", large), Term::tuple(uses));
    assert_eq!(limits(&term), [Some(Limit::Steps); 2]);
}

#[test]
fn unification_stops_at_deep_and_exponential_types() {
    on_small_stack(|| {
        let list = |depth, leaf| (1..depth).fold(leaf, |ty, _| Type::constructor("list", [ty]));
        let solve = |depth| {
            let [left, right] = [Type::var("a"), Type::constant("int")].map(|ty| list(depth, ty));
            unify(&left, &right, &Budget::default()).map(|unifier| unifier.to_string())
        };
        assert_eq!(solve(Limit::TypeDepth.maximum()).unwrap(), "{'a := int}");
        assert_eq!(solve(100_000), Err(UnifyError::Limit(Limit::TypeDepth)));

        let variable = |n: usize| Type::var(&format!("v{n}"));
        let chain = (0..60).map(|n| (variable(n + 1), Type::arrow(variable(n), variable(n))));
        let chain = Vec::from_iter(chain);
        let result = unify_all(chain.iter().map(|(a, b)| (a, b)), &Budget::default());
        assert_eq!(result, Err(UnifyError::Limit(Limit::TypeSize)));
    });
}
