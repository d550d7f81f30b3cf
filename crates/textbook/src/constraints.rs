//! The first pass: give each subexpression a preliminary type, and note what must hold.
//!
//! Nothing is solved here. The scheme of a `let`-bound name is therefore not known yet, so
//! generalizing it and instantiating it are constraints too, to be solved in their turn.

use crate::context::Context;
use crate::{
    Binder, Binding, Environment, Error, Instantiation, Name, Options, Span, Term, TermKind, Type,
};

/// A subexpression with the type that it has before anything is solved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subexpression<'t> {
    /// The subexpression.
    pub term: &'t Term,
    /// The index of the subexpression directly around it.
    pub parent: Option<usize>,
    /// Its preliminary type.
    pub ty: Type,
}

/// The typing rule that asks for a constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// A use of a `let`-bound name has an instance of its scheme.
    Variable,
    /// What is applied is a function from the argument's type.
    Application,
    /// An operator is a function of two arguments.
    Operator,
    /// An operand has the type that its operator takes.
    Operand,
    /// The condition of an `if` is a `bool`.
    Condition,
    /// The `else` branch has the type of the `then` branch.
    Branches,
    /// An annotated term has the type that is written.
    Annotation,
    /// A recursive function has the type at which it is used in its own definition.
    Recursion,
    /// A `let` generalizes the type of its value.
    Let,
}

/// What a [`Constraint`] asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Requirement {
    /// The type that a subexpression has equals the type that its place calls for.
    Equal(Type, Type),
    /// The name gets a scheme for the type.
    #[non_exhaustive]
    Generalize {
        /// The name that a `let` binds.
        name: Name,
        /// The type of its value.
        ty: Type,
        /// The variables in the types of the monomorphic names in scope and of the annotations.
        monomorphic: Vec<Name>,
        /// The indices of the constraints that generalize the other names in scope.
        polymorphic: Vec<usize>,
    },
    /// The type is an instance of a name's scheme.
    #[non_exhaustive]
    Instance {
        /// The type of this use.
        ty: Type,
        /// The index of the constraint that generalizes the name; `None` if it is not defined.
        definition: Option<usize>,
    },
}

/// Something that must hold for a term to be well typed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Constraint {
    /// What must hold.
    pub requirement: Requirement,
    /// The rule that says so.
    pub rule: Rule,
    /// The index of the subexpression that it is about.
    pub subexpression: usize,
}

/// The result of [`collect_constraints`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ConstraintSet<'t> {
    /// Each subexpression before its parts, so the whole term first. An operator comes before its
    /// operands.
    pub subexpressions: Vec<Subexpression<'t>>,
    /// The constraints, in the order in which to solve them.
    pub constraints: Vec<Constraint>,
    /// The uses of polymorphic predefined names. Their schemes are known, so they need no constraint.
    pub predefined: Vec<Instantiation>,
}

/// The preliminary types and the constraints of a term. [`explain`](crate::explain) solves them.
///
/// ```
/// use milner_textbook::{Environment, Options, Requirement, Rule, Term, collect_constraints};
///
/// let term = Term::fun("f", Term::apply(Term::var("f"), Term::int(3)));
/// let set = collect_constraints(&term, &Environment::ocaml(), Options::OCAML)?;
/// assert_eq!(set.subexpressions[0].ty.to_string(), "'t1 -> 't2");
///
/// let [constraint] = &set.constraints[..] else { panic!("one application") };
/// let Requirement::Equal(left, right) = &constraint.requirement else { panic!("no let") };
/// assert_eq!(constraint.rule, Rule::Application);
/// assert_eq!(format!("{left} = {right}"), "'t1 = int -> 't2");
/// # Ok::<(), milner_textbook::Error>(())
/// ```
pub fn collect_constraints<'t>(
    term: &'t Term,
    environment: &Environment,
    options: Options,
) -> Result<ConstraintSet<'t>, Error> {
    collect(&Context::new(term, environment, options)?, term)
}

pub(crate) fn collect<'t>(context: &Context, term: &'t Term) -> Result<ConstraintSet<'t>, Error> {
    let set = ConstraintSet::default();
    let mut collector = Collector { context, scope: Vec::new(), current: None, set };
    collector.visit(term)?;
    Ok(collector.set)
}

/// What is known of a name that is bound inside the term.
enum Local {
    Monomorphic(Type),
    /// The constraint with this index will give it a scheme.
    Polymorphic(usize),
}

/// A subexpression's index and its preliminary type.
type Typed = (usize, Type);

struct Collector<'c, 't> {
    context: &'c Context<'c>,
    scope: Vec<(&'t Name, Local)>,
    /// The subexpression whose rule is being applied.
    current: Option<usize>,
    set: ConstraintSet<'t>,
}

impl<'t> Collector<'_, 't> {
    fn visit(&mut self, term: &'t Term) -> Result<Typed, Error> {
        let (here, parent, outer) = (self.set.subexpressions.len(), self.current, self.scope.len());
        // The row takes its place now, and gets its type once the parts have theirs.
        self.set.subexpressions.push(Subexpression { term, parent, ty: Type::tuple([]) });
        self.current = Some(here);
        let ty = match &term.kind {
            TermKind::Var(name) => self.variable(here, name, term.span),
            TermKind::Literal(_, type_name) => Ok(Type::constant(type_name)),
            TermKind::Infix(left, operator, right) => self.infix(left, operator, right),
            TermKind::Fun(parameter, body) => self.function(parameter, body),
            TermKind::Apply(function, argument) => self.application(here, function, argument),
            TermKind::If(condition, yes, no) => self.conditional(condition, yes, no),
            TermKind::Let(bindings, body) => self.let_in(bindings, body),
            TermKind::LetRec(bindings, body) => self.let_rec(bindings, body),
            TermKind::Tuple(parts) => self.tuple(parts),
            TermKind::Annotated(inner, ty) => self.annotated(inner, ty).map(|(_, ty)| ty),
        }?;
        self.current = parent;
        self.scope.truncate(outer);
        self.set.subexpressions[here].ty = self.context.budget.copy(&ty)?;
        Ok((here, ty))
    }

    fn variable(&mut self, here: usize, name: &Name, span: Span) -> Result<Type, Error> {
        let local = self.scope.iter().rfind(|(local, _)| *local == name).map(|(_, local)| local);
        let definition = match (local, self.context.environment.get(name)) {
            (Some(Local::Monomorphic(ty)), _) => return Ok(ty.clone()),
            (Some(Local::Polymorphic(definition)), _) => Some(*definition),
            (None, Some(scheme)) => {
                let ty = self.context.instantiate(scheme)?;
                if !scheme.quantified().is_empty() {
                    self.set.predefined.push(Instantiation::new(here, None, scheme, &ty));
                }
                return Ok(ty);
            }
            (None, None) => {
                self.context.environment.refuse_omitted_value(name, span)?;
                None
            }
        };
        let ty = self.context.fresh();
        self.require(Rule::Variable, here, Requirement::Instance { ty: ty.clone(), definition });
        Ok(ty)
    }

    fn function(&mut self, parameter: &'t Binder, body: &'t Term) -> Result<Type, Error> {
        let parameter_type = self.bind_monomorphic(parameter);
        Ok(Type::arrow(parameter_type, self.visit(body)?.1))
    }

    fn application(
        &mut self,
        here: usize,
        function: &'t Term,
        argument: &'t Term,
    ) -> Result<Type, Error> {
        let (_, function_type) = self.visit(function)?;
        let (_, argument_type) = self.visit(argument)?;
        let result = self.context.fresh();
        let wanted = Type::arrow(argument_type, result.clone());
        self.require(Rule::Application, here, Requirement::Equal(function_type, wanted));
        Ok(result)
    }

    fn infix(
        &mut self,
        left: &'t Term,
        operator: &'t Term,
        right: &'t Term,
    ) -> Result<Type, Error> {
        let (index, ty) = self.visit(operator)?;
        let known = ty.as_arrow().and_then(|(first, rest)| Some((first, rest.as_arrow()?)));
        let [first, second, result] = match known {
            Some((first, (second, result))) => [first, second, result].map(Type::clone),
            None => {
                let parts = [(); 3].map(|()| self.context.fresh());
                let [first, second, result] = parts.clone();
                let shape = Type::arrow(first, Type::arrow(second, result));
                self.require(Rule::Operator, index, Requirement::Equal(ty, shape));
                parts
            }
        };
        self.expect(Rule::Operand, left, first)?;
        self.expect(Rule::Operand, right, second)?;
        Ok(result)
    }

    fn conditional(&mut self, test: &'t Term, yes: &'t Term, no: &'t Term) -> Result<Type, Error> {
        self.expect(Rule::Condition, test, Type::constant("bool"))?;
        let (_, result) = self.visit(yes)?;
        self.expect(Rule::Branches, no, result.clone())?;
        Ok(result)
    }

    fn let_in(&mut self, bindings: &'t [Binding], body: &'t Term) -> Result<Type, Error> {
        let mut values = Vec::new();
        for Binding { binder, value } in bindings {
            values.push(match &binder.annotation {
                Some(annotation) => self.annotated(value, annotation)?,
                None => self.visit(value)?,
            });
        }
        self.bind_generalized(bindings, values)?;
        Ok(self.visit(body)?.1)
    }

    fn let_rec(&mut self, bindings: &'t [Binding], body: &'t Term) -> Result<Type, Error> {
        let outer = self.scope.len();
        let types: Vec<Type> = bindings.iter().map(|b| self.bind_monomorphic(&b.binder)).collect();
        let mut values = Vec::new();
        for (binding, ty) in bindings.iter().zip(types) {
            values.push((self.expect(Rule::Recursion, &binding.value, ty.clone())?, ty));
        }
        self.scope.truncate(outer);
        self.bind_generalized(bindings, values)?;
        Ok(self.visit(body)?.1)
    }

    fn tuple(&mut self, parts: &'t [Term]) -> Result<Type, Error> {
        let mut types = Vec::new();
        for part in parts {
            types.push(self.visit(part)?.1);
        }
        Ok(Type::tuple(types))
    }

    fn annotated(&mut self, term: &'t Term, annotation: &Type) -> Result<Typed, Error> {
        let ty = self.context.annotation(annotation);
        Ok((self.expect(Rule::Annotation, term, ty.clone())?, ty))
    }

    fn bind_monomorphic(&mut self, binder: &'t Binder) -> Type {
        let ty = self.context.binder_type(binder);
        self.scope.push((&binder.name, Local::Monomorphic(ty.clone())));
        ty
    }

    fn bind_generalized(
        &mut self,
        bindings: &'t [Binding],
        values: Vec<Typed>,
    ) -> Result<(), Error> {
        let outer = self.scope.len();
        for (Binding { binder, .. }, (index, ty)) in bindings.iter().zip(values) {
            let local = if self.context.options.mono {
                Local::Monomorphic(ty)
            } else {
                let requirement = self.generalization(binder.name.clone(), ty, outer)?;
                Local::Polymorphic(self.require(Rule::Let, index, requirement))
            };
            self.scope.push((&binder.name, local));
        }
        Ok(())
    }

    /// Asks to generalize `ty` where the first `outer` locals are in scope.
    fn generalization(&self, name: Name, ty: Type, outer: usize) -> Result<Requirement, Error> {
        let mut monomorphic = Vec::from_iter(self.context.global_variables.iter().cloned());
        let mut polymorphic = Vec::new();
        self.context.budget.spend(monomorphic.len() + outer)?;
        for (_, local) in &self.scope[..outer] {
            match local {
                Local::Monomorphic(ty) => {
                    self.context.budget.visit(ty)?;
                    monomorphic.extend(ty.variables());
                }
                Local::Polymorphic(definition) => polymorphic.push(*definition),
            }
        }
        Ok(Requirement::Generalize { name, ty, monomorphic, polymorphic })
    }

    /// Visits a term that must have a certain type, and gives its index.
    fn expect(&mut self, rule: Rule, term: &'t Term, expected: Type) -> Result<usize, Error> {
        let (index, ty) = self.visit(term)?;
        self.require(rule, index, Requirement::Equal(ty, expected));
        Ok(index)
    }

    /// Adds a constraint, and gives its index.
    fn require(&mut self, rule: Rule, subexpression: usize, requirement: Requirement) -> usize {
        self.set.constraints.push(Constraint { requirement, rule, subexpression });
        self.set.constraints.len() - 1
    }
}
