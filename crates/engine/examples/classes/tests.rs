use crate::checker;
use crate::cursor::on_large_stack;

const SAMPLE: &str = include_str!("sample.hs");

fn output(source: &str) -> String {
    on_large_stack(|| checker::check(source).text).unwrap()
}

/// Asserts what is printed for some declarations after the sample, less the numbers of lines.
#[track_caller]
fn check(declarations: &str, expected: &[&str]) {
    let text = output(&format!("{SAMPLE}{declarations}"));
    let lines = text.lines().skip(output(SAMPLE).lines().count());
    let found = lines.map(|line| match line.strip_prefix("error: line ") {
        Some(rest) => format!("error{}", rest.trim_start_matches(char::is_numeric)),
        None => line.into(),
    });
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
fn the_sample_is_printed_with_its_dictionaries() {
    assert_eq!(output(SAMPLE), include_str!("sample.out"));
}

#[test]
fn a_mistake_names_the_line_of_its_declaration() {
    assert_eq!(output(""), "");
    let report = checker::check("-- A comment.\n\nf x =\n  y");
    assert!(report.has_mistakes);
    assert_eq!(report.text, "error: line 3: unknown name y\n");
}

#[test]
fn contexts_are_inferred_and_simplified() {
    check(
        "f x = and (equal (Cons x Nil) Nil) (atMost x x)",
        &[
            "f :: Ord a => a -> Bool",
            "f #1 x = and (equal (Eq#List #1.Eq) (Cons x Nil) Nil) (atMost #1 x x)",
        ],
    );
    check(
        "f x y = and (atMost x x) (equal y y)",
        &[
            "f :: (Ord a, Eq b) => a -> b -> Bool",
            "f #1 #2 x y = and (atMost #1 x x) (equal #2 y y)",
        ],
    );
    check(
        "f x = equal (return x)",
        &["f :: (Monad a, Eq (a b)) => b -> a b -> Bool", "f #1 #2 x = equal #2 (return #1 x)"],
    );
    check(
        "f x = let g y = and (equal x x) (atMost y y) in g 1",
        &[
            "f :: Eq a => a -> Bool",
            "f #2 x = let g #1 y = and (equal #2 x x) (atMost #1 y y) in g Ord#Int 1",
        ],
    );
    check(
        "f x = let go n = and (equal x n) (go n) in go",
        &["f :: Eq a => a -> a -> Bool", "f #1 x = let go n = and (equal #1 x n) (go n) in go"],
    );
}

#[test]
fn a_signature_allows_polymorphic_and_mutual_recursion() {
    check(
        "f :: Eq a => a -> Bool\ng :: Eq b => b -> Bool\nf x = g (Cons x Nil)\ng x = f x",
        &[
            "f :: Eq a => a -> Bool",
            "g :: Eq b => b -> Bool",
            "f #1 x = g (Eq#List #1) (Cons x Nil)",
            "g #1 x = f #1 x",
        ],
    );
}

#[test]
fn a_method_may_have_a_context_of_its_own() {
    check(
        "class Has t where\n  has :: Eq e => e -> t e -> Bool\ninstance Has (Either e) where\n  has x r = case r of { Left _ -> False; Right y -> equal x y }",
        &[
            "has :: (Has t, Eq e) => e -> t e -> Bool",
            "Has#Either :: Has (Either e)",
            "Has#Either = {",
            "  has #1 x r = case r of { Left _ -> False; Right y -> equal #1 x y }",
            "}",
        ],
    );
}

#[test]
fn signatures_are_rigid() {
    check(
        "f :: a -> b\nf x = x",
        &["f :: a -> b", "error: cannot unify c -> c with a -> b: a clashes with b"],
    );
    check(
        "f :: Eq a => a -> Bool\nf x = atMost x x",
        &["f :: Eq a => a -> Bool", "error: f needs Ord a, which its context does not give"],
    );
    check(
        "f :: Functor m => a -> m a\nf = return",
        &["f :: Functor m => a -> m a", "error: f needs Monad m, which its context does not give"],
    );
}

#[test]
fn ambiguity_is_an_error() {
    check("f = equal Nil Nil", &["error: Eq a is ambiguous in f :: Bool"]);
    check("f :: Bool\nf = equal Nil Nil", &["f :: Bool", "error: Eq a is ambiguous in f"]);
    check("f :: Eq a => Int", &["error: Eq is ambiguous: the type does not mention a"]);
    check(
        "class Sized a where\n  size :: Int",
        &["error: Sized is ambiguous: the type does not mention a"],
    );
}

#[test]
fn instances_are_checked() {
    check("f = equal (Cons True Nil)", &["error: no instance for Eq Bool"]);
    check("f = map (\\x -> x) Nil", &["error: no instance for Functor List"]);
    check(
        "instance Ord Bool where\n  atMost = and",
        &["error: no instance for Eq Bool, as Eq is a superclass of Ord"],
    );
    check(
        "instance Eq a => Eq (Either e a) where\n  equal x y = True\ninstance Ord (Either e a) where\n  atMost = equal",
        &[
            "Eq#Either :: Eq a => Eq (Either e a)",
            "Eq#Either #1 = {",
            "  equal x y = True",
            "}",
            "error: the instance needs Eq a, which its context does not give, as Eq is a superclass of Ord",
            "error: atMost needs Eq a, which its context does not give",
        ],
    );
    check("instance Eq Int", &["error: Eq has two instances for Int"]);
    check(
        "instance Eq Bool where\n  same = and",
        &[
            "error: same is no method of Eq, or is repeated",
            "error: the instance lacks the method equal",
        ],
    );
    check(
        "instance Eq (Either a a)",
        &["error: an instance is for a constructor applied to distinct variables"],
    );
}

#[test]
fn kinds_are_checked() {
    check("instance Functor Int", &["error: Int has the kind Type, not Type -> Type"]);
    check("f :: List -> Int", &["error: List has the kind Type -> Type, not Type"]);
    check("f :: Monad m => m", &["error: m has the kind Type -> Type, not Type"]);
    check("data Fix f = In (f (Fix f))", &["In :: f (Fix f) -> Fix f"]);
}

#[test]
fn a_mistake_leads_to_no_other() {
    check(
        "f = equal missing (1 2)\ng = and f f",
        &[
            "error: unknown name missing",
            "error: cannot unify Int with a -> b",
            "g :: Bool",
            "g = and f f",
        ],
    );
    check(
        "f = missing\ng = and (equal f f) (f 1)",
        &["error: unknown name missing", "g :: Bool", "g = and (equal <error> f f) (f 1)"],
    );
    check(
        "f x = case x of { Cons y -> equal y y; Other z -> atMost z z }",
        &["error: Cons has 2 field(s), not 1", "error: unknown name Other"],
    );
    check("f = (\ng = 1", &["error: expected an expression, found the end", "g :: Int", "g = 1"]);
    check(
        "f = and (equal Nil 1) 2",
        &["error: cannot unify Int with List a", "error: cannot unify Int with Bool"],
    );
}

#[test]
fn depth_and_dictionaries_are_limited() {
    let nested = |depth| format!("f = {}1{}", "(".repeat(depth), ")".repeat(depth));
    check(&nested(1_900), &["f :: Int", "f = 1"]);
    check(&nested(100_000), &["error: nested more than 2000 levels deep"]);

    // Each `d` squares the size of the one before, so the result of `d5` has 2³² leaves.
    let mut source = String::from(
        "data Pair a b = Pair a b\nclass C a where\n  c :: a -> Int\n\
         instance (C a, C b) => C (Pair a b) where\n  c p = 0\nf x = let d0 y = Pair y y in ",
    );
    source.extend((0..5).map(|n| format!("let d{} y = d{n} (d{n} y) in ", n + 1)));
    let text = output(&(source + "c (d5 x)"));
    assert!(text.ends_with("error: line 6: more than 10000 dictionaries are needed\n"));
}
