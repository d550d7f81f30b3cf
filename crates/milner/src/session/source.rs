//! A text to check.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use milner_syntax::decode;

/// A text to check, with the name that its diagnostics carry. It may be UTF-8, Latin-1 or
/// UTF-16, with or without a byte-order mark.
///
/// ```
/// use milner::{Session, Source};
///
/// let report = Session::new().check(Source::new("api.mli", b"val x : missing").interface());
/// assert_eq!(report.to_string(), "api.mli:1:9: unbound type `missing`");
/// ```
#[derive(Clone, Debug)]
pub struct Source<'a> {
    name: String,
    text: Cow<'a, [u8]>,
    is_interface: bool,
}

impl<'a> Source<'a> {
    /// An implementation: definitions, as in a `.ml` file.
    pub fn new(name: impl Into<String>, text: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { name: name.into(), text: decode(text.as_ref()), is_interface: false }
    }

    /// The same text as an interface: declarations, as in a `.mli` file.
    pub fn interface(self) -> Self {
        Self { is_interface: true, ..self }
    }

    /// The name that its diagnostics carry.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bytes that spans refer to: with no byte-order mark, and as UTF-8 if it was UTF-16.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub(super) fn is_interface(&self) -> bool {
        self.is_interface
    }

    /// The name that a file has in diagnostics: its path, with `\xNN` for each byte that is not
    /// UTF-8.
    ///
    /// ```
    /// assert_eq!(milner::Source::name_for("a/b.ml".as_ref()), "a/b.ml");
    /// ```
    pub fn name_for(path: &Path) -> String {
        let chunks = path.as_os_str().as_encoded_bytes().utf8_chunks();
        chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
    }

    /// Fails with `FileTooLarge` past `most_bytes`.
    pub(super) fn read(path: &Path, most_bytes: u64) -> io::Result<Source<'static>> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        let source = Self::read_from(&Self::name_for(path), file, size, most_bytes)?;
        let is_interface = path.extension().is_some_and(|extension| extension == "mli");
        Ok(Source { is_interface, ..source })
    }

    /// As [`Source::read`], from a reader that holds at least `size` bytes.
    pub(super) fn read_from(
        name: &str,
        reader: impl Read,
        size: u64,
        most_bytes: u64,
    ) -> io::Result<Source<'static>> {
        let mut text = Vec::new();
        if size <= most_bytes {
            text.try_reserve_exact(size as usize + 1).map_err(|_| io::ErrorKind::OutOfMemory)?;
            // A pipe or a device has no size.
            reader.take(most_bytes.saturating_add(1)).read_to_end(&mut text)?;
        }
        if size.max(text.len() as u64) > most_bytes {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        match decode(&text) {
            Cow::Owned(decoded) => text = decoded,
            Cow::Borrowed(rest) => drop(text.drain(..text.len() - rest.len())),
        }
        Ok(Source { name: name.to_owned(), text: text.into(), is_interface: false })
    }
}

/// An implementation named `<input>`.
impl<'a> From<&'a str> for Source<'a> {
    fn from(text: &'a str) -> Self {
        Self::new("<input>", text)
    }
}

/// An implementation named `<input>`.
impl<'a> From<&'a String> for Source<'a> {
    fn from(text: &'a String) -> Self {
        text.as_str().into()
    }
}
