//! Sequences, infix operators and applications.

use milner_ast::{Argument, Expr, ExprId, ExprKind, Label, Literal, Maybe, Symbol, descend};

use super::OBJECTS;
use crate::lexer::Token;
use crate::reader::{Parse, Reader};
use crate::scratch::Stacked;

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    End,
    Assignment,
    Tuple,
    Disjunction,
    Conjunction,
    Comparison,
    Concatenation,
    Attribute,
    Cons,
    Additive,
    Multiplicative,
    Power,
}

impl Level {
    #[inline(always)]
    fn of(token: Token) -> Self {
        use Token::*;
        match token {
            ColonEqual => Self::Assignment,
            Comma => Self::Tuple,
            Disjunction | Or => Self::Disjunction,
            Conjunction => Self::Conjunction,
            Comparison | Equal | Less => Self::Comparison,
            Concatenation => Self::Concatenation,
            OpenAttribute => Self::Attribute,
            ColonColon => Self::Cons,
            Minus | MinusDot | Plus | PlusDot | PlusEqual | Additive => Self::Additive,
            Star | Percent | Multiplicative => Self::Multiplicative,
            Power => Self::Power,
            _ => Self::End,
        }
    }

    /// Whether an operator of this level takes the operand between it and one of level `next`.
    #[inline(always)]
    fn binds_before(self, next: Self) -> bool {
        self > next
            || self == next
                && matches!(self, Self::Comparison | Self::Additive | Self::Multiplicative)
    }
}

/// An operator that waits for its right operand.
#[derive(Clone, Copy)]
pub(crate) struct PendingOperator {
    left: ExprId,
    /// None for `::` and `,`.
    operator: Maybe<Expr>,
    level: Level,
}

impl Reader<'_> {
    /// `a; b; c`, or one expression.
    #[inline(always)]
    pub fn sequence(&mut self) -> Parse<ExprId> {
        let first = self.expression()?;
        if self.at(Token::Semi) { self.sequence_from(first) } else { Ok(first) }
    }

    /// Reads the rest of the sequence that an operand starts.
    #[inline(always)]
    pub(super) fn sequence_after_operand(&mut self, operand: ExprId) -> Parse<ExprId> {
        let first = self.expression_from(operand)?;
        if self.at(Token::Semi) { self.sequence_from(first) } else { Ok(first) }
    }

    #[inline(never)]
    fn sequence_from(&mut self, first: ExprId) -> Parse<ExprId> {
        let mark = self.mark::<ExprId>();
        let mut last = first;
        while self.eat(Token::Semi) {
            if self.at(Token::Percent) {
                return Err(self.extension());
            }
            if !self.token().starts_expression() {
                break;
            }
            self.push(last);
            last = self.expression()?;
        }
        if last == first {
            return Ok(first);
        }
        self.push(last);
        let steps = self.finish(mark);
        Ok(self.node(self.ast[first].span.start, ExprKind::Sequence(steps)))
    }

    /// An expression with no `;` of its own.
    #[inline(always)]
    pub(super) fn expression(&mut self) -> Parse<ExprId> {
        descend(self, Self::expression_here)
    }

    #[inline(never)]
    fn expression_here(&mut self) -> Parse<ExprId> {
        let first = self.operand()?;
        self.expression_from(first)
    }

    #[inline(always)]
    fn expression_from(&mut self, operand: ExprId) -> Parse<ExprId> {
        if self.token().continues_expression() { self.operators(operand) } else { Ok(operand) }
    }

    /// Continues after the first operand. Most chains have one operator, and need no stack.
    #[inline(never)]
    fn operators(&mut self, left: ExprId) -> Parse<ExprId> {
        let level = Level::of(self.token());
        if level == Level::Attribute {
            return self.operator_chain(None, left);
        }
        let operator = self.infix_operator(level);
        let right = self.operand()?;
        if self.token().continues_expression() {
            return self.operator_chain(Some(PendingOperator { left, operator, level }), right);
        }
        let kind = match operator.get() {
            Some(operator) => ExprKind::Infix(operator, [left, right]),
            None if level == Level::Cons => ExprKind::Cons([left, right]),
            None => ExprKind::Tuple(self.ast.add_all([left, right])),
        };
        Ok(self.node(self.ast[left].span.start, kind))
    }

    #[inline(never)]
    fn operator_chain(
        &mut self,
        first: Option<PendingOperator>,
        mut operand: ExprId,
    ) -> Parse<ExprId> {
        let mark = self.mark::<PendingOperator>();
        PendingOperator::stack(self.scratch).extend(first);
        loop {
            let level = Level::of(self.token());
            operand = self.apply_operators(mark, level, operand);
            match level {
                Level::End => return Ok(operand),
                Level::Attribute => drop(self.attributes()?),
                _ => {
                    let operator = self.infix_operator(level);
                    self.push(PendingOperator { left: operand, operator, level });
                    operand = self.operand()?;
                }
            }
        }
    }

    #[inline(always)]
    fn infix_operator(&mut self, level: Level) -> Maybe<Expr> {
        if matches!(level, Level::Tuple | Level::Cons) {
            self.advance();
            return Maybe::NONE;
        }
        self.operator_variable().into()
    }

    /// Completes the pending operators that bind before one of level `next`.
    #[inline(always)]
    fn apply_operators(&mut self, mark: usize, next: Level, mut right: ExprId) -> ExprId {
        while let Some(&pending) = PendingOperator::stack(self.scratch)[mark..].last()
            && pending.level.binds_before(next)
        {
            let kind = match pending.operator.get() {
                Some(operator) => ExprKind::Infix(operator, [pending.left, right]),
                None if pending.level == Level::Cons => ExprKind::Cons([pending.left, right]),
                None => {
                    right = self.tuple(mark, right);
                    continue;
                }
            };
            PendingOperator::stack(self.scratch).pop();
            right = self.node(self.ast[pending.left].span.start, kind);
        }
        right
    }

    #[inline(never)]
    fn tuple(&mut self, mark: usize, last: ExprId) -> ExprId {
        let stack = PendingOperator::stack(self.scratch);
        let commas = stack[mark..].iter().rev().take_while(|pending| pending.level == Level::Tuple);
        let first = stack.len() - commas.count();
        let start = self.ast[stack[first].left].span.start;
        let parts = self.ast.add_all(stack[first..].iter().map(|part| part.left).chain([last]));
        stack.truncate(first);
        self.node(start, ExprKind::Tuple(parts))
    }

    /// Reads the current token, an operator, as a variable.
    #[inline(never)]
    pub(super) fn operator_variable(&mut self) -> ExprId {
        let symbol = self.lexer.operator_symbol();
        self.leaf(ExprKind::Var(symbol.into()))
    }

    /// What an infix operator may be applied to.
    #[inline(always)]
    pub(super) fn operand(&mut self) -> Parse<ExprId> {
        if !self.token().starts_atom() {
            return self.keyword_expression();
        }
        let mut head = self.atom()?;
        if self.token().continues_atom() {
            head = self.accesses(head)?;
            if self.at(Token::LeftArrow) {
                return self.assignment(head);
            }
        }
        if self.token().starts_argument() { self.application(head) } else { Ok(head) }
    }

    #[inline(always)]
    fn keyword_expression(&mut self) -> Parse<ExprId> {
        match self.token() {
            Token::Let | Token::LetOperator => self.let_expression(),
            Token::Fun => self.fun_expression(),
            Token::Function | Token::Match | Token::Try => self.case_expression(),
            Token::If => self.if_expression(),
            _ => self.uncommon_expression(),
        }
    }

    #[inline(never)]
    fn uncommon_expression(&mut self) -> Parse<ExprId> {
        match self.token() {
            Token::While => self.while_loop(),
            Token::For => self.for_loop(),
            Token::Assert | Token::Lazy => self.assert_or_lazy(),
            Token::Minus | Token::MinusDot | Token::Plus | Token::PlusDot => {
                descend(self, Self::signed_operand)
            }
            Token::Object => Err(self.unsupported(OBJECTS)),
            _ => Err(self.expected("an expression")),
        }
    }

    /// A sign in front of a number is part of the number, which is why `-1.0` is a float.
    #[inline(never)]
    fn signed_operand(&mut self) -> Parse<ExprId> {
        let (sign, span) = (self.token(), self.token_span());
        self.advance();
        let operand = self.operand()?;
        let function = match (sign, &self.ast[operand].kind) {
            (_, ExprKind::Literal(Literal::Float))
            | (
                Token::Minus | Token::Plus,
                ExprKind::Literal(
                    Literal::Int | Literal::Int32 | Literal::Int64 | Literal::NativeInt,
                ),
            ) => return Ok(self.widen(span.start, operand)),
            (Token::Minus, _) => "~-",
            (Token::MinusDot, _) => "~-.",
            (Token::Plus, _) => "~+",
            _ => "~+.",
        };
        let kind = ExprKind::Var(self.lexer.names.intern(function).into());
        let function = self.ast.add(Expr { kind, span });
        let arguments = self.ast.add_all([operand]);
        Ok(self.node(span.start, ExprKind::Apply(function, arguments)))
    }

    #[inline(never)]
    fn application(&mut self, head: ExprId) -> Parse<ExprId> {
        let Expr { ref kind, span } = self.ast[head];
        if span.end == self.constructor_end
            && let ExprKind::Construct(name, _) = *kind
            && self.token().starts_atom()
        {
            let argument = self.simple_expression()?;
            if self.token().starts_argument() {
                return Err(self.expected("one argument after a constructor, as in `C (a, b)`"));
            }
            return Ok(self.node(span.start, ExprKind::Construct(name, argument.into())));
        }
        let mark = self.mark::<ExprId>();
        while self.token().starts_atom() {
            let argument = self.simple_expression()?;
            self.push(argument);
        }
        if self.token().starts_label() {
            return self.labelled_application(head, mark);
        }
        let arguments = self.finish(mark);
        Ok(self.node(span.start, ExprKind::Apply(head, arguments)))
    }

    /// Continues an application whose arguments so far are on the stack above `positional`.
    #[inline(never)]
    fn labelled_application(&mut self, head: ExprId, positional: usize) -> Parse<ExprId> {
        let mark = self.mark::<Argument>();
        for index in positional..self.mark::<ExprId>() {
            let value = ExprId::stack(self.scratch)[index];
            self.push(Argument { label: Label::Positional, value });
        }
        ExprId::stack(self.scratch).truncate(positional);
        while self.token().starts_argument() {
            let sign = self.token();
            let (label, value) = match sign {
                Token::Label | Token::OptionalLabel => {
                    (label(sign, self.take_symbol()), self.simple_expression()?)
                }
                Token::Tilde | Token::Question => {
                    self.advance();
                    let start = self.start();
                    let name = self.expect_symbol(Token::Lower, "a label")?;
                    (label(sign, name), self.node(start, ExprKind::Var(name.into())))
                }
                _ => (Label::Positional, self.simple_expression()?),
            };
            self.push(Argument { label, value });
        }
        let arguments = self.finish(mark);
        Ok(self.node(self.ast[head].span.start, ExprKind::ApplyLabelled(head, arguments)))
    }
}

/// The label that starts with the token `sign`.
pub(super) fn label(sign: Token, name: Symbol) -> Label {
    match sign {
        Token::Label | Token::Tilde => Label::Named(name),
        _ => Label::Optional(name),
    }
}
