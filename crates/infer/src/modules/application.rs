//! Applying functors.

use milner_ast::{Ast, ModuleExprId, ModuleExprKind, Span, descend};

use super::expression::Operand;
use super::{Blame, Definition, ItemKind, ModuleId, ModuleType, Origin, Strength};
use crate::Checker;
use crate::error::Checked;

impl Checker {
    /// The one module that stands for a functor applied to an argument that it accepts.
    pub(super) fn application_of(
        &mut self,
        functor: ModuleId,
        argument: ModuleId,
    ) -> Checked<ModuleId> {
        let (functor, argument) = (self.canonical(functor)?, self.canonical(argument)?);
        if let Some(&known) = self.modules.applications.get(&(functor, argument)) {
            return Ok(known);
        }
        let ModuleType::Functor { parameter: Some(parameter), result } = self.shape(functor)?
        else {
            return Err(
                self.invalid(self.context.item, "this module is not an applicative functor")
            );
        };
        let module = self.new_application(functor, argument)?;
        let outer = self.modules.substitution(parameter, argument, None);
        self.modules[module].definition =
            self.copy_of(result, module, Some(outer), Strength::Fresh);
        Ok(module)
    }

    /// As [`Checker::application_of`], or an alias of that if either part is an alias, so that
    /// it prints as it was written.
    pub(super) fn written_application(
        &mut self,
        functor: ModuleId,
        argument: ModuleId,
    ) -> Checked<ModuleId> {
        let canonical = self.application_of(functor, argument)?;
        if let Some(&known) = self.modules.applications.get(&(functor, argument)) {
            return Ok(known);
        }
        let module = self.new_application(functor, argument)?;
        self.modules[module].definition = Definition::Known(ModuleType::Alias(canonical));
        Ok(module)
    }

    fn new_application(&mut self, functor: ModuleId, argument: ModuleId) -> Checked<ModuleId> {
        let scope = self.modules[functor].scope.max(self.modules[argument].scope);
        let module = self.new_module(Origin::Apply(functor, argument), scope)?;
        self.modules.applications.insert((functor, argument), module);
        Ok(module)
    }

    /// Checks that a functor takes an argument, and that this one fits.
    pub(super) fn check_argument(
        &mut self,
        functor: ModuleId,
        argument: ModuleId,
        span: Span,
    ) -> Checked {
        let key = (self.canonical(functor)?, self.canonical(argument)?);
        if self.modules.accepted.contains(&key) {
            return Ok(());
        }
        let message = match self.shape(key.0)? {
            ModuleType::Functor { parameter: Some(parameter), .. } => {
                self.check_inclusion(argument, parameter, Blame::at(span))?;
                self.modules.accepted.insert(key);
                return Ok(());
            }
            ModuleType::Functor { .. } => "a generative functor can only be applied to `()`",
            _ => "this module is not a functor, so it cannot be applied",
        };
        Err(self.invalid(span, message))
    }

    /// Gives the application as a path if that says all, and otherwise defines `module`.
    #[inline(never)]
    pub(super) fn apply_functor(
        &mut self,
        ast: &Ast,
        id: ModuleExprId,
        [functor, written]: [ModuleExprId; 2],
        module: ModuleId,
    ) -> Checked<Operand> {
        let (argument, functor) = (self.operand(ast, written)?, self.operand(ast, functor)?);
        let span = ast[id].span;
        self.expansive = true;
        let is_unit =
            matches!(&ast[written].kind, ModuleExprKind::Structure(items) if items.is_empty());
        let mut applied = self.canonical(functor.module)?;
        if let (ModuleType::Functor { parameter: None, result }, true) =
            (self.shape(applied)?, is_unit)
        {
            if self.context.in_applicative_functor && self.has_new_types(result, true)? {
                let message =
                    "this application makes new types, which an applicative functor must not";
                return Err(self.invalid(span, message));
            }
            self.modules[module].definition = self.copy_of(result, module, None, Strength::Fresh);
            return Ok(Operand { module, path: None });
        }
        self.check_argument(applied, argument.module, span)?;
        let path = match (functor.path, argument.path) {
            (Some(functor), Some(argument)) => Some(self.application_of(functor, argument)?),
            _ => None,
        };
        if let (true, Some(path), Some(named)) = (functor.is_path(), path, argument.path) {
            // OCaml equates the result's types with the application's before it substitutes the
            // argument. The order shows only through an alias or an abstract module type.
            if !self.modules.has_abstract_module_type && self.canonical(named)? == named {
                return Ok(Operand { module: path, path: Some(path) });
            }
            let strengthened = self.anonymous_module()?;
            self.modules[strengthened].definition =
                self.copy_of(applied, strengthened, None, Strength::SameTypes);
            applied = strengthened;
        }
        if let ModuleType::Functor { parameter: Some(parameter), result } = self.shape(applied)? {
            let image = argument.path.unwrap_or(argument.module);
            let outer = self.modules.substitution(parameter, image, None);
            self.modules[module].definition =
                self.copy_of(result, module, Some(outer), Strength::Fresh);
        }
        if argument.path.is_none() {
            let may_fail = self.has_new_types(argument.module, false)?;
            self.modules[argument.module].hidden = true;
            if may_fail {
                let outer = std::mem::replace(&mut self.context.item, span);
                self.force(module)?;
                self.context.item = outer;
            }
        }
        Ok(Operand { module, path })
    }

    /// Whether a module has a type, or a module type, that is equal to none outside it. A
    /// `wary` answer also counts all module types and inline records, as OCaml does for the
    /// result of a generative functor.
    fn has_new_types(&mut self, module: ModuleId, wary: bool) -> Checked<bool> {
        if self.alias_target(module)?.is_some() {
            return Ok(false);
        }
        let signature = match self.shape(module)? {
            ModuleType::Signature(signature) => signature,
            ModuleType::Functor { result, .. } => {
                return descend(self, |checker| checker.has_new_types(result, wary));
            }
            _ => return Ok(true),
        };
        if self.modules[self.modules[signature].root].has_only_values {
            return Ok(false);
        }
        for position in 0..self.modules.item_count(signature) {
            if let ItemKind::Value(_) =
                self.modules[self.modules[signature].root].items[position as usize].kind
            {
                continue;
            }
            let Some(item) = self.exported_item(signature, position)? else { continue };
            let is_new = match item.kind {
                ItemKind::Type(ty) => !ty.is_alias(),
                ItemKind::Module(child) => {
                    descend(self, |checker| checker.has_new_types(child, wary))?
                }
                ItemKind::ModuleType(named) => wary || self.modules[named].definition.is_none(),
                ItemKind::Extension(index) => {
                    wary && self.types.variants[index as usize].inline.is_some()
                }
                _ => false,
            };
            if is_new {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
