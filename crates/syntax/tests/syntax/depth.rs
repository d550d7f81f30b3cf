//! Deep nesting on a small stack.

use milner_ast::{Ast, Names};
use milner_syntax::{FileKind, Parser, SyntaxError, SyntaxErrorKind};

/// Each line is `start § opening § centre § closing § end`.
const NESTINGS: &str = include_str!("../data/nestings.txt");

fn nested(line: &str, depth: usize) -> String {
    let parts: Vec<&str> = line.split('§').collect();
    [parts[0], &parts[1].repeat(depth), parts[2], &parts[3].repeat(depth), parts[4]].concat()
}

/// The parser is made here and used on the other thread, so it must be `Send`.
fn parse_on_small_stack(source: &str, stack_budget: usize) -> Result<(), SyntaxError> {
    let mut parser = Parser::new(source.as_bytes(), FileKind::Implementation, stack_budget);
    let (mut names, mut ast) = (Names::default(), Ast::default());
    let parse = move || {
        while parser.next_item(&mut names, &mut ast)?.is_some() {}
        Ok(())
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, parse);
        thread.unwrap().join().unwrap()
    })
}

#[test]
fn every_construct_nests_deeply() {
    for line in NESTINGS.lines() {
        assert_eq!(parse_on_small_stack(&nested(line, 50_000), 128 << 20), Ok(()), "{line}");
    }
}

#[test]
fn a_million_levels_take_less_than_500_bytes_each() {
    for line in ["§ f ( § x § ) §", "§ let y = § x § in y §"] {
        assert_eq!(parse_on_small_stack(&nested(line, 1_000_000), 500_000_000), Ok(()), "{line}");
    }
}

#[test]
fn chains_take_no_stack() {
    for line in
        ["§ x :: § x § §", "§ x; § x § §", "§ let y = 1 in § x § §", "type t = § t -> § t § §"]
    {
        assert_eq!(parse_on_small_stack(&nested(line, 200_000), 0), Ok(()), "{line}");
    }
}

#[test]
fn nesting_beyond_the_budget_is_an_error() {
    for line in ["§ ( § x § ) §", "x [@a § ( § x § ) § ]"] {
        let error = parse_on_small_stack(&nested(line, 1_000_000), 4 << 20).unwrap_err();
        assert_eq!(error.kind, SyntaxErrorKind::TooDeep);
    }
}
