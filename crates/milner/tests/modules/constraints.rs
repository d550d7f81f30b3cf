//! `with` constraints.

use expect_test::expect;

use crate::support::cases;

#[test]
fn a_type_can_be_given_or_removed() {
    cases(
        "",
        expect![[r#"
            module type S = sig type t val x : t end module type T = S with type t = int
            => module type S = sig type t val x : t end
            => module type T = sig type t = int val x : t end
            module type S = sig type t val x : t end module type T = S with type t := int
            => module type S = sig type t val x : t end
            => module type T = sig val x : int end
            module type S = sig type 'a t val x : int t end
              module type T = S with type 'a t := 'a list
            => module type S = sig type 'a t val x : int t end
            => module type T = sig val x : int list end
            module type S = sig type 'a t val x : int t end module type T = S with type 'a t := int
            => module type S = sig type 'a t val x : int t end
            => module type T = sig val x : int end
            module type S = sig type 'a t val x : int t end module type T = S with type t := int
            => 1:77 `t` signature mismatch: the type `t` differs from its declaration: it has another number of parameters
            module type S = sig type 'a t val x : int t end module type T = S with type _ t = int
            => module type S = sig type 'a t val x : int t end
            => module type T = sig type _ t = int val x : int t end
            module type S = sig type +'a t end module type T = S with type 'a t = 'a -> int
            => 1:67 `t` signature mismatch: the type `t` differs from its declaration: its variance is not the declared one
            module type S = sig type +'a t end module type T = S with type 'a t := 'a ref
            => 1:67 `t` signature mismatch: the type `t` differs from its declaration: its variance is not the declared one
            module type S = sig type !'a t end module type T = S with type 'a t = int
            => 1:67 `t` signature mismatch: the type `t` differs from its declaration: its variance is not the declared one
            module type S = sig type 'a t end module type T = S with type +'a t = 'a ref
            => 1:64 `'a` the definition of `t` does not have the variance that this parameter is marked with
            module type S = sig type 'a t end module type T = S with type 'a t = private 'a list
            => module type S = sig type 'a t end
            => module type T = sig type 'a t = private 'a list end
            module type S = sig type 'a t end module type T = S with type +'a t = private 'a list
            => module type S = sig type 'a t end
            => module type T = sig type +'a t = private 'a list end
            module type S = sig type t end module type T = S with type t := private int
            => 1:65 `private` expected a type, found `private`
        "#]],
    );
}

#[test]
fn a_defined_type_keeps_its_definition() {
    cases(
        "",
        expect![[r#"
            module type S = sig type t = int end module type T = S with type t = string
            => 1:66 `t` signature mismatch: the type `t` differs from its declaration: it is not equal to `int`
            module type S = sig type t = int end module type T = S with type t = private int
            => 1:66 `t` signature mismatch: the type `t` differs from its declaration: it is not equal to `int`
            module type S = sig type t = private int end module type T = S with type t = int
            => module type S = sig type t = private int end
            => module type T = sig type t = int end
            module type S = sig type t = private int end
              type p = private int
              module type T = S with type t = p
            => module type S = sig type t = private int end
            => type p = private int
            => module type T = sig type t = p end
            module type S = sig type t = A end module type T = S with type t = int
            => 1:64 `t` the definition of `t` does not match the type that it repeats: it is another kind of type
            module type S = sig type t = A end type a = A module type T = S with type t = a
            => module type S = sig type t = A end
            => type a = A
            => module type T = sig type t = a = A end
            module type S = sig type t = A end type a = A module type T = S with type t := a
            => module type S = sig type t = A end
            => type a = A
            => module type T = sig end
            module type S = sig type t = A end
              type a = A
              type b = a
              module type T = S with type t = b
            => 4:31 `t` the definition of `t` does not match the type that it repeats: it is another kind of type
            module type S = sig type t = A end
              type a = A
              type b = a
              module type T = S with type t := b
            => 4:31 `t` the definition of `t` does not match the type that it repeats: it is another kind of type
            module type S = sig type t = A end type a = A module type T = S with type t = private a
            => 1:75 `t` signature mismatch: the type `t` differs from its declaration: it is private
            module type S = sig type t = private A end type a = A module type T = S with type t = a
            => module type S = sig type t = private A end
            => type a = A
            => module type T = sig type t = a = private A end
            module type S = sig type t = A end type a = private A module type T = S with type t = a
            => 1:83 `t` the definition of `t` does not match the type that it repeats: that type is private
            module type S = sig type t = A of t end
              type a = A of a
              module type T = S with type t = a
            => module type S = sig type t = A of t end
            => type a = A of a
            => module type T = sig type t = a = A of t end
            module type S = sig type t = A of u and u = B of t end
              type a = A of b and b = B of a
              module type T = S with type t = a and type u = b
            => 3:31 `t` the definition of `t` does not match the type that it repeats: the constructor `A` takes other arguments
            module type S = sig type t = A of u and u = B of t end
              type a = A of b and b = B of a
              module type T = S with type t := a and type u := b
            => 3:31 `t` the definition of `t` does not match the type that it repeats: the constructor `A` takes other arguments
            module type S = sig type u type t = A of u end
              type a = A of int
              module type T = S with type u = int and type t = a
            => module type S = sig type u type t = A of u end
            => type a = A of int
            => module type T = sig type u = int type t = a = A of u end
            module type S = sig type u type t = A of u end
              type a = A of int
              module type T = S with type t = a and type u = int
            => 3:31 `t` the definition of `t` does not match the type that it repeats: the constructor `A` takes other arguments
            module type S = sig type t = .. type t += A end module type T = S with type t = exn
            => module type S = sig type t = .. type t += A end
            => module type T = sig type t = exn = .. type t += A end
            module type S = sig type t = .. type t += A end module type T = S with type t := exn
            => module type S = sig type t = .. type t += A end
            => module type T = sig type exn += A end
            module type S = sig type 'a t = .. type 'a t += A end
              type 'a u = ..
              module type T = S with type 'a t := 'a u
            => module type S = sig type 'a t = .. type 'a t += A end
            => type 'a u = ..
            => module type T = sig type 'a u += A end
            module type S = sig type t [@@immediate] end module type T = S with type t = string
            => 1:74 `t` signature mismatch: the type `t` differs from its declaration: it is not immediate
            module type S = sig type t [@@immediate] end module type T = S with type t = int
            => module type S = sig type t [@@immediate] end
            => module type T = sig type t = int end
        "#]],
    );
}

#[test]
fn the_replacement_is_read_outside_the_signature() {
    cases(
        "",
        expect![[r#"
            module type S = sig type t type u end module type T = S with type t = int and type u = t
            => 1:88 `t` unbound type `t`
            type t = A
              module type S = sig type t type u end
              module type T = S with type t = t and type u = t
            => type t = A
            => module type S = sig type t type u end
            => module type T = sig type t = t type u = t/2 end
            type t = A module type S = sig type t type u end module type T = S with type t = t list
            => type t = A
            => module type S = sig type t type u end
            => module type T = sig type t = t list type u end
            type t = A module type S = sig type u type t end module type T = S with type u = t
            => type t = A
            => module type S = sig type u type t end
            => module type T = sig type u = t type t end
            type t = A module type S = sig type t val x : t end module type T = S with type t := t
            => type t = A
            => module type S = sig type t val x : t end
            => module type T = sig val x : t end
            type t = A
              module type S = sig type t and u val x : t end
              module type T = S with type u = t
            => type t = A
            => module type S = sig type t and u val x : t end
            => module type T = sig type t and u = t val x : t end
            type t = A
              module type S = sig type u and t val x : t end
              module type T = S with type t = t
            => type t = A
            => module type S = sig type u and t val x : t end
            => module type T = sig type u and t = t val x : t end
            module type S = sig type t and u and v end module type T = S with type t := int
            => module type S = sig type t and u and v end
            => module type T = sig type u and v end
            module type S = sig type t and u and v end module type T = S with type u = int
            => module type S = sig type t and u and v end
            => module type T = sig type t and u = int and v end
            module type S = sig type t and u and v end module type T = S with type t = int
            => module type S = sig type t and u and v end
            => module type T = sig type t = int and u and v end
            module type S = sig type t end module type T = S with type t = int with type t = int
            => module type S = sig type t end
            => module type T = sig type t = int end
            module type S = sig type t end module type T = S with type t := int with type t = int
            => 1:79 `t` the constrained signature has no type `t`
            module type S = sig type t end module type T = S with type t = int and type t := int
            => module type S = sig type t end
            => module type T = sig end
        "#]],
    );
}

#[test]
fn a_constraint_reaches_into_modules() {
    cases(
        "",
        expect![[r#"
            module type S = sig module M : sig type t end val x : M.t end
              module type T = S with type M.t = int
            => module type S = sig module M : sig type t end val x : M.t end
            => module type T = sig module M : sig type t = int end val x : M.t end
            module type S = sig module M : sig type t end val x : M.t end
              module type T = S with type M.t := int
            => module type S = sig module M : sig type t end val x : M.t end
            => module type T = sig module M : sig end val x : int end
            module type O = sig type t end
              module type S = sig module M : O module N : O val x : M.t end
              module type T = S with type M.t = int
            => module type O = sig type t end
            => module type S = sig module M : O module N : O val x : M.t end
            => module type T =
            =>   sig module M : sig type t = int end module N : O val x : M.t end
            module type O = sig type t end
              module type S = sig module M : O module N : O with type t = M.t val x : M.t end
              module type T = S with type M.t := int
            => module type O = sig type t end
            => module type S =
            =>   sig module M : O module N : sig type t = M.t end val x : M.t end
            => module type T =
            =>   sig module M : sig end module N : sig type t = int end val x : int end
        "#]],
    );
}

#[test]
fn a_removed_type_uncovers_the_members_that_it_shadowed() {
    cases(
        "type t = A module type S = sig type u = A type t = A end",
        expect![[r#"
            module F (X : S with type t := t) = struct let x = X.A end
            => module F : functor (X : sig type u = A end) -> sig val x : X.u end
            module F (X : S with type t := t) = struct open X let x = A end
            => module F : functor (X : sig type u = A end) -> sig val x : X.u end
        "#]],
    );
}
