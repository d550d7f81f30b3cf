//! What holds of the generated text, with no other checker at hand.

use std::collections::HashSet;
use std::io;

use milner_gen::{Error, Feature, Options, Shape, Summary};

fn generate(shape: &Shape, options: &Options) -> (String, Summary) {
    let mut text = Vec::new();
    let summary = shape.write(options, &mut text).unwrap();
    (String::from_utf8(text).unwrap(), summary)
}

fn mixed(options: &Options) -> String {
    generate(Shape::named("mixed").unwrap(), options).0
}

#[test]
fn names_are_unique() {
    let mut names = HashSet::new();
    Shape::all().for_each(|shape| assert!(names.insert(shape.name()), "{}", shape.name()));
}

#[test]
fn the_seed_decides_the_program() {
    let options = Options::new(200).seed(5);
    assert_eq!(mixed(&options), mixed(&options));
    assert_ne!(mixed(&options), mixed(&options.clone().seed(6)));
}

#[test]
fn text_grows_linearly_and_the_summary_counts_it() {
    for shape in Shape::all() {
        let (text, small) = generate(shape, &Options::new(2_000));
        assert!(text.is_ascii(), "{}", shape.name());
        assert_eq!((small.bytes, small.lines), (text.len() as u64, text.lines().count() as u64));
        let large = shape.write(&Options::new(20_000), io::sink()).unwrap();
        let ratio = large.bytes / small.bytes;
        assert!((8..14).contains(&ratio), "{} grew {ratio} times", shape.name());
    }
}

#[test]
fn a_fault_changes_only_the_place_that_it_names() {
    for shape in Shape::all() {
        for seed in 0..40 {
            let options = Options::new(1 + seed % 4).seed(seed);
            let (good, summary) = generate(shape, &options);
            assert_eq!(summary.fault, None);
            let (bad, summary) = generate(shape, &options.ill_typed(true));
            let first_change = good.lines().zip(bad.lines()).position(|(good, bad)| good != bad);
            let line = first_change.map(|index| index as u64 + 1);
            assert_eq!(line, summary.fault.map(|fault| fault.line), "{} {seed}", shape.name());
            assert!(line.is_some());
        }
    }
}

#[test]
fn size_counts_the_definitions_of_mixed() {
    let count = |size| {
        let text = mixed(&Options::new(size).features(&[]));
        text.lines().filter(|line| line.starts_with("let ")).count()
    };
    assert_eq!(count(101) - count(1), 100);
}

#[test]
fn features_are_used_only_on_request() {
    let marks = [
        (Feature::Modules, "module "),
        (Feature::Functors, "functor"),
        (Feature::Signatures, "sig"),
        (Feature::Labels, "~"),
        (Feature::Formats, "%"),
        (Feature::Lazy, "lazy"),
        (Feature::Records, "mutable"),
        (Feature::Exceptions, "exception"),
        (Feature::BindingOperators, "let*"),
    ];
    let core = mixed(&Options::new(500).features(&[]));
    for (feature, mark) in marks {
        assert!(!core.contains(mark), "{mark}");
        assert!(mixed(&Options::new(500).features(&[feature])).contains(mark), "{mark}");
    }
}

#[test]
fn bad_options_and_a_full_writer_are_errors() {
    let mixed = Shape::named("mixed").unwrap();
    assert!(matches!(mixed.write(&Options::new(0), io::sink()), Err(Error::Size)));
    assert!(matches!(mixed.write(&Options::new(1).depth(65), io::sink()), Err(Error::Depth)));
    for shape in Shape::all() {
        // This ends only because the program is streamed.
        let result = shape.write(&Options::new(u64::MAX), &mut [0; 100][..]);
        assert!(matches!(result, Err(Error::Io(_))), "{}", shape.name());
    }
}

#[test]
fn the_shrinker_keeps_what_is_interesting() {
    let program =
        format!("{}let needle = (1, (2 + true))\nlet é = \"(\n", mixed(&Options::new(50)));
    let small = milner_gen::shrink(&program, 5_000, |text| text.contains("2 + true"));
    assert_eq!(small.trim(), "2 + true");
}

#[test]
fn the_shrinker_keeps_to_its_budget() {
    let (program, mut calls) = (mixed(&Options::new(50)), 0);
    let same = milner_gen::shrink(&program, 17, |_| {
        calls += 1;
        false
    });
    assert_eq!((calls, same), (17, program));
}
