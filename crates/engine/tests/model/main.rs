//! Random calls on an engine. The fuzz target `engine` has the same driver.

mod driver;
mod seeded;

use proptest::collection::vec;
use proptest::prelude::*;

use self::seeded::seeded;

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
