//! Sound calls on types, scopes and snapshots, each made on the engine and on the model.

use milner_engine::{Constructor, Engine, Equation, Error, Scheme, Snapshot, Type, View};
use milner_textbook::{Name, Type as Tree};

use super::agreement::assert_same;
use super::definitions::Kept;
use super::model::{Binding, Model, TooLarge, quantified_in, replace};
use super::{Call, Operation, choose, engine, subset};

/// How many types and live schemes are followed. The older ones stay in the engine.
const FOLLOWED: usize = 12;

type Both = (Type, Tree);

pub struct Run {
    pub engine: Engine,
    pub constructors: Vec<Constructor>,
    pub model: Model,
    pub kept: Vec<Kept>,
    /// Each with the model, and the length of `made`, at its time.
    pub snapshots: Vec<(Snapshot, Model, usize)>,
    /// The ids of new nodes, which a rollback or the end of a definition makes stale.
    pub made: Vec<Scheme>,
    pub stale: Vec<Scheme>,
    /// The tag of a deferred equation with no solution, until the engine reports it. The model
    /// has taken neither it nor any later one.
    pub doom: Option<u64>,
    serial: u64,
}

/// Panics unless the engine gives the model's verdicts, types and schemes after each operation.
pub fn compare(operations: &[Operation]) {
    let ((engine, constructors), model) = (engine(), Model::default());
    let (kept, snapshots, made, stale) = Default::default();
    let mut run =
        Run { engine, constructors, model, kept, snapshots, made, stale, doom: None, serial: 0 };
    let calls = operations.iter().map(|&[call, a, b, c]| (Call::of(call), [a, b, c]));
    _ = calls.chain([(Call::Check, [0; 3])]).try_for_each(|(call, numbers)| {
        run.perform(call, numbers)?;
        assert_eq!(run.engine.check_invariants(), Ok(()), "after {call:?}");
        if run.doom.is_none() { run.assert_agrees() } else { Ok(()) }
    });
}

/// The tag of the equation that a call blames.
#[track_caller]
fn blamed<T>(result: Result<T, Error>) -> Option<u64> {
    match result {
        Ok(_) => None,
        Err(Error::Mismatch(mismatch)) => Some(mismatch.tag),
        Err(other) => panic!("a sound call failed: {other}"),
    }
}

impl Run {
    fn perform(&mut self, call: Call, [a, b, c]: [u8; 3]) -> Result<(), TooLarge> {
        use Call::*;
        if !matches!(call, Defer | Enter | Leave | Generalize | Rollback | Reset) {
            self.report_doom(a);
        }
        match call {
            Variable | Rigid => {
                let variable = self.variable(call == Rigid);
                self.model.types.push(variable);
            }
            Apply => {
                let parts = [self.pick(b)?, self.pick(c)?, self.pick(b ^ c)?];
                let applied = self.apply(a.into(), &parts);
                self.model.types.push(applied);
            }
            Grow => {
                let (mut grown, side) = (self.pick(b)?, self.variable(false));
                let (layers, constructor) =
                    [(50, 1), (50, 2), (26, 6), (13, 4)][usize::from(a % 4)];
                for _ in 0..layers + c % 4 {
                    grown = self.apply(constructor, &[grown, side.clone(), side.clone()]);
                }
                self.model.types.push(grown);
            }
            Twin => {
                let original = self.pick(a)?;
                let twin = self.twin(original.0, &original.1, &mut b.clone(), c);
                self.model.types.push(twin);
            }
            Unify => {
                let (Equation { left, right, tag }, fault) = self.equate(a, b)?;
                assert_eq!(blamed(self.engine.unify_tagged(left, right, tag)), fault);
                if c < 128 {
                    self.assert_depths()?;
                }
            }
            UnifyAll => self.unify_all([(a, b), (b ^ c, c), (a ^ c, a ^ b)])?,
            Defer => {
                let (Equation { left, right, tag }, fault) = self.equate(a, b)?;
                self.doom = self.doom.or(fault);
                let result = self.engine.unify_deferred(left, right, tag);
                self.may_report(result);
            }
            Check => self.engine.check_deferred().unwrap(),
            Enter => self.model.scopes.push(self.engine.enter().unwrap()),
            Leave | Generalize | GeneralizeAll | Restrict => self.close(call, [a, b, c])?,
            Monomorphic => {
                let (ty, body) = self.pick(a)?;
                self.model.schemes.push(Binding { id: ty.into(), quantified: Vec::new(), body });
            }
            Instantiate => self.instantiate(a, b)?,
            Keep => self.keep(a, b)?,
            Forget => self.forget(a),
            End | Collect => self.end_definition(a, call == Collect)?,
            Reset => self.reset(),
            Share => self.share(a % 2 == 1)?,
            Snapshot => {
                self.snapshots.push((self.engine.snapshot(), self.model.clone(), self.made.len()));
            }
            Rollback | Commit => self.close_snapshot(a, call == Commit),
            Misuse => self.misuse(a, b)?,
        }
        let Model { types, schemes, .. } = &mut self.model;
        types.drain(..types.len().saturating_sub(FOLLOWED));
        schemes.drain(..schemes.len().saturating_sub(FOLLOWED));
        Ok(())
    }

    fn assert_agrees(&self) -> Result<(), TooLarge> {
        let (mut ids, mut trees) = (Vec::new(), Vec::new());
        for (id, tree) in &self.model.types {
            ids.push(*id);
            trees.push(self.model.resolve(tree)?);
        }
        assert_same(&self.engine.export(&ids).unwrap(), &trees);
        for Binding { id, body, .. } in self.bindings() {
            assert_same(&self.engine.export_scheme(*id).unwrap(), &[self.model.resolve(body)?]);
        }
        Ok(())
    }

    /// Shows the depth of every variable, by generalizing each scope in turn under a snapshot.
    fn assert_depths(&mut self) -> Result<(), TooLarge> {
        let (snapshot, before) = (self.engine.snapshot(), self.model.clone());
        for (depth, &scope) in before.scopes.iter().enumerate().rev() {
            let (mut ids, mut trees) = (Vec::new(), Vec::new());
            for (id, tree) in &self.model.types {
                let tree = self.model.resolve(tree)?;
                if self.model.is_sound(&tree, &[]) {
                    ids.push(*id);
                    trees.push(tree);
                }
            }
            self.engine.generalize_all(scope, &ids).unwrap();
            self.model.close(depth, &trees);
            self.assert_agrees()?;
        }
        self.engine.rollback(snapshot).unwrap();
        self.model = before;
        Ok(())
    }

    /// Makes one of the calls that must report a deferred failure.
    fn report_doom(&mut self, choice: u8) {
        let (Some(tag), engine) = (self.doom.take(), &mut self.engine) else { return };
        let int = engine.apply(self.constructors[0], &[]).unwrap();
        let result = match choice % 6 {
            0 => engine.unify(int, int),
            1 => engine.unify_all(&[]),
            2 => engine.keep(int.into()).map(drop),
            3 => engine.end_definition(&mut []),
            4 => {
                let snapshot = engine.snapshot();
                engine.rollback(snapshot).and_then(|()| engine.check_deferred())
            }
            _ => engine.check_deferred(),
        };
        assert_eq!(blamed(result), Some(tag));
    }

    fn may_report<T>(&mut self, result: Result<T, Error>) {
        if let Some(tag) = blamed(result) {
            assert_eq!(Some(tag), self.doom.take(), "the wrong equation is blamed");
        }
    }

    fn name(&mut self, prefix: char) -> String {
        self.serial += 1;
        format!("{prefix}{}", self.serial)
    }

    fn variable(&mut self, is_rigid: bool) -> Both {
        let name = self.name(if is_rigid { 'r' } else { 'v' });
        let ty = if is_rigid { self.engine.rigid(&name) } else { self.engine.variable() }.unwrap();
        self.made.push(ty.into());
        (ty, self.model.variable(&name))
    }

    fn apply(&mut self, choice: usize, parts: &[Both]) -> Both {
        let constructor = self.constructors[choice % self.constructors.len()];
        let declared = self.engine.declaration(constructor).unwrap().clone();
        let parts = parts.iter().cycle().take(declared.arity as usize).cloned();
        let (ids, trees): (Vec<_>, Vec<_>) = parts.unzip();
        let ty = self.engine.apply(constructor, &ids).unwrap();
        self.made.extend((!ids.is_empty()).then(|| Scheme::from(ty)));
        (ty, Tree::constructor(&declared.name, trees))
    }

    /// A copy that shares no structure, with new variables for the leaves that `bits` chooses.
    fn twin(&mut self, ty: Type, tree: &Tree, bits: &mut u8, turn: u8) -> Both {
        if let (View::Apply(constructor, arguments), Tree::Constructor(_, parts)) =
            (self.engine.view(ty).unwrap(), tree)
            && !parts.is_empty()
        {
            let pairs = Vec::from_iter(arguments).into_iter().zip(parts);
            let parts = Vec::from_iter(pairs.map(|(ty, part)| self.twin(ty, part, bits, turn)));
            let choice = self.constructors.iter().position(|&known| known == constructor);
            return self.apply(choice.unwrap(), &parts);
        }
        *bits = bits.rotate_left(turn.into());
        if *bits % 2 == 1 { self.variable(false) } else { (ty, tree.clone()) }
    }

    /// A type that may be used, resolved. It is a new variable if the chosen one may not.
    fn pick(&mut self, choice: u8) -> Result<Both, TooLarge> {
        if let Some((ty, tree)) = choose(&self.model.types, choice) {
            let tree = self.model.resolve(&tree)?;
            if self.model.is_sound(&tree, &[]) {
                return Ok((ty, tree));
            }
        }
        let variable = self.variable(false);
        self.model.types.push(variable.clone());
        Ok(variable)
    }

    /// Gives an equation to the model, unless that is doomed, and its tag if it has no solution.
    fn equate(&mut self, a: u8, b: u8) -> Result<(Equation, Option<u64>), TooLarge> {
        let (left, right) = (self.pick(a)?, self.pick(b)?);
        self.serial += 1;
        let fails = self.doom.is_none() && !self.model.unify(&left.1, &right.1)?;
        let equation = Equation { left: left.0, right: right.0, tag: self.serial };
        Ok((equation, fails.then_some(self.serial)))
    }

    fn unify_all(&mut self, choices: [(u8, u8); 3]) -> Result<(), TooLarge> {
        let mut equations = Vec::new();
        for (a, b) in choices {
            let (equation, fault) = self.equate(a, b)?;
            self.doom = self.doom.or(fault);
            equations.push(equation);
        }
        assert_eq!(blamed(self.engine.unify_all(&equations)), self.doom.take());
        Ok(())
    }

    fn close(&mut self, call: Call, [a, b, c]: [u8; 3]) -> Result<(), TooLarge> {
        let Some(depth) = self.model.scopes.len().checked_sub(1 + usize::from(a > 230)) else {
            return Ok(());
        };
        let (scope, mut picked) = (self.model.scopes[depth], Vec::new());
        for choice in [b, c].into_iter().take(if call == Call::GeneralizeAll { 2 } else { 1 }) {
            picked.push(self.pick(choice)?);
        }
        let (ids, trees): (Vec<_>, Vec<_>) = picked.into_iter().unzip();
        let result = match call {
            Call::Leave => self.engine.leave(scope).map(|()| Vec::new()),
            Call::Generalize => self.engine.generalize(scope, ids[0]).map(|id| vec![id]),
            Call::Restrict => self.engine.generalize_restricted(scope, ids[0]).map(|id| vec![id]),
            _ => self.engine.generalize_all(scope, &ids),
        };
        let schemes = if self.doom.is_some() {
            if call != Call::Leave {
                self.model.abandon(depth);
            }
            self.may_report(result);
            Vec::new()
        } else if call == Call::Restrict && !self.model.restrict(&trees[0], depth) {
            assert_eq!(blamed(result), Some(0), "a rigid variable escaped");
            Vec::new()
        } else {
            result.unwrap()
        };
        self.model.close(depth, &trees[..schemes.len()]);
        for (id, tree) in schemes.into_iter().zip(&trees) {
            let body = self.model.resolve(tree)?;
            self.model.schemes.push(Binding { id, quantified: quantified_in(&body), body });
            self.made.push(id);
        }
        assert!(self.engine.leave(scope).is_err(), "a scope was closed twice");
        Ok(())
    }

    fn instantiate(&mut self, a: u8, b: u8) -> Result<(), TooLarge> {
        let Some(Binding { id, quantified, body }) = self.pick_scheme(a, b)? else { return Ok(()) };
        let mut fresh = Vec::new();
        for _ in &quantified {
            let name = self.name('v');
            fresh.push(self.model.variable(&name));
        }
        let position = |name: &Name| quantified.iter().position(|other| other == name);
        let tree = replace(&body, &|name| Some(fresh[position(name)?].clone()));
        let ty = if b < 128 {
            self.engine.instantiate(id).unwrap()
        } else {
            let (ty, variables) = self.engine.instantiate_listing(id).unwrap();
            assert_eq!(variables.len(), fresh.len());
            assert_eq!(self.engine.match_scheme(id, ty).unwrap().as_ref(), Some(&variables));
            self.model.types.extend(variables.into_iter().zip(fresh));
            ty
        };
        self.model.types.push((ty, tree));
        Ok(())
    }

    fn close_snapshot(&mut self, choice: u8, commits: bool) {
        let Some(depth) = usize::from(choice).checked_rem(self.snapshots.len()) else { return };
        let (snapshot, model, made) = self.snapshots.drain(depth..).next().unwrap();
        if commits {
            self.engine.commit(snapshot).unwrap();
        } else {
            self.engine.rollback(snapshot).unwrap();
            self.stale.extend(self.made.drain(made..));
            (self.model, self.doom) = (model, None);
        }
        assert_eq!(self.engine.rollback(snapshot), Err(Error::Stale));
    }

    /// Uses stale ids, and tries to bind a quantified variable through a type that has it.
    fn misuse(&mut self, a: u8, b: u8) -> Result<(), TooLarge> {
        for stale in subset(&self.stale, a).into_iter().chain(choose(&self.stale, b)) {
            let ty = Type::from_bits(stale.to_bits());
            for result in [self.engine.instantiate(stale), self.engine.function(ty, ty)] {
                assert!(matches!(result, Err(Error::Stale | Error::Foreign)), "{result:?}");
            }
        }
        let Some((ty, tree)) = choose(&self.model.types, a) else { return Ok(()) };
        let tree = self.model.resolve(&tree)?;
        if !quantified_in(&tree).is_empty() {
            let (twin, _) = self.twin(ty, &tree, &mut u8::MAX.clone(), 0);
            let int = self.apply(0, &[]).0;
            for variable in self.engine.variables(twin).unwrap() {
                self.engine.unify(variable, int).unwrap();
            }
            let result = match b % 2 {
                0 => self.engine.unify(ty, twin),
                _ => self.engine.unify_deferred(twin, ty, 0),
            };
            assert!(matches!(result, Err(Error::Quantified | Error::Mismatch(_))), "{result:?}");
        }
        Ok(())
    }
}
