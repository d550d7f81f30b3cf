//! `with module` and `with module type`.

use expect_test::expect;

use crate::support::cases;

#[test]
fn a_module_can_be_given_or_removed() {
    cases(
        "",
        expect![[r#"
            module type S = sig module M : Set.OrderedType val x : M.t end
              module type T = S with module M := Int
            => module type S = sig module M : Set.OrderedType val x : M.t end
            => module type T = sig val x : Int.t end
            module type S = sig module M : Set.OrderedType val x : Set.Make(M).t end
              module type T = S with module M := Int
            => module type S = sig module M : Set.OrderedType val x : Set.Make(M).t end
            => module type T = sig val x : Set.Make(Int).t end
            module type S = sig module M : Set.OrderedType val x : Set.Make(M).t end
              module type T = S with type M.t := int
            => 2:31 `M.t` signature mismatch: the type `t` is required but not provided
            module type S = sig module M : Set.OrderedType val x : Set.Make(M).t end
              module type T = S with type M.t = int
            => module type S = sig module M : Set.OrderedType val x : Set.Make(M).t end
            => module type T =
            =>   sig
            =>     module M : sig type t = int val compare : t -> t -> int end
            =>     val x : Set.Make(M).t
            =>   end
            module type S = sig module M : Set.OrderedType end
              module type T = S with module M = List
            => 2:33 `M` signature mismatch: in `M`, the type `t` differs from its declaration: it has another number of parameters
            module type S = sig module M : sig type t end val x : M.t end
              module type T = S with module M := Set.Make(Int)
            => module type S = sig module M : sig type t end val x : M.t end
            => module type T = sig val x : Set.Make(Int).t end
        "#]],
    );
}

#[test]
fn aliases_follow_the_constraint() {
    cases(
        "",
        expect![[r#"
            module type S = sig module M : sig type t end module N = M end
              module type T = S with module M := Int
            => module type S = sig module M : sig type t end module N = M end
            => module type T = sig module N = Int end
            module type S = sig module M : sig type t end module N = M end
              module type T = S with module M = Unit
            => module type S = sig module M : sig type t end module N = M end
            => module type T =
            =>   sig
            =>     module M :
            =>       sig
            =>         type t = unit = ()
            =>         val equal : t -> t -> bool
            =>         val compare : t -> t -> int
            =>         val to_string : t -> string
            =>       end
            =>     module N = M
            =>   end
            module type S = sig module M : sig type t end module N = M end
              module type T = S with module N = Unit
            => 2:33 `N` signature mismatch: in `N`, this module is not the required alias
            module type S = sig module M : sig type t end module N = M end
              module type T = S with type M.t = int
            => module type S = sig module M : sig type t end module N = M end
            => module type T = sig module M : sig type t = int end module N = M end
            module type S = sig module M : sig type t end module N = M end
              module type T = S with type N.t = int
            => 2:31 `N.t` signature mismatch: the type `t` differs from its declaration: it is not equal to `M.t`
            module type S = sig module M : sig type t end module N = M end
              module type T = S with type M.t := int
            => 2:31 `M.t` this constraint changes a module that `N` is an alias of
            module type S = sig module M : sig type t end module N = M end
              module F (X : sig type t end) = struct module type T = S with module M := X end
            => module type S = sig module M : sig type t end module N = M end
            => module F :
            =>   functor (X : sig type t end) ->
            =>     sig module type T = sig module N = X end end
            module A = struct type t end
              module type S = sig module M = A end
              module type T = S with module M = A
            => 3:33 `M` signature mismatch: in `M`, this module is not the required alias
            module A = struct type t end
              module type S = sig module M = A end
              module type T = S with module M := A
            => module A : sig type t end
            => module type S = sig module M = A end
            => module type T = sig end
            module A = struct type t module B = struct type u end end
              module type S = sig module M : sig end end
              module type T = S with module M = A
            => module A : sig type t module B : sig type u end end
            => module type S = sig module M : sig end end
            => module type T =
            =>   sig module M : sig type t = A.t module B : sig type u = A.B.u end end end
            module A = struct type t module B = List end
              module type S = sig module M : sig end end
              module type T = S with module M = A
            => module A : sig type t module B = List end
            => module type S = sig module M : sig end end
            => module type T = sig module M : sig type t = A.t module B = List end end
            module A (X : sig end) = struct type t end
              module type S = sig module M (X : sig end) : sig type t end val x : M(List).t end
              module type T = S with module M = A
              module type U = S with module M := A
            => module A : functor (X : sig end) -> sig type t end
            => module type S =
            =>   sig
            =>     module M : functor (X : sig end) -> sig type t end
            =>     val x : M(List).t
            =>   end
            => module type T =
            =>   sig
            =>     module M : functor (X : sig end) -> sig type t = A(X).t end
            =>     val x : M(List).t
            =>   end
            => module type U = sig val x : A(List).t end
        "#]],
    );
}

#[test]
fn a_module_type_can_be_given_or_removed() {
    cases(
        "",
        expect![[r#"
            module type S = sig module type T module M : T end
              module type U = S with module type T = sig type t end
            => module type S = sig module type T module M : T end
            => module type U = sig module type T = sig type t end module M : T end
            module type S = sig module type T module M : T end
              module type U = S with module type T := sig type t end
            => module type S = sig module type T module M : T end
            => module type U = sig module M : sig type t end end
            module type S = sig module type T module M : T end
              module type U = S with module type T := Set.OrderedType
            => module type S = sig module type T module M : T end
            => module type U = sig module M : Set.OrderedType end
            module type S = sig module type T = sig type t end end
              module type U = S with module type T = sig type t val x : t end
            => 2:38 `T` signature mismatch: in `T`, the value `x` is required but not provided
            module type S = sig module type T = sig type t end end
              module type U = S with module type T = sig type t end
            => module type S = sig module type T = sig type t end end
            => module type U = sig module type T = sig type t end end
            module type S = sig module type T module M : T end
              module type U = S with module type T = sig type t end with type M.t = int
            => module type S = sig module type T module M : T end
            => module type U =
            =>   sig module type T = sig type t end module M : sig type t = int end end
            module type S = functor (X : sig end) -> sig type t end
              module type T = S with type t = int
            => 2:31 `t` this module is a functor, so it has no items
            module type S = functor (X : sig type t end) -> sig type t end with type t = X.t
            => module type S = functor (X : sig type t end) -> sig type t = X.t end
            module type S module type T = S with type t = int
            => 1:43 `t` this module's type is abstract, so its items are not known
        "#]],
    );
}
