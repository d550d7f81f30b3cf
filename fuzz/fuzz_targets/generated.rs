//! The checker on the generator's programs, whose verdicts are known by construction.
#![no_main]

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;
use milner::{Session, Verdict};
use milner_fuzz::assert_presentable;
use milner_gen::{Feature, Options, Shape};

#[derive(Arbitrary, Debug)]
struct Case {
    seed: u64,
    size: u8,
    ill_typed: bool,
    program: Program,
}

#[derive(Arbitrary, Debug)]
enum Program {
    Mixed { depth: u8 },
    MixedWithout { depth: u8, feature_bits: u32 },
    Shape(u8),
}

fn choose(case: &Case) -> (&'static Shape, Options) {
    let sized = |most| Options::new(1 + u64::from(case.size) % most);
    let mixed = |depth: u8, excluded: u32| {
        let features = (0..).zip(Feature::ALL).filter(|(bit, _)| excluded >> bit & 1 == 0);
        let features = Vec::from_iter(features.map(|(_, &feature)| feature));
        let options = sized(24).depth(u32::from(depth % 8)).features(&features);
        (Shape::named("mixed").unwrap(), options)
    };
    match case.program {
        Program::Mixed { depth } => mixed(depth, 0),
        Program::MixedWithout { depth, feature_bits } => mixed(depth, feature_bits),
        Program::Shape(index) => {
            let shape = Shape::all().nth(usize::from(index) % Shape::all().count()).unwrap();
            (shape, sized(if shape.is_exponential() { 4 } else { 24 }))
        }
    }
}

fuzz_target!(|case: Case| {
    let ((shape, options), mut text) = (choose(&case), Vec::new());
    let options = options.seed(case.seed).ill_typed(case.ill_typed);
    let summary = shape.write(&options, &mut text).unwrap();
    let (name, program) = (shape.name(), String::from_utf8(text).unwrap());
    let report = Session::new().check(&program);

    let verdict = if case.ill_typed { Verdict::IllTyped } else { Verdict::WellTyped };
    let expected = (verdict, Vec::from_iter(summary.fault.map(|fault| fault.line as usize)));
    let lines = Vec::from_iter(report.diagnostics().iter().map(|error| error.start().line));
    assert_eq!((report.verdict(), lines), expected, "{name}, {options:?}\n{program}\n{report}");
    assert_presentable(&report, program.as_bytes());
});
