//! Seeded generators of OCaml programs for stress-testing type checkers, and a shrinker.
//!
//! A [`Shape`] is a family of programs that grow with a size. Each program is well typed, unless
//! [`Options::ill_typed`] asks for exactly one type error. Programs are streamed in bounded
//! memory, and a release of this crate writes the same bytes for the same options everywhere.
//!
//! ```
//! use milner_gen::{Options, Shape};
//!
//! let shape = Shape::named("long-sum").unwrap();
//! let mut program = Vec::new();
//! shape.write(&Options::new(2), &mut program)?;
//! assert_eq!(program, b"let main x = x\n+ 0\n+ 1\n");
//!
//! let summary = shape.write(&Options::new(2).ill_typed(true), std::io::sink())?;
//! assert!(summary.fault.unwrap().line > 1);
//! # Ok::<(), milner_gen::Error>(())
//! ```

mod fault;
mod mixed;
mod options;
mod output;
mod random;
mod shapes;
mod shrink;
mod template;

pub use fault::Fault;
pub use options::{Feature, Options};
pub use shapes::{Shape, Summary};
pub use shrink::shrink;

/// Why a program was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The size is 0.
    #[error("the size must be at least 1")]
    Size,
    /// The depth is over [`Options::MAX_DEPTH`].
    #[error("the depth must be at most {}", Options::MAX_DEPTH)]
    Depth,
    /// The writer failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
