//! Expressions and patterns.

use crate::{
    ConstructorDeclaration, Id, List, Maybe, ModuleExprId, Name, Path, Span, Spanned, Symbol,
    TypeExpr, TypeExprId,
};

/// An expression with its span.
pub type Expr = Spanned<ExprKind>;
/// The id of an expression.
pub type ExprId = Id<Expr>;
/// A pattern with its span.
pub type Pattern = Spanned<PatternKind>;
/// The id of a pattern.
pub type PatternId = Id<Pattern>;
/// The bytes that a string literal stands for.
pub type Text = List<u8>;

const _: () = assert!(size_of::<Expr>() == 24 && size_of::<Pattern>() == 24);

/// The kind of a literal. Its value has no bearing on types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literal {
    /// `1`
    Int,
    /// `1l`
    Int32,
    /// `1L`
    Int64,
    /// `1n`
    NativeInt,
    /// `1.0`
    Float,
    /// `'c'`, and in a pattern also `'a'..'z'`
    Char,
    /// `"s"` in a pattern
    String,
}

/// The label of a parameter or an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    /// No label.
    Positional,
    /// `~l`
    Named(Symbol),
    /// `?l`
    Optional(Symbol),
}

/// An expression. Parentheses leave no node.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// `x`, `M.x`, `(+)`
    Var(Name),
    /// A number or a character.
    Literal(Literal),
    /// A string, which may turn out to be a format.
    String(Text),
    /// `f a b` with no label. Prefix operators and `a.(i)` are applications too.
    Apply(ExprId, List<ExprId>),
    /// The operator (a `Var`) and the operands of `a + b`.
    Infix(ExprId, [ExprId; 2]),
    /// `f a ~l:b` with at least one label.
    ApplyLabelled(ExprId, List<Argument>),
    /// `fun p -> e`; several parameters nest.
    Fun(PatternId, ExprId),
    /// `fun ~l:p -> e` or `fun ?l:(p = d) -> e`
    FunLabelled(Id<Parameter>, ExprId),
    /// `function cases`
    Function(List<Case>),
    /// `fun (type a) -> e`
    NewType(Symbol, ExprId),
    /// `let bindings in e`
    Let(List<Binding>, ExprId),
    /// `let rec bindings in e`
    LetRec(List<Binding>, ExprId),
    /// `let* p = a and* q = b in e`
    LetOperator(List<OperatorBinding>, ExprId),
    /// `match e with cases`
    Match(ExprId, List<Case>),
    /// `try e with cases`
    Try(ExprId, List<Case>),
    /// `if c then a else b`
    If(ExprId, ExprId, Maybe<Expr>),
    /// `a, b`
    Tuple(List<ExprId>),
    /// `C` or `C e`; also `()`, `true`, `false`, `[]` and `(::) e`.
    Construct(Name, Maybe<Expr>),
    /// `a :: b`
    Cons([ExprId; 2]),
    /// `[a; b]`, never empty.
    List(List<ExprId>),
    /// `[|a; b|]`
    Array(List<ExprId>),
    /// `{ base with fields }`, with at least one field.
    Record(Maybe<Expr>, List<Field<ExprId>>),
    /// `e.f`
    GetField(ExprId, Id<Spanned<Name>>),
    /// `e.f <- v`
    SetField(ExprId, Id<Spanned<Name>>, ExprId),
    /// `a; b; c`, two or more.
    Sequence(List<ExprId>),
    /// `while c do e done`
    While(ExprId, ExprId),
    /// `for i = a to b do e done`
    For(Id<ForLoop>),
    /// `(e : t)`
    Annotated(ExprId, TypeExprId),
    /// `(e : from :> to)`
    Coerce(ExprId, Maybe<TypeExpr>, TypeExprId),
    /// `lazy e`
    Lazy(ExprId),
    /// `assert e`
    Assert(ExprId),
    /// `let open M in e` or `M.(e)`
    Open(ModuleExprId, ExprId),
    /// `let module M = m in e`; the name may be `_`.
    LetModule(Symbol, ModuleExprId, ExprId),
    /// `let exception C in e`
    LetException(Id<ConstructorDeclaration>, ExprId),
}

/// A pattern. Parentheses leave no node.
#[derive(Clone, Debug)]
pub enum PatternKind {
    /// `_`
    Any,
    /// `x`
    Var(Symbol),
    /// A literal or a range of characters.
    Literal(Literal),
    /// `p as x`
    Alias(PatternId, Symbol),
    /// `p, q`
    Tuple(List<PatternId>),
    /// `C` or `C p`; also `()`, `true`, `false`, `[]` and `(::) p`.
    Construct(Name, Maybe<Pattern>),
    /// `p :: q`
    Cons([PatternId; 2]),
    /// `[p; q]`, never empty.
    List(List<PatternId>),
    /// `[|p; q|]`
    Array(List<PatternId>),
    /// `{ fields; _ }`, with at least one field.
    Record(List<Field<PatternId>>),
    /// `p | q | r`, two or more.
    Or(List<PatternId>),
    /// `(p : t)`
    Annotated(PatternId, TypeExprId),
    /// `lazy p`
    Lazy(PatternId),
    /// `exception p`
    Exception(PatternId),
    /// `M.(p)`
    Open(Id<Path>, PatternId),
}

/// One `p = e` of a `let`.
///
/// - `let f x : t = e` is `f = fun x -> (e : t)`.
/// - `let x : t = e` is `(x : t) = (e : t)`, and any other `let p : t = e` is `(p : t) = e`.
/// - `let x : 'a. t = e` is `(x : Poly) = e`.
/// - `let x : type a. t = e` is `(x : PolyAbstract) = fun (type a) -> (e : t)`.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// What is bound.
    pub pattern: PatternId,
    /// Its value.
    pub value: ExprId,
}

/// One `let* p = e` or `and* p = e`.
#[derive(Clone, Copy, Debug)]
pub struct OperatorBinding {
    /// The operator, as a `Var`.
    pub operator: ExprId,
    /// What is bound.
    pub pattern: PatternId,
    /// The operand.
    pub value: ExprId,
}

/// `p when guard -> body`
#[derive(Clone, Copy, Debug)]
pub struct Case {
    /// What the case matches.
    pub pattern: PatternId,
    /// Its condition.
    pub guard: Maybe<Expr>,
    /// Its result.
    pub body: ExprId,
}

/// An argument of an application that has labels.
#[derive(Clone, Copy, Debug)]
pub struct Argument {
    /// Its label.
    pub label: Label,
    /// Its value; for `~l` alone, the variable `l`.
    pub value: ExprId,
}

/// A labelled or optional parameter.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// Its label.
    pub label: Label,
    /// What it binds; for `~l` alone, the variable `l`.
    pub pattern: PatternId,
    /// The default of an optional parameter.
    pub default: Maybe<Expr>,
}

/// `f = v` in a record expression or pattern.
#[derive(Clone, Copy, Debug)]
pub struct Field<T> {
    /// The field's name.
    pub name: Name,
    /// Where the name is.
    pub span: Span,
    /// Its value; for `f` alone, the variable `f`.
    pub value: T,
}

/// The parts of a `for` loop. Its direction has no bearing on types.
#[derive(Clone, Copy, Debug)]
pub struct ForLoop {
    /// A variable or `_`.
    pub index: PatternId,
    /// The first and the last value.
    pub bounds: [ExprId; 2],
    /// The body.
    pub body: ExprId,
}
