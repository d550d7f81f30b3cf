//! Calls with any id that the engine ever gave, under budgets that may run out at any point.
//! No model says what they should answer.

use std::hash::{DefaultHasher, Hash, Hasher};

use milner_engine::{
    Budget, Constructor, Engine, Equation, Error, Node, Scheme, Scope, Snapshot, Type, TypeGraph,
    View,
};

use super::{Call, Operation, choose, engine, litter, subset};

#[derive(Default)]
struct Host {
    engine: Engine,
    constructors: Vec<Constructor>,
    types: Vec<Type>,
    schemes: Vec<Scheme>,
    scopes: Vec<Scope>,
    snapshots: Vec<Snapshot>,
    /// The schemes that were closed when they were made, with their digests then.
    closed: Vec<(Scheme, u64)>,
    may_have_deferred: bool,
}

/// Panics if the engine does, if it breaks an invariant, or if a closed scheme changes.
pub fn misuse(operations: &[Operation]) {
    let (engine, constructors) = engine();
    let mut host = Host { engine, constructors, ..Host::default() };
    for &[call, a, b, c] in operations {
        let (call, known) = (Call::of(call), host.schemes.len());
        if let Err(error) = host.perform(call, [a, b, c]) {
            assert!(host.engine.describe(&error).len() < 2000);
        }
        assert_eq!(host.engine.check_invariants(), Ok(()), "after {call:?}");
        if call != Call::Misuse {
            host.engine.set_budget(Budget::default());
        }
        for &scheme in host.schemes[known..].iter().filter(|_| !host.may_have_deferred) {
            let is_free = |node: &Node| matches!(node, Node::Variable | Node::Rigid { .. });
            let graph = host.engine.export_scheme(scheme).unwrap();
            host.closed
                .extend((!graph.nodes().iter().any(is_free)).then(|| (scheme, digest(&graph))));
        }
        host.closed.retain(|&(scheme, before)| match host.engine.export_scheme(scheme) {
            Err(Error::Stale | Error::Foreign) => false,
            now => {
                assert_eq!(now.as_ref().map(digest), Ok(before), "{call:?} changed a scheme");
                true
            }
        });
    }
}

/// The same for equal schemes. Their text is not, when it names the parts that they share.
fn digest(graph: &TypeGraph) -> u64 {
    let (mut digests, mut variables) = (Vec::new(), 0);
    for (position, node) in (0..).zip(graph.nodes()) {
        let mut hasher = DefaultHasher::new();
        if let Node::Apply { constructor, arguments } = node {
            graph.constructors()[*constructor as usize].index.hash(&mut hasher);
            arguments.iter().for_each(|&at| hasher.write_u64(digests[at as usize]));
        } else {
            variables += 1;
            (variables, *node == Node::Quantified, graph.name(position)).hash(&mut hasher);
        }
        digests.push(hasher.finish());
    }
    digests[graph.roots()[0] as usize]
}

impl Host {
    fn perform(&mut self, call: Call, [a, b, c]: [u8; 3]) -> Result<(), Error> {
        let Self { engine, constructors, types, schemes, scopes, snapshots, .. } = self;
        let int = engine.apply(constructors[0], &[])?;
        let [x, y, z] = [b, c, b ^ c].map(|choice| choose(types, choice).unwrap_or(int));
        let scheme = choose(schemes, b).unwrap_or(int.into());
        let scope = choose(scopes, a & 0xf0).unwrap_or(Scope::from_bits([0; 3]));
        let snapshot = choose(snapshots, a).unwrap_or(Snapshot::from_bits([0; 3]));
        match call {
            Call::Variable => types.push(engine.variable()?),
            Call::Rigid => types.push(engine.rigid(["a", "b"][usize::from(a % 2)])?),
            Call::Apply => {
                let constructor = constructors[usize::from(a) % constructors.len()];
                let arity = engine.declaration(constructor)?.arity as usize;
                types.push(engine.apply(constructor, &[x, y, z, x, y][..arity])?);
            }
            Call::Grow => types.push((0..50).try_fold(x, |ty, _| engine.function(ty, y))?),
            Call::Twin => {
                if let View::Apply(_, arguments) = engine.view(x)? {
                    types.extend(arguments);
                }
            }
            Call::Unify => engine.unify(x, y)?,
            Call::UnifyAll => {
                let equation = |(left, right)| Equation { left, right, tag: 0 };
                engine.unify_all(&[(x, y), (y, z)].map(equation))?;
            }
            Call::Defer => {
                self.may_have_deferred = true;
                engine.unify_deferred(x, y, 0)?;
            }
            Call::Check => engine.check_deferred()?,
            Call::Enter => scopes.push(engine.enter()?),
            Call::Leave => engine.leave(scope)?,
            Call::Generalize => schemes.push(engine.generalize(scope, x)?),
            Call::GeneralizeAll => schemes.extend(engine.generalize_all(scope, &[x, y])?),
            Call::Restrict => schemes.push(engine.generalize_restricted(scope, x)?),
            Call::Monomorphic => {
                let mut ids = [x.into()];
                engine.end_definition(&mut ids)?;
                schemes.extend(ids);
            }
            Call::Instantiate if a < 128 => types.push(engine.instantiate(scheme)?),
            Call::Instantiate => types.push(engine.instantiate_listing(scheme)?.0),
            Call::Keep => schemes.push(engine.keep(if a < 128 { scheme } else { x.into() })?),
            Call::Forget => engine.forget(scheme)?,
            Call::End | Call::Collect => {
                if call == Call::Collect {
                    litter(engine, constructors[1])?;
                }
                let mut ids = subset(schemes, a);
                ids.retain(|&id| b == 0 || engine.export_scheme(id).is_ok());
                engine.end_definition(&mut ids)?;
                schemes.extend(ids);
            }
            Call::Reset => engine.reset(),
            Call::Share if a < 128 => drop(engine.share()),
            Call::Share => *engine = engine.share().engine(),
            Call::Snapshot => snapshots.push(engine.snapshot()),
            Call::Rollback => engine.rollback(snapshot)?,
            Call::Commit => engine.commit(snapshot)?,
            Call::Misuse => {
                let mut budget = Budget::default();
                budget.steps = u64::from(a >> (b % 8));
                engine.set_budget(budget);
            }
        }
        self.may_have_deferred &=
            !matches!(call, Call::Unify | Call::Check | Call::Keep | Call::End | Call::Reset);
        if matches!(call, Call::Leave | Call::Generalize | Call::GeneralizeAll | Call::Restrict)
            && c < 200
        {
            scopes.pop();
        }
        if matches!(call, Call::Monomorphic | Call::End | Call::Collect | Call::Reset) {
            types.retain(|&ty| engine.resolve(ty).is_ok() || c > 200);
        }
        Ok(())
    }
}
