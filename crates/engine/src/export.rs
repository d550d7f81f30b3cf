//! Types as an owned graph that needs no engine.

use rustc_hash::FxHashMap;

use crate::read::Positions;
use crate::{Declaration, Engine, Error, RawType, Scheme, Type, View};

/// One node of a [`TypeGraph`].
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
        /// Its name, without the quote.
        name: String,
    },
    /// A constructor applied to arguments.
    Apply {
        /// A position in [`TypeGraph::constructors`].
        constructor: u32,
        /// Positions in [`TypeGraph::nodes`], all before this node's own.
        arguments: Box<[u32]>,
    },
}

/// Types copied out of an engine by [`Engine::export`]. A shared part is stored once, and each
/// node comes after its arguments. `Display` prints each root on a line.
///
/// With the `serde` feature it can be serialized, and deserializing checks every position.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Unchecked"))]
pub struct TypeGraph {
    constructors: Vec<Declaration>,
    nodes: Vec<Node>,
    roots: Vec<u32>,
    /// Of the quantified variables that were rigid, by increasing position.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    names: Vec<(u32, String)>,
}

impl TypeGraph {
    /// A graph of the host's making, to print. Fails with [`Error::Malformed`] unless each node
    /// comes after its arguments and has as many as its constructor takes.
    pub fn new(
        constructors: Vec<Declaration>,
        nodes: Vec<Node>,
        roots: Vec<u32>,
    ) -> Result<Self, Error> {
        let malformed = |reason: String| Err(Error::Malformed(reason.into()));
        for (position, node) in nodes.iter().enumerate() {
            let Node::Apply { constructor, arguments } = node else { continue };
            let arity = constructors.get(*constructor as usize).map(|known| known.arity as usize);
            if arity != Some(arguments.len()) {
                return malformed(format!("node {position} has no constructor of its arity"));
            }
            if arguments.iter().any(|&argument| argument as usize >= position) {
                return malformed(format!("node {position} does not come after its arguments"));
            }
        }
        match roots.iter().find(|&&root| root as usize >= nodes.len()) {
            Some(root) => malformed(format!("root {root} is not a node")),
            None => Ok(Self { constructors, nodes, roots, names: Vec::new() }),
        }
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
            return Some(name);
        }
        let found = self.names.binary_search_by_key(&node, |&(position, _)| position).ok()?;
        Some(&self.names[found].1)
    }

    /// The positions of a node's arguments. Panics if the graph has no such node.
    pub fn arguments(&self, node: u32) -> &[u32] {
        match &self.nodes[node as usize] {
            Node::Apply { arguments, .. } => arguments,
            _ => &[],
        }
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    constructors: Vec<Declaration>,
    nodes: Vec<Node>,
    roots: Vec<u32>,
    #[serde(default)]
    names: Vec<(u32, String)>,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for TypeGraph {
    type Error = Error;

    fn try_from(Unchecked { constructors, nodes, roots, names }: Unchecked) -> Result<Self, Error> {
        let is_quantified = |&(at, _): &(u32, _)| nodes.get(at as usize) == Some(&Node::Quantified);
        if !names.is_sorted_by(|a, b| a.0 < b.0) || !names.iter().all(is_quantified) {
            return Err(Error::Malformed("a name is not that of a quantified variable".into()));
        }
        Ok(Self { names, ..Self::new(constructors, nodes, roots)? })
    }
}

impl Engine {
    /// Copies types out of the engine, with all that they share.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let mut ty = engine.variable()?;
    /// for _ in 0..100 {
    ///     ty = ty!(engine, (ty, ty))?;
    /// }
    /// let graph = engine.export(&[ty])?;
    /// assert_eq!((graph.nodes().len(), graph.roots()), (101, &[100][..]));
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn export(&self, types: &[Type]) -> Result<TypeGraph, Error> {
        Ok(self.export_locating(types)?.0)
    }

    /// As [`Engine::export`], for the body of a scheme.
    ///
    /// ```
    /// # use milner_engine::{Engine, Node};
    /// # let mut engine = Engine::new();
    /// let id = engine.parse_scheme("'a -> 'a")?;
    /// assert_eq!(engine.export_scheme(id)?.nodes()[0], Node::Quantified);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn export_scheme(&self, scheme: Scheme) -> Result<TypeGraph, Error> {
        Ok(self.export_nodes(&[self.graph.resolve(self.body_of(scheme)?.root())])?.0)
    }

    /// The graph, and a function that finds any type's node in it.
    pub(crate) fn export_locating(
        &self,
        types: &[Type],
    ) -> Result<(TypeGraph, impl Fn(Type) -> Option<u32> + use<'_>), Error> {
        let roots: Vec<_> = types.iter().map(|&ty| self.readable(ty)).collect::<Result<_, _>>()?;
        let (graph, positions) = self.export_nodes(&roots)?;
        Ok((graph, move |ty| positions.get(&self.readable(ty).ok()?).copied()))
    }

    fn export_nodes(&self, roots: &[RawType]) -> Result<(TypeGraph, Positions), Error> {
        let (mut constructors, mut nodes, mut names) = (Vec::new(), Vec::new(), Vec::new());
        let mut used = FxHashMap::default();
        let positions = self.post_order(roots, |node, arguments| {
            nodes.push(match self.view_of(node) {
                View::Variable(_) => Node::Variable,
                View::Quantified(_) => {
                    let name = self.names.get(self.graph.tag(node));
                    names.extend(name.map(|name| (nodes.len() as u32, name.into())));
                    Node::Quantified
                }
                View::Rigid(_, name) => Node::Rigid { name: name.into() },
                View::Apply(constructor, _) => {
                    let constructor = *used.entry(constructor.index()).or_insert_with(|| {
                        let entry = &self.constructors.entries[constructor.index() as usize];
                        constructors.push(entry.declaration.clone());
                        constructors.len() as u32 - 1
                    });
                    Node::Apply { constructor, arguments: arguments.into() }
                }
            });
        })?;
        let roots = roots.iter().map(|root| positions[root]).collect();
        Ok((TypeGraph { constructors, nodes, roots, names }, positions))
    }
}
