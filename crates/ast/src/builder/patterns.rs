//! Building patterns.

use super::nodes::{Nodes, Sort, Status};
use super::{Annotation, Builder, Pattern, gather};
use crate::{List, Literal, PatternId, PatternKind};

/// # Patterns
impl Builder<'_> {
    fn pattern(self, kind: impl FnOnce(&mut Nodes) -> PatternKind) -> Pattern {
        self.build(|nodes| {
            let kind = kind(nodes);
            nodes.add_pattern(kind, Status::Free)
        })
    }

    fn of_patterns(self, parts: Vec<Pattern>, kind: fn(List<PatternId>) -> PatternKind) -> Pattern {
        self.pattern(|nodes| kind(nodes.list(parts, Nodes::pattern)))
    }

    /// A variable, which is a binder. The name `_` gives [`any`](Self::any).
    pub fn bind(self, name: &str) -> Pattern {
        match name {
            "_" => self.any(),
            _ => self.pattern(|nodes| PatternKind::Var(nodes.symbol(name))),
        }
    }

    /// `_`
    pub fn any(self) -> Pattern {
        self.pattern(|_| PatternKind::Any)
    }

    /// A literal of type `int`.
    pub fn int_pattern(self) -> Pattern {
        self.pattern(|_| PatternKind::Literal(Literal::Int))
    }

    /// A literal of type `float`.
    pub fn float_pattern(self) -> Pattern {
        self.pattern(|_| PatternKind::Literal(Literal::Float))
    }

    /// A literal of type `char`, or a range of them.
    pub fn char_pattern(self) -> Pattern {
        self.pattern(|_| PatternKind::Literal(Literal::Char))
    }

    /// A literal of type `string`.
    pub fn string_pattern(self) -> Pattern {
        self.pattern(|_| PatternKind::Literal(Literal::String))
    }

    /// `(p, q)`. No parts are `()`, and one part is itself.
    pub fn tuple_pattern(self, parts: impl IntoIterator<Item = Pattern>) -> Pattern {
        let parts = gather(parts);
        match parts[..] {
            [] => self.constructor_pattern("()", None),
            [only] => only,
            _ => self.of_patterns(parts, PatternKind::Tuple),
        }
    }

    /// `None`, `true`, `Some p`, `Node (p, q)`; and `p :: q`, by the name `::`.
    pub fn construct_pattern(
        self,
        name: &str,
        arguments: impl IntoIterator<Item = Pattern>,
    ) -> Pattern {
        let arguments = gather(arguments);
        match (name, &arguments[..]) {
            (_, []) => self.constructor_pattern(name, None),
            ("::", &[head, tail]) => self
                .pattern(|nodes| PatternKind::Cons([head, tail].map(|part| nodes.pattern(part)))),
            _ => self.constructor_pattern(name, Some(self.tuple_pattern(arguments))),
        }
    }

    fn constructor_pattern(self, name: &str, argument: Option<Pattern>) -> Pattern {
        self.pattern(|nodes| {
            let argument = argument.map(|argument| nodes.pattern(argument));
            PatternKind::Construct(nodes.name(name), argument.into())
        })
    }

    /// `[p; q]`, or `[]`.
    pub fn list_pattern(self, elements: impl IntoIterator<Item = Pattern>) -> Pattern {
        match gather(elements) {
            elements if elements.is_empty() => self.constructor_pattern("[]", None),
            elements => self.of_patterns(elements, PatternKind::List),
        }
    }

    /// `[|p; q|]`, or `[||]`.
    pub fn array_pattern(self, elements: impl IntoIterator<Item = Pattern>) -> Pattern {
        self.of_patterns(gather(elements), PatternKind::Array)
    }

    /// `{ f = p; g = q; _ }`. There must be at least one field.
    pub fn record_pattern<'a>(
        self,
        fields: impl IntoIterator<Item = (&'a str, Pattern)>,
    ) -> Pattern {
        let fields = gather(fields);
        self.pattern(|nodes| PatternKind::Record(nodes.field_values(fields, Nodes::pattern)))
    }

    /// `p | q`. There must be at least one alternative, and one is itself.
    pub fn or_pattern(self, alternatives: impl IntoIterator<Item = Pattern>) -> Pattern {
        let alternatives = gather(alternatives);
        if let [only] = alternatives[..] {
            return only;
        }
        self.build(|nodes| {
            nodes.require_some(&alternatives, "there must be at least one alternative");
        });
        self.of_patterns(alternatives, PatternKind::Or)
    }

    /// `pattern as name`, which is a binder.
    pub fn alias_pattern(self, pattern: Pattern, name: &str) -> Pattern {
        self.pattern(|nodes| PatternKind::Alias(nodes.pattern(pattern), nodes.symbol(name)))
    }

    /// `(pattern : annotation)`
    pub fn annotated_pattern(self, pattern: Pattern, annotation: Annotation) -> Pattern {
        self.build(|nodes| {
            let inner = nodes.pattern(pattern);
            let is_quantified = nodes.misuse.is_none()
                && matches!(nodes.ast[inner].kind, PatternKind::Var(_))
                && nodes.status(Sort::Annotation, annotation.0) == Some(Status::Quantified);
            nodes.take(Sort::Annotation, annotation.0, is_quantified);
            let status = if is_quantified { Status::Quantified } else { Status::Free };
            nodes.add_pattern(PatternKind::Annotated(inner, annotation.0.id()), status)
        })
    }

    /// `lazy pattern`
    pub fn lazy_pattern(self, pattern: Pattern) -> Pattern {
        self.pattern(|nodes| PatternKind::Lazy(nodes.pattern(pattern)))
    }

    /// `exception pattern`, for a case of a `match`.
    pub fn exception_pattern(self, pattern: Pattern) -> Pattern {
        self.pattern(|nodes| PatternKind::Exception(nodes.pattern(pattern)))
    }
}
