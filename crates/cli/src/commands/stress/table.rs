//! The results as text, in 80 columns.

use super::bench::Bench;
use super::checker::{Checker, Run, Verdict, printable};
use super::difference::Difference;
use super::results::{Series, ShapeResult};

/// Without `--max-exponent`, the summary names the shapes with an exponent above this.
const NEAR_LINEAR: f64 = 1.3;
const SHOWN_PROGRAM_LINES: usize = 10;

fn time(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.1} ms", seconds * 1e3) } else { format!("{seconds:.2} s") }
}

fn memory(bytes: u64) -> String {
    format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20))
}

fn row(first: &str, cells: impl Iterator<Item = String>, last: &str) -> String {
    let cells: String = cells.map(|cell| format!("{cell:>24}")).collect();
    format!("{first:<22}{cells}{last:>10}").trim_end().to_owned() + "\n"
}

fn remark(checker: &Checker, run: &Run, place: &str) -> String {
    let message = run.message.as_ref().map(|text| format!("    {}\n", printable(text, 76)));
    format!("  {} {place}: {}\n{}", checker.name, run.verdict.words(), message.unwrap_or_default())
}

pub fn heading(bench: &Bench) -> String {
    let mut text = String::new();
    for (checker, run) in bench.checkers.iter().zip(&bench.startups) {
        let (line, time, memory) =
            (printable(&checker.line, 200), time(run.seconds), memory(run.peak_bytes));
        text += &format!("{line}: starts in {time} and {memory}\n");
        if run.verdict != Verdict::Accepted {
            text += &remark(checker, run, "on `let main = 0`");
        }
    }
    text
}

pub fn shape(result: &ShapeResult, checkers: &[Checker]) -> String {
    let names = checkers.iter().map(|checker| checker.name.clone());
    let mut text = "\n".to_owned();
    text += &row(result.shape.name(), names, if checkers.len() > 1 { "ratio" } else { "" });
    for (index, program) in result.programs.iter().enumerate() {
        let runs: Vec<_> = result.series.iter().map(|series| series.runs.get(index)).collect();
        let cells = runs.iter().map(|run| match run {
            None => "-".to_owned(),
            Some(run) if run.verdict != result.expected => run.verdict.words().to_owned(),
            Some(run) => format!("{} {:>11}", time(run.seconds), memory(run.peak_bytes)),
        });
        let ratio = match runs[..] {
            [Some(measured), Some(other)] if measured.verdict == result.expected => {
                let ratio = other.seconds / measured.seconds;
                let digits = if ratio < 10.0 { 2 } else { 0 };
                match other.verdict {
                    Verdict::TimedOut => format!(">{ratio:.digits$}x"),
                    verdict if verdict == result.expected => format!("{ratio:.digits$}x"),
                    _ => String::new(),
                }
            }
            _ => String::new(),
        };
        text += &row(&format!("  n = {}", program.size), cells, &ratio);
    }
    let exponent = |fit: Option<f64>| fit.map_or("-".to_owned(), |value| format!("{value:.2}"));
    let exponents = result.series.iter().map(|series| {
        format!("{} {:>11}", exponent(series.time_exponent), exponent(series.memory_exponent))
    });
    let label = if result.shape.is_exponential() { "  exponent of 2^n" } else { "  exponent" };
    text += &row(label, exponents, "");
    for (checker, series) in checkers.iter().zip(&result.series) {
        let mut runs = result.programs.iter().zip(&series.runs);
        let explained = |run: &Run| run.verdict != result.expected && run.message.is_some();
        if let Some((program, run)) = runs.find(|(_, run)| explained(run)) {
            text += &remark(checker, run, &format!("at n = {}", program.size));
        }
    }
    text
}

/// `  LABEL: a, b, c`, wrapped; nothing if there are no items.
fn list(label: &str, items: impl Iterator<Item = String>) -> String {
    let mut lines = vec![format!("  {label}:")];
    let mut items = items.peekable();
    if items.peek().is_none() {
        return String::new();
    }
    while let Some(item) = items.next() {
        let item = format!(" {item}{}", if items.peek().is_some() { "," } else { "" });
        match lines.last_mut() {
            Some(line) if line.len() + item.len() <= 80 => *line += &item,
            _ => lines.push(format!("   {item}")),
        }
    }
    lines.join("\n") + "\n"
}

pub fn summary(results: &[ShapeResult], checkers: &[Checker], limit: Option<f64>) -> String {
    let limit = limit.unwrap_or(NEAR_LINEAR);
    let mut text = "\n".to_owned();
    for (index, checker) in checkers.iter().enumerate() {
        let all = || results.iter().map(|result| (result, &result.series[index]));
        let is_right = |&(result, series): &(&ShapeResult, &Series)| {
            series.runs.iter().all(|run| run.verdict == result.expected)
        };
        let near_linear = all().filter(is_right).filter(|(_, series)| {
            series.time_exponent.is_some() && !series.grows_faster_than(limit)
        });
        text += &format!(
            "{}: right, with a time exponent of at most {limit}, on {} of {} shapes\n",
            checker.name,
            near_linear.count(),
            results.len(),
        );
        let steep = all().filter_map(|(result, series)| {
            let exponent = series.time_exponent.filter(|_| series.grows_faster_than(limit))?;
            Some(format!("{} ({exponent:.2})", result.shape.name()))
        });
        text += &list("steeper", steep);
        let unfitted = all().filter(is_right).filter(|(_, series)| series.time_exponent.is_none());
        let unfitted = unfitted.map(|(result, _)| result.shape.name().to_owned());
        text += &list("too small to fit (raise --sizes)", unfitted);
        use Verdict::{Accepted, Crashed, Rejected, TimedOut, Undecided};
        for verdict in [Accepted, Rejected, Crashed, TimedOut, Undecided] {
            let shapes = all().filter(|(result, _)| result.expected != verdict);
            let places = shapes.filter_map(|(result, series)| {
                let at = series.runs.iter().position(|run| run.verdict == verdict)?;
                Some(format!("{} {}", result.shape.name(), result.programs[at].size))
            });
            let wrongly = if verdict.is_answer() { "wrongly " } else { "" };
            text += &list(&format!("{wrongly}{}", verdict.words()), places);
        }
    }
    text
}

pub fn difference(difference: &Difference, checkers: &[Checker]) -> String {
    let Difference { shape, size, verdicts, program, path } = difference;
    let [first, second] = [0, 1].map(|i| format!("{} {}", checkers[i].name, verdicts[i].words()));
    let mut text = format!(
        "\nverdicts differ on {} {size}: {first}, {second}\n  shrunk to {} bytes, saved as {}\n",
        shape.name(),
        program.len(),
        printable(&path.to_string_lossy(), usize::MAX),
    );
    if program.lines().count() <= SHOWN_PROGRAM_LINES {
        text.extend(program.lines().map(|line| format!("  | {}\n", printable(line, 76))));
    }
    text
}
