//! The session against the textbook's Algorithm W, and trees against their text.

use milner::tree::{self, Annotation, Builder, Expr, Pattern, Tree, Typing};
use milner::{Report, Session, Verdict};
use milner_textbook::{
    Binder, Binding, Environment, Error, Options, Term, TermKind, Type, algorithm_w,
};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

/// `PROPTEST_RNG_SEED` picks other terms.
const SEED: u64 = 1978;
const CASES: u32 = 2000;

/// Runs `property`, which says whether the term is well typed, with and without `let`
/// polymorphism. One session checks all the terms of each run, so none may leave a trace.
fn for_sampled_terms(property: impl Fn(&mut Session, &Term) -> Result<bool, TestCaseError>) {
    for let_polymorphism in [true, false] {
        let mut config = ProptestConfig { cases: CASES, ..ProptestConfig::default() };
        config.failure_persistence = None;
        if config.rng_seed == RngSeed::Random {
            config.rng_seed = RngSeed::Fixed(SEED);
        }
        let state = std::cell::RefCell::new((Session::new(), [0, 0]));
        state.borrow_mut().0.options_mut().let_polymorphism = let_polymorphism;
        let choices = prop::collection::vec(any::<u8>(), 0..400);
        let outcome = TestRunner::new(config).run(&choices, |choices| {
            let (session, verdicts) = &mut *state.borrow_mut();
            verdicts[usize::from(property(session, &Term::sample(&choices))?)] += 1;
            Ok(())
        });
        outcome.unwrap_or_else(|failure| panic!("let_polymorphism {let_polymorphism}: {failure}"));
        let verdicts = state.into_inner().1;
        assert!(verdicts.iter().all(|&count| count > CASES / 10), "lopsided: {verdicts:?}");
    }
}

/// Numbers a type's variables in order of first appearance, since annotations name some.
fn renamed(ty: &str) -> String {
    let (mut seen, mut pieces) = (Vec::new(), ty.split('\''));
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let end = piece.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(piece.len());
        let (name, rest) = piece.split_at(end);
        let number = seen.iter().position(|&known| known == name).unwrap_or_else(|| {
            seen.push(name);
            seen.len() - 1
        });
        text += &format!("'{}{number}{rest}", if name.starts_with('_') { "_" } else { "" });
    }
    text
}

#[test]
fn the_session_agrees_with_algorithm_w() {
    let environment = Environment::ocaml();
    for_sampled_terms(|session, term| {
        let options = Options::OCAML.mono(!session.options().let_polymorphism);
        let expected = match algorithm_w(term, &environment, options) {
            Ok(scheme) => Ok(renamed(&scheme.to_ocaml())),
            Err(Error::Type(_)) => Err(Verdict::IllTyped),
            Err(no_verdict) => return Err(TestCaseError::reject(no_verdict.to_string())),
        };
        let found = session.infer(&term.to_string());
        let found = found.map(|ty| renamed(&ty)).map_err(|report| report.verdict());
        prop_assert_eq!(&found, &expected, "{}", term);
        Ok(found.is_ok())
    });
}

/// Builds a term's tree, and notes what each variable refers to.
struct Translation<'a> {
    b: Builder<'a>,
    scope: Vec<(&'a str, Pattern)>,
    expressions: Vec<Expr>,
    uses: Vec<(Expr, Pattern)>,
}

impl<'a> Translation<'a> {
    fn annotation(&self, ty: &Type) -> Annotation {
        let (name, parts) = match ty {
            Type::Var(name) if &**name == "_" => return self.b.any_type(),
            Type::Var(name) => return self.b.type_variable(name),
            Type::Constructor(name, parts) => (name, parts),
        };
        let parts = Vec::from_iter(parts.iter().map(|part| self.annotation(part)));
        match &**name {
            "_" => self.b.any_type(),
            "->" => self.b.arrow_type([parts[0]], parts[1]),
            "*" => self.b.tuple_type(parts),
            _ => self.b.named_type(name, parts),
        }
    }

    fn binder(&mut self, binder: &'a Binder) -> Pattern {
        let variable = self.b.bind(&binder.name);
        self.scope.push((&binder.name, variable));
        let annotated = |ty| self.b.annotated_pattern(variable, self.annotation(ty));
        binder.annotation.as_ref().map_or(variable, annotated)
    }

    fn binders(&mut self, bindings: &'a [Binding]) -> Vec<Pattern> {
        bindings.iter().map(|binding| self.binder(&binding.binder)).collect()
    }

    fn values(&mut self, bindings: &'a [Binding]) -> Vec<Expr> {
        bindings.iter().map(|binding| self.term(&binding.value)).collect()
    }

    fn term(&mut self, term: &'a Term) -> Expr {
        let (b, outer) = (self.b, self.scope.len());
        let expression = match &term.kind {
            TermKind::Var(name) => {
                let (used, bound) = (b.var(name), self.scope.iter().rfind(|own| own.0 == &**name));
                self.uses.extend(bound.map(|&(_, binder)| (used, binder)));
                used
            }
            TermKind::Literal(text, ty) => match &**ty {
                "int" => b.int(),
                "string" => b.string(""),
                _ => b.construct(text, []),
            },
            TermKind::Infix(left, operator, right) => {
                b.apply(self.term(operator), [self.term(left), self.term(right)])
            }
            TermKind::Fun(binder, body) => b.fun([self.binder(binder)], self.term(body)),
            TermKind::Apply(function, argument) => {
                b.apply(self.term(function), [self.term(argument)])
            }
            TermKind::If(condition, yes, no) => {
                b.if_then_else(self.term(condition), self.term(yes), self.term(no))
            }
            TermKind::Let(bindings, body) => {
                let values = self.values(bindings);
                b.let_in(self.binders(bindings).into_iter().zip(values), self.term(body))
            }
            TermKind::LetRec(bindings, body) => {
                let binders = self.binders(bindings);
                b.let_rec_in(binders.into_iter().zip(self.values(bindings)), self.term(body))
            }
            TermKind::Tuple(parts) => b.tuple(parts.iter().map(|part| self.term(part))),
            TermKind::Annotated(inner, ty) => b.annotated(self.term(inner), self.annotation(ty)),
            other => panic!("no translation of {other:?}"),
        };
        self.scope.truncate(outer);
        self.expressions.push(expression);
        expression
    }
}

/// Whether the instantiation at `used` turns `general` into `instance`.
fn instantiates(typing: &Typing, used: Expr, general: tree::Type, instance: tree::Type) -> bool {
    if let Some((_, ty)) = typing.instantiation(used).find(|pair| pair.0 == general) {
        return ty == instance;
    }
    let mut parts = general.arguments().zip(instance.arguments());
    match general.constructor() {
        None => general == instance,
        constructor => {
            constructor == instance.constructor()
                && parts.all(|(general, instance)| instantiates(typing, used, general, instance))
        }
    }
}

#[test]
fn a_tree_has_the_types_of_its_text() {
    for_sampled_terms(|session, term| {
        let tree = Tree::new(session);
        let mut translation =
            Translation { b: tree.at(0..0), scope: vec![], expressions: vec![], uses: vec![] };
        let root = translation.term(term);
        let (typing, text) = (session.infer_tree(&tree, root), session.infer(&term.to_string()));
        let verdict = Report::verdict;
        let found = typing.as_ref().map(|typing| typing.expression(root).unwrap().to_string());
        prop_assert_eq!(
            found.map(|ty| renamed(&ty)).map_err(verdict),
            text.as_ref().map(|ty| renamed(ty)).map_err(verdict),
            "{}",
            term
        );
        let Ok(typing) = typing else { return Ok(false) };
        for expression in translation.expressions {
            prop_assert!(typing.expression(expression).is_some(), "a part has no type: {}", term);
        }
        for (used, binder) in translation.uses {
            let (general, instance) = (typing.binder(binder), typing.expression(used));
            let fits = instantiates(&typing, used, general.unwrap(), instance.unwrap());
            prop_assert!(fits, "{:?} does not give {:?}: {}", general, instance, term);
        }
        Ok(true)
    });
}
