//! Files as editors save them, and text as people paste it.

use expect_test::expect;

use crate::{Project, milner};

fn encodings(clean: &str) -> Vec<Vec<u8>> {
    let crlf = clean.replace('\n', "\r\n");
    let marked = format!("\u{feff}{crlf}");
    vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.chars().map(|latin1| latin1 as u8).collect(),
        clean.trim_end().into(),
        marked.into_bytes(),
        crlf.into_bytes(),
    ]
}

#[test]
fn every_encoding_gives_the_same_answer_and_columns() {
    let (project, path) = (Project::new(&[]), "my files/my program.ml");
    for (clean, answer) in [
        ("(* café *)\nlet s = \"déjà\n vu\"\n", "val s : string\nexit 0\n"),
        ("let s = \"é\" ^ 1\n", "! my files/my program.ml:1:15: error: "),
        ("let a = 1\n(* é *) let s = \"ü\" ^ a\n", "! my files/my program.ml:2:23: error: "),
    ] {
        project.write(path, clean);
        let (expected, piped) = (project.run(&["check", path]), milner(&["check", "-"], clean));
        assert!(expected.to_string().starts_with(answer), "{expected}");
        for bytes in encodings(clean) {
            project.write(path, &bytes);
            assert_eq!(project.run(&["check", path]), expected, "{bytes:?}");
            assert_eq!(milner(&["check", "-"], &bytes), piped, "{bytes:?}");
        }
    }
}

#[test]
fn a_script_line_and_line_directives_are_skipped() {
    let head = "#!/usr/bin/env ocaml\n# 40 \"lexer.mll\"\n";
    for head in [head.to_owned(), format!("\u{feff}{}", head.replace('\n', "\r\n"))] {
        assert_eq!(milner(&["check", "-"], head.clone() + "let x = 1").out, "val x : int\n");
        assert!(milner(&["check", "-"], head + "let x = y").errors.starts_with("<stdin>:3:9: "));
    }
}

#[test]
fn an_empty_file_has_an_empty_signature() {
    for text in [&b""[..], b"\xef\xbb\xbf", b"\xff\xfe", b"\r\n", b"(* *)"] {
        let project = Project::new(&[]);
        project.write("empty.ml", text);
        assert_eq!(project.run(&["check", "empty.ml"]).to_string(), "exit 0\n");
    }
}

#[test]
fn a_pasted_character_is_named_with_what_to_type() {
    let sources =
        ["let s = “a”", "let c = ‘a’", "let f = fun x → x", "let f = λx. x", "let x\u{a0}= 1"];
    let runs = sources.map(|source| milner(&["check", "-"], source).to_string());
    expect![[r#"
        ! <stdin>:1:9: error: found a curly quote `“` (U+201C); type `"` instead
        !   |
        ! 1 | let s = “a”
        !   |         ^
        exit 1
        ! <stdin>:1:9: error: found a curly quote `‘` (U+2018); type `'` instead
        !   |
        ! 1 | let c = ‘a’
        !   |         ^
        exit 1
        ! <stdin>:1:15: error: found an arrow `→` (U+2192); type `->` instead
        !   |
        ! 1 | let f = fun x → x
        !   |               ^
        exit 1
        ! <stdin>:1:9: error: found a lambda `λ` (U+03BB); type `fun x -> ...` instead
        !   |
        ! 1 | let f = λx. x
        !   |         ^
        exit 1
        ! <stdin>:1:6: error: found a no-break space (U+00A0); type an ordinary space instead
        !   |
        ! 1 | let x = 1
        !   |      ^
        exit 1
    "#]]
    .assert_eq(&runs.concat());
}

#[test]
fn line_endings_that_ocaml_rejects_are_named() {
    let run = milner(&["check", "-"], "let x = 1\rlet y = 2\r");
    assert!(
        run.code == 1 && run.errors.starts_with("<stdin>:1:10: error: found a carriage return")
    );
}

#[test]
fn a_column_counts_characters_and_the_underline_their_width() {
    let run = milner(&["check", "-"], "let s =\t\"日本語\" ^ 42");
    expect![[r#"
        ! <stdin>:1:17: error: this expression has type `int`, but `string` is expected
        !   |
        ! 1 | let s = "日本語" ^ 42
        !   |                    ^^
        exit 1
    "#]]
    .assert_eq(&run.to_string());
}

#[test]
fn a_long_line_is_cut_around_the_error() {
    let half = "1 + ".repeat(10_000);
    expect![[r#"
        ! <stdin>:1:40009: error: this expression has type `unit`, but `int` is expected
        !   |
        ! 1 | …1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + () + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 +…
        !   |                                                                                  ^^
        exit 1
    "#]].assert_eq(&milner(&["check", "-"], format!("let x = {half}() + {half}1")).to_string());
}
