//! The oracles that several fuzz targets share.

use milner::{Report, Session};
use milner_ast::{Ast, Names};
use milner_syntax::{FileKind, Parser, SyntaxError};

/// Far more than an input of a few kilobytes can need.
pub const STACK_BYTES: usize = 64 << 20;

/// A session whose limits end any check within a fraction of a second.
pub fn limited_session() -> Session {
    let mut session = Session::new();
    let limits = &mut session.options_mut().limits;
    (limits.type_nodes, limits.steps, limits.stack_bytes) = (200_000, 1_000_000, STACK_BYTES);
    session
}

/// Reads a whole file, with no regard to types.
pub fn parse(text: &[u8], kind: FileKind) -> Result<(), SyntaxError> {
    let (mut names, mut ast) = (Names::default(), Ast::default());
    let mut parser = Parser::new(text, kind, STACK_BYTES);
    while parser.next_item(&mut names, &mut ast)?.is_some() {}
    Ok(())
}

/// Panics if a line has a character that moves a terminal's cursor or reorders the line.
#[track_caller]
pub fn assert_printable(line: &str) {
    let reorders =
        |character| matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let raw = line.chars().find(|&character| character.is_control() || reorders(character));
    assert_eq!(raw, None, "a raw control character in {line:?}");
}

/// Panics unless each diagnostic is short, printable and inside `text`, and the signature is a
/// printable interface.
pub fn assert_presentable(report: &Report, text: &[u8]) {
    for diagnostic in report.diagnostics() {
        let (span, excerpt) = (diagnostic.span(), diagnostic.excerpt());
        let before = &text[..span.start];
        assert!(text.get(span).is_some(), "{diagnostic:?} is outside the source");
        assert_eq!(diagnostic.start().line, before.split(|&byte| byte == b'\n').count());
        assert!(diagnostic.start() <= diagnostic.end());
        assert!(excerpt.text.get(excerpt.highlight.clone()).is_some(), "{excerpt:?}");
        assert!(!diagnostic.message().is_empty());
        let types = diagnostic.types().into_iter().chain(diagnostic.conflict());
        let types = types.flat_map(<[&str; 2]>::from);
        for shown in types.chain([diagnostic.message(), &excerpt.text]) {
            assert_printable(shown);
            assert!(shown.len() < 10_000, "a long message: {shown}");
        }
    }
    if let Some(signature) = report.signature() {
        signature.text().split('\n').for_each(assert_printable);
        if let Err(error) = parse(&as_source(signature.text()), FileKind::Interface) {
            panic!("{error:?} in the signature\n{signature}");
        }
    }
}

/// A printed signature as OCaml would read it. It prints a shadowed `t` as `t/2` and a weak variable
/// as `'_weak1`, neither of which is its own syntax, and reads accented names only as Latin-1.
fn as_source(signature: &str) -> Vec<u8> {
    let mut source = Vec::from_iter(signature.chars().map(|any| u8::try_from(any).unwrap_or(0xff)));
    for at in 1..source.len() {
        match source[at - 1..=at] {
            [b'/', b'0'..=b'9'] => source[at - 1] = b'_',
            [b'\'', b'_'] => source[at] = b'w',
            _ => {}
        }
    }
    source
}
