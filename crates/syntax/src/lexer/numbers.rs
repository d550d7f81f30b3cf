//! Integer and floating-point literals.

use super::words::is_ascii_name_byte;
use super::{Lexer, Token};

/// The value of some digits, among which `_` may stand, if it fits.
pub(super) fn integer_value(digits: &[u8], radix: u32) -> Option<u64> {
    (digits.iter().filter_map(|&byte| char::from(byte).to_digit(radix)))
        .try_fold(0u64, |value, digit| value.checked_mul(radix.into())?.checked_add(digit.into()))
}

impl Lexer<'_> {
    #[inline(never)]
    pub(super) fn number(&mut self, start: usize) {
        let end = self.skip(start + 1, |byte| byte.is_ascii_digit());
        let next = self.byte(end);
        // Eighteen digits always fit an `int`.
        if end - start <= 18 && next != b'.' && !super::words::is_name_byte(next) {
            self.emit(Token::Int, end);
        } else {
            self.any_number(start);
        }
    }

    #[inline(never)]
    fn any_number(&mut self, start: usize) {
        let prefixed = match (self.byte(start), self.byte(start + 1).to_ascii_lowercase()) {
            (b'0', b'x') => Some(16),
            (b'0', b'o') => Some(8),
            (b'0', b'b') => Some(2),
            _ => None,
        };
        let (radix, digits) = match prefixed {
            Some(radix) if char::from(self.byte(start + 2)).is_digit(radix) => (radix, start + 2),
            _ => (10, start),
        };
        let integer_end = self.digits_end(digits, radix);
        let value_end = self.fraction_end(integer_end, radix);
        let end = self.skip(value_end, is_ascii_name_byte);
        let (token, bits, type_name) = match (value_end > integer_end, &self.source[value_end..end])
        {
            (true, b"") => return self.emit(Token::Float, end),
            (false, b"") => (Token::Int, 63, "int"),
            (false, b"l") => (Token::Int32, 32, "int32"),
            (false, b"L") => (Token::Int64, 64, "int64"),
            (false, b"n") => (Token::NativeInt, 64, "nativeint"),
            (_, [b'g'..=b'z' | b'G'..=b'Z']) => {
                return self.bad_number(start, end, "this number has an unknown suffix");
            }
            _ => return self.fail(start, end, "this is not a valid number"),
        };
        // A decimal may reach the magnitude of the least value; the other bases fill every bit.
        let limit = if radix == 10 { 1 << (bits - 1) } else { u64::MAX >> (64 - bits) };
        let value = integer_value(&self.source[digits..integer_end], radix);
        if value.is_some_and(|value| value <= limit) {
            self.emit(token, end);
        } else {
            self.bad_number(start, end, &format!("this number is out of range for `{type_name}`"));
        }
    }

    fn digits_end(&self, at: usize, radix: u32) -> usize {
        self.skip(at, |byte| byte == b'_' || char::from(byte).is_digit(radix))
    }

    /// Skips the fraction and the exponent, where there are any.
    fn fraction_end(&self, mut at: usize, radix: u32) -> usize {
        let exponent_mark = match radix {
            10 => b'e',
            16 => b'p',
            _ => return at,
        };
        if self.byte(at) == b'.' {
            at = self.digits_end(at + 1, radix);
        }
        let exponent = at + 1 + usize::from(matches!(self.byte(at + 1), b'+' | b'-'));
        if self.byte(at).to_ascii_lowercase() == exponent_mark
            && self.byte(exponent).is_ascii_digit()
        {
            at = self.digits_end(exponent, 10);
        }
        at
    }

    fn bad_number(&mut self, start: usize, end: usize, message: &str) {
        self.fail(start, end, message);
        self.current.token = Token::BadNumber;
    }
}
