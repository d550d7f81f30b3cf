//! Parses each file that is named on the command line, and prints a verdict for it.

use milner_ast::{Ast, Names};
use milner_syntax::{FileKind, Parser, decode};

fn main() -> std::io::Result<()> {
    for path in std::env::args().skip(1) {
        let bytes = std::fs::read(&path)?;
        let source = decode(&bytes);
        let kind =
            if path.ends_with(".mli") { FileKind::Interface } else { FileKind::Implementation };
        let mut parser = Parser::new(&source, kind, 1 << 30);
        let (mut names, mut ast) = (Names::default(), Ast::default());
        let mut items = 0;
        loop {
            match parser.next_item(&mut names, &mut ast) {
                Ok(Some(_)) => items += 1,
                Ok(None) => break println!("{path}: Valid, {items} items"),
                Err(error) => {
                    break println!(
                        "{path}: {:?} at byte {}: {error}",
                        error.kind, error.span.start
                    );
                }
            }
            ast.clear();
        }
    }
    Ok(())
}
