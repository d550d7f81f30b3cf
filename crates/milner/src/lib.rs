//! Hindley-Milner type inference for hosts to link, at three depths.
//!
//! | you have | start at | you get |
//! |---|---|---|
//! | OCaml source text | [`Session`] | signatures, and errors as data |
//! | your own parser, and ML's typing rules | [`tree`] | the type of every expression and binder, and each instantiation |
//! | your own tree and your own rules | [`engine`] | unification, generalization and printing |
//!
//! ```
//! use milner::{Session, engine::Engine, tree::Tree};
//!
//! // Text.
//! let mut session = Session::new();
//! assert_eq!(session.infer("fun x -> [x]")?, "'a -> 'a list");
//!
//! // A tree.
//! let tree = Tree::new(&session);
//! let b = tree.at(0..0);
//! let function = b.fun([b.bind("x")], b.list([b.var("x")]));
//! let typing = session.infer_tree(&tree, function)?;
//! assert_eq!(typing.expression(function).unwrap().to_string(), "'a -> 'a list");
//!
//! // Types alone.
//! let mut engine = Engine::new();
//! let (function, call) = (engine.parse("'a -> 'a * 'a")?, engine.parse("'b * 'b -> 'c")?);
//! engine.unify(function, call)?;
//! assert_eq!(engine.print(call)?, "'a * 'a -> ('a * 'a) * ('a * 'a)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`equations`] solves a text of equations between types. The `serde` feature makes exported
//! types serializable.

mod session;
pub mod tree;

#[doc(inline)]
pub use milner_engine::{self as engine, equations};
pub use milner_infer::{EntryKind, ErrorKind};

pub use self::session::{
    Diagnostic, Entry, Excerpt, Limits, Options, Position, Report, Session, Signature, Source,
    Statistics, Verdict,
};

/// The code of the guides, which `guides/` links to so that the package holds them.
#[cfg(doctest)]
#[doc = include_str!("../guides/embedding-source.md")]
#[doc = include_str!("../guides/embedding-tree.md")]
#[doc = include_str!("../README.md")]
struct Guides;
