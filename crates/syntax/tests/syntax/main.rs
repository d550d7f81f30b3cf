//! Tests of the lexer and the parser, through the public interface.

mod against_ocamlc;
mod depth;
mod errors;
mod files;
mod print;
mod trees;

use milner_ast::{Ast, Names};
use milner_syntax::{FileKind, Parser, SyntaxError};

const STACK_BUDGET: usize = 2 << 30;

/// The items of a file, one a line.
fn printed(source: &[u8], kind: FileKind) -> Result<String, SyntaxError> {
    let (mut names, mut ast) = (Names::default(), Ast::default());
    let mut parser = Parser::new(source, kind, STACK_BUDGET);
    let mut lines = Vec::new();
    while let Some(item) = parser.next_item(&mut names, &mut ast)? {
        lines.push(print::Printer { ast: &ast, names: &names }.item(&item));
        ast.clear();
    }
    Ok(lines.join("\n"))
}

fn structure(source: impl AsRef<[u8]>) -> Result<String, SyntaxError> {
    printed(source.as_ref(), FileKind::Implementation)
}

/// Shows each line of `sources`, read as a file of its own, above what it gives.
fn each_line(sources: &str, show: impl Fn(&str) -> String) -> String {
    let lines = sources.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.map(|line| format!("{line}\n    {}\n", show(line).replace('\n', "\n    "))).collect()
}
