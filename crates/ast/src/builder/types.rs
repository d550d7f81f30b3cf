//! Building annotations and the definitions of types.

use super::nodes::{Handle, Nodes, Sort, Status};
use super::{Annotation, Builder, Constructor, Definition, Field, gather};
use crate::{
    ConstructorDeclaration, FieldDeclaration, List, Payload, Representation, Spanned, Stored,
    TypeDeclaration, TypeExprKind, TypeParameter,
};

impl Nodes {
    /// Copies waiting declarations into the tree, side by side.
    pub(super) fn declarations<T: Stored + Clone>(
        &mut self,
        sort: Sort,
        handles: impl IntoIterator<Item = Handle>,
        waiting: fn(&Self) -> &[T],
    ) -> List<T> {
        let taken = gather(handles.into_iter().filter_map(|handle| self.take(sort, handle, false)));
        self.list(taken, |nodes, index| waiting(nodes)[index].clone())
    }
}

/// # Annotations
///
/// The name of a type variable may have its quote or not.
impl Builder<'_> {
    fn annotation(
        self,
        status: Status,
        kind: impl FnOnce(&mut Nodes) -> TypeExprKind,
    ) -> Annotation {
        self.build(|nodes| {
            let kind = kind(nodes);
            nodes.add_annotation(kind, status)
        })
    }

    /// `int`, `a list`, `(a, b) Hashtbl.t`
    pub fn named_type(
        self,
        name: &str,
        arguments: impl IntoIterator<Item = Annotation>,
    ) -> Annotation {
        let arguments = gather(arguments);
        let status = if arguments.is_empty() { Status::Shared } else { Status::Free };
        self.annotation(status, |nodes| {
            TypeExprKind::Apply(nodes.name(name), nodes.list(arguments, Nodes::annotation))
        })
    }

    /// `'a`. In an expression it is one unknown type throughout the top-level item; see
    /// [`forall`](Self::forall) to require that it be any.
    pub fn type_variable(self, name: &str) -> Annotation {
        self.annotation(Status::Shared, |nodes| TypeExprKind::Var(nodes.type_variable(name)))
    }

    /// `_`: a type to be inferred, afresh at each use.
    pub fn any_type(self) -> Annotation {
        self.annotation(Status::Shared, |_| TypeExprKind::Any)
    }

    /// `a -> b -> result`. With no parameters it is `result` itself.
    pub fn arrow_type(
        self,
        parameters: impl IntoIterator<Item = Annotation>,
        result: Annotation,
    ) -> Annotation {
        gather(parameters).into_iter().rfold(result, |result, parameter| {
            self.annotation(Status::Free, |nodes| {
                let (parameter, result) = (nodes.annotation(parameter), nodes.annotation(result));
                TypeExprKind::Arrow(crate::Label::Positional, parameter, result)
            })
        })
    }

    /// `a * b`. No parts are `unit`, and one part is itself.
    pub fn tuple_type(self, parts: impl IntoIterator<Item = Annotation>) -> Annotation {
        let parts = gather(parts);
        match parts[..] {
            [] => self.named_type("unit", []),
            [only] => only,
            _ => self.annotation(Status::Free, |nodes| {
                TypeExprKind::Tuple(nodes.list(parts, Nodes::annotation))
            }),
        }
    }

    /// `'a 'b. body`. It can only be the whole type of a [`field`](Self::field), or annotate a
    /// variable that is the whole pattern of a `let`. With no variables it is `body` itself.
    pub fn forall(self, variables: &[&str], body: Annotation) -> Annotation {
        if variables.is_empty() {
            return body;
        }
        self.annotation(Status::Quantified, |nodes| {
            let variables = nodes.list(variables.to_vec(), |nodes, name| Spanned {
                kind: nodes.type_variable(name),
                span: nodes.span,
            });
            TypeExprKind::Poly(variables, nodes.annotation(body))
        })
    }
}

/// # Definitions of types
///
/// They take effect when they are given to [`declare_types`](Self::declare_types).
impl Builder<'_> {
    /// `Name of a * b`, or `Name` alone.
    pub fn constructor(
        self,
        name: &str,
        arguments: impl IntoIterator<Item = Annotation>,
    ) -> Constructor {
        let arguments = gather(arguments);
        self.build(|nodes| {
            let name = nodes.symbol(name);
            let payload = Payload::Tuple(nodes.list(arguments, Nodes::annotation));
            nodes.constructors.push(ConstructorDeclaration { name, span: nodes.span, payload });
            Constructor(nodes.handle(Sort::Constructor, Status::Free))
        })
    }

    /// `name : annotation`
    pub fn field(self, name: &str, annotation: Annotation) -> Field {
        self.field_of(name, annotation, false)
    }

    /// `mutable name : annotation`
    pub fn mutable_field(self, name: &str, annotation: Annotation) -> Field {
        self.field_of(name, annotation, true)
    }

    fn field_of(self, name: &str, Annotation(ty): Annotation, mutable: bool) -> Field {
        self.build(|nodes| {
            let name = nodes.symbol(name);
            nodes.take(Sort::Annotation, ty, true);
            nodes.fields.push(FieldDeclaration { name, span: nodes.span, mutable, ty: ty.id() });
            Field(nodes.handle(Sort::Field, Status::Free))
        })
    }

    /// `('a, 'b) name = A | B of t`. There may be no constructors.
    pub fn variant_type(
        self,
        name: &str,
        parameters: &[&str],
        constructors: impl IntoIterator<Item = Constructor>,
    ) -> Definition {
        let handles = gather(constructors.into_iter().map(|constructor| constructor.0));
        self.definition(name, parameters, None, |nodes| {
            let list = nodes.declarations(Sort::Constructor, handles, |nodes| &nodes.constructors);
            Representation::Variant(list)
        })
    }

    /// `('a, 'b) name = { f : t }`. There must be at least one field.
    pub fn record_type(
        self,
        name: &str,
        parameters: &[&str],
        fields: impl IntoIterator<Item = Field>,
    ) -> Definition {
        let handles = gather(fields.into_iter().map(|field| field.0));
        self.definition(name, parameters, None, |nodes| {
            nodes.require_some(&handles, "a record must have at least one field");
            Representation::Record(nodes.declarations(Sort::Field, handles, |nodes| &nodes.fields))
        })
    }

    /// `('a, 'b) name = body`: another name for a type.
    pub fn abbreviation(self, name: &str, parameters: &[&str], body: Annotation) -> Definition {
        self.definition(name, parameters, Some(body), |_| Representation::Abstract)
    }

    /// `('a, 'b) name`: a new type, of which nothing more is known.
    pub fn abstract_type(self, name: &str, parameters: &[&str]) -> Definition {
        self.definition(name, parameters, None, |_| Representation::Abstract)
    }

    fn definition(
        self,
        name: &str,
        parameters: &[&str],
        manifest: Option<Annotation>,
        representation: impl FnOnce(&mut Nodes) -> Representation,
    ) -> Definition {
        self.build(|nodes| {
            let declaration = TypeDeclaration {
                name: nodes.symbol(name),
                span: nodes.span,
                parameters: nodes.list(parameters.to_vec(), |nodes, name| TypeParameter {
                    name: nodes.type_variable(name),
                    span: nodes.span,
                    covariant: false,
                    contravariant: false,
                    injective: false,
                }),
                manifest: manifest.map(|body| nodes.annotation(body)).into(),
                private: false,
                representation: representation(nodes),
                unboxed: false,
                immediate: false,
                immediate64: false,
            };
            nodes.definitions.push(declaration);
            Definition(nodes.handle(Sort::Definition, Status::Free))
        })
    }
}
