//! The laws of substitutions and of Robinson's unification.

use milner_textbook::{Budget, Conflict, Substitution, Type, UnifyError, unify, unify_all};
use proptest::prelude::*;
use proptest::sample::select;

const VARIABLES: &[&str] = &["a", "b", "c", "d", "e"];

fn types_over(variables: &'static [&str]) -> impl Strategy<Value = Type> {
    let leaf = prop_oneof![
        5 => select(variables).prop_map(Type::var),
        1 => select(&["int", "bool"][..]).prop_map(Type::constant),
    ];
    leaf.prop_recursive(3, 12, 2, |part| {
        prop_oneof![
            3 => (part.clone(), part.clone()).prop_map(|(a, b)| Type::arrow(a, b)),
            1 => part.clone().prop_map(|a| Type::constructor("list", [a])),
            1 => prop::collection::vec(part, 2..4).prop_map(Type::tuple),
        ]
    })
}

fn types() -> impl Strategy<Value = Type> {
    types_over(VARIABLES)
}

fn substitutions() -> impl Strategy<Value = Substitution> {
    prop::collection::vec((select(VARIABLES).prop_map(Into::into), types()), 0..4)
        .prop_map(Substitution::from_iter)
}

/// Two types and a substitution that is known to unify them: an idempotent one, of which each
/// side has had a different part applied.
fn solvable() -> impl Strategy<Value = (Type, Type, Substitution)> {
    let (replaced, kept) = VARIABLES.split_at(3);
    let images = prop::collection::vec((types_over(kept), any::<[bool; 2]>()), replaced.len());
    (types(), images, types_over(&["z"])).prop_map(move |(ty, images, last)| {
        let part = |wanted: &dyn Fn([bool; 2]) -> bool| {
            let chosen = replaced.iter().zip(&images).filter(|(_, (_, sides))| wanted(*sides));
            Substitution::from_iter(chosen.map(|(&name, (ty, _))| (name.into(), ty.clone())))
        };
        let [left, right] = [0, 1].map(|side| apply(&part(&|sides| sides[side]), &ty));
        (left, right, compose(&Substitution::single(kept[0], last), &part(&|_| true)))
    })
}

fn apply(substitution: &Substitution, ty: &Type) -> Type {
    substitution.apply(ty, &Budget::default()).unwrap()
}

fn compose(second: &Substitution, first: &Substitution) -> Substitution {
    second.compose(first, &Budget::default()).unwrap()
}

fn solve(equations: &[(Type, Type)]) -> Option<Substitution> {
    match unify_all(equations.iter().map(|(a, b)| (a, b)), &Budget::default()) {
        Err(UnifyError::Limit(limit)) => panic!("{limit}"),
        result => result.ok(),
    }
}

/// Equal for two unifiers just when each is a renaming of the other.
fn image(unifier: &Substitution) -> String {
    apply(unifier, &Type::tuple(VARIABLES.iter().map(|name| Type::var(name)))).to_ocaml()
}

proptest! {
    #![proptest_config(crate::seeded(2000))]

    #[test]
    fn composition_applies_one_then_the_other(
        second in substitutions(), first in substitutions(), ty in types(),
    ) {
        prop_assert_eq!(apply(&compose(&second, &first), &ty), apply(&second, &apply(&first, &ty)));
    }

    #[test]
    fn composition_is_associative(a in substitutions(), b in substitutions(), c in substitutions()) {
        prop_assert_eq!(compose(&compose(&a, &b), &c), compose(&a, &compose(&b, &c)));
    }

    #[test]
    fn the_identity_is_neutral(substitution in substitutions(), ty in types()) {
        let identity = Substitution::default();
        prop_assert_eq!(apply(&identity, &ty), ty);
        prop_assert_eq!(&compose(&identity, &substitution), &substitution);
        prop_assert_eq!(&compose(&substitution, &identity), &substitution);
    }

    #[test]
    fn a_unifier_solves_its_equations_and_is_idempotent(
        equations in prop::collection::vec((types(), types()), 1..3),
    ) {
        if let Some(unifier) = solve(&equations) {
            for (left, right) in &equations {
                prop_assert_eq!(apply(&unifier, left), apply(&unifier, right));
            }
            prop_assert_eq!(compose(&unifier, &unifier), unifier);
        }
    }

    #[test]
    fn every_solution_factors_through_the_unifier((left, right, solution) in solvable()) {
        prop_assert_eq!(apply(&solution, &left), apply(&solution, &right));
        let unifier = unify(&left, &right, &Budget::default()).unwrap();
        prop_assert_eq!(apply(&unifier, &left), apply(&unifier, &right));
        prop_assert_eq!(compose(&solution, &unifier), solution);
    }

    #[test]
    fn the_order_of_equations_and_sides_does_not_matter(
        equations in prop::collection::vec((types(), types()), 1..4),
    ) {
        let mirrored = Vec::from_iter(equations.iter().rev().map(|(a, b)| (b.clone(), a.clone())));
        prop_assert_eq!(solve(&equations).as_ref().map(image), solve(&mirrored).as_ref().map(image));
    }

    #[test]
    fn no_variable_equals_a_type_around_it(ty in types()) {
        for variable in ty.variables() {
            let around = Type::constructor("list", [ty.clone()]);
            let result = unify(&Type::Var(variable.clone()), &around, &Budget::default());
            prop_assert_eq!(result, Err(Conflict::Occurs(variable, around).into()));
        }
    }
}
