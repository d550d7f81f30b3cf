//! Names, operators as names, and paths through modules.

use milner_ast::{Id, Maybe, Name, Path, PathKind, Span, Symbol, descend};

use super::POLYMORPHIC_VARIANTS;
use crate::lexer::Token;
use crate::reader::{Failed, Parse, Reader};

impl Reader<'_> {
    /// Adds the path to the module `name`, which began at `start` and has just been read.
    pub(super) fn path(&mut self, start: u32, name: Name) -> Id<Path> {
        let kind = match name.module.get() {
            Some(parent) => PathKind::Dot(parent, name.symbol),
            None => PathKind::Root(name.symbol),
        };
        self.node(start, kind)
    }

    /// `M.N`
    pub(super) fn module_path_name(&mut self) -> Parse<Name> {
        let start = self.start();
        let mut module = Maybe::NONE;
        loop {
            let name =
                Name { module, symbol: self.expect_symbol(Token::Upper, "a module's name")? };
            if !self.at(Token::Dot) {
                return Ok(name);
            }
            module = self.path(start, name).into();
            self.advance();
        }
    }

    /// `M.N`
    pub(super) fn module_path(&mut self) -> Parse<Id<Path>> {
        let start = self.start();
        let name = self.module_path_name()?;
        Ok(self.path(start, name))
    }

    /// `M.F(X).N`, or `F(X)`
    pub(super) fn applied_module_path(&mut self) -> Parse<Id<Path>> {
        let start = self.start();
        let mut module = Maybe::NONE;
        loop {
            let symbol = self.expect_symbol(Token::Upper, "a module's name")?;
            let path = self.path_applications(start, Name { module, symbol })?;
            if !self.eat(Token::Dot) {
                return Ok(path);
            }
            module = path.into();
        }
    }

    fn path_applications(&mut self, start: u32, functor: Name) -> Parse<Id<Path>> {
        let mut path = self.path(start, functor);
        while self.eat(Token::OpenParen) {
            let argument = descend(self, Self::applied_module_path)?;
            self.expect(Token::CloseParen, "`)`")?;
            path = self.node(start, PathKind::Apply(path, argument));
        }
        Ok(path)
    }

    /// `t` or `M.F(X).t`
    #[inline]
    pub(super) fn type_name(&mut self) -> Parse<Name> {
        match self.token() {
            Token::Lower => Ok(self.take_symbol().into()),
            _ => self.name_behind_applications(false, "the name of a type"),
        }
    }

    /// `S`, `s` or `M.F(X).S`
    pub(super) fn module_type_name(&mut self) -> Parse<Name> {
        self.name_behind_applications(true, "a module type")
    }

    #[inline(never)]
    fn name_behind_applications(&mut self, may_be_capital: bool, what: &str) -> Parse<Name> {
        let start = self.start();
        let mut module = Maybe::NONE;
        while self.at(Token::Upper) {
            let name = Name { module, symbol: self.take_symbol() };
            if may_be_capital && !matches!(self.token(), Token::Dot | Token::OpenParen) {
                return Ok(name);
            }
            module = self.path_applications(start, name)?.into();
            self.expect(Token::Dot, "`.` after this module (a type's name is in lower case)")?;
        }
        Ok(Name { module, symbol: self.expect_symbol(Token::Lower, what)? })
    }

    /// `f` or `M.N.f`
    #[inline(never)]
    pub(super) fn field_name(&mut self) -> Parse<(Name, Span)> {
        let start = self.start();
        let mut module = Maybe::NONE;
        while self.at(Token::Upper) {
            let symbol = self.take_symbol();
            module = self.path(start, Name { module, symbol }).into();
            self.expect(Token::Dot, "`.` after this module")?;
        }
        let symbol = self.expect_symbol(Token::Lower, "a name in lower case")?;
        Ok((Name { module, symbol }, self.span_from(start)))
    }

    /// A name in either case.
    pub(super) fn any_name(&mut self, what: &str) -> Parse<Symbol> {
        match self.token() {
            Token::Lower | Token::Upper => Ok(self.take_symbol()),
            _ => Err(self.expected(what)),
        }
    }

    /// `M` or `_`
    pub(super) fn module_name(&mut self) -> Parse<Symbol> {
        match self.eat(Token::Underscore) {
            true => Ok(Symbol::UNDERSCORE),
            false => self.expect_symbol(Token::Upper, "a module's name, with a capital"),
        }
    }

    /// `x` or `(+)`
    pub(super) fn value_name(&mut self) -> Parse<Symbol> {
        match self.eat(Token::OpenParen) {
            true => self.defined_operator_name(),
            false => self.expect_symbol(Token::Lower, "a name in lower case"),
        }
    }

    /// After `(`, tells `(-)` from `(-1)`.
    #[inline]
    pub(super) fn at_operator_name(&mut self) -> bool {
        let token = self.token();
        token.is_operator()
            && (!token.starts_expression() || self.lexer.peek() == Token::CloseParen)
    }

    /// As [`Reader::operator_name`], where it is bound. Some names are kept for preprocessors.
    #[inline(never)]
    pub(super) fn defined_operator_name(&mut self) -> Parse<Symbol> {
        if self.token().is_operator() && self.lexer.text()[1..].contains(&b'#') {
            let message = "an operator with a `#` after its first character cannot be defined";
            return Err(self.reject(self.token_span(), message));
        }
        self.operator_name()
    }

    /// Reads an operator and the `)` after it.
    #[inline(never)]
    pub(super) fn operator_name(&mut self) -> Parse<Symbol> {
        let (token, text) = (self.token(), self.lexer.text());
        if !token.is_operator() {
            return Err(self.expected("an operator"));
        }
        let mut symbol = self.lexer.operator_symbol();
        self.advance();
        if token == Token::DotOperator {
            let (close, what) = self.index_bracket()?;
            let several = self.eat(Token::Semi);
            if several {
                self.expect(Token::DotDot, "`..`")?;
            }
            self.expect(close, what)?;
            symbol = self.index_operator(text, close, several);
            if self.eat(Token::LeftArrow) {
                symbol = self.index_setter(symbol);
            }
        }
        self.expect(Token::CloseParen, "`)` after this operator")?;
        Ok(symbol)
    }

    /// `C`, `true`, `false`, `[]`, `()` or `(::)`
    pub(super) fn constructor_name(&mut self) -> Parse<Symbol> {
        let symbol = match self.token() {
            Token::Upper => self.lexer.current.symbol,
            Token::True => Symbol::TRUE,
            Token::False => Symbol::FALSE,
            Token::OpenBracket => {
                self.advance();
                return self.expect(Token::CloseBracket, "`]`").map(|()| Symbol::NIL);
            }
            Token::OpenParen => {
                self.advance();
                return self.constructor_in_parentheses();
            }
            _ => return Err(self.expected("a constructor's name, with a capital")),
        };
        self.advance();
        Ok(symbol)
    }

    /// Reads the rest of `()` or `(::)`.
    pub(super) fn constructor_in_parentheses(&mut self) -> Parse<Symbol> {
        let symbol = if self.eat(Token::ColonColon) { Symbol::CONS } else { Symbol::UNIT_VALUE };
        self.expect(Token::CloseParen, "`)`")?;
        Ok(symbol)
    }

    /// `C`, `M.C` or `M.(::)`
    pub(super) fn constructor_path(&mut self) -> Parse<Name> {
        let start = self.start();
        let mut module = Maybe::NONE;
        while self.at(Token::Upper) {
            let name = Name { module, symbol: self.take_symbol() };
            if !self.at(Token::Dot) {
                return Ok(name);
            }
            module = self.path(start, name).into();
            self.advance();
        }
        let is_cons = self.at(Token::OpenParen) && self.lexer.peek() == Token::ColonColon;
        if module.get().is_some() && !is_cons {
            return Err(self.expected("a constructor's name, with a capital"));
        }
        Ok(Name { module, symbol: self.constructor_name()? })
    }

    /// Fails on a backquote, where `what` should stand.
    #[cold]
    pub(super) fn variant_tag(&mut self, what: &str) -> Failed {
        let is_name = |next| matches!(next, Token::Lower | Token::Upper);
        self.unsupported_before(is_name, POLYMORPHIC_VARIANTS, what)
    }
}
