//! The time and the steps of wide rows and many predicates, at two sizes.

use std::time::Instant;

use milner_engine::Engine;
use milner_host::features::SHAPES;

fn main() {
    // `cargo test --benches` runs this too, without the flag and without optimization.
    if !std::env::args().any(|argument| argument == "--bench") {
        return println!("skipped: run `cargo bench -p milner-benches --bench features`");
    }
    println!("{:<40}{:>12}{:>12}{:>8}{:>8}", "", "10,000", "100,000", "time", "steps");
    for (name, shape) in SHAPES {
        let [small, large] = [10_000, 100_000].map(|n| {
            let runs = (0..3).map(|_| {
                let (mut engine, start) = (Engine::new(), Instant::now());
                shape(&mut engine, n).expect("each shape is well typed");
                (start.elapsed(), engine.steps() as f64)
            });
            runs.min_by_key(|&(time, _)| time).expect("it ran")
        });
        let (time, steps) = (large.0.div_duration_f64(small.0), large.1 / small.1);
        println!("{name:<40}{:>12.1?}{:>12.1?}{time:>7.1}x{steps:>7.1}x", small.0, large.0);
    }
}
