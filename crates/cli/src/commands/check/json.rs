//! `check --format json`. The manual documents each field; fields are added, never changed.

use std::io::{self, Write};

use milner::{Diagnostic, Entry, EntryKind, ErrorKind, Position, Signature, Verdict};
use serde::{Serialize, Serializer};

use super::Checked;
use crate::limits::flag_for;
use crate::render::{has_place, is_unprintable};

#[derive(Serialize)]
struct FileObject<'a> {
    file: &'a str,
    verdict: &'static str,
    signature: Option<Entries<'a>>,
    diagnostics: Vec<DiagnosticObject<'a>>,
    truncated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<StatsObject>,
}

/// Written one by one, since there may be millions.
struct Entries<'a>(&'a Signature);

impl Serialize for Entries<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.entries().map(EntryObject::from))
    }
}

#[derive(Serialize)]
struct EntryObject<'a> {
    kind: &'static str,
    name: &'a str,
    r#type: Option<String>,
    text: &'a str,
}

impl<'a> From<Entry<'a>> for EntryObject<'a> {
    fn from(entry: Entry<'a>) -> Self {
        let kind = match entry.kind() {
            EntryKind::Value => "value",
            EntryKind::Type => "type",
            EntryKind::Exception => "exception",
            EntryKind::Extension => "extension",
            EntryKind::Module => "module",
            EntryKind::ModuleType => "module-type",
            _ => "other",
        };
        Self { kind, name: entry.name(), r#type: entry.value_type(), text: entry.text() }
    }
}

#[derive(Serialize)]
struct DiagnosticObject<'a> {
    kind: &'static str,
    message: &'a str,
    file: &'a str,
    start: Option<PositionObject>,
    end: Option<PositionObject>,
    found: Option<&'a str>,
    expected: Option<&'a str>,
    conflict: Option<(&'a str, &'a str)>,
    flag: Option<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related: Vec<DiagnosticObject<'a>>,
}

#[derive(Serialize)]
struct PositionObject {
    line: usize,
    column: usize,
}

impl<'a> From<&'a Diagnostic> for DiagnosticObject<'a> {
    fn from(diagnostic: &'a Diagnostic) -> Self {
        let kind = match diagnostic.kind() {
            ErrorKind::Syntax | ErrorKind::Incomplete => "syntax",
            ErrorKind::Unbound => "unbound",
            ErrorKind::Mismatch => "mismatch",
            ErrorKind::Cycle => "cycle",
            ErrorKind::Escape => "escape",
            ErrorKind::Signature => "signature",
            ErrorKind::DependencyCycle => "dependency-cycle",
            ErrorKind::Unreadable => "unreadable",
            ErrorKind::Unsupported => "unsupported",
            ErrorKind::Limit => "limit",
            _ => "invalid",
        };
        let [start, end] =
            [diagnostic.start(), diagnostic.end()].map(|Position { line, column }| {
                has_place(diagnostic).then_some(PositionObject { line, column })
            });
        let (found, expected) = diagnostic.types().unzip();
        let (message, file) = (diagnostic.message(), diagnostic.file());
        let flag = flag_for(message).filter(|_| diagnostic.kind() == ErrorKind::Limit);
        let conflict = diagnostic.conflict();
        let related = diagnostic.related().iter().map(Self::from).collect();
        Self { kind, message, file, start, end, found, expected, conflict, flag, related }
    }
}

#[derive(Serialize)]
struct StatsObject {
    bytes: usize,
    items: usize,
    type_nodes: usize,
    steps: u64,
    seconds: f64,
}

/// Compact JSON that also escapes what JSON allows raw but a terminal would act on.
struct SafeForTerminals;

impl serde_json::ser::Formatter for SafeForTerminals {
    fn write_string_fragment<W>(&mut self, out: &mut W, mut text: &str) -> io::Result<()>
    where
        W: ?Sized + Write,
    {
        while let Some((at, character)) = text.char_indices().find(|&(_, c)| is_unprintable(c)) {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(character))?;
            text = &text[at + character.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}

pub fn print(checked: &Checked, with_stats: bool, mut out: impl Write) -> io::Result<()> {
    let (report, used) = (&checked.report, checked.report.statistics());
    let object = FileObject {
        file: &checked.name,
        verdict: match report.verdict() {
            Verdict::WellTyped => "well-typed",
            Verdict::IllTyped => "ill-typed",
            Verdict::Unreadable => "unreadable",
            _ => "unknown",
        },
        signature: report.signature().map(Entries),
        diagnostics: report.diagnostics().iter().map(DiagnosticObject::from).collect(),
        truncated: report.is_truncated(),
        stats: with_stats.then_some(StatsObject {
            bytes: used.bytes,
            items: used.items,
            type_nodes: used.type_nodes,
            steps: used.steps,
            seconds: checked.time.as_secs_f64(),
        }),
    };
    object.serialize(&mut serde_json::Serializer::with_formatter(&mut out, SafeForTerminals))?;
    out.write_all(b"\n").and_then(|()| out.flush())
}
