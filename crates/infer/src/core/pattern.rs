//! Patterns, and the variables that they bind.

use milner_ast::{Ast, PatternId, PatternKind, Span, Symbol, descend};
use milner_generalize::{Scheme, Scope};
use milner_unify::{Constructor, Type};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::Role;
use crate::Checker;
use crate::environment::{Entry, Namespace, Special};
use crate::error::Checked;
use crate::types::Form;

/// A variable of a pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binder {
    pub name: Symbol,
    pub scheme: Scheme,
    pub special: Special,
    pub span: Span,
}

#[derive(Debug, Default)]
pub(crate) struct PatternState {
    /// The scope, already left, of the types that make the latest patterns' variables
    /// polymorphic. Most patterns need none.
    pub scope: Option<Scope>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mode {
    /// Return the most general type of the values that the pattern matches, for an `as`.
    pub rebuilds: bool,
    allows_exception: bool,
}

impl Mode {
    pub const PLAIN: Self = Self { rebuilds: false, allows_exception: false };
    pub const CASE: Self = Self { rebuilds: false, allows_exception: true };
    const REBUILD: Self = Self { rebuilds: true, allows_exception: false };

    pub fn nested(self) -> Self {
        Self::part(self.rebuilds)
    }

    /// The mode of a part of a pattern.
    pub fn part(rebuilds: bool) -> Self {
        Self { rebuilds, allows_exception: false }
    }
}

/// Shows `visit` each part of a pattern, in any order, and enters those for which it is true.
fn walk(ast: &Ast, root: PatternId, mut visit: impl FnMut(&PatternKind) -> bool) {
    let mut pending: SmallVec<[PatternId; 8]> = smallvec![root];
    while let Some(id) = pending.pop() {
        match &ast[id].kind {
            kind if !visit(kind) => {}
            PatternKind::Any | PatternKind::Var(_) | PatternKind::Literal(_) => {}
            PatternKind::Alias(inner, _)
            | PatternKind::Annotated(inner, _)
            | PatternKind::Lazy(inner)
            | PatternKind::Exception(inner)
            | PatternKind::Open(_, inner) => pending.push(*inner),
            PatternKind::Tuple(list)
            | PatternKind::List(list)
            | PatternKind::Array(list)
            | PatternKind::Or(list) => pending.extend_from_slice(&ast[list]),
            PatternKind::Construct(_, argument) => pending.extend(argument.get()),
            PatternKind::Cons(pair) => pending.extend(*pair),
            PatternKind::Record(fields) => pending.extend(ast[fields].iter().map(|f| f.value)),
        }
    }
}

pub(super) fn variables_of(ast: &Ast, pattern: PatternId) -> Vec<Symbol> {
    let mut names = Vec::new();
    walk(ast, pattern, |kind| {
        if let PatternKind::Var(name) | PatternKind::Alias(_, name) = kind {
            names.push(*name);
        }
        true
    });
    names
}

pub(super) fn has_constructor(ast: &Ast, pattern: PatternId) -> bool {
    let mut found = false;
    walk(ast, pattern, |kind| {
        found |= matches!(
            kind,
            PatternKind::Construct(..) | PatternKind::Cons(_) | PatternKind::List(_)
        );
        !found
    });
    found
}

/// Whether the whole of what a pattern matches has an annotation, in any alternative.
pub(super) fn is_annotated(ast: &Ast, pattern: PatternId) -> bool {
    let mut found = false;
    walk(ast, pattern, |kind| {
        found |= matches!(kind, PatternKind::Annotated(..));
        matches!(kind, PatternKind::Or(_) | PatternKind::Alias(..))
    });
    found
}

/// Whether a pattern looks inside the value that it matches.
pub(super) fn inspects(ast: &Ast, pattern: PatternId) -> bool {
    let mut found = false;
    walk(ast, pattern, |kind| {
        use PatternKind::{Alias, Annotated, Any, Exception, Open, Or, Var};
        found |= !matches!(
            kind,
            Any | Var(_) | Alias(..) | Or(_) | Annotated(..) | Open(..) | Exception(_)
        );
        !found && !matches!(kind, Exception(_))
    });
    found
}

/// Whether a case matches values, and whether it matches exceptions.
#[inline]
pub(super) fn case_contents(ast: &Ast, pattern: PatternId) -> (bool, bool) {
    let is_transparent = |kind: &_| {
        matches!(kind, PatternKind::Or(_) | PatternKind::Annotated(..) | PatternKind::Open(..))
    };
    let kind = &ast[pattern].kind;
    if !is_transparent(kind) {
        let is_exception = matches!(kind, PatternKind::Exception(_));
        return (!is_exception, is_exception);
    }
    let (mut values, mut exceptions) = (false, false);
    walk(ast, pattern, |kind| {
        let is_exception = matches!(kind, PatternKind::Exception(_));
        exceptions |= is_exception;
        values |= !is_exception && !is_transparent(kind);
        is_transparent(kind)
    });
    (values, exceptions)
}

impl Checker {
    /// Checks a pattern and pushes its variables on `binders`. Returns `expected`, unless the
    /// mode rebuilds.
    #[inline(always)]
    pub(super) fn pattern(
        &mut self,
        ast: &Ast,
        id: PatternId,
        expected: Type,
        mode: Mode,
    ) -> Checked<Type> {
        match ast[id].kind {
            PatternKind::Any => {}
            PatternKind::Var(name) => self.bind_pattern_variable(ast, id, name, expected),
            _ => return self.nested_pattern(ast, id, expected, mode),
        }
        Ok(expected)
    }

    #[inline(never)]
    fn nested_pattern(
        &mut self,
        ast: &Ast,
        id: PatternId,
        expected: Type,
        mode: Mode,
    ) -> Checked<Type> {
        descend(self, |checker| checker.compound_pattern(ast, id, expected, mode))
    }

    #[inline(always)]
    fn compound_pattern(
        &mut self,
        ast: &Ast,
        id: PatternId,
        expected: Type,
        mode: Mode,
    ) -> Checked<Type> {
        let span = ast[id].span;
        match &ast[id].kind {
            PatternKind::Tuple(parts) => self.tuple_pattern(ast, &ast[parts], span, expected, mode),
            PatternKind::Construct(name, argument) => {
                self.constructor_pattern(ast, id, *name, argument.get(), expected, mode)
            }
            PatternKind::Cons(pair) => self.cons_pattern(ast, pair, span, expected, mode),
            _ => self.rarer_pattern(ast, id, expected, mode),
        }
    }

    #[inline(never)]
    fn rarer_pattern(
        &mut self,
        ast: &Ast,
        id: PatternId,
        expected: Type,
        mode: Mode,
    ) -> Checked<Type> {
        let span = ast[id].span;
        match &ast[id].kind {
            PatternKind::Literal(literal) => {
                self.unify(self.builtin.literal(*literal), expected, span, Role::Pattern)?;
            }
            PatternKind::Alias(inner, name) => {
                let ty = self.pattern(ast, *inner, expected, Mode::REBUILD)?;
                self.bind_pattern_variable(ast, id, *name, ty);
                return Ok(if mode.rebuilds { ty } else { expected });
            }
            PatternKind::List(parts) => {
                return self.list_pattern(ast, &ast[parts], span, expected, mode);
            }
            PatternKind::Record(list) => {
                return self.record_pattern(ast, &ast[list], span, expected, mode);
            }
            PatternKind::Or(list) => return self.or_pattern(ast, &ast[list], expected, mode),
            PatternKind::Array(parts) => {
                let element = self.element_type(self.builtin.array, span, expected)?;
                for &part in &ast[parts] {
                    self.pattern(ast, part, element, Mode::PLAIN)?;
                }
            }
            PatternKind::Lazy(inner) => {
                let element = self.element_type(self.builtin.lazy, span, expected)?;
                self.pattern(ast, *inner, element, Mode::PLAIN)?;
            }
            PatternKind::Annotated(inner, annotation) => {
                let ty = self.annotation(ast, *annotation)?;
                self.unify(ty, expected, span, Role::Pattern)?;
                let rebuilt = self.pattern(ast, *inner, ty, mode)?;
                if mode.rebuilds {
                    // Each `_` is a new variable again.
                    let ty =
                        self.in_pattern_scope(|checker| checker.annotation(ast, *annotation))?;
                    return self.unify(rebuilt, ty, span, Role::Pattern).map(|()| ty);
                }
            }
            PatternKind::Exception(inner) if mode.allows_exception => {
                self.pattern(ast, *inner, self.builtin.exn, Mode::PLAIN)?;
            }
            PatternKind::Exception(_) => {
                return Err(self.invalid(
                    span,
                    "an `exception` pattern is allowed only at the top of a case of `match`",
                ));
            }
            PatternKind::Open(path, inner) => {
                let (mark, module) = (self.env.mark(), self.module_path(ast, *path)?);
                let signature = self.signature_of(module, ast[*path].span)?;
                self.open(signature);
                let ty = self.pattern(ast, *inner, expected, mode)?;
                self.env.unwind(mark);
                return Ok(ty);
            }
            _ => unreachable!("the common patterns were dispatched first"),
        }
        Ok(expected)
    }

    fn element_type(
        &mut self,
        container: Constructor,
        span: Span,
        expected: Type,
    ) -> Checked<Type> {
        let element = self.graph.variable();
        let ty = self.graph.apply(container, &[element]);
        self.unify(ty, expected, span, Role::Pattern).map(|()| element)
    }

    #[inline(never)]
    pub(super) fn tuple_pattern(
        &mut self,
        ast: &Ast,
        parts: &[PatternId],
        span: Span,
        expected: Type,
        mode: Mode,
    ) -> Checked<Type> {
        let (tuple, base) = (self.types.tuple(&mut self.graph, parts.len()), self.pending.len());
        match self.expansion_as(Some(expected), tuple)? {
            Some(known) => self.pending.extend(self.graph.arguments(known)),
            None => {
                self.pending.extend(parts.iter().map(|_| self.graph.variable()));
                let ty = self.graph.apply(tuple, &self.pending[base..]);
                self.unify(ty, expected, span, Role::Pattern)?;
            }
        }
        for (index, &part) in (base..).zip(parts) {
            self.pending[index] = self.pattern(ast, part, self.pending[index], mode.nested())?;
        }
        let ty = match mode.rebuilds {
            true => self.in_pattern_scope(|checker| {
                Ok(checker.graph.apply(tuple, &checker.pending[base..]))
            })?,
            false => expected,
        };
        self.pending.truncate(base);
        Ok(ty)
    }

    #[inline(never)]
    fn or_pattern(
        &mut self,
        ast: &Ast,
        alternatives: &[PatternId],
        expected: Type,
        mode: Mode,
    ) -> Checked<Type> {
        let first = self.binders.len();
        let ty = self.pattern(ast, alternatives[0], expected, mode)?;
        let second = self.binders.len();
        for &alternative in &alternatives[1..] {
            let (other, span) =
                (self.pattern(ast, alternative, expected, mode)?, ast[alternative].span);
            if mode.rebuilds {
                self.unify(other, ty, span, Role::Pattern)?;
            }
            if self.binders.len() > first {
                self.merge_alternative(first, second, span)?;
            }
        }
        Ok(ty)
    }

    /// Drops the variables from `second`, which must be those between `first` and it again.
    #[inline(never)]
    fn merge_alternative(&mut self, first: usize, second: usize, span: Span) -> Checked {
        self.check_distinct(second)?;
        self.spend(self.binders.len() - first)?;
        let mut others = SmallVec::<[Binder; 4]>::from_slice(&self.binders[second..]);
        self.binders.truncate(second);
        // Symbols are numbered differently from run to run, so they order no error.
        let extra = (others.len() > second - first).then(|| {
            let known: FxHashSet<Symbol> =
                self.binders[first..].iter().map(|binder| binder.name).collect();
            others.iter().map(|binder| binder.name).find(|name| !known.contains(name))
        });
        let message = "the variable `{}` must occur in every alternative of this pattern";
        if let Some(name) = extra.flatten() {
            return Err(self.invalid_name(span, message, name));
        }
        others.sort_unstable_by_key(|binder| binder.name);
        for index in first..second {
            let own = self.binders[index];
            let Ok(at) = others.binary_search_by_key(&own.name, |binder| binder.name) else {
                return Err(self.invalid_name(span, message, own.name));
            };
            self.unify(
                others[at].scheme.body(),
                own.scheme.body(),
                others[at].span,
                Role::Alternative,
            )?;
        }
        Ok(())
    }

    /// Runs `build` at the level of the patterns' own scope, so its variables are generalized.
    pub(super) fn in_pattern_scope<T>(
        &mut self,
        build: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        let outer = self.graph.current_level();
        let scope = match self.patterns.scope {
            Some(scope) => scope,
            None => self.enter()?,
        };
        self.patterns.scope = Some(scope);
        self.graph.set_current_level(scope.level());
        let built = build(self);
        self.graph.set_current_level(outer);
        built
    }

    /// Ends a group of patterns, whose variables are in `binders` from `first`.
    #[inline(always)]
    pub(super) fn generalize_patterns(&mut self, first: usize) -> Checked {
        match self.patterns.scope.take() {
            Some(scope) => self.generalize_binders(scope, first),
            None => Ok(()),
        }
    }

    #[inline(never)]
    fn generalize_binders(&mut self, scope: Scope, first: usize) -> Checked {
        let settled = self.graph.settle_across(scope.level());
        self.lift(settled)?;
        (first..self.binders.len())
            .try_for_each(|index| self.generalize(scope, self.binders[index].scheme.body()))
    }

    /// A pattern that is a group by itself.
    pub(super) fn parameter_pattern(&mut self, ast: &Ast, pattern: PatternId, ty: Type) -> Checked {
        let first = self.binders.len();
        self.pattern(ast, pattern, ty, Mode::PLAIN)?;
        self.check_distinct(first)?;
        self.generalize_patterns(first)
    }

    #[inline(always)]
    pub(super) fn bind_pattern_variable(
        &mut self,
        ast: &Ast,
        id: PatternId,
        name: Symbol,
        ty: Type,
    ) {
        self.push_binder(name, ty, ast[id].span);
        if let Some(recorder) = &mut self.recorder {
            recorder.add_binder(id, ty);
        }
    }

    #[inline(always)]
    pub(super) fn push_binder(&mut self, name: Symbol, ty: Type, span: Span) {
        self.binders.push(Binder { name, scheme: Scheme::of(ty), special: Special::None, span });
    }

    /// Marks the variables from `first` whose type is an inline record.
    pub(super) fn mark_inline_records(&mut self, first: usize) {
        for index in first..self.binders.len() {
            let ty = self.graph.find(self.binders[index].scheme.body());
            if self.head(ty).is_some_and(|head| self.types[head].form == Form::InlineRecord) {
                self.binders[index].special = Special::InlineRecord;
            }
        }
    }

    /// Fails if two variables from `first` have one name.
    #[inline(always)]
    pub(super) fn check_distinct(&mut self, first: usize) -> Checked {
        if self.binders.len() < first + 2 { Ok(()) } else { self.find_repeated_variable(first) }
    }

    #[inline(never)]
    fn find_repeated_variable(&mut self, first: usize) -> Checked {
        let binders = &self.binders[first..];
        let repeated = if binders.len() <= 12 {
            let is_repeated =
                |&at: &usize| binders[..at].iter().any(|b| b.name == binders[at].name);
            (1..binders.len()).find(is_repeated)
        } else {
            let mut seen = FxHashSet::default();
            binders.iter().position(|binder| !seen.insert(binder.name))
        };
        let Some(Binder { name, span, .. }) = repeated.map(|at| binders[at]) else { return Ok(()) };
        Err(self.invalid_name(span, "the variable `{}` is bound more than once here", name))
    }

    #[inline(always)]
    pub(super) fn bind_range(&mut self, start: usize, end: usize) {
        for binder in &self.binders[start..end] {
            self.env.bind(
                Namespace::Value,
                binder.name,
                Entry::Value(binder.scheme, binder.special),
            );
        }
    }

    /// Moves the variables from `first` into the environment.
    #[inline(always)]
    pub(super) fn bind_variables(&mut self, first: usize) {
        self.bind_range(first, self.binders.len());
        self.binders.truncate(first);
    }
}
