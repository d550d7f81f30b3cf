//! Damas and Milner's Algorithm W.
//!
//! `W(scope, term)` gives a substitution `S` and a type `t` such that `term` has type `t` in
//! `S(scope)`. Each rule starts from the identity, and composes into it what its parts find out.

use std::collections::BTreeSet;

use crate::context::Context;
use crate::{
    Binder, Binding, Budget, Conflict, Environment, Error, Limit, Name, Options, Scheme,
    Substitution, Term, TermKind, Type, TypeError, UnifyError, unify,
};

/// The principal type of a term, generalized as in `let it = term` at the top level of a program.
///
/// ```
/// use milner_textbook::{Environment, Options, Term, algorithm_w};
///
/// let uses = [Term::int(1), Term::bool(true)].map(|x| Term::apply(Term::var("id"), x));
/// let term = Term::let_in("id", Term::fun("x", Term::var("x")), Term::tuple(uses));
/// let scheme = algorithm_w(&term, &Environment::ocaml(), Options::OCAML)?;
/// assert_eq!(scheme.to_ocaml(), "int * bool");
/// # Ok::<(), milner_textbook::Error>(())
/// ```
pub fn algorithm_w(
    term: &Term,
    environment: &Environment,
    options: Options,
) -> Result<Scheme, Error> {
    let context = Context::new(term, environment, options)?;
    let globals = context.global_variables.iter().map(|v| (v.clone(), Type::Var(v.clone())));
    let scope = Scope { locals: Vec::new(), globals: globals.collect() };
    let (substitution, ty) = w(&context, scope, term)?;
    Ok(context.conclude(term, &ty, &substitution)?)
}

fn w(context: &Context, scope: Scope, term: &Term) -> Result<(Substitution, Type), Error> {
    let mut rule = Inference { context, scope, found: Substitution::default() };
    let ty = match &term.kind {
        TermKind::Var(name) => rule.variable(term, name),
        TermKind::Literal(_, type_name) => Ok(Type::constant(type_name)),
        TermKind::Infix(left, operator, right) => rule.infix(left, operator, right),
        TermKind::Fun(parameter, body) => rule.function(parameter, body),
        TermKind::Apply(function, argument) => rule.application(function, argument),
        TermKind::If(condition, yes, no) => rule.conditional(condition, yes, no),
        TermKind::Let(bindings, body) => rule.let_in(bindings, body),
        TermKind::LetRec(bindings, body) => rule.let_rec(bindings, body),
        TermKind::Tuple(parts) => rule.tuple(parts),
        TermKind::Annotated(inner, ty) => rule.annotated(inner, ty),
    }?;
    let ty = rule.resolve(&ty)?;
    Ok((rule.found, ty))
}

/// The assumptions that a substitution can change.
struct Scope {
    /// The names bound inside the term, innermost last.
    locals: Vec<(Name, Scheme)>,
    /// What each of the context's global variables stands for by now.
    globals: Vec<(Name, Type)>,
}

impl Scope {
    fn substitute(&self, by: &Substitution, budget: &Budget) -> Result<Self, Limit> {
        let mut scope = Self { locals: Vec::new(), globals: Vec::new() };
        for (name, scheme) in &self.locals {
            scope.locals.push((name.clone(), scheme.substitute(by, budget)?));
        }
        for (variable, ty) in &self.globals {
            scope.globals.push((variable.clone(), by.apply(ty, budget)?));
        }
        Ok(scope)
    }

    fn free_variables(&self) -> BTreeSet<Name> {
        let of_locals = self.locals.iter().flat_map(|(_, scheme)| scheme.free_variables());
        of_locals.chain(self.globals.iter().flat_map(|(_, ty)| ty.variables())).collect()
    }

    /// Brings up to date a type from an annotation or from the environment.
    fn import(&self, ty: &Type, budget: &Budget) -> Result<Type, Limit> {
        Substitution::from_iter(self.globals.iter().cloned()).apply(ty, budget)
    }
}

/// One use of one typing rule.
struct Inference<'c> {
    context: &'c Context<'c>,
    scope: Scope,
    /// All that the rule has found out so far.
    found: Substitution,
}

/// The typing rules.
impl Inference<'_> {
    /// Each use of a name gets its own copy of the quantified variables.
    fn variable(&self, term: &Term, name: &Name) -> Result<Type, Error> {
        if let Some((_, scheme)) = self.scope.locals.iter().rfind(|(local, _)| local == name) {
            return Ok(self.context.instantiate(scheme)?);
        }
        let Some(scheme) = self.context.environment.get(name) else {
            self.context.environment.refuse_omitted_value(name, term.span)?;
            return Err(TypeError::unbound(term).into());
        };
        Ok(self.scope.import(&self.context.instantiate(scheme)?, self.budget())?)
    }

    /// The parameter has one type throughout the body.
    fn function(&mut self, parameter: &Binder, body: &Term) -> Result<Type, Error> {
        let parameter_type = self.bind_monomorphic(parameter)?;
        Ok(Type::arrow(parameter_type, self.infer(body)?))
    }

    /// The function's type must be `argument -> result`, for some result.
    fn application(&mut self, function: &Term, argument: &Term) -> Result<Type, Error> {
        let function_type = self.infer(function)?;
        let argument_type = self.infer(argument)?;
        let result = self.context.fresh();
        let wanted = Type::arrow(argument_type, result.clone());
        self.unify(&function_type, &wanted, |found, wanted, why| {
            TypeError::application([function, argument], found, wanted, why)
        })?;
        Ok(result)
    }

    /// An operator is a function of its two operands.
    fn infix(&mut self, left: &Term, operator: &Term, right: &Term) -> Result<Type, Error> {
        let [first, second, result] = [(); 3].map(|()| self.context.fresh());
        let shape = Type::arrow(first.clone(), Type::arrow(second.clone(), result.clone()));
        self.check(operator, &shape)?;
        self.check(left, &first)?;
        self.check(right, &second)?;
        Ok(result)
    }

    /// The condition is a `bool`, and the branches agree.
    fn conditional(&mut self, condition: &Term, yes: &Term, no: &Term) -> Result<Type, Error> {
        self.check(condition, &Type::constant("bool"))?;
        let result = self.infer(yes)?;
        self.check(no, &result)?;
        Ok(result)
    }

    /// The values are typed first, and the body sees their generalized types.
    fn let_in(&mut self, bindings: &[Binding], body: &Term) -> Result<Type, Error> {
        let mut types = Vec::new();
        for Binding { binder, value } in bindings {
            types.push(match &binder.annotation {
                Some(annotation) => self.annotated(value, annotation)?,
                None => self.infer(value)?,
            });
        }
        self.bind_generalized(bindings, &types)?;
        self.infer(body)
    }

    /// As `let`, but the values see the names too, not yet generalized.
    fn let_rec(&mut self, bindings: &[Binding], body: &Term) -> Result<Type, Error> {
        let outer = self.scope.locals.len();
        let mut types = Vec::new();
        for binding in bindings {
            types.push(self.bind_monomorphic(&binding.binder)?);
        }
        for (binding, ty) in bindings.iter().zip(&types) {
            self.check(&binding.value, ty)?;
        }
        self.scope.locals.truncate(outer);
        self.bind_generalized(bindings, &types)?;
        self.infer(body)
    }

    fn tuple(&mut self, parts: &[Term]) -> Result<Type, Error> {
        let mut types = Vec::new();
        for part in parts {
            types.push(self.infer(part)?);
        }
        Ok(Type::tuple(types))
    }

    fn annotated(&mut self, term: &Term, annotation: &Type) -> Result<Type, Error> {
        let ty = self.scope.import(&self.context.annotation(annotation), self.budget())?;
        self.check(term, &ty)?;
        Ok(ty)
    }
}

/// The steps that the rules are made of.
impl Inference<'_> {
    /// Runs W on a part, in the scope as it is known by now.
    fn infer(&mut self, term: &Term) -> Result<Type, Error> {
        let scope = self.scope.substitute(&self.found, self.budget())?;
        let (substitution, ty) = w(self.context, scope, term)?;
        self.found = substitution.compose(&self.found, self.budget())?;
        Ok(ty)
    }

    fn check(&mut self, term: &Term, expected: &Type) -> Result<(), Error> {
        let ty = self.infer(term)?;
        self.unify(&ty, expected, |ty, expected, why| TypeError::mismatch(term, ty, expected, why))
    }

    fn unify(
        &mut self,
        left: &Type,
        right: &Type,
        blame: impl FnOnce(&Type, &Type, &Conflict) -> TypeError,
    ) -> Result<(), Error> {
        let (left, right) = (self.resolve(left)?, self.resolve(right)?);
        match unify(&left, &right, self.budget()) {
            Ok(unifier) => self.found = unifier.compose(&self.found, self.budget())?,
            Err(UnifyError::Conflict(why)) => return Err(blame(&left, &right, &why).into()),
            Err(UnifyError::Limit(limit)) => return Err(limit.into()),
        }
        Ok(())
    }

    fn bind_monomorphic(&mut self, binder: &Binder) -> Result<Type, Limit> {
        let ty = self.scope.import(&self.context.binder_type(binder), self.budget())?;
        self.scope.locals.push((binder.name.clone(), Scheme::monomorphic(ty.clone())));
        Ok(ty)
    }

    fn bind_generalized(&mut self, bindings: &[Binding], types: &[Type]) -> Result<(), Limit> {
        let in_scope = self.scope.substitute(&self.found, self.budget())?.free_variables();
        for (Binding { binder, value }, ty) in bindings.iter().zip(types) {
            let ty = self.resolve(ty)?;
            let scheme = if self.context.options.mono {
                Scheme::monomorphic(ty)
            } else {
                self.context.generalize(value, ty, &in_scope).scheme
            };
            self.scope.locals.push((binder.name.clone(), scheme));
        }
        Ok(())
    }

    fn resolve(&self, ty: &Type) -> Result<Type, Limit> {
        self.found.apply(ty, self.budget())
    }

    fn budget(&self) -> &Budget {
        &self.context.budget
    }
}
