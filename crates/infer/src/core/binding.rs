//! `let`, `let rec` and binding operators.

use milner_ast::{
    Ast, Binding, Case, ExprId, ExprKind, Maybe, OperatorBinding, PatternId, PatternKind, Span,
    Symbol, TypeExprKind,
};
use milner_generalize::{Scheme, Scope};
use milner_unify::Type;

use super::Role;
use super::pattern::{Mode, has_constructor};
use super::universal::Universal;
use crate::Checker;
use crate::environment::{Entry, Namespace, Special};
use crate::error::Checked;

impl Checker {
    /// The type of an expression checked in a scope of its own, generalized if `generalizes`.
    #[inline(always)]
    pub(super) fn generalized(
        &mut self,
        ast: &Ast,
        value: ExprId,
        is_item: bool,
        generalizes: bool,
    ) -> Checked<Type> {
        let (scope, outer) = (self.enter()?, std::mem::take(&mut self.expansive));
        if is_item {
            self.context.named_level = scope.level();
        }
        let ty = self.infer(ast, value)?;
        self.close_alone(scope, ty, generalizes)?;
        self.expansive |= outer;
        Ok(ty)
    }

    #[inline(never)]
    fn close_alone(&mut self, scope: Scope, ty: Type, generalizes: bool) -> Checked {
        self.leave(scope)?;
        if generalizes { self.generalize_alone(scope, ty, self.expansive) } else { Ok(()) }
    }

    #[inline(never)]
    pub(super) fn let_in(
        &mut self,
        ast: &Ast,
        bindings: &[Binding],
        body: ExprId,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let (depth, mut bindings, mut body) = (self.env.depth(), bindings, body);
        loop {
            match *bindings {
                [Binding { pattern, value }]
                    if let PatternKind::Var(name) = ast[pattern].kind
                        && self.recorder.is_none() =>
                {
                    let ty = self.generalized(ast, value, false, self.settings.polymorphic);
                    let ty = ty.map_err(|_| self.suggest_rec(ast, name, value))?;
                    self.env.bind(
                        Namespace::Value,
                        name,
                        Entry::Value(Scheme::of(ty), Special::None),
                    );
                }
                _ => self.bind_locally(ast, bindings, body)?,
            }
            match &ast[body].kind {
                ExprKind::Let(next, rest) if self.recorder.is_none() => {
                    (bindings, body) = (&ast[next], *rest)
                }
                _ => break,
            }
        }
        let ty = self.expression(ast, body, expected)?;
        self.env.unbind(depth);
        Ok(ty)
    }

    #[inline(never)]
    fn bind_locally(&mut self, ast: &Ast, bindings: &[Binding], body: ExprId) -> Checked {
        let first = self.binders.len();
        match *bindings {
            [Binding { pattern, value }] if matches!(ast[pattern].kind, PatternKind::Any) => {
                self.infer(ast, value)?;
            }
            // As in a `match`, the value's type helps to choose the pattern's constructors.
            [Binding { pattern, value }] if has_constructor(ast, pattern) => {
                let ty = self.generalized(ast, value, false, self.settings.polymorphic)?;
                self.match_patterns(
                    ast,
                    &[Case { pattern, guard: Maybe::NONE, body }],
                    ty,
                    Mode::PLAIN,
                )?;
                self.case_ends.pop();
            }
            _ => self.bindings(ast, bindings, false, false)?,
        }
        self.bind_variables(first);
        Ok(())
    }

    #[inline(never)]
    pub(super) fn let_rec_in(
        &mut self,
        ast: &Ast,
        bindings: &[Binding],
        body: ExprId,
        expected: Option<Type>,
    ) -> Checked<Type> {
        let (depth, first) = (self.env.depth(), self.binders.len());
        self.bindings(ast, bindings, true, false)?;
        self.bind_variables(first);
        let ty = self.expression(ast, body, expected)?;
        self.env.unbind(depth);
        Ok(ty)
    }

    /// Checks the bindings of one `let`, and leaves their variables, generalized, in `binders`.
    #[inline(never)]
    pub(super) fn bindings(
        &mut self,
        ast: &Ast,
        bindings: &[Binding],
        recursive: bool,
        is_item: bool,
    ) -> Checked {
        let mut generalizes = is_item || self.settings.polymorphic;
        if let ([Binding { pattern, value }], false) = (bindings, recursive)
            && let PatternKind::Var(name) = ast[*pattern].kind
        {
            let ty = self.generalized(ast, *value, is_item, generalizes);
            let ty = ty.map_err(|_| self.suggest_rec(ast, name, *value))?;
            self.bind_pattern_variable(ast, *pattern, name, ty);
            return Ok(());
        }
        let (scope, mut outer) = (self.enter()?, self.expansive);
        if is_item {
            self.context.named_level = scope.level();
        }
        let (first, base, depth) = (self.binders.len(), self.pending.len(), self.env.depth());
        let claims = self.binding_patterns(ast, bindings, recursive)?;
        let checks_recursion = recursive && self.notes.start(ast, bindings);
        if recursive {
            self.bind_range(first, self.binders.len());
        }
        // The types of the values that compute move to the front.
        let mut computed = base;
        for (index, binding) in bindings.iter().enumerate() {
            let ty = self.pending[base + index];
            self.expansive = false;
            self.check(ast, binding.value, ty)?;
            if self.expansive {
                self.pending[computed] = ty;
                computed += 1;
                outer = true;
            }
        }
        self.expansive = outer;
        self.env.unbind(depth);
        self.leave(scope)?;
        if checks_recursion {
            self.check_recursion(ast, bindings)?;
        }
        generalizes |= !claims.is_empty();
        if generalizes {
            self.generalize_bindings(scope, base..computed, first, claims)?;
        }
        self.pending.truncate(base);
        Ok(())
    }

    #[inline(never)]
    fn generalize_bindings(
        &mut self,
        scope: Scope,
        computed: std::ops::Range<usize>,
        first: usize,
        claims: Vec<(usize, Universal)>,
    ) -> Checked {
        for index in computed.clone() {
            self.restrict(scope, self.pending[index])?;
        }
        for (binder, claim) in claims {
            if let Some(shortfall) = self.shortfall(scope, &claim)? {
                let is_computed = self.pending[computed].contains(&claim.instance);
                return Err(self.less_general(&claim, shortfall, is_computed));
            }
            self.binders[binder].scheme = Scheme::of(claim.instance);
        }
        for index in first..self.binders.len() {
            self.generalize(scope, self.binders[index].scheme.body())?;
        }
        Ok(())
    }

    /// Pushes each pattern's type on `pending`. Gives the explicitly polymorphic binders.
    #[inline(never)]
    fn binding_patterns(
        &mut self,
        ast: &Ast,
        bindings: &[Binding],
        recursive: bool,
    ) -> Checked<Vec<(usize, Universal)>> {
        let (first, mut claims) = (self.binders.len(), Vec::new());
        for binding in bindings {
            if recursive && !is_variable(ast, binding.pattern) {
                let message = "only a variable can be defined by `let rec`";
                return Err(self.invalid(ast[binding.pattern].span, message));
            }
            let ty = match ast[binding.pattern].kind {
                PatternKind::Annotated(inner, annotation)
                    if let PatternKind::Var(name) = ast[inner].kind
                        && matches!(
                            ast[annotation].kind,
                            TypeExprKind::Poly(..) | TypeExprKind::PolyAbstract(..)
                        ) =>
                {
                    let (scheme, quantified, free) =
                        self.polymorphic_annotation(ast, annotation)?;
                    let instance = self.graph.instantiate_with(scheme.body(), &quantified);
                    if let Some(recorder) = &mut self.recorder {
                        recorder.add_claim(scheme, &quantified);
                    }
                    let (declared, span) = (scheme.body(), ast[binding.value].span);
                    let claim = Universal { declared, instance, quantified, free, span };
                    claims.push((self.binders.len(), claim));
                    self.bind_pattern_variable(ast, inner, name, instance);
                    self.binders.last_mut().expect("one was just pushed").scheme = scheme;
                    instance
                }
                _ => {
                    let ty = match recursive {
                        true => self.approximate(ast, binding.value)?,
                        false => self.graph.variable(),
                    };
                    self.pattern(ast, binding.pattern, ty, Mode::PLAIN).map(|_| ty)?
                }
            };
            self.pending.push(ty);
        }
        // The scope of the `let` covers any that its patterns made.
        self.patterns.scope = None;
        self.check_distinct(first).map(|()| claims)
    }

    /// `let* p = a and* q = b in e` is `( let* ) (( and* ) a b) (fun (p, q) -> e)`.
    #[inline(never)]
    pub(super) fn let_operator(
        &mut self,
        ast: &Ast,
        bindings: &[OperatorBinding],
        body: ExprId,
    ) -> Checked<Type> {
        let (arrow, pair) = (self.builtin.arrow, self.types.tuple(&mut self.graph, 2));
        let base = self.pending.len();
        let mut parameter = None;
        for _ in bindings {
            let ty = self.graph.variable();
            self.pending.push(ty);
            parameter = Some(parameter.map_or(ty, |left| self.graph.apply(pair, &[left, ty])));
        }
        let [operand, body_type, result] = [(); 3].map(|()| self.graph.variable());
        let function = self.graph.apply(arrow, &[parameter.unwrap_or(operand), body_type]);
        self.operator(ast, bindings[0].operator, [operand, function, result])?;
        self.operands(ast, bindings, operand)?;
        let (first, depth) = (self.binders.len(), self.env.depth());
        for (index, binding) in bindings.iter().enumerate() {
            self.pattern(ast, binding.pattern, self.pending[base + index], Mode::PLAIN)?;
        }
        self.pending.truncate(base);
        self.check_distinct(first)?;
        self.generalize_patterns(first)?;
        self.bind_variables(first);
        self.check(ast, body, body_type)?;
        self.env.unbind(depth);
        self.expansive = true;
        Ok(result)
    }

    /// Checks the operands that the `and*`s combine, from the left, into a value of type `ty`.
    #[inline(never)]
    fn operands(&mut self, ast: &Ast, bindings: &[OperatorBinding], mut ty: Type) -> Checked {
        let mut steps = Vec::new();
        for binding in bindings[1..].iter().rev() {
            let parts = [(); 3].map(|()| self.graph.variable());
            self.operator(ast, binding.operator, parts)?;
            steps.push((binding.value, parts, ty));
            ty = parts[0];
        }
        self.check(ast, bindings[0].value, ty)?;
        for (value, [_, operand, result], expected) in steps.into_iter().rev() {
            self.check(ast, value, operand)?;
            let span = Span { end: ast[value].span.end, ..ast[bindings[0].pattern].span };
            self.unify(result, expected, span, Role::Expression)?;
        }
        Ok(())
    }

    fn operator(
        &mut self,
        ast: &Ast,
        operator: ExprId,
        [left, right, result]: [Type; 3],
    ) -> Checked {
        let rest = self.graph.apply(self.builtin.arrow, &[right, result]);
        let ty = self.graph.apply(self.builtin.arrow, &[left, rest]);
        self.check(ast, operator, ty)
    }
}

fn is_variable(ast: &Ast, pattern: PatternId) -> bool {
    recursive_name(ast, pattern).is_some()
}

/// The variable that a pattern of `let rec` consists of.
pub(super) fn recursive_name(ast: &Ast, mut pattern: PatternId) -> Option<Symbol> {
    let mut alias = None;
    loop {
        match (&ast[pattern].kind, alias) {
            (PatternKind::Annotated(inner, _) | PatternKind::Open(_, inner), _) => pattern = *inner,
            (PatternKind::Alias(inner, name), None) => (pattern, alias) = (*inner, Some(*name)),
            (PatternKind::Var(name), None) => return Some(*name),
            (PatternKind::Any, _) => return alias,
            _ => return None,
        }
    }
}
