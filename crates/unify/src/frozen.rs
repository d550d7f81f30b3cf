//! Frozen types: immutable, and hash-consed unless they are made as copies.

use std::hash::{BuildHasher, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::node::{MANY, Node, VARIABLE};
use crate::{Constructor, Graph, Type};

/// The most nodes, counted as a tree, in a type that [`Type::is_small`].
const SMALL: u8 = 96;
/// A number of frozen nodes.
const PERIOD: usize = 4096;

#[derive(Debug, Default)]
pub(crate) struct Frozen {
    pub nodes: Vec<Node>,
    pub spilled: Vec<Type>,
    /// The size of each node as a tree, saturating.
    sizes: Vec<u8>,
    /// The interned types, in one table for each [`PERIOD`] in which a type's newest part was made.
    /// New types are mostly built of new parts, so the table that they go to is in the cache.
    /// Each has its hash with it, which saves reading the nodes when the table grows.
    tables: Vec<HashTable<(Type, u32)>>,
    /// The untagged parameters, by number.
    parameters: Vec<Type>,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Frozen {
    fn spilled_arguments(&self, node: &Node) -> &[Type] {
        &self.spilled[node.first as usize..][..node.second as usize]
    }

    /// The type equal to `node`, whose spilled arguments are the last in `spilled`, and whose
    /// newest part is as old as the node at index `newest`.
    fn intern(&mut self, node: Node, flags: u32, size: u8, newest: usize) -> Type {
        let period = newest / PERIOD;
        if period >= self.tables.len() {
            self.tables.resize_with(period + 1, HashTable::new);
        }
        let spills = node.head & MANY == MANY;
        let mut hasher = FxBuildHasher.build_hasher();
        hasher.write_u32(node.head);
        if spills {
            self.spilled_arguments(&node).iter().for_each(|ty| hasher.write_u32(ty.0));
        } else {
            hasher.write_u32(node.first);
            hasher.write_u32(node.second);
        }
        let hash = hasher.finish() as u32;
        let same = |&(ty, other_hash): &(Type, u32)| {
            other_hash == hash && {
                let other = &self.nodes[ty.index()];
                other.head == node.head
                    && match spills {
                        true => self.spilled_arguments(other) == self.spilled_arguments(&node),
                        false => (other.first, other.second) == (node.first, node.second),
                    }
            }
        };
        if let Some(&(ty, _)) = self.tables[period].find(spread(hash), same) {
            if spills {
                self.spilled.truncate(node.first as usize);
            }
            return ty;
        }
        let ty = self.push(node, flags, size);
        self.tables[period].insert_unique(spread(hash), (ty, hash), |&(_, hash)| spread(hash));
        ty
    }

    #[inline(always)]
    fn push(&mut self, node: Node, flags: u32, size: u8) -> Type {
        assert!(self.nodes.len() < Type::INDEX as usize, "too many frozen types");
        let large = if size > SMALL { Type::LARGE } else { 0 };
        let ty = Type(self.nodes.len() as u32 | Type::FROZEN | flags | large);
        self.nodes.push(node);
        self.sizes.push(size);
        ty
    }

    fn new_parameter(&mut self, number: u32, tag: u32) -> Type {
        self.intern(Node { head: VARIABLE, first: number, second: tag, level: 0 }, Type::OPEN, 1, 0)
    }
}

impl Graph {
    /// The template that is just the parameter with this number, tagged as a variable can be.
    #[inline]
    pub fn parameter(&mut self, number: u32, tag: u32) -> Type {
        let frozen = &mut self.frozen;
        if let (0, Some(&known)) = (tag, frozen.parameters.get(number as usize)) {
            return known;
        }
        let parameter = frozen.new_parameter(number, tag);
        if tag == 0 && number as usize == frozen.parameters.len() {
            frozen.parameters.push(parameter);
        }
        parameter
    }

    /// The frozen type of a constructor applied to any types. Live ones stay shared with every
    /// instance, and the result is valid only as long as they are.
    pub fn frozen_apply(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        self.assert_arity(constructor, arguments.len());
        let declaration = &self.declarations[constructor.index()];
        if let Some(constant) = declaration.constant {
            return constant;
        }
        if let Some(body) = self.live_body(constructor) {
            return self.substitute(body, arguments);
        }
        let (node, flags, size) = self.frozen_node(constructor, arguments);
        if !arguments.is_empty() {
            let parts = arguments.iter().filter(|ty| ty.is_frozen()).map(|ty| ty.index());
            let newest =
                parts.fold(self.declarations[constructor.index()].birth as usize, Ord::max);
            return self.frozen.intern(node, flags, size, newest);
        }
        *self.declarations[constructor.index()].constant.insert(self.frozen.push(node, flags, size))
    }

    /// As [`Graph::frozen_apply`], but may make a new node even if an equal one exists. That
    /// saves a search of a large table, for a type that is unlikely to come again.
    #[inline(always)]
    pub fn frozen_copy(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        if arguments.is_empty() || constructor.is_alias() {
            return self.frozen_apply(constructor, arguments);
        }
        self.assert_arity(constructor, arguments.len());
        let (node, flags, size) = self.frozen_node(constructor, arguments);
        self.frozen.push(node, flags, size)
    }

    /// Brings a frozen type into the cache, with the nodes just before it, which tend to be its
    /// parts.
    #[inline]
    pub fn prefetch(&self, frozen: Type) {
        for back in [0, 4, 8] {
            let node = self.frozen.nodes.get(frozen.index().saturating_sub(back));
            std::hint::black_box(node.map(|node| node.head));
        }
    }

    /// A node, the flags of its id, and its size as a tree.
    #[inline(always)]
    fn frozen_node(&mut self, constructor: Constructor, arguments: &[Type]) -> (Node, u32, u8) {
        let (mut level, mut flags, mut size) = (self.scope(constructor), 0, 1u8);
        for (index, &argument) in arguments.iter().enumerate() {
            if !argument.is_frozen() {
                flags |= Type::OPEN | Type::HOLDS_LIVE;
                size = size.saturating_add(1);
                continue;
            }
            flags |= argument.0 & (Type::OPEN | Type::HOLDS_LIVE);
            size = size.saturating_add(self.frozen.sizes[argument.index()]);
            if self.uses_argument(constructor, index as u32) {
                level = level.max(self.frozen.nodes[argument.index()].level);
            }
        }
        (Node::structure(constructor.0, arguments, level, &mut self.frozen.spilled), flags, size)
    }
}
