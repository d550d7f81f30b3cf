//! Every back end against the hand-written checker, on many small definitions.

use milner_host::{CONTENDERS, workloads};

use crate::{Options, once, verdict};

const DEFINITIONS: u32 = 100_000;
const ROUNDS: usize = 21;
/// Positions in `CONTENDERS`.
const FLOOR: usize = 0;
const HAND: usize = 1;
/// How many times as fast as the hand-written checker, net of the floor.
const TARGETS: [(&str, f64); 2] = [("engine", 1.0), ("engine-keep", 1.5)];

pub fn run(options: &Options) -> bool {
    let program = workloads::build("definitions", DEFINITIONS, options.seed).unwrap();
    let mut rounds = [[0.0; CONTENDERS.len()]; ROUNDS];
    for (round, times) in rounds.iter_mut().enumerate() {
        for turn in 0..CONTENDERS.len() {
            let index = (round + turn) % CONTENDERS.len();
            times[index] = once::seconds(CONTENDERS[index], &program);
        }
    }
    let median = |figure: &dyn Fn(&[f64]) -> f64| {
        let mut figures = rounds.map(|times| figure(&times));
        figures.sort_by(f64::total_cmp);
        figures[ROUNDS / 2]
    };
    let net = |index: usize| {
        median(&|times| (times[HAND] - times[FLOOR]) / (times[index] - times[FLOOR]))
    };
    println!("{DEFINITIONS} small definitions");
    for (index, contender) in CONTENDERS.iter().enumerate() {
        print!("  {:16}{:7.1} ms", contender.name, median(&|times| times[index]) * 1e3);
        if contender.is_engine() {
            let plain = median(&|times| times[HAND] / times[index]);
            print!("   {:.2} times as fast net of the floor, {plain:.2} with it", net(index));
        }
        println!();
    }
    let met = TARGETS.map(|(name, target)| {
        let index = CONTENDERS.iter().position(|contender| contender.name == name).unwrap();
        verdict(&format!("{name}, {target} times"), net(index) >= target)
    });
    !met.contains(&false)
}
