//! Expressions that need no parentheses to be an argument.

use milner_ast::{
    Expr, ExprId, ExprKind, Field, Id, List, Literal, Maybe, ModuleExpr, ModuleExprKind, Name,
    Path, Span, Symbol, Text, TypeExpr, TypeExprId, descend,
};

use super::{FIRST_CLASS_MODULES, OBJECTS};
use crate::lexer::Token;
use crate::reader::{Parse, Reader};

/// `: t`, `:> t` or `: s :> t`
#[derive(Clone, Copy)]
pub(super) enum TypeConstraint {
    Annotation(TypeExprId),
    Coercion(Maybe<TypeExpr>, TypeExprId),
}

/// The kind of literal that a token is, strings aside.
#[inline(always)]
pub(super) fn literal(token: Token) -> Option<Literal> {
    Some(match token {
        Token::Int => Literal::Int,
        Token::Int32 => Literal::Int32,
        Token::Int64 => Literal::Int64,
        Token::NativeInt => Literal::NativeInt,
        Token::Float => Literal::Float,
        Token::Char => Literal::Char,
        _ => return None,
    })
}

impl Reader<'_> {
    /// An atom, with the fields and indices that follow it.
    #[inline(always)]
    pub(super) fn simple_expression(&mut self) -> Parse<ExprId> {
        let atom = self.atom()?;
        if self.token().continues_atom() { self.accesses(atom) } else { Ok(atom) }
    }

    #[inline(always)]
    pub(super) fn atom(&mut self) -> Parse<ExprId> {
        match self.token() {
            Token::Lower => Ok(self.leaf(ExprKind::Var(self.lexer.current.symbol.into()))),
            Token::OpenParen => descend(self, Self::parenthesized),
            _ => self.other_atom(),
        }
    }

    #[inline(always)]
    fn other_atom(&mut self) -> Parse<ExprId> {
        match self.token() {
            Token::Int => Ok(self.literal(Literal::Int)),
            Token::Upper => self.capitalized(),
            Token::OpenBracket => self.list(),
            _ => self.uncommon_atom(),
        }
    }

    #[inline(never)]
    fn literal(&mut self, literal: Literal) -> ExprId {
        self.leaf(ExprKind::Literal(literal))
    }

    #[inline(never)]
    fn uncommon_atom(&mut self) -> Parse<ExprId> {
        match self.token() {
            token if let Some(literal) = literal(token) => Ok(self.literal(literal)),
            token if token.is_string() => {
                let text = self.string_text();
                Ok(self.leaf(ExprKind::String(text)))
            }
            token @ (Token::True | Token::False) => {
                let start = self.start();
                self.advance();
                let name = if token == Token::True { Symbol::TRUE } else { Symbol::FALSE };
                Ok(self.constructor(start, name.into()))
            }
            Token::OpenArray => self.array(),
            Token::OpenBrace => descend(self, Self::record),
            Token::Begin => self.block(),
            Token::Bang | Token::PrefixOperator => descend(self, Self::prefixed),
            Token::Backquote => Err(self.variant_tag("an expression")),
            Token::New => Err(self.unsupported_before(
                |next| matches!(next, Token::Lower | Token::Upper | Token::OpenAttribute),
                OBJECTS,
                "an expression",
            )),
            Token::OpenObjectCopy => Err(self.unsupported(OBJECTS)),
            Token::OpenExtension | Token::QuotedExtension => Err(self.expression_extension()),
            _ => Err(self.expected("an expression")),
        }
    }

    /// Adds the value of the current token, a string, to the tree.
    pub(super) fn string_text(&mut self) -> Text {
        self.ast.add_all(self.lexer.string_value(&mut self.scratch.text).iter().copied())
    }

    #[inline(always)]
    fn constructor(&mut self, start: u32, name: Name) -> ExprId {
        self.constructor_end = self.lexer.current.previous_end;
        self.node(start, ExprKind::Construct(name, Maybe::NONE))
    }

    #[inline(never)]
    fn prefixed(&mut self) -> Parse<ExprId> {
        let start = self.start();
        let operator = self.operator_variable();
        let operand = self.atom()?;
        let arguments = self.ast.add_all([operand]);
        Ok(self.node(start, ExprKind::Apply(operator, arguments)))
    }

    #[inline(never)]
    fn parenthesized(&mut self) -> Parse<ExprId> {
        let start = self.start();
        self.advance();
        if self.token().may_be_name_in_parentheses()
            && let Some(name) = self.name_in_parentheses(start, Maybe::NONE)?.get()
        {
            return Ok(name);
        }
        let mut inner = self.operand()?;
        if !self.at(Token::CloseParen) {
            inner = self.rest_in_parentheses(inner)?;
        }
        self.advance();
        Ok(self.widen(start, inner))
    }

    /// After `(`, reads the rest of `()`, `(::)` or an operator's name, if that is what follows.
    #[inline(never)]
    fn name_in_parentheses(&mut self, start: u32, module: Maybe<Path>) -> Parse<Maybe<Expr>> {
        let node = match self.token() {
            Token::CloseParen | Token::ColonColon => {
                let symbol = self.constructor_in_parentheses()?;
                self.constructor(start, Name { module, symbol })
            }
            Token::Module => return Err(self.unsupported(FIRST_CLASS_MODULES)),
            _ if self.at_operator_name() => {
                let symbol = self.operator_name()?;
                self.node(start, ExprKind::Var(Name { module, symbol }))
            }
            _ => return Ok(Maybe::NONE),
        };
        Ok(node.into())
    }

    /// Continues after the first operand, and stops on the closing parenthesis.
    #[inline(always)]
    fn rest_in_parentheses(&mut self, operand: ExprId) -> Parse<ExprId> {
        let inner = self.sequence_after_operand(operand)?;
        if self.at(Token::CloseParen) { Ok(inner) } else { self.constrained_in_parentheses(inner) }
    }

    #[inline(never)]
    fn constrained_in_parentheses(&mut self, inner: ExprId) -> Parse<ExprId> {
        match self.type_constraint()? {
            Some(constraint) if self.at(Token::CloseParen) => Ok(self.constrain(inner, constraint)),
            _ => Err(self.expected("`)`")),
        }
    }

    #[inline(always)]
    pub(super) fn type_constraint(&mut self) -> Parse<Option<TypeConstraint>> {
        if !matches!(self.token(), Token::Colon | Token::ColonGreater) {
            return Ok(None);
        }
        let from = if self.eat(Token::Colon) { Some(self.type_expression()?) } else { None };
        if self.eat(Token::ColonGreater) {
            return Ok(Some(TypeConstraint::Coercion(from.into(), self.type_expression()?)));
        }
        Ok(from.map(TypeConstraint::Annotation))
    }

    pub(super) fn constrain(&mut self, inner: ExprId, constraint: TypeConstraint) -> ExprId {
        let kind = match constraint {
            TypeConstraint::Annotation(ty) => ExprKind::Annotated(inner, ty),
            TypeConstraint::Coercion(from, to) => ExprKind::Coerce(inner, from, to),
        };
        self.ast.add(Expr { kind, span: self.ast[inner].span })
    }

    #[inline(never)]
    fn block(&mut self) -> Parse<ExprId> {
        let start = self.start();
        self.keyword()?;
        if self.eat(Token::End) {
            return Ok(
                self.node(start, ExprKind::Construct(Symbol::UNIT_VALUE.into(), Maybe::NONE))
            );
        }
        let inner = self.sequence()?;
        self.expect(Token::End, "`end` to close `begin`")?;
        Ok(self.widen(start, inner))
    }

    /// A constructor, or anything behind a module's name.
    #[inline(never)]
    fn capitalized(&mut self) -> Parse<ExprId> {
        let start = self.start();
        let mut module = Maybe::NONE;
        loop {
            let symbol = self.take_symbol();
            if !self.at(Token::Dot) {
                return Ok(self.constructor(start, Name { module, symbol }));
            }
            let path = self.path(start, Name { module, symbol });
            module = path.into();
            self.advance();
            match self.token() {
                Token::Upper => {}
                Token::Lower => {
                    let symbol = self.take_symbol();
                    return Ok(self.node(start, ExprKind::Var(Name { module, symbol })));
                }
                _ => return self.local_open(start, path),
            }
        }
    }

    #[inline(never)]
    fn local_open(&mut self, start: u32, path: Id<Path>) -> Parse<ExprId> {
        let inner = match self.token() {
            Token::OpenParen => {
                let open = self.start();
                self.advance();
                if self.eat(Token::CloseParen) {
                    self.constructor(open, Symbol::UNIT_VALUE.into())
                } else if let Some(name) = self.name_in_parentheses(start, path.into())?.get() {
                    return Ok(name);
                } else {
                    let inner = self.sequence()?;
                    self.expect(Token::CloseParen, "`)`")?;
                    inner
                }
            }
            Token::OpenBracket | Token::OpenArray | Token::OpenBrace | Token::OpenObjectCopy => {
                self.other_atom()?
            }
            _ => return Err(self.expected("a name or a bracket after this module's `.`")),
        };
        let span = self.ast[path].span;
        let module = self.ast.add(ModuleExpr { kind: ModuleExprKind::Path(path), span });
        Ok(self.node(start, ExprKind::Open(module, inner)))
    }

    #[inline(never)]
    fn list(&mut self) -> Parse<ExprId> {
        let start = self.start();
        self.advance();
        if self.eat(Token::CloseBracket) {
            return Ok(self.constructor(start, Symbol::NIL.into()));
        }
        let elements = self.expressions_until(Token::CloseBracket, "`;` or `]`")?;
        Ok(self.node(start, ExprKind::List(elements)))
    }

    #[inline(never)]
    fn array(&mut self) -> Parse<ExprId> {
        let start = self.start();
        self.advance();
        let elements = match self.eat(Token::CloseArray) {
            true => self.ast.add_all([]),
            false => self.expressions_until(Token::CloseArray, "`;` or `|]`")?,
        };
        Ok(self.node(start, ExprKind::Array(elements)))
    }

    #[inline(always)]
    pub(super) fn expressions_until(&mut self, close: Token, what: &str) -> Parse<List<ExprId>> {
        self.elements_until(close, what, Self::expression)
    }

    #[inline(never)]
    fn record(&mut self) -> Parse<ExprId> {
        let start = self.start();
        self.advance();
        let mut base = Maybe::NONE;
        if !self.at_field() {
            if !self.token().starts_atom() {
                return Err(self.expected("a field's name"));
            }
            base = self.simple_expression()?.into();
            self.expect(Token::With, "`with` after the record to copy, or `=` after a field")?;
        }
        let fields =
            self.elements_until(Token::CloseBrace, "`;` or `}`", Self::field_expression)?;
        Ok(self.node(start, ExprKind::Record(base, fields)))
    }

    /// Tells `{ M.f = …` from `{ M.r with …`.
    #[inline(never)]
    fn at_field(&mut self) -> bool {
        use Token::*;
        let here = self.lexer.current;
        while self.eat(Upper) && self.eat(Dot) {}
        let found = self.eat(Lower)
            && matches!(self.token(), Equal | Semi | CloseBrace | Colon | ColonGreater);
        self.lexer.current = here;
        found
    }

    #[inline(always)]
    fn field_expression(&mut self) -> Parse<Field<ExprId>> {
        let (name, span) = self.field_name()?;
        let constraint = self.type_constraint()?;
        let value = match self.eat(Token::Equal) {
            true => self.expression()?,
            false => self.variable(name.symbol, span),
        };
        let value = constraint.map_or(value, |constraint| self.constrain(value, constraint));
        Ok(Field { name, span, value })
    }

    pub(super) fn variable(&mut self, symbol: Symbol, span: Span) -> ExprId {
        self.ast.add(Expr { kind: ExprKind::Var(symbol.into()), span })
    }
}
