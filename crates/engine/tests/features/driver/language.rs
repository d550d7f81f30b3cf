//! The constructors, aliases and labels that every run uses.

use milner_engine::{Constructor, Engine, Error, Labels, Notation, Style, Type};

use super::terms::{Sort, Store, Term};

pub const LABELS: [&str; 5] = ["x", "y", "z", "w", "v"];

/// With their arities. The aliases start at `same`.
pub const CONSTRUCTORS: [(&str, u32); 17] = [
    ("int", 0),
    ("bool", 0),
    ("list", 1),
    ("object", 1),
    ("pair", 2),
    ("triple", 3),
    ("eq", 1),
    ("convert", 2),
    ("->", 2),
    ("record", 1),
    ("variant", 1),
    ("same", 1),
    ("endo", 1),
    ("poly", 1),
    ("with_x", 2),
    ("phantom", 1),
    ("first", 2),
];

/// Where a type may contain itself.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Cycles {
    #[default]
    Nowhere,
    UnderObject,
    Everywhere,
}

pub const CYCLES: [Cycles; 4] =
    [Cycles::Nowhere, Cycles::Nowhere, Cycles::UnderObject, Cycles::Everywhere];

pub fn styles() -> [Style; 4] {
    [Style::default(), Style::haskell(), Style::angle(), Style::square()].map(|mut style| {
        style.higher_kinds = true;
        style
    })
}

pub fn engine(cycles: Cycles) -> Engine {
    let mut engine = Engine::new();
    for (name, arity) in &CONSTRUCTORS[..8] {
        engine.declare(name, *arity);
    }
    engine.declare_rows("record", Notation::Braces, Labels::Unique);
    engine.declare_rows("variant", Notation::Brackets, Labels::Scoped);
    declare_aliases(&mut engine).unwrap();
    match cycles {
        Cycles::Nowhere => {}
        Cycles::UnderObject => engine.allow_cycles_under(find(&engine, "object")).unwrap(),
        Cycles::Everywhere => engine.allow_cycles().unwrap(),
    }
    engine.reset();
    engine
}

fn declare_aliases(engine: &mut Engine) -> Result<(), Error> {
    let (a, b, int) = (engine.variable()?, engine.variable()?, apply(engine, "int", &[])?);
    let (endo, function) = (engine.function(a, a)?, engine.function(b, a)?);
    let (poly, row) = (engine.forall(&[b], function)?, engine.row(Labels::Unique, &[("x", a)], b)?);
    for (&(name, arity), body) in CONSTRUCTORS[11..].iter().zip([a, endo, poly, row, int, a]) {
        engine.declare_alias(name, &[a, b][..arity as usize], body)?;
    }
    Ok(())
}

pub fn find(engine: &Engine, name: &str) -> Constructor {
    let &(_, arity) = CONSTRUCTORS.iter().find(|it| it.0 == name).unwrap();
    if name == "->" { engine.arrow() } else { engine.find_constructor(name, arity).unwrap() }
}

pub fn apply(engine: &mut Engine, name: &str, arguments: &[Type]) -> Result<Type, Error> {
    engine.partial(find(engine, name), arguments)
}

/// Keeps and forgets a scheme so large that the end of the definition collects.
pub fn litter(engine: &mut Engine) -> Result<(), Error> {
    let (scope, list, variable) = (engine.enter()?, find(engine, "list"), engine.variable()?);
    let ty = (0..5000).try_fold(variable, |ty, _| engine.apply(list, &[ty]))?;
    let scheme = engine.generalize(scope, ty)?;
    let kept = engine.keep(scheme)?;
    engine.forget(kept)
}

impl Store {
    /// The model has no aliases: it expands each at once.
    pub fn apply(&mut self, name: &'static str, arguments: &[Term]) -> Term {
        match (name, arguments) {
            ("same" | "first", [a, ..]) => a.clone(),
            ("phantom", _) => Term::Constant("int"),
            ("endo", [a]) => self.apply("->", &[a.clone(), a.clone()]),
            ("poly", [a]) => {
                let b = self.add(Sort::Bound, 0);
                Term::Forall(vec![b], self.apply("->", &[Term::Variable(b), a.clone()]).into())
            }
            ("with_x", [a, b]) => Term::field(Labels::Unique, "x", a.clone(), b.clone()),
            _ => arguments.iter().cloned().fold(Term::Constant(name), Term::applied),
        }
    }
}
