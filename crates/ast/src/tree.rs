//! The arenas, and the ids, lists and spans that all nodes use.

use std::marker::PhantomData;
use std::ops::Index;

use la_arena::{Arena, Idx, IdxRange, RawIdx};

use crate::{declaration::*, expression::*, module::*, names::Symbol};

/// A range of positions: bytes for parsed text, anything the host likes for a built tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first position.
    pub start: u32,
    /// The position after the last.
    pub end: u32,
}

impl Span {
    /// The span from `start` up to `end`.
    #[inline]
    pub fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }
}

/// A node with its place in the input.
#[derive(Clone, Copy, Debug)]
pub struct Spanned<T> {
    /// The node itself.
    pub kind: T,
    /// Where it is.
    pub span: Span,
}

/// The id of one node of an [`Ast`].
pub type Id<T> = Idx<T>;
/// Consecutive nodes of an [`Ast`].
pub type List<T> = IdxRange<T>;

/// An optional [`Id`] in four bytes.
#[derive(Debug)]
pub struct Maybe<T>(u32, PhantomData<fn() -> T>);

impl<T> Maybe<T> {
    /// No node.
    pub const NONE: Self = Self(u32::MAX, PhantomData);

    /// The id, if there is one.
    #[inline]
    pub fn get(self) -> Option<Id<T>> {
        (self.0 != u32::MAX).then(|| Idx::from_raw(RawIdx::from_u32(self.0)))
    }
}

impl<T> Clone for Maybe<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Maybe<T> {}

impl<T> From<Id<T>> for Maybe<T> {
    #[inline]
    fn from(id: Id<T>) -> Self {
        Self(id.into_raw().into_u32(), PhantomData)
    }
}

impl<T> From<Option<Id<T>>> for Maybe<T> {
    #[inline]
    fn from(id: Option<Id<T>>) -> Self {
        id.map_or(Self::NONE, Self::from)
    }
}

/// A path to a module.
#[derive(Clone, Copy, Debug)]
pub enum PathKind {
    /// `M`
    Root(Symbol),
    /// `P.M`
    Dot(Id<Path>, Symbol),
    /// `P(Q)`, in a path to a type or a module type.
    Apply(Id<Path>, Id<Path>),
}

/// A path to a module, with its span.
pub type Path = Spanned<PathKind>;

/// A name, perhaps inside a module: `x` or `M.N.x`.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    /// The module in front of the name.
    pub module: Maybe<Path>,
    /// The last part.
    pub symbol: Symbol,
}

impl From<Symbol> for Name {
    #[inline]
    fn from(symbol: Symbol) -> Self {
        Self { module: Maybe::NONE, symbol }
    }
}

/// A kind of node that an [`Ast`] has an arena for.
pub trait Stored: Sized {
    /// That arena.
    fn arena(ast: &Ast) -> &Arena<Self>;
    /// That arena, to add to.
    fn arena_mut(ast: &mut Ast) -> &mut Arena<Self>;
}

/// Leaves the nodes out of order.
fn write_each_line<T>(arena: &mut Arena<T>) {
    const CACHE_LINE: usize = 64;
    let mut nodes = arena.values_mut().step_by((CACHE_LINE / size_of::<T>()).max(1));
    while let (Some(first), Some(second)) = (nodes.next(), nodes.next()) {
        std::mem::swap(first, second);
    }
}

macro_rules! arenas {
    ($($field:ident: $node:ty,)*) => {
        /// The nodes of some items. Index it with an [`Id`] or a reference to a [`List`].
        #[derive(Debug, Default)]
        pub struct Ast {
            $($field: Arena<$node>,)*
        }

        impl Ast {
            /// Removes every node and keeps the memory.
            pub fn clear(&mut self) {
                $(self.$field.clear();)*
            }

            /// As [`Ast::clear`], for a tree that another core has read. The first write to each
            /// cache line must take it back from that core. Here those waits overlap; between
            /// the steps of a parser they do not.
            pub fn reclaim(&mut self) {
                $(write_each_line(&mut self.$field);)*
                std::hint::black_box(self).clear();
            }
        }

        $(impl Stored for $node {
            #[inline(always)]
            fn arena(ast: &Ast) -> &Arena<Self> {
                &ast.$field
            }
            #[inline(always)]
            fn arena_mut(ast: &mut Ast) -> &mut Arena<Self> {
                &mut ast.$field
            }
        })*
    };
}

arenas! {
    exprs: Expr,
    expr_lists: ExprId,
    patterns: Pattern,
    pattern_lists: PatternId,
    bindings: Binding,
    cases: Case,
    bytes: u8,
    paths: Path,
    names: Spanned<Name>,
    symbols: Spanned<Symbol>,
    arguments: Argument,
    parameters: Parameter,
    operator_bindings: OperatorBinding,
    field_exprs: Field<ExprId>,
    field_patterns: Field<PatternId>,
    loops: ForLoop,
    types: TypeExpr,
    type_lists: TypeExprId,
    type_parameters: TypeParameter,
    type_declarations: TypeDeclaration,
    constructors: ConstructorDeclaration,
    fields: FieldDeclaration,
    extensions: TypeExtension,
    values: ValueDeclaration,
    texts: Text,
    items: Item,
    module_exprs: ModuleExpr,
    module_types: ModuleTypeExpr,
    constraints: WithConstraint,
}

impl Ast {
    /// Adds one node.
    #[inline(always)]
    pub fn add<T: Stored>(&mut self, node: T) -> Id<T> {
        T::arena_mut(self).alloc(node)
    }

    /// Adds consecutive nodes.
    #[inline]
    pub fn add_all<T: Stored>(&mut self, nodes: impl IntoIterator<Item = T>) -> List<T> {
        T::arena_mut(self).alloc_many(nodes)
    }

    /// How many nodes of one kind there are.
    pub fn count<T: Stored>(&self) -> usize {
        T::arena(self).len()
    }
}

impl<T: Stored> Index<Id<T>> for Ast {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: Id<T>) -> &T {
        &T::arena(self)[id]
    }
}

impl<T: Stored> Index<&List<T>> for Ast {
    type Output = [T];

    #[inline(always)]
    fn index(&self, list: &List<T>) -> &[T] {
        &T::arena(self)[list.clone()]
    }
}
