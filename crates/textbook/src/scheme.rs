//! Type schemes: the types of polymorphic names.

use std::collections::BTreeSet;

use crate::{Budget, Limit, Name, Substitution, Type};

/// `forall 'a 'b. body`: a type whose quantified variables each use may choose anew.
///
/// ```
/// use milner_textbook::{Scheme, Type};
///
/// let scheme = Scheme::new(["x".into()], Type::arrow(Type::var("x"), Type::var("y")));
/// assert_eq!(scheme.to_string(), "forall 'x. 'x -> 'y");
/// assert_eq!(scheme.free_variables(), ["y".into()]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scheme {
    quantified: Vec<Name>,
    body: Type,
}

/// The scheme that a `let` gives to a name, and why some variables are not quantified.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generalization {
    /// The name's scheme.
    pub scheme: Scheme,
    /// The variables that also belong to a name in scope or to an annotation.
    pub shared: Vec<Name>,
    /// The other variables that the value restriction holds back.
    pub weak: Vec<Name>,
}

impl Scheme {
    /// Quantifies those of the given variables that appear in `body`.
    pub fn new(quantified: impl IntoIterator<Item = Name>, body: Type) -> Self {
        let wanted = BTreeSet::from_iter(quantified);
        let quantified = body.variables().into_iter().filter(|v| wanted.contains(v)).collect();
        Self { quantified, body }
    }

    /// Quantifies every variable.
    pub fn closed(body: Type) -> Self {
        Self { quantified: body.variables(), body }
    }

    /// Quantifies no variable.
    pub fn monomorphic(body: Type) -> Self {
        Self { quantified: Vec::new(), body }
    }

    /// The quantified variables, in order of first appearance.
    pub fn quantified(&self) -> &[Name] {
        &self.quantified
    }

    /// The type under the quantifier.
    pub fn body(&self) -> &Type {
        &self.body
    }

    /// The variables that are not quantified, in order of first appearance.
    pub fn free_variables(&self) -> Vec<Name> {
        let quantified = BTreeSet::from_iter(&self.quantified);
        self.body.variables().into_iter().filter(|v| !quantified.contains(v)).collect()
    }

    /// The body, with a type from `choose` in place of each quantified variable.
    ///
    /// ```
    /// use milner_textbook::{Budget, Scheme, Type};
    ///
    /// let identity = Scheme::closed(Type::arrow(Type::var("a"), Type::var("a")));
    /// let instance = identity.instantiate(|_| Type::constant("int"), &Budget::default())?;
    /// assert_eq!(instance.to_string(), "int -> int");
    /// # Ok::<(), milner_textbook::Limit>(())
    /// ```
    pub fn instantiate(
        &self,
        mut choose: impl FnMut(&Name) -> Type,
        budget: &Budget,
    ) -> Result<Type, Limit> {
        let choices = self.quantified.iter().map(|variable| (variable.clone(), choose(variable)));
        Substitution::from_iter(choices).apply(&self.body, budget)
    }

    /// Substitutes in a scheme whose quantified variables are used nowhere else, as is true of
    /// every scheme made during inference. None of them can then be replaced or captured.
    pub(crate) fn substitute(&self, by: &Substitution, budget: &Budget) -> Result<Self, Limit> {
        debug_assert!(self.quantified.iter().all(|variable| by.get(variable).is_none()));
        Ok(Self { quantified: self.quantified.clone(), body: by.apply(&self.body, budget)? })
    }
}
