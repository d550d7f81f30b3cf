//! One run of one workload, here or in a process of its own.

use std::process::Command;

use milner_host::{Contender, Program, workloads};
use rustix::process::{Resource, Rlimit, setrlimit};
use rustix::time::{ClockId, clock_gettime};

use crate::Options;

/// The limit on processor time: it stops a quadratic run early, and lets a long linear one end.
fn most_seconds(size: u32) -> u64 {
    20 * u64::from(size / 1_000_000).max(1)
}

/// The processor time to check a program.
pub fn seconds(contender: Contender, program: &Program) -> f64 {
    // Under a limit on processor time, the process's clock moves only in ticks.
    let start = clock_gettime(ClockId::ThreadCPUTime);
    contender.check(program);
    let spent = clock_gettime(ClockId::ThreadCPUTime) - start;
    spent.tv_sec as f64 + spent.tv_nsec as f64 / 1e9
}

/// Prints seconds and peak MiB, within limits on processor time and address space.
pub fn run(options: &Options) -> bool {
    let limits =
        [(Resource::Cpu, most_seconds(options.size)), (Resource::As, 4 << 30), (Resource::Core, 0)];
    for (resource, limit) in limits {
        // It fails only where a lower limit is in force.
        let _ = setrlimit(resource, Rlimit { current: Some(limit), maximum: Some(limit) });
    }
    let workload = options.workload.unwrap_or("definitions");
    let program = workloads::build(workload, options.size, options.seed).unwrap();
    let seconds = seconds(options.backend.or(Contender::named("engine-end")).unwrap(), &program);
    let status = std::fs::read_to_string("/proc/self/status").expect("Linux reports memory");
    let peak = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
    let kib: f64 = peak.and_then(|word| word.parse().ok()).expect("Linux reports the peak");
    println!("{seconds:.6} s {:.0} MiB", kib / 1024.0);
    true
}

/// Seconds and peak MiB of [`run`] in a child process, or why it stopped.
pub fn in_child(backend: &str, workload: &str, size: u32, seed: u64) -> Result<(f64, f64), String> {
    let line = format!(
        "--bench once --backend {backend} --workload {workload} --size {size} --seed {seed}"
    );
    let run =
        std::env::current_exe().and_then(|own| Command::new(own).args(line.split(' ')).output());
    let output = run.map_err(|error| error.to_string())?;
    let [text, errors] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    match text.split(' ').filter_map(|word| word.parse().ok()).collect::<Vec<f64>>()[..] {
        [seconds, mib] => Ok((seconds, mib)),
        _ => Err(
            match errors.lines().find(|line| !line.is_empty() && !line.contains("panicked at")) {
                Some(reason) => reason.into(),
                None => format!("killed: the cap is {} s", most_seconds(size)),
            },
        ),
    }
}
