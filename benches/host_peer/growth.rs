//! How time grows with the size of each workload, and the memory of millions of definitions.

use milner_host::{CONTENDERS, Contender, workloads};

use crate::once::in_child;
use crate::{Options, verdict};

/// The most that ten times the size may multiply the time by.
const MOST_GROWTH: f64 = 20.0;
/// A run shorter than so many seconds is mostly noise.
const INSTANT: f64 = 0.2;
const MOST_MIB: f64 = 512.0;

/// The best of five runs, or of as many as fit in a second.
fn best(backend: &str, workload: &str, size: u32, seed: u64) -> Result<f64, String> {
    let mut times = Vec::new();
    while times.len() < 5 && times.iter().sum::<f64>() < 1.0 {
        times.push(in_child(backend, workload, size, seed)?.0);
    }
    Ok(times.into_iter().fold(f64::INFINITY, f64::min))
}

fn is_linear(backend: &str, workload: &str, seed: u64) -> bool {
    let n = if workload == "definitions" { 50_000 } else { 20_000 };
    let small = best(backend, workload, n, seed);
    let large = small.clone().and_then(|_| best(backend, workload, 10 * n, seed));
    let [first, second] = [&small, &large].map(|run| match run {
        Ok(seconds) => format!("{seconds:.4} s"),
        Err(reason) => reason.clone(),
    });
    let is_instant = large.as_ref().is_ok_and(|&seconds| seconds < INSTANT);
    let ratio = small.and_then(|small| Ok(large? / small)).unwrap_or(f64::INFINITY);
    println!("  {workload:16} n = {n}: {first}   10n: {second}   x{ratio:.1}");
    ratio <= MOST_GROWTH || is_instant
}

fn fits(backend: &str, millions: u32, seed: u64) -> bool {
    let run = in_child(backend, "definitions", millions * 1_000_000, seed);
    match &run {
        Ok((seconds, mib)) => println!("  {millions}M definitions: {mib} MiB, {seconds:.2} s"),
        Err(reason) => println!("  {millions}M definitions: {reason}"),
    }
    run.is_ok_and(|(_, mib)| mib <= MOST_MIB)
}

fn is_within_bounds(backend: Contender, options: &Options) -> bool {
    let (name, seed) = (backend.name, options.seed);
    let is_chosen = |workload: &&str| options.workload.is_none_or(|chosen| chosen == *workload);
    println!("growth of {name}");
    let chosen = workloads::NAMES.into_iter().filter(is_chosen);
    let steep = chosen.filter(|workload| !is_linear(name, workload, seed)).count();
    let mut met = verdict(&format!("{name}, linear time"), steep == 0);
    if is_chosen(&"definitions") {
        fits(name, 1, seed);
        // The others never end a definition, so nothing bounds their memory.
        if !matches!(name, "hand" | "engine") {
            met &= verdict(&format!("{name}, {MOST_MIB} MiB"), fits(name, 5, seed));
        }
    }
    met
}

pub fn run(options: &Options) -> bool {
    let backends = match options.backend {
        Some(backend) => vec![backend],
        None => CONTENDERS.into_iter().filter(Contender::is_engine).collect(),
    };
    backends.into_iter().filter(|&backend| !is_within_bounds(backend, options)).count() == 0
}
