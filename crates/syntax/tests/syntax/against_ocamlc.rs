//! Checks the other tests' examples against OCaml's own parser, where it is installed.

use std::process::Command;

use crate::errors::{INVALID, REJECTED_LATER, UNSUPPORTED};
use crate::structure;
use crate::trees::{DECLARATIONS, EXPRESSIONS, PATTERNS};

fn has_ocamlc() -> bool {
    let version = Command::new("ocamlc").arg("-version").output();
    let found = version.is_ok_and(|output| output.stdout.starts_with(b"4.13"));
    if !found {
        eprintln!("skipped: ocamlc 4.13 is not installed");
    }
    found
}

/// The program as `ocamlc` prints it, if it gets through the given pass.
fn ocamlc(source: &str, last_pass: &str) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("input.ml"), source).unwrap();
    let output = Command::new("ocamlc")
        .args(["-w", "-a", "-dsource", "-stop-after", last_pass, "-c", "input.ml"])
        .current_dir(folder.path())
        .output()
        .unwrap();
    output.status.success().then(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

#[test]
fn verdicts_agree() {
    if !has_ocamlc() {
        return;
    }
    for source in [EXPRESSIONS, PATTERNS, DECLARATIONS, UNSUPPORTED].concat().lines() {
        assert!(ocamlc(source, "parsing").is_some(), "{source}");
    }
    for source in INVALID.lines() {
        assert_eq!(ocamlc(source, "parsing"), None, "{source}");
    }
    for source in REJECTED_LATER.lines() {
        assert_eq!(ocamlc(source, "typing"), None, "{source}");
    }
}

/// `ocamlc` puts in parentheses by its own precedences, so reading its text gives its tree.
#[test]
fn trees_agree() {
    if !has_ocamlc() {
        return;
    }
    for source in [EXPRESSIONS, DECLARATIONS].concat().lines() {
        let ours = structure(source).unwrap();
        let theirs = ocamlc(source, "parsing").unwrap();
        assert_eq!(structure(&theirs), Ok(ours), "{source}");
    }
}
