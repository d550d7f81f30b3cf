use milner_engine::equations::solve;
use milner_engine::{Budget, Error, Notation, ty};

use crate::{Outcome, engine};

#[test]
fn printing_uses_the_fewest_parentheses() -> Outcome {
    for text in [
        "('a -> 'b) -> 'a list -> 'b list",
        "'a * 'b -> ('a * 'b) * ('a -> 'b)",
        "('a -> 'b, 'a * int) table list",
        "('a * 'b) list -> ('a -> 'b) ref",
    ] {
        let mut engine = engine();
        let ty = engine.parse(text)?;
        assert_eq!(engine.print(ty)?, text);
    }
    Ok(())
}

#[test]
fn other_spellings_mean_the_same() -> Outcome {
    for (text, expected) in [
        ("table(list('x), int()) ref", "('a list, int) table ref"),
        ("(('x) list as 'l) -> (* a (* nested *) comment *)\n 'l", "'a list -> 'a list"),
        ("_ * _", "'a * 'b"),
    ] {
        let mut engine = engine();
        let ty = engine.parse(text)?;
        assert_eq!(engine.print(ty)?, expected);
    }
    Ok(())
}

#[test]
fn mistakes_are_located() {
    for (text, offset, message) in [
        ("", 0, "expected a type, found the end of the text"),
        ("int ->", 6, "expected a type, found the end of the text"),
        ("(int", 4, "expected `)`, found the end of the text"),
        ("int)", 3, "expected the end of the type, found `)`"),
        ("int table", 4, "`table` takes 2 argument(s), not 1"),
        ("(int, int) *", 11, "expected a constructor (a tuple is written `a * b`), found `*`"),
        ("int as int", 7, "expected a variable after `as`, found `int`"),
        ("int (* ", 4, "this comment is not closed"),
        ("'é list", 1, "found `é` (U+00E9); write names in ASCII"),
        ("' a", 0, "a quote must be followed by a name, as in `'a`"),
    ] {
        let Err(Error::Syntax(error)) = engine().parse_scheme(text) else { panic!("read {text}") };
        assert_eq!((error.offset, error.message.as_str()), (offset, message));
    }
}

#[test]
fn a_lone_carriage_return_hides_no_equation() {
    let solved = |text: &str| match solve(text.as_bytes(), Budget::default()) {
        Ok(solution) => solution.to_string(),
        Err(error) => error.to_string(),
    };
    let advice = "syntax error: found a carriage return with no line feed; save with LF or CRLF";
    assert_eq!(solved("# note\rint = bool\r"), format!("1:7: {advice}"));
    assert_eq!(solved("'a = int\r'b = 'a\r"), format!("1:9: {advice}"));
    assert_eq!(solved("# note\r\r\n'a = int\r"), "'a = int\n");
}

#[test]
fn variables_after_z_are_numbered() -> Outcome {
    let mut engine = engine();
    let ty = engine.parse(&["_"; 28].join(" * "))?;
    assert!(engine.print(ty)?.ends_with("'z * 'a1 * 'b1"));
    Ok(())
}

#[test]
fn the_macro_and_each_notation() -> Outcome {
    let mut engine = engine();
    let (sum, unit, known) =
        (engine.declare("+", 2), engine.declare("unit", 0), [engine.rigid("t")?]);
    let borrowed = &mut engine;
    let ty = ty!(borrowed, sum(sum(_, unit()), { known[0] } -> _) -> sum(_, _))?;
    for (notation, expected) in [
        (Notation::Call, "+(+('a, unit), 't -> 'b) -> +('c, 'd)"),
        (Notation::Infix, "('a + unit) + ('t -> 'b) -> 'c + 'd"),
        (Notation::Arrow, "(('a + unit) + 't -> 'b) -> 'c + 'd"),
    ] {
        engine.set_notation(sum, notation)?;
        assert_eq!(engine.print(ty)?, expected);
    }
    Ok(())
}
