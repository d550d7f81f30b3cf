//! The relaxed value restriction: of a computed value, only the variables that occur in
//! covariant positions alone may be generalized.

use milner_unify::{Constructor, Failure, Form, Graph, QUANTIFIED, Shape, Type};

use crate::{Generalizer, Scope};

impl Generalizer {
    /// Makes old each variable of `ty` under an argument that `is_covariant` denies, so that
    /// generalizing the scope just left passes it by.
    pub fn restrict(
        &mut self,
        graph: &mut Graph,
        scope: Scope,
        ty: Type,
        is_covariant: impl FnMut(Constructor, u32) -> bool,
    ) -> Result<(), Failure> {
        self.find_restricted(graph, scope, ty, is_covariant)?;
        self.lower_restricted(graph, scope)
    }

    /// As [`Generalizer::restrict`], for the only type of its scope that is to be generalized.
    /// Returns false if none of its variables can be: then it must not be generalized at all,
    /// which spares walking the restricted parts, however large.
    pub fn restrict_alone(
        &mut self,
        graph: &mut Graph,
        scope: Scope,
        ty: Type,
        is_covariant: impl FnMut(Constructor, u32) -> bool,
    ) -> Result<bool, Failure> {
        let has_variable = self.find_restricted(graph, scope, ty, is_covariant)?;
        if !has_variable && !self.arguments.is_empty() {
            return Ok(false);
        }
        self.lower_restricted(graph, scope).map(|()| true)
    }

    /// Collects in `arguments` the outermost young types in restricted positions, and says
    /// whether a young variable is in a covariant one.
    fn find_restricted(
        &mut self,
        graph: &mut Graph,
        scope: Scope,
        root: Type,
        mut is_covariant: impl FnMut(Constructor, u32) -> bool,
    ) -> Result<bool, Failure> {
        let is_young = |graph: &Graph, ty: Type| {
            !ty.is_frozen() && (scope.boundary..QUANTIFIED).contains(&graph.level(ty))
        };
        let mut has_variable = false;
        self.arguments.clear();
        self.types.clear();
        self.types.push(root);
        let visit = graph.start_visit();
        while let Some(ty) = self.types.pop() {
            let ty = graph.find(ty);
            if !is_young(graph, ty) || !graph.first_visit(visit, ty) {
                continue;
            }
            graph.spend(1)?;
            let Shape::Apply(constructor) = graph.shape(ty) else {
                has_variable = true;
                continue;
            };
            for index in 0..graph.argument_count(ty) {
                let argument = graph.find(graph.argument(ty, index));
                if !is_young(graph, argument) {
                    continue;
                }
                if !graph.uses_argument(constructor, index) {
                    has_variable = true;
                    continue;
                }
                let is_covariant = match constructor.form() {
                    Form::Declared => is_covariant(constructor, index),
                    form => form != Form::Application,
                };
                match is_covariant {
                    true => self.types.push(argument),
                    false => self.arguments.push(Some(argument)),
                }
            }
        }
        Ok(has_variable)
    }

    fn lower_restricted(&mut self, graph: &mut Graph, scope: Scope) -> Result<(), Failure> {
        for ty in self.arguments.drain(..).flatten() {
            graph.lower(ty, scope.boundary - 1)?;
        }
        graph.settle_across(scope.boundary)
    }
}
