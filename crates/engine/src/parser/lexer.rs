//! The tokens of a type's text.

use crate::Error;
use crate::print::write_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    /// Without its quote.
    Variable(&'a [u8]),
    Name(&'a [u8]),
    Wildcard,
    As,
    Arrow,
    Star,
    Comma,
    Open(u8),
    Close(u8),
    Colon,
    Bar,
    Dot,
    Implies,
    Equals,
    EndOfLine,
    EndOfText,
}

impl Token<'_> {
    pub fn starts_type(self) -> bool {
        matches!(self, Self::Variable(_) | Self::Name(_) | Self::Wildcard | Self::Open(_))
    }
}

/// Names are ASCII. Comments may be in any encoding, so the text as a whole is bytes.
pub(crate) fn text_of(name: &[u8]) -> &str {
    std::str::from_utf8(name).expect("names are ASCII")
}

/// A name in backquotes, shortened for a message.
pub(crate) fn quoted(prefix: &str, name: &[u8]) -> String {
    let mut text = format!("`{prefix}");
    write_name(text_of(name), true, &mut text);
    text + "`"
}

#[derive(Clone, Debug)]
pub(crate) struct Lexer<'a> {
    text: &'a [u8],
    /// Equations end at the ends of lines, and have only the tokens of first-order terms.
    pub reads_equations: bool,
    /// What may start a variable, beside a quote.
    sigil: Option<u8>,
    /// The token that comes next, and where it starts and ends.
    pub token: Token<'a>,
    pub start: usize,
    pub end: usize,
}

impl<'a> Lexer<'a> {
    pub fn for_equations(text: &'a [u8]) -> Result<Self, Error> {
        Self::new(text, true, None)
    }

    pub fn for_type(text: &'a [u8], sigil: Option<char>) -> Result<Self, Error> {
        Self::new(text, false, sigil.filter(char::is_ascii_punctuation).map(|sigil| sigil as u8))
    }

    fn new(text: &'a [u8], reads_equations: bool, sigil: Option<u8>) -> Result<Self, Error> {
        let mut lexer =
            Self { text, reads_equations, sigil, token: Token::EndOfText, start: 0, end: 0 };
        lexer.advance().map(|()| lexer)
    }

    /// The text of the next token.
    pub fn text(&self) -> &'a [u8] {
        &self.text[self.start..self.end]
    }

    pub fn advance(&mut self) -> Result<(), Error> {
        self.start = self.end;
        let (token, length) = loop {
            let rest = &self.text[self.start..];
            self.start += match rest {
                [] => break (Token::EndOfText, 0),
                [b'\n', ..] if self.reads_equations => break (Token::EndOfLine, 1),
                [b'\r', b'\n', ..] if self.reads_equations => break (Token::EndOfLine, 2),
                [b'\r', next, ..] if self.reads_equations && *next != b'\r' => {
                    return Err(self.stray(rest));
                }
                [sigil, name @ ..]
                    if (*sigil == b'\'' || Some(*sigil) == self.sigil)
                        && matches!(name, [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..]) =>
                {
                    let length = name.iter().take_while(|&&byte| continues_name(byte)).count();
                    break (Token::Variable(&name[..length]), 1 + length);
                }
                [b' ' | b'\t' | b'\r' | b'\n' | b'\x0c', ..] => 1,
                [b'#', ..] => rest.iter().take_while(|byte| !b"\r\n".contains(byte)).count(),
                [b'(', b'*', ..] => self.comment_length(rest)?,
                [b'(', ..] => break (Token::Open(b'('), 1),
                [b')', ..] => break (Token::Close(b')'), 1),
                [b',', ..] => break (Token::Comma, 1),
                [b'*', ..] => break (Token::Star, 1),
                [b'=', b'>', ..] if !self.reads_equations => break (Token::Implies, 2),
                [b'=', ..] => break (Token::Equals, 1),
                [b'-', b'>', ..] => break (Token::Arrow, 2),
                [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_', ..] => break word(rest),
                _ if self.reads_equations => return Err(self.stray(rest)),
                [open @ (b'[' | b'{' | b'<'), ..] => break (Token::Open(*open), 1),
                [close @ (b']' | b'}' | b'>'), ..] => break (Token::Close(*close), 1),
                [b':', ..] => break (Token::Colon, 1),
                [b'|', ..] => break (Token::Bar, 1),
                [b'.', ..] => break (Token::Dot, 1),
                _ => return Err(self.stray(rest)),
            };
        };
        (self.token, self.end) = (token, self.start + length);
        Ok(())
    }

    /// The error of finding the next token in place of `what`.
    #[cold]
    pub fn expected(&self, what: &str) -> Error {
        let found = match self.token {
            Token::EndOfLine => "the end of the line".into(),
            Token::EndOfText => "the end of the text".into(),
            _ => quoted("", self.text()),
        };
        Error::syntax(self.start, format!("expected {what}, found {found}"))
    }

    fn comment_length(&self, comment: &[u8]) -> Result<usize, Error> {
        let (mut length, mut depth) = (2, 1usize);
        while depth > 0 {
            match comment[length..] {
                [] => return Err(Error::syntax(self.start, "this comment is not closed")),
                [b'(', b'*', ..] => (length, depth) = (length + 2, depth + 1),
                [b'*', b')', ..] => (length, depth) = (length + 2, depth - 1),
                _ => length += 1,
            }
        }
        Ok(length)
    }

    #[cold]
    fn stray(&self, rest: &[u8]) -> Error {
        if let [b'\'', after @ ..] = rest {
            return match after.first() {
                Some(0x80..) => Error::syntax(self.start + 1, explain_stray(after)),
                _ => Error::syntax(self.start, "a quote must be followed by a name, as in `'a`"),
            };
        }
        Error::syntax(self.start, explain_stray(rest))
    }
}

fn explain_stray(rest: &[u8]) -> String {
    if let Some(advice) = milner_encoding::explain_character(rest) {
        return advice;
    }
    let first = rest[..rest.len().min(4)].utf8_chunks().next();
    // What is not UTF-8 is taken for Latin-1.
    let character = first.and_then(|chunk| chunk.valid().chars().next()).unwrap_or(rest[0].into());
    let code = u32::from(character);
    match character {
        '\r' => "found a carriage return with no line feed; save with LF or CRLF".to_owned(),
        '\u{80}'.. if character.is_alphanumeric() => {
            format!("found `{character}` (U+{code:04X}); write names in ASCII")
        }
        _ => format!("unexpected character `{}`", character.escape_default()),
    }
}

fn continues_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\''
}

/// A keyword, or a name with any module path before it.
fn word(rest: &[u8]) -> (Token<'_>, usize) {
    let mut length = 1;
    loop {
        match rest[length..] {
            [byte, ..] if continues_name(byte) => length += 1,
            [b'.', next, ..] if next.is_ascii_alphabetic() || next == b'_' => length += 2,
            _ => break,
        }
    }
    let token = match &rest[..length] {
        b"_" => Token::Wildcard,
        b"as" => Token::As,
        name => Token::Name(name),
    };
    (token, length)
}
