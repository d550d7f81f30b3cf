//! Bytes to tokens, one at a time.

mod comments;
mod numbers;
mod operators;
mod strings;
mod token;
mod words;

use milner_ast::{Names, Span, Symbol};

use crate::error::SyntaxError;
use milner_encoding::{explain_character, first_character};
pub(crate) use token::Token;

/// The current token, which is all of the lexer's state: a copy is a point to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    pub token: Token,
    pub start: u32,
    pub end: u32,
    /// Where the token before ended.
    pub previous_end: u32,
    /// Set for names and labels only.
    pub symbol: Symbol,
}

/// The source is shorter than `u32::MAX`, so its offsets fit a span.
pub(crate) struct Lexer<'a> {
    pub source: &'a [u8],
    pub names: &'a mut Names,
    pub current: Cursor,
    /// Why the last `Error` or `BadNumber` token is one.
    pub error: Option<SyntaxError>,
}

impl<'a> Lexer<'a> {
    /// A lexer on the first token at or after `offset`.
    pub fn new(source: &'a [u8], offset: u32, names: &'a mut Names) -> Self {
        let current = Cursor {
            token: Token::EndOfInput,
            start: offset,
            end: offset,
            previous_end: offset,
            symbol: Symbol::UNDERSCORE,
        };
        let mut lexer = Self { source, names, current, error: None };
        lexer.advance();
        lexer
    }

    /// Moves to the next token. The commonest ones, after at most one space, are read here.
    #[inline(never)]
    pub fn advance(&mut self) {
        let at = self.current.end as usize;
        self.current.previous_end = self.current.end;
        match self.source.get(at..at + 10) {
            Some([b')', ..]) => {
                self.current.start = at as u32;
                self.emit(Token::CloseParen, at + 1);
            }
            Some([b' ', rest @ ..]) => self.common_token(at + 1, rest),
            Some(rest) => self.common_token(at, rest),
            None => self.any_token(at, self.byte(at)),
        }
    }

    #[inline(always)]
    fn common_token(&mut self, at: usize, rest: &[u8]) {
        self.current.start = at as u32;
        match rest[0] {
            b'a'..=b'z' => self.word(at, rest, Token::Lower),
            b'(' if rest[1] != b'*' => self.emit(Token::OpenParen, at + 1),
            first => self.any_token(at, first),
        }
    }

    /// Reads the first token at or after `at`, where the byte is `first`.
    #[inline(never)]
    fn any_token(&mut self, mut at: usize, mut first: u8) {
        if matches!(first, b' ' | b'\n') {
            at = self.skip(at + 1, |byte| matches!(byte, b' ' | b'\n'));
            first = self.byte(at);
        }
        self.current.start = at as u32;
        match first {
            b'a'..=b'z' | b'_' => self.word_at(at, Token::Lower),
            b'A'..=b'Z' => self.word_at(at, Token::Upper),
            b'(' if self.byte(at + 1) == b'*' => self.uncommon(at),
            b'(' => self.emit(Token::OpenParen, at + 1),
            b')' => self.emit(Token::CloseParen, at + 1),
            b']' => self.emit(Token::CloseBracket, at + 1),
            b'}' => self.emit(Token::CloseBrace, at + 1),
            b',' => self.emit(Token::Comma, at + 1),
            b'`' => self.emit(Token::Backquote, at + 1),
            b';' if self.byte(at + 1) == b';' => self.emit(Token::SemiSemi, at + 2),
            b';' => self.emit(Token::Semi, at + 1),
            b'0'..=b'9' => self.number(at),
            b'"' => self.string(at),
            b'\'' => self.character(at),
            b'[' if self.byte(at + 1) == b']' => self.emit(Token::OpenBracket, at + 1),
            b'[' => self.open_bracket(at),
            b'{' => self.open_brace(at),
            b':' => self.colon(at),
            b'.' => self.dot(at),
            b'!' | b'~' | b'?' => self.prefix_operator(at),
            b'=' | b'<' | b'>' | b'|' | b'&' | b'$' | b'@' | b'^' | b'+' | b'-' | b'*' | b'/'
            | b'%' => self.infix_operator(at, first),
            _ => self.uncommon(at),
        }
    }

    /// Skips comments, directives and every kind of blank, then reads a token.
    #[inline(never)]
    fn uncommon(&mut self, start: usize) {
        let mut at = start;
        loop {
            self.current.start = at as u32;
            at = match self.source.get(at) {
                None => return self.emit(Token::EndOfInput, at),
                Some(b' ' | b'\n' | b'\t' | b'\x0c') => at + 1,
                Some(b'\r') => match self.line_break_end(at) {
                    Some(end) => end,
                    None => return self.illegal_character(at),
                },
                Some(b'(') if self.byte(at + 1) == b'*' => match self.comment_end(at) {
                    Some(end) => end,
                    None => return,
                },
                Some(b'#') if !self.at_directive(at) => return self.hash(at),
                Some(b'#') => match self.directive_end(at) {
                    Some(end) => end,
                    None => return,
                },
                Some(_) if at == start => return self.unusual_character(at),
                Some(_) => break,
            };
        }
        let previous_end = self.current.previous_end;
        self.current.end = at as u32;
        self.advance();
        self.current.previous_end = previous_end;
    }

    /// The token after the current one.
    pub fn peek(&mut self) -> Token {
        let here = self.current;
        self.advance();
        std::mem::replace(&mut self.current, here).token
    }

    /// The text of the current token.
    pub fn text(&self) -> &'a [u8] {
        &self.source[self.current.start as usize..self.current.end as usize]
    }

    /// The symbol for the text of the current token, which is an operator.
    #[inline]
    pub fn operator_symbol(&mut self) -> Symbol {
        match self.text() {
            text if text.len() <= 8 => self.names.intern_packed(words::pack(text)),
            _ => self.intern(self.current.start as usize, self.current.end as usize),
        }
    }

    fn intern(&mut self, start: usize, end: usize) -> Symbol {
        let bytes = &self.source[start..end];
        match str::from_utf8(bytes) {
            Ok(text) => self.names.intern(text),
            Err(_) => self.names.intern(&bytes.iter().copied().map(char::from).collect::<String>()),
        }
    }

    /// The byte at an offset, or zero past the end.
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        self.source.get(at).copied().unwrap_or(0)
    }

    /// The first offset from `at` whose byte fails the test, or the end.
    #[inline(always)]
    fn skip(&self, mut at: usize, test: impl Fn(u8) -> bool) -> usize {
        while self.source.get(at).is_some_and(|&byte| test(byte)) {
            at += 1;
        }
        at
    }

    fn line_break_end(&self, at: usize) -> Option<usize> {
        let feed = self.skip(at, |byte| byte == b'\r');
        (self.byte(feed) == b'\n').then_some(feed + 1)
    }

    #[inline(always)]
    fn emit(&mut self, token: Token, end: usize) {
        self.current.token = token;
        self.current.end = end as u32;
    }

    #[cold]
    fn fail(&mut self, start: usize, end: usize, message: &str) {
        let end = end.min(self.source.len());
        self.error = Some(SyntaxError::invalid(Span::new(start as u32, end as u32), message));
        self.emit(Token::Error, end);
    }

    /// Blames the opening of something that the input ends inside.
    #[cold]
    fn fail_unclosed(&mut self, start: usize, end: usize, message: &str) {
        self.fail(start, end, message);
        if let Some(error) = &mut self.error {
            error.at_end = true;
        }
    }

    #[cold]
    fn illegal_character(&mut self, at: usize) {
        let rest = &self.source[at..];
        let (character, length) = first_character(rest).unwrap_or(('\0', 1));
        let code = u32::from(character);
        let message = explain_character(rest).unwrap_or_else(|| match character {
            '\\' => "found `\\` outside a string; a function is written `fun x -> ...`".to_owned(),
            '\r' => "found a carriage return with no line feed; save with LF or CRLF".to_owned(),
            _ if character.is_alphanumeric() => {
                format!("found `{character}` (U+{code:04X}); write names in ASCII")
            }
            _ => format!("the character U+{code:04X} may only be in a string or a comment"),
        });
        self.fail(at, at + length, &message);
    }
}
