//! Conditionals, matches and loops.

use milner_ast::{Case, ExprId, ExprKind, ForLoop, List, Maybe, PatternKind};

use crate::lexer::Token;
use crate::reader::{Parse, Reader};

impl Reader<'_> {
    #[inline(never)]
    pub(super) fn if_expression(&mut self) -> Parse<ExprId> {
        let start = self.start();
        self.keyword()?;
        let condition = self.sequence()?;
        self.expect(Token::Then, "`then` after this `if`'s condition")?;
        let yes = self.expression()?;
        let no = if self.eat(Token::Else) { self.expression()?.into() } else { Maybe::NONE };
        Ok(self.node(start, ExprKind::If(condition, yes, no)))
    }

    /// `function`, `match` or `try`
    #[inline(never)]
    pub(super) fn case_expression(&mut self) -> Parse<ExprId> {
        let (start, keyword) = (self.start(), self.token());
        self.keyword()?;
        let mut subject = None;
        if keyword != Token::Function {
            subject = Some(self.sequence()?);
            self.expect(Token::With, "`with` and the cases")?;
        }
        let cases = self.cases()?;
        let kind = match subject {
            None => ExprKind::Function(cases),
            Some(subject) if keyword == Token::Match => ExprKind::Match(subject, cases),
            Some(subject) => ExprKind::Try(subject, cases),
        };
        Ok(self.node(start, kind))
    }

    #[inline(always)]
    fn cases(&mut self) -> Parse<List<Case>> {
        self.eat(Token::Bar);
        self.separated(Token::Bar, |reader| {
            let pattern = reader.pattern()?;
            let guard = if reader.eat(Token::When) { Some(reader.sequence()?) } else { None };
            reader.expect(Token::Arrow, "`->` after this case's pattern")?;
            if reader.at(Token::Dot) && guard.is_none() {
                return Err(reader.unsupported("refutation cases, `-> .`,"));
            }
            Ok(Case { pattern, guard: guard.into(), body: reader.sequence()? })
        })
    }

    #[inline(never)]
    pub(super) fn while_loop(&mut self) -> Parse<ExprId> {
        let start = self.start();
        self.keyword()?;
        let condition = self.sequence()?;
        let body = self.loop_body()?;
        Ok(self.node(start, ExprKind::While(condition, body)))
    }

    #[inline(never)]
    pub(super) fn for_loop(&mut self) -> Parse<ExprId> {
        let start = self.start();
        self.keyword()?;
        let index = self.pattern()?;
        self.expect(Token::Equal, "`=` after this loop's index")?;
        if !matches!(self.ast[index].kind, PatternKind::Var(_) | PatternKind::Any) {
            return Err(self.reject(self.ast[index].span, "a loop's index must be a name or `_`"));
        }
        let first = self.sequence()?;
        if !self.eat(Token::Downto) {
            self.expect(Token::To, "`to` or `downto`")?;
        }
        let bounds = [first, self.sequence()?];
        let body = self.loop_body()?;
        let parts = self.ast.add(ForLoop { index, bounds, body });
        Ok(self.node(start, ExprKind::For(parts)))
    }

    fn loop_body(&mut self) -> Parse<ExprId> {
        self.expect(Token::Do, "`do` before this loop's body")?;
        let body = self.sequence()?;
        self.expect(Token::Done, "`done` after this loop's body")?;
        Ok(body)
    }

    #[inline(never)]
    pub(super) fn assert_or_lazy(&mut self) -> Parse<ExprId> {
        let start = self.start();
        let build = if self.at(Token::Assert) { ExprKind::Assert } else { ExprKind::Lazy };
        self.keyword()?;
        let operand = self.simple_expression()?;
        Ok(self.node(start, build(operand)))
    }
}
