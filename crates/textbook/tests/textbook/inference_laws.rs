//! Algorithm W against constraint solving, and what must hold of every derivation.

use milner_textbook::{
    Action, Budget, Environment, Error, Options, Requirement, Scheme, Term, Type, TypeErrorKind,
    algorithm_w, collect_constraints, explain, unify_all,
};
use proptest::prelude::*;

use crate::{seeded, some_terms, terms};

fn options() -> impl Strategy<Value = Options> {
    (prop::sample::select(&[Options::OCAML, Options::PURE][..]), prop::bool::weighted(0.2))
        .prop_map(|(options, mono)| options.mono(mono))
}

fn infer(term: &Term, options: Options) -> Result<Scheme, TypeErrorKind> {
    algorithm_w(term, &Environment::ocaml(), options).map_err(|error| match error {
        Error::Type(error) => error.kind,
        no_verdict => panic!("{no_verdict}: {term}"),
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn w_equals_collecting_and_solving(term in terms(), options in options()) {
        let outcome = explain(&term, &Environment::ocaml(), options).unwrap().outcome;
        prop_assert_eq!(
            infer(&term, options).map(|scheme| scheme.to_ocaml()),
            outcome.map(|scheme| scheme.to_ocaml()).map_err(|error| error.kind),
            "{}", term
        );
    }

    #[test]
    fn without_generalization_w_equals_robinson_on_the_constraints(term in terms()) {
        let (options, budget) = (Options::PURE.mono(true), Budget::default());
        let set = collect_constraints(&term, &Environment::ocaml(), options).unwrap();
        let equations = set.constraints.iter().map(|constraint| match &constraint.requirement {
            Requirement::Equal(left, right) => (left, right),
            other => panic!("{other:?} is no equation"),
        });
        let solved = unify_all(equations, &budget)
            .map(|unifier| unifier.apply(&set.subexpressions[0].ty, &budget).unwrap().to_ocaml());
        prop_assert_eq!(infer(&term, options).ok().map(|s| s.to_ocaml()), solved.ok(), "{}", term);
    }

    #[test]
    fn a_derivation_solves_all_up_to_its_failing_step(term in terms(), options in options()) {
        let derivation = explain(&term, &Environment::ocaml(), options).unwrap();
        let is_failure = |action: &Action| matches!(action, Action::Fail(..) | Action::Unbound);
        let failing = derivation.steps.iter().position(|step| is_failure(&step.action));
        prop_assert_eq!(failing, derivation.outcome.is_err().then(|| derivation.steps.len() - 1));

        let (unifier, budget) = (&derivation.unifier, Budget::default());
        let solved = failing.map_or(usize::MAX, |index| derivation.steps[index].constraint);
        for constraint in derivation.constraints.iter().take(solved) {
            if let Requirement::Equal(left, right) = &constraint.requirement {
                prop_assert_eq!(unifier.apply(left, &budget), unifier.apply(right, &budget));
            }
        }
        prop_assert_eq!(&unifier.compose(unifier, &budget).unwrap(), unifier);
    }

    #[test]
    fn more_generalization_accepts_more(term in terms()) {
        let ladder = [Options::OCAML.mono(true), Options::OCAML, Options::PURE];
        prop_assert!(ladder.map(|options| infer(&term, options).is_ok()).is_sorted(), "{}", term);
    }

    #[test]
    fn naming_a_term_keeps_its_type(term in terms()) {
        let named = Term::let_in("it", term.clone(), Term::var("it"));
        let [before, after] = [&term, &named].map(|t| infer(t, Options::PURE).map(|s| s.to_ocaml()));
        prop_assert_eq!(before, after, "{}", term);
    }

    #[test]
    fn a_term_accepts_its_own_type_as_an_annotation(term in terms()) {
        if let Ok(scheme) = infer(&term, Options::OCAML) {
            let mut names = (0..).map(|n| Type::var(&format!("own{n}")));
            let ty = Scheme::closed(scheme.body().clone())
                .instantiate(|_| names.next().unwrap(), &Budget::default());
            let annotated = Term::annotated(term, ty.unwrap());
            let again = infer(&annotated, Options::OCAML).map(|scheme| scheme.to_ocaml());
            prop_assert_eq!(again, Ok(scheme.to_ocaml()), "{}", annotated);
        }
    }
}

#[test]
fn every_derivation_fits_in_80_columns() {
    for term in some_terms(300) {
        let text = explain(&term, &Environment::ocaml(), Options::OCAML).unwrap().to_string();
        for line in text.lines() {
            assert!(line.len() <= 80 && !line.ends_with(' '), "{line:?} for {term}");
        }
    }
}

/// The laws above would hold emptily of terms that were all ill typed, or all monomorphic.
#[test]
fn sampled_terms_reach_every_kind_of_verdict() {
    let terms = some_terms(2000);
    let percent = |name: &str, test: &dyn Fn(&Term) -> bool| {
        let share = 100 * terms.iter().filter(|term| test(term)).count() / terms.len();
        println!("{name}: {share}%");
        share
    };
    let verdict = |term: &Term| infer(term, Options::OCAML).map(|scheme| scheme.to_ocaml());
    let needs_let = |t: &Term| verdict(t).is_ok() && infer(t, Options::OCAML.mono(true)).is_err();
    let is_restricted = |t: &Term| verdict(t) != infer(t, Options::PURE).map(|s| s.to_ocaml());
    assert!(percent("well typed", &|term| verdict(term).is_ok()) > 50);
    assert!(percent("need let polymorphism", &needs_let) >= 20);
    assert!(percent("changed by the value restriction", &is_restricted) >= 5);
    assert!(percent("clash", &|term| verdict(term) == Err(TypeErrorKind::Mismatch)) >= 10);
    assert!(percent("cycle", &|term| verdict(term) == Err(TypeErrorKind::InfiniteType)) >= 2);
}
