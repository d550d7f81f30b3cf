//! A small Haskell with type classes. It reads a program from standard input, and prints it with
//! its types and its dictionaries.
//!
//! ```text
//! $ cargo run -q -p milner-engine --example classes < crates/engine/examples/classes/sample.hs
//! ```
//!
//! | in the output | is |
//! |---|---|
//! | `#1` | a dictionary parameter |
//! | `Eq#List #1` | the dictionary of an instance, applied to those of its context |
//! | `#1.Eq` | the dictionary of a superclass |
//!
//! Declarations are checked in order, and each sees itself and those before it. A signature
//! declares its name at once, which allows mutual recursion; with no definition it is a primitive.
//! A declaration with mistakes gets a line `error: …` for each, and the exit status is then 1.
//!
//! The rules for expressions are in `expressions.rs`, and classes are solved in `solver.rs`.

mod checker;
mod code;
#[path = "../support/cursor.rs"]
mod cursor;
mod declarations;
mod expressions;
mod kinds;
mod parser;
mod signatures;
mod solver;
mod syntax;
#[cfg(test)]
mod tests;

use std::io::{self, Read, Write};
use std::process::ExitCode;

fn main() -> io::Result<ExitCode> {
    let mut source = Vec::new();
    io::stdin().read_to_end(&mut source)?;
    let report = cursor::on_large_stack(|| checker::check(&String::from_utf8_lossy(&source)))?;
    io::stdout().write_all(report.text.as_bytes())?;
    Ok(if report.has_mistakes { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
