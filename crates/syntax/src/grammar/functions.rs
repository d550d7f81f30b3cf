//! Functions and their parameters.

use milner_ast::{ExprId, ExprKind, Id, Maybe, Parameter, PatternId, PatternKind, Spanned, Symbol};

use super::atoms::TypeConstraint;
use super::expressions::label;
use crate::lexer::Token;
use crate::reader::{Parse, Reader};

/// A parameter that waits for the body of its function.
#[derive(Clone, Copy)]
pub(crate) struct PendingParameter {
    start: u32,
    kind: ParameterKind,
}

#[derive(Clone, Copy)]
enum ParameterKind {
    Positional(PatternId),
    Labelled(Id<Parameter>),
    Type(Symbol),
}

impl Reader<'_> {
    #[inline(never)]
    pub(super) fn fun_expression(&mut self) -> Parse<ExprId> {
        let start = self.start();
        self.keyword()?;
        if !self.at_parameter() {
            return Err(self.expected("a parameter after `fun`"));
        }
        let mark = self.parameters()?;
        let result = if self.eat(Token::Colon) { Some(self.atomic_type()?) } else { None };
        self.expect(Token::Arrow, "`->` after this function's parameters")?;
        let mut body = self.sequence()?;
        if let Some(result) = result {
            body = self.constrain(body, TypeConstraint::Annotation(result));
        }
        let function = self.abstract_over(mark, body);
        Ok(self.widen(start, function))
    }

    /// The `x y : t = e` of `let f x y : t = e`.
    #[inline(never)]
    pub(super) fn function_binding(&mut self) -> Parse<ExprId> {
        let mark = self.parameters()?;
        let result = self.type_constraint()?;
        self.expect(Token::Equal, "`=` after this function's parameters")?;
        let body = self.sequence()?;
        let body = result.map_or(body, |result| self.constrain(body, result));
        Ok(self.abstract_over(mark, body))
    }

    #[inline(always)]
    pub(super) fn at_parameter(&self) -> bool {
        self.token().starts_simple_pattern() || self.token().starts_label()
    }

    /// Pushes the parameters, and gives the mark below them.
    #[inline(always)]
    fn parameters(&mut self) -> Parse<usize> {
        let mark = self.mark::<PendingParameter>();
        while self.at_parameter() {
            let start = self.start();
            let kind = match self.token() {
                Token::Lower => ParameterKind::Positional(self.variable_pattern()),
                Token::OpenParen => {
                    self.advance();
                    if self.eat(Token::Type) {
                        self.type_parameters_of_function(start)?;
                        continue;
                    }
                    ParameterKind::Positional(self.pattern_in_parentheses(start)?)
                }
                token if token.starts_label() => {
                    ParameterKind::Labelled(self.labelled_parameter()?)
                }
                _ => ParameterKind::Positional(self.simple_pattern()?),
            };
            self.push(PendingParameter { start, kind });
        }
        Ok(mark)
    }

    #[inline(never)]
    fn type_parameters_of_function(&mut self, start: u32) -> Parse<()> {
        loop {
            let name = self.expect_symbol(Token::Lower, "the name of a type")?;
            self.push(PendingParameter { start, kind: ParameterKind::Type(name) });
            if !self.at(Token::Lower) {
                return self.expect(Token::CloseParen, "`)`");
            }
        }
    }

    #[inline(never)]
    fn labelled_parameter(&mut self) -> Parse<Id<Parameter>> {
        let sign = self.token();
        let mut name = self.take_symbol();
        let bracketed = sign != Token::Label && self.eat(Token::OpenParen);
        let start = self.start();
        let mut pattern = match sign {
            Token::Label => self.simple_pattern()?,
            Token::OptionalLabel if bracketed => self.pattern()?,
            Token::OptionalLabel if matches!(self.token(), Token::Lower | Token::Underscore) => {
                self.simple_pattern()?
            }
            _ => {
                name = self.expect_symbol(Token::Lower, "a name for this parameter")?;
                self.node(start, PatternKind::Var(name))
            }
        };
        let mut default = Maybe::NONE;
        if bracketed {
            pattern = self.optionally_annotated(pattern)?;
            if sign != Token::Tilde && self.eat(Token::Equal) {
                default = self.sequence()?.into();
            }
            self.expect(Token::CloseParen, "`)`")?;
        }
        Ok(self.ast.add(Parameter { label: label(sign, name), pattern, default }))
    }

    /// Wraps the body in the parameters above `mark`.
    #[inline(always)]
    fn abstract_over(&mut self, mark: usize, mut body: ExprId) -> ExprId {
        while let Some(PendingParameter { start, kind }) = self.pop_above(mark) {
            let kind = match kind {
                ParameterKind::Positional(pattern) => ExprKind::Fun(pattern, body),
                ParameterKind::Labelled(parameter) => ExprKind::FunLabelled(parameter, body),
                ParameterKind::Type(name) => ExprKind::NewType(name, body),
            };
            body = self.ast.add(Spanned { kind, span: self.span_from(start) });
        }
        body
    }
}
