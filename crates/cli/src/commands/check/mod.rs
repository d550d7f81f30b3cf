//! `milner check`: each file's signature, or its errors.

mod json;
mod schedule;

use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use milner::{Options, Report, Session};

use crate::exit::{Failure, Outcome, Status, ignore_closed_pipe};
use crate::limits::LimitFlags;
use crate::render::{printable, say, show_report};

#[derive(clap::Args)]
pub struct Args {
    /// Files to check, .ml or .mli; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print no signature: the errors and the exit code are the verdict
    #[arg(short, long)]
    quiet: bool,
    /// How to print the results
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Use up to N threads; the output is the same [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Also give each file's size, work and time
    #[arg(long)]
    stats: bool,
    /// Look for modules in DIR, after the file's own folder; may be repeated
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Signatures on standard output, errors on standard error
    Text,
    /// One object a line for each file, all on standard output
    Json,
}

/// One file's outcome.
struct Checked {
    name: String,
    report: Report,
    time: Duration,
}

pub fn run(args: Args) -> Outcome {
    if args.files.iter().filter(|path| is_standard_input(path)).count() > 1 {
        return Err(Failure::usage("standard input (`-`) can be checked only once"));
    }
    let mut options = Options::default();
    options.signature = !args.quiet;
    options.include = include_folders(&args.include)?;
    options.limits = args.limits.limits();

    let check = |path: &Path, threads| {
        let (start, mut session) = (Instant::now(), Session::new());
        *session.options_mut() = options.clone();
        session.options_mut().threads = threads;
        let (name, report) = match is_standard_input(path) {
            true => ("<stdin>".into(), session.check_reader("<stdin>", io::stdin().lock())),
            false => (milner::Source::name_for(path), session.check_file(path)),
        };
        let time = start.elapsed();
        if args.files.len() == 1 {
            // The process is about to end, which frees everything at once.
            std::mem::forget(session);
        }
        Checked { name, report, time }
    };
    // Every file is checked even after a reader has left, since any of them may be wrong.
    let (mut status, mut written) = (Status::Success, Ok(()));
    schedule::for_each_in_order(&args.files, args.jobs, check, |checked| {
        status = status.worst(checked.report.verdict().into());
        let result = match args.format {
            Format::Text => print_text(&checked, &args),
            Format::Json => json::print(&checked, args.stats, BufWriter::new(io::stdout().lock())),
        };
        if let Err(error) = ignore_closed_pipe(result) {
            written = Err(Failure::file("write", Path::new("standard output"), error));
        }
    });
    written.map(|()| status)
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The folders of `-I`. A mistyped one would otherwise make a valid program look wrong.
pub fn include_folders(folders: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    match folders.iter().find(|folder| !folder.is_dir()) {
        Some(folder) => Err(Failure::file("look in", folder, "it is not a folder")),
        None => Ok(folders.to_vec()),
    }
}

fn print_text(Checked { name, report, time }: &Checked, args: &Args) -> io::Result<()> {
    show_report(report);
    let written = report.signature().map_or(Ok(()), |signature| {
        let mut out = io::stdout().lock();
        if args.files.len() > 1 {
            writeln!(out, "(* {} *)", printable(name))?;
        }
        out.write_all(signature.text().as_bytes()).and_then(|()| out.flush())
    });
    if args.stats {
        let (used, milliseconds) = (report.statistics(), time.as_secs_f64() * 1e3);
        say(format_args!(
            "{}: bytes {}, items {}, type nodes {}, steps {}, time {milliseconds:.2} ms",
            printable(name),
            used.bytes,
            used.items,
            used.type_nodes,
            used.steps
        ));
    }
    written
}
