//! Abbreviations that mention themselves only in an argument that another one drops.

use milner_ast::{Ast, TypeExprId, TypeExprKind};
use milner_unify::{Constructor, Shape, Type};

use super::type_expression::Variables;
use crate::error::Checked;
use crate::{Checker, ErrorKind};

impl Checker {
    #[inline]
    pub(super) fn drops_an_argument(&self, constructor: Constructor, given: usize) -> bool {
        given > 0
            && constructor.is_alias()
            && self.graph.arity(constructor) as usize == given
            && (0..given as u32).any(|index| !self.graph.uses_argument(constructor, index))
    }

    /// Whether the failure is a cycle only through arguments that a private abbreviation drops.
    /// OCaml accepts that, and the graph cannot hold it.
    #[cold]
    pub(super) fn is_private_cycle(
        &mut self,
        ast: &Ast,
        constructor: Constructor,
        parts: &[TypeExprId],
        variables: &mut Variables,
    ) -> Checked<bool> {
        let is_cycle = self.failure_kind() == Some(ErrorKind::Cycle) && !constructor.is_alias();
        let Some(body) = self.types[constructor].manifest.filter(|_| is_cycle) else {
            return Ok(false);
        };
        let variances = self.variances_in(parts.len() as u32, body)?;
        if variances.iter().all(|variance| variance.0 != 0) {
            return Ok(false);
        }
        self.failure = None;
        for (&part, _) in parts.iter().zip(variances).filter(|(_, variance)| variance.0 != 0) {
            self.template(ast, part, variables)?;
        }
        Ok(true)
    }

    /// Whether the failure is a cycle through a dropped argument, with the same parameters.
    #[cold]
    pub(super) fn is_dropped_cycle(
        &self,
        ast: &Ast,
        position: usize,
        parts: &[TypeExprId],
        variables: &Variables,
    ) -> bool {
        let is_in_place = |(number, &part): (u32, &TypeExprId)| {
            let TypeExprKind::Var(name) = ast[part].kind else { return false };
            let ty = variables.by_name.get(&name).copied().flatten();
            ty.is_some_and(|ty| self.graph.shape(ty) == Shape::Parameter(number))
        };
        variables.dropped.is_some()
            && self.failure_kind() == Some(ErrorKind::Cycle)
            && self.pending_arity(ast, position) == Some(parts.len())
            && (0..).zip(parts).all(is_in_place)
    }

    /// An abbreviation may mention itself in an argument that another drops. The graph has no
    /// such cycles, so that other one is expanded.
    #[cold]
    pub(super) fn dropping_type(
        &mut self,
        ast: &Ast,
        constructor: Constructor,
        parts: &[TypeExprId],
        variables: &mut Variables,
    ) -> Checked<Type> {
        let (mut arguments, mut is_recursive) = (Vec::new(), false);
        for (index, &part) in (0..).zip(parts) {
            let is_dropped = !self.graph.uses_argument(constructor, index);
            let outer = is_dropped.then(|| variables.dropped.replace(false));
            arguments.push(self.template(ast, part, variables)?);
            if let Some(outer) = outer {
                is_recursive |= std::mem::replace(&mut variables.dropped, outer) == Some(true);
            }
        }
        let ty = self.graph.frozen_apply(constructor, &arguments);
        if is_recursive { self.expand(ty) } else { Ok(ty) }
    }
}
