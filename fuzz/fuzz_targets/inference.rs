//! The checker against Algorithm W, on terms that it reads as text.
#![no_main]

use std::fmt::Write;
use std::sync::LazyLock;

use arbitrary::Arbitrary;
use libfuzzer_sys::{Corpus, fuzz_target};
use milner::{ErrorKind, Report, Session};
use milner_textbook::{Environment, Error, Options, Term, algorithm_w};

static ENVIRONMENT: LazyLock<Environment> = LazyLock::new(Environment::ocaml);

#[derive(Arbitrary, Clone, Copy, Debug)]
enum Setting {
    /// The term alone.
    Expression,
    /// Bound at the top level, and used by a later input.
    Definition,
    /// Bound by an inner `let`, and used twice.
    Local,
    /// With no `let` polymorphism.
    Monomorphic,
}

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    setting: Setting,
    choices: &'a [u8],
}

/// Numbers the variables by first appearance, since the checker keeps the names that annotations
/// give. Weak ones stay marked.
fn renamed(ty: &str) -> String {
    let mut pieces = ty.split('\'');
    let (mut text, mut seen) = (pieces.next().unwrap_or("").to_owned(), Vec::new());
    for piece in pieces {
        let (name, rest) = piece.split_at(piece.find([' ', ')', ',']).unwrap_or(piece.len()));
        if !seen.contains(&name) {
            seen.push(name);
        }
        let number = seen.iter().position(|&other| other == name).unwrap();
        write!(text, "'{}{number}{rest}", if name.starts_with('_') { "_" } else { "" }).unwrap();
    }
    text
}

fn infer(term: &Term, setting: Setting) -> Result<String, Report> {
    let mut session = Session::new();
    session.options_mut().let_polymorphism = !matches!(setting, Setting::Monomorphic);
    if let Setting::Definition = setting {
        session.check(&format!("let it = {term}")).into_result()?;
        return session.infer("it");
    }
    session.infer(&term.to_string())
}

fuzz_target!(|case: Case| -> Corpus {
    let (mut term, mut options) = (Term::sample(case.choices), Options::OCAML);
    match case.setting {
        Setting::Local => {
            // The two copies share just the variables that were not generalized.
            let twice = Term::tuple(["it", "it"].map(Term::var));
            term = Term::fun("_", Term::let_in("it", term, twice));
        }
        Setting::Monomorphic => (term, options) = (Term::fun("_", term), options.mono(true)),
        Setting::Expression | Setting::Definition => {}
    }
    match (algorithm_w(&term, &ENVIRONMENT, options), infer(&term, case.setting)) {
        (Err(Error::Limit(_)), _) => return Corpus::Reject,
        (Ok(expected), Ok(found)) => {
            assert_eq!(renamed(&found), renamed(&expected.to_ocaml()), "{term}");
        }
        (Err(Error::Type(_)), Err(report)) => {
            let kind = report.diagnostics()[0].kind();
            assert!(matches!(kind, ErrorKind::Mismatch | ErrorKind::Cycle), "{report}\n{term}");
        }
        (expected, found) => panic!("{term}\nAlgorithm W: {expected:?}\nthe checker: {found:?}"),
    }
    Corpus::Keep
});
