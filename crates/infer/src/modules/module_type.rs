//! Module types.

use milner_ast::{Ast, ModuleExprId, ModuleExprKind, ModuleTypeExprId, ModuleTypeKind, descend};
use milner_generalize::is_quantified;
use milner_unify::{Shape, Type};

use super::{Definition, ItemKind, ModuleId, ModuleType, Origin, Strength};
use crate::Checker;
use crate::environment::{Entry, Namespace};
use crate::error::Checked;

impl Checker {
    /// A new anonymous module of this type.
    pub(super) fn module_of_type(&mut self, ast: &Ast, id: ModuleTypeExprId) -> Checked<ModuleId> {
        let module = self.anonymous_module()?;
        self.define_module_type(ast, id, module).map(|()| module)
    }

    /// Evaluates a module type into `module`.
    pub(super) fn define_module_type(
        &mut self,
        ast: &Ast,
        id: ModuleTypeExprId,
        module: ModuleId,
    ) -> Checked {
        let (span, expansive) = (ast[id].span, self.expansive);
        descend(self, |checker| {
            let declared = match &ast[id].kind {
                ModuleTypeKind::Name(name) => {
                    match checker.lookup(ast, Namespace::ModuleType, *name, span)? {
                        Entry::ModuleType(named) => ModuleType::Named(named),
                        _ => return Err(checker.follow_on()),
                    }
                }
                ModuleTypeKind::Alias(path) => {
                    checker.modules.has_alias_in_module_type = true;
                    ModuleType::Alias(checker.module_path(ast, *path)?)
                }
                ModuleTypeKind::Signature(items) => {
                    return checker.define_items(ast, &ast[items], module, true);
                }
                ModuleTypeKind::Functor(parameter, body) => {
                    let result =
                        |checker: &mut Self, result| checker.define_module_type(ast, *body, result);
                    return checker.define_functor(ast, *parameter, module, result);
                }
                ModuleTypeKind::With(base, constraints) => {
                    let base = checker.module_of_type(ast, *base)?;
                    return checker.define_constrained(ast, &ast[constraints], base, module);
                }
                ModuleTypeKind::Of(body) => return checker.define_type_of(ast, *body, module),
            };
            checker.modules[module].definition = Definition::Known(declared);
            Ok(())
        })?;
        self.expansive = expansive;
        Ok(())
    }

    /// `module type of P` keeps the types of `P` abstract, unless `P` is an alias, as the modules
    /// inside `Stdlib` are.
    #[inline(never)]
    fn define_type_of(&mut self, ast: &Ast, body: ModuleExprId, module: ModuleId) -> Checked {
        self.modules.has_alias_in_module_type = true;
        let original = if let ModuleExprKind::Path(path) = ast[body].kind {
            let named = self.module_path(ast, path)?;
            let source = self.canonical(named)?;
            let is_alias = source != named
                || self
                    .units
                    .standard
                    .is_some_and(|standard| named != standard && self.is_under(named, standard));
            let strength = if is_alias { Strength::SameTypes } else { Strength::Fresh };
            self.modules[module].definition = self.copy_of(source, module, None, strength);
            source
        } else {
            let in_functor = std::mem::take(&mut self.context.in_applicative_functor);
            self.define_module(ast, body, module)?;
            self.context.in_applicative_functor = in_functor;
            module
        };
        if !self.weak_types.is_empty() && self.has_weak_variable(original)? {
            let message = "the type of this module has weak type variables";
            return Err(self.left_weak(ast[body].span, message));
        }
        Ok(())
    }

    /// Nothing under a functor's parameter can have an alias, so the aliases between its own
    /// submodules are spelt out. Says whether `module`, which is under `parameter`, had any.
    pub(super) fn expand_inner_aliases(
        &mut self,
        module: ModuleId,
        parameter: ModuleId,
    ) -> Checked<bool> {
        let mut has_changed = false;
        if let Some(target) = self.alias_target(module)? {
            if !self.is_under(target, parameter) {
                return Ok(false);
            }
            has_changed = true;
        }
        let named = match self.declared(module)? {
            ModuleType::Named(named) => Some(named),
            _ => None,
        };
        if named.is_some_and(|named| self.modules.without_inner_aliases.contains(&named)) {
            return Ok(false);
        }
        let shape = self.shape(module)?;
        if let ModuleType::Signature(signature) = shape {
            let root = self.modules[signature].root;
            for position in 0..self.modules.item_count(signature) {
                if let ItemKind::Module(_) = self.modules[root].items[position as usize].kind
                    && let Some(item) = self.exported_item(signature, position)?
                    && let ItemKind::Module(child) = item.kind
                {
                    has_changed |=
                        descend(self, |checker| checker.expand_inner_aliases(child, parameter))?;
                }
            }
        }
        if has_changed {
            let expanded = &mut self.modules[module];
            (expanded.definition, expanded.canonical) = (Definition::Known(shape), None);
        } else {
            self.modules.without_inner_aliases.extend(named);
        }
        Ok(has_changed)
    }

    fn is_under(&self, mut module: ModuleId, ancestor: ModuleId) -> bool {
        while let Origin::Child(parent, _) = self.modules[module].origin {
            module = parent;
        }
        module == ancestor
    }

    fn has_weak_variable(&mut self, module: ModuleId) -> Checked<bool> {
        if self.modules.without_weak_variables.contains(&module) {
            return Ok(false);
        }
        let (mut modules, mut types) = (vec![module], Vec::new());
        while let Some(module) = modules.pop() {
            match self.declared(module)? {
                ModuleType::Signature(signature) => {
                    for position in 0..self.modules.item_count(signature) {
                        self.spend(1)?;
                        match self.exported_item(signature, position)?.map(|item| item.kind) {
                            Some(ItemKind::Value(value)) => types.push(value.scheme.body()),
                            Some(ItemKind::Module(child)) => modules.push(child),
                            _ => {}
                        }
                    }
                }
                ModuleType::Functor { result, .. } => modules.push(result),
                ModuleType::Named(_) | ModuleType::Alias(_) => {}
            }
        }
        let is_closed = self.weak_variables(types).is_empty();
        self.modules.without_weak_variables.extend(is_closed.then_some(module));
        Ok(!is_closed)
    }

    /// The variables in the bodies of some items' schemes.
    pub(super) fn weak_variables(&mut self, mut types: Vec<Type>) -> Vec<Type> {
        let (visit, mut found) = (self.graph.start_visit(), Vec::new());
        while let Some(ty) = types.pop() {
            let ty = self.graph.find(ty);
            if ty.holds_live() && self.graph.first_visit(visit, ty) {
                found.extend((self.graph.shape(ty) == Shape::Variable).then_some(ty));
                types.extend(self.graph.arguments(ty));
            }
        }
        found.retain(|&variable| !is_quantified(&self.graph, variable));
        found
    }
}
