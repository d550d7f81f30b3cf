//! A host of the engine against a checker written by hand, and at scale. Prints each ratio from
//! one run, and fails if a target is missed.

mod growth;
mod once;
mod speed;

use std::process::ExitCode;

use milner_host::{Contender, workloads};

const USAGE: &str = "usage: cargo bench -p milner-benches --bench host_peer [-- COMMAND]
  speed  [--seed S]
  growth [--seed S] [--backend B] [--workload W]
  once   [--seed S] [--backend B] [--workload W] [--size N]";

struct Options {
    seed: u64,
    size: u32,
    workload: Option<&'static str>,
    backend: Option<Contender>,
}

fn parse(words: &[String]) -> Option<Options> {
    let mut options = Options { seed: 1, size: 100_000, workload: None, backend: None };
    for pair in words.chunks(2) {
        let value = pair.get(1)?;
        match pair[0].as_str() {
            "--seed" => options.seed = value.parse().ok()?,
            "--size" => options.size = value.parse().ok()?,
            "--workload" => {
                options.workload = Some(workloads::NAMES.into_iter().find(|name| name == value)?)
            }
            "--backend" => options.backend = Some(Contender::named(value)?),
            _ => return None,
        }
    }
    Some(options)
}

/// Prints whether a target is met, and returns that.
fn verdict(target: &str, met: bool) -> bool {
    println!("  target for {target}: {}", if met { "met" } else { "MISSED" });
    met
}

/// `None` if the words are no command.
fn run(words: &[String]) -> Option<bool> {
    let options = parse(words.get(1..).unwrap_or_default())?;
    Some(match words.first().map(String::as_str) {
        None => speed::run(&options) & growth::run(&options),
        Some("speed") => speed::run(&options),
        Some("growth") => growth::run(&options),
        Some("once") => once::run(&options),
        Some(_) => return None,
    })
}

fn main() -> ExitCode {
    let (flags, words): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|argument| argument == "--bench");
    // `cargo test --benches` runs this too, without the flag and without optimization.
    if flags.is_empty() {
        println!("skipped: run `cargo bench -p milner-benches --bench host_peer`");
        return ExitCode::SUCCESS;
    }
    // The host recurses on the depth of its tree.
    let thread = std::thread::Builder::new().stack_size(256 << 20).spawn(move || run(&words));
    match thread.expect("a thread starts").join() {
        Ok(Some(true)) => ExitCode::SUCCESS,
        Ok(Some(false)) | Err(_) => ExitCode::FAILURE,
        Ok(None) => {
            let backends = milner_host::CONTENDERS.map(|contender| contender.name).join(" ");
            eprintln!("{USAGE}\nback ends: {backends}\nworkloads: {}", workloads::NAMES.join(" "));
            ExitCode::from(2)
        }
    }
}
