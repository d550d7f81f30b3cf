//! The syntax of `records` and `higher_rank`. Each refuses the forms that only the other has.
#![allow(dead_code, reason = "neither checker reads the parts of the forms that it refuses")]

pub enum Line<'a> {
    /// `assume x : T`
    Assume(&'a str, TypeExpr<'a>),
    Expr(Expr<'a>),
}

pub enum Expr<'a> {
    Name(&'a str),
    /// `f(a, b)`
    Call(Box<Self>, Vec<Self>),
    /// `fun x (y : T) -> e`
    Function(Vec<(&'a str, Option<Annotation<'a>>)>, Box<Self>),
    /// `let x = e in e`
    Let(&'a str, Box<Self>, Box<Self>),
    /// `e : T`
    Annotated(Box<Self>, Annotation<'a>),
    /// `{a = e, b = e | e}`, in which the record to extend may be left out.
    Record(Vec<(&'a str, Self)>, Option<Box<Self>>),
    /// `e.a`
    Select(Box<Self>, &'a str),
    /// `{e - a}`
    Restrict(Box<Self>, &'a str),
    /// `:A e`
    Variant(&'a str, Box<Self>),
    /// `match e { :A x -> e | rest -> e }`, in which the default case may be left out.
    Match(Box<Self>, Vec<(&'a str, Case<'a>)>, Option<Box<Case<'a>>>),
}

/// `x -> e`
pub struct Case<'a> {
    pub name: &'a str,
    pub body: Expr<'a>,
}

/// `some[a b] T`, or a type with no unknowns.
pub struct Annotation<'a> {
    pub unknowns: Vec<&'a str>,
    pub ty: TypeExpr<'a>,
}

pub enum TypeExpr<'a> {
    /// `int`, `a` or `pair[a, b]`
    Name(&'a str, Vec<Self>),
    /// `(a, b) -> c`
    Function(Vec<Self>, Box<Self>),
    /// `forall[a b] T`
    Forall(Vec<&'a str>, Box<Self>),
    /// `{a : T | r}`
    Record(Row<'a>),
    /// `[A : T | r]`
    Variant(Row<'a>),
}

pub struct Row<'a> {
    pub fields: Vec<(&'a str, TypeExpr<'a>)>,
    pub tail: Option<&'a str>,
}
