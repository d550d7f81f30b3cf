//! Sound calls that open and close scopes, and make, use and keep schemes.

use milner_engine::{Error, Scheme, Type};

use super::build::{Both, Kind};
use super::calls::{Open, Run};
use super::language::litter;
use super::read::Qualified;
use super::terms::{Renaming, Sort, Store, Term};
use super::trips::round_trips;
use super::unify::{Refusal, Verdict};

#[derive(Clone)]
pub struct Binding {
    pub id: Scheme,
    pub scheme: Qualified,
}

impl Store {
    fn variables_of(&self, Qualified { context, body }: &Qualified) -> Vec<usize> {
        self.free(&context.iter().cloned().fold(body.clone(), Term::applied))
    }

    fn is_closed(&self, scheme: &Qualified) -> bool {
        self.variables_of(scheme).iter().all(|&it| self.variables[it].sort == Sort::Quantified)
    }

    fn instantiate(&mut self, scheme: &Qualified, level: u32) -> Qualified {
        let mut renaming = Renaming::new();
        for old in self.variables_of(scheme) {
            if self.variables[old].sort == Sort::Quantified {
                let new = self.add(Sort::Flexible, level);
                self.variables[new].lacks = self.variables[old].lacks.clone();
                renaming.insert(old, new);
            }
        }
        let context = scheme.context.iter().map(|it| self.rename(it, &renaming)).collect();
        Qualified { context, body: self.rename(&scheme.body, &renaming) }
    }
}

impl Run<'_> {
    pub fn enter(&mut self) {
        let (id, level) = (self.engine.enter().unwrap(), self.tick());
        let (types, schemes) = (self.state.types.len(), self.state.schemes.len());
        self.state.scopes.push(Open { id, level, types, schemes });
    }

    /// Closes a scope so that nothing is generalized.
    pub fn leave(&mut self) -> Verdict {
        let body = self.any(Kind::Plain, 1)?;
        let body = self.apply("list", &[body], Kind::Plain)?;
        let open = self.state.scopes.pop().ok_or(Refusal::Unknown)?;
        // A rigid variable means nothing past the end of its scope.
        if self
            .state
            .store
            .variables
            .iter()
            .any(|it| it.sort == Sort::Rigid && it.level >= open.level)
        {
            self.state.types.truncate(open.types);
            self.state.schemes.truncate(open.schemes);
        }
        let (young, pending) = (self.young(open.level), &self.state.pending);
        let (young, old): (Vec<_>, Vec<_>) =
            pending.iter().cloned().partition(|it| young.contains(&it.tag));
        let whole =
            young.iter().fold(body.term.clone(), |whole, it| whole.applied(it.term.clone()));
        if self.has.phantoms
            || self.state.store.attempt(|it| it.lower(&whole, open.level - 1)).is_err()
        {
            self.engine.leave(open.id).unwrap();
            return Ok(());
        }
        let id = self.engine.generalize_restricted(open.id, body.ty).unwrap();
        self.state.pending = [old, young].concat();
        self.bind(open, id, Qualified { context: Vec::new(), body: body.term });
        Ok(())
    }

    pub fn generalize(&mut self) -> Verdict {
        let body = self.any(Kind::Plain, 3)?;
        let open = *self.state.scopes.last().ok_or(Refusal::Unknown)?;
        let young = self.young(open.level);
        let (id, context) = if self.has.phantoms || self.choices.one_in(3) {
            let taken = self.engine.take_young(open.id).unwrap();
            let mut tags = Vec::from_iter(taken.iter().map(|it| it.tag));
            tags.retain(|tag| !self.has.phantoms || young.contains(tag));
            assert_eq!(tags, young);
            let (types, terms): (Vec<_>, _) =
                self.receive(&taken).into_iter().map(|it| (it.ty, it.term)).unzip();
            (self.engine.generalize_qualified(open.id, &types, &[body.ty]).unwrap()[0], terms)
        } else {
            let taken = self.state.pending.extract_if(.., |it| young.contains(&it.tag));
            (self.engine.generalize(open.id, body.ty).unwrap(), taken.map(|it| it.term).collect())
        };
        let (scheme, store) = (Qualified { context, body: body.term }, &mut self.state.store);
        for variable in store.variables_of(&scheme) {
            if store.variables[variable].level >= open.level {
                store.variables[variable].sort = Sort::Quantified;
            }
        }
        self.state.scopes.pop();
        self.bind(open, id, scheme);
        Ok(())
    }

    /// Makes and keeps a scheme that owes nothing to the earlier types.
    pub fn define(&mut self) -> Verdict {
        self.enter();
        let earlier = std::mem::take(&mut self.state.types);
        for _ in 0..self.choices.below(3) {
            _ = if self.has.predicates && self.choices.one_in(2) {
                self.constrain()
            } else {
                self.unify(Kind::Plain)
            };
        }
        let generalized = self.generalize();
        self.state.types = earlier;
        generalized?;
        self.keep(self.state.schemes[self.state.schemes.len() - 1].clone())
    }

    /// A sound host has no more use for what it made in a scope that it generalized.
    fn bind(&mut self, closed: Open, id: Scheme, scheme: Qualified) {
        self.state.types.truncate(closed.types);
        self.state.schemes.truncate(closed.schemes);
        self.state.schemes.push(Binding { id, scheme });
    }

    pub fn binding(&mut self) -> Verdict<Binding> {
        self.choices.recent(&[&self.kept[..], &self.state.schemes].concat()).ok_or(Refusal::Unknown)
    }

    pub fn instantiate(&mut self) -> Verdict {
        let (Binding { id, scheme }, level) = (self.binding()?, self.state.level());
        let (ty, context) = if scheme.context.is_empty() || self.choices.one_in(3) {
            let ty = self.engine.instantiate(id).unwrap();
            let all = if scheme.context.is_empty() {
                Vec::new()
            } else {
                self.engine.take_pending().unwrap()
            };
            let (new, old): (Vec<_>, Vec<_>) = all.into_iter().partition(|it| it.tag == 0);
            self.receive(&old).into_iter().for_each(|predicate| self.wait(predicate));
            (ty, new.iter().map(|it| it.ty).collect())
        } else {
            let instance = self.engine.instantiate_qualified(id).unwrap();
            (instance.ty, instance.context)
        };
        let instance = self.state.store.instantiate(&scheme, level);
        self.adopt(ty, &context, instance);
        Ok(())
    }

    pub fn match_instance(&mut self) -> Verdict {
        let Binding { id, scheme } = self.binding()?;
        let (target, level) = (self.twin(&scheme.body, Kind::Plain, 4)?, self.state.level());
        let expected = self.state.store.attempt(|store| {
            let before = store.variables.clone();
            let instance = store.instantiate(&scheme, u32::MAX - 1);
            let old = store.variables[..before.len()].iter_mut();
            old.filter(|it| it.sort == Sort::Flexible).for_each(|it| it.sort = Sort::Rigid);
            store.unify(&instance.body, &target.term)?;
            store.variables.iter_mut().skip(before.len()).for_each(|it| it.level = level);
            store.variables.splice(..before.len(), before);
            Ok(instance)
        });
        if expected.as_ref().is_err_and(|it| *it == Refusal::Unknown) {
            return Err(Refusal::Unknown);
        }
        match (self.engine.match_instance(id, target.ty), expected) {
            (Ok(Some(found)), Ok(expected)) => self.adopt(found.ty, &found.context, expected),
            (Ok(None), Err(_)) => {}
            (Err(error), _) if self.is_excused(&error) => {}
            (found, _) => panic!(
                "{:?} on {:?}: {found:?}",
                self.engine.print_scheme(id),
                self.engine.print(target.ty)
            ),
        }
        Ok(())
    }

    /// Goes on with an instance, whose distinct predicates must be the model's.
    fn adopt(&mut self, ty: Type, context: &[Type], expected: Qualified) {
        self.state.types.push(Both { ty, term: expected.body, kind: Kind::Plain });
        let (mut found, graph) = (Store::default(), self.engine.export(context).unwrap());
        let terms = found.read(&graph, graph.roots());
        let (these, those) = (found.distinct(&terms), self.state.store.distinct(&expected.context));
        assert_eq!(these.len(), those.len());
        let both = |(at, other): (usize, usize)| Both {
            ty: context[at],
            term: expected.context[other].clone(),
            kind: Kind::Plain,
        };
        let predicates = Vec::from_iter(these.into_iter().zip(those).map(both));
        self.agree(&predicates);
        predicates.into_iter().for_each(|predicate| self.wait(predicate));
    }

    pub fn keep(&mut self, Binding { id, scheme }: Binding) -> Verdict {
        let is_closed = self.state.store.is_closed(&scheme);
        let id = match self.engine.keep(id) {
            Err(Error::NotClosed) if !is_closed || self.has.phantoms => return Ok(()),
            kept => kept.unwrap(),
        };
        let (store, graph) = (&mut self.state.store, self.engine.export_scheme(id).unwrap());
        // The copy depends on no binding that a rollback could undo.
        let (expected, scheme) = (store.show_scheme(&scheme), store.read_scheme(&graph));
        assert_eq!(store.show_scheme(&scheme), expected);
        round_trips(&graph, store.cycles, &expected);
        let id = if self.choices.one_in(2) { self.engine.import(&graph).unwrap()[0] } else { id };
        self.kept.push(Binding { id, scheme });
        Ok(())
    }

    pub fn end_definition(&mut self) {
        if self.choices.one_in(4) {
            litter(&mut self.engine).unwrap();
        }
        let mut bindings = std::mem::take(&mut self.state.schemes);
        let weak = self.known(Kind::Plain);
        bindings.push(Binding {
            id: weak.ty.into(),
            scheme: Qualified { context: Vec::new(), body: weak.term },
        });
        let mut ids = Vec::from_iter(bindings.iter().map(|it| it.id));
        self.engine.end_definition(&mut ids).unwrap();
        self.kept.extend(ids.into_iter().zip(bindings).map(|(id, it)| Binding { id, ..it }));
        self.state.store.variables.iter_mut().for_each(|it| it.level = 0);
        self.state.types.clear();
        self.state.scopes.clear();
        self.snapshots.clear();
        match self.choices.below(8) {
            0 => drop(self.engine.share()),
            1 => self.engine.forget(self.kept.pop().unwrap().id).unwrap(),
            _ => {}
        }
    }
}
