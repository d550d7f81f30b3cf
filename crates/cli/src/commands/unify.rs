//! `milner unify`: the most general unifier of a set of equations.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use milner::engine::{Budget, Limit};
use milner::equations::{ErrorKind, Solution, solve};

use crate::exit::{Failure, Outcome, Status};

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
    #[arg(long, value_name = "BYTES", default_value_t = 1 << 30)]
    max_source: u64,
    /// Give no verdict past this many type nodes
    #[arg(long, value_name = "N", default_value_t = Budget::default().nodes)]
    max_nodes: u64,
    /// Give no verdict past this many steps, each about one node visited [default: no limit]
    #[arg(long, value_name = "STEPS")]
    max_work: Option<u64>,
    /// Stop printing the unifier, which can be quadratic in the input, at this size
    #[arg(long, value_name = "BYTES", default_value_t = Options::default().max_output)]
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
    let name = path.as_deref().map_or("<stdin>".into(), printable);
    let (mut text, most) = (Vec::new(), args.max_source.saturating_add(1));
    let read = match &path {
        Some(path) => File::open(path).and_then(|file| file.take(most).read_to_end(&mut text)),
        None => io::stdin().take(most).read_to_end(&mut text),
    };
    if read.map_err(|error| Failure::file("read", Path::new(&name), error))? as u64 == most {
        report(format_args!("{name}: the limit on source size was reached (--max-source)"));
        return Ok(Status::NoVerdict);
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
    let (status, label, flag) = match error.kind {
        ErrorKind::Limit(Limit::Nodes) => (Status::NoVerdict, "limit", " (--max-nodes)"),
        ErrorKind::Limit(_) => (Status::NoVerdict, "limit", " (--max-work)"),
        _ => (Status::WrongInput, "error", ""),
    };
    let (line, column, message) = (error.line, error.column, error.message);
    report(format_args!("{name}:{line}:{column}: {label}: {message}{flag}"));
    Ok(status)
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
            report(format_args!(
                "{name}: the limit on output size was reached (--max-output); the equations have \
                 a unifier, and --quiet gives that verdict alone"
            ));
            Ok(Status::NoVerdict)
        }
    }
}

fn printable(path: &Path) -> String {
    let escape = |character: char| match character.is_control() {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    path.to_string_lossy().chars().map(escape).collect()
}

fn report(message: impl Display) {
    // With standard error closed, the exit code is all that is left to say.
    let _ = writeln!(io::stderr(), "{message}");
}
