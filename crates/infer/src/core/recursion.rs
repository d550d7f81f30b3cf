//! Which values `let rec` may define: none may be needed before all are built.
//!
//! The walk finds how each variable is used (Reynaud, Scherer and Yallop, "A practical mode
//! system for recursive definitions"). A group of functions, the usual case, needs no walk.

use milner_ast::{
    Ast, Binding, Case, ExprId, ExprKind, ItemKind, ModuleExprId, ModuleExprKind, Nested, PathKind,
    PatternId, PatternKind, StackGuard, Symbol, descend,
};
use milner_unify::{Shape, Type};
use rustc_hash::FxHashMap;

use super::binding::recursive_name;
use super::pattern::{inspects, variables_of};
use crate::Checker;
use crate::environment::Namespace;
use crate::error::{Checked, Stop};
use crate::modules::SignatureId;
use crate::types::{Form, Kind};

/// What only typing can tell of an expression.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Note {
    /// An application that only stores its arguments.
    Allocates,
    Unboxed,
    /// A record that holds its floats unboxed.
    Floats,
    /// An array of this type of element.
    Array(Type),
    Open(SignatureId),
}

/// Notes are kept only inside a `let rec` that will be walked.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    depth: u32,
    notes: FxHashMap<ExprId, Note>,
}

impl Notes {
    #[inline(always)]
    pub(super) fn is_wanted(&self) -> bool {
        self.depth > 0
    }

    #[inline(always)]
    pub(super) fn add(&mut self, id: ExprId, note: Note) {
        if self.is_wanted() {
            self.notes.insert(id, note);
        }
    }

    /// Says whether the group needs [`Checker::check_recursion`] once it is typed.
    pub(super) fn start(&mut self, ast: &Ast, bindings: &[Binding]) -> bool {
        let needed = !bindings.iter().all(|binding| is_function(ast, binding.value));
        self.depth += u32::from(needed);
        needed
    }
}

fn bare(ast: &Ast, mut id: ExprId) -> ExprId {
    while let ExprKind::NewType(_, inner)
    | ExprKind::Annotated(inner, _)
    | ExprKind::Coerce(inner, ..) = ast[id].kind
    {
        id = inner;
    }
    id
}

fn is_function(ast: &Ast, id: ExprId) -> bool {
    matches!(
        ast[bare(ast, id)].kind,
        ExprKind::Fun(..) | ExprKind::FunLabelled(..) | ExprKind::Function(_)
    )
}

/// How much of a value is needed, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Ignored,
    /// Not before a function is called or a lazy value forced.
    Delayed,
    /// Only its address, to be stored.
    Stored,
    Returned,
    Inspected,
}

impl Use {
    /// The use of a part that an expression uses as `inner`, when it is itself used as `self`.
    fn then(self, inner: Self) -> Self {
        match (self, inner) {
            (Self::Ignored, _) | (_, Self::Ignored) => Self::Ignored,
            (Self::Inspected | Self::Delayed, _) | (Self::Stored, Self::Returned) => self,
            _ => inner,
        }
    }
}

struct Variable {
    name: Symbol,
    used: Use,
    /// Whether the size of its value is known before it is computed.
    is_sized: bool,
    shadowed: Option<usize>,
}

struct Walk<'a> {
    checker: &'a mut Checker,
    ast: &'a Ast,
    variables: Vec<Variable>,
    latest: FxHashMap<Symbol, usize>,
    /// The opens entered, each with how many variables it may hide.
    opens: Vec<(SignatureId, usize)>,
    /// The greatest use of any of the first `group` variables.
    group: (usize, Use),
}

impl Nested for Walk<'_> {
    type Error = Stop;

    fn guard(&mut self) -> &mut StackGuard {
        self.checker.guard()
    }

    fn too_deep(&mut self) -> Stop {
        self.checker.too_deep()
    }
}

impl Checker {
    #[inline(never)]
    pub(super) fn check_recursion(&mut self, ast: &Ast, bindings: &[Binding]) -> Checked {
        let (variables, latest, opens) = Default::default();
        let group = (bindings.len(), Use::Ignored);
        let mut walk = Walk { checker: self, ast, variables, latest, opens, group };
        for binding in bindings {
            walk.bind(recursive_name(ast, binding.pattern).unwrap_or(Symbol::UNDERSCORE), false);
        }
        for binding in bindings.iter().filter(|binding| !is_function(ast, binding.value)) {
            let allowed = if walk.is_sized(binding.value)? { Use::Stored } else { Use::Ignored };
            walk.group.1 = Use::Ignored;
            walk.expression(binding.value, Use::Returned)?;
            if walk.group.1 > allowed {
                let message = "this kind of expression cannot be defined by `let rec`: it needs a value that is not built yet";
                return Err(self.invalid(ast[binding.value].span, message));
            }
        }
        self.notes.depth -= 1;
        if self.notes.depth == 0 {
            self.notes = Notes::default();
        }
        Ok(())
    }
}

impl Walk<'_> {
    fn note(&self, id: ExprId) -> Option<Note> {
        self.checker.notes.notes.get(&id).copied()
    }

    fn bind(&mut self, name: Symbol, is_sized: bool) {
        let shadowed = self.latest.insert(name, self.variables.len());
        self.variables.push(Variable { name, used: Use::Ignored, is_sized, shadowed });
    }

    /// Binds a pattern's variables, and gives where they start.
    fn bind_pattern(&mut self, pattern: PatternId) -> usize {
        let first = self.variables.len();
        variables_of(self.ast, pattern).into_iter().for_each(|name| self.bind(name, false));
        first
    }

    /// Drops the variables from `first`, and gives their greatest use.
    fn unbind(&mut self, first: usize) -> Use {
        let mut greatest = Use::Ignored;
        for variable in self.variables.drain(first..).rev() {
            greatest = greatest.max(variable.used);
            match variable.shadowed {
                Some(index) => self.latest.insert(variable.name, index),
                None => self.latest.remove(&variable.name),
            };
        }
        greatest
    }

    fn mention(&mut self, namespace: Namespace, name: Symbol, used: Use) {
        let Some(&index) = self.latest.get(&name) else { return };
        let mut later_opens = self.opens.iter().rev().take_while(|open| open.1 > index);
        if later_opens.any(|open| self.checker.place(open.0, namespace, name).is_some()) {
            return;
        }
        self.variables[index].used = self.variables[index].used.max(used);
        if index < self.group.0 {
            self.group.1 = self.group.1.max(used);
        }
    }

    fn mention_module(&mut self, mut path: milner_ast::Id<milner_ast::Path>, mut used: Use) {
        loop {
            match self.ast[path].kind {
                PathKind::Root(name) => return self.mention(Namespace::Module, name, used),
                PathKind::Dot(inner, _) | PathKind::Apply(inner, _) => {
                    (path, used) = (inner, used.then(Use::Inspected))
                }
            }
        }
    }

    fn is_sized(&mut self, id: ExprId) -> Checked<bool> {
        let (ast, first) = (self.ast, self.variables.len());
        let mut id = bare(ast, id);
        let is_sized = loop {
            self.checker.spend(1)?;
            let inner = match (&ast[id].kind, self.note(id)) {
                (ExprKind::Let(list, body) | ExprKind::LetRec(list, body), _) => {
                    let mut sizes = Vec::new();
                    for binding in &ast[list] {
                        if let Some(name) = recursive_name(ast, binding.pattern) {
                            sizes.push((name, descend(self, |walk| walk.is_sized(binding.value))?));
                        }
                    }
                    sizes.into_iter().for_each(|(name, is_sized)| self.bind(name, is_sized));
                    *body
                }
                (
                    ExprKind::Open(_, body)
                    | ExprKind::LetModule(_, _, body)
                    | ExprKind::LetException(_, body),
                    _,
                ) => *body,
                (ExprKind::Sequence(steps), _) => ast[steps][steps.len() - 1],
                (ExprKind::Construct(_, argument), Some(Note::Unboxed))
                    if let Some(inner) = argument.get() =>
                {
                    inner
                }
                (ExprKind::Record(_, fields), Some(Note::Unboxed)) => ast[fields][0].value,
                (ExprKind::Var(name), _) => {
                    let index =
                        self.latest.get(&name.symbol).filter(|_| name.module.get().is_none());
                    break index.is_some_and(|&index| self.variables[index].is_sized);
                }
                (ExprKind::Apply(..) | ExprKind::Infix(..) | ExprKind::ApplyLabelled(..), note) => {
                    break note.is_some();
                }
                (kind, _) => {
                    use ExprKind::{Assert, GetField, If, LetOperator, Match, Try};
                    break !matches!(
                        kind,
                        Match(..) | If(..) | GetField(..) | Assert(_) | Try(..) | LetOperator(..)
                    );
                }
            };
            id = bare(ast, inner);
        };
        self.unbind(first);
        Ok(is_sized)
    }

    fn all(&mut self, parts: impl IntoIterator<Item = ExprId>, used: Use) -> Checked {
        parts.into_iter().try_for_each(|part| self.expression(part, used))
    }

    fn expression(&mut self, id: ExprId, used: Use) -> Checked {
        self.checker.spend(1)?;
        descend(self, |walk| walk.parts(bare(walk.ast, id), used))
    }

    fn parts(&mut self, id: ExprId, used: Use) -> Checked {
        let (ast, note) = (self.ast, self.note(id));
        let [delayed, stored, inspected] =
            [Use::Delayed, Use::Stored, Use::Inspected].map(|inner| used.then(inner));
        let called = if note == Some(Note::Allocates) { stored } else { inspected };
        let held = match note {
            Some(Note::Unboxed) => used,
            Some(Note::Floats) => inspected,
            Some(Note::Array(element)) if self.may_be_float(element)? => inspected,
            _ => stored,
        };
        match &ast[id].kind {
            ExprKind::Var(name) => match name.module.get() {
                Some(path) => self.mention_module(path, inspected),
                None => self.mention(Namespace::Value, name.symbol, used),
            },
            ExprKind::Apply(function, list) => {
                self.all(ast[list].iter().copied().chain([*function]), called)?
            }
            ExprKind::Infix(operator, [left, right]) => {
                self.all([*operator, *left, *right], called)?
            }
            ExprKind::ApplyLabelled(function, list) => {
                self.all(ast[list].iter().map(|a| a.value).chain([*function]), called)?
            }
            ExprKind::Fun(pattern, body) => self.under([*pattern], *body, delayed)?,
            ExprKind::FunLabelled(parameter, body) => {
                self.all(ast[*parameter].default.get(), delayed)?;
                self.under([ast[*parameter].pattern], *body, delayed)?;
            }
            ExprKind::Function(cases) => drop(self.cases(&ast[cases], delayed)?),
            ExprKind::Let(list, body) | ExprKind::LetRec(list, body) => {
                let starts = self.bind_all(&ast[list]);
                self.expression(*body, used)?;
                self.bindings(
                    &ast[list],
                    &starts,
                    matches!(ast[id].kind, ExprKind::LetRec(..)),
                    used,
                )?;
            }
            ExprKind::LetOperator(list, body) => {
                self.all(
                    ast[list].iter().flat_map(|binding| [binding.operator, binding.value]),
                    inspected,
                )?;
                self.under(ast[list].iter().map(|binding| binding.pattern), *body, inspected)?;
            }
            ExprKind::Match(value, cases) => {
                let needed = self.cases(&ast[cases], used)?;
                self.expression(*value, needed)?;
            }
            ExprKind::Try(body, cases) => {
                self.expression(*body, used)?;
                self.cases(&ast[cases], used)?;
            }
            ExprKind::If(test, then, other) => {
                self.expression(*test, inspected)?;
                self.all(other.get().into_iter().chain([*then]), used)?;
            }
            ExprKind::Tuple(list) | ExprKind::List(list) | ExprKind::Array(list) => {
                self.all(ast[list].iter().copied(), held)?
            }
            ExprKind::Construct(_, argument) => self.all(argument.get(), held)?,
            ExprKind::Cons(pair) => self.all(*pair, held)?,
            ExprKind::Record(source, fields) => {
                self.all(source.get(), inspected)?;
                self.all(ast[fields].iter().map(|field| field.value), held)?;
            }
            ExprKind::GetField(value, _) | ExprKind::Assert(value) => {
                self.expression(*value, inspected)?
            }
            ExprKind::SetField(record, _, value) => self.all([*record, *value], inspected)?,
            ExprKind::Sequence(steps) => {
                self.all(ast[steps][..steps.len() - 1].iter().copied(), stored)?;
                self.expression(ast[steps][steps.len() - 1], used)?;
            }
            ExprKind::While(test, body) => {
                self.expression(*test, inspected)?;
                self.expression(*body, stored)?;
            }
            ExprKind::For(parts) => {
                self.all(ast[*parts].bounds, inspected)?;
                self.under([ast[*parts].index], ast[*parts].body, stored)?;
            }
            ExprKind::Lazy(value) => {
                let is_shortcut = matches!(ast[bare(ast, *value)].kind, ExprKind::Var(_));
                self.expression(*value, if is_shortcut { used } else { delayed })?;
            }
            ExprKind::Open(module, body) => {
                self.module(*module, inspected)?;
                let depth = self.opens.len();
                if let Some(Note::Open(signature)) = note {
                    self.opens.push((signature, self.variables.len()));
                }
                self.expression(*body, used)?;
                self.opens.truncate(depth);
            }
            ExprKind::LetModule(name, module, body) => {
                let first = self.variables.len();
                self.bind(*name, false);
                self.expression(*body, used)?;
                let needed = self.unbind(first).max(Use::Stored);
                self.module(*module, used.then(needed))?;
            }
            ExprKind::LetException(_, body) => self.expression(*body, used)?,
            _ => {}
        }
        Ok(())
    }

    /// Whether making an array of these has to look at them, to see if they are floats.
    fn may_be_float(&mut self, element: Type) -> Checked<bool> {
        let element = self.checker.expand(element)?;
        let Shape::Apply(head) = self.checker.graph.shape(element) else { return Ok(true) };
        let info = &self.checker.types[head];
        let is_predefined = info.owner == crate::modules::ModuleId::PREDEFINED;
        let is_unknown = info.form == Form::Named && info.kind == Kind::Abstract && !is_predefined;
        Ok(element == self.checker.builtin.float || is_unknown)
    }

    fn under(
        &mut self,
        patterns: impl IntoIterator<Item = PatternId>,
        body: ExprId,
        used: Use,
    ) -> Checked {
        let first = self.variables.len();
        for pattern in patterns {
            self.bind_pattern(pattern);
        }
        self.expression(body, used)?;
        self.unbind(first);
        Ok(())
    }

    /// The least use of a value that a pattern matches.
    fn matched(&self, pattern: PatternId) -> Use {
        let is_exception = matches!(self.ast[pattern].kind, PatternKind::Exception(_));
        if !is_exception && inspects(self.ast, pattern) { Use::Inspected } else { Use::Stored }
    }

    /// Gives the use of the value that the cases match.
    fn cases(&mut self, cases: &[Case], used: Use) -> Checked<Use> {
        let mut needed = Use::Ignored;
        for case in cases {
            let first = self.bind_pattern(case.pattern);
            self.all(case.guard.get(), used.then(Use::Inspected))?;
            self.expression(case.body, used)?;
            needed = needed.max(used.then(self.unbind(first).max(self.matched(case.pattern))));
        }
        Ok(needed)
    }

    /// Gives where each binding's variables start, and where the last one's end.
    fn bind_all(&mut self, bindings: &[Binding]) -> Vec<usize> {
        let mut starts: Vec<_> =
            bindings.iter().map(|binding| self.bind_pattern(binding.pattern)).collect();
        starts.push(self.variables.len());
        starts
    }

    /// Walks the values of bindings whose scope has been walked, and drops their variables.
    fn bindings(
        &mut self,
        bindings: &[Binding],
        starts: &[usize],
        recursive: bool,
        used: Use,
    ) -> Checked {
        let needed = |walk: &Self, index: usize| {
            let uses = walk.variables[starts[index]..starts[index + 1]]
                .iter()
                .map(|variable| variable.used);
            used.then(uses.fold(walk.matched(bindings[index].pattern), Use::max))
        };
        if !recursive {
            let uses: Vec<Use> = (0..bindings.len()).map(|index| needed(self, index)).collect();
            self.unbind(starts[0]);
            return bindings
                .iter()
                .zip(uses)
                .try_for_each(|(binding, used)| self.expression(binding.value, used));
        }
        // A value is walked again whenever another turns out to need more of it.
        let mut walked = vec![Use::Ignored; bindings.len()];
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            self.checker.spend(bindings.len())?;
            for (index, binding) in bindings.iter().enumerate() {
                let now = needed(self, index);
                if now > std::mem::replace(&mut walked[index], now) {
                    self.expression(binding.value, now)?;
                    is_settled = false;
                }
            }
        }
        self.unbind(starts[0]);
        Ok(())
    }

    fn module(&mut self, id: ModuleExprId, used: Use) -> Checked {
        let ast = self.ast;
        descend(self, |walk| match &ast[id].kind {
            ModuleExprKind::Path(path) => {
                walk.mention_module(*path, used);
                Ok(())
            }
            ModuleExprKind::Functor(_, body) => walk.module(*body, used.then(Use::Delayed)),
            ModuleExprKind::Ascribed(inner, _) => walk.module(*inner, used),
            ModuleExprKind::Apply(functor, argument) => {
                walk.module(*functor, used.then(Use::Inspected))?;
                walk.module(*argument, used.then(Use::Inspected))
            }
            ModuleExprKind::Structure(items) => walk.structure(&ast[items], used),
        })
    }

    fn structure(&mut self, items: &[milner_ast::Item], used: Use) -> Checked {
        let ast = self.ast;
        let bindings_of = |item: &milner_ast::Item| match &item.kind {
            ItemKind::Let(list) | ItemKind::LetRec(list) => &ast[list],
            _ => &[],
        };
        let starts: Vec<_> = items.iter().map(|item| self.bind_all(bindings_of(item))).collect();
        for (item, starts) in items.iter().zip(starts).rev() {
            self.bindings(
                bindings_of(item),
                &starts,
                matches!(item.kind, ItemKind::LetRec(_)),
                used,
            )?;
            match item.kind {
                ItemKind::Eval(value) => self.expression(value, used.then(Use::Stored))?,
                ItemKind::Module(_, module)
                | ItemKind::Open(module)
                | ItemKind::Include(module) => {
                    self.module(module, used.then(Use::Stored))?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}
