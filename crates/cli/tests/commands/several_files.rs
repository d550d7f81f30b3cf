//! Interfaces, and modules that are other files.

use expect_test::expect;

use crate::Project;

#[test]
fn an_implementation_must_match_the_interface_beside_it() {
    let project = Project::new(&[
        ("good.mli", "type t\nval zero : t"),
        ("good.ml", "type t = int\nlet zero = 0"),
        ("wrong.mli", "val zero : string"),
        ("wrong.ml", "let zero = 0"),
        ("short.mli", "val zero : int\nval one : int"),
        ("short.ml", "let zero = 0"),
    ]);
    let runs =
        ["good.mli", "good.ml", "wrong.ml", "short.ml"].map(|file| project.run(&["check", file]));
    expect![[r#"
        type t
        val zero : t
        exit 0
        type t = int
        val zero : int
        exit 0
        ! wrong.ml:1:5: error: signature mismatch: the value `zero` has type `int`, but `string` is required
        !   |
        ! 1 | let zero = 0
        !   |     ^^^^
        ! wrong.mli:1:1: note: `zero` is required here
        !   |
        ! 1 | val zero : string
        !   | ^^^^^^^^^^^^^^^^^
        exit 1
        ! short.mli:2:1: error: signature mismatch: the value `one` is required but not provided
        !   |
        ! 2 | val one : int
        !   | ^^^^^^^^^^^^^
        exit 1
    "#]].assert_eq(&runs.map(|run| run.to_string()).concat());
}

#[test]
fn a_module_is_found_beside_the_file_and_then_in_each_folder() {
    let project = Project::new(&[
        ("src/main.ml", "let all = Near.v, Far.v, Hidden.v"),
        ("src/near.ml", "let v = 1"),
        ("first lib/near.ml", "let v = ()"),
        ("first lib/far.ml", "let v = Last.v"),
        ("second/far.ml", "let v = ()"),
        ("second/Last.ml", "let v = 'c'"),
        ("second/hidden.mli", "type t val v : t"),
        ("second/hidden.ml", "let v = not checked"),
    ]);
    let run = project.run(&["check", "-I", "first lib", "-Isecond", "src/main.ml"]);
    assert_eq!(run.to_string(), "val all : int * char * Hidden.t\nexit 0\n");
    expect![[r#"
        ! src/main.ml:1:19: error: unbound module `Far`
        !   |
        ! 1 | let all = Near.v, Far.v, Hidden.v
        !   |                   ^^^
        exit 1
    "#]]
    .assert_eq(&project.run(&["check", "src/main.ml"]).to_string());
    assert_eq!(project.run_on(&["check", "-I", "src", "-"], "let v = Near.v").out, "val v : int\n");
}

#[test]
fn a_dependency_cycle_is_named() {
    let project = Project::new(&[
        ("a.ml", "let a = B.b"),
        ("b.ml", "let b = C.c"),
        ("c.ml", "let c = A.a"),
        ("user.ml", "let u = A.a"),
    ]);
    let runs = ["a.ml", "user.ml"].map(|file| project.run(&["check", file]).to_string());
    expect![[r#"
        ! a.ml:1:9: error: dependency cycle: B -> C -> A -> B
        !   |
        ! 1 | let a = B.b
        !   |         ^
        exit 1
        ! c.ml:1:9: error: dependency cycle: A -> B -> C -> A
        !   |
        ! 1 | let c = A.a
        !   |         ^
        exit 1
    "#]]
    .assert_eq(&runs.concat());
}

#[test]
fn an_error_in_a_dependency_is_shown_there_once() {
    let project = Project::new(&[
        ("main.ml", "let a = Used.x\nlet b = Used.x\nlet c = 1 + ()"),
        ("used.ml", ""),
    ]);
    let runs = ["let x =\n  1 + true", "let x = )", "let x = object end"].map(|used| {
        project.write("used.ml", used);
        project.run(&["check", "main.ml"]).to_string()
    });
    expect![[r#"
        ! used.ml:2:7: error: this expression has type `bool`, but `int` is expected
        !   |
        ! 2 |   1 + true
        !   |       ^^^^
        ! main.ml:3:13: error: this expression has type `unit`, but `int` is expected
        !   |
        ! 3 | let c = 1 + ()
        !   |             ^^
        exit 1
        ! used.ml:1:9: error: expected an expression, found `)`
        !   |
        ! 1 | let x = )
        !   |         ^
        ! main.ml:3:13: error: this expression has type `unit`, but `int` is expected
        !   |
        ! 3 | let c = 1 + ()
        !   |             ^^
        exit 1
        ! used.ml:1:9: unsupported: objects and classes are not supported
        !   |
        ! 1 | let x = object end
        !   |         ^^^^^^
        exit 3
    "#]]
    .assert_eq(&runs.concat());
}
