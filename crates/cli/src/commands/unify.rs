//! `milner unify`: the most general unifier of a set of equations.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use milner::Source;
use milner::engine::Budget;
use milner::equations::{ErrorKind, Solution, solve};

use crate::exit::{Outcome, Status};
use crate::limits::{bytes, count};
use crate::render::{Problem, Severity};

const EXAMPLE: &str = "\
A term is an OCaml type over any constructor names, or a call:

  $ echo \"f('x, g('y)) = f(g('z), 'w)\" | milner unify
  'x = g('z)
  'w = g('y)";

#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Args {
    /// A file with one equation a line; standard input if it is `-` or missing
    file: Option<PathBuf>,
    /// Print no unifier: the exit code is the verdict
    #[arg(long, short)]
    quiet: bool,
    /// Give no verdict on more input than this
    #[arg(long, value_name = "BYTES", value_parser = bytes, default_value_t = 1 << 30)]
    max_source: u64,
    /// Give no verdict past this many type nodes
    #[arg(long, value_name = "N", value_parser = count, default_value_t = Budget::default().nodes)]
    max_nodes: u64,
    /// Give no verdict past this many steps, each about one node visited [default: no limit]
    #[arg(long, value_name = "STEPS", value_parser = count)]
    max_work: Option<u64>,
    /// Stop printing the unifier, which can be quadratic in the input, at this size
    #[arg(long, value_name = "BYTES", value_parser = bytes, default_value_t = Options::default().max_output)]
    max_output: u64,
}

/// How to solve and print.
pub struct Options {
    quiet: bool,
    budget: Budget,
    max_output: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { quiet: false, budget: Budget::default(), max_output: 256 << 20 }
    }
}

pub fn run(args: Args) -> Outcome {
    let path = args.file.filter(|path| path != Path::new("-"));
    let name = path.as_deref().map_or("<stdin>".into(), Path::to_string_lossy);
    let (mut text, most) = (Vec::new(), args.max_source.saturating_add(1));
    let read = match &path {
        Some(path) => File::open(path).and_then(|file| file.take(most).read_to_end(&mut text)),
        None => io::stdin().take(most).read_to_end(&mut text),
    };
    if let Err(error) = read {
        Problem::new(Severity::Error, &name, format_args!("cannot read the file: {error}")).show();
        return Ok(Status::Usage);
    }
    if text.len() as u64 == most {
        let message = "the limit on source size was reached";
        return Ok(Problem::new(Severity::Limit, &name, message).show());
    }
    let mut budget = Budget::default();
    (budget.nodes, budget.steps) = (args.max_nodes, args.max_work.unwrap_or(budget.steps));
    let options = Options { quiet: args.quiet, budget, max_output: args.max_output };
    unify(&name, &text, options, &mut BufWriter::new(io::stdout().lock()))
}

/// Writes the unifier of the equations in `text` to `out`, or an error that starts with `name` to
/// standard error. Fails only if `out` does.
pub fn unify(name: &str, text: &[u8], options: Options, out: &mut impl Write) -> Outcome {
    let error = match solve(text, options.budget) {
        Ok(_) if options.quiet => return Ok(Status::Success),
        Ok(solution) => return print(name, &solution, options.max_output, out),
        Err(error) => error,
    };
    let is_limit = matches!(error.kind, ErrorKind::Limit(_));
    let severity = if is_limit { Severity::Limit } else { Severity::Error };
    let mut lines = error.message.lines().map(str::trim);
    let (source, message) = (Source::new(name, text), lines.next().unwrap_or_default());
    let problem = Problem::at(severity, &source, error.span, message);
    Ok(problem.with_note(lines.next().map(str::to_owned)).show())
}

fn print(name: &str, solution: &Solution, mut room: u64, out: &mut impl Write) -> Outcome {
    // No error means that the room ran out.
    let printed: Result<(), Option<io::Error>> = solution.try_for_each(|variable, term| {
        let line = [variable, " = ", term, "\n"];
        room = room.checked_sub(line.iter().map(|part| part.len() as u64).sum()).ok_or(None)?;
        line.iter().try_for_each(|part| out.write_all(part.as_bytes())).map_err(Some)
    });
    out.flush()?;
    match printed {
        Ok(()) => Ok(Status::Success),
        Err(Some(error)) => Err(error.into()),
        Err(None) => {
            let problem =
                Problem::new(Severity::Limit, name, "the limit on output size was reached");
            let note = "the equations have a unifier, and --quiet gives that verdict alone";
            Ok(problem.with_note(Some(note.into())).show())
        }
    }
}
