//! Local modules, types that leave their scope, and weak variables in modules.

use expect_test::expect;

use crate::support::cases;

#[test]
fn a_local_type_cannot_escape() {
    cases(
        "",
        expect![[r#"
            let x = let open Set.Make(String) in empty
            => val x : Set.Make(String).t
            let x = let open Set.Make(String) in elements empty
            => val x : String.t list
            let x = let open struct type t = A end in A
            => 1:43 `A` this expression has type `t`, but `'a` is expected
            let x = let open struct type t = int let y : t = 1 end in y
            => val x : int
            let x = let module M = Set.Make(String) in M.empty
            => val x : Set.Make(String).t
            let x = let module M = struct type t = A end in M.A
            => 1:49 `M.A` this expression has type `M.t`, but `'a` is expected
            let x = let module M = struct type t = int let y : t = 1 end in M.y
            => val x : int
            let x = let module M = struct module N = struct type t = int end
                let y : N.t = 1 end in M.y
            => val x : int
            let x = let module M = List in M.length
            => val x : 'a list -> int
            let x = let module M = Buffer in M.create 1
            => val x : Buffer.t
            let x = let module O = struct type t = int let compare = compare end in
                let module M = Set.Make(O) in M.empty
            => 2:35 `M.empty` this expression has type `M.t`, but `'a` is expected
            let x = let module O = String in let module M = Set.Make(O) in M.empty
            => val x : Set.Make(String).t
            let f (type a) (c : a -> a -> int) l = let module S = Set.Make(struct type t = a
                let compare = c end) in S.elements (S.of_list l)
            => val f : ('a -> 'a -> int) -> 'a list -> 'a list
        "#]],
    );
}

#[test]
fn a_local_module_shares_the_variables_around_it() {
    cases(
        "",
        expect![[r#"
            let f (x : 'a) = let module M = struct let y : 'a = 1 end in x
            => val f : 'a -> 'a
            let f (x : 'a) = let module M = struct type t = 'a end in x
            => 1:49 `'a` the type variable `'a` is not a parameter of this declaration
            let f x = let module M = struct let y = x end in M.y
            => val f : 'a -> 'a
            let f x = let module M : sig val y : 'a end = struct let y = x end in M.y
            => 1:47 `struct let y = x end` signature mismatch: the value `y` has type `'_weak1`, but `'a` is required
            let f x = let module M : sig val y : int end = struct let y = x end in M.y
            => val f : int -> int
            let f x = let module M : sig type t val y : t end = struct type t = int let y = x end in 1
            => val f : int -> int
            let f x = let module M : sig type t val y : t end = struct type t = A let y = x end in 1
            => 1:53 `struct type t = A let y = x end` signature mismatch: the value `y` has type `'_weak1`, but `t` is required
            let f x = let module M = struct type t = int let y : t = x end in 1
            => val f : int -> int
            let f x = let module M = struct let y = x end in let module N :
                module type of M = M in N.y
            => 2:20 `M` the type of this module has weak type variables
            let f x = let module M = struct let y = x end in let module N = struct module type S =
                module type of M end in 1
            => 2:20 `M` the type of this module has weak type variables
            let f x = let module F (X : sig type t val v : t end) = struct let y = x, X.v end in
                let module N = F(struct type t = int let v = 1 end) in N.y
            => val f : 'a -> 'a * int
            let f x = let module F (X : sig type t val v : t end) = struct let y = [x; X.v] end in 1
            => 1:76 `X.v` this expression has type `X.t`, but `'a` is expected
        "#]],
    );
}

#[test]
fn a_local_module_may_be_a_value() {
    cases(
        "",
        expect![[r#"
            let x = let module M = struct let r = ref [] end in M.r
            => val x : '_weak1 list ref
            let x = let module M = struct let f x = x end in M.f
            => val x : 'a -> 'a
            let x = let module M = struct exception E let f x = x end in M.f
            => val x : '_weak1 -> '_weak1
            let x = let module M = Set.Make(String) in fun x -> x
            => val x : '_weak1 -> '_weak1
            let x = let module M = struct type t = .. type t += A end in fun x -> x
            => val x : '_weak1 -> '_weak1
            let x = let module M = struct type t
                module type S = sig end include List open List end in fun x -> x
            => 2:29 `include List` the type `t` is already defined in this structure or signature
            let x = let module M = struct ;; print_string "" end in fun x -> x
            => val x : 'a -> 'a
            let x = let module M = struct ;; 1 end in fun x -> x
            => val x : 'a -> 'a
            let x = let module M = (List : sig end) in fun x -> x
            => val x : 'a -> 'a
            let x = let module F (X : sig end) = struct let r = ref 1 end in fun x -> x
            => val x : 'a -> 'a
            let x = let module M = struct exception E = Not_found end in fun x -> x
            => val x : 'a -> 'a
            let x = let open List in fun x -> x
            => val x : 'a -> 'a
            let x = let open Set.Make(String) in fun x -> x
            => val x : '_weak1 -> '_weak1
        "#]],
    );
}

#[test]
fn a_weak_variable_takes_no_younger_type() {
    cases(
        "",
        expect![[r#"
            module F (X : sig end) = struct let r = ref [] end
            => module F : functor (X : sig end) -> sig val r : '_weak1 list ref end
            module F (X : sig end) = struct let r = ref [] end
              module A = F(List)
              module B = F(String)
              let () = A.r := [1]
            => module F : functor (X : sig end) -> sig val r : int list ref end
            => module A : sig val r : int list ref end
            => module B : sig val r : int list ref end
            module F (X : sig type t val v : t end) = struct let r = ref [] let () = r := [X.v] end
            => module F :
            =>   functor (X : sig type t val v : t end) -> sig val r : X.t list ref end
            module F (X : sig type t val v : t end) = struct let r = ref [] end
              module A = F(struct type t = int let v = 1 end)
              let () = A.r := ["a"]
            => module F :
            =>   functor (X : sig type t val v : t end) -> sig val r : string list ref end
            => module A : sig val r : string list ref end
            let r = ref [] module F (X : sig type t val v : t end) = struct let () = r := [X.v] end
            => 1:80 `X.v` this expression has type `X.t`, but `'a` is expected
            module M = struct let r = ref [] end module N : sig val r : int list ref end = M
            => module M : sig val r : int list ref end
            => module N : sig val r : int list ref end
            module M = struct let r = ref [] end module N : sig val r : 'a list ref end = M
            => 1:79 `M` signature mismatch: the value `r` has type `'_weak1 list ref`, but `'a list ref` is required
            module M : sig type t val r : t list ref end = struct type t = A let r = ref [] end
            => module M : sig type t val r : t list ref end
            module M : sig type t val r : t list ref end = struct let r = ref [] type t = A end
            => 1:48 `struct let r = ref [] type t = A end` signature mismatch: the value `r` has type `'_weak1 list ref`, but `t list ref` is required
            module M : sig type t val r : t list ref end = struct let r = ref [] type t = int end
            => module M : sig type t val r : t list ref end
            module M = struct type t = A let r = ref [] end
              module N : sig type t val r : t list ref end = M
            => 2:50 `M` signature mismatch: the value `r` has type `'_weak1 list ref`, but `M.t list ref` is required
            module M = struct type t = A let r = ref [] end let () = M.r := [M.A]
            => 1:66 `M.A` this expression has type `M.t`, but `'a` is expected
            module M = struct type t = A let r = ref [] end include M let () = r := [A]
            => 1:74 `A` this expression has type `t`, but `'a` is expected
            include struct type t = A let r = ref [] end let () = r := [A]
            => 1:61 `A` this expression has type `t`, but `'a` is expected
            module M = struct let r = ref [] end module type S = module type of M
            => 1:69 `M` the type of this module has weak type variables
            module M = struct let r = ref [] end
              let () = M.r := [1]
              module type S = module type of M
            => module M : sig val r : int list ref end
            => module type S = sig val r : int list ref end
            module F (X : sig type t val r : t list ref end) = struct end
              module M = F(struct type t = A let r = ref [] end)
            => module F : functor (X : sig type t val r : t list ref end) -> sig end
            => module M : sig end
            module F (X : sig type t val r : t list ref end) = struct let s = X.r end
              module M = F(struct type t = int let r = ref [] end)
            => module F :
            =>   functor (X : sig type t val r : t list ref end) ->
            =>     sig val s : X.t list ref end
            => module M : sig val s : int list ref end
        "#]],
    );
}

#[test]
fn a_dropped_argument_may_be_local() {
    cases(
        "type 'a tag = int",
        expect![[r#"
            let v = let module M = struct type t = A end in (1 : M.t tag)
            => val v : int
            let v = let open struct type t = A end in ([1] : t list tag list)
            => val v : int list
            let v = let module M = struct type t = bool end in (1 : M.t tag)
            => val v : int
        "#]],
    );
}
