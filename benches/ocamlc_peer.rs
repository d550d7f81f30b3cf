//! The whole `milner` process against `ocamlc` on the same bytes, and against itself at scale.
//! Each figure is the median of ratios between runs that take turns.

use std::fs::{self, File};
use std::io::BufWriter;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use milner_gen::{Feature, Options, Shape};
use wait4::Wait4;

#[derive(Clone, Copy)]
struct Run {
    seconds: f64,
    bytes: f64,
}

fn run(words: &[&str]) -> Run {
    let start = Instant::now();
    let child = Command::new(words[0]).args(&words[1..]).stdout(Stdio::null()).spawn().unwrap();
    let usage = child.wait4().unwrap();
    assert!(usage.status.success(), "{words:?} failed");
    Run { seconds: start.elapsed().as_secs_f64(), bytes: usage.rusage.maxrss as f64 }
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// For each of `commands`, the time and the memory of `peer` over its own.
fn ratios<const N: usize>(rounds: usize, peer: &[&str], commands: [&[&str]; N]) -> [Run; N] {
    let thrice = |command| {
        let runs = [(); 3].map(|()| run(command));
        Run { seconds: median(runs.iter().map(|run| run.seconds)), ..runs[0] }
    };
    let rounds: Vec<_> = (0..rounds).map(|_| (run(peer), commands.map(thrice))).collect();
    std::array::from_fn(|index| Run {
        seconds: median(rounds.iter().map(|(peer, own)| peer.seconds / own[index].seconds)),
        bytes: median(rounds.iter().map(|(peer, own)| peer.bytes / own[index].bytes)),
    })
}

/// Writes a program in the working folder, and gives its number of lines.
fn generate(file: &str, shape: &str, options: Options) -> f64 {
    let writer = BufWriter::new(File::create(file).unwrap());
    Shape::named(shape).unwrap().write(&options, writer).unwrap().lines as f64
}

fn core(definitions: u64) -> Options {
    Options::new(definitions).features(&[Feature::Core])
}

#[derive(Default)]
struct Targets {
    missed: usize,
}

impl Targets {
    fn report(&mut self, measure: &str, figure: f64, bound: &str, target: f64, is_met: bool) {
        self.missed += usize::from(!is_met);
        let verdict = if is_met { "" } else { "  MISSED" };
        println!("{measure:<52}{figure:>7.2}   ({bound} {target}){verdict}");
    }

    fn at_least(&mut self, measure: &str, figure: f64, target: f64) {
        self.report(measure, figure, "at least", target, figure >= target);
    }

    fn at_most(&mut self, measure: &str, figure: f64, target: f64) {
        self.report(measure, figure, "at most", target, figure <= target);
    }
}

fn against_ocamlc(milner: &str, targets: &mut Targets) {
    let Ok(version) = Command::new("ocamlc").arg("-version").output() else {
        return println!("skipped the comparisons with ocamlc: it is not installed");
    };
    print!("ocamlc {}", String::from_utf8_lossy(&version.stdout));
    let deep_ocamlc = ["sh", "-c", "ulimit -s 1048576; exec ocamlc -w -a \"$@\"", "sh"];

    // An empty interface spares ocamlc from saving a signature: its fastest way to a verdict.
    fs::copy("mixed.ml", "peer.ml").unwrap();
    File::create("peer.mli").unwrap();
    run(&["ocamlc", "-c", "peer.mli"]);
    let peer = [&deep_ocamlc[..], &["-stop-after", "typing", "-c", "peer.ml"]].concat();
    let [one, two] =
        ["1", "2"].map(|jobs| [milner, "check", "--quiet", "--jobs", jobs, "mixed.ml"]);
    let [one, two] = ratios(5, &peer, [&one, &two]);
    targets.at_least("mixed, one thread: times as fast", one.seconds, 75.0);
    targets.at_least("mixed, two threads: times as fast", two.seconds, 120.0);
    targets.at_least("mixed: times less memory", one.bytes.min(two.bytes), 30.0);

    generate("modules.ml", "modules", Options::new(50_000));
    let peer = [&deep_ocamlc[..], &["-i", "modules.ml"]].concat();
    let [own] = ratios(7, &peer, [&[milner, "check", "modules.ml"]]);
    targets.at_least("modules, signature printed: times as fast", own.seconds, 50.0);

    fs::write("line.ml", "let () = List.iter (Printf.printf \"%d\\n\") [1; 2]\n").unwrap();
    let [own] = ratios(101, &["ocamlc", "-i", "line.ml"], [&[milner, "check", "line.ml"]]);
    targets.at_least("one line, whole process: times as fast", own.seconds, 4.0);
}

fn against_itself(milner: &str, lines: f64, targets: &mut Targets) {
    let quiet = |file| [milner, "check", "--quiet", file];
    let [printing] = ratios(31, &[milner, "check", "mixed.ml"], [&quiet("mixed.ml")]);
    targets.at_most("mixed: time with the signature over time without", printing.seconds, 1.2);

    let per_definition = lines / 20_000.0;
    let [small, huge] = [("small.ml", 150_000.0), ("huge.ml", 1e7)]
        .map(|(file, lines)| generate(file, "mixed", core((lines / per_definition) as u64)));
    let [scale] = ratios(5, &quiet("huge.ml"), [&quiet("small.ml")]);
    let measure = "time per line at 10,000,000 lines over that at 150,000";
    targets.at_most(measure, scale.seconds * small / huge, 1.5);
}

fn build_milner() -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let build = ["build", "--release", "--locked", "-p", "milner-cli"];
    assert!(Command::new(env!("CARGO")).args(build).current_dir(root).status().unwrap().success());
    // This program is in `deps`, in the folder of the release profile.
    std::env::current_exe().unwrap().ancestors().nth(2).unwrap().join("milner")
}

fn main() -> ExitCode {
    // `cargo test --benches` runs this too, without the flag and without optimization.
    if !std::env::args().any(|argument| argument == "--bench") {
        println!("skipped: run `cargo bench -p milner-benches --bench ocamlc_peer`");
        return ExitCode::SUCCESS;
    }
    let (milner, folder) = (build_milner(), tempfile::tempdir().unwrap());
    let (milner, mut targets) = (milner.to_str().unwrap(), Targets::default());
    std::env::set_current_dir(folder.path()).unwrap();
    let lines = generate("mixed.ml", "mixed", core(20_000));
    against_ocamlc(milner, &mut targets);
    against_itself(milner, lines, &mut targets);
    if targets.missed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
