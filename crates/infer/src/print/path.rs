//! Printing the names of types, modules and module types.

use std::fmt::Write;

use milner_ast::{Symbol, descend};
use milner_unify::Constructor;
use smallvec::{SmallVec, smallvec};

use super::Printer;
use super::scope::Key;
use crate::environment::{Entry, Namespace};
use crate::error::{Checked, clipped};
use crate::modules::{ModuleId, ModuleTypeId, Origin};

/// The most parts of a path that a message shows.
const SHOWN_PARTS: u32 = 6;

impl Printer<'_> {
    #[inline]
    pub(super) fn name(&mut self, name: Symbol) {
        let text = self.names.text(name);
        match self.remaining {
            Some(_) => self.layout.write(&clipped(text)),
            None => self.layout.write(text),
        }
    }

    pub(super) fn bind(&mut self, namespace: Namespace, name: Symbol, entity: u32) {
        self.scope.bind(namespace, name, entity);
        self.spellings.forget();
    }

    pub(super) fn unbind(&mut self, depth: usize) {
        self.scope.unbind(depth);
        self.spellings.forget();
    }

    /// What a name stands for where it is printed, taken to be `entity` if nothing binds it.
    #[inline]
    fn meaning(&self, key: Key, entity: u32, owner: ModuleId) -> u32 {
        if let Some(latest) = self.scope.latest(key) {
            return latest;
        }
        // A signature's own items are all in `scope`; those of earlier inputs are not.
        if self.remaining.is_none() && !self.is_earlier_input(owner) {
            return entity;
        }
        match self.checker.env.latest(key.0, key.1) {
            Entry::Type(other) => other.index() as u32,
            Entry::Module(other) => other.number(),
            Entry::ModuleType(other) => other.number(),
            _ => entity,
        }
    }

    /// As in OCaml, a type does not shadow `Stdlib`'s within its own group.
    fn needs_standard_prefix(&self, key: Key, entity: u32, owner: ModuleId) -> bool {
        self.meaning(key, entity, owner) != entity && !self.scope.is_only_in_group(key)
    }

    #[inline]
    fn is_earlier_input(&self, module: ModuleId) -> bool {
        let info = &self.checker.modules[module];
        module != ModuleId::PREDEFINED && info.origin == Origin::Root && !info.is_open
    }

    /// Whether the module's items are printed with no prefix.
    #[inline]
    fn is_enclosing(&self, module: ModuleId) -> bool {
        let info = &self.checker.modules[module];
        info.is_open || matches!(info.origin, Origin::Root | Origin::Anonymous)
    }

    /// Whether a type can be named here.
    pub(super) fn is_visible(&self, constructor: Constructor) -> bool {
        let (modules, info) = (&self.checker.modules, &self.checker.types[constructor]);
        if modules[info.owner].is_open && !self.is_weak {
            return !info.hidden;
        }
        let mut pending: SmallVec<[_; 4]> =
            smallvec![((Namespace::Type, info.name), constructor.index() as u32, info.owner)];
        while let Some((key, entity, owner)) = pending.pop() {
            let module = &modules[owner];
            match module.origin {
                _ if module.is_open && self.is_weak && !self.scope.has(key, entity) => {
                    return false;
                }
                _ if module.is_open => {}
                _ if module.hidden => return false,
                Origin::Child(parent, name) => {
                    pending.push(((Namespace::Module, name), owner.number(), parent))
                }
                Origin::Apply(functor, argument) => {
                    pending.extend([functor, argument].map(|part| (key, entity, part)))
                }
                Origin::Anonymous if self.remaining.is_none() => return false,
                _ => {}
            }
        }
        !info.hidden
    }

    /// Prints an item's name after its owner's path.
    #[inline]
    fn qualified(
        &mut self,
        namespace: Namespace,
        name: Symbol,
        entity: u32,
        owner: ModuleId,
        depth: u32,
    ) -> Checked {
        let (key, mut number) = ((namespace, name), None);
        if self.is_enclosing(owner) {
            let latest = self.meaning(key, entity, owner);
            number = match self.remaining {
                Some(_) => (latest != entity).then_some(2),
                None => self.scope.number(key, entity, latest),
            };
        } else if Some(owner) != self.checker.units.standard
            || namespace == Namespace::Type && self.needs_standard_prefix(key, entity, owner)
        {
            self.module_path_at(owner, depth + 1)?;
            self.layout.write(".");
        }
        self.name(name);
        if let Some(number) = number {
            let _ = write!(self.layout.text, "/{number}");
        }
        Ok(())
    }

    pub(super) fn type_name(&mut self, constructor: Constructor) -> Checked {
        let info = &self.checker.types[constructor];
        self.qualified(Namespace::Type, info.name, constructor.index() as u32, info.owner, 0)
    }

    pub(super) fn module_type_name(&mut self, named: ModuleTypeId) -> Checked {
        let info = self.checker.modules[named];
        self.qualified(Namespace::ModuleType, info.name, named.number(), info.owner, 0)
    }

    pub(super) fn module_path(&mut self, module: ModuleId) -> Checked {
        self.module_path_at(module, 0)
    }

    #[inline(never)]
    fn module_path_at(&mut self, module: ModuleId, depth: u32) -> Checked {
        if self.remaining.is_some() && depth > SHOWN_PARTS {
            self.layout.write("…");
            return Ok(());
        }
        self.check_length()?;
        descend(self, |printer| match printer.checker.modules[module].origin {
            Origin::Child(parent, name) => {
                printer.qualified(Namespace::Module, name, module.number(), parent, depth)
            }
            Origin::Apply(functor, argument) => {
                printer.module_path_at(functor, depth + 2)?;
                printer.layout.write("(");
                printer.module_path_at(argument, depth + 2)?;
                printer.layout.write(")");
                Ok(())
            }
            Origin::Parameter(name) if printer.remaining.is_none() => {
                printer.qualified(Namespace::Module, name, module.number(), ModuleId::PREDEFINED, 0)
            }
            Origin::Unit(name) | Origin::Parameter(name) | Origin::Local(name) => {
                printer.name(name);
                Ok(())
            }
            Origin::Root | Origin::Anonymous => {
                printer.layout.write("_");
                Ok(())
            }
        })
    }
}
