//! Interfaces, and modules that are other files.

use std::fs;

use expect_test::{Expect, expect};
use milner::Session;

use crate::support::ocamlc;

/// Checks the last file, with `lib` among the folders to search. The files are in the order that
/// `ocamlc` must compile them in, and it must give the same verdict.
#[track_caller]
fn check_files(files: &[(&str, &str)], expect: Expect) {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut session = Session::new();
    session.options_mut().include.push(folder.path().join("lib"));
    let report = session.check_file(folder.path().join(files[files.len() - 1].0));
    let text = report.signature().map_or_else(|| report.to_string(), ToString::to_string);
    let prefix = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
    expect.assert_eq(text.replace(&prefix, "").trim_end());
    if ocamlc::is_installed() {
        let names = files.iter().map(|file| file.0);
        let arguments: Vec<_> = ["-I", "lib", "-c"].into_iter().chain(names).collect();
        let theirs = ocamlc::run(folder.path(), &arguments);
        assert_eq!(theirs.is_ok(), report.is_well_typed(), "{theirs:?}");
    }
}

const COUNTER: (&str, &str) = ("counter.mli", "type t val zero : t");

#[test]
fn an_interface_hides_its_implementation() {
    let implementation = ("counter.ml", "type t = int let zero = 0 let extra = 1");
    check_files(
        &[COUNTER, implementation],
        expect![[r#"
        type t = int
        val zero : int
        val extra : int"#]],
    );
    check_files(
        &[COUNTER, implementation, ("main.ml", "let z = Counter.zero")],
        expect!["val z : Counter.t"],
    );
    check_files(
        &[COUNTER, implementation, ("main.ml", "let z = Counter.zero + 1")],
        expect!["main.ml:1:9: this expression has type `Counter.t`, but `int` is expected"],
    );
    check_files(
        &[COUNTER, implementation, ("main.ml", "let z = Counter.extra")],
        expect!["main.ml:1:9: unbound value `Counter.extra`"],
    );
}

#[test]
fn an_implementation_must_match_its_interface() {
    check_files(
        &[COUNTER, ("counter.ml", "type t = int")],
        expect![
            "counter.mli:1:8: signature mismatch: the value `zero` is required but not provided"
        ],
    );
    check_files(
        &[COUNTER, ("counter.ml", "type t = int let zero = 0.")],
        expect![
            "counter.ml:1:18: signature mismatch: the value `zero` has type `float`, but `t` is required"
        ],
    );
    check_files(
        &[COUNTER, ("counter.ml", "type 'a t let zero = 0")],
        expect![
            "counter.ml:1:1: signature mismatch: the type `t` differs from its declaration: it has another number of parameters"
        ],
    );
}

#[test]
fn only_an_interface_lets_a_weak_variable_out() {
    let (cell, main) = (("cell.ml", "let r = ref []"), ("main.ml", "let r = Cell.r"));
    check_files(&[("cell.mli", "val r : int list ref"), cell], expect!["val r : int list ref"]);
    check_files(
        &[("cell.mli", "val r : 'a list ref"), cell],
        expect![
            "cell.ml:1:5: signature mismatch: the value `r` has type `'_weak1 list ref`, but `'a list ref` is required"
        ],
    );
    check_files(
        &[cell, main],
        expect!["cell.ml:1:5: a module with no interface file cannot export a weak type variable"],
    );
}

#[test]
fn a_weak_variable_that_a_wrong_item_would_fix_is_not_reported() {
    let cell = ("cell.ml", "let r = ref [] let () = r := [1 + true]");
    check_files(
        &[cell, ("main.ml", "let r = Cell.r")],
        expect!["cell.ml:1:35: this expression has type `bool`, but `int` is expected"],
    );
}

#[test]
fn a_type_is_the_same_by_every_route() {
    let files = [
        ("lib/base.ml", "type t = A let compare = compare"),
        ("lib/left.ml", "module S = Set.Make (Base) let v = S.singleton Base.A"),
        ("right.mli", "module B = Base val size : Set.Make(B).t -> int"),
        ("main.ml", "let n = Right.size Left.v let a : Base.t = Right.B.A"),
    ];
    check_files(
        &files,
        expect![[r#"
        val n : int
        val a : Base.t"#]],
    );
}

#[test]
fn the_files_own_folder_comes_first_and_the_standard_library_last() {
    let files = [
        ("lib/near.ml", "let v = ()"),
        ("near.ml", "let v = 1"),
        ("main.ml", "let all = Near.v, Stdlib.List.length []"),
    ];
    check_files(&files, expect!["val all : int * int"]);
    let list = ("list.ml", "include List let sum = fold_left ( + ) 0");
    check_files(&[list, ("main.ml", "let n = List.sum (List.rev [])")], expect!["val n : int"]);
}

#[test]
fn a_dependency_is_older_than_every_weak_variable() {
    let main = ("main.ml", "let r = ref [] let () = r := [Counter.zero]");
    check_files(&[COUNTER, main], expect!["val r : Counter.t list ref"]);
}

#[test]
fn a_cycle_is_an_error() {
    check_files(
        &[("a.ml", "let a = B.b"), ("b.ml", "let b = A.a")],
        expect!["b.ml:1:9: dependency cycle: A -> B -> A"],
    );
    check_files(
        &[("a.mli", "type t = B.t"), ("b.mli", "type t = A.t")],
        expect!["b.mli:1:10: dependency cycle: A -> B -> A"],
    );
    check_files(&[("a.ml", "let a = 1 let b = A.a")], expect!["a.ml:1:19: unbound module `A`"]);
}

#[test]
fn interfaces_can_break_a_cycle() {
    let files = [
        ("a.mli", "val a : unit -> int"),
        ("b.mli", "val b : unit -> int"),
        ("a.ml", "let a = B.b"),
        ("b.ml", "let b = A.a"),
    ];
    check_files(&files, expect!["val b : unit -> int"]);
}
