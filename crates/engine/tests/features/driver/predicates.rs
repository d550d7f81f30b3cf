//! The model's predicates: a list, in which each is looked at every time.

use std::collections::BTreeSet;

use milner_engine::{Budget, Error, Node, Predicate};

use super::build::{Both, Kind};
use super::calls::Run;
use super::terms::Term;
use super::unify::Verdict;

#[derive(Clone)]
pub struct Pending {
    pub term: Term,
    pub tag: u64,
    /// Those that it had when it began to wait.
    variables: Vec<usize>,
}

impl Run<'_> {
    pub fn constrain(&mut self) -> Verdict {
        let (name, arity) = self.choices.among(&[("eq", 1), ("convert", 2)]);
        let mut parts = Vec::new();
        for _ in 0..arity {
            let depth = u32::from(self.choices.one_in(3));
            parts.push(self.any(Kind::Plain, depth)?);
        }
        let predicate = self.apply(name, &parts, Kind::Plain)?;
        self.wait(predicate);
        Ok(())
    }

    pub fn wait(&mut self, Both { ty, term, .. }: Both) {
        let (tag, variables) = (self.tick().into(), self.state.store.free(&term));
        self.engine.constrain(ty, tag).unwrap();
        self.state.pending.push(Pending { term, tag, variables });
    }

    /// Each must be one that waits in the model, and that is the same there.
    pub fn receive(&mut self, taken: &[Predicate]) -> Vec<Both> {
        let receive = |taken: &Predicate| {
            let at = self.state.pending.iter().position(|it| it.tag == taken.tag);
            let term = self.state.pending.remove(at.expect("a predicate was invented")).term;
            Both { ty: taken.ty, term, kind: Kind::Plain }
        };
        let received = Vec::from_iter(taken.iter().map(receive));
        self.agree(&received);
        received
    }

    pub fn drain(&mut self) {
        let woken = Vec::from_iter(std::iter::from_fn(|| self.engine.next_woken()));
        let (woken, store) = (self.receive(&woken), &self.state.store);
        for Pending { term, variables, .. } in &self.state.pending {
            let still_free = |&it: &usize| match *store.resolve(&Term::Variable(it)) {
                Term::Variable(it) => Some(it),
                _ => None,
            };
            let now = BTreeSet::from_iter(variables.iter().filter_map(still_free));
            assert_eq!(now.len(), variables.len(), "{:?} did not wake", store.show([term]));
        }
        for predicate in woken {
            if !self.choices.one_in(4) {
                self.wait(predicate);
            }
        }
    }

    pub fn take_pending(&mut self) {
        self.engine.set_budget(self.choices.budget());
        let hurried = self.engine.take_pending();
        self.engine.set_budget(Budget::default());
        let taken = match hurried {
            Err(Error::Limit(_)) => self.engine.take_pending(),
            taken => taken,
        };
        self.receive(&taken.unwrap());
        assert!(self.state.pending.is_empty(), "a predicate was lost");
    }

    /// A failed check may bring back predicates that were taken or restricted, but loses none.
    pub fn wait_again(&mut self) {
        let mut taken = self.engine.take_pending().unwrap();
        taken.retain(|taken| {
            let graph = self.engine.export(&[taken.ty]).unwrap();
            assert!(!graph.nodes().contains(&Node::Quantified), "{graph} is in a scheme");
            self.state.pending.iter().any(|it| it.tag == taken.tag)
        });
        taken.sort_by_key(|it| it.tag);
        taken.dedup_by_key(|it| it.tag);
        let received = self.receive(&taken);
        assert!(self.state.pending.is_empty(), "a predicate was lost");
        received.into_iter().for_each(|predicate| self.wait(predicate));
    }

    /// The tags of those with a variable at a level or above.
    pub fn young(&self, level: u32) -> Vec<u64> {
        let store = &self.state.store;
        let is_young = |it: &&Pending| {
            store.free(&it.term).iter().any(|&it| store.variables[it].level >= level)
        };
        self.state.pending.iter().filter(is_young).map(|it| it.tag).collect()
    }
}
