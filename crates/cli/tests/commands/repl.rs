//! `milner repl` on a pipe.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use expect_test::expect;

use crate::{Project, milner};

fn repl(input: impl AsRef<[u8]>) -> String {
    milner(&["repl"], input).to_string()
}

#[test]
fn keeps_definitions_and_answers_each_phrase() {
    let input = "let twice f x = f (f x);;\ntwice succ\ntype t = A | B\n\n(* no answer *)\nA;; [B];;\ntwice";
    expect![[r#"
        val twice : ('a -> 'a) -> 'a -> 'a
        - : int -> int
        type t = A | B
        - : t
        - : t list
        - : ('a -> 'a) -> 'a -> 'a
        exit 0
    "#]]
    .assert_eq(&repl(input));
}

#[test]
fn a_phrase_may_take_several_lines() {
    let input = r#"
let add x y =
x + y
let rec length = function
| [] -> 0
| _ :: t -> 1 + length t
let rec even n = n = 0 || odd (n - 1)
and odd n = not (even n)
let local = 1
in local
if true then 1
else 2
add 1
  2
;;
[1]
|> length
module M = struct let a = ";;";; (* ;; *)
let b = 2 end;;
"two

lines"
"#;
    expect![[r#"
        val add : int -> int -> int
        val length : 'a list -> int
        val even : int -> bool
        val odd : int -> bool
        - : int
        - : int
        - : int
        - : int
        module M : sig val a : string val b : int end
        - : string
        exit 0
    "#]]
    .assert_eq(&repl(input));
}

#[test]
fn a_failed_phrase_changes_nothing() {
    let input = "let cell = ref [];;\n\
                 let kept = 1;; let lost = cell := [1] let kept = 1 + true;; kept\n\
                 lost\n\
                 let x = ;;\n\
                 cell := [true]; cell\n\
                 let unfinished =\n";
    expect![[r#"
        val cell : '_weak1 list ref
        val kept : int
        - : int
        - : bool list ref
        ! <stdin>:2:54: error: this expression has type `bool`, but `int` is expected
        !   |
        ! 2 |                let lost = cell := [1] let kept = 1 + true;;
        !   |                                                      ^^^^
        ! <stdin>:3:1: error: unbound value `lost`
        !   |
        ! 3 | lost
        !   | ^^^^
        ! <stdin>:4:9: error: expected an expression, found `;;`
        !   |
        ! 4 | let x = ;;
        !   |         ^^
        ! <stdin>:6:17: error: expected an expression, found the end of the input
        !   |
        ! 6 | let unfinished =
        !   |                 ^
        exit 1
    "#]]
    .assert_eq(&repl(input));
}

#[test]
fn directives() {
    let input = "let one = 1\n#annotate fun x -> x + one;;\n#unify f('x, 'y) = f(int, 'z); 'z = 'x list\n\
                 #unify 'a = 'a list\n#load \"x\";;\n#quit;; 1\n2\n";
    expect![[r#"
        val one : int
        fun (x : int) -> x + one
        'x = int
        'y = int list
        'z = int list
        ! <equations>:1:1: error: cycle in equation 1: 'a = 'a list
        !   |
        ! 1 | 'a = 'a list
        !   | ^^^^^^^^^^^^
        !   |
        !   = note: cannot unify 'a with 'a list: 'a would occur inside itself
        ! <stdin>:5:1: error: unknown directive; #help lists them
        !   |
        ! 5 | #load "x";;
        !   | ^^^^^
        exit 1
    "#]]
    .assert_eq(&repl(input));
    assert_eq!(repl("#explain fun x -> x;;"), milner(&["explain", "fun x -> x"], "").to_string());
    let help = repl("#help");
    assert!(["#annotate", "#explain", "#unify", "#quit"].iter().all(|name| help.contains(name)));
}

#[test]
fn reads_a_script_however_it_was_saved() {
    let marked = "\u{feff}let x = 1\r\nx +\r\n 1;;\r\n";
    let wide: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(repl(marked), "val x : int\n- : int\nexit 0\n");
    assert_eq!(repl(wide), repl(marked));
    assert_eq!(milner(&["repl", "--max-source", "5"], marked).code, 3);
}

#[test]
fn answers_a_program_that_waits_for_each_answer() {
    let project = Project::new(&[("lib/table.mli", "val size : int")]);
    let mut command = project.command(&["repl", "-I", "lib"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (phrase, answer) in [("let x = Table.size;;", "val x : int"), ("[x]", "- : int list")] {
        writeln!(child.stdin.as_ref().unwrap(), "{phrase}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}
