//! Names as dense integers.

use rustc_hash::FxHashMap;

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

/// The table of interned names.
#[derive(Debug)]
pub struct Names {
    symbols: FxHashMap<Box<str>, Symbol>,
    texts: Vec<Box<str>>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self { symbols: FxHashMap::default(), texts: Vec::new() };
        for text in KNOWN {
            names.intern(text);
        }
        names
    }
}

impl Names {
    /// The symbol for `text`.
    pub fn intern(&mut self, text: &str) -> Symbol {
        if let Some(&symbol) = self.symbols.get(text) {
            return symbol;
        }
        let symbol = Symbol(self.texts.len() as u32);
        self.texts.push(text.into());
        self.symbols.insert(text.into(), symbol);
        symbol
    }

    /// The symbol for `text`, if it has one.
    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.symbols.get(text).copied()
    }

    /// The text of a symbol from this table.
    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol.index()]
    }
}
