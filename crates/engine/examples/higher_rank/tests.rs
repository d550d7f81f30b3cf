use crate::rules::Checker;
use crate::support::assert_answers;

const ASSUMPTIONS: &str = "\
assume n : int
assume s : text
assume same : forall[a] a -> a
assume either : forall[a] (a, a) -> a
assume box : forall[a] a -> box[a]
assume unbox : forall[a] box[a] -> a
assume boxed : box[forall[a] a -> a]
assume put : forall[a] (a, box[a]) -> box[a]
assume pipe : forall[a b] (a, a -> b) -> b
assume run : forall[a] (forall[s] ST[s, a]) -> a
assume pure : forall[s a] a -> ST[s, a]
assume cell : forall[s a] a -> ST[s, Ref[s, a]]";

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    assert_answers::<Checker>(ASSUMPTIONS, cases);
}

#[test]
fn a_polymorphic_parameter_needs_an_annotation() {
    check(&[
        ("fun (f : forall[a] a -> a) -> f(f)", "forall[a] (forall[b] b -> b) -> a -> a"),
        (
            "fun b -> either(b, boxed)",
            "error: the parameter b needs an annotation for box[forall[a] a -> a]",
        ),
        (
            "fun (f : some[r] forall[a] a -> r) -> either(f(n), f(s))",
            "forall[a] (forall[b] b -> a) -> a",
        ),
        (
            "fun (b : some[a] box[a]) -> either(b, boxed)",
            "error: the parameter b needs an annotation for forall[a] a -> a",
        ),
    ]);
}

#[test]
fn the_less_polymorphic_type_wins_unless_an_annotation_is_rigid() {
    check(&[
        ("box(same)", "forall[a] box[a -> a]"),
        ("box(same : forall[a] a -> a)", "box[forall[a] a -> a]"),
        ("box(let f = same in f : forall[a] a -> a)", "box[forall[a] a -> a]"),
        ("box(same : some[a] a -> a)", "forall[a] box[a -> a]"),
        ("fun _ -> same : forall[a] a -> a", "forall[a] a -> (forall[b] b -> b)"),
        ("unbox(boxed)(s)", "text"),
    ]);
}

#[test]
fn arguments_for_bare_variables_come_last() {
    check(&[
        ("put(same, boxed)", "box[forall[a] a -> a]"),
        ("pipe(pure(n), run)", "int"),
        ("either(same, same : forall[a] a -> a)", "forall[a] a -> a"),
    ]);
}

#[test]
fn a_quantified_variable_does_not_escape() {
    check(&[
        ("run(pure(s))", "text"),
        (
            "run(cell(n))",
            "error: cannot unify forall[a] ST[a, Ref[a, int]] with forall[b] ST[b, c]: a quantified variable would escape its scope",
        ),
        (
            "fun x -> (fun y -> x) : forall[a] a -> a",
            "error: cannot unify a -> b with c -> c: c would escape its scope",
        ),
        (
            "(fun x -> n) : forall[a] a -> a",
            "error: cannot unify a -> int with b -> b: int clashes with b",
        ),
    ]);
}

#[test]
fn quantifiers_are_equal_up_to_renaming() {
    check(&[
        ("boxed : box[forall[unused z] z -> z]", "box[forall[a] a -> a]"),
        (
            "fun (f : forall[a] a -> forall[a] a -> a) -> f(n)(s)",
            "(forall[a] a -> (forall[b] b -> b)) -> text",
        ),
        ("(same : forall[int] int -> int) : text -> text", "text -> text"),
        ("(unbox : forall[a] box[a] -> a) : some[f] f[int] -> int", "box[int] -> int"),
    ]);
}

#[test]
fn bad_lines_are_errors() {
    check(&[
        ("fun (x) -> x", "error: expected `:`, found `)`"),
        ("n : (int, int)", "error: expected `->`, found the end"),
        ("n : forall a", "error: expected `[`, found `a`"),
        ("{k = n}", "error: this language has no records or variants"),
        ("n : {}", "error: this language has no records or variants"),
        ("same()", "error: a -> a takes 1 argument(s) and was given 0"),
    ]);
}

#[test]
fn depth_is_limited() {
    let nest = |open: &str, core: &str, close: &str, n| open.repeat(n) + core + &close.repeat(n);
    let too_deep = "error: nested more than 2000 levels deep";
    check(&[
        (&nest("same(", "n", ")", 900), "int"),
        (&nest("let x = n in ", "x", "", 1_900), "int"),
        (&nest("fun x -> ", "n", "", 100_000), too_deep),
        (&nest("", "same", "(same)", 100_000), too_deep),
        (&nest("", "n", " : int", 100_000), too_deep),
        (&format!("n : {}", nest("int -> ", "int", "", 100_000)), too_deep),
    ]);
}
