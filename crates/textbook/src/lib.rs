//! Hindley-Milner inference as the textbooks give it, written to be read.
//!
//! Nothing here is shared with milner's engine, so each is a check on the other. Types are plain
//! trees and every substitution copies them. That is slow by design, and [`Limit`] says where
//! the algorithms give up.
//!
//! ```
//! use milner_textbook::{Environment, Options, Term, algorithm_w, explain};
//!
//! let (f, x) = (Term::var("f"), Term::var("x"));
//! let twice = Term::fun("f", Term::fun("x", Term::apply(f.clone(), Term::apply(f, x))));
//! assert_eq!(twice.to_string(), "fun f -> fun x -> f (f x)");
//!
//! let environment = Environment::ocaml();
//! let scheme = algorithm_w(&twice, &environment, Options::OCAML)?;
//! assert_eq!(scheme.to_ocaml(), "('a -> 'a) -> 'a -> 'a");
//!
//! // The same answer by collecting and solving constraints, with the working shown.
//! println!("{}", explain(&twice, &environment, Options::OCAML)?);
//! # Ok::<(), milner_textbook::Error>(())
//! ```
//!
//! # An order to read it in
//!
//! | idea | start at |
//! |---|---|
//! | the language and its types | [`Term`], [`Type`] |
//! | application and composition of substitutions | [`Substitution`] |
//! | Robinson's unification | [`unify`] |
//! | polymorphism | [`Scheme`], [`Environment`], [`Options`] |
//! | inference in one pass | [`algorithm_w`] |
//! | inference in two passes | [`collect_constraints`], then [`explain`] |
//!
//! To test another checker against this one, take terms from [`Term::sample`].

mod algorithm_w;
mod constraints;
mod context;
mod convert;
mod derivation;
mod environment;
mod error;
mod layout;
mod limits;
mod print_term;
mod print_type;
mod render;
mod sample;
mod scheme;
mod solve;
mod substitution;
mod term;
mod types;
mod unify;
mod validate;

pub use algorithm_w::algorithm_w;
pub use constraints::{
    Constraint, ConstraintSet, Requirement, Rule, Subexpression, collect_constraints,
};
pub use context::Options;
pub use derivation::{Action, Derivation, Instantiation, Step};
pub use environment::{Environment, Variance};
pub use error::{Error, TypeError, TypeErrorKind};
pub use limits::{Budget, Limit};
pub use milner_ast::Span;
pub use scheme::{Generalization, Scheme};
pub use solve::explain;
pub use substitution::Substitution;
pub use term::{Binder, Binding, Term, TermKind};
pub use types::{Name, Type};
pub use unify::{Conflict, UnifyError, unify, unify_all};
