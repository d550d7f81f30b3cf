//! Storing a graph as JSON, reading it back, and turning it into schemes.

use std::collections::HashMap;
use std::ffi::c_char;

use milner_engine::{Constructor, Error, TypeGraph};

use crate::boundary::{Fault, Out, array, c_string};
use crate::engine::{produce, run};
use crate::export::{OwnedGraph, into_c};
use crate::{MilnerConstructor, MilnerEngine, MilnerGraph, MilnerScheme, MilnerStatus};

/// How deep the stored form nests: the graph, its nodes, a node, and its arguments.
const DEEPEST: usize = 4;

/// The most characters of the parser's message, which can quote the text.
const LONGEST_REASON: usize = 200;

/// Says which of an engine's constructors one of a graph's stands for.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerLink {
    /// The `constructor` of a `MilnerNode`.
    pub number: u32,
    /// The engine's.
    pub constructor: MilnerConstructor,
}

/// The parser recurses on nesting, and the caller's stack may be small.
fn is_shallow(json: &[u8]) -> bool {
    let (mut depth, mut is_quoted, mut bytes) = (0_usize, false, json.iter());
    while let Some(byte) = bytes.next() {
        match (byte, is_quoted) {
            (b'"', _) => is_quoted = !is_quoted,
            (b'\\', true) => _ = bytes.next(),
            (b'[' | b'{', false) if depth == DEEPEST => return false,
            (b'[' | b'{', false) => depth += 1,
            (b']' | b'}', false) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    true
}

fn parse(json: &[u8]) -> Result<TypeGraph, Error> {
    if !is_shallow(json) {
        return Err(Error::Malformed("the text nests deeper than a graph does".into()));
    }
    serde_json::from_slice(json).map_err(|error| {
        let printable = |it: char| if it.is_control() { ' ' } else { it };
        Error::Malformed(error.to_string().chars().take(LONGEST_REASON).map(printable).collect())
    })
}

/// A graph in its stored form, which is versioned JSON, to be freed with `milner_string_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_graph_to_json(
    graph: *const MilnerGraph,
    out: *mut *mut c_char,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    let (Ok(owned), Ok(out)) = (unsafe { (OwnedGraph::of(graph), Out::one(out)) }) else {
        return MilnerStatus::NullPointer;
    };
    let Ok(json) = serde_json::to_string(&owned.graph) else { return MilnerStatus::Panic };
    out.write([c_string(&json).into_raw()]);
    MilnerStatus::Ok
}

/// Reads `length` bytes of the stored form, which need not be trusted, into a graph to be freed with
/// `milner_graph_free`. The engine only holds the message of a failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_graph_from_json(
    engine: *mut MilnerEngine,
    json: *const c_char,
    length: usize,
    out: *mut *mut MilnerGraph,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |_| into_c(parse(&array(json.cast::<u8>(), length)?)?)) }
}

/// The kept scheme of each root of a graph; `count` must be the number of roots. Every variable must
/// be quantified. A constructor that no link names stands for the engine's latest of its name and
/// arity, so declare them first. With no links, a graph that has two such namesakes is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_import(
    engine: *mut MilnerEngine,
    graph: *const MilnerGraph,
    links: *const MilnerLink,
    link_count: usize,
    out: *mut MilnerScheme,
    count: usize,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        run(engine, |engine| {
            let (graph, out) = (&OwnedGraph::of(graph)?.graph, Out::many(out, count)?);
            let mut linked = HashMap::new();
            for MilnerLink { number, constructor } in array(links, link_count)? {
                let constructor = Constructor::from(constructor);
                engine.declaration(constructor)?;
                linked.insert(number, constructor);
            }
            if graph.roots().len() != count {
                return Err(Fault::BadArgument("the count is not that of the graph's roots"));
            }
            out.write(match linked.is_empty() {
                true => engine.import(graph)?,
                false => engine.import_with(graph, |known| linked.get(&known.index).copied())?,
            });
            Ok(())
        })
    }
}
