//! The marks `+`, `-` and `!`, and the variance that is inferred.

use expect_test::expect;

use crate::support::{cases, cases_own_text};

#[test]
fn marks_are_checked_against_the_definition() {
    cases(
        "",
        expect![[r#"
            type (+_, -_, !_) t
            => type (+_, -_, !_) t
            type +!'a t
            => type +!'a t
            type -!'a t
            => type -!'a t
            type !'a t = int
            => 1:7 `'a` the definition of `t` does not have the variance that this parameter is marked with
            type !'a t = private int
            => 1:7 `'a` the definition of `t` does not have the variance that this parameter is marked with
            type !'a t = private 'a list
            => type 'a t = private 'a list
            type !'a t = A
            => type 'a t = A
            type !'a t = ..
            => type 'a t = ..
        "#]],
    );
}

#[test]
fn extensions_respect_the_marks() {
    cases(
        "",
        expect![[r#"
            type +'a t = ..
            => type +'a t = ..
            type +'a t = .. type 'a t += A of 'a
            => type +'a t = ..
            => type 'a t += A of 'a
            type +'a t = .. type 'a t += A of ('a -> int)
            => 1:30 `A of ('a -> int)` this constructor does not respect the variance of `t`
            type 'a t = .. type +'a t += A of 'a
            => 1:30 `A of 'a` this constructor does not respect the variance of `t`
            type 'a t = .. type _ t += A of int
            => type 'a t = ..
            => type _ t += A of int
        "#]],
    );
    cases_own_text(
        "",
        expect![[r#"
            type 'a t = .. type 'b t += A of 'b | B of {x : 'b}
            => type 'a t = ..
            => type 'b t += A of 'b | B of { x : 'b; }
        "#]],
    );
}

#[test]
fn private_types_have_only_the_marked_variance() {
    cases(
        "",
        expect![[r#"
            type +'a t = private int
            => type +'a t = private int
            type -'a t = private int
            => type -'a t = private int
            type 'a t = private int
            => type 'a t = private int
            type 'a t = private A of 'a
            => type 'a t = private A of 'a
            type +'a t = private A of 'a
            => type +'a t = private A of 'a
            type 'a t = private {x:'a}
            => type 'a t = private { x : 'a; }
            type 'a t = private 'a list
            => type 'a t = private 'a list
            type 'a t = private 'a -> int
            => type 'a t = private 'a -> int
            type +'a t = private 'a -> int
            => 1:7 `'a` the definition of `t` does not have the variance that this parameter is marked with
            type 'a t = private 'a
            => type 'a t = private 'a
            type 'a t = private ..
            => type 'a t = private ..
            type +'a t = private ..
            => type +'a t = private ..
        "#]],
    );
}

#[test]
fn a_signature_claims_no_more_than_is_true() {
    cases(
        "",
        expect![[r#"
            module M : sig type +'a t = private 'a list end = struct type 'a t = private 'a list end
            => 1:51 `struct type 'a t = private 'a list end` signature mismatch: the type `t` differs from its declaration: its variance is not the declared one
            module M : sig type +'a t end = struct type 'a t = private 'a list end
            => 1:33 `struct type 'a t = private 'a list end` signature mismatch: the type `t` differs from its declaration: its variance is not the declared one
            module M : sig type +'a t end = struct type 'a t = private A of 'a end
            => 1:33 `struct type 'a t = private A of 'a end` signature mismatch: the type `t` differs from its declaration: its variance is not the declared one
            module M : sig type +'a t end = struct type 'a t = private A end
            => 1:33 `struct type 'a t = private A end` signature mismatch: the type `t` differs from its declaration: its variance is not the declared one
            module M : sig type +'a t end = struct type 'a t = A end
            => module M : sig type +'a t end
            module M : sig type -'a t end = struct type 'a t = int end
            => module M : sig type -'a t end
            module M : sig type !'a t end = struct type 'a t = int end
            => 1:33 `struct type 'a t = int end` signature mismatch: the type `t` differs from its declaration: its variance is not the declared one
            module M : sig type !'a t end = struct type 'a t = private 'a list end
            => module M : sig type !'a t end
            module M : sig type !'a t end = struct type 'a t = 'a Queue.t end
            => module M : sig type !'a t end
            module M : sig type !'a t end = struct type 'a t = 'a Seq.t end
            => module M : sig type !'a t end
            module M : sig type +'a t = private A of 'a end = struct type 'a t = private A of 'a end
            => 1:51 `struct type 'a t = private A of 'a end` signature mismatch: the type `t` differs from its declaration: its variance is not the declared one
            module M : sig type 'a t = private A of 'a end = struct type +'a t = private A of 'a end
            => module M : sig type 'a t = private A of 'a end
            module M : sig type +'a t = private A end = struct type -'a t = private A end
            => 1:45 `struct type -'a t = private A end` signature mismatch: the type `t` differs from its declaration: its variance is not the declared one
            module M : sig type 'a t = .. end = struct type +'a t = .. end
            => 1:37 `struct type +'a t = .. end` signature mismatch: the type `t` differs from its declaration: its variance is not the declared one
            module M : sig type +'a t end = struct type +'a t = .. end
            => module M : sig type +'a t end
        "#]],
    );
}

#[test]
fn an_application_keeps_the_variance_of_the_functor() {
    cases(
        "",
        expect![[r#"
            module F (X : sig type 'a t end) = struct type 'a t = 'a X.t end
              module M : sig type +'a t end = F(List)
            => 2:35 `F(List)` signature mismatch: the type `t` differs from its declaration: its variance is not the declared one
            module F (X : sig type 'a t end) = struct type 'a t = 'a X.t end
              module M = F(List)
              type +'a u = 'a M.t
            => 3:9 `'a` the definition of `u` does not have the variance that this parameter is marked with
            module F (X : sig type 'a t end) = struct type 'a t = A of 'a X.t
                let mk () : 'a t = assert false end
              module M = F(List)
              let x = M.mk ()
            => module F :
            =>   functor (X : sig type 'a t end) ->
            =>     sig type 'a t = A of 'a X.t val mk : unit -> 'a t end
            => module M :
            =>   sig type 'a t = 'a F(List).t = A of 'a List.t val mk : unit -> 'a t end
            => val x : '_weak1 M.t
            module F (X : sig type 'a t end) = struct type 'a t = 'a X.t
                let mk () : 'a t = assert false end
              module M = F(List)
              let x = M.mk ()
            => module F :
            =>   functor (X : sig type 'a t end) ->
            =>     sig type 'a t = 'a X.t val mk : unit -> 'a t end
            => module M : sig type 'a t = 'a List.t val mk : unit -> 'a t end
            => val x : 'a M.t
            module type S = sig type 'a t type 'a u = 'a t val mk : unit -> 'a u end
              module F (X : S with type 'a t = 'a list) = struct let x = X.mk ()
                type +'a v = 'a X.u end
            => 3:11 `'a` the definition of `v` does not have the variance that this parameter is marked with
            module type S = sig type 'a t type 'a u = 'a t end
              module F (X : S with type 'a t := 'a list) : sig type +'a u end = X
            => 2:69 `X` signature mismatch: the type `u` differs from its declaration: its variance is not the declared one
        "#]],
    );
}

#[test]
fn a_phantom_parameter_under_a_mutable_type_is_invariant() {
    cases(
        "type 'a tag = Tag type 'a opaque",
        expect![[r#"
            type +'a t = 'a tag ref
            => 1:7 `'a` the definition of `t` does not have the variance that this parameter is marked with
            type +'a t = { mutable field : 'a tag }
            => 1:7 `'a` the definition of `t` does not have the variance that this parameter is marked with
            type +'a t = 'a tag -> 'a tag
            => type 'a t = 'a tag -> 'a tag
            type +'a t = 'a tag opaque
            => type 'a t = 'a tag opaque
            type 'a both = Both of ('a -> 'a) type +'a t = 'a tag both
            => 1:41 `'a` the definition of `t` does not have the variance that this parameter is marked with
            type 'a t = { mutable field : 'a tag } let v = Fun.id { field = Tag }
            => type 'a t = { mutable field : 'a tag; }
            => val v : '_weak1 t
        "#]],
    );
}

#[test]
fn the_value_restriction_goes_by_the_sign_of_a_private_type() {
    cases(
        "",
        expect![[r#"
            type +'a t = private ('a -> int) -> int let v = Fun.id (Obj.magic 0 : _ t)
            => type +'a t = private ('a -> int) -> int
            => val v : 'a t
            type 'a t = ('a -> int) -> int let v = Fun.id (Obj.magic 0 : _ t)
            => type 'a t = ('a -> int) -> int
            => val v : '_weak1 t
        "#]],
    );
}
