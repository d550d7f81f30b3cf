//! Errors as people read them. Every command shows its errors through [`Problem`].

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use annotate_snippets::renderer::{DEFAULT_EMPHASIS_STYLE, DEFAULT_ERROR_STYLE};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use milner::{Diagnostic, ErrorKind, Excerpt, Position, Report, Source};

use crate::exit::Status;
use crate::limits::flag_for;

/// Wider than any excerpt, which the library has already cut to a readable length.
const WIDTH: usize = 1000;

/// The word after a problem's place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Unsupported,
    Limit,
    /// A place that bears on the problem before it.
    Note,
}

/// One error: `file:line:column: error: message` on a line, for editors and `grep`, and under
/// it the source line and a note.
pub struct Problem {
    severity: Severity,
    file: String,
    message: String,
    place: Option<(Position, Excerpt)>,
    note: Option<String>,
}

impl Problem {
    /// A problem with a file as a whole.
    pub fn new(severity: Severity, file: &str, message: impl Display) -> Self {
        Self { severity, file: file.into(), message: message.to_string(), place: None, note: None }
    }

    /// A problem with some bytes of a source.
    pub fn at(severity: Severity, source: &Source, span: Range<usize>, why: impl Display) -> Self {
        Self { place: Some(source.locate(span)), ..Self::new(severity, source.name(), why) }
    }

    pub fn with_note(self, note: Option<String>) -> Self {
        Self { note, ..self }
    }

    /// The same problem in a source that starts after so many lines of its file.
    pub fn below(mut self, lines: usize) -> Self {
        if let Some((start, _)) = &mut self.place {
            start.line += lines;
        }
        self
    }

    /// Writes the problem to standard error, and gives the status of an input that has it.
    pub fn show(&self) -> Status {
        say(self.render(wants_colour()));
        if self.severity == Severity::Error { Status::WrongInput } else { Status::NoVerdict }
    }

    fn render(&self, is_coloured: bool) -> String {
        let [bold, red] = [DEFAULT_EMPHASIS_STYLE, DEFAULT_ERROR_STYLE]
            .map(|style| if is_coloured { style } else { Default::default() });
        let (word, flag) = match self.severity {
            Severity::Error => ("error", None),
            Severity::Unsupported => ("unsupported", None),
            Severity::Note => ("note", None),
            Severity::Limit => ("limit", flag_for(&self.message)),
        };
        let flag = flag.map(|flag| format!(" ({flag})")).unwrap_or_default();
        let position =
            self.place.as_ref().map(|(start, _)| format!(":{}:{}", start.line, start.column));
        let (place, message) =
            (printable(&self.file) + &position.unwrap_or_default(), printable(&self.message));
        let title = format!("{bold}{place}:{bold:#} {red}{word}:{red:#} {message}{flag}");

        let shown = self.place.iter().filter(|(_, line)| !line.text.trim().is_empty());
        let snippet = shown.map(|(start, line)| {
            let underline = AnnotationKind::Primary.span(line.highlight.clone());
            Snippet::source(line.text.as_str()).line_start(start.line).annotation(underline)
        });
        let note = self.note.iter().map(|note| Level::NOTE.message(printable(note)));
        let group = Group::with_level(Level::ERROR).elements(snippet).elements(note);
        if group.is_empty() {
            return title;
        }
        let renderer = if is_coloured { Renderer::styled() } else { Renderer::plain() };
        format!("{title}\n{}", renderer.term_width(WIDTH).render(&[group]))
    }
}

impl From<&Diagnostic> for Problem {
    fn from(diagnostic: &Diagnostic) -> Self {
        let severity = match diagnostic.kind() {
            ErrorKind::Unsupported => Severity::Unsupported,
            ErrorKind::Limit | ErrorKind::Cancelled => Severity::Limit,
            _ => Severity::Error,
        };
        let place =
            has_place(diagnostic).then(|| (diagnostic.start(), diagnostic.excerpt().clone()));
        let problem = Self::new(severity, diagnostic.file(), diagnostic.message());
        Self { place, note: conflict_note(diagnostic), ..problem }
    }
}

/// False for a file that was not read, which has no line to point at.
pub fn has_place(diagnostic: &Diagnostic) -> bool {
    let is_about_reading = matches!(diagnostic.kind(), ErrorKind::Unreadable | ErrorKind::Limit);
    !(is_about_reading && diagnostic.span().end == 0)
}

/// Why two types do not unify, unless the two say it all.
fn conflict_note(diagnostic: &Diagnostic) -> Option<String> {
    let (first, second) = diagnostic.conflict()?;
    match diagnostic.kind() {
        ErrorKind::Cycle => Some(format!("`{first}` would occur inside `{second}`")),
        ErrorKind::Escape => Some(format!("`{first}` would escape its scope")),
        _ if [Some((first, second)), Some((second, first))].contains(&diagnostic.types()) => None,
        _ => Some(format!("`{first}` clashes with `{second}`")),
    }
}

/// Shows the errors of a report, and gives its status.
pub fn show_report(report: &Report) -> Status {
    show_report_below(0, "", report)
}

/// As [`show_report`], for a source that starts after `lines` lines of the file `name`.
pub fn show_report_below(lines: usize, name: &str, report: &Report) -> Status {
    for diagnostic in report.diagnostics() {
        let place =
            |it: &Diagnostic| Problem::from(it).below(if it.file() == name { lines } else { 0 });
        place(diagnostic).show();
        for related in diagnostic.related() {
            Problem { severity: Severity::Note, ..place(related) }.show();
        }
    }
    if let Some(last) = report.diagnostics().last().filter(|_| report.is_truncated()) {
        let (file, count) = (printable(last.file()), report.diagnostics().len());
        let errors = if count == 1 { "error" } else { "errors" };
        say(format_args!(
            "{file}: note: stopped at {count} {errors}; there may be more (--max-errors)"
        ));
    }
    report.verdict().into()
}

/// Writes a line to standard error. If that is closed, the exit code is all that is left to say.
pub fn say(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

fn wants_colour() -> bool {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    io::stderr().is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
}

/// Whether a character can move a terminal's cursor, or break or reorder its line.
pub fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A text on one line, with each unprintable character escaped.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match is_unprintable(character) {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colour_adds_only_escape_sequences() {
        let problem = Problem::at(Severity::Error, &Source::new("a.ml", "1 + x"), 4..5, "no `x`");
        let coloured = problem.render(true);
        let after_sequence = |part| str::split_once(part, 'm').map_or(part, |(_, text)| text);
        assert!(coloured.starts_with('\x1b'));
        let stripped: String = coloured.split('\x1b').map(after_sequence).collect();
        assert_eq!(stripped, problem.render(false));
    }
}
