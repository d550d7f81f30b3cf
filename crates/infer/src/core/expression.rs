//! The dispatch on expressions, and the rules that are short.

use milner_ast::{Ast, ExprId, ExprKind, ForLoop, Maybe, Name, Span, Symbol, Text, descend};
use milner_generalize::Scheme;
use milner_unify::{Constructor, Type};

use super::recursion::{Note, bare};
use crate::Checker;
use crate::environment::{Entry, Namespace, Special};
use crate::error::Checked;
use crate::types::tag_of;

impl Checker {
    #[inline(always)]
    pub(crate) fn infer(&mut self, ast: &Ast, id: ExprId) -> Checked<Type> {
        self.expression(ast, id, None)
    }

    #[inline(always)]
    pub(crate) fn check(&mut self, ast: &Ast, id: ExprId, expected: Type) -> Checked {
        self.expression(ast, id, Some(expected)).map(drop)
    }

    #[inline(never)]
    pub(crate) fn expression(
        &mut self,
        ast: &Ast,
        id: ExprId,
        expected: Option<Type>,
    ) -> Checked<Type> {
        if self.recorder.is_some() || !self.guard.has_room() {
            return self.unusual_expression(ast, id, expected);
        }
        self.dispatch(ast, id, expected)
    }

    /// An expression that is to be recorded, or that needs more stack.
    #[cold]
    #[inline(never)]
    fn unusual_expression(
        &mut self,
        ast: &Ast,
        id: ExprId,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let ty = match ast[id].kind {
            ExprKind::Var(name) => {
                let scheme = self.unrestricted_value(ast, name, ast[id].span)?;
                let ty = self.instantiate_and_record(id, scheme)?;
                self.conform(ty, expected, ast[id].span)?
            }
            _ => descend(self, |checker| checker.dispatch(ast, id, expected))?,
        };
        self.record_expression(id, ty);
        Ok(ty)
    }

    /// No rule is inlined here, so nesting costs little more than the rule's own frame.
    #[inline(always)]
    fn dispatch(&mut self, ast: &Ast, id: ExprId, expected: Option<Type>) -> Checked<Type> {
        let span = ast[id].span;
        match &ast[id].kind {
            ExprKind::Var(name) => self.variable(ast, *name, span, expected),
            ExprKind::Literal(literal) => {
                let ty = self.builtin.literal(*literal);
                if expected.is_none_or(|expected| expected == ty) {
                    return Ok(ty);
                }
                self.constant(ty, span, expected)
            }
            ExprKind::String(text) => self.string(ast, text, span, expected),
            ExprKind::Apply(function, list) => {
                self.application(ast, id, *function, &ast[list], expected)
            }
            ExprKind::Infix(operator, pair) => self.application(ast, id, *operator, pair, expected),
            ExprKind::Fun(pattern, body) => self.lambda(ast, id, *pattern, *body, expected),
            ExprKind::Function(cases) => self.function(ast, id, &ast[cases], expected),
            ExprKind::Let(list, body) => self.let_in(ast, &ast[list], *body, expected),
            ExprKind::Match(value, cases) => {
                self.match_with(ast, id, *value, &ast[cases], expected)
            }
            ExprKind::If(test, then, other) => {
                self.conditional(ast, id, [*test, *then], *other, expected)
            }
            ExprKind::Tuple(list) => self.tuple(ast, &ast[list], span, expected),
            ExprKind::Construct(name, argument) => {
                self.construct(ast, id, *name, *argument, expected)
            }
            ExprKind::Cons(pair) => self.cons(ast, id, pair, expected),
            ExprKind::List(list) => self.list(ast, &ast[list], span, expected),
            ExprKind::Sequence(list) => self.sequence(ast, &ast[list], expected),
            _ => self.dispatch_rarer(ast, id, expected),
        }
    }

    #[inline(never)]
    fn dispatch_rarer(&mut self, ast: &Ast, id: ExprId, expected: Option<Type>) -> Checked<Type> {
        let (span, unit) = (ast[id].span, self.builtin.unit);
        let ty = match &ast[id].kind {
            ExprKind::ApplyLabelled(function, list) => {
                let ty = self.infer(ast, *function)?;
                self.apply_labelled(ast, id, *function, ty, &ast[list])?
            }
            ExprKind::FunLabelled(parameter, body) => {
                return self.labelled_lambda(ast, id, ast[*parameter], *body, expected);
            }
            ExprKind::LetRec(list, body) => {
                return self.let_rec_in(ast, &ast[list], *body, expected);
            }
            ExprKind::LetOperator(list, body) => self.let_operator(ast, &ast[list], *body)?,
            ExprKind::NewType(name, body) => self.new_type(ast, *name, *body)?,
            ExprKind::Try(body, cases) => return self.try_with(ast, *body, &ast[cases], expected),
            ExprKind::Array(list) => return self.array(ast, id, &ast[list], expected),
            ExprKind::Record(base, list) => {
                return self.record(ast, id, *base, &ast[list], expected);
            }
            ExprKind::GetField(record, name) => self.get_field(ast, *record, ast[*name])?,
            ExprKind::SetField(record, name, value) => {
                self.set_field(ast, *record, ast[*name], *value).map(|()| unit)?
            }
            ExprKind::While(test, body) => {
                self.check(ast, *test, self.builtin.bool)?;
                self.infer(ast, *body)?;
                self.expansive = true;
                unit
            }
            ExprKind::For(parts) => self.for_loop(ast, &ast[*parts]).map(|()| unit)?,
            ExprKind::Annotated(value, annotation) => {
                let ty = self.annotation(ast, *annotation)?;
                self.argument(ast, *value, ty).map(|()| ty)?
            }
            ExprKind::Coerce(value, from, to) => self.coercion(ast, *value, *from, *to, span)?,
            ExprKind::Lazy(value) => {
                let (ty, element) = self.container(self.builtin.lazy, span, expected)?;
                return self.check(ast, *value, element).map(|()| ty);
            }
            ExprKind::Assert(test) => {
                self.check(ast, *test, self.builtin.bool)?;
                match ast[bare(ast, *test)].kind {
                    ExprKind::Construct(Name { symbol: Symbol::FALSE, .. }, _) => {
                        self.graph.variable()
                    }
                    _ => unit,
                }
            }
            ExprKind::Open(..) | ExprKind::LetModule(..) | ExprKind::LetException(..) => {
                return self.local_declaration(ast, id, expected);
            }
            _ => unreachable!("the common expressions were dispatched first"),
        };
        self.conform(ty, expected, span)
    }

    #[inline(always)]
    pub(crate) fn value(
        &mut self,
        ast: &Ast,
        name: Name,
        span: Span,
    ) -> Checked<(Scheme, Special)> {
        match self.lookup(ast, Namespace::Value, name, span)? {
            Entry::Value(scheme, special) => Ok((scheme, special)),
            _ => Err(self.follow_on()),
        }
    }

    /// A value in a place where an inline record may not be.
    #[inline(always)]
    fn unrestricted_value(&mut self, ast: &Ast, name: Name, span: Span) -> Checked<Scheme> {
        match self.value(ast, name, span)? {
            (_, Special::InlineRecord) => Err(self.inline_record_escapes(span)),
            (scheme, _) => Ok(scheme),
        }
    }

    #[inline(never)]
    fn variable(
        &mut self,
        ast: &Ast,
        name: Name,
        span: Span,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let scheme = self.unrestricted_value(ast, name, span)?;
        let ty = self.instantiate(scheme)?;
        self.conform(ty, expected, span)
    }

    #[inline(never)]
    fn constant(&mut self, ty: Type, span: Span, expected: Option<Type>) -> Checked<Type> {
        self.conform(ty, expected, span)
    }

    #[inline(never)]
    fn string(
        &mut self,
        ast: &Ast,
        text: &Text,
        span: Span,
        expected: Option<Type>,
    ) -> Checked<Type> {
        match (self.expansion_as(expected, self.builtin.format)?, expected) {
            (Some(_), Some(expected)) => self.format(&ast[text], span, expected),
            _ => self.conform(self.builtin.string, expected, span),
        }
    }

    #[inline(never)]
    fn conditional(
        &mut self,
        ast: &Ast,
        id: ExprId,
        [test, then]: [ExprId; 2],
        other: Maybe<milner_ast::Expr>,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let outer = self.expansive;
        self.check(ast, test, self.builtin.bool)?;
        self.expansive = outer;
        let Some(other) = other.get() else {
            self.check(ast, then, self.builtin.unit)
                .map_err(|_| self.because(ast[then].span, "the `if` has no `else`"))?;
            return self.conform(self.builtin.unit, expected, ast[id].span);
        };
        let ty = self.expression(ast, then, expected)?;
        self.expression(ast, other, Some(ty))
    }

    #[inline(never)]
    fn sequence(&mut self, ast: &Ast, steps: &[ExprId], expected: Option<Type>) -> Checked<Type> {
        let (outer, last) = (self.expansive, steps.len() - 1);
        for &step in &steps[..last] {
            self.infer(ast, step)?;
        }
        self.expansive = outer;
        self.expression(ast, steps[last], expected)
    }

    #[inline(never)]
    pub(super) fn tuple(
        &mut self,
        ast: &Ast,
        parts: &[ExprId],
        span: Span,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let tuple = self.types.tuple(&mut self.graph, parts.len());
        let base = self.pending.len();
        if let (Some(known), Some(expected)) = (self.expansion_as(expected, tuple)?, expected) {
            self.pending.extend(self.graph.arguments(known));
            for (index, &part) in (base..).zip(parts) {
                self.check(ast, part, self.pending[index])?;
            }
            self.pending.truncate(base);
            return Ok(expected);
        }
        for &part in parts {
            let ty = self.infer(ast, part)?;
            self.pending.push(ty);
        }
        let ty = self.graph.apply(tuple, &self.pending[base..]);
        self.pending.truncate(base);
        self.conform(ty, expected, span)
    }

    /// The type of an expression that holds elements of one type, and that type.
    pub(super) fn container(
        &mut self,
        constructor: Constructor,
        span: Span,
        expected: Option<Type>,
    ) -> Checked<(Type, Type)> {
        if let (Some(known), Some(expected)) = (self.expansion_as(expected, constructor)?, expected)
        {
            return Ok((expected, self.graph.argument(known, 0)));
        }
        let element = self.graph.variable();
        let ty = self.graph.apply(constructor, &[element]);
        Ok((self.conform(ty, expected, span)?, element))
    }

    #[inline(never)]
    fn array(
        &mut self,
        ast: &Ast,
        id: ExprId,
        elements: &[ExprId],
        expected: Option<Type>,
    ) -> Checked<Type> {
        let (ty, element) = self.container(self.builtin.array, ast[id].span, expected)?;
        for &value in elements {
            self.check(ast, value, element)?;
        }
        self.expansive |= !elements.is_empty();
        self.notes.add(id, Note::Array(element));
        Ok(ty)
    }

    #[inline(never)]
    fn for_loop(&mut self, ast: &Ast, parts: &ForLoop) -> Checked {
        let (int, depth, first) = (self.builtin.int, self.env.depth(), self.binders.len());
        for bound in parts.bounds {
            self.check(ast, bound, int)?;
        }
        self.parameter_pattern(ast, parts.index, int)?;
        self.bind_variables(first);
        self.infer(ast, parts.body)?;
        self.env.unbind(depth);
        self.expansive = true;
        Ok(())
    }

    /// Inside `fun (type a) -> e` the type is rigid; outside, it is an ordinary variable.
    #[inline(never)]
    fn new_type(&mut self, ast: &Ast, name: Symbol, body: ExprId) -> Checked<Type> {
        let (scope, depth) = (self.enter()?, self.env.depth());
        let rigid = self.graph.rigid(tag_of(name));
        self.env.bind(Namespace::Type, name, Entry::Rigid(rigid));
        let ty = self.infer(ast, body)?;
        self.env.unbind(depth);
        self.leave(scope)?;
        self.graph.release(rigid);
        Ok(ty)
    }

    /// `let open`, `let module` and `let exception`. No type declared here may reach the
    /// result, which is therefore made first.
    #[inline(never)]
    fn local_declaration(
        &mut self,
        ast: &Ast,
        id: ExprId,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let ty = expected.unwrap_or_else(|| self.graph.variable());
        let (scope, mark) = (self.enter()?, self.env.mark());
        let (body, module) = self.declare_locally(ast, id)?;
        self.check(ast, body, ty)?;
        self.env.unwind(mark);
        match module {
            Some(module) => {
                self.modules[module].hidden = true;
                self.leave_exactly(scope)?;
            }
            None => self.leave(scope)?,
        }
        Ok(ty)
    }

    /// Binds what a local declaration does, and gives its body and the module that it made.
    #[inline(never)]
    fn declare_locally(
        &mut self,
        ast: &Ast,
        id: ExprId,
    ) -> Checked<(ExprId, Option<crate::modules::ModuleId>)> {
        let named = std::mem::take(&mut self.context.named_variables);
        let (level, item) = (self.context.named_level, self.context.item);
        let declared = match ast[id].kind {
            ExprKind::Open(module, body) => {
                let (signature, made) = self.open_locally(ast, module)?;
                self.notes.add(id, Note::Open(signature));
                (body, made)
            }
            ExprKind::LetModule(name, module, body) => {
                (body, Some(self.local_module(ast, name, module)?))
            }
            ExprKind::LetException(declaration, body) => {
                let variant = self.exception(ast, &ast[declaration])?;
                self.env.bind_member(Namespace::Constructor, ast[declaration].name, variant);
                self.expansive = true;
                (body, None)
            }
            _ => unreachable!("only these expressions declare"),
        };
        (self.context.named_variables, self.context.named_level) = (named, level);
        self.context.item = item;
        Ok(declared)
    }
}
