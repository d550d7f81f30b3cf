//! `milner stress`, as a user runs it, on small shell commands that stand in for checkers.
#![cfg(unix)]

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Output, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};
use tempfile::TempDir;

const ACCEPTS: &str = "true {}";

/// A checker that runs `script` with the file as `$0`.
fn shell(script: &str) -> String {
    format!("sh -c '{script}' {{}}")
}

/// The working and temporary folder of a test's runs.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::with_prefix("a folder ").unwrap())
    }

    fn command(&self, words: &str, checkers: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_milner"));
        command.arg("stress").args(words.split_whitespace());
        for (flag, checker) in ["--checker", "--against"].iter().zip(checkers) {
            command.args([flag, checker]);
        }
        command.current_dir(self.0.path()).env("TMPDIR", self.0.path());
        command
    }

    fn stress(&self, words: &str, checkers: &[&str]) -> Output {
        self.command(words, checkers).output().unwrap()
    }

    /// The exit code and the printed objects.
    fn json(&self, words: &str, checkers: &[&str]) -> (i32, Vec<Value>) {
        let output = self.stress(&format!("{words} --format json"), checkers);
        let text = String::from_utf8(output.stdout).unwrap();
        let objects = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        (output.status.code().unwrap(), objects)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    }
}

fn column(objects: &Value, field: &str) -> Value {
    objects.as_array().unwrap().iter().map(|object| object[field].clone()).collect()
}

#[test]
fn every_size_is_measured_and_mairson_by_its_nodes() {
    let folder = Folder::new();
    let (code, objects) = folder.json("long-sum mairson --sizes 1000,10,10", &["test -s {}"]);
    assert_eq!(code, 0);
    assert_eq!(column(&objects[1]["programs"], "lines"), json!([11, 1001]));
    assert_eq!(column(&objects[2]["programs"], "size"), json!([3, 10]));
    assert_eq!(column(&objects[2]["programs"], "work"), json!([8, 1024]));
    let runs = &objects[1]["checkers"][0]["runs"];
    assert_eq!(column(runs, "verdict"), json!(["accepted", "accepted"]));
    assert!(runs[0]["seconds"].as_f64() > Some(0.0));
    assert!(runs[0]["peak_bytes"].as_u64() > Some(100_000));
    assert_eq!(folder.names(), [""; 0]);
}

#[test]
fn the_generators_memory_is_not_charged_to_the_checker() {
    let (_, objects) = Folder::new().json("mixed --sizes 1,50000 --depth 0 --runs 1", &[ACCEPTS]);
    let peak = |run: usize| objects[1]["checkers"][0]["runs"][run]["peak_bytes"].as_u64().unwrap();
    assert!(peak(1) < peak(0) + (2 << 20), "{} bytes, then {}", peak(0), peak(1));
}

#[test]
fn the_programs_are_those_that_gen_writes() {
    let folder = Folder::new();
    let variation = "--seed 7 --ill-typed --depth 2 --features records,labels";
    let keep = shell("cp \"$0\" kept.ml; exit 1");
    assert_eq!(folder.json(&format!("wrap mixed --sizes 30 {variation}"), &[&keep]).0, 0);
    let mut generate = Command::new(env!("CARGO_BIN_EXE_milner"));
    generate.args(["gen", "mixed", "--size", "30"]).args(variation.split(' '));
    assert_eq!(folder.read("kept.ml").into_bytes(), generate.output().unwrap().stdout);
}

#[test]
fn the_way_that_a_checker_ends_is_its_verdict() {
    for (script, verdict, exit) in [
        ("exit 0", "accepted", 0),
        ("head -c 300000 /dev/zero >&2", "accepted", 0),
        ("exit 1", "rejected", 1),
        ("exit 2", "rejected", 1),
        ("exit 3", "no-verdict", 3),
        ("exit 101", "crashed", 1),
        ("kill -9 $$", "crashed", 1),
        ("echo Fatal error: exception Stack_overflow >&2; exit 2", "crashed", 1),
    ] {
        let (code, objects) = Folder::new().json("wrap --sizes 5", &[&shell(script)]);
        assert_eq!(objects[1]["checkers"][0]["runs"][0]["verdict"], verdict, "{script}");
        assert_eq!(code, exit, "{script}");
    }
}

#[test]
fn ill_typed_programs_must_be_rejected() {
    assert_eq!(Folder::new().json("wrap --sizes 5 --ill-typed", &["false {}"]).0, 0);
    assert_eq!(Folder::new().json("wrap --sizes 5 --ill-typed", &[ACCEPTS]).0, 1);
}

#[test]
fn a_slow_checker_is_ended_with_its_children_and_spared_larger_sizes() {
    let folder = Folder::new();
    let slow = shell("if grep -q wrap \"$0\"; then (sleep 2; touch survivor) & wait; fi");
    let (code, objects) = folder.json("wrap --sizes 5,50 --timeout 1", &[ACCEPTS, &slow]);
    assert_eq!(code, 0);
    assert_eq!(column(&objects[1]["checkers"][0]["runs"], "verdict").as_array().unwrap().len(), 2);
    assert_eq!(column(&objects[1]["checkers"][1]["runs"], "verdict"), json!(["timed-out"]));
    std::thread::sleep(Duration::from_millis(1500));
    assert_eq!(folder.names(), [""; 0]);
}

#[test]
fn steep_growth_fails_on_request() {
    let steep = shell("case $(($(wc -l < \"$0\"))) in 11) sleep 0.2;; 21) sleep 1.6;; esac");
    let words = "long-sum --sizes 10,20 --runs 2 --max-exponent 0.1";
    let (code, objects) = Folder::new().json(words, &[&steep]);
    assert!(objects[1]["checkers"][0]["time_exponent"].as_f64() > Some(0.1));
    assert_eq!(code, 1);
}

#[test]
fn a_differing_verdict_is_shrunk_and_saved_beside_earlier_ones() {
    let folder = Folder::new();
    let picky = shell("! grep -q \"Some true\" \"$0\"");
    for path in ["stress-findings/long_list_1.ml", "stress-findings/long_list_2.ml"] {
        let (code, objects) = folder.json("long-list wrap --sizes 500", &[ACCEPTS, &picky]);
        assert_eq!((code, objects.len()), (1, 4));
        assert_eq!(objects[3]["verdicts"], json!(["accepted", "rejected"]));
        assert_eq!(objects[3]["path"], path);
        assert_eq!(folder.read(path).trim(), "Some true");
    }
}

#[test]
fn users_text_stays_text_and_meets_no_shell() {
    let folder = Folder::new();
    let odd = "true {} '<b>&\"\u{1b}[2J\u{9b}\u{ffff}' ; touch made $(touch made)";
    let loud = shell("printf \"\\033[2J\" >&2; exit 101");
    let output = folder.stress("wrap --sizes 5,50 --plot plot.svg", &[odd, &loud]);
    let (text, plot) = (String::from_utf8(output.stdout).unwrap(), folder.read("plot.svg"));
    assert!(text.contains("crashed: wrap 5") && text.contains("; \\u{1b}[2J"), "{text}");
    assert!(plot.contains("&lt;b&gt;&amp;") && !plot.contains("<b>"), "{plot}");
    assert!(!(text + &plot).contains(['\u{1b}', '\u{9b}', '\u{ffff}']));
    assert_eq!(folder.json("wrap --sizes 5", &[odd]).1[0]["checkers"][0]["command"], odd);
    assert_eq!(folder.names(), ["plot.svg"]);
}

#[test]
fn bad_usage_exits_2_before_any_result() {
    for (words, checker) in [
        ("nothing", ACCEPTS),
        ("wrap --sizes 0", ACCEPTS),
        ("wrap --timeout 0", ACCEPTS),
        ("wrap --timeout 1e300", ACCEPTS),
        ("wrap --depth 3", ACCEPTS),
        ("wrap --plot missing/plot.svg", ACCEPTS),
        ("wrap", ""),
        ("wrap", "true"),
        ("wrap", "true '{}"),
        ("wrap", "./missing {}"),
    ] {
        let output = Folder::new().stress(words, &[checker]);
        assert_eq!(output.status.code(), Some(2), "{words} {checker}");
        assert!(output.stdout.is_empty() && !output.stderr.is_empty(), "{words} {checker}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = folder.command("--sizes 5", &[ACCEPTS]).stdout(writer).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    assert_eq!(folder.names(), [""; 0]);
}

#[test]
fn an_interrupt_leaves_no_files() {
    let folder = Folder::new();
    let mut command = folder.command("wrap --timeout 600", &[&shell("touch started; sleep 600")]);
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    while !folder.0.path().join("started").exists() {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(10));
    }
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
    assert_eq!(folder.names(), ["started"]);
}
