//! Unification over a shared type graph, for any language.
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
//! # The algorithm
//!
//! Robinson's algorithm treats types as trees, and a type of n nodes can be a tree of 2ⁿ. Huet's
//! treats them as a graph whose nodes fall into classes of equal types, kept in a union-find
//! structure (`classes.rs`). To unify two structures, it first makes them one class and only then
//! unifies their arguments (`unify.rs`). Each step removes a class, so the time is near-linear,
//! a shared part is unified once, and not even a cycle makes it loop.
//!
//! That leaves two jobs that a textbook does at each binding, each by a walk of the whole type.
//! Both are put off here, and [`Graph::unify_batched`] does neither:
//!
//! - **The occurs check** (`occurs.rs`). A new cycle must pass through a variable that was bound,
//!   so one search from those finds it, whenever the host asks. To learn which equation is to
//!   blame, bisect (`batch.rs`).
//! - **The lowering of levels** (`lowering.rs`), which tells generalization what the environment
//!   has come to contain. Only the top node is lowered, and its arguments follow when the scope
//!   that they leave is closed.
//!
//! [`Graph::unify`] does both at once, and undoes a failure. Three things keep that fast. Most
//! types are tiny, and for those Robinson's algorithm wins (`small.rs`). Most bindings give a new
//! variable an older type, in which it cannot occur. And a full check dates the nodes that it
//! passes, so that the next one stops at them (`ages.rs`).
//!
//! Rows, nested quantifiers, higher kinds and the error type (`special/`) take over where two heads
//! would clash. Predicates (`watch.rs`) hang on variables, and recursive types (`cycles.rs`) are
//! edges that the occurs check does not follow.
//!
//! # Two stores
//!
//! *Live* types are the nodes that unification changes. A rollback (`snapshot.rs`) or a collection
//! (`retain.rs`) frees them in bulk. *Frozen* types are immutable and mostly hash-consed
//! (`frozen.rs`), and threads can share them. A frozen type with no parameter and no live part is
//! a *constant*, usable wherever a live type is, and never walked or copied. Any other is a
//! *template*, which must be instantiated first (`template.rs`, `stencil.rs`).
//!
//! # Invariants
//!
//! [`Graph::check_invariants`] checks all of these.
//!
//! 1. A live structure has as many arguments as its constructor, each a live type or a constant.
//! 2. A merged node's class has another live node as its value, and the values lead to a
//!    node that is not merged.
//! 3. A constant comes after its arguments, and the flags of every frozen id are true.
//! 4. Unless bindings wait to be checked, no type contains itself, unless under a guard.
//! 5. Unless lowerings wait, a structure from outside an open scope has no argument from inside
//!    it, other than a quantified one.
//! 6. Unless bindings wait, each variable under a dated structure is dated and at least as old.
//! 7. No live node leads to a newer one past the watermark.
//!
//! The error type makes unequal types one, so 5 and 6 are not promised once it is used.
//!
//! # Sources
//!
//! - J. A. Robinson, *A machine-oriented logic based on the resolution principle*, 1965.
//! - Gérard Huet, *Résolution d'équations dans des langages d'ordre 1, 2, …, ω*, 1976: unification
//!   on classes, with the occurs check at the end.
//! - Didier Rémy, *Extension of ML type system with a sorted equational theory on types*, 1992:
//!   levels, which he calls ranks.
//! - François Pottier and Didier Rémy, *The essence of ML type inference*, 2005, and Pottier,
//!   *Hindley-Milner elaboration in applicative style*, 2014, which describes Inferno: the unifier
//!   as a layer that knows nothing of the language, with its checks left to `let`.
//! - Oleg Kiselyov, *How OCaml type checker works*, 2013: lowering that waits.
//!
//! # Misuse
//!
//! Ids are plain integers that this crate does not validate. One from another graph, or from
//! before a rollback or reset that removed it, makes a call panic or stands for some other type;
//! a wrong number of arguments panics. Neither is undefined behaviour. The `milner-engine` crate
//! turns each into an error.

mod ages;
mod alias;
mod batch;
mod budget;
mod classes;
mod compact;
mod constructor;
mod cycles;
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
mod special;
mod stencil;
mod template;
mod unify;
mod watch;

pub use budget::{Budget, Limit};
pub use constructor::Constructor;
pub use graph::Graph;
pub use layered::Layered;
pub use node::{HIGHEST_LEVEL, Level, QUANTIFIED, Shape, Type};
pub use rewrite::Visit;
pub use snapshot::Snapshot;
pub use special::{Features, Form, Labels, MOST_NUMBERED};
pub use stencil::Stencil;
pub use unify::Failure;
