//! Patterns.

use milner_ast::{
    Field, Id, Literal, Maybe, Name, Path, Pattern, PatternId, PatternKind, Symbol, descend,
};

use super::atoms::literal;
use super::{FIRST_CLASS_MODULES, POLYMORPHIC_VARIANTS};
use crate::lexer::Token;
use crate::reader::{Parse, Reader};
use crate::scratch::Stacked;

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    End,
    Alias,
    Or,
    Tuple,
    Attribute,
    Cons,
}

/// A `|`, `,` or `::` that waits for its right operand.
#[derive(Clone, Copy)]
pub(crate) struct PendingPattern {
    left: PatternId,
    level: Level,
}

impl Reader<'_> {
    #[inline(always)]
    pub(super) fn pattern(&mut self) -> Parse<PatternId> {
        let first = self.pattern_operand()?;
        self.pattern_from(first)
    }

    #[inline(always)]
    pub(super) fn pattern_from(&mut self, first: PatternId) -> Parse<PatternId> {
        if self.token().continues_pattern() { self.pattern_operators(first) } else { Ok(first) }
    }

    #[inline(never)]
    fn pattern_operators(&mut self, mut operand: PatternId) -> Parse<PatternId> {
        let mark = self.mark::<PendingPattern>();
        loop {
            let level = match self.token() {
                Token::As => Level::Alias,
                Token::Bar => Level::Or,
                Token::Comma => Level::Tuple,
                Token::OpenAttribute => Level::Attribute,
                Token::ColonColon => Level::Cons,
                _ => Level::End,
            };
            operand = self.apply_pattern_operators(mark, level, operand);
            match level {
                Level::End => return Ok(operand),
                Level::Attribute => drop(self.attributes()?),
                Level::Alias => {
                    self.advance();
                    let kind = PatternKind::Alias(operand, self.value_name()?);
                    operand = self.node(self.ast[operand].span.start, kind);
                }
                _ => {
                    self.advance();
                    self.push(PendingPattern { left: operand, level });
                    operand = self.pattern_operand()?;
                }
            }
        }
    }

    /// Completes the pending operators that bind more tightly than `next`.
    #[inline]
    fn apply_pattern_operators(
        &mut self,
        mark: usize,
        next: Level,
        mut last: PatternId,
    ) -> PatternId {
        loop {
            let stack = PendingPattern::stack(self.scratch);
            let level = match stack[mark..].last() {
                Some(pending) if pending.level > next => pending.level,
                _ => return last,
            };
            let run = stack[mark..].iter().rev().take_while(|pending| pending.level == level);
            let first = stack.len() - if level == Level::Cons { 1 } else { run.count() };
            let left = stack[first].left;
            let parts = stack[first..].iter().map(|part| part.left).chain([last]);
            let kind = match level {
                Level::Cons => PatternKind::Cons([left, last]),
                Level::Tuple => PatternKind::Tuple(self.ast.add_all(parts)),
                _ => PatternKind::Or(self.ast.add_all(parts)),
            };
            stack.truncate(first);
            last = self.node(self.ast[left].span.start, kind);
        }
    }

    /// A simple pattern, or a constructor, `lazy` or `exception` with its argument.
    #[inline(always)]
    pub(super) fn pattern_operand(&mut self) -> Parse<PatternId> {
        match self.token() {
            Token::Lower => Ok(self.variable_pattern()),
            _ => descend(self, Self::other_pattern_operand),
        }
    }

    #[inline(always)]
    pub(super) fn variable_pattern(&mut self) -> PatternId {
        self.leaf(PatternKind::Var(self.lexer.current.symbol))
    }

    #[inline(never)]
    fn other_pattern_operand(&mut self) -> Parse<PatternId> {
        let start = self.start();
        let kind = match self.token() {
            Token::Lazy => {
                self.keyword()?;
                PatternKind::Lazy(self.simple_pattern()?)
            }
            Token::Exception => {
                self.keyword()?;
                PatternKind::Exception(self.pattern_operand()?)
            }
            _ => {
                let head = self.simple_pattern()?;
                return self.with_argument(head);
            }
        };
        Ok(self.node(start, kind))
    }

    /// Reads the argument of `head`, if that is a bare constructor and has one.
    #[inline(always)]
    fn with_argument(&mut self, head: PatternId) -> Parse<PatternId> {
        let token = self.token();
        if (token.starts_simple_pattern() || matches!(token, Token::Lazy | Token::Exception))
            && let Pattern { kind: PatternKind::Construct(name, _), span } = self.ast[head]
            && span.end == self.constructor_end
        {
            let argument = self.pattern_operand()?;
            return Ok(self.node(span.start, PatternKind::Construct(name, argument.into())));
        }
        Ok(head)
    }

    /// As [`Reader::pattern_operand`], when the `(` at `start` has been read.
    pub(super) fn pattern_in_parentheses_with_argument(&mut self, start: u32) -> Parse<PatternId> {
        let head = self.pattern_in_parentheses(start)?;
        self.with_argument(head)
    }

    #[inline(never)]
    pub(super) fn simple_pattern(&mut self) -> Parse<PatternId> {
        let start = self.start();
        match self.token() {
            Token::Lower => Ok(self.variable_pattern()),
            Token::Underscore => Ok(self.leaf(PatternKind::Any)),
            Token::Upper => self.capitalized_pattern(),
            Token::OpenParen => {
                self.advance();
                self.pattern_in_parentheses(start)
            }
            Token::OpenBracket | Token::OpenArray => self.list_or_array_pattern(),
            Token::OpenBrace => self.record_pattern(),
            Token::True | Token::False => {
                let name = self.constructor_name()?;
                Ok(self.constructor_pattern(start, name.into()))
            }
            Token::Backquote => Err(self.variant_tag("a pattern")),
            Token::Hash => Err(self.unsupported_before(
                |next| matches!(next, Token::Lower | Token::Upper),
                POLYMORPHIC_VARIANTS,
                "a pattern",
            )),
            Token::OpenExtension | Token::QuotedExtension => Err(self.extension()),
            _ => self.literal_pattern(),
        }
    }

    fn constructor_pattern(&mut self, start: u32, name: Name) -> PatternId {
        self.constructor_end = self.lexer.current.previous_end;
        self.node(start, PatternKind::Construct(name, Maybe::NONE))
    }

    #[inline(never)]
    fn literal_pattern(&mut self) -> Parse<PatternId> {
        let start = self.start();
        let first = self.signed_literal()?;
        if self.eat(Token::DotDot) && [first, self.signed_literal()?] != [Literal::Char; 2] {
            return Err(self.reject(self.span_from(start), "only characters can form a range"));
        }
        Ok(self.node(start, PatternKind::Literal(first)))
    }

    fn signed_literal(&mut self) -> Parse<Literal> {
        let signed = self.eat(Token::Minus) || self.eat(Token::Plus);
        let found = literal(self.token()).or(self.token().is_string().then_some(Literal::String));
        match found {
            None | Some(Literal::Char | Literal::String) if signed => {
                Err(self.expected("a number"))
            }
            None => Err(self.expected("a pattern")),
            Some(literal) => {
                self.advance();
                Ok(literal)
            }
        }
    }

    /// Continues after the `(` at `start`.
    #[inline(never)]
    pub(super) fn pattern_in_parentheses(&mut self, start: u32) -> Parse<PatternId> {
        match self.token() {
            Token::CloseParen | Token::ColonColon => {
                let name = self.constructor_in_parentheses()?;
                Ok(self.constructor_pattern(start, name.into()))
            }
            Token::Module => Err(self.unsupported(FIRST_CLASS_MODULES)),
            Token::Type if self.follows_constructor(start) => {
                Err(self.unsupported("patterns that name existential types"))
            }
            _ if self.at_operator_name() => {
                let name = self.defined_operator_name()?;
                Ok(self.node(start, PatternKind::Var(name)))
            }
            _ => {
                let inner = self.pattern()?;
                let inner = self.optionally_annotated(inner)?;
                self.expect(Token::CloseParen, "`)`")?;
                Ok(self.widen(start, inner))
            }
        }
    }

    #[cold]
    fn follows_constructor(&mut self, start: u32) -> bool {
        let here = self.lexer.current;
        self.lexer.current.end = self.constructor_end;
        self.advance();
        std::mem::replace(&mut self.lexer.current, here).start == start
    }

    #[inline]
    pub(super) fn optionally_annotated(&mut self, pattern: PatternId) -> Parse<PatternId> {
        if !self.eat(Token::Colon) {
            return Ok(pattern);
        }
        let ty = self.type_expression()?;
        Ok(self.node(self.ast[pattern].span.start, PatternKind::Annotated(pattern, ty)))
    }

    #[inline(never)]
    fn capitalized_pattern(&mut self) -> Parse<PatternId> {
        let start = self.start();
        let mut module = Maybe::NONE;
        loop {
            let name = Name { module, symbol: self.take_symbol() };
            if !self.at(Token::Dot) {
                return Ok(self.constructor_pattern(start, name));
            }
            let path = self.path(start, name);
            module = path.into();
            self.advance();
            if !self.at(Token::Upper) {
                return self.open_pattern(start, path);
            }
        }
    }

    #[inline(never)]
    fn open_pattern(&mut self, start: u32, path: Id<Path>) -> Parse<PatternId> {
        let open = self.start();
        let inner = match self.token() {
            Token::OpenBracket | Token::OpenArray | Token::OpenBrace => self.simple_pattern()?,
            Token::OpenParen => {
                self.advance();
                if self.at(Token::ColonColon) {
                    let symbol = self.constructor_in_parentheses()?;
                    return Ok(
                        self.constructor_pattern(start, Name { module: path.into(), symbol })
                    );
                }
                if self.eat(Token::CloseParen) {
                    self.constructor_pattern(open, Symbol::UNIT_VALUE.into())
                } else {
                    let inner = self.pattern()?;
                    self.expect(Token::CloseParen, "`)`")?;
                    inner
                }
            }
            _ => return Err(self.expected("a constructor or a bracket after this module's `.`")),
        };
        Ok(self.node(start, PatternKind::Open(path, inner)))
    }

    #[inline(never)]
    fn list_or_array_pattern(&mut self) -> Parse<PatternId> {
        let (start, is_list) = (self.start(), self.at(Token::OpenBracket));
        self.advance();
        let (close, what) = match is_list {
            true => (Token::CloseBracket, "`;` or `]`"),
            false => (Token::CloseArray, "`;` or `|]`"),
        };
        let elements = match self.eat(close) {
            true if is_list => return Ok(self.constructor_pattern(start, Symbol::NIL.into())),
            true => self.ast.add_all([]),
            false => self.elements_until(close, what, Self::pattern)?,
        };
        let build = if is_list { PatternKind::List } else { PatternKind::Array };
        Ok(self.node(start, build(elements)))
    }

    #[inline(never)]
    fn record_pattern(&mut self) -> Parse<PatternId> {
        let start = self.start();
        self.advance();
        let mark = self.mark::<Field<PatternId>>();
        loop {
            let (name, span) = self.field_name()?;
            let ty = if self.eat(Token::Colon) { Some(self.type_expression()?) } else { None };
            let mut value = match self.eat(Token::Equal) {
                true => self.pattern()?,
                false => self.ast.add(Pattern { kind: PatternKind::Var(name.symbol), span }),
            };
            if let Some(ty) = ty {
                value = self.node(span.start, PatternKind::Annotated(value, ty));
            }
            self.push(Field { name, span, value });
            if !self.eat(Token::Semi) || self.at(Token::CloseBrace) {
                break;
            }
            if self.eat(Token::Underscore) {
                self.eat(Token::Semi);
                break;
            }
        }
        self.expect(Token::CloseBrace, "`;` or `}`")?;
        let fields = self.finish(mark);
        Ok(self.node(start, PatternKind::Record(fields)))
    }
}
