//! OCaml's compiler, as the judge of a program.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;
use std::thread;
use std::time::{Duration, Instant};

/// `ocamlc` runs for hours on some small programs.
const PATIENCE: Duration = Duration::from_secs(60);

/// Whether OCaml 4.13 is installed. Says once that comparisons are skipped if it is not.
pub fn is_installed() -> bool {
    static FOUND: LazyLock<bool> = LazyLock::new(|| {
        let version = Command::new("ocamlc").arg("-version").output();
        let found = version.is_ok_and(|output| output.stdout.starts_with(b"4.13"));
        if !found {
            // The test harness would hide what `eprintln!` writes.
            let notice = b"skipped the comparisons: ocamlc 4.13 is not installed\n";
            io::stderr().write_all(notice).unwrap();
        }
        found
    });
    *FOUND
}

/// What `ocamlc -i` prints for a program, or its complaint. Nothing if it is not installed.
pub fn signature(source: &str) -> Option<Result<String, String>> {
    is_installed().then(|| {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("input.ml"), source).unwrap();
        run(folder.path(), &["-i", "input.ml"])
    })
}

/// Runs `ocamlc` in a folder, with no warnings. Gives its output, or its complaint.
pub fn run(folder: &Path, arguments: &[&str]) -> Result<String, String> {
    let log = tempfile::NamedTempFile::new().unwrap();
    let append = || File::options().append(true).open(log.path()).unwrap();
    let mut child = Command::new("ocamlc")
        .args(["-w", "-a", "-alert", "-all", "-color", "never"])
        .args(arguments)
        .current_dir(folder)
        .stdout(append())
        .stderr(append())
        .spawn()
        .unwrap();
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() {
        if start.elapsed() > PATIENCE {
            child.kill().unwrap();
        }
        thread::sleep(Duration::from_millis(2));
    }
    let text = String::from_utf8_lossy(&fs::read(log.path()).unwrap()).into_owned();
    match child.wait().unwrap().success() {
        true => Ok(text),
        false if text.contains("Error") => Err(text),
        false => panic!("ocamlc gave no verdict: {text}"),
    }
}
