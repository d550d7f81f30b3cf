//! Doing without what is hidden: an anonymous argument, an opened structure, a shadowed item.
//!
//! Copying does the eliminating. Where a definition cannot do without a hidden type it is
//! forgotten, if that leaves a supertype of the signature; otherwise it is an `Escape` error.

use milner_ast::descend;
use milner_unify::Type;

use super::{
    Definition, ItemKind, ModuleId, ModuleType, ModuleTypeId, SignatureId, Strength,
    SubstitutionId, View,
};
use crate::error::Checked;
use crate::types::{Kind, TypeInfo};
use crate::{Checker, ErrorKind};

/// Where, in the type of a module, a substitution is being applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Polarity {
    /// In what the module provides, so definitions may be forgotten.
    Provided,
    /// In what a functor requires.
    Required,
    /// In the definition of a module type, which must keep its meaning.
    Fixed,
}

impl Polarity {
    pub fn opposite(self) -> Self {
        match self {
            Self::Provided => Self::Required,
            Self::Required => Self::Provided,
            Self::Fixed => Self::Fixed,
        }
    }
}

impl Checker {
    /// Turns the failure to do without a hidden type into `None`, where that is allowed.
    pub(super) fn or_forgotten<T>(
        &mut self,
        substitution: SubstitutionId,
        result: Checked<T>,
    ) -> Checked<Option<T>> {
        let may_forget = self.modules[substitution].polarity == Polarity::Provided;
        match result {
            Err(_) if may_forget && self.failure_kind() == Some(ErrorKind::Escape) => {
                self.failure = None;
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    /// Gives a copy the image of its original's manifest, or as much of it as can be said.
    pub(super) fn copy_manifest(
        &mut self,
        copy: &mut TypeInfo,
        manifest: Type,
        substitution: SubstitutionId,
    ) -> Checked {
        let mapped = self.map_type(Some(substitution), manifest);
        copy.manifest = self.or_forgotten(substitution, mapped)?;
        if copy.manifest.is_none() && copy.kind == Kind::Abstract {
            let mapped = self.map_to_supertype(Some(substitution), manifest);
            copy.manifest = self.or_forgotten(substitution, mapped)?;
            copy.private = copy.manifest.is_some();
        }
        Ok(())
    }

    /// Copies the whole of a module's type.
    pub(crate) fn force(&mut self, module: ModuleId) -> Checked {
        descend(self, |checker| match checker.declared(module)? {
            ModuleType::Signature(signature) => (0..checker.modules.item_count(signature))
                .try_for_each(|position| checker.force_item(signature, position)),
            ModuleType::Functor { parameter, result } => {
                parameter.into_iter().chain([result]).try_for_each(|m| checker.force(m))
            }
            _ => Ok(()),
        })
    }

    /// Copies what printing a signature looks at before it comes to the types of its values, or
    /// to the signatures inside it.
    pub(crate) fn force_declarations(&mut self, signature: SignatureId) -> Checked {
        self.modules.mark_shadowed_values(signature);
        let view = self.modules[signature].view;
        for position in 0..self.modules.item_count(signature) {
            if let ItemKind::Value(_) = self.modules.root_item(signature, position).kind {
                continue;
            }
            let item = self.item(signature, position)?;
            match item.kind {
                _ if !self.is_present(&item) => {}
                ItemKind::Type(ty) => drop(self.kind(ty)?),
                ItemKind::Module(child) => self.force_outline(child)?,
                ItemKind::ModuleType(named) => match self.modules[named].definition {
                    Some(definition) if view.is_none() => self.force_outline(definition)?,
                    _ => self.force_module_type(named, view)?,
                },
                _ => {}
            }
        }
        Ok(())
    }

    /// Copies a module's type as far as its signatures.
    fn force_outline(&mut self, module: ModuleId) -> Checked {
        let ModuleType::Functor { parameter, result } = self.declared(module)? else {
            return Ok(());
        };
        descend(self, |checker| {
            parameter.into_iter().chain([result]).try_for_each(|part| checker.force_outline(part))
        })
    }

    fn force_item(&mut self, signature: SignatureId, position: u32) -> Checked {
        let item = self.item(signature, position)?;
        match item.kind {
            _ if !self.is_present(&item) => Ok(()),
            ItemKind::Type(ty) => self.kind(ty).map(drop),
            ItemKind::Module(child) => self.force(child),
            ItemKind::ModuleType(named) => {
                self.force_module_type(named, self.modules[signature].view)
            }
            _ => Ok(()),
        }
    }

    fn force_module_type(&mut self, named: ModuleTypeId, view: Option<View>) -> Checked {
        let Some(definition) = self.modules[named].definition else { return Ok(()) };
        let forced = self.force(definition);
        let Some(view) = view else { return forced };
        if self.or_forgotten(view.substitution, forced)?.is_none() {
            self.modules[named].definition = None;
            self.modules.has_abstract_module_type = true;
        }
        Ok(())
    }

    /// Replaces a module's signature by one that mentions nothing hidden and, if `freezes`,
    /// nothing live.
    pub(crate) fn rebuild(&mut self, module: ModuleId, freezes: bool) -> Checked {
        let base = self.signature_of(module, self.context.item)?;
        let signature =
            self.adopt(module, base, module, Strength::Fresh, self.modules[module].scope)?;
        if let Some(view) = self.modules[signature].view {
            self.modules[view.substitution].freezes = freezes;
        }
        self.modules[module].definition = Definition::Known(ModuleType::Signature(signature));
        self.modules[module].shape = None;
        let (outer, root) = (self.context.item, self.modules[signature].root);
        for position in 0..self.modules.item_count(signature) {
            self.context.item = self.modules[root].items[position as usize].span;
            self.force_item(signature, position)?;
        }
        self.context.item = outer;
        Ok(())
    }
}
