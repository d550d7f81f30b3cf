//! The typing rules: those of ML, and one for each operation on records and variants.

use milner_engine::{Constructor, Engine, Error, Labels, Notation, Scheme, Type};

use crate::support::constructors::{callable, function};
use crate::support::syntax::{Case, Expr, TypeExpr};
use crate::support::{Checked, Names, Rules};

pub struct Checker {
    pub engine: Engine,
    pub record: Constructor,
    pub variant: Constructor,
    names: Names,
}

impl Rules for Checker {
    fn new(mut engine: Engine) -> Self {
        let record = engine.declare_rows("{}", Notation::Braces, Labels::Scoped);
        let variant = engine.declare_rows("[]", Notation::Brackets, Labels::Scoped);
        Self { engine, record, variant, names: Names::default() }
    }

    fn engine(&mut self) -> &mut Engine {
        &mut self.engine
    }

    fn names(&mut self) -> &mut Names {
        &mut self.names
    }

    fn assumed(&mut self, ty: &TypeExpr) -> Checked<Scheme> {
        crate::assumptions::scheme(self, ty)
    }

    fn generalized(&mut self, expr: &Expr) -> Checked<Scheme> {
        let scope = self.engine.enter()?;
        let ty = self.infer(expr)?;
        Ok(self.engine.generalize(scope, ty)?)
    }
}

impl Checker {
    fn infer(&mut self, expr: &Expr) -> Checked<Type> {
        match expr {
            Expr::Name(name) => Ok(self.engine.instantiate(self.names.find(name)?)?),
            Expr::Call(callee, arguments) => {
                let callee = self.infer(callee)?;
                let (parameters, result) = callable(&mut self.engine, callee, arguments.len())?;
                for (argument, parameter) in arguments.iter().zip(parameters) {
                    self.check(argument, parameter)?;
                }
                Ok(result)
            }
            Expr::Function(parameters, body) if parameters.iter().all(|it| it.1.is_none()) => {
                let types = parameters.iter().map(|_| self.engine.variable());
                let types = types.collect::<Result<Vec<_>, _>>()?;
                let names = parameters.iter().zip(&types).map(|(it, &ty)| (it.0, ty.into()));
                let result = self.with(names, |this| this.infer(body))?;
                Ok(function(&mut self.engine, &types, result)?)
            }
            Expr::Let(name, value, body) => {
                let scheme = self.generalized(value)?;
                self.with([(*name, scheme)], |this| this.infer(body))
            }
            // {l = _ | _} : (a, {r}) -> {l : a | r}
            Expr::Record(fields, extended) => {
                let fields = fields.iter().map(|(label, value)| Ok((*label, self.infer(value)?)));
                let fields = fields.collect::<Checked<Vec<_>>>()?;
                let rest = self.tail(extended.is_some())?;
                if let Some(extended) = extended {
                    let expected = self.of_row(self.record, &[], rest)?;
                    self.check(extended, expected)?;
                }
                Ok(self.of_row(self.record, &fields, rest)?)
            }
            // _.l : {l : a | r} -> a
            Expr::Select(record, label) => Ok(self.split(record, label)?.0),
            // {_ - l} : {l : a | r} -> {r}
            Expr::Restrict(record, label) => {
                let (_, rest) = self.split(record, label)?;
                Ok(self.of_row(self.record, &[], rest)?)
            }
            // :L _ : a -> [L : a | r]
            Expr::Variant(label, value) => {
                let (value, rest) = (self.infer(value)?, self.engine.variable()?);
                Ok(self.of_row(self.variant, &[(label, value)], rest)?)
            }
            // match _ { :L _ | _ } : ([L : a | r], a -> b, [r] -> b) -> b
            Expr::Match(subject, cases, default) => {
                let (result, rest) = (self.engine.variable()?, self.tail(default.is_some())?);
                let fields = cases.iter().map(|(label, _)| Ok((*label, self.engine.variable()?)));
                let fields = fields.collect::<Checked<Vec<_>>>()?;
                let expected = self.of_row(self.variant, &fields, rest)?;
                self.check(subject, expected)?;
                for ((_, case), (_, payload)) in cases.iter().zip(fields) {
                    self.check_case(case, payload, result)?;
                }
                if let Some(default) = default {
                    let others = self.of_row(self.variant, &[], rest)?;
                    self.check_case(default, others, result)?;
                }
                Ok(result)
            }
            Expr::Function(..) | Expr::Annotated(..) => {
                Err("this language has no annotations".into())
            }
        }
    }

    fn check(&mut self, expr: &Expr, expected: Type) -> Checked<()> {
        let found = self.infer(expr)?;
        Ok(self.engine.unify(found, expected)?)
    }

    fn check_case(&mut self, case: &Case, matched: Type, result: Type) -> Checked<()> {
        self.with([(case.name, matched.into())], |this| this.check(&case.body, result))
    }

    /// The type of a record's newest field with this label, and the row of its other fields.
    fn split(&mut self, record: &Expr, label: &str) -> Checked<(Type, Type)> {
        let (field, rest) = (self.engine.variable()?, self.engine.variable()?);
        let expected = self.of_row(self.record, &[(label, field)], rest)?;
        self.check(record, expected).map(|()| (field, rest))
    }

    fn tail(&mut self, is_open: bool) -> Result<Type, Error> {
        if is_open { self.engine.variable() } else { Ok(self.engine.empty_row()) }
    }

    /// The record or variant with these fields, and then those of `tail`.
    pub fn of_row(
        &mut self,
        constructor: Constructor,
        fields: &[(&str, Type)],
        tail: Type,
    ) -> Result<Type, Error> {
        let row = self.engine.row(Labels::Scoped, fields, tail)?;
        self.engine.apply(constructor, &[row])
    }
}
