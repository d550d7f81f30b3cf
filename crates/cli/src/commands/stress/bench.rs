//! Writes each program to a temporary file and runs the checkers on it, one at a time.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use indicatif::ProgressBar;
use milner_gen::Shape;
use tempfile::TempDir;

use super::checker::{Checker, Run, Verdict, printable};
use super::interrupt::Interrupt;
use super::results::{Program, Series, ShapeResult};
use super::{Args, process};
use crate::exit::Failure;

/// A run longer than this is steady enough not to be repeated.
const REPEAT_BELOW_SECONDS: f64 = 1.0;

pub struct Bench<'a> {
    pub args: &'a Args,
    pub checkers: &'a [Checker],
    /// Each checker's run on a program of one line.
    pub startups: Vec<Run>,
    pub progress: &'a ProgressBar,
    interrupt: &'a Interrupt,
    folder: TempDir,
}

impl<'a> Bench<'a> {
    pub fn new(
        args: &'a Args,
        checkers: &'a [Checker],
        interrupt: &'a Interrupt,
        progress: &'a ProgressBar,
    ) -> Result<Self, Failure> {
        let folder = TempDir::with_prefix("milner-stress-")
            .map_err(|error| Failure::file("write in", &std::env::temp_dir(), error))?;
        let mut bench = Self { args, checkers, startups: Vec::new(), progress, interrupt, folder };
        bench.write_text("let main = 0\n")?;
        for checker in checkers {
            // Every fit leans on this figure, and a first run finds the caches cold.
            bench.startups.push(bench.fastest_of(args.runs.saturating_add(2), checker)?);
        }
        Ok(bench)
    }

    fn file(&self) -> PathBuf {
        self.folder.path().join("program.ml")
    }

    pub fn write_text(&self, text: &str) -> Result<(), Failure> {
        fs::write(self.file(), text).map_err(|error| Failure::file("write", &self.file(), error))
    }

    pub fn read_text(&self) -> Result<String, Failure> {
        fs::read_to_string(self.file()).map_err(|error| Failure::file("read", &self.file(), error))
    }

    /// The generator is a process of its own, because the peak memory that the system reports for a
    /// child is never below the highest that its parent has reached.
    pub fn write_program(&self, shape: &Shape, size: u64) -> Result<Program, Failure> {
        let generate = || {
            let mut command = Command::new(std::env::current_exe()?);
            command.args(["gen", shape.name(), "--size", &size.to_string()]);
            command.args(self.args.variation.arguments(shape)).stdout(File::create(self.file())?);
            let finished = process::run(command, Duration::MAX, || self.keep_going())?;
            match finished.status.filter(|status| !status.success()) {
                None => count_bytes_and_lines(File::open(self.file())?),
                Some(status) => Err(io::Error::other(format!(
                    "the generator ended with {status}; {}",
                    printable(finished.stderr.trim(), 200)
                ))),
            }
        };
        let (bytes, lines) =
            generate().map_err(|error| Failure::file("write", &self.file(), error))?;
        let work = if shape.is_exponential() { 1 << size.min(63) } else { size };
        Ok(Program { size, work, bytes, lines })
    }

    fn keep_going(&self) -> io::Result<()> {
        self.progress.tick();
        self.interrupt.check()
    }

    /// Runs `checker` on what was written last.
    pub fn run(&self, checker: &Checker) -> Result<Run, Failure> {
        match process::run(checker.command(&self.file()), self.args.timeout, || self.keep_going()) {
            Ok(finished) => Ok(checker.judge(&finished)),
            Err(error) => {
                let line = printable(&checker.line, 200);
                Err(Failure::usage(format_args!("cannot run `{line}`: {error}")))
            }
        }
    }

    /// A run that fails, or that contradicts an earlier one, is kept whatever its time.
    fn fastest_of(&self, runs: u32, checker: &Checker) -> Result<Run, Failure> {
        let mut best = self.run(checker)?;
        for _ in 1..runs {
            if !best.verdict.is_answer() || best.seconds > REPEAT_BELOW_SECONDS {
                break;
            }
            let run = self.run(checker)?;
            if run.verdict != best.verdict {
                return Ok(if best.verdict == self.expected() { run } else { best });
            }
            if run.seconds < best.seconds {
                best = run;
            }
        }
        Ok(best)
    }

    fn expected(&self) -> Verdict {
        if self.args.variation.ill_typed { Verdict::Rejected } else { Verdict::Accepted }
    }

    fn sizes(&self, shape: &Shape) -> Vec<u64> {
        let mut sizes = self.args.sizes.clone();
        if shape.is_exponential() {
            sizes.iter_mut().for_each(|size| *size = ((*size as f64).log2().round() as u64).max(1));
        }
        sizes.sort_unstable();
        sizes.dedup();
        sizes
    }

    /// A checker that gives no answer at one size is spared the larger ones.
    pub fn measure_shape(&self, shape: &'static Shape) -> Result<ShapeResult, Failure> {
        let is_going = |runs: &Vec<Run>| runs.last().is_none_or(|run| run.verdict.is_answer());
        let mut programs = Vec::new();
        let mut all_runs: Vec<Vec<Run>> = self.checkers.iter().map(|_| Vec::new()).collect();
        for size in self.sizes(shape) {
            if !all_runs.iter().any(is_going) {
                break;
            }
            self.progress.set_message(format!("{} {size}", shape.name()));
            programs.push(self.write_program(shape, size)?);
            for (checker, runs) in self.checkers.iter().zip(&mut all_runs) {
                if is_going(runs) {
                    runs.push(self.fastest_of(self.args.runs, checker)?);
                }
            }
        }
        let fit = |(runs, startup)| Series::fit(&programs, runs, self.expected(), startup);
        let series = all_runs.into_iter().zip(&self.startups).map(fit).collect();
        Ok(ShapeResult { shape, expected: self.expected(), programs, series })
    }
}

fn count_bytes_and_lines(mut file: File) -> io::Result<(u64, u64)> {
    let (mut buffer, mut bytes, mut lines) = ([0; 1 << 16], 0, 0);
    while let read @ 1.. = file.read(&mut buffer)? {
        bytes += read as u64;
        lines += buffer[..read].iter().filter(|&&byte| byte == b'\n').count() as u64;
    }
    Ok((bytes, lines))
}
