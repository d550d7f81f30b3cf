//! The typing rules for expressions. Each gives a type, and the code with its dictionaries.

use milner_engine::{Scheme, Type, ty};

use crate::checker::{Checked, Checker, Local};
use crate::code::Code;
use crate::syntax::{Binding, Expr, Pattern, is_variable};

impl<'a> Checker<'a> {
    fn infer(&mut self, expr: &Expr<'a>) -> Checked<(Type, Code)> {
        match expr {
            Expr::Number(digits) => {
                Ok((self.engine.apply(self.constructors["Int"], &[])?, Code::name(digits)))
            }
            Expr::Name(name) => self.infer_name(name),
            Expr::Apply(function, arguments) => {
                let ((mut ty, function), mut codes) = (self.infer(function)?, Vec::new());
                for argument in arguments {
                    let (parameter, result) = (self.engine.variable()?, self.engine.variable()?);
                    let expected = ty!(self.engine, parameter -> result)?;
                    self.unify(ty, expected)?;
                    codes.push(self.check(argument, parameter)?);
                    ty = result;
                }
                Ok((ty, function.applied_to(codes)))
            }
            Expr::Lambda(names, body) => {
                let (outer, result) = (self.current.locals.len(), self.engine.variable()?);
                let ty = self.bind_parameters(names, result)?;
                let body = self.check(body, result)?;
                self.current.locals.truncate(outer);
                Ok((ty, body.taking(names.iter().map(|&name| name.into()).collect())))
            }
            Expr::Let(binding, body) => {
                let (name, (scheme, value)) = (binding.name, self.infer_binding(binding)?);
                self.current.locals.push(Local { name, scheme, recursion: None });
                let (ty, body) = self.infer(body)?;
                self.current.locals.pop();
                Ok((ty, Code::Let(name.into(), value.into(), body.into())))
            }
            Expr::Case(subject, arms) => {
                let ((matched, subject), mut codes) = (self.infer(subject)?, Vec::new());
                let (outer, result) = (self.current.locals.len(), self.engine.variable()?);
                for (pattern, body) in arms {
                    self.bind_pattern(pattern, matched)?;
                    let pattern = [&[pattern.head], &pattern.fields[..]].concat().join(" ");
                    codes.push((pattern, self.check(body, result)?));
                    self.current.locals.truncate(outer);
                }
                Ok((result, Code::Case(subject.into(), codes)))
            }
        }
    }

    pub fn check(&mut self, expr: &Expr<'a>, expected: Type) -> Checked<Code> {
        let (found, code) = self.infer(expr)?;
        self.unify(found, expected)?;
        Ok(code)
    }

    /// A use of a name is applied to a dictionary for each predicate of its scheme.
    fn infer_name(&mut self, name: &str) -> Checked<(Type, Code)> {
        let local = self.current.locals.iter().rfind(|local| local.name == name);
        let code = local.and_then(|it| it.recursion).map_or_else(|| Code::name(name), Code::Hole);
        let Some(&scheme) = local.map(|it| &it.scheme).or(self.globals.get(name)) else {
            return Ok((self.mistake(format!("unknown name {name}")), code));
        };
        let instance = self.engine.instantiate_qualified(scheme)?;
        let dictionaries = instance.context.into_iter().map(|predicate| self.want(predicate));
        Ok((instance.ty, code.applied_to(dictionaries.collect::<Checked<_>>()?)))
    }

    /// A binding takes a dictionary for each predicate of its scheme. Inside its own definition it
    /// is monomorphic, and passes on the dictionaries that it was given.
    pub fn infer_binding(&mut self, binding: &Binding<'a>) -> Checked<(Scheme, Code)> {
        let (name, scope) = (binding.name, self.engine.enter()?);
        let (own, recursion) = (self.engine.variable()?, self.current.holes.add()?);
        self.current.locals.push(Local { name, scheme: own.into(), recursion: Some(recursion) });
        let value = self.check(&binding.value, own)?;
        self.current.locals.pop();
        let (scheme, parameters) = self.generalize(scope, name, own)?;
        let dictionaries = parameters.iter().map(|parameter| Code::name(parameter)).collect();
        self.current.holes.fill(recursion, Code::name(name).applied_to(dictionaries));
        Ok((scheme, value.taking(parameters)))
    }

    /// Brings names into scope, and gives the type of a function from them to `result`.
    fn bind_parameters(&mut self, names: &[&'a str], result: Type) -> Checked<Type> {
        names.iter().try_rfold(result, |rest, name| {
            let parameter = self.engine.variable()?;
            self.current.locals.push(Local { name, scheme: parameter.into(), recursion: None });
            Ok(ty!(self.engine, parameter -> rest)?)
        })
    }

    fn bind_pattern(&mut self, pattern: &Pattern<'a>, matched: Type) -> Checked<()> {
        let (name, given) = (pattern.head, pattern.fields.len());
        if is_variable(name) {
            self.current.locals.push(Local { name, scheme: matched.into(), recursion: None });
            return Ok(());
        }
        let found = match self.arities.get(name) {
            Some(&arity) if arity != given => {
                self.mistake(format!("{name} has {arity} field(s), not {given}"))
            }
            _ => self.infer_name(name)?.0,
        };
        let expected = self.bind_parameters(&pattern.fields, matched)?;
        Ok(self.unify(found, expected)?)
    }
}
