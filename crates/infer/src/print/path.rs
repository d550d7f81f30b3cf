//! Printing the names of types, modules and module types.

use milner_ast::{Symbol, descend};
use milner_unify::Constructor;
use smallvec::{SmallVec, smallvec};

use super::Printer;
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
        self.scope.entry((namespace, name)).or_default().push(entity);
        self.bound.push((namespace, name));
        self.spellings.forget();
    }

    pub(super) fn unbind(&mut self, depth: usize) {
        self.spellings.forget();
        for key in self.bound.drain(depth..) {
            self.scope.get_mut(&key).and_then(SmallVec::pop);
        }
    }

    /// Whether the name stands for something else where it is printed.
    #[inline]
    fn is_shadowed(
        &self,
        namespace: Namespace,
        name: Symbol,
        entity: u32,
        owner: ModuleId,
    ) -> bool {
        if !self.scope.is_empty()
            && let Some(&latest) = self.scope.get(&(namespace, name)).and_then(|stack| stack.last())
        {
            return latest != entity;
        }
        // A signature's own items are all in `scope`; those of earlier inputs are not.
        if self.remaining.is_none() && !self.is_earlier_input(owner) {
            return false;
        }
        match self.checker.env.latest(namespace, name) {
            Entry::Type(other) => other.index() as u32 != entity,
            Entry::Module(other) => other.number() != entity,
            _ => false,
        }
    }

    /// As in OCaml, a type does not shadow `Stdlib`'s within its own group.
    fn needs_standard_prefix(&self, name: Symbol, entity: u32, owner: ModuleId) -> bool {
        match self.scope.get(&(Namespace::Type, name)).map(SmallVec::as_slice) {
            Some([only]) if self.group.contains(only) => false,
            _ => self.is_shadowed(Namespace::Type, name, entity, owner),
        }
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

    /// Whether an abbreviation can be named here.
    pub(super) fn is_visible(&self, constructor: Constructor) -> bool {
        let (modules, info) = (&self.checker.modules, &self.checker.types[constructor]);
        if modules[info.owner].is_open && !self.is_weak {
            return !info.hidden;
        }
        let mut pending: SmallVec<[_; 4]> =
            smallvec![((Namespace::Type, info.name), constructor.index() as u32, info.owner)];
        while let Some((key, entity, owner)) = pending.pop() {
            let module = &modules[owner];
            let is_declared = || self.scope.get(&key).is_some_and(|stack| stack.contains(&entity));
            match module.origin {
                _ if module.is_open && self.is_weak && !is_declared() => return false,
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
        let mut is_shadowed = false;
        if self.is_enclosing(owner) {
            is_shadowed = self.is_shadowed(namespace, name, entity, owner);
        } else if Some(owner) != self.checker.units.standard
            || namespace == Namespace::Type && self.needs_standard_prefix(name, entity, owner)
        {
            self.module_path_at(owner, depth + 1)?;
            self.layout.write(".");
        }
        self.name(name);
        if is_shadowed {
            self.layout.write("/2");
        }
        Ok(())
    }

    pub(super) fn type_name(&mut self, constructor: Constructor) -> Checked {
        let info = &self.checker.types[constructor];
        self.qualified(Namespace::Type, info.name, constructor.index() as u32, info.owner, 0)
    }

    pub(super) fn module_type_name(&mut self, named: ModuleTypeId) -> Checked {
        let info = self.checker.modules[named];
        self.qualified(Namespace::ModuleType, info.name, 0, info.owner, 0)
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
