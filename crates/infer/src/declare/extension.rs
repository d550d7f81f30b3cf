//! Exceptions, and new constructors of extensible types.

use milner_ast::{Ast, ConstructorDeclaration, Name, Payload, TypeExtension};

use super::type_expression::Variables;
use crate::Checker;
use crate::environment::{Entry, Namespace};
use crate::error::Checked;
use crate::types::{Kind, Run, Variant};

impl Checker {
    /// Declares an exception, and gives its index among the variants.
    pub(crate) fn exception(
        &mut self,
        ast: &Ast,
        declaration: &ConstructorDeclaration,
    ) -> Checked<u32> {
        let model = self.variant_model(self.builtin.extensible_exn, Run::default(), false);
        self.extension_constructor(ast, declaration, model, &mut Variables::default())
    }

    pub(crate) fn extension(
        &mut self,
        ast: &Ast,
        extension: &TypeExtension,
        in_signature: bool,
    ) -> Checked<Vec<u32>> {
        let (name, span, marks) =
            (extension.name.kind, extension.name.span, &ast[&extension.parameters]);
        let ty = match self.lookup(ast, Namespace::Type, name, span)? {
            Entry::Type(ty) if self.types[ty].kind == Kind::Extensible => ty,
            _ => {
                return Err(self.invalid_name(
                    span,
                    "the type `{}` is not extensible",
                    name.symbol,
                ));
            }
        };
        let info = self.types[ty];
        if info.private && !in_signature && !extension.constructors.is_empty() {
            let is_new = |one: &ConstructorDeclaration| !matches!(one.payload, Payload::Rebind(_));
            if ast[&extension.constructors].iter().any(is_new) {
                return Err(self.invalid_name(
                    span,
                    "the private type `{}` cannot be extended",
                    name.symbol,
                ));
            }
        }
        if info.arity() as usize != marks.len() {
            return Err(self.wrong_arity(name.symbol, info.arity() as usize, marks.len(), span));
        }
        let (mut variables, parameters) =
            (self.type_parameters(marks)?, self.name_parameters(marks));
        for (index, at) in (0..).zip(parameters.range()) {
            self.types.parameters[at].variance = self.types.variance(ty, index);
        }
        let model = self.variant_model(ty, parameters, extension.private);
        let mut added = Vec::new();
        for declaration in &ast[&extension.constructors] {
            let index = self.extension_constructor(ast, declaration, model, &mut variables)?;
            let variant = self.types.variants[index as usize];
            if !self.respects_variance(&variant, marks)? {
                let message = "this constructor does not respect the variance of `{}`";
                return Err(self.invalid_name(declaration.span, message, name.symbol));
            }
            added.push(index);
        }
        Ok(added)
    }

    fn extension_constructor(
        &mut self,
        ast: &Ast,
        declaration: &ConstructorDeclaration,
        model: Variant,
        variables: &mut Variables,
    ) -> Checked<u32> {
        let variant = match declaration.payload {
            Payload::Rebind(original) => self.rebind(ast, declaration, original, model)?,
            _ => {
                self.expansive = true;
                self.variant(ast, declaration, model, variables, 0)?
            }
        };
        self.types.variants.push(variant);
        Ok(self.types.variants.len() as u32 - 1)
    }

    fn rebind(
        &mut self,
        ast: &Ast,
        declaration: &ConstructorDeclaration,
        name: Name,
        model: Variant,
    ) -> Checked<Variant> {
        let span = declaration.span;
        let Entry::Member(index) = self.lookup(ast, Namespace::Constructor, name, span)? else {
            return Err(self.follow_on());
        };
        let original = self.types.variants[index as usize];
        let head = self.expand(model.result)?;
        if !self.head(head).map_or(Ok(false), |head| self.is_same_type(original.ty, head))? {
            return Err(self.invalid_name(
                span,
                "the constructor `{}` belongs to another type",
                name.symbol,
            ));
        }
        if original.private && !model.private {
            return Err(self.invalid_name(span, "the constructor `{}` is private", name.symbol));
        }
        let (arguments, inline) = (original.arguments, original.inline);
        let rebound = Variant { name: declaration.name, arguments, inline, ..model };
        self.copy_variant(rebound, self.types[model.ty].owner, None)
    }
}
