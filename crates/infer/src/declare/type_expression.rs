//! From type expressions to templates. Being hash-consed, a repeated annotation makes no node.

use milner_ast::{Ast, Label, Name, Span, Symbol, TypeExprId, TypeExprKind, descend};
use milner_generalize::Scheme;
use milner_unify::{Shape, Type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::core::Role;
use crate::environment::{Entry, Namespace};
use crate::error::Checked;
use crate::types::tag_of;
use crate::{Checker, ErrorKind};

/// What a template's parameter stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    Named(Symbol),
    Wildcard,
    Quantified(Symbol),
}

/// The variables of the type expressions being translated.
#[derive(Debug, Default)]
pub(super) struct Variables {
    /// A quantified variable has no type until it is first used.
    pub by_name: FxHashMap<Symbol, Option<Type>>,
    /// How many parameters come before those in `origins`.
    pub declared: u32,
    origins: SmallVec<[Origin; 4]>,
    /// Whether variables need no declaring.
    is_open: bool,
    /// Inside an argument that its abbreviation drops: whether that has mentioned the
    /// abbreviation being declared.
    pub dropped: Option<bool>,
    /// The templates that an `as` makes equal.
    equations: Vec<(Type, Type, Span)>,
}

impl Variables {
    fn open() -> Self {
        Self { is_open: true, ..Self::default() }
    }

    fn count(&self) -> u32 {
        self.declared + self.origins.len() as u32
    }
}

impl Checker {
    fn new_parameter(
        &mut self,
        variables: &mut Variables,
        origin: Origin,
        name: Option<Symbol>,
    ) -> Type {
        let parameter = self.graph.parameter(variables.count(), name.map_or(0, tag_of));
        variables.origins.push(origin);
        parameter
    }

    pub(super) fn template(
        &mut self,
        ast: &Ast,
        id: TypeExprId,
        variables: &mut Variables,
    ) -> Checked<Type> {
        self.spend(1)?;
        descend(self, |checker| checker.translate(ast, id, variables))
    }

    fn translate(&mut self, ast: &Ast, id: TypeExprId, variables: &mut Variables) -> Checked<Type> {
        let span = ast[id].span;
        match &ast[id].kind {
            TypeExprKind::Any => self.wildcard(variables, span),
            TypeExprKind::Var(name) => self.type_variable(*name, variables, span),
            TypeExprKind::Arrow(label, parameter, result) => {
                let mut parameter = self.template(ast, *parameter, variables)?;
                if let Label::Optional(_) = label {
                    parameter = self.graph.frozen_apply(self.builtin.option, &[parameter]);
                }
                let result = self.template(ast, *result, variables)?;
                let arrow = match label {
                    Label::Positional => self.builtin.arrow,
                    _ => self.types.arrow(&mut self.graph, *label),
                };
                Ok(self.graph.frozen_apply(arrow, &[parameter, result]))
            }
            TypeExprKind::Tuple(parts) => {
                let parts = self.templates(ast, &ast[parts], variables)?;
                let tuple = self.types.tuple(&mut self.graph, parts.len());
                Ok(self.graph.frozen_apply(tuple, &parts))
            }
            TypeExprKind::Apply(name, parts) => {
                self.named_type(ast, *name, &ast[parts], variables, span)
            }
            TypeExprKind::Alias(inner, name) => {
                self.aliased_type(ast, *inner, *name, variables, span)
            }
            TypeExprKind::Passed(inner, _) => self.template(ast, *inner, variables),
            TypeExprKind::Poly(..) | TypeExprKind::PolyAbstract(..) => Err(self.fail(
                ErrorKind::Unsupported,
                span,
                "a polymorphic type is not supported here",
            )),
        }
    }

    pub(super) fn templates(
        &mut self,
        ast: &Ast,
        parts: &[TypeExprId],
        variables: &mut Variables,
    ) -> Checked<SmallVec<[Type; 4]>> {
        parts.iter().map(|&part| self.template(ast, part, variables)).collect()
    }

    fn wildcard(&mut self, variables: &mut Variables, span: Span) -> Checked<Type> {
        match variables.is_open {
            true => Ok(self.new_parameter(variables, Origin::Wildcard, None)),
            false => Err(self.fail(ErrorKind::Unbound, span, "a declared type cannot contain `_`")),
        }
    }

    fn type_variable(
        &mut self,
        name: Symbol,
        variables: &mut Variables,
        span: Span,
    ) -> Checked<Type> {
        let origin = match variables.by_name.get(&name) {
            Some(&Some(ty)) => return Ok(ty),
            Some(None) => Origin::Quantified(name),
            None if variables.is_open => Origin::Named(name),
            None => {
                let message = format!(
                    "the type variable `'{}` is not a parameter of this declaration",
                    self.text(name)
                );
                return Err(self.fail(ErrorKind::Unbound, span, message));
            }
        };
        let parameter = self.new_parameter(variables, origin, Some(name));
        variables.by_name.insert(name, Some(parameter));
        Ok(parameter)
    }

    #[inline(never)]
    fn aliased_type(
        &mut self,
        ast: &Ast,
        inner: TypeExprId,
        name: Symbol,
        variables: &mut Variables,
        span: Span,
    ) -> Checked<Type> {
        let ty = self.template(ast, inner, variables)?;
        if variables.is_open {
            let variable = self.type_variable(name, variables, span)?;
            variables.equations.push((ty, variable, span));
            return Ok(variable);
        }
        match variables.by_name.insert(name, Some(ty)) {
            None if self.head(ty).is_some() => Ok(ty),
            Some(other) if other == Some(ty) => Ok(ty),
            _ => {
                let message = "constraints on the parameters of a type, by `as`, are not supported";
                Err(self.fail(ErrorKind::Unsupported, span, message))
            }
        }
    }

    #[inline(never)]
    fn named_type(
        &mut self,
        ast: &Ast,
        name: Name,
        parts: &[TypeExprId],
        variables: &mut Variables,
        span: Span,
    ) -> Checked<Type> {
        let constructor = match self.lookup(ast, Namespace::Type, name, span)? {
            Entry::Type(constructor) if self.drops_an_argument(constructor, parts.len()) => {
                return self.dropping_type(ast, constructor, parts, variables);
            }
            Entry::Type(constructor) => constructor,
            Entry::Pending(position) => match self.abbreviation(ast, position as usize) {
                Err(_) if self.is_dropped_cycle(ast, position as usize, parts, variables) => {
                    (self.failure, variables.dropped) = (None, Some(true));
                    return Ok(self.builtin.unit);
                }
                declared => declared?,
            },
            Entry::Rigid(ty) if parts.is_empty() => return Ok(ty),
            _ => return Err(self.wrong_arity(name.symbol, 0, parts.len(), span)),
        };
        let arity = self.graph.arity(constructor) as usize;
        let arguments = match parts {
            [only] if arity > 1 && matches!(ast[*only].kind, TypeExprKind::Any) => {
                (0..arity).map(|_| self.wildcard(variables, span)).collect::<Checked<_>>()?
            }
            _ if parts.len() == arity => match self.templates(ast, parts, variables) {
                Err(_) if self.is_private_cycle(ast, constructor, parts, variables)? => {
                    let message = "a cycle through a private abbreviation is not supported";
                    return Err(self.fail(ErrorKind::Unsupported, span, message));
                }
                arguments => arguments?,
            },
            _ => return Err(self.wrong_arity(name.symbol, arity, parts.len(), span)),
        };
        Ok(self.graph.frozen_apply(constructor, &arguments))
    }

    #[cold]
    pub(super) fn wrong_arity(
        &mut self,
        name: Symbol,
        arity: usize,
        given: usize,
        span: Span,
    ) -> crate::error::Stop {
        let plural = if arity == 1 { "" } else { "s" };
        let message =
            format!("the type `{{}}` takes {arity} argument{plural}, but is given {given}");
        self.invalid_name(span, &message, name)
    }

    /// The type of a record field, and how many variables it quantifies. Those that it uses are
    /// numbered in the order that they are listed.
    pub(super) fn field_template(
        &mut self,
        ast: &Ast,
        id: TypeExprId,
        variables: &mut Variables,
    ) -> Checked<(Type, u32)> {
        let TypeExprKind::Poly(names, body) = &ast[id].kind else {
            return Ok((self.template(ast, id, variables)?, 0));
        };
        let quantify = |name: &milner_ast::Spanned<Symbol>| {
            (name.kind, variables.by_name.insert(name.kind, None))
        };
        let shadowed: Vec<_> = ast[names].iter().map(quantify).collect();
        let mut ty = self.template(ast, *body, variables)?;
        let mut renumbered: Vec<Type> =
            (0..variables.count()).map(|number| self.graph.parameter(number, 0)).collect();
        let mut next = variables.declared;
        for name in &ast[names] {
            if let Some(Some(used)) = variables.by_name.insert(name.kind, None)
                && let Shape::Parameter(number) = self.graph.shape(used)
            {
                renumbered[number as usize] = self.graph.parameter(next, tag_of(name.kind));
                next += 1;
            }
        }
        ty = self.graph.substitute(ty, &renumbered);
        for (name, outer) in shadowed.into_iter().rev() {
            match outer {
                Some(outer) => variables.by_name.insert(name, outer),
                None => variables.by_name.remove(&name),
            };
        }
        Ok((ty, std::mem::take(&mut variables.origins).len() as u32))
    }

    /// Pushes a slot for each parameter: an `'a` is one variable in the whole item.
    fn annotation_slots(&mut self, variables: &Variables) -> Checked<usize> {
        let base = self.push_slots(variables.count())?;
        for (slot, origin) in (base..).zip(&variables.origins) {
            let Origin::Named(name) = *origin else { continue };
            let (graph, level) = (&mut self.graph, self.context.named_level);
            self.slots[slot] =
                Some(*self.context.named_variables.entry(name).or_insert_with(|| {
                    let variable = graph.tagged_variable(tag_of(name));
                    graph.set_level(variable, level);
                    variable
                }));
        }
        self.solve_aliases(variables, base).map(|()| base)
    }

    fn solve_aliases(&mut self, variables: &Variables, base: usize) -> Checked {
        for &(ty, variable, span) in &variables.equations {
            let (ty, variable) = (self.instance(ty, base), self.instance(variable, base));
            self.unify(ty, variable, span, Role::Alias)?;
        }
        Ok(())
    }

    /// The type that an annotation stands for.
    #[inline(never)]
    pub(crate) fn annotation(&mut self, ast: &Ast, id: TypeExprId) -> Checked<Type> {
        let mut variables = Variables::open();
        let template = self.template(ast, id, &mut variables)?;
        let base = self.annotation_slots(&variables)?;
        let ty = self.instance(template, base);
        self.slots.truncate(base);
        Ok(ty)
    }

    /// The scheme of `'a. t` or `type a. t`, a new variable for each that it quantifies, and
    /// its other variables.
    #[inline(never)]
    pub(crate) fn polymorphic_annotation(
        &mut self,
        ast: &Ast,
        id: TypeExprId,
    ) -> Checked<(Scheme, Vec<Type>, Vec<Type>)> {
        let (mut variables, depth) = (Variables::open(), self.env.depth());
        let body = match &ast[id].kind {
            TypeExprKind::Poly(names, body) => {
                variables.by_name.extend(ast[names].iter().map(|name| (name.kind, None)));
                *body
            }
            TypeExprKind::PolyAbstract(names, body) => {
                for name in &ast[names] {
                    let parameter = self.new_parameter(
                        &mut variables,
                        Origin::Quantified(name.kind),
                        Some(name.kind),
                    );
                    self.env.bind(Namespace::Type, name.kind, Entry::Rigid(parameter));
                }
                *body
            }
            _ => id,
        };
        let template = self.template(ast, body, &mut variables)?;
        self.env.unbind(depth);
        if !variables.equations.is_empty() {
            let message = "`as` inside an explicitly polymorphic annotation is not supported";
            return Err(self.fail(ErrorKind::Unsupported, ast[id].span, message));
        }
        let base = self.annotation_slots(&variables)?;
        let (mut arguments, mut quantified, mut free) = (Vec::new(), Vec::new(), Vec::new());
        for (slot, origin) in self.slots.split_off(base).into_iter().zip(variables.origins) {
            if let Origin::Quantified(name) = origin {
                arguments.push(self.graph.parameter(quantified.len() as u32, tag_of(name)));
                quantified.push(self.graph.tagged_variable(tag_of(name)));
            } else {
                let variable = slot.unwrap_or_else(|| self.graph.variable());
                arguments.push(variable);
                free.push(variable);
            }
        }
        let body = self.graph.substitute(template, &arguments);
        Ok((Scheme::template(body, quantified.len() as u32), quantified, free))
    }

    /// The scheme of a `val` or an `external`, which quantifies all its variables.
    pub(crate) fn declared_scheme(&mut self, ast: &Ast, id: TypeExprId) -> Checked<Scheme> {
        let mut variables = Variables::open();
        let template = self.template(ast, id, &mut variables)?;
        if variables.equations.is_empty() {
            return Ok(Scheme::template(template, variables.count()));
        }
        let (scope, base) = (self.enter()?, self.push_slots(variables.count())?);
        self.solve_aliases(&variables, base)?;
        let ty = self.instance(template, base);
        self.slots.truncate(base);
        self.leave(scope)?;
        self.settle()?;
        self.generalize(scope, ty)?;
        let frozen = self.generalizer.freeze(&mut self.graph, Scheme::of(ty), 0);
        self.lift(frozen)
    }
}
