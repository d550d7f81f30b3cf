//! What was measured.

use milner_gen::Shape;
use serde::Serialize;

use super::checker::{Run, Verdict};
use super::growth;

pub struct ShapeResult {
    pub shape: &'static Shape,
    /// The right verdict on each of the programs.
    pub expected: Verdict,
    /// By rising size.
    pub programs: Vec<Program>,
    /// One for each checker, the measured one first.
    pub series: Vec<Series>,
}

#[derive(Serialize)]
pub struct Program {
    pub size: u64,
    /// What growth is measured against: the size, or 2^size for an exponential shape.
    pub work: u64,
    pub bytes: u64,
    pub lines: u64,
}

/// One checker on the programs of one shape.
#[derive(Serialize)]
pub struct Series {
    /// One for each program, up to the first that got no answer.
    pub runs: Vec<Run>,
    pub time_exponent: Option<f64>,
    pub memory_exponent: Option<f64>,
}

impl Series {
    /// `startup` is the checker's run on a program of one line.
    pub fn fit(programs: &[Program], runs: Vec<Run>, expected: Verdict, startup: &Run) -> Self {
        let fit = |cost: fn(&Run) -> f64, resolution| {
            let right = programs.iter().zip(&runs).filter(|(_, run)| run.verdict == expected);
            let points = right.map(|(program, run)| (program.work as f64, cost(run)));
            growth::exponent(points, cost(startup), resolution)
        };
        let time_exponent = fit(|run| run.seconds, 0.001);
        let memory_exponent = fit(|run| run.peak_bytes as f64, f64::from(1 << 20));
        Self { runs, time_exponent, memory_exponent }
    }

    pub fn grows_faster_than(&self, limit: f64) -> bool {
        self.time_exponent.is_some_and(|exponent| exponent > limit)
    }
}

impl ShapeResult {
    /// The smallest program that one checker accepted and the other rejected, and their verdicts.
    pub fn first_difference(&self) -> Option<(&Program, [Verdict; 2])> {
        let [measured, other] = &self.series[..] else { return None };
        let verdicts = measured.runs.iter().zip(&other.runs).map(|(a, b)| [a.verdict, b.verdict]);
        self.programs
            .iter()
            .zip(verdicts)
            .find(|(_, [a, b])| a != b && a.is_answer() && b.is_answer())
    }
}
