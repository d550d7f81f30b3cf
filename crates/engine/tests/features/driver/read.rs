//! The engine's exported types as terms of the model.

use std::collections::HashMap;

use milner_engine::{Engine, Labels, Node, Scheme, TypeGraph};

use super::language::{CONSTRUCTORS, LABELS};
use super::terms::{Sort, Store, Term};

/// A scheme, whose quantified variables are those of that sort.
#[derive(Clone, Debug)]
pub struct Qualified {
    pub context: Vec<Term>,
    pub body: Term,
}

struct Reader<'a> {
    graph: &'a TypeGraph,
    store: &'a mut Store,
    binders: Vec<Vec<usize>>,
    /// The variable that stands for each free variable, and for each node that is being read.
    open: HashMap<u32, usize>,
    /// And for each that was read, under a quantifier with these variables.
    known: HashMap<(u32, Option<Vec<usize>>), usize>,
}

impl Reader<'_> {
    fn read(&mut self, node: u32) -> Term {
        let key = (node, self.binders.last().cloned());
        if let Some(&known) = self.open.get(&node).or(self.known.get(&key)) {
            return Term::Variable(known);
        }
        let sort = match self.graph.nodes()[node as usize] {
            Node::Recursive { target } => return self.read(target),
            Node::Variable => Some(Sort::Flexible),
            Node::Rigid { .. } => Some(Sort::Rigid),
            Node::Quantified => Some(Sort::Quantified),
            _ => None,
        };
        let variable = self.store.add(sort.unwrap_or(Sort::Flexible), 0);
        self.open.insert(node, variable);
        if sort.is_none() {
            self.store.variables[variable].value = Some(self.structure(node));
            self.open.remove(&node);
            self.known.insert(key, variable);
        }
        Term::Variable(variable)
    }

    fn structure(&mut self, at: u32) -> Term {
        let (graph, node) = (self.graph, &self.graph.nodes()[at as usize]);
        if let Node::Forall { count, body } = *node {
            self.binders.push((0..count).map(|_| self.store.add(Sort::Bound, 0)).collect());
            let body = self.read(body);
            return Term::Forall(self.binders.pop().unwrap(), body.into());
        }
        let mut parts: Vec<Term> = graph.arguments(at).iter().map(|&it| self.read(it)).collect();
        match node {
            Node::Apply { constructor, .. } | Node::Partial { constructor, .. } => {
                let name = &graph.constructors()[*constructor as usize].name;
                self.store.apply(CONSTRUCTORS.iter().find(|it| it.0 == name).unwrap().0, &parts)
            }
            Node::Application { .. } => parts.into_iter().reduce(Term::applied).unwrap(),
            Node::Row { scoped, labels, .. } => {
                let kind = if *scoped { Labels::Scoped } else { Labels::Unique };
                let tail = parts.pop().unwrap();
                labels.iter().zip(parts).rfold(tail, |rest, (label, ty)| {
                    Term::field(kind, LABELS.iter().find(|it| *it == label).unwrap(), ty, rest)
                })
            }
            Node::Bound { depth, index } => Term::Variable(
                self.binders.iter().nth_back(*depth as usize).unwrap()[*index as usize],
            ),
            Node::EmptyRow => Term::EMPTY,
            _ => panic!("{node:?} is inside a type"),
        }
    }
}

impl Store {
    pub fn read(&mut self, graph: &TypeGraph, nodes: &[u32]) -> Vec<Term> {
        let (binders, open, known) = Default::default();
        let mut reader = Reader { graph, store: self, binders, open, known };
        nodes.iter().map(|&node| reader.read(node)).collect()
    }

    pub fn read_scheme(&mut self, graph: &TypeGraph) -> Qualified {
        let (root, first) = (graph.roots()[0], self.variables.len());
        let is_qualified = matches!(graph.nodes()[root as usize], Node::Qualified { .. });
        let mut context =
            self.read(graph, if is_qualified { graph.arguments(root) } else { graph.roots() });
        for variable in first..self.variables.len() {
            self.restrict(&Term::Variable(variable)).expect("no row repeats a label");
        }
        let body = context.pop().unwrap();
        context.retain(|it| !matches!(self.resolve(it), Term::Field(..)));
        Qualified { context, body }
    }

    /// As [`Store::show`]. A predicate that comes twice counts once.
    pub fn show_scheme(&self, Qualified { context, body }: &Qualified) -> Vec<String> {
        self.show([body].into_iter().chain(self.distinct(context).iter().map(|&at| &context[at])))
    }
}

pub fn show_scheme(engine: &Engine, scheme: Scheme) -> Vec<String> {
    let mut store = Store::default();
    let scheme = store.read_scheme(&engine.export_scheme(scheme).unwrap());
    store.show_scheme(&scheme)
}
