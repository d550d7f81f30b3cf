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

/// The table of interned names.
#[derive(Debug)]
pub struct Names {
    /// Names that fit a machine word, which are found without reading their text.
    short: HashTable<(u64, Symbol)>,
    /// The short name that was last interned in each slot. Every entry is also in `short`.
    recent: Box<[(u64, Symbol); RECENT_SLOTS]>,
    long: HashTable<Symbol>,
    /// The texts live in `arena`, not for ever: none leaves without a borrow of the table.
    texts: Vec<&'static str>,
    /// Never locked: the mutex only lets threads share a table that nobody is adding to.
    arena: Mutex<Bump>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self {
            short: HashTable::with_capacity(200),
            recent: Box::new([(u64::from(b'_'), Symbol::UNDERSCORE); RECENT_SLOTS]),
            long: HashTable::new(),
            texts: Vec::with_capacity(200),
            arena: Mutex::default(),
        };
        for text in KNOWN {
            match pack(text) {
                Some(word) => names.add_packed(word),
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
        let hash = hash_text(text);
        self.find_long(hash, text).unwrap_or_else(|| {
            let symbol = self.store(text);
            self.long.insert_unique(hash, symbol, |other| hash_text(self.texts[other.index()]));
            symbol
        })
    }

    /// The symbol for a name of at most eight bytes, given as a little-endian word padded with
    /// zeros. The name must be UTF-8 and have no zero byte.
    #[inline(always)]
    pub fn intern_packed(&mut self, word: u64) -> Symbol {
        self.recent(word).unwrap_or_else(|| {
            let symbol = self.find_packed(word).unwrap_or_else(|| self.add_packed(word));
            self.recent[recent_slot(word)] = (word, symbol);
            symbol
        })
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
        match pack(text) {
            Some(word) => self.find_packed(word),
            None => self.find_long(hash_text(text), text),
        }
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

    #[inline(always)]
    fn find_packed(&self, word: u64) -> Option<Symbol> {
        self.short.find(hash_word(word), |entry| entry.0 == word).map(|entry| entry.1)
    }

    fn find_long(&self, hash: u64, text: &str) -> Option<Symbol> {
        self.long.find(hash, |&symbol| self.text(symbol) == text).copied()
    }

    #[cold]
    fn add_packed(&mut self, word: u64) -> Symbol {
        let length = 8 - word.leading_zeros() as usize / 8;
        let symbol = self.store(str::from_utf8(&word.to_le_bytes()[..length]).unwrap_or_default());
        self.short.insert_unique(hash_word(word), (word, symbol), |entry| hash_word(entry.0));
        symbol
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

fn hash_text(text: &str) -> u64 {
    FxBuildHasher.hash_one(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_text_has_one_symbol() {
        let mut texts: Vec<String> = (0..5000).map(|n| format!("name_{n}")).collect();
        texts.extend(["", "a", "a\0", "\0", "é", "eightéé"].map(String::from));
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
