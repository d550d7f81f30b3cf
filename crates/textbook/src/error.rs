//! Errors, and which subexpression takes the blame.

use crate::layout::clip;
use crate::print_term::abridge;
use crate::{Conflict, Limit, Span, Term, Type};

/// The most columns that one term, type or name takes in a message.
const PART_WIDTH: usize = 50;

/// Why a term has no type, or no verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The term is ill typed.
    #[error(transparent)]
    Type(#[from] TypeError),
    /// No verdict: the term uses something outside the core calculus.
    #[error("{construct} is outside the core calculus")]
    #[non_exhaustive]
    Unsupported {
        /// What it is, such as "a list".
        construct: String,
        /// Where it is.
        span: Span,
    },
    /// No verdict: a limit was reached.
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl Error {
    pub(crate) fn unsupported(construct: impl Into<String>, span: Span) -> Self {
        Self::Unsupported { construct: construct.into(), span }
    }
}

/// What is wrong with an ill-typed term. `Display` gives a message of one line.
///
/// ```
/// use milner_textbook::{Environment, Error, Options, Term, TypeErrorKind, algorithm_w};
///
/// let term = Term::infix(Term::int(1), "+", Term::bool(true));
/// let Err(Error::Type(error)) = algorithm_w(&term, &Environment::ocaml(), Options::OCAML) else {
///     panic!("1 + true is ill typed");
/// };
/// assert_eq!(error.kind, TypeErrorKind::Mismatch);
/// assert_eq!(error.to_string(), "`true` has type bool, but int is expected");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct TypeError {
    /// The kind of mistake.
    pub kind: TypeErrorKind,
    /// The span of the failing subexpression.
    pub span: Span,
    message: String,
}

/// The kinds of [`TypeError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypeErrorKind {
    /// Two different constructors would have to be equal.
    Mismatch,
    /// A type would have to contain itself.
    InfiniteType,
    /// A variable is bound neither in the term nor in the environment.
    UnboundVariable,
    /// An annotation uses a constructor that the environment does not declare.
    UnboundType,
    /// An annotation gives a constructor the wrong number of arguments.
    WrongArity,
    /// One `let` binds a name twice, a `let rec` binds `_`, or OCaml reserves the name.
    BadBinding,
}

impl TypeError {
    pub(crate) fn new(kind: TypeErrorKind, term: &Term, message: String) -> Self {
        Self { kind, span: term.span, message }
    }

    pub(crate) fn unbound(variable: &Term) -> Self {
        let message = format!("{} is not defined", quoted(variable));
        Self::new(TypeErrorKind::UnboundVariable, variable, message)
    }

    /// `term` has the type `found`, which does not unify with `expected`.
    pub(crate) fn mismatch(term: &Term, found: &Type, expected: &Type, why: &Conflict) -> Self {
        let (text, has, wants) = (quoted(term), brief(found), brief(expected));
        let mut message = format!("{text} has type {has}, but {wants} is expected");
        let kind = match why {
            Conflict::Clash(a, b) => {
                if a != found && a != expected {
                    message += &format!(": {} clashes with {}", brief(a), brief(b));
                }
                TypeErrorKind::Mismatch
            }
            Conflict::Occurs(variable, _) => {
                message += &format!(": '{} would contain itself", brief(variable));
                TypeErrorKind::InfiniteType
            }
        };
        Self::new(kind, term, message)
    }

    /// The type of `function` does not unify with `wanted`, which is `argument's type -> fresh`.
    pub(crate) fn application(
        [function, argument]: [&Term; 2],
        found: &Type,
        wanted: &Type,
        why: &Conflict,
    ) -> Self {
        match (found.as_arrow(), wanted.as_arrow(), why) {
            (Some((parameter, _)), Some((given, _)), _) => {
                Self::mismatch(argument, given, parameter, why)
            }
            (_, _, Conflict::Occurs(..)) => Self::mismatch(function, found, wanted, why),
            (_, _, Conflict::Clash(..)) => {
                let (text, has) = (quoted(function), brief(found));
                let message = format!("{text} has type {has}, so it cannot be applied");
                Self::new(TypeErrorKind::Mismatch, function, message)
            }
        }
    }
}

fn quoted(term: &Term) -> String {
    format!("`{}`", abridge(term, PART_WIDTH))
}

pub(crate) fn brief(part: impl std::fmt::Display) -> String {
    clip(part, PART_WIDTH)
}
