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
//!
//! # The algorithm
//!
//! Damas and Milner quantify the variables of a `let`'s type that the environment does not
//! mention. Searching the environment at each `let` is quadratic. Rémy's way round it is to give
//! each variable a *level*, that of the `let` that it was made in, and to have unification lower
//! the levels in a type to that of any variable that comes to contain it. A variable is then out
//! of the environment's reach exactly if it still has the level of the `let` that is ending.
//! Kiselyov reads this as memory management: a `let` is a region, lowering moves what escapes to
//! an outer one, and generalization takes what is left.
//!
//! Here a level is a timestamp, not a depth: each scope gets one above all that were ever given
//! out, and a type is *young* in a scope if its level is at least the scope's. So a scope that
//! generalizes nothing ends in constant time. Its types, as they are, are young in the enclosing
//! scopes and old in all later ones.
//!
//! Structures have levels too, as in Pottier's Inferno, and that bounds every walk:
//!
//! - **Generalization** (`levels.rs`) enters only young nodes. It marks their variables as
//!   quantified, in place, and gives each structure the highest level among its arguments. A part
//!   with no young variable thus becomes old, and no later `let` enters it.
//! - **Instantiation** (`scheme.rs`) copies only the nodes that are marked, each once, and shares
//!   the rest.
//! - **The relaxed value restriction** (`restriction.rs`) is a lowering: what may not be
//!   quantified is made old first.
//!
//! The same lowering finds a rigid variable or a local constructor that escapes: it has a level,
//! and cannot be given a lower one.
//!
//! # Invariants
//!
//! 1. Once a scope's lowerings are settled, no structure that is old in it has a young argument.
//!    [`milner_unify::Graph::check_invariants`] checks this for the scopes that it is given.
//! 2. Within a scheme, a structure is marked exactly if it contains a quantified variable or a
//!    cycle.
//! 3. A marked node is read and copied, and never unified.
//!
//! # Sources
//!
//! - Luis Damas and Robin Milner, *Principal type-schemes for functional programs*, 1982.
//! - Didier Rémy, *Extension of ML type system with a sorted equational theory on types*, 1992.
//! - Jacques Garrigue, *Relaxing the value restriction*, 2004.
//! - Oleg Kiselyov, *How OCaml type checker works*, 2013.
//! - François Pottier, *Hindley-Milner elaboration in applicative style*, 2014.
//! - The graph underneath is Huet's: see [`milner_unify`].

mod levels;
mod restriction;
mod scheme;

pub use levels::{Generalizer, Scope, is_quantified};
pub use scheme::Scheme;
