//! `milner explain`, as a user runs it.

use std::process::Command;

use expect_test::expect;

struct Run {
    code: i32,
    out: String,
    errors: String,
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_milner"));
    command.arg("explain").args(arguments);
    command
}

fn explain(arguments: &[&str]) -> Run {
    let output = command(arguments).output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(out.lines().all(|line| line.chars().count() <= 80), "{out}");
    // The source line under an error has a test of its own.
    let errors = errors.split_inclusive('\n').filter(|line| line.starts_with('<')).collect();
    Run { code: output.status.code().unwrap(), out, errors }
}

/// The messages for expressions that must all exit with `code`.
fn messages(code: i32, expressions: &[&str]) -> String {
    let message = |&expression: &&str| {
        let run = explain(&[expression]);
        assert_eq!(run.code, code, "{expression}: {}", run.errors);
        assert!(code != 3 || run.out.is_empty(), "{expression}");
        run.errors
    };
    expressions.iter().map(message).collect()
}

#[test]
fn shows_every_stage_of_a_well_typed_term() {
    let run = explain(&["fun y -> let pair x = (x, y) in (pair 1, fst (pair true))"]);
    assert_eq!((run.code, &*run.errors), (0, ""));
    expect![[r#"
        Expression
          fun y -> let pair = fun x -> (x, y) in (pair 1, fst (pair true))

        Subexpressions and their preliminary types
          fun y -> let pair = fun x -> ... in (..., ...)  't1 -> 't4 * 't9
            let pair = fun x -> ... in (..., ...)         't4 * 't9
              fun x -> (x, y)                             't2 -> 't2 * 't1
                (x, y)                                    't2 * 't1
                  x                                       't2
                  y                                       't1
              (pair 1, fst (pair true))                   't4 * 't9
                pair 1                                    't4
                  pair                                    't3
                  1                                       int
                fst (pair true)                           't9
                  fst                                     't5 * 't6 -> 't5
                  pair true                               't8
                    pair                                  't7
                    true                                  bool

        Constraints
             must hold                           rule         for
          1  generalize pair : 't2 -> 't2 * 't1  let          fun x -> (x, y)
          2  't3 = instance of pair              variable     pair
          3  't3 = int -> 't4                    application  pair 1
          4  't7 = instance of pair              variable     pair
          5  't7 = bool -> 't8                   application  pair true
          6  't5 * 't6 -> 't5 = 't8 -> 't9       application  fst (pair true)

        Solving, with the replacements so far applied to each line
          1  generalize pair : 't2 -> 't2 * 't1    quantify 't2
                                                   keep 't1: in use outside
          2  't3 = instance of pair                fresh 't10 for 't2
               't3 = 't10 -> 't10 * 't1            't3 := 't10 -> 't10 * 't1
          3  't10 -> 't10 * 't1 = int -> 't4       split into parts
               't10 = int                          't10 := int
               int * 't1 = 't4                     't4 := int * 't1
          4  't7 = instance of pair                fresh 't11 for 't2
               't7 = 't11 -> 't11 * 't1            't7 := 't11 -> 't11 * 't1
          5  't11 -> 't11 * 't1 = bool -> 't8      split into parts
               't11 = bool                         't11 := bool
               bool * 't1 = 't8                    't8 := bool * 't1
          6  't5 * 't6 -> 't5 = bool * 't1 -> 't9  split into parts
               't5 * 't6 = bool * 't1              split into parts
                 't5 = bool                        't5 := bool
                 't6 = 't1                         't6 := 't1
               bool = 't9                          't9 := bool

        Generalizations and instantiations
          pair : forall 't2. 't2 -> 't2 * 't1  (constraint 1)
            in pair 1     used as int -> int * 't1
            in pair true  used as bool -> bool * 't1
          fst : forall 'a 'b. 'a * 'b -> 'a  (predefined)
            in fst (pair true)  used as bool * 't1 -> bool

        Unifier
          't3   := int -> int * 't1
          't4   := int * 't1
          't5   := bool
          't6   := 't1
          't7   := bool -> bool * 't1
          't8   := bool * 't1
          't9   := bool
          't10  := int
          't11  := bool

        Type
          preliminary  't1 -> 't4 * 't9
          solved       't1 -> (int * 't1) * bool
          final        'a -> (int * 'a) * bool
    "#]]
    .assert_eq(&run.out);
}

#[test]
fn shows_an_ill_typed_term_up_to_the_failing_step() {
    let run = explain(&["fun x -> if x then x + 1 else 0"]);
    assert_eq!(run.code, 1);
    assert_eq!(run.errors, "<expr>:1:20: error: `x` has type bool, but int is expected\n");
    expect![[r#"
        Expression
          fun x -> if x then x + 1 else 0

        Subexpressions and their preliminary types
          fun x -> if x then x + 1 else 0  't1 -> int
            if x then x + 1 else 0         int
              x                            't1
              x + 1                        int
                ( + )                      int -> int -> int
                x                          't1
                1                          int
              0                            int

        Constraints
             must hold   rule           for
          1  't1 = bool  if condition   x
          2  't1 = int   left operand   x + 1
          3  int = int   right operand  x + 1
          4  int = int   else = then    if x then x + 1 else 0

        Solving, with the replacements so far applied to each line
          1  't1 = bool  't1 := bool
          2  bool = int  FAILS: bool is not int

        Unifier so far
          't1  := bool

        No type: constraint 2 fails
          `x` has type bool, but int is expected
    "#]]
    .assert_eq(&run.out);
}

#[test]
fn mono_turns_generalization_off() {
    let term = "let id = fun x -> x in let a = id 10 in id true";
    assert_eq!(explain(&[term]).code, 0);
    for run in [explain(&[term, "--mono"]), explain(&["--mono", term])] {
        assert_eq!(run.code, 1);
        assert_eq!(run.errors, "<expr>:1:44: error: `true` has type bool, but int is expected\n");
        assert!(!run.out.contains("generalize"));
    }
}

#[test]
fn reads_every_form_of_the_core_calculus() {
    for (expression, ty) in [
        ("-1", "int"),
        (
            "(1.5, 'c', \"s\", (), 1l, 1L, 1n)",
            "float * char * string * unit * int32 * int64 * nativeint",
        ),
        ("fun f x -> f (f x)", "('a -> 'a) -> 'a -> 'a"),
        ("fun (x : int) _ () -> -x", "int -> 'a -> unit -> int"),
        ("( + ) 1;;", "int -> int"),
        ("fun r -> r := !r +. 1.", "float ref -> unit"),
        ("let x : _ -> bool = fun x -> x in x", "bool -> bool"),
        ("let f x : int = x in f", "int -> int"),
        ("let ( % ) f g x = f (g x) in fun x -> (not % not) x", "bool -> bool"),
        ("let rec even n = n = 0 || odd (n - 1) and odd n = even (n - 1) in odd", "int -> bool"),
        ("let x = 1 in let x = true and y = x in (x, y)", "bool * int"),
        ("ref (fun x -> x)", "('_weak1 -> '_weak1) ref"),
    ] {
        let run = explain(&[expression]);
        assert_eq!(run.code, 0, "{expression}: {}", run.errors);
        let (_, section) = run.out.split_once("\nType\n").unwrap();
        let answer = section.split_once("final").map_or(section, |(_, answer)| answer);
        assert_eq!(answer.lines().next().unwrap().trim(), ty);
    }
}

#[test]
fn wrong_input_exits_1_with_its_place() {
    expect![[r#"
        <expr>:1:1: error: expected an expression, found the end of the input
        <expr>:1:9: error: expected an expression, found the end of the input
        <expr>:1:6: error: expected `)`, found the end of the input
        <expr>:2:7: error: `y` is not defined
        <expr>:1:7: error: `1` has type int, so it cannot be applied
        <expr>:1:10: error: `x` has type 't1, but 't1 -> 't2 is expected: 't1 would contain itself
        <expr>:1:1: error: `x` is bound twice in one `let`
        <expr>:1:7: error: an operator with a `#` after its first character cannot be defined
        <expr>:1:1: error: the type `tree` is not defined
        <expr>:1:1: error: this number is out of range for `int`
    "#]]
    .assert_eq(&messages(
        1,
        &[
            "",
            "fun x ->",
            "(1, 2",
            "let x = 1 in\n  x + y",
            "(\"é\", 1 2)",
            "fun x -> x x",
            "let x = 1 and x = 2 in x",
            "let ( ## ) a b = a in 1",
            "(1 : tree)",
            "99999999999999999999",
        ],
    ));
}

#[test]
fn a_construct_outside_the_calculus_exits_3_and_is_named() {
    expect![[r#"
        <expr>:1:10: unsupported: a list is outside the core calculus
        <expr>:1:10: unsupported: `match` is outside the core calculus
        <expr>:1:1: unsupported: the constructor `Some` is outside the core calculus
        <expr>:1:5: unsupported: a tuple pattern is outside the core calculus
        <expr>:1:1: unsupported: the qualified name `List.map` is outside the core calculus
        <expr>:1:11: unsupported: the qualified name `Array.get` is outside the core calculus
        <expr>:1:10: unsupported: the library value `raise` is outside the core calculus
        <expr>:1:1: unsupported: `if` without `else` is outside the core calculus
        <expr>:1:13: unsupported: `let rec` of anything but a function is outside the core calculus
        <expr>:1:9: unsupported: an explicitly polymorphic annotation is outside the core calculus
        <expr>:1:1: unsupported: objects and classes are not supported
    "#]]
    .assert_eq(&messages(
        3,
        &[
            "fun x -> [x]",
            "fun x -> match x with _ -> 1",
            "Some 1",
            "fun (a, b) -> a",
            "List.map",
            "fun a -> a.(0)",
            "fun x -> raise x",
            "if true then ()",
            "let rec x = 1 in x",
            "let f : 'a. 'a -> 'a = fun x -> x in f",
            "object end",
        ],
    ));
}

#[test]
fn a_huge_term_or_type_exits_3_and_names_the_limit() {
    let doubling = format!("let f x = (x, x) in {}f", "let f x = f (f x) in ".repeat(20));
    let deep = format!("{}1{}", "succ (".repeat(10_000), ")".repeat(10_000));
    let wide = format!("1{}", ", 1".repeat(3_000));
    expect![[r#"
        <expr>:1:1: limit: a type has more than 10000 nodes
        <expr>:1:1: limit: the expression is nested more than 200 deep
        <expr>:1:1: limit: the expression has more than 2000 subexpressions
    "#]]
    .assert_eq(&messages(3, &[&doubling, &deep, &wide]));
}

#[test]
fn bad_usage_exits_2() {
    assert_eq!(explain(&[]).code, 2);
    assert_eq!(explain(&["1", "2"]).code, 2);
}

#[test]
fn a_closed_pipe_keeps_the_verdict() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(command(&["1 + true"]).stdout(writer).output().unwrap().status.code(), Some(1));
}

#[test]
fn the_manual_shows_the_real_output() {
    // The manual is not part of the package.
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/learning.md");
    let Ok(manual) = std::fs::read_to_string(path) else { return eprintln!("skipped: no manual") };
    let (_, example) = manual.split_once("$ milner explain '").unwrap();
    let (expression, rest) = example.split_once("'\n").unwrap();
    assert_eq!(explain(&[expression]).out, rest.split_once("```").unwrap().0);
}

#[test]
fn an_error_shows_its_line() {
    let output = command(&["let one = 1 in\n  one + true"]).output().unwrap();
    expect![[r#"
        <expr>:2:9: error: `true` has type bool, but int is expected
          |
        2 |   one + true
          |         ^^^^
    "#]]
    .assert_eq(&String::from_utf8(output.stderr).unwrap());
}
