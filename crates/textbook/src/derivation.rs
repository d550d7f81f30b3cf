//! The record of an inference, as data.

use crate::{
    Conflict, Constraint, Generalization, Name, Scheme, Subexpression, Substitution, Term, Type,
    TypeError,
};

/// How a term got its type, or how far inference came. See [`explain`](crate::explain).
///
/// `Display` writes it as plain text in 80 columns. That text is for people, and may change.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation<'t> {
    /// The whole term.
    pub term: &'t Term,
    /// The preliminary types, as in a [`ConstraintSet`](crate::ConstraintSet). There are none, and
    /// no constraints, if an annotation or a binding is wrong in itself.
    pub subexpressions: Vec<Subexpression<'t>>,
    /// All the constraints, also those after one that fails.
    pub constraints: Vec<Constraint>,
    /// The solving steps, generalizations included. For an ill-typed term the last one fails.
    pub steps: Vec<Step>,
    /// The uses of names that have a scheme: the predefined ones, then the `let`-bound ones.
    pub instantiations: Vec<Instantiation>,
    /// The most general unifier of the equations that were solved.
    pub unifier: Substitution,
    /// The term's type, as [`algorithm_w`](crate::algorithm_w) gives it up to renaming.
    pub outcome: Result<Scheme, TypeError>,
}

/// One step of the solver. Its types have the unifier so far applied to them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The index of the constraint being solved.
    pub constraint: usize,
    /// How many splits or instantiations lie between that constraint and this step.
    pub depth: usize,
    /// What the solver does.
    pub action: Action,
}

/// What the solver does in one [`Step`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Action {
    /// Drops an equation whose sides are both this type.
    Drop(Type),
    /// Replaces an equation between like constructors by equations between their arguments.
    Split(Type, Type),
    /// Solves an equation by replacing the variable, which is one of its sides, by the other.
    Bind(Type, Type, Name),
    /// Fails on an equation.
    Fail(Type, Type, Conflict),
    /// Gives a name its scheme.
    Generalize(Name, Generalization),
    /// Copies a scheme. The field is an index into [`Derivation::instantiations`].
    Instantiate(usize),
    /// Fails to find a name.
    Unbound,
}

/// One use of a name that has a scheme.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instantiation {
    /// The index of the use among the subexpressions.
    pub subexpression: usize,
    /// The index of the constraint that generalized the name; `None` if it is predefined.
    pub definition: Option<usize>,
    /// The name's scheme.
    pub scheme: Scheme,
    /// The scheme's body, with fresh variables for the quantified ones.
    pub instance: Type,
    /// The instance once the unifier is applied.
    pub solved: Type,
}

impl Instantiation {
    pub(crate) fn new(
        subexpression: usize,
        definition: Option<usize>,
        scheme: &Scheme,
        instance: &Type,
    ) -> Self {
        let (scheme, instance, solved) = (scheme.clone(), instance.clone(), instance.clone());
        Self { subexpression, definition, scheme, instance, solved }
    }
}
