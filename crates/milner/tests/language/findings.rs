//! What fuzzing found, as the smallest programs that show it.

use expect_test::expect;

use crate::support::cases;

#[test]
fn a_cycle_through_a_dropped_argument_keeps_the_other_arguments_monomorphic() {
    cases(
        "
        type ('a, 'b) first = 'a list list
        let make : 'a -> 'b -> ('a, 'b) first = fun a _ -> [[a]]
        ",
        expect![[r#"
            let g x = let f y = x = make y x in f 1, f true
            => 1:44 `true` this expression has type `bool`, but `int` is expected
        "#]],
    );
}
