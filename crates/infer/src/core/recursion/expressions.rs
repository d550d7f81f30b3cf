//! How each form of expression uses its parts.

use milner_ast::{Binding, Case, ExprId, ExprKind, PatternId, PatternKind, descend};
use milner_unify::{Shape, Type};

use super::{Note, Use, Walk, bare};
use crate::core::pattern::inspects;
use crate::environment::Namespace;
use crate::error::Checked;
use crate::types::{Form, Kind};

impl Walk<'_> {
    fn all(&mut self, parts: impl IntoIterator<Item = ExprId>, used: Use) -> Checked {
        parts.into_iter().try_for_each(|part| self.expression(part, used))
    }

    pub(super) fn expression(&mut self, id: ExprId, used: Use) -> Checked {
        self.checker.spend(1)?;
        descend(self, |walk| walk.parts(bare(walk.ast, id), used))
    }

    fn parts(&mut self, id: ExprId, used: Use) -> Checked {
        let (ast, note) = (self.ast, self.note(id));
        let [delayed, stored, inspected] =
            [Use::Delayed, Use::Stored, Use::Inspected].map(|inner| used.then(inner));
        let apply = |walk: &mut Self, part: ExprId| {
            let is_stored =
                note == Some(Note::Allocates) && !walk.checker.notes.called.contains(&part);
            walk.expression(part, if is_stored { stored } else { inspected })
        };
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
            ExprKind::Apply(function, list) => ast[list]
                .iter()
                .copied()
                .chain([*function])
                .try_for_each(|part| apply(self, part))?,
            ExprKind::Infix(operator, [left, right]) => {
                [*operator, *left, *right].into_iter().try_for_each(|part| apply(self, part))?
            }
            ExprKind::ApplyLabelled(function, list) => ast[list]
                .iter()
                .map(|a| a.value)
                .chain([*function])
                .try_for_each(|part| apply(self, part))?,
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
                self.under(ast[list].iter().map(|binding| binding.pattern), *body, delayed)?;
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
                self.opened_module(*module, used)?;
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
    pub(super) fn bind_all(&mut self, bindings: &[Binding]) -> Vec<usize> {
        let mut starts: Vec<_> =
            bindings.iter().map(|binding| self.bind_pattern(binding.pattern)).collect();
        starts.push(self.variables.len());
        starts
    }

    /// Walks the values of bindings whose scope has been walked, and drops their variables.
    pub(super) fn bindings(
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
}
