//! Variants, records and abbreviations, their attributes, and `external`.

use expect_test::expect;

use crate::support::{cases, cases_own_text};

#[test]
fn names_in_one_declaration_are_unique() {
    cases(
        "",
        expect![[r#"
            type t = A and t = B
            => 1:12 `and t = B` the type `t` is already defined in this structure or signature
            type t = A type t = B
            => 1:12 `type t = B` the type `t` is already defined in this structure or signature
            type t = A | A
            => 1:14 `A` two constructors are named `A`
            type t = {a:int} and u = {a:int}
            => type t = { a : int; }
            => and u = { a : int; }
            type t = A and u = A
            => type t = A
            => and u = A
        "#]],
    );
}

#[test]
fn parameters_bind_every_variable() {
    cases(
        "",
        expect![[r#"
            type _ t = int
            => type _ t = int
            type _ t = A
            => type _ t = A
            type (_,_) t
            => type (_, _) t
            type 'a t = 'b
            => 1:13 `'b` the type variable `'b` is not a parameter of this declaration
            type 'a t = A of 'b
            => 1:18 `'b` the type variable `'b` is not a parameter of this declaration
            type t = A of _
            => 1:15 `_` a declared type cannot contain `_`
            type ('a, 'a) t
            => 1:11 `'a` the type parameter `'a` is repeated
            type '_a t = '_a list
            => 1:6 `'_a` a type variable's name cannot start with `_`
            type 'A t = 'A list
            => type 'A t = 'A list
            type 'a' t = 'a' list
            => 1:6 `'a'` expected the name of a type, in lower case, found a character
        "#]],
    );
}

#[test]
fn as_names_a_part() {
    cases(
        "",
        expect![[r#"
            type t = (int as 'a) * 'a
            => type t = int * int
            type t = ('a list as 'a)
            => 1:11 `'a` the type variable `'a` is not a parameter of this declaration
            type t = A of (int as 'a) | B of 'a
            => type t = A of int | B of int
            type t = {a : (int as 'a); b : 'a}
            => type t = { a : int; b : int; }
        "#]],
    );
}

#[test]
fn variants_may_be_empty_or_reuse_special_names() {
    cases(
        "",
        expect![[r#"
            type t = |
            => type t = |
            type t = private |
            => type t = private |
            type t = | let f (x:t) = x
            => type t = |
            => val f : t -> t
            type t = [] | (::) of int * t let x = [1;2]
            => type t = [] | (::) of int * t
            => val x : t
            type t = true | false let x = true let y = if x then 1 else 2
            => 1:47 `x` this expression has type `t`, but `bool` is expected
            type t = () let x = ()
            => type t = ()
            => val x : t
        "#]],
    );
}

#[test]
fn fields_may_be_polymorphic() {
    cases(
        "",
        expect![[r#"
            type a = {f : 'b 'a. 'a -> 'b -> 'a}
            => type a = { f : 'b 'a. 'a -> 'b -> 'a; }
            type 'a a = {f : 'a. 'a -> 'a}
            => type 'a a = { f : 'a0. 'a0 -> 'a0; }
            type 'a a = {f : 'a. 'a -> 'a; g : 'a}
            => type 'a a = { f : 'a0. 'a0 -> 'a0; g : 'a; }
            type a = {f : 'a 'b 'c. 'c -> 'a; g : 'z. 'z}
              type 'x b = {h : 'b 'a. 'x -> 'a -> 'b}
              let v = {h = fun _ _ -> assert false}
            => type a = { f : 'a 'c. 'c -> 'a; g : 'z. 'z; }
            => type 'x b = { h : 'b 'a. 'x -> 'a -> 'b; }
            => val v : 'a b
            type a = {f : 'a 'a. 'a -> 'a}
            => type a = { f : 'a. 'a -> 'a; }
        "#]],
    );
}

#[test]
fn representations_are_checked() {
    cases(
        "",
        expect![[r#"
            type t = int [@@immediate]
            => type t = int [@@immediate]
            type t = A | B [@@immediate]
            => type t = A | B [@@immediate]
            type t = string [@@immediate]
            => 1:1 `type t = string [@@immediate]` the type `t` is marked immediate, but may be a pointer
            type t [@@immediate] type u = t [@@immediate]
            => type t [@@immediate]
            => type u = t [@@immediate]
            type t [@@immediate64] type u = t [@@immediate]
            => 1:24 `type u = t [@@immediate]` the type `u` is marked immediate, but may be a pointer
            type t = private int [@@immediate]
            => type t = private int [@@immediate]
            type t = | [@@immediate]
            => 1:1 `type t = | [@@immediate]` the type `t` is marked immediate, but may be a pointer
            type t = A of int [@@unboxed] [@@immediate]
            => type t = A of int [@@immediate] [@@unboxed]
            type t = {x:int} [@@unboxed]
            => type t = { x : int; } [@@unboxed]
            type t = A of t [@@unboxed]
            => type t = A of t [@@unboxed]
            type t = A of int [@@boxed]
            => type t = A of int
            type t = A of int [@@boxed] [@@unboxed]
            => 1:1 `type t = A of int [@@boxed] [@@unboxed]` a type cannot be boxed and unboxed
            type t = int [@@unboxed]
            => 1:1 `type t = int [@@unboxed]` the type `t` cannot be unboxed: it needs exactly one argument or immutable field
            type t = A of int [@@ocaml.unboxed]
            => type t = A of int [@@unboxed]
            type t = {x : 'a. 'a} [@@unboxed]
            => type t = { x : 'a. 'a; } [@@unboxed]
        "#]],
    );
}

#[test]
fn nonrec_sees_the_earlier_type() {
    cases(
        "",
        expect![[r#"
            type nonrec t = t
            => 1:17 `t` unbound type `t`
            type t = int module M = struct type nonrec t = t list end
            => type t = int
            => module M : sig type nonrec t = t list end
            type nonrec t = A of t
            => 1:22 `t` unbound type `t`
        "#]],
    );
    cases_own_text(
        "",
        expect![[r#"
            type t = int module M = struct type nonrec t = A of t and u = t end
            => type t = int
            => module M : sig type nonrec t = A of t and u = t end
        "#]],
    );
}

#[test]
fn externals() {
    cases(
        "",
        expect![[r#"
            external f : int -> int = "f" external g : int -> int = "g" "g2" [@@noalloc]
            => external f : int -> int = "f"
            => external g : int -> int = "g" "g2" [@@noalloc]
            external f : int = "%f"
            => external f : int = "%f"
            external f : 'a -> 'b = "%identity" let g = f
            => external f : 'a -> 'b = "%identity"
            => val g : 'a -> 'b
            external (+) : int -> int -> int = "%addint"
            => external ( + ) : int -> int -> int = "%addint"
            type t = int -> int external f : t = "f"
            => 1:21 `external f : t = "f"` an `external` must be a function
            external f : a:int -> ?b:int -> unit -> int = "f"
            => external f : a:int -> ?b:int -> unit -> int = "f"
            external f : int -> int -> int -> int -> int -> int -> int = "f"
            => external f : int -> int -> int -> int -> int -> int -> int = "f"
            external f : (float [@unboxed]) -> (int [@untagged]) -> float = "f" "g"
            => external f : (float [@unboxed]) -> (int [@untagged]) -> float = "f" "g"
            external f : float -> float = "f" "g" [@@unboxed] [@@noalloc]
            => external f : float -> float = "f" "g" [@@unboxed] [@@noalloc]
            external f : float -> float = "f" "g" [@@unboxed] [@@ocaml.unboxed]
            => 1:1 `external f : float -> float = "f" "g" [@@unboxed] [@@ocaml.unboxed]` `unboxed`, `untagged` and `noalloc` come only once, with no payload
            external f : int -> int = "f" [@@noalloc 1]
            => 1:1 `external f : int -> int = "f" [@@noalloc 1]` `unboxed`, `untagged` and `noalloc` come only once, with no payload
            external f : (int [@untagged 1]) -> int = "f" "g"
            => 1:1 `external f : (int [@untagged 1]) -> int = "f" "g"` `unboxed`, `untagged` and `noalloc` come only once, with no payload
            type t = A of int [@@unboxed] [@@unboxed 1]
            => type t = A of int [@@unboxed]
            module M : sig external f : int -> int = "f" end = struct let f x = x end
            => 1:52 `struct let f x = x end` signature mismatch: the value `f` is not the required `external`
            module M : sig val f : int -> int end = struct external f : int -> int = "f" end
            => module M : sig val f : int -> int end
            module M : sig external f : int -> int = "f" end = struct external f : 'a -> 'a = "f" end
            => module M : sig external f : int -> int = "f" end
            val x : int
            => 1:1 `val` expected a definition (`val` belongs in a signature), found `val`
        "#]],
    );
}

#[test]
fn a_long_external_breaks_before_its_type() {
    cases(
        "",
        expect![[r#"
            external scale_by_a_power_of_two : (float [@unboxed]) -> (int [@untagged]) ->
              (float [@unboxed]) = "scale" "scale_unboxed" [@@noalloc]
            => external scale_by_a_power_of_two :
            =>   (float [@unboxed]) -> (int [@untagged]) -> (float [@unboxed]) = "scale"
            =>   "scale_unboxed" [@@noalloc]
        "#]],
    );
}
