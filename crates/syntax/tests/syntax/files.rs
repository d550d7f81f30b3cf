//! Files as people save them.

use expect_test::expect;
use milner_encoding::{decode, explain_character};

use crate::structure;

const CLEAN: &str = "let s = \"é𝜆\" (* é *)\nlet t = s\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_decodes_to_the_same_text() {
    for text in [CLEAN.to_owned(), format!("\u{feff}{CLEAN}")] {
        for file in [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into()] {
            assert_eq!(decode(&file), CLEAN.as_bytes());
        }
    }
}

#[test]
fn broken_utf16_is_not_dropped_silently() {
    assert_eq!(decode(b"\xff\xfea\0\x00\xd8b"), "a\u{fffd}\u{fffd}".as_bytes());
}

#[test]
fn line_ends_and_directives_change_nothing() {
    for file in [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\n\t\x0c\n# 7 \"other.mly\" 2\n"),
        format!("#!/usr/bin/env ocaml\n{CLEAN}"),
        format!("#1 \"a\"\r\n{CLEAN}"),
    ] {
        assert_eq!(structure(&file), structure(CLEAN), "{file:?}");
    }
}

#[test]
fn a_file_may_be_empty() {
    for file in ["", " \n", "(* *)", ";;", "#!"] {
        assert_eq!(structure(decode(file.as_bytes())).unwrap(), "");
    }
}

#[test]
fn latin1_is_read_in_names_strings_and_comments() {
    let file = b"let caf\xe9 = \xc9t\xe9 (\"\xe9\", '\xe9') (* \xa0 *)";
    assert_eq!(structure(file).unwrap(), "let café = (Été (\"\\xe9\", 'c'))");
}

#[test]
fn pasted_characters_are_named() {
    let sources = "f “a”\nf ‘a’\nfun x → x\nfun x→x + 1000\nλx. x\nlet\u{a0}x = 1\nf\u{200b}x\n1 − 2\nf （x）\n\
                   let café = 1\nf 'é'\nf ☃";
    let show = |source| {
        let error = structure(source).unwrap_err();
        format!("{}..{}: {error}\n", error.span.start, error.span.end)
    };
    expect![[r#"
        2..5: found a curly quote `“` (U+201C); type `"` instead
        2..5: found a curly quote `‘` (U+2018); type `'` instead
        6..9: found an arrow `→` (U+2192); type `->` instead
        5..8: found an arrow `→` (U+2192); type `->` instead
        0..2: found a lambda `λ` (U+03BB); type `fun x -> ...` instead
        3..5: found a no-break space (U+00A0); type an ordinary space instead
        1..4: found a zero-width character (U+200B); delete it
        2..5: found a minus sign `−` (U+2212); type `-` instead
        2..5: found a full-width character `（` (U+FF08); type `(` instead
        7..9: found `é` (U+00E9); write names in ASCII
        2..6: a character literal holds one byte; write this one as a string
        2..5: the character U+2603 may only be in a string or a comment
    "#]]
    .assert_eq(&sources.lines().map(show).collect::<String>());
    assert_eq!(explain_character(b"\x93a"), explain_character("“a".as_bytes()));
    assert_eq!(explain_character(b"a"), None);
    assert_eq!(explain_character(b""), None);
}
