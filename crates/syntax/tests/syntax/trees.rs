//! The shape and the spans of the trees.

use expect_test::expect_file;
use milner_ast::{Ast, ExprKind, Names, Span};
use milner_syntax::{FileKind, Parser, parse_expression, parse_type};

use crate::print::Printer;
use crate::{STACK_BUDGET, each_line, printed, structure};

pub const EXPRESSIONS: &str = include_str!("../data/expressions.txt");
pub const PATTERNS: &str = include_str!("../data/patterns.txt");
pub const DECLARATIONS: &str = include_str!("../data/declarations.txt");

fn trees(sources: &str) -> String {
    each_line(sources, |source| {
        structure(source).unwrap_or_else(|error| panic!("{source}: {error}"))
    })
}

#[test]
fn expressions() {
    expect_file!["../data/expressions.expected"].assert_eq(&trees(EXPRESSIONS));
}

#[test]
fn patterns_and_bindings() {
    expect_file!["../data/patterns.expected"].assert_eq(&trees(PATTERNS));
}

#[test]
fn declarations_and_modules() {
    expect_file!["../data/declarations.expected"].assert_eq(&trees(DECLARATIONS));
}

#[test]
fn an_interface_holds_declarations_only() {
    let interface = |source: &str| printed(source.as_bytes(), FileKind::Interface);
    assert_eq!(interface("val x : t;; module M : S").unwrap(), "val x : t\nmodule M : S");
    assert!(interface("let x = 1").is_err());
    assert!(interface("exception E = F").is_err());
}

#[test]
fn a_constructor_in_parentheses_takes_no_argument() {
    assert_eq!(structure("(A) b, begin A end b").unwrap(), ";; (((A) b), ((A) b))");
    assert!(structure("let (A) b = c").is_err());
}

#[test]
fn the_largest_integers_are_accepted() {
    let source = "4611686018427387904, 0x7fffffffffffffff, 2147483648l, 0xffffffffl, \
                  -9223372036854775808L, 0xffffffffffffffffn, 0000000000000000000000001";
    assert_eq!(structure(source).unwrap(), ";; (0, 0, 0l, 0l, 0L, 0n, 0)");
}

#[test]
fn a_backslash_joins_the_lines_of_a_string() {
    assert_eq!(structure("\"a\\\n \t b\\\r\n  \\ c\"").unwrap(), ";; \"ab c\"");
}

#[test]
fn a_whole_expression_or_type() {
    let (mut names, mut ast) = (Names::default(), Ast::default());
    let expression = parse_expression(b"f x; y ;; ", STACK_BUDGET, &mut names, &mut ast).unwrap();
    let ty = parse_type(b"'a -> 'a list", STACK_BUDGET, &mut names, &mut ast).unwrap();
    assert!(parse_expression(b"x ;; y", STACK_BUDGET, &mut names, &mut ast).is_err());
    assert!(parse_type(b"int )", STACK_BUDGET, &mut names, &mut ast).is_err());
    let printer = Printer { ast: &ast, names: &names };
    assert_eq!(printer.expr(expression), "((f x); y)");
    assert_eq!(printer.ty(ty), "('a -> ('a) list)");
}

#[test]
fn spans_take_in_parentheses_and_leave_out_comments() {
    let source = "(* a *) f (x + 1) -. - 2. (* b *)";
    let (mut names, mut ast) = (Names::default(), Ast::default());
    let whole = parse_expression(source.as_bytes(), STACK_BUDGET, &mut names, &mut ast).unwrap();
    let ExprKind::Infix(operator, [left, right]) = ast[whole].kind else { panic!("not infix") };
    let ExprKind::Apply(_, arguments) = &ast[left].kind else { panic!("not an application") };
    let texts = [whole, operator, left, right, ast[arguments][0]]
        .map(|id| &source[ast[id].span.start as usize..ast[id].span.end as usize]);
    assert_eq!(texts, ["f (x + 1) -. - 2.", "-.", "f (x + 1)", "- 2.", "(x + 1)"]);
}

#[test]
fn an_item_is_returned_only_once_it_has_ended() {
    let (mut names, mut ast) = (Names::default(), Ast::default());
    let mut parser = Parser::new(b"let a = 1  let b = 2 )", FileKind::Implementation, STACK_BUDGET);
    assert_eq!(parser.next_item(&mut names, &mut ast).unwrap().unwrap().span, Span::new(0, 9));
    assert_eq!(parser.offset(), 11);
    assert_eq!(parser.next_item(&mut names, &mut ast).unwrap_err().span, Span::new(21, 22));
    assert_eq!(parser.offset(), 11);
}
