//! Functions, and the cases of `function`, `match` and `try`.

use milner_ast::{Ast, Case, ExprId, ExprKind, Label, Parameter, PatternId, PatternKind, Span};
use milner_generalize::{Scheme, is_quantified};
use milner_unify::{Constructor, Type};

use super::Role;
use super::pattern::{Mode, case_contents, has_constructor};
use crate::Checker;
use crate::environment::{Entry, Namespace, Special};
use crate::error::Checked;

impl Checker {
    /// The parameter of a function, and its result if the context has a type for that.
    #[inline(always)]
    fn split_arrow(
        &mut self,
        arrow: Constructor,
        span: Span,
        expected: Option<Type>,
    ) -> Checked<(Type, Option<Type>)> {
        let Some(expected) = expected else { return Ok((self.graph.variable(), None)) };
        let known = self.expand(expected)?;
        let [parameter, result] = match self.graph.pair(known, arrow) {
            Some(parts) => parts,
            None => self.require_arrow(arrow, span, expected)?,
        };
        Ok((parameter, Some(result)))
    }

    #[inline(never)]
    fn require_arrow(
        &mut self,
        arrow: Constructor,
        span: Span,
        expected: Type,
    ) -> Checked<[Type; 2]> {
        let parts = [self.graph.variable(), self.graph.variable()];
        let ty = self.graph.apply(arrow, &parts);
        self.unify(ty, expected, span, Role::Expression).map(|()| parts)
    }

    /// A function and, in a loop, those that are directly inside it.
    #[inline(never)]
    pub(super) fn lambda(
        &mut self,
        ast: &Ast,
        mut id: ExprId,
        mut pattern: PatternId,
        mut body: ExprId,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let (depth, outer, base) = (self.env.depth(), self.expansive, self.pending.len());
        let mut result = expected;
        loop {
            let parameter;
            (parameter, result) = self.split_arrow(self.builtin.arrow, ast[id].span, result)?;
            if expected.is_none() {
                self.pending.push(parameter);
            }
            match ast[pattern].kind {
                PatternKind::Var(name) if self.recorder.is_none() => {
                    let entry = Entry::Value(Scheme::of(parameter), Special::None);
                    self.env.bind(Namespace::Value, name, entry);
                }
                _ => self.bind_parameter(ast, pattern, parameter)?,
            }
            match ast[body].kind {
                ExprKind::Fun(next, rest) if self.recorder.is_none() => {
                    (id, pattern, body) = (body, next, rest)
                }
                _ => break,
            }
        }
        let mut ty = self.expression(ast, body, result)?;
        self.env.unbind(depth);
        self.expansive = outer;
        while self.pending.len() > base
            && let Some(parameter) = self.pending.pop()
        {
            ty = self.graph.apply(self.builtin.arrow, &[parameter, ty]);
        }
        Ok(expected.unwrap_or(ty))
    }

    #[inline(never)]
    fn bind_parameter(&mut self, ast: &Ast, pattern: PatternId, ty: Type) -> Checked {
        let first = self.binders.len();
        self.parameter_pattern(ast, pattern, ty)?;
        self.bind_variables(first);
        Ok(())
    }

    #[inline(never)]
    pub(super) fn labelled_lambda(
        &mut self,
        ast: &Ast,
        id: ExprId,
        parameter: Parameter,
        body: ExprId,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let arrow = self.types.arrow(&mut self.graph, parameter.label);
        let (outer_type, result) = self.split_arrow(arrow, ast[id].span, expected)?;
        let (depth, outer, first) = (self.env.depth(), self.expansive, self.binders.len());
        let mut ty = outer_type;
        if let Label::Optional(_) = parameter.label {
            let span = ast[parameter.pattern].span;
            let (_, content) = self.container(self.builtin.option, span, Some(outer_type))?;
            if parameter.default.get().is_some() {
                ty = content;
            }
        }
        // The pattern and the default are ordered as in a `let`.
        let mut default = parameter.default.get();
        if let Some(default) = default.take_if(|_| has_constructor(ast, parameter.pattern)) {
            self.check(ast, default, ty)?;
        }
        self.parameter_pattern(ast, parameter.pattern, ty)?;
        if let Some(default) = default {
            self.check(ast, default, ty)?;
        }
        self.bind_variables(first);
        let result = self.expression(ast, body, result)?;
        self.env.unbind(depth);
        self.expansive = outer;
        Ok(expected.unwrap_or_else(|| self.graph.apply(arrow, &[outer_type, result])))
    }

    #[inline(never)]
    pub(super) fn function(
        &mut self,
        ast: &Ast,
        id: ExprId,
        cases: &[Case],
        expected: Option<Type>,
    ) -> Checked<Type> {
        let (parameter, result) = self.split_arrow(self.builtin.arrow, ast[id].span, expected)?;
        let (outer, first) = (self.expansive, self.binders.len());
        self.case_patterns(ast, cases, parameter, Mode::PLAIN)?;
        self.generalize_patterns(first)?;
        let result = self.case_bodies(ast, cases, first, result)?;
        self.expansive = outer;
        Ok(expected.unwrap_or_else(|| self.graph.apply(self.builtin.arrow, &[parameter, result])))
    }

    #[inline(never)]
    pub(super) fn try_with(
        &mut self,
        ast: &Ast,
        body: ExprId,
        cases: &[Case],
        expected: Option<Type>,
    ) -> Checked<Type> {
        let ty = self.expression(ast, body, expected)?;
        let first = self.binders.len();
        self.case_patterns(ast, cases, self.builtin.exn, Mode::PLAIN)?;
        self.generalize_patterns(first)?;
        self.expansive = true;
        self.case_bodies(ast, cases, first, Some(ty))
    }

    #[inline(never)]
    pub(super) fn match_with(
        &mut self,
        ast: &Ast,
        id: ExprId,
        value: ExprId,
        cases: &[Case],
        expected: Option<Type>,
    ) -> Checked<Type> {
        let ty = self.generalized(ast, value, false, self.settings.polymorphic)?;
        self.check_case_contents(ast, cases, ast[id].span)?;
        let first = self.binders.len();
        self.match_patterns(ast, cases, ty, Mode::CASE)?;
        self.case_bodies(ast, cases, first, expected)
    }

    #[inline(never)]
    fn check_case_contents(&mut self, ast: &Ast, cases: &[Case], span: Span) -> Checked {
        let mut matches_values = false;
        for case in cases {
            let (values, exceptions) = case_contents(ast, case.pattern);
            if values && exceptions && case.guard.get().is_some() {
                let message = "a case with a guard cannot match both values and exceptions";
                return Err(self.invalid(ast[case.pattern].span, message));
            }
            matches_values |= values;
            self.expansive |= exceptions;
        }
        match matches_values {
            true => Ok(()),
            false => Err(self.invalid(span, "no case of this `match` matches a value")),
        }
    }

    /// The patterns of cases over a value of a generalized type.
    #[inline(never)]
    pub(super) fn match_patterns(
        &mut self,
        ast: &Ast,
        cases: &[Case],
        ty: Type,
        mode: Mode,
    ) -> Checked {
        let (first, resolved) = (self.binders.len(), self.graph.find(ty));
        if is_quantified(&self.graph, resolved) {
            let scope = self.enter()?;
            let instance = self.instantiate(Scheme::of(ty))?;
            self.case_patterns(ast, cases, instance, mode)?;
            self.leave(scope)?;
            self.patterns.scope = Some(scope);
        } else {
            self.case_patterns(ast, cases, ty, mode)?;
        }
        self.generalize_patterns(first)
    }

    /// All the patterns come before any body, so each body sees what every pattern tells.
    #[inline(always)]
    fn case_patterns(&mut self, ast: &Ast, cases: &[Case], ty: Type, mode: Mode) -> Checked {
        for case in cases {
            let first = self.binders.len();
            self.pattern(ast, case.pattern, ty, mode)?;
            self.check_distinct(first)?;
            self.case_ends.push(self.binders.len() as u32);
        }
        Ok(())
    }

    /// The guards and bodies of cases whose variables are in `binders` from `first`.
    #[inline(never)]
    pub(super) fn case_bodies(
        &mut self,
        ast: &Ast,
        cases: &[Case],
        first: usize,
        mut expected: Option<Type>,
    ) -> Checked<Type> {
        let (ends, depth) = (self.case_ends.len() - cases.len(), self.env.depth());
        let mut start = first;
        for (index, case) in cases.iter().enumerate() {
            let end = self.case_ends[ends + index] as usize;
            self.bind_range(start, end);
            start = end;
            if let Some(guard) = case.guard.get() {
                self.check(ast, guard, self.builtin.bool)?;
            }
            expected = Some(self.expression(ast, case.body, expected)?);
            self.env.unbind(depth);
        }
        self.case_ends.truncate(ends);
        self.binders.truncate(first);
        Ok(expected.unwrap_or_else(|| self.graph.variable()))
    }
}
