//! Stacks for the parts of unfinished nodes.
//!
//! A list in the tree is consecutive, but lists nest while they are read. So the elements wait on a
//! stack, above those of the enclosing lists, and move to the tree together.

use milner_ast::*;

use crate::grammar::{PendingLet, PendingOperator, PendingParameter, PendingPattern};

/// A type that has a stack in [`Scratch`].
pub(crate) trait Stacked: Sized {
    fn stack(scratch: &mut Scratch) -> &mut Vec<Self>;
}

macro_rules! stacks {
    ($($field:ident: $element:ty,)*) => {
        #[derive(Default)]
        pub(crate) struct Scratch {
            $($field: Vec<$element>,)*
            /// The value of a string with escapes.
            pub text: Vec<u8>,
        }

        /// The height of every stack.
        #[derive(Default)]
        pub(crate) struct Heights {
            $($field: usize,)*
        }

        impl Scratch {
            pub fn heights(&self) -> Heights {
                Heights { $($field: self.$field.len(),)* }
            }

            /// Drops what a failed parse left behind.
            pub fn truncate(&mut self, heights: &Heights) {
                $(self.$field.truncate(heights.$field);)*
            }
        }

        $(impl Stacked for $element {
            #[inline(always)]
            fn stack(scratch: &mut Scratch) -> &mut Vec<Self> {
                &mut scratch.$field
            }
        })*
    };
}

stacks! {
    expressions: ExprId,
    patterns: PatternId,
    types: TypeExprId,
    bindings: Binding,
    operator_bindings: OperatorBinding,
    cases: Case,
    arguments: Argument,
    field_expressions: Field<ExprId>,
    field_patterns: Field<PatternId>,
    symbols: Spanned<Symbol>,
    type_parameters: TypeParameter,
    type_declarations: TypeDeclaration,
    constructors: ConstructorDeclaration,
    fields: FieldDeclaration,
    texts: Text,
    items: Item,
    constraints: WithConstraint,
    lets: PendingLet,
    operators: PendingOperator,
    parameters: PendingParameter,
    pattern_operators: PendingPattern,
    arrows: Spanned<(Label, TypeExprId)>,
    functor_parameters: Spanned<FunctorParameter>,
}
