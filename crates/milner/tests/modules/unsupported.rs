//! Valid OCaml that gets no verdict.

use expect_test::expect;

use crate::support::cases;

#[test]
fn the_librarys_gadts_and_internal_modules() {
    cases(
        "",
        expect![[r#"
            module X = Sys.Immediate64.Make(Int)(Int64)
              let f = match X.repr with X.Immediate -> 1 | _ -> 2
            => no verdict: 2:29 `X.Immediate` GADTs are not supported
            let f (x : _ format6) = match x with Format (_, s) -> s
            => no verdict: 1:38 `Format (_, s)` GADTs are not supported
            let f (x : _ format6) = match x with CamlinternalFormatBasics.Format (_, s) -> s
            => no verdict: 1:38 `CamlinternalFormatBasics` the library module `CamlinternalFormatBasics` is not supported
            type ('a,'b,'c,'d,'e,'f) t = ('a,'b,'c,'d,'e,'f) CamlinternalFormatBasics.format6
            => no verdict: 1:50 `CamlinternalFormatBasics` the library module `CamlinternalFormatBasics` is not supported
            let make = Bigarray.Array1.create
            => no verdict: 1:12 `Bigarray` the library module `Bigarray` is not supported
            let now = Unix.time ()
            => no verdict: 1:11 `Unix` the library module `Unix` is not supported
        "#]],
    );
}

#[test]
fn constrained_parameters() {
    cases(
        "",
        expect![[r#"
            type 'a t = 'a list constraint 'a = int
            => no verdict: 1:21 `constraint` `constraint` clauses on types are not supported
            type 'a t = (int as 'a) list
            => no verdict: 1:14 `int as 'a` constraints on the parameters of a type, by `as`, are not supported
        "#]],
    );
}

#[test]
fn recursive_and_first_class_modules() {
    cases(
        "",
        expect![[r#"
            module rec M : sig end = struct end
            => no verdict: 1:8 `rec` recursive modules are not supported
            module type S = sig end let m = (module List : S)
            => no verdict: 1:34 `module` first-class modules are not supported
        "#]],
    );
}

#[test]
fn a_cycle_through_a_private_abbreviation() {
    cases(
        "type ('a, 'b) id = private 'b list",
        expect![[r#"
            type node = (node, int) id * string
            => no verdict: 1:13 `(node, int) id` a cycle through a private abbreviation is not supported
            type node = (node, node) id
            => 1:1 `type node = (node, node) id` the abbreviation `node` is cyclic
        "#]],
    );
}
