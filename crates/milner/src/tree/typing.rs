//! The types of a checked tree.

use std::fmt;
use std::hash::{Hash, Hasher};

use milner_ast::builder::TreeId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::recorded::Recorded;
use super::{Expr, Pattern};
use crate::Signature;
use crate::engine::{self, Declaration, Node, TypeGraph};

/// The type of every expression and binder of a well-typed [`Tree`](super::Tree). It owns its
/// types: later inputs do not change it, and it outlives the tree and the session.
///
/// A handle of another tree, or of a node that is part of nothing that was checked, has no type.
#[derive(Clone, Debug)]
pub struct Typing {
    pub(super) tree: TreeId,
    pub(super) recorded: Recorded,
    pub(super) signature: Signature,
}

impl Typing {
    fn at(&self, position: u32) -> Type<'_> {
        Type { typing: self, position }
    }

    /// The type of an expression. For a use of a polymorphic name it is the instance.
    pub fn expression(&self, expression: Expr) -> Option<Type<'_>> {
        Some(self.at(self.recorded.expression(self.tree.expression(expression)?)?))
    }

    /// The type of the variable of a [`bind`](super::Builder::bind) or an
    /// [`alias_pattern`](super::Builder::alias_pattern). Other patterns have none.
    pub fn binder(&self, pattern: Pattern) -> Option<Type<'_>> {
        Some(self.at(self.recorded.binder(self.tree.pattern(pattern)?)?))
    }

    /// For a [`var`](super::Builder::var): each variable that the name's type quantifies, in order
    /// of first appearance, with the type that it stands for at this use.
    ///
    /// If this tree binds the name, the variables are those of its binder's type. A name that is
    /// not polymorphic has none, and nor has a function inside its own `let rec`, unless it is
    /// annotated with [`forall`](super::Builder::forall).
    pub fn instantiation(
        &self,
        expression: Expr,
    ) -> impl ExactSizeIterator<Item = (Type<'_>, Type<'_>)> {
        let id = self.tree.expression(expression);
        let entries = id.map_or(&[][..], |id| self.recorded.instantiation(id));
        entries.iter().map(|&(_, variable, ty)| (self.at(variable), self.at(ty)))
    }

    /// What the tree defines, as [`Report::signature`](crate::Report::signature) would give it.
    /// It is empty if [`Options::signature`](crate::Options::signature) is off.
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// All the types, with no roots: see [`Type::position`]. No two nodes are equal types.
    pub fn graph(&self) -> &TypeGraph {
        &self.recorded.graph
    }

    /// A printer that gives a variable the same name in every type. Making one takes time in
    /// proportion to the graph.
    pub fn printer(&self) -> Printer<'_> {
        Printer { typing: self, printer: engine::Printer::new(self.graph()).marking_weak() }
    }
}

/// A type of a [`Typing`]. Comparing and hashing take constant time: two types of one typing are
/// equal if they are written the same, so compare their [`expanded`](Type::expanded) forms to
/// see through abbreviations.
///
/// It displays on one line, with its variables named afresh. Those that were not generalized are
/// `'_weak1`, `'_weak2`, …. A huge type has its shared parts named.
#[derive(Clone, Copy)]
pub struct Type<'a> {
    typing: &'a Typing,
    position: u32,
}

impl<'a> Type<'a> {
    /// Its position in the nodes of [`Typing::graph`].
    pub fn position(self) -> u32 {
        self.position
    }

    fn node(self) -> &'a Node {
        &self.typing.graph().nodes()[self.position as usize]
    }

    /// Its constructor, unless it is a variable. That is named `->` for a function (`label:->`
    /// or `?label:->` with a label), `*` for a tuple, and otherwise by its path. Its index is the
    /// same in every typing of a session, and tells a type from another that shadows it.
    pub fn constructor(self) -> Option<&'a Declaration> {
        let Node::Apply { constructor, .. } = self.node() else { return None };
        Some(&self.typing.graph().constructors()[*constructor as usize])
    }

    /// The arguments of its constructor.
    pub fn arguments(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        self.typing.graph().arguments(self.position).iter().map(move |&at| self.typing.at(at))
    }

    /// Whether it is a variable that was generalized. Any other variable is a type that nothing
    /// has determined.
    pub fn is_quantified(self) -> bool {
        *self.node() == Node::Quantified
    }

    /// The same type with no abbreviation anywhere in it.
    pub fn expanded(self) -> Self {
        self.typing.at(self.typing.recorded.expanded(self.position))
    }

    /// Its variables, each once, in order of first appearance.
    pub fn variables(self) -> Vec<Self> {
        let parts = self.parts().into_iter().map(|position| self.typing.at(position));
        parts.filter(|part| part.constructor().is_none()).collect()
    }

    /// The positions of its nodes, each once, from left to right.
    fn parts(self) -> Vec<u32> {
        let (mut seen, mut parts, mut pending) =
            (FxHashSet::default(), Vec::new(), vec![self.position]);
        while let Some(position) = pending.pop() {
            if seen.insert(position) {
                parts.push(position);
                pending.extend(self.typing.graph().arguments(position).iter().rev());
            }
        }
        parts
    }

    /// A graph of this type alone, which is its one root.
    pub fn export(self) -> TypeGraph {
        let (graph, mut parts) = (self.typing.graph(), self.parts());
        parts.sort_unstable();
        let (mut constructors, mut used) = (Vec::new(), FxHashMap::default());
        let mut copy = |position: u32| match &graph.nodes()[position as usize] {
            Node::Apply { constructor, arguments } => Node::Apply {
                constructor: *used.entry(*constructor).or_insert_with(|| {
                    constructors.push(graph.constructors()[*constructor as usize].clone());
                    constructors.len() as u32 - 1
                }),
                arguments: arguments
                    .iter()
                    .map(|argument| parts.partition_point(|part| part < argument) as u32)
                    .collect(),
            },
            variable => variable.clone(),
        };
        let nodes = parts.iter().map(|&position| copy(position)).collect();
        TypeGraph::new(constructors, nodes, vec![parts.len() as u32 - 1]).expect("parts come first")
    }
}

impl PartialEq for Type<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.position == other.position && std::ptr::eq(self.typing, other.typing)
    }
}

impl Eq for Type<'_> {}

impl Hash for Type<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.position.hash(state);
    }
}

impl fmt::Display for Type<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let graph = self.export();
        formatter.pad(&engine::Printer::new(&graph).marking_weak().print(graph.roots()[0]))
    }
}

impl fmt::Debug for Type<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Type({}: {self})", self.position)
    }
}

/// Prints the types of one [`Typing`] with one set of names, given in order of first appearance.
pub struct Printer<'a> {
    typing: &'a Typing,
    printer: engine::Printer<'a>,
}

impl Printer<'_> {
    /// A type on one line. One of another typing is printed as it displays.
    pub fn print(&mut self, ty: Type<'_>) -> String {
        if !std::ptr::eq(ty.typing, self.typing) {
            return ty.to_string();
        }
        self.printer.print(ty.position)
    }
}

impl fmt::Debug for Printer<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Printer").finish_non_exhaustive()
    }
}
