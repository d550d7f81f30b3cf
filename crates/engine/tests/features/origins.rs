//! Explanations against a record of how two types were built around a clash.

use milner_engine::{Engine, Equation, Error, Labels, Notation, Step, Type};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::seeded::seeded;

/// A choice of wrapper, and for each side whether a tagged call puts the inner type there.
type Layer = (u8, [bool; 2]);

fn explains(layers: &[Layer], solver: u8, rotation: usize) -> Result<(), Error> {
    let mut engine = Engine::new();
    engine.track_origins();
    let (list, a) = (engine.declare("list", 1), engine.variable()?);
    let record = engine.declare_rows("record", Notation::Braces, Labels::Unique);
    let lists = engine.apply(list, &[a])?;
    let alias = engine.declare_alias("many", &[a], lists)?;
    let mut sides = [engine.constant("int"), engine.constant("bool")];
    let (mut path, mut origins, mut equations) = (Vec::new(), [None; 2], Vec::new());
    for &(wrapper, holes) in layers {
        for (side, ty) in sides.iter_mut().enumerate() {
            if holes[side] {
                let (hole, tag) = (engine.variable()?, equations.len() as u64 + 1);
                equations.push(Equation { left: hole, right: std::mem::replace(ty, hole), tag });
                origins[side].get_or_insert(tag);
            }
            let [other, tail]: [Type; 2] = [engine.variable()?, engine.variable()?];
            *ty = match wrapper {
                0 => engine.function(other, *ty)?,
                1 => engine.apply([list, alias][side], &[*ty])?,
                _ => {
                    let fields = [("m", *ty), (["a", "z"][side], other)];
                    let row = engine.row(Labels::Unique, &fields, tail)?;
                    engine.apply(record, &[row])?
                }
            };
        }
        path.extend(match wrapper {
            0 => vec![Step::Argument(engine.arrow(), 1)],
            1 => vec![Step::Argument(list, 0)],
            _ => vec![Step::Field("m".into()), Step::Argument(record, 0)],
        });
    }
    let turn = rotation.checked_rem(equations.len()).unwrap_or(0);
    equations.rotate_left(turn);
    match solver {
        0 => engine.unify_all(&equations)?,
        1 => equations.iter().try_for_each(|it| engine.unify_tagged(it.left, it.right, it.tag))?,
        _ => {
            equations.iter().try_for_each(|it| engine.unify_deferred(it.left, it.right, it.tag))?
        }
    }
    let before = engine.print_all(&sides)?;
    let Err(Error::Mismatch(mismatch)) = engine.unify_tagged(sides[0], sides[1], 99) else {
        panic!("{before:?} unify");
    };
    let why = engine.explain(&mismatch)?;
    path.reverse();
    assert_eq!((why.path, [why.left, why.right]), (path, origins), "{before:?}");
    assert_eq!(engine.print_all(&sides)?, before);
    Ok(())
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_clash_has_the_path_and_the_tags_that_it_was_built_with(
        layers in vec((0..3u8, any::<[bool; 2]>()), 0..8),
        solver in 0..3u8,
        rotation in 0..16usize,
    ) {
        assert_eq!(explains(&layers, solver, rotation), Ok(()));
    }
}
