//! The checked engine, through its public interface.

mod misuse;
mod polymorphism;
mod random;
mod scale;
mod text;
mod unification;

use milner_engine::{Engine, Error};

type Outcome = Result<(), Error>;

/// An engine with `int`, `bool`, `list`, `ref` and `table`.
fn engine() -> Engine {
    let mut engine = Engine::new();
    for (name, arity) in [("int", 0), ("bool", 0), ("list", 1), ("ref", 1), ("table", 2)] {
        engine.declare(name, arity);
    }
    engine
}
