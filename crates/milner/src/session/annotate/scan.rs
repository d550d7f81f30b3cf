//! The punctuation between nodes, which the tree does not keep.

use std::ops::Range;

/// The bytes of `text[range]` that are neither blank nor in a comment, with their offsets.
pub(super) fn significant(text: &[u8], range: Range<usize>) -> impl Iterator<Item = (usize, u8)> {
    let (mut at, mut depth, mut in_string) = (range.start, 0usize, false);
    std::iter::from_fn(move || {
        while at < range.end {
            at += match text[at..] {
                [b'\\', _, ..] if in_string => 2,
                [b'\'', b'"', b'\'', ..] if depth > 0 && !in_string => 3,
                [b'"', ..] if depth > 0 => {
                    in_string = !in_string;
                    1
                }
                [b'(', b'*', ..] if !in_string => {
                    depth += 1;
                    2
                }
                [b'*', b')', ..] if depth > 0 && !in_string => {
                    depth -= 1;
                    2
                }
                [byte, ..] if depth == 0 && !byte.is_ascii_whitespace() => {
                    at += 1;
                    return Some((at - 1, byte));
                }
                _ => 1,
            };
        }
        None
    })
}

/// The first such byte from `start` on.
pub(super) fn next_byte(text: &[u8], start: u32) -> Option<u8> {
    significant(text, start as usize..text.len()).next().map(|(_, byte)| byte)
}

/// The first `=`, `:` or `-` of `->` between two nodes, with its offset.
pub(super) fn sign_between(text: &[u8], start: u32, end: u32) -> Option<(usize, u8)> {
    significant(text, start as usize..end as usize).find(|(_, byte)| b"=:-".contains(byte))
}

pub(super) fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'' | 0x80..)
}

/// Whether a value's name is one that needs no parentheses.
pub(super) fn is_identifier(name: &str) -> bool {
    let operators = ["or", "mod", "land", "lor", "lxor", "lsl", "lsr", "asr"];
    name.bytes().all(is_name_byte) && !operators.contains(&name)
}
