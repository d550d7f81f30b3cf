//! Well-kinded types, made in the engine and in the model at once.

use milner_engine::{Conflict, Error, Labels, Type};

use super::calls::Run;
use super::language::{LABELS, apply};
use super::terms::{Sort, Term};
use super::unify::{Refusal, Verdict};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Plain,
    Row(Labels),
    /// It takes one plain type.
    Higher,
}

#[derive(Clone, Debug)]
pub struct Both {
    pub ty: Type,
    pub term: Term,
    pub kind: Kind,
}

use Kind::{Higher, Plain, Row};

const UNIQUE: Kind = Row(Labels::Unique);
const SCOPED: Kind = Row(Labels::Scoped);
pub const KINDS: [Kind; 7] = [Plain, Plain, Plain, Plain, UNIQUE, SCOPED, Higher];

impl Run<'_> {
    pub fn variable(&mut self, kind: Kind, sort: Sort) -> Both {
        let ty = if sort == Sort::Rigid { self.engine.rigid("") } else { self.engine.variable() };
        let term = Term::Variable(self.state.store.add(sort, self.state.level()));
        let both = Both { ty: ty.unwrap(), term, kind };
        self.state.types.push(both.clone());
        both
    }

    /// A type that was made before, or a new variable.
    pub fn known(&mut self, kind: Kind) -> Both {
        let fitting = Vec::from_iter(self.state.types.iter().filter(|it| it.kind == kind));
        let found = self.choices.recent(&fitting).cloned();
        found.unwrap_or_else(|| self.variable(kind, Sort::Flexible))
    }

    pub fn any(&mut self, kind: Kind, depth: u32) -> Verdict<Both> {
        let choice = self.choices.below(if depth == 0 { 6 } else { 24 });
        let depth = depth.saturating_sub(1);
        let (name, kinds): (_, &[Kind]) = match (kind, choice) {
            (_, 0..3) => return Ok(self.known(kind)),
            (_, 3..5) => return Ok(self.variable(kind, Sort::Flexible)),
            (Row(_), 5..8) => {
                return Ok(Both { ty: self.engine.empty_row(), term: Term::EMPTY, kind });
            }
            (UNIQUE, 8..10) if self.has.aliases => ("with_x", &[Plain, UNIQUE]),
            (_, 10) if self.has.aliases => ("same", &[kind]),
            (_, 11) if self.has.phantoms => ("first", &[kind, Plain]),
            (Row(labels), _) => return self.row(labels, depth),
            (Higher, 5..14) => (self.choices.among(&["list", "object"]), &[]),
            (Higher, _) => (self.choices.among(&["pair", "->"]), &[Plain]),
            (Plain, 5) => (self.choices.among(&["int", "int", "int", "bool"]), &[]),
            (Plain, 6..=8) if self.has.rows => ("record", &[UNIQUE]),
            (Plain, 9 | 12) if self.has.rows => ("variant", &[SCOPED]),
            (Plain, 13..=15) if self.has.binders => {
                let body = self.any(Plain, depth + 1)?;
                return self.forall(body);
            }
            (_, 16..18) if self.has.kinds => {
                let (function, argument) = (self.any(Higher, depth)?, self.any(Plain, depth)?);
                let ty = self.engine.application(function.ty, argument.ty).unwrap();
                return Ok(Both { ty, term: function.term.applied(argument.term), kind });
            }
            (_, 18) if self.has.aliases => (self.choices.among(&["endo", "poly"]), &[Plain]),
            (_, 19) if self.has.phantoms => ("phantom", &[Plain]),
            (_, 20..22) => (self.choices.among(&["list", "object"]), &[Plain]),
            (_, 22) => ("triple", &[Plain; 3]),
            _ => (self.choices.among(&["pair", "->"]), &[Plain; 2]),
        };
        let parts: Verdict<Vec<_>> = kinds.iter().map(|&kind| self.any(kind, depth)).collect();
        self.apply(name, &parts?, kind)
    }

    pub fn apply(&mut self, name: &'static str, parts: &[Both], kind: Kind) -> Verdict<Both> {
        let (types, terms): (Vec<_>, Vec<_>) =
            parts.iter().map(|it| (it.ty, it.term.clone())).unzip();
        let (made, term) =
            (apply(&mut self.engine, name, &types), self.state.store.apply(name, &terms));
        self.made(made, term, kind)
    }

    fn row(&mut self, labels: Labels, depth: u32) -> Verdict<Both> {
        let mut fields = Vec::new();
        for _ in 0..=self.choices.below(3) {
            fields.push((self.choices.among(&LABELS), self.any(Plain, depth.saturating_sub(1))?));
        }
        let tail = self.any(Row(labels), depth.saturating_sub(1))?;
        let types = Vec::from_iter(fields.iter().map(|(label, it)| (*label, it.ty)));
        let made = self.engine.row(labels, &types, tail.ty);
        let field = |rest, (label, it): (_, Both)| Term::field(labels, label, it.term, rest);
        self.made(made, fields.into_iter().rfold(tail.term, field), tail.kind)
    }

    /// Quantifies some of the known variables that a type has.
    pub fn forall(&mut self, body: Both) -> Verdict<Both> {
        let (store, mut types, mut variables) = (&mut self.state.store, Vec::new(), Vec::new());
        let free = store.free(&body.term);
        for known in &self.state.types {
            if let Term::Variable(it) = *store.resolve(&known.term)
                && free.contains(&it)
                && !variables.contains(&it)
                && self.engine.variables(known.ty)
                    == Ok(vec![self.engine.resolve(known.ty).unwrap()])
                && !matches!(self.engine.view(known.ty), Ok(milner_engine::View::Apply(..)))
                && !self.choices.one_in(3)
            {
                types.push(known.ty);
                variables.push(it);
            }
        }
        let term = store.forall(&variables, &body.term);
        let made = self.engine.forall(&types, body.ty);
        self.made(made, term, Plain)
    }

    /// Both sides must refuse a row that repeats a label, and nothing else.
    pub fn made(&mut self, made: Result<Type, Error>, term: Term, kind: Kind) -> Verdict<Both> {
        match (made, self.state.store.attempt(|store| store.restrict(&term))) {
            (Ok(ty), Ok(())) if self.state.store.parts(&term).len() < 120 => {
                Ok(Both { ty, term, kind })
            }
            (Ok(_), Ok(())) => Err(Refusal::Unknown),
            (Err(error), _) if self.is_excused(&error) => Err(Refusal::Unknown),
            (Err(Error::Mismatch(it)), Err(_))
                if matches!(it.conflict, Conflict::Repeated { .. }) =>
            {
                Err(Refusal::Mismatch)
            }
            verdicts => panic!("making {:?}: {verdicts:?}", self.state.store.show([&term])),
        }
    }

    /// A type that is like a term, so that more unifications succeed.
    pub fn twin(&mut self, term: &Term, kind: Kind, depth: u32) -> Verdict<Both> {
        let store = &self.state.store;
        match store.resolve(term).clone() {
            _ if depth == 0 || self.choices.one_in(7) => self.any(kind, 0),
            Term::Constant(name @ ("int" | "bool" | "list" | "object")) => {
                self.apply(name, &[], kind)
            }
            Term::Apply(function, last) => {
                let (mut head, mut terms) = (store.resolve(&function), vec![(*last).clone()]);
                while let Term::Apply(function, argument) = head {
                    terms.insert(0, (**argument).clone());
                    head = store.resolve(function);
                }
                let &Term::Constant(name) = head else { return self.any(kind, 1) };
                let of =
                    [("record", UNIQUE), ("variant", SCOPED)].into_iter().find(|it| it.0 == name);
                let twin = |term| self.twin(term, of.map_or(Plain, |it| it.1), depth - 1);
                let parts: Verdict<Vec<_>> = terms.iter().map(twin).collect();
                self.apply(name, &parts?, kind)
            }
            Term::Field(labels, label, ty, rest) => {
                let rest = self.twin(&rest, kind, depth)?;
                if self.choices.one_in(4) {
                    return Ok(rest);
                }
                let field = self.twin(&ty, Plain, depth - 1)?;
                let made = self.engine.row(labels, &[(label, field.ty)], rest.ty);
                self.made(made, Term::field(labels, label, field.term, rest.term), kind)
            }
            Term::Forall(_, body) => {
                let body = self.twin(&body, kind, depth)?;
                self.forall(body)
            }
            Term::Variable(it) if !self.choices.one_in(3) => {
                let known = self.state.types.iter().find(|known| known.term == Term::Variable(it));
                Ok(known.cloned().unwrap_or_else(|| self.known(kind)))
            }
            _ => self.any(kind, 1),
        }
    }
}
