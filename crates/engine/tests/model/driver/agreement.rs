//! Comparing what an engine shows with the model's trees.

use milner_engine::{Node, TypeGraph};
use milner_textbook::{Name, Type as Tree};

/// Panics unless the roots are the resolved trees, but for the names of flexible variables.
#[track_caller]
pub fn assert_same(graph: &TypeGraph, trees: &[Tree]) {
    let mut renaming = Vec::new();
    for (&root, tree) in graph.roots().iter().zip(trees) {
        assert!(is(graph, root, tree, &mut renaming), "{tree} is not among\n{graph}");
    }
}

fn is(graph: &TypeGraph, at: u32, tree: &Tree, renaming: &mut Vec<(u32, Name)>) -> bool {
    match (&graph.nodes()[at as usize], tree) {
        (Node::Apply { constructor, arguments }, Tree::Constructor(name, parts)) => {
            graph.constructors()[*constructor as usize].name == **name
                && arguments.iter().zip(parts).all(|(&at, part)| is(graph, at, part, renaming))
        }
        (Node::Apply { .. }, _) | (_, Tree::Constructor(..)) => false,
        (node, Tree::Var(name)) => {
            let own = name.trim_start_matches('q');
            if !renaming.iter().any(|(node, other)| *node == at || other == name) {
                renaming.push((at, name.clone()));
            }
            (*node == Node::Quantified) == name.starts_with('q')
                && graph.name(at) == own.starts_with('r').then_some(own)
                && renaming.contains(&(at, name.clone()))
        }
    }
}
