//! Trees that a host builds by calls. Whatever the calls, a tree either keeps every invariant
//! that the node types state, or has a [`Misuse`] and cannot be read.
//!
//! The facade re-exports [`Builder`] and the handles, so none of their methods names a node type.

mod expressions;
mod items;
mod nodes;
mod patterns;
mod types;

use std::cell::{Ref, RefCell};
use std::fmt;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

pub use self::expressions::Case;
use self::nodes::{Handle, Nodes};
use crate::{Ast, ExprId, Item, ItemKind, Names, PatternId, Span};

macro_rules! handles {
    ($($(#[$documentation:meta])* $name:ident)*) => {$(
        $(#[$documentation])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name(Handle);
    )*};
}

handles! {
    /// An expression of one tree.
    Expr
    /// A pattern of one tree.
    Pattern
    /// A type as a program writes it, in one tree.
    Annotation
    /// A constructor of a variant type or an exception, yet to be declared.
    Constructor
    /// A field of a record type, yet to be declared.
    Field
    /// The definition of a type, yet to be declared.
    Definition
}

/// The first call that made a tree something other than a program.
#[derive(Clone, Copy, Debug)]
pub struct Misuse {
    /// The span that the call was made at.
    pub span: Span,
    /// What is wrong, in a sentence.
    pub message: &'static str,
}

/// What tells the handles of one tree from those of all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TreeId(u64);

impl TreeId {
    /// The node of an expression, if it is this tree's.
    pub fn expression(self, expression: Expr) -> Option<ExprId> {
        (expression.0.tree == self).then(|| expression.0.id())
    }

    /// The node of a pattern, if it is this tree's.
    pub fn pattern(self, pattern: Pattern) -> Option<PatternId> {
        (pattern.0.tree == self).then(|| pattern.0.id())
    }
}

/// A tree being built.
#[derive(Debug)]
pub struct Draft(RefCell<Nodes>);

impl Draft {
    /// An empty tree whose names are interned in `names`.
    pub fn new(names: Arc<Mutex<Names>>) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(RefCell::new(Nodes::new(TreeId(NEXT.fetch_add(1, Ordering::Relaxed)), names)))
    }

    /// The tree's identity.
    pub fn id(&self) -> TreeId {
        self.0.borrow().tree
    }

    /// Whether its symbols are those of this table.
    pub fn uses(&self, names: &Arc<Mutex<Names>>) -> bool {
        Arc::ptr_eq(&self.0.borrow().names, names)
    }

    /// A builder of nodes with this span.
    pub fn at(&self, span: Range<usize>) -> Builder<'_> {
        let narrow = |position| u32::try_from(position).unwrap_or(u32::MAX);
        let builder =
            Builder { draft: self, span: Span::new(narrow(span.start), narrow(span.end)) };
        if u32::try_from(span.start.max(span.end)).is_err() {
            builder.build(|nodes| nodes.refuse("a span does not fit in 32 bits"));
        }
        builder
    }

    /// The nodes and the items, with `result` as a last item if there is one.
    pub fn read(&self, result: Option<Expr>) -> Result<(Ref<'_, Ast>, Vec<Item>), Misuse> {
        let nodes = self.0.borrow();
        if let Some(misuse) = nodes.misuse {
            return Err(misuse);
        }
        let mut items = nodes.items.clone();
        if let Some(result) = result {
            let id = nodes.root(result)?;
            items.push(Item { kind: ItemKind::Eval(id), span: nodes.ast[id].span });
        }
        Ok((Ref::map(nodes, |nodes| &nodes.ast), items))
    }
}

/// Adds nodes to a tree, all with one span. Its methods take `self` by copy, so calls nest.
///
/// No method fails: the first misuse is reported when the tree is checked.
#[derive(Clone, Copy)]
pub struct Builder<'tree> {
    draft: &'tree Draft,
    span: Span,
}

impl fmt::Debug for Builder<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Builder({}..{})", self.span.start, self.span.end)
    }
}

impl Builder<'_> {
    /// A builder for the same tree, with another span.
    pub fn at(self, span: Range<usize>) -> Self {
        self.draft.at(span)
    }

    /// `step` must run none of the host's code, which could call the builder: see [`gather`].
    fn build<T>(self, step: impl FnOnce(&mut Nodes) -> T) -> T {
        let mut nodes = self.draft.0.borrow_mut();
        nodes.span = self.span;
        step(&mut nodes)
    }
}

/// Runs the host's iterator, which may build nodes itself, before the tree is borrowed.
fn gather<T>(parts: impl IntoIterator<Item = T>) -> Vec<T> {
    parts.into_iter().collect()
}
