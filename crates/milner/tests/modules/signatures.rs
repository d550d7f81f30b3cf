//! Signatures, ascription and `module type of`.

use expect_test::expect;

use crate::support::cases;

#[test]
fn only_values_can_be_declared_twice() {
    cases(
        "",
        expect![[r#"
            module type S = sig val x : int val x : string end
            => module type S = sig val x : string end
            module type S = sig type t type t end
            => 1:28 `type t` the type `t` is already defined in this structure or signature
            module type S = sig module M : sig end module M : sig end end
            => 1:40 `module M : sig end` the module `M` is already defined in this structure or signature
            module type S = sig module type T module type T end
            => 1:35 `module type T` the module type `T` is already defined in this structure or signature
            module type S = sig exception E exception E end
            => 1:33 `exception E` the exception or extension constructor `E` is already defined in this structure or signature
        "#]],
    );
}

#[test]
fn items_of_signatures() {
    cases(
        "",
        expect![[r#"
            module type S = sig val f : 'a. 'a -> 'a end
            => 1:31 `.` expected a declaration, or `end` to close `sig`, found `.`
            module type S = sig val f : _ -> _ val g : 'b -> 'a val h : ('a list as 'b) -> 'b end
            => module type S =
            =>   sig val f : 'a -> 'b val g : 'b -> 'a val h : 'a list -> 'a list end
            module type S = sig val f : ('a list as 'a) end
            => 1:21 `val f : ('a list as 'a)` a type would contain itself
            module type S = sig val f : '_a -> int end
            => 1:29 `'_a` a type variable's name cannot start with `_`
            module type S = sig type t = A type u = t = A ;; val x : t end
            => module type S = sig type t = A type u = t = A val x : t end
            module type S = sig open List val x : int t end
            => module type S = sig val x : int List.t end
            module type S = sig module M : sig type t end open M val x : t end
            => module type S = sig module M : sig type t end val x : M.t end
            module type S = sig open Set.Make(String) val x : t end
            => module type S = sig val x : Set.Make(String).t end
            module type S = sig open! Map.Make(String) val x : key t end
            => module type S = sig val x : Map.Make(String).key Map.Make(String).t end
            module type S = sig exception E = Not_found end
            => 1:33 `=` expected a declaration, or `end` to close `sig`, found `=`
        "#]],
    );
}

#[test]
fn local_substitutions_leave_no_item() {
    cases(
        "",
        expect![[r#"
            module type S = sig type t := int val x : t end
            => module type S = sig val x : int end
            module type S = sig type 'a t := 'a list and u := int val x : u t end
            => module type S = sig val x : int list end
            module type S = sig type t := t list end
            => 1:31 `t` unbound type `t`
            module type S = sig type t type t := int val x : t end
            => module type S = sig type t val x : int end
            module type S = sig type t := int type t val x : t end
            => module type S = sig type t val x : t end
            module type S = sig type t := private int val x : t end
            => 1:21 `type t := private int` only an abbreviation can follow `:=`
            module type S = sig module M := List val x : int M.t end
            => module type S = sig val x : int List.t end
            module type S = sig module M := Set.Make(String) val x : M.t end
            => module type S = sig val x : Set.Make(String).t end
            module type S = sig module M := List module N = M end
            => module type S = sig module N = List end
            module type S = sig module type T := sig type t end module M : T
                module N : T include T end
            => module type S =
            =>   sig module M : sig type t end module N : sig type t end type t end
        "#]],
    );
}

#[test]
fn included_signatures_can_be_shadowed() {
    cases(
        "",
        expect![[r#"
            module type A = sig type t val x : t end module type B = sig include A include A end
            => module type A = sig type t val x : t end
            => module type B = sig type t val x : t end
            module type A = sig type t val x : t end module type B = sig include A type t end
            => 1:62 `include A` this signature would have to mention the type `t`, which has no name here
            module type A = sig type t val x : t end module type B = sig type t include A end
            => 1:69 `include A` the type `t` is already defined in this structure or signature
            module type A = sig type t val x : t end
              module type B = sig type t include A with type t := t end
            => module type A = sig type t val x : t end
            => module type B = sig type t val x : t end
            module type A = sig type t val x : t end
              module type B = sig include A include A with type t = t end
            => module type A = sig type t val x : t end
            => module type B = sig type t val x : t end
            module type A = sig type t val x : t end
              module type B = sig include A val y : t include A end
            => 2:33 `val y : t` this signature would have to mention the type `t`, which has no name here
            module type A = sig type t = int val x : t end module type B = sig include A type t end
            => module type A = sig type t = int val x : t end
            => module type B = sig val x : int type t end
            module type A = sig module M : sig type t end val x : M.t end
              module type B = sig include A module M : sig end end
            => 2:23 `include A` this signature would have to mention the type `t`, which has no name here
        "#]],
    );
}

#[test]
fn a_value_must_be_at_least_as_general() {
    cases(
        "",
        expect![[r#"
            module M : sig val f : ?x:int -> unit -> int end = struct let f ~x () = x end
            => 1:52 `struct let f ~x () = x end` signature mismatch: the value `f` has type `x:'a -> unit -> 'a`, but `?x:int -> unit -> int` is required
            module M : sig val f : x:int -> y:int -> int end = struct let f ~y ~x = x + y end
            => 1:52 `struct let f ~y ~x = x + y end` signature mismatch: the value `f` has type `y:int -> x:int -> int`, but `x:int -> y:int -> int` is required
            module M : sig val f : int -> int end = struct let f ?(y=1) x = x + y end
            => 1:41 `struct let f ?(y=1) x = x + y end` signature mismatch: the value `f` has type `?y:int -> int -> int`, but `int -> int` is required
            module M : sig val x : int val x : string end = struct let x = "" end
            => module M : sig val x : string end
            module M : sig val x : int end = struct let x = 1 let x = "" end
            => 1:34 `struct let x = 1 let x = "" end` signature mismatch: the value `x` has type `string`, but `int` is required
            module M : sig val f : 'a -> 'b -> 'a end = struct let f (x : 'a) (y : 'a) = x end
            => 1:45 `struct let f (x : 'a) (y : 'a) = x end` signature mismatch: the value `f` has type `'a -> 'a -> 'a`, but `'a -> 'b -> 'a` is required
            module M : sig val ( + ) : int val ( let* ) : int val ( .%() ) : int val ( mod ) : int
                val ( * ) : int end = struct let ( + ) = 1 let ( let* ) = 1 let ( .%() ) = 1
                let ( mod ) = 1 let ( * ) = 1 end
            => module M :
            =>   sig
            =>     val ( + ) : int
            =>     val ( let* ) : int
            =>     val ( .%() ) : int
            =>     val ( mod ) : int
            =>     val ( * ) : int
            =>   end
        "#]],
    );
}

#[test]
fn a_type_must_be_stored_in_the_same_way() {
    cases(
        "",
        expect![[r#"
            module M : sig type t = {x : float} end = struct type f = float type t = {x : f} end
            => module M : sig type t = { x : float; } end
            module M : sig type f type t = {x : f} end = struct type f = float type t = {x : f} end
            => 1:46 `struct type f = float type t = {x : f} end` signature mismatch: the type `t` differs from its declaration: its values are represented differently
            module F (X : sig type f end) = struct type t = {x : X.f} end
              module A = F(struct type f = float end)
              module B : sig type t = {x : float} end = A
            => 3:45 `A` signature mismatch: the type `t` differs from its declaration: its values are represented differently
            module M : sig type t = A of int end = struct type t = A of int [@@unboxed] end
            => 1:40 `struct type t = A of int [@@unboxed] end` signature mismatch: the type `t` differs from its declaration: its values are represented differently
            module M : sig type t [@@immediate] end = struct type t = A | B end
            => module M : sig type t [@@immediate] end
            module M : sig type t [@@immediate] end = struct type t = bool end
            => module M : sig type t [@@immediate] end
            module F (X : sig type t end) = struct type t = X.t end
              module M : sig type t [@@immediate] end = F(Int)
            => 2:45 `F(Int)` signature mismatch: the type `t` differs from its declaration: it is not immediate
            module F (X : sig type t end) = struct type t = X.t end
              module A = F(Int)
              type u = A.t [@@immediate]
            => 3:3 `type u = A.t [@@immediate]` the type `u` is marked immediate, but may be a pointer
        "#]],
    );
}

#[test]
fn module_types_must_be_equivalent() {
    cases(
        "",
        expect![[r#"
            module M : sig module type S end = struct module type S = sig end end
            => module M : sig module type S end
            module M : sig module type S = sig end end = struct module type S end
            => 1:46 `struct module type S end` signature mismatch: in `S`, one of the module types is abstract
            module M : sig module type S = sig val x : int val y : int end end = struct
                module type S = sig val y : int val x : int end end
            => 1:70 `struct` signature mismatch: in `S`, `y` is out of order
            module M : sig module type S = sig type t type u end end = struct module type S = sig
                type u type t end end
            => module M : sig module type S = sig type t type u end end
            module M : sig module type S = sig val x : int end end = struct module type S = sig
                val x : int val y : int end end
            => 1:58 `struct module type S = sig` signature mismatch: in `S`, the value `y` is required but not provided
            module M : sig module type S = sig val x : int end end = struct module type S = sig
                val x : string val x : int end end
            => module M : sig module type S = sig val x : int end end
            module M : sig module type S = sig val x : int end end = struct module type S = sig
                type t = int val x : t end end
            => 1:58 `struct module type S = sig` signature mismatch: in `S`, the type `t` is required but not provided
        "#]],
    );
}

#[test]
fn module_type_of() {
    cases(
        "",
        expect![[r#"
            module M = struct type t = A let x = A end module type S = module type of M
            => module M : sig type t = A val x : t end
            => module type S = sig type t = A val x : t end
            module M = struct type t = A let x = A end
              module type S = module type of struct include M end
            => module M : sig type t = A val x : t end
            => module type S = sig type t = M.t = A val x : t end
            module M = struct type t module N = struct type u end module O = N end
              module type S = module type of M
            => module M : sig type t module N : sig type u end module O = N end
            => module type S = sig type t module N : sig type u end module O = N end
            module M = struct type t module N = struct type u end module O = N end
              module type S = module type of struct include M end
            => module M : sig type t module N : sig type u end module O = N end
            => module type S = sig type t = M.t module N = M.N module O = N end
            module M = struct type t end module N = M module type S = module type of N
            => module M : sig type t end
            => module N = M
            => module type S = sig type t = M.t end
            module type S = module type of Unit
            => module type S =
            =>   sig
            =>     type t = unit = ()
            =>     val equal : t -> t -> bool
            =>     val compare : t -> t -> int
            =>     val to_string : t -> string
            =>   end
            module F (X : sig end) = struct type t end module type S = module type of F
            => module F : functor (X : sig end) -> sig type t end
            => module type S = functor (X : sig end) -> sig type t end
            module F (X : sig end) = struct type t end module type S = module type of F(List)
            => module F : functor (X : sig end) -> sig type t end
            => module type S = sig type t = F(List).t end
            module F (X : sig end) = struct type t end module G = F module type S = module type of G
            => module F : functor (X : sig end) -> sig type t end
            => module G = F
            => module type S = functor (X : sig end) -> sig type t = F(X).t end
            module F (X : sig type t end) = struct module type S = module type of X end
              module A = F(Int)
            => module F :
            =>   functor (X : sig type t end) -> sig module type S = sig type t end end
            => module A : sig module type S = sig type t end end
            module type O = sig type t end module M : O = Int module type S = module type of M
            => module type O = sig type t end
            => module M : O
            => module type S = O
            module type O = sig type t end
              module M : O = Int
              module N = M
              module type S = module type of N
            => module type O = sig type t end
            => module M : O
            => module N = M
            => module type S = sig type t = M.t end
            module type O = sig type t end
              module M : O = Int
              module N = (M : O)
              module P = struct include M end
            => module type O = sig type t end
            => module M : O
            => module N : O
            => module P : sig type t = M.t end
        "#]],
    );
}

#[test]
fn a_local_substitution_is_a_plain_abbreviation() {
    cases(
        "",
        expect![[r#"
            module type S = sig type t := private int end
            => 1:21 `type t := private int` only an abbreviation can follow `:=`
            module type S = sig type t := A end
            => 1:21 `type t := A` only an abbreviation can follow `:=`
        "#]],
    );
}
