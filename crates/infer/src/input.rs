//! One input, from its first item to its errors: [`Checker::begin`], any number of
//! [`Checker::check_items`], [`Checker::end`], perhaps printing, and [`Checker::close`].

use milner_ast::{Ast, Item, StackGuard, Symbol};
use milner_unify::Snapshot;

use crate::checker::Context;
use crate::environment::{Entry, Mark, Namespace};
use crate::error::Checked;
use crate::modules::{Add, Blame, Draft, Module, ModuleId, Origin};
use crate::{Checker, Error, FileId, Unit};

pub(crate) struct OpenInput {
    pub root: ModuleId,
    draft: Option<Draft>,
    mark: Mark,
    snapshot: Snapshot,
}

impl Checker {
    /// Starts an input, which is the module `name` if it has one.
    pub fn begin(&mut self, file: FileId, name: Option<Symbol>, is_interface: bool) {
        self.graph.set_budget(self.settings.budget.clone());
        self.context = Context { file, own_name: name, ..Context::default() };
        self.halted = !self.errors.is_empty();
        self.units.forget_changed();
        let root = self.modules.add(Module::new(Origin::Root, self.graph.current_level()));
        let draft = Some(self.start_draft(root, is_interface));
        self.input =
            Some(OpenInput { root, draft, mark: self.env.mark(), snapshot: self.graph.snapshot() });
    }

    /// Runs a step of the open input on this thread's stack, and reports its error.
    pub(crate) fn step<T>(&mut self, step: impl FnOnce(&mut Self) -> Checked<T>) -> Option<T> {
        self.guard = StackGuard::new(self.settings.stack);
        let result = if self.halted { return None } else { step(self) };
        if result.is_err() {
            self.halted |= self.recover().is_err();
        }
        result.ok()
    }

    /// Checks the next items. Returns false if there is no point in giving more.
    pub fn check_items(&mut self, ast: &Ast, items: &[Item]) -> bool {
        let Some(mut draft) = self.input.as_mut().and_then(|input| input.draft.take()) else {
            return false;
        };
        self.step(|checker| {
            items.iter().try_for_each(|item| checker.check_item(ast, item, &mut draft))
        });
        if let Some(input) = &mut self.input {
            input.draft = Some(draft);
        }
        !self.halted
    }

    /// Brings what the names stand for into the cache, and changes nothing. A lookup waits for
    /// three loads in turn; here the loads for different names overlap.
    pub fn prefetch(&self, names: &[Symbol]) {
        for names in names.chunks(32) {
            let mut types = [self.builtin.unit; 32];
            for (ty, &name) in types.iter_mut().zip(names) {
                if let Entry::Value(scheme, _) = self.env.latest(Namespace::Value, name)
                    && scheme.body().is_frozen()
                {
                    *ty = scheme.body();
                }
            }
            types[..names.len()].iter().for_each(|&ty| self.graph.prefetch(ty));
        }
    }

    /// Reports an error of the host's, after which nothing is checked.
    pub fn report(&mut self, error: Error) {
        if !std::mem::replace(&mut self.halted, true) {
            self.errors.push(error);
        }
    }

    /// Ends the input's items, and matches them against its interface if it has one.
    pub fn end(&mut self, interface: Option<Result<Unit, Error>>) {
        let Some(OpenInput { root, draft, .. }) = &mut self.input else { return };
        let (root, Some(draft)) = (*root, draft.take()) else { return };
        if self.step(|checker| checker.finish_draft(draft)).is_some()
            && let Some(interface) = interface
        {
            self.step(|checker| {
                let file = interface.as_ref().map_or(0, |unit| unit.file);
                let expected = checker.new_module(Origin::Anonymous, 0)?;
                checker.load(
                    interface,
                    expected,
                    Some(checker.context.own_name.unwrap_or(Symbol::UNDERSCORE)),
                    &[],
                )?;
                checker.check_inclusion(root, expected, Blame::interface(file))
            });
        }
    }

    /// Whether the open input has had no error.
    pub fn is_well_typed(&self) -> bool {
        self.errors.is_empty()
    }

    /// Gives the input's errors. Its definitions stay only if it has none and they are to be
    /// kept; otherwise it leaves no trace.
    pub fn close(&mut self, keep: bool) -> Vec<Error> {
        if let Some(input) = self.input.take() {
            if keep && self.errors.is_empty() {
                self.graph.commit(input.snapshot);
            } else {
                self.graph.rollback(input.snapshot);
                self.env.unwind(input.mark);
                let live = self.graph.live_count();
                self.weak_names.retain(|ty, _| ty.index() < live);
            }
        }
        // A file that was missing or wrong may have been mended by the next input.
        let is_well_typed = self.errors.is_empty();
        self.units.known.retain(|_, module| module.is_some() && is_well_typed);
        (self.recorder, self.failure) = (None, None);
        self.weak_types.clear();
        std::mem::take(&mut self.errors)
    }
}
