//! Each form of type, printed and read back in each style.

use milner_engine::{Engine, Error, Labels, Notation, Style};

use crate::Outcome;

fn engine(style: Style) -> Engine {
    let mut engine = Engine::new();
    for (name, arity) in [("Int", 0), ("List", 1), ("Either", 2), ("Eq", 1)] {
        engine.declare(name, arity);
    }
    engine.declare_rows("record", Notation::Braces, Labels::Unique);
    engine.declare_rows("effects", Notation::Chevrons, Labels::Scoped);
    engine.allow_cycles().unwrap();
    engine.set_style(style);
    engine
}

fn styles() -> [Style; 4] {
    let mut styles = [Style::default(), Style::haskell(), Style::angle(), Style::square()];
    styles.iter_mut().for_each(|style| style.higher_kinds = true);
    styles
}

#[test]
fn one_scheme_in_four_styles() -> Outcome {
    for texts in [
        [
            "('a List, Int * 'b) Either -> 'a",
            "Either (List a) (Int, b) -> a",
            "Either<List<T>, (Int, U)> -> T",
            "Either[List[a], (Int, b)] -> a",
        ],
        [
            "('a. 'a -> 'b) -> ('c 'd. 'c -> 'd) List",
            "(forall a. a -> b) -> List (forall c d. c -> d)",
            "(forall T. T -> U) -> List<forall V W. V -> W>",
            "(forall[a] a -> b) -> List[forall[c d] c -> d]",
        ],
        [
            "('a Eq, 'b 'c Eq) => 'b 'c -> 'a Either",
            "(Eq a, Eq (b c)) => b c -> Either a",
            "(Eq<T>, Eq<U<V>>) => U<V> -> Either<T>",
            "(Eq[a], Eq[b[c]]) => b[c] -> Either[a]",
        ],
        [
            "{x : Int, y : {} | 'a} -> <e : 'b, e : Int> -> (z : 'b) -> {'a}",
            "{x : Int, y : {} | a} -> <e : b, e : Int> -> (z : b) -> {a}",
            "{x : Int, y : {} | T} -> <e : U, e : Int> -> (z : U) -> {T}",
            "{x : Int, y : {} | a} -> <e : b, e : Int> -> (z : b) -> {a}",
        ],
        [
            "(x : () | 'a) => {'a} -> ('b List as 'b)",
            "(x : () | a) => {a} -> (List b as b)",
            "(x : () | T) => {T} -> (List<U> as U)",
            "(x : () | a) => {a} -> (List[b] as b)",
        ],
    ] {
        for (text, style) in texts.into_iter().zip(styles()) {
            let mut engine = engine(style);
            let scheme = engine.parse_scheme(text)?;
            assert_eq!(engine.print_scheme(scheme)?, text);
            let graph = engine.export_scheme(scheme)?;
            let mut other = self::engine(Style::haskell());
            let imported = other.import(&graph)?[0];
            assert_eq!(other.print_scheme(imported)?, texts[1]);
            assert_eq!((engine.check_invariants(), other.check_invariants()), (Ok(()), Ok(())));
        }
    }
    Ok(())
}

#[test]
fn a_host_names_its_variables_and_rows() -> Outcome {
    let mut style = Style::haskell();
    (style.sigil, style.variables) = (Some('?'), vec!["t".into()]);
    style.row_variables = vec!["rest".into()];
    let mut engine = engine(style);
    let ty = engine.parse("{x : ?p | ?q} -> {?r} -> ?s")?;
    assert_eq!(engine.print(ty)?, "{x : ?t | ?rest} -> {?rest1} -> ?t1");
    Ok(())
}

#[test]
fn mistakes_in_the_new_forms_are_located() {
    for (text, offset, message) in [
        ("{x : Int, y}", 10, "expected a label and `:`, found `y`"),
        ("{x : Int | a, b}", 12, "expected `}`, found `,`"),
        ("[x : Int]", 0, "expected a type, found `[`"),
        ("List<Int)", 8, "expected `>`, found `)`"),
        ("forall a -> a", 9, "expected a variable, or the end of the quantifier, found `->`"),
        ("List[Itn]", 5, "no constructor `Itn` is declared"),
        ("Eq[a] => a", 6, "expected the end of the type, found `=>`"),
    ] {
        let Err(Error::Syntax(error)) = engine(Style::square()).parse(text) else {
            panic!("{text}")
        };
        assert_eq!((error.offset, error.message.as_str()), (offset, message), "{text}");
    }
}
