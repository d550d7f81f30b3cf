//! Random uses of the engine's features. The fuzz targets `features` and `untrusted` have the
//! same driver.

mod driver;
mod findings;
mod large;
mod origins;
#[path = "../model/seeded.rs"]
mod seeded;

use proptest::collection::vec;
use proptest::prelude::*;

use self::seeded::seeded;

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn sound_calls_agree_with_the_model(bytes in vec(any::<u8>(), 0..768)) {
        driver::compare(&bytes);
    }

    #[test]
    fn no_calls_break_an_invariant(bytes in vec(any::<u8>(), 0..768)) {
        driver::misuse(&bytes);
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_graph_is_refused_or_works(bytes in vec(any::<u8>(), 40..128)) {
        driver::any_graph(&bytes);
    }

    #[test]
    fn any_text_is_refused_or_works(bytes in vec(any::<u8>(), 0..12), text in vec(any::<char>(), 0..6)) {
        driver::any_tokens(&bytes);
        driver::any_text(&String::from_iter(text));
    }
}
