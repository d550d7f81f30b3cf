//! The checked engine, through its public interface.

mod deferred;
mod features;
mod kept;
mod leftovers;
mod misuse;
mod names;
mod notation;
mod polymorphism;
mod prelude;
mod random;
mod scale;
mod text;
mod unification;
mod work;

use milner_engine::{Budget, Engine, Error, Scheme, Type};

type Outcome = Result<(), Error>;

/// An engine with `int`, `bool`, `list`, `ref` and `table`.
fn engine() -> Engine {
    let mut engine = Engine::new();
    for (name, arity) in [("int", 0), ("bool", 0), ("list", 1), ("ref", 1), ("table", 2)] {
        engine.declare(name, arity);
    }
    engine
}

fn on_a_small_stack(test: impl FnOnce() -> Outcome + Send + 'static) -> Outcome {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap()
}

/// Lets the engine take so many more steps.
fn allow_steps(engine: &mut Engine, steps: usize) {
    let mut budget = Budget::default();
    budget.steps = steps as u64;
    engine.set_budget(budget);
}

/// The scheme of a type that is built in a scope of its own.
fn define(
    engine: &mut Engine,
    build: impl FnOnce(&mut Engine) -> Result<Type, Error>,
) -> Result<Scheme, Error> {
    let scope = engine.enter()?;
    let ty = build(engine)?;
    engine.generalize(scope, ty)
}

/// `leaf list list …`
fn lists(engine: &mut Engine, leaf: Type, depth: usize) -> Result<Type, Error> {
    let list = engine.find_constructor("list", 1).unwrap();
    (0..depth).try_fold(leaf, |ty, _| engine.apply(list, &[ty]))
}
