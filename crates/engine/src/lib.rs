//! Unification and `let` polymorphism for a language with its own tree.
//!
//! The host walks its tree, makes a [`Type`] for each expression, and tells the [`Engine`] which
//! types must be equal.
//!
//! ```
//! use milner_engine::{Engine, ty};
//!
//! let mut engine = Engine::new();
//! let int = engine.constant("int");
//!
//! // let id = fun x -> x
//! let scope = engine.enter()?;
//! let x = engine.variable()?;
//! let function = ty!(engine, x -> x)?;
//! let id = engine.generalize(scope, function)?;
//! assert_eq!(engine.print_scheme(id)?, "'a -> 'a");
//!
//! // id 1
//! let (callee, result) = (engine.instantiate(id)?, engine.variable()?);
//! let call = ty!(engine, int -> result)?;
//! engine.unify(callee, call)?;
//! assert_eq!(engine.print(result)?, "int");
//! # Ok::<(), milner_engine::Error>(())
//! ```
//!
//! Beyond first-order constructors there are [rows](Engine::row), [predicates](Engine::constrain),
//! [nested quantifiers](Engine::forall), [aliases](Engine::declare_alias),
//! [higher kinds](Engine::application), [recursive types](Engine::allow_cycles), an
//! [error type](Engine::error_type), [origins](Engine::explain), [import](Engine::import) and
//! [notations](Engine::set_style). `guides/embedding-engine.md` has a tutorial and a recipe for each.
//!
//! Every id is checked at every call, and a call that finds misuse changes nothing: see [`Error`].
//! Ids carry 32-bit stamps, so one that is kept across 2³² rollbacks may pass for another.

mod binders;
mod build;
mod constructors;
mod deferred;
pub mod equations;
mod error;
mod export;
mod ids;
mod import;
mod instances;
mod kept;
mod kinds;
mod layer;
mod matching;
mod names;
mod origins;
mod parser;
mod predicates;
mod prelude;
mod print;
mod read;
mod rows;
mod schemes;
mod scopes;
mod snapshots;
mod style;
mod type_graph;
mod unify;

use std::sync::Arc;

use milner_generalize::Generalizer;
use milner_unify::Graph;
pub use milner_unify::{Budget, Labels, Limit};

pub use self::constructors::Declaration;
pub use self::error::{Conflict, Error, Mismatch, SyntaxError};
pub use self::ids::{Constructor, Scheme, Scope, Snapshot, Type};
pub use self::origins::{Explanation, Step};
pub use self::predicates::{Instance, Predicate};
pub use self::prelude::Prelude;
pub use self::print::Printer;
pub use self::read::{Arguments, View};
pub use self::style::{Notation, Quantifier, Style};
pub use self::type_graph::{Node, TypeGraph};
pub use self::unify::Equation;
#[doc(inline)]
pub use crate::__ty as ty;

/// A type of the graph, with no stamp.
type RawType = milner_unify::Type;

/// A store of types, with a unifier and a generalizer over it.
///
/// It is `Send` and `Sync`, and starts no thread. No call recurses on the depth of a type or
/// treats a large shared one as a tree. See the [crate] for an example.
#[derive(Debug)]
pub struct Engine {
    /// Between calls it is acyclic and no lowering of levels waits, unless `deferred` does.
    graph: Graph,
    generalizer: Generalizer,
    stamps: ids::Stamps,
    constructors: constructors::Constructors,
    names: names::Names,
    scopes: scopes::Scopes,
    snapshots: Vec<snapshots::OpenSnapshot>,
    kept: kept::Kept,
    deferred: Option<Box<deferred::Deferred>>,
    origins: Option<Box<origins::Origins>>,
    style: Arc<Style>,
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}

impl Engine {
    /// An engine that knows functions and tuples, and no other constructor.
    pub fn new() -> Self {
        let (mut graph, stamps) = (Graph::default(), ids::Stamps::default());
        let constructors = constructors::Constructors::new(&mut graph, stamps.lasting_origin());
        Self::on(graph, constructors, stamps)
    }

    fn on(graph: Graph, constructors: constructors::Constructors, stamps: ids::Stamps) -> Self {
        Self {
            graph,
            generalizer: Generalizer::default(),
            stamps,
            constructors,
            names: names::Names::default(),
            scopes: scopes::Scopes::default(),
            snapshots: Vec::new(),
            kept: kept::Kept::default(),
            deferred: None,
            origins: None,
            style: Arc::default(),
        }
    }

    /// Sets the limits on nodes and work and the flag that cancels, and counts work from zero.
    /// Calls that make or unify types fail with [`Error::Limit`] once a limit is passed.
    ///
    /// ```
    /// use milner_engine::{Budget, Engine, Error, Limit};
    /// use std::sync::{Arc, atomic::AtomicBool};
    ///
    /// let mut engine = Engine::new();
    /// let mut budget = Budget::default();
    /// budget.cancel = Some(Arc::new(AtomicBool::new(true)));
    /// engine.set_budget(budget);
    /// assert_eq!(engine.variable(), Err(Error::Limit(Limit::Cancelled)));
    /// ```
    pub fn set_budget(&mut self, budget: Budget) {
        self.graph.set_budget(budget);
    }

    /// How many steps of work the engine has counted against its [budget](Engine::set_budget).
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// engine.variable()?;
    /// assert_eq!(engine.steps(), 1);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn steps(&self) -> u64 {
        self.graph.steps()
    }

    /// How many type nodes the engine holds, apart from those that it [shares](Engine::share).
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// engine.parse("'a -> 'a")?;
    /// assert_eq!(engine.node_count(), 2);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    /// Checks every invariant of the engine's graph, in time linear in all that it holds, and
    /// names the first that is broken. No use of the engine can break one: this is for fuzzers.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// engine.parse("('a -> 'b as 'c) -> 'c")?;
    /// assert_eq!(engine.check_invariants(), Ok(()));
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn check_invariants(&self) -> Result<(), String> {
        self.graph.check_invariants(&self.scopes.boundaries())
    }
}

/// The code of the guide, which `guides/` links to so that the package holds it.
#[cfg(doctest)]
#[doc = include_str!("../guides/embedding-engine.md")]
#[doc = include_str!("../README.md")]
struct Guide;
