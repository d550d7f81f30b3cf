//! Private types, and types that repeat the definition of another.

use expect_test::expect;

use crate::support::{cases, cases_own_text};

#[test]
fn predefined_types_can_be_repeated() {
    cases(
        "",
        expect![[r#"
            type 'a t = 'a option = None | Some of 'a
            => type 'a t = 'a option = None | Some of 'a
            type 'a t = 'a option = Some of 'a | None
            => 1:1 `type 'a t = 'a option = Some of 'a | None` the definition of `t` does not match the type that it repeats: it has `None` where `Some` is required
            type t = int option = None | Some of int
            => 1:1 `type t = int option = None | Some of int` the definition of `t` does not match the type that it repeats: it is not that type applied to the same parameters
            type t = bool = false | true
            => type t = bool = false | true
            type t = unit = ()
            => type t = unit = ()
            type t = exn = ..
            => type t = exn = ..
            type t = exn = .. type t += A let f = function A -> 1 | Not_found -> 2 | _ -> 3
            => type t = exn = ..
            => type t += A
            => val f : t -> int
            type t = exn type t += A
            => 1:19 `t` the type `t` is not extensible
            type 'a t = 'a ref = {mutable contents : 'a}
            => type 'a t = 'a ref = { mutable contents : 'a; }
            type 'a t = 'a ref = {contents : 'a}
            => 1:1 `type 'a t = 'a ref = {contents : 'a}` the definition of `t` does not match the type that it repeats: the field `contents` has another type or mutability
            type 'a t = 'a ref = private {mutable contents : 'a} let f (x: int t) = x.contents <- 1
            => 1:75 `contents` the field `contents` of a private record cannot be assigned
            type 'a t = 'a ref = private {mutable contents : 'a} let f (x: int t) = x := 1
            => type 'a t = 'a ref = private { mutable contents : 'a; }
            => val f : int t -> unit
        "#]],
    );
}

#[test]
fn the_definition_must_be_the_same() {
    cases(
        "",
        expect![[r#"
            type a = A type b = a type c = b = A
            => 1:23 `type c = b = A` the definition of `c` does not match the type that it repeats: it is another kind of type
            type a = A type b = a = A type c = b = A
            => type a = A
            => type b = a = A
            => type c = b = A
            type a = private A type b = a = A
            => 1:20 `type b = a = A` the definition of `b` does not match the type that it repeats: that type is private
            type a = private A type b = a = private A
            => type a = private A
            => type b = a = private A
            type a = private int type b = a = A
            => 1:22 `type b = a = A` the definition of `b` does not match the type that it repeats: that type is private
            type a = A type b = private a type c = b = A
            => 1:31 `type c = b = A` the definition of `c` does not match the type that it repeats: that type is private
            type ('a,'b) a = A of 'a * 'b type ('b,'a) b = ('b,'a) a = A of 'b * 'a
            => type ('a, 'b) a = A of 'a * 'b
            => type ('b, 'a) b = ('b, 'a) a = A of 'b * 'a
            type ('a,'b) a = A of 'a * 'b type ('b,'a) b = ('a,'b) a = A of 'a * 'b
            => 1:31 `type ('b,'a) b = ('a,'b) a = A of 'a * 'b` the definition of `b` does not match the type that it repeats: it is not that type applied to the same parameters
            type a = A of (int * int) type b = a = A of int * int
            => 1:27 `type b = a = A of int * int` the definition of `b` does not match the type that it repeats: the constructor `A` takes other arguments
            type a = A of {x:int} type b = a = A of {x:int} let f (A r) = r.x
            => type a = A of { x : int; }
            => type b = a = A of { x : int; }
            => val f : b -> int
        "#]],
    );
}

#[test]
fn polymorphic_fields_are_compared_up_to_renaming() {
    cases(
        "",
        expect![[r#"
            type a = {f : 'a. 'a -> 'a} type b = a = {f : 'b. 'b -> 'b}
            => type a = { f : 'a. 'a -> 'a; }
            => type b = a = { f : 'b. 'b -> 'b; }
            type a = {f : 'a 'b. 'a -> 'b -> 'a} type b = a = {f : 'b 'a. 'a -> 'b -> 'a}
            => type a = { f : 'a 'b. 'a -> 'b -> 'a; }
            => type b = a = { f : 'b 'a. 'a -> 'b -> 'a; }
            type a = {f : 'a 'b. 'a -> 'a} type b = a = {f : 'a. 'a -> 'a}
            => type a = { f : 'a. 'a -> 'a; }
            => type b = a = { f : 'a. 'a -> 'a; }
            type a = {f : 'a. int} type b = a = {f : int}
            => type a = { f : int; }
            => type b = a = { f : int; }
            type 'a ph = int type a = {f : 'a. 'a ph} type b = a = {f : int}
            => 1:43 `type b = a = {f : int}` the definition of `b` does not match the type that it repeats: the field `f` has another type or mutability
            type ('a,'b) fl = 'b -> 'a
              type a = {f : 'a 'b. ('a,'b) fl}
              type b = a = {f : 'a 'b. 'b -> 'a}
            => type ('a, 'b) fl = 'b -> 'a
            => type a = { f : 'a 'b. ('a, 'b) fl; }
            => type b = a = { f : 'a 'b. 'b -> 'a; }
        "#]],
    );
    cases_own_text(
        "",
        expect![[r#"
            type 'a ph = int type a = {f : 'a 'b. 'a ph -> 'b} type b = a = {f : 'b. int -> 'b}
            => type 'a ph = int
            => type a = { f : 'a 'b. 'a ph -> 'b; }
            => type b = a = { f : 'b. int -> 'b; }
        "#]],
    );
}

#[test]
fn private_types_can_be_read_but_not_built() {
    cases(
        "",
        expect![[r#"
            module M : sig type t = private int val x : t end = struct type t = int let x = 1 end
              let y = (M.x :> int)
              let z = ([M.x] :> int list)
            => module M : sig type t = private int val x : t end
            => val y : int
            => val z : int list
            module M : sig type t = private int val x : t end = struct type t = int let x = 1 end
              module N : sig type t = private int end = M
              module O : sig type t = int end = M
            => 3:37 `M` signature mismatch: the type `t` differs from its declaration: it is not equal to `int`
            module M : sig type t = private int end = struct type t = int end
              module N = struct include M end
              module F (X : sig type t = private int end) = X
              module O = F(M)
            => module M : sig type t = private int end
            => module N : sig type t = M.t end
            => module F : functor (X : sig type t = private int end) -> sig type t = X.t end
            => module O : sig type t = M.t end
            module M : sig type t = private A | B end = struct type t = A | B end
              include M
              let x = A
            => 3:11 `A` this value of the type `t` cannot be made here: it is private
            module M : sig type t = private {x : int} end = struct type t = {x : int} end
              let f r = { r with M.x = 1 }
            => 2:13 `{ r with M.x = 1 }` this value of the type `M.t` cannot be made here: it is private
            module M : sig type t = A end = struct type t = private A end
            => 1:33 `struct type t = private A end` signature mismatch: the type `t` differs from its declaration: it is private
            module M : sig type t = private int end = struct type u = private int
                type t = private u end
            => module M : sig type t = private int end
        "#]],
    );
}

#[test]
fn a_coercion_unfolds_each_private_abbreviation() {
    cases(
        "type a = private int type b = private a type c = private b",
        expect![[r#"
            let f (x : c) (y : b) = (x :> int), (y :> int), (x :> a)
            => val f : c -> b -> int * int * a
            let f (x : c) (y : a) = (x :> int), (y :> b)
            => 1:37 `(y :> b)` `a` is not a subtype of `b`
        "#]],
    );
}
