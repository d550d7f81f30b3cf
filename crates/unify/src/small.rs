//! A shortcut for [`Graph::unify`] on small types, which most are.
//!
//! It walks them as trees for a bounded number of steps, so it needs no marks, no snapshot and no
//! merging of structures. It is a dry run that only finds the bindings; it gives up on anything
//! else, a failure included, and the full unifier then starts afresh.

use crate::node::*;
use crate::{Graph, Type};

/// The most structures to enter. It bounds the recursion too.
const STEPS: u32 = 32;
const BINDINGS: usize = 8;

struct DryRun<'a> {
    graph: &'a mut Graph,
    steps: u32,
    /// Variables that are linked for now, with nothing logged, each with its type.
    bound: [(Type, Type); BINDINGS],
    count: usize,
}

impl Graph {
    /// Unifies the types and returns true, or changes nothing. No batched work may be waiting.
    #[inline]
    pub(crate) fn unify_small(&mut self, left: Type, right: Type) -> bool {
        let mut run =
            DryRun { graph: self, steps: STEPS, bound: [(left, left); BINDINGS], count: 0 };
        let solved = run.unify(left, right);
        let DryRun { graph, bound, count, .. } = &mut run;
        for &(variable, _) in &bound[..*count] {
            let node = &mut graph.nodes[variable.0 as usize];
            (node.head, node.first) = (VARIABLE, 0);
        }
        if solved {
            bound[..*count].iter().for_each(|&(variable, ty)| graph.bind_checked(variable, ty));
        }
        solved
    }

    /// Binds as the dry run did, except that a union may choose the other root.
    #[inline(always)]
    fn bind_checked(&mut self, variable: Type, ty: Type) {
        let (variable, ty) = (self.resolve(variable), self.resolve(ty));
        if self.is_variable(ty) {
            self.join_variables(variable, ty)
        } else {
            self.link(variable, ty)
        }
    }
}

impl DryRun<'_> {
    #[inline(always)]
    fn unify(&mut self, left: Type, right: Type) -> bool {
        let (a, b) = (self.graph.resolve(left), self.graph.resolve(right));
        if a == b {
            true
        } else if self.graph.is_variable(b) {
            self.bind(b, a)
        } else if self.graph.is_variable(a) {
            self.bind(a, b)
        } else {
            self.unify_structures(a, b)
        }
    }

    fn unify_structures(&mut self, a: Type, b: Type) -> bool {
        let (a, b) = (*self.graph.node(a), *self.graph.node(b));
        a.head == b.head
            && a.head & (ALIAS | TENTATIVE) == 0
            && self.enter(a)
            && self.unify(Type(a.first), Type(b.first))
            && (a.head & MANY == 1 || self.unify(Type(a.second), Type(b.second)))
    }

    #[inline(always)]
    fn bind(&mut self, variable: Type, ty: Type) -> bool {
        let node = *self.graph.node(ty);
        if node.level > self.graph.level(variable)
            || self.count == BINDINGS
            || !ty.is_frozen() && node.is_structure() && !self.is_without(node, variable)
        {
            return false;
        }
        self.bound[self.count] = (variable, ty);
        self.count += 1;
        let own = &mut self.graph.nodes[variable.0 as usize];
        (own.head, own.first) = (LINK, ty.0);
        true
    }

    /// Whether the variable is surely no part of a live structure.
    fn is_without(&mut self, structure: Node, variable: Type) -> bool {
        self.enter(structure)
            && self.differs_throughout(Type(structure.first), variable)
            && (structure.head & MANY == 1
                || self.differs_throughout(Type(structure.second), variable))
    }

    #[inline(always)]
    fn differs_throughout(&mut self, ty: Type, variable: Type) -> bool {
        let ty = self.graph.resolve(ty);
        ty.is_frozen() || {
            let node = self.graph.nodes[ty.0 as usize];
            if node.is_structure() { self.is_without(node, variable) } else { ty != variable }
        }
    }

    /// Takes a step into a node, which must have one or two arguments.
    #[inline(always)]
    fn enter(&mut self, node: Node) -> bool {
        self.steps = self.steps.saturating_sub(1);
        self.steps > 0 && matches!(node.head & MANY, 1 | 2)
    }
}
