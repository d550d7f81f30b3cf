//! Frozen types: immutable, and hash-consed unless they are made as copies.

use std::hash::{BuildHasher, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::node::{Node, VARIABLE, spill};
use crate::{Constructor, Graph, Layered, Type};

/// The most nodes, counted as a tree, in a type that [`Type::is_small`].
const SMALL: u8 = 96;
/// In a summary, the size of a node as a tree, saturating.
const SIZE: u8 = 0x7f;
/// In a summary, that the node is a template.
const OPEN: u8 = 0x80;
/// A number of frozen nodes.
const PERIOD: usize = 4096;

#[derive(Debug, Default)]
pub(crate) struct Frozen {
    pub nodes: Layered<Node>,
    pub spilled: Layered<Type>,
    /// One for each node.
    summaries: Layered<u8>,
    /// The interned types that are not sealed, in one table for each [`PERIOD`] in which a type's
    /// newest part was made. New types are mostly built of new parts, so the table that they go
    /// to is in the cache. Each has its hash with it, which saves reading the nodes when the table
    /// grows.
    tables: Vec<HashTable<(Type, u32)>>,
    /// The untagged parameters, by number.
    parameters: Vec<Type>,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn flags_of(summary: u8) -> u32 {
    let open = if summary & OPEN != 0 { Type::OPEN } else { 0 };
    Type::FROZEN | open | if summary & SIZE > SMALL { Type::LARGE } else { 0 }
}

impl Frozen {
    #[inline]
    pub fn spilled_arguments(&self, node: Node) -> &[Type] {
        self.spilled.run(node.first as usize, node.second as usize)
    }

    pub fn arguments(&self, index: usize) -> impl Iterator<Item = Type> {
        let node = self.nodes[index];
        (0..node.arity()).map(move |index| node.argument(index, |at| self.spilled[at]))
    }

    #[inline(always)]
    fn structure(&mut self, model: Node, arguments: &[Type]) -> Node {
        let sealed = self.spilled.sealed();
        let spill = |all: &[Type]| spill(self.spilled.own(), sealed, all);
        Node::structure(model.head, arguments, model.level, spill)
    }

    /// The type equal to `node`, whose spilled arguments are the last in `spilled`, and whose
    /// newest part is as old as the node at index `newest`.
    pub fn intern(&mut self, node: Node, flags: u32, size: u8, newest: usize) -> Type {
        let period = newest.saturating_sub(self.nodes.sealed()) / PERIOD;
        if period >= self.tables.len() {
            self.tables.resize_with(period + 1, HashTable::new);
        }
        let mut hasher = FxBuildHasher.build_hasher();
        hasher.write_u32(node.head);
        if node.spills() {
            self.spilled_arguments(node).iter().for_each(|ty| hasher.write_u32(ty.0));
        } else {
            hasher.write_u32(node.first);
            hasher.write_u32(node.second);
        }
        let hash = hasher.finish() as u32;
        let same = |&(ty, other_hash): &(Type, u32)| {
            other_hash == hash && {
                let other = self.nodes[ty.index()];
                other.head == node.head
                    && match node.spills() {
                        true => self.spilled_arguments(other) == self.spilled_arguments(node),
                        false => (other.first, other.second) == (node.first, node.second),
                    }
            }
        };
        if let Some(&(ty, _)) = self.tables[period].find(spread(hash), same) {
            if node.spills() {
                self.remove_last(0, node.spilled_count());
            }
            return ty;
        }
        let ty = self.push(node, flags, size);
        self.tables[period].insert_unique(spread(hash), (ty, hash), |&(_, hash)| spread(hash));
        ty
    }

    #[inline(always)]
    fn push(&mut self, node: Node, flags: u32, size: u8) -> Type {
        assert!(self.nodes.count() < Type::INDEX as usize, "too many frozen types");
        let summary = size.min(SIZE) | if flags & Type::OPEN != 0 { OPEN } else { 0 };
        let ty = Type(self.nodes.count() as u32 | flags | flags_of(summary));
        self.nodes.own().push(node);
        self.summaries.own().push(summary);
        ty
    }

    /// Adds templates that count as large.
    #[inline]
    pub fn extend_open(&mut self, nodes: impl ExactSizeIterator<Item = Node>) {
        assert!(self.nodes.count() + nodes.len() < Type::INDEX as usize, "too many frozen types");
        self.summaries.own().extend(std::iter::repeat_n(OPEN | SIZE, nodes.len()));
        self.nodes.own().extend(nodes);
    }

    /// Removes nodes that are not interned, and spilled arguments.
    #[inline]
    pub fn remove_last(&mut self, nodes: usize, spilled: usize) {
        fn shorten<T>(items: &mut Vec<T>, by: usize) {
            items.truncate(items.len() - by);
        }
        shorten(self.nodes.own(), nodes);
        shorten(self.summaries.own(), nodes);
        shorten(self.spilled.own(), spilled);
    }

    /// Adds a node of another store, with other arguments, and gives its index.
    pub fn copy(&mut self, from: &Self, index: usize, arguments: &[Type]) -> u32 {
        let (mut node, summary) = (from.nodes[index], from.summaries[index]);
        if !arguments.is_empty() {
            node = self.structure(node, arguments);
        }
        let newest = arguments.iter().map(|ty| ty.index()).max();
        let copy = match newest.or(node.constructor().is_special().then_some(0)) {
            Some(newest) if summary & OPEN == 0 => self.intern(node, 0, summary, newest),
            _ => self.push(node, flags_of(summary), summary & SIZE),
        };
        copy.index() as u32
    }

    pub fn seal(&mut self) {
        self.nodes.seal();
        self.spilled.seal();
        self.summaries.seal();
        self.tables.clear();
    }

    pub fn sibling(&self) -> Self {
        let (nodes, spilled) = (self.nodes.sibling(), self.spilled.sibling());
        Self { nodes, spilled, summaries: self.summaries.sibling(), ..Self::default() }
    }

    /// A constant comes after its arguments, and they are all constants.
    pub fn check(&self) -> Result<(), String> {
        let is_sound = |index: usize| {
            let fits = |ty: Type| {
                let flags = ty.0 & !(Type::INDEX | Type::HOLDS_LIVE);
                !ty.is_frozen()
                    || (ty.index() < index || ty.is_template())
                        && Some(flags) == self.summaries.get(ty.index()).copied().map(flags_of)
            };
            let is_open = self.arguments(index).any(|ty| !ty.is_constant());
            self.arguments(index).all(fits)
                && (self.summaries[index] & OPEN != 0
                    || !is_open && self.nodes[index].is_structure())
        };
        match (0..self.nodes.count()).find(|&index| !is_sound(index)) {
            Some(index) => Err(format!("frozen node {index} does not agree with its arguments")),
            None => Ok(()),
        }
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
        let node = Node { head: VARIABLE, first: number, second: tag, level: 0 };
        let parameter = frozen.intern(node, Type::OPEN, 1, 0);
        if tag == 0 && number as usize == frozen.parameters.len() {
            frozen.parameters.push(parameter);
        }
        parameter
    }

    /// The constant with this [`Type::index`], if there is one.
    #[inline]
    pub fn constant_at(&self, index: usize) -> Option<Type> {
        let summary = *self.frozen.summaries.get(index)?;
        (summary & OPEN == 0).then(|| Type(index as u32 | flags_of(summary)))
    }

    /// The frozen type of a constructor applied to any types. Live ones stay shared with every
    /// instance, and the result is valid only as long as they are.
    pub fn frozen_apply(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        self.assert_arity(constructor, arguments.len());
        let declaration =
            (!constructor.is_special()).then(|| &self.declarations[constructor.index()]);
        if let Some(constant) = declaration.and_then(|declaration| declaration.constant) {
            return constant;
        }
        let birth = declaration.map_or(0, |declaration| declaration.birth as usize);
        if let Some(body) = self.live_body(constructor) {
            return self.substitute(body, arguments);
        }
        let (node, flags, size) = self.frozen_node(constructor, arguments);
        if !arguments.is_empty() {
            let parts = arguments.iter().filter(|ty| ty.is_frozen()).map(|ty| ty.index());
            return self.frozen.intern(node, flags, size, parts.fold(birth, Ord::max));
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
            size = size.saturating_add(self.frozen.summaries[argument.index()] & SIZE);
            if self.features.scoped_constructors && self.uses_argument(constructor, index as u32) {
                level = level.max(self.frozen.nodes[argument.index()].level);
            }
        }
        let model = Node { head: constructor.0, first: 0, second: 0, level };
        (self.frozen.structure(model, arguments), flags, size)
    }
}
