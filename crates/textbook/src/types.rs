//! Types, as plain trees.

use std::collections::BTreeSet;
use std::sync::Arc;

/// The name of a variable or of a type constructor.
pub type Name = Arc<str>;

pub(crate) const ARROW: &str = "->";
pub(crate) const TUPLE: &str = "*";
/// As a variable of the language it binds nothing; in an annotation it stands for any type.
pub(crate) const WILDCARD: &str = "_";

/// A type: a variable, or a constructor applied to types.
///
/// `Display` keeps the variables' names, and [`Type::to_ocaml`] renames them.
///
/// ```
/// use milner_textbook::Type;
///
/// let list = Type::constructor("list", [Type::var("x")]);
/// assert_eq!(Type::arrow(list, Type::constant("int")).to_string(), "'x list -> int");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A variable, named without its quote.
    Var(Name),
    /// A constructor and its arguments. Functions are `->` and tuples are `*`.
    Constructor(Name, Vec<Type>),
}

impl Type {
    /// `'name`. In an annotation, each variable named `_` is a different unknown type.
    pub fn var(name: &str) -> Self {
        Self::Var(name.into())
    }

    /// A constructor with no argument, such as `int`.
    pub fn constant(name: &str) -> Self {
        Self::constructor(name, [])
    }

    /// `(arguments) name`
    pub fn constructor(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::Constructor(name.into(), arguments.into_iter().collect())
    }

    /// `parameter -> result`
    pub fn arrow(parameter: Self, result: Self) -> Self {
        Self::constructor(ARROW, [parameter, result])
    }

    /// `a * b * c`
    pub fn tuple(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::constructor(TUPLE, parts)
    }

    /// The parameter and the result, if this is a function type.
    pub fn as_arrow(&self) -> Option<(&Self, &Self)> {
        match self {
            Self::Constructor(name, parts) if &**name == ARROW && parts.len() == 2 => {
                Some((&parts[0], &parts[1]))
            }
            _ => None,
        }
    }

    /// The variables, once each, in order of first appearance.
    ///
    /// ```
    /// use milner_textbook::Type;
    ///
    /// let ty = Type::tuple(["y", "x", "y"].map(Type::var));
    /// assert_eq!(ty.variables(), ["y".into(), "x".into()]);
    /// ```
    pub fn variables(&self) -> Vec<Name> {
        let mut seen = BTreeSet::new();
        self.occurrences().filter(|name| seen.insert(*name)).cloned().collect()
    }

    /// The occurs check: whether the variable appears in this type.
    pub(crate) fn contains(&self, variable: &str) -> bool {
        self.occurrences().any(|name| &**name == variable)
    }

    pub(crate) fn occurrences(&self) -> impl Iterator<Item = &Name> {
        self.nodes().filter_map(|node| match node {
            Self::Var(name) => Some(name),
            Self::Constructor(..) => None,
        })
    }

    /// This type and every type inside it, from left to right.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            if let Self::Constructor(_, arguments) = node {
                pending.extend(arguments.iter().rev());
            }
            Some(node)
        })
    }
}

/// A loop, so that a type too deep for the algorithms can still be dropped.
impl Drop for Type {
    fn drop(&mut self) {
        let Self::Constructor(_, pending) = self else { return };
        while let Some(mut ty) = pending.pop() {
            if let Self::Constructor(_, arguments) = &mut ty {
                pending.append(arguments);
            }
        }
    }
}
