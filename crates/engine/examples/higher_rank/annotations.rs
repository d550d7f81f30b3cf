//! From a type as it is written to the engine's.

use milner_engine::{Engine, Type};

use crate::support::Checked;
use crate::support::constructors::{function, named};
use crate::support::syntax::TypeExpr;

struct Builder<'a> {
    engine: &'a mut Engine,
    /// The innermost is last.
    variables: Vec<(&'a str, Type)>,
}

/// The type `some[unknowns] ty`, and the new variables that stand for its unknowns.
pub fn build(engine: &mut Engine, unknowns: &[&str], ty: &TypeExpr) -> Checked<(Type, Vec<Type>)> {
    Builder { engine, variables: Vec::new() }.binding(unknowns, ty)
}

impl<'a> Builder<'a> {
    fn build(&mut self, ty: &TypeExpr<'a>) -> Checked<Type> {
        match ty {
            TypeExpr::Name(name, arguments) => {
                let arguments = self.build_all(arguments)?;
                Ok(match self.variables.iter().rfind(|(known, _)| known == name) {
                    Some(&(_, variable)) => arguments
                        .into_iter()
                        .try_fold(variable, |ty, argument| self.engine.application(ty, argument))?,
                    None => named(self.engine, name, &arguments)?,
                })
            }
            TypeExpr::Function(parameters, result) => {
                let (parameters, result) = (self.build_all(parameters)?, self.build(result)?);
                Ok(function(self.engine, &parameters, result)?)
            }
            TypeExpr::Forall(names, body) => {
                let (body, variables) = self.binding(names, body)?;
                Ok(self.engine.forall(&variables, body)?)
            }
            TypeExpr::Record(_) | TypeExpr::Variant(_) => {
                Err("this language has no records or variants".into())
            }
        }
    }

    fn build_all(&mut self, types: &[TypeExpr<'a>]) -> Checked<Vec<Type>> {
        types.iter().map(|ty| self.build(ty)).collect()
    }

    /// Builds a type with a new variable for each name, and gives those too.
    fn binding(&mut self, names: &[&'a str], body: &TypeExpr<'a>) -> Checked<(Type, Vec<Type>)> {
        let outer = self.variables.len();
        for name in names {
            self.variables.push((name, self.engine.variable()?));
        }
        let body = self.build(body)?;
        Ok((body, self.variables.drain(outer..).map(|(_, variable)| variable).collect()))
    }
}
