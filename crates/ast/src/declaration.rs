//! Type expressions, and declarations of types, constructors and values.

use crate::{Id, Label, List, Maybe, Name, Span, Spanned, Symbol, Text};

/// A type expression with its span.
pub type TypeExpr = Spanned<TypeExprKind>;
/// The id of a type expression.
pub type TypeExprId = Id<TypeExpr>;

/// A type expression. Parentheses leave no node.
#[derive(Clone, Debug)]
pub enum TypeExprKind {
    /// `_`
    Any,
    /// `'a`; the symbol has no quote.
    Var(Symbol),
    /// `l:a -> b`. For `?l:a -> b` the parameter is `a` as written.
    Arrow(Label, TypeExprId, TypeExprId),
    /// `a * b`
    Tuple(List<TypeExprId>),
    /// `(a, b) M.t`
    Apply(Name, List<TypeExprId>),
    /// `t as 'a`
    Alias(TypeExprId, Symbol),
    /// `'a 'b. t`: only the whole type of a record field or of a `let`-bound variable.
    Poly(List<Spanned<Symbol>>, TypeExprId),
    /// `type a b. t`: as `Poly`, but `t` refers to the variables as constructors.
    PolyAbstract(List<Spanned<Symbol>>, TypeExprId),
    /// `(t [@unboxed])` or `(t [@untagged])`, which matter in an `external`.
    Passed(TypeExprId, Passing),
}

/// How native code passes a value to an `external`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// As an OCaml value.
    Boxed,
    /// `[@unboxed]`
    Unboxed,
    /// `[@untagged]`
    Untagged,
}

/// A parameter of a declared type.
#[derive(Clone, Copy, Debug)]
pub struct TypeParameter {
    /// Its name without the quote, or `_`.
    pub name: Symbol,
    /// Where it is.
    pub span: Span,
    /// Marked `+`.
    pub covariant: bool,
    /// Marked `-`.
    pub contravariant: bool,
    /// Marked `!`.
    pub injective: bool,
}

/// `('a, 'b) t = manifest = private representation`
#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    /// The type's name.
    pub name: Symbol,
    /// The whole declaration.
    pub span: Span,
    /// Its parameters.
    pub parameters: List<TypeParameter>,
    /// The type that it abbreviates or re-exports.
    pub manifest: Maybe<TypeExpr>,
    /// Marked `private`.
    pub private: bool,
    /// Its constructors or fields.
    pub representation: Representation,
    /// Marked `[@@unboxed]`.
    pub unboxed: bool,
    /// Marked `[@@immediate]`.
    pub immediate: bool,
    /// Marked `[@@immediate64]`.
    pub immediate64: bool,
}

/// What the values of a declared type are made of.
#[derive(Clone, Debug)]
pub enum Representation {
    /// Not said.
    Abstract,
    /// `A | B of t`; the list is empty for `|`.
    Variant(List<ConstructorDeclaration>),
    /// `{ f : t }`
    Record(List<FieldDeclaration>),
    /// `..`
    Extensible,
}

/// A constructor of a variant, an exception or an extension.
#[derive(Clone, Debug)]
pub struct ConstructorDeclaration {
    /// Its name.
    pub name: Symbol,
    /// The whole declaration.
    pub span: Span,
    /// What follows the name.
    pub payload: Payload,
}

/// What follows the name of a declared constructor.
#[derive(Clone, Debug)]
pub enum Payload {
    /// `of a * b`, or nothing.
    Tuple(List<TypeExprId>),
    /// `of { f : t }`
    Record(List<FieldDeclaration>),
    /// `= M.C`, for an exception or an extension in a structure.
    Rebind(Name),
}

/// `mutable f : t`
#[derive(Clone, Copy, Debug)]
pub struct FieldDeclaration {
    /// Its name.
    pub name: Symbol,
    /// The whole declaration.
    pub span: Span,
    /// Marked `mutable`.
    pub mutable: bool,
    /// Its type.
    pub ty: TypeExprId,
}

/// `type 'a M.t += private A | B`
#[derive(Clone, Debug)]
pub struct TypeExtension {
    /// The extended type.
    pub name: Spanned<Name>,
    /// Its parameters.
    pub parameters: List<TypeParameter>,
    /// Marked `private`.
    pub private: bool,
    /// The new constructors.
    pub constructors: List<ConstructorDeclaration>,
}

/// `val x : t`, or `external x : t = "primitive"`
#[derive(Clone, Debug)]
pub struct ValueDeclaration {
    /// The value's name.
    pub name: Symbol,
    /// Its type.
    pub ty: TypeExprId,
    /// The strings of an `external`; empty for a `val`.
    pub primitive: List<Text>,
    /// Marked `[@@noalloc]`.
    pub noalloc: bool,
    /// Marked `[@@unboxed]` or `[@@untagged]`.
    pub passing: Passing,
}
