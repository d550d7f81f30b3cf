//! Engines that share one prelude.

use milner_engine::{Error, Notation, ty};

use crate::{Outcome, define, engine};

#[test]
fn threads_check_their_modules_on_one_prelude_with_no_copy() -> Outcome {
    let mut engine = engine();
    let map = engine.parse_scheme("('a -> 'b) -> 'a list -> 'b list")?;
    let (int, prelude) = (engine.parse("int")?, engine.share());
    drop(engine);
    let module = |name: &str| -> Outcome {
        let mut engine = prelude.engine();
        assert_eq!(engine.node_count(), 0);
        let own = engine.constant(name);
        for _ in 0..2000 {
            let mut schemes = [define(&mut engine, |engine| {
                let (callee, result) = (engine.instantiate(map)?, engine.variable()?);
                let call = ty!(engine, (int -> (own, _)) -> result)?;
                engine.unify(callee, call).map(|()| result)
            })?];
            engine.end_definition(&mut schemes)?;
            assert_eq!(engine.print_scheme(schemes[0])?, format!("int list -> ({name} * 'a) list"));
            engine.forget(schemes[0])?;
            engine.forget(map)?;
        }
        Ok(())
    };
    std::thread::scope(|threads| {
        let running = ["north", "south", "east"].map(|name| threads.spawn(|| module(name)));
        running.into_iter().try_for_each(|thread| thread.join().unwrap())
    })
}

#[test]
fn only_what_was_shared_passes_between_engines() -> Outcome {
    let mut first = engine();
    let mut weak = [first.parse("'a ref")?.into()];
    first.end_definition(&mut weak)?;
    let prelude = first.share();
    let (mut one, mut other) = (prelude.engine(), prelude.engine());
    let _in_the_same_places = (other.constant("own"), other.parse_scheme("'a list")?);
    for source in [&mut first, &mut one] {
        let (constant, scheme) = (source.constant("own"), source.parse_scheme("'a list")?);
        assert_eq!(other.print(constant), Err(Error::Foreign));
        assert_eq!(other.instantiate(scheme), Err(Error::Foreign));
        let list = source.find_constructor("list", 1).unwrap();
        assert_eq!(source.set_notation(list, Notation::Call), Err(Error::Shared));
    }
    assert_eq!(other.instantiate(weak[0]), Err(Error::Foreign));
    assert_eq!(first.print_scheme(weak[0])?, "'_weak1 ref");
    Ok(())
}

#[test]
fn a_module_can_be_the_prelude_of_another() -> Outcome {
    let mut base = engine();
    let first = base.parse_scheme("int list * 'a * 'a")?;
    let mut middle = base.share().engine();
    let second = middle.parse_scheme("'a * 'a * int list")?;
    let mut top = middle.share().engine();
    let (left, right) = (top.instantiate(first)?, top.instantiate(second)?);
    top.unify(left, right)?;
    assert_eq!(top.print(left)?, "int list * int list * int list");
    assert!(top.equal(left, right)?);
    Ok(())
}
