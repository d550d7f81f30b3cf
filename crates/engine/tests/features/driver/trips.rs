//! A closed scheme is the same after it is stored and imported, or printed and parsed.

use milner_engine::{Node, TypeGraph};

use super::language::{Cycles, engine, styles};
use super::read::show_scheme;

pub fn round_trips(graph: &TypeGraph, cycles: Cycles, expected: &[String]) {
    #[cfg(feature = "serde")]
    assert_eq!(*graph, serde_json::from_str(&serde_json::to_string(graph).unwrap()).unwrap());
    let mut engine = engine(cycles).share().engine();
    let imported = engine.import(graph).unwrap()[0];
    assert_eq!(show_scheme(&engine, imported), expected, "importing {graph}");
    if !reads_back(graph) {
        return;
    }
    for style in styles() {
        let mut engine = super::language::engine(cycles);
        engine.set_style(style);
        let imported = engine.import(graph).unwrap()[0];
        let text = engine.print_scheme(imported).unwrap();
        let parsed = engine.parse_scheme(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(show_scheme(&engine, parsed), expected, "parsing {text}");
        assert_eq!(engine.check_invariants(), Ok(()));
    }
}

/// The parser takes a quantifier at the start for the scheme's own, `->` only as an operator, and
/// a row that is an alias's argument for one of the style's kind.
fn reads_back(graph: &TypeGraph) -> bool {
    let node = |at: &u32| &graph.nodes()[*at as usize];
    let name = |at: &u32| graph.constructors()[*at as usize].name.as_str();
    let is_scoped = |at| matches!(node(at), Node::Row { scoped: true, .. });
    !matches!(node(&graph.roots()[0]), Node::Forall { .. })
        && graph.nodes().iter().all(|node| match node {
            Node::Partial { constructor, .. } => name(constructor) != "->",
            Node::Apply { constructor, arguments } => {
                name(constructor) == "variant" || !arguments.iter().any(is_scoped)
            }
            _ => true,
        })
}
