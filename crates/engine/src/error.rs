//! What can go wrong, as data and as a message.

use std::fmt;

use milner_unify::Failure;

use crate::print::Printer;
use crate::{Engine, Limit, Type};

/// Why a call on an [`Engine`] failed. [`Engine::describe`] words it with the types involved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Two types cannot be made equal: the host's program is ill typed.
    Mismatch(Box<Mismatch>),
    /// The text of a type is wrong.
    Syntax(Box<SyntaxError>),
    /// The [`Budget`](crate::Budget) ran out, so there is no verdict.
    Limit(Limit),
    /// A constructor was given the wrong number of arguments.
    Arity {
        /// How many it takes.
        expected: u32,
        /// How many it was given.
        given: u32,
    },
    /// The id belongs to another engine.
    Foreign,
    /// The id names something that was rolled back, reset, closed or forgotten.
    Stale,
    /// The type was generalized. It can be read, but only instances of its scheme can be unified.
    Quantified,
    /// A scheme to keep or import, or the body of an alias, has a variable that it does not bind.
    NotClosed,
    /// The constructor is [shared](Engine::share), so it cannot be changed.
    Shared,
    /// The type contains itself, through a [deferred](Engine::unify_deferred) unification.
    Unchecked,
    /// The call asks for something with no sound meaning, which this names.
    Unsupported(&'static str),
    /// A [`TypeGraph`](crate::TypeGraph) cannot be made or imported, for this reason.
    Malformed(Box<str>),
}

/// An equation that has no solution.
///
/// ```
/// # use milner_engine::{Conflict, Engine, Error, ty};
/// # let mut engine = Engine::new();
/// let (int, bool) = (engine.constant("int"), engine.constant("bool"));
/// let (left, right) = (ty!(engine, int -> int)?, ty!(engine, _ -> bool)?);
/// let Err(Error::Mismatch(mismatch)) = engine.unify_tagged(left, right, 7) else { panic!() };
/// assert_eq!((mismatch.left, mismatch.right, mismatch.tag), (left, right, 7));
/// assert_eq!(mismatch.conflict, Conflict::Clash { left: int, right: bool });
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The first type, as it was given.
    pub left: Type,
    /// The second type, as it was given.
    pub right: Type,
    /// The parts of them that are at fault.
    pub conflict: Conflict,
    /// The host's tag for the equation; zero if it gave none.
    pub tag: u64,
}

/// The parts of two types that keep them from being equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conflict {
    /// Two parts differ in their outermost layer.
    Clash {
        /// The part that comes from the first type.
        left: Type,
        /// The part that comes from the second type.
        right: Type,
    },
    /// A variable would have to equal a type that contains it.
    Cycle {
        /// The variable.
        variable: Type,
        /// The type that it would have to equal.
        within: Type,
    },
    /// A variable from outside a rigid variable's scope would have to contain it.
    Escape {
        /// The rigid variable.
        rigid: Type,
    },
    /// Two rows differ in labels that their tails cannot supply. Each part is a closed row, and one
    /// may be empty.
    Labels {
        /// The fields of the first type's row that the second's is missing.
        left_only: Type,
        /// The fields of the second type's row that the first's is missing.
        right_only: Type,
    },
    /// A row with unique labels would have one twice, or might, for all that is known of a rigid
    /// tail. If a row was being made, both types of the mismatch are its tail.
    Repeated {
        /// A closed row of the fields with such labels.
        fields: Type,
    },
}

impl Conflict {
    /// The two parts; the same twice where there is one.
    pub fn parts(self) -> [Type; 2] {
        match self {
            Self::Clash { left, right } => [left, right],
            Self::Cycle { variable, within } => [variable, within],
            Self::Labels { left_only, right_only } => [left_only, right_only],
            Self::Escape { rigid: only } | Self::Repeated { fields: only } => [only, only],
        }
    }
}

impl Mismatch {
    pub(crate) fn types(&self) -> [Type; 4] {
        let [first, second] = self.conflict.parts();
        [self.left, self.right, first, second]
    }

    /// The message, from a printer whose first roots are [`Mismatch::types`].
    pub(crate) fn message(&self, printer: &mut Printer<'_>) -> String {
        printer.number_namesakes();
        let [left, right] = [0, 1].map(|root| printer.abridged(root));
        // What stood for a quantifier's variable is in neither type, so a name would not help.
        let [first, second] = [2, 3].map(|root| match printer.is_unseen_skolem(root) {
            true => "a quantified variable".into(),
            false => printer.abridged(root),
        });
        let is_whole = [(&left, &right), (&right, &left)].contains(&(&first, &second));
        let reason = match self.conflict {
            Conflict::Clash { .. } if is_whole => String::new(),
            Conflict::Cycle { .. } if is_whole => format!(": {first} would occur inside itself"),
            Conflict::Clash { .. } if first == second => format!(": {first} clashes with another"),
            Conflict::Clash { .. } => format!(": {first} clashes with {second}"),
            Conflict::Cycle { .. } => format!(": {first} = {second} fails the occurs check"),
            Conflict::Escape { .. } => format!(": {first} would escape its scope"),
            Conflict::Repeated { .. } if self.left == self.right => {
                return format!("a row would repeat {}", printer.labels(2).unwrap_or_default());
            }
            Conflict::Repeated { .. } => {
                format!(": a row would repeat {}", printer.labels(2).unwrap_or_default())
            }
            Conflict::Labels { .. } => {
                let lacks =
                    |(side, root)| Some(format!("the {side} lacks {}", printer.labels(root)?));
                let sides: Vec<_> =
                    [("first", 3), ("second", 2)].into_iter().filter_map(lacks).collect();
                format!(": {}", sides.join(", and "))
            }
        };
        let note = printer.namesake_note();
        format!("cannot unify {left} with {right}{reason}{note}")
    }
}

/// A mistake in the text of a type.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// Where it is, in bytes from the start of the text.
    pub offset: usize,
    /// What is wrong. It is short, and has no control character.
    pub message: String,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Mismatch(mismatch) => return mismatch.conflict.fmt(formatter),
            Self::Syntax(error) => &error.message,
            Self::Limit(limit) => return limit.fmt(formatter),
            Self::Arity { expected, given } => {
                let takes = "the constructor takes";
                return write!(formatter, "{takes} {expected} argument(s) and was given {given}");
            }
            Self::Malformed(reason) => reason,
            Self::Shared => "the constructor is shared, so it cannot be changed",
            Self::Unchecked => "the type contains itself: check the deferred unifications first",
            Self::Unsupported(what) => return write!(formatter, "not supported: {what}"),
            Self::Foreign => "the id belongs to another engine",
            Self::Stale => {
                "the id names something that was rolled back, reset, closed or forgotten"
            }
            Self::Quantified => "the type was generalized: use an instance of its scheme",
            Self::NotClosed => "the scheme has a variable that is not quantified",
        })
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Clash { .. } => "the types differ",
            Self::Cycle { .. } => "a type would contain itself",
            Self::Labels { .. } => "the rows have different labels",
            Self::Repeated { .. } => "a row would have a label twice",
            Self::Escape { .. } => "a rigid variable would escape its scope",
        })
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
impl std::error::Error for Conflict {}
impl std::error::Error for SyntaxError {}

impl Error {
    #[cold]
    pub(crate) fn syntax(offset: usize, message: impl Into<String>) -> Self {
        Self::Syntax(Box::new(SyntaxError { offset, message: message.into() }))
    }

    #[cold]
    pub(crate) fn arity(expected: usize, given: usize) -> Self {
        let narrow = |count: usize| u32::try_from(count).unwrap_or(u32::MAX);
        Self::Arity { expected: narrow(expected), given: narrow(given) }
    }

    /// For a failure that no equation is to blame for.
    #[cold]
    pub(crate) fn stopped(failure: Failure) -> Self {
        match failure {
            Failure::Limit(limit) => Self::Limit(limit),
            Failure::Quantified => Self::Quantified,
            Failure::CycleThroughBinder => Self::Unsupported("a cycle through a nested quantifier"),
            Failure::Clash(..) => Self::Unsupported("a row that ends in one of the other kind"),
            _ => Self::Unchecked,
        }
    }
}

impl Engine {
    /// The error for a change that failed and was undone.
    #[cold]
    pub(crate) fn failed(&mut self, failure: Failure, left: Type, right: Type, tag: u64) -> Error {
        self.graph.discard_lowerings();
        let conflict = match failure {
            Failure::Clash(a, b) => Conflict::Clash { left: self.stamp(a), right: self.stamp(b) },
            Failure::Cycle(variable, within) => {
                Conflict::Cycle { variable: self.stamp(variable), within: self.stamp(within) }
            }
            Failure::Escape(rigid) => Conflict::Escape { rigid: self.stamp(rigid) },
            Failure::Labels(left, right) => {
                Conflict::Labels { left_only: self.stamp(left), right_only: self.stamp(right) }
            }
            Failure::Repeated(fields) => Conflict::Repeated { fields: self.stamp(fields) },
            _ => return Error::stopped(failure),
        };
        Error::Mismatch(Box::new(Mismatch { left, right, conflict, tag }))
    }

    /// One short line about an error, however large its types are. They are shown as they are
    /// now, so call this before unifying more; after a rollback that removed them, they are left
    /// out.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// # engine.constant("int");
    /// # engine.constant("bool");
    /// let (left, right) = (engine.parse("'a -> 'a")?, engine.parse("int -> bool")?);
    /// let error = engine.unify(left, right).unwrap_err();
    /// assert_eq!(
    ///     engine.describe(&error),
    ///     "cannot unify 'a -> 'a with int -> bool: int clashes with bool"
    /// );
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn describe(&self, error: &Error) -> String {
        if let Error::Mismatch(mismatch) = error
            && let Ok(graph) = self.export(&mismatch.types())
        {
            return mismatch.message(&mut Printer::new(&graph).styled(&self.style));
        }
        error.to_string()
    }
}
