//! String and character literals.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memchr2};

use super::words::is_ascii_name_byte;
use super::{Lexer, Token};
use milner_encoding::first_character;

/// What a backslash and the bytes after it stand for.
enum Escape {
    Byte(u8),
    /// A decimal or octal code above 255.
    LargeByte,
    /// `\u{…}`, which may be no character.
    Unicode(Option<char>),
    /// No escape: in a string, the backslash stands for itself.
    Unknown,
}

fn code(digits: &[u8], radix: u32) -> Option<u32> {
    digits.iter().try_fold(0, |code, &byte| Some(code * radix + char::from(byte).to_digit(radix)?))
}

/// Reads the escape that `rest` starts with, and gives its length with the backslash.
fn escape(rest: &[u8]) -> (Escape, usize) {
    let numeric = |digits: Range<usize>, radix| {
        let end = digits.end;
        match rest.get(digits).and_then(|digits| code(digits, radix)) {
            Some(code) => (u8::try_from(code).map_or(Escape::LargeByte, Escape::Byte), end),
            None => (Escape::Unknown, 1),
        }
    };
    match rest[1..] {
        [byte @ (b'\\' | b'\'' | b'"' | b' '), ..] => (Escape::Byte(byte), 2),
        [b'n', ..] => (Escape::Byte(b'\n'), 2),
        [b't', ..] => (Escape::Byte(b'\t'), 2),
        [b'b', ..] => (Escape::Byte(8), 2),
        [b'r', ..] => (Escape::Byte(b'\r'), 2),
        [b'0'..=b'9', ..] => numeric(1..4, 10),
        [b'o', ..] => numeric(2..5, 8),
        [b'x', ..] => numeric(2..4, 16),
        [b'u', b'{', ref inside @ ..] => {
            let count = inside.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
            if count == 0 || inside.get(count) != Some(&b'}') {
                return (Escape::Unknown, 1);
            }
            let code = if count <= 6 { code(&inside[..count], 16) } else { None };
            (Escape::Unicode(code.and_then(char::from_u32)), count + 4)
        }
        _ => (Escape::Unknown, 1),
    }
}

const LARGE_BYTE: &str = "this escape is outside the range of characters, 0 to 255";

impl<'a> Lexer<'a> {
    #[inline(never)]
    pub(super) fn string(&mut self, start: usize) {
        if let Some((token, end)) = self.string_end(start, false) {
            self.emit(token, end);
        }
    }

    /// Finds the end of the string that opens at `start`, or fails the token.
    #[inline]
    pub(super) fn string_end(&mut self, start: usize, in_comment: bool) -> Option<(Token, usize)> {
        let (mut token, mut at) = (Token::PlainString, start + 1);
        while let Some(distance) = memchr2(b'"', b'\\', &self.source[at..]) {
            at += distance;
            if self.source[at] == b'"' {
                return Some((token, at + 1));
            }
            token = Token::EscapedString;
            let (escape, length) = escape(&self.source[at..]);
            let problem = match escape {
                Escape::LargeByte if !in_comment => LARGE_BYTE,
                Escape::Unicode(None) => "this escape is not a Unicode character",
                _ => {
                    at += length;
                    continue;
                }
            };
            self.fail(at, at + length, problem);
            return None;
        }
        let message = match in_comment {
            true => "this string, inside a comment, is never closed",
            false => "this string is never closed",
        };
        self.fail_unclosed(start, start + 1, message);
        None
    }

    /// Where the `id` is, if the brace at `start` opens `{id|` or `{%name id|`.
    pub(super) fn quoted_string_delimiter(&self, start: usize) -> Option<Range<usize>> {
        let mut at = start + 1;
        if self.byte(at) == b'%' {
            at += usize::from(self.byte(at + 1) == b'%');
            loop {
                if !matches!(self.byte(at + 1), b'a'..=b'z' | b'A'..=b'Z' | b'_') {
                    return None;
                }
                at = self.skip(at + 1, is_ascii_name_byte);
                if self.byte(at) != b'.' {
                    break;
                }
            }
            at = self.skip(at, |byte| matches!(byte, b' ' | b'\t' | b'\x0c'));
        }
        let end = self.skip(at, is_delimiter_byte);
        (self.byte(end) == b'|').then_some(at..end)
    }

    pub(super) fn quoted_string_end(&self, delimiter: Range<usize>) -> Option<usize> {
        let text = delimiter.end + 1;
        let delimiter = &self.source[delimiter];
        memchr_iter(b'|', &self.source[text..]).find_map(|bar| {
            let start = text + bar + 1;
            let end = self.skip(start, is_delimiter_byte);
            (self.byte(end) == b'}' && &self.source[start..end] == delimiter).then_some(end + 1)
        })
    }

    /// The bytes that the current token, a string, stands for. Escapes are resolved in `buffer`.
    pub fn string_value<'b>(&self, buffer: &'b mut Vec<u8>) -> &'b [u8]
    where
        'a: 'b,
    {
        let text = self.text();
        let margin = match self.current.token {
            Token::QuotedString => memchr(b'|', text).map_or(1, |bar| bar + 1),
            _ => 1,
        };
        if self.current.token != Token::EscapedString {
            return &text[margin..text.len() - margin];
        }
        buffer.clear();
        let (mut at, end) = (self.current.start as usize + 1, self.current.end as usize - 1);
        while let Some(distance) = memchr(b'\\', &self.source[at..end]) {
            buffer.extend_from_slice(&self.source[at..at + distance]);
            at += distance;
            if let Some(next_line) = self.line_break_end(at + 1) {
                at = self.skip(next_line, |byte| matches!(byte, b' ' | b'\t'));
                continue;
            }
            let (escape, length) = escape(&self.source[at..end]);
            match escape {
                Escape::Byte(byte) => buffer.push(byte),
                Escape::Unicode(Some(character)) => {
                    buffer.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
                }
                _ => buffer.push(b'\\'),
            }
            at += length;
        }
        buffer.extend_from_slice(&self.source[at..end]);
        buffer
    }

    /// Reads a character literal, or the quote of a type variable.
    #[inline(never)]
    pub(super) fn character(&mut self, start: usize) {
        let rest = &self.source[start + 1..];
        match (rest, self.character_end(start)) {
            ([b'\\', ..], Some(end)) if matches!(escape(rest).0, Escape::LargeByte) => {
                self.fail(start, end, LARGE_BYTE);
            }
            (_, Some(end)) => self.emit(Token::Char, end),
            ([b'\\', ..], None) => self.fail(start, start + 2, "this is not a valid escape"),
            ([b'\'', ..], None) => self.fail(start, start + 2, "this character literal is empty"),
            ([0x80..=0xff, ..], None)
                if let Some((_, length)) = first_character(rest)
                    && rest.get(length) == Some(&b'\'') =>
            {
                let message = "a character literal holds one byte; write this one as a string";
                self.fail(start, start + length + 2, message);
            }
            _ => self.emit(Token::Quote, start + 1),
        }
    }

    /// The end of the character literal that opens at `start`, if it has the form of one.
    pub(super) fn character_end(&self, start: usize) -> Option<usize> {
        let inside = start + 1;
        let close = match self.source.get(inside)? {
            b'\\' => match escape(&self.source[inside..]) {
                (Escape::Byte(_) | Escape::LargeByte, length) => inside + length,
                _ => return None,
            },
            b'\r' | b'\n' => self.line_break_end(inside)?,
            b'\'' => return None,
            _ => inside + 1,
        };
        (self.byte(close) == b'\'').then_some(close + 1)
    }
}

fn is_delimiter_byte(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'_')
}
