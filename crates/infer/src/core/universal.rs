//! Values that are declared polymorphic: `let f : 'a. t = e`, and the fields of such a type.

use milner_ast::{Ast, ExprId, Span};
use milner_generalize::{Scope, is_quantified};
use milner_unify::{Shape, Type};
use rustc_hash::FxHashSet;

use crate::error::{Checked, Stop};
use crate::types::Field;
use crate::{Checker, ErrorKind};

/// The claim that an expression has a type for all of some variables.
pub(super) struct Universal {
    /// The type as it was written, which is a template.
    pub declared: Type,
    /// The type, with ordinary variables for those.
    pub instance: Type,
    pub quantified: Vec<Type>,
    /// The other variables of the type, which must not come to contain one of them.
    pub free: Vec<Type>,
    pub span: Span,
}

/// Why a claim does not hold.
#[derive(Clone, Copy)]
pub(super) enum Shortfall {
    /// A variable became a type, or another variable.
    Specific,
    /// This variable cannot be generalized.
    Weak(Type),
    /// This variable is part of one that is not quantified.
    Shared(Type),
}

impl Checker {
    /// Generalizes a claim's type in the scope just left, and checks that its variables are
    /// still distinct variables of that scope.
    pub(super) fn shortfall(
        &mut self,
        scope: Scope,
        claim: &Universal,
    ) -> Checked<Option<Shortfall>> {
        self.generalize(scope, claim.instance)?;
        let (mut seen, mut shortfall) = (FxHashSet::default(), None);
        for &variable in &claim.quantified {
            self.generalize(scope, variable)?;
            let variable = self.expand(variable)?;
            if self.graph.shape(variable) != Shape::Variable || !seen.insert(variable) {
                return Ok(Some(Shortfall::Specific));
            }
            if !is_quantified(&self.graph, variable) {
                shortfall.get_or_insert(Shortfall::Weak(variable));
            }
        }
        let mut pending = claim.free.clone();
        let visit = self.graph.start_visit();
        while let Some(ty) = pending.pop() {
            let ty = self.graph.find(ty);
            if seen.contains(&ty) {
                return Ok(Some(Shortfall::Shared(ty)));
            }
            if is_quantified(&self.graph, ty) && self.graph.first_visit(visit, ty) {
                pending.extend(self.graph.arguments(ty));
            }
        }
        Ok(shortfall)
    }

    #[cold]
    pub(super) fn less_general(
        &mut self,
        claim: &Universal,
        shortfall: Shortfall,
        is_computed: bool,
    ) -> Stop {
        if let Err(stop) = self.settle() {
            return stop;
        }
        let (variable, reason) = match shortfall {
            Shortfall::Specific => {
                let [found, declared] = self.show_schemes([claim.instance, claim.declared]);
                let message = format!(
                    "this has type `{found}`, which is less general than the declared `{declared}`"
                );
                return self.fail(ErrorKind::Mismatch, claim.span, message);
            }
            Shortfall::Weak(variable) if is_computed => (variable, "the expression is not a value"),
            Shortfall::Weak(variable) => (variable, "it belongs to something outside"),
            Shortfall::Shared(variable) => {
                (variable, "it is tied to a variable that is not quantified")
            }
        };
        let [found, variable] = self.show_types([claim.instance, variable]);
        let message =
            format!("this has type `{found}`, but `{variable}` cannot be polymorphic: {reason}");
        self.fail(ErrorKind::Mismatch, claim.span, message)
    }

    /// Checks the value of a polymorphic field, whose record's arguments are the slots from `base`.
    #[inline(never)]
    pub(super) fn polymorphic_field_value(
        &mut self,
        ast: &Ast,
        value: ExprId,
        field: &Field,
        base: usize,
    ) -> Checked {
        self.fill_slots(base);
        let (scope, outer) = (self.enter()?, std::mem::take(&mut self.expansive));
        let (own, span) = (self.push_slots(field.quantified)?, ast[value].span);
        let instance = self.instance(field.ty, base);
        let quantified = self.slots.drain(own..).flatten().collect();
        self.argument(ast, value, instance)?;
        self.leave(scope)?;
        let is_restricted = self.expansive;
        if is_restricted {
            self.restrict(scope, instance)?;
        }
        self.expansive |= outer;
        let claim = Universal { declared: field.ty, instance, quantified, free: Vec::new(), span };
        match self.shortfall(scope, &claim)? {
            Some(shortfall) => Err(self.less_general(&claim, shortfall, is_restricted)),
            None => Ok(()),
        }
    }
}
