//! Lists, whose constructors `(::)` and `[]` a program may define again.

use milner_ast::{Ast, ExprId, PatternId, Span, Symbol};
use milner_unify::Type;

use super::Role;
use super::pattern::Mode;
use crate::Checker;
use crate::error::Checked;

impl Checker {
    #[inline(never)]
    pub(super) fn cons(
        &mut self,
        ast: &Ast,
        id: ExprId,
        pair: &[ExprId; 2],
        expected: Option<Type>,
    ) -> Checked<Type> {
        let index = self.choose_variant(ast, Symbol::CONS.into(), ast[id].span, expected)?;
        if self.types.variants[index as usize].ty != self.builtin.list {
            return self.apply_own_cons(ast, id, index, pair, expected);
        }
        let ty = match expected {
            Some(_) => {
                let (ty, element) = self.container(self.builtin.list, ast[id].span, expected)?;
                self.argument(ast, pair[0], element).map(|()| ty)?
            }
            None => {
                let element = self.infer(ast, pair[0])?;
                self.graph.apply(self.builtin.list, &[element])
            }
        };
        self.expression(ast, pair[1], Some(ty))
    }

    /// A program's own `(::)` may take a pair as one argument.
    #[inline(never)]
    fn apply_own_cons(
        &mut self,
        ast: &Ast,
        id: ExprId,
        index: u32,
        pair: &[ExprId; 2],
        expected: Option<Type>,
    ) -> Checked<Type> {
        let ty = expected.unwrap_or_else(|| self.graph.variable());
        let [head, tail] = self.cons_arguments(index, ty, ast[id].span, Role::Expression)?;
        self.argument(ast, pair[0], head)?;
        self.argument(ast, pair[1], tail).map(|()| ty)
    }

    /// The types of the head and the tail that a `(::)` makes a value of type `ty` from.
    fn cons_arguments(
        &mut self,
        index: u32,
        ty: Type,
        span: Span,
        role: Role,
    ) -> Checked<[Type; 2]> {
        let variant = self.types.variants[index as usize];
        if role == Role::Expression && variant.private {
            return Err(self.private_construction(variant.ty, span));
        }
        let base = self.push_slots(variant.parameters.len() as u32)?;
        self.unify_instance(variant.result, base, ty, span, role)?;
        let parts = match self.types.arguments[variant.arguments.range()] {
            [head, tail] => [head, tail].map(|template| self.instance(template, base)),
            [template] => {
                let parts = [(); 2].map(|()| self.graph.variable());
                let pair = self.types.tuple(&mut self.graph, 2);
                let (pair, whole) = (self.graph.apply(pair, &parts), self.instance(template, base));
                self.unify(pair, whole, span, role).map(|()| parts)?
            }
            _ => return Err(self.wrong_argument_count(&variant, 2, span)),
        };
        self.slots.truncate(base);
        Ok(parts)
    }

    /// Ends a list literal, at a tail of type `ty`.
    fn nil(&mut self, ast: &Ast, ty: Type, span: Span, role: Role) -> Checked {
        let index = self.choose_variant(ast, Symbol::NIL.into(), span, Some(ty))?;
        let variant = self.types.variants[index as usize];
        if variant.arguments.len() > 0 {
            return Err(self.wrong_argument_count(&variant, 0, span));
        }
        if role == Role::Expression && variant.private {
            return Err(self.private_construction(variant.ty, span));
        }
        let base = self.push_slots(variant.parameters.len() as u32)?;
        self.unify_instance(variant.result, base, ty, span, role)?;
        self.slots.truncate(base);
        Ok(())
    }

    #[inline(never)]
    pub(super) fn list(
        &mut self,
        ast: &Ast,
        elements: &[ExprId],
        span: Span,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let index = self.choose_variant(ast, Symbol::CONS.into(), span, expected)?;
        if self.types.variants[index as usize].ty != self.builtin.list {
            return self.own_list(ast, elements, span, expected);
        }
        let (ty, element) = self.container(self.builtin.list, span, expected)?;
        for &value in elements {
            self.argument(ast, value, element)?;
        }
        Ok(ty)
    }

    #[inline(never)]
    fn own_list(
        &mut self,
        ast: &Ast,
        elements: &[ExprId],
        span: Span,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let ty = expected.unwrap_or_else(|| self.graph.variable());
        let mut rest = ty;
        for &value in elements {
            let index = self.choose_variant(ast, Symbol::CONS.into(), span, Some(rest))?;
            let [head, tail] = self.cons_arguments(index, rest, span, Role::Expression)?;
            self.argument(ast, value, head)?;
            rest = tail;
        }
        self.nil(ast, rest, span, Role::Expression).map(|()| ty)
    }

    #[inline(never)]
    pub(super) fn cons_pattern(
        &mut self,
        ast: &Ast,
        pair: &[PatternId; 2],
        span: Span,
        expected: Type,
        mode: Mode,
    ) -> Checked<Type> {
        let index = self.choose_variant(ast, Symbol::CONS.into(), span, Some(expected))?;
        let known = self.graph.find(expected);
        let mut parts = match self.head(known) == Some(self.builtin.list) {
            true => [self.graph.argument(known, 0), expected],
            false => self.cons_arguments(index, expected, span, Role::Pattern)?,
        };
        for (ty, &part) in parts.iter_mut().zip(pair) {
            *ty = self.pattern(ast, part, *ty, mode.nested())?;
        }
        if mode.rebuilds { self.rebuild_cons(index, parts, span, expected) } else { Ok(expected) }
    }

    #[inline(never)]
    fn rebuild_cons(
        &mut self,
        index: u32,
        parts: [Type; 2],
        span: Span,
        matched: Type,
    ) -> Checked<Type> {
        let variant = self.types.variants[index as usize];
        if variant.private {
            return Ok(matched);
        }
        let base = self.pending.len();
        if variant.arguments.len() == 2 {
            self.pending.extend(parts);
        } else {
            let pair = self.types.tuple(&mut self.graph, 2);
            let pair = self.in_pattern_scope(|checker| Ok(checker.graph.apply(pair, &parts)))?;
            self.pending.push(pair);
        }
        let ty = self.rebuild_variant(index, base, span)?;
        self.pending.truncate(base);
        Ok(ty)
    }

    #[inline(never)]
    pub(super) fn list_pattern(
        &mut self,
        ast: &Ast,
        parts: &[PatternId],
        span: Span,
        expected: Type,
        mode: Mode,
    ) -> Checked<Type> {
        let (mut rest, mut cells) = (expected, Vec::new());
        for &part in parts {
            let index = self.choose_variant(ast, Symbol::CONS.into(), span, Some(rest))?;
            let [head, tail] = self.cons_arguments(index, rest, span, Role::Pattern)?;
            let head = self.pattern(ast, part, head, mode.nested())?;
            if mode.rebuilds {
                cells.push((index, head, rest));
            }
            rest = tail;
        }
        self.nil(ast, rest, span, Role::Pattern)?;
        if !mode.rebuilds {
            return Ok(expected);
        }
        let nil = self.choose_variant(ast, Symbol::NIL.into(), span, Some(rest))?;
        let end = match self.types.variants[nil as usize].private {
            true => rest,
            false => self.rebuild_variant(nil, self.pending.len(), span)?,
        };
        cells.into_iter().rev().try_fold(end, |tail, (index, head, matched)| {
            self.rebuild_cons(index, [head, tail], span, matched)
        })
    }
}
