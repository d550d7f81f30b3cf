//! How signatures name things that are shadowed, and functors.

use expect_test::expect;

use crate::support::cases;

#[test]
fn things_of_one_name_are_numbered() {
    cases(
        "",
        expect![[r#"
            type int = A let x = 1
            => type int = A
            => val x : int/2
            type 'a list = N let x = [1]
            => type 'a list = N
            => val x : int list/2
            type 'a option = N let f ?x () = x
            => type 'a option = N
            => val f : ?x:'a -> unit -> 'a option/2
            type string = S let x = "" module M = struct type string = T let y = x, S, T end
            => type string = S
            => val x : string/2
            => module M : sig type string = T val y : string/2 * string/3 * string/1 end
            type t = A module M = struct type t = B let x = A end
            => type t = A
            => module M : sig type t = B val x : t/2 end
            type t = A
              module M = struct type t = B module N = struct type t = C let x = A, B, C end end
            => type t = A
            => module M :
            =>   sig type t = B module N : sig type t = C val x : t/2 * t/3 * t/1 end end
            type t = A
              module M = struct type t = B module N = struct type t = C let x = B, A end end
            => type t = A
            => module M : sig type t = B module N : sig type t = C val x : t/2 * t/3 end end
            type t = A module M = struct let x = A type t = B let y = A end
            => type t = A
            => module M : sig val x : t type t = B val y : t/2 end
            module M = struct type t = A end
              let a = M.A
              module N = struct module M = struct type t = B end let x = a, M.B end
            => module M : sig type t = A end
            => val a : M.t
            => module N : sig module M : sig type t = B end val x : M/2.t * M/1.t end
            module M = struct type t = A end
              let a = M.A
              module F (M : sig type t val b : t end) = struct let x = M.b, a end
            => module M : sig type t = A end
            => val a : M.t
            => module F :
            =>   functor (M : sig type t val b : t end) -> sig val x : M/1.t * M/2.t end
            module type S = sig type t end
              module M = struct module type T = S module type S = sig end module type U = T end
            => module type S = sig type t end
            => module M :
            =>   sig module type T = S module type S = sig end module type U = T end
            module type S = sig type t end
              module X : S = struct type t end
              module M = struct module type S = sig end module Y = X module type Z =
                module type of X end
            => module type S = sig type t end
            => module X : S
            => module M : sig module type S = sig end module Y = X module type Z = S/2 end
        "#]],
    );
}

#[test]
fn a_definition_does_not_shadow_within_itself() {
    cases(
        "",
        expect![[r#"
            type t = A
              module type S = sig type t val x : t end
              module type T = S with type t = t list
            => type t = A
            => module type S = sig type t val x : t end
            => module type T = sig type t = t list val x : t end
            type t = A
              module M = struct module type S = sig type u type t = B of t * u end end
              module type T = M.S with type u := t
            => type t = A
            => module M : sig module type S = sig type u type t = B of t * u end end
            => module type T = sig type t = B of t/1 * t/2 end
            type t = A
              module M = struct module type S = sig type u type t = B of u * t end end
              module type T = M.S with type u := t
            => type t = A
            => module M : sig module type S = sig type u type t = B of u * t end end
            => module type T = sig type t = B of t/1 * t/2 end
            type 'a ref = 'a Stdlib.ref
            => type 'a ref = 'a ref
            type 'a ref = R let x = ref 1
            => type 'a ref = R
            => val x : int Stdlib.ref
            type ('a,'b) result = R let x = Ok 1
            => type ('a, 'b) result = R
            => val x : (int, 'a) Stdlib.result
        "#]],
    );
}

#[test]
fn unnamed_parameters_are_arrows() {
    cases(
        "",
        expect![[r#"
            module type S = sig end
              module type T = S -> S -> S
              module type U = (S -> S) -> S
              module type V = functor (_ : S) (X : S) -> S
            => module type S = sig end
            => module type T = S -> S -> S
            => module type U = (S -> S) -> S
            => module type V = S -> functor (X : S) -> S
            module type S = sig end module type T = functor (X : S) (_ : S) (Y : S) -> S -> S
            => module type S = sig end
            => module type T = functor (X : S) (_ : S) (Y : S) -> S -> S
            module type S = sig end module type T = functor () -> S -> functor () -> S
            => module type S = sig end
            => module type T = functor () (_ : S) () -> S
        "#]],
    );
}
