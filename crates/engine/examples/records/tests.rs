use crate::rules::Checker;
use crate::support::assert_answers;

const ASSUMPTIONS: &str = "\
assume n : int
assume s : text
assume either : forall[a] (a, a) -> a
assume now : () -> time
assume area : forall[r] {w : int, h : int | r} -> int
assume show : [Some : int, None : {}] -> text";

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    assert_answers::<Checker>(ASSUMPTIONS, cases);
}

#[test]
fn records_are_extended_selected_and_restricted() {
    check(&[
        ("fun r -> {new = r.old | {r - old}}", "forall[a b] {old : a | b} -> {new : a | b}"),
        ("area({h = n, name = s, w = n})", "int"),
        (
            "area({w = n})",
            "error: cannot unify {w : int} with {h : int, w : int | a}: the first lacks the label h",
        ),
        ("fun r -> r.a.b", "forall[a b c] {a : {b : a | b} | c} -> a"),
        (
            "let get = fun r -> r.k in {i = get({k = n}), t = get({j = n, k = s})}",
            "{i : int, t : text}",
        ),
        (
            "fun r -> either({p = n | r}, {q = s | r})",
            "error: cannot unify {q : text | a} with {p : int | a}: the first lacks the label p, and the second lacks the label q",
        ),
    ]);
}

#[test]
fn a_repeated_label_hides_the_older_field() {
    check(&[
        ("{k = s, j = n, k = n}", "{j : int, k : text, k : int}"),
        ("{k = s | {k = n}}.k", "text"),
        ("{{k = s, k = n} - k}.k", "int"),
        (
            "either({k = s, k = n}, {k = n, k = s})",
            "error: cannot unify {k : int, k : text} with {k : text, k : int}: text clashes with int",
        ),
    ]);
}

#[test]
fn a_match_is_closed_unless_it_has_a_default() {
    check(&[
        (
            "fun v -> match v { :Ok x -> x | :Failed _ -> n }",
            "forall[a] [Failed : a, Ok : int] -> int",
        ),
        (
            "fun v -> match v { :Skip _ -> :Done n | other -> other }",
            "forall[a b] [Done : int, Skip : a | b] -> [Done : int | b]",
        ),
        ("show(:Some n)", "text"),
        (
            "show(:Many n)",
            "error: cannot unify [Many : int | a] with [None : {}, Some : int]: the second lacks the label Many",
        ),
        (":Outer :Inner {}", "forall[a b] [Outer : [Inner : {} | a] | b]"),
        ("match :A n { :A x -> x }", "int"),
    ]);
}

#[test]
fn calls_have_any_number_of_arguments() {
    check(&[
        ("{at = now()}", "{at : time}"),
        ("fun -> n", "() -> int"),
        ("fun f -> f()", "forall[a] (() -> a) -> a"),
        ("now(n)", "error: () -> time takes 0 argument(s) and was given 1"),
    ]);
}

#[test]
fn bad_lines_are_errors() {
    check(&[
        ("", "error: expected an expression, found the end"),
        ("{k = n", "error: expected `}`, found the end"),
        ("n n", "error: expected the end, found `n`"),
        ("fun let -> n", "error: expected `->`, found `let`"),
        ("λ", "error: expected an expression, found `λ`"),
        ("missing", "error: unknown name missing"),
        ("n : int", "error: this language has no annotations"),
        ("assume bad : forall[r] {r} -> r", "error: r is used both as a type and as a row"),
        ("assume bad : {k : int | r}", "error: no `forall` binds r"),
        ("assume bad : (forall[a] a) -> int", "error: this language has no `forall` inside a type"),
    ]);
}

#[test]
fn depth_is_limited() {
    let nest = |open: &str, core: &str, close: &str, n| open.repeat(n) + core + &close.repeat(n);
    let too_deep = "error: nested more than 2000 levels deep";
    check(&[
        (&nest("{k = ", "n", "}.k", 900), "int"),
        (&nest("let x = n in ", "x", "", 1_900), "int"),
        (&nest("(", "n", ")", 100_000), too_deep),
        (&nest("", "n", ".k", 100_000), too_deep),
        (&nest("(", "n", &format!("{})", ".k".repeat(100)), 100), too_deep),
        (&format!("assume deep : {}", nest("list[", "int", "]", 100_000)), too_deep),
    ]);
}
