//! First-order unification over a shared type graph, for any language.
//!
//! A [`Graph`] holds two kinds of type:
//! - *Live* types are union-find nodes. Unification changes them, and a rollback removes them.
//! - *Frozen* types are immutable and hash-consed, and last as long as the graph. A frozen type
//!   with no parameter and no live part is a *constant*, usable wherever a live type is. Any
//!   other is a *template*, which must be instantiated first.
//!
//! ```
//! use milner_unify::Graph;
//!
//! let mut graph = Graph::default();
//! let (int, list) = (graph.declare(0), graph.declare(1));
//! let (int, element) = (graph.apply(int, &[]), graph.variable());
//! let (known, unknown) = (graph.apply(list, &[int]), graph.apply(list, &[element]));
//! graph.unify(known, unknown)?;
//! assert_eq!(graph.resolve(element), int);
//! assert!(graph.unify(int, known).is_err());
//! # Ok::<(), milner_unify::Failure>(())
//! ```
//!
//! # Misuse
//!
//! Ids are plain integers that this crate does not validate. One from another graph, or from
//! before a rollback or reset that removed it, makes a call panic or stands for some other type;
//! a wrong number of arguments panics. Neither is undefined behaviour. The `milner` crate's
//! `Engine` turns each into an error.

mod ages;
mod alias;
mod batch;
mod budget;
mod classes;
mod compact;
mod constructor;
mod frozen;
mod graph;
mod instance;
mod invariants;
mod layered;
mod lowering;
mod node;
mod occurs;
mod retain;
mod rewrite;
mod small;
mod snapshot;
mod stencil;
mod template;
mod unify;

pub use budget::{Budget, Limit};
pub use constructor::Constructor;
pub use graph::Graph;
pub use layered::Layered;
pub use node::{HIGHEST_LEVEL, Level, QUANTIFIED, Shape, Type};
pub use rewrite::Visit;
pub use snapshot::Snapshot;
pub use stencil::Stencil;
pub use unify::Failure;
