//! The core calculus.

use std::mem;

use crate::print_term::quote;
use crate::{Name, Span, Type};

/// An expression of the core calculus. `Display` writes it as OCaml source, on one line.
///
/// Build one with the functions below, or from parsed text with [`Term::from_ast`].
///
/// ```
/// use milner_textbook::Term;
///
/// let next = Term::fun("n", Term::infix(Term::var("n"), "+", Term::int(1)));
/// let term = Term::let_in("next", next, Term::apply(Term::var("next"), Term::int(-2)));
/// assert_eq!(term.to_string(), "let next = fun n -> n + 1 in next (-2)");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    /// What it is.
    pub kind: TermKind,
    /// Where errors in it are reported. The functions that build terms leave it empty.
    pub span: Span,
}

/// The forms of a [`Term`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermKind {
    /// `x`, or an operator as a value: `( + )`
    Var(Name),
    /// A literal as OCaml source, and the name of its type.
    Literal(Name, Name),
    /// The left operand, the operator (a `Var`) and the right operand.
    Infix(Box<Term>, Box<Term>, Box<Term>),
    /// `fun x -> body`
    Fun(Binder, Box<Term>),
    /// `function argument`
    Apply(Box<Term>, Box<Term>),
    /// `if condition then a else b`
    If(Box<Term>, Box<Term>, Box<Term>),
    /// `let x = a and y = b in body`, with at least one binding.
    Let(Vec<Binding>, Box<Term>),
    /// `let rec f = a and g = b in body`, with at least one binding, each of a `fun`.
    LetRec(Vec<Binding>, Box<Term>),
    /// `(a, b)`, with at least two parts.
    Tuple(Vec<Term>),
    /// `(term : type)`
    Annotated(Box<Term>, Type),
}

/// A variable where it is bound: `x`, `_` or `(x : type)`.
///
/// ```
/// use milner_textbook::{Binder, Term, Type};
///
/// let term = Term::fun(Binder::annotated("x", Type::constant("int")), Term::var("x"));
/// assert_eq!(term.to_string(), "fun (x : int) -> x");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binder {
    /// The variable, or `_`.
    pub name: Name,
    /// Its type, if one is written. An `'a` in it is the same unknown throughout the whole term.
    pub annotation: Option<Type>,
}

/// One `x = value` of a `let`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    /// What is bound.
    pub binder: Binder,
    /// Its value.
    pub value: Term,
}

impl Binder {
    /// `(name : ty)`
    pub fn annotated(name: &str, ty: Type) -> Self {
        Self { name: name.into(), annotation: Some(ty) }
    }
}

impl From<&str> for Binder {
    fn from(name: &str) -> Self {
        Self { name: name.into(), annotation: None }
    }
}

impl From<TermKind> for Term {
    fn from(kind: TermKind) -> Self {
        Self { kind, span: Span::default() }
    }
}

impl Term {
    /// A variable, or an operator without its parentheses.
    pub fn var(name: &str) -> Self {
        TermKind::Var(name.into()).into()
    }

    /// Any literal, from its source and its type's name: `Term::literal("1.5", "float")`.
    pub fn literal(source: &str, type_name: &str) -> Self {
        TermKind::Literal(source.into(), type_name.into()).into()
    }

    /// An `int`.
    pub fn int(value: i32) -> Self {
        Self::literal(&value.to_string(), "int")
    }

    /// `true` or `false`
    pub fn bool(value: bool) -> Self {
        Self::literal(&value.to_string(), "bool")
    }

    /// A `string` with these contents.
    pub fn string(contents: &str) -> Self {
        Self::literal(&quote(contents.as_bytes()), "string")
    }

    /// `left operator right`
    pub fn infix(left: Self, operator: &str, right: Self) -> Self {
        TermKind::Infix(left.into(), Self::var(operator).into(), right.into()).into()
    }

    /// `fun parameter -> body`
    pub fn fun(parameter: impl Into<Binder>, body: Self) -> Self {
        TermKind::Fun(parameter.into(), body.into()).into()
    }

    /// `function argument`
    pub fn apply(function: Self, argument: Self) -> Self {
        TermKind::Apply(function.into(), argument.into()).into()
    }

    /// `if condition then yes else no`
    pub fn if_then_else(condition: Self, yes: Self, no: Self) -> Self {
        TermKind::If(condition.into(), yes.into(), no.into()).into()
    }

    /// `let binder = value in body`
    pub fn let_in(binder: impl Into<Binder>, value: Self, body: Self) -> Self {
        TermKind::Let(vec![Binding { binder: binder.into(), value }], body.into()).into()
    }

    /// `let rec binder = function in body`
    pub fn let_rec(binder: impl Into<Binder>, function: Self, body: Self) -> Self {
        let binding = Binding { binder: binder.into(), value: function };
        TermKind::LetRec(vec![binding], body.into()).into()
    }

    /// `(a, b, c)`
    pub fn tuple(parts: impl IntoIterator<Item = Self>) -> Self {
        TermKind::Tuple(parts.into_iter().collect()).into()
    }

    /// `(term : ty)`
    pub fn annotated(term: Self, ty: Type) -> Self {
        TermKind::Annotated(term.into(), ty).into()
    }

    /// Whether the value restriction counts this as a value: its result can hold no new `ref`.
    pub fn is_value(&self) -> bool {
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            match &term.kind {
                TermKind::Var(_) | TermKind::Literal(..) | TermKind::Fun(..) => {}
                TermKind::Apply(..) | TermKind::Infix(..) => return false,
                // Whatever the condition makes, the branches cannot reach it.
                TermKind::If(_, yes, no) => pending.extend([&**yes, &**no]),
                TermKind::Let(..)
                | TermKind::LetRec(..)
                | TermKind::Tuple(_)
                | TermKind::Annotated(..) => pending.extend(term.children()),
            }
        }
        true
    }

    /// The terms directly inside this one, from left to right.
    pub(crate) fn children(&self) -> Vec<&Self> {
        match &self.kind {
            TermKind::Var(_) | TermKind::Literal(..) => vec![],
            TermKind::Fun(_, a) | TermKind::Annotated(a, _) => vec![a],
            TermKind::Apply(a, b) => vec![a, b],
            TermKind::Infix(a, b, c) | TermKind::If(a, b, c) => vec![a, b, c],
            TermKind::Let(bindings, body) | TermKind::LetRec(bindings, body) => {
                bindings.iter().map(|binding| &binding.value).chain([&**body]).collect()
            }
            TermKind::Tuple(parts) => parts.iter().collect(),
        }
    }

    fn move_children_to(&mut self, list: &mut Vec<Self>) {
        match mem::replace(&mut self.kind, TermKind::Tuple(Vec::new())) {
            TermKind::Var(_) | TermKind::Literal(..) => {}
            TermKind::Fun(_, a) | TermKind::Annotated(a, _) => list.push(*a),
            TermKind::Apply(a, b) => list.extend([*a, *b]),
            TermKind::Infix(a, b, c) | TermKind::If(a, b, c) => list.extend([*a, *b, *c]),
            TermKind::Let(bindings, body) | TermKind::LetRec(bindings, body) => {
                list.extend(bindings.into_iter().map(|binding| binding.value).chain([*body]));
            }
            TermKind::Tuple(parts) => list.extend(parts),
        }
    }
}

/// A loop, so that a term too deep for the algorithms can still be dropped.
impl Drop for Term {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.move_children_to(&mut pending);
        while let Some(mut term) = pending.pop() {
            term.move_children_to(&mut pending);
        }
    }
}
