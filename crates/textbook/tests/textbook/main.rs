//! The crate's tests, as one binary.

mod against_ocaml;
mod conversion;
mod inference_laws;
mod limits;
mod substitution_laws;
mod typing_rules;

use milner_textbook::Term;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// A fixed seed, unless `PROPTEST_RNG_SEED` gives another. `PROPTEST_CASES` can raise the count.
fn seeded(cases: u32) -> Config {
    let default = Config::default();
    let rng_seed = match default.rng_seed {
        RngSeed::Random => RngSeed::Fixed(1978),
        chosen => chosen,
    };
    Config { cases: cases.max(default.cases), rng_seed, failure_persistence: None, ..default }
}

fn terms() -> impl Strategy<Value = Term> {
    prop::collection::vec(any::<u8>(), 0..400).prop_map(|choices| Term::sample(&choices))
}

fn some_terms(count: u32) -> Vec<Term> {
    let mut runner = TestRunner::new(seeded(count));
    (0..runner.config().cases).map(|_| terms().new_tree(&mut runner).unwrap().current()).collect()
}
