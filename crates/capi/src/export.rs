//! Types as arrays that need no engine.

use std::ffi::{CString, c_char};
use std::ptr::null;

use milner_engine::{Node, TypeGraph};

use crate::boundary::{array, c_string};
use crate::engine::produce;
use crate::{MilnerEngine, MilnerKind, MilnerScheme, MilnerStatus, MilnerType};

/// One node of a `MilnerGraph`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerNode {
    /// What it is.
    pub kind: MilnerKind,
    /// A number that tells apart constructors of one name; zero for a variable.
    pub constructor: u32,
    /// The name of a constructor or of a rigid variable; otherwise null.
    pub name: *const c_char,
    /// Positions among the nodes, all before this node's own.
    pub arguments: *const u32,
    /// How many `arguments` there are.
    pub argument_count: usize,
}

/// Types copied out of an engine. A shared part is stored once.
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

/// What C sees comes first, so that a pointer to it is a pointer to all that it points into.
#[repr(C)]
struct OwnedGraph {
    public: MilnerGraph,
    graph: TypeGraph,
    names: Vec<CString>,
    nodes: Vec<MilnerNode>,
}

fn into_c(graph: TypeGraph) -> *mut MilnerGraph {
    let mut names = Vec::from_iter(graph.constructors().iter().map(|known| c_string(&known.name)));
    let leaf = |kind, name| MilnerNode {
        kind,
        constructor: 0,
        name,
        arguments: null(),
        argument_count: 0,
    };
    let nodes = Vec::from_iter(graph.nodes().iter().map(|node| match node {
        Node::Apply { constructor, arguments } => MilnerNode {
            kind: MilnerKind::Apply,
            constructor: graph.constructors()[*constructor as usize].index,
            name: names[*constructor as usize].as_ptr(),
            arguments: arguments.as_ptr(),
            argument_count: arguments.len(),
        },
        Node::Rigid { name } => leaf(MilnerKind::Rigid, names.push_mut(c_string(name)).as_ptr()),
        Node::Quantified => leaf(MilnerKind::Quantified, null()),
        _ => leaf(MilnerKind::Variable, null()),
    }));
    let (roots, root_count) = (graph.roots().as_ptr(), graph.roots().len());
    let public = MilnerGraph { nodes: nodes.as_ptr(), node_count: nodes.len(), roots, root_count };
    Box::into_raw(Box::new(OwnedGraph { public, graph, names, nodes })).cast()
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
    unsafe { produce(engine, out, |engine| Ok(into_c(engine.export(&array(types, count)?)?))) }
}

/// As `milner_export`, for the body of a scheme.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_export_scheme(
    engine: *mut MilnerEngine,
    scheme: MilnerScheme,
    out: *mut *mut MilnerGraph,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(into_c(engine.export_scheme(scheme.into())?))) }
}

/// Frees a graph and all that it points to. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_graph_free(graph: *mut MilnerGraph) {
    if !graph.is_null() {
        // SAFETY: it came from `into_c`, and is freed once.
        drop(unsafe { Box::from_raw(graph.cast::<OwnedGraph>()) });
    }
}
