//! Raw bytes through the equation parser and solver.
#![no_main]

use libfuzzer_sys::fuzz_target;
use milner::engine::Budget;
use milner::equations::{Error, ErrorKind, solve};
use milner_fuzz::assert_printable;

/// A longer unifier is not solved again, which would be slow.
const LONGEST_UNIFIER: usize = 8 << 10;

fn unifier(text: &[u8]) -> Result<String, Error> {
    let mut budget = Budget::default();
    budget.steps = 10_000_000;
    solve(text, budget).map(|solution| solution.to_string())
}

/// The leading lines keep the encoding from being guessed again.
fn joined(parts: &[&[u8]]) -> Vec<u8> {
    [b"\n\n\n\n", &parts.join(&b'\n')[..]].concat()
}

fn check_unifier(equations: &[u8], printed: &str) {
    printed.split('\n').for_each(assert_printable);
    if printed.len() > LONGEST_UNIFIER {
        return;
    }
    let solved = |parts: &[&[u8]]| {
        unifier(&joined(parts)).unwrap_or_else(|error| panic!("{error}, with\n{printed}"))
    };
    let bindings = printed.as_bytes();
    let (alone, before, after) =
        (solved(&[bindings]), solved(&[bindings, equations]), solved(&[equations, bindings]));
    // Which parts of a large term get a name depends on what it shares.
    if !printed.contains(" as '") {
        assert_eq!(before, alone, "the unifier does not solve the equations");
        assert_eq!(after, printed, "the unifier says more than the equations do");
    }
}

fn check_error(equations: &[u8], error: &Error) {
    error.message.split('\n').for_each(assert_printable);
    assert!(error.message.len() < 10_000 && error.message.lines().count() <= 2, "{error}");
    let lines = Vec::from_iter(equations.split(|&byte| byte == b'\n'));
    assert!((1..=lines[error.line - 1].len() + 1).contains(&error.column), "{error}");
    match error.kind {
        ErrorKind::Syntax => {}
        ErrorKind::Clash | ErrorKind::Cycle => {
            // Cutting the text may leave a comment open.
            if let Err(earlier) = unifier(&joined(&lines[..error.line - 1])) {
                assert_eq!(earlier.kind, ErrorKind::Syntax, "{error} is not the first: {earlier}");
            }
        }
        _ => panic!("no verdict on a small input: {error}"),
    }
}

fuzz_target!(|bytes: &[u8]| {
    let equations = milner_syntax::decode(bytes);
    match unifier(bytes) {
        Ok(printed) => check_unifier(&equations, &printed),
        Err(error) => check_error(&equations, &error),
    }
});
