//! From types as they are written, and known to be well kinded, to the engine's.

use std::collections::HashMap;

use milner_engine::{Scheme, Type};

use crate::checker::{Checked, Checker};
use crate::syntax::{Signature, TypeExpr, is_variable};

/// What the variables of a signature stand for. One that is missing becomes a new rigid variable.
pub type Variables<'a> = HashMap<&'a str, Type>;

impl<'a> Checker<'a> {
    /// The scheme that quantifies all the variables of a signature.
    pub fn scheme(&mut self, signature: &Signature<'a>) -> Checked<Scheme> {
        let mentioned = signature.body.variables();
        for predicate in &signature.context {
            let class = predicate.head;
            if is_variable(class) || predicate.arguments.iter().any(|it| !is_variable(it.head)) {
                return Err("a context can only apply classes to type variables".into());
            }
            if let Some(name) = predicate.variables().iter().find(|it| !mentioned.contains(it)) {
                return Err(
                    format!("{class} is ambiguous: the type does not mention {name}").into()
                );
            }
        }
        let (scope, variables) = (self.engine.enter()?, &mut Variables::new());
        let context = self.build_all(&signature.context, variables)?;
        let body = self.build(&signature.body, variables)?;
        Ok(self.engine.generalize_qualified(scope, &context, &[body])?[0])
    }

    pub fn build(&mut self, ty: &TypeExpr<'a>, variables: &mut Variables<'a>) -> Checked<Type> {
        let arguments = self.build_all(&ty.arguments, variables)?;
        if is_variable(ty.head) {
            let head = *variables.entry(ty.head).or_insert(self.engine.rigid(ty.head)?);
            return Ok(arguments.iter().try_fold(head, |f, &a| self.engine.application(f, a))?);
        }
        // `Either e` lacks an argument, and is what `m` stands for when `m a` is `Either e a`.
        Ok(self.engine.partial(self.constructors[ty.head], &arguments)?)
    }

    pub fn build_all(
        &mut self,
        types: &[TypeExpr<'a>],
        variables: &mut Variables<'a>,
    ) -> Checked<Vec<Type>> {
        types.iter().map(|ty| self.build(ty, variables)).collect()
    }
}
