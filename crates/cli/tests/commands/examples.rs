//! The files in `examples/`, which the README points to.

use expect_test::expect;

use crate::milner;

#[test]
fn the_tour_has_the_signature_that_ocamlc_prints() {
    expect![[r#"
        val compose : ('a -> 'b) -> ('c -> 'a) -> 'c -> 'b
        type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
        val fold : ('a -> 'b -> 'b) -> 'a tree -> 'b -> 'b
        val to_list : 'a tree -> 'a list
        val cache : '_weak1 list ref
        val describe : ?width:int -> name:string -> int -> string
        module Largest :
          functor (Order : Map.OrderedType) ->
            sig val of_tree : Order.t tree -> Order.t option end
        module Last_word : sig val of_tree : String.t tree -> String.t option end
        exit 0
    "#]]
    .assert_eq(&milner(&["check", "-"], example("tour.ml")).to_string());
}

#[test]
fn each_mistake_is_reported_once() {
    let run = milner(&["check", "-"], example("mistakes.ml"));
    let errors = run.errors.lines().filter_map(|line| line.strip_prefix("<stdin>:"));
    let lines: Vec<_> = errors.filter_map(|error| error.split(':').next()).collect();
    assert_eq!((run.code, lines), (1, vec!["5", "7", "9"]));
}

#[test]
fn the_equations_have_a_unifier() {
    expect![[r#"
        'x = g('z)
        'y = int
        'w = g(int)
        'items = int list
        exit 0
    "#]]
    .assert_eq(&milner(&["unify"], example("equations.txt")).to_string());
}

fn example(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../examples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}
