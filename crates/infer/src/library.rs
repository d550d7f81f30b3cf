//! The modules that come from outside the input: the standard library's, and other files.
//!
//! A module is loaded where it is first needed, even inside an expression, in an environment of
//! its own. All that it leaves behind is frozen, so it survives the importer's rollback.

use std::mem::{replace, take};

use milner_ast::{Ast, Item, Span, Symbol};
use milner_unify::Constructor;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::checker::Context;
use crate::environment::{Environment, Mark};
use crate::error::Checked;
use crate::modules::{self, Definition, ItemKind, ModuleId, ModuleType, Origin, SignatureId};
use crate::{Checker, Error, ErrorKind, FileId};

/// A file, parsed whole.
#[derive(Debug)]
pub struct Unit {
    /// The number that its errors carry.
    pub file: FileId,
    /// Whether its items are a signature's.
    pub is_interface: bool,
    /// Its nodes.
    pub ast: Ast,
    /// Its top-level items.
    pub items: Vec<Item>,
}

/// The host's source of modules.
pub trait Library: Send {
    /// The names of the modules inside `Stdlib`; none if there is no standard library.
    fn standard_names(&mut self) -> Option<Vec<Symbol>>;
    /// The interface of `Stdlib`, or of a module that it has or mentions.
    fn standard_unit(&mut self, name: Symbol) -> Result<Unit, Error>;
    /// Whether OCaml comes with a module of this name, inside `Stdlib` or beside it, that this
    /// library has no interface for.
    fn is_left_out(&mut self, name: Symbol) -> bool;
    /// The file that defines a module, if there is one.
    fn find_unit(&mut self, name: Symbol) -> Option<Result<Unit, Error>>;
    /// Whether [`Library::find_unit`] would now give another text than it last did.
    fn has_changed(&mut self, name: Symbol) -> bool;
}

pub(crate) struct Units {
    library: Box<dyn Library>,
    pub standard: Option<ModuleId>,
    /// The files that were looked for.
    pub known: FxHashMap<Symbol, Option<ModuleId>>,
    /// For each of those, the files that used it.
    users: FxHashMap<Symbol, FxHashSet<Symbol>>,
    /// The files being loaded, outermost first.
    loading: Vec<Symbol>,
    spare_environments: Vec<Environment>,
}

impl Units {
    pub fn new(library: Box<dyn Library>) -> Self {
        let (known, users, loading, spare_environments) = Default::default();
        Self { library, standard: None, known, users, loading, spare_environments }
    }

    /// Forgets each file that has changed, and those that used it.
    pub fn forget_changed(&mut self) {
        let mut changed: Vec<Symbol> = self.known.keys().copied().collect();
        changed.retain(|&name| self.library.has_changed(name));
        while let Some(name) = changed.pop() {
            self.known.remove(&name);
            changed.extend(self.users.remove(&name).into_iter().flatten());
        }
    }
}

impl Checker {
    fn standard_signature(&self) -> Option<SignatureId> {
        match self.modules[self.units.standard?].definition {
            Definition::Known(ModuleType::Signature(signature)) => Some(signature),
            _ => None,
        }
    }

    /// Whether the program opens `Stdlib` itself, which puts its modules before the files.
    pub(crate) fn is_standard_reopened(&self) -> bool {
        self.standard_signature().is_some_and(|signature| self.env.times_open(signature) > 1)
    }

    fn open_standard_names(&mut self) {
        self.open(self.builtin.signature);
        if let Some(signature) = self.standard_signature() {
            self.open(signature);
        }
    }

    pub(crate) fn load_standard_library(&mut self) {
        if let Some(names) = self.units.library.standard_names() {
            let loaded = self.new_module(Origin::Unit(Symbol::STDLIB), 0).and_then(|module| {
                self.units.standard = Some(module);
                let unit = self.units.library.standard_unit(Symbol::STDLIB);
                self.load(unit, module, None, &names)
            });
            // A limit too low even for this is reported with the first input.
            if loaded.is_err() {
                self.errors.extend(self.failure.take());
            }
        }
        self.open_standard_names();
    }

    pub(crate) fn load_standard_module(
        &mut self,
        module: ModuleId,
        name: Symbol,
    ) -> Checked<ModuleType> {
        self.check_is_provided(name, self.context.item)?;
        let unit = self.units.library.standard_unit(name);
        self.modules[module].definition = Definition::Missing;
        if self.load(unit, module, None, &[]).is_err() {
            self.modules[module].definition = Definition::Unloaded(name);
            return Err(crate::error::Stop);
        }
        self.declared(module)
    }

    /// The library's two GADTs are abstract here, so their constructors get no verdict.
    pub(crate) fn check_is_not_left_out(
        &mut self,
        ty: Constructor,
        constructor: Symbol,
        span: Span,
    ) -> Checked {
        let mut module = self.types[ty].owner;
        while let Origin::Child(outer, _) | Origin::Apply(outer, _) = self.modules[module].origin {
            module = outer;
        }
        let is_left_out = match (&self.text(self.types[ty].name)[..], &self.text(constructor)[..]) {
            (_, "Format") => ty == self.builtin.format,
            ("repr", "Immediate" | "Non_immediate") => Some(module) == self.units.standard,
            _ => false,
        };
        match is_left_out {
            true => Err(self.fail(ErrorKind::Unsupported, span, "GADTs are not supported")),
            false => Ok(()),
        }
    }

    /// A program that uses a part of OCaml's library that was left out gets no verdict.
    pub(crate) fn check_is_provided(&mut self, name: Symbol, span: Span) -> Checked {
        if !self.units.library.is_left_out(name) {
            return Ok(());
        }
        let message = format!("the library module `{}` is not supported", self.text(name));
        Err(self.fail(ErrorKind::Unsupported, span, message))
    }

    /// The module that a file defines. If the standard library `has_standard` of that name, a
    /// file that would need itself gives way to it.
    pub(crate) fn unit(
        &mut self,
        name: Symbol,
        span: Span,
        has_standard: bool,
    ) -> Checked<Option<ModuleId>> {
        if name == Symbol::STDLIB && self.units.standard.is_some() {
            return Ok(self.units.standard);
        }
        if self.context.is_standard && !has_standard {
            return self.internal_unit(name).map(Some);
        }
        if self.context.is_standard || self.context.own_name == Some(name) {
            return Ok(None);
        }
        if let Some(&user) = self.units.loading.last() {
            self.units.users.entry(name).or_default().insert(user);
        }
        if let Some(&known) = self.units.known.get(&name) {
            return Ok(known);
        }
        if let Some(start) = self.units.loading.iter().position(|&loading| loading == name) {
            return if has_standard { Ok(None) } else { Err(self.dependency_cycle(start, span)) };
        }
        let mut module = None;
        if let Some(unit) = self.units.library.find_unit(name) {
            let new = self.new_module(Origin::Unit(name), 0)?;
            self.units.loading.push(name);
            let loaded = self.load(unit, new, Some(name), &[]);
            self.units.loading.pop();
            loaded?;
            module = Some(new);
        }
        self.units.known.insert(name, module);
        Ok(module)
    }

    /// A module beside `Stdlib` that one of its interfaces mentions, and no program may.
    fn internal_unit(&mut self, name: Symbol) -> Checked<ModuleId> {
        let module = self.new_module(Origin::Unit(name), 0)?;
        let unit = self.units.library.standard_unit(name);
        self.load(unit, module, None, &[]).map(|()| module)
    }

    #[cold]
    fn dependency_cycle(&mut self, start: usize, span: Span) -> crate::error::Stop {
        let cycle = &self.units.loading[start..];
        let mut names: Vec<String> = cycle.iter().take(8).map(|&name| self.text(name)).collect();
        names.extend((cycle.len() > 8).then(|| "…".to_owned()));
        names.push(self.text(cycle[0]));
        self.fail(
            ErrorKind::DependencyCycle,
            span,
            format!("dependency cycle: {}", names.join(" -> ")),
        )
    }

    /// Checks a file into `module`. One with no `name` is part of the standard library, and
    /// gets `children` as modules to load later.
    pub(crate) fn load(
        &mut self,
        unit: Result<Unit, Error>,
        module: ModuleId,
        name: Option<Symbol>,
        children: &[Symbol],
    ) -> Checked {
        self.settle()?;
        let context = Context {
            is_dependency: true,
            is_standard: name.is_none(),
            own_name: name,
            module_depth: 1,
            ..Context::default()
        };
        let environment = self.units.spare_environments.pop().unwrap_or_default();
        let outer = (replace(&mut self.context, context), replace(&mut self.env, environment));
        let state = (
            take(&mut self.patterns),
            take(&mut self.notes),
            self.recorder.take(),
            take(&mut self.caution),
        );
        let (expansive, level, weak_types) =
            (self.expansive, self.graph.current_level(), self.weak_types.len());
        self.open_standard_names();
        let mut result = match unit {
            Ok(unit) => {
                milner_ast::descend(self, |checker| checker.check_unit(&unit, module, children))
            }
            Err(error) => {
                self.failure = Some(error);
                Err(crate::error::Stop)
            }
        };
        if result.is_ok() && self.weak_types.len() > weak_types {
            result = self.rebuild(module, true);
        }
        if result.is_err() {
            self.modules[module].definition = Definition::Missing;
            self.modules[module].shape = None;
            result = self.recover();
        }
        self.env.unwind(Mark::default());
        self.units.spare_environments.push(replace(&mut self.env, outer.1));
        self.context = outer.0;
        (self.patterns, self.notes, self.recorder, self.caution) = state;
        self.expansive = expansive;
        self.graph.set_current_level(level);
        self.weak_types.truncate(weak_types);
        result
    }

    fn check_unit(&mut self, unit: &Unit, module: ModuleId, children: &[Symbol]) -> Checked {
        self.context.file = unit.file;
        let mut draft = self.start_draft(module, unit.is_interface);
        unit.items.iter().try_for_each(|item| self.check_item(&unit.ast, item, &mut draft))?;
        for &name in children {
            let child = self.new_module(Origin::Child(module, name), 0)?;
            self.modules[child].definition = Definition::Unloaded(name);
            self.add_item(
                &mut draft,
                modules::Item::new(name, ItemKind::Module(child), Span::default()),
                false,
            )?;
        }
        self.finish_draft(draft)
    }
}
