//! Names as dense integers.

use std::hash::BuildHasher;
use std::sync::{Mutex, PoisonError};

use bumpalo::Bump;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// An interned name. Symbols are numbered from zero, so they can index arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

impl Symbol {
    /// The symbol's number.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The symbol that [`Symbol::index`] gave this number for.
    #[inline]
    pub fn from_index(index: u32) -> Self {
        Self(index)
    }
}

macro_rules! known_symbols {
    ($($name:ident $text:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($name),* }
        const KNOWN: &[&str] = &[$($text),*];
        impl Symbol {
            $(#[doc = concat!("`", $text, "`, the same in every [`Names`].")]
            pub const $name: Symbol = Symbol(Known::$name as u32);)*
        }
    };
}

known_symbols! {
    UNDERSCORE "_" UNIT_VALUE "()" TRUE "true" FALSE "false" NIL "[]" CONS "::"
    NONE "None" SOME "Some"
    INT "int" CHAR "char" STRING "string" BYTES "bytes" FLOAT "float" BOOL "bool" UNIT "unit"
    EXN "exn" ARRAY "array" LIST "list" OPTION "option" INT32 "int32" INT64 "int64"
    NATIVEINT "nativeint" LAZY_T "lazy_t" FORMAT6 "format6"
    STDLIB "Stdlib" ARRAY_MODULE "Array" STRING_MODULE "String" GET "get" SET "set"
}

const RECENT_SLOTS: usize = 512;
/// How many symbols [`Names::recalled`] keeps.
const MOST_RECALLED: usize = 256;
/// A place in a family that has no name yet.
const VACANT: u32 = u32::MAX;

/// The table of interned names.
///
/// Names that differ only in a last digit form a *family*, which has one entry in the hash tables.
/// Generated programs number their names, and their tables then stay in the cache ten times longer.
#[derive(Debug)]
pub struct Names {
    /// Names that fit a machine word, which are found without reading their text. The key of a
    /// family ends in `0`, and its value is an index of `families`; any other value is a symbol.
    short: HashTable<(u64, u32)>,
    /// The short name that was last interned in each slot.
    recent: Box<[(u64, Symbol); RECENT_SLOTS]>,
    long: HashTable<LongEntry>,
    /// The symbols by last digit.
    families: Vec<[u32; 10]>,
    recalled: Vec<Symbol>,
    /// The texts live in `arena`, not for ever: none leaves without a borrow of the table.
    texts: Vec<&'static str>,
    /// Never locked: the mutex only lets threads share a table that nobody is adding to.
    arena: Mutex<Bump>,
}

#[derive(Clone, Copy, Debug)]
struct LongEntry {
    /// Kept so that the table grows without reading the texts.
    hash: u32,
    /// The name, or the first of the family.
    symbol: Symbol,
    /// As in `Names::short`.
    value: u32,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self {
            short: HashTable::with_capacity(200),
            recent: Box::new([(u64::from(b'_'), Symbol::UNDERSCORE); RECENT_SLOTS]),
            long: HashTable::new(),
            families: Vec::new(),
            recalled: Vec::new(),
            texts: Vec::with_capacity(200),
            arena: Mutex::default(),
        };
        for text in KNOWN {
            match pack(text) {
                Some(word) => names.look_up_packed(word),
                None => names.intern(text),
            };
        }
        names
    }
}

impl Names {
    /// The symbol for `text`.
    pub fn intern(&mut self, text: &str) -> Symbol {
        if let Some(word) = pack(text) {
            return self.intern_packed(word);
        }
        let (hash, digit) = hash_long(text);
        let entry = self.find_long(hash, text, digit);
        self.recall(entry, digit).unwrap_or_else(|| {
            let symbol = self.store(text);
            if let Some(value) = self.enrol(symbol, entry, digit) {
                let entry = LongEntry { hash, symbol, value };
                self.long.insert_unique(spread(hash), entry, |entry| spread(entry.hash));
            }
            symbol
        })
    }

    /// The symbol for a name of at most eight bytes, given as a little-endian word padded with
    /// zeros. The name must be UTF-8 and have no zero byte.
    #[inline(always)]
    pub fn intern_packed(&mut self, word: u64) -> Symbol {
        self.recent(word).unwrap_or_else(|| self.look_up_packed(word))
    }

    /// What [`Names::intern_packed`] would give, if it gave that a short while ago. This takes a
    /// third of the instructions of a look-up.
    #[inline(always)]
    pub fn recent(&self, word: u64) -> Option<Symbol> {
        let (key, symbol) = self.recent[recent_slot(word)];
        (key == word).then_some(symbol)
    }

    /// The symbol for `text`, if it has one.
    pub fn find(&self, text: &str) -> Option<Symbol> {
        match pack(text).map(split_packed) {
            Some((key, digit)) => self.member(self.find_short(key)?, digit),
            None => {
                let (hash, digit) = hash_long(text);
                self.member(self.find_long(hash, text, digit)?, digit)
            }
        }
    }

    /// Takes some of the symbols that were interned again after a while, since the last call.
    /// What a host keeps for these has probably left the cache, and is worth fetching early.
    pub fn recalled(&mut self) -> impl Iterator<Item = Symbol> {
        self.recalled.drain(..)
    }

    /// The text of a symbol from this table.
    #[inline]
    pub fn text(&self, symbol: Symbol) -> &str {
        self.texts[symbol.index()]
    }

    /// How many symbols there are; every [`Symbol::index`] is below it.
    #[inline]
    pub fn count(&self) -> usize {
        self.texts.len()
    }

    #[inline(never)]
    fn look_up_packed(&mut self, word: u64) -> Symbol {
        let (key, digit) = split_packed(word);
        let entry = self.find_short(key);
        let symbol = self.recall(entry, digit).unwrap_or_else(|| {
            let bytes = &word.to_le_bytes()[..8 - word.leading_zeros() as usize / 8];
            let symbol = self.store(str::from_utf8(bytes).unwrap_or_default());
            if let Some(value) = self.enrol(symbol, entry, digit) {
                self.short.insert_unique(hash_word(key), (key, value), |entry| hash_word(entry.0));
            }
            symbol
        });
        self.recent[recent_slot(word)] = (word, symbol);
        symbol
    }

    #[inline(always)]
    fn find_short(&self, key: u64) -> Option<u32> {
        self.short.find(hash_word(key), |entry| entry.0 == key).map(|entry| entry.1)
    }

    fn find_long(&self, hash: u32, text: &str, digit: Option<usize>) -> Option<u32> {
        let is_same = |entry: &LongEntry| {
            entry.hash == hash && {
                let (other, other_digit) = split_text(self.text(entry.symbol));
                other_digit.is_some() == digit.is_some() && other == split_text(text).0
            }
        };
        self.long.find(spread(hash), is_same).map(|entry| entry.value)
    }

    /// The symbol that a table's value and a name's last digit lead to.
    #[inline(always)]
    fn member(&self, value: u32, digit: Option<usize>) -> Option<Symbol> {
        let number = digit.map_or(value, |digit| self.families[value as usize][digit]);
        (number != VACANT).then_some(Symbol(number))
    }

    #[inline(always)]
    fn recall(&mut self, value: Option<u32>, digit: Option<usize>) -> Option<Symbol> {
        let symbol = self.member(value?, digit)?;
        if self.recalled.len() < MOST_RECALLED {
            self.recalled.push(symbol);
        }
        Some(symbol)
    }

    /// Puts a new symbol in its family. Gives the value for a new entry, if it needs one.
    fn enrol(&mut self, symbol: Symbol, family: Option<u32>, digit: Option<usize>) -> Option<u32> {
        let Some(digit) = digit else { return Some(symbol.0) };
        let index = family.unwrap_or_else(|| {
            self.families.push([VACANT; 10]);
            self.families.len() as u32 - 1
        });
        self.families[index as usize][digit] = symbol.0;
        family.is_none().then_some(index)
    }

    #[allow(unsafe_code)]
    fn store(&mut self, text: &str) -> Symbol {
        let arena = self.arena.get_mut().unwrap_or_else(PoisonError::into_inner);
        let copy: *const str = arena.alloc_str(text);
        // SAFETY: the arena is never reset and its chunks never move, so the copy lives as long as
        // the table, and `text` lends it for no longer than that.
        self.texts.push(unsafe { &*copy });
        Symbol(self.texts.len() as u32 - 1)
    }
}

fn pack(text: &str) -> Option<u64> {
    if text.len() > 8 {
        return None;
    }
    text.bytes().rev().try_fold(0, |word, byte| (byte != 0).then_some(word << 8 | u64::from(byte)))
}

#[inline(always)]
fn recent_slot(word: u64) -> usize {
    (word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - RECENT_SLOTS.ilog2())) as usize
}

/// Folds the product's halves together, so that names which differ only at their end spread too.
#[inline(always)]
fn hash_word(word: u64) -> u64 {
    let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

/// The key of a packed name, and its last digit if it ends in one.
#[inline(always)]
fn split_packed(word: u64) -> (u64, Option<usize>) {
    let shift = (word | 1).ilog2() & !7;
    match (word >> shift).wrapping_sub(u64::from(b'0')) {
        digit @ 0..10 => (word - (digit << shift), Some(digit as usize)),
        _ => (word, None),
    }
}

/// A name less its last digit, and that digit, if it ends in one.
#[inline(always)]
fn split_text(text: &str) -> (&[u8], Option<usize>) {
    match text.as_bytes() {
        [stem @ .., digit @ b'0'..=b'9'] => (stem, Some(usize::from(digit - b'0'))),
        whole => (whole, None),
    }
}

fn hash_long(text: &str) -> (u32, Option<usize>) {
    let (stem, digit) = split_text(text);
    (FxBuildHasher.hash_one(stem) as u32, digit)
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_text_has_one_symbol() {
        let mut texts: Vec<String> = (0..5000).map(|n| format!("name_{n}")).collect();
        texts.extend(["", "a", "a\0", "\0", "é", "eightéé"].map(String::from));
        texts.extend(["0", "7", "name_", "long_name_", "long_name_1", "a:"].map(String::from));
        texts.extend((2..300).rev().map(|n| format!("long_name_{}", n * 7)));
        let mut names = Names::default();
        let before = names.count();
        assert!(texts.iter().all(|text| names.find(text).is_none()));
        let symbols: Vec<Symbol> = texts.iter().map(|text| names.intern(text)).collect();
        for (text, symbol) in texts.iter().zip(symbols) {
            assert_eq!(names.text(symbol), text);
            assert_eq!(names.find(text), Some(symbol));
            assert_eq!(names.intern(text), symbol);
        }
        assert_eq!(names.count(), before + texts.len());
    }

    #[test]
    fn known_and_packed_names_agree_with_their_text() {
        let mut names = Names::default();
        assert_eq!(names.intern("nativeint"), Symbol::NATIVEINT);
        assert_eq!(names.intern_packed(u64::from_le_bytes(*b"Some\0\0\0\0")), Symbol::SOME);
    }

    #[test]
    fn a_table_is_usable_from_another_thread() {
        let mut names = Names::default();
        let symbol = names.intern("a_rather_long_name");
        let text = std::thread::spawn(move || names.text(symbol).to_owned()).join().unwrap();
        assert_eq!(text, "a_rather_long_name");
    }
}
