//! Variants, inline records and exceptions.

use expect_test::expect;

use crate::support::cases;

#[test]
fn arguments() {
    cases(
        "type t = Zero | One of int | Two of int * int | Pair of (int * int)",
        expect![[r#"
            let l p = [Zero; One 1; Two (1, 2); Pair p; Pair (1, 2)]
            => val l : int * int -> t list
            let f = function Zero _ | Two _ -> 0 | One a | Pair (a, _) -> a
            => val f : t -> int
            let f p = Two p
            => 1:11 `Two p` the constructor `Two` takes 2 arguments, but is given 1
            let f (Two p) = p
            => 1:7 `(Two p)` the constructor `Two` takes 2 arguments, but is given 1
            let x = One
            => 1:9 `One` the constructor `One` takes 1 argument, but is given 0
            let x = Zero 1
            => 1:9 `Zero 1` the constructor `Zero` takes 0 arguments, but is given 1
            let x = Two (1, 2, 3)
            => 1:9 `Two (1, 2, 3)` the constructor `Two` takes 2 arguments, but is given 3
            let x = List.map One [1]
            => 1:18 `One` the constructor `One` takes 1 argument, but is given 0
            let x = Three
            => 1:9 `Three` unbound constructor `Three`
        "#]],
    );
}

#[test]
fn the_expected_type_chooses() {
    cases(
        "
        type a = A | B of int
        type b = A | C
        module M = struct type t = D | E let f (_ : t) = () end",
        expect![[r#"
            let x = A
            => val x : b
            let x : a list = [A]
            => val x : a list
            let x = [B 1; A]
            => val x : a list
            let x = [A; B 1]
            => 1:13 `B 1` this expression has type `a`, but `b` is expected
            let f = function B _ -> 0 | A -> 1
            => val f : a -> int
            let f (x : a) = match x with A -> x | B _ -> A
            => val f : a -> a
            let f (x : a) = x = A
            => val f : a -> bool
            let f (x : a) = let A = x in ()
            => val f : a -> unit
            let x = M.f D
            => val x : unit
            let x = D
            => 1:9 `D` unbound constructor `D`
            let x : a = D
            => 1:13 `D` the type here is `a`, which has no constructor `D`
            type c = F and d = F | G and e = G let x = F, G
            => type c = F
            => and d = F | G
            => and e = G
            => val x : c * d
            module N = struct type c = F and d = F end include N let x = F, N.F
            => module N : sig type c = F and d = F end
            => type c = N.c = F
            => and d = N.d = F
            => val x : d * N.d
        "#]],
    );
}

#[test]
fn redefined_list_constructors() {
    cases(
        "type t = [] | ( :: ) of int * t",
        expect![[r#"
            let x = [1; 2]
            => val x : t
            let x : _ list = [true]
            => val x : bool list
            let x = List.length ["a"]
            => val x : int
            let rec sum = function [] -> 0 | a :: rest -> a + sum rest
            => val sum : t -> int
            let x = [true]
            => 1:10 `true` this expression has type `bool`, but `int` is expected
        "#]],
    );
}

#[test]
fn inline_records() {
    cases(
        "type 'a t = Node of { value : 'a; mutable next : 'a t } | End",
        expect![[r#"
            let x = Node { value = 1; next = End }
            => val x : int t
            let f = function Node { value; _ } -> Some value | End -> None
            => val f : 'a t -> 'a option
            let f = function Node r -> r.next <- End; Node r | End -> End
            => val f : 'a t -> 'a t
            let f = function Node r -> Node { r with next = End } | End -> End
            => val f : 'a t -> 'a t
            let x = Node { value = []; next = End }
            => val x : '_weak1 list t
            let f (Node r) = r
            => 1:18 `r` an inline record can only be read, updated, or given back to its constructor
            let f (Node r) = ignore r
            => 1:25 `r` an inline record can only be read, updated, or given back to its constructor
            let f r = Node r
            => 1:16 `r` this constructor takes an inline record
            let f r = r.value
            => 1:13 `value` unbound record field `value`
        "#]],
    );
}

#[test]
fn exceptions() {
    cases(
        "",
        expect![[r#"
            exception E of int * string let f () = try raise (E (1, "")) with E (n, _) -> n
            => exception E of int * string
            => val f : unit -> int
            exception E of { code : int } let f = function E { code } -> code | _ -> 0
            => exception E of { code : int; }
            => val f : exn -> int
            exception E = Failure let x = E "a"
            => exception E of string
            => val x : exn
            let f g = try g () with Not_found | Failure _ -> 0 | e -> raise e
            => val f : (unit -> int) -> int
            let f () = let exception Stop of int in try raise (Stop 1) with Stop n -> n
            => val f : unit -> int
            let x = (let exception Stop in Stop), Stop
            => 1:39 `Stop` unbound constructor `Stop`
            let x = try 1 with _ -> "a"
            => 1:25 `"a"` this expression has type `string`, but `int` is expected
            let x = try 1 with 1 -> 2
            => 1:20 `1` this pattern matches values of type `int`, but `exn` is expected
            let x = raise 1
            => 1:15 `1` this expression has type `int`, but `exn` is expected
            exception E of 'a
            => 1:16 `'a` the type variable `'a` is not a parameter of this declaration
            exception E of int type t = E let f () = raise (E 1)
            => exception E of int
            => type t = E
            => val f : unit -> 'a
        "#]],
    );
}

#[test]
fn extensible_variants() {
    cases(
        "
        type 'a event = ..
        type 'a event += Value of 'a | Tick",
        expect![[r#"
            let l = [Value 1; Tick]
            => val l : int event list
            let f = function Value x -> Some x | _ -> None
            => val f : 'a event -> 'a option
            type 'a event += private Hidden let x = Hidden
            => 1:41 `Hidden` this value of the type `event` cannot be made here: it is private
            type 'a event += Again = Tick
            => type 'a event += Again
            type other = Tick let x : int event = Tick
            => type other = Tick
            => val x : int event
            type closed = A type closed += B
            => 1:22 `closed` the type `closed` is not extensible
        "#]],
    );
}
