//! Patterns, and the variables that they bind.

use expect_test::expect;

use crate::support::cases;

#[test]
fn shapes() {
    cases(
        "",
        expect![[r#"
            let f = function 1, 'a' .. 'z', "s", -1., 2L -> true | _ -> false
            => val f : int * char * string * float * int64 -> bool
            let f = function [] -> 0 | [a] -> a | a :: b :: _ -> a + b
            => val f : int list -> int
            let f = function [||] -> None | [| a; _ |] -> Some a | _ -> None
            => val f : 'a array -> 'a option
            let f { contents } = contents
            => val f : 'a ref -> 'a
            let f (lazy (a, _)) () = a
            => val f : ('a * 'b) lazy_t -> unit -> 'a
            let f = function Either.(Left x | Right x) -> x
            => val f : ('a, 'a) Either.t -> 'a
            let f = function x when x > 0 -> x | _ -> 0
            => val f : int -> int
            let f = function x when x + 1 -> x
            => 1:25 `x + 1` this expression has type `int`, but `bool` is expected
            let f = function 1 -> 0 | "a" -> 1
            => 1:27 `"a"` this pattern matches values of type `string`, but `int` is expected
            let f = function 1 .. 2 -> 0
            => 1:18 `1 .. 2` only characters can form a range
            let f (x, x) = x
            => 1:11 `x` the variable `x` is bound more than once here
            let f (a, b) = a let x = f (1, 2, 3)
            => 1:28 `(1, 2, 3)` this expression has type `int * int * int`, but `'a * 'b` is expected
        "#]],
    );
}

#[test]
fn alternatives() {
    cases(
        "",
        expect![[r#"
            let f = function (x, 0) | (0, x) -> x | _ -> 1
            => val f : int * int -> int
            let f = function Ok x | Error x -> x
            => val f : ('a, 'a) result -> 'a
            let f = function Some x | None -> x
            => 1:27 `None` the variable `x` must occur in every alternative of this pattern
            let f = function None | Some x -> 1
            => 1:25 `Some x` the variable `x` must occur in every alternative of this pattern
            let f = function (x, 1, _) | (_, _, (true as x)) | (_, x, _) -> x
            => 1:56 `x` this variable has type `int` here, but `bool` in another alternative
        "#]],
    );
}

#[test]
fn aliases_have_the_most_general_type() {
    cases(
        "",
        expect![[r#"
            let map f = function None as n -> n | Some x -> Some (f x)
            => val map : ('a -> 'b) -> 'a option -> 'b option
            let f = function Error _ as e -> e | Ok x -> Ok (x + 1 > 0)
            => val f : (int, 'a) result -> (bool, 'a) result
            let f = function [] as l -> 1 :: l, true :: l | _ -> [], []
            => val f : 'a list -> int list * bool list
            let f = function (None, _) as p -> p | _ -> assert false
            => val f : 'a option * 'b -> 'c option * 'b
            let f = function ({ contents = None } as r) -> r | _ -> assert false
            => val f : 'a option ref -> 'a option ref
            let f = function ((None : int option) as n) -> n | n -> n
            => val f : int option -> int option
            let f (x as x) = x
            => 1:7 `(x as x)` the variable `x` is bound more than once here
        "#]],
    );
}

#[test]
fn exception_cases() {
    cases(
        "",
        expect![[r#"
            let f g = match g () with x -> Some x | exception Not_found -> None
            => val f : (unit -> 'a) -> 'a option
            let f g = match g () with None | exception Exit -> 0 | Some x -> x
            => val f : (unit -> int option) -> int
            let f g = match g () with exception Exit -> 0
            => 1:11 `match g () with exception Exit -> 0` no case of this `match` matches a value
            let f g = match g () with Some (exception Exit) -> 0 | _ -> 1
            => 1:32 `(exception Exit)` an `exception` pattern is allowed only at the top of a case of `match`
            let f = function exception Exit -> 0 | _ -> 1
            => 1:18 `exception Exit` an `exception` pattern is allowed only at the top of a case of `match`
            let f g = match g () with (None | exception Exit) when true -> 0 | _ -> 1
            => 1:27 `(None | exception Exit)` a case with a guard cannot match both values and exceptions
        "#]],
    );
}
