//! Checking goes on after an ill-typed declaration or module, and reports nothing that follows
//! from it.

use expect_test::expect;

use crate::support::check;

#[test]
fn a_wrong_type_leaves_its_names_bound() {
    let source = "
        type t = A of missing | B
        type r = { field : 'a }
        exception E of absent
        let uses (x : t) r = A x, B, r.field, E 1
        let own = 1 + ()";
    check(
        source,
        expect![[r#"
        1:15 `missing` unbound type `missing`
        2:20 `'a` the type variable `'a` is not a parameter of this declaration
        3:16 `absent` unbound type `absent`
        5:15 `()` this expression has type `unit`, but `int` is expected
    "#]],
    );
}

#[test]
fn a_wrong_item_leaves_the_rest_of_its_module() {
    let source = "
        module M = struct
          let wrong = 1 + true
          let right = 1
        end
        module N : sig val wrong : string val right : int end = M
        let own = M.wrong ^ M.right";
    check(
        source,
        expect![[r#"
        2:19 `true` this expression has type `bool`, but `int` is expected
        6:21 `M.right` this expression has type `int`, but `string` is expected
    "#]],
    );
}

#[test]
fn a_missing_module_may_have_any_item() {
    let source = "
        module A = Missing
        module B = Set.Make (A)
        module C = struct include Absent let x = anything end
        let uses = A.x, B.empty, C.other
        let own = nothing";
    check(
        source,
        expect![[r#"
        1:12 `Missing` unbound module `Missing`
        3:27 `Absent` unbound module `Absent`
        5:11 `nothing` unbound value `nothing`
    "#]],
    );
}

#[test]
fn a_mismatch_names_the_item_and_the_module_that_has_it() {
    let source = "
        module type S = sig module Inner : sig type t = A | B val x : t end end
        module Lacks : S = struct module Inner = struct type t = A | B end end
        module Order : S = struct module Inner = struct type t = B | A let x = A end end
        module Value : S = struct module Inner = struct type t = A | B let x = 1 end end
        module Shape : S = struct module Inner () = struct end end";
    check(
        source,
        expect![[r#"
        2:20 `struct module Inner = struct type t = A | B end end` signature mismatch: in `Inner`, the value `x` is required but not provided
        3:20 `struct module Inner = struct type t = B | A let x = A end end` signature mismatch: in `Inner`, the type `t` differs from its declaration: it has `B` where `A` is required
        4:20 `struct module Inner = struct type t = A | B let x = 1 end end` signature mismatch: in `Inner`, the value `x` has type `int`, but `Inner.t` is required
        5:20 `struct module Inner () = struct end end` signature mismatch: in `Inner`, a structure is required, but this is a functor
    "#]],
    );
}

#[test]
fn a_weak_variable_that_a_wrong_item_would_fix_is_not_reported() {
    let source = "
        module M = struct let c = ref None let () = c := Some (1 + true) end
        module type S = module type of M
        module N : S = M";
    check(
        source,
        expect![[r#"
        1:60 `true` this expression has type `bool`, but `int` is expected
    "#]],
    );
}
