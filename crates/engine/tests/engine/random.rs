//! A batch must do what its equations do one at a time.

use milner_engine::{Engine, Equation, Error, Type};
use proptest::prelude::*;

/// Applies each step to the types made so far, in nested scopes so that escapes happen too.
fn build(steps: &[(u8, usize, usize)]) -> Result<(Engine, Vec<Type>), Error> {
    let mut engine = Engine::new();
    let mut types = vec![engine.variable()?, engine.constant("int")];
    for &(kind, first, second) in steps {
        let (first, second) = (types[first % types.len()], types[second % types.len()]);
        types.push(match kind {
            0 => engine.enter().and_then(|_| engine.rigid("r"))?,
            1..6 => engine.function(first, second)?,
            _ => engine.variable()?,
        });
    }
    Ok((engine, types))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_batch_stops_where_single_calls_do(
        steps in prop::collection::vec((0..16u8, 0..40usize, 0..40usize), 0..40),
        pairs in prop::collection::vec((0..40usize, 0..40usize), 0..20),
    ) {
        let run = |batched: bool| -> Result<_, Error> {
            let (mut engine, types) = build(&steps)?;
            let at = |index: usize| types[index % types.len()];
            let equations: Vec<Equation> = (0..).zip(&pairs)
                .map(|(tag, &(left, right))| Equation { left: at(left), right: at(right), tag })
                .collect();
            let result = match batched {
                true => engine.unify_all(&equations),
                false => equations.iter().try_for_each(|e| engine.unify_tagged(e.left, e.right, e.tag)),
            };
            let failing = match result {
                Err(Error::Mismatch(mismatch)) => Some(mismatch.tag),
                other => other.map(|()| None)?,
            };
            Ok((failing, engine.print_all(&types)?))
        };
        prop_assert_eq!(run(true).unwrap(), run(false).unwrap());
    }
}
