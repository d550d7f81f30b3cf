//! Declarations of types, constructors and values.

use milner_ast::{
    ConstructorDeclaration, FieldDeclaration, ItemKind, List, Maybe, Payload, Representation,
    Spanned, Symbol, Text, TypeDeclaration, TypeExtension, TypeParameter, ValueDeclaration,
};

use super::attributes::Marks;
use crate::lexer::Token;
use crate::parser::FileKind;
use crate::reader::{Parse, Reader};

impl Reader<'_> {
    /// Every item that starts with `type`.
    #[inline(never)]
    pub(super) fn type_item(&mut self, kind: FileKind) -> Parse<ItemKind> {
        let mut start = self.start();
        let mut marks = self.keyword()?;
        let nonrec = self.eat(Token::Nonrec);
        let mut parameters = self.type_parameters()?;
        let after_name = if self.at(Token::Lower) { self.lexer.peek() } else { Token::Error };
        let is_qualified = self.at(Token::Upper) && self.at_module_prefix();
        if !nonrec && (after_name == Token::PlusEqual || is_qualified) {
            return self.type_extension(kind, parameters);
        }
        let substitutes = after_name == Token::ColonEqual && kind == FileKind::Interface && !nonrec;
        let mark = self.mark::<TypeDeclaration>();
        loop {
            let name = self.expect_symbol(Token::Lower, "the name of a type, in lower case")?;
            let mut declaration = self.abstract_declaration(start, name, parameters);
            if substitutes {
                self.expect(Token::ColonEqual, "`:=`")?;
            }
            if substitutes || self.eat(Token::Equal) {
                self.type_definition(&mut declaration)?;
            }
            self.no_type_constraint()?;
            marks = marks.with(self.item_attributes()?);
            declaration.span = self.span_from(start);
            if marks.has(Marks::BOXED.with(Marks::UNBOXED)) {
                return Err(self.reject(declaration.span, "a type cannot be boxed and unboxed"));
            }
            declaration.unboxed = marks.has(Marks::UNBOXED);
            declaration.immediate = marks.has(Marks::IMMEDIATE);
            declaration.immediate64 = marks.has(Marks::IMMEDIATE64);
            self.push(declaration);
            start = self.start();
            if !self.eat(Token::And) {
                break;
            }
            marks = self.attributes()?;
            parameters = self.type_parameters()?;
        }
        let declarations = self.finish(mark);
        Ok(match (substitutes, nonrec) {
            (true, _) => ItemKind::TypeSubstitutions(declarations),
            (_, true) => ItemKind::TypesNonrec(declarations),
            _ => ItemKind::Types(declarations),
        })
    }

    /// Whether the current token, a capitalized name, begins a path.
    fn at_module_prefix(&mut self) -> bool {
        matches!(self.lexer.peek(), Token::Dot | Token::OpenParen)
    }

    pub(super) fn abstract_declaration(
        &self,
        start: u32,
        name: Symbol,
        parameters: List<TypeParameter>,
    ) -> TypeDeclaration {
        TypeDeclaration {
            name,
            span: self.span_from(start),
            parameters,
            manifest: Maybe::NONE,
            private: false,
            representation: Representation::Abstract,
            unboxed: false,
            immediate: false,
            immediate64: false,
        }
    }

    pub(super) fn no_type_constraint(&mut self) -> Parse<()> {
        match self.at(Token::Constraint) {
            true => Err(self.unsupported("`constraint` clauses on types")),
            false => Ok(()),
        }
    }

    pub(super) fn type_parameters(&mut self) -> Parse<List<TypeParameter>> {
        if self.eat(Token::OpenParen) {
            let parameters = self.separated(Token::Comma, Self::type_parameter)?;
            self.expect(Token::CloseParen, "`,` or `)`")?;
            return Ok(parameters);
        }
        let has_one = matches!(self.token(), Token::Quote | Token::Underscore)
            || self.token().is_operator() && matches!(self.lexer.text(), [b'+' | b'-' | b'!', ..]);
        let parameter = if has_one { Some(self.type_parameter()?) } else { None };
        Ok(self.ast.add_all(parameter))
    }

    fn type_parameter(&mut self) -> Parse<TypeParameter> {
        let (mut sign, mut injective) = (None, false);
        while self.token().is_operator() {
            match *self.lexer.text() {
                [found @ (b'+' | b'-')] if sign.is_none() => sign = Some(found),
                [b'!'] if !injective => injective = true,
                [found @ (b'+' | b'-'), b'!'] | [b'!', found @ (b'+' | b'-')]
                    if sign.is_none() && !injective =>
                {
                    (sign, injective) = (Some(found), true);
                }
                _ => break,
            }
            self.advance();
        }
        let start = self.start();
        let name = match self.eat(Token::Underscore) {
            true => Symbol::UNDERSCORE,
            false => self.ordinary_type_variable()?,
        };
        let (covariant, contravariant) = (sign == Some(b'+'), sign == Some(b'-'));
        Ok(TypeParameter { name, span: self.span_from(start), covariant, contravariant, injective })
    }

    /// What follows the first `=`.
    fn type_definition(&mut self, declaration: &mut TypeDeclaration) -> Parse<()> {
        declaration.private = self.eat(Token::Private);
        if !self.at_representation() {
            declaration.manifest = self.type_expression()?.into();
            if declaration.private || !self.eat(Token::Equal) {
                return Ok(());
            }
            declaration.private = self.eat(Token::Private);
        }
        declaration.representation = if self.eat(Token::DotDot) {
            Representation::Extensible
        } else if self.at(Token::OpenBrace) {
            Representation::Record(self.field_declarations()?)
        } else if self.eat(Token::Bar) && !self.at_constructor_name() {
            Representation::Variant(self.ast.add_all([]))
        } else {
            Representation::Variant(self.constructor_declarations(false)?)
        };
        Ok(())
    }

    fn at_constructor_name(&self) -> bool {
        use Token::*;
        matches!(self.token(), Upper | True | False | OpenParen | OpenBracket)
    }

    fn at_representation(&mut self) -> bool {
        use Token::*;
        match self.token() {
            Bar | OpenBrace | DotDot | True | False => true,
            Upper => !self.at_module_prefix(),
            OpenParen => matches!(self.lexer.peek(), CloseParen | ColonColon),
            OpenBracket => self.lexer.peek() == CloseBracket,
            _ => false,
        }
    }

    fn constructor_declarations(
        &mut self,
        may_rebind: bool,
    ) -> Parse<List<ConstructorDeclaration>> {
        self.separated(Token::Bar, |reader| reader.constructor_declaration(may_rebind))
    }

    #[inline(never)]
    pub(super) fn constructor_declaration(
        &mut self,
        may_rebind: bool,
    ) -> Parse<ConstructorDeclaration> {
        let start = self.start();
        let name = self.constructor_name()?;
        let payload = if self.eat(Token::Of) {
            self.constructor_arguments()?
        } else if may_rebind && self.eat(Token::Equal) {
            Payload::Rebind(self.constructor_path()?)
        } else if self.eat(Token::Colon) {
            let arguments = self.constructor_arguments()?;
            if !matches!(arguments, Payload::Tuple(types) if types.len() == 1) {
                self.expect(Token::Arrow, "`->` (a plain constructor is written `C of a * b`)")?;
            }
            return Err(self.unsupported_at(self.span_from(start), "constructors in GADT syntax"));
        } else {
            Payload::Tuple(self.ast.add_all([]))
        };
        let span = self.span_from(start);
        self.attributes()?;
        Ok(ConstructorDeclaration { name, span, payload })
    }

    fn constructor_arguments(&mut self) -> Parse<Payload> {
        Ok(match self.at(Token::OpenBrace) {
            true => Payload::Record(self.field_declarations()?),
            false => Payload::Tuple(self.separated(Token::Star, Self::atomic_type)?),
        })
    }

    #[inline(never)]
    fn field_declarations(&mut self) -> Parse<List<FieldDeclaration>> {
        self.advance();
        let mark = self.mark::<FieldDeclaration>();
        loop {
            let start = self.start();
            let mutable = self.eat(Token::Mutable);
            let name = self.expect_symbol(Token::Lower, "a field's name, in lower case")?;
            self.expect(Token::Colon, "`:` and this field's type")?;
            let ty = match self.at_quantifier() {
                true => self.quantified_type(Self::aliased_type)?,
                false => self.aliased_type()?,
            };
            self.push(FieldDeclaration { name, span: self.span_from(start), mutable, ty });
            self.attributes()?;
            let separated = self.eat(Token::Semi);
            self.attributes()?;
            if !separated || self.at(Token::CloseBrace) {
                self.expect(Token::CloseBrace, "`;` or `}`")?;
                return Ok(self.finish(mark));
            }
        }
    }

    #[inline(never)]
    fn type_extension(
        &mut self,
        kind: FileKind,
        parameters: List<TypeParameter>,
    ) -> Parse<ItemKind> {
        let start = self.start();
        let name = Spanned { kind: self.type_name()?, span: self.span_from(start) };
        self.expect(Token::PlusEqual, "`+=`")?;
        let private = self.eat(Token::Private);
        self.eat(Token::Bar);
        let constructors = self.constructor_declarations(kind == FileKind::Implementation)?;
        self.item_attributes()?;
        let extension = TypeExtension { name, parameters, private, constructors };
        Ok(ItemKind::Extension(self.ast.add(extension)))
    }

    #[inline(never)]
    pub(super) fn exception_item(&mut self, kind: FileKind) -> Parse<ItemKind> {
        self.keyword()?;
        let exception = self.constructor_declaration(kind == FileKind::Implementation)?;
        self.item_attributes()?;
        Ok(ItemKind::Exception(self.ast.add(exception)))
    }

    /// `val` or `external`
    #[inline(never)]
    pub(super) fn value_item(&mut self) -> Parse<ItemKind> {
        let (start, is_external) = (self.start(), self.at(Token::External));
        let marks = self.keyword()?;
        let name = self.value_name()?;
        self.expect(Token::Colon, "`:` and this value's type")?;
        self.passing_has_payload = false;
        let ty = self.type_expression()?;
        let mark = self.mark::<Text>();
        if is_external {
            self.expect(Token::Equal, "`=` and the primitive's name")?;
            if !self.token().is_string() {
                return Err(self.expected("the primitive's name, as a string"));
            }
            while self.token().is_string() {
                let text = self.string_text();
                self.push(text);
                self.advance();
            }
        }
        let primitive = self.finish(mark);
        let marks = marks.with(self.item_attributes()?);
        if is_external && marks.has(Marks::UNBOXED.with(Marks::UNTAGGED)) {
            return Err(
                self.reject(self.span_from(start), "a value cannot be unboxed and untagged")
            );
        }
        if is_external && (marks.has(Marks::MISUSED) || self.passing_has_payload) {
            let message = "`unboxed`, `untagged` and `noalloc` come only once, with no payload";
            return Err(self.reject(self.span_from(start), message));
        }
        let (noalloc, passing) = (marks.has(Marks::NOALLOC), marks.passing());
        Ok(ItemKind::Value(self.ast.add(ValueDeclaration {
            name,
            ty,
            primitive,
            noalloc,
            passing,
        })))
    }
}
