//! Building top-level items.

use super::nodes::{Nodes, Sort};
use super::{Annotation, Builder, Constructor, Definition, Expr, Pattern, gather};
use crate::{Item, ItemKind, Passing, ValueDeclaration};

/// # Top-level items
///
/// Each call adds an item at the end of the tree.
impl Builder<'_> {
    fn item(self, kind: impl FnOnce(&mut Nodes) -> Option<ItemKind>) {
        self.build(|nodes| {
            let item = kind(nodes).map(|kind| Item { kind, span: nodes.span });
            nodes.items.extend(item);
        });
    }

    /// `let p = a and q = b`. There must be at least one binding.
    pub fn define(self, bindings: impl IntoIterator<Item = (Pattern, Expr)>) {
        let bindings = gather(bindings);
        self.item(|nodes| Some(ItemKind::Let(nodes.bindings(bindings))));
    }

    /// `let rec f = a and g = b`. There must be at least one binding.
    pub fn define_rec(self, bindings: impl IntoIterator<Item = (Pattern, Expr)>) {
        let bindings = gather(bindings);
        self.item(|nodes| Some(ItemKind::LetRec(nodes.bindings(bindings))));
    }

    /// An expression whose value is not named.
    pub fn evaluate(self, expression: Expr) {
        self.item(|nodes| Some(ItemKind::Eval(nodes.expression(expression))));
    }

    /// `type a = … and b = …`, which may refer to each other. There must be at least one.
    pub fn declare_types(self, definitions: impl IntoIterator<Item = Definition>) {
        let handles = gather(definitions.into_iter().map(|definition| definition.0));
        self.item(|nodes| {
            nodes.require_some(&handles, "there must be at least one type to declare");
            let list = nodes.declarations(Sort::Definition, handles, |nodes| &nodes.definitions);
            Some(ItemKind::Types(list))
        });
    }

    /// `exception Name of t`
    pub fn declare_exception(self, constructor: Constructor) {
        self.item(|nodes| {
            let index = nodes.take(Sort::Constructor, constructor.0, false)?;
            Some(ItemKind::Exception(nodes.ast.add(nodes.constructors[index].clone())))
        });
    }

    /// `val name : annotation`: a value that the host provides. The type's variables are
    /// quantified.
    pub fn declare_value(self, name: &str, annotation: Annotation) {
        self.value(name, annotation, None);
    }

    /// `external name : annotation = "primitive"`. As in OCaml it must be a function, unless the
    /// primitive starts with `%`; and applying `%raise` to a value counts as a value.
    pub fn declare_external(self, name: &str, annotation: Annotation, primitive: &str) {
        self.value(name, annotation, Some(primitive));
    }

    fn value(self, name: &str, annotation: Annotation, primitive: Option<&str>) {
        self.item(|nodes| {
            if primitive.is_some_and(|primitive| primitive.contains(char::is_control)) {
                nodes.refuse("the name of a primitive has a control character");
            }
            let declaration = ValueDeclaration {
                name: nodes.symbol(name),
                ty: nodes.annotation(annotation),
                primitive: nodes.list(gather(primitive), Nodes::text),
                noalloc: false,
                passing: Passing::Boxed,
            };
            Some(ItemKind::Value(nodes.ast.add(declaration)))
        });
    }
}
