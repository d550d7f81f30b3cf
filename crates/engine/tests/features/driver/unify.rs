//! The model's unifier: Robinson's, with rows rewritten a field at a time as in Leijen (2005),
//! and quantifiers compared by trying every order of their variables.

use std::collections::{BTreeSet, HashSet};

use milner_engine::Labels;

use super::language::Cycles;
use super::terms::{Renaming, Sort, Store, Term};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    /// There is no solution.
    Mismatch,
    /// The question is ill kinded or too large, so it is not put to the engine.
    Unknown,
}

pub type Verdict<T = ()> = Result<T, Refusal>;

/// The pairs that are taken to be equal while their parts are compared.
type Assumed = HashSet<(Term, Term)>;

fn require(condition: bool) -> Verdict {
    condition.then_some(()).ok_or(Refusal::Mismatch)
}

fn orders(items: &[usize]) -> Vec<Vec<usize>> {
    let starting_at = |at: usize| {
        let rests = orders(&[&items[..at], &items[at + 1..]].concat());
        rests.into_iter().map(move |rest| [&[items[at]], &rest[..]].concat())
    };
    if items.is_empty() {
        vec![Vec::new()]
    } else {
        (0..items.len()).flat_map(starting_at).collect()
    }
}

impl Store {
    /// Changes nothing unless it succeeds.
    pub fn attempt<T>(&mut self, change: impl FnOnce(&mut Self) -> Verdict<T>) -> Verdict<T> {
        let before = self.clone();
        change(self).inspect_err(|_| *self = before)
    }

    pub fn unify(&mut self, left: &Term, right: &Term) -> Verdict {
        self.attempt(|store| store.equate(left, right, &mut Assumed::new()))
    }

    fn equate(&mut self, left: &Term, right: &Term, assumed: &mut Assumed) -> Verdict {
        let (left, right) = (self.resolve(left).clone(), self.resolve(right).clone());
        if left == right || !assumed.insert((left.clone(), right.clone())) {
            return Ok(());
        }
        let is_flexible = |it: &usize| self.variables[*it].sort == Sort::Flexible;
        match (&left, &right) {
            _ if assumed.len() > 400 => Err(Refusal::Unknown),
            (Term::Variable(it), other) | (other, Term::Variable(it)) if is_flexible(it) => {
                self.bind(*it, other)
            }
            (Term::Apply(f, a), Term::Apply(g, b)) => {
                self.equate(f, g, assumed)?;
                self.equate(a, b, assumed)
            }
            (Term::Field(kind, label, ty, rest), Term::Field(other, ..)) if kind == other => {
                let tail = self.row(rest).1.clone();
                let (found, others) = self.extract(*kind, label, &right)?;
                require(*self.resolve(&tail) == tail)?;
                self.equate(rest, &others, assumed)?;
                self.equate(ty, &found, assumed)
            }
            (Term::Forall(these, _), Term::Forall(those, body)) if these.len() == those.len() => {
                (these.len() <= 4).then_some(()).ok_or(Refusal::Unknown)?;
                let (opened, skolems) = self.open(&left, Sort::Rigid, u32::MAX);
                for order in orders(&skolems) {
                    let (mut store, mut inner) = (self.clone(), assumed.clone());
                    let other = store.rename(body, &those.iter().copied().zip(order).collect());
                    store.restrict(&other)?;
                    match store.equate(&opened, &other, &mut inner) {
                        Err(Refusal::Mismatch) => {}
                        verdict => {
                            (*self, *assumed) = (store, inner);
                            return verdict;
                        }
                    }
                }
                Err(Refusal::Mismatch)
            }
            _ => Err(Refusal::Mismatch),
        }
    }

    /// The first field of a row that has a label, and the row without it.
    fn extract(&mut self, kind: Labels, label: &'static str, row: &Term) -> Verdict<(Term, Term)> {
        match self.resolve(row).clone() {
            Term::Field(_, own, ty, rest) if own == label => Ok(((*ty).clone(), (*rest).clone())),
            Term::Field(_, own, ty, rest) => {
                let (found, rest) = self.extract(kind, label, &rest)?;
                Ok((found, Term::field(kind, own, (*ty).clone(), rest)))
            }
            Term::Variable(tail) if self.variables[tail].sort == Sort::Flexible => {
                let [ty, rest] =
                    [(); 2].map(|()| Term::Variable(self.add(Sort::Flexible, u32::MAX)));
                let row = Term::field(kind, label, ty.clone(), rest.clone());
                self.restrict(&row)?;
                self.bind(tail, &row).map(|()| (ty, rest))
            }
            _ => Err(Refusal::Mismatch),
        }
    }

    fn bind(&mut self, variable: usize, term: &Term) -> Verdict {
        if matches!(term, Term::Constant("record" | "variant")) {
            return Err(Refusal::Unknown);
        }
        require(!self.occurs(variable, term, &mut BTreeSet::new()))?;
        for label in self.variables[variable].lacks.clone() {
            self.lack(term, label, false)?;
        }
        self.lower(term, self.variables[variable].level)?;
        self.variables[variable].value = Some(term.clone());
        Ok(())
    }

    pub fn lower(&mut self, term: &Term, level: u32) -> Verdict {
        for free in self.free(term) {
            let free = &mut self.variables[free];
            require(free.sort == Sort::Flexible || free.level <= level)?;
            free.level = free.level.min(level);
        }
        Ok(())
    }

    /// Whether a variable is in a term, with nothing on the way that allows a cycle.
    fn occurs(&self, variable: usize, term: &Term, seen: &mut BTreeSet<usize>) -> bool {
        let everywhere = self.cycles == Cycles::Everywhere;
        let (part, guarded) = match term {
            Term::Variable(it) if *it == variable => return true,
            Term::Variable(it) => match &self.variables[*it].value {
                Some(value) if seen.insert(*it) => (value, None),
                _ => return false,
            },
            Term::Constant(_) => return false,
            Term::Apply(function, argument) => {
                let is_object = *self.resolve(function) == Term::Constant("object");
                let guards = everywhere || is_object && self.cycles == Cycles::UnderObject;
                (&**function, Some(argument).filter(|_| !guards))
            }
            Term::Field(_, _, ty, rest) => (&**rest, Some(ty).filter(|_| !everywhere)),
            Term::Forall(_, body) => (&**body, None),
        };
        self.occurs(variable, part, seen)
            || guarded.is_some_and(|it| self.occurs(variable, it, seen))
    }

    /// Only if it `assumes` can a rigid tail come to lack more.
    fn lack(&mut self, row: &Term, label: &'static str, assumes: bool) -> Verdict {
        let (fields, tail) = self.row(row);
        require(fields.iter().all(|field| field.0 != label))?;
        let &Term::Variable(tail) = tail else { return Ok(()) };
        let tail = &mut self.variables[tail];
        require(!tail.lacks.insert(label) || assumes || tail.sort == Sort::Flexible)
    }

    /// Makes the tail of each row with unique labels lack them.
    pub fn restrict(&mut self, term: &Term) -> Verdict {
        self.parts(term).iter().try_for_each(|part| match part {
            Term::Field(Labels::Unique, label, _, rest) => self.lack(rest, label, true),
            _ => Ok(()),
        })
    }

    /// A quantifier's body with new variables, and those. Any other term is given back.
    pub fn open(&mut self, term: &Term, sort: Sort, level: u32) -> (Term, Vec<usize>) {
        let Term::Forall(own, body) = self.resolve(term).clone() else {
            return (term.clone(), Vec::new());
        };
        let made: Vec<usize> = own.iter().map(|_| self.add(sort, level)).collect();
        let body = self.rename(&body, &own.into_iter().zip(made.clone()).collect());
        self.restrict(&body).expect("no row repeats a label");
        (body, made)
    }

    pub fn forall(&mut self, variables: &[usize], body: &Term) -> Term {
        let (inner, merged) = self.open(body, Sort::Flexible, 0);
        let mut bound = self.free(&inner);
        if !bound.iter().any(|it| variables.contains(it)) {
            return body.clone();
        }
        bound.retain(|it| variables.contains(it) || merged.contains(it));
        let renaming: Renaming =
            bound.into_iter().map(|it| (it, self.add(Sort::Bound, 0))).collect();
        Term::Forall(renaming.values().copied().collect(), self.rename(&inner, &renaming).into())
    }
}
