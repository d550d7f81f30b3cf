//! Names and keywords.

use super::operators::IS_OPERATOR_BYTE;
use super::{Lexer, Token};
use milner_encoding::first_character;

/// The keywords of at most eight bytes.
#[rustfmt::skip]
const SHORT_KEYWORDS: [(&str, Token); 54] = {
    use Token::*;
    [
        ("_", Underscore), ("and", And), ("as", As), ("asr", Power), ("assert", Assert),
        ("begin", Begin), ("class", Class), ("do", Do), ("done", Done), ("downto", Downto),
        ("else", Else), ("end", End), ("external", External), ("false", False), ("for", For),
        ("fun", Fun), ("function", Function), ("functor", Functor), ("if", If), ("in", In),
        ("include", Include), ("inherit", ClassKeyword), ("land", Multiplicative), ("lazy", Lazy),
        ("let", Let), ("lor", Multiplicative), ("lsl", Power), ("lsr", Power),
        ("lxor", Multiplicative), ("match", Match), ("method", ClassKeyword),
        ("mod", Multiplicative), ("module", Module), ("mutable", Mutable), ("new", New),
        ("nonrec", Nonrec), ("object", Object), ("of", Of), ("open", Open), ("or", Or),
        ("private", Private), ("rec", Rec), ("sig", Sig), ("struct", Struct), ("then", Then),
        ("to", To), ("true", True), ("try", Try), ("type", Type), ("val", Val),
        ("virtual", ClassKeyword), ("when", When), ("while", While), ("with", With),
    ]
};

/// A perfect hash of the short keywords; building the table checks that it is one.
const fn keyword_slot(word: u64) -> usize {
    (word.wrapping_mul(0x8d88_348a_7eed_8d15) >> 56) as usize
}

static KEYWORD_TABLE: ([u64; 256], [Token; 256]) = {
    let mut table = ([0; 256], [Token::Lower; 256]);
    let mut index = 0;
    while index < SHORT_KEYWORDS.len() {
        let (text, token) = SHORT_KEYWORDS[index];
        let word = pack(text.as_bytes());
        assert!(table.0[keyword_slot(word)] == 0, "two keywords share a slot");
        table.0[keyword_slot(word)] = word;
        table.1[keyword_slot(word)] = token;
        index += 1;
    }
    table
};

static IS_NAME_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = matches!(byte as u8,
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'\'' | 0xc0..=0xd6 | 0xd8..=0xf6 | 0xf8..);
        byte += 1;
    }
    table
};

/// Whether the byte may continue a name: OCaml 4.13 still takes the letters of Latin-1.
#[inline(always)]
pub(super) fn is_name_byte(byte: u8) -> bool {
    IS_NAME_BYTE[usize::from(byte)]
}

pub(super) fn is_ascii_name_byte(byte: u8) -> bool {
    byte.is_ascii() && is_name_byte(byte)
}

/// At most eight bytes as a little-endian word.
pub(super) const fn pack(text: &[u8]) -> u64 {
    let (mut word, mut index) = (0, text.len());
    while index > 0 {
        index -= 1;
        word = word << 8 | text[index] as u64;
    }
    word
}

/// Keeps as many bytes of a word as the index says.
static LOW_BYTES: [u64; 9] = {
    let all = u64::MAX;
    [0, all >> 56, all >> 48, all >> 40, all >> 32, all >> 24, all >> 16, all >> 8, all]
};

#[inline(always)]
fn short_keyword(word: u64) -> Option<Token> {
    let slot = keyword_slot(word);
    (KEYWORD_TABLE.0[slot] == word).then(|| KEYWORD_TABLE.1[slot])
}

fn keyword(text: &[u8]) -> Option<Token> {
    match text {
        b"exception" => Some(Token::Exception),
        b"constraint" => Some(Token::Constraint),
        b"initializer" => Some(Token::ClassKeyword),
        _ if text.len() <= 8 => short_keyword(pack(text)),
        _ => None,
    }
}

impl Lexer<'_> {
    /// Reads a keyword, or a name of the given kind. Most fit a machine word, and are compared and
    /// interned as one.
    #[inline(always)]
    pub(super) fn word(&mut self, start: usize, rest: &[u8], kind: Token) {
        let Some(window) = rest.first_chunk::<9>() else { return self.any_word(start, kind) };
        let Some(length) = (1..9).find(|&index| !is_name_byte(window[index])) else {
            return self.any_word(start, kind);
        };
        let [bytes @ .., _] = *window;
        let word = u64::from_le_bytes(bytes) & LOW_BYTES[length];
        self.current.end = (start + length) as u32;
        match short_keyword(word) {
            // `let*` and `and+` go on after the keyword.
            Some(_) if IS_OPERATOR_BYTE[usize::from(window[length])] => self.any_word(start, kind),
            Some(keyword) => self.current.token = keyword,
            None => {
                self.current.token = kind;
                match self.names.recent(word) {
                    Some(symbol) => self.current.symbol = symbol,
                    None => self.intern_word(word),
                }
            }
        }
    }

    #[inline(never)]
    pub(super) fn word_at(&mut self, start: usize, kind: Token) {
        self.word(start, self.source.get(start..).unwrap_or_default(), kind);
    }

    #[inline(never)]
    fn intern_word(&mut self, word: u64) {
        // Latin-1 names are interned as UTF-8, so their own bytes are not a key.
        match word & 0x8080_8080_8080_8080 {
            0 => self.current.symbol = self.names.intern_packed(word),
            _ => self.any_word(self.current.start as usize, self.current.token),
        }
    }

    #[inline(never)]
    fn any_word(&mut self, start: usize, kind: Token) {
        let end = self.name_end(start);
        match keyword(&self.source[start..end]) {
            Some(keyword @ (Token::Let | Token::And))
                if is_binding_operator_start(self.byte(end)) =>
            {
                let end = self.skip(end + 1, super::operators::is_index_operator_start);
                let is_let = keyword == Token::Let;
                self.emit(if is_let { Token::LetOperator } else { Token::AndOperator }, end);
            }
            Some(keyword) => self.emit(keyword, end),
            None => {
                self.current.symbol = self.intern(start, end);
                self.emit(kind, end);
            }
        }
    }

    /// Stops short of a UTF-8 sequence, whose first byte is a Latin-1 letter.
    fn name_end(&self, start: usize) -> usize {
        let end = self.skip(start + 1, is_name_byte);
        if self.byte(end).is_ascii() {
            return end;
        }
        end - usize::from(end > start + 1 && self.starts_utf8(end - 1))
    }

    fn starts_utf8(&self, at: usize) -> bool {
        first_character(&self.source[at..]).is_some_and(|(_, length)| length > 1)
    }

    /// Reads a name that starts with a Latin-1 letter, or rejects the character.
    #[cold]
    pub(super) fn unusual_character(&mut self, start: usize) {
        let byte = self.byte(start);
        if !is_name_byte(byte) || self.starts_utf8(start) {
            return self.illegal_character(start);
        }
        self.any_word(start, if byte < 0xdf { Token::Upper } else { Token::Lower });
    }

    /// Reads `~l:` or `?l:` as `kind`, if the sign at `start` begins one.
    pub(super) fn label(&mut self, start: usize, kind: Token) -> bool {
        if !matches!(self.byte(start + 1), b'a'..=b'z' | b'_' | 0xdf..=0xf6 | 0xf8..) {
            return false;
        }
        let end = self.name_end(start + 1);
        if self.byte(end) != b':' {
            return false;
        }
        if keyword(&self.source[start + 1..end]).is_some_and(|token| token != Token::Underscore) {
            self.fail(start, end + 1, "a keyword cannot be a label");
        } else {
            self.current.symbol = self.intern(start + 1, end);
            self.emit(kind, end + 1);
        }
        true
    }
}

#[inline(always)]
fn is_binding_operator_start(byte: u8) -> bool {
    matches!(
        byte,
        b'$' | b'&' | b'*' | b'+' | b'-' | b'/' | b'<' | b'=' | b'>' | b'@' | b'^' | b'|'
    )
}
