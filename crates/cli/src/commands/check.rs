//! `milner check`: each file's signature, or its errors.

use std::io::{self, Write};
use std::path::PathBuf;

use milner::{Session, Verdict};

use crate::exit::{Outcome, Status};

#[derive(clap::Args)]
pub struct Args {
    /// Files to check, .ml or .mli
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print no signature
    #[arg(short, long)]
    quiet: bool,
    /// Use up to N threads [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<usize>,
    /// Also look for modules in DIR
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
}

pub fn run(args: Args) -> Outcome {
    let mut status = Status::Success;
    for path in &args.files {
        let mut session = Session::new();
        let options = session.options_mut();
        (options.signature, options.include) = (!args.quiet, args.include.clone());
        options.threads = args.jobs.unwrap_or(2);
        let report = session.check_file(path);
        if let Some(signature) = report.signature() {
            io::stdout().write_all(signature.text().as_bytes())?;
        }
        status = match report.verdict() {
            Verdict::WellTyped => continue,
            Verdict::IllTyped => Status::WrongInput,
            Verdict::Unreadable => Status::Usage,
            _ => Status::NoVerdict,
        };
        writeln!(io::stderr(), "{report}")?;
    }
    Ok(status)
}
