//! Random calls on an engine. The fuzz target `engine` has the same driver.

mod driver;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A fixed seed, unless `PROPTEST_RNG_SEED` gives another. `PROPTEST_CASES` can raise the count.
fn seeded(cases: u32) -> ProptestConfig {
    let default = ProptestConfig::default();
    let rng_seed = match default.rng_seed {
        RngSeed::Random => RngSeed::Fixed(1978),
        chosen => chosen,
    };
    let cases = cases.max(default.cases);
    ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 20_000,
        ..default
    }
}

/// Each run draws on a few kinds of call, so that some runs go deep into each mix of them.
fn operations() -> impl Strategy<Value = Vec<driver::Operation>> {
    let (kinds, operations) = (vec(any::<u8>(), 6..40), vec(any::<driver::Operation>(), 0..150));
    (kinds, operations).prop_map(|(kinds, mut operations)| {
        operations
            .iter_mut()
            .for_each(|[call, ..]| *call = kinds[usize::from(*call) % kinds.len()]);
        operations
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn sound_calls_agree_with_the_textbook(operations in operations()) {
        driver::compare(&operations);
    }

    #[test]
    fn no_calls_break_an_invariant_or_change_a_closed_scheme(operations in operations()) {
        driver::misuse(&operations);
    }
}
