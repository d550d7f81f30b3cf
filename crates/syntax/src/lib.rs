//! Reads OCaml 4.13 source into the tree of `milner-ast`, one top-level item at a time.
//!
//! This crate knows nothing of types. Hosts reach it through the `milner` crate.
//!
//! ```
//! use milner_ast::{Ast, ItemKind, Names};
//! use milner_syntax::{FileKind, Parser};
//!
//! let (mut names, mut ast) = (Names::default(), Ast::default());
//! let mut parser = Parser::new(b"let id x = x", FileKind::Implementation, 64 << 20);
//! let item = parser.next_item(&mut names, &mut ast)?.unwrap();
//! assert!(matches!(item.kind, ItemKind::Let(_)));
//! assert!(parser.next_item(&mut names, &mut ast)?.is_none());
//! # Ok::<(), milner_syntax::SyntaxError>(())
//! ```

mod brackets;
mod error;
mod grammar;
mod lexer;
mod parser;
mod reader;
mod scratch;

pub use brackets::unclosed_bracket;
pub use error::{SyntaxError, SyntaxErrorKind};
pub use milner_encoding::decode;
pub use parser::{FileKind, Parser, parse_expression, parse_type};
