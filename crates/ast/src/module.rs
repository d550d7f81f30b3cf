//! Items and the module language.

use crate::{
    Binding, ConstructorDeclaration, ExprId, Id, List, Maybe, Name, Path, Spanned, Symbol,
    TypeDeclaration, TypeExtension, ValueDeclaration,
};

/// An item of a structure or a signature, with its span.
pub type Item = Spanned<ItemKind>;
/// A module expression with its span.
pub type ModuleExpr = Spanned<ModuleExprKind>;
/// The id of a module expression.
pub type ModuleExprId = Id<ModuleExpr>;
/// A module type with its span.
pub type ModuleTypeExpr = Spanned<ModuleTypeKind>;
/// The id of a module type.
pub type ModuleTypeExprId = Id<ModuleTypeExpr>;

/// An item of a structure or a signature.
#[derive(Clone, Debug)]
pub enum ItemKind {
    /// An expression at the top level of a structure.
    Eval(ExprId),
    /// `let bindings`, in a structure.
    Let(List<Binding>),
    /// `let rec bindings`, in a structure.
    LetRec(List<Binding>),
    /// `external`, or in a signature `val`.
    Value(Id<ValueDeclaration>),
    /// `type a = … and b = …`
    Types(List<TypeDeclaration>),
    /// `type nonrec a = … and b = …`
    TypesNonrec(List<TypeDeclaration>),
    /// `type a := t`, in a signature.
    TypeSubstitutions(List<TypeDeclaration>),
    /// `type t += …`
    Extension(Id<TypeExtension>),
    /// `exception C`
    Exception(Id<ConstructorDeclaration>),
    /// `module M = m`, in a structure; the name may be `_`.
    Module(Symbol, ModuleExprId),
    /// `module M : t`, or `module M = P` with an `Alias` type, in a signature.
    ModuleDeclaration(Symbol, ModuleTypeExprId),
    /// `module M := P`, in a signature.
    ModuleSubstitution(Symbol, Id<Path>),
    /// `module type S = t`, or abstract.
    ModuleType(Symbol, Maybe<ModuleTypeExpr>),
    /// `module type S := t`, in a signature.
    ModuleTypeSubstitution(Symbol, ModuleTypeExprId),
    /// `open m`; in a signature `m` is a path.
    Open(ModuleExprId),
    /// `include m`, in a structure.
    Include(ModuleExprId),
    /// `include t`, in a signature.
    IncludeSignature(ModuleTypeExprId),
}

/// The parameter of a functor.
#[derive(Clone, Copy, Debug)]
pub enum FunctorParameter {
    /// `()`
    Unit,
    /// `(X : t)`; the name is `_` in `(_ : t)` and in `t -> u`.
    Named(Symbol, ModuleTypeExprId),
}

/// A module expression.
#[derive(Clone, Debug)]
pub enum ModuleExprKind {
    /// `M.N`
    Path(Id<Path>),
    /// `struct items end`
    Structure(List<Item>),
    /// `functor (X : t) -> m`; several parameters nest.
    Functor(FunctorParameter, ModuleExprId),
    /// `f (m)`; `f ()` applies `f` to an empty structure.
    Apply(ModuleExprId, ModuleExprId),
    /// `(m : t)`
    Ascribed(ModuleExprId, ModuleTypeExprId),
}

/// A module type.
#[derive(Clone, Debug)]
pub enum ModuleTypeKind {
    /// `M.S`
    Name(Name),
    /// `sig items end`
    Signature(List<Item>),
    /// `functor (X : t) -> u`; several parameters nest.
    Functor(FunctorParameter, ModuleTypeExprId),
    /// `t with constraints`
    With(ModuleTypeExprId, List<WithConstraint>),
    /// `module type of m`
    Of(ModuleExprId),
    /// The `P` of `module M = P` in a signature.
    Alias(Id<Path>),
}

/// One constraint of a `with`.
#[derive(Clone, Copy, Debug)]
pub struct WithConstraint {
    /// The constrained item, as the signature names it.
    pub target: Spanned<Name>,
    /// What it becomes.
    pub replacement: Replacement,
    /// Written with `:=`, which removes the item.
    pub destructive: bool,
}

/// What a `with` constraint makes of an item.
#[derive(Clone, Copy, Debug)]
pub enum Replacement {
    /// `type 'a t = private u`; the declaration has a manifest and no representation.
    Type(Id<TypeDeclaration>),
    /// `module M = P`
    Module(Id<Path>),
    /// `module type S = t`
    ModuleType(ModuleTypeExprId),
}
