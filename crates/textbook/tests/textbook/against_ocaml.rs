//! The oracle has a judge of its own: OCaml's toplevel, where it is installed.

use std::fmt::Write as _;
use std::io::Write as _;
use std::process::{Command, Stdio};

use milner_textbook::{Environment, Options, Term, algorithm_w};

const SEPARATOR: &str = "@@@";

/// OCaml's type for each term, or `None` where it rejects it. The terms are evaluated.
fn ocaml_types(terms: &[Term]) -> Option<Vec<Option<String>>> {
    let ocaml = || {
        let mut command = Command::new("timeout");
        command.args(["300", "ocaml", "-noinit", "-noprompt", "-w", "-a"]);
        command
    };
    if !ocaml().arg("-version").output().is_ok_and(|output| output.status.success()) {
        // Unlike `eprintln!`, this is not hidden when the test passes.
        let _ = writeln!(std::io::stderr(), "skipped: the comparison with OCaml needs `ocaml`");
        return None;
    }
    let mut script = String::new();
    for term in terms {
        writeln!(script, "let () = print_endline {SEPARATOR:?};;\n{term};;").unwrap();
    }
    let mut child = ocaml().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let writer = std::thread::spawn(move || input.write_all(script.as_bytes()));
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    writer.join().unwrap().unwrap();
    let types = Vec::from_iter(output.split(SEPARATOR).skip(1).map(|answer| {
        let answer = Vec::from_iter(answer.split_whitespace()).join(" ");
        assert!(!answer.contains("Syntax error"), "{answer}");
        Some(renamed(answer.strip_prefix("- : ")?.split_once(" = ")?.0))
    }));
    assert_eq!(types.len(), terms.len());
    Some(types)
}

/// Numbers the variables by first appearance, since OCaml keeps the names from annotations.
fn renamed(ty: &str) -> String {
    let mut pieces = ty.split('\'');
    let (mut text, mut seen) = (pieces.next().unwrap_or("").to_owned(), Vec::new());
    for piece in pieces {
        let (name, rest) = piece.split_at(piece.find([' ', ')', ',']).unwrap_or(piece.len()));
        if !seen.contains(&name) {
            seen.push(name);
        }
        write!(text, "'{}{rest}", seen.iter().position(|&other| other == name).unwrap()).unwrap();
    }
    text
}

fn assert_agreement(terms: impl IntoIterator<Item = Term>) {
    // Under a `fun` nothing is evaluated. The two copies share just the weak variables.
    let twice = || Term::tuple(["it", "it"].map(Term::var));
    let terms = terms.into_iter().map(|term| Term::fun("_", Term::let_in("it", term, twice())));
    let (terms, environment) = (Vec::from_iter(terms), Environment::ocaml());
    for (term, expected) in terms.iter().zip(ocaml_types(&terms).unwrap_or_default()) {
        let scheme = algorithm_w(term, &environment, Options::OCAML);
        assert_eq!(scheme.ok().map(|scheme| renamed(&scheme.to_ocaml())), expected, "{term}");
    }
}

#[test]
fn sampled_terms_get_the_types_that_ocaml_gives() {
    assert_agreement(crate::some_terms(500));
}

#[test]
fn predefined_names_have_the_types_that_ocaml_gives() {
    assert_agreement(Environment::ocaml().iter().map(|(name, _)| Term::var(name)));
}
