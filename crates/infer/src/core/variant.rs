//! Constructors of values: choosing one, applying it, and matching it.

use milner_ast::{
    Ast, Expr, ExprId, ExprKind, Maybe, Name, PatternId, PatternKind, Span, Symbol, TypeExprId,
};
use milner_unify::{Constructor, Type};

use super::Role;
use super::pattern::{Mode, is_annotated};
use super::recursion::Note;
use crate::environment::{Entry, Namespace, Special};
use crate::error::{Checked, Stop};
use crate::types::{Kind, Variant, applied_to_parameters};
use crate::{Checker, ErrorKind};

impl Checker {
    /// The constructor at the head of a type's expansion.
    #[inline(always)]
    pub(super) fn expected_head(&mut self, expected: Option<Type>) -> Checked<Option<Constructor>> {
        let Some(expected) = expected else { return Ok(None) };
        let expanded = self.expand(expected)?;
        Ok(self.head(expanded))
    }

    /// Whether a declared type is `head`, or re-exports it.
    pub(crate) fn is_same_type(&mut self, ty: Constructor, head: Constructor) -> Checked<bool> {
        if ty == head || !ty.is_alias() {
            return Ok(ty == head);
        }
        let applied = applied_to_parameters(&mut self.graph, ty);
        Ok(self.expected_head(Some(applied))? == Some(head))
    }

    /// The latest constructor of this name, unless the expected type has another.
    #[inline(always)]
    pub(super) fn choose_variant(
        &mut self,
        ast: &Ast,
        name: Name,
        span: Span,
        expected: Option<Type>,
    ) -> Checked<u32> {
        let head = self.expected_head(expected)?;
        self.choose_variant_of(ast, name, span, head)
    }

    #[inline(always)]
    fn choose_variant_of(
        &mut self,
        ast: &Ast,
        name: Name,
        span: Span,
        head: Option<Constructor>,
    ) -> Checked<u32> {
        if name.module.get().is_none()
            && let Entry::Member(index) = self.entry(Namespace::Constructor, name.symbol)?
            && head.is_none_or(|head| head == self.types.variants[index as usize].ty)
        {
            return Ok(index);
        }
        self.choose_member(ast, Namespace::Constructor, name, span, head)
    }

    /// The constructor or field of this name that belongs to `head`, or else the latest.
    #[inline(never)]
    pub(super) fn choose_member(
        &mut self,
        ast: &Ast,
        namespace: Namespace,
        name: Name,
        span: Span,
        head: Option<Constructor>,
    ) -> Checked<u32> {
        let latest = self.try_lookup(ast, namespace, name)?;
        if let Some(head) = head {
            let mut belongs = |checker: &mut Self, index: u32| {
                let owner = match namespace {
                    Namespace::Field => checker.types.fields[index as usize].record,
                    _ => checker.types.variants[index as usize].ty,
                };
                checker.is_same_type(owner, head)
            };
            if let Entry::Member(index) = latest
                && belongs(self, index)?
            {
                return Ok(index);
            }
            let is_qualified = name.module.get().is_some();
            match (self.kind(head)?, namespace) {
                (Kind::Variant(run), Namespace::Constructor)
                | (Kind::Record(run), Namespace::Field)
                    if !is_qualified =>
                {
                    return match self.types.member_position(head, name.symbol) {
                        Some(position) => Ok(run.start + position),
                        // The mismatch that follows shows both types.
                        None if let (Entry::Member(index), Namespace::Constructor) =
                            (latest, namespace) =>
                        {
                            Ok(index)
                        }
                        None => Err(self.no_such_member(namespace, name.symbol, span, head)),
                    };
                }
                (Kind::Abstract, _) if latest == Entry::Unbound => {
                    self.check_is_not_left_out(head, name.symbol, span)?
                }
                (Kind::Abstract, _) => {}
                _ => {
                    if let Some(index) = self.find_member(ast, namespace, name, &mut belongs)? {
                        return Ok(index);
                    }
                }
            }
        }
        match latest {
            Entry::Member(index) => Ok(index),
            entry => Err(self.not_found(ast, namespace, name, span, entry)),
        }
    }

    #[cold]
    fn no_such_member(
        &mut self,
        namespace: Namespace,
        name: Symbol,
        span: Span,
        head: Constructor,
    ) -> Stop {
        let members: Vec<Symbol> = self.types.member_names(self.types[head].kind).collect();
        let hint = self.suggestion(self.closest(name, &members));
        let (noun, name, ty) = (namespace.noun(), self.text(name), self.show_constructor(head));
        let message = format!("the type here is `{ty}`, which has no {noun} `{name}`{hint}");
        self.fail(ErrorKind::Mismatch, span, message)
    }

    #[cold]
    pub(super) fn wrong_argument_count(
        &mut self,
        variant: &Variant,
        given: usize,
        span: Span,
    ) -> Stop {
        let (name, count) = (self.text(variant.name), variant.arguments.len());
        let plural = if count == 1 { "" } else { "s" };
        let message = format!(
            "the constructor `{name}` takes {count} argument{plural}, but is given {given}"
        );
        self.fail(ErrorKind::Mismatch, span, message)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn inline_record_escapes(&mut self, span: Span) -> Stop {
        self.fail(
            ErrorKind::Escape,
            span,
            "an inline record can only be read, updated, or given back to its constructor",
        )
    }

    #[inline(never)]
    pub(super) fn construct(
        &mut self,
        ast: &Ast,
        id: ExprId,
        name: Name,
        argument: Maybe<Expr>,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let head = self.expected_head(expected)?;
        let index = self.choose_variant_of(ast, name, ast[id].span, head)?;
        let variant = &self.types.variants[index as usize];
        if argument.get().is_some() || variant.arguments.len() > 0 || variant.private {
            return self.construct_from(ast, id, index, argument.get(), expected);
        }
        match (expected, variant.result) {
            (Some(expected), _) if head == Some(variant.ty) => Ok(expected),
            (_, result) if result.is_constant() => self.conform(result, expected, ast[id].span),
            _ => self.construct_from(ast, id, index, None, expected),
        }
    }

    #[inline(never)]
    fn construct_from(
        &mut self,
        ast: &Ast,
        id: ExprId,
        index: u32,
        argument: Option<ExprId>,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let arguments = match argument.map(|argument| &ast[argument].kind) {
            Some(ExprKind::Tuple(parts))
                if self.types.variants[index as usize].arguments.len() > 1 =>
            {
                &ast[parts]
            }
            _ => argument.as_slice(),
        };
        let ty = self.apply_variant(ast, id, index, arguments, expected)?;
        if let (Some(argument), true) = (argument, self.recorder.is_some() && arguments.len() > 1) {
            self.record_tuple(argument, arguments);
        }
        Ok(ty)
    }

    #[cold]
    pub(super) fn private_construction(&mut self, ty: Constructor, span: Span) -> Stop {
        let ty = self.show_constructor(ty);
        self.fail(
            ErrorKind::Invalid,
            span,
            format!("this value of the type `{ty}` cannot be made here: it is private"),
        )
    }

    #[inline(always)]
    fn apply_variant(
        &mut self,
        ast: &Ast,
        id: ExprId,
        index: u32,
        arguments: &[ExprId],
        expected: Option<Type>,
    ) -> Checked<Type> {
        let (variant, span) = (self.types.variants[index as usize], ast[id].span);
        if arguments.len() != variant.arguments.len() {
            return Err(self.wrong_argument_count(&variant, arguments.len(), span));
        }
        if variant.private {
            return Err(self.private_construction(variant.ty, span));
        }
        let base = self.push_slots(variant.parameters.len() as u32)?;
        if let Some(expected) = expected {
            self.unify_instance(variant.result, base, expected, span, Role::Expression)?;
        }
        if variant.inline.is_some() {
            self.inline_argument(ast, arguments[0], variant.arguments.start, base)?;
        } else {
            for (at, &argument) in variant.arguments.range().zip(arguments) {
                self.template_argument(ast, argument, self.types.arguments[at], base)?;
            }
        }
        if self.notes.is_wanted() && self.types[variant.ty].unboxed {
            self.notes.add(id, Note::Unboxed);
            if variant.inline.is_some() {
                self.notes.add(arguments[0], Note::Unboxed);
            }
        }
        let ty = expected.unwrap_or_else(|| self.instance(variant.result, base));
        self.slots.truncate(base);
        Ok(ty)
    }

    #[inline(never)]
    fn inline_argument(
        &mut self,
        ast: &Ast,
        argument: ExprId,
        template: u32,
        base: usize,
    ) -> Checked {
        let (ty, span) =
            (self.instance(self.types.arguments[template as usize], base), ast[argument].span);
        let is_inline = |checker: &mut Self, id: ExprId| match ast[id].kind {
            ExprKind::Var(name) => Ok(checker.value(ast, name, span)?.1 == Special::InlineRecord),
            _ => Ok(false),
        };
        match ast[argument].kind {
            ExprKind::Var(_) if is_inline(self, argument)? => {
                let found = self.record_operand(ast, argument)?;
                self.unify(found, ty, span, Role::Expression)
            }
            ExprKind::Record(source, _)
                if source.get().map_or(Ok(true), |id| is_inline(self, id))? =>
            {
                self.check(ast, argument, ty)
            }
            _ => Err(self.invalid(span, "this constructor takes an inline record")),
        }
    }

    #[inline(never)]
    pub(super) fn constructor_pattern(
        &mut self,
        ast: &Ast,
        id: PatternId,
        name: Name,
        argument: Option<PatternId>,
        expected: Type,
        mode: Mode,
    ) -> Checked<Type> {
        let span = ast[id].span;
        let index = self.choose_variant(ast, name, span, Some(expected))?;
        let variant = self.types.variants[index as usize];
        let count = variant.arguments.len();
        let (arguments, is_wildcard) = match argument.map(|argument| &ast[argument].kind) {
            Some(PatternKind::Tuple(parts)) if count > 1 => (&ast[parts], false),
            Some(PatternKind::Annotated(inner, annotation)) if count > 1 => {
                let parts = (*inner, *annotation);
                return self.annotated_arguments(ast, id, name, parts, expected, mode);
            }
            kind => (argument.as_slice(), matches!(kind, Some(PatternKind::Any))),
        };
        if arguments.len() != count && !is_wildcard {
            return Err(self.wrong_argument_count(&variant, arguments.len(), span));
        }
        let base = self.push_slots(variant.parameters.len() as u32)?;
        self.unify_instance(variant.result, base, expected, span, Role::Pattern)?;
        let (first, types) = (self.binders.len(), self.pending.len());
        let mode = Mode::part(mode.rebuilds && !variant.private);
        for (position, at) in
            variant.arguments.range().enumerate().take_while(|_| mode.rebuilds || !is_wildcard)
        {
            let mut ty = self.instance(self.types.arguments[at], base);
            if !is_wildcard {
                ty = self.pattern(ast, arguments[position], ty, mode)?;
            }
            self.pending.push(ty);
        }
        self.slots.truncate(base);
        if variant.inline.is_some() {
            if is_annotated(ast, arguments[0]) {
                return Err(self.inline_record_escapes(span));
            }
            self.mark_inline_records(first);
        }
        let ty = if mode.rebuilds { self.rebuild_variant(index, types, span)? } else { expected };
        self.pending.truncate(types);
        Ok(ty)
    }

    /// `C (p, q : t)`, where `t` is the tuple of the types of several arguments.
    #[inline(never)]
    fn annotated_arguments(
        &mut self,
        ast: &Ast,
        id: PatternId,
        name: Name,
        (inner, annotation): (PatternId, TypeExprId),
        expected: Type,
        mode: Mode,
    ) -> Checked<Type> {
        let span = ast[id].span;
        let index = self.choose_variant(ast, name, span, Some(expected))?;
        let variant = self.types.variants[index as usize];
        if let PatternKind::Annotated(..) = ast[inner].kind {
            return Err(self.wrong_argument_count(&variant, 1, span));
        }
        let base = self.push_slots(variant.parameters.len() as u32)?;
        self.unify_instance(variant.result, base, expected, span, Role::Pattern)?;
        let tuple = self.types.tuple(&mut self.graph, variant.arguments.len());
        let parts =
            self.graph.frozen_apply(tuple, &self.types.arguments[variant.arguments.range()]);
        let (ty, parts) = (self.annotation(ast, annotation)?, self.instance(parts, base));
        self.unify(ty, parts, ast[annotation].span, Role::Pattern)?;
        self.slots.truncate(base);
        self.constructor_pattern(ast, id, name, Some(inner), expected, mode)
    }

    /// The type that a constructor makes from arguments whose types are in `pending`.
    #[inline(never)]
    pub(super) fn rebuild_variant(
        &mut self,
        index: u32,
        types: usize,
        span: Span,
    ) -> Checked<Type> {
        let variant = self.types.variants[index as usize];
        self.in_pattern_scope(|checker| {
            let base = checker.push_slots(variant.parameters.len() as u32)?;
            for (at, index) in variant.arguments.range().zip(types..) {
                let template = checker.types.arguments[at];
                checker.unify_instance(
                    template,
                    base,
                    checker.pending[index],
                    span,
                    Role::Pattern,
                )?;
            }
            let ty = checker.instance(variant.result, base);
            checker.slots.truncate(base);
            Ok(ty)
        })
    }
}
