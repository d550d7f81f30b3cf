//! Stencils: closed schemes laid out for copying.
//!
//! A stencil is a template whose open nodes lie side by side, each after its arguments and each
//! once. An instance is those nodes with an offset added to the ids among them: one loop, with no
//! search, stack or branch on the shape. The parts with no variable are constants, which no
//! instance copies. Its parameters have no numbers: each node is one. Equal schemes give equal stencils, however they share their parts.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::node::*;
use crate::{Failure, Graph, Type};

/// The flags of a stencil's nodes. They count as large, so no walk takes them for a tree.
const FLAGS: u32 = Type::FROZEN | Type::OPEN | Type::LARGE;
/// The most nodes to compare one by one in a search for an equal one.
const SCANNED: usize = 32;

/// A frozen scheme that is quick to instantiate, from [`Graph::stencil`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stencil {
    /// A constant, or the last of the nodes.
    pub(crate) body: Type,
    length: u32,
    /// Whether it has spilled arguments, a tag or a cycle, which an instance needs a second pass for.
    is_irregular: bool,
}

impl Stencil {
    /// The type under the quantifier. Read it, but unify only its instances.
    #[inline(always)]
    pub fn body(self) -> Type {
        self.body
    }

    /// How many nodes an instance makes.
    #[inline(always)]
    pub fn node_count(self) -> u32 {
        self.length
    }

    #[inline(always)]
    fn start(self) -> u32 {
        self.body.index() as u32 + 1 - self.length
    }
}

/// The stencil being made. Its ids count from zero.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    nodes: Vec<Node>,
    spilled: Vec<Type>,
    /// The positions of the first `indexed` nodes.
    table: HashTable<u32>,
    indexed: usize,
}

/// An id or other word of a stencil's node, with `offset` added if it names another of them.
#[inline(always)]
fn moved(word: u32, offset: u32) -> u32 {
    if word & Type::OPEN != 0 { word.wrapping_add(offset) } else { word }
}

/// What tells a node of a draft from another.
fn content(node: Node, spilled: &[Type]) -> (u32, u32, u32, &[Type]) {
    match node.spills() {
        true => (node.head, 0, 0, &spilled[node.first as usize..][..node.second as usize]),
        false => (node.head, node.first, node.second, &[]),
    }
}

impl Draft {
    #[inline(always)]
    fn push(&mut self, node: Node) -> Type {
        self.nodes.push(node);
        Type((self.nodes.len() as u32 - 1) | FLAGS)
    }

    /// The one node with this head and these arguments, of which some is open.
    #[inline(always)]
    fn structure(&mut self, head: u32, arguments: &[Type]) -> Type {
        let node = Node::structure(head, arguments, 0, |all| spill(&mut self.spilled, 0, all));
        let open = arguments.iter().filter(|ty| ty.is_template());
        // An equal node comes after its arguments, and the newest was most often just made.
        let start = open.map(|ty| ty.index() + 1).max().unwrap_or(0);
        if start < self.nodes.len()
            && let Some(position) = self.position_of(node, start)
        {
            self.spilled.truncate(self.spilled.len() - node.spilled_count());
            return Type(position as u32 | FLAGS);
        }
        self.push(node)
    }

    #[inline(never)]
    fn position_of(&mut self, node: Node, start: usize) -> Option<usize> {
        let Self { nodes, spilled, table, indexed } = self;
        if nodes.len() - start <= SCANNED && !node.spills() {
            return nodes[start..].iter().position(|&other| other == node).map(|at| start + at);
        }
        let at = |&position: &u32| content(nodes[position as usize], spilled);
        let hash = |position: &u32| FxBuildHasher.hash_one(at(position));
        for position in std::mem::replace(indexed, nodes.len()) as u32..nodes.len() as u32 {
            table.insert_unique(hash(&position), position, hash);
        }
        let wanted = content(node, spilled);
        table.find(FxBuildHasher.hash_one(wanted), |p| at(p) == wanted).map(|&at| at as usize)
    }
}

impl Graph {
    /// The stencil of a live type, or `None` if it has a variable that is not [`QUANTIFIED`].
    /// It gives up likewise once it has entered `patience` structures that were
    /// [retained](Graph::retain). `retag` gives the tag of each variable from its own; tags must be below 2³⁰.
    pub fn stencil(
        &mut self,
        body: Type,
        mut patience: usize,
        mut retag: impl FnMut(u32) -> u32,
    ) -> Result<Option<Stencil>, Failure> {
        let (mut is_closed, mut has_tags) = (true, false);
        let retained = self.history.retained_count();
        self.draft.nodes.clear();
        self.draft.spilled.clear();
        if std::mem::take(&mut self.draft.indexed) > 0 {
            self.draft.table = HashTable::new();
        }
        let leaf = |graph: &mut Graph, ty: Type| {
            let node = graph.nodes[ty.0 as usize];
            patience = patience.saturating_sub(usize::from(ty.0 < retained));
            is_closed &= patience > 0 && (node.is_structure() || node.level == QUANTIFIED);
            // Once it is known to be open, the walk enters nothing more.
            (!node.is_structure() || !is_closed).then(|| {
                let second = if node.second == 0 || !is_closed { 0 } else { retag(node.second) };
                has_tags |= second != 0;
                graph.draft.push(Node { head: VARIABLE, first: 0, second, level: 0 })
            })
        };
        let build = |graph: &mut Graph, ty: Type, arguments: &[Type]| {
            let constructor = graph.nodes[ty.0 as usize].constructor();
            if arguments.iter().any(|ty| ty.is_template()) {
                return graph.draft.structure(constructor.0, arguments);
            }
            // Other schemes may share the part, and need not walk it again.
            let constant = graph.frozen_apply(constructor, arguments);
            graph.link(ty, constant);
            constant
        };
        match self.rewrite_live(body, leaf, build) {
            Ok(body) => Ok(is_closed.then(|| self.store_draft(body, has_tags))),
            Err(Failure::Cycle(..)) if self.features.cycles => self.recursive_stencil(body, retag),
            Err(failure) => Err(failure),
        }
    }

    /// A type with a cycle has no order with the arguments first, so its live nodes are laid out
    /// backwards from the root, as a search finds them. Only schemes built alike are then equal.
    #[cold]
    fn recursive_stencil(
        &mut self,
        body: Type,
        mut retag: impl FnMut(u32) -> u32,
    ) -> Result<Option<Stencil>, Failure> {
        let mut found = vec![self.find(body)];
        let mut positions = FxHashMap::from_iter([(found[0], 0)]);
        for position in 0.. {
            let Some(&ty) = found.get(position) else { break };
            self.spend(1)?;
            if self.argument_count(ty) == 0 && self.level(ty) != QUANTIFIED {
                return Ok(None);
            }
            for part in self.arguments(ty).map(|part| self.resolve(part)) {
                if !part.is_frozen() && !positions.contains_key(&part) {
                    positions.insert(part, found.len() as u32);
                    found.push(part);
                }
            }
        }
        let (mut draft, last) = (Draft::default(), found.len() as u32 - 1);
        let drafted = |ty: Type| positions.get(&ty).map_or(ty, |at| Type((last - at) | FLAGS));
        for &ty in found.iter().rev() {
            let parts: Vec<_> = self.arguments(ty).map(|ty| drafted(self.resolve(ty))).collect();
            let (node, spill) = (self.node(ty), |all: &[Type]| spill(&mut draft.spilled, 0, all));
            let tag = Some(self.tag(ty)).filter(|&tag| tag != 0).map_or(0, &mut retag);
            draft.nodes.push(match node.is_structure() {
                true => Node::structure(node.constructor().0, &parts, 0, spill),
                false => Node { second: tag, ..Node::default() },
            });
        }
        self.draft = draft;
        Ok(Some(self.store_draft(Type(last | FLAGS), true)))
    }

    fn store_draft(&mut self, body: Type, is_irregular: bool) -> Stencil {
        let (Draft { nodes, spilled, .. }, frozen) = (&self.draft, &mut self.frozen);
        let (start, first_spilled) = (frozen.nodes.count() as u32, frozen.spilled.count() as u32);
        frozen.extend_open(nodes.iter().map(|&node| match node.spills() {
            true => Node { first: node.first + first_spilled, ..node },
            false => node.map(|word| moved(word, start)),
        }));
        frozen.spilled.own().extend(spilled.iter().map(|ty| Type(moved(ty.0, start))));
        let is_irregular = is_irregular || !spilled.is_empty();
        Stencil { body: Type(moved(body.0, start)), length: nodes.len() as u32, is_irregular }
    }

    /// Frees a stencil, after which nothing was frozen.
    #[inline]
    pub fn discard_stencil(&mut self, stencil: Stencil) {
        let spilled = self.nodes_of(stencil).iter().map(Node::spilled_count).sum();
        self.frozen.remove_last(stencil.length as usize, spilled);
    }

    #[inline(always)]
    fn nodes_of(&self, stencil: Stencil) -> &[Node] {
        self.frozen.nodes.run(stencil.start() as usize, stencil.length as usize)
    }

    /// The head and the arguments of each node, with ids that count from the stencil's start.
    #[inline(always)]
    fn words_of(&self, stencil: Stencil) -> impl Iterator<Item = (Node, &[Type])> {
        let offset = stencil.start().wrapping_neg();
        self.nodes_of(stencil).iter().map(move |&node| match node.spills() {
            true => (Node { first: 0, ..node }, self.frozen.spilled_arguments(node)),
            false => (node.map(|word| moved(word, offset)), &[][..]),
        })
    }

    /// The same number for equal stencils, until the graph is [compacted](Graph::compact).
    #[inline]
    pub fn hash_stencil(&self, stencil: Stencil) -> u64 {
        let (mut hasher, offset) = (FxBuildHasher.build_hasher(), stencil.start().wrapping_neg());
        moved(stencil.body.0, offset).hash(&mut hasher);
        for (node, spilled) in self.words_of(stencil) {
            (node.head, u64::from(node.first) << 32 | u64::from(node.second)).hash(&mut hasher);
            spilled.iter().for_each(|ty| moved(ty.0, offset).hash(&mut hasher));
        }
        hasher.finish()
    }

    /// Whether two stencils are of one scheme.
    #[inline]
    pub fn are_equal_stencils(&self, a: Stencil, b: Stencil) -> bool {
        let offset = b.start().wrapping_sub(a.start());
        a.length == b.length
            && moved(a.body.0, offset) == b.body.0
            && self.words_of(a).zip(self.words_of(b)).all(|((a, these), (b, those))| {
                a == b && these.iter().zip(those).all(|(a, b)| moved(a.0, offset) == b.0)
            })
    }

    /// An instance of a stencil. Its variables are the new nodes that are variables, in order of
    /// first appearance.
    #[inline(always)]
    pub fn stamp(&mut self, stencil: Stencil) -> Type {
        let (first, level) = (self.nodes.len(), self.level);
        let offset = (first as u32).wrapping_sub(stencil.start() | FLAGS);
        let nodes = self.frozen.nodes.run(stencil.start() as usize, stencil.length as usize);
        let instance = |node: &Node| Node { level, ..node.map(|word| moved(word, offset)) };
        self.nodes.extend(nodes.iter().map(instance));
        if stencil.is_irregular {
            self.finish_irregular(first, offset);
        }
        Type(moved(stencil.body.0, offset))
    }

    #[inline(never)]
    fn finish_irregular(&mut self, first: usize, offset: u32) {
        if self.features.cycles {
            self.watermark = self.nodes.len() as u32 - 1;
        }
        for node in &mut self.nodes[first..] {
            if node.spills() {
                let arguments = self.frozen.spilled_arguments(*node);
                node.first = self.spilled.len() as u32;
                self.spilled.extend(arguments.iter().map(|ty| Type(moved(ty.0, offset))));
            } else if node.head == VARIABLE {
                node.second = 0;
            }
        }
    }
}
