//! Type expressions.

use milner_ast::{Label, List, Passing, Spanned, Symbol, TypeExprId, TypeExprKind, descend};

use super::attributes::Marks;
use super::{FIRST_CLASS_MODULES, OBJECTS, POLYMORPHIC_VARIANTS};
use crate::lexer::Token;
use crate::reader::{Failed, Parse, Reader};

type PendingArrow = Spanned<(Label, TypeExprId)>;

impl Reader<'_> {
    /// A type and the attributes after it.
    #[inline(never)]
    pub fn type_expression(&mut self) -> Parse<TypeExprId> {
        let start = self.start();
        let mut ty = self.aliased_type()?;
        while self.at(Token::OpenAttribute) {
            let marks = self.attribute()?;
            let passing = marks.passing();
            if passing != Passing::Boxed {
                self.passing_has_payload |= marks.has(Marks::MISUSED);
                ty = self.node(start, TypeExprKind::Passed(ty, passing));
            }
        }
        Ok(ty)
    }

    /// A type, where attributes after it belong to something else.
    #[inline(always)]
    pub(super) fn aliased_type(&mut self) -> Parse<TypeExprId> {
        let start = self.start();
        let mut ty = descend(self, Self::arrow_type)?;
        while self.eat(Token::As) {
            let name = self.type_variable()?;
            ty = self.node(start, TypeExprKind::Alias(ty, name));
        }
        Ok(ty)
    }

    pub(super) fn type_variable(&mut self) -> Parse<Symbol> {
        self.expect(Token::Quote, "a type variable")?;
        self.any_name("the name of a type variable")
    }

    /// A variable that is used or declared: `'_a` is how a weak one is printed.
    pub(super) fn ordinary_type_variable(&mut self) -> Parse<Symbol> {
        let start = self.start();
        self.expect(Token::Quote, "a type variable")?;
        let is_weak = self.lexer.text().starts_with(b"_");
        let name = self.any_name("the name of a type variable")?;
        match is_weak {
            true => {
                Err(self
                    .reject(self.span_from(start), "a type variable's name cannot start with `_`"))
            }
            false => Ok(name),
        }
    }

    /// Tells `'a 'b. t` from `'a list`.
    pub(super) fn at_quantifier(&mut self) -> bool {
        let here = self.lexer.current;
        let found = self.eat(Token::Quote)
            && (self.eat(Token::Lower) || self.eat(Token::Upper))
            && matches!(self.token(), Token::Quote | Token::Dot);
        self.lexer.current = here;
        found
    }

    pub(super) fn quantified_type(
        &mut self,
        body: fn(&mut Self) -> Parse<TypeExprId>,
    ) -> Parse<TypeExprId> {
        let start = self.start();
        let mark = self.mark::<Spanned<Symbol>>();
        while self.at(Token::Quote) {
            let quote = self.start();
            let kind = self.type_variable()?;
            self.push(Spanned { kind, span: self.span_from(quote) });
        }
        let variables = self.finish(mark);
        self.expect(Token::Dot, "`.` after the quantified variables")?;
        let body = body(self)?;
        Ok(self.node(start, TypeExprKind::Poly(variables, body)))
    }

    /// In `type a. t`, the name `a` stands for the variable `'a`, which `t` may not also use.
    pub(super) fn reject_variables_named(
        &mut self,
        names: &List<Spanned<Symbol>>,
        body: TypeExprId,
    ) -> Parse<()> {
        let mut names: Vec<Symbol> = self.ast[names].iter().map(|name| name.kind).collect();
        names.sort_unstable();
        let mut unvisited = vec![body];
        while let Some(ty) = unvisited.pop() {
            match self.ast[ty].kind {
                TypeExprKind::Var(name) | TypeExprKind::Alias(_, name)
                    if names.binary_search(&name).is_ok() =>
                {
                    let message =
                        "this variable has the name of a type bound by `type`; drop its quote";
                    return Err(self.fail(self.ast[ty].span, message));
                }
                TypeExprKind::Alias(inner, _) | TypeExprKind::Passed(inner, _) => {
                    unvisited.push(inner)
                }
                TypeExprKind::Arrow(_, parameter, result) => unvisited.extend([result, parameter]),
                TypeExprKind::Tuple(ref parts) | TypeExprKind::Apply(_, ref parts) => {
                    unvisited.extend(self.ast[parts].iter().rev());
                }
                _ => {}
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn arrow_type(&mut self) -> Parse<TypeExprId> {
        let mark = self.mark::<PendingArrow>();
        let mut result = loop {
            let start = self.start();
            let (label, first) = self.labelled_atomic_type()?;
            let ty = if self.at(Token::Star) { self.tuple_type(first)? } else { first };
            if label == Label::Positional && !self.at(Token::Arrow) {
                break ty;
            }
            self.push(Spanned { kind: (label, ty), span: self.span_from(start) });
            self.expect(Token::Arrow, "`->` after this labelled parameter")?;
        };
        while let Some(PendingArrow { kind: (label, parameter), span }) = self.pop_above(mark) {
            result = self.node(span.start, TypeExprKind::Arrow(label, parameter, result));
        }
        Ok(result)
    }

    #[inline(always)]
    fn labelled_atomic_type(&mut self) -> Parse<(Label, TypeExprId)> {
        let start = self.start();
        let label = match self.token() {
            Token::OptionalLabel => Label::Optional(self.take_symbol()),
            Token::Question => {
                self.advance();
                let name = self.expect_symbol(Token::Lower, "a label")?;
                self.expect(Token::Colon, "`:` after this label")?;
                Label::Optional(name)
            }
            Token::Lower => {
                let name = self.take_symbol();
                if !self.eat(Token::Colon) {
                    let arguments = self.ast.add_all([]);
                    let first = self.node(start, TypeExprKind::Apply(name.into(), arguments));
                    return Ok((Label::Positional, self.type_applications(start, first)?));
                }
                Label::Named(name)
            }
            _ => Label::Positional,
        };
        Ok((label, self.atomic_type()?))
    }

    #[inline(never)]
    fn tuple_type(&mut self, first: TypeExprId) -> Parse<TypeExprId> {
        let mark = self.mark::<TypeExprId>();
        self.push(first);
        while self.eat(Token::Star) {
            let part = self.atomic_type()?;
            self.push(part);
        }
        let parts = self.finish(mark);
        Ok(self.node(self.ast[first].span.start, TypeExprKind::Tuple(parts)))
    }

    /// A type with no `*`, `->` or `as` of its own.
    #[inline(never)]
    pub(super) fn atomic_type(&mut self) -> Parse<TypeExprId> {
        let start = self.start();
        let first = match self.token() {
            Token::Quote => {
                let name = self.ordinary_type_variable()?;
                self.node(start, TypeExprKind::Var(name))
            }
            Token::Underscore => self.leaf(TypeExprKind::Any),
            Token::Lower | Token::Upper => {
                let kind = TypeExprKind::Apply(self.type_name()?, self.ast.add_all([]));
                self.node(start, kind)
            }
            Token::OpenParen => self.type_in_parentheses()?,
            _ => return Err(self.no_type()),
        };
        self.type_applications(start, first)
    }

    #[inline(always)]
    fn type_in_parentheses(&mut self) -> Parse<TypeExprId> {
        let start = self.start();
        self.advance();
        if self.at(Token::Module) {
            return Err(self.unsupported(FIRST_CLASS_MODULES));
        }
        let first = self.type_expression()?;
        if self.eat(Token::CloseParen) {
            return Ok(first);
        }
        let mark = self.mark::<TypeExprId>();
        self.push(first);
        while self.eat(Token::Comma) {
            let argument = self.type_expression()?;
            self.push(argument);
        }
        self.expect(Token::CloseParen, "`)`")?;
        if self.at(Token::Hash) {
            return Err(self.no_type());
        }
        let kind = TypeExprKind::Apply(self.type_name()?, self.finish(mark));
        Ok(self.node(start, kind))
    }

    /// Reads the `list option` of `t list option`.
    #[inline(never)]
    fn type_applications(&mut self, start: u32, mut ty: TypeExprId) -> Parse<TypeExprId> {
        while matches!(self.token(), Token::Lower | Token::Upper) {
            let kind = TypeExprKind::Apply(self.type_name()?, self.ast.add_all([ty]));
            ty = self.node(start, kind);
        }
        if self.at(Token::Hash) { Err(self.no_type()) } else { Ok(ty) }
    }

    /// Fails on a token that starts no supported type.
    #[cold]
    fn no_type(&mut self) -> Failed {
        use Token::*;
        let (test, constructs): (fn(Token) -> bool, _) = match self.token() {
            OpenExtension | QuotedExtension => return self.extension(),
            OpenVariantType => return self.unsupported(POLYMORPHIC_VARIANTS),
            OpenBracket => {
                // `[int]` is a mistake for `int list`; a variant type has a tag or a bar.
                let open = self.lexer.current;
                self.advance();
                let is_variant = self.starts_variant_row();
                self.lexer.current = open;
                return match is_variant {
                    true => self.unsupported(POLYMORPHIC_VARIANTS),
                    false => self.expected("a type (a list's type is written `t list`)"),
                };
            }
            Less => (
                |next| {
                    matches!(next, Lower | Upper | DotDot | Comparison | Less | Quote | OpenParen)
                },
                OBJECTS,
            ),
            Hash => (|next| matches!(next, Lower | Upper), OBJECTS),
            _ => return self.expected("a type"),
        };
        self.unsupported_before(test, constructs, "a type")
    }

    /// Whether a `|` or a tag comes before the next `]`.
    fn starts_variant_row(&mut self) -> bool {
        loop {
            match self.token() {
                Token::Bar | Token::Backquote | Token::OpenAttribute => return true,
                Token::CloseBracket | Token::EndOfInput | Token::Error => return false,
                _ => self.advance(),
            }
        }
    }
}
