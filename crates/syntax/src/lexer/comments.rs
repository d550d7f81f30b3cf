//! Comments, line directives and the `#!` line.

use std::ops::Range;

use super::Lexer;
use super::numbers::integer_value;
use super::words::is_ascii_name_byte;

static MATTERS_IN_COMMENT: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = matches!(byte as u8, b'(' | b'*' | b'"' | b'\'' | b'{');
        byte += 1;
    }
    table
};

impl Lexer<'_> {
    /// Finds the end of the comment that opens at `start`, or fails the token. Comments nest, and
    /// the string and character literals inside one hide what they contain.
    pub(super) fn comment_end(&mut self, start: usize) -> Option<usize> {
        let (mut depth, mut at) = (1usize, start + 2);
        loop {
            let prose = at;
            at = self.prose_end(at);
            at = match self.source[at..] {
                [] => break,
                [b'(', b'*', ..] => {
                    depth += 1;
                    at + 2
                }
                [b'*', b')', ..] if depth == 1 => return Some(at + 2),
                [b'*', b')', ..] => {
                    depth -= 1;
                    at + 2
                }
                [b'"', ..] => self.string_end(at, true)?.1,
                [b'\'', ..] if ends_in_name(&self.source[prose..at]) => {
                    self.skip(at, is_ascii_name_byte)
                }
                [b'\'', b'\'', ..] => at + 2,
                [b'\'', ..] => self.character_end(at).unwrap_or(at + 1),
                [b'{', ..] if let Some(delimiter) = self.quoted_string_delimiter(at) => {
                    let Some(end) = self.quoted_string_end(delimiter) else {
                        let message = "this string, inside a comment, is never closed";
                        self.fail_unclosed(at, at + 1, message);
                        return None;
                    };
                    end
                }
                _ => at + 1,
            };
        }
        let message = match self.byte(start + 2) {
            b')' => "this comment is never closed; the operator is written `( * )`",
            _ => "this comment is never closed",
        };
        self.fail_unclosed(start, start + 2, message);
        None
    }

    fn prose_end(&self, mut at: usize) -> usize {
        let matters = |byte: u8| MATTERS_IN_COMMENT[usize::from(byte)];
        while self.source[at..]
            .first_chunk::<8>()
            .is_some_and(|chunk| !chunk.iter().fold(false, |found, &byte| found | matters(byte)))
        {
            at += 8;
        }
        self.skip(at, |byte| !matters(byte))
    }

    /// Whether the `#` at `start` begins `# 12 "file"`, or a first line of `#!`.
    pub(super) fn at_directive(&self, start: usize) -> bool {
        match start.checked_sub(1) {
            None if self.byte(1) == b'!' => return true,
            Some(before) if self.byte(before) != b'\n' => return false,
            _ => {}
        }
        let number = self.directive_number(start);
        let open = self.skip(number.end, is_blank);
        !number.is_empty()
            && self.byte(open) == b'"'
            && self.byte(self.skip(open + 1, |byte| is_in_line(byte) && byte != b'"')) == b'"'
    }

    /// Finds the end of the directive at `start`, or fails the token.
    pub(super) fn directive_end(&mut self, start: usize) -> Option<usize> {
        let number = self.directive_number(start);
        if integer_value(&self.source[number.clone()], 10).is_none_or(|line| line >= 1 << 62) {
            self.fail(number.start, number.end, "this line number is out of range");
            return None;
        }
        Some(self.skip(start, is_in_line))
    }

    fn directive_number(&self, start: usize) -> Range<usize> {
        let digits = self.skip(start + 1, is_blank);
        digits..self.skip(digits, |byte| byte.is_ascii_digit())
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

fn is_in_line(byte: u8) -> bool {
    !matches!(byte, b'\r' | b'\n')
}

/// Whether a quote after this text is part of a name, as in `x'`.
fn ends_in_name(text: &[u8]) -> bool {
    (text.iter().rev().take_while(|&&byte| is_ascii_name_byte(byte)))
        .any(|byte| !byte.is_ascii_digit())
}
