//! `let` polymorphism by levels, for any language: generalization that never scans the
//! environment, and instantiation that keeps sharing.
//!
//! ```
//! use milner_generalize::Generalizer;
//! use milner_unify::Graph;
//!
//! let (mut graph, mut generalizer) = (Graph::default(), Generalizer::default());
//! let arrow = graph.declare(2);
//!
//! // let id = fun x -> x
//! let scope = generalizer.enter(&mut graph)?;
//! let x = graph.variable();
//! let id = graph.apply(arrow, &[x, x]);
//! generalizer.leave(&mut graph, scope)?;
//! let id = generalizer.generalize(&mut graph, scope, id)?;
//!
//! // id id
//! let function = generalizer.instantiate(&mut graph, id)?;
//! let (argument, result) = (generalizer.instantiate(&mut graph, id)?, graph.variable());
//! let call = graph.apply(arrow, &[argument, result]);
//! graph.unify(function, call)?;
//! # Ok::<(), milner_unify::Failure>(())
//! ```

mod levels;
mod restriction;
mod scheme;

pub use levels::{Generalizer, Scope, is_quantified};
pub use scheme::Scheme;
