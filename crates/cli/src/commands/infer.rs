//! `milner infer`: the principal type of an expression.

use std::ffi::OsString;
use std::io::{self, Write};

use milner::{Session, Source};

use crate::exit::{Outcome, Status};
use crate::limits::LimitFlags;
use crate::render::show_report;

#[derive(clap::Args)]
pub struct Args {
    /// An OCaml expression, such as 'fun f x -> f (f x)'
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: OsString,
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
    let source = Source::new("<expr>", args.expression.as_encoded_bytes());
    match session.infer(source) {
        Ok(answer) => writeln!(io::stdout(), "{answer}")?,
        Err(report) => return Ok(show_report(&report)),
    }
    Ok(Status::Success)
}
