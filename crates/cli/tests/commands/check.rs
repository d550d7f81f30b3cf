//! Output, exit codes, limits and threads.

use std::process::Stdio;

use expect_test::expect;

use crate::{Project, milner};

fn sample() -> Project {
    Project::new(&[
        ("good.ml", "type t = A | B\nlet all = [A; B]\n"),
        ("also.ml", "let id x = x\n"),
        ("bad.ml", "let x = 1 + true\n"),
        ("objects.ml", "let o = object end\n"),
    ])
}

#[test]
fn one_file_has_no_header_and_several_have() {
    let project = sample();
    expect![[r#"
        type t = A | B
        val all : t list
        exit 0
    "#]]
    .assert_eq(&project.run(&["check", "good.ml"]).to_string());
    let run = project.run_on(&["check", "good.ml", "bad.ml", "-", "also.ml"], "let one = 1");
    expect![[r#"
        (* good.ml *)
        type t = A | B
        val all : t list
        (* <stdin> *)
        val one : int
        (* also.ml *)
        val id : 'a -> 'a
        ! bad.ml:1:13: error: this expression has type `bool`, but `int` is expected
        !   |
        ! 1 | let x = 1 + true
        !   |             ^^^^
        exit 1
    "#]]
    .assert_eq(&run.to_string());
    assert_eq!(project.run(&["check", "--quiet", "good.ml", "also.ml"]).to_string(), "exit 0\n");
}

#[test]
fn errors_show_the_line_the_types_and_the_conflict() {
    let source = "let a = 1 + true\n\
                  let b (l : int list) : string list = l\n\
                  let c x =\n\tx x\n\
                  let d = a + missing\n\
                  let e : int = (1,\n 2)\n\
                  let f = (";
    expect![[r#"
        ! <stdin>:1:13: error: this expression has type `bool`, but `int` is expected
        !   |
        ! 1 | let a = 1 + true
        !   |             ^^^^
        ! <stdin>:2:38: error: this expression has type `int list`, but `string list` is expected
        !   |
        ! 2 | let b (l : int list) : string list = l
        !   |                                      ^
        !   |
        !   = note: `int` clashes with `string`
        ! <stdin>:4:4: error: this expression has type `'a -> 'b`, but `'a` is expected
        !   |
        ! 4 |  x x
        !   |    ^
        !   |
        !   = note: `'a` would occur inside `'a -> 'b`
        ! <stdin>:5:13: error: unbound value `missing`
        !   |
        ! 5 | let d = a + missing
        !   |             ^^^^^^^
        ! <stdin>:6:15: error: this expression has type `int * int`, but `int` is expected
        !   |
        ! 6 | let e : int = (1,
        !   |               ^^^
        ! <stdin>:8:10: error: expected an expression, found the end of the input
        !   |
        ! 8 | let f = (
        !   |          ^
        ! <stdin>:8:9: note: this is not closed
        !   |
        ! 8 | let f = (
        !   |         ^
        exit 1
    "#]]
    .assert_eq(&milner(&["check", "-"], source).to_string());
}

#[test]
fn the_gravest_file_gives_the_exit_code() {
    let project = sample();
    for (files, code) in [
        (["good.ml", "also.ml"], 0),
        (["good.ml", "objects.ml"], 3),
        (["bad.ml", "objects.ml"], 1),
        (["bad.ml", "missing.ml"], 2),
        ([".", "good.ml"], 2),
    ] {
        assert_eq!(project.run(&["check", files[0], files[1]]).code, code, "{files:?}");
        assert_eq!(project.run(&["check", files[1], files[0]]).code, code, "{files:?}");
    }
    let run = project.run(&["check", "missing.ml", ".", "objects.ml"]);
    expect![[r#"
        ! missing.ml: error: cannot read the file: No such file or directory (os error 2)
        ! .: error: cannot read the file: Is a directory (os error 21)
        ! objects.ml:1:9: unsupported: objects and classes are not supported
        !   |
        ! 1 | let o = object end
        !   |         ^^^^^^
        exit 2
    "#]]
    .assert_eq(&run.to_string());
}

#[test]
fn bad_usage_exits_2() {
    for arguments in [
        &["check"][..],
        &["check", "-", "-"],
        &["check", "--jobs", "0", "-"],
        &["check", "--max-errors", "0", "-"],
        &["check", "--max-work", "lots", "-"],
        &["check", "-I", "nowhere", "-"],
    ] {
        let run = milner(arguments, "");
        assert_eq!((run.code, run.out.as_str(), run.errors.is_empty()), (2, "", false));
    }
}

#[test]
fn a_limit_exits_3_and_names_its_flag() {
    let nested = format!("let x = {}1{}", "[".repeat(200_000), "]".repeat(200_000));
    let chain = format!("let f x = {}x", "fun _ -> ".repeat(50_000));
    let project = Project::new(&[("nested.ml", &nested), ("chain.ml", &chain)]);
    assert_eq!(project.run(&["check", "-q", "nested.ml"]).code, 0);
    for flag in ["--max-source", "--max-nodes", "--max-work", "--max-stack"] {
        for file in ["nested.ml", "chain.ml", "-"] {
            let run = project.run_on(&["check", flag, "10K", file], &nested);
            let first = run.errors.lines().next().unwrap_or_default();
            assert_eq!((run.code, run.out.as_str()), (3, ""), "{flag} {file}");
            assert!(
                first.contains(": limit: ") && first.ends_with(&format!("({flag})")),
                "{first}"
            );
            assert!(run.errors.len() < 700, "{}", run.errors);
        }
    }
}

#[test]
fn standard_input_is_never_checked_in_part() {
    let run = milner(&["check", "--max-source", "11", "-"], "\u{feff}let x = 1 + true");
    assert_eq!((run.code, run.out.as_str()), (3, ""));
}

#[test]
fn says_when_errors_were_capped() {
    let source = "let x = y\n".repeat(60);
    let run = milner(&["check", "-"], &source);
    assert_eq!((run.code, run.errors.matches(": error: ").count()), (1, 50));
    expect![[r#"
        ! <stdin>:1:9: error: unbound value `y`
        !   |
        ! 1 | let x = y
        !   |         ^
        ! <stdin>: note: stopped at 1 error; there may be more (--max-errors)
        exit 1
    "#]]
    .assert_eq(&milner(&["check", "--max-errors", "1", "-"], &source).to_string());
    assert!(!milner(&["check", "--max-errors", "61", "-"], &source).errors.contains("stopped"));
}

#[test]
fn statistics_go_to_standard_error() {
    let run = sample().run(&["check", "--stats", "also.ml"]);
    assert_eq!(run.out, "val id : 'a -> 'a\n");
    assert!(
        run.errors.starts_with("also.ml: bytes 13, items 1, ") && run.errors.ends_with(" ms\n")
    );
}

#[test]
fn the_output_is_the_same_for_any_number_of_jobs() {
    let project = sample();
    // Large enough to be parsed on a thread of its own, and to finish after the files behind it.
    let large: String = (0..8000).map(|i| format!("let f{i} x = (x, ref [], {i})\n")).collect();
    project.write("large.ml", &large);
    project.write("wrong.ml", format!("let a = b\n{large}let c = f1 1 2\n{large}let ("));
    let several = ["large.ml", "bad.ml", "good.ml", "wrong.ml", "missing.ml", "also.ml"];
    for (files, code) in [(&several[..], 2), (&["large.ml"], 0), (&["wrong.ml"], 1)] {
        for format in ["text", "json"] {
            let run = |jobs: &[&str]| {
                project.run(&[&["check", "--format", format], jobs, files].concat())
            };
            let alone = run(&["--jobs", "1"]);
            assert_eq!(alone.code, code);
            for jobs in [&[][..], &["--jobs", "2"], &["--jobs", "3"], &["--jobs", "64"]] {
                assert!(run(jobs) == alone, "{files:?} {format} {jobs:?}");
            }
        }
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_verdict() {
    let project = sample();
    for (arguments, code) in [
        (&["check", "good.ml"][..], 0),
        (&["check", "--format", "json", "good.ml", "bad.ml"], 1),
        (&["check", "good.ml", "also.ml", "bad.ml"], 1),
        (&["infer", "1"], 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output =
            project.command(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!(output.status.code(), Some(code), "{arguments:?}");
        assert!(output.stderr.is_empty() || output.stderr.starts_with(b"bad.ml:1:13: "));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_exits_2() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = sample().command(&["check", "good.ml"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(output.stderr.starts_with(b"milner: cannot write standard output: "));
}

#[cfg(unix)]
#[test]
fn no_control_character_gets_out() {
    let (wrong, right) = ("a\x1b[2J\n\u{9b}.ml", "b\x07\u{202e}.ml");
    let project = Project::new(&[
        (wrong, "let x = (* \x1b[2J \r *) 1 + \"\u{9b}\x7f\"\nlet y = \x1b"),
        (right, "external f : int -> int = \"\x1b[2J\u{9b}\""),
    ]);
    expect![[r#"
        (* b\u{7}\u{202e}.ml *)
        external f : int -> int = "\x1b[2J\xc2\x9b"
        ! a\u{1b}[2J\n\u{9b}.ml:1:26: error: this expression has type `string`, but `int` is expected
        !   |
        ! 1 | let x = (* �[2J � *) 1 + "��"
        !   |                          ^^^^
        ! a\u{1b}[2J\n\u{9b}.ml:2:9: error: the character U+001B may only be in a string or a comment
        !   |
        ! 2 | let y = �
        !   |         ^
        ! c\u{1b}: error: cannot read the file: No such file or directory (os error 2)
        exit 2
    "#]].assert_eq(&project.run(&["check", wrong, right, "c\x1b"]).to_string());
    let run = project.run(&["check", "--format", "json", wrong, right]);
    let file = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["file"].take();
    assert_eq!(run.out.lines().map(file).collect::<Vec<_>>(), [wrong, right]);
}
