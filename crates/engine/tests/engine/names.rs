//! Constructors of one name, and the names of rigid variables.

use milner_engine::{Engine, Error, Scheme, ty};

use crate::{Outcome, define, engine};

#[test]
fn a_message_tells_apart_two_constants_of_one_name() -> Outcome {
    let mut engine = Engine::new();
    let (first, second) = (engine.constant("int"), engine.constant("int"));
    let error = engine.unify(second, first).unwrap_err();
    let message = "cannot unify int/2 with int (int was declared more than once)";
    assert_eq!(engine.describe(&error), message);
    assert_eq!(engine.print(second)?, "int");
    Ok(())
}

#[test]
fn a_message_tells_apart_two_rigid_variables_of_one_name() -> Outcome {
    let mut engine = engine();
    let (first, second) = (engine.rigid("t")?, engine.rigid("t")?);
    let error = engine.unify(first, second).unwrap_err();
    assert_eq!(engine.describe(&error), "cannot unify 't with 't/2");
    Ok(())
}

/// `'elt -> 'a` and `'elt -> '_weak1`, where `'elt` was rigid.
fn named(engine: &mut Engine) -> Result<[Scheme; 2], Error> {
    let weak = engine.variable()?;
    let closed = define(engine, |it| it.rigid("elt").and_then(|elt| ty!(it, elt -> _)))?;
    Ok([closed, define(engine, |it| it.rigid("elt").and_then(|elt| ty!(it, elt -> weak)))?])
}

#[test]
fn a_generalized_rigid_variable_keeps_its_name_and_its_instances_have_none() -> Outcome {
    let mut engine = engine();
    let mut schemes = named(&mut engine)?;
    for _live_then_kept in 0..2 {
        for (scheme, text) in schemes.into_iter().zip(["'elt -> 'a", "'elt -> '_weak1"]) {
            assert_eq!(engine.print_scheme(scheme)?, text);
            let again = define(&mut engine, |engine| engine.instantiate(scheme))?;
            assert!(engine.print_scheme(again)?.starts_with("'a -> "));
        }
        engine.end_definition(&mut schemes)?;
        let _taking_its_place = engine.rigid("other")?;
    }
    assert_eq!(engine.share().engine().print_scheme(schemes[0])?, "'elt -> 'a");
    Ok(())
}

#[cfg(feature = "serde")]
#[test]
fn the_name_of_a_quantified_variable_passes_through_json() -> Outcome {
    use milner_engine::TypeGraph;

    let mut engine = engine();
    let [scheme, _] = named(&mut engine)?;
    let json = serde_json::to_string(&engine.export_scheme(scheme)?).unwrap();
    assert_eq!(serde_json::from_str::<TypeGraph>(&json).unwrap().to_string(), "'elt -> 'a");
    let misplaced = json.replace(r#"[0,"elt"]"#, r#"[2,"elt"]"#);
    assert!(serde_json::from_str::<TypeGraph>(&misplaced).is_err());
    Ok(())
}
