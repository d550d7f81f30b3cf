//! `let` and `let rec`.

use expect_test::expect;

use crate::support::cases;

#[test]
fn let_polymorphism() {
    cases(
        "",
        expect![[r#"
            let x = let id x = x in id 1, id true
            => val x : int * bool
            let x = let f, g = (fun x -> x), (fun x -> [x]) in f 1, f true, g 1, g true
            => val x : int * bool * int list * bool list
            let f y = let g _ = y in g 1 + 1, g true
            => val f : int -> int * int
            let f y = let g = y in g 1, g true
            => 1:31 `true` this expression has type `bool`, but `int` is expected
            let x = match fun x -> x with id -> id 1, id true
            => val x : int * bool
            let x = let Some id = Some (fun x -> x) in id 1, id true
            => val x : int * bool
            let x = 1 let x = "a" and y = x
            => val x : string
            => val y : int
            let x = 1 and x = 2
            => 1:15 `x` the variable `x` is bound more than once here
            let x = 1 and y = x
            => 1:19 `x` unbound value `x`
        "#]],
    );
}

#[test]
fn recursion() {
    cases(
        "",
        expect![[r#"
            let rec even n = n = 0 || odd (n - 1) and odd n = n > 0 && even (n - 1)
            => val even : int -> bool
            => val odd : int -> bool
            let rec f x = f x
            => val f : 'a -> 'b
            let rec id x = x and g () = id 1
            => val id : int -> int
            => val g : unit -> int
            let rec id x = x and g () = id 1, id true
            => 1:38 `true` this expression has type `bool`, but `int` is expected
            let rec f x = f
            => 1:15 `f` this expression has type `'a -> 'b`, but `'b` is expected
            let rec f () = g ~b:1 ~a:2 and g ~a ~b = a + b
            => val f : unit -> int
            => val g : a:int -> b:int -> int
            let rec (f : int -> int) = fun x -> f x
            => val f : int -> int
            let rec a, b = 1, 2
            => 1:9 `a, b` only a variable can be defined by `let rec`
            let rec _ = 1
            => 1:9 `_` only a variable can be defined by `let rec`
            let rec f x = x and f y = y
            => 1:21 `f` the variable `f` is bound more than once here
        "#]],
    );
}

#[test]
fn allowed_recursive_values() {
    cases(
        "type node = { next : node; get : unit -> int }",
        expect![[r#"
            let rec ones = 1 :: ones
            => val ones : int list
            let rec a = 1 :: b and b = 2 :: a
            => val a : int list
            => val b : int list
            let rec n = { next = n; get = fun () -> n.next.get () }
            => val n : node
            let rec x = lazy (Lazy.force x + 1)
            => val x : int Lazy.t
            let rec f = let g x = f x in fun x -> g x
            => val f : 'a -> 'b
            let rec x = let y = x in 1 :: y
            => val x : int list
            let rec x = print_newline (); 1 :: x
            => val x : int list
            let rec r = ref (fun () -> !r () + 1)
            => val r : (unit -> int) ref
            let rec x = 1 + 1
            => val x : int
            let rec x = let module M = struct let y = x end in [1]
            => val x : int list
        "#]],
    );
}

#[test]
fn forbidden_recursive_values() {
    cases(
        "type wrap = Wrap of wrap [@@unboxed]",
        expect![[r#"
            let rec x = x
            => 1:13 `x` `let rec` cannot define this: it needs a value that is not built yet
            let rec x = x + 1
            => 1:13 `x + 1` `let rec` cannot define this: it needs a value that is not built yet
            let rec x = 1 :: List.tl x
            => 1:13 `1 :: List.tl x` `let rec` cannot define this: it needs a value that is not built yet
            let rec f = Fun.id (fun x -> f x)
            => 1:13 `Fun.id (fun x -> f x)` `let rec` cannot define this: it needs a value that is not built yet
            let rec x = if true then 1 :: x else []
            => 1:13 `if true then 1 :: x else []` `let rec` cannot define this: it needs a value that is not built yet
            let rec x = match x with [] -> [1] | _ -> [2]
            => 1:13 `match x with [] -> [1] | _ -> [2]` `let rec` cannot define this: it needs a value that is not built yet
            let rec x = let y = x in y
            => 1:13 `let y = x in y` `let rec` cannot define this: it needs a value that is not built yet
            let rec x = Wrap x
            => 1:13 `Wrap x` `let rec` cannot define this: it needs a value that is not built yet
            let rec x = [| y |] and y = 1.
            => 1:13 `[| y |]` `let rec` cannot define this: it needs a value that is not built yet
            let rec x = lazy y and y = 1 + Lazy.force x
            => 1:13 `lazy y` `let rec` cannot define this: it needs a value that is not built yet
            let f () = let rec x = ignore x; 1 in x
            => 1:24 `ignore x; 1` `let rec` cannot define this: it needs a value that is not built yet
            let rec x = let module M = struct let y = x end in 1 :: M.y
            => 1:13 `let module M = struct let y = x end in 1 :: M.y` `let rec` cannot define this: it needs a value that is not built yet
            let rec x = let y = 1 :: x in let open struct let y = [] end in y
            => 1:13 `let y = 1 :: x in let open struct let y = [] end in y` `let rec` cannot define this: it needs a value that is not built yet
        "#]],
    );
}
