//! What an error blames, what it advises, and how checking goes on after it.

use expect_test::expect;
use milner::Session;

use crate::support::cases;

#[test]
fn the_innermost_expression_is_blamed() {
    cases(
        "",
        expect![[r#"
            let x = [1; 2; "three"; 4]
            => 1:16 `"three"` this expression has type `string`, but `int` is expected
            let x : int * string list = 1, ["a"; 'b']
            => 1:38 `'b'` this expression has type `char`, but `string` is expected
            let f = function
              | 0 -> "zero"
              | 1 -> let one = 1 in one
              | _ -> "many"
            => 3:25 `one` this expression has type `int`, but `string` is expected
            let x = List.map (fun n -> n + 1) [1.5]
            => 1:36 `1.5` this expression has type `float`, but `int` is expected
            let f g = let a = g 1 in let b = g in ignore (a = b); a
            => 1:51 `b` this expression has type `int -> 'a`, but `'a` is expected
            let f x = ignore (x = [x]); 1 + "later"
            => 1:24 `x` this expression has type `'a list`, but `'a` is expected
            let x = "é" ^ 1
            => 1:15 `1` this expression has type `int`, but `string` is expected
        "#]],
    );
}

#[test]
fn a_similar_name_is_suggested() {
    cases(
        "
        type shape = Circle | Square
        type point = { width : int }",
        expect![[r#"
            let x = List.lenght []
            => 1:9 `List.lenght` unbound value `List.lenght`: did you mean `length`?
            let x = print_endlin "a"
            => 1:9 `print_endlin` unbound value `print_endlin`: did you mean `print_endline`?
            let f counter = countr + 1
            => 1:17 `countr` unbound value `countr`: did you mean `counter`?
            let x = Circel
            => 1:9 `Circel` unbound constructor `Circel`: did you mean `Circle`?
            let f p = p.widht
            => 1:13 `widht` unbound record field `widht`: did you mean `width`?
            let f (x : strnig) = x
            => 1:12 `strnig` unbound type `strnig`: did you mean `string`?
            let x = Lisst.map
            => 1:9 `Lisst` unbound module `Lisst`: did you mean `List`?
            let x = let inner = 1 in (let hidden = inner in hidden) + hiden
            => 1:59 `hiden` unbound value `hiden`
            let x = nothing_like_it
            => 1:9 `nothing_like_it` unbound value `nothing_like_it`
        "#]],
    );
}

#[test]
fn usual_causes_are_named() {
    cases(
        "",
        expect![[r#"
            let factorial n = n * factorial (n - 1)
            => 1:23 `factorial` unbound value `factorial`: a recursive definition needs `let rec`
            let x = let loop () = loop () in loop
            => 1:23 `loop` unbound value `loop`: a recursive definition needs `let rec`
            let x = x + 1
            => 1:9 `x` unbound value `x`
            let f c = if c then 1
            => 1:21 `1` this expression has type `int`, but `unit` is expected, because the `if` has no `else`
            let f c = if c then print_int "a"
            => 1:31 `"a"` this expression has type `string`, but `int` is expected
            let x = Printf.sprintf "%d %a" 1 (fun () s -> s) "a" 2
            => 1:24 `"%d %a"` this format takes 3 arguments, but is used with 4
            let x : int = Printf.sprintf "%d" 1
            => 1:15 `Printf.sprintf "%d" 1` this expression has type `string`, but `int` is expected
        "#]],
    );
}

#[test]
fn each_wrong_item_is_reported_once() {
    cases(
        "",
        expect![[r#"
            let a = 1 + "a"
              let b = a + 1, a ^ "", a ()
              let c = 2. + 1
            => 1:13 `"a"` this expression has type `string`, but `int` is expected
            => 3:11 `2.` this expression has type `float`, but `int` is expected
            let a, b = 1 + "a", 2
              let c = a + b
            => 1:16 `"a"` this expression has type `string`, but `int` is expected
            let rec f x = g x + "a" and g x = f x
              let y = f 1, g ""
            => 1:21 `"a"` this expression has type `string`, but `int` is expected
            type t = A of missing
              let f (A x : t) = x
              let y = true + 1
            => 1:15 `missing` unbound type `missing`
            => 3:11 `true` this expression has type `bool`, but `int` is expected
            type r = { field : missing }
              let f r = r.field, { field = 1 }
            => 1:20 `missing` unbound type `missing`
            exception E of missing
              let f () = raise (E 1)
            => 1:16 `missing` unbound type `missing`
            external e : missing -> int = "e"
              let x = e 1
            => 1:14 `missing` unbound type `missing`
        "#]],
    );
}

#[test]
fn a_wrong_item_fixes_no_weak_variable() {
    cases(
        "",
        expect![[r#"
            let r = ref []
              let () = r := [1]; 1 + "a"
              let () = r := [true]
            => 2:26 `"a"` this expression has type `string`, but `int` is expected
        "#]],
    );
}

/// The kind of a program's only error, its two types, and their parts that conflict.
fn conflict(source: &str) -> String {
    let report = Session::new().check(source);
    let [error] = report.diagnostics() else { panic!("not one error: {report}") };
    format!("{:?} {:?} {:?}", error.kind(), error.types().unwrap(), error.conflict().unwrap())
}

#[test]
fn an_error_has_both_types_and_the_parts_that_conflict() {
    expect![[r#"Mismatch ("(int * bool) list", "(int * char) list") ("bool", "char")"#]]
        .assert_eq(&conflict("let f (x : (int * bool) list) : (int * char) list = x"));
    expect![[r#"Cycle ("'a -> 'b", "'a") ("'a", "'a -> 'b")"#]]
        .assert_eq(&conflict("let f x = x x"));
    expect![[r#"Escape ("M.t", "'a") ("M.t", "M.t")"#]]
        .assert_eq(&conflict("let x = let module M = struct type t = A end in M.A"));
}

#[test]
fn a_message_is_short_whatever_the_size_of_its_types_and_names() {
    let (tuple, name) = (vec!["1"; 10_000].join(", "), "x".repeat(10_000));
    for source in [format!("let x : int = {tuple}"), format!("let x = {name}")] {
        let report = Session::new().check(source.as_str());
        let message = report.diagnostics()[0].message();
        assert!(message.contains('…') && message.len() < 400, "{message}");
    }
}
