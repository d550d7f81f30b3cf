//! `with` constraints: a view in which one item is replaced before anything is copied, so that
//! all the others come to mention the replacement.

use milner_ast::{Ast, PathKind, Replacement, Span, Symbol, WithConstraint};
use rustc_hash::FxHashSet;

use super::{
    Add, Blame, Definition, Item, ItemKind, ModuleId, ModuleType, NamedModuleType, Origin,
    SignatureId, Strength, View,
};
use crate::environment::Namespace;
use crate::error::{Checked, Stop};
use crate::types::{Kind, TypeInfo};
use crate::{Checker, ErrorKind};

impl Checker {
    /// Defines `module` as `base` with the constraints. They share one view for as long as none
    /// replaces an item that it has already copied.
    #[inline(never)]
    pub(super) fn define_constrained(
        &mut self,
        ast: &Ast,
        constraints: &[WithConstraint],
        base: ModuleId,
        module: ModuleId,
    ) -> Checked {
        let mut target = base;
        for (position, constraint) in constraints.iter().enumerate() {
            let is_last = position + 1 == constraints.len();
            // Removing a nested item is checked on all that a view of its own then copies.
            let is_alone = constraint.destructive && constraint.target.kind.module.get().is_some();
            if position > 0 && !is_last && !is_alone && self.constrain(ast, constraint, target)? {
                continue;
            }
            let next = if is_last { module } else { self.anonymous_module()? };
            self.modules[next].definition = self.copy_of(target, next, None, Strength::Fresh);
            target = next;
            self.constrain(ast, constraint, target)?;
        }
        Ok(())
    }

    /// Replaces an item of a copy. Returns false, and does not, if the item has been copied.
    fn constrain(
        &mut self,
        ast: &Ast,
        constraint: &WithConstraint,
        target: ModuleId,
    ) -> Checked<bool> {
        let (name, span) = (constraint.target.kind.symbol, constraint.target.span);
        let (owner, enclosing) = self.constrained_module(ast, constraint, target)?;
        let (signature, view) = self.spell_out(owner, span)?;
        let namespace = match constraint.replacement {
            Replacement::Type(_) => Namespace::Type,
            Replacement::Module(_) => Namespace::Module,
            Replacement::ModuleType(_) => Namespace::ModuleType,
        };
        let place = self.place(signature, namespace, name);
        let original = place.map(|place| self.item(view.base, place.item)).transpose()?;
        let (Some(place), Some(original)) = (place, original.filter(|item| self.is_present(item)))
        else {
            return Err(self.no_such_item(signature, namespace, name, span));
        };
        if self.modules[signature].copies.get(place.item).is_some() {
            return Ok(false);
        }
        let hidden = constraint.destructive;
        let kind = match (constraint.replacement, original.kind) {
            (Replacement::Type(declaration), ItemKind::Type(source)) => {
                let (declaration, old) = (&ast[declaration], self.types[source]);
                let mut info = TypeInfo { hidden, ..self.type_head(ast, declaration, owner)? };
                if info.arity() == old.arity() && old.kind != Kind::Abstract {
                    let copied_from =
                        (old.kind != Kind::Extensible).then_some((source, view.substitution));
                    let (kind, private) = (old.kind, old.private || info.private);
                    info = TypeInfo {
                        kind,
                        private,
                        copied_from,
                        unboxed: old.unboxed,
                        all_floats: old.all_floats,
                        ..info
                    };
                }
                let ty = self.types.declare(&mut self.graph, info, view.scope);
                // The manifest alone has the variance, and the members are not copied yet.
                self.types[ty].kind = Kind::Abstract;
                self.infer_variances(ast, std::slice::from_ref(declaration), &[ty])?;
                self.types[ty].kind = info.kind;
                if info.kind == Kind::Abstract {
                    self.infer_immediacies(std::slice::from_ref(declaration), &[ty])?;
                } else {
                    self.types[ty].immediacy = old.immediacy;
                }
                ItemKind::Type(ty)
            }
            (Replacement::Module(path), ItemKind::Module(_)) => {
                let (named, module) = (
                    self.module_path(ast, path)?,
                    self.new_module(Origin::Child(owner, name), view.scope)?,
                );
                let source = self.canonical(named)?;
                self.modules.has_alias_in_module_type |= !hidden;
                self.modules[module].definition = match hidden {
                    true => Definition::Known(ModuleType::Alias(named)),
                    false => self.copy_of(source, module, None, Strength::SameTypes),
                };
                self.modules[module].hidden = hidden;
                ItemKind::Module(module)
            }
            (Replacement::ModuleType(body), ItemKind::ModuleType(_)) => {
                let definition = Some(self.module_of_type(ast, body)?);
                ItemKind::ModuleType(self.modules.add(NamedModuleType {
                    owner,
                    name,
                    definition,
                    hidden,
                }))
            }
            _ => return Err(self.follow_on()),
        };
        let replacement = Item { kind, ..original };
        self.modules.set_copy(signature, place.item, replacement);
        self.match_item(view.substitution, &replacement, &original, Blame::at(span))?;
        if let ItemKind::Type(ty) = kind {
            self.check_reexport(ty, span)?;
        }
        if let (Some(&outermost), true) = (enclosing.first(), hidden) {
            self.check_removal(target, outermost, &enclosing, span)?;
        }
        Ok(true)
    }

    /// The modules that lose an item must have no alias, and must still fit the functors that
    /// `target` applies to them.
    fn check_removal(
        &mut self,
        target: ModuleId,
        outermost: ModuleId,
        changed: &[ModuleId],
        span: Span,
    ) -> Checked {
        if !self.modules.has_alias_in_module_type && !self.modules.has_application_in_path {
            return Ok(());
        }
        self.force(target)?;
        let changed: FxHashSet<ModuleId> = changed.iter().copied().collect();
        for module in self.modules.since(outermost) {
            match (self.modules[module].origin, self.modules[module].definition) {
                (Origin::Apply(functor, argument), _) if changed.contains(&argument) => {
                    self.check_argument(functor, argument, span)?;
                }
                (Origin::Child(_, name), Definition::Known(ModuleType::Alias(aliased)))
                    if changed.contains(&aliased) =>
                {
                    let message = "this constraint changes a module that `{}` is an alias of";
                    return Err(self.invalid_name(span, message, name));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The module, inside `module`, whose item the constraint replaces, and the submodules that
    /// the constraint names on the way.
    fn constrained_module(
        &mut self,
        ast: &Ast,
        constraint: &WithConstraint,
        mut module: ModuleId,
    ) -> Checked<(ModuleId, Vec<ModuleId>)> {
        let (mut next, span, mut names) =
            (constraint.target.kind.module.get(), constraint.target.span, Vec::new());
        while let Some(path) = next.take() {
            names.push(match ast[path].kind {
                PathKind::Root(name) => name,
                PathKind::Dot(outer, name) => {
                    next = Some(outer);
                    name
                }
                PathKind::Apply(..) => {
                    return Err(self.invalid(span, "a constraint cannot name an application"));
                }
            });
        }
        let mut enclosing = Vec::new();
        for name in names.into_iter().rev() {
            let (signature, _) = self.spell_out(module, span)?;
            let item = self.item_named(signature, Namespace::Module, name)?;
            let Some(Item { kind: ItemKind::Module(child), .. }) =
                item.filter(|item| self.is_present(item))
            else {
                return Err(self.no_such_item(signature, Namespace::Module, name, span));
            };
            module = child;
            if let Some(aliased) = self.alias_target(child)? {
                // An alias cannot be refined: the constraint is only checked, on a copy, unless
                // it removes something or sets a module type.
                let sets_module_type = matches!(constraint.replacement, Replacement::ModuleType(_));
                if !constraint.destructive && !sets_module_type {
                    module = self.anonymous_module()?;
                }
                let (source, strengthened) = (self.canonical(aliased)?, self.anonymous_module()?);
                self.modules[strengthened].definition =
                    self.copy_of(source, strengthened, None, Strength::SameTypes);
                self.modules[module].definition =
                    self.copy_of(strengthened, module, None, Strength::Fresh);
            }
            enclosing.push(module);
        }
        Ok((module, enclosing))
    }

    /// Makes a new copy's declared type its signature, which is a view that nothing else has.
    fn spell_out(&mut self, module: ModuleId, span: Span) -> Checked<(SignatureId, View)> {
        let signature = self.signature_of(module, span)?;
        self.modules[module].definition = Definition::Known(ModuleType::Signature(signature));
        Ok((signature, self.modules[signature].view.expect("a copy's signature is a view")))
    }

    #[cold]
    fn no_such_item(
        &mut self,
        signature: SignatureId,
        namespace: Namespace,
        name: Symbol,
        span: Span,
    ) -> Stop {
        if self.modules[signature].incomplete {
            return self.follow_on();
        }
        let message =
            format!("the constrained signature has no {} `{}`", namespace.noun(), self.text(name));
        self.fail(ErrorKind::Signature, span, message)
    }
}
