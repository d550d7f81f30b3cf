//! What each feature promises, alone and with the others.

use milner_engine::{Conflict, Engine, Error, Labels, Notation, Scheme, Step, Style, View, ty};

use crate::{Outcome, define, on_a_small_stack};

fn engine() -> Engine {
    let mut engine = crate::engine();
    let mut style = Style::default();
    style.higher_kinds = true;
    engine.set_style(style);
    engine.declare("eq", 1);
    engine.declare_rows("record", Notation::Braces, Labels::Unique);
    engine.declare_rows("effects", Notation::Chevrons, Labels::Scoped);
    for (name, text) in [("phantom", "'a * int"), ("named", "'r * {name : int | 'r}")] {
        let pair = engine.parse(text).unwrap();
        let [parameter, body] = parts(&engine, pair);
        engine.declare_alias(name, &[parameter], body).unwrap();
    }
    engine
}

fn parts(engine: &Engine, pair: milner_engine::Type) -> [milner_engine::Type; 2] {
    let Ok(View::Apply(_, parts)) = engine.view(pair) else { panic!("not a pair") };
    parts.collect::<Vec<_>>().try_into().unwrap()
}

/// Unifies the two components of a pair, and gives the first or the reason.
fn solve(engine: &mut Engine, pair: &str, is_deferred: bool) -> Result<String, Error> {
    let pair = engine.parse(pair)?;
    let [left, right] = parts(engine, pair);
    let outcome = match is_deferred {
        true => engine.unify_deferred(left, right, 0).and_then(|()| engine.check_deferred()),
        false => engine.unify(left, right),
    };
    assert_eq!(engine.check_invariants(), Ok(()));
    outcome.map_or_else(
        |error| Ok(engine.describe(&error).rsplit_once(": ").map_or("", |it| it.1).to_owned()),
        |()| engine.print(left),
    )
}

#[test]
fn equations_between_the_forms() -> Outcome {
    for (pair, expected) in [
        ("{x : int | 'a} * {y : bool | 'b}", "{x : int, y : bool | 'a}"),
        (
            "{x : int, z : int} * {y : int, x : int}",
            "the first lacks the label y, and the second lacks the label z",
        ),
        (
            "{x : int | 'r} * {y : int | 'r}",
            "the first lacks the label y, and the second lacks the label x",
        ),
        ("({x : int | 'r} * {'r}) * (_ * {x : int})", "a row would repeat the label x"),
        ("(<x : int | 'r> * <'r>) * (_ * <x : bool>)", "<x : int, x : bool> * <x : bool>"),
        ("<x : int, x : bool> * <x : bool, x : int>", "bool clashes with int"),
        ("('r named * {'r}) * (_ * {name : int})", "a row would repeat the label name"),
        ("('a named) * {age : int, name : int}", "(age : int) named"),
        ("('a 'b. 'a -> 'b) * ('b 'a. 'a -> 'b)", "'a 'b. 'a -> 'b"),
        ("('a. 'a -> 'c) * ('b. 'b -> int)", "'a. 'a -> int"),
        ("('a. 'a -> 'c) * ('b. 'b -> 'b)", "a quantified variable would escape its scope"),
        ("('a 'b. 'a -> 'b) * ('a. 'a -> 'a)", "a quantified variable clashes with another"),
        ("('a 'b. 'a phantom -> 'b) * ('c. int -> 'c)", "'a 'b. 'a phantom -> 'b"),
        ("('a. {x : 'a | 'r}) * ('b. {y : int, x : 'b})", "'a. {x : 'a, y : int}"),
        (
            "('a 'm -> 'a 'm 'm) * ((int, bool) table -> _)",
            "(int, bool) table -> (int, (int, bool) table) table",
        ),
        ("('a 'm * 'b 'm) * (int list * int ref)", "list clashes with ref"),
    ] {
        for is_deferred in [false, true] {
            assert_eq!(solve(&mut engine(), pair, is_deferred)?, expected, "{pair}");
        }
    }
    Ok(())
}

#[test]
fn a_scheme_remembers_a_label_that_its_type_does_not_show() -> Outcome {
    let mut engine = engine();
    // fun r -> let _ = {x = 1 | r} in r
    let mut schemes = [define(&mut engine, |engine| {
        let both = engine.parse("{x : int | 'r} * ({'r} -> {'r})")?;
        Ok(parts(engine, both)[1])
    })?];
    engine.end_definition(&mut schemes)?;
    for (argument, fits) in [("{y : int} -> _", true), ("{x : int} -> _", false)] {
        let (callee, call) = (engine.instantiate(schemes[0])?, engine.parse(argument)?);
        assert_eq!(engine.unify(callee, call).is_ok(), fits);
    }
    Ok(())
}

#[test]
fn a_predicate_follows_its_variable() -> Outcome {
    let mut engine = engine();
    let (eq, int) = (engine.find_constructor("eq", 1).unwrap(), engine.parse("int")?);
    let weak = engine.variable()?;
    let scheme = define(&mut engine, |engine| {
        let own = engine.variable()?;
        for (tag, variable) in [(1, own), (2, weak), (3, own)] {
            let predicate = ty!(engine, eq(variable))?;
            engine.constrain(predicate, tag)?;
        }
        engine.function(own, weak)
    })?;
    let mut schemes = [scheme];
    for _ in 0..2 {
        engine.end_definition(&mut schemes)?;
        assert_eq!(engine.print_scheme(schemes[0])?, "'a eq => 'a -> '_weak1");
    }
    let (callee, call) = (engine.instantiate(schemes[0])?, ty!(engine, int -> int)?);
    let snapshot = engine.snapshot();
    engine.unify(callee, call)?;
    assert!(engine.next_woken().is_some());
    engine.rollback(snapshot)?;
    assert_eq!(engine.next_woken(), None);
    engine.unify(callee, call)?;
    let tags: Vec<u64> = std::iter::from_fn(|| engine.next_woken()).map(|it| it.tag).collect();
    assert_eq!((tags, engine.take_pending()?), (vec![0, 2], vec![]));
    Ok(())
}

#[test]
fn the_error_type_leads_to_no_other_error() -> Outcome {
    let mut engine = engine();
    let (both, error) = (engine.parse("'a eq * ({x : int | 'r} -> 'a)")?, engine.error_type());
    let [predicate, function] = parts(&engine, both);
    engine.constrain(predicate, 1)?;
    engine.unify(function, error)?;
    let use_ = engine.parse("{x : int, y : bool} -> int list")?;
    engine.unify(function, use_)?;
    assert_eq!(engine.take_pending()?, []);
    let real_mistake = engine.parse("{x : bool} -> _")?;
    assert!(engine.unify(function, real_mistake).is_err());
    Ok(())
}

#[test]
fn a_recursive_scheme_is_kept_shared_and_instantiated() -> Outcome {
    let mut engine = engine();
    engine.allow_cycles_under(engine.find_constructor("record", 1).unwrap())?;
    let text = "({head : 'a, tail : 'b | 'c} as 'b)";
    let stream = engine.parse_scheme(text)?;
    let mut engine = engine.share().engine();
    assert_eq!(engine.print_scheme(stream)?, text);
    let (instance, unrolled) =
        (engine.instantiate(stream)?, engine.parse("{tail : {head : int | _} | _}")?);
    engine.unify(instance, unrolled)?;
    assert_eq!(engine.print(instance)?, "({head : int, tail : 'a | 'b} as 'a)");
    assert!(solve(&mut engine, "<'r> * <x : {} | 'r>", false)?.ends_with("the occurs check"));
    Ok(())
}

#[test]
fn a_clash_is_traced_through_fields_and_definitions() -> Outcome {
    let mut engine = engine();
    engine.track_origins();
    let (weak, known) = (engine.variable()?, engine.parse("{x : int list}")?);
    let mut schemes = [Scheme::from(weak), known.into()];
    engine.end_definition(&mut schemes)?;
    let (weak, known) = (engine.instantiate(schemes[0])?, engine.instantiate(schemes[1])?);
    engine.unify_tagged(weak, known, 5)?;
    engine.end_definition(&mut [])?;
    let (weak, use_) = (engine.instantiate(schemes[0])?, engine.parse("{x : bool list | _}")?);
    let Err(Error::Mismatch(mismatch)) = engine.unify_tagged(weak, use_, 6) else { panic!() };
    assert!(matches!(mismatch.conflict, Conflict::Clash { .. }));
    let why = engine.explain(&mismatch)?;
    let into = |name| Step::Argument(engine.find_constructor(name, 1).unwrap(), 0);
    assert_eq!(why.path, [into("record"), Step::Field("x".into()), into("list")]);
    assert_eq!((why.left, why.right), (Some(5), None));
    Ok(())
}

#[test]
fn combinations_with_no_sound_meaning_are_errors() -> Outcome {
    let mut engine = engine();
    engine.allow_cycles()?;
    let (qualified, cyclic) = (engine.parse_scheme("'a eq => 'a")?, engine.parse("'a list as 'a")?);
    let row = engine.parse("(x : int)")?;
    for outcome in [
        engine.scheme_type(qualified).map(drop),
        engine.declare_alias("t", &[], cyclic).map(drop),
        engine.forall(&[cyclic], cyclic).map(drop),
        engine.constrain(row, 0),
        engine.parse("'a. (('b. 'a -> 'b -> 'c) as 'c)").map(drop),
    ] {
        assert!(matches!(outcome, Err(Error::Unsupported(_))), "{outcome:?}");
    }
    Ok(())
}

#[test]
fn deep_quantifiers_rows_and_applications() -> Outcome {
    on_a_small_stack(|| {
        const DEPTH: usize = 50_000;
        for (open, close) in [("{x : ", "}"), ("", " 'm")] {
            let text = format!("'a. {}'a{}", open.repeat(DEPTH), close.repeat(DEPTH));
            let mut engine = engine();
            let (one, other) = (engine.parse(&text)?, engine.parse(&text)?);
            engine.unify(one, other)?;
            engine.subsume(one, other, 0)?;
            assert_eq!(engine.print(one)?, text.replace("'m", "'b"));
        }
        Ok(())
    })
}

#[test]
fn an_imported_alias_cannot_capture_a_bound_variable() -> Outcome {
    let (mut library, mut client) = (engine(), engine());
    library.declare("wrapper", 1);
    let ty = library.parse("'a. 'a wrapper")?;
    let pair = client.parse("'a * ('b. 'a -> 'b)")?;
    let [parameter, body] = parts(&client, pair);
    client.declare_alias("wrapper", &[parameter], body)?;
    assert!(matches!(client.import(&library.export(&[ty])?), Err(Error::Malformed(_))));
    Ok(())
}
