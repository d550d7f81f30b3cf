//! The settings of a property test.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A fixed seed, unless `PROPTEST_RNG_SEED` gives another. `PROPTEST_CASES` can raise the count.
pub fn seeded(cases: u32) -> ProptestConfig {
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
