//! Types as an owned graph that needs no engine.

use std::collections::BinaryHeap;

use crate::{Declaration, Error};

/// One node of a [`TypeGraph`]. Its arguments are positions in [`TypeGraph::nodes`], all before
/// its own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(tag = "kind", rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Node {
    /// A variable. Each has one node, so its position is its identity.
    Variable,
    /// A variable that was generalized.
    Quantified,
    /// A rigid variable.
    Rigid {
        /// Its name, without the quote; empty if the engine made it.
        name: String,
    },
    /// A constructor applied to arguments.
    Apply {
        /// A position in [`TypeGraph::constructors`].
        constructor: u32,
        /// As many as it takes.
        arguments: Box<[u32]>,
    },
    /// A constructor with fewer arguments than it takes.
    Partial {
        /// A position in [`TypeGraph::constructors`].
        constructor: u32,
        /// The first of its arguments.
        arguments: Box<[u32]>,
    },
    /// A type of a higher kind, most often a variable, applied to arguments.
    Application {
        /// The type that is applied, and then at least one argument.
        arguments: Box<[u32]>,
    },
    /// A row.
    Row {
        /// Whether a label may come twice. The first then hides the second.
        scoped: bool,
        /// At least one.
        labels: Box<[String]>,
        /// The type at each label, and then the tail.
        arguments: Box<[u32]>,
    },
    /// The row with no field.
    EmptyRow,
    /// A quantifier inside a type.
    Forall {
        /// How many variables it binds.
        count: u32,
        /// The type that it binds them in.
        body: u32,
    },
    /// A variable of a quantifier that the node is under.
    Bound {
        /// How many other quantifiers lie between.
        depth: u32,
        /// Which of its variables.
        index: u32,
    },
    /// The error type.
    Error,
    /// A type that contains this node.
    Recursive {
        /// Its position, which is after this node's own.
        target: u32,
    },
    /// The root of a scheme that asks for predicates. A row among them says which labels its tail
    /// cannot have.
    Qualified {
        /// At least one predicate, and then the type.
        arguments: Box<[u32]>,
    },
}

/// Types copied out of an engine by [`Engine::export`](crate::Engine::export). A shared part is
/// stored once, and each node comes after its arguments. `Display` prints each root on a line.
///
/// With the `serde` feature it can be serialized, and deserializing checks every position. The
/// stored form has a `version`: 2 if it has a name for a quantified variable, or any node or
/// notation past the first four of each, and otherwise 1, which is left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "stored::Unchecked"))]
pub struct TypeGraph {
    pub(crate) constructors: Vec<Declaration>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) roots: Vec<u32>,
    /// Of the quantified variables that were rigid, by increasing position.
    pub(crate) names: Vec<(u32, String)>,
}

impl TypeGraph {
    /// A graph of the host's making, to print or import. Fails with [`Error::Malformed`] unless
    /// each node is as [`Node`] says.
    pub fn new(
        constructors: Vec<Declaration>,
        nodes: Vec<Node>,
        roots: Vec<u32>,
    ) -> Result<Self, Error> {
        let graph = Self { constructors, nodes, roots, names: Vec::new() };
        graph.fault().map_or(Ok(graph), |reason| Err(Error::Malformed(reason.into())))
    }

    fn fault(&self) -> Option<String> {
        let arity = |at: &u32| self.constructors.get(*at as usize).map(|it| it.arity as usize);
        for (position, node) in (0..).zip(&self.nodes) {
            let given = self.arguments(position).len();
            let (is_sound, fault) = match node {
                Node::Apply { constructor, .. } => {
                    (arity(constructor) == Some(given), "has no constructor of its arity")
                }
                Node::Partial { constructor, .. } => {
                    (arity(constructor) > Some(given), "has no constructor of a higher arity")
                }
                Node::Row { labels, .. } => (
                    given > 1 && given == labels.len() + 1,
                    "has no type for each label and the tail",
                ),
                Node::Application { .. } | Node::Qualified { .. } => {
                    (given > 1, "has too few parts")
                }
                Node::Forall { count, .. } => {
                    (*count <= position, "binds more variables than there are")
                }
                Node::Recursive { target } => {
                    let is_ahead = *target > position && (*target as usize) < self.nodes.len();
                    (is_ahead && !self.arguments(*target).is_empty(), "is inside no later node")
                }
                _ => (true, ""),
            };
            if !is_sound {
                return Some(format!("node {position} {fault}"));
            }
            if self.arguments(position).iter().any(|&argument| argument >= position) {
                return Some(format!("node {position} does not come after its arguments"));
            }
        }
        let stray = self.roots.iter().find(|&&root| root as usize >= self.nodes.len());
        stray.map(|root| format!("root {root} is not a node"))
    }

    /// The constructors that the nodes use.
    pub fn constructors(&self) -> &[Declaration] {
        &self.constructors
    }

    /// The nodes, each after its arguments.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The position in [`TypeGraph::nodes`] of each type that was exported.
    pub fn roots(&self) -> &[u32] {
        &self.roots
    }

    /// The name of a rigid variable, or of a quantified one that was rigid.
    pub fn name(&self, node: u32) -> Option<&str> {
        if let Node::Rigid { name } = self.nodes.get(node as usize)? {
            return Some(name.as_str()).filter(|name| !name.is_empty());
        }
        let found = self.names.binary_search_by_key(&node, |&(position, _)| position).ok()?;
        Some(self.names[found].1.as_str()).filter(|name| !name.is_empty())
    }

    /// The positions of a node's arguments. Panics if the graph has no such node.
    pub fn arguments(&self, node: u32) -> &[u32] {
        match &self.nodes[node as usize] {
            Node::Apply { arguments, .. }
            | Node::Partial { arguments, .. }
            | Node::Application { arguments }
            | Node::Row { arguments, .. }
            | Node::Qualified { arguments } => arguments,
            Node::Forall { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// For each node, how many quantifiers it must be under.
    pub(crate) fn reaches(&self) -> Vec<u32> {
        let reach = |(position, node): (u32, &Node)| match node {
            Node::Bound { depth, .. } => Some((depth.saturating_add(1), position)),
            _ => None,
        };
        let mut pending: BinaryHeap<_> = (0..).zip(&self.nodes).filter_map(reach).collect();
        let mut parents = vec![Vec::new(); if pending.is_empty() { 0 } else { self.nodes.len() }];
        for (position, node) in (0..parents.len() as u32).zip(&self.nodes) {
            let target = if let Node::Recursive { target } = node { Some(target) } else { None };
            let parts = self.arguments(position).iter().chain(target);
            parts.for_each(|&part| parents[part as usize].push(position));
        }
        // The furthest goes first, so each node is settled once, even on a cycle.
        let mut reaches = vec![0; self.nodes.len()];
        while let Some((reach, position)) = pending.pop() {
            if reach > reaches[position as usize] {
                reaches[position as usize] = reach;
                let binds =
                    |parent: u32| matches!(self.nodes[parent as usize], Node::Forall { .. });
                let parents = parents[position as usize].iter();
                pending.extend(parents.map(|&parent| (reach - u32::from(binds(parent)), parent)));
            }
        }
        reaches
    }
}

#[cfg(feature = "serde")]
mod stored {
    use serde::ser::SerializeStruct;

    use super::{Declaration, Error, Node, TypeGraph};
    use crate::Notation::{Arrow, Call, Infix, Postfix};

    const LATEST: u32 = 2;

    #[derive(serde::Deserialize)]
    pub struct Unchecked {
        constructors: Vec<Declaration>,
        nodes: Vec<Node>,
        roots: Vec<u32>,
        #[serde(default)]
        version: Option<u32>,
        #[serde(default)]
        names: Vec<(u32, String)>,
    }

    impl TryFrom<Unchecked> for TypeGraph {
        type Error = Error;

        fn try_from(stored: Unchecked) -> Result<Self, Error> {
            let Unchecked { constructors, nodes, roots, version, names } = stored;
            if let Some(version) = version.filter(|version| !(1..=LATEST).contains(version)) {
                return Err(Error::Malformed(format!("version {version} is not known").into()));
            }
            let is_quantified =
                |&(at, _): &(u32, _)| nodes.get(at as usize) == Some(&Node::Quantified);
            if !names.is_sorted_by(|a, b| a.0 < b.0) || !names.iter().all(is_quantified) {
                return Err(Error::Malformed("a name is not that of a quantified variable".into()));
            }
            Ok(Self { names, ..Self::new(constructors, nodes, roots)? })
        }
    }

    impl serde::Serialize for TypeGraph {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            use Node::{Apply, Quantified, Rigid, Variable};
            let is_first = self.names.is_empty()
                && self
                    .nodes
                    .iter()
                    .all(|it| matches!(it, Variable | Quantified | Rigid { .. } | Apply { .. }))
                && self
                    .constructors
                    .iter()
                    .all(|it| matches!(it.notation, Postfix | Call | Infix | Arrow));
            let mut stored =
                serializer.serialize_struct("TypeGraph", if is_first { 3 } else { 5 })?;
            stored.serialize_field("constructors", &self.constructors)?;
            stored.serialize_field("nodes", &self.nodes)?;
            stored.serialize_field("roots", &self.roots)?;
            // What is new comes last, for formats that store fields by position.
            if !is_first {
                stored.serialize_field("version", &LATEST)?;
                stored.serialize_field("names", &self.names)?;
            }
            stored.end()
        }
    }
}
