//! The fields of a row: a persistent trie on the bits of their labels, lowest first.
//!
//! Its nodes are types, so two rows share every part that neither changed, and taking one field
//! out of n makes about log n nodes. A field sits as high as its neighbours allow, so a set of
//! labels has one shape. The recursion here is bounded by the bits of a label.

use super::{BRANCH, EMPTY, FIELD, Form, head};
use crate::{Failure, Graph, Type};

/// What [`Graph::unite`] does with a label that both sides have.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Repeats {
    /// The first side's fields hide the second's.
    Stack,
    Refuse,
    /// Only the labels matter.
    Ignore,
}

/// The fields that only the first of two sides has, and those that only the second has.
pub(super) type Surplus = [Option<Type>; 2];

impl Graph {
    /// The row with no field.
    pub fn empty_row(&mut self) -> Type {
        self.atom(EMPTY, 0, 0)
    }

    /// The fields that an argument of a row or a branch stands for.
    pub(super) fn fields_at(&mut self, parent: Type, index: u32) -> Option<Type> {
        let fields = self.find(self.argument(parent, index));
        (self.form(fields) != Some(Form::Empty)).then_some(fields)
    }

    fn label_of(&self, fields: Type) -> Option<u32> {
        if let Some(Form::Field(label)) = self.form(fields) { Some(label) } else { None }
    }

    fn hidden_by(&mut self, field: Type) -> Option<Type> {
        (self.argument_count(field) == 2).then(|| self.find(self.argument(field, 1)))
    }

    fn field(&mut self, label: u32, ty: Type, hidden: Option<Type>) -> Type {
        match hidden {
            Some(hidden) => self.above(head(FIELD, label, 2), &[ty, hidden]),
            None => self.above(head(FIELD, label, 1), &[ty]),
        }
    }

    fn halves(&mut self, fields: Type, depth: u32) -> [Option<Type>; 2] {
        match self.label_of(fields) {
            Some(label) => [0, 1].map(|bit| (label >> depth & 1 == bit).then_some(fields)),
            None => [0, 1].map(|bit| self.fields_at(fields, bit)),
        }
    }

    fn branch(&mut self, halves: [Option<Type>; 2]) -> Option<Type> {
        match halves {
            [None, None] => None,
            [Some(only), None] | [None, Some(only)] if self.label_of(only).is_some() => Some(only),
            _ => {
                let halves = halves.map(|half| half.unwrap_or_else(|| self.empty_row()));
                Some(self.above(head(BRANCH, 0, 2), &halves))
            }
        }
    }

    /// The fields in a list, where an earlier one hides a later one of its label.
    pub(super) fn fields_of(
        &mut self,
        list: &[(u32, Type)],
        repeats: Repeats,
        depth: u32,
    ) -> Result<Option<Type>, Failure> {
        if list.iter().any(|field| field.0 != list[0].0) {
            let (zeros, ones): (Vec<_>, Vec<_>) =
                list.iter().partition(|it| it.0 >> depth & 1 == 0);
            let zeros = self.fields_of(&zeros, repeats, depth + 1)?;
            let ones = self.fields_of(&ones, repeats, depth + 1)?;
            return Ok(self.branch([zeros, ones]));
        }
        let mut fields = None;
        for &(label, ty) in list.iter().rev() {
            if let (Some(field), Repeats::Refuse) = (fields, repeats) {
                return Err(self.repeated(field));
            }
            fields = Some(self.field(label, ty, fields));
        }
        Ok(fields)
    }

    /// Appends each label with its type; those of one label come from the outermost in.
    pub(super) fn list_fields(&self, fields: Type, list: &mut Vec<(u32, Type)>) {
        let mut pending = vec![fields];
        while let Some(fields) = pending.pop() {
            let fields = self.resolve(fields);
            let mut parts = self.arguments(fields);
            list.extend(self.label_of(fields).and_then(|label| Some((label, parts.next()?))));
            pending.extend(parts);
        }
    }

    pub(super) fn unite(
        &mut self,
        sides: [Option<Type>; 2],
        repeats: Repeats,
        depth: u32,
    ) -> Result<Option<Type>, Failure> {
        let [Some(front), Some(back)] = sides else { return Ok(sides[0].or(sides[1])) };
        self.spend(1)?;
        if front == back && repeats == Repeats::Ignore {
            return Ok(Some(front));
        }
        if let Some(label) = self.label_of(front).filter(|&it| self.label_of(back) == Some(it)) {
            let mut list = Vec::new();
            match repeats {
                Repeats::Stack => self.list_fields(front, &mut list),
                Repeats::Refuse => return Err(self.repeated(front)),
                Repeats::Ignore => {}
            }
            self.spend(list.len() as u32)?;
            let stack = |hidden, &(_, ty): &_| self.field(label, ty, Some(hidden));
            return Ok(Some(list.iter().rfold(back, stack)));
        }
        let (fronts, backs) = (self.halves(front, depth), self.halves(back, depth));
        let zeros = self.unite([fronts[0], backs[0]], repeats, depth + 1)?;
        let ones = self.unite([fronts[1], backs[1]], repeats, depth + 1)?;
        Ok(if [zeros, ones] == backs { Some(back) } else { self.branch([zeros, ones]) })
    }

    /// Matches the fields of two sides by label. `common` gets each pair, and may fail.
    pub(super) fn compare(
        &mut self,
        mut sides: [Option<Type>; 2],
        depth: u32,
        common: &mut dyn FnMut(&mut Self, Type, Type) -> Result<(), Failure>,
    ) -> Result<Surplus, Failure> {
        while let [Some(a), Some(b)] = sides {
            self.spend(1)?;
            if self.label_of(a).is_none() || self.label_of(a) != self.label_of(b) {
                let halves = [self.halves(a, depth), self.halves(b, depth)];
                let zeros = self.compare([halves[0][0], halves[1][0]], depth + 1, common)?;
                let ones = self.compare([halves[0][1], halves[1][1]], depth + 1, common)?;
                return Ok([0, 1].map(|side| match [zeros[side], ones[side]] {
                    rest if rest == halves[side] => sides[side],
                    rest => self.branch(rest),
                }));
            }
            common(self, a, b)?;
            sides = [self.hidden_by(a), self.hidden_by(b)];
        }
        Ok(sides)
    }
}
