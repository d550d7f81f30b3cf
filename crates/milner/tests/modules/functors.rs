//! Applicative functors and their paths.

use expect_test::expect;

use crate::support::cases;

#[test]
fn equal_arguments_give_equal_types() {
    cases(
        "module type O = sig type t end",
        expect![[r#"
            module F (X : O) = X
              module G (X : O) = struct module Y = X end
              module H (X : O) = struct include X end
            => module F : functor (X : O) -> sig type t = X.t end
            => module G : functor (X : O) -> sig module Y : sig type t = X.t end end
            => module H : functor (X : O) -> sig type t = X.t end
            module F (X : O) = X
              module A = F(Unit)
              module B = F(struct type t = A end)
              module C = F(struct type t = int end)
            => module F : functor (X : O) -> sig type t = X.t end
            => module A : sig type t = Unit.t end
            => module B : sig type t end
            => module C : sig type t = int end
            module F (X : O) : O = X module A = F(Unit) module B = F(struct type t = A end)
            => module F : functor (X : O) -> O
            => module A : sig type t = F(Unit).t end
            => module B : O
            module F (X : O) : O = X
              module A = F(F(Unit))
              module B = F((Unit : O))
              let f (x : B.t) : F(Unit).t = x
            => module F : functor (X : O) -> O
            => module A : sig type t = F(F(Unit)).t end
            => module B : sig type t = F(Unit).t end
            => val f : B.t -> F(Unit).t
            module F (X : O) : O = X
              module I = Unit
              module A = F(I)
              module B = F(Unit)
              let f (x : A.t) : B.t = x
            => module F : functor (X : O) -> O
            => module I = Unit
            => module A : sig type t = F(I).t end
            => module B : sig type t = F(Unit).t end
            => val f : A.t -> B.t
            module F (X : O) : O = X
              module I = struct include Unit end
              module A = F(I)
              module B = F(Unit)
              let f (x : A.t) : B.t = x
            => 5:27 `x` this expression has type `A.t`, but `B.t` is expected
            module F (X : O) : O = X
              module A = F(Unit)
              module B = F(A)
              module C = F(F(Unit))
              let f (x : C.t) : B.t = x
            => 5:27 `x` this expression has type `C.t`, but `B.t` is expected
            module F (X : O) : O = X
              module G = F
              module A = F(Unit)
              module B = G(Unit)
              let f (x : A.t) : B.t = x
            => module F : functor (X : O) -> O
            => module G = F
            => module A : sig type t = F(Unit).t end
            => module B : sig type t = F(Unit).t end
            => val f : A.t -> B.t
            module F (X : O) : O = X
              module G (X : O) = F(X)
              module A = F(Unit)
              module B = G(Unit)
              let f (x : A.t) : B.t = x
            => module F : functor (X : O) -> O
            => module G : functor (X : O) -> sig type t = F(X).t end
            => module A : sig type t = F(Unit).t end
            => module B : sig type t = F(Unit).t end
            => val f : A.t -> B.t
            module F (X : O) (Y : O) = struct type t = X.t * Y.t type u end
              module G = F(Unit)
              module A = G(Unit)
              module B = F(Unit)(Unit)
              let f (x : A.u) : B.u = x
            => module F : functor (X : O) (Y : O) -> sig type t = X.t * Y.t type u end
            => module G :
            =>   functor (Y : O) -> sig type t = Unit.t * Y.t type u = F(Unit)(Y).u end
            => module A : sig type t = Unit.t * Unit.t type u = F(Unit)(Unit).u end
            => module B : sig type t = Unit.t * Unit.t type u = F(Unit)(Unit).u end
            => val f : A.u -> B.u
            module F (X : O) (Y : O) = struct type t = X.t * Y.t type u end
              module G = F(struct type t = int end)
              module A = G(Unit)
            => module F : functor (X : O) (Y : O) -> sig type t = X.t * Y.t type u end
            => module G : functor (Y : O) -> sig type t = int * Y.t type u end
            => module A : sig type t = int * Unit.t type u = G(Unit).u end
            module F (X : O) (Y : O) = struct type t = X.t * Y.t type u end
              module A = F(struct type t = int end)(Unit)
              module B = F(Unit)(struct type t end)
            => module F : functor (X : O) (Y : O) -> sig type t = X.t * Y.t type u end
            => module A : sig type t = int * Unit.t type u end
            => module B : sig type t type u end
        "#]],
    );
}

#[test]
fn functors_take_and_match_functors() {
    cases(
        "",
        expect![[r#"
            module App (F : functor (X : sig type t end) -> sig type t end) (X : sig
                type t end) = F(X)
              module Id (X : sig type t end) = X
              module A = App(Id)(Int)
              let x : A.t = 1
            => module App :
            =>   functor (F : functor (X : sig type t end) -> sig type t end)
            =>     (X : sig type t end) -> sig type t = F(X).t end
            => module Id : functor (X : sig type t end) -> sig type t = X.t end
            => module A : sig type t = Id(Int).t end
            => val x : A.t
            module App (F : functor (X : sig type t end) -> sig type t end) (X : sig
                type t end) = F(X)
              module Id (X : sig type t end) = X
              module A = App(Id)(Int)
            => module App :
            =>   functor (F : functor (X : sig type t end) -> sig type t end)
            =>     (X : sig type t end) -> sig type t = F(X).t end
            => module Id : functor (X : sig type t end) -> sig type t = X.t end
            => module A : sig type t = Id(Int).t end
            module App (F : functor (X : sig type t end) -> sig type t end) = F(Int)
              module A = App(functor (X : sig type t end) -> X)
            => module App :
            =>   functor (F : functor (X : sig type t end) -> sig type t end) ->
            =>     sig type t = F(Int).t end
            => module A : sig type t = Int.t end
            module App (F : functor (X : Set.OrderedType) -> sig type t end) = struct
                type t = F(Int).t end
              module A = App(Set.Make)
              let f (x : A.t) : Set.Make(Int).t = x
            => module App :
            =>   functor (F : functor (X : Set.OrderedType) -> sig type t end) ->
            =>     sig type t = F(Int).t end
            => module A : sig type t = Set.Make(Int).t end
            => val f : A.t -> Set.Make(Int).t
            module A = (functor (X : sig type t end) -> struct type u = X.t type v end) (Int)
            => module A : sig type u = Int.t type v end
            module A = (functor (X : sig type t end) -> X) (struct type t = int end)
            => module A : sig type t = int end
            module F : functor (X : sig type t val x : t end) -> sig type u end = functor (X : sig
                type t end) -> struct type u = X.t end
            => module F : functor (X : sig type t val x : t end) -> sig type u end
            module F : functor (X : sig type t end) -> sig type u end = functor (X : sig type t
                val x : t end) -> struct type u = X.t end
            => 1:61 `functor (X : sig type t` signature mismatch: the value `x` is required but not provided
            module F (X : sig type t end) = struct type u end
              module G : functor (X : sig type t end) -> sig type u = F(X).u end = F
            => module F : functor (X : sig type t end) -> sig type u end
            => module G : functor (X : sig type t end) -> sig type u = F(X).u end
            module F (X : sig type t end) = struct type u end
              module G : functor (X : sig type t end) -> sig type u = F(X).u end = functor (Y : sig
                type t end) -> F(Y)
            => module F : functor (X : sig type t end) -> sig type u end
            => module G : functor (X : sig type t end) -> sig type u = F(X).u end
            module M : sig module F (X : sig end) : sig type u end type t = F(List).u end = struct
                module F (X : sig end) = struct type u end type t = F(List).u end
            => module M :
            =>   sig
            =>     module F : functor (X : sig end) -> sig type u end
            =>     type t = F(List).u
            =>   end
            module M : sig module F (X : sig end) : sig type u end type t = F(List).u end = struct
                module F (X : sig end) = struct type u = int end type t = int end
            => module M :
            =>   sig
            =>     module F : functor (X : sig end) -> sig type u end
            =>     type t = F(List).u
            =>   end
            module M : sig module A : Set.OrderedType val x : Set.Make(A).t end = struct
                module A = Int module S = Set.Make(Int) let x = S.empty end
            => module M : sig module A : Set.OrderedType val x : Set.Make(A).t end
            module M : sig module A : Set.OrderedType val x : Set.Make(A).t end = struct module A =
                struct include Int end module S = Set.Make(Int) let x = S.empty end
            => 1:71 `struct module A =` signature mismatch: the value `x` has type `S.t`, but `Set.Make(A).t` is required
        "#]],
    );
}

#[test]
fn a_path_may_apply_a_functor() {
    cases(
        "",
        expect![[r#"
            type t = Set.Make(List).t
            => 1:10 `Set.Make(List)` signature mismatch: the type `t` differs from its declaration: it has another number of parameters
            type t = Set.Make(Int).u
            => 1:10 `Set.Make(Int).u` unbound type `….u`
            type t = List(Int).t
            => 1:10 `List(Int)` this module is not a functor, so it cannot be applied
            module type S = Set.Make(Int).S
            => 1:17 `Set.Make(Int).S` unbound module type `….S`
            module F (X : sig end) = struct module type S = sig type t end module M = struct
                type t end end
              module type T = F(List).S
              type t = F(List).M.t
              module X : F(List).S = Int
            => module F :
            =>   functor (X : sig end) ->
            =>     sig module type S = sig type t end module M : sig type t end end
            => module type T = F(List).S
            => type t = F(List).M.t
            => module X : F(List).S
            module F (X : sig end) = struct module M = struct type t end end
              module type T = sig module N = F(List).M end
            => 2:35 `(` expected a declaration, or `end` to close `sig`, found `(`
            module F (X : sig end) = struct module M = struct type t end module N = M end
              module A = F(List)
              module B = F(struct end)
              let f (x : A.N.t) : A.M.t = x
            => module F :
            =>   functor (X : sig end) -> sig module M : sig type t end module N = M end
            => module A : sig module M : sig type t = F(List).M.t end module N = M end
            => module B : sig module M : sig type t end module N = M end
            => val f : A.N.t -> A.M.t
        "#]],
    );
}
