//! Errors as data, and how a rule gives up.

use std::fmt::Display;

use milner_ast::{Span, Symbol};
use milner_unify::{Failure, Limit};

use crate::Checker;

/// The host's number for a file.
pub type FileId = u32;

/// The longest name, in bytes, that a message quotes whole.
const LONGEST_NAME: usize = 60;

/// What is wrong, broadly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a program.
    Syntax,
    /// The text ends too early: more of it could make it a program.
    Incomplete,
    /// A name has no definition.
    Unbound,
    /// Two types differ.
    Mismatch,
    /// A type would contain itself.
    Cycle,
    /// A type would be used outside its scope.
    Escape,
    /// A module does not match its signature.
    Signature,
    /// Another rule of the language is broken.
    Invalid,
    /// Files depend on each other in a circle.
    DependencyCycle,
    /// A file that the program needs cannot be read.
    Unreadable,
    /// The program may be valid OCaml, but uses a construct outside the supported language.
    Unsupported,
    /// A limit was reached.
    Limit,
    /// The host cancelled the work.
    Cancelled,
}

impl ErrorKind {
    /// Whether nothing after an error of this kind is checked.
    pub(crate) fn is_fatal(self) -> bool {
        matches!(self, Self::Unsupported | Self::Limit | Self::Cancelled | Self::Unreadable)
    }
}

/// One error. Its texts are short, whatever the size of the types.
#[derive(Clone, Debug)]
pub struct Error {
    /// What is wrong, broadly.
    pub kind: ErrorKind,
    /// The file that it is in.
    pub file: FileId,
    /// Where in the file.
    pub span: Span,
    /// What is wrong, in one sentence.
    pub message: String,
    /// The type that was found, and the type that was expected.
    pub types: Option<Box<[String; 2]>>,
    /// The parts of those that clash; for a cycle, the variable and the type that holds it.
    pub parts: Option<Box<[String; 2]>>,
    /// Other places that bear on it, each with what is there.
    pub related: Vec<(FileId, Span, String)>,
}

impl Error {
    /// An error that involves no types.
    pub fn new(kind: ErrorKind, file: FileId, span: Span, message: String) -> Self {
        Self { kind, file, span, message, types: None, parts: None, related: Vec::new() }
    }
}

/// A rule gave up. The reason is in `Checker::failure`, which is empty if it follows from an
/// error that was already reported.
#[derive(Debug)]
pub struct Stop;

pub(crate) type Checked<T = ()> = Result<T, Stop>;

/// Cuts a name to the length that messages quote.
pub(crate) fn clipped(name: &str) -> String {
    match name.len() <= LONGEST_NAME {
        true => name.to_owned(),
        false => format!("{}…", &name[..name.floor_char_boundary(LONGEST_NAME)]),
    }
}

/// The most names that a message lists.
const MOST_LISTED: usize = 8;

/// Joins phrases as in "a, b and c", and counts those past the first few.
pub(crate) fn listed(mut phrases: impl ExactSizeIterator<Item = String>) -> String {
    let mut shown: Vec<String> = phrases.by_ref().take(MOST_LISTED).collect();
    shown.extend((phrases.len() > 0).then(|| format!("{} more", phrases.len())));
    match shown.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

impl Checker {
    #[cold]
    #[inline(never)]
    pub(crate) fn fail(&mut self, kind: ErrorKind, span: Span, message: impl Display) -> Stop {
        self.failure = Some(Error::new(kind, self.context.file, span, message.to_string()));
        Stop
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn invalid(&mut self, span: Span, message: &str) -> Stop {
        self.fail(ErrorKind::Invalid, span, message)
    }

    /// Fails with a message in which `{}` stands for the name.
    #[cold]
    #[inline(never)]
    pub(crate) fn invalid_name(&mut self, span: Span, message: &str, name: Symbol) -> Stop {
        let message = message.replacen("{}", &self.text(name), 1);
        self.fail(ErrorKind::Invalid, span, message)
    }

    /// Gives up because of something that an earlier error left undefined.
    #[cold]
    pub(crate) fn follow_on(&mut self) -> Stop {
        self.failure = None;
        Stop
    }

    /// Fails because a weak variable is still unknown. After an error in the same file that is
    /// not reported: the ill-typed item may be the one that would have fixed the variable.
    #[cold]
    pub(crate) fn left_weak(&mut self, span: Span, message: &str) -> Stop {
        if self.errors.iter().any(|error| error.file == self.context.file) {
            return self.follow_on();
        }
        self.invalid(span, message)
    }

    /// A name, as messages quote it.
    pub(crate) fn text(&self, name: Symbol) -> String {
        clipped(self.names.lock().text(name))
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn limit_reached(&mut self, limit: Limit) -> Stop {
        let (kind, message) = match limit {
            Limit::Cancelled => (ErrorKind::Cancelled, "the check was cancelled"),
            Limit::Nodes => (ErrorKind::Limit, "the limit on type nodes was reached"),
            _ => (ErrorKind::Limit, "the limit on work was reached"),
        };
        self.fail(kind, self.context.item, message)
    }

    /// Gives up on a failure that the graph found late, which no one expression is blamed for
    /// until the item is checked again.
    #[cold]
    #[inline(never)]
    pub(crate) fn late(&mut self, failure: Failure) -> Stop {
        let (kind, message) = match failure {
            Failure::Limit(limit) => return self.limit_reached(limit),
            Failure::Cycle(..) => (ErrorKind::Cycle, "a type would contain itself"),
            Failure::Escape(_) => (ErrorKind::Escape, "a type would escape its scope"),
            _ => (ErrorKind::Mismatch, "two types differ"),
        };
        self.caution.imprecise = true;
        self.fail(kind, self.context.item, message)
    }

    #[inline(always)]
    pub(crate) fn lift<T>(&mut self, result: Result<T, Failure>) -> Checked<T> {
        result.map_err(|failure| self.late(failure))
    }

    /// The kind of the error being raised.
    pub(crate) fn failure_kind(&self) -> Option<ErrorKind> {
        self.failure.as_ref().map(|error| error.kind)
    }

    /// Reports the error being raised and lets checking go on, unless it must not.
    pub(crate) fn recover(&mut self) -> Checked {
        if self.context.in_expression || self.halted {
            return Err(Stop);
        }
        if let Some(error) = self.failure.take() {
            self.halted = error.kind.is_fatal();
            self.errors.push(error);
            self.halted |= self.errors.len() >= self.settings.most_errors;
        }
        if self.halted { Err(Stop) } else { Ok(()) }
    }
}
