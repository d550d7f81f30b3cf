//! The constructors and fields of a declared type.

use milner_ast::{
    Ast, ConstructorDeclaration, FieldDeclaration, Payload, Representation, Span, Symbol,
    TypeDeclaration,
};
use milner_unify::{Constructor, Level};
use rustc_hash::FxHashSet;

use super::type_expression::Variables;
use crate::Checker;
use crate::error::Checked;
use crate::types::{Field, Form, Kind, Run, TypeInfo, Variant, applied_to_parameters};

/// OCaml's runtime has this many tags for constructors with arguments.
const MOST_TAGS: usize = 246;

impl Checker {
    pub(super) fn representation(
        &mut self,
        ast: &Ast,
        declaration: &TypeDeclaration,
        ty: Constructor,
        scope: Level,
    ) -> Checked {
        let kind = match &declaration.representation {
            Representation::Variant(list) => {
                let mut variables = self.type_parameters(&ast[&declaration.parameters])?;
                self.check_unique(
                    ast[list].iter().map(|c| (c.name, c.span)),
                    "two constructors are named `{}`",
                )?;
                let model = self.variant_model(ty, self.types[ty].parameters, declaration.private);
                let variants = ast[list]
                    .iter()
                    .map(|one| self.variant(ast, one, model, &mut variables, scope));
                let variants = variants.collect::<Checked<Vec<_>>>()?;
                if variants.iter().filter(|variant| variant.arguments.len() > 0).count() > MOST_TAGS
                {
                    return Err(self.invalid(
                        declaration.span,
                        "a variant can have at most 246 constructors with arguments",
                    ));
                }
                let start = self.types.variants.len();
                self.types.variants.extend(variants);
                Kind::Variant(Run::since(start, &self.types.variants))
            }
            Representation::Record(list) => {
                let mut variables = self.type_parameters(&ast[&declaration.parameters])?;
                self.record_fields(ast, &ast[list], ty, &mut variables)?
            }
            _ => self.types[ty].kind,
        };
        self.types[ty].kind = kind;
        if declaration.unboxed && !self.can_be_unboxed(kind) {
            let message =
                "the type `{}` cannot be unboxed: it needs exactly one argument or immutable field";
            return Err(self.invalid_name(declaration.span, message, declaration.name));
        }
        Ok(())
    }

    fn can_be_unboxed(&self, kind: Kind) -> bool {
        match kind {
            Kind::Variant(run) => match self.types.variants[run.range()] {
                [Variant { inline: Some(record), .. }] => {
                    self.can_be_unboxed(self.types[record].kind)
                }
                [only] => only.arguments.len() == 1,
                _ => false,
            },
            Kind::Record(run) => {
                matches!(self.types.fields[run.range()], [Field { mutable: false, .. }])
            }
            _ => false,
        }
    }

    fn check_unique(
        &mut self,
        names: impl ExactSizeIterator<Item = (Symbol, Span)>,
        message: &str,
    ) -> Checked {
        if names.len() < 2 {
            return Ok(());
        }
        let mut seen = FxHashSet::with_capacity_and_hasher(names.len(), Default::default());
        match names.into_iter().find(|&(name, _)| !seen.insert(name)) {
            Some((name, span)) => Err(self.invalid_name(span, message, name)),
            None => Ok(()),
        }
    }

    /// A constructor of the type, with no name or arguments yet.
    pub(super) fn variant_model(
        &mut self,
        ty: Constructor,
        parameters: Run,
        private: bool,
    ) -> Variant {
        let result = applied_to_parameters(&mut self.graph, ty);
        Variant {
            name: Symbol::UNDERSCORE,
            ty,
            result,
            parameters,
            arguments: Run::default(),
            inline: None,
            private,
        }
    }

    pub(super) fn variant(
        &mut self,
        ast: &Ast,
        declaration: &ConstructorDeclaration,
        model: Variant,
        variables: &mut Variables,
        scope: Level,
    ) -> Checked<Variant> {
        let name = declaration.name;
        let (arguments, inline) = match &declaration.payload {
            Payload::Tuple(parts) => (self.templates(ast, &ast[parts], variables)?, None),
            Payload::Record(fields) => {
                let owner = self.types[model.ty].owner;
                let info = TypeInfo {
                    private: model.private,
                    ..TypeInfo::new(Form::InlineRecord, name, owner, model.parameters)
                };
                let record = self.types.declare(&mut self.graph, info, scope);
                self.types[record].kind =
                    self.record_fields(ast, &ast[fields], record, variables)?;
                (smallvec::smallvec![applied_to_parameters(&mut self.graph, record)], Some(record))
            }
            Payload::Rebind(_) => {
                return Err(self.invalid(declaration.span, "a constructor cannot be rebound here"));
            }
        };
        Ok(Variant { name, arguments: self.types.add_arguments(&arguments), inline, ..model })
    }

    fn record_fields(
        &mut self,
        ast: &Ast,
        fields: &[FieldDeclaration],
        record: Constructor,
        variables: &mut Variables,
    ) -> Checked<Kind> {
        self.check_unique(
            fields.iter().map(|field| (field.name, field.span)),
            "two fields are named `{}`",
        )?;
        let result = applied_to_parameters(&mut self.graph, record);
        // Translating may load a module, whose fields must not come between these.
        let mut translated = Vec::with_capacity(fields.len());
        for &FieldDeclaration { name, mutable, ty, .. } in fields {
            let (ty, quantified) = self.field_template(ast, ty, variables)?;
            translated.push(Field { name, record, result, ty, quantified, mutable });
        }
        let start = self.types.fields.len();
        self.types.fields.extend(translated);
        Ok(Kind::Record(Run::since(start, &self.types.fields)))
    }
}
