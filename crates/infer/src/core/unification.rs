//! Unification as the rules use it: batched at first, and careful when an item is checked again
//! to find which expression to blame.

use milner_ast::Span;
use milner_unify::{Failure, Type};

use crate::error::{Checked, Stop};
use crate::{Checker, ErrorKind};

/// What a unification's first type belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Expression,
    Pattern,
    /// An expression, when the first type is the parameter's and the second its own.
    Argument,
    /// A variable of an or-pattern.
    Alternative,
    /// A type expression with an `as`.
    Alias,
}

/// When the unifications of one attempt at an item turn careful.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Caution {
    /// Falls by one at each unification, which is batched while this stays positive.
    pub countdown: i64,
    /// The steps that careful unifications may take, and once they start, may reach.
    pub steps: u64,
    /// The error being raised does not know its expression or its types.
    pub imprecise: bool,
    pub too_slow: bool,
}

impl Default for Caution {
    fn default() -> Self {
        Self { countdown: i64::MAX, steps: 0, imprecise: false, too_slow: false }
    }
}

impl Checker {
    #[inline(always)]
    pub(crate) fn unify(&mut self, found: Type, expected: Type, span: Span, role: Role) -> Checked {
        self.caution.countdown -= 1;
        if self.caution.countdown > 0 && self.graph.unify_batched(found, expected).is_ok() {
            return Ok(());
        }
        self.unify_carefully(found, expected, span, role)
    }

    /// Unifies an instance of `template`, whose arguments are the slots from `base`, with `ty`.
    #[inline(always)]
    pub(crate) fn unify_instance(
        &mut self,
        template: Type,
        base: usize,
        ty: Type,
        span: Span,
        role: Role,
    ) -> Checked {
        self.caution.countdown -= 1;
        if self.caution.countdown > 0
            && self.graph.unify_instance(template, &mut self.slots[base..], ty).is_ok()
        {
            return Ok(());
        }
        self.unify_instance_carefully(template, base, ty, span, role)
    }

    /// The type of an expression, made to fit what is expected of it.
    #[inline(always)]
    pub(crate) fn conform(
        &mut self,
        found: Type,
        expected: Option<Type>,
        span: Span,
    ) -> Checked<Type> {
        match expected {
            None => Ok(found),
            Some(expected) => {
                self.unify(found, expected, span, Role::Expression).map(|()| expected)
            }
        }
    }

    /// As [`Checker::conform`], for an instance of a template.
    #[inline(always)]
    pub(crate) fn conform_instance(
        &mut self,
        template: Type,
        base: usize,
        expected: Option<Type>,
        span: Span,
    ) -> Checked<Type> {
        let Some(expected) = expected else { return Ok(self.instance(template, base)) };
        self.unify_instance(template, base, expected, span, Role::Expression).map(|()| expected)
    }

    /// Does the occurs checks and the lowering that batched unifications left.
    pub(crate) fn settle(&mut self) -> Checked {
        let result = self.graph.check_cycles().and_then(|()| self.graph.settle_levels(0));
        self.lift(result)
    }

    #[cold]
    #[inline(never)]
    fn unify_instance_carefully(
        &mut self,
        template: Type,
        base: usize,
        ty: Type,
        span: Span,
        role: Role,
    ) -> Checked {
        let instance = self.instance(template, base);
        self.unify_carefully(instance, ty, span, role)
    }

    #[cold]
    #[inline(never)]
    fn unify_carefully(&mut self, left: Type, right: Type, span: Span, role: Role) -> Checked {
        self.spend(0)?;
        if self.caution.countdown == 0 {
            self.settle()?;
            self.caution.steps = self.caution.steps.saturating_add(self.graph.steps());
        } else if self.caution.countdown > 0 || self.graph.steps() > self.caution.steps {
            self.caution.too_slow = self.caution.countdown < 0;
            self.caution.imprecise = true;
            return Err(self.fail(ErrorKind::Mismatch, span, "two types differ"));
        }
        let (found, expected) = if role == Role::Argument { (right, left) } else { (left, right) };
        let result = self.graph.unify(found, expected);
        result.map_err(|failure| self.mismatch([found, expected], failure, span, role))
    }

    /// The error for two types that did not unify, and that the attempt has not changed.
    #[cold]
    pub(crate) fn mismatch(
        &mut self,
        types: [Type; 2],
        failure: Failure,
        span: Span,
        role: Role,
    ) -> Stop {
        let (kind, parts) = match failure {
            Failure::Clash(left, right) => (ErrorKind::Mismatch, [left, right]),
            Failure::Cycle(variable, ty) => (ErrorKind::Cycle, [variable, ty]),
            Failure::Escape(ty) => (ErrorKind::Escape, [ty, ty]),
            _ => return self.late(failure),
        };
        let [found, expected, first, second] =
            self.show_types([types[0], types[1], parts[0], parts[1]]);
        let message = match role {
            Role::Expression | Role::Argument => {
                format!("this expression has type `{found}`, but `{expected}` is expected")
            }
            Role::Pattern => {
                format!(
                    "this pattern matches values of type `{found}`, but `{expected}` is expected"
                )
            }
            Role::Alternative => format!(
                "this variable has type `{found}` here, but `{expected}` in another alternative"
            ),
            Role::Alias => format!("this type is `{found}`, but its alias is `{expected}`"),
        };
        let stop = self.fail(kind, span, message);
        if let Some(error) = &mut self.failure {
            error.types = Some(Box::new([found, expected]));
            error.parts = Some(Box::new([first, second]));
        }
        stop
    }

    /// Fails with a message in which `{}` stands for the type.
    #[cold]
    #[inline(never)]
    pub(crate) fn wrong_type(&mut self, span: Span, message: &str, ty: Type) -> Stop {
        if let Err(stop) = self.settle() {
            return stop;
        }
        let [shown] = self.show_types([ty]);
        self.fail(ErrorKind::Mismatch, span, message.replacen("{}", &shown, 1))
    }
}
