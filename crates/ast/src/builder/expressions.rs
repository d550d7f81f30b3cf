//! Building expressions.

use super::nodes::{Nodes, Sort};
use super::{Annotation, Builder, Expr, Pattern, gather};
use crate::{Binding, ExprId, ExprKind, Field, ForLoop, List, Literal, Maybe, PatternKind};

/// One case of a `match`: `(pattern, body)` or `(pattern, guard, body)` converts to it.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pattern: Pattern,
    guard: Option<Expr>,
    body: Expr,
}

impl From<(Pattern, Expr)> for Case {
    fn from((pattern, body): (Pattern, Expr)) -> Self {
        Self { pattern, guard: None, body }
    }
}

impl From<(Pattern, Expr, Expr)> for Case {
    fn from((pattern, guard, body): (Pattern, Expr, Expr)) -> Self {
        Self { pattern, guard: Some(guard), body }
    }
}

fn gather_cases(cases: impl IntoIterator<Item = impl Into<Case>>) -> Vec<Case> {
    gather(cases.into_iter().map(Into::into))
}

impl Nodes {
    fn maybe(&mut self, expression: Option<Expr>) -> Maybe<crate::Expr> {
        expression.map(|expression| self.expression(expression)).into()
    }

    fn cases(&mut self, cases: Vec<Case>) -> List<crate::Case> {
        self.require_some(&cases, "there must be at least one case");
        self.list(cases, |nodes, case| crate::Case {
            pattern: nodes.pattern(case.pattern),
            guard: nodes.maybe(case.guard),
            body: nodes.expression(case.body),
        })
    }

    pub(super) fn bindings(&mut self, bindings: Vec<(Pattern, Expr)>) -> List<Binding> {
        self.require_some(&bindings, "a `let` must have at least one binding");
        self.list(bindings, |nodes, (Pattern(pattern), value)| {
            nodes.take(Sort::Pattern, pattern, true);
            Binding { pattern: pattern.id(), value: nodes.expression(value) }
        })
    }

    pub(super) fn field_values<P, T>(
        &mut self,
        fields: Vec<(&str, P)>,
        value: fn(&mut Self, P) -> T,
    ) -> List<Field<T>>
    where
        Field<T>: crate::Stored,
    {
        self.require_some(&fields, "a record must have at least one field");
        self.list(fields, |nodes, (name, part)| Field {
            name: nodes.name(name),
            span: nodes.span,
            value: value(nodes, part),
        })
    }
}

/// # Expressions
///
/// A number or a character has no value here, since that has no bearing on types.
impl Builder<'_> {
    fn expression(self, kind: impl FnOnce(&mut Nodes) -> ExprKind) -> Expr {
        self.build(|nodes| {
            let kind = kind(nodes);
            nodes.add_expression(kind)
        })
    }

    fn of_parts(self, parts: Vec<Expr>, kind: fn(List<ExprId>) -> ExprKind) -> Expr {
        self.expression(|nodes| kind(nodes.list(parts, Nodes::expression)))
    }

    /// No parts are `()`, and one part is itself.
    fn of_several(self, parts: Vec<Expr>, kind: fn(List<ExprId>) -> ExprKind) -> Expr {
        match parts[..] {
            [] => self.unit(),
            [only] => only,
            _ => self.of_parts(parts, kind),
        }
    }

    /// A use of a value: `x`, `+`, `List.map`.
    pub fn var(self, name: &str) -> Expr {
        self.expression(|nodes| ExprKind::Var(nodes.name(name)))
    }

    /// A literal of type `int`.
    pub fn int(self) -> Expr {
        self.expression(|_| ExprKind::Literal(Literal::Int))
    }

    /// A literal of type `float`.
    pub fn float(self) -> Expr {
        self.expression(|_| ExprKind::Literal(Literal::Float))
    }

    /// A literal of type `char`.
    pub fn char(self) -> Expr {
        self.expression(|_| ExprKind::Literal(Literal::Char))
    }

    /// A literal of type `string`. Its contents matter only where a format is expected.
    pub fn string(self, contents: &str) -> Expr {
        self.expression(|nodes| ExprKind::String(nodes.text(contents)))
    }

    /// `true` or `false`.
    pub fn bool(self, value: bool) -> Expr {
        self.construct(if value { "true" } else { "false" }, [])
    }

    /// `()`
    pub fn unit(self) -> Expr {
        self.construct("()", [])
    }

    /// `function a b`. There must be at least one argument.
    pub fn apply(self, function: Expr, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        let arguments = gather(arguments);
        self.expression(|nodes| {
            nodes.require_some(&arguments, "an application must have at least one argument");
            ExprKind::Apply(nodes.expression(function), nodes.list(arguments, Nodes::expression))
        })
    }

    /// `name a b`: short for [`apply`](Self::apply) of a [`var`](Self::var), whose handle is lost.
    pub fn call(self, name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        self.apply(self.var(name), arguments)
    }

    /// `fun p q -> body`, which is curried. There must be at least one parameter.
    pub fn fun(self, parameters: impl IntoIterator<Item = Pattern>, body: Expr) -> Expr {
        let parameters = gather(parameters);
        self.build(|nodes| {
            nodes.require_some(&parameters, "a function must have at least one parameter");
        });
        parameters.into_iter().rfold(body, |body, parameter| {
            self.expression(|nodes| ExprKind::Fun(nodes.pattern(parameter), nodes.expression(body)))
        })
    }

    /// `function p -> a | q -> b`. There must be at least one case.
    pub fn function(self, cases: impl IntoIterator<Item = impl Into<Case>>) -> Expr {
        let cases = gather_cases(cases);
        self.expression(|nodes| ExprKind::Function(nodes.cases(cases)))
    }

    /// `let p = a and q = b in body`. There must be at least one binding.
    pub fn let_in(self, bindings: impl IntoIterator<Item = (Pattern, Expr)>, body: Expr) -> Expr {
        let bindings = gather(bindings);
        self.expression(|nodes| ExprKind::Let(nodes.bindings(bindings), nodes.expression(body)))
    }

    /// `let rec f = a and g = b in body`. There must be at least one binding.
    pub fn let_rec_in(
        self,
        bindings: impl IntoIterator<Item = (Pattern, Expr)>,
        body: Expr,
    ) -> Expr {
        let bindings = gather(bindings);
        self.expression(|nodes| ExprKind::LetRec(nodes.bindings(bindings), nodes.expression(body)))
    }

    /// `match value with p -> a | q -> b`. There must be at least one case.
    pub fn match_with(self, value: Expr, cases: impl IntoIterator<Item = impl Into<Case>>) -> Expr {
        let cases = gather_cases(cases);
        self.expression(|nodes| ExprKind::Match(nodes.expression(value), nodes.cases(cases)))
    }

    /// `try body with p -> a | q -> b`. There must be at least one case.
    pub fn try_with(self, body: Expr, cases: impl IntoIterator<Item = impl Into<Case>>) -> Expr {
        let cases = gather_cases(cases);
        self.expression(|nodes| ExprKind::Try(nodes.expression(body), nodes.cases(cases)))
    }

    /// `if condition then yes else no`. With `None` for `no`, `yes` must be a `unit`.
    pub fn if_then_else(self, condition: Expr, yes: Expr, no: impl Into<Option<Expr>>) -> Expr {
        let no = no.into();
        self.expression(|nodes| {
            ExprKind::If(nodes.expression(condition), nodes.expression(yes), nodes.maybe(no))
        })
    }

    /// `(a, b)`. No parts are `()`, and one part is itself.
    pub fn tuple(self, parts: impl IntoIterator<Item = Expr>) -> Expr {
        self.of_several(gather(parts), ExprKind::Tuple)
    }

    /// `a; b`. No parts are `()`, and one part is itself.
    pub fn sequence(self, parts: impl IntoIterator<Item = Expr>) -> Expr {
        self.of_several(gather(parts), ExprKind::Sequence)
    }

    /// `None`, `Some a`, `Node (a, b)`; and `a :: b`, by the name `::`.
    pub fn construct(self, name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        let arguments = gather(arguments);
        if let ("::", &[head, tail]) = (name, &arguments[..]) {
            return self.expression(|nodes| {
                ExprKind::Cons([head, tail].map(|part| nodes.expression(part)))
            });
        }
        let argument = (!arguments.is_empty()).then(|| self.tuple(arguments));
        self.expression(|nodes| ExprKind::Construct(nodes.name(name), nodes.maybe(argument)))
    }

    /// `[a; b]`, or `[]`.
    pub fn list(self, elements: impl IntoIterator<Item = Expr>) -> Expr {
        match gather(elements) {
            elements if elements.is_empty() => self.construct("[]", []),
            elements => self.of_parts(elements, ExprKind::List),
        }
    }

    /// `[|a; b|]`, or `[||]`.
    pub fn array(self, elements: impl IntoIterator<Item = Expr>) -> Expr {
        self.of_parts(gather(elements), ExprKind::Array)
    }

    /// `{ f = a; g = b }`. There must be at least one field.
    pub fn record<'a>(self, fields: impl IntoIterator<Item = (&'a str, Expr)>) -> Expr {
        self.record_of(None, gather(fields))
    }

    /// `{ base with f = a }`. There must be at least one field.
    pub fn record_with<'a>(
        self,
        base: Expr,
        fields: impl IntoIterator<Item = (&'a str, Expr)>,
    ) -> Expr {
        self.record_of(Some(base), gather(fields))
    }

    fn record_of(self, base: Option<Expr>, fields: Vec<(&str, Expr)>) -> Expr {
        self.expression(|nodes| {
            ExprKind::Record(nodes.maybe(base), nodes.field_values(fields, Nodes::expression))
        })
    }

    /// `record.field`
    pub fn get_field(self, record: Expr, field: &str) -> Expr {
        self.expression(|nodes| {
            let field = nodes.name(field);
            ExprKind::GetField(nodes.expression(record), nodes.add(field))
        })
    }

    /// `record.field <- value`
    pub fn set_field(self, record: Expr, field: &str, value: Expr) -> Expr {
        self.expression(|nodes| {
            let field = nodes.name(field);
            ExprKind::SetField(nodes.expression(record), nodes.add(field), nodes.expression(value))
        })
    }

    /// `while condition do body done`
    pub fn while_loop(self, condition: Expr, body: Expr) -> Expr {
        self.expression(|nodes| {
            ExprKind::While(nodes.expression(condition), nodes.expression(body))
        })
    }

    /// `for index = first to last do body done`. The index must be a [`bind`](Self::bind) or
    /// [`any`](Self::any).
    pub fn for_loop(self, index: Pattern, first: Expr, last: Expr, body: Expr) -> Expr {
        self.expression(|nodes| {
            let index = nodes.pattern(index);
            if nodes.misuse.is_none()
                && !matches!(nodes.ast[index].kind, PatternKind::Var(_) | PatternKind::Any)
            {
                nodes.refuse("the index of a loop must be a variable or `_`");
            }
            let bounds = [first, last].map(|bound| nodes.expression(bound));
            let body = nodes.expression(body);
            ExprKind::For(nodes.ast.add(ForLoop { index, bounds, body }))
        })
    }

    /// `(value : annotation)`
    pub fn annotated(self, value: Expr, annotation: Annotation) -> Expr {
        self.expression(|nodes| {
            ExprKind::Annotated(nodes.expression(value), nodes.annotation(annotation))
        })
    }

    /// `lazy value`
    pub fn lazy(self, value: Expr) -> Expr {
        self.expression(|nodes| ExprKind::Lazy(nodes.expression(value)))
    }

    /// `assert condition`
    pub fn assert(self, condition: Expr) -> Expr {
        self.expression(|nodes| ExprKind::Assert(nodes.expression(condition)))
    }
}
