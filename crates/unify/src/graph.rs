//! The graph itself: making types, and reading them.

use std::collections::BinaryHeap;

use crate::ages::Ages;
use crate::alias::Expansions;
use crate::budget::Meter;
use crate::classes::Classes;
use crate::constructor::Declaration;
use crate::frozen::Frozen;
use crate::node::*;
use crate::rewrite::Walker;
use crate::small::Journal;
use crate::snapshot::History;
use crate::stencil::Draft;
use crate::watch::Watch;
use crate::{Constructor, Features, Layered, Shape, Type};

/// A store of types, and the unifier over it.
#[derive(Debug, Default)]
pub struct Graph {
    pub(crate) nodes: Vec<Node>,
    pub(crate) spilled: Vec<Type>,
    pub(crate) classes: Classes,
    pub(crate) frozen: Frozen,
    pub(crate) declarations: Layered<Declaration>,
    pub(crate) features: Features,
    pub(crate) level: Level,
    /// Structures whose level fell and whose arguments have not followed, by former level.
    pub(crate) lowered: BinaryHeap<(Level, u32)>,
    /// Each variable that was bound to a structure, with it. Every cycle is reachable from one.
    pub(crate) bindings: Vec<(Type, Type)>,
    /// How many of `bindings` are known to reach no cycle.
    pub(crate) checked: usize,
    /// No live node leads to a newer one past this index, so a variable past it is in no older type.
    pub(crate) watermark: u32,
    pub(crate) ages: Ages,
    pub(crate) watch: Watch,
    pub(crate) journal: Journal,
    pub(crate) draft: Draft,
    pub(crate) pairs: Vec<(Type, Type)>,
    pub(crate) expansions: Expansions,
    pub(crate) walker: Walker,
    pub(crate) history: History,
    pub(crate) meter: Meter,
}

impl Graph {
    /// Makes the constructors and the frozen types that there are immutable, so that siblings
    /// can share them. None of them may have a live part.
    pub fn seal(&mut self) {
        for index in self.declarations.sealed()..self.declarations.count() {
            let constructor = self.declarations[index].id;
            if self.arity(constructor) == 0 {
                self.frozen_apply(constructor, &[]);
            }
        }
        self.declarations.seal();
        self.frozen.seal();
    }

    /// A graph with just what this one has sealed, under the same ids and with no copy.
    pub fn sibling(&self) -> Self {
        Self {
            frozen: self.frozen.sibling(),
            declarations: self.declarations.sibling(),
            features: self.features,
            ..Self::default()
        }
    }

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

    /// How many types there are, live and frozen, apart from those that are sealed.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.nodes.len() + self.frozen.nodes.count() - self.frozen.nodes.sealed()
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, node: Node) -> Type {
        let ty = Type(self.nodes.len() as u32);
        self.nodes.push(node);
        ty
    }

    #[inline(always)]
    pub(crate) fn push_structure(&mut self, head: u32, arguments: &[Type]) -> Type {
        let spill = |all: &[Type]| spill(&mut self.spilled, 0, all);
        let node = Node::structure(head, arguments, self.level, spill);
        self.push(node)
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
        self.push_structure(constructor.0, arguments)
    }

    /// As [`Graph::apply`], for a constructor that is no alias and is given its one or more
    /// arguments.
    #[inline(always)]
    pub fn apply_plain(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        debug_assert!(self.arity(constructor) as usize == arguments.len() && !arguments.is_empty());
        self.push_structure(constructor.0, arguments)
    }

    #[inline(never)]
    fn apply_special(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        if let Some(body) = self.live_body(constructor) {
            return self.instantiate_with(body, arguments);
        }
        if arguments.is_empty() {
            return self.frozen_apply(constructor, &[]);
        }
        self.push_structure(constructor.0, arguments)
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
        // A frozen id is past the end of the live nodes.
        self.nodes.get(ty.0 as usize).unwrap_or_else(|| &self.frozen.nodes[ty.index()])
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

    /// Whether a type is, without being resolved, an application of this constructor.
    #[inline(always)]
    pub fn applies(&self, ty: Type, constructor: Constructor) -> bool {
        self.node(ty).head == constructor.0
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
        let node = *self.node(resolved);
        assert!(index < node.arity(), "no such type argument");
        self.argument_of(resolved, node, index)
    }

    /// The arguments of a resolved type, if it is `constructor`, which takes two, and is not
    /// tentative.
    #[inline(always)]
    pub fn pair(&self, resolved: Type, constructor: Constructor) -> Option<[Type; 2]> {
        debug_assert_eq!(self.arity(constructor), 2);
        let node = self.node(resolved);
        (node.head == constructor.0).then_some([Type(node.first), Type(node.second)])
    }

    /// Visits the arguments of a live structure, resolved, until `visit` gives `None`.
    #[inline(always)]
    pub fn try_for_each_argument(
        &mut self,
        structure: Type,
        mut visit: impl FnMut(&mut Self, Type) -> Option<()>,
    ) -> Option<()> {
        let node = self.nodes[structure.0 as usize];
        if node.spills() {
            return (0..node.second).try_for_each(|index| {
                let argument = self.find(self.argument_of(structure, node, index));
                visit(self, argument)
            });
        }
        let first = self.find(Type(node.first));
        visit(self, first)?;
        if node.head & MANY == 2 {
            let second = self.find(Type(node.second));
            visit(self, second)?;
        }
        Some(())
    }

    /// The arguments of a resolved type, themselves not resolved.
    #[inline]
    pub fn arguments(
        &self,
        resolved: Type,
    ) -> impl DoubleEndedIterator<Item = Type> + ExactSizeIterator {
        let node = *self.node(resolved);
        (0..node.arity()).map(move |index| self.argument_of(resolved, node, index))
    }

    /// An argument of `node`, which is or was that of `ty`.
    #[inline(always)]
    pub(crate) fn argument_of(&self, ty: Type, node: Node, index: u32) -> Type {
        let spilled = |at| if ty.is_frozen() { self.frozen.spilled[at] } else { self.spilled[at] };
        node.argument(index, spilled)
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
