//! Fields and indices after an expression, and assignments to them.
//!
//! `a.(i)` is `Array.get a i` and `s.[i] <- c` is `String.set s i c`, whatever those names mean
//! where they stand. `a.%(i)` applies the operator `( .%() )`.

use milner_ast::{Expr, ExprId, ExprKind, Maybe, Name, Path, PathKind, Span, Spanned, Symbol};

use super::OBJECTS;
use crate::lexer::Token;
use crate::reader::{Parse, Reader};

impl Reader<'_> {
    #[inline(never)]
    pub(super) fn accesses(&mut self, target: ExprId) -> Parse<ExprId> {
        let start = self.ast[target].span.start;
        let mut left = self.dotted_accesses(target)?;
        while self.at(Token::HashOperator) {
            let operator = self.operator_variable();
            let atom = self.atom()?;
            let right = self.dotted_accesses(atom)?;
            left = self.node(start, ExprKind::Infix(operator, [left, right]));
        }
        if self.at(Token::Hash) {
            let what = "a method's name after `#` (directives belong to the OCaml toplevel)";
            return Err(self.unsupported_before(|next| next == Token::Lower, OBJECTS, what));
        }
        Ok(left)
    }

    #[inline(always)]
    fn dotted_accesses(&mut self, mut target: ExprId) -> Parse<ExprId> {
        loop {
            target = match self.token() {
                Token::Dot => self.dotted_access(target)?,
                Token::DotOperator => self.user_index(target, Maybe::NONE)?,
                _ => return Ok(target),
            };
        }
    }

    #[inline(never)]
    fn dotted_access(&mut self, target: ExprId) -> Parse<ExprId> {
        let dot = self.start();
        self.advance();
        let (module, close, what) = match self.token() {
            Token::OpenParen => (Symbol::ARRAY_MODULE, Token::CloseParen, "`)`"),
            Token::OpenBracket => (Symbol::STRING_MODULE, Token::CloseBracket, "`]`"),
            Token::OpenBrace => (Symbol::ARRAY_MODULE, Token::CloseBrace, "`}`"),
            _ => return self.field_access(target),
        };
        self.advance();
        let index = self.sequence()?;
        self.expect(close, what)?;
        if close == Token::CloseBrace {
            return Err(self.unsupported_at(self.span_from(dot), "Bigarray indices, `a.{i}`,"));
        }
        let module = self.node(dot, PathKind::Root(module)).into();
        Ok(self.index(dot, Name { module, symbol: Symbol::GET }, target, index))
    }

    #[inline(never)]
    fn field_access(&mut self, target: ExprId) -> Parse<ExprId> {
        let start = self.start();
        let mut module = Maybe::NONE;
        while self.at(Token::Upper) {
            let symbol = self.take_symbol();
            module = self.path(start, Name { module, symbol }).into();
            if self.at(Token::DotOperator) {
                return self.user_index(target, module);
            }
            self.expect(Token::Dot, "`.` and a field's name")?;
        }
        let symbol = self.expect_symbol(Token::Lower, "a field's name after `.`")?;
        let field =
            self.ast.add(Spanned { kind: Name { module, symbol }, span: self.span_from(start) });
        Ok(self.node(self.ast[target].span.start, ExprKind::GetField(target, field)))
    }

    #[inline(never)]
    fn user_index(&mut self, target: ExprId, module: Maybe<Path>) -> Parse<ExprId> {
        let (dot, operator) = (self.start(), self.lexer.text());
        self.advance();
        let open = self.start();
        let (close, what) = self.index_bracket()?;
        let indices = self.expressions_until(close, what)?;
        let several = indices.len() > 1;
        let index = match several {
            true => self.node(open, ExprKind::Array(indices)),
            false => self.ast[&indices][0],
        };
        let symbol = self.index_operator(operator, close, several);
        Ok(self.index(dot, Name { module, symbol }, target, index))
    }

    /// Reads the bracket after an indexing operator, and gives the one that closes it.
    pub(super) fn index_bracket(&mut self) -> Parse<(Token, &'static str)> {
        let close = match self.token() {
            Token::OpenParen => (Token::CloseParen, "`)`"),
            Token::OpenBracket => (Token::CloseBracket, "`]`"),
            Token::OpenBrace => (Token::CloseBrace, "`}`"),
            _ => return Err(self.expected("a bracket after this indexing operator")),
        };
        self.advance();
        Ok(close)
    }

    /// A name such as `.%()` or `.%{;..}`.
    #[inline(never)]
    pub(super) fn index_operator(
        &mut self,
        operator: &[u8],
        close: Token,
        several: bool,
    ) -> Symbol {
        let (open, close) = match close {
            Token::CloseParen => ('(', ')'),
            Token::CloseBracket => ('[', ']'),
            _ => ('{', '}'),
        };
        let (operator, inside) =
            (String::from_utf8_lossy(operator), if several { ";.." } else { "" });
        self.lexer.names.intern(&format!("{operator}{open}{inside}{close}"))
    }

    /// The name of the operator that assigns to what `getter` reads.
    #[inline(never)]
    pub(super) fn index_setter(&mut self, getter: Symbol) -> Symbol {
        if getter == Symbol::GET {
            return Symbol::SET;
        }
        let name = format!("{}<-", self.lexer.names.text(getter));
        self.lexer.names.intern(&name)
    }

    fn index(&mut self, dot: u32, function: Name, target: ExprId, index: ExprId) -> ExprId {
        let function = self.node(dot, ExprKind::Var(function));
        let arguments = self.ast.add_all([target, index]);
        self.node(self.ast[target].span.start, ExprKind::Apply(function, arguments))
    }

    /// Reads `<- value` after the access that [`Reader::accesses`] has just returned.
    #[inline(never)]
    pub(super) fn assignment(&mut self, access: ExprId) -> Parse<ExprId> {
        if matches!(self.ast[access].kind, ExprKind::Infix(..)) {
            return Err(self.expected("a field or an index before `<-`"));
        }
        self.advance();
        let value = self.expression()?;
        let Expr { kind, span: Span { start, .. } } = self.ast[access].clone();
        let kind = match kind {
            ExprKind::GetField(target, field) => ExprKind::SetField(target, field, value),
            ExprKind::Apply(getter, arguments)
                if let Expr { kind: ExprKind::Var(name), span } = self.ast[getter]
                    && let [target, index] = self.ast[&arguments] =>
            {
                let kind = ExprKind::Var(Name { symbol: self.index_setter(name.symbol), ..name });
                let setter = self.ast.add(Expr { kind, span });
                ExprKind::Apply(setter, self.ast.add_all([target, index, value]))
            }
            _ => unreachable!("an access is a field or an index"),
        };
        Ok(self.node(start, kind))
    }
}
