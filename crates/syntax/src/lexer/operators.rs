//! Operators, and punctuation of more than one byte.

use super::{Lexer, Token};

/// Whether the byte may follow the dot of an indexing operator, or continue a binding operator.
pub(super) const fn is_index_operator_start(byte: u8) -> bool {
    matches!(byte, b'!' | b'$'..=b'&' | b'*' | b'+' | b'-' | b'/' | b':' | b'='..=b'@' | b'^' | b'|')
}

pub(super) static IS_OPERATOR_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] =
            is_index_operator_start(byte as u8) || matches!(byte as u8, b'.' | b'<' | b'~');
        byte += 1;
    }
    table
};

fn is_operator_byte(byte: u8) -> bool {
    IS_OPERATOR_BYTE[usize::from(byte)]
}

fn is_prefix_operator_byte(byte: u8) -> bool {
    is_operator_byte(byte) || byte == b'#'
}

impl Lexer<'_> {
    #[inline(never)]
    pub(super) fn infix_operator(&mut self, start: usize, first: u8) {
        let end = self.skip(start + 1, is_operator_byte);
        let second = self.byte(start + 1);
        let token = match (end - start, first, second) {
            (1, b'|', b']') => return self.emit(Token::CloseArray, end + 1),
            (1, b'>', b']' | b'}') => return self.emit(Token::CloseAngle, end + 1),
            (1, b'=', _) => Token::Equal,
            (1, b'<', _) => Token::Less,
            (1, b'|', _) => Token::Bar,
            (1, b'+', _) => Token::Plus,
            (1, b'-', _) => Token::Minus,
            (1, b'*', _) => Token::Star,
            (1, b'%', _) => Token::Percent,
            (1, b'&', _) | (2, b'&', b'&') => Token::Conjunction,
            (2, b'|', b'|') => Token::Disjunction,
            (2, b'-', b'>') => Token::Arrow,
            (2, b'<', b'-') => Token::LeftArrow,
            (2, b'-', b'.') => Token::MinusDot,
            (2, b'+', b'.') => Token::PlusDot,
            (2, b'+', b'=') => Token::PlusEqual,
            (_, b'*', b'*') => Token::Power,
            (_, b'*' | b'/' | b'%', _) => Token::Multiplicative,
            (_, b'+' | b'-', _) => Token::Additive,
            (_, b'@' | b'^', _) => Token::Concatenation,
            _ => Token::Comparison,
        };
        self.emit(token, end);
    }

    #[inline(never)]
    pub(super) fn prefix_operator(&mut self, start: usize) {
        let end = self.skip(start + 1, is_prefix_operator_byte);
        let token = match &self.source[start..end] {
            b"!" => Token::Bang,
            b"!=" => Token::Comparison,
            b"~" if self.label(start, Token::Label) => return,
            b"~" => Token::Tilde,
            b"?" if self.label(start, Token::OptionalLabel) => return,
            b"?" => Token::Question,
            _ => Token::PrefixOperator,
        };
        self.emit(token, end);
    }

    pub(super) fn hash(&mut self, start: usize) {
        let end = self.skip(start + 1, is_prefix_operator_byte);
        self.emit(if end == start + 1 { Token::Hash } else { Token::HashOperator }, end);
    }

    #[inline(never)]
    pub(super) fn dot(&mut self, start: usize) {
        match self.byte(start + 1) {
            b'.' => self.emit(Token::DotDot, start + 2),
            b'~' => self.fail(start, start + 2, "`.~` is reserved"),
            next if is_index_operator_start(next) => {
                self.emit(Token::DotOperator, self.skip(start + 2, is_operator_byte));
            }
            _ => self.emit(Token::Dot, start + 1),
        }
    }

    #[inline]
    pub(super) fn colon(&mut self, start: usize) {
        match self.byte(start + 1) {
            b':' => self.emit(Token::ColonColon, start + 2),
            b'=' => self.emit(Token::ColonEqual, start + 2),
            b'>' => self.emit(Token::ColonGreater, start + 2),
            _ => self.emit(Token::Colon, start + 1),
        }
    }

    #[inline(never)]
    pub(super) fn open_bracket(&mut self, start: usize) {
        let (token, length) = match self.source[start + 1..] {
            [b'|', ..] => (Token::OpenArray, 2),
            [b'<' | b'>', ..] => (Token::OpenVariantType, 2),
            [b'@', b'@', b'@', ..] => (Token::OpenFloatingAttribute, 4),
            [b'@', b'@', ..] => (Token::OpenItemAttribute, 3),
            [b'@', ..] => (Token::OpenAttribute, 2),
            [b'%', b'%', ..] => (Token::OpenItemExtension, 3),
            [b'%', ..] => (Token::OpenExtension, 2),
            _ => (Token::OpenBracket, 1),
        };
        self.emit(token, start + length);
    }

    #[inline(never)]
    pub(super) fn open_brace(&mut self, start: usize) {
        let Some(delimiter) = self.quoted_string_delimiter(start) else {
            return match self.byte(start + 1) {
                b'<' => self.emit(Token::OpenObjectCopy, start + 2),
                _ => self.emit(Token::OpenBrace, start + 1),
            };
        };
        let token = match self.source[start + 1..] {
            [b'%', b'%', ..] => Token::QuotedItemExtension,
            [b'%', ..] => Token::QuotedExtension,
            _ => Token::QuotedString,
        };
        match self.quoted_string_end(delimiter.clone()) {
            Some(end) => self.emit(token, end),
            None => self.fail_unclosed(start, delimiter.end + 1, "this string is never closed"),
        }
    }
}
