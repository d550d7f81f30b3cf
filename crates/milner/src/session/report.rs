//! The outcome of one input.

use std::fmt;

use milner_infer::ErrorKind;

use super::{Diagnostic, Signature};

/// What a check concluded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The input is well typed.
    WellTyped,
    /// The input has a syntax or type error.
    IllTyped,
    /// A file cannot be read.
    Unreadable,
    /// The input uses an unsupported construct, a limit was reached, or the host cancelled.
    Unknown,
}

/// What a check took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The size of the source.
    pub bytes: usize,
    /// Its top-level items.
    pub items: usize,
    /// The type nodes that the session held at the end.
    pub type_nodes: usize,
    /// The work, as [`Limits::steps`](crate::Limits::steps) counts it.
    pub steps: u64,
}

/// The outcome of one input. It displays its diagnostics, one on a line.
#[derive(Clone, Debug)]
pub struct Report(Box<Contents>);

#[derive(Clone, Debug)]
struct Contents {
    diagnostics: Vec<Diagnostic>,
    is_truncated: bool,
    signature: Option<Signature>,
    statistics: Statistics,
}

impl Report {
    pub(super) fn new(
        diagnostics: Vec<Diagnostic>,
        is_truncated: bool,
        statistics: Statistics,
    ) -> Self {
        Self(Box::new(Contents { diagnostics, is_truncated, signature: None, statistics }))
    }

    pub(super) fn set_outcome(&mut self, signature: Option<Signature>, items: usize) {
        self.0.signature = signature;
        self.0.statistics.items = items;
    }

    /// What the check concluded. An error stands even if checking later had to stop.
    pub fn verdict(&self) -> Verdict {
        match self.0.diagnostics.first().map(Diagnostic::kind) {
            None => Verdict::WellTyped,
            Some(ErrorKind::Unreadable) => Verdict::Unreadable,
            Some(ErrorKind::Unsupported | ErrorKind::Limit | ErrorKind::Cancelled) => {
                Verdict::Unknown
            }
            Some(_) => Verdict::IllTyped,
        }
    }

    /// Whether the verdict is [`Verdict::WellTyped`].
    pub fn is_well_typed(&self) -> bool {
        self.0.diagnostics.is_empty()
    }

    /// The errors, in the order that they were found. None follows from another.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    /// Whether checking stopped at [`Limits::errors`](crate::Limits::errors).
    pub fn is_truncated(&self) -> bool {
        self.0.is_truncated
    }

    /// What a well-typed input defines, if [`Options::signature`](crate::Options::signature)
    /// asks for it.
    pub fn signature(&self) -> Option<&Signature> {
        self.0.signature.as_ref()
    }

    /// What the check took.
    pub fn statistics(&self) -> Statistics {
        self.0.statistics
    }

    /// The signature of a well-typed input, empty if none was asked for, or else the report as
    /// an error.
    ///
    /// ```
    /// let signature = milner::Session::new().check("let one = 1").into_result()?;
    /// assert_eq!(signature.text(), "val one : int\n");
    /// # Ok::<(), milner::Report>(())
    /// ```
    pub fn into_result(self) -> Result<Signature, Self> {
        if self.is_well_typed() { Ok(self.0.signature.unwrap_or_default()) } else { Err(self) }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics().iter().enumerate() {
            write!(formatter, "{}{diagnostic}", if index == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}

impl std::error::Error for Report {}
