//! Exceptions, extensible variants and inline records.

use expect_test::expect;

use crate::support::{cases, cases_own_text};

#[test]
fn exceptions() {
    cases(
        "",
        expect![[r#"
            exception E of 'a
            => 1:16 `'a` the type variable `'a` is not a parameter of this declaration
            exception E of (int as 'a) * 'a
            => exception E of int * int
            exception E of {x:int; mutable y: string}
            => exception E of { x : int; mutable y : string; }
            exception E = Not_found
            => exception E
            exception E = Failure
            => exception E of string
            exception E = None
            => 1:11 `E = None` the constructor `None` belongs to another type
            exception E exception E
            => 1:13 `exception E` the exception or extension constructor `E` is already defined in this structure or signature
            exception E type exn += E
            => 1:25 `E` the exception or extension constructor `E` is already defined in this structure or signature
            type t = E exception E
            => type t = E
            => exception E
            exception E type t = E let x = E
            => exception E
            => type t = E
            => val x : t
        "#]],
    );
}

#[test]
fn extensions() {
    cases(
        "",
        expect![[r#"
            type t = .. type t += A type t += A
            => 1:35 `A` the exception or extension constructor `A` is already defined in this structure or signature
            type t = .. type t += A | A
            => 1:27 `A` the exception or extension constructor `A` is already defined in this structure or signature
            type t = .. type t += A of int type t += B = A
            => type t = ..
            => type t += A of int
            => type t += B of int
            type t = .. type t += private A let x = A
            => 1:41 `A` this value of the type `t` cannot be made here: it is private
            type t = .. type t += private A let f = function A -> 1 | _ -> 0
            => type t = ..
            => type t += private A
            => val f : t -> int
            type t = private .. type t += A
            => 1:26 `t` the private type `t` cannot be extended
            module M : sig type t = private .. type t += A end = struct type t = .. type t += A end
              type M.t += B = M.A
            => module M : sig type t = private .. type t += A end
            => type M.t += B
            type exn += A
            => type exn += A
            type exn += private A
            => type exn += private A
            module M : sig exception A end = struct type exn += A end
            => module M : sig exception A end
            module M : sig type exn += A end = struct exception A end
            => module M : sig type exn += A end
            module M : sig type t = private .. end = struct type t = .. end
            => module M : sig type t = private .. end
            module M : sig type t = .. end = struct type t = private .. end
            => 1:34 `struct type t = private .. end` signature mismatch: the type `t` differs from its declaration: it is private
        "#]],
    );
    cases_own_text(
        "",
        expect![[r#"
            type exn += A | B of int
            => type exn += A | B of int
        "#]],
    );
}

#[test]
fn only_an_alias_shares_an_inline_record() {
    cases(
        "",
        expect![[r#"
            module M : sig exception E of int end = struct exception E of int * int end
            => 1:41 `struct exception E of int * int end` signature mismatch: the exception or extension constructor `E` differs from its declaration: it takes other arguments
            module M : sig exception E of {x:int} end = struct exception E of {x:int} end
              let f = function M.E r -> r.x | _ -> 0
            => module M : sig exception E of { x : int; } end
            => val f : exn -> int
            module M = struct exception E of {x:int} end
              exception F = M.E
              let f = function F r -> M.E r | e -> e
            => 3:31 `r` this expression has type `F`, but `E` is expected
            module M = struct type t = A of {x:int} end
              module N = struct include M end
              let f (N.A r) = M.A r
            => 3:23 `r` this expression has type `N.A`, but `M.A` is expected
            module M = struct type t = A of {x:int} end module N = M let f (N.A r) = M.A r
            => module M : sig type t = A of { x : int; } end
            => module N = M
            => val f : N.t -> M.t
            module M = struct exception E of {x:int} end module N = M let f (N.E r) = M.E r
            => module M : sig exception E of { x : int; } end
            => module N = M
            => val f : exn -> exn
            module M = struct type t = A of {x:int} end
              module N = struct module O = M end
              module P = struct include N end
              let f (P.O.A r) = M.A r
            => module M : sig type t = A of { x : int; } end
            => module N : sig module O = M end
            => module P : sig module O = M end
            => val f : P.O.t -> M.t
            module M = struct type t = A of {mutable x:int} end
              module N = M
              let f (N.A r) = r.x <- 1; N.A {r with x = 2}
            => module M : sig type t = A of { mutable x : int; } end
            => module N = M
            => val f : N.t -> N.t
            module M : sig type t = private A of {mutable x:int} end = struct
                type t = A of {mutable x:int} end
              module N = M
              let f (N.A r) = r.x <- 1
            => 4:21 `x` the field `x` of a private record cannot be assigned
            module M = struct type t = A of {x:int} end
              module N = M
              type u = N.t = A of {x:int}
              module O : module type of M = N
            => module M : sig type t = A of { x : int; } end
            => module N = M
            => type u = N.t = A of { x : int; }
            => module O : sig type t = A of { x : int; } end
            module F (X : sig type t end) = struct type t = A of {x:X.t} module I = struct
                type t = B of {y:X.t} end module J = I end
              module M = F(Int)
              let f (M.A r) (M.J.B s) = r.x + s.y, M.I.B s
            => module F :
            =>   functor (X : sig type t end) ->
            =>     sig
            =>       type t = A of { x : X.t; }
            =>       module I : sig type t = B of { y : X.t; } end
            =>       module J = I
            =>     end
            => module M :
            =>   sig
            =>     type t = F(Int).t = A of { x : Int.t; }
            =>     module I : sig type t = F(Int).I.t = B of { y : Int.t; } end
            =>     module J = I
            =>   end
            => val f : M.t -> M.J.t -> int * M.I.t
            type 'a t = ..
              type 'a t += A of {x:'a}
              type 'b t += B = A
              let f = function B r -> r.x | _ -> assert false
            => type 'a t = ..
            => type 'a t += A of { x : 'a; }
            => type 'b t += B of { x : 'b; }
            => val f : 'a t -> 'a
            exception E of {x:int}
              exception F = E
              let f = function F r -> F {r with x = r.x} | e -> e
            => exception E of { x : int; }
            => exception F of { x : int; }
            => val f : exn -> exn
        "#]],
    );
}
