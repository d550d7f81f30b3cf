//! Type annotations, explicit polymorphism and coercions.

use expect_test::expect;

use crate::support::cases;

#[test]
fn named_variables() {
    cases(
        "",
        expect![[r#"
            let f (x : 'key) (y : 'value) z = x, y, z
            => val f : 'key -> 'value -> 'a -> 'key * 'value * 'a
            let f (x : 'a) = x + 1
            => val f : int -> int
            let f (x : 'a) (y : 'a) = x, y
            => val f : 'a -> 'a -> 'a * 'a
            let f x (y : 'a) = x, y
            => val f : 'b -> 'a -> 'b * 'a
            let x = let id (x : 'a) = x in id 1, id true
            => 1:41 `true` this expression has type `bool`, but `int` is expected
            let x = let id (x : _) = x in id 1, id true
            => val x : int * bool
            let f (x : 'a) = x + 1 let g (x : 'a) = x ^ ""
            => val f : int -> int
            => val g : string -> string
            let f (x : (int as 'a) * 'a) = x
            => val f : int * int -> int * int
            let f (x : 'a list as 'a) = x
            => 1:12 `'a list as 'a` this type is `'a list`, but its alias is `'a`
            let f (x : '_a) = x
            => 1:12 `'_a` a type variable's name cannot start with `_`
            let f (x : list) = x
            => 1:12 `list` the type `list` takes 1 argument, but is given 0
            let f (x : missing) = x
            => 1:12 `missing` unbound type `missing`
            let f x : int = "a"
            => 1:17 `"a"` this expression has type `string`, but `int` is expected
        "#]],
    );
}

#[test]
fn explicit_polymorphism() {
    cases(
        "type 'a nested = Leaf of 'a | Nest of ('a * 'a) nested",
        expect![[r#"
            let rec depth : 'a. 'a nested -> int = function Leaf _ -> 0 | Nest n -> 1 + depth n
            => val depth : 'a nested -> int
            let rec depth : type a. a nested -> int = function Leaf _ -> 0 | Nest n -> 1 + depth n
            => val depth : 'a nested -> int
            let rec depth = function Leaf _ -> 0 | Nest n -> 1 + depth n
            => 1:60 `n` this expression has type `('a * 'a) nested`, but `'a nested` is expected
            let f : 'a. 'a -> 'a = fun x -> x + 1
            => 1:24 `fun x -> x + 1` this has type `int -> int`, which is less general than the declared `'a -> 'a`
            let f : 'a 'b. 'a -> 'b -> 'a = fun x y -> if true then x else y
            => 1:33 `fun x y -> if true then x else y` this has type `'a -> 'a -> 'a`, which is less general than the declared `'a -> 'b -> 'a`
            let f : 'a. 'a -> 'a = Fun.id Fun.id
            => 1:24 `Fun.id Fun.id` this has type `'a -> 'a`, but `'a` cannot be polymorphic: the expression is not a value
            let l : 'a. 'a list = List.rev []
            => val l : 'a list
            let f y = let g : 'a. 'a -> 'a = fun _ -> y in g
            => 1:34 `fun _ -> y` this has type `'a -> 'a`, but `'a` cannot be polymorphic: it belongs to something outside
            let f : 'a. 'a -> 'b = fun x -> x
            => 1:24 `fun x -> x` this has type `'b -> 'b`, but `'b` cannot be polymorphic: it is tied to a variable that is not quantified
            let first : 'key 'value. 'key * 'value -> 'key = fst
            => val first : 'key * 'value -> 'key
        "#]],
    );
}

#[test]
fn locally_abstract_types() {
    cases(
        "",
        expect![[r#"
            let f (type t) (x : t) = x
            => val f : 't -> 't
            let f (type a b) (x : a) (y : b) = y, x
            => val f : 'a -> 'b -> 'b * 'a
            let f (type _a) (x : _a) = x
            => val f : 'a -> 'a
            let f (type t) (x : t) = x + 1
            => 1:26 `x` this expression has type `t`, but `int` is expected
            let f y (type t) (x : t) = [x; y]
            => 1:32 `y` this expression has type `'a`, but `t` is expected
            let r = ref [] let f (type t) (x : t) = r := [x]
            => 1:47 `x` this expression has type `t`, but `'a` is expected
            let f (type t) () = let exception E of t in (fun x -> E x), function E x -> Some x | _ -> None
            => val f : unit -> ('t -> exn) * (exn -> 't option)
            let sort (type t) compare l =
              let module S = Set.Make (struct type nonrec t = t let compare = compare end) in
              S.elements (S.of_list l)
            => val sort : ('t -> 't -> int) -> 't list -> 't list
        "#]],
    );
}

#[test]
fn escapes() {
    cases(
        "",
        expect![[r#"
            let x = let module M = struct type t = A end in M.A
            => 1:49 `M.A` this expression has type `M.t`, but `'a` is expected
            let x = let module M = struct type t = int let x : t = 1 end in M.x
            => val x : int
            let f y = let module M = struct type t = A end in ignore (y = M.A)
            => 1:63 `M.A` this expression has type `M.t`, but `'a` is expected
            let x = let open struct type t = A end in [A]
            => 1:44 `A` this expression has type `t`, but `'a` is expected
        "#]],
    );
}

#[test]
fn coercions() {
    cases(
        "
        type id = private int
        type 'a tagged = Tagged",
        expect![[r#"
            let f (x : id) = (x :> int)
            => val f : id -> int
            let f x = (x : id :> int)
            => val f : id -> int
            let f (x : id list) = (x :> int list)
            => val f : id list -> int list
            let f (g : int -> id) = (g :> id -> int)
            => val f : (int -> id) -> id -> int
            let f (x : id ref) = (x :> int ref)
            => 1:22 `(x :> int ref)` `id ref` is not a subtype of `int ref`
            let f (x : int) = (x :> id)
            => 1:19 `(x :> id)` `int` is not a subtype of `id`
            let f (x : id) = x + 1
            => 1:18 `x` this expression has type `id`, but `int` is expected
            let f x = (x :> int)
            => val f : int -> int
            let f (x : int tagged) = (x :> 'a tagged)
            => val f : int tagged -> 'a tagged
        "#]],
    );
}
