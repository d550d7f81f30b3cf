//! The results as JSON, one object a line. `docs/stress-testing.md` documents the fields.

use serde_json::{Value, json};

use super::bench::Bench;
use super::difference::Difference;
use super::results::ShapeResult;

/// JSON lets DEL and the C1 controls stand raw, but terminals act on them.
fn line(object: Value) -> String {
    let mut line = String::new();
    for character in object.to_string().chars() {
        if character.is_control() {
            line += &format!("\\u{:04x}", u32::from(character));
        } else {
            line.push(character);
        }
    }
    line + "\n"
}

pub fn heading(bench: &Bench) -> String {
    let checkers = bench.checkers.iter().zip(&bench.startups).map(
        |(checker, startup)| json!({ "name": checker.name, "command": checker.line, "startup": startup }),
    );
    line(json!({
        "kind": "setup",
        "seed": bench.args.variation.seed,
        "timeout_seconds": bench.args.timeout.as_secs_f64(),
        "checkers": checkers.collect::<Value>(),
    }))
}

pub fn shape(result: &ShapeResult) -> String {
    line(json!({
        "kind": "shape",
        "shape": result.shape.name(),
        "expected": result.expected,
        "programs": result.programs,
        "checkers": result.series,
    }))
}

pub fn difference(difference: &Difference) -> String {
    line(json!({
        "kind": "difference",
        "shape": difference.shape.name(),
        "size": difference.size,
        "verdicts": difference.verdicts,
        "path": milner::Source::name_for(&difference.path),
        "program": difference.program,
    }))
}
