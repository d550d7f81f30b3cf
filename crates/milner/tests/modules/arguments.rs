//! Anonymous arguments, generative functors, and the limits on parameters.

use expect_test::expect;

use crate::support::cases;

#[test]
fn an_anonymous_argument_is_eliminated() {
    cases(
        "",
        expect![[r#"
            module type O = sig type t end
              module F (X : O) (Y : O with type t = X.t) = struct end
              module G = F(struct type t end)
            => 3:14 `F(struct type t end)` this signature would have to mention the type `t`, which has no name here
            module type O = sig type t end
              module F (X : O) (Y : sig val x : X.t end) = struct end
              module G = F(struct type t end)
            => 3:14 `F(struct type t end)` this signature would have to mention the type `t`, which has no name here
            module type O = sig type t end
              module F (X : O) = struct type t = A of X.t let f (A x) = 1 end
              module G = F(struct type t end)
            => module type O = sig type t end
            => module F : functor (X : O) -> sig type t = A of X.t val f : t -> int end
            => module G : sig type t val f : t -> int end
            module type O = sig type t end
              module F (X : O) = struct type t = X.t let f (x : t) = x end
              module G = F(struct type t end)
            => module type O = sig type t end
            => module F : functor (X : O) -> sig type t = X.t val f : t -> t end
            => module G : sig type t val f : t -> t end
            module type O = sig type t end
              module F (X : O) = struct type t = X.t let f (x : X.t) = x end
              module G = F(struct type t end)
            => 3:14 `F(struct type t end)` this signature would have to mention the type `t`, which has no name here
            module type O = sig type t end
              module F (X : O) = struct type t = X.t list end
              module G = F(struct type t = A end)
            => module type O = sig type t end
            => module F : functor (X : O) -> sig type t = X.t list end
            => module G : sig type t end
            module type O = sig type t end
              module F (X : O) = struct type t = X.t end
              module G = F(struct type t = private int end)
            => module type O = sig type t end
            => module F : functor (X : O) -> sig type t = X.t end
            => module G : sig type t = private int end
            module type O = sig type t end
              module F (X : O) = struct type t = private X.t end
              module G = F(struct type t = A end)
            => module type O = sig type t end
            => module F : functor (X : O) -> sig type t = private X.t end
            => module G : sig type t end
            module type O = sig type t end
              module F (X : O) = struct type 'a t = X.t * 'a type 'a u = A of X.t * 'a
                type 'a v = {x : X.t; mutable y : 'a} end
              module G = F(struct type t = A end)
            => module type O = sig type t end
            => module F :
            =>   functor (X : O) ->
            =>     sig
            =>       type 'a t = X.t * 'a
            =>       type 'a u = A of X.t * 'a
            =>       type 'a v = { x : X.t; mutable y : 'a; }
            =>     end
            => module G : sig type +!'a t type +!'a u type !'a v end
            module type O = sig type t end
              module F (X : O) = struct exception E of X.t end
              module G = F(struct type t = A end)
            => 3:14 `F(struct type t = A end)` this signature would have to mention the type `t`, which has no name here
            module type O = sig type t end
              module F (X : O) = struct module type S = sig val x : X.t end end
              module G = F(struct type t = A end)
            => module type O = sig type t end
            => module F : functor (X : O) -> sig module type S = sig val x : X.t end end
            => module G : sig module type S end
            module type O = sig type t end
              module F (X : O) = struct module Y = X let f (x : Y.t) = x end
              module G = F(struct type t = A end)
            => module type O = sig type t end
            => module F :
            =>   functor (X : O) ->
            =>     sig module Y : sig type t = X.t end val f : Y.t -> Y.t end
            => module G : sig module Y : sig type t end val f : Y.t -> Y.t end
            module type O = sig type t end
              module F (X : O) = struct include X let f (x : t) = x end
              module G = F(struct type t = A end)
            => module type O = sig type t end
            => module F : functor (X : O) -> sig type t = X.t val f : t -> t end
            => module G : sig type t val f : t -> t end
            module type O = sig type t = A end
              module F (X : O) = struct include X let f (x : t) = x end
              module G = F(struct type t = A end)
            => module type O = sig type t = A end
            => module F : functor (X : O) -> sig type t = X.t = A val f : t -> t end
            => module G : sig type t = A val f : t -> t end
            module F (X : sig type t = .. end) = struct type X.t += A end
              module G = F(struct type t = .. end)
            => 2:14 `F(struct type t = .. end)` this signature would have to mention the type `t`, which has no name here
            type e = ..
              module F (X : sig type t = .. end) = struct type X.t += A end
              module G = F(struct type t = e = .. end)
            => type e = ..
            => module F : functor (X : sig type t = .. end) -> sig type X.t += A end
            => module G : sig type e += A end
        "#]],
    );
}

#[test]
fn generative_functors() {
    cases(
        "",
        expect![[r#"
            module F (_ : sig end) = struct end module G = F
            => module F : sig end -> sig end
            => module G = F
            module F () = struct end module G = F module X = G ()
            => module F : functor () -> sig end
            => module G = F
            => module X : sig end
            module F () () = struct type t end module G = F () module X = G ()
            => module F : functor () () -> sig type t end
            => module G : functor () -> sig type t end
            => module X : sig type t end
            module F (X : sig end) () = struct type t end module G = F (List) module X = G ()
            => module F : functor (X : sig end) () -> sig type t end
            => module G : functor () -> sig type t end
            => module X : sig type t end
            module F (X : sig end) = struct type t end module X = F ()
            => module F : functor (X : sig end) -> sig type t end
            => module X : sig type t end
            module F () = struct type t end module X = F (struct end)
            => module F : functor () -> sig type t end
            => module X : sig type t end
            module F () = struct type t end module X = F (List)
            => 1:44 `F (List)` a generative functor can only be applied to `()`
            module F () = struct type t end type u = F(List).t
            => 1:42 `F(List)` a generative functor can only be applied to `()`
            module F () = struct type t end module G (X : sig end) = F ()
            => 1:58 `F ()` this application makes new types, which an applicative functor must not
            module F () = struct let x = 1 end module G (X : sig end) = F ()
            => module F : functor () -> sig val x : int end
            => module G : functor (X : sig end) -> sig val x : int end
            module F () = struct let x = 1 end module G (X : sig end) = struct module Y = F () end
            => module F : functor () -> sig val x : int end
            => module G : functor (X : sig end) -> sig module Y : sig val x : int end end
            module F () = struct type t end module G (X : sig end) () = F ()
            => module F : functor () -> sig type t end
            => module G : functor (X : sig end) () -> sig type t end
            module F () = struct type t end
              module G (X : sig end) = struct let x = let module Y = F () in 1 end
            => module F : functor () -> sig type t end
            => module G : functor (X : sig end) -> sig val x : int end
            module F () = struct type t end
              module G (X : sig end) = struct let x = let open F () in 1 end
            => module F : functor () -> sig type t end
            => module G : functor (X : sig end) -> sig val x : int end
            module F () = struct type t end module G : functor (X : sig end) -> sig end = F
            => 1:79 `F` signature mismatch: one functor is generative and the other is not
            module F (X : sig end) = struct type t end module G : functor () -> sig end = F
            => 1:79 `F` signature mismatch: one functor is generative and the other is not
        "#]],
    );
}

#[test]
fn a_parameter_has_no_alias() {
    cases(
        "",
        expect![[r#"
            module F (X : sig module M : sig type t end module N = M end) = struct
                let f (x : X.N.t) : X.M.t = x end
            => module F :
            =>   functor
            =>     (X : sig module M : sig type t end module N : sig type t = M.t end end)
            =>     -> sig val f : X.N.t -> X.M.t end
            module F (X : sig module M : sig type t end module N = M end) = X
              module A = F(struct module M = Unit module N = M end)
            => module F :
            =>   functor
            =>     (X : sig module M : sig type t end module N : sig type t = M.t end end)
            =>     ->
            =>     sig module M : sig type t = X.M.t end module N : sig type t = M.t end end
            => module A :
            =>   sig module M : sig type t = unit end module N : sig type t = M.t end end
            module F (X : sig module M : sig type t end module N = M end) = X
              module A = F(struct module M = Unit module N = struct include M end end)
            => module F :
            =>   functor
            =>     (X : sig module M : sig type t end module N : sig type t = M.t end end)
            =>     ->
            =>     sig module M : sig type t = X.M.t end module N : sig type t = M.t end end
            => module A :
            =>   sig module M : sig type t = unit end module N : sig type t = M.t end end
            module F (X : sig module N = List end) = X module A = F(struct module N = List end)
            => module F : functor (X : sig module N = List end) -> sig module N = List end
            => module A : sig module N = List end
            module F (X : sig module N = List end) = struct module L = X.N end
            => module F : functor (X : sig module N = List end) -> sig module L = List end
            module F (X : sig end) : sig module N = X end = struct module N = X end
            => 1:49 `struct module N = X end` signature mismatch: in `N`, this module is not the required alias
            module F (X : sig end) = struct module type S = sig module N = X end end
            => module F :
            =>   functor (X : sig end) -> sig module type S = sig module N = X end end
            module type S = functor (X : sig end) -> sig module N = X end
            => module type S = functor (X : sig end) -> sig module N = X end
            module type S = functor (X : sig module M : sig end end) -> sig module N = X.M end
            => module type S =
            =>   functor (X : sig module M : sig end end) -> sig module N = X.M end
        "#]],
    );
}

#[test]
fn a_module_type_may_be_abstract() {
    cases(
        "",
        expect![[r#"
            module type S module F (X : S) = X module G (X : S) : S = X
            => module type S
            => module F : functor (X : S) -> S
            => module G : functor (X : S) -> S
            module type S module F (X : S) = struct include X end
            => 1:41 `include X` this module's type is abstract, so its items are not known
            module type S module F (X : S) = struct module Y = X end
            => module type S
            => module F : functor (X : S) -> sig module Y : S end
            module F (X : sig module type S module M : S end) = X.M
              module A = F(struct module type S = sig type t end module M = struct
                type t = int end end)
            => module F : functor (X : sig module type S module M : S end) -> X.S
            => module A : sig type t end
            module F (X : sig module type S module M : S end) = X.M
              module B = struct module type S = sig type t end module M = struct type t = int end end
              module A = F(B)
              let f (x : A.t) : B.M.t = x
            => 4:29 `x` this expression has type `A.t`, but `B.M.t` is expected
            module F (X : sig module type S end) (Y : X.S) = Y
              module B = struct module type S = sig type t end end
              module A = F(B)(Int)
              let x : A.t = 1
            => 4:17 `1` this expression has type `int`, but `A.t` is expected
        "#]],
    );
}

#[test]
fn only_a_private_abbreviation_at_the_head_is_unfolded() {
    cases(
        "module F (X : sig type t end) = struct type a = X.t type b = X.t list end",
        expect![[r#"
            module A = F (struct type t = private int end)
            => module A : sig type a = private int type b end
        "#]],
    );
}

#[test]
fn a_forgotten_definition_is_not_unboxed() {
    cases(
        "module F (X : sig type t end) = struct type t = A of X.t [@@unboxed] end",
        expect![[r#"
            module A = F (struct type t = B end)
            => module A : sig type t end
        "#]],
    );
}
