//! `let` in all its forms.

use milner_ast::{
    Binding, ConstructorDeclaration, Expr, ExprId, ExprKind, Id, List, ModuleExprId,
    OperatorBinding, Pattern, PatternId, PatternKind, Spanned, Symbol, TypeExprId, TypeExprKind,
};

use super::atoms::TypeConstraint;
use crate::lexer::Token;
use crate::reader::{Parse, Reader};

/// A `let … in` that waits for its body.
pub(crate) struct PendingLet {
    pub(super) start: u32,
    pub(super) head: LetHead,
}

/// What stands between `let` and `in`.
pub(super) enum LetHead {
    Values(List<Binding>),
    RecursiveValues(List<Binding>),
    Operators(List<OperatorBinding>),
    Open(ModuleExprId),
    Module(Symbol, ModuleExprId),
    Exception(Id<ConstructorDeclaration>),
}

/// Where a binding stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Binder {
    Keyword,
    Operator,
}

impl Reader<'_> {
    #[inline(never)]
    pub(super) fn let_expression(&mut self) -> Parse<ExprId> {
        let first = self.let_head()?;
        self.let_chain(first)
    }

    /// Reads from the `in` after `first`. A `let` that is the body of another takes no stack.
    #[inline(always)]
    pub(super) fn let_chain(&mut self, mut last: PendingLet) -> Parse<ExprId> {
        let mark = self.mark::<PendingLet>();
        loop {
            self.expect(Token::In, "`in` after this `let`'s bindings")?;
            self.push(last);
            if !matches!(self.token(), Token::Let | Token::LetOperator) {
                return self.let_body(mark);
            }
            last = self.let_head()?;
        }
    }

    #[inline(never)]
    fn let_body(&mut self, mark: usize) -> Parse<ExprId> {
        let mut body = self.sequence()?;
        while let Some(PendingLet { start, head }) = self.pop_above(mark) {
            let kind = match head {
                LetHead::Values(bindings) => ExprKind::Let(bindings, body),
                LetHead::RecursiveValues(bindings) => ExprKind::LetRec(bindings, body),
                LetHead::Operators(bindings) => ExprKind::LetOperator(bindings, body),
                LetHead::Open(module) => ExprKind::Open(module, body),
                LetHead::Module(name, module) => ExprKind::LetModule(name, module, body),
                LetHead::Exception(exception) => ExprKind::LetException(exception, body),
            };
            body = self.node(start, kind);
            if self.mark::<PendingLet>() > mark {
                // A last `;` ends the inner body, and the outer one may go on after it.
                body = self.sequence_after_operand(body)?;
            }
        }
        Ok(body)
    }

    /// Stops before the `in`.
    #[inline(never)]
    pub(super) fn let_head(&mut self) -> Parse<PendingLet> {
        let start = self.start();
        if self.at(Token::LetOperator) {
            return Ok(PendingLet { start, head: LetHead::Operators(self.operator_bindings()?) });
        }
        self.advance();
        if matches!(self.token(), Token::Open | Token::Module | Token::Exception) {
            return Ok(PendingLet { start, head: self.local_declaration()? });
        }
        self.after_keyword()?;
        let recursive = self.eat(Token::Rec);
        let mark = self.mark::<Binding>();
        loop {
            let binding = self.binding(Binder::Keyword)?;
            self.push(binding);
            self.item_attributes()?;
            if !self.eat(Token::And) {
                break;
            }
            self.attributes()?;
        }
        let bindings = self.finish(mark);
        let head =
            if recursive { LetHead::RecursiveValues(bindings) } else { LetHead::Values(bindings) };
        Ok(PendingLet { start, head })
    }

    #[inline(never)]
    fn local_declaration(&mut self) -> Parse<LetHead> {
        let keyword = self.token();
        self.advance();
        if keyword == Token::Open {
            self.eat(Token::Bang);
        }
        self.after_keyword()?;
        Ok(match keyword {
            Token::Open => LetHead::Open(self.module_expression()?),
            Token::Module => LetHead::Module(self.module_name()?, self.module_binding()?),
            _ => {
                let exception = self.constructor_declaration(false)?;
                LetHead::Exception(self.ast.add(exception))
            }
        })
    }

    #[inline(never)]
    fn operator_bindings(&mut self) -> Parse<List<OperatorBinding>> {
        let mark = self.mark::<OperatorBinding>();
        loop {
            let operator = self.operator_variable();
            let Binding { pattern, value } = self.binding(Binder::Operator)?;
            self.push(OperatorBinding { operator, pattern, value });
            if !self.at(Token::AndOperator) {
                return Ok(self.finish(mark));
            }
        }
    }

    #[inline(always)]
    fn binding(&mut self, binder: Binder) -> Parse<Binding> {
        let start = self.start();
        let pattern = match self.token() {
            Token::Lower => self.variable_pattern(),
            Token::OpenParen => {
                self.advance();
                if !self.at_operator_name() {
                    let first = self.pattern_in_parentheses_with_argument(start)?;
                    return self.pattern_binding(first);
                }
                self.pattern_in_parentheses(start)?
            }
            Token::Exception => return Err(self.expected("a name or a pattern")),
            _ => {
                let first = self.pattern_operand()?;
                return self.pattern_binding(first);
            }
        };
        let value = match self.token() {
            Token::Equal => {
                self.advance();
                self.sequence()?
            }
            _ if self.at_parameter() => self.function_binding()?,
            Token::Colon | Token::ColonGreater if binder == Binder::Keyword => {
                return self.annotated_binding(pattern);
            }
            Token::In | Token::AndOperator
                if binder == Binder::Operator
                    && let Pattern { kind: PatternKind::Var(name), span } = self.ast[pattern] =>
            {
                self.variable(name, span)
            }
            _ => return self.pattern_binding(pattern),
        };
        Ok(Binding { pattern, value })
    }

    /// Continues `p = e` or `p : t = e` after the first operand of the pattern.
    #[inline(never)]
    fn pattern_binding(&mut self, first: PatternId) -> Parse<Binding> {
        let is_simple = match self.ast[first].kind {
            PatternKind::Construct(_, argument) => argument.get(),
            PatternKind::Lazy(argument) => Some(argument),
            _ => None,
        }
        .is_none_or(|argument| self.ast[argument].span.end != self.ast[first].span.end);
        let pattern = match self.at(Token::Colon) && is_simple {
            true => self.optionally_annotated(first)?,
            false => self.pattern_from(first)?,
        };
        self.expect(Token::Equal, "`=` after this pattern")?;
        Ok(Binding { pattern, value: self.sequence()? })
    }

    /// Continues after the variable of `let x : t = e`.
    #[inline(never)]
    fn annotated_binding(&mut self, variable: PatternId) -> Parse<Binding> {
        let colon = self.lexer.current;
        if self.eat(Token::Colon) {
            if self.at(Token::Type) {
                return self.abstract_binding(variable);
            }
            if self.at_quantifier() {
                let ty = self.quantified_type(Self::type_expression)?;
                return self.binding_of_type(variable, ty);
            }
            self.lexer.current = colon;
        }
        let Some(constraint @ (TypeConstraint::Annotation(ty) | TypeConstraint::Coercion(_, ty))) =
            self.type_constraint()?
        else {
            return Err(self.expected("`:`"));
        };
        let Binding { pattern, value } = self.binding_of_type(variable, ty)?;
        Ok(Binding { pattern, value: self.constrain(value, constraint) })
    }

    /// Reads from the `type` of `let x : type a b. t = e`.
    #[inline(never)]
    fn abstract_binding(&mut self, variable: PatternId) -> Parse<Binding> {
        let start = self.start();
        self.advance();
        let mark = self.mark::<Spanned<Symbol>>();
        loop {
            let span = self.token_span();
            let kind = self.expect_symbol(Token::Lower, "the name of a type")?;
            self.push(Spanned { kind, span });
            if !self.at(Token::Lower) {
                break;
            }
        }
        let names = self.finish(mark);
        self.expect(Token::Dot, "`.` after the names of the types")?;
        let body = self.type_expression()?;
        self.reject_variables_named(&names, body)?;
        let ty = self.node(start, TypeExprKind::PolyAbstract(names.clone(), body));
        let Binding { pattern, value } = self.binding_of_type(variable, ty)?;
        let mut value = self.constrain(value, TypeConstraint::Annotation(body));
        for name in names.rev() {
            let kind = ExprKind::NewType(self.ast[name].kind, value);
            value = self.ast.add(Expr { kind, span: self.ast[value].span });
        }
        Ok(Binding { pattern, value })
    }

    fn binding_of_type(&mut self, variable: PatternId, ty: TypeExprId) -> Parse<Binding> {
        let pattern =
            self.node(self.ast[variable].span.start, PatternKind::Annotated(variable, ty));
        self.expect(Token::Equal, "`=` after this type")?;
        Ok(Binding { pattern, value: self.sequence()? })
    }
}
