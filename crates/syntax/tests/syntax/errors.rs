//! What is rejected, and in what words.

use expect_test::expect_file;
use milner_syntax::SyntaxErrorKind;

use crate::trees::{DECLARATIONS, EXPRESSIONS, PATTERNS};
use crate::{each_line, structure};

pub const INVALID: &str = include_str!("../data/invalid.txt");
/// Programs that OCaml parses, and rejects whatever their types.
pub const REJECTED_LATER: &str = include_str!("../data/rejected_later.txt");
pub const UNSUPPORTED: &str = include_str!("../data/unsupported.txt");

fn messages(sources: &str, kind: SyntaxErrorKind) -> String {
    each_line(sources, |source| {
        let error = structure(source).expect_err(source);
        assert_eq!(error.kind, kind, "{source}");
        format!("{}..{}: {error}", error.span.start, error.span.end)
    })
}

#[test]
fn invalid_programs() {
    let all = messages(&[INVALID, REJECTED_LATER].concat(), SyntaxErrorKind::Invalid);
    expect_file!["../data/invalid.expected"].assert_eq(&all);
}

#[test]
fn unsupported_constructs_are_named() {
    let all = messages(UNSUPPORTED, SyntaxErrorKind::Unsupported);
    expect_file!["../data/unsupported.expected"].assert_eq(&all);
}

#[test]
fn an_unfinished_phrase_is_told_from_a_wrong_one() {
    for source in ["let x =", "(1", "\"a", "{|a", "(* a", "(* \"a", "module M = struct", "1 +"] {
        assert!(structure(source).unwrap_err().at_end, "{source}");
    }
    for source in ["let x = ;;", "1)", "'\\q'", "let x = 1 in in"] {
        assert!(!structure(source).unwrap_err().at_end, "{source}");
    }
}

#[test]
fn messages_are_short_and_free_of_control_characters() {
    let long = "x".repeat(10_000);
    let mut sources = vec![format!("module {long}"), format!("type \"\x1b{long}\"")];
    sources.extend(["type '\x1b'", "\x1b[0m", "\u{9b}", "\u{202e}", "\0"].map(String::from));
    for source in sources {
        let message = structure(&source).unwrap_err().message;
        assert!(
            message.len() < 120 && message.bytes().all(|b| matches!(b, b' '..=b'~')),
            "{message:?}"
        );
    }
}

#[test]
fn damaged_programs_get_a_verdict_inside_the_source() {
    let all = [EXPRESSIONS, PATTERNS, DECLARATIONS, INVALID, REJECTED_LATER, UNSUPPORTED];
    for line in all.iter().flat_map(|text| text.lines()).map(str::as_bytes) {
        for cut in 0..line.len() {
            let (front, back) = line.split_at(cut);
            let replaced = [front, &[cut as u8 ^ 0xc3], &back[1..]].concat();
            for source in [front, back, &[front, &back[1..]].concat(), &replaced] {
                if let Err(error) = structure(source) {
                    let (start, end) = (error.span.start as usize, error.span.end as usize);
                    assert!(start <= end && end <= source.len(), "{}", source.escape_ascii());
                }
            }
        }
    }
}
