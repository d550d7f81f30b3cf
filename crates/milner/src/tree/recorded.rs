//! The checker's record of an input, as a type graph and tables by node of the tree.

use milner_ast::{ExprId, Id, PatternId};
use milner_infer::{Record, RecordedConstructor, RecordedType};

use crate::engine::{Declaration, Node, Notation, TypeGraph};

const ABSENT: u32 = u32::MAX;

/// The types of one input. Every `u32` is a position in the graph's nodes, which
/// `Printer::whole_node` prints.
#[derive(Clone, Debug)]
pub(crate) struct Recorded {
    /// It has no roots.
    pub graph: TypeGraph,
    expansions: Vec<u32>,
    expressions: Vec<u32>,
    binders: Vec<u32>,
    /// Sorted by expression.
    instantiations: Vec<(ExprId, u32, u32)>,
}

fn index<T>(id: Id<T>) -> usize {
    id.into_raw().into_u32() as usize
}

fn table<T>(entries: Vec<(Id<T>, u32)>) -> Vec<u32> {
    let length = entries.iter().map(|&(id, _)| index(id) + 1).max().unwrap_or(0);
    let mut table = vec![ABSENT; length];
    for (id, node) in entries {
        table[index(id)] = node;
    }
    table
}

fn entry<T>(table: &[u32], id: Id<T>) -> Option<u32> {
    table.get(index(id)).copied().filter(|&node| node != ABSENT)
}

fn declaration((index, constructor): (u32, RecordedConstructor)) -> Declaration {
    let (name, arity, notation) = match constructor {
        RecordedConstructor::Arrow(label) if label.is_empty() => ("->".into(), 2, Notation::Arrow),
        RecordedConstructor::Arrow(label) => (label + ":->", 2, Notation::Arrow),
        RecordedConstructor::Tuple(arity) => ("*".into(), arity, Notation::Infix),
        RecordedConstructor::Named(path, arity) => (path, arity, Notation::Postfix),
    };
    Declaration::new(index, name, arity, notation)
}

impl Recorded {
    pub fn new(mut record: Record) -> Self {
        let constructors = record.constructors.into_iter().map(declaration).collect();
        let node = |ty| match ty {
            RecordedType::Variable => Node::Variable,
            RecordedType::Quantified => Node::Quantified,
            RecordedType::Apply(constructor, arguments) => Node::Apply { constructor, arguments },
        };
        let nodes = record.types.into_iter().map(node).collect();
        record.instantiations.sort_by_key(|&(id, ..)| index(id));
        Self {
            graph: TypeGraph::new(constructors, nodes, Vec::new()).expect("parts come first"),
            expansions: record.expansions,
            expressions: table(record.expressions),
            binders: table(record.binders),
            instantiations: record.instantiations,
        }
    }

    /// The type without abbreviations, if the record expanded them.
    pub fn expanded(&self, node: u32) -> u32 {
        self.expansions[node as usize]
    }

    pub fn expression(&self, id: ExprId) -> Option<u32> {
        entry(&self.expressions, id)
    }

    /// The type of a pattern that is a variable or an `as`.
    pub fn binder(&self, id: PatternId) -> Option<u32> {
        entry(&self.binders, id)
    }

    /// Each quantified variable of a used name, and what it was instantiated at.
    pub fn instantiation(&self, id: ExprId) -> &[(ExprId, u32, u32)] {
        let start = self.instantiations.partition_point(|entry| index(entry.0) < index(id));
        let rest = &self.instantiations[start..];
        &rest[..rest.partition_point(|entry| entry.0 == id)]
    }
}
