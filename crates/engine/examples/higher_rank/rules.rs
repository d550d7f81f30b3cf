//! The typing rules of HMF, with calls of several arguments and rigid annotations.
//!
//! An annotation is not propagated into the expression that it is on, so a parameter that is
//! polymorphic always has one of its own.

use milner_engine::{Engine, Scheme, Type, View};

use crate::annotations;
use crate::support::constructors::{callable, function};
use crate::support::syntax::{Annotation, Expr, TypeExpr};
use crate::support::{Checked, Names, Rules};

pub struct Checker {
    engine: Engine,
    names: Names,
}

impl Rules for Checker {
    fn new(engine: Engine) -> Self {
        Self { engine, names: Names::default() }
    }

    fn engine(&mut self) -> &mut Engine {
        &mut self.engine
    }

    fn names(&mut self) -> &mut Names {
        &mut self.names
    }

    fn assumed(&mut self, ty: &TypeExpr) -> Checked<Scheme> {
        Ok(annotations::build(&mut self.engine, &[], ty)?.0.into())
    }

    fn generalized(&mut self, expr: &Expr) -> Checked<Scheme> {
        let scope = self.engine.enter()?;
        let ty = self.infer(expr)?;
        Ok(self.engine.generalize(scope, ty)?)
    }
}

/// Whether an expression has just the type that it is annotated with, and no instance of that.
fn is_rigid(expr: &Expr) -> bool {
    match expr {
        Expr::Let(_, _, body) => is_rigid(body),
        expr => matches!(expr, Expr::Annotated(..)),
    }
}

impl Checker {
    /// The type of an expression: instantiated, unless the expression is rigid.
    fn infer(&mut self, expr: &Expr) -> Checked<Type> {
        match expr {
            Expr::Name(name) => {
                let ty = self.engine.instantiate(self.names.find(name)?)?;
                self.instance(ty)
            }
            Expr::Let(name, value, body) => {
                let scheme = self.generalized(value)?;
                self.with([(*name, scheme)], |this| this.infer(body))
            }
            Expr::Annotated(expr, Annotation { unknowns, ty }) => {
                let (stated, _) = annotations::build(&mut self.engine, unknowns, ty)?;
                // The expression must have the type whatever its quantified variables stand for.
                let scope = self.engine.enter()?;
                let (expected, _) = self.engine.skolemize(stated)?;
                let found = self.infer(expr)?;
                let found = self.instance(found)?;
                self.engine.unify(found, expected)?;
                self.engine.leave(scope)?;
                Ok(stated)
            }
            Expr::Function(parameters, body) => self.infer_function(parameters, body),
            Expr::Call(callee, arguments) => self.infer_call(callee, arguments),
            _ => Err("this language has no records or variants".into()),
        }
    }

    fn infer_function(
        &mut self,
        parameters: &[(&str, Option<Annotation>)],
        body: &Expr,
    ) -> Checked<Type> {
        let (mut types, mut guesses) = (Vec::new(), Vec::new());
        for (name, annotation) in parameters {
            let (ty, unknowns) = match annotation {
                Some(it) => annotations::build(&mut self.engine, &it.unknowns, &it.ty)?,
                None => self.engine.variable().map(|unknown| (unknown, vec![unknown]))?,
            };
            types.push(ty);
            guesses.extend(unknowns.into_iter().map(|unknown| (name, unknown)));
        }
        let names = parameters.iter().zip(&types).map(|(it, &ty)| (it.0, ty.into()));
        let result = self.with(names, |this| this.infer(body))?;
        for (name, guess) in guesses {
            if self.has_quantifier(guess)? {
                let guess = self.engine.print(guess)?;
                return Err(format!("the parameter {name} needs an annotation for {guess}").into());
            }
        }
        Ok(function(&mut self.engine, &types, result)?)
    }

    fn infer_call(&mut self, callee: &Expr, arguments: &[Expr]) -> Checked<Type> {
        let callee = self.infer(callee)?;
        let callee = self.instance(callee)?;
        let (parameters, result) = callable(&mut self.engine, callee, arguments.len())?;
        // Checking an argument against a bare variable instantiates it. Those come last, so that
        // the others can first show the variable to be polymorphic.
        let mut pairs: Vec<_> = arguments.iter().zip(parameters).collect();
        pairs.sort_by_cached_key(|&(argument, parameter)| {
            let is_bare = matches!(self.engine.view(parameter), Ok(View::Variable(_)));
            (!is_rigid(argument), is_bare)
        });
        for (argument, parameter) in pairs {
            if is_rigid(argument) {
                let found = self.infer(argument)?;
                self.engine.unify(found, parameter)?;
            } else {
                // The argument must be at least as polymorphic as the parameter.
                let scheme = self.generalized(argument)?;
                let found = self.engine.scheme_type(scheme)?;
                self.engine.subsume(found, parameter, 0)?;
            }
        }
        self.instance(result)
    }

    /// The type with new unknowns in place of its outermost quantifier, if it has one.
    fn instance(&mut self, ty: Type) -> Checked<Type> {
        Ok(self.engine.open(ty)?.0)
    }

    fn has_quantifier(&self, ty: Type) -> Checked<bool> {
        let has_one = |view: View<'_>, parts: &[bool]| {
            matches!(view, View::Forall(_)) || parts.contains(&true)
        };
        Ok(self.engine.fold(ty, has_one)?)
    }
}
