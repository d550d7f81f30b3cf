//! The unifier against Robinson's algorithm, and Algorithm J on the engine against Algorithm W.

use std::collections::HashMap;

use milner_generalize::{Generalizer, Scheme, Scope, is_quantified};
use milner_textbook::{
    self as book, Binder, Binding, Budget, Environment, Name, Options, Substitution, Term,
    TermKind, UnifyError, algorithm_w,
};
use milner_unify::{Constructor, Failure, Graph, Level, Shape, Snapshot, Type};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// A fixed seed, unless `PROPTEST_RNG_SEED` gives another. `PROPTEST_CASES` can raise the count.
fn seeded(cases: u32) -> ProptestConfig {
    let default = ProptestConfig::default();
    let rng_seed = match default.rng_seed {
        RngSeed::Random => RngSeed::Fixed(1965),
        chosen => chosen,
    };
    let cases = cases.max(default.cases);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..default }
}

/// A graph, and the textbook's name for each of its constructors.
#[derive(Default)]
struct Types {
    graph: Graph,
    constructors: Vec<(Name, usize, Constructor)>,
}

impl Types {
    fn constructor(&mut self, name: &str, arity: usize) -> Constructor {
        let known = self.constructors.iter().find(|known| (&*known.0, known.1) == (name, arity));
        known.map(|known| known.2).unwrap_or_else(|| {
            let constructor = self.graph.declare(arity as u32);
            self.constructors.push((name.into(), arity, constructor));
            constructor
        })
    }

    fn apply(&mut self, name: &str, arguments: &[Type]) -> Type {
        let constructor = self.constructor(name, arguments.len());
        self.graph.apply(constructor, arguments)
    }

    /// The textbook's scheme for a live type or a constant.
    fn read(&self, ty: Type) -> book::Scheme {
        let mut quantified = Vec::new();
        let body = self.read_tree(ty, &mut quantified, 1);
        book::Scheme::new(quantified, body)
    }

    fn read_tree(&self, ty: Type, quantified: &mut Vec<Name>, depth: usize) -> book::Type {
        assert!(depth <= book::Limit::TypeDepth.maximum(), "a cycle went unnoticed");
        let ty = self.graph.resolve(ty);
        if let Shape::Apply(constructor) = self.graph.shape(ty) {
            let parts =
                self.graph.arguments(ty).map(|ty| self.read_tree(ty, quantified, depth + 1));
            return book::Type::constructor(&self.constructors[constructor.index()].0, parts);
        }
        let name = Name::from(format!("v{}", ty.index()));
        quantified.extend(is_quantified(&self.graph, ty).then(|| name.clone()));
        book::Type::Var(name)
    }
}

#[derive(Clone, Debug)]
enum Operation {
    Variable,
    /// Applies a constructor to earlier types, so that types share parts. With `true`, the result
    /// is frozen if it can be a constant.
    Build(&'static str, Vec<Index>, bool),
    Unify(Index, Index),
    Check,
    Snapshot,
    Rollback(Index),
    Commit(Index),
}

fn operations() -> impl Strategy<Value = Vec<Operation>> {
    let constructors = &[("->", 2), ("->", 2), ("->", 2), ("list", 1), ("*", 3), ("int", 0)][..];
    let build = any::<([Index; 3], bool)>();
    let operation = prop_oneof![
        4 => Just(Operation::Variable),
        8 => (select(constructors), build).prop_map(|((name, arity), (arguments, frozen))| {
            Operation::Build(name, arguments[..arity].to_vec(), frozen)
        }),
        6 => any::<(Index, Index)>().prop_map(|(left, right)| Operation::Unify(left, right)),
        1 => Just(Operation::Check),
        3 => Just(Operation::Snapshot),
        1 => any::<Index>().prop_map(Operation::Rollback),
        1 => any::<Index>().prop_map(Operation::Commit),
    ];
    prop::collection::vec(operation, 0..60)
}

/// What the textbook knows, which a snapshot simply copies.
#[derive(Clone)]
struct Model {
    types: Vec<(Type, book::Type)>,
    /// `None` once the equations have no solution, which a batched unifier may not know yet.
    unifier: Option<Substitution>,
}

impl Model {
    fn unifier_with(&self, [left, right]: [usize; 2]) -> Result<Option<Substitution>, book::Limit> {
        let Some(so_far) = &self.unifier else { return Ok(None) };
        let budget = Budget::default();
        let [left, right] = [left, right].map(|index| so_far.apply(&self.types[index].1, &budget));
        match book::unify(&left?, &right?, &budget) {
            Ok(unifier) => unifier.compose(so_far, &budget).map(Some),
            Err(UnifyError::Conflict(_)) => Ok(None),
            Err(UnifyError::Limit(limit)) => Err(limit),
        }
    }

    /// Two unifiers are renamings of each other just when they give all types the same text.
    fn assert_same_unifier(&self, types: &Types) -> Result<(), book::Limit> {
        let Some(unifier) = &self.unifier else { return Ok(()) };
        let expected = book::Type::tuple(self.types.iter().map(|(_, ty)| ty.clone()));
        let expected = unifier.apply(&expected, &Budget::default())?;
        let found = self.types.iter().map(|&(ty, _)| types.read(ty).body().clone());
        assert_eq!(book::Type::tuple(found).to_ocaml(), expected.to_ocaml());
        Ok(())
    }
}

/// Does each operation on both sides, and compares them after each, as far as the textbook goes.
fn replay(operations: &[Operation], batched: bool) -> Result<(), book::Limit> {
    let mut types = Types::default();
    let mut model = Model { types: Vec::new(), unifier: Some(Substitution::default()) };
    let mut open: Vec<(Snapshot, Model)> = Vec::new();
    let start = [Operation::Variable, Operation::Variable, Operation::Variable];
    for operation in start.iter().chain(operations).chain([&Operation::Check]) {
        let count = model.types.len();
        let mut must_roll_back = false;
        match operation {
            Operation::Variable => {
                model.types.push((types.graph.variable(), book::Type::var(&format!("v{count}"))));
            }
            Operation::Build(name, arguments, frozen) => {
                let (ids, trees): (Vec<_>, Vec<_>) =
                    arguments.iter().map(|index| index.get(&model.types).clone()).unzip();
                let constructor = types.constructor(name, ids.len());
                let id = if *frozen && ids.iter().all(|id| id.is_constant()) {
                    types.graph.frozen_apply(constructor, &ids)
                } else {
                    types.graph.apply(constructor, &ids)
                };
                model.types.push((id, book::Type::constructor(name, trees)));
            }
            Operation::Unify(left, right) => {
                let sides = [left.index(count), right.index(count)];
                let (expected, [left, right]) =
                    (model.unifier_with(sides)?, sides.map(|index| model.types[index].0));
                if batched {
                    must_roll_back = types.graph.unify_batched(left, right).is_err();
                    assert!(!must_roll_back || expected.is_none(), "a solution was missed");
                    model.unifier = expected;
                } else {
                    assert_eq!(types.graph.unify(left, right).is_ok(), expected.is_some());
                    model.unifier = expected.or(model.unifier);
                }
            }
            Operation::Check => {
                must_roll_back = types.graph.check_cycles().is_err();
                assert_eq!(must_roll_back, model.unifier.is_none());
            }
            Operation::Snapshot => open.push((types.graph.snapshot(), model.clone())),
            Operation::Rollback(_) | Operation::Commit(_) if open.is_empty() => {}
            Operation::Rollback(which) => {
                let (snapshot, saved) = open.drain(which.index(open.len())..).next().unwrap();
                types.graph.rollback(snapshot);
                model = saved;
            }
            Operation::Commit(which) => {
                types.graph.commit(open.drain(which.index(open.len())..).next().unwrap().0);
            }
        }
        if must_roll_back {
            let Some((snapshot, saved)) = open.pop() else { break };
            types.graph.rollback(snapshot);
            model = saved;
        }
        assert_eq!(types.graph.check_invariants(&[]), Ok(()), "after {operation:?}");
        model.assert_same_unifier(&types)?;
    }
    Ok(())
}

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

    #[test]
    fn the_immediate_unifier_agrees_with_robinson(operations in operations()) {
        prop_assume!(replay(&operations, false).is_ok());
    }

    #[test]
    fn the_batched_unifier_agrees_with_robinson(operations in operations()) {
        prop_assume!(replay(&operations, true).is_ok());
    }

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
