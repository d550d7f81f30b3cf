//! What an input defines.

use std::fmt;
use std::ops::Range;

use milner_infer::{EntryKind, PrintedSignature};

/// What an input defines, as `ocamlc -i` prints it. A type too large to print as a tree has its
/// shared parts named, with `as 'a`.
///
/// ```
/// let signature = milner::Session::new().check("type t = A  let all = [A]").into_result()?;
/// assert_eq!(signature.text(), "type t = A\nval all : t list\n");
///
/// let all = signature.entries().last().unwrap();
/// assert_eq!((all.name(), all.value_type().as_deref()), ("all", Some("t list")));
/// # Ok::<(), milner::Report>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Signature(PrintedSignature);

impl Signature {
    pub(crate) fn new(printed: PrintedSignature) -> Self {
        Self(printed)
    }

    /// The whole text. Each entry ends with a new line.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The top-level entries, in order.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = Entry<'_>> + ExactSizeIterator {
        let PrintedSignature { text, names, entries } = &self.0;
        entries.iter().enumerate().map(|(index, entry)| {
            let name_start = index.checked_sub(1).map_or(0, |before| entries[before].name_end);
            Entry {
                kind: entry.kind,
                name: &names[name_start..entry.name_end],
                text: text[entry.text.clone()].trim_end(),
                span: [entry.span.start, entry.span.end],
            }
        })
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.text())
    }
}

/// One top-level entry of a [`Signature`].
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    kind: EntryKind,
    name: &'a str,
    text: &'a str,
    span: [u32; 2],
}

impl<'a> Entry<'a> {
    /// What it declares.
    pub fn kind(&self) -> EntryKind {
        self.kind
    }

    /// Its name: `_` for an expression, and the first constructor's for an extension.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// Its text, such as `val x : int`, which may have several lines.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The bytes of the source that define it.
    pub fn span(&self) -> Range<usize> {
        self.span[0] as usize..self.span[1] as usize
    }

    /// The type of a value or an expression, on one line.
    pub fn value_type(&self) -> Option<String> {
        let is_value = matches!(self.kind, EntryKind::Value | EntryKind::Expression);
        let words = is_value.then(|| self.text.split_ascii_whitespace())?;
        // An operator has spaces around it, and none is a lone colon. No type has a lone `=`.
        let words = words.skip_while(|&word| word != ":").skip(1).take_while(|&word| word != "=");
        Some(words.collect::<Vec<_>>().join(" "))
    }
}
