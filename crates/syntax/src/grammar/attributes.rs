//! Attributes, which are checked and dropped but for a few, and extension nodes.

use milner_ast::{Passing, descend};

use crate::lexer::Token;
use crate::parser::FileKind;
use crate::reader::{Failed, Parse, Reader};

const CLOSE: &str = "`]` to close this attribute";

/// A set of the attributes that bear on whether a declaration is accepted.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Marks(u8);

impl Marks {
    pub const UNBOXED: Self = Self(1);
    pub const UNTAGGED: Self = Self(2);
    pub const BOXED: Self = Self(4);
    pub const NOALLOC: Self = Self(8);
    pub const IMMEDIATE: Self = Self(16);
    pub const IMMEDIATE64: Self = Self(32);
    /// Those that an `external` takes only once, and with no payload.
    const STRICT: u8 = Self::UNBOXED.0 | Self::UNTAGGED.0 | Self::NOALLOC.0;
    /// One of those was repeated, or had a payload.
    pub const MISUSED: Self = Self(64);

    fn named(name: &[u8]) -> Self {
        match name.strip_prefix(b"ocaml.").unwrap_or(name) {
            b"unboxed" => Self::UNBOXED,
            b"untagged" => Self::UNTAGGED,
            b"boxed" => Self::BOXED,
            b"noalloc" => Self::NOALLOC,
            b"immediate" => Self::IMMEDIATE,
            b"immediate64" => Self::IMMEDIATE64,
            _ => Self::default(),
        }
    }

    pub fn with(self, other: Self) -> Self {
        let is_repeated = self.0 & other.0 & Self::STRICT != 0;
        Self(self.0 | other.0 | if is_repeated { Self::MISUSED.0 } else { 0 })
    }

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn passing(self) -> Passing {
        match (self.has(Self::UNBOXED), self.has(Self::UNTAGGED)) {
            (true, _) => Passing::Unboxed,
            (_, true) => Passing::Untagged,
            _ => Passing::Boxed,
        }
    }
}

impl<'a> Reader<'a> {
    /// Reads the current token, a keyword, and the attributes after it.
    #[inline(always)]
    pub(super) fn keyword(&mut self) -> Parse<Marks> {
        self.advance();
        self.after_keyword()
    }

    #[inline(always)]
    pub(super) fn after_keyword(&mut self) -> Parse<Marks> {
        match self.token() {
            Token::Percent | Token::OpenAttribute => {
                self.attributes_opened_by(Token::OpenAttribute, true)
            }
            _ => Ok(Marks::default()),
        }
    }

    /// Any number of `[@a]`.
    #[inline(always)]
    pub(super) fn attributes(&mut self) -> Parse<Marks> {
        match self.at(Token::OpenAttribute) {
            true => self.attributes_opened_by(Token::OpenAttribute, false),
            false => Ok(Marks::default()),
        }
    }

    /// Any number of `[@@a]`.
    #[inline(always)]
    pub(super) fn item_attributes(&mut self) -> Parse<Marks> {
        match self.at(Token::OpenItemAttribute) {
            true => self.attributes_opened_by(Token::OpenItemAttribute, false),
            false => Ok(Marks::default()),
        }
    }

    #[inline(never)]
    fn attributes_opened_by(&mut self, open: Token, after_keyword: bool) -> Parse<Marks> {
        if after_keyword && self.at(Token::Percent) {
            return Err(self.extension());
        }
        let mut marks = Marks::default();
        while self.at(open) {
            marks = marks.with(self.attribute()?);
        }
        Ok(marks)
    }

    /// One attribute of any kind.
    #[inline(never)]
    pub(super) fn attribute(&mut self) -> Parse<Marks> {
        self.advance();
        let (start, name) = (self.start(), self.attribute_name()?);
        if matches!(name, b"remove_aliases" | b"ocaml.remove_aliases") && !self.in_attribute {
            return Err(
                self.unsupported_at(self.span_from(start), "`[@remove_aliases]` attributes")
            );
        }
        let mut marks = Marks::named(name);
        if self.in_attribute {
            descend(self, Self::payload)?;
        } else if !self.at(Token::CloseBracket) {
            self.outermost_payload()?;
            if marks.0 & Marks::STRICT != 0 {
                marks = marks.with(Marks::MISUSED);
            }
        }
        self.expect(Token::CloseBracket, CLOSE)?;
        Ok(marks)
    }

    fn attribute_name(&mut self) -> Parse<&'a [u8]> {
        let start = self.start() as usize;
        loop {
            if !self.token().is_word() {
                return Err(self.expected("the name of an attribute"));
            }
            let end = self.lexer.current.end as usize;
            self.advance();
            if !self.eat(Token::Dot) {
                return Ok(&self.lexer.source[start..end]);
            }
        }
    }

    /// A payload is never typed, so it may hold all that the grammar has. Where it holds something
    /// that is not read, its brackets are matched instead. Only the outermost attribute starts
    /// again like this, which keeps nested ones linear.
    #[inline(never)]
    fn outermost_payload(&mut self) -> Parse<()> {
        let (first, heights) = (self.lexer.current, self.scratch.heights());
        self.in_attribute = true;
        let result = self.payload();
        self.in_attribute = false;
        if result.is_ok() || !self.error_is_grammatical {
            return result;
        }
        self.scratch.truncate(&heights);
        self.lexer.current = first;
        self.skip_to_closing_bracket();
        Ok(())
    }

    fn skip_to_closing_bracket(&mut self) {
        use Token::*;
        let mut depth = 0usize;
        loop {
            match self.token() {
                OpenBracket
                | OpenVariantType
                | OpenAttribute
                | OpenItemAttribute
                | OpenFloatingAttribute
                | OpenExtension
                | OpenItemExtension => depth += 1,
                CloseBracket if depth > 0 => depth -= 1,
                CloseBracket | EndOfInput | Error => return,
                _ => {}
            }
            self.advance();
        }
    }

    fn payload(&mut self) -> Parse<()> {
        if self.eat(Token::Question) {
            self.pattern()?;
            if self.eat(Token::When) {
                self.sequence()?;
            }
        } else if !self.eat(Token::Colon) {
            self.items(FileKind::Implementation)?;
        } else if self.at(Token::CloseBracket) || self.at_item_start(FileKind::Interface) {
            self.items(FileKind::Interface)?;
        } else {
            self.type_expression()?;
        }
        if self.at(Token::CloseBracket) { Ok(()) } else { Err(self.expected(CLOSE)) }
    }

    /// Fails on an extension node, which only a preprocessor can give a meaning.
    #[cold]
    pub(super) fn extension(&mut self) -> Failed {
        if self.at(Token::Percent) && !self.lexer.peek().is_word() {
            return self.fail(self.token_span(), "this `%` has no operand before it");
        }
        self.reject(self.token_span(), "this extension node needs a preprocessor")
    }

    #[cold]
    pub(super) fn expression_extension(&mut self) -> Failed {
        let open = self.lexer.current;
        let is_built_in = self.eat(Token::OpenExtension)
            && matches!(
                self.attribute_name(),
                Ok(b"extension_constructor" | b"ocaml.extension_constructor")
            );
        self.lexer.current = open;
        match is_built_in {
            true => self.unsupported("`[%extension_constructor]` expressions"),
            false => self.extension(),
        }
    }
}
