//! How the values of a type are stored, which signatures must agree on.

use milner_ast::TypeDeclaration;
use milner_unify::{Constructor, Type};
use smallvec::SmallVec;

use crate::Checker;
use crate::error::Checked;
use crate::types::{Immediacy, Kind};

/// A type that is unboxed more times than this may be made of itself.
const MOST_UNBOXINGS: usize = 100;

impl Checker {
    /// The one argument or field of an unboxed type, and how many variables it quantifies.
    fn unboxed_part(&mut self, ty: Constructor) -> Checked<Option<(Type, u32)>> {
        Ok(match self.kind(ty)? {
            Kind::Variant(run) => match self.types.variants[run.range()].first().copied() {
                Some(variant) if let Some(record) = variant.inline => self.unboxed_part(record)?,
                variant => variant.and_then(|variant| {
                    self.types.arguments[variant.arguments.range()].first().map(|&ty| (ty, 0))
                }),
            },
            Kind::Record(run) => {
                self.types.fields[run.range()].first().map(|field| (field.ty, field.quantified))
            }
            _ => None,
        })
    }

    /// The head of a type past abbreviations, private ones too, and perhaps unboxed types.
    pub(super) fn stored_as(
        &mut self,
        mut ty: Type,
        unboxes: bool,
    ) -> Checked<Option<Constructor>> {
        for _ in 0..MOST_UNBOXINGS {
            ty = self.expand(ty)?;
            let Some(head) = self.head(ty) else { break };
            let inner = match unboxes && self.types[head].unboxed {
                true => self.unboxed_part(head)?,
                false => self.types[head].manifest.map(|body| (body, 0)),
            };
            let Some((inner, quantified)) = inner else { return Ok(Some(head)) };
            let mut arguments: SmallVec<[Type; 4]> = self.graph.arguments(ty).collect();
            arguments.extend((0..quantified).map(|number| self.graph.parameter(number, 0)));
            ty = self.graph.substitute(inner, &arguments);
        }
        Ok(None)
    }

    /// Whether a type is a record that is stored as an array of floats. Nothing is known yet
    /// of the types of its own group, which start at the index `first`.
    pub(super) fn is_float_record(&mut self, ty: Constructor, first: usize) -> Checked<bool> {
        let info = self.types[ty];
        let (Kind::Record(run), false) = (info.kind, info.unboxed) else { return Ok(false) };
        for index in run.range() {
            let field = self.types.fields[index].ty;
            let is_of_group =
                |head: Constructor| head.index() >= first && self.types[head].owner == info.owner;
            if self.head(field).is_some_and(is_of_group)
                || self.stored_as(field, true)? != self.head(self.builtin.float)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Finds which of a group's types are never pointers, and checks those marked so.
    pub(crate) fn infer_immediacies(
        &mut self,
        declarations: &[TypeDeclaration],
        group: &[Constructor],
    ) -> Checked {
        // An abbreviation is declared after the types that it mentions.
        let mut ordered: SmallVec<[Constructor; 4]> = group.into();
        ordered.sort_unstable_by_key(|&ty| {
            (self.types[ty].kind == Kind::Abstract, self.types[ty].unboxed, ty.index())
        });
        for ty in ordered {
            self.types[ty].immediacy = self.defined_immediacy(ty)?;
        }
        for (declaration, &ty) in declarations.iter().zip(group) {
            if self.types[ty].immediacy < self.types[ty].marked_immediacy {
                let message = "the type `{}` is marked immediate, but may be a pointer";
                return Err(self.invalid_name(declaration.span, message, declaration.name));
            }
        }
        Ok(())
    }

    fn defined_immediacy(&mut self, ty: Constructor) -> Checked<Immediacy> {
        let info = self.types[ty];
        let like = match (info.kind, info.manifest) {
            _ if info.unboxed => match self.unboxed_part(ty)? {
                Some((part, _)) => self.stored_as(part, true)?,
                None => None,
            },
            (Kind::Variant(run), _) if run.len() > 0 => {
                let variants = &self.types.variants[run.range()];
                let is_constant = variants.iter().all(|variant| variant.arguments.len() == 0);
                return Ok(if is_constant { Immediacy::Always } else { Immediacy::Unknown });
            }
            (Kind::Abstract, Some(manifest)) => self.head(manifest),
            (Kind::Abstract, None) => return Ok(info.marked_immediacy),
            _ => None,
        };
        Ok(like.map_or(Immediacy::Unknown, |like| self.types[like].immediacy))
    }
}
