//! The relaxed value restriction, and the variables that it leaves.

use expect_test::expect;

use crate::support::cases;

#[test]
fn values_are_generalized() {
    cases(
        "",
        expect![[r#"
            let x = [], None, (fun x -> x), [||], lazy (fun x -> x)
            => val x : 'a list * 'b option * ('c -> 'c) * 'd array * ('e -> 'e) lazy_t
            let f = let g x = x in g
            => val f : 'a -> 'a
            let f = print_newline (); fun x -> x
            => val f : 'a -> 'a
            let f = if Random.bool () then fun x -> x else fun x -> x
            => val f : 'a -> 'a
            let f = match 1 with 0 -> (fun x -> x) | _ -> raise Exit
            => val f : 'a -> 'a
            let f = let open List in map
            => val f : ('a -> 'b) -> 'a list -> 'b list
            let f = let module M = struct let id x = x end in M.id
            => val f : 'a -> 'a
            let f = (fun ~a b -> a, b) 1
            => val f : a:'a -> 'a * int
        "#]],
    );
}

#[test]
fn computations_are_not() {
    cases(
        "",
        expect![[r#"
            let r = ref []
            => val r : '_weak1 list ref
            let f = List.map (fun x -> x)
            => val f : '_weak1 list -> '_weak1 list
            let a = [| [] |]
            => val a : '_weak1 list array
            let f = let r = ref 0 in fun x -> x
            => val f : '_weak1 -> '_weak1
            let f = try fun x -> x with _ -> fun x -> x
            => val f : '_weak1 -> '_weak1
            let f = match Random.int 2 with _ -> fun x -> x
            => val f : '_weak1 -> '_weak1
            let f = let exception E in fun x -> x
            => val f : '_weak1 -> '_weak1
            let f = lazy (Fun.id Fun.id)
            => val f : ('_weak1 -> '_weak1) lazy_t
            let a, b = ref None, fun x -> x
            => val a : '_weak1 option ref
            => val b : '_weak2 -> '_weak2
            let a = ref None and b x = x
            => val a : '_weak1 option ref
            => val b : 'a -> 'a
            let x = let r = ref [] in r := [1]; r := [true]
            => 1:43 `true` this expression has type `bool`, but `int` is expected
        "#]],
    );
}

#[test]
fn covariant_variables_are_generalized() {
    cases(
        "
        type +'a source
        type 'a opaque
        type 'a sink = 'a -> unit
        type 'a cell = { mutable content : 'a }
        type 'a phantom = int",
        expect![[r#"
            let x = List.rev []
            => val x : 'a list
            let x = Fun.id (fun () -> [])
            => val x : unit -> 'a list
            let x : _ source = Obj.magic ()
            => val x : 'a source
            let x : _ opaque = Obj.magic ()
            => val x : '_weak1 opaque
            let x : _ sink = Obj.magic ()
            => val x : '_weak1 sink
            let x : _ sink sink = Obj.magic ()
            => val x : '_weak1 sink sink
            let x : _ phantom = Obj.magic ()
            => val x : 'a phantom
            let x = { content = [] }
            => val x : '_weak1 list cell
            let x = Fun.id ([], ref [])
            => val x : 'a list * '_weak1 list ref
        "#]],
    );
}

#[test]
fn later_items_fix_weak_variables() {
    cases(
        "",
        expect![[r#"
            let r = ref [] let () = r := [1]
            => val r : int list ref
            let r = ref [] let s = ref [] let () = r := !s
            => val r : '_weak1 list ref
            => val s : '_weak1 list ref
            let r = ref None let get () = !r let pair x = x, !r
            => val r : '_weak1 option ref
            => val get : unit -> '_weak1 option
            => val pair : 'a -> 'a * '_weak1 option
            let r = ref [] let () = r := [1] let () = r := [true]
            => 1:49 `true` this expression has type `bool`, but `int` is expected
            type t = A let r = ref [] let () = r := [A]
            => type t = A
            => val r : t list ref
            let r = ref [] type t = A let () = r := [A]
            => 1:42 `A` this expression has type `t`, but `'a` is expected
            let r = ref [] type t = int let () = r := [(1 : t)]
            => val r : int list ref
            => type t = int
            let r = ref [] let () = r := [!r]
            => 1:31 `!r` this expression has type `'a list`, but `'a` is expected
            let r : 'a list ref = ref []
            => val r : '_a list ref
        "#]],
    );
}
