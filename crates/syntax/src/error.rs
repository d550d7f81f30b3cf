//! Why a text could not be read.

use std::fmt;

use milner_ast::Span;

/// What a [`SyntaxError`] says about the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    /// It is not OCaml.
    Invalid,
    /// It uses a part of OCaml that milner does not read.
    Unsupported,
    /// It is nested more deeply than the stack budget allows.
    TooDeep,
}

/// The first place where a text could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// What this says about the input.
    pub kind: SyntaxErrorKind,
    /// Where it is, in bytes.
    pub span: Span,
    /// One short line, free of control characters.
    pub message: String,
    /// Whether more input could complete the text.
    pub at_end: bool,
}

impl SyntaxError {
    pub(crate) fn invalid(span: Span, message: impl Into<String>) -> Self {
        Self { kind: SyntaxErrorKind::Invalid, span, message: message.into(), at_end: false }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}
