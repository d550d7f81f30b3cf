//! Types as arrays that need no engine.

use std::collections::HashMap;
use std::ffi::c_char;
use std::ptr::null;

use milner_engine::{Node, TypeGraph};

use crate::boundary::{Fault, Out, array};
use crate::engine::produce;
use crate::read::UNKNOWN_KIND;
use crate::results::Storage;
use crate::{MilnerEngine, MilnerKind, MilnerScheme, MilnerStatus, MilnerType};

/// One node of a `MilnerGraph`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerNode {
    /// What it is.
    pub kind: MilnerKind,
    /// A number that tells apart constructors of one name; zero for any other node.
    pub constructor: u32,
    /// The name of a constructor or of a rigid variable; otherwise null.
    pub name: *const c_char,
    /// Positions among the nodes, all before this node's own.
    pub arguments: *const u32,
    /// How many `arguments` there are.
    pub argument_count: usize,
}

/// Types copied out of an engine. A shared part is stored once. A function takes only a graph that
/// another gave, and not a copy of one.
#[repr(C)]
#[derive(Debug)]
pub struct MilnerGraph {
    /// The nodes, each after its arguments.
    pub nodes: *const MilnerNode,
    /// How many `nodes` there are.
    pub node_count: usize,
    /// The position among the nodes of each type that was exported.
    pub roots: *const u32,
    /// How many `roots` there are.
    pub root_count: usize,
}

/// What a `MilnerNode` leaves out. A field is zero or null for the kinds that it does not name.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerNodeDetail {
    /// Of a row: the label of each argument but the last.
    pub labels: *const *const c_char,
    /// Of a quantified variable that was rigid: its name.
    pub name: *const c_char,
    /// Of a row: whether a label may come twice.
    pub is_scoped: bool,
    /// Of a constructor: how many arguments it takes.
    pub arity: u32,
    /// Of a quantifier: how many variables it binds.
    pub variable_count: u32,
    /// Of a bound variable: how many other quantifiers lie between it and its own.
    pub depth: u32,
    /// Of a bound variable: which of its quantifier's variables it is.
    pub index: u32,
    /// Of a recursive node: the position of the type that it stands for, which is after its own.
    pub target: u32,
}

/// What C sees comes first, so that a pointer to it is a pointer to all that it points into.
#[repr(C)]
pub(crate) struct OwnedGraph {
    public: MilnerGraph,
    pub graph: TypeGraph,
    /// Of each row, by its position.
    labels: HashMap<u32, *const *const c_char>,
    /// Of each quantified variable that has one, by its position.
    names: HashMap<u32, *const c_char>,
    storage: Storage,
}

impl OwnedGraph {
    pub unsafe fn of<'a>(graph: *const MilnerGraph) -> Result<&'a Self, Fault> {
        // SAFETY: by the contract it is null, or came from `into_c` and is not freed.
        unsafe { graph.cast::<Self>().as_ref() }.ok_or(Fault::NullPointer)
    }
}

fn kind_of(node: &Node) -> Result<MilnerKind, Fault> {
    Ok(match node {
        Node::Variable => MilnerKind::Variable,
        Node::Quantified => MilnerKind::Quantified,
        Node::Rigid { .. } => MilnerKind::Rigid,
        Node::Apply { .. } => MilnerKind::Apply,
        Node::Partial { .. } => MilnerKind::Partial,
        Node::Application { .. } => MilnerKind::Application,
        Node::Row { .. } => MilnerKind::Row,
        Node::EmptyRow => MilnerKind::EmptyRow,
        Node::Forall { .. } => MilnerKind::Forall,
        Node::Bound { .. } => MilnerKind::Bound,
        Node::Error => MilnerKind::Error,
        Node::Recursive { .. } => MilnerKind::Recursive,
        Node::Qualified { .. } => MilnerKind::Qualified,
        _ => return Err(UNKNOWN_KIND.into()),
    })
}

pub(crate) fn into_c(graph: TypeGraph) -> Result<*mut MilnerGraph, Fault> {
    let (mut storage, mut labels, mut names) = (Storage::default(), HashMap::new(), HashMap::new());
    let constructors = Vec::from_iter(
        graph.constructors().iter().map(|known| (known.index, storage.string(&known.name))),
    );
    let mut nodes = Vec::with_capacity(graph.nodes().len());
    for (position, node) in (0..).zip(graph.nodes()) {
        let (constructor, name) = match node {
            Node::Apply { constructor, .. } | Node::Partial { constructor, .. } => {
                constructors[*constructor as usize]
            }
            Node::Rigid { name } => (0, storage.string(name)),
            _ => (0, null()),
        };
        if let Node::Row { labels: texts, .. } = node {
            let texts = Vec::from_iter(texts.iter().map(|label| storage.string(label)));
            labels.insert(position, storage.array(texts).0);
        } else if let (Node::Quantified, Some(name)) = (node, graph.name(position)) {
            names.insert(position, storage.string(name));
        }
        let (kind, parts) = (kind_of(node)?, graph.arguments(position));
        let is_leaf = parts.is_empty() && kind != MilnerKind::Apply;
        let arguments = if is_leaf { null() } else { parts.as_ptr() };
        nodes.push(MilnerNode { kind, constructor, name, arguments, argument_count: parts.len() });
    }
    let (nodes, node_count) = storage.array(nodes);
    let (roots, root_count) = (graph.roots().as_ptr(), graph.roots().len());
    let public = MilnerGraph { nodes, node_count, roots, root_count };
    Ok(Box::into_raw(Box::new(OwnedGraph { public, graph, labels, names, storage })).cast())
}

/// Copies types out of the engine, into a graph to be freed with `milner_graph_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_export(
    engine: *mut MilnerEngine,
    types: *const MilnerType,
    count: usize,
    out: *mut *mut MilnerGraph,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| into_c(engine.export(&array(types, count)?)?)) }
}

/// As `milner_export`, for the body of a scheme.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_export_scheme(
    engine: *mut MilnerEngine,
    scheme: MilnerScheme,
    out: *mut *mut MilnerGraph,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| into_c(engine.export_scheme(scheme.into())?)) }
}

/// The rest of what is known of the node at a position. Its strings last as long as the graph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_graph_detail(
    graph: *const MilnerGraph,
    position: u32,
    out: *mut MilnerNodeDetail,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    let (Ok(owned), Ok(out)) = (unsafe { (OwnedGraph::of(graph), Out::one(out)) }) else {
        return MilnerStatus::NullPointer;
    };
    let mut detail = MilnerNodeDetail {
        labels: owned.labels.get(&position).copied().unwrap_or_default(),
        name: owned.names.get(&position).copied().unwrap_or_default(),
        is_scoped: false,
        arity: 0,
        variable_count: 0,
        depth: 0,
        index: 0,
        target: 0,
    };
    let Some(node) = owned.graph.nodes().get(position as usize) else {
        return MilnerStatus::BadArgument;
    };
    match *node {
        Node::Apply { constructor, .. } | Node::Partial { constructor, .. } => {
            detail.arity = owned.graph.constructors()[constructor as usize].arity;
        }
        Node::Row { scoped, .. } => detail.is_scoped = scoped,
        Node::Forall { count, .. } => detail.variable_count = count,
        Node::Bound { depth, index } => (detail.depth, detail.index) = (depth, index),
        Node::Recursive { target } => detail.target = target,
        _ => {}
    }
    out.write([detail]);
    MilnerStatus::Ok
}

/// Frees a graph and all that it points to. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_graph_free(graph: *mut MilnerGraph) {
    if !graph.is_null() {
        // SAFETY: it came from `into_c`, and is freed once.
        drop(unsafe { Box::from_raw(graph.cast::<OwnedGraph>()) });
    }
}
