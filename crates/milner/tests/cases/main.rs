//! Whole programs, one a file: each `ok_*` is well typed and each `bad_*` is not. Where `ocamlc`
//! is installed, it must say the same and print the same signature.

#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::Path;

use milner::{Session, Verdict};
use support::ocamlc;

/// The programs whose types `ocamlc` words in another way.
const OWN_TEXT: [&str; 2] =
    ["ok_abbrev_occurs_vanishes_on_expansion.ml", "ok_abbrev_phantom_args_not_unified.ml"];

fn assert_equivalent(ours: &str, theirs: &str) {
    let both = format!(
        "module type Ours = sig {ours} end
         module type Theirs = sig {theirs} end
         module F (X : Ours) : Theirs = X
         module G (X : Theirs) : Ours = X"
    );
    ocamlc::signature(&both).unwrap().unwrap();
}

fn check_folder(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name);
    let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let name = path.file_name().unwrap().to_string_lossy();
        let verdict = match name.split_once('_') {
            Some(("ok", _)) => Verdict::WellTyped,
            Some(("bad", _)) => Verdict::IllTyped,
            _ => panic!("{name} is named neither ok_* nor bad_*"),
        };
        let report = Session::new().check_file(&path);
        assert_eq!(report.verdict(), verdict, "{name}: {report}");
        let Some(theirs) = ocamlc::signature(&fs::read_to_string(&path).unwrap()) else { continue };
        let ours = report.signature().map(|signature| signature.text().trim_end());
        if OWN_TEXT.contains(&&*name) {
            assert_equivalent(ours.unwrap(), &theirs.unwrap());
        } else {
            assert_eq!(ours, theirs.as_deref().ok().map(str::trim_end), "{name}");
        }
    }
}

#[test]
fn textbook_terms() {
    check_folder("textbook");
}

#[test]
fn core_language() {
    check_folder("core");
}

#[test]
fn data_types() {
    check_folder("data");
}

#[test]
fn labels() {
    check_folder("labels");
}

#[test]
fn modules() {
    check_folder("modules");
}
