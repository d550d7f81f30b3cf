//! `milner infer`. The library's tests cover each form that `--annotate` handles.

use expect_test::expect;

use crate::milner;

fn infer(arguments: &[&str]) -> String {
    milner(&[&["infer"], arguments].concat(), "").to_string()
}

#[test]
fn prints_the_type_alone_on_a_line() {
    assert_eq!(infer(&["fun f -> fun x -> f (f x)"]), "('a -> 'a) -> 'a -> 'a\nexit 0\n");
    assert_eq!(infer(&["-1"]), "int\nexit 0\n");
    assert_eq!(infer(&["ref []"]), "'_weak1 list ref\nexit 0\n");
    let long = format!("fun {} -> ()", "() ".repeat(40));
    assert_eq!(infer(&[&long]), format!("{}unit\nexit 0\n", "unit -> ".repeat(40)));
}

#[test]
fn annotate_prints_the_term() {
    let answer =
        "fun (a : int -> bool) (b : int) (c : int) -> if a (b + 1) then b else c\nexit 0\n";
    for head in ["fun a b c ->", "fun a -> fun b -> fun c ->"] {
        assert_eq!(infer(&[&format!("{head} if a (b + 1) then b else c"), "--annotate"]), answer);
    }
    let escaped = infer(&["--annotate", "fun x ->\r\n\tx ^ \"\x1b\""]);
    assert_eq!(escaped, "fun (x : string) ->\n\tx ^ \"\\u{1b}\"\nexit 0\n");
}

#[test]
fn mono_turns_generalization_off() {
    let term = "let id = fun x -> x in let a = id 10 in id true";
    assert_eq!(infer(&[term]), "bool\nexit 0\n");
    expect![[r#"
        ! <expr>:1:44: error: this expression has type `bool`, but `int` is expected
        !   |
        ! 1 | let id = fun x -> x in let a = id 10 in id true
        !   |                                            ^^^^
        exit 1
    "#]]
    .assert_eq(&infer(&["--mono", term]));
    expect![[r#"
        let id : int -> int = fun (x : int) -> x in id 10
        exit 0
    "#]]
    .assert_eq(&infer(&["--mono", "--annotate", "let id = fun x -> x in id 10"]));
}

#[test]
fn errors_have_the_usual_exit_codes() {
    let runs = [&["fun x -> x x"][..], &["--annotate", "let x = 1"], &[""], &["`A"]];
    expect![[r#"
        ! <expr>:1:12: error: this expression has type `'a -> 'b`, but `'a` is expected
        !   |
        ! 1 | fun x -> x x
        !   |            ^
        !   |
        !   = note: `'a` would occur inside `'a -> 'b`
        exit 1
        ! <expr>:1:10: error: expected `in` after this `let`'s bindings, found the end of the input
        !   |
        ! 1 | let x = 1
        !   |          ^
        exit 1
        ! <expr>:1:1: error: expected an expression, found the end of the input
        exit 1
        ! <expr>:1:1: unsupported: polymorphic variants are not supported
        !   |
        ! 1 | `A
        !   | ^
        exit 3
    "#]]
    .assert_eq(&runs.map(infer).concat());
}
