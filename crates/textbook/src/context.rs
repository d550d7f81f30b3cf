//! What both algorithms need: fresh variables, instantiation and generalization.

use std::cell::Cell;
use std::collections::BTreeSet;

use crate::types::WILDCARD;
use crate::validate::validate;
use crate::{
    Binder, Budget, Environment, Error, Generalization, Limit, Name, Scheme, Substitution, Term,
    Type,
};

/// How `let` generalizes.
///
/// ```
/// use milner_textbook::{Environment, Options, Term, algorithm_w};
///
/// let id = || Term::fun("x", Term::var("x"));
/// let infer = |term: &Term, options| algorithm_w(term, &Environment::ocaml(), options);
///
/// let not_a_value = Term::apply(id(), id());
/// assert_eq!(infer(&not_a_value, Options::PURE)?.to_ocaml(), "'a -> 'a");
/// assert_eq!(infer(&not_a_value, Options::OCAML)?.to_ocaml(), "'_weak1 -> '_weak1");
///
/// let two_uses = Term::let_in("id", id(), Term::apply(Term::var("id"), Term::var("id")));
/// assert!(infer(&two_uses, Options::OCAML).is_ok());
/// assert!(infer(&two_uses, Options::OCAML.mono(true)).is_err());
/// # Ok::<(), milner_textbook::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    value_restriction: bool,
    pub(crate) mono: bool,
}

impl Options {
    /// Damas and Milner's rule: generalize every variable that the environment does not mention.
    /// It is unsound for terms that use `ref`.
    pub const PURE: Self = Self { value_restriction: false, mono: false };

    /// OCaml's relaxed value restriction. Where the bound term is not a value (an application is
    /// not), a variable left of an arrow or under an invariant constructor is not generalized.
    pub const OCAML: Self = Self { value_restriction: true, mono: false };

    /// With `true`, no `let` in the term generalizes. Predefined names stay polymorphic.
    #[must_use]
    pub const fn mono(self, mono: bool) -> Self {
        Self { mono, ..self }
    }
}

/// The state of one inference.
pub(crate) struct Context<'e> {
    pub environment: &'e Environment,
    pub options: Options,
    pub budget: Budget,
    /// The variables named in annotations or free in the environment. Each is one unknown for the
    /// whole term, so no `let` inside it may generalize them.
    pub global_variables: BTreeSet<Name>,
    /// Those that are free in the environment, which outlive the term as well.
    pub outer_variables: BTreeSet<Name>,
    fresh_count: Cell<usize>,
}

impl<'e> Context<'e> {
    pub fn new(term: &Term, environment: &'e Environment, options: Options) -> Result<Self, Error> {
        let budget = Budget::default();
        let outer_variables: BTreeSet<Name> =
            environment.iter().flat_map(|(_, scheme)| scheme.free_variables()).collect();
        let global_variables = &validate(term, environment, &budget)? | &outer_variables;
        let fresh_count = Cell::new(0);
        Ok(Self { environment, options, budget, global_variables, outer_variables, fresh_count })
    }

    /// A variable that is used nowhere yet: `'t1`, `'t2`, and so on.
    pub fn fresh(&self) -> Type {
        loop {
            self.fresh_count.set(self.fresh_count.get() + 1);
            let name = format!("t{}", self.fresh_count.get());
            if !self.global_variables.contains(&*name) {
                return Type::var(&name);
            }
        }
    }

    pub fn instantiate(&self, scheme: &Scheme) -> Result<Type, Limit> {
        scheme.instantiate(|_| self.fresh(), &self.budget)
    }

    /// The type that an annotation stands for: each `_` becomes a fresh variable.
    pub fn annotation(&self, written: &Type) -> Type {
        match written {
            Type::Var(name) if &**name == WILDCARD => self.fresh(),
            Type::Var(_) => written.clone(),
            Type::Constructor(name, arguments) => Type::Constructor(
                name.clone(),
                arguments.iter().map(|a| self.annotation(a)).collect(),
            ),
        }
    }

    /// What is known of a variable's type where it is bound.
    pub fn binder_type(&self, binder: &Binder) -> Type {
        binder.annotation.as_ref().map_or_else(|| self.fresh(), |ty| self.annotation(ty))
    }

    /// The scheme for `value`, of type `ty`, where the variables `in_scope` must stay as they are.
    pub fn generalize(&self, value: &Term, ty: Type, in_scope: &BTreeSet<Name>) -> Generalization {
        let restricted = if self.options.value_restriction && !value.is_value() {
            self.environment.input_variables(&ty)
        } else {
            BTreeSet::new()
        };
        let (shared, own): (Vec<_>, Vec<_>) =
            ty.variables().into_iter().partition(|variable| in_scope.contains(variable));
        let (weak, quantified): (Vec<_>, Vec<_>) =
            own.into_iter().partition(|variable| restricted.contains(variable));
        Generalization { scheme: Scheme::new(quantified, ty), shared, weak }
    }

    /// The scheme of the whole term, as in `let it = term` at the top level of a program.
    pub fn conclude(&self, term: &Term, ty: &Type, by: &Substitution) -> Result<Scheme, Limit> {
        let in_scope = self.resolve_variables(&self.outer_variables, by)?;
        Ok(self.generalize(term, by.apply(ty, &self.budget)?, &in_scope).scheme)
    }

    /// The variables that remain of these once the substitution is applied.
    pub fn resolve_variables<'v>(
        &self,
        variables: impl IntoIterator<Item = &'v Name>,
        by: &Substitution,
    ) -> Result<BTreeSet<Name>, Limit> {
        let mut remaining = BTreeSet::new();
        for variable in variables {
            remaining.extend(by.apply(&Type::Var(variable.clone()), &self.budget)?.variables());
        }
        Ok(remaining)
    }
}
