//! What the random tests have found, each at its smallest.

use milner_engine::{Engine, Error, ty};

type Outcome = Result<(), Error>;

#[test]
fn the_empty_row_and_a_bare_constructor_are_the_same_after_sharing() -> Outcome {
    let mut engine = Engine::new();
    let list = engine.declare("list", 1);
    let before = [engine.empty_row(), engine.partial(list, &[])?];
    engine.share();
    let after = [engine.empty_row(), engine.partial(list, &[])?];
    assert_eq!([0, 1].map(|at| engine.unify(before[at], after[at])), [Ok(()), Ok(())]);
    assert!(engine.unify(before[0], after[1]).is_err());
    Ok(())
}
