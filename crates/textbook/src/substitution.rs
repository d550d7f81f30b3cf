//! Substitutions of types for type variables.

use std::collections::BTreeMap;
use std::fmt;

use crate::limits::checked_size;
use crate::{Budget, Limit, Name, Type};

/// A finite map from type variables to types. The default is the identity.
///
/// ```
/// use milner_textbook::{Substitution, Type};
///
/// let bindings = [("a".into(), Type::constant("int")), ("b".into(), Type::var("c"))];
/// assert_eq!(Substitution::from_iter(bindings).to_string(), "{'a := int, 'b := 'c}");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Substitution {
    /// No variable is mapped to itself, so equal functions are equal maps.
    bindings: BTreeMap<Name, Type>,
}

impl Substitution {
    /// `{'variable := ty}`
    pub fn single(variable: impl Into<Name>, ty: Type) -> Self {
        Self::from_iter([(variable.into(), ty)])
    }

    /// What replaces the variable, unless it is left alone.
    pub fn get(&self, variable: &str) -> Option<&Type> {
        self.bindings.get(variable)
    }

    /// The variables that it replaces, by name, each with its replacement.
    pub fn iter(&self) -> impl Iterator<Item = (&Name, &Type)> {
        self.bindings.iter()
    }

    /// Replaces all variables at once. A replacement is not itself searched.
    ///
    /// ```
    /// use milner_textbook::{Budget, Substitution, Type};
    ///
    /// let substitution = Substitution::single("a", Type::constant("int"));
    /// let ty = Type::arrow(Type::var("a"), Type::var("b"));
    /// assert_eq!(substitution.apply(&ty, &Budget::default())?.to_string(), "int -> 'b");
    /// # Ok::<(), milner_textbook::Limit>(())
    /// ```
    pub fn apply(&self, ty: &Type, budget: &Budget) -> Result<Type, Limit> {
        budget.visit(ty)?;
        let result = self.replace(ty, budget)?;
        checked_size(&result)?;
        Ok(result)
    }

    fn replace(&self, ty: &Type, budget: &Budget) -> Result<Type, Limit> {
        match ty {
            Type::Var(name) => match self.get(name) {
                Some(replacement) => budget.copy(replacement),
                None => Ok(ty.clone()),
            },
            Type::Constructor(name, arguments) => {
                let mut replaced = Vec::with_capacity(arguments.len());
                for argument in arguments {
                    replaced.push(self.replace(argument, budget)?);
                }
                Ok(Type::Constructor(name.clone(), replaced))
            }
        }
    }

    /// `self ∘ first`: the substitution that applies `first` and then `self`.
    ///
    /// ```
    /// use milner_textbook::{Budget, Substitution, Type};
    ///
    /// let first = Substitution::single("a", Type::constructor("list", [Type::var("b")]));
    /// let second = Substitution::single("b", Type::constant("int"));
    /// let both = second.compose(&first, &Budget::default())?;
    /// assert_eq!(both.to_string(), "{'a := int list, 'b := int}");
    /// # Ok::<(), milner_textbook::Limit>(())
    /// ```
    pub fn compose(&self, first: &Self, budget: &Budget) -> Result<Self, Limit> {
        let mut bindings = Vec::new();
        for (variable, ty) in first.iter() {
            bindings.push((variable.clone(), self.apply(ty, budget)?));
        }
        for (variable, ty) in self.iter() {
            if first.get(variable).is_none() {
                bindings.push((variable.clone(), budget.copy(ty)?));
            }
        }
        Ok(Self::from_iter(bindings))
    }
}

impl FromIterator<(Name, Type)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (Name, Type)>>(bindings: I) -> Self {
        let mut bindings = BTreeMap::from_iter(bindings);
        bindings.retain(|variable, ty| !matches!(ty, Type::Var(name) if name == variable));
        Self { bindings }
    }
}

impl fmt::Display for Substitution {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("{")?;
        for (index, (variable, ty)) in self.iter().enumerate() {
            write!(out, "{}'{variable} := {ty}", if index == 0 { "" } else { ", " })?;
        }
        out.write_str("}")
    }
}
