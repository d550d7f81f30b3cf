//! An error with its place in a source.

use std::fmt;
use std::ops::Range;

use milner_infer::{Error, ErrorKind, FileId};

use super::Source;

/// The most bytes of a line that an excerpt has on each side of the error's start.
const CONTEXT: [usize; 2] = [80, 120];

/// A place in a source. Both count from one; a column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line in the file itself: line directives do not change it.
    pub line: usize,
    /// The column.
    pub column: usize,
}

/// The line that an error starts on, safe to show: cut to a readable length with `…`, and with
/// control characters replaced.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The line, without its ending.
    pub text: String,
    /// The bytes of `text` that the error covers.
    pub highlight: Range<usize>,
}

/// One error. Its texts are short whatever the size of the types, in which `…` stands for what
/// is left out, and have no control characters. It displays as `file:line:column: message`.
///
/// ```
/// let report = milner::Session::new().check("let f x = x + 1\nlet y = f [true]");
/// let error = &report.diagnostics()[0];
/// assert_eq!((error.kind(), error.start().line), (milner::ErrorKind::Mismatch, 2));
/// assert_eq!(error.types(), Some(("'a list", "int")));
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic {
    error: Error,
    file: String,
    positions: [Position; 2],
    excerpt: Excerpt,
    pub(super) related: Vec<Diagnostic>,
}

fn pair(texts: &Option<Box<[String; 2]>>) -> Option<(&str, &str)> {
    texts.as_deref().map(|[first, second]| (first.as_str(), second.as_str()))
}

impl Diagnostic {
    /// What is wrong, broadly.
    pub fn kind(&self) -> ErrorKind {
        self.error.kind
    }

    /// What is wrong, in a sentence. Its wording may change between releases.
    pub fn message(&self) -> &str {
        &self.error.message
    }

    /// The name of the source that it is in, which may be a file that the input uses.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The bytes of [`Source::text`] that it covers.
    pub fn span(&self) -> Range<usize> {
        self.error.span.start as usize..self.error.span.end as usize
    }

    /// Where it starts.
    pub fn start(&self) -> Position {
        self.positions[0]
    }

    /// The place just after it.
    pub fn end(&self) -> Position {
        self.positions[1]
    }

    /// The line that it starts on.
    pub fn excerpt(&self) -> &Excerpt {
        &self.excerpt
    }

    /// The type that was found and the type that was expected, if two types differ.
    pub fn types(&self) -> Option<(&str, &str)> {
        pair(&self.error.types)
    }

    /// Why [`Diagnostic::types`] do not unify. For a mismatch, the part of each that clashes.
    /// For a cycle, a variable and the type that it occurs in. For an escape, the type that
    /// escapes, twice.
    pub fn conflict(&self) -> Option<(&str, &str)> {
        pair(&self.error.parts)
    }

    /// Other places that bear on it, each with a message that says what is there: the two sides
    /// of a signature mismatch, or a bracket that is not closed.
    ///
    /// ```
    /// let report = milner::Session::new().check("let x = (1 +\n 2");
    /// assert_eq!(report.diagnostics()[0].related()[0].span(), 8..9);
    /// ```
    pub fn related(&self) -> &[Diagnostic] {
        &self.related
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (file, Position { line, column }) = (printable(self.file.as_bytes()), self.start());
        write!(formatter, "{file}:{line}:{column}: {}", self.message())
    }
}

impl std::error::Error for Diagnostic {}

/// The characters of a text that is UTF-8 where it can be, and Latin-1 elsewhere.
pub(super) fn characters(bytes: &[u8]) -> impl Iterator<Item = char> {
    bytes.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| char::from(byte)))
    })
}

/// A text with nothing that moves a terminal's cursor or reorders its line.
fn printable(bytes: &[u8]) -> String {
    let replace = |character: char| match character {
        '\t' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}' => '\u{fffd}',
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    };
    characters(bytes).map(replace).collect()
}

/// The nearest offset at or before `at` that is not inside a UTF-8 character.
fn boundary(text: &[u8], at: usize) -> usize {
    (at.saturating_sub(3)..=at)
        .rev()
        .find(|&at| text.get(at).is_none_or(|byte| byte & 0xc0 != 0x80))
        .unwrap_or(at)
}

fn excerpt(text: &[u8], span: Range<usize>) -> Excerpt {
    let window = boundary(text, span.start.saturating_sub(CONTEXT[0]))
        ..boundary(text, (span.start + CONTEXT[1]).min(text.len()));
    let line_start =
        memchr::memrchr(b'\n', &text[window.start..span.start]).map(|at| window.start + at + 1);
    let line_end = memchr::memchr(b'\n', &text[span.start..window.end]).map(|at| span.start + at);
    let (start, mut end) = (line_start.unwrap_or(window.start), line_end.unwrap_or(window.end));
    while end > span.start && text[end - 1] == b'\r' {
        end -= 1;
    }
    let mut shown =
        if line_start.is_none() && start > 0 { "…".to_owned() } else { String::new() };
    let highlight_end = span.end.min(end);
    let [before, inside] = [start..span.start, span.start..highlight_end].map(|part| {
        shown.push_str(&printable(&text[part]));
        shown.len()
    });
    shown.push_str(&printable(&text[highlight_end..end]));
    shown.push_str(if line_end.is_none() && window.end < text.len() { "…" } else { "" });
    Excerpt { text: shown, highlight: before..inside }
}

/// Turns offsets into positions. Errors mostly come in order, so it goes on from the last.
#[derive(Default)]
pub(super) struct Locator {
    last: Option<(FileId, usize, Position)>,
}

fn advance(from: Position, over: &[u8]) -> Position {
    match memchr::memrchr(b'\n', over) {
        None => Position { column: from.column + characters(over).count(), ..from },
        Some(at) => Position {
            line: from.line + memchr::memchr_iter(b'\n', over).count(),
            column: 1 + characters(&over[at + 1..]).count(),
        },
    }
}

impl Source<'_> {
    /// Where some bytes of [`Source::text`] start, and the line that they start on: what a host
    /// needs to show an error of its own. A span past the end is moved to the end.
    ///
    /// ```
    /// let (start, line) = milner::Source::new("a.ml", "let x =\n  1 + 2").locate(14..15);
    /// assert_eq!((start.line, start.column), (2, 7));
    /// assert_eq!((line.text.as_str(), line.highlight), ("  1 + 2", 6..7));
    /// ```
    pub fn locate(&self, span: Range<usize>) -> (Position, Excerpt) {
        let (text, span) = (self.text(), within(self.text(), span));
        (advance(Position { line: 1, column: 1 }, &text[..span.start]), excerpt(text, span))
    }
}

fn within(text: &[u8], span: Range<usize>) -> Range<usize> {
    let start = span.start.min(text.len());
    start..span.end.clamp(start, text.len())
}

impl Locator {
    pub fn diagnose(&mut self, source: &Source, error: Error) -> Diagnostic {
        let text = source.text();
        let span = within(text, error.span.start as usize..error.span.end as usize);
        let start = span.start;
        let known = self.last.filter(|&(file, offset, _)| file == error.file && offset <= start);
        let (_, offset, position) =
            known.unwrap_or((error.file, 0, Position { line: 1, column: 1 }));
        let first = advance(position, &text[offset..start]);
        self.last = Some((error.file, start, first));
        let positions = [first, advance(first, &text[span.clone()])];
        Diagnostic {
            error,
            file: source.name().to_owned(),
            positions,
            excerpt: excerpt(text, span),
            related: Vec::new(),
        }
    }
}
