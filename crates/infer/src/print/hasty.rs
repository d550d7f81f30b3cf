//! The quick way to print a small frozen type, as nearly all are: with no survey, and with each
//! name spelt out once and then copied. The type of a view's value is mapped as it is printed,
//! and so never built. Whatever needs more than that makes the attempt give up.

use std::ops::Range;

use milner_unify::{Constructor, Shape, Type};

use super::Printer;
use super::types::Precedence;
use crate::error::{Checked, Stop};
use crate::modules::SignatureId;

const SLOTS: usize = 64;

/// How constructors were last spelt, each in the one slot that it has.
#[derive(Debug, Default)]
pub(super) struct Spellings {
    /// The view that the type being printed is mapped through.
    view: Option<SignatureId>,
    /// Advances whenever a spelling may change.
    era: u64,
    slots: Vec<Option<(Constructor, u64, Range<usize>)>>,
    text: String,
}

impl Spellings {
    #[inline]
    pub fn forget(&mut self) {
        self.era += 1;
        self.text.clear();
    }
}

impl Printer<'_> {
    /// Prints the type's image in `view`, or else prints nothing and returns false. Either way,
    /// its variables may have been given names.
    #[inline]
    pub(super) fn print_hastily(
        &mut self,
        ty: Type,
        view: Option<SignatureId>,
        precedence: Precedence,
    ) -> bool {
        if !ty.is_small() || ty.holds_live() || !self.variables.shared.is_empty() {
            return false;
        }
        if std::mem::replace(&mut self.spellings.view, view) != view {
            self.spellings.forget();
        }
        let start = self.layout.position();
        let is_printed = self.hasty_type(ty, precedence).is_ok();
        if !is_printed {
            self.layout.go_back(start);
            self.variables.spelt.clear();
        }
        is_printed
    }

    /// Giving up is a [`Stop`] with no error.
    #[inline(always)]
    pub(super) fn hasty_type(&mut self, ty: Type, precedence: Precedence) -> Checked {
        match self.checker.graph.shape(ty) {
            Shape::Apply(head) if self.checker.graph.argument_count(ty) == 0 => {
                self.hasty_name(head)
            }
            Shape::Apply(head) => self.structure::<true>(ty, head, precedence),
            Shape::Parameter(number) => self.hasty_variable(ty, number as usize),
            _ => Err(Stop),
        }
    }

    #[inline(never)]
    pub(super) fn hasty_name(&mut self, constructor: Constructor) -> Checked {
        let spellings = &self.spellings;
        match spellings.slots.get(constructor.index() % SLOTS) {
            Some(Some((known, era, text))) if (*known, *era) == (constructor, spellings.era) => {
                self.layout.write(&spellings.text[text.clone()]);
                Ok(())
            }
            _ => self.spell(constructor),
        }
    }

    #[inline(never)]
    fn spell(&mut self, constructor: Constructor) -> Checked {
        let image = match self.spellings.view {
            Some(view) => self.unlocked(|checker| checker.image_in(view, constructor)),
            None => Some(constructor),
        };
        let image = image.filter(|&image| self.is_visible(image));
        let start = self.layout.text.len();
        self.type_name(image.ok_or(Stop)?)?;
        let Spellings { era, slots, text, .. } = &mut self.spellings;
        let first = text.len();
        text.push_str(&self.layout.text[start..]);
        slots.resize(SLOTS, None);
        slots[constructor.index() % SLOTS] = Some((constructor, *era, first..text.len()));
        Ok(())
    }

    #[inline(never)]
    fn hasty_variable(&mut self, ty: Type, number: usize) -> Checked {
        if let Some(Some((known, text))) = self.variables.spelt.get(number)
            && *known == ty
        {
            self.layout.text.extend_from_within(text.clone());
            return Ok(());
        }
        self.reserve_name_late(ty).then_some(()).ok_or(Stop)?;
        let start = self.layout.text.len();
        self.variable(ty);
        if number < SLOTS {
            let spelt = &mut self.variables.spelt;
            spelt.resize(spelt.len().max(number + 1), None);
            spelt[number] = Some((ty, start..self.layout.text.len()));
        }
        Ok(())
    }
}
