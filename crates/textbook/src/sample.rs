//! Terms for property tests and fuzzers.
//!
//! Terms drawn blindly are nearly all ill typed. So each is built to fit a goal type, with a slip
//! now and then. A goal has no variables: it has opaque constants, which the term cannot look
//! into, where the term is to be polymorphic.

use crate::types::{ARROW, TUPLE, WILDCARD};
use crate::{
    Binder, Binding, Budget, Environment, Name, Substitution, Term, TermKind, Type, unify,
};

const OPAQUE: &str = "opaque";
const PREDEFINED: [&str; 10] = ["+", "=", "@", ":=", "|>", "not", "fst", "snd", "ref", "!"];
/// The most nodes in the type of a call, which keeps the goals, and so the terms, small.
const CALL_SIZE: usize = 24;

impl Term {
    /// A term over [`Environment::ocaml`], picked by random bytes. A few hundred are enough.
    ///
    /// More than half of such terms are well typed, and many need `let` polymorphism. Fewer bytes
    /// tend to give a smaller term, so shrinking the bytes shrinks the term. Which term the bytes
    /// pick may change between versions: keep a finding as the term's text.
    ///
    /// ```
    /// use milner_textbook::{Environment, Options, Term, algorithm_w, explain};
    ///
    /// let (term, environment) = (Term::sample(b"any bytes at all"), Environment::ocaml());
    /// let in_one_pass = algorithm_w(&term, &environment, Options::OCAML);
    /// let in_two_passes = explain(&term, &environment, Options::OCAML)?.outcome;
    /// assert_eq!(in_one_pass.is_ok(), in_two_passes.is_ok());
    /// # Ok::<(), milner_textbook::Error>(())
    /// ```
    pub fn sample(choices: &[u8]) -> Self {
        let environment = Environment::ocaml();
        let predefined = environment.iter().filter(|(name, _)| PREDEFINED.contains(&&***name));
        let scope = predefined.map(|(name, scheme)| (name.clone(), scheme.body().clone()));
        let mut sampler = Sampler { choices, scope: scope.collect(), count: 0, slips: 0 };
        sampler.slips = sampler.pick(&[0, 4, 16, 48]);
        let length = sampler.below(7);
        sampler.program(length)
    }
}

struct Sampler<'c> {
    choices: &'c [u8],
    /// The predefined names, then the term's own. Every variable of a type here is quantified.
    scope: Vec<(Name, Type)>,
    /// How many names were made up.
    count: usize,
    /// How many of 256 chances to slip are taken.
    slips: usize,
}

/// Terms.
impl Sampler<'_> {
    /// Parameters and definitions, then a tuple of them all, so that the type shows each scheme.
    fn program(&mut self, length: usize) -> Term {
        if length == 0 {
            let goal = self.ty(2, &[]);
            let last = self.term(&goal, 3);
            let mut parts = Vec::from_iter(self.locals().iter().map(|(name, _)| Term::var(name)));
            if parts.is_empty() {
                return last;
            }
            parts.push(last);
            return Term::tuple(parts);
        }
        if self.below(4) == 3 {
            let ty = if self.below(2) == 0 { self.opaque() } else { self.ty(2, &[]) };
            return self.function(&ty, |sampler| sampler.program(length - 1));
        }
        self.definition(3, |sampler| sampler.program(length - 1))
    }

    fn term(&mut self, goal: &Type, depth: usize) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return self.call(goal, 0, 0) };
        match self.below(16) {
            0 => self.call(goal, 0, 0),
            1..=6 => self.call(goal, 2, depth),
            7..=9 => self.definition(depth, |sampler| sampler.term(goal, depth)),
            10 => {
                let condition = self.term(&Type::constant("bool"), depth / 2);
                Term::if_then_else(condition, self.term(goal, depth), self.term(goal, depth))
            }
            11 => {
                let parameter = self.ty(1, &[]);
                let function = self.term(&Type::arrow(parameter.clone(), goal.clone()), depth);
                Term::apply(function, self.term(&parameter, depth))
            }
            12 => Term::annotated(self.term(goal, depth), self.annotation(goal)),
            _ => self.construct(goal, depth),
        }
    }

    /// A name in scope, with as many arguments as make it fit the goal.
    fn call(&mut self, goal: &Type, most_arguments: usize, depth: usize) -> Term {
        if !self.locals().is_empty() && self.slip() {
            let (name, _) = self.pick_local();
            let count = self.below(most_arguments + 1);
            let parameters = Vec::from_iter((0..count).map(|_| self.opaque()));
            return self.apply(&name, &parameters, depth);
        }
        let mut fits = Vec::new();
        for (index, (name, ty)) in self.scope.iter().enumerate() {
            let is_hidden = self.scope[index + 1..].iter().any(|(later, _)| later == name);
            let mut result = Some(ty).filter(|_| !is_hidden);
            for count in 0..=most_arguments {
                let Some(rest) = result else { break };
                let budget = Budget::default();
                if let Ok(unifier) = unify(rest, goal, &budget)
                    && let Ok(instance) = unifier.apply(ty, &budget)
                    && instance.nodes().count() <= CALL_SIZE
                {
                    let weight = if index < PREDEFINED.len() { 1 } else { 4 };
                    fits.extend(vec![(name.clone(), instance, count); weight]);
                }
                result = rest.as_arrow().map(|(_, result)| result);
            }
        }
        if fits.is_empty() {
            return self.construct(goal, depth);
        }
        let (name, ty, count) = self.pick(&fits);
        let instance = self.instance(&ty, |sampler| sampler.ty(1, &[]));
        let arrows = std::iter::successors(instance.as_arrow(), |(_, rest)| rest.as_arrow());
        let parameters = Vec::from_iter(arrows.take(count).map(|(first, _)| first.clone()));
        self.apply(&name, &parameters, depth)
    }

    fn apply(&mut self, name: &str, parameters: &[Type], depth: usize) -> Term {
        if let [left, right] = parameters
            && !name.starts_with(|c: char| c.is_alphabetic() || c == '!')
        {
            return Term::infix(self.term(left, depth), name, self.term(right, depth));
        }
        parameters.iter().fold(Term::var(name), |term, ty| Term::apply(term, self.term(ty, depth)))
    }

    /// A term of the form that the goal's constructor calls for.
    fn construct(&mut self, goal: &Type, depth: usize) -> Term {
        let anything = || Term::apply(Term::var("failwith"), Term::string(""));
        let Type::Constructor(name, parts) = goal else { return anything() };
        match (&**name, &parts[..]) {
            (ARROW, [parameter, result]) => self.function(parameter, |s| s.term(result, depth)),
            (TUPLE, _) => Term::tuple(parts.iter().map(|part| self.term(part, depth))),
            ("ref", [contents]) => Term::apply(Term::var("ref"), self.term(contents, depth)),
            ("int", _) => Term::int(self.pick(&[0, 1, -1])),
            ("bool", _) => Term::bool(self.pick(&[true, false])),
            ("unit", _) => Term::literal("()", "unit"),
            _ => anything(),
        }
    }

    fn function(&mut self, parameter: &Type, body: impl FnOnce(&mut Self) -> Term) -> Term {
        let binder = self.binder(parameter, true);
        self.scope.push((binder.name.clone(), parameter.clone()));
        let body = body(self);
        self.scope.pop();
        Term::fun(binder, body)
    }

    /// A `let` or a `let rec` around `body`.
    fn definition(&mut self, depth: usize, body: impl FnOnce(&mut Self) -> Term) -> Term {
        let (outer, is_recursive) = (self.scope.len(), self.below(5) == 4);
        let mut planned = Vec::new();
        for index in 0..self.pick(&[1, 1, 1, 2]) {
            let variables = ["a", "b"].map(Type::var);
            let scheme = if is_recursive || self.below(3) < 2 {
                let parameter =
                    if self.below(2) == 0 { self.pick(&variables) } else { self.ty(1, &variables) };
                let used = Vec::from_iter(parameter.variables().into_iter().map(Type::Var));
                Type::arrow(parameter, self.ty(1, &used))
            } else {
                self.ty(2, &[])
            };
            let goal = self.instance(&scheme, Self::opaque);
            planned.push((self.binder(&goal, index == 0), goal, scheme));
        }
        if is_recursive {
            self.scope.extend(planned.iter().map(|(b, goal, _)| (b.name.clone(), goal.clone())));
        }
        let mut bindings = Vec::new();
        for (binder, goal, _) in &planned {
            let value = if is_recursive || self.below(4) < 3 && goal.as_arrow().is_some() {
                self.construct(goal, depth)
            } else {
                self.term(goal, depth)
            };
            bindings.push(Binding { binder: binder.clone(), value });
        }
        self.scope.truncate(outer);
        self.scope.extend(planned.into_iter().map(|(binder, _, scheme)| (binder.name, scheme)));
        let body = Box::new(self.after_uses(body));
        self.scope.truncate(outer);
        if is_recursive { TermKind::LetRec(bindings, body) } else { TermKind::Let(bindings, body) }
            .into()
    }

    /// Perhaps calls the latest name at two types, ahead of `body`.
    fn after_uses(&mut self, body: impl FnOnce(&mut Self) -> Term) -> Term {
        let (name, scheme) = self.scope[self.scope.len() - 1].clone();
        let Some((parameter, _)) = scheme.as_arrow().filter(|_| self.below(2) == 1) else {
            return body(self);
        };
        let uses = [(); 2].map(|()| {
            let parameter = self.instance(parameter, |sampler| sampler.ty(1, &[]));
            self.apply(&name, &[parameter], 0)
        });
        Term::let_in(WILDCARD, Term::tuple(uses), body(self))
    }

    fn binder(&mut self, ty: &Type, may_shadow: bool) -> Binder {
        self.count += 1;
        let name = if may_shadow && !self.locals().is_empty() && self.below(16) == 15 {
            self.pick_local().0
        } else {
            format!("x{}", self.count).into()
        };
        Binder { name, annotation: (self.below(12) == 11).then(|| self.annotation(ty)) }
    }

    fn pick_local(&mut self) -> (Name, Type) {
        let index = self.below(self.locals().len());
        self.locals()[index].clone()
    }

    fn locals(&self) -> &[(Name, Type)] {
        &self.scope[PREDEFINED.len()..]
    }
}

/// Types and choices.
impl Sampler<'_> {
    fn ty(&mut self, depth: usize, variables: &[Type]) -> Type {
        let part = |sampler: &mut Self| sampler.ty(depth - 1, variables);
        match self.below(if depth == 0 { 6 } else { 12 }) {
            0..=3 if !variables.is_empty() => self.pick(variables),
            2..=4 if !self.locals().is_empty() => {
                let (_, ty) = self.pick_local();
                let is_usable = ty.variables().is_empty() && ty.nodes().count() <= 3;
                if is_usable { ty } else { Type::constant("bool") }
            }
            0..=5 => Type::constant(self.pick(&["int", "bool", "unit"])),
            6 | 7 => Type::arrow(part(self), part(self)),
            8 | 9 => Type::tuple((0..self.pick(&[2, 2, 2, 3])).map(|_| part(self))),
            _ => Type::constructor(self.pick(&["ref", "list"]), [part(self)]),
        }
    }

    fn opaque(&mut self) -> Type {
        self.count += 1;
        Type::constant(&format!("{OPAQUE}{}", self.count))
    }

    fn instance(&mut self, ty: &Type, mut choose: impl FnMut(&mut Self) -> Type) -> Type {
        Substitution::from_iter(ty.variables().into_iter().map(|variable| (variable, choose(self))))
            .apply(ty, &Budget::default())
            .expect("sampled types are far below the limits")
    }

    /// The type as it can be written, with `_` or a type variable for what is opaque.
    fn annotation(&mut self, ty: &Type) -> Type {
        match ty {
            Type::Constructor(name, parts) if !name.starts_with(OPAQUE) && self.below(4) < 3 => {
                Type::constructor(name, parts.iter().map(|part| self.annotation(part)))
            }
            _ => Type::var(self.pick(&[WILDCARD, WILDCARD, WILDCARD, WILDCARD, "a", "t1"])),
        }
    }

    fn slip(&mut self) -> bool {
        self.below(256) + self.slips >= 256
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    /// Zero once the bytes run out, which is always the choice that ends the term soonest.
    fn below(&mut self, bound: usize) -> usize {
        self.choices.split_off_first().map_or(0, |&byte| usize::from(byte) % bound)
    }
}
