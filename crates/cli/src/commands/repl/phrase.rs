//! The text of the phrase being read, and the guesses that the parser cannot make about its end.

/// Words that go on with a phrase and cannot start one.
const CONTINUING_WORDS: [&[u8]; 9] =
    [b"and", b"in", b"then", b"else", b"with", b"when", b"do", b"done", b"end"];

#[derive(Default)]
pub struct Phrase {
    /// Whole lines, from the first that is not blank.
    text: Vec<u8>,
    /// No `;;` before this offset ends the phrase.
    searched: usize,
    /// The lines that came before it.
    pub lines_before: usize,
}

fn indentation(line: &[u8]) -> usize {
    line.len() - line.trim_ascii_start().len()
}

impl Phrase {
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn push_line(&mut self, line: &[u8]) {
        if self.is_empty() && line.trim_ascii().is_empty() {
            self.lines_before += 1;
        } else {
            self.text.extend(line.iter().chain(b"\n"));
        }
    }

    /// The end of the next `;;` that was not tried yet. It may be in a string or a `struct`.
    pub fn next_terminator(&mut self) -> Option<usize> {
        let found = self.text[self.searched..].windows(2).position(|pair| pair == b";;");
        let end = found.map(|at| self.searched + at + 2);
        self.searched = end.unwrap_or(self.text.len());
        end
    }

    /// Drops the text up to `end`. The rest of its line keeps its columns.
    pub fn consume(&mut self, end: usize) {
        let rest = self.text.split_off(end);
        let mut lines = self.text.rsplit(|&byte| byte == b'\n');
        let columns = String::from_utf8_lossy(lines.next().unwrap_or_default()).chars().count();
        self.lines_before += lines.count();
        (self.text, self.searched) = (Vec::new(), 0);
        if let Some(rest) = rest.strip_suffix(b"\n") {
            self.push_line(&[&vec![b' '; columns], rest].concat());
        }
    }

    pub fn clear(&mut self) {
        self.consume(self.text.len());
    }

    /// Whether a line belongs to the phrase even if that is complete without it.
    pub fn is_continued_by(&self, line: &[u8]) -> bool {
        let start = line.trim_ascii_start();
        let word = start.split(|&byte| !byte.is_ascii_alphanumeric() && !b"_'".contains(&byte));
        start.first().is_some_and(|first| {
            indentation(line) > indentation(&self.text)
                || b"|;,&@^=<>*/:)]}".contains(first)
                || word.take(1).any(|word| CONTINUING_WORDS.contains(&word))
        })
    }

    /// Whether the last line is a case, after which more may well be typed.
    pub fn ends_in_case(&self) -> bool {
        let last = self.text.rsplit(|&byte| byte == b'\n').nth(1).unwrap_or_default();
        matches!(last.trim_ascii_start(), [b'|', next, ..] if !b">|]".contains(next))
    }
}
