//! Copying the quantified part of a live type.
//!
//! It is Cheney's copy: the new nodes are their own queue, so it needs no stack at any depth.
//! While it runs, the level of each node that it has copied holds the copy's id.

use crate::node::*;
use crate::{Failure, Graph, Type};

impl Graph {
    /// A type with new nodes for its [`QUANTIFIED`] ones, each made once. A rigid variable
    /// becomes an ordinary one, and the parts with no quantified variable are shared.
    #[inline]
    pub fn copy_quantified(&mut self, root: Type) -> Result<Type, Failure> {
        let mut next = self.nodes.len();
        let copy = self.copy_outermost(root);
        let mut spent = Ok(());
        while let Some(&node) = self.nodes.get(next) {
            if node.is_structure() {
                spent = self.spend(1);
                if spent.is_err() {
                    break;
                }
                self.copy_arguments(next, node);
            }
            next += 1;
        }
        self.watermark = self.watermark.max(self.nodes.len().saturating_sub(1) as u32);
        for original in self.walker.results.drain(..) {
            self.nodes[original.0 as usize].level = QUANTIFIED;
        }
        spent.map(|()| copy)
    }

    /// From now on, a copy shares a bound variable rather than what it is bound to, for a host
    /// that asks how each part of a type came about.
    pub fn keep_links(&mut self) {
        self.features.keeps_links = true;
    }

    #[inline(always)]
    fn copy_arguments(&mut self, copy: usize, mut node: Node) {
        if node.spills() {
            node.first = self.copy_spilled(node);
        } else {
            node.first = self.copy_outermost(Type(node.first)).0;
            if node.head & MANY == 2 {
                node.second = self.copy_outermost(Type(node.second)).0;
            }
        }
        let copy = &mut self.nodes[copy];
        (copy.first, copy.second) = (node.first, node.second);
    }

    /// The copy's arguments are still those of the original.
    #[inline(always)]
    fn copy_outermost(&mut self, mut ty: Type) -> Type {
        let copy = self.nodes.len() as u32;
        let Some(mut node) = self.nodes.get_mut(ty.0 as usize) else { return ty };
        if node.forwards() {
            let given = ty;
            ty = self.find(ty);
            if self.features.keeps_links && self.level(ty) <= HIGHEST_LEVEL {
                return given;
            }
            let Some(found) = self.nodes.get_mut(ty.0 as usize) else { return ty };
            node = found;
        }
        if node.level != QUANTIFIED {
            return if node.level > HIGHEST_LEVEL { Type(node.level & Type::INDEX) } else { ty };
        }
        node.level = !Type::INDEX | copy;
        let model = if node.is_structure() { *node } else { Node::default() };
        self.walker.results.push(ty);
        self.push(Node { level: self.level, ..model })
    }

    #[inline(never)]
    fn copy_spilled(&mut self, node: Node) -> u32 {
        for at in node.first..node.first + node.second {
            let argument = self.copy_outermost(self.spilled[at as usize]);
            self.spilled.push(argument);
        }
        self.spilled.len() as u32 - node.second
    }
}
