//! Calls with no regard for kinds or scopes, with the error type anywhere, and under budgets that
//! may run out at any point. No model says what they should answer.

use milner_engine::{Budget, Engine, Error, Labels, Scheme, Scope, Snapshot, Type};

use super::Choices;
use super::language::{CONSTRUCTORS, CYCLES, LABELS, apply, engine, litter};

struct Host<'a> {
    choices: Choices<'a>,
    engine: Engine,
    has_errors: bool,
    types: Vec<Type>,
    schemes: Vec<Scheme>,
    scopes: Vec<Scope>,
    snapshots: Vec<Snapshot>,
}

/// Panics if the engine does, if it breaks an invariant, or if a checked type cannot be read.
pub fn misuse(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let (mut engine, has_errors) = (engine(choices.among(&CYCLES)), choices.one_in(3));
    if choices.one_in(4) {
        engine.track_origins();
    }
    let (types, schemes, scopes, snapshots) = Default::default();
    let mut host = Host { choices, engine, has_errors, types, schemes, scopes, snapshots };
    while !host.choices.0.is_empty() {
        let call = host.choices.below(64);
        if host.choices.one_in(8) {
            host.engine.set_budget(host.choices.budget());
        }
        let outcome = host.perform(call);
        let engine = &mut host.engine;
        engine.set_budget(Budget::default());
        if let Err(error) = outcome {
            assert!(engine.describe(&error).len() < 4000);
            if let Error::Mismatch(mismatch) = error {
                _ = engine.explain(&mismatch);
            }
        }
        assert_eq!(engine.check_invariants(), Ok(()), "after call {call}");
        host.types.retain(|&ty| engine.resolve(ty).is_ok());
    }
    _ = host.engine.check_deferred();
    host.engine.print_all(&host.types).unwrap();
    for scheme in host.schemes {
        let text = host.engine.print_scheme(scheme);
        assert!(matches!(text, Ok(_) | Err(Error::Stale | Error::Foreign)), "{text:?}");
    }
}

impl Host<'_> {
    fn pick(&mut self) -> Result<Type, Error> {
        match self.choices.recent(&self.types) {
            Some(ty) if !self.choices.one_in(5) => Ok(ty),
            _ => self.engine.variable().inspect(|&ty| self.types.push(ty)),
        }
    }

    fn perform(&mut self, call: usize) -> Result<(), Error> {
        let (x, y) = (self.pick()?, self.pick()?);
        let Self { choices, engine, types, schemes, scopes, snapshots, .. } = self;
        let mut scheme = || choices.recent(schemes).unwrap_or(x.into());
        let mut scope = || scopes.pop().ok_or(Error::Stale);
        match call {
            0..10 => {
                let (name, arity) = choices.among(&CONSTRUCTORS);
                let given = arity.saturating_sub(choices.one_in(6).into()) as usize;
                types.push(apply(engine, name, &[x, y, x][..given])?);
            }
            10..15 => {
                let labels = choices.among(&[Labels::Unique, Labels::Unique, Labels::Scoped]);
                types.push(engine.row(labels, &[(choices.among(&LABELS), x)], y)?);
            }
            15 => types.push(engine.empty_row()),
            16 if self.has_errors => types.push(engine.error_type()),
            17 => types.push(engine.rigid("r")?),
            18..20 => types.push(engine.application(x, y)?),
            20..23 => {
                let variables = Vec::from_iter(choices.recent(&engine.variables(x)?));
                types.push(engine.forall(&variables, x)?);
            }
            23 => types.push(engine.open(x)?.0),
            24 => types.push(engine.skolemize(x)?.0),
            25 => engine.subsume(x, y, 0)?,
            26..31 => engine.unify_deferred(x, y, 1)?,
            31..34 => {
                let predicate = apply(engine, "convert", &[x, y])?;
                engine.constrain(predicate, 2)?;
            }
            34 => types.extend(engine.next_woken().map(|it| it.ty)),
            35 => types.extend(engine.take_pending()?.iter().map(|it| it.ty)),
            36..40 => scopes.push(engine.enter()?),
            40..43 => schemes.push(engine.generalize(scope()?, x)?),
            43 => schemes.push(engine.generalize_restricted(scope()?, x)?),
            44..46 => types.push(engine.instantiate(scheme())?),
            46 => types.push(engine.scheme_type(scheme())?),
            47 => types.extend(engine.match_instance(scheme(), y)?.map(|it| it.ty)),
            48 => {
                let kept = engine.keep(scheme())?;
                schemes.extend(engine.import(&engine.export_scheme(kept)?)?);
            }
            49 => {
                let mut ids = [scheme(), y.into()];
                if choices.one_in(4) {
                    litter(engine)?;
                }
                engine.end_definition(&mut ids)?;
                schemes.extend(ids);
            }
            50 => snapshots.push(engine.snapshot()),
            51 => engine.rollback(snapshots.pop().ok_or(Error::Stale)?)?,
            52 => match choices.below(8) {
                0 => engine.reset(),
                1 => *engine = engine.share().engine(),
                2 => engine.forget(choices.recent(schemes).ok_or(Error::Stale)?)?,
                3 => types.extend(engine.take_young(scope()?)?.iter().map(|it| it.ty)),
                _ => {
                    let parameters = engine.variables(x)?;
                    let alias = engine.declare_alias("own", &parameters, x)?;
                    types.push(engine.apply(alias, &vec![y; parameters.len()])?);
                }
            },
            53 => types.push(engine.expand(x)?),
            54 => types.extend(engine.match_scheme(scheme(), y)?.into_iter().flatten()),
            _ => engine.unify(x, y)?,
        }
        Ok(())
    }
}
