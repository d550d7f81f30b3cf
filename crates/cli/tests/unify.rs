//! `milner unify`, as a user runs it.

use std::fmt::Write as _;
use std::io::{Read, Seek, Write};
use std::process::{Command, Stdio};

use expect_test::expect;

fn command(arguments: &[&str], input: impl AsRef<[u8]>) -> Command {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_ref()).and_then(|()| file.rewind()).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_milner"));
    command.arg("unify").args(arguments).stdin(file);
    command
}

/// The exit code, standard output and standard error.
fn unify(arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let output = command(arguments, input).output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    (output.status.code().unwrap(), out, errors)
}

fn doubling(count: usize) -> String {
    (0..count).fold(String::new(), |mut text, i| {
        writeln!(text, "'x{} = f('x{i}, 'x{i})", i + 1).unwrap();
        text
    })
}

#[test]
fn prints_each_bound_variable_resolved_in_order_of_appearance() {
    for (input, unifier) in [
        ("f('x, g('y)) = f(g('z), 'w)", "'x = g('z)\n'w = g('y)\n"),
        ("'a = 'b\n'c = 'b\n'd = 'c list", "'b = 'a\n'c = 'a\n'd = 'a list\n"),
        (
            "'f = 'a * 'b -> 'a\n'a = int -> int\n",
            "'f = (int -> int) * 'b -> int -> int\n'a = int -> int\n",
        ),
        ("('k, 'v) Map.t = Map.t(2, 'k f)", "'k = 2\n'v = 2 f\n"),
        ("'a = f(_, 'b)\n_ = 'b", "'a = f('c, 'b)\n"),
        ("'a = (int list as 'b) * 'b", "'a = int list * int list\n'b = int list\n"),
        ("#!/usr/bin/env milner\n\n(* two\nlines *) int = int # nothing to bind\n", ""),
        ("", ""),
    ] {
        assert_eq!(unify(&[], input), (0, unifier.into(), String::new()), "{input}");
        assert_eq!(unify(&["--quiet", "-"], input), (0, String::new(), String::new()));
    }
}

#[test]
fn wrong_input_exits_1_and_is_located() {
    let message = |input: &str| {
        let (code, out, errors) = unify(&[], input);
        assert_eq!((code, out.as_str()), (1, ""), "{input}");
        errors
    };
    let inputs = [
        "'x = int\n\n  f('x, 'y) = f(bool, 'z)",
        "f('x) = f('x, 'y)",
        "'x = f('y)\n'y = g('x) (* \x1b[2J *)\nint = bool",
        "'x = f('y\n",
        "'x\n= int",
        "'x = int = bool",
        "(* é *) 'x = int → int",
        "‘x = int",
        "'x =\u{a0}int",
        "'x = \x1b[2J",
    ];
    expect![[r#"
        <stdin>:3:3: error: clash in equation 2: f('x, 'y) = f(bool, 'z)
          |
        3 |   f('x, 'y) = f(bool, 'z)
          |   ^^^^^^^^^^^^^^^^^^^^^^^
          |
          = note: cannot unify f(int, 'y) with f(bool, 'z): int clashes with bool
        <stdin>:1:1: error: clash in equation 1: f('x) = f('x, 'y)
          |
        1 | f('x) = f('x, 'y)
          | ^^^^^^^^^^^^^^^^^
          |
          = note: cannot unify f('x) with f('x, 'y)
        <stdin>:2:1: error: cycle in equation 2: 'y = g('x)
          |
        2 | 'y = g('x) (* �[2J *)
          | ^^^^^^^^^^
          |
          = note: cannot unify 'y with g(f('y)): 'y would occur inside itself
        <stdin>:1:10: error: syntax error: expected `)`, found the end of the line
          |
        1 | 'x = f('y
          |          ^
        <stdin>:1:3: error: syntax error: expected `=`, found the end of the line
          |
        1 | 'x
          |   ^
        <stdin>:1:10: error: syntax error: expected the end of the line, found `=`
          |
        1 | 'x = int = bool
          |          ^
        <stdin>:1:18: error: syntax error: found an arrow `→` (U+2192); type `->` instead
          |
        1 | (* é *) 'x = int → int
          |                  ^
        <stdin>:1:1: error: syntax error: found a curly quote `‘` (U+2018); type `'` instead
          |
        1 | ‘x = int
          | ^
        <stdin>:1:5: error: syntax error: found a no-break space (U+00A0); type an ordinary space instead
          |
        1 | 'x = int
          |     ^
        <stdin>:1:6: error: syntax error: unexpected character `\u{1b}`
          |
        1 | 'x = �[2J
          |      ^
    "#]].assert_eq(&inputs.map(message).concat());
}

#[test]
fn every_way_to_save_a_file_gives_the_same_answer() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my equations.txt");
    for (clean, code) in [("(* é *) 'a = int\n'b = 'a\n", 0), ("'a = int\n(* é *) 'a = bool\n", 1)]
    {
        let crlf = clean.replace('\n', "\r\n");
        let marked = format!("\u{feff}{crlf}");
        let answer = |bytes: Vec<u8>| {
            std::fs::write(&path, bytes).unwrap();
            unify(&[path.to_str().unwrap()], "")
        };
        let expected = answer(clean.into());
        assert_eq!(expected.0, code);
        assert_eq!(expected.2.contains("my equations.txt:2:9: "), code == 1);
        for bytes in [
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            clean.chars().map(|latin1| latin1 as u8).collect(),
            marked.into_bytes(),
            crlf.into_bytes(),
        ] {
            assert_eq!(answer(bytes), expected);
        }
    }
}

#[test]
fn a_missing_file_or_a_folder_exits_2() {
    for path in ["no such\x1b file", "."] {
        let (code, _, errors) = unify(&[path], "");
        assert_eq!(code, 2);
        assert!(errors.contains(": error: cannot read ") && !errors.contains('\x1b'), "{errors}");
    }
}

#[test]
fn each_limit_exits_3_and_is_named() {
    for flag in ["--max-source", "--max-nodes", "--max-work", "--max-output"] {
        let (code, _, errors) = unify(&[flag, "100"], doubling(200));
        assert_eq!(code, 3);
        assert!(errors.contains("the limit on") && errors.contains(flag), "{errors}");
    }
}

#[test]
fn a_huge_unifier_names_its_shared_parts_and_reads_back() {
    let (code, out, _) = unify(&[], doubling(100));
    let last = out.lines().last().unwrap();
    assert_eq!(code, 0);
    assert!(last.contains("(f('x0, 'x0) as 'a), 'a) as 'b), 'b)") && last.len() < 3000, "{last}");
    assert_eq!(unify(&["--quiet"], doubling(100) + &out).0, 0);
}

#[test]
fn an_error_after_many_equations_is_located_and_short() {
    for (last, fault) in [("'x0 = g('x200000)", "cycle"), ("'x200000 = int", "clash")] {
        let (code, _, errors) = unify(&["--quiet"], doubling(200_000) + last + "\nint = bool");
        let start = format!("<stdin>:200001:1: error: {fault} in equation 200001: {last}\n");
        assert_eq!(code, 1);
        assert!(errors.starts_with(&start) && errors.len() < 800, "{errors}");
    }
    let long = "n".repeat(100_000);
    let (code, _, errors) =
        unify(&[], format!("{long}({}int) = '{long} f", "'a, ".repeat(100_000)));
    assert!(code == 1 && errors.len() < 700, "{errors}");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = command(&[], doubling(1000));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
