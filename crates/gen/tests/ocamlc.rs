//! `ocamlc` accepts every well-typed program, and rejects every other one at the stated place.
//!
//! `MILNER_GEN_SEEDS=200` tries more seeds than the few that keep these tests quick.

use std::ops::Range;
use std::process::Command;

use milner_gen::{Feature, Options, Shape};

/// The seeds to try, or none when `ocamlc` or `timeout` is missing.
fn seeds(usual: u64) -> Range<u64> {
    let probe = Command::new("timeout").args(["60", "ocamlc", "-version"]).output();
    if !probe.is_ok_and(|output| output.stdout.starts_with(b"4.13")) {
        eprintln!("skipped: this test needs ocamlc 4.13 and timeout");
        return 0..0;
    }
    0..std::env::var("MILNER_GEN_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

/// The line and column, from 1, of `File "…", line(s) 3(-4), characters 7-9:`.
fn place(message: &str) -> Option<(u64, u64)> {
    let number_after = |word| {
        let rest = message.split_once(word)?.1.trim_start_matches(['s', ' ']);
        rest.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u64>().ok()
    };
    Some((number_after(", line")?, number_after(", characters")? + 1))
}

fn assert_agreement(shape: &Shape, options: &Options) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("program.ml");
    let summary = shape.write(options, std::fs::File::create(&path).unwrap()).unwrap();
    let output = Command::new("timeout")
        .args(["60", "ocamlc", "-w", "-a", "-stop-after", "typing", "-c"])
        .arg(&path)
        .output()
        .unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    let context = format!("{} {options:?} {:?}\n{message}", shape.name(), summary.fault);
    match summary.fault {
        None => assert!(output.status.success(), "{context}"),
        Some(fault) => {
            assert_eq!(place(&message), Some((fault.line, fault.column)), "{context}");
            assert!(!message.contains("Syntax error") && !message.contains("Unbound"), "{context}");
        }
    }
}

fn options(shape: &Shape, seed: u64) -> Options {
    let size = if shape.is_exponential() { 1 + seed % 3 } else { [5, 1, 2, 9][seed as usize % 4] };
    Options::new(size).seed(seed)
}

#[test]
fn every_shape_is_accepted() {
    for seed in seeds(2).take(8) {
        Shape::all().for_each(|shape| assert_agreement(shape, &options(shape, seed)));
    }
}

#[test]
fn every_shape_is_rejected_at_its_fault() {
    for seed in seeds(3) {
        for shape in Shape::all() {
            assert_agreement(shape, &options(shape, seed).ill_typed(true));
        }
    }
}

#[test]
fn mixed_is_accepted_at_any_depth() {
    let mixed = Shape::named("mixed").unwrap();
    for seed in seeds(4) {
        let (size, depth) = [(400, 4), (400, 0), (300, 2), (8, 12)][seed as usize % 4];
        assert_agreement(mixed, &Options::new(size).seed(seed).depth(depth));
    }
}

#[test]
fn mixed_is_accepted_with_each_feature_alone() {
    let mixed = Shape::named("mixed").unwrap();
    for seed in seeds(1).take(10) {
        for &feature in Feature::ALL {
            assert_agreement(mixed, &Options::new(60).seed(seed).features(&[feature]));
        }
    }
}

#[test]
fn large_shapes_are_rejected_at_their_fault() {
    for seed in seeds(20) {
        for (name, size) in [("mixed", 8), ("mixed", 30), ("modules", 300)] {
            let options = Options::new(size).seed(seed).ill_typed(true);
            assert_agreement(Shape::named(name).unwrap(), &options);
        }
    }
}
