//! Labelled and optional arguments.

use expect_test::expect;

use crate::support::cases;

#[test]
fn definitions() {
    cases(
        "",
        expect![[r#"
            let f ~a ~b:(c, _) ~(d : int) e = a + c + d + e
            => val f : a:int -> b:int * 'a -> d:int -> int -> int
            let f ?a ?(b = 1) ?c:(d : string = "") ?e:_ () = a, b, d
            => val f :
            =>   ?a:'a -> ?b:int -> ?c:string -> ?e:'b -> unit -> 'a option * int * string
            let f ?(a = 1) ?(b = a) () = b
            => val f : ?a:int -> ?b:int -> unit -> int
            let f ?(a : int option) () = a
            => val f : ?a:int -> unit -> int option
            let f ?(a : int) () = a
            => 1:9 `a : int` this pattern matches values of type `int`, but `'a option` is expected
            let f ?(a : int = "") () = a
            => 1:19 `""` this expression has type `string`, but `int` is expected
            let f : a:int -> int = fun a -> a
            => 1:24 `fun a -> a` this expression has type `'a -> 'b`, but `a:int -> int` is expected
            let f : int -> int = fun ~a -> a
            => 1:22 `fun ~a -> a` this expression has type `a:'a -> 'b`, but `int -> int` is expected
            let f : a:int -> b:int -> int = fun ~b ~a -> a
            => 1:33 `fun ~b ~a -> a` this expression has type `b:'a -> 'b`, but `a:int -> b:int -> int` is expected
        "#]],
    );
}

#[test]
fn commuting() {
    cases(
        "
        let f ~a ~b c = a + int_of_float b + String.length c
        let poly ~a x = x a",
        expect![[r#"
            let x = f "" ~b:1. ~a:1
            => val x : int
            let g = f ~b:1.
            => val g : a:int -> string -> int
            let g = f ""
            => val g : a:int -> b:float -> int
            let x = f 1 2. ""
            => val x : int
            let g = f 1 2.
            => 1:13 `2.` a function of type `a:int -> b:float -> string -> int` takes no argument without a label here
            let x = f ~c:1
            => 1:14 `1` a function of type `a:int -> b:float -> string -> int` takes no argument with the label `~c` here
            let x = f ~a:1 ~a:2
            => 1:19 `2` a function of type `a:int -> b:float -> string -> int` takes no argument with the label `~a` here
            let x = poly 1 succ
            => 1:14 `1` this expression has type `int`, but `'a -> 'b -> 'c` is expected
            let twice ~a:x ~a:y = x + 1, y ^ "" let x = twice ~a:1 ~a:""
            => val twice : a:int -> a:string -> int * string
            => val x : int * string
            let x = ListLabels.fold_left [1] ~init:0 ~f:( + )
            => val x : int
        "#]],
    );
}

#[test]
fn unknown_functions_do_not_commute() {
    cases(
        "",
        expect![[r#"
            let h g = g ~a:1 ~b:2
            => val h : (a:int -> b:int -> 'a) -> 'a
            let h g = g ~a:1 ~b:2 + g ~b:2 ~a:1
            => 1:25 `g` an earlier use gave this function the type `a:int -> b:int -> int`: without an annotation, every use needs the same labels in the same order
            let h (g : a:int -> b:int -> int) = g ~a:1 ~b:2 + g ~b:2 ~a:1
            => val h : (a:int -> b:int -> int) -> int
            let h g = g ?a:None ()
            => val h : (?a:'a -> unit -> 'b) -> 'b
            let h g = g ~a:1 () let x = h (fun ?a () -> a)
            => 1:31 `(fun ?a () -> a)` this expression has type `?a:'a -> 'b`, but `a:int -> unit -> 'c` is expected
        "#]],
    );
}

#[test]
fn defaults() {
    cases(
        "
        let f ?(a = 0) ?(b = true) c = a + c
        let named ?(a = 0) ~b = a + b",
        expect![[r#"
            let x = f 1
            => val x : int
            let x = f 1 ~b:false
            => val x : int
            let g = f ~b:false
            => val g : ?a:int -> int -> int
            let g a = f ?a 1
            => val g : int option -> int
            let x = f ?a:1 1
            => 1:14 `1` this expression has type `int`, but `int option` is expected
            let x = f ~a:(Some 1) 1
            => 1:14 `(Some 1)` this expression has type `'a option`, but `int` is expected
            let g = named ~b:1
            => val g : ?a:int -> int
            let x = named 1
            => val x : int
            let t = Hashtbl.create ~random:true 1
            => val t : ('_weak1, '_weak2) Hashtbl.t
        "#]],
    );
}

#[test]
fn an_argument_drops_its_optional_parameters() {
    cases(
        "let f ?(step = 1) n = n + step",
        expect![[r#"
            let l = List.map f [1]
            => val l : int list
            let x = 1 |> f
            => val x : int
            let x = f @@ 1
            => val x : int
            let g : int -> int = f
            => val g : int -> int
            let l = [succ; f]
            => val l : (int -> int) list
            let l = [f; succ]
            => 1:13 `succ` this expression has type `int -> int`, but `?step:int -> int -> int` is expected
            let l = List.map (fun ?step n -> n) [1]
            => 1:18 `(fun ?step n -> n)` this expression has type `?step:'a -> 'b`, but `'c -> 'd` is expected
            let l = List.map (if true then f else f) [1]
            => val l : int list
            let l = List.map Hashtbl.create [1]
            => val l : ('_weak1, '_weak2) Hashtbl.t list
        "#]],
    );
}
