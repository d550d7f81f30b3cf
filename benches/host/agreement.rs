//! Every back end on the engine gives the verdicts and the types of the hand-written checker.

use crate::definitions::generate;
use crate::{CONTENDERS, Contender, Program, workloads};

/// Returns how many definitions are ill typed.
fn compare(label: &str, program: &Program) -> usize {
    let expected = Contender::named("hand").unwrap().answers(program);
    for contender in CONTENDERS.into_iter().filter(Contender::is_engine) {
        for (index, found) in contender.answers(program).iter().enumerate() {
            assert_eq!(found, &expected[index], "{}: {label}, definition {index}", contender.name);
        }
    }
    expected.iter().filter(|answer| answer.is_none()).count()
}

#[test]
fn on_the_workloads() {
    for name in workloads::NAMES {
        let rejected = compare(name, &workloads::build(name, 8, 1).unwrap());
        assert_eq!(rejected, 0, "{name} is ill typed");
    }
}

#[test]
fn on_random_programs() {
    for (faults, seeds) in [(0, 0..100), (10, 100..200), (50, 200..300), (200, 300..400)] {
        let rejected = |seed| compare(&format!("seed {seed}"), &generate(250, seed, faults));
        let rejected: usize = seeds.map(rejected).sum();
        assert_eq!(rejected > 0, faults > 0, "{rejected} rejected at {faults} faults in 1,000");
    }
}
