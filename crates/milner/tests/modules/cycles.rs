//! Abbreviations that mention themselves.

use expect_test::expect;

use crate::support::{cases, cases_own_text};

#[test]
fn a_cycle_must_pass_through_a_variant_or_a_record() {
    cases(
        "",
        expect![[r#"
            type 'a t = 'a list and u = int t and 'a v = 'a t t
            => type 'a t = 'a list
            => and u = int t
            => and 'a v = 'a t t
            type t = t list
            => 1:1 `type t = t list` the abbreviation `t` is cyclic
            type t = u and u = t
            => 1:1 `type t = u` the abbreviation `t` is cyclic
            type 'a t = int and u = u t
            => 1:17 `and u = u t` the abbreviation `u` is cyclic
            type 'a t = 'a and u = u t
            => 1:16 `and u = u t` the abbreviation `u` is cyclic
            type 'a ph = int type u = A of u ph
            => type 'a ph = int
            => type u = A of u ph
            type t = private t
            => 1:1 `type t = private t` the abbreviation `t` is cyclic
            type t = private t list
            => 1:1 `type t = private t list` the abbreviation `t` is cyclic
            type t = private u and u = t
            => 1:1 `type t = private u` the abbreviation `t` is cyclic
            type t = t = A
            => 1:1 `type t = t = A` the abbreviation `t` is cyclic
            type t = u = A and u = A
            => type t = u = A
            => and u = A
            type u = A and t = u = A
            => type u = A
            => and t = u = A
            type 'a t = A of 'a list t
            => type 'a t = A of 'a list t
            type 'a t = 'a list t
            => 1:1 `type 'a t = 'a list t` the abbreviation `t` is cyclic
            type 'a t = 'a u list and 'a u = A of 'a list t
            => type 'a t = 'a u list
            => and 'a u = A of 'a list t
            type ('a,'b) t = ('b,'a) u and ('a,'b) u = A of ('a,'b) t * 'a
            => type ('a, 'b) t = ('b, 'a) u
            => and ('a, 'b) u = A of ('a, 'b) t * 'a
        "#]],
    );
    cases_own_text(
        "",
        expect![[r#"
            type 'a ph = int type u = u ph
            => type 'a ph = int
            => type u = int
        "#]],
    );
}

#[test]
fn a_dropped_argument_makes_no_cycle() {
    cases(
        "",
        expect![[r#"
            type 'a ph = int type 'a u = 'a list u ph
            => 1:18 `type 'a u = 'a list u ph` the abbreviation `u` is cyclic
            type ('a,'b) ph = 'b list type u = (u, u) ph
            => 1:27 `type u = (u, u) ph` the abbreviation `u` is cyclic
        "#]],
    );
    cases_own_text(
        "",
        expect![[r#"
            type 'a ph = int type u = u ph list * u ph
            => type 'a ph = int
            => type u = int list * int
            type 'a ph = int type 'a u = 'a u ph -> 'a
            => type 'a ph = int
            => type 'a u = int -> 'a
            type 'a ph = int type u = u list ph
            => type 'a ph = int
            => type u = int
            type 'a ph = int type u = v ph and v = u list
            => type 'a ph = int
            => type u = int
            => and v = u list
            type 'a ph = int type u = v list and v = u ph
            => type 'a ph = int
            => type u = v list
            => and v = int
            type ('a,'b) ph = 'b list type u = (u, int) ph let f (x : u) = 1 :: x
            => type ('a, 'b) ph = 'b list
            => type u = int list
            => val f : u -> u
            type 'a ph = int type u = private u ph
            => type 'a ph = int
            => type u = private int
        "#]],
    );
}
