//! `milner explain`: the textbook's derivation of an expression's type.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, Write};

use milner_ast::{Ast, Names, Span};
use milner_syntax::{SyntaxErrorKind, parse_expression};
use milner_textbook::{Environment, Error, Options, Term};

use crate::exit::{Outcome, Status};

/// Far more than an expression within the textbook's limits needs.
const STACK_BUDGET: usize = 16 << 20;

#[derive(clap::Args)]
pub struct Args {
    /// An expression made of variables, literals, operators, fun, application, if, let, let rec
    /// and tuples, such as 'fun f x -> f (f x)'
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: OsString,
    /// Turn generalization off, so that a name bound by let has one type
    #[arg(long)]
    mono: bool,
}

pub fn run(args: Args) -> Outcome {
    explain(args.expression.as_encoded_bytes(), args.mono, &mut io::stdout().lock())
}

/// Writes the derivation of `source` to `out`, and any error in `source` to standard error. Fails
/// only if `out` does.
pub fn explain(source: impl AsRef<[u8]>, mono: bool, out: &mut impl Write) -> Outcome {
    let source = source.as_ref();
    let (mut names, mut ast) = (Names::default(), Ast::default());
    let root = match parse_expression(source, STACK_BUDGET, &mut names, &mut ast) {
        Ok(root) => root,
        Err(error) => {
            let (status, kind) = match error.kind {
                SyntaxErrorKind::Invalid => (Status::WrongInput, "error"),
                SyntaxErrorKind::Unsupported => (Status::NoVerdict, "unsupported"),
                SyntaxErrorKind::TooDeep => (Status::NoVerdict, "limit"),
            };
            report(source, error.span, kind, &error);
            return Ok(status);
        }
    };
    let derived = Term::from_ast(&ast, &names, source, root).and_then(|term| {
        let options = Options::OCAML.mono(mono);
        let derivation = milner_textbook::explain(&term, &Environment::ocaml(), options)?;
        Ok((derivation.to_string(), derivation.outcome))
    });
    let (text, verdict) = match derived {
        Ok(derived) => derived,
        Err(error) => {
            match error {
                Error::Unsupported { span, .. } => report(source, span, "unsupported", error),
                _ => report(source, ast[root].span, "limit", error),
            }
            return Ok(Status::NoVerdict);
        }
    };
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        // A reader that stops early must not turn an ill-typed term into a success.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
        written => written?,
    }
    let Err(error) = verdict else { return Ok(Status::Success) };
    report(source, error.span, "error", error);
    Ok(Status::WrongInput)
}

/// Lines and columns count from one, and columns count characters.
fn report(source: &[u8], span: Span, kind: &str, message: impl Display) {
    let before = String::from_utf8_lossy(source.get(..span.start as usize).unwrap_or(source));
    let line = before.matches('\n').count() + 1;
    let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
    // With standard error closed, the exit code is all that is left to say.
    let _ = writeln!(io::stderr(), "<expr>:{line}:{column}: {kind}: {message}");
}
