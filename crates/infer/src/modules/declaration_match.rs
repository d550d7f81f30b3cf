//! Whether a type or a constructor fits a declaration of it. Each function gives the first
//! difference, as a phrase.

use milner_ast::Span;
use milner_unify::{Constructor, Shape, Type};

use super::SubstitutionId;
use super::substitution::Mapping;
use crate::error::Checked;
use crate::types::{Kind, Run, Variance, Variant, applied_to_parameters};
use crate::{Checker, ErrorKind};

type Difference = Checked<Option<String>>;

fn differs(phrase: &str) -> Difference {
    Ok(Some(phrase.to_owned()))
}

impl Checker {
    pub(super) fn type_difference(
        &mut self,
        substitution: SubstitutionId,
        actual: Constructor,
        expected: Constructor,
    ) -> Difference {
        let kinds = [self.kind(actual)?, self.kind(expected)?];
        let (found, wanted) = (self.types[actual], self.types[expected]);
        if found.arity() != wanted.arity() {
            return differs("it has another number of parameters");
        }
        if let Some(manifest) = wanted.manifest {
            let manifest = self.map_type(Some(substitution), manifest)?;
            let ty = applied_to_parameters(&mut self.graph, actual);
            let may_be_subtype = wanted.private && kinds[1] == Kind::Abstract;
            if !self.is_or_refines(ty, manifest, found.arity(), may_be_subtype)? {
                let [shown] = self.show_schemes([manifest]);
                return Ok(Some(format!("it is not equal to `{shown}`")));
            }
        }
        if kinds[1] != Kind::Abstract {
            if found.private && !wanted.private && kinds[0] != Kind::Abstract {
                return differs("it is private");
            }
            if let Some(difference) =
                self.representation_difference(Some(substitution), actual, expected)?
            {
                return Ok(Some(difference));
            }
        } else if wanted.manifest.is_none() && found.immediacy < wanted.immediacy {
            return differs("it is not immediate");
        }
        let is_opaque =
            wanted.manifest.is_none() && matches!(kinds[1], Kind::Abstract | Kind::Extensible);
        if is_opaque || wanted.private && (found.private || kinds[0] == Kind::Extensible) {
            let signs = Variance::POSITIVE | Variance::NEGATIVE;
            for index in 0..found.arity() {
                let (own, declared) =
                    (self.types.variance(actual, index), self.types.variance(expected, index));
                let must_be_same = kinds[1] == Kind::Extensible && !wanted.private;
                let excess = if must_be_same { own.0 ^ declared.0 } else { own.0 & !declared.0 };
                if excess & signs != 0
                    || declared.has(Variance::INJECTIVE) && !own.has(Variance::INJECTIVE)
                {
                    return differs("its variance is not the declared one");
                }
            }
        }
        Ok(None)
    }

    /// Whether `ty` equals `target`, perhaps after private abbreviations are unfolded.
    fn is_or_refines(
        &mut self,
        mut ty: Type,
        target: Type,
        parameters: u32,
        may_unfold: bool,
    ) -> Checked<bool> {
        while !self.are_equal(ty, target, parameters)? {
            ty = self.expand(ty)?;
            let Some(body) =
                self.head(ty).and_then(|head| self.types[head].manifest).filter(|_| may_unfold)
            else {
                return Ok(false);
            };
            let arguments: Vec<Type> = self.graph.arguments(ty).collect();
            ty = self.graph.substitute(body, &arguments);
        }
        Ok(true)
    }

    fn representation_difference(
        &mut self,
        mapping: Mapping,
        actual: Constructor,
        expected: Constructor,
    ) -> Difference {
        let kinds = (self.kind(actual)?, self.kind(expected)?);
        let (found, wanted) = (self.types[actual], self.types[expected]);
        let difference = match kinds {
            (Kind::Variant(own), Kind::Variant(declared)) => {
                self.variants_difference(mapping, own, declared)?
            }
            (Kind::Record(own), Kind::Record(declared)) => {
                self.fields_difference(mapping, own, declared, found.arity())?
            }
            (Kind::Extensible, Kind::Extensible) => None,
            _ => return differs("it is another kind of type"),
        };
        if difference.is_none()
            && (found.unboxed, found.all_floats) != (wanted.unboxed, wanted.all_floats)
        {
            return differs("its values are represented differently");
        }
        Ok(difference)
    }

    fn variants_difference(&mut self, mapping: Mapping, own: Run, declared: Run) -> Difference {
        for (at, other) in own.range().zip(declared.range()) {
            let (found, wanted) = (self.types.variants[at], self.types.variants[other]);
            if found.name != wanted.name {
                return Ok(Some(format!(
                    "it has `{}` where `{}` is required",
                    self.text(found.name),
                    self.text(wanted.name)
                )));
            }
            if !self.have_same_arguments(mapping, &found, &wanted)? {
                return Ok(Some(format!(
                    "the constructor `{}` takes other arguments",
                    self.text(found.name)
                )));
            }
        }
        if own.len() == declared.len() {
            Ok(None)
        } else {
            differs("it has another number of constructors")
        }
    }

    fn have_same_arguments(
        &mut self,
        mapping: Mapping,
        found: &Variant,
        wanted: &Variant,
    ) -> Checked<bool> {
        self.spend(1)?;
        let arity = found.parameters.len() as u32;
        match (found.inline, wanted.inline) {
            (Some(own), Some(declared)) => {
                Ok(self.representation_difference(mapping, own, declared)?.is_none())
            }
            (None, None) if found.arguments.len() == wanted.arguments.len() => {
                for (at, other) in found.arguments.range().zip(wanted.arguments.range()) {
                    let declared = self.map_type(mapping, self.types.arguments[other])?;
                    if !self.are_equal(self.types.arguments[at], declared, arity)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    fn fields_difference(
        &mut self,
        mapping: Mapping,
        own: Run,
        declared: Run,
        arity: u32,
    ) -> Difference {
        for (at, other) in own.range().zip(declared.range()) {
            let (found, wanted) = (self.types.fields[at], self.types.fields[other]);
            if found.name != wanted.name {
                return Ok(Some(format!(
                    "it has `{}` where `{}` is required",
                    self.text(found.name),
                    self.text(wanted.name)
                )));
            }
            let ty = self.map_type(mapping, wanted.ty)?;
            let schemes = [(found.ty, found.quantified), (ty, wanted.quantified)];
            if found.mutable != wanted.mutable || !self.are_equivalent(schemes, arity)? {
                return Ok(Some(format!(
                    "the field `{}` has another type or mutability",
                    self.text(found.name)
                )));
            }
        }
        if own.len() == declared.len() {
            Ok(None)
        } else {
            differs("it has another number of fields")
        }
    }

    pub(super) fn extension_difference(
        &mut self,
        substitution: SubstitutionId,
        actual: u32,
        expected: u32,
    ) -> Difference {
        let (found, wanted) =
            (self.types.variants[actual as usize], self.types.variants[expected as usize]);
        let result = self.map_type(Some(substitution), wanted.result)?;
        let arity = found.parameters.len();
        if arity != wanted.parameters.len()
            || !self.are_equal(found.result, result, arity as u32)?
        {
            return differs("it extends another type");
        }
        if !self.have_same_arguments(Some(substitution), &found, &wanted)? {
            return differs("it takes other arguments");
        }
        if found.private && !wanted.private { differs("it is private") } else { Ok(None) }
    }

    /// A type that has both a manifest and members must repeat the manifest's definition.
    pub(crate) fn check_reexport(&mut self, ty: Constructor, span: Span) -> Checked {
        let info = self.types[ty];
        let Some(manifest) = info.manifest.filter(|_| info.kind != Kind::Abstract) else {
            return Ok(());
        };
        let in_place = |(number, argument)| self.graph.shape(argument) == Shape::Parameter(number);
        let same_parameters = self.graph.argument_count(manifest) == info.arity()
            && (0..).zip(self.graph.arguments(manifest)).all(in_place);
        let difference = match self.head(manifest).filter(|_| same_parameters) {
            None => differs("it is not that type applied to the same parameters")?,
            Some(original) if self.types[original].private && !info.private => {
                differs("that type is private")?
            }
            Some(original) => self.representation_difference(None, original, ty)?,
        };
        let Some(difference) = difference else { return Ok(()) };
        let message = format!(
            "the definition of `{}` does not match the type that it repeats: {difference}",
            self.text(info.name)
        );
        Err(self.fail(ErrorKind::Signature, span, message))
    }
}
