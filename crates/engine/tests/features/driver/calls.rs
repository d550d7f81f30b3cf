//! Sound calls, made on an engine and on the model.

use milner_engine::{Budget, Conflict, Engine, Error, Mismatch, Scope, Snapshot, Step, View};

use super::Choices;
use super::build::{Both, KINDS, Kind};
use super::language::{CYCLES, Cycles, engine};
use super::predicates::Pending;
use super::read::show_scheme;
use super::schemes::Binding;
use super::terms::{LONGEST, Sort, Store, Term};
use super::unify::{Refusal, Verdict};

/// The features of one run. Leaving some out lets the others go deeper.
pub struct Features {
    pub rows: bool,
    pub binders: bool,
    pub kinds: bool,
    pub aliases: bool,
    /// Aliases that drop an argument, whose variables only the engine still sees.
    pub phantoms: bool,
    pub predicates: bool,
    pub defers: bool,
    pub errors: bool,
}

/// An open scope, with how many types and schemes there were before it.
#[derive(Clone, Copy)]
pub struct Open {
    pub id: Scope,
    pub level: u32,
    pub types: usize,
    pub schemes: usize,
}

/// What a rollback restores.
#[derive(Clone, Default)]
pub struct State {
    pub store: Store,
    pub types: Vec<Both>,
    pub schemes: Vec<Binding>,
    pub scopes: Vec<Open>,
    pub pending: Vec<Pending>,
}

impl State {
    pub fn level(&self) -> u32 {
        self.scopes.last().map_or(0, |open| open.level)
    }
}

pub struct Run<'a> {
    pub choices: Choices<'a>,
    pub has: Features,
    pub engine: Engine,
    pub state: State,
    pub kept: Vec<Binding>,
    pub snapshots: Vec<(Snapshot, State)>,
    /// Numbers the scopes, the calls and the predicates.
    pub clock: u32,
}

/// Panics unless the engine gives the verdicts, types, schemes and predicates of the model.
pub fn compare(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let [rows, binders, kinds, aliases, predicates, defers] = [(); 6].map(|()| choices.one_in(2));
    let [phantoms, errors, tracks] = [(); 3].map(|()| choices.one_in(4));
    let has = Features { rows, binders, kinds, aliases, phantoms, predicates, defers, errors };
    let (mut state, kept, snapshots) = <(State, _, _)>::default();
    state.store.cycles = choices.among(&CYCLES);
    let engine = engine(state.store.cycles);
    let mut run = Run { choices, has, engine, state, kept, snapshots, clock: 0 };
    if tracks {
        run.engine.track_origins();
    }
    while !run.choices.0.is_empty() && run.state.store.variables.len() < 1000 {
        let call = run.choices.below(64);
        _ = run.perform(call);
        assert_eq!(run.engine.check_invariants(), Ok(()), "after call {call}");
        run.agree(&[]);
    }
    run.engine.check_deferred().unwrap();
    run.take_pending();
}

impl Run<'_> {
    pub fn tick(&mut self) -> u32 {
        self.clock += 1;
        self.clock
    }

    /// Whether it is the error for a combination that the engine does not support.
    pub fn is_excused(&self, error: &Error) -> bool {
        self.state.store.cycles != Cycles::Nowhere
            && *error == Error::Unsupported("a cycle through a nested quantifier")
    }

    fn perform(&mut self, call: usize) -> Verdict {
        let kind = self.choices.among(&KINDS);
        let is_used = if kind == Kind::Higher { self.has.kinds } else { self.has.rows };
        let kind = if is_used { kind } else { Kind::Plain };
        match call {
            0..6 => {
                let made = self.any(kind, 3)?;
                self.state.types.push(made);
            }
            6 => drop(self.variable(kind, Sort::Rigid)),
            7..10 if self.has.binders => self.open()?,
            10..13 if self.has.binders => self.subsume()?,
            13..19 if self.has.predicates => self.constrain()?,
            19..22 if self.has.predicates => self.drain(),
            22 if self.has.predicates => self.take_pending(),
            23 if self.has.errors => self.go_on_after_error(kind)?,
            24..29 => self.enter(),
            29 => self.leave()?,
            30..35 => self.generalize()?,
            47 => self.define()?,
            35..39 => self.instantiate()?,
            39 => self.match_instance()?,
            40..42 => self.binding().and_then(|binding| self.keep(binding))?,
            42 => self.end_definition(),
            43..45 => self.snapshots.push((self.engine.snapshot(), self.state.clone())),
            45..47 => self.close_snapshot(),
            _ => self.unify(kind)?,
        }
        Ok(())
    }

    /// The latest types, these others, and the latest schemes are the model's, up to renaming.
    pub fn agree(&self, others: &[Both]) {
        let State { store, types, schemes, .. } = &self.state;
        let all = Vec::from_iter(others.iter().chain(types.iter().rev().take(8)));
        let graph = match self.engine.export(&Vec::from_iter(all.iter().map(|it| it.ty))) {
            // A cycle through an alias is not known to be harmless until it is checked.
            Err(Error::Unchecked) if self.has.defers && self.has.phantoms => return,
            graph => graph.unwrap(),
        };
        let mut found = Store::default();
        let terms = found.read(&graph, graph.roots());
        assert_eq!(found.show(&terms), store.show(all.iter().map(|it| &it.term)));
        for binding in schemes.iter().rev().take(2).chain(self.kept.iter().rev().take(3)) {
            if self.has.phantoms && self.engine.export_scheme(binding.id) == Err(Error::Unchecked) {
                continue;
            }
            assert_eq!(show_scheme(&self.engine, binding.id), store.show_scheme(&binding.scheme));
        }
    }

    pub fn sides(&mut self, kind: Kind) -> Verdict<[Both; 2]> {
        let left = if self.choices.one_in(2) { self.any(kind, 2)? } else { self.known(kind) };
        let shown = self.state.store.show([&left.term]);
        (shown[0].len() < LONGEST).then_some(()).ok_or(Refusal::Unknown)?;
        let right = match self.choices.one_in(2) {
            true => self.twin(&left.term, kind, 4)?,
            false => self.any(kind, 2)?,
        };
        Ok(if self.choices.one_in(2) { [left, right] } else { [right, left] })
    }

    pub fn unify(&mut self, kind: Kind) -> Verdict {
        let (sides, tag) = (self.sides(kind)?, u64::from(self.tick()));
        let [left, right] = &sides;
        let defers = self.has.defers && !self.choices.one_in(6);
        self.solve(
            &sides,
            tag,
            defers,
            |store| store.unify(&left.term, &right.term),
            |engine| match defers {
                true => engine.unify_deferred(left.ty, right.ty, tag),
                false => engine.unify_tagged(left.ty, right.ty, tag),
            },
        )
    }

    fn subsume(&mut self) -> Verdict {
        let (sides, level) = (self.sides(Kind::Plain)?, self.tick());
        let [found, expected] = &sides;
        let model = |store: &mut Store| {
            let (expected, _) = store.open(&expected.term, Sort::Rigid, level);
            let (found, _) = store.open(&found.term, Sort::Flexible, level);
            store.unify(&found, &expected)
        };
        self.solve(&sides, 0, false, model, |engine| engine.subsume(found.ty, expected.ty, 0))
    }

    /// Compares two verdicts. The engine may first run out of budget, which must change nothing.
    fn solve(
        &mut self,
        sides: &[Both; 2],
        tag: u64,
        defers: bool,
        model: impl FnOnce(&mut Store) -> Verdict,
        call: impl Fn(&mut Engine) -> Result<(), Error>,
    ) -> Verdict {
        let mut after = self.state.store.clone();
        let expected = model(&mut after);
        if expected == Err(Refusal::Unknown) {
            return expected;
        }
        if !defers && self.choices.one_in(4) {
            self.engine.check_deferred().unwrap();
            self.engine.set_budget(self.choices.budget());
        }
        let mut found = call(&mut self.engine);
        self.engine.set_budget(Budget::default());
        if let Err(Error::Limit(_)) = found {
            self.agree(sides);
            found = call(&mut self.engine);
        }
        if defers && expected.is_err() && found.is_ok() {
            found = self.engine.check_deferred();
            self.wait_again();
        }
        match (found, expected) {
            (Ok(()), Ok(())) => self.state.store = after,
            (Err(error), _) if self.is_excused(&error) => {}
            (Err(Error::Mismatch(mismatch)), Err(_)) => {
                assert_eq!(
                    (mismatch.left, mismatch.right, mismatch.tag),
                    (sides[0].ty, sides[1].ty, tag)
                );
                self.examine(&mismatch, sides);
            }
            verdicts => {
                panic!("{:?}: {verdicts:?}", self.engine.print_all(&[sides[0].ty, sides[1].ty]))
            }
        }
        self.agree(sides);
        self.state.types.push(sides[0].clone());
        Ok(())
    }

    /// The conflict can be read, and the path to it is one that both types have.
    fn examine(&mut self, mismatch: &Mismatch, sides: &[Both; 2]) {
        self.engine.export(&mismatch.conflict.parts()).unwrap();
        let (why, store) = (self.engine.explain(mismatch).unwrap(), &self.state.store);
        assert!(why.left.max(why.right) <= Some(self.clock.into()));
        let ends = sides.each_ref().map(|side| {
            why.path.iter().try_fold(store.resolve(&side.term), |term, step| match (term, step) {
                // The failed call had bound it.
                (Term::Variable(_), _) => None,
                (Term::Field(..), Step::Field(label)) => {
                    let fields = store.row(term).0;
                    let mut found = fields.iter().filter(|it| it.0 == label);
                    found.next().filter(|_| found.next().is_none()).map(|it| store.resolve(it.1))
                }
                (Term::Apply(..), Step::Argument(constructor, index)) => {
                    let arity = self.engine.declaration(*constructor).unwrap().arity;
                    let mut term = term;
                    for later in (0..arity - index).rev() {
                        let Term::Apply(function, argument) = term else { return None };
                        term = store.resolve(if later == 0 { argument } else { function });
                    }
                    Some(term)
                }
                _ => panic!("{term:?} has no {step:?}"),
            })
        });
        if let [Some(left @ Term::Constant(_)), Some(right)] = ends {
            assert_ne!(left, right, "{why:?}");
        }
        if let Conflict::Labels { left_only, right_only } = mismatch.conflict
            && let [Some(left @ Term::Field(..)), Some(right @ Term::Field(..))] = ends
            && let ((these, &Term::EMPTY), (those, &Term::EMPTY)) =
                (store.row(left), store.row(right))
            && these.iter().chain(&those).all(|it| store.free(it.1).is_empty())
            && these.iter().chain(&those).all(|it| matches!(store.resolve(it.1), Term::Constant(_)))
        {
            for (only, own, others) in [(left_only, &these, &those), (right_only, &those, &these)] {
                let mut expected = Vec::from_iter(own.iter().map(|it| it.0));
                expected.sort_unstable();
                for other in others {
                    expected.iter().position(|it| *it == other.0).map(|at| expected.remove(at));
                }
                let found = match self.engine.view(only).unwrap() {
                    View::Row(_, fields, _) => fields.iter().map(|it| it.0).collect(),
                    _ => Vec::new(),
                };
                assert_eq!(found, expected);
            }
        }
    }

    /// Types that unify still do when another has met the error type.
    fn go_on_after_error(&mut self, kind: Kind) -> Verdict {
        let ([left, right], wrong) = (self.sides(kind)?, self.known(Kind::Plain));
        self.state.store.clone().unify(&left.term, &right.term)?;
        let (snapshot, error) = (self.engine.snapshot(), self.engine.error_type());
        self.engine.unify(wrong.ty, error).unwrap();
        for variable in self.engine.variables(wrong.ty).unwrap() {
            assert!(self.has.phantoms || matches!(self.engine.view(variable), Ok(View::Rigid(..))));
        }
        if let Err(error) = self.engine.unify(left.ty, right.ty) {
            assert!(self.is_excused(&error), "{}", self.engine.describe(&error));
        }
        assert_eq!(self.engine.check_invariants(), Ok(()));
        self.engine.rollback(snapshot).unwrap();
        Ok(())
    }

    fn open(&mut self) -> Verdict {
        let body = self.any(Kind::Plain, 2)?;
        let Both { ty, term, kind } = self.forall(body)?;
        self.state.types.push(Both { ty, term: term.clone(), kind });
        let (sort, opened) = match self.choices.one_in(3) {
            true => (Sort::Rigid, self.engine.skolemize(ty)),
            false => (Sort::Flexible, self.engine.open(ty)),
        };
        let level = self.state.level();
        let (term, variables) = self.state.store.open(&term, sort, level);
        assert!(opened.iter().all(|it| it.1.len() == variables.len()));
        let opened = self.made(opened.map(|it| it.0), term, kind)?;
        self.state.types.push(opened);
        Ok(())
    }

    fn close_snapshot(&mut self) {
        let Some((snapshot, mut before)) = self.snapshots.pop() else { return };
        if self.choices.one_in(4) {
            return self.engine.commit(snapshot).unwrap();
        }
        self.engine.rollback(snapshot).unwrap();
        // A scheme that was kept since has variables of its own.
        let count = before.store.variables.len();
        before.store.variables.extend(self.state.store.variables.drain(count..));
        self.state = before;
    }
}
