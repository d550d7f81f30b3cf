//! The unifier against Robinson's algorithm, and Algorithm J on the engine against Algorithm W.

mod algorithm_j;
mod robinson;

use milner_generalize::is_quantified;
use milner_textbook::{self as book, Name};
use milner_unify::{Constructor, Graph, Shape, Type};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A fixed seed, unless `PROPTEST_RNG_SEED` gives another. `PROPTEST_CASES` can raise the count.
fn seeded(cases: u32) -> ProptestConfig {
    let default = ProptestConfig::default();
    let rng_seed = match default.rng_seed {
        RngSeed::Random => RngSeed::Fixed(1965),
        chosen => chosen,
    };
    let cases = cases.max(default.cases);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..default }
}

/// A graph, and the textbook's name for each of its constructors.
#[derive(Default)]
struct Types {
    graph: Graph,
    constructors: Vec<(Name, usize, Constructor)>,
}

impl Types {
    fn constructor(&mut self, name: &str, arity: usize) -> Constructor {
        let known = self.constructors.iter().find(|known| (&*known.0, known.1) == (name, arity));
        known.map(|known| known.2).unwrap_or_else(|| {
            let constructor = self.graph.declare(arity as u32);
            self.constructors.push((name.into(), arity, constructor));
            constructor
        })
    }

    fn apply(&mut self, name: &str, arguments: &[Type]) -> Type {
        let constructor = self.constructor(name, arguments.len());
        self.graph.apply(constructor, arguments)
    }

    /// The textbook's scheme for a live type or a constant.
    fn read(&self, ty: Type) -> book::Scheme {
        let mut quantified = Vec::new();
        let body = self.read_tree(ty, &mut quantified, 1);
        book::Scheme::new(quantified, body)
    }

    fn read_tree(&self, ty: Type, quantified: &mut Vec<Name>, depth: usize) -> book::Type {
        assert!(depth <= book::Limit::TypeDepth.maximum(), "a cycle went unnoticed");
        let ty = self.graph.resolve(ty);
        if let Shape::Apply(constructor) = self.graph.shape(ty) {
            let parts =
                self.graph.arguments(ty).map(|ty| self.read_tree(ty, quantified, depth + 1));
            return book::Type::constructor(&self.constructors[constructor.index()].0, parts);
        }
        let name = Name::from(format!("v{}", ty.index()));
        quantified.extend(is_quantified(&self.graph, ty).then(|| name.clone()));
        book::Type::Var(name)
    }
}
