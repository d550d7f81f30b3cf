//! The generator's `mixed` programs are well typed. Few features at a time make their rare
//! meetings frequent.

use milner::{Session, Verdict};
use milner_gen::{Feature, Options, Shape};

fn assert_accepted(options: &Options) {
    let mut text = Vec::new();
    Shape::named("mixed").unwrap().write(options, &mut text).unwrap();
    let report = Session::new().check(&String::from_utf8(text).unwrap());
    assert_eq!(report.verdict(), Verdict::WellTyped, "{options:?}\n{report}");
}

#[test]
fn every_pair_of_features_is_accepted() {
    for (index, &first) in Feature::ALL.iter().enumerate() {
        for &second in &Feature::ALL[..index] {
            assert_accepted(&Options::new(200).features(&[first, second]));
        }
    }
}

#[test]
fn a_sealed_module_offers_its_weak_references() {
    let features = [Feature::Imperative, Feature::Signatures];
    for seed in 20..30 {
        assert_accepted(&Options::new(300).seed(seed).features(&features));
    }
}
