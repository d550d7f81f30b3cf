//! Applications with no labelled argument, and the checking of one argument.

use milner_ast::{Argument, Ast, ExprId, ExprKind, Label};
use milner_generalize::Scheme;
use milner_unify::{Shape, Type};
use smallvec::{SmallVec, smallvec};

use super::Role;
use super::recursion::Note;
use crate::Checker;
use crate::environment::Special;
use crate::error::Checked;

/// Whether an expression's type owes nothing to its context. Only then may an argument drop
/// its optional parameters.
fn is_inferred(ast: &Ast, id: ExprId) -> bool {
    let mut pending: SmallVec<[ExprId; 8]> = smallvec![id];
    while let Some(id) = pending.pop() {
        match &ast[id].kind {
            ExprKind::Sequence(steps) => pending.extend(ast[steps].last().copied()),
            ExprKind::Open(_, body) => pending.push(*body),
            ExprKind::If(_, then, other) => match other.get() {
                Some(other) => pending.extend([*then, other]),
                None => return false,
            },
            kind if ignores_context(kind) => {}
            _ => return false,
        }
    }
    true
}

#[inline(always)]
fn ignores_context(kind: &ExprKind) -> bool {
    matches!(
        kind,
        ExprKind::Var(_)
            | ExprKind::Apply(..)
            | ExprKind::Infix(..)
            | ExprKind::ApplyLabelled(..)
            | ExprKind::GetField(..)
            | ExprKind::Annotated(..)
            | ExprKind::Coerce(..)
    )
}

impl Checker {
    #[inline(never)]
    pub(super) fn application(
        &mut self,
        ast: &Ast,
        id: ExprId,
        function: ExprId,
        arguments: &[ExprId],
        expected: Option<Type>,
    ) -> Checked<Type> {
        let ExprKind::Var(name) = ast[function].kind else {
            return self.apply_expression(ast, id, function, arguments, expected);
        };
        let (scheme, special) = self.value(ast, name, ast[function].span)?;
        if special != Special::None || self.recorder.is_some() {
            return self.apply_special(ast, id, function, special, arguments, expected);
        }
        if !self.has_plain_arrows(scheme.body(), arguments.len()) {
            return self.apply_scheme(ast, id, function, scheme, arguments, expected);
        }
        // The arrows are never built, nor any parameter type that an argument already has.
        let base = self.push_slots(scheme.parameters())?;
        let mut rest = scheme.body();
        for &argument in arguments {
            let parameter;
            [parameter, rest] = self.graph.pair(rest, self.builtin.arrow).unwrap_or([rest; 2]);
            self.template_argument(ast, argument, parameter, base)?;
        }
        self.expansive = true;
        let ty = self.conform_instance(rest, base, expected, ast[id].span)?;
        self.slots.truncate(base);
        Ok(ty)
    }

    /// Whether a frozen type starts with this many arrows that have no label.
    #[inline(always)]
    fn has_plain_arrows(&self, mut ty: Type, count: usize) -> bool {
        for _ in 0..count {
            match ty.is_frozen().then(|| self.graph.pair(ty, self.builtin.arrow)) {
                Some(Some([_, result])) => ty = result,
                _ => return false,
            }
        }
        true
    }

    #[inline(never)]
    fn apply_scheme(
        &mut self,
        ast: &Ast,
        id: ExprId,
        function: ExprId,
        scheme: Scheme,
        arguments: &[ExprId],
        expected: Option<Type>,
    ) -> Checked<Type> {
        let ty = self.instantiate(scheme)?;
        let result = self.apply(ast, id, function, ty, arguments)?;
        self.conform(result, expected, ast[id].span)
    }

    #[inline(never)]
    fn apply_expression(
        &mut self,
        ast: &Ast,
        id: ExprId,
        function: ExprId,
        arguments: &[ExprId],
        expected: Option<Type>,
    ) -> Checked<Type> {
        let ty = self.infer(ast, function)?;
        let result = self.apply(ast, id, function, ty, arguments)?;
        self.conform(result, expected, ast[id].span)
    }

    #[inline(never)]
    fn apply_special(
        &mut self,
        ast: &Ast,
        id: ExprId,
        function: ExprId,
        special: Special,
        arguments: &[ExprId],
        expected: Option<Type>,
    ) -> Checked<Type> {
        let direct = match (special, arguments) {
            (Special::Apply, &[function, argument]) => Some((function, argument)),
            (Special::ReverseApply, &[argument, function]) if is_inferred(ast, function) => {
                Some((function, argument))
            }
            (Special::Raise, &[argument]) => {
                let raise = self.infer(ast, function)?;
                self.argument(ast, argument, self.builtin.exn)?;
                if self.recorder.is_some() {
                    return self.record_raise(raise, expected);
                }
                return Ok(expected.unwrap_or_else(|| self.graph.variable()));
            }
            (Special::MakeReference, [_]) => {
                self.notes.add(id, Note::Allocates);
                None
            }
            _ => None,
        };
        match direct {
            Some((actual, argument)) if self.recorder.is_none() => {
                self.application(ast, id, actual, &[argument], expected)
            }
            Some((actual, argument)) => {
                let ty = self.application(ast, id, actual, &[argument], expected)?;
                self.record_operator(ast, function, arguments, actual, ty).map(|()| ty)
            }
            None => self.apply_expression(ast, id, function, arguments, expected),
        }
    }

    /// The result of applying a function of type `ty`. Its arrows are all found, or made,
    /// before any argument is checked.
    #[inline(always)]
    fn apply(
        &mut self,
        ast: &Ast,
        id: ExprId,
        function: ExprId,
        ty: Type,
        arguments: &[ExprId],
    ) -> Checked<Type> {
        let (base, mut rest) = (self.pending.len(), ty);
        for _ in arguments {
            let known = self.expand(rest)?;
            let parameter;
            (parameter, rest) = match self.graph.shape(known) {
                Shape::Apply(head) if head == self.builtin.arrow => {
                    (self.graph.argument(known, 0), self.graph.argument(known, 1))
                }
                Shape::Variable => {
                    self.guess_arrow(self.builtin.arrow, known, ast[function].span)?
                }
                _ => {
                    self.pending.truncate(base);
                    return self.apply_positional(ast, id, function, ty, arguments);
                }
            };
            self.pending.push(parameter);
        }
        for (index, &argument) in arguments.iter().enumerate() {
            self.argument(ast, argument, self.pending[base + index])?;
        }
        self.pending.truncate(base);
        self.expansive = true;
        Ok(rest)
    }

    /// Makes a variable that is applied an arrow, through which arguments do not commute.
    #[inline(never)]
    pub(super) fn guess_arrow(
        &mut self,
        arrow: milner_unify::Constructor,
        variable: Type,
        span: milner_ast::Span,
    ) -> Checked<(Type, Type)> {
        let parts = [self.graph.variable(), self.graph.variable()];
        let ty = self.graph.apply(arrow, &parts);
        self.graph.mark_tentative(ty);
        self.unify(variable, ty, span, Role::Expression).map(|()| parts.into())
    }

    #[inline(never)]
    fn apply_positional(
        &mut self,
        ast: &Ast,
        id: ExprId,
        function: ExprId,
        ty: Type,
        values: &[ExprId],
    ) -> Checked<Type> {
        let positional = |&value| Argument { label: Label::Positional, value };
        let arguments: SmallVec<[Argument; 4]> = values.iter().map(positional).collect();
        self.apply_labelled(ast, id, function, ty, &arguments)
    }

    /// Checks an argument against an instance of a template.
    #[inline(always)]
    pub(super) fn template_argument(
        &mut self,
        ast: &Ast,
        value: ExprId,
        parameter: Type,
        base: usize,
    ) -> Checked {
        if parameter.is_template() {
            return self.open_template_argument(ast, value, parameter, base);
        }
        self.argument(ast, value, parameter)
    }

    #[inline(never)]
    fn open_template_argument(
        &mut self,
        ast: &Ast,
        value: ExprId,
        parameter: Type,
        base: usize,
    ) -> Checked {
        if let Shape::Parameter(number) = self.graph.shape(parameter) {
            let slot = base + number as usize;
            match self.slots[slot] {
                Some(ty) => return self.argument(ast, value, ty),
                None => self.slots[slot] = Some(self.infer(ast, value)?),
            }
            return Ok(());
        }
        if !ignores_context(&ast[value].kind) {
            let ty = self.instance(parameter, base);
            return self.argument(ast, value, ty);
        }
        let found = self.infer(ast, value)?;
        if self.types.has_optional_arrow && self.starts_with_optional(found)? {
            let ty = self.instance(parameter, base);
            return self.conform_argument(found, ty, ast[value].span);
        }
        self.unify_instance(parameter, base, found, ast[value].span, Role::Argument)
    }

    /// As [`Checker::check`], but a function may drop its leading optional parameters.
    #[inline(always)]
    pub(crate) fn argument(&mut self, ast: &Ast, value: ExprId, expected: Type) -> Checked {
        // Until a type has an optional parameter, the two ways differ only where the expected type
        // would reach a part. An item that fails while bringing the first one is checked again.
        let has_parts = matches!(
            ast[value].kind,
            ExprKind::If(..) | ExprKind::Sequence(_) | ExprKind::Open(..)
        );
        match has_parts || self.types.has_optional_arrow {
            true => self.compound_argument(ast, value, expected),
            false => self.check(ast, value, expected),
        }
    }

    #[inline(never)]
    fn compound_argument(&mut self, ast: &Ast, value: ExprId, expected: Type) -> Checked {
        if self.expansion_as(Some(expected), self.builtin.arrow)?.is_none()
            || !is_inferred(ast, value)
        {
            return self.check(ast, value, expected);
        }
        let found = self.infer(ast, value)?;
        self.conform_argument(found, expected, ast[value].span)
    }
}
