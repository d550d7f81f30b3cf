//! The graph itself: making types, reading them, and the union-find classes.

use std::collections::BinaryHeap;

use ena::unify::{UnificationTableStorage, UnifyKey};

use crate::alias::Expansions;
use crate::budget::Meter;
use crate::constructor::Declaration;
use crate::frozen::Frozen;
use crate::node::*;
use crate::rewrite::Walker;
use crate::snapshot::History;
use crate::{Constructor, Shape, Type};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Key(u32);

impl UnifyKey for Key {
    type Value = ();

    #[inline(always)]
    fn index(&self) -> u32 {
        self.0
    }

    #[inline(always)]
    fn from_index(index: u32) -> Self {
        Self(index)
    }

    fn tag() -> &'static str {
        "Type"
    }
}

/// A store of types, and the unifier over it.
#[derive(Debug, Default)]
pub struct Graph {
    pub(crate) nodes: Vec<Node>,
    pub(crate) spilled: Vec<Type>,
    /// Node `i` is key `i`. The table grows only as far as unions need.
    pub(crate) classes: UnificationTableStorage<Key>,
    pub(crate) frozen: Frozen,
    pub(crate) declarations: Vec<Declaration>,
    pub(crate) level: Level,
    /// Structures whose level fell and whose arguments have not followed, by former level.
    pub(crate) lowered: BinaryHeap<(Level, u32)>,
    /// Each variable that was bound to a structure, with it. Every cycle is reachable from one.
    pub(crate) bindings: Vec<(Type, Type)>,
    /// How many of `bindings` are known to reach no cycle.
    pub(crate) checked: usize,
    pub(crate) pairs: Vec<(Type, Type)>,
    pub(crate) expansions: Expansions,
    pub(crate) walker: Walker,
    pub(crate) history: History,
    pub(crate) meter: Meter,
}

impl Graph {
    /// The level that new types get.
    #[inline(always)]
    pub fn current_level(&self) -> Level {
        self.level
    }

    /// Sets the level that new types get.
    #[inline(always)]
    pub fn set_current_level(&mut self, level: Level) {
        self.level = level;
    }

    /// How many live types there are. The next one has this [`Type::index`].
    #[inline]
    pub fn live_count(&self) -> usize {
        self.nodes.len()
    }

    /// How many types there are, live and frozen.
    pub fn node_count(&self) -> usize {
        self.nodes.len() + self.frozen.nodes.len()
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, node: Node) -> Type {
        let ty = Type(self.nodes.len() as u32);
        self.nodes.push(node);
        ty
    }

    /// A new variable.
    #[inline(always)]
    pub fn variable(&mut self) -> Type {
        self.tagged_variable(0)
    }

    /// A new variable with a tag of the host's, such as a name; zero is no tag. When two
    /// variables are unified, the tag of the second stays if it has one.
    #[inline(always)]
    pub fn tagged_variable(&mut self, tag: u32) -> Type {
        self.push(Node { head: VARIABLE, first: 0, second: tag, level: self.level })
    }

    /// A new rigid variable, which variables of a lower level cannot take.
    pub fn rigid(&mut self, tag: u32) -> Type {
        self.push(Node { head: RIGID, first: 0, second: tag, level: self.level })
    }

    /// Turns a rigid variable into an ordinary one, and leaves any other type alone.
    pub fn release(&mut self, rigid: Type) {
        if self.node(rigid).head == RIGID {
            self.edit(rigid).head = VARIABLE;
        }
    }

    /// The constructor applied to live types or constants.
    #[inline(always)]
    pub fn apply(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        self.assert_arity(constructor, arguments.len());
        if arguments.is_empty() || constructor.is_alias() {
            return self.apply_special(constructor, arguments);
        }
        let node = Node::structure(constructor.0, arguments, self.level, &mut self.spilled);
        self.push(node)
    }

    #[inline(never)]
    fn apply_special(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        if let Some(body) = self.live_body(constructor) {
            return self.instantiate_with(body, arguments);
        }
        if arguments.is_empty() {
            return self.frozen_apply(constructor, &[]);
        }
        let node = Node::structure(constructor.0, arguments, self.level, &mut self.spilled);
        self.push(node)
    }

    /// Marks a live structure as a guess. The mark goes when it is unified with a structure
    /// that has none, and when it is frozen.
    #[inline]
    pub fn mark_tentative(&mut self, ty: Type) {
        if !ty.is_frozen() && self.node(ty).is_structure() {
            self.edit(ty).head |= TENTATIVE;
        }
    }

    /// Whether a resolved type has the mark of [`Graph::mark_tentative`].
    #[inline(always)]
    pub fn is_tentative(&self, resolved: Type) -> bool {
        let node = self.node(resolved);
        node.is_structure() && node.head & TENTATIVE != 0
    }

    #[inline(always)]
    pub(crate) fn node(&self, ty: Type) -> &Node {
        if ty.is_frozen() { &self.frozen.nodes[ty.index()] } else { &self.nodes[ty.0 as usize] }
    }

    /// The type that `ty` now stands for: the same id for all variables that were made one.
    /// Structures that were unified may keep an id each.
    #[inline]
    pub fn resolve(&self, mut ty: Type) -> Type {
        while !ty.is_frozen() && self.nodes[ty.0 as usize].forwards() {
            ty = Type(self.nodes[ty.0 as usize].first);
        }
        ty
    }

    /// As [`Graph::resolve`], and shortens the way for later calls.
    #[inline(always)]
    pub fn find(&mut self, ty: Type) -> Type {
        if ty.is_frozen() {
            return ty;
        }
        let node = &self.nodes[ty.0 as usize];
        if !node.forwards() {
            return ty;
        }
        let next = Type(node.first);
        if next.is_frozen() || !self.nodes[next.0 as usize].forwards() {
            return next;
        }
        let last = self.last_live(ty);
        let node = &self.nodes[last.0 as usize];
        if node.forwards() { Type(node.first) } else { last }
    }

    /// The last live node on the way from a live type. Compression stops there, so that all
    /// who share a link to a constant see it change to a better name.
    #[inline(never)]
    pub(crate) fn last_live(&mut self, start: Type) -> Type {
        let mut last = start;
        while let Some(next) = self.next_live(last) {
            last = next;
        }
        let mut at = start;
        while let Some(next) = self.next_live(at).filter(|&next| next != last) {
            self.edit(at).first = last.0;
            at = next;
        }
        last
    }

    #[inline(always)]
    fn next_live(&self, ty: Type) -> Option<Type> {
        let node = &self.nodes[ty.0 as usize];
        Some(Type(node.first)).filter(|next| node.forwards() && !next.is_frozen())
    }

    /// Makes two live roots one class, described by `merged`.
    #[inline]
    pub(crate) fn union(&mut self, left: Type, right: Type, merged: Node) {
        let (older, newer) = if left.0 < right.0 { (left, right) } else { (right, left) };
        if older.0 < self.history.floor && newer.0 >= self.history.floor {
            // Nothing from before the snapshot may be made to point past it without need.
            if self.nodes[older.0 as usize] != merged {
                *self.edit(older) = merged;
            }
            return self.link(newer, older);
        }
        let mut classes = self.classes.with_log(&mut self.history);
        while classes.len() <= newer.0 as usize {
            classes.new_key(());
        }
        classes.union(Key(left.0), Key(right.0));
        let left_won = classes.try_probe_value(Key(left.0)).is_some();
        let (winner, loser) = if left_won { (left, right) } else { (right, left) };
        *self.edit(winner) = merged;
        let loser = self.edit(loser);
        (loser.head, loser.first) = (MERGED, winner.0);
    }

    #[inline(always)]
    pub(crate) fn link(&mut self, root: Type, target: Type) {
        let node = self.edit(root);
        (node.head, node.first) = (LINK, target.0);
    }

    /// The outermost layer of a resolved type.
    #[inline(always)]
    pub fn shape(&self, resolved: Type) -> Shape {
        let node = self.node(resolved);
        match node.head {
            FIRST_CONSTRUCTOR.. => Shape::Apply(node.constructor()),
            RIGID => Shape::Rigid,
            _ if resolved.is_frozen() => Shape::Parameter(node.first),
            _ => Shape::Variable,
        }
    }

    /// The tag of a resolved variable or parameter; zero if it has none.
    #[inline]
    pub fn tag(&self, resolved: Type) -> u32 {
        let node = self.node(resolved);
        if node.is_structure() { 0 } else { node.second }
    }

    /// How many arguments a resolved type has; none if it is a variable.
    #[inline(always)]
    pub fn argument_count(&self, resolved: Type) -> u32 {
        self.node(resolved).arity()
    }

    /// One argument of a resolved type, itself not resolved.
    #[inline(always)]
    pub fn argument(&self, resolved: Type, index: u32) -> Type {
        let node = self.node(resolved);
        assert!(index < node.arity(), "no such type argument");
        node.argument(index, self.spilled_of(resolved))
    }

    /// The arguments of a resolved type, if it is `constructor`, which takes two, and is not
    /// tentative.
    #[inline(always)]
    pub fn pair(&self, resolved: Type, constructor: Constructor) -> Option<[Type; 2]> {
        debug_assert_eq!(self.arity(constructor), 2);
        let node = self.node(resolved);
        (node.head == constructor.0).then_some([Type(node.first), Type(node.second)])
    }

    /// The arguments of a resolved type, themselves not resolved.
    #[inline]
    pub fn arguments(
        &self,
        resolved: Type,
    ) -> impl DoubleEndedIterator<Item = Type> + ExactSizeIterator {
        let (node, spilled) = (*self.node(resolved), self.spilled_of(resolved));
        (0..node.arity()).map(move |index| node.argument(index, spilled))
    }

    #[inline(always)]
    pub(crate) fn spilled_of(&self, ty: Type) -> &[Type] {
        if ty.is_frozen() { &self.frozen.spilled } else { &self.spilled }
    }

    /// The level of a resolved type. That of a frozen type is its highest constructor's scope.
    #[inline(always)]
    pub fn level(&self, resolved: Type) -> Level {
        self.node(resolved).level
    }

    /// Sets the level of a resolved live type, and not of its arguments.
    #[inline(always)]
    pub fn set_level(&mut self, resolved: Type, level: Level) {
        self.edit(resolved).level = level;
    }
}
