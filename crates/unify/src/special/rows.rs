//! Rows, after Rémy (1993) and, with scoped labels, Leijen (2005).
//!
//! A row is a set of fields and a tail. Binding the tail makes a chain of rows, which is folded
//! into one when it is next unified. Two rows are unified by matching their fields; each tail
//! then takes what only the other row has.
//!
//! Where labels are unique, a tail knows the labels that it *lacks*, as in Gaster and Jones
//! (1996): at least those of every row that ends in it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::fields::Repeats;
use super::{Form, ROW, head};
use crate::node::*;
use crate::{Failure, Graph, Type};

/// Whether a row can have a label twice. Rows of the two kinds do not unify.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Labels {
    /// It cannot, whatever its tail comes to be.
    Unique,
    /// It can, and the first field with a label hides the later ones.
    Scoped,
}

impl Labels {
    fn repeats(self) -> Repeats {
        if self == Self::Unique { Repeats::Refuse } else { Repeats::Stack }
    }
}

/// A row whose tail is none, or any other type as its own tail.
#[derive(Clone, Copy)]
struct Flat {
    whole: Type,
    fields: Option<Type>,
    tail: Type,
}

impl Graph {
    /// The row with these fields before those of `tail`. Labels must not pass
    /// [`MOST_NUMBERED`](super::MOST_NUMBERED). A failure may leave changes behind.
    pub fn row(
        &mut self,
        labels: Labels,
        fields: &[(u32, Type)],
        tail: Type,
    ) -> Result<Type, Failure> {
        self.features.contexts = true;
        self.features.unique_rows |= labels == Labels::Unique;
        self.spend(fields.len() as u32)?;
        let Some(fields) = self.fields_of(fields, labels.repeats(), 0)? else { return Ok(tail) };
        let tail = self.find(tail);
        let row = self.join(labels, Some(fields), tail);
        let row = if self.node(tail).is_alias() { row } else { self.flatten(row)?.whole };
        if labels == Labels::Unique {
            self.require_lacks(tail, fields, true)?;
        }
        Ok(row)
    }

    /// The fields of a resolved row and of those that it ends in, each with its label, and the
    /// resolved tail. Gives `None` if the row is its own tail, which no checked one is.
    pub fn row_parts(&self, mut row: Type) -> Option<(Vec<(u32, Type)>, Type)> {
        let (mut fields, mut landmark, form) = (Vec::new(), row, self.form(row));
        for length in 1usize.. {
            if self.form(row) != form {
                break;
            }
            self.list_fields(self.argument(row, 0), &mut fields);
            row = self.resolve(self.argument(row, 1));
            // Brent's search for a cycle.
            (row != landmark).then_some(())?;
            landmark = if length.is_power_of_two() { row } else { landmark };
        }
        Some((fields, row))
    }

    fn join(&mut self, labels: Labels, fields: Option<Type>, tail: Type) -> Type {
        let row = head(ROW, u32::from(labels == Labels::Scoped), 2);
        fields.map_or(tail, |fields| self.above(row, &[fields, tail]))
    }

    fn closed(&mut self, labels: Labels, fields: Option<Type>) -> Type {
        let empty = self.empty_row();
        self.join(labels, fields, empty)
    }

    pub(super) fn repeated(&mut self, field: Type) -> Failure {
        Failure::Repeated(self.closed(Labels::Unique, Some(field)))
    }

    /// Folds a chain of rows into one, and makes each of them stand for its folded form.
    fn flatten(&mut self, ty: Type) -> Result<Flat, Failure> {
        let (mut chain, mut tail) = (Vec::new(), self.expand(ty)?);
        let longest = self.nodes.len() + self.frozen.nodes.count();
        while let Some(Form::Row(labels)) = self.form(tail) {
            self.spend(1)?;
            if chain.len() > longest {
                return Err(Failure::Cycle(tail, tail));
            }
            chain.push((tail, labels));
            tail = self.expand(self.argument(tail, 1))?;
        }
        let mut flat = Flat { whole: tail, fields: None, tail };
        for (row, labels) in chain.into_iter().rev() {
            let own = self.fields_at(row, 0);
            if flat.fields.is_none() {
                (flat.whole, flat.fields) = (row, own);
                continue;
            }
            if self.form(flat.whole) != self.form(row) {
                return Err(Failure::Clash(row, flat.whole));
            }
            flat.fields = self.unite([own, flat.fields], labels.repeats(), 0)?;
            flat.whole = self.join(labels, flat.fields, tail);
            if !row.is_frozen() {
                self.identify(row, flat.whole)?;
            }
        }
        Ok(flat)
    }

    pub(super) fn unify_rows(&mut self, a: Type, b: Type, labels: Labels) -> Result<(), Failure> {
        // Folding the second may fold the first again, and then they are the same.
        let (mut a, b) = (self.flatten(a)?, self.flatten(b)?);
        a.whole = self.find(a.whole);
        if a.whole == b.whole {
            return Ok(());
        }
        let both_are_rows = a.fields.is_some() && b.fields.is_some();
        if both_are_rows && !self.identify_alike(a.whole, b.whole)? {
            return Ok(());
        }
        let surplus = self.compare([a.fields, b.fields], 0, &mut |graph, a, b| {
            graph.pairs.push((graph.argument(a, 0), graph.argument(b, 0)));
            Ok(())
        })?;
        // A tail that both share cannot grow: it would add as much to the one as to the other.
        let can_grow = |tail: Type| {
            self.form(tail) == Some(Form::Error) || self.is_variable(tail) && a.tail != b.tail
        };
        let missing = [(surplus[0], b.tail), (surplus[1], a.tail)]
            .map(|(fields, tail)| fields.filter(|_| !can_grow(tail)));
        if missing != [None; 2] {
            let [only_a, only_b] = missing.map(|fields| self.closed(labels, fields));
            return Err(Failure::Labels(only_a, only_b));
        }
        // The tails go first, so no field can bind one meanwhile.
        if surplus.contains(&None) {
            let sides =
                (self.join(labels, surplus[0], a.tail), self.join(labels, surplus[1], b.tail));
            self.pairs.push(sides);
        } else {
            let level = self.level(a.tail).max(self.level(b.tail)).min(HIGHEST_LEVEL);
            let rest = self.push(Node { level, ..Node::default() });
            let [only_a, only_b] = surplus.map(|fields| self.join(labels, fields, rest));
            self.pairs.extend([(a.tail, only_b), (only_a, b.tail)]);
        }
        Ok(())
    }

    /// Fails if a row has one of the labels of `lacked`, and makes its tail lack them. Only if
    /// `assumes` can a rigid tail come to lack more than it did.
    pub(crate) fn require_lacks(
        &mut self,
        row: Type,
        lacked: Type,
        assumes: bool,
    ) -> Result<(), Failure> {
        let (Flat { fields, tail, .. }, lacked) = (self.flatten(row)?, self.find(lacked));
        self.compare([Some(lacked), fields], 0, &mut |graph, _, field| Err(graph.repeated(field)))?;
        if self.node(tail).is_structure() {
            return Ok(());
        }
        let known = self.attachment(tail).lacks.map(|lacks| self.find(lacks));
        if self.node(tail).head == RIGID && !assumes {
            let [unknown, _] = self.compare([Some(lacked), known], 0, &mut |_, _, _| Ok(()))?;
            return unknown.map_or(Ok(()), |fields| Err(self.repeated(fields)));
        }
        let all = self.unite([Some(lacked), known], Repeats::Ignore, 0)?;
        if all != known {
            self.set_lacks(tail, all);
        }
        Ok(())
    }

    /// Makes the tail of each row with unique labels, among the live nodes in a range, lack the
    /// row's labels. A copy of a type needs that, since its variables are new.
    pub fn restrict_rows(&mut self, nodes: Range<usize>) -> Result<(), Failure> {
        let mut pending = if self.features.unique_rows { vec![nodes] } else { Vec::new() };
        while let Some(nodes) = pending.pop() {
            for ty in nodes.map(|index| Type(index as u32)) {
                if self.is_intricate_alias(ty) {
                    let first = self.nodes.len();
                    self.spend(1)?;
                    self.expand_live(ty);
                    pending.push(first..self.nodes.len());
                } else if self.form(ty) == Some(Form::Row(Labels::Unique))
                    && let Some(fields) = self.fields_at(ty, 0)
                {
                    self.require_lacks(self.argument(ty, 1), fields, true)?;
                }
            }
        }
        Ok(())
    }

    /// Folds the rows that are at level `boundary` or above in a type. For each such tail that
    /// lacks more than those rows say, gives a row that says the rest, for the scheme to carry.
    pub fn unstated_lacks(&mut self, ty: Type, boundary: Level) -> Result<Vec<Type>, Failure> {
        let (mut stated, mut tails) = (FxHashMap::default(), Vec::new());
        let (mut pending, visit) = (vec![ty], self.start_visit());
        while let Some(ty) = pending.pop() {
            let mut ty = self.find(ty);
            let is_young = !ty.is_frozen() && (boundary..QUANTIFIED).contains(&self.level(ty));
            if !is_young || !self.first_visit(visit, ty) {
                continue;
            }
            self.spend(1)?;
            match self.form(ty) {
                Some(Form::Row(labels)) => {
                    let Flat { whole, fields, tail } = self.flatten(ty)?;
                    let known = stated.entry(tail).or_default();
                    if labels == Labels::Unique && !self.node(tail).is_structure() {
                        *known = self.unite([fields, *known], Repeats::Ignore, 0)?;
                    }
                    ty = whole;
                }
                None => tails.extend(self.attachment(ty).lacks.map(|lacks| (ty, lacks))),
                _ => {}
            }
            pending.extend(self.arguments(ty));
        }
        let mut rows = Vec::new();
        for (tail, lacks) in tails {
            let sides = [Some(self.find(lacks)), stated.get(&tail).copied().flatten()];
            let [Some(unstated), _] = self.compare(sides, 0, &mut |_, _, _| Ok(()))? else {
                continue;
            };
            let (mut list, empty) = (Vec::new(), self.empty_row());
            self.list_fields(unstated, &mut list);
            list.iter_mut().for_each(|field| field.1 = empty);
            let fields = self.fields_of(&list, Repeats::Stack, 0)?;
            rows.push(self.join(Labels::Unique, fields, tail));
        }
        Ok(rows)
    }
}
