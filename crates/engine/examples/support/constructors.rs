//! Type constructors, which are declared at their first use.

use milner_engine::{Engine, Error, Notation, Type, View};

use super::Checked;

/// A constructor of this name, applied: `int` or `pair[a, b]`.
pub fn named(engine: &mut Engine, name: &str, arguments: &[Type]) -> Result<Type, Error> {
    apply(engine, name, Notation::Square, arguments)
}

/// `(a, b) -> c`. Functions are not curried, so there is one constructor for each arity.
pub fn function(engine: &mut Engine, parameters: &[Type], result: Type) -> Result<Type, Error> {
    apply(engine, "->", Notation::Function, &[parameters, &[result]].concat())
}

/// The parameters and the result of a type that is called with so many arguments.
pub fn callable(engine: &mut Engine, callee: Type, count: usize) -> Checked<(Vec<Type>, Type)> {
    if let View::Apply(constructor, parts) = engine.view(callee)?
        && engine.declaration(constructor)?.notation == Notation::Function
        && parts.len() != count + 1
    {
        let (callee, takes) = (engine.print(callee)?, parts.len() - 1);
        return Err(format!("{callee} takes {takes} argument(s) and was given {count}").into());
    }
    let parameters = (0..count).map(|_| engine.variable()).collect::<Result<Vec<_>, _>>()?;
    let result = engine.variable()?;
    let expected = function(engine, &parameters, result)?;
    engine.unify(callee, expected)?;
    Ok((parameters, result))
}

fn apply(engine: &mut Engine, name: &str, notation: Notation, to: &[Type]) -> Result<Type, Error> {
    let arity = to.len() as u32;
    let constructor =
        engine.find_constructor(name, arity).unwrap_or_else(|| engine.declare(name, arity));
    engine.set_notation(constructor, notation)?;
    engine.apply(constructor, to)
}
