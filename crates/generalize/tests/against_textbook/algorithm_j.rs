//! Algorithm J on the graph and the generalizer, against Algorithm W.

use std::collections::HashMap;

use milner_generalize::{Generalizer, Scheme, Scope};
use milner_textbook::{
    self as book, Binder, Binding, Environment, Name, Options, Term, TermKind, algorithm_w,
};
use milner_unify::{Constructor, Failure, Level, Type};
use proptest::prelude::*;

use crate::{Types, seeded};

/// The ways to drive the engine. Only the first two may change an answer.
#[derive(Clone, Copy, Debug)]
struct Style {
    value_restriction: bool,
    mono: bool,
    /// Leave the occurs check to the end, and the lowering of levels to the end of each scope.
    batched: bool,
    /// Turn each `let`'s scheme into a template.
    freeze: bool,
    /// Restrict the only binding of a `let` by the shorter way.
    restrict_alone: bool,
    /// Infer the subexpressions at this depth twice, and roll back the first time.
    rehearsal_depth: usize,
}

fn styles() -> impl Strategy<Value = Style> {
    (any::<[bool; 4]>(), prop::bool::weighted(0.1), 0..12usize).prop_map(
        |([value_restriction, batched, freeze, restrict_alone], mono, rehearsal_depth)| Style {
            value_restriction,
            mono,
            batched,
            freeze,
            restrict_alone,
            rehearsal_depth,
        },
    )
}

/// Milner's Algorithm J: types are unified in place, and levels stand in for the environment.
struct AlgorithmJ<'e> {
    types: Types,
    generalizer: Generalizer,
    style: Style,
    environment: &'e Environment,
    locals: Vec<(Name, Scheme)>,
    /// The variables that annotations name. Each belongs to the scope of the whole term.
    named: HashMap<Name, Type>,
    outermost: Scope,
    /// The levels of the open scopes.
    boundaries: Vec<Level>,
    depth: usize,
}

fn algorithm_j(term: &Term, environment: &Environment, style: Style) -> Result<String, Failure> {
    let (mut types, mut generalizer) = (Types::default(), Generalizer::default());
    let outermost = generalizer.enter(&mut types.graph)?;
    let (locals, named) = (Vec::new(), HashMap::new());
    let (boundaries, depth) = (vec![outermost.level()], 0);
    let mut j = AlgorithmJ {
        types,
        generalizer,
        style,
        environment,
        locals,
        named,
        outermost,
        boundaries,
        depth,
    };
    let ty = j.infer(term)?;
    j.close(outermost, &[(term, ty)])?;
    j.types.graph.check_cycles()?;
    Ok(j.types.read(ty).to_ocaml())
}

impl AlgorithmJ<'_> {
    fn infer(&mut self, term: &Term) -> Result<Type, Failure> {
        let (outer, scopes) = (self.locals.len(), self.boundaries.len());
        self.depth += 1;
        if self.depth == self.style.rehearsal_depth {
            let (snapshot, named) = (self.types.graph.snapshot(), self.named.clone());
            let _verdict = self.rule(term);
            self.types.graph.rollback(snapshot);
            self.named = named;
            self.boundaries.truncate(scopes);
            self.assert_invariants();
            self.locals.truncate(outer);
        }
        let result = self.rule(term);
        self.depth -= 1;
        self.locals.truncate(outer);
        result.inspect(|_| self.assert_invariants())
    }

    fn assert_invariants(&self) {
        assert_eq!(self.types.graph.check_invariants(&self.boundaries), Ok(()));
    }

    fn rule(&mut self, term: &Term) -> Result<Type, Failure> {
        Ok(match &term.kind {
            TermKind::Var(name) => {
                let scheme = self.scheme_of(name);
                self.generalizer.instantiate(&mut self.types.graph, scheme)?
            }
            TermKind::Literal(_, type_name) => self.types.apply(type_name, &[]),
            TermKind::Infix(left, operator, right) => self.call(operator, &[left, right])?,
            TermKind::Apply(function, argument) => self.call(function, &[argument])?,
            TermKind::Fun(binder, body) => {
                let parameter = self.binder_type(binder);
                self.locals.push((binder.name.clone(), Scheme::of(parameter)));
                let result = self.infer(body)?;
                self.types.apply("->", &[parameter, result])
            }
            TermKind::If(condition, yes, no) => {
                let bool = self.types.apply("bool", &[]);
                self.check(condition, bool)?;
                let result = self.infer(yes)?;
                self.check(no, result)?
            }
            TermKind::Let(bindings, body) | TermKind::LetRec(bindings, body) => {
                self.define(bindings, matches!(term.kind, TermKind::LetRec(..)))?;
                self.infer(body)?
            }
            TermKind::Tuple(parts) => {
                let parts: Result<Vec<_>, _> = parts.iter().map(|part| self.infer(part)).collect();
                self.types.apply("*", &parts?)
            }
            TermKind::Annotated(inner, written) => {
                let ty = self.annotation(written);
                self.check(inner, ty)?
            }
            _ => panic!("no rule for {term}"),
        })
    }

    fn call(&mut self, function: &Term, arguments: &[&Term]) -> Result<Type, Failure> {
        let mut ty = self.infer(function)?;
        for argument in arguments {
            let (argument, result) = (self.infer(argument)?, self.types.graph.variable());
            let wanted = self.types.apply("->", &[argument, result]);
            self.unify(ty, wanted)?;
            ty = result;
        }
        Ok(ty)
    }

    fn define(&mut self, bindings: &[Binding], is_recursive: bool) -> Result<(), Failure> {
        let outer = self.locals.len();
        let scope = (!self.style.mono).then(|| self.generalizer.enter(&mut self.types.graph));
        let scope = scope.transpose()?;
        self.boundaries.extend(scope.map(Scope::level));
        let values =
            Vec::from_iter(bindings.iter().map(|b| (&b.value, self.binder_type(&b.binder))));
        let names = || bindings.iter().map(|binding| binding.binder.name.clone());
        let mut schemes = Vec::from_iter(values.iter().map(|&(_, ty)| Scheme::of(ty)));
        if is_recursive {
            self.locals.extend(names().zip(schemes.iter().copied()));
        }
        for &(value, ty) in &values {
            self.check(value, ty)?;
        }
        if let Some(scope) = scope {
            schemes = self.close(scope, &values)?;
        }
        self.locals.truncate(outer);
        self.locals.extend(names().zip(schemes));
        Ok(())
    }

    /// Leaves a scope, and gives the schemes of the values that were inferred in it.
    fn close(&mut self, scope: Scope, values: &[(&Term, Type)]) -> Result<Vec<Scheme>, Failure> {
        let (Types { graph, constructors }, generalizer) = (&mut self.types, &mut self.generalizer);
        let is_covariant = |constructor: Constructor, position| {
            matches!(
                (&*constructors[constructor.index()].0, position),
                ("*" | "list", _) | ("->", 1)
            )
        };
        self.boundaries.retain(|&level| level < scope.level());
        generalizer.leave(graph, scope)?;
        for &(value, ty) in values {
            if !self.style.value_restriction || value.is_value() {
                continue;
            }
            if !self.style.restrict_alone || values.len() > 1 {
                generalizer.restrict(graph, scope, ty, is_covariant)?;
            } else if !generalizer.restrict_alone(graph, scope, ty, is_covariant)? {
                return Ok(vec![Scheme::of(ty)]);
            }
        }
        let schemes = values.iter().map(|&(_, ty)| {
            let scheme = generalizer.generalize(graph, scope, ty)?;
            if self.style.freeze { generalizer.freeze(graph, scheme, 0) } else { Ok(scheme) }
        });
        schemes.collect()
    }

    fn check(&mut self, term: &Term, expected: Type) -> Result<Type, Failure> {
        let found = self.infer(term)?;
        self.unify(found, expected).map(|()| expected)
    }

    fn unify(&mut self, left: Type, right: Type) -> Result<(), Failure> {
        let graph = &mut self.types.graph;
        if self.style.batched { graph.unify_batched(left, right) } else { graph.unify(left, right) }
    }

    fn scheme_of(&mut self, name: &str) -> Scheme {
        if let Some(&(_, scheme)) = self.locals.iter().rfind(|(local, _)| &**local == name) {
            return scheme;
        }
        let scheme = self.environment.get(name).expect("sampled terms use no unbound name");
        let body = self.template(scheme.body(), scheme.quantified());
        Scheme::template(body, scheme.quantified().len() as u32)
    }

    fn template(&mut self, ty: &book::Type, parameters: &[Name]) -> Type {
        match ty {
            book::Type::Var(name) => {
                let number = parameters.iter().position(|other| other == name).unwrap();
                self.types.graph.parameter(number as u32, 0)
            }
            book::Type::Constructor(name, parts) => {
                let parts = Vec::from_iter(parts.iter().map(|ty| self.template(ty, parameters)));
                let constructor = self.types.constructor(name, parts.len());
                self.types.graph.frozen_apply(constructor, &parts)
            }
        }
    }

    fn binder_type(&mut self, binder: &Binder) -> Type {
        self.annotation(binder.annotation.as_ref().unwrap_or(&book::Type::var("_")))
    }

    fn annotation(&mut self, written: &book::Type) -> Type {
        let graph = &mut self.types.graph;
        match written {
            book::Type::Var(name) if &**name == "_" => graph.variable(),
            book::Type::Var(name) => *self.named.entry(name.clone()).or_insert_with(|| {
                let variable = graph.variable();
                graph.set_level(variable, self.outermost.level());
                variable
            }),
            book::Type::Constructor(name, parts) => {
                let parts = Vec::from_iter(parts.iter().map(|part| self.annotation(part)));
                self.types.apply(name, &parts)
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    /// The textbook's own tests hold `Term::sample` to its shares of well-typed and polymorphic terms.
    #[test]
    fn algorithm_j_on_the_engine_agrees_with_algorithm_w(
        choices in prop::collection::vec(any::<u8>(), 0..400),
        style in styles(),
    ) {
        let (term, environment) = (Term::sample(&choices), Environment::ocaml());
        let options = if style.value_restriction { Options::OCAML } else { Options::PURE };
        let expected = algorithm_w(&term, &environment, options.mono(style.mono));
        prop_assume!(matches!(expected, Ok(_) | Err(book::Error::Type(_))));
        let found = algorithm_j(&term, &environment, style);
        prop_assert!(!matches!(found, Err(Failure::Limit(_) | Failure::Escape(_))), "{}", term);
        prop_assert_eq!(found.ok(), expected.ok().map(|scheme| scheme.to_ocaml()), "{}", term);
    }
}
