//! Huge programs: every generated shape is checked with little stack, in work that grows
//! near-linearly. Work is counted in the checker's own steps, never in time.

use milner::{ErrorKind, Report, Session, Source, Verdict};
use milner_gen::{Fault, Options, Shape};

fn generate(shape: &Shape, options: &Options) -> (Vec<u8>, Option<Fault>) {
    let mut text = Vec::new();
    let summary = shape.write(options, &mut text).unwrap();
    (text, summary.fault)
}

fn check_on_a_small_stack(text: &[u8], signature: bool) -> Report {
    let check = || {
        let mut session = Session::new();
        session.options_mut().signature = signature;
        session.check(Source::new("input.ml", text))
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    std::thread::scope(|scope| thread.spawn_scoped(scope, check).unwrap().join().unwrap())
}

fn linear_shapes() -> impl Iterator<Item = &'static Shape> {
    Shape::all().filter(|shape| !shape.is_exponential())
}

#[test]
fn work_grows_near_linearly_on_every_shape() {
    for shape in linear_shapes() {
        let [small, large] = [1_000, 8_000].map(|size| {
            let report = check_on_a_small_stack(&generate(shape, &Options::new(size)).0, false);
            assert!(report.is_well_typed(), "{}: {report}", shape.name());
            report.statistics().steps
        });
        assert!(large <= 12 * small + 100, "{}: {small} steps, then {large}", shape.name());
    }
}

#[test]
fn every_shape_has_a_signature_of_modest_length() {
    // A signature that spells out modules which double is exponential, as it is in OCaml.
    for shape in linear_shapes().filter(|shape| shape.name() != "module-doubling") {
        let report = check_on_a_small_stack(&generate(shape, &Options::new(300)).0, true);
        let signature =
            report.into_result().unwrap_or_else(|report| panic!("{}: {report}", shape.name()));
        assert!(signature.text().len() < 20 << 20, "{}", shape.name());
    }
}

#[test]
fn a_planted_error_is_the_only_one_and_is_on_its_line() {
    for (shape, seed) in linear_shapes().zip(0..) {
        let (text, fault) = generate(shape, &Options::new(2_000).seed(seed).ill_typed(true));
        let report = check_on_a_small_stack(&text, false);
        let lines: Vec<_> =
            report.diagnostics().iter().map(|error| error.start().line as u64).collect();
        assert_eq!(lines, [fault.unwrap().line], "{}: {report}", shape.name());
        assert!(report.to_string().len() < 2_000, "{}: {report}", shape.name());
    }
}

#[test]
fn a_million_levels_need_no_stack_of_the_host() {
    for name in ["let-nest", "wrap", "lambdas", "deep-pattern", "deep-type"] {
        let (text, _) = generate(Shape::named(name).unwrap(), &Options::new(1_000_000));
        let report = check_on_a_small_stack(&text, true);
        assert!(report.is_well_typed(), "{name}: {report}");
    }
}

/// Checking every unification at once is quadratic here, so blame needs bisection.
#[test]
fn a_cycle_in_a_huge_item_is_located_in_near_linear_work() {
    let steps = |depth: usize| {
        let (opens, closes) = ("wrap (\n".repeat(depth), ")".repeat(depth));
        let half = format!("let _ = fun f -> f ({opens}[]{closes}) in\n");
        let half = half.replace("wrap (\n", "(fun x -> [x]) (\n");
        let text = format!("let main g =\n{half}let _ = g g in\n{half}0");
        let report = check_on_a_small_stack(text.as_bytes(), false);
        let [error] = report.diagnostics() else { panic!("{report}") };
        assert_eq!((error.kind(), error.start().line), (ErrorKind::Cycle, depth + 3));
        report.statistics().steps
    };
    let (small, large) = (steps(5_000), steps(50_000));
    assert!(large < 20 * small, "{small} steps, then {large}");
}

#[test]
fn an_exponential_type_reaches_the_limit_on_nodes() {
    let (text, _) = generate(Shape::named("mairson").unwrap(), &Options::new(40));
    let mut session = Session::new();
    session.options_mut().limits.type_nodes = 1_000_000;
    let report = session.check(Source::new("mairson.ml", &text));
    assert_eq!(report.verdict(), Verdict::Unknown);
    assert!(report.to_string().contains("type nodes"), "{report}");
}

#[test]
fn a_type_too_large_for_a_tree_is_printed_with_its_shared_parts_named() {
    let pairs: String =
        (0..60).map(|level| format!("let x{} = x{level}, x{level} in ", level + 1)).collect();
    let mut session = Session::new();
    let printed = session.infer(&format!("fun x0 -> {pairs} x60")).unwrap();
    assert!(printed.contains(" as '") && printed.len() < 5_000, "{printed}");
    let report = session.check(&format!("let f : {printed} = fun x0 -> {pairs} x60"));
    assert!(report.is_well_typed(), "{report}");
}
