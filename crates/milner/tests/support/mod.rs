//! Checks programs against snapshots and, where it is installed, against `ocamlc`.
//!
//! Run the tests with `UPDATE_EXPECT=1` to write the snapshots.

#![allow(dead_code, reason = "each test crate uses a part of this module")]

pub mod ocamlc;

use std::fmt::Write;

use expect_test::Expect;
use milner::{Report, Session, Verdict};

/// Starts each line of an outcome in a table of cases.
const OUTCOME: &str = "=>";

/// How much of milner's answer `ocamlc` must give too.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Agreement {
    Verdict,
    Signature,
}

/// Checks a program. The snapshot is its signature or its errors.
#[track_caller]
pub fn check(source: &str, expect: Expect) {
    check_program(source, Agreement::Signature, &expect);
}

/// As [`check`], for a program whose signature `ocamlc` words in another way.
#[track_caller]
pub fn check_own_text(source: &str, expect: Expect) {
    check_program(source, Agreement::Verdict, &expect);
}

/// Checks a table of programs, each by itself after `prelude`. The snapshot is the table:
///
/// ```text
/// let one = 1
/// => val one : int
/// let two =
///   one + 1
/// => 2:3 `one` the value `one` is not defined
/// ```
///
/// A program starts at the margin and goes on while its lines are indented.
#[track_caller]
pub fn cases(prelude: &str, table: Expect) {
    check_table(prelude, Agreement::Signature, &table);
}

/// As [`cases`], for programs whose signatures `ocamlc` words in another way.
#[track_caller]
pub fn cases_own_text(prelude: &str, table: Expect) {
    check_table(prelude, Agreement::Verdict, &table);
}

#[track_caller]
fn check_program(source: &str, agreement: Agreement, expect: &Expect) {
    let source = unindent(source);
    let report = Session::new().check(source.as_str());
    expect.assert_eq(&outcome(&source, 0, &report));
    if let Err(difference) = compare(&source, &report, agreement) {
        panic!("{difference}");
    }
}

#[track_caller]
fn check_table(prelude: &str, agreement: Agreement, table: &Expect) {
    let (prelude, programs) = (unindent(prelude), programs(table.data()));
    assert!(!programs.is_empty(), "the table has no program");
    let (mut actual, mut differences) = (String::new(), Vec::new());
    for program in programs {
        let source = format!("{prelude}{program}");
        let report = Session::new().check(source.as_str());
        actual.push_str(&program);
        for line in outcome(&source, prelude.len(), &report).lines() {
            writeln!(actual, "{OUTCOME} {line}").unwrap();
        }
        differences.extend(compare(&source, &report, agreement).err());
    }
    table.assert_eq(&actual);
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

fn programs(table: &str) -> Vec<String> {
    let mut programs: Vec<String> = Vec::new();
    for line in unindent(table).split_inclusive('\n').filter(|line| !line.starts_with(OUTCOME)) {
        match programs.last_mut() {
            Some(program) if line.starts_with(char::is_whitespace) => program.push_str(line),
            _ => programs.push(line.to_owned()),
        }
    }
    programs
}

/// The text without its blank first lines and its common indentation, each line ended.
fn unindent(text: &str) -> String {
    let is_blank = |line: &&str| line.trim().is_empty();
    let lines = || text.trim_end().lines().skip_while(is_blank);
    let indentation = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let margin = lines().filter(|line| !is_blank(line)).map(indentation).min().unwrap_or(0);
    lines().map(|line| format!("{}\n", line.get(margin..).unwrap_or(""))).collect()
}

/// What the source defines from the offset `start` on, or each error with the text that it blames.
pub fn outcome(source: &str, start: usize, report: &Report) -> String {
    let mut text = String::new();
    for entry in report.signature().iter().flat_map(|signature| signature.entries()) {
        if entry.span().start >= start {
            writeln!(text, "{}", entry.text()).unwrap();
        }
    }
    let skipped_lines = source[..start].lines().count();
    let prefix = if report.verdict() == Verdict::Unknown { "no verdict: " } else { "" };
    for error in report.diagnostics() {
        assert!(error.span().start >= start, "the prelude is wrong: {error}");
        let (line, column) = (error.start().line - skipped_lines, error.start().column);
        let blamed = &error.excerpt().text[error.excerpt().highlight.clone()];
        writeln!(text, "{prefix}{line}:{column} `{blamed}` {}", error.message()).unwrap();
    }
    if text.is_empty() { "well typed\n".to_owned() } else { text }
}

/// A program with no verdict must be valid OCaml, or the test would hide a missed error.
fn compare(source: &str, report: &Report, agreement: Agreement) -> Result<(), String> {
    let Some(theirs) = ocamlc::signature(source) else { return Ok(()) };
    let agrees = match (&theirs, report.signature()) {
        (Ok(theirs), Some(ours)) if agreement == Agreement::Signature => {
            theirs.trim_end() == ours.text().trim_end()
        }
        _ => theirs.is_ok() == (report.verdict() != Verdict::IllTyped),
    };
    let (Ok(theirs) | Err(theirs)) = theirs;
    let ours = outcome(source, 0, report);
    if agrees { Ok(()) } else { Err(format!("{source}-- milner\n{ours}-- ocamlc\n{theirs}")) }
}
