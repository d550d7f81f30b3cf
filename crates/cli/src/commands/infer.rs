//! `milner infer`: the principal type of an expression.

use std::ffi::OsString;
use std::io::{self, Write};

use milner::{Report, Session, Source};

use crate::exit::{Outcome, Status, ignore_closed_pipe};
use crate::limits::LimitFlags;
use crate::render::{printable, show_report};

const NAME: &str = "<expr>";

#[derive(clap::Args)]
pub struct Args {
    /// An OCaml expression, such as 'fun f x -> f (f x)'
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: OsString,
    /// Print the expression with the type of each binder, in place of its own type
    #[arg(long)]
    annotate: bool,
    /// Turn generalization off, so that a name bound by let has one type
    #[arg(long)]
    mono: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

pub fn run(args: Args) -> Outcome {
    let mut session = Session::new();
    let options = session.options_mut();
    (options.let_polymorphism, options.limits) = (!args.mono, args.limits.limits());
    let (expression, out) = (args.expression.as_encoded_bytes(), &mut io::stdout().lock());
    match args.annotate {
        true => annotate(&mut session, expression, out),
        false => print(session.infer(Source::new(NAME, expression)), out),
    }
}

/// Writes the annotated expression to `out`, or its errors to standard error.
pub fn annotate(session: &mut Session, expression: &[u8], out: &mut impl Write) -> Outcome {
    print(session.annotate(Source::new(NAME, expression)), out)
}

fn print(answer: Result<String, Report>, out: &mut impl Write) -> Outcome {
    match answer {
        Ok(text) => {
            // A control character can only be in a comment or a literal, where an escape will do.
            let pieces = text.lines().map(|line| line.split('\t').map(printable));
            let lines = pieces.map(|pieces| pieces.collect::<Vec<_>>().join("\t"));
            ignore_closed_pipe(writeln!(out, "{}", lines.collect::<Vec<_>>().join("\n")))?;
            Ok(Status::Success)
        }
        Err(report) => Ok(show_report(&report)),
    }
}
