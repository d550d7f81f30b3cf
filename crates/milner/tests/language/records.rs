//! Records, and choosing their fields by type.

use expect_test::expect;

use crate::support::cases;

#[test]
fn making_and_reading() {
    cases(
        "
        type point = { x : int; mutable y : int }
        type ('a, 'b) pair = { left : 'a; right : 'b }",
        expect![[r#"
            let make x y = { y; x }
            => val make : int -> int -> point
            let f p = p.y <- p.x
            => val f : point -> unit
            let f { x; _ } { left = l, _ } = x + l
            => val f : point -> (int * 'a, 'b) pair -> int
            let f p = { p with left = 1 }
            => val f : ('a, 'b) pair -> (int, 'b) pair
            let f p = { p with left = 1; right = 2 }
            => val f : ('a, 'b) pair -> (int, int) pair
            let p = { left = []; right = None }
            => val p : ('a list, 'b option) pair
            let f p = p.x <- 1
            => 1:13 `x` the field `x` is not mutable
            let p = { x = 1 }
            => 1:9 `{ x = 1 }` this record lacks the field `y`
            let p = { x = 1; y = 2; x = 3 }
            => 1:25 `x` the field `x` is given more than once
            let p = { x = 1; right = 2 }
            => 1:18 `right` the type here is `point`, which has no record field `right`
            let p = { x = 1; y = "a" }
            => 1:22 `"a"` this expression has type `string`, but `int` is expected
            let f p = p.z
            => 1:13 `z` unbound record field `z`
            let f (p : int) = p.x
            => 1:19 `p` this expression has type `int`, but `point` is expected
            let p = { y = 1 }
            => 1:9 `{ y = 1 }` this record lacks the field `x`
            let p = { x = 1 y = 2 }
            => 1:15 `1` this expression has type `int`: it is not a function, and cannot be applied
        "#]],
    );
}

#[test]
fn the_expected_type_chooses() {
    cases(
        "
        type a = { id : int; name : string }
        type b = { id : float }
        module M = struct type t = { inner : int; other : int } let v = { inner = 1; other = 2 } end",
        expect![[r#"
            let f r = r.id
            => val f : b -> float
            let f (r : a) = r.id
            => val f : a -> int
            let f r = r.name, r.id
            => val f : a -> string * int
            let f r = r.id, r.name
            => 1:19 `name` the type here is `b`, which has no record field `name`
            let r = { id = 1; name = "" }
            => val r : a
            let f { id; name } = id
            => val f : a -> int
            let f (r : a) = { r with id = 1 }
            => val f : a -> a
            let f (l : a list) = List.map (fun r -> r.id) l
            => 1:47 `l` this expression has type `a list`, but `b list` is expected
            let f (l : a list) = l |> List.map (fun r -> r.id)
            => 1:22 `l` this expression has type `a list`, but `b list` is expected
            let x = M.v.inner
            => val x : int
            let r = { M.inner = 1; other = 2 }
            => val r : M.t
            let r : M.t = { inner = 1; other = 2 }
            => val r : M.t
            let f r = r.inner
            => 1:13 `inner` unbound record field `inner`
            type c = { n : int } and d = { n : bool } let f r = r.n
            => type c = { n : int; }
            => and d = { n : bool; }
            => val f : c -> int
            module N = struct type c = { n : int } and d = { n : bool } end let f r = r.N.n
            => module N : sig type c = { n : int; } and d = { n : bool; } end
            => val f : N.d -> bool
        "#]],
    );
}

#[test]
fn polymorphic_fields() {
    cases(
        "
        type id = { id : 'a. 'a -> 'a }
        type 'a fold = { mutable fold : 'r. ('a -> 'r -> 'r) -> 'r -> 'r }",
        expect![[r#"
            let r = { id = fun x -> x }
            => val r : id
            let f r = r.id 1, r.id true
            => val f : id -> int * bool
            let f { id } = id 1, id true
            => val f : id -> int * bool
            let of_list l = { fold = fun f -> List.fold_right f l }
            => val of_list : 'a list -> 'a fold
            let clear r = r.fold <- fun _ x -> x
            => val clear : 'a fold -> unit
            let r = { id = succ }
            => 1:16 `succ` this has type `int -> int`, which is less general than the declared `'a -> 'a`
            let r = { id = Fun.id Fun.id }
            => 1:16 `Fun.id Fun.id` this has type `'a -> 'a`, but `'a` cannot be polymorphic: the expression is not a value
            let make id = { id }
            => 1:17 `id` this has type `'a -> 'a`, but `'a` cannot be polymorphic: it belongs to something outside
            let r = { id = raise Exit }, { fold = assert false }
            => val r : id * '_weak1 fold
        "#]],
    );
}

#[test]
fn private_records() {
    cases(
        "type t = private { mutable count : int }",
        expect![[r#"
            let f { count } (r : t) = count + r.count
            => val f : t -> t -> int
            let r = { count = 1 }
            => 1:9 `{ count = 1 }` this value of the type `t` cannot be made here: it is private
            let f r = { r with count = 1 }
            => 1:11 `{ r with count = 1 }` this value of the type `t` cannot be made here: it is private
            let f r = r.count <- 1
            => 1:13 `count` the field `count` of a private record cannot be assigned
        "#]],
    );
}
