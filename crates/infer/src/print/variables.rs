//! Naming the variables of one item, and the parts that it shares.

use std::fmt::Write;
use std::ops::Range;

use milner_ast::{Names, Symbol, descend};
use milner_generalize::is_quantified;
use milner_unify::{Shape, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Printer;
use crate::error::{Checked, clipped};
use crate::types::name_of;

/// A type of more nodes than this, as a tree, has its shared parts named.
const LARGEST_TREE: u64 = 20_000;
/// No smaller part gets a name.
const SMALLEST_NAMED: u64 = 12;
/// A walk as a tree gives way to one as a graph after this many nodes.
const QUICK_SURVEY: u32 = 200;

#[derive(Debug, Default)]
pub(super) struct Variables {
    /// The number of each untagged parameter's name plus one, by the parameter's number.
    by_parameter: Vec<u32>,
    /// Where the item's text has the names of parameters, by their numbers.
    pub spelt: Vec<Option<(Type, Range<usize>)>>,
    generated: FxHashMap<Type, u32>,
    next: u32,
    given: FxHashMap<Type, Given>,
    /// The given names of one letter, as bits from `a`; they are by far the commonest.
    taken_letters: u32,
    taken: FxHashSet<String>,
    /// The parts to print once, and whether each has been.
    pub shared: FxHashMap<Type, bool>,
}

/// A name from the program, and the number that tells it from an earlier one.
type Given = (Symbol, Option<u32>);

fn letter_bit(name: &str) -> Option<u32> {
    if let &[letter @ b'a'..=b'z'] = name.as_bytes() { Some(1 << (letter - b'a')) } else { None }
}

impl Variables {
    #[inline]
    pub fn clear(&mut self) {
        // Clearing a table takes time in proportion to the most that it has held.
        if self.generated.len() + self.given.len() + self.shared.len() > 16 {
            *self = Self::default();
        }
        self.by_parameter.clear();
        self.spelt.clear();
        self.generated.clear();
        self.given.clear();
        self.taken.clear();
        self.shared.clear();
        (self.next, self.taken_letters) = (0, 0);
    }

    /// Says whether the name was free.
    fn take(&mut self, name: &str) -> bool {
        let Some(bit) = letter_bit(name) else { return self.taken.insert(name.to_owned()) };
        let before = self.taken_letters;
        self.taken_letters |= bit;
        before & bit == 0
    }

    /// Frees the names of variables whose scope has ended.
    pub fn forget(&mut self, variables: &[Type], names: &Names) {
        for (name, suffix) in variables.iter().filter_map(|variable| self.given.remove(variable)) {
            let name = suffixed(names.text(name), suffix);
            self.taken_letters &= !letter_bit(&name).unwrap_or(0);
            self.taken.remove(&name);
        }
    }

    /// The number of a name that nothing has.
    fn fresh(&mut self) -> u32 {
        loop {
            let number = self.next;
            self.next += 1;
            let is_taken = match number {
                ..26 => self.taken_letters >> number & 1 == 1,
                _ if self.taken.is_empty() => false,
                _ => {
                    let mut name = String::new();
                    write_generated(&mut name, number);
                    self.taken.contains(&name)
                }
            };
            if !is_taken {
                return number;
            }
        }
    }
}

fn suffixed(name: &str, suffix: Option<u32>) -> String {
    suffix.map_or_else(|| name.to_owned(), |suffix| format!("{name}{suffix}"))
}

/// `a` to `z`, then `a1`.
#[inline]
fn write_generated(out: &mut String, number: u32) {
    out.push(char::from(b'a' + (number % 26) as u8));
    if number >= 26 {
        let _ = write!(out, "{}", number / 26);
    }
}

/// A node's size as a tree, and how many arguments of others it is.
type Census = FxHashMap<Type, (u64, u32)>;

impl Printer<'_> {
    /// Gives a variable the name that the program did, or that with a number after it.
    pub(super) fn give_name(&mut self, variable: Type, name: Symbol) {
        if name == Symbol::UNDERSCORE || self.variables.given.contains_key(&variable) {
            return;
        }
        let (text, variables) = (self.names.text(name), &mut self.variables);
        let mut suffix = None;
        if !variables.take(text) {
            // Starting from the count keeps many variables of one name linear.
            let start = if variables.taken.len() > 64 { variables.taken.len() as u32 } else { 0 };
            suffix = (start..).find(|&suffix| variables.take(&suffixed(text, Some(suffix))));
        }
        variables.given.insert(variable, (name, suffix));
    }

    /// Reserves a variable's name while printing, unless a generated one may have taken it.
    #[inline]
    pub(super) fn reserve_name_late(&mut self, ty: Type) -> bool {
        let is_in_time = self.checker.graph.tag(ty) == 0
            || self.variables.next == 0
            || self.variables.given.contains_key(&ty);
        self.reserve_name(ty);
        is_in_time
    }

    #[inline]
    fn reserve_name(&mut self, ty: Type) {
        // `(type _a)` must not give a variable the look of a weak one.
        if let Some(name) = name_of(self.checker.graph.tag(ty))
            && (self.checker.graph.shape(ty) == Shape::Rigid
                || !self.names.text(name).starts_with('_'))
        {
            self.give_name(ty, name);
        }
    }

    /// Reserves the names in a type that is about to be printed, and finds what it shares.
    pub(super) fn survey(&mut self, ty: Type) -> Checked {
        let mut budget = self.remaining.unwrap_or(QUICK_SURVEY);
        if self.survey_tree(ty, &mut budget)? || self.remaining.is_some() {
            return Ok(());
        }
        let mut census = Census::default();
        if self.survey_graph(ty, &mut census)? > LARGEST_TREE {
            let shared =
                census.into_iter().filter(|&(_, (size, uses))| uses > 1 && size >= SMALLEST_NAMED);
            for (ty, _) in shared {
                self.variables.shared.entry(ty).or_insert(false);
            }
        }
        Ok(())
    }

    /// Says whether the budget was enough.
    fn survey_tree(&mut self, ty: Type, budget: &mut u32) -> Checked<bool> {
        let Some(left) = budget.checked_sub(1) else { return Ok(false) };
        *budget = left;
        let ty = self.visible(ty)?;
        self.reserve_name(ty);
        for index in 0..self.checker.graph.argument_count(ty) {
            if !self.survey_tree(self.checker.graph.argument(ty, index), budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn survey_graph(&mut self, ty: Type, census: &mut Census) -> Checked<u64> {
        let ty = self.visible(ty)?;
        let count = self.checker.graph.argument_count(ty);
        if count == 0 {
            self.reserve_name(ty);
            return Ok(1);
        }
        if let Some((size, uses)) = census.get_mut(&ty) {
            *uses += 1;
            return Ok(*size);
        }
        self.checker.spend(1)?;
        let mut size = 1u64;
        for index in 0..count {
            let argument = self.checker.graph.argument(ty, index);
            size = size
                .saturating_add(descend(self, |printer| printer.survey_graph(argument, census))?);
        }
        census.insert(ty, (size, 1));
        Ok(size)
    }

    /// Prints the name of a variable, or of a shared part.
    pub(super) fn variable(&mut self, ty: Type) {
        let (graph, out) = (&self.checker.graph, &mut self.layout.text);
        let (shape, variables) = (graph.shape(ty), &mut self.variables);
        let given = if variables.given.is_empty() { None } else { variables.given.get(&ty) };
        let weak_names = &mut self.checker.weak_names;
        let is_weak = shape == Shape::Variable
            && !is_quantified(graph, ty)
            && (self.remaining.is_none() || weak_names.contains_key(&ty));
        match (shape, given) {
            (_, Some(&(name, suffix))) => {
                let name = self.names.text(name);
                // `'a'` alone would read as a character.
                let quote = if name.as_bytes().get(1) == Some(&b'\'') { "' " } else { "'" };
                out.push_str(if shape == Shape::Rigid {
                    ""
                } else if is_weak {
                    "'_"
                } else {
                    quote
                });
                match self.remaining {
                    Some(_) => out.push_str(&clipped(name)),
                    None => out.push_str(name),
                }
                return out.extend(suffix.map(|suffix| suffix.to_string()));
            }
            _ if is_weak => {
                let next = weak_names.len() as u32 + 1;
                let _ = write!(out, "'_weak{}", weak_names.entry(ty).or_insert(next));
                return;
            }
            _ => out.push('\''),
        }
        let number = match shape {
            Shape::Parameter(number) if graph.tag(ty) == 0 => {
                let index = number as usize;
                if index >= variables.by_parameter.len() {
                    variables.by_parameter.resize(index + 1, 0);
                }
                if variables.by_parameter[index] == 0 {
                    variables.by_parameter[index] = variables.fresh() + 1;
                }
                variables.by_parameter[index] - 1
            }
            _ => match variables.generated.get(&ty) {
                Some(&number) => number,
                None => {
                    let number = variables.fresh();
                    *variables.generated.entry(ty).or_insert(number)
                }
            },
        };
        write_generated(out, number);
    }
}
