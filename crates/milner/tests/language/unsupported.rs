//! Valid OCaml outside the language gets no verdict, and the construct is named.

use expect_test::expect;

use crate::support::cases;

#[test]
fn constructs() {
    cases(
        "",
        expect![[r#"
            let o = object method m = 1 end
            => no verdict: 1:9 `object` objects and classes are not supported
            let f o = o#m
            => no verdict: 1:12 `#` objects and classes are not supported
            let f (o : < m : int >) = o
            => no verdict: 1:12 `<` objects and classes are not supported
            class c = object end
            => no verdict: 1:1 `class` objects and classes are not supported
            let x = `A
            => no verdict: 1:9 ``` polymorphic variants are not supported
            let f = function `A -> 1
            => no verdict: 1:18 ``` polymorphic variants are not supported
            type _ t = Int : int t
            => no verdict: 1:12 `Int : int t` constructors in GADT syntax are not supported
            type t = | let f (x : t) = match x with _ -> .
            => no verdict: 1:46 `.` refutation cases, `-> .`, are not supported
            module type S = sig end let f (module M : S) = ()
            => no verdict: 1:32 `module` first-class modules are not supported
            module rec M : sig end = struct end
            => no verdict: 1:8 `rec` recursive modules are not supported
            let f a = a.{0}
            => no verdict: 1:12 `.{0}` Bigarray indices, `a.{i}`, are not supported
            let s = Stream.of_list [1]
            => no verdict: 1:9 `Stream` the library module `Stream` is not supported
            let f (o : < < m : int >; .. >) = o
            => no verdict: 1:12 `<` objects and classes are not supported
        "#]],
    );
}

#[test]
fn earlier_items_are_still_checked() {
    cases(
        "",
        expect![[r#"
            let x = 1 let y = `A
            => no verdict: 1:19 ``` polymorphic variants are not supported
            let x = 1 + "a" let y = `A
            => 1:13 `"a"` this expression has type `string`, but `int` is expected
            => 1:25 ``` polymorphic variants are not supported
        "#]],
    );
}
