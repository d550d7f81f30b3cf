//! Whether a module has a module type.
//!
//! The expected type belongs to a module of its own. Mapping that module to the actual one turns
//! each expected item into what the actual item must be.

use milner_ast::{Span, Symbol, descend};
use milner_generalize::Scheme;
use milner_unify::{Failure, Type};

use super::substitution::Image;
use super::{
    Item, ItemKind, ModuleId, ModuleType, ModuleTypeId, Origin, SignatureId, Strength,
    SubstitutionId, Value,
};
use crate::environment::Namespace;
use crate::error::{Checked, Stop, listed};
use crate::{Checker, Error, ErrorKind, FileId};

/// Where a mismatch is reported, and how closely the modules must match.
#[derive(Clone, Copy)]
pub(crate) struct Blame {
    span: Span,
    /// A file is being matched with this interface, so each item has a place of its own.
    interface: Option<FileId>,
    /// The innermost submodule being compared.
    inside: Option<Symbol>,
    /// The actual module has a path, so each of its submodules is an alias of itself.
    is_named: bool,
    /// Module types are being compared, so values and modules must come in the same order.
    keeps_order: bool,
}

impl Blame {
    pub fn at(span: Span) -> Self {
        Self { span, interface: None, inside: None, is_named: false, keeps_order: false }
    }

    pub fn interface(file: FileId) -> Self {
        Self { interface: Some(file), ..Self::at(Span::default()) }
    }
}

impl Checker {
    pub(crate) fn check_inclusion(
        &mut self,
        actual: ModuleId,
        expected: ModuleId,
        blame: Blame,
    ) -> Checked {
        self.settle()?;
        let substitution = self.modules.substitution(expected, actual, None);
        let outer = std::mem::replace(&mut self.context.item, blame.span);
        let is_named = !matches!(self.modules[actual].origin, Origin::Anonymous | Origin::Root)
            && self.is_aliasable(actual);
        self.match_module(substitution, actual, expected, Blame { is_named, ..blame })?;
        self.context.item = outer;
        Ok(())
    }

    #[cold]
    pub(super) fn does_not_match(&mut self, blame: Blame, reason: &str) -> Stop {
        let inside =
            blame.inside.map_or(String::new(), |name| format!("in `{}`, ", self.text(name)));
        self.fail(ErrorKind::Signature, blame.span, format!("signature mismatch: {inside}{reason}"))
    }

    /// `substitution` maps `expected` to `actual`.
    fn match_module(
        &mut self,
        substitution: SubstitutionId,
        actual: ModuleId,
        expected: ModuleId,
        blame: Blame,
    ) -> Checked {
        descend(self, |checker| {
            match checker.declared(expected)? {
                ModuleType::Alias(target) => {
                    let written = target;
                    let target = checker.map_module(Some(substitution), written)?.0;
                    let is_alias = blame.is_named || checker.alias_target(actual)?.is_some();
                    let canonical = checker.canonical(target)?;
                    // A parameter's submodule may itself be an alias of a module outside.
                    let is_aliasable = checker.is_aliasable(target)
                        || checker.is_aliasable(written) && checker.is_aliasable(canonical);
                    return match is_alias && is_aliasable && checker.canonical(actual)? == canonical
                    {
                        true => Ok(()),
                        false => {
                            Err(checker
                                .does_not_match(blame, "this module is not the required alias"))
                        }
                    };
                }
                ModuleType::Named(named) => {
                    if let Image::Visible(image) | Image::Hidden(image, None) =
                        checker.map_module_type(Some(substitution), named)?
                    {
                        return checker.match_named(actual, image, blame);
                    }
                }
                _ => {}
            }
            checker.match_shapes(substitution, actual, expected, blame)
        })
    }

    /// A module that was declared with a module type has it, whatever that holds.
    fn match_named(&mut self, actual: ModuleId, named: ModuleTypeId, blame: Blame) -> Checked {
        let (named, canonical) = (self.resolve_named(named)?, self.canonical(actual)?);
        if let ModuleType::Named(own) = self.declared(canonical)?
            && self.resolve_named(own)? == named
        {
            return Ok(());
        }
        match self.modules[named].definition {
            Some(expected) => {
                let substitution = self.modules.substitution(expected, actual, None);
                self.match_shapes(substitution, actual, expected, blame)
            }
            None => match self.shape(actual)? == ModuleType::Named(named) {
                true => Ok(()),
                false => Err(self.does_not_match(
                    blame,
                    "this module does not have the required abstract module type",
                )),
            },
        }
    }

    fn match_shapes(
        &mut self,
        substitution: SubstitutionId,
        actual: ModuleId,
        expected: ModuleId,
        blame: Blame,
    ) -> Checked {
        use ModuleType::{Functor, Named, Signature};
        let (found, wanted) = (self.shape(actual)?, self.shape(expected)?);
        let blame = Blame { is_named: blame.is_named && matches!(found, Signature(_)), ..blame };
        let reason = match (found, wanted) {
            (Signature(found), Signature(wanted)) => {
                return self.match_signatures(substitution, found, wanted, blame);
            }
            (Functor { parameter: None, result: found }, Functor { parameter: None, result }) => {
                let substitution = self.modules.substitution(result, found, Some(substitution));
                return self.match_module(substitution, found, result, blame);
            }
            (
                Functor { parameter: Some(own), .. },
                Functor { parameter: Some(parameter), result },
            ) => {
                // The actual functor is applied to any argument that the expected one takes.
                let argument =
                    self.new_module(self.modules[parameter].origin, self.modules[parameter].scope)?;
                self.modules[argument].definition =
                    self.copy_of(parameter, argument, Some(substitution), Strength::Fresh);
                let reverse = self.modules.substitution(own, argument, None);
                self.match_module(reverse, argument, own, blame)?;
                let found = self.application_of(actual, argument)?;
                let outer = self.modules.substitution(parameter, argument, Some(substitution));
                let substitution = self.modules.substitution(result, found, Some(outer));
                return self.match_module(substitution, found, result, blame);
            }
            (Named(found), Named(wanted)) if found == wanted => return Ok(()),
            (Functor { .. }, Functor { .. }) => "one functor is generative and the other is not",
            (Functor { .. }, Signature(_)) => "a structure is required, but this is a functor",
            (Signature(_), Functor { .. }) => "a functor is required, but this is a structure",
            _ => "one of the module types is abstract",
        };
        Err(self.does_not_match(blame, reason))
    }

    fn match_signatures(
        &mut self,
        substitution: SubstitutionId,
        actual: SignatureId,
        expected: SignatureId,
        blame: Blame,
    ) -> Checked {
        let mut last_stored = None;
        for position in 0..self.modules.item_count(expected) {
            self.spend(1)?;
            let Some(wanted) = self.exported_item(expected, position)? else { continue };
            let Some(namespace) = wanted.namespace() else { continue };
            let found = self
                .item_named(actual, namespace, wanted.name)?
                .filter(|item| self.is_present(item));
            let Some(found) = found else {
                return Err(self.missing_items(actual, expected, position, blame)?);
            };
            let blame = if blame.interface.is_some() { Blame::at(found.span) } else { blame };
            if let Err(stop) = self.match_item(substitution, &found, &wanted, blame) {
                self.point_at(&wanted, [(actual, "is defined"), (expected, "is required")]);
                return Err(stop);
            }
            if blame.keeps_order && self.is_stored(&wanted)? {
                let place = self.place(actual, namespace, wanted.name).map(|place| place.item);
                if place < std::mem::replace(&mut last_stored, place) {
                    let reason = format!("`{}` is out of order", self.text(wanted.name));
                    return Err(self.does_not_match(blame, &reason));
                }
            }
        }
        Ok(())
    }

    /// Whether an item takes a place in its module at run time.
    fn is_stored(&mut self, item: &Item) -> Checked<bool> {
        Ok(match item.kind {
            ItemKind::Value(value) => value.external.is_none(),
            ItemKind::Module(module) => self.alias_target(module)?.is_none(),
            kind => matches!(kind, ItemKind::Extension(_)),
        })
    }

    /// Names every item, from the one at `first` on, that the actual signature lacks.
    #[cold]
    fn missing_items(
        &mut self,
        actual: SignatureId,
        expected: SignatureId,
        first: u32,
        blame: Blame,
    ) -> Checked<Stop> {
        let mut missing = Vec::new();
        for position in first..self.modules.item_count(expected) {
            let Some(wanted) = self.exported_item(expected, position)? else { continue };
            let Some(namespace) = wanted.namespace() else { continue };
            let found = self.item_named(actual, namespace, wanted.name)?;
            let is_missing = !found.is_some_and(|item| self.is_present(&item));
            let is_broken = matches!(wanted.kind, ItemKind::Broken(_));
            missing.extend((is_missing && !is_broken).then_some((namespace, wanted)));
        }
        let Some(&(_, wanted)) = missing.first().filter(|_| !self.modules[actual].incomplete)
        else {
            return Ok(self.follow_on());
        };
        let phrase = |(kind, item): &(Namespace, Item)| {
            format!("the {} `{}`", kind.noun(), self.text(item.name))
        };
        let verb = if missing.len() == 1 { "is" } else { "are" };
        let reason =
            format!("{} {verb} required but not provided", listed(missing.iter().map(phrase)));
        let stop = self.does_not_match(blame, &reason);
        if let (Some(error), Some(file)) = (&mut self.failure, blame.interface) {
            (error.file, error.span) = (file, wanted.span);
        }
        self.point_at(&wanted, [(expected, "is required")]);
        Ok(stop)
    }

    /// Adds an item's place in each signature to a mismatch, unless it has those of an inner item.
    #[cold]
    fn point_at<const N: usize>(&mut self, item: &Item, sides: [(SignatureId, &str); N]) {
        let is_new =
            |error: &mut Error| error.kind == ErrorKind::Signature && error.related.is_empty();
        let Some(mut error) = self.failure.take_if(is_new) else { return };
        for (signature, verb) in sides {
            let place = item.namespace().and_then(|kind| self.place(signature, kind, item.name));
            // The text of an earlier input is gone.
            if let Some((input, file)) = self.modules[self.modules[signature].root].source
                && self.input.as_ref().is_some_and(|open| open.root == input)
                && let Some(span) = place.map(|it| self.modules.root_item(signature, it.item).span)
                && (file, span) != (error.file, error.span)
            {
                error.related.push((file, span, format!("`{}` {verb} here", self.text(item.name))));
            }
        }
        self.failure = Some(error);
    }

    pub(super) fn match_item(
        &mut self,
        substitution: SubstitutionId,
        found: &Item,
        wanted: &Item,
        blame: Blame,
    ) -> Checked {
        let difference = match (found.kind, wanted.kind) {
            (ItemKind::Value(actual), ItemKind::Value(expected)) => {
                return self.match_value(substitution, found.name, [actual, expected], blame);
            }
            (ItemKind::Type(actual), ItemKind::Type(expected)) => {
                self.type_difference(substitution, actual, expected)?
            }
            (ItemKind::Extension(actual), ItemKind::Extension(expected)) => {
                self.extension_difference(substitution, actual, expected)?
            }
            (ItemKind::Module(actual), ItemKind::Module(expected)) => {
                return self.match_module(
                    substitution,
                    actual,
                    expected,
                    Blame { inside: Some(found.name), ..blame },
                );
            }
            (ItemKind::ModuleType(actual), ItemKind::ModuleType(expected)) => {
                return self.match_module_types(
                    substitution,
                    actual,
                    expected,
                    Blame { inside: Some(found.name), ..blame },
                );
            }
            _ => return Err(self.follow_on()),
        };
        let Some(difference) = difference else { return Ok(()) };
        let noun = found.namespace().map_or("item", Namespace::noun);
        let reason = format!(
            "the {noun} `{}` differs from its declaration: {difference}",
            self.text(found.name)
        );
        Err(self.does_not_match(blame, &reason))
    }

    /// A module type that is declared with a definition must have an equivalent one.
    #[inline(never)]
    fn match_module_types(
        &mut self,
        substitution: SubstitutionId,
        actual: ModuleTypeId,
        expected: ModuleTypeId,
        blame: Blame,
    ) -> Checked {
        let Some(definition) = self.modules[expected].definition else { return Ok(()) };
        let (found, wanted) = (self.anonymous_module()?, self.anonymous_module()?);
        self.modules[found].definition = super::Definition::Known(ModuleType::Named(actual));
        self.modules[wanted].definition =
            self.copy_of(definition, wanted, Some(substitution), Strength::Fresh);
        let blame = Blame { is_named: false, keeps_order: true, ..blame };
        for (left, right) in [(found, wanted), (wanted, found)] {
            let substitution = self.modules.substitution(right, left, None);
            self.match_module(substitution, left, right, blame)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn match_value(
        &mut self,
        substitution: SubstitutionId,
        name: Symbol,
        [actual, expected]: [Value; 2],
        blame: Blame,
    ) -> Checked {
        let body = self.map_type(Some(substitution), expected.scheme.body())?;
        if !self
            .is_more_general(actual.scheme, Scheme::template(body, expected.scheme.parameters()))?
        {
            for variable in self.weak_variables(vec![actual.scheme.body()]).into_iter().rev() {
                let next = self.weak_names.len() as u32 + 1;
                self.weak_names.entry(variable).or_insert(next);
            }
            let [found, wanted] = self.show_schemes([actual.scheme.body(), body]);
            let reason = format!(
                "the value `{}` has type `{found}`, but `{wanted}` is required",
                self.text(name)
            );
            let stop = self.does_not_match(blame, &reason);
            if let Some(error) = &mut self.failure {
                error.types = Some(Box::new([found, wanted]));
            }
            return Err(stop);
        }
        let external =
            |value: Value| value.external.map(|index| &self.modules.externals[index as usize]);
        if expected.external.is_some() && external(actual) != external(expected) {
            let reason = format!("the value `{}` is not the required `external`", self.text(name));
            return Err(self.does_not_match(blame, &reason));
        }
        Ok(())
    }

    /// Whether some instance of `general` is `specific` with its variables held rigid. If so,
    /// weak variables keep what that binds them to.
    fn is_more_general(&mut self, general: Scheme, specific: Scheme) -> Checked<bool> {
        if general.body() == specific.body() {
            return Ok(true);
        }
        self.unifies(|checker| {
            let mut rigids: Vec<_> =
                (0..specific.parameters()).map(|_| Some(checker.graph.rigid(0))).collect();
            Ok([
                checker.instantiate(general)?,
                checker.graph.instantiate(specific.body(), &mut rigids),
            ])
        })
    }

    /// Whether two templates over the same parameters are equal but for abbreviations.
    pub(super) fn are_equal(&mut self, left: Type, right: Type, parameters: u32) -> Checked<bool> {
        if left == right {
            return Ok(true);
        }
        self.unifies(|checker| {
            checker.spend(parameters as usize)?;
            let mut rigids: Vec<_> =
                (0..parameters).map(|_| Some(checker.graph.rigid(0))).collect();
            Ok([left, right].map(|template| checker.graph.instantiate(template, &mut rigids)))
        })
    }

    /// As [`Checker::are_equal`], for templates that each quantify some further parameters.
    pub(super) fn are_equivalent(
        &mut self,
        [left, right]: [(Type, u32); 2],
        parameters: u32,
    ) -> Checked<bool> {
        if left.1 == 0 || right.1 == 0 {
            return Ok(left.1 == right.1 && self.are_equal(left.0, right.0, parameters)?);
        }
        let mut is_instance = |(specific, held): (Type, u32), (general, free): (Type, u32)| {
            self.unifies(|checker| {
                checker.spend((parameters + held + free) as usize)?;
                let mut slots: Vec<_> =
                    (0..parameters + held).map(|_| Some(checker.graph.rigid(0))).collect();
                let specific = checker.graph.instantiate(specific, &mut slots);
                slots.truncate(parameters as usize);
                slots.resize((parameters + free) as usize, None);
                Ok([specific, checker.graph.instantiate(general, &mut slots)])
            })
        };
        Ok(is_instance(left, right)? && is_instance(right, left)?)
    }

    /// Unifies two types made in a scope of their own, and frees them if nothing older changed.
    fn unifies(&mut self, make: impl FnOnce(&mut Self) -> Checked<[Type; 2]>) -> Checked<bool> {
        let (snapshot, level) = (self.graph.snapshot(), self.graph.current_level());
        let result = self.enter().and_then(|_| make(self)).and_then(|[left, right]| {
            match self.graph.unify(left, right) {
                Err(failure @ Failure::Limit(_)) => Err(self.late(failure)),
                result => Ok(result.is_ok()),
            }
        });
        match matches!(result, Ok(true)) && self.graph.changed_since(&snapshot) {
            true => self.graph.commit(snapshot),
            false => self.graph.rollback(snapshot),
        }
        self.graph.set_current_level(level);
        result
    }
}
