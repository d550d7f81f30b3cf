//! A graph under test, and the ways to read it without changing it.

use std::collections::BTreeMap;

use milner_textbook::{Name, Type as Tree};
use milner_unify::{Budget, Constructor, Graph, Level, Shape, Type};

use crate::language::{FORMERS, Former, declare};
use crate::model::Model;

/// Deeper than any type that a run can build without a cycle.
const DEEPEST: usize = 4000;

/// All that the graph tells of each live type.
pub type State = Vec<(Type, Shape, Level, u32, Vec<Type>)>;

pub struct Subject {
    pub graph: Graph,
    constructors: Vec<Constructor>,
    /// In the order of [`Model::types`].
    pub types: Vec<Type>,
}

/// The variables of the graph and of the model, paired one to one.
#[derive(Default)]
struct Renaming<'m> {
    names: BTreeMap<usize, &'m Name>,
    variables: BTreeMap<&'m Name, Type>,
}

pub fn rigid_name(tag: u32) -> Name {
    format!("rigid{tag}").into()
}

impl Subject {
    pub fn new() -> Self {
        let (mut graph, mut budget) = (Graph::default(), Budget::default());
        // A walk that loops ends in a failure that the model does not expect.
        budget.steps = 10_000_000;
        graph.set_budget(budget);
        Self { constructors: declare(&mut graph), graph, types: Vec::new() }
    }

    pub fn add_variable(&mut self, level: Level, tag: u32, is_rigid: bool) {
        let graph = &mut self.graph;
        graph.set_current_level(level);
        self.types.push(if is_rigid { graph.rigid(tag) } else { graph.tagged_variable(tag) });
    }

    /// Raises the level as far as a host must: to that of the constructor and of each argument.
    pub fn add_structure(&mut self, former: Former, parts: &[usize], level: Level, freeze: bool) {
        let (graph, constructor) = (&mut self.graph, self.constructors[former as usize]);
        let parts = Vec::from_iter(parts.iter().map(|&index| self.types[index]));
        let levels = parts.iter().map(|&part| graph.level(graph.resolve(part)));
        graph.set_current_level(levels.fold(level.max(graph.scope(constructor)), Level::max));
        self.types.push(if freeze && parts.iter().all(|part| part.is_constant()) {
            graph.frozen_apply(constructor, &parts)
        } else {
            graph.apply(constructor, &parts)
        });
    }

    pub fn state(&self) -> State {
        let graph = &self.graph;
        let describe = |index| {
            let ty = graph.resolve(Type::from_bits(index as u32));
            let arguments = graph.arguments(ty).map(|part| graph.resolve(part)).collect();
            (ty, graph.shape(ty), graph.level(ty), graph.tag(ty), arguments)
        };
        (0..graph.live_count()).map(describe).collect()
    }

    /// Panics unless the types are the model's but for the names of variables. The model's
    /// unifier is most general, so then the graph's is, and it has no cycle. Levels must be the
    /// model's from `settled` up, and below that may only be too high.
    pub fn assert_agrees(&self, model: &Model, settled: Level) {
        let mut renaming = Renaming::default();
        for (&ty, tree) in self.types.iter().zip(&model.types) {
            assert!(self.is(ty, tree, &mut renaming), "a type should be {tree}");
        }
        for (name, variable) in renaming.variables {
            let (found, expected) = (self.graph.level(variable), model.levels[name]);
            let is_right = found == expected || expected < found && found < settled;
            assert!(is_right, "the level of '{name} is {found}, and should be {expected}");
        }
    }

    fn is<'m>(&self, mut ty: Type, tree: &'m Tree, renaming: &mut Renaming<'m>) -> bool {
        let graph = &self.graph;
        let same = Shape::Apply(self.constructors[Former::Same as usize]);
        for depth in 0.. {
            assert!(depth < DEEPEST, "an alias expands to itself");
            ty = graph.resolve(ty);
            if graph.shape(ty) != same {
                break;
            }
            ty = graph.argument(ty, 0);
        }
        match (graph.shape(ty), tree) {
            (Shape::Variable, Tree::Var(name)) => {
                *renaming.names.entry(ty.index()).or_insert(name) == name
                    && *renaming.variables.entry(name).or_insert(ty) == ty
            }
            (Shape::Rigid, Tree::Constructor(name, _)) => *name == rigid_name(graph.tag(ty)),
            (Shape::Apply(constructor), Tree::Constructor(name, parts)) => {
                let former = FORMERS[constructor.index()];
                former.name() == &**name
                    && (former.positions().iter().zip(parts))
                        .all(|(&at, part)| self.is(graph.argument(ty, at as u32), part, renaming))
            }
            _ => false,
        }
    }
}
