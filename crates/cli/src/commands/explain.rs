//! `milner explain`: the textbook's derivation of an expression's type.

use std::ffi::OsString;
use std::io::{self, Write};

use milner::Source;
use milner_ast::{Ast, Names, Span};
use milner_syntax::{SyntaxErrorKind, parse_expression};
use milner_textbook::{Environment, Error, Options, Term};

use crate::exit::{Outcome, Status, ignore_closed_pipe};
use crate::render::{Problem, Severity};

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
    let source = Source::new("<expr>", source.as_ref());
    let show = |severity, span: Span, message: String| {
        Ok(Problem::at(severity, &source, span.start as usize..span.end as usize, message).show())
    };
    let (mut names, mut ast) = (Names::default(), Ast::default());
    let root = match parse_expression(source.text(), STACK_BUDGET, &mut names, &mut ast) {
        Ok(root) => root,
        Err(error) => {
            let severity = match error.kind {
                SyntaxErrorKind::Invalid => Severity::Error,
                SyntaxErrorKind::Unsupported => Severity::Unsupported,
                SyntaxErrorKind::TooDeep => Severity::Limit,
            };
            return show(severity, error.span, error.message);
        }
    };
    let derived = Term::from_ast(&ast, &names, source.text(), root).and_then(|term| {
        let options = Options::OCAML.mono(mono);
        let derivation = milner_textbook::explain(&term, &Environment::ocaml(), options)?;
        Ok((derivation.to_string(), derivation.outcome))
    });
    let (text, verdict) = match derived {
        Ok(derived) => derived,
        Err(error @ Error::Unsupported { span, .. }) => {
            return show(Severity::Unsupported, span, error.to_string());
        }
        Err(error) => return show(Severity::Limit, ast[root].span, error.to_string()),
    };
    ignore_closed_pipe(out.write_all(text.as_bytes()).and_then(|()| out.flush()))?;
    match verdict {
        Ok(_) => Ok(Status::Success),
        Err(error) => show(Severity::Error, error.span, error.to_string()),
    }
}
