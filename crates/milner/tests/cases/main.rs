//! Whole programs, one a file: each `ok_*` is well typed and each `bad_*` is not. Where `ocamlc`
//! is installed, it must say the same and print the same signature.

#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::{Path, PathBuf};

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

fn programs(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(folder);
    let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    paths
}

fn check_folder(name: &str) {
    for path in programs(name) {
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

#[test]
fn what_ocaml_4_13_accepts_by_mistake_is_rejected() {
    for path in programs("unsound") {
        let report = Session::new().check_file(&path);
        assert_eq!(report.verdict(), Verdict::IllTyped, "{}: {report}", path.display());
    }
}

/// Each of these turns on something that the checker skips until a program needs it.
const UNRELATED: [&str; 7] = [
    "let unrelated_1 ?unrelated () = 0",
    "module type Unrelated_2 = sig module type Abstract end",
    "module type Unrelated_3 = sig module Alias = List end",
    "module Unrelated_4 (X : sig end) = struct type t end type unrelated_4 = Unrelated_4(List).t",
    "let unrelated_5 = ref [] let () = unrelated_5 := [0]",
    "type unrelated_6 = { unrelated_6 : 'a. 'a -> 'a } type 'a unrelated_phantom = int",
    "let unrelated_7 = Printf.sprintf \"%d\" (Hashtbl.hash 0)",
];

#[test]
fn unrelated_items_before_a_program_change_neither_its_verdict_nor_its_types() {
    let each_then_all = UNRELATED.map(String::from).into_iter().chain([UNRELATED.join("\n")]);
    for unrelated in each_then_all {
        let before = Session::new().check(&unrelated).signature().unwrap().text().to_owned();
        for path in ["textbook", "core", "data", "labels", "modules"].into_iter().flat_map(programs)
        {
            let program = fs::read_to_string(&path).unwrap();
            let alone = Session::new().check(&program);
            let after = Session::new().check(&format!("{unrelated};;\n{program}"));
            assert_eq!(
                after.signature().map(|signature| signature.text().to_owned()),
                alone.signature().map(|signature| format!("{before}{}", signature.text())),
                "{} after `{unrelated}`",
                path.display()
            );
        }
    }
}
