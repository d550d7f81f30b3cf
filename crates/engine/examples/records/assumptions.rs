//! From the type that an assumption states to its scheme.

use std::collections::HashMap;

use milner_engine::{Constructor, Scheme, Type};

use crate::rules::Checker;
use crate::support::Checked;
use crate::support::constructors::{function, named};
use crate::support::syntax::{Row, TypeExpr};

/// The engine leaves kinds to its host. Here a variable has the kind of its first use.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Type,
    Row,
}

struct Builder<'a> {
    checker: &'a mut Checker,
    variables: HashMap<&'a str, (Type, Option<Kind>)>,
}

pub fn scheme(checker: &mut Checker, mut ty: &TypeExpr) -> Checked<Scheme> {
    let (scope, mut variables) = (checker.engine.enter()?, HashMap::new());
    while let TypeExpr::Forall(names, body) = ty {
        for &name in names {
            variables.insert(name, (checker.engine.variable()?, None));
        }
        ty = body;
    }
    let body = Builder { checker, variables }.build(ty)?;
    Ok(checker.engine.generalize(scope, body)?)
}

impl Builder<'_> {
    fn build(&mut self, ty: &TypeExpr) -> Checked<Type> {
        match ty {
            TypeExpr::Name(name, arguments) if self.variables.contains_key(name) => {
                match arguments.is_empty() {
                    true => self.variable(name, Kind::Type),
                    false => Err(format!("the variable {name} takes no arguments").into()),
                }
            }
            TypeExpr::Name(name, arguments) => {
                let arguments = self.build_all(arguments)?;
                Ok(named(&mut self.checker.engine, name, &arguments)?)
            }
            TypeExpr::Function(parameters, result) => {
                let (parameters, result) = (self.build_all(parameters)?, self.build(result)?);
                Ok(function(&mut self.checker.engine, &parameters, result)?)
            }
            TypeExpr::Record(row) => self.around(self.checker.record, row),
            TypeExpr::Variant(row) => self.around(self.checker.variant, row),
            TypeExpr::Forall(..) => Err("this language has no `forall` inside a type".into()),
        }
    }

    fn build_all(&mut self, types: &[TypeExpr]) -> Checked<Vec<Type>> {
        types.iter().map(|ty| self.build(ty)).collect()
    }

    fn around(&mut self, constructor: Constructor, row: &Row) -> Checked<Type> {
        let fields = row.fields.iter().map(|(label, ty)| Ok((*label, self.build(ty)?)));
        let fields = fields.collect::<Checked<Vec<_>>>()?;
        let tail = match row.tail {
            Some(name) => self.variable(name, Kind::Row)?,
            None => self.checker.engine.empty_row(),
        };
        Ok(self.checker.of_row(constructor, &fields, tail)?)
    }

    fn variable(&mut self, name: &str, used_as: Kind) -> Checked<Type> {
        let (variable, kind) =
            self.variables.get_mut(name).ok_or_else(|| format!("no `forall` binds {name}"))?;
        match *kind.get_or_insert(used_as) == used_as {
            true => Ok(*variable),
            false => Err(format!("{name} is used both as a type and as a row").into()),
        }
    }
}
