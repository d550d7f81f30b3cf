//! `milner stress`: runs checkers on programs of growing size.

mod bench;
mod checker;
mod difference;
mod growth;
mod interrupt;
mod json;
mod plot;
mod process;
mod results;
mod table;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use milner_gen::Shape;

use self::bench::Bench;
use self::checker::{Checker, Verdict};
use self::interrupt::Interrupt;
use self::results::ShapeResult;
use super::generate::{Variation, shape_parser};
use crate::exit::{Failure, Outcome, Status};

const EXIT_CODES: &str = "\
Exit codes:
  0  the measured checker answered every program rightly
  1  verdicts differ, or the measured checker crashed, was wrong, or passed --max-exponent
  2  bad usage, a command that cannot be run, or a file that cannot be written
  3  the measured checker timed out or gave no verdict";

#[derive(clap::Args)]
#[command(after_help = EXIT_CODES)]
pub struct Args {
    /// The shapes to run; see `milner gen --list` [default: all]
    #[arg(value_name = "SHAPE", value_parser = shape_parser(), hide_possible_values = true)]
    shapes: Vec<&'static Shape>,
    /// The sizes to run; `mairson` gets the n for which 2^n is nearest to each
    #[arg(
        long,
        value_name = "N,N",
        value_delimiter = ',',
        default_value = "1000,3000,10000,30000,100000",
        value_parser = clap::value_parser!(u64).range(1..)
    )]
    sizes: Vec<u64>,
    /// Also run this checker, with the file in place of {}; no shell is involved
    #[arg(long, value_name = "'COMMAND {}'", value_parser = Checker::parse)]
    against: Option<Checker>,
    /// Measure this checker in place of `milner check --quiet {}`
    #[arg(long, value_name = "'COMMAND {}'", value_parser = Checker::parse)]
    checker: Option<Checker>,
    /// The time limit of each run
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    timeout: Duration,
    /// Keep the fastest of this many runs; one that takes over a second is not repeated
    #[arg(long, value_name = "K", default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Exit 1 if the measured checker's time grows faster than size^E on some shape
    #[arg(long, value_name = "E", value_parser = parse_positive)]
    max_exponent: Option<f64>,
    /// How to print the results
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Draw time against size, one panel for each shape
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Where to save the shrunk programs on which verdicts differ
    #[arg(long, value_name = "DIR", default_value = "stress-findings")]
    save: PathBuf,
    #[command(flatten)]
    variation: Variation,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Tables
    Text,
    /// One object a line
    Json,
}

fn parse_positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0);
    number.ok_or("expected a number above 0")
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    Duration::try_from_secs_f64(parse_positive(text)?).map_err(|_| "too long a time")
}

pub fn run(mut args: Args) -> Outcome {
    if args.shapes.is_empty() {
        args.shapes.extend(Shape::all());
    }
    args.variation.validate(&args.shapes)?;
    if let Some(path) = &args.plot {
        // Found out now rather than after the measurements. An older plot stays until then.
        let opened = File::options().create(true).append(true).open(path);
        opened.map_err(|error| Failure::file("write", path, error))?;
    }
    let interrupt = Interrupt::watch()?;
    let outcome = stress(&args, &interrupt);
    interrupt.resume();
    outcome
}

fn stress(args: &Args, interrupt: &Interrupt) -> Outcome {
    let mut checkers = vec![args.checker.clone().map_or_else(Checker::own, Ok)?];
    checkers.extend(args.against.clone());
    if let [measured, other] = &mut checkers[..]
        && measured.name == other.name
    {
        other.name.push_str(" (against)");
    }
    let progress = progress_bar(args.shapes.len());
    let print = |text: String| progress.suspend(|| io::stdout().write_all(text.as_bytes()));
    let bench = Bench::new(args, &checkers, interrupt, &progress)?;
    print(match args.format {
        Format::Text => table::heading(&bench),
        Format::Json => json::heading(&bench),
    })?;

    let mut results = Vec::new();
    for shape in &args.shapes {
        let result = bench.measure_shape(shape)?;
        progress.inc(1);
        print(match args.format {
            Format::Text => table::shape(&result, &checkers),
            Format::Json => json::shape(&result),
        })?;
        results.push(result);
    }
    if let Some(path) = &args.plot {
        let plot = plot::draw(&results, &checkers);
        fs::write(path, plot).map_err(|error| Failure::file("write", path, error))?;
    }
    if args.format == Format::Text {
        print(table::summary(&results, &checkers, args.max_exponent))?;
    }
    // Shrinking comes last: it holds whole programs in memory, and the peak that the system
    // reports for a child is never below that of its parent.
    for result in &results {
        if let Some(difference) = difference::shrink_and_save(&bench, result)? {
            print(match args.format {
                Format::Text => table::difference(&difference, &checkers),
                Format::Json => json::difference(&difference),
            })?;
        }
    }
    Ok(status(&results, args.max_exponent))
}

/// Drawn on standard error, and only if that is a terminal.
fn progress_bar(shapes: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("[{bar:24}] {pos}/{len} {elapsed} {wide_msg}")
        .expect("a valid template")
        .progress_chars("=> ");
    ProgressBar::new(shapes as u64).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// A slow or crashing second checker is a result of the comparison, not a failure of it.
fn status(results: &[ShapeResult], max_exponent: Option<f64>) -> Status {
    let mut status = Status::Success;
    for result in results {
        let measured = &result.series[0];
        let too_steep = max_exponent.is_some_and(|limit| measured.grows_faster_than(limit));
        if too_steep || result.first_difference().is_some() {
            return Status::WrongInput;
        }
        for run in measured.runs.iter().filter(|run| run.verdict != result.expected) {
            match run.verdict {
                Verdict::TimedOut | Verdict::Undecided => status = Status::NoVerdict,
                _ => return Status::WrongInput,
            }
        }
    }
    status
}
