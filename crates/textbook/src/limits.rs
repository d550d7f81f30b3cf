//! Where the algorithms give up. A short term can have a type of doubly exponential size.

use std::cell::Cell;

use crate::Type;

/// A limit that was reached, so that there is no verdict.
///
/// Within the limits, every function of this crate fits in 1 MiB of stack. Terms and types of any
/// depth can be passed in, displayed (cut off with `...`) and dropped. Only their derived traits,
/// such as `Clone` and `Debug`, recurse without a bound.
///
/// ```
/// use milner_textbook::{Environment, Error, Limit, Options, Term, algorithm_w};
///
/// let deep = (0..100_000).fold(Term::int(0), |body, _| Term::fun("x", body));
/// let result = algorithm_w(&deep, &Environment::ocaml(), Options::OCAML);
/// assert_eq!(result, Err(Error::Limit(Limit::TermDepth)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// A term may be nested 200 deep.
    #[error("the expression is nested more than {} deep", self.maximum())]
    TermDepth,
    /// A term may have 2,000 subexpressions.
    #[error("the expression has more than {} subexpressions", self.maximum())]
    TermSize,
    /// A type may be nested 400 deep.
    #[error("a type is nested more than {} deep", self.maximum())]
    TypeDepth,
    /// A type may have 10,000 nodes.
    #[error("a type has more than {} nodes", self.maximum())]
    TypeSize,
    /// A [`Budget`] has 5,000,000 steps. A step is one node of a type, visited or copied.
    #[error("the textbook algorithm takes more than {} steps", self.maximum())]
    Steps,
}

impl Limit {
    /// The largest amount that is allowed.
    pub const fn maximum(self) -> usize {
        match self {
            Self::TermDepth => 200,
            Self::TermSize => 2_000,
            Self::TypeDepth => 400,
            Self::TypeSize => 10_000,
            Self::Steps => 5_000_000,
        }
    }

    pub(crate) fn check(self, amount: usize) -> Result<(), Self> {
        if amount <= self.maximum() { Ok(()) } else { Err(self) }
    }
}

/// Counts the steps of one computation against [`Limit::Steps`].
///
/// ```
/// use milner_textbook::{Budget, Type, unify};
///
/// let budget = Budget::default();
/// unify(&Type::var("a"), &Type::constant("int"), &budget)?;
/// assert!(budget.steps() > 0);
/// # Ok::<(), milner_textbook::UnifyError>(())
/// ```
#[derive(Debug, Default)]
pub struct Budget {
    steps: Cell<usize>,
}

impl Budget {
    /// The steps taken so far.
    pub fn steps(&self) -> usize {
        self.steps.get()
    }

    pub(crate) fn spend(&self, steps: usize) -> Result<(), Limit> {
        self.steps.set(self.steps().saturating_add(steps));
        Limit::Steps.check(self.steps())
    }

    /// Pays for one walk over `ty`, which is then known to be safe to recurse on.
    pub(crate) fn visit(&self, ty: &Type) -> Result<(), Limit> {
        self.spend(checked_size(ty)?)
    }

    pub(crate) fn copy(&self, ty: &Type) -> Result<Type, Limit> {
        self.visit(ty)?;
        Ok(ty.clone())
    }
}

/// The number of nodes of a type that is within the limits.
pub(crate) fn checked_size(ty: &Type) -> Result<usize, Limit> {
    fn count(ty: &Type, depth: usize, size: &mut usize) -> Result<(), Limit> {
        *size += 1;
        Limit::TypeDepth.check(depth)?;
        Limit::TypeSize.check(*size)?;
        match ty {
            Type::Var(_) => Ok(()),
            Type::Constructor(_, arguments) => {
                arguments.iter().try_for_each(|argument| count(argument, depth + 1, size))
            }
        }
    }
    let mut size = 0;
    count(ty, 1, &mut size)?;
    Ok(size)
}
