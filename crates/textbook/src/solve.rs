//! The second pass: solve the constraints in order, and record each step.
//!
//! Equations are solved by rewriting a list of them, in the manner of Martelli and Montanari. This
//! shares no code with Robinson's algorithm, so that each tests the other.

use std::collections::BTreeMap;

use crate::constraints::collect;
use crate::context::Context;
use crate::{
    Action, Conflict, Constraint, ConstraintSet, Derivation, Environment, Error, Instantiation,
    Limit, Name, Options, Requirement, Rule, Scheme, Step, Substitution, Term, TermKind, Type,
    TypeError,
};

/// Infers a term's type by collecting and solving constraints, and shows the working.
///
/// An ill-typed term has a derivation too, whose `outcome` is the error. This function fails only
/// when there is no verdict, so never with [`Error::Type`].
///
/// ```
/// use milner_textbook::{Action, Environment, Options, Term, explain};
///
/// let term = Term::fun("x", Term::apply(Term::var("x"), Term::var("x")));
/// let derivation = explain(&term, &Environment::ocaml(), Options::OCAML)?;
/// assert!(derivation.outcome.is_err());
/// assert!(matches!(derivation.steps.last().unwrap().action, Action::Fail(..)));
/// assert!(derivation.to_string().contains("'t1 = 't1 -> 't2"));
/// # Ok::<(), milner_textbook::Error>(())
/// ```
pub fn explain<'t>(
    term: &'t Term,
    environment: &Environment,
    options: Options,
) -> Result<Derivation<'t>, Error> {
    let context = match Context::new(term, environment, options) {
        Ok(context) => context,
        Err(Error::Type(error)) => {
            return Ok(derivation(term, ConstraintSet::default(), Progress::default(), Err(error)));
        }
        Err(no_verdict) => return Err(no_verdict),
    };
    let mut set = collect(&context, term)?;
    let progress =
        Progress { instantiations: std::mem::take(&mut set.predefined), ..Progress::default() };
    let mut solver = Solver { context: &context, set: &set, current: 0, progress };
    let outcome = match solver.solve_all(term) {
        Ok(scheme) => Ok(scheme),
        Err(Error::Type(error)) => Err(error),
        Err(no_verdict) => return Err(no_verdict),
    };
    let mut progress = solver.progress;
    for used in &mut progress.instantiations {
        used.solved = progress.unifier.apply(&used.instance, &context.budget)?;
    }
    Ok(derivation(term, set, progress, outcome))
}

fn derivation<'t>(
    term: &'t Term,
    ConstraintSet { subexpressions, constraints, .. }: ConstraintSet<'t>,
    Progress { steps, instantiations, unifier, .. }: Progress,
    outcome: Result<Scheme, TypeError>,
) -> Derivation<'t> {
    Derivation { term, subexpressions, constraints, steps, instantiations, unifier, outcome }
}

#[derive(Default)]
struct Progress {
    unifier: Substitution,
    /// The schemes so far, by the index of the constraint that made each.
    schemes: BTreeMap<usize, Scheme>,
    steps: Vec<Step>,
    instantiations: Vec<Instantiation>,
}

struct Solver<'s> {
    context: &'s Context<'s>,
    set: &'s ConstraintSet<'s>,
    /// The index of the constraint being solved.
    current: usize,
    progress: Progress,
}

impl Solver<'_> {
    fn solve_all(&mut self, term: &Term) -> Result<Scheme, Error> {
        for (index, constraint) in self.set.constraints.iter().enumerate() {
            self.current = index;
            match &constraint.requirement {
                Requirement::Equal(left, right) => self.equate(left, right, 0)?,
                Requirement::Generalize { name, ty, monomorphic, polymorphic } => {
                    self.generalize(name, ty, monomorphic, polymorphic)?;
                }
                Requirement::Instance { ty, definition } => self.instantiate(ty, *definition)?,
            }
        }
        Ok(self.context.conclude(term, &self.set.subexpressions[0].ty, &self.progress.unifier)?)
    }

    fn equate(&mut self, left: &Type, right: &Type, depth: usize) -> Result<(), Error> {
        let whole = (self.resolve(left)?, self.resolve(right)?);
        let mut pending = vec![(whole.clone(), depth)];
        while let Some(((left, right), depth)) = pending.pop() {
            let (left, right) = (self.resolve(&left)?, self.resolve(&right)?);
            let action = match (&left, &right) {
                _ if left == right => Action::Drop(left),
                (Type::Var(variable), other) | (other, Type::Var(variable)) => {
                    let (variable, other) = (variable.clone(), other.clone());
                    if other.contains(&variable) {
                        Action::Fail(left, right, Conflict::Occurs(variable, other))
                    } else {
                        self.bind(&variable, other)?;
                        Action::Bind(left, right, variable)
                    }
                }
                (Type::Constructor(f, xs), Type::Constructor(g, ys))
                    if f == g && xs.len() == ys.len() =>
                {
                    let parts = xs.iter().cloned().zip(ys.iter().cloned());
                    pending.extend(parts.rev().map(|equation| (equation, depth + 1)));
                    Action::Split(left, right)
                }
                _ => Action::Fail(left.clone(), right.clone(), Conflict::Clash(left, right)),
            };
            if let Action::Fail(_, _, why) = &action {
                let error = self.blame(&whole.0, &whole.1, why);
                self.record(depth, action);
                return Err(error.into());
            }
            self.record(depth, action);
        }
        Ok(())
    }

    fn bind(&mut self, variable: &Name, ty: Type) -> Result<(), Limit> {
        let binding = Substitution::single(variable.clone(), ty);
        self.progress.unifier = binding.compose(&self.progress.unifier, &self.context.budget)?;
        Ok(())
    }

    /// All constraints from the value are solved by now, so its type is as general as it will be.
    fn generalize(
        &mut self,
        name: &Name,
        ty: &Type,
        monomorphic: &[Name],
        polymorphic: &[usize],
    ) -> Result<(), Limit> {
        let mut free = monomorphic.to_vec();
        for definition in polymorphic {
            let scheme = &self.progress.schemes[definition];
            self.context.budget.visit(scheme.body())?;
            free.extend(scheme.free_variables());
        }
        let in_scope = self.context.resolve_variables(&free, &self.progress.unifier)?;
        let generalization = self.context.generalize(self.subject(), self.resolve(ty)?, &in_scope);
        self.progress.schemes.insert(self.current, generalization.scheme.clone());
        self.record(0, Action::Generalize(name.clone(), generalization));
        Ok(())
    }

    fn instantiate(&mut self, ty: &Type, definition: Option<usize>) -> Result<(), Error> {
        let Some(index) = definition else {
            self.record(0, Action::Unbound);
            return Err(TypeError::unbound(self.subject()).into());
        };
        let Progress { schemes, unifier, .. } = &self.progress;
        let scheme = schemes[&index].substitute(unifier, &self.context.budget)?;
        let instance = self.context.instantiate(&scheme)?;
        let used =
            Instantiation::new(self.constraint().subexpression, definition, &scheme, &instance);
        self.record(0, Action::Instantiate(self.progress.instantiations.len()));
        self.progress.instantiations.push(used);
        self.equate(ty, &instance, 1)
    }

    fn blame(&self, found: &Type, expected: &Type, why: &Conflict) -> TypeError {
        match (self.constraint().rule, &self.subject().kind) {
            (Rule::Application, TermKind::Apply(function, argument)) => {
                TypeError::application([function, argument], found, expected, why)
            }
            _ => TypeError::mismatch(self.subject(), found, expected, why),
        }
    }

    fn constraint(&self) -> &Constraint {
        &self.set.constraints[self.current]
    }

    /// The subexpression that the current constraint is about.
    fn subject(&self) -> &Term {
        self.set.subexpressions[self.constraint().subexpression].term
    }

    fn resolve(&self, ty: &Type) -> Result<Type, Limit> {
        self.progress.unifier.apply(ty, &self.context.budget)
    }

    fn record(&mut self, depth: usize, action: Action) {
        self.progress.steps.push(Step { constraint: self.current, depth, action });
    }
}
