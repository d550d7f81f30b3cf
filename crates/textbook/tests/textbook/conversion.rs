//! Printing a term, parsing it and converting the tree gives the term again.

use milner_ast::{Ast, Names};
use milner_textbook::{Environment, Options, Term, algorithm_w};
use proptest::prelude::*;

fn read(source: &str) -> Term {
    let (mut names, mut ast, source) = (Names::default(), Ast::default(), source.as_bytes());
    let root = milner_syntax::parse_expression(source, 1 << 20, &mut names, &mut ast).unwrap();
    Term::from_ast(&ast, &names, source, root).unwrap()
}

proptest! {
    #![proptest_config(crate::seeded(1000))]

    #[test]
    fn a_printed_term_reads_back(term in crate::terms()) {
        let again = read(&term.to_string());
        prop_assert_eq!(again.to_string(), term.to_string());
        let [before, after] = [&term, &again].map(|term| {
            algorithm_w(term, &Environment::ocaml(), Options::OCAML).ok()
        });
        prop_assert_eq!(before, after, "{}", term);
    }
}

#[test]
fn operators_keep_just_the_parentheses_that_they_need() {
    for source in [
        "a - b - (c - d) * e ** f ** (g ** h) ** i",
        "(a := b) := c || d && (e || f)",
        "a ^ b @ (c = d) = e |> f",
        "-a + f (-1) (-b) !c !(!d)",
        "if a then (b := c) else (d := e)",
        "(fun x -> x) (( * ) 1) (( mod ) 2)",
    ] {
        assert_eq!(read(source).to_string(), source);
    }
    assert_eq!(read("((a * b) + (c (d)))").to_string(), "a * b + c d");
}
