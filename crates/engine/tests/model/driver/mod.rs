//! Turns numbers into calls on an engine, and panics if the engine is wrong.

mod agreement;
mod calls;
mod definitions;
mod misuse;
mod model;

use milner_engine::{Constructor, Engine, Error, Scheme, Type};

pub use self::calls::compare;
pub use self::misuse::misuse;

/// A choice of [`Call`], and three numbers for its arguments. Any numbers will do.
pub type Operation = [u8; 4];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Call {
    Variable,
    Rigid,
    Apply,
    /// Makes a type too large for the unifier's shortcut.
    Grow,
    /// Makes a type that is like another, so that more unifications succeed.
    Twin,
    Unify,
    UnifyAll,
    Defer,
    Check,
    Enter,
    Leave,
    Generalize,
    GeneralizeAll,
    Restrict,
    Monomorphic,
    Instantiate,
    Keep,
    Forget,
    End,
    /// Ends a definition with enough garbage for a collection.
    Collect,
    Reset,
    Share,
    Snapshot,
    Rollback,
    Commit,
    Misuse,
}

impl Call {
    fn of(choice: u8) -> Self {
        match choice {
            0..26 => Self::Variable,
            26..32 => Self::Rigid,
            32..60 => Self::Apply,
            60..70 => Self::Grow,
            70..82 => Self::Twin,
            82..112 => Self::Unify,
            112..116 => Self::UnifyAll,
            116..142 => Self::Defer,
            142..144 => Self::Check,
            144..164 => Self::Enter,
            164..167 => Self::Leave,
            167..177 => Self::Generalize,
            177..180 => Self::GeneralizeAll,
            180..185 => Self::Restrict,
            185..190 => Self::Monomorphic,
            190..212 => Self::Instantiate,
            212..218 => Self::Keep,
            218..221 => Self::Forget,
            221..227 => Self::End,
            227..229 => Self::Collect,
            229 => Self::Reset,
            230..232 => Self::Share,
            232..240 => Self::Snapshot,
            240..246 => Self::Rollback,
            246..248 => Self::Commit,
            248.. => Self::Misuse,
        }
    }
}

/// The name of each constructor but `->`, and whether each of its arguments is covariant.
const DECLARED: [(&str, &[bool]); 6] = [
    ("int", &[]),
    ("list", &[true]),
    ("cell", &[false]),
    ("pair", &[true, true]),
    ("triple", &[true, true, true]),
    ("wide", &[true, false, true, true, false]),
];

/// An engine, and its constructors, of which only the first takes no arguments.
fn engine() -> (Engine, Vec<Constructor>) {
    let mut engine = Engine::new();
    let mut constructors = Vec::new();
    for (name, covariant) in DECLARED {
        let constructor = engine.declare(name, covariant.len() as u32);
        engine.set_covariant(constructor, covariant).unwrap();
        constructors.push(constructor);
    }
    constructors.push(engine.arrow());
    (engine, constructors)
}

/// One of the latest items, more often than not.
fn choose<T: Clone>(items: &[T], choice: u8) -> Option<T> {
    let distance = usize::from(if choice < 160 { choice % 4 } else { choice });
    items.iter().rev().nth(distance.checked_rem(items.len())?).cloned()
}

/// The items whose bits are set, counting from the latest.
fn subset<T: Clone>(items: &[T], bits: u8) -> Vec<T> {
    let chosen = items.iter().rev().take(8).enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
    chosen.map(|(_, item)| item.clone()).collect()
}

/// Keeps and forgets a scheme so large that the end of the definition collects.
fn litter(engine: &mut Engine, list: Constructor) -> Result<(), Error> {
    let scope = engine.enter()?;
    let variable = engine.variable()?;
    let ty: Type = (0..5000).try_fold(variable, |ty, _| engine.apply(list, &[ty]))?;
    let scheme: Scheme = engine.generalize(scope, ty)?;
    let kept = engine.keep(scheme)?;
    engine.forget(kept)
}
