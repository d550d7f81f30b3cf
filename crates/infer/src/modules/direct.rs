//! The quick way to map a small frozen type that mentions nothing hidden, as nearly all are:
//! through several substitutions at once, with the images of constructors in a cache.

use milner_generalize::Scheme;
use milner_unify::{Constructor, Type};
use smallvec::SmallVec;

use super::substitution::Image;
use super::{Item, ItemKind, ModuleId, SignatureId, SubstitutionId, Value};
use crate::Checker;

const CACHED: usize = 1 << 9;
/// The most views that a value is copied through in one step.
const FUSED: usize = 4;

/// Recent images of constructors, each in the one slot that its key has.
#[derive(Debug, Default)]
pub(super) struct Images(Vec<Option<(SubstitutionId, Constructor, Constructor)>>);

impl Checker {
    #[inline(always)]
    fn visible_image(
        &mut self,
        substitution: SubstitutionId,
        constructor: Constructor,
    ) -> Option<Constructor> {
        let slot = (constructor.index() + 37 * substitution.0 as usize) % CACHED;
        match self.modules.images.0.get(slot) {
            Some(&Some((by, of, image))) if (by, of) == (substitution, constructor) => Some(image),
            _ => self.find_visible_image(substitution, constructor, slot),
        }
    }

    /// Any error is left for the general way to meet again.
    #[inline(never)]
    fn find_visible_image(
        &mut self,
        substitution: SubstitutionId,
        constructor: Constructor,
        slot: usize,
    ) -> Option<Constructor> {
        let Ok(Image::Visible(image)) = self.map_constructor(Some(substitution), constructor)
        else {
            self.failure = None;
            return None;
        };
        self.modules.images.0.resize(CACHED, None);
        self.modules.images.0[slot] = Some((substitution, constructor, image));
        Some(image)
    }

    /// What a constructor in a value of a signature's root is in the signature's copy of that
    /// value, if that is a constructor with the same arguments.
    pub(crate) fn image_in(
        &mut self,
        mut signature: SignatureId,
        constructor: Constructor,
    ) -> Option<Constructor> {
        if self.types[constructor].owner == ModuleId::PREDEFINED {
            return Some(constructor);
        }
        let mut substitutions = SmallVec::<[SubstitutionId; 2 * FUSED]>::new();
        while let Some(view) = self.modules[signature].view {
            (substitutions.len() < 2 * FUSED).then_some(())?;
            substitutions.push(view.substitution);
            signature = view.base;
        }
        substitutions.iter().try_rfold(constructor, |image, &substitution| {
            let image = self.visible_image(substitution, image)?;
            let is_live = image.is_alias() && self.graph.alias_body(image)?.holds_live();
            (!is_live).then_some(image)
        })
    }

    /// The image of a type through `substitutions`, the last first. Equal images have equal ids
    /// only if `SHARES`.
    #[inline(always)]
    pub(super) fn map_directly<const SHARES: bool>(
        &mut self,
        substitutions: &[SubstitutionId],
        ty: Type,
    ) -> Option<Type> {
        (ty.is_small() && !ty.holds_live()).then(|| self.map_small::<SHARES>(substitutions, ty))?
    }

    fn map_small<const SHARES: bool>(
        &mut self,
        substitutions: &[SubstitutionId],
        ty: Type,
    ) -> Option<Type> {
        let Some(constructor) = self.head(ty) else { return Some(ty) };
        let is_predefined = self.types[constructor].owner == ModuleId::PREDEFINED;
        let mut image = constructor;
        for &substitution in substitutions.iter().rev().filter(|_| !is_predefined) {
            image = self.visible_image(substitution, image)?;
        }
        let mut is_same = image == constructor;
        let mut map = |checker: &mut Self, index| {
            let argument = checker.graph.argument(ty, index);
            let mapped = checker.map_small::<SHARES>(substitutions, argument)?;
            is_same &= mapped == argument;
            Some(mapped)
        };
        let (pair, many);
        let arguments = match self.graph.argument_count(ty) {
            0 => &[][..],
            1 => &[map(self, 0)?],
            2 => {
                pair = [map(self, 0)?, map(self, 1)?];
                &pair
            }
            count => {
                many = (0..count).map(|index| map(self, index)).collect::<Option<Vec<_>>>()?;
                &many[..]
            }
        };
        Some(match is_same {
            true => ty,
            false if !SHARES && is_predefined => self.graph.frozen_copy(image, arguments),
            false => self.graph.frozen_apply(image, arguments),
        })
    }

    /// A view's copy of the item at a position if that is a value, made without the copies in
    /// the views under it.
    pub(super) fn copy_value_directly(
        &mut self,
        mut signature: SignatureId,
        position: u32,
    ) -> Option<Item> {
        let mut item = self.modules[self.modules[signature].root].items[position as usize];
        if !matches!(item.kind, ItemKind::Value(_)) {
            return None;
        }
        let mut substitutions = SmallVec::<[SubstitutionId; FUSED]>::new();
        while let Some(view) = self.modules[signature].view {
            (substitutions.len() < FUSED).then_some(())?;
            substitutions.push(view.substitution);
            signature = view.base;
            if let Some(copy) = self.modules[signature].copies.get(position) {
                item = copy;
                break;
            }
        }
        let ItemKind::Value(value) = item.kind else { return None };
        let body = self.map_directly::<false>(&substitutions, value.scheme.body())?;
        let scheme = Scheme::template(body, value.scheme.parameters());
        Some(Item { kind: ItemKind::Value(Value { scheme, ..value }), ..item })
    }
}
