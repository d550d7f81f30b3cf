//! Module expressions.

use milner_ast::{
    Ast, FunctorParameter, ModuleExprId, ModuleExprKind, ModuleTypeExprId, Symbol, descend,
};
use milner_unify::{Level, Shape};

use super::{Blame, Definition, ModuleId, ModuleType, Origin, SignatureId, Strength};
use crate::Checker;
use crate::environment::{Entry, Namespace};
use crate::error::Checked;

/// A module expression that has been evaluated.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub module: ModuleId,
    /// The named module that it is, perhaps seen through a signature.
    pub path: Option<ModuleId>,
}

impl Operand {
    pub fn is_path(self) -> bool {
        self.path == Some(self.module)
    }
}

impl Checker {
    pub(super) fn anonymous_module(&mut self) -> Checked<ModuleId> {
        let scope = self.next_scope()?;
        self.new_module(Origin::Anonymous, scope)
    }

    /// The module that `module M = body` binds.
    pub(super) fn bound_module(
        &mut self,
        ast: &Ast,
        origin: Origin,
        body: ModuleExprId,
    ) -> Checked<ModuleId> {
        let (level, weak_types) = (self.graph.current_level(), self.weak_types.len());
        let scope = self.next_scope()?;
        let module = self.new_module(origin, scope)?;
        if let ModuleExprKind::Path(path) = ast[body].kind {
            let target = self.module_path(ast, path)?;
            let aliased =
                if self.is_aliasable(target) { Some(target) } else { self.alias_target(target)? };
            match aliased.filter(|&aliased| self.is_aliasable(aliased)) {
                Some(aliased) => {
                    self.modules[module].definition = Definition::Known(ModuleType::Alias(aliased))
                }
                None => self.define_as(module, target)?,
            }
        } else {
            self.define_module(ast, body, module)?;
        }
        self.lower_weak_variables(weak_types, level).map(|()| module)
    }

    /// Binds the module of a `let module`.
    pub(crate) fn local_module(
        &mut self,
        ast: &Ast,
        name: Symbol,
        body: ModuleExprId,
    ) -> Checked<ModuleId> {
        let outer = std::mem::take(&mut self.context.in_applicative_functor);
        let module = self.bound_module(ast, Origin::Local(name), body)?;
        self.context.in_applicative_functor = outer;
        self.env.bind(Namespace::Module, name, Entry::Module(module));
        Ok(module)
    }

    /// Once a module is finished, its weak variables can take none of its types.
    pub(super) fn lower_weak_variables(&mut self, first: usize, level: Level) -> Checked {
        let mut pending = self.weak_types[first..].to_vec();
        let visit = self.graph.start_visit();
        while let Some(ty) = pending.pop() {
            let ty = self.graph.find(ty);
            if !ty.holds_live()
                || !ty.is_frozen() && self.graph.level(ty) <= level
                || !self.graph.first_visit(visit, ty)
            {
                continue;
            }
            self.spend(1)?;
            match self.graph.shape(ty) {
                Shape::Variable => self.graph.set_level(ty, level),
                _ => pending.extend(self.graph.arguments(ty)),
            }
        }
        Ok(())
    }

    /// As [`Checker::open_module`], in an expression, which may make new types anywhere.
    pub(crate) fn open_locally(
        &mut self,
        ast: &Ast,
        id: ModuleExprId,
    ) -> Checked<(SignatureId, Option<ModuleId>)> {
        let outer = std::mem::take(&mut self.context.in_applicative_functor);
        let opened = self.open_module(ast, id)?;
        self.context.in_applicative_functor = outer;
        Ok(opened)
    }

    /// Opens a module. Gives its signature, and the module itself if it has no name.
    pub(super) fn open_module(
        &mut self,
        ast: &Ast,
        id: ModuleExprId,
    ) -> Checked<(SignatureId, Option<ModuleId>)> {
        let mut operand = self.operand(ast, id)?;
        if operand.is_path() && matches!(ast[id].kind, ModuleExprKind::Apply(..)) {
            let copy = self.anonymous_module()?;
            self.define_as(copy, operand.module)?;
            operand.module = copy;
        }
        let signature = self.signature_of(operand.module, ast[id].span)?;
        self.open(signature);
        Ok((signature, (!operand.is_path()).then_some(operand.module)))
    }

    /// The module that an `include` copies, and what the copy knows of it.
    pub(super) fn included_module(
        &mut self,
        ast: &Ast,
        id: ModuleExprId,
    ) -> Checked<(ModuleId, Strength)> {
        let operand = self.operand(ast, id)?;
        Ok((
            operand.module,
            if operand.is_path() { self.strength_of(operand.module) } else { Strength::Fresh },
        ))
    }

    /// Nothing under a functor's parameter or an application has an alias.
    pub(super) fn is_aliasable(&self, mut module: ModuleId) -> bool {
        loop {
            match self.modules[module].origin {
                Origin::Child(parent, _) if !self.modules[parent].is_open => module = parent,
                origin => return !matches!(origin, Origin::Parameter(_) | Origin::Apply(..)),
            }
        }
    }

    fn strength_of(&self, path: ModuleId) -> Strength {
        if self.is_aliasable(path) { Strength::SameModules } else { Strength::SameTypes }
    }

    /// Gives `module` the items of a named module, without making it an alias.
    fn define_as(&mut self, module: ModuleId, path: ModuleId) -> Checked {
        let source = self.canonical(path)?;
        self.modules[module].definition =
            self.copy_of(source, module, None, self.strength_of(source));
        Ok(())
    }

    /// Evaluates a module expression into `module`.
    pub(super) fn define_module(
        &mut self,
        ast: &Ast,
        id: ModuleExprId,
        module: ModuleId,
    ) -> Checked {
        descend(self, |checker| match &ast[id].kind {
            ModuleExprKind::Path(path) => {
                let path = checker.module_path(ast, *path)?;
                checker.define_as(module, path)
            }
            ModuleExprKind::Structure(items) => {
                checker.define_items(ast, &ast[items], module, false)
            }
            ModuleExprKind::Functor(parameter, body) => {
                let (expansive, in_functor) =
                    (checker.expansive, checker.context.in_applicative_functor);
                checker.context.in_applicative_functor =
                    !matches!(parameter, FunctorParameter::Unit);
                checker.define_functor(ast, *parameter, module, |checker, result| {
                    checker.define_module(ast, *body, result)
                })?;
                (checker.expansive, checker.context.in_applicative_functor) =
                    (expansive, in_functor);
                Ok(())
            }
            ModuleExprKind::Apply(functor, argument) => {
                let applied = checker.apply_functor(ast, id, [*functor, *argument], module)?;
                if applied.is_path() { checker.define_as(module, applied.module) } else { Ok(()) }
            }
            ModuleExprKind::Ascribed(inner, declared) => {
                checker.ascribe(ast, *inner, *declared, module).map(drop)
            }
        })
    }

    /// Makes `module` a functor whose result `define_result` defines, with the parameter bound.
    #[inline(always)]
    pub(super) fn define_functor(
        &mut self,
        ast: &Ast,
        parameter: FunctorParameter,
        module: ModuleId,
        define_result: impl FnOnce(&mut Self, ModuleId) -> Checked,
    ) -> Checked {
        let depth = self.env.depth();
        let parameter = match parameter {
            FunctorParameter::Unit => None,
            FunctorParameter::Named(name, declared) => {
                let scope = self.next_scope()?;
                let mut parameter = self.new_module(Origin::Parameter(name), scope)?;
                self.define_module_type(ast, declared, parameter)?;
                if self.modules.has_alias_in_module_type
                    && self.expand_inner_aliases(parameter, parameter)?
                {
                    // A copy applies each functor anew, to what is now no alias.
                    let written = parameter;
                    parameter = self.new_module(Origin::Parameter(name), scope)?;
                    self.modules[parameter].definition =
                        self.copy_of(written, parameter, None, Strength::Fresh);
                }
                self.env.bind(Namespace::Module, name, Entry::Module(parameter));
                Some(parameter)
            }
        };
        let result = self.anonymous_module()?;
        define_result(self, result)?;
        self.env.unbind(depth);
        self.modules[module].definition =
            Definition::Known(ModuleType::Functor { parameter, result });
        Ok(())
    }

    pub(super) fn operand(&mut self, ast: &Ast, id: ModuleExprId) -> Checked<Operand> {
        if let ModuleExprKind::Path(path) = ast[id].kind {
            return self
                .module_path(ast, path)
                .map(|module| Operand { module, path: Some(module) });
        }
        let module = self.anonymous_module()?;
        descend(self, |checker| match ast[id].kind {
            ModuleExprKind::Apply(functor, argument) => {
                checker.apply_functor(ast, id, [functor, argument], module)
            }
            ModuleExprKind::Ascribed(inner, declared) => {
                Ok(Operand { module, path: checker.ascribe(ast, inner, declared, module)? })
            }
            _ => checker.define_module(ast, id, module).map(|()| Operand { module, path: None }),
        })
    }

    /// Gives `module` the declared type, and returns the path that was ascribed, if it was one.
    #[inline(never)]
    fn ascribe(
        &mut self,
        ast: &Ast,
        inner: ModuleExprId,
        declared: ModuleTypeExprId,
        module: ModuleId,
    ) -> Checked<Option<ModuleId>> {
        let operand = self.operand(ast, inner)?;
        self.define_module_type(ast, declared, module)?;
        self.check_inclusion(operand.module, module, Blame::at(ast[inner].span))?;
        if !operand.is_path() {
            self.modules[operand.module].hidden = true;
        }
        Ok(operand.path)
    }
}
