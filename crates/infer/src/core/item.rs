//! A `let` or an expression in a structure: checked under a snapshot, frozen, and rolled back so
//! that the next item reuses the graph's memory.

use milner_ast::{self as syntax, Ast, Binding, PatternKind, Symbol};
use milner_generalize::Scheme;

use super::Caution;
use crate::environment::Special;
use crate::error::{Checked, Stop};
use crate::modules::{Draft, Item, ItemKind, Value};
use crate::{Checker, ErrorKind};

/// How many times the work of a batched attempt a careful one may do, and at least how much.
const PATIENCE: (u64, u64) = (4, 100_000);
/// Enough attempts to bisect any number of unifications.
const MOST_ATTEMPTS: usize = 64;

impl Checker {
    pub(crate) fn value_item(
        &mut self,
        ast: &Ast,
        item: &syntax::Item,
        draft: &mut Draft,
    ) -> Checked {
        let first = self.binders.len();
        if self.context.in_expression {
            self.check_and_freeze(ast, item)?;
        } else {
            let (steps, had_optional_arrow) = (self.graph.steps(), self.types.has_optional_arrow);
            let (mut result, mut caution) = self.attempt(ast, item, Caution::default());
            if result.is_err() && self.types.has_optional_arrow != had_optional_arrow {
                self.failure = None;
                (result, caution) = self.attempt(ast, item, Caution::default());
            }
            if result.is_err() && caution.imprecise {
                let unifications = i64::MAX - caution.countdown;
                result = self.find_blame(ast, item, unifications, self.graph.steps() - steps);
            }
            result?;
        }
        for index in first..self.binders.len() {
            let binder = self.binders[index];
            if binder.scheme.body().holds_live() {
                self.weak_types.push(binder.scheme.body());
            }
            let value = Value { scheme: binder.scheme, special: binder.special, external: None };
            let span = if binder.name == Symbol::UNDERSCORE { item.span } else { binder.span };
            self.add_item(draft, Item::new(binder.name, ItemKind::Value(value), span), false)?;
        }
        self.binders.truncate(first);
        Ok(())
    }

    fn can_retry(&self) -> bool {
        !self.failure_kind().is_some_and(ErrorKind::is_fatal)
    }

    /// Checks the item once. If that fails, only the error and the caution are left of it.
    fn attempt(&mut self, ast: &Ast, item: &syntax::Item, caution: Caution) -> (Checked, Caution) {
        let (mark, first) = (self.env.mark(), self.binders.len());
        let depths = (self.slots.len(), self.pending.len(), self.case_ends.len());
        let weak_types = self.weak_types.len();
        let recorded = self.recorder.as_ref().map(|recorder| recorder.lengths());
        let outer = std::mem::replace(&mut self.caution, caution);
        let snapshot = self.graph.snapshot();
        self.context.in_expression = true;
        let result = self.check_and_freeze(ast, item);
        if result.is_err() && !self.caution.imprecise && self.can_retry() {
            // A cycle or an escape that has not been looked for yet comes before this error.
            let _ = self.settle();
        }
        self.context.in_expression = false;
        self.context.item = item.span;
        self.weak_types.truncate(weak_types);
        if result.is_err() {
            self.env.unwind(mark);
            self.binders.truncate(first);
            self.slots.truncate(depths.0);
            self.pending.truncate(depths.1);
            self.case_ends.truncate(depths.2);
            (self.patterns, self.notes) = Default::default();
            if let (Some(recorder), Some(lengths)) = (&mut self.recorder, recorded) {
                recorder.truncate(lengths);
            }
        }
        let is_needed = result.is_ok()
            && (recorded.is_some()
                || self.graph.changed_since(&snapshot)
                || self.binders[first..].iter().any(|binder| binder.scheme.body().holds_live()));
        match is_needed {
            true => self.graph.commit(snapshot),
            false => self.graph.rollback(snapshot),
        }
        (result, std::mem::replace(&mut self.caution, outer))
    }

    /// Checks an ill-typed item again, carefully, so that the error is raised where it arises.
    /// Careful unification can be quadratic, so in a huge item it starts only near the first
    /// unification that fails, which is found by bisection.
    #[cold]
    fn find_blame(
        &mut self,
        ast: &Ast,
        item: &syntax::Item,
        unifications: i64,
        steps: u64,
    ) -> Checked {
        let steps = (steps + unifications as u64) * PATIENCE.0 + PATIENCE.1;
        let (mut clean, mut dirty, mut batched) = (0, unifications, 0);
        for attempt in 0..MOST_ATTEMPTS {
            let caution = Caution { countdown: batched + 1, steps, ..Caution::default() };
            let (result, caution) = self.attempt(ast, item, caution);
            let reached = batched + 1 - caution.countdown;
            if caution.too_slow {
                clean = reached - 1;
            } else if result.is_err() && caution.imprecise && caution.countdown >= 0 && batched > 0
            {
                dirty = reached.min(batched);
            } else {
                return result;
            }
            batched = if attempt == 0 { dirty - 1 } else { clean.midpoint(dirty) }.max(clean);
        }
        Err(Stop)
    }

    /// Leaves the item's variables in `binders`, each with a frozen scheme.
    fn check_and_freeze(&mut self, ast: &Ast, item: &syntax::Item) -> Checked {
        let (first, kept) = (self.binders.len(), self.graph.live_count());
        if !self.context.named_variables.is_empty() {
            self.context.named_variables = Default::default();
        }
        match &item.kind {
            syntax::ItemKind::Let(list) => match ast[list] {
                [Binding { pattern, value }] if matches!(ast[pattern].kind, PatternKind::Any) => {
                    self.result(ast, value)?;
                }
                _ => self.bindings(ast, &ast[list], false, true)?,
            },
            syntax::ItemKind::LetRec(list) => self.bindings(ast, &ast[list], true, true)?,
            syntax::ItemKind::Eval(value) => {
                let outer = self.expansive;
                self.result(ast, *value)?;
                self.expansive = outer;
            }
            _ => unreachable!("only these items have values"),
        }
        self.settle()?;
        // A record's instantiations refer to the variables of the live schemes.
        if self.recorder.is_some() && self.context.module_depth == 0 {
            return Ok(());
        }
        for index in first..self.binders.len() {
            let frozen = self.generalizer.freeze(&mut self.graph, self.binders[index].scheme, kept);
            self.binders[index].scheme = self.lift(frozen)?;
        }
        Ok(())
    }

    /// An expression whose value is not named.
    fn result(&mut self, ast: &Ast, value: syntax::ExprId) -> Checked {
        let is_kept = self.settings.keep_results && self.context.module_depth == 0;
        let ty = self.generalized(ast, value, true, is_kept)?;
        if is_kept {
            self.push_binder(Symbol::UNDERSCORE, ty, ast[value].span);
        }
        Ok(())
    }

    /// Gives the variables of an ill-typed `let` a type that fits every use.
    #[cold]
    pub(crate) fn bind_broken_values(
        &mut self,
        ast: &Ast,
        bindings: &[Binding],
        draft: &mut Draft,
    ) -> Checked {
        for binding in bindings {
            for name in super::pattern::variables_of(ast, binding.pattern) {
                self.bind_broken_value(name, draft)?;
            }
        }
        Ok(())
    }

    pub(crate) fn bind_broken_value(&mut self, name: Symbol, draft: &mut Draft) -> Checked {
        let scheme = Scheme::template(self.graph.parameter(0, 0), 1);
        let value = Value { scheme, special: Special::None, external: None };
        self.add_item(draft, Item::new(name, ItemKind::Value(value), self.context.item), false)
    }
}
