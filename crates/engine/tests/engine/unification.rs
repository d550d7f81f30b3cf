use milner_engine::{Conflict, Error, Node, View, ty};

use crate::{Outcome, engine};

#[test]
fn a_failure_changes_nothing_and_says_why() -> Outcome {
    for (equation, message) in [
        ("('a -> 'a) * (int -> bool)", "'a -> 'a with int -> bool: int clashes with bool"),
        ("'a * 'a list", "'a with 'a list: 'a would occur inside itself"),
        ("('a * 'b) * ('a * 'b * 'c)", "'a * 'b with 'a * 'b * 'c"),
    ] {
        let mut engine = engine();
        let pair = engine.parse(equation)?;
        let View::Apply(_, sides) = engine.view(pair)? else { panic!("not a pair") };
        let sides: Vec<_> = sides.collect();
        let before = engine.export(&sides)?;
        let error = engine.unify(sides[0], sides[1]).unwrap_err();
        assert_eq!(engine.export(&sides)?, before);
        assert_eq!(engine.describe(&error), format!("cannot unify {message}"));
    }
    Ok(())
}

#[test]
fn rigid_variables_and_namesakes_equal_only_themselves() -> Outcome {
    let mut engine = engine();
    let (t, other) = (engine.rigid("a")?, engine.rigid("a")?);
    engine.unify(t, t)?;
    let Err(Error::Mismatch(mismatch)) = engine.unify(t, other) else { panic!("unified") };
    assert_eq!(mismatch.conflict, Conflict::Clash { left: t, right: other });
    let all = ty!(engine, (_, t, other))?;
    assert_eq!(engine.print(all)?, "'b * 'a * 'a/2");
    let (old, new) = (engine.parse("int")?, engine.constant("int"));
    assert!(engine.unify(old, new).is_err());
    assert_eq!(engine.parse("int")?, new);
    Ok(())
}

#[test]
fn an_outer_rollback_undoes_an_inner_commit() -> Outcome {
    let mut engine = engine();
    let (a, b, int) = (engine.variable()?, engine.variable()?, engine.parse("int")?);
    let outer = engine.snapshot();
    engine.unify(a, b)?;
    let inner = engine.snapshot();
    engine.unify(b, int)?;
    engine.rollback(inner)?;
    assert_eq!(engine.print_all(&[a, b])?, ["'a", "'a"]);
    let inner = engine.snapshot();
    engine.unify(b, int)?;
    engine.commit(inner)?;
    assert_eq!(engine.print(a)?, "int");
    engine.rollback(outer)?;
    assert_eq!(engine.print_all(&[a, b])?, ["'a", "'b"]);
    Ok(())
}

#[test]
fn an_error_about_removed_types_is_still_described() -> Outcome {
    let mut engine = engine();
    let (left, right) = (engine.parse("int list")?, engine.parse("int ref")?);
    let error = engine.unify(left, right).unwrap_err();
    engine.reset();
    assert_eq!(engine.describe(&error), "the types differ");
    Ok(())
}

#[test]
fn an_export_shares_between_its_roots_and_outlives_the_engine() -> Outcome {
    let mut engine = engine();
    let list = engine.parse("'a list")?;
    let function = ty!(engine, list -> list)?;
    let graph = engine.export(&[function, list])?;
    drop(engine);
    assert_eq!(graph.roots(), [2, 1]);
    assert_eq!(graph.nodes()[2], Node::Apply { constructor: 1, arguments: [1, 1].into() });
    assert_eq!(graph.constructors()[1].name, "->");
    assert_eq!(graph.to_string(), "'a list -> 'a list\n'a list");
    Ok(())
}

#[cfg(feature = "serde")]
#[test]
fn an_export_goes_through_json_and_a_damaged_one_does_not() -> Outcome {
    use milner_engine::TypeGraph;

    let mut engine = engine();
    let ty = engine.parse("'a list")?;
    let graph = engine.export(&[ty])?;
    let json = serde_json::to_string(&graph).unwrap();
    let expected = concat!(
        r#"{"constructors":[{"index":4,"name":"list","arity":1,"notation":"postfix"}],"#,
        r#""nodes":[{"kind":"variable"},{"kind":"apply","constructor":0,"arguments":[0]}],"#,
        r#""roots":[1]}"#
    );
    assert_eq!(json, expected);
    assert_eq!(serde_json::from_str::<TypeGraph>(&json).unwrap(), graph);
    for (good, bad) in [("[0]", "[1]"), ("[0]", "[]"), ("[1]", "[2]"), (r#"r":0"#, r#"r":1"#)] {
        assert!(serde_json::from_str::<TypeGraph>(&json.replace(good, bad)).is_err(), "{bad}");
    }
    Ok(())
}
