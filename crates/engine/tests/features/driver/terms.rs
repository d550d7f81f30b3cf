//! The model's types: plain trees and one substitution. A recursive type is a variable whose
//! value mentions it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::rc::Rc;

use milner_engine::Labels;

use super::language::Cycles;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Variable(usize),
    Constant(&'static str),
    /// Every constructor takes its arguments one by one.
    Apply(Rc<Term>, Rc<Term>),
    /// A field, and the rest of its row.
    Field(Labels, &'static str, Rc<Term>, Rc<Term>),
    Forall(Vec<usize>, Rc<Term>),
}

impl Term {
    pub const EMPTY: Self = Self::Constant("()");

    pub fn applied(self, argument: Self) -> Self {
        Self::Apply(self.into(), argument.into())
    }

    pub fn field(labels: Labels, label: &'static str, ty: Self, rest: Self) -> Self {
        Self::Field(labels, label, ty.into(), rest.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Flexible,
    Rigid,
    Quantified,
    /// By a quantifier inside a type.
    Bound,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub sort: Sort,
    pub level: u32,
    pub lacks: BTreeSet<&'static str>,
    pub value: Option<Term>,
}

pub type Renaming = BTreeMap<usize, usize>;

#[derive(Clone, Debug, Default)]
pub struct Store {
    pub variables: Vec<Variable>,
    pub cycles: Cycles,
}

/// How much of a term is shown: a recursive one is compared by its unfolding to this depth.
const DEEPEST: usize = 8;
pub const LONGEST: usize = 600;

impl Store {
    pub fn add(&mut self, sort: Sort, level: u32) -> usize {
        self.variables.push(Variable { sort, level, lacks: BTreeSet::new(), value: None });
        self.variables.len() - 1
    }

    pub fn resolve<'a>(&'a self, term: &'a Term) -> &'a Term {
        match term {
            Term::Variable(it) => {
                self.variables[*it].value.as_ref().map_or(term, |it| self.resolve(it))
            }
            _ => term,
        }
    }

    /// Every part of a term, apart from those under a part that `enters` refuses.
    fn walk(&self, term: &Term, enters: impl Fn(&Term) -> bool) -> Vec<Term> {
        let (mut found, mut pending, mut seen) = (Vec::new(), vec![term], BTreeSet::new());
        while let Some(term) = pending.pop() {
            match term {
                Term::Variable(it) if !seen.insert(*it) => continue,
                _ if !enters(term) => {}
                Term::Variable(it) => pending.extend(&self.variables[*it].value),
                Term::Apply(a, b) | Term::Field(_, _, a, b) => pending.extend([&**b, a]),
                Term::Forall(_, body) => pending.push(body),
                Term::Constant(_) => {}
            }
            found.push(term.clone());
        }
        found
    }

    pub fn parts(&self, term: &Term) -> Vec<Term> {
        self.walk(term, |_| true)
    }

    pub fn free(&self, term: &Term) -> Vec<usize> {
        let is_free = |it: &Variable| it.value.is_none() && it.sort != Sort::Bound;
        let free = |part| match part {
            Term::Variable(it) if is_free(&self.variables[it]) => Some(it),
            _ => None,
        };
        self.parts(term).into_iter().filter_map(free).collect()
    }

    /// A row's fields in order, and its tail.
    pub fn row<'a>(&'a self, term: &'a Term) -> (Vec<(&'static str, &'a Term)>, &'a Term) {
        let (mut fields, mut rest) = (Vec::new(), self.resolve(term));
        while let Term::Field(_, label, ty, next) = rest {
            fields.push((*label, &**ty));
            rest = self.resolve(next);
        }
        (fields, rest)
    }

    pub fn rename(&mut self, term: &Term, renaming: &Renaming) -> Term {
        self.copy(term, renaming, &mut renaming.clone())
    }

    fn copy(&mut self, term: &Term, renaming: &Renaming, copies: &mut Renaming) -> Term {
        let is_renamed = |it: &usize| renaming.contains_key(it);
        let shadows = |it: &Term| matches!(it, Term::Forall(own, _) if own.iter().any(is_renamed));
        let parts = self.walk(term, |part| !shadows(part));
        if !parts.iter().any(|part| matches!(part, Term::Variable(it) if is_renamed(it))) {
            return term.clone();
        }
        let mut copy = |store: &mut Self, part: &Term| store.copy(part, renaming, copies);
        match term {
            Term::Apply(a, b) => copy(self, a).applied(copy(self, b)),
            Term::Field(kind, label, a, b) => {
                Term::field(*kind, label, copy(self, a), copy(self, b))
            }
            Term::Forall(own, body) => Term::Forall(own.clone(), copy(self, body).into()),
            Term::Constant(_) => term.clone(),
            Term::Variable(old) => {
                if !copies.contains_key(old) {
                    let (new, value) =
                        (self.add(Sort::Flexible, 0), self.variables[*old].value.clone());
                    copies.insert(*old, new);
                    self.variables[new].value = value.map(|it| self.copy(&it, renaming, copies));
                }
                Term::Variable(copies[old])
            }
        }
    }

    /// Texts that are the same for terms that are equal up to renaming.
    pub fn show<'a>(&self, terms: impl IntoIterator<Item = &'a Term>) -> Vec<String> {
        let mut text =
            Text { store: self, free: Vec::new(), binders: Vec::new(), out: String::new() };
        let show = |term| {
            text.write(term, 0);
            std::mem::take(&mut text.out)
        };
        terms.into_iter().map(show).collect()
    }

    /// The positions of the terms that equal no earlier one.
    pub fn distinct(&self, terms: &[Term]) -> Vec<usize> {
        let shown = self.show(terms);
        (0..terms.len()).filter(|&at| !shown[..at].contains(&shown[at])).collect()
    }
}

struct Text<'a> {
    store: &'a Store,
    free: Vec<usize>,
    /// The variables of each open quantifier, and those of them that were met.
    binders: Vec<(Vec<usize>, Vec<usize>)>,
    out: String,
}

fn number(met: &mut Vec<usize>, variable: usize) -> usize {
    met.iter().position(|&it| it == variable).unwrap_or_else(|| {
        met.push(variable);
        met.len() - 1
    })
}

impl Text<'_> {
    fn write(&mut self, term: &Term, depth: usize) {
        let store = self.store;
        match store.resolve(term) {
            _ if depth > DEEPEST || self.out.len() > LONGEST => self.out += "..",
            Term::Constant(name) => self.out += name,
            Term::Variable(it) => self.write_variable(*it),
            Term::Apply(function, argument) => {
                self.write(function, depth);
                self.out += "(";
                self.write(argument, depth + 1);
                self.out += ")";
            }
            Term::Field(kind, ..) => {
                let (mut fields, tail) = store.row(term);
                fields.sort_by_key(|field| field.0);
                self.out += if *kind == Labels::Unique { "{" } else { "[" };
                for (label, ty) in fields {
                    self.out.extend([label, ":"]);
                    self.write(ty, depth + 2);
                    self.out += ",";
                }
                self.write(tail, depth);
                self.out += "}";
            }
            Term::Forall(own, body) => {
                self.binders.push((own.clone(), Vec::new()));
                self.out += "forall.";
                self.write(body, depth + 1);
                self.binders.pop();
            }
        }
    }

    fn write_variable(&mut self, variable: usize) {
        let Variable { sort, lacks, .. } = &self.store.variables[variable];
        let binder = self.binders.iter().rposition(|it| it.0.contains(&variable));
        let number = number(binder.map_or(&mut self.free, |at| &mut self.binders[at].1), variable);
        _ = write!(self.out, "{}{number}", ['?', '!', '\'', '#'][*sort as usize]);
        binder.inspect(|binder| _ = write!(self.out, "@{binder}"));
        self.out
            .extend(lacks.iter().filter(|_| *sort == Sort::Quantified).flat_map(|it| ["\\", it]));
    }
}
