//! Naming the variables of one item, and the parts that it shares.

use std::fmt::Write;

use milner_ast::{Symbol, descend};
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
    generated: FxHashMap<Type, u32>,
    next: u32,
    given: FxHashMap<Type, String>,
    taken: FxHashSet<String>,
    /// The parts to print once, and whether each has been.
    pub shared: FxHashMap<Type, bool>,
}

impl Variables {
    #[inline]
    pub fn clear(&mut self) {
        if self.generated.is_empty() && self.given.is_empty() && self.shared.is_empty() {
            self.by_parameter.clear();
            self.next = 0;
        } else {
            *self = Self::default();
        }
    }

    /// Frees the names of variables whose scope has ended.
    pub fn forget(&mut self, variables: &[Type]) {
        for name in variables.iter().filter_map(|variable| self.given.remove(variable)) {
            self.taken.remove(&name);
        }
    }

    /// The number of a name that nothing has.
    fn fresh(&mut self) -> u32 {
        loop {
            self.next += 1;
            let is_taken = !self.taken.is_empty() && {
                let mut name = String::new();
                write_generated(&mut name, self.next - 1);
                self.taken.contains(&name)
            };
            if !is_taken {
                return self.next - 1;
            }
        }
    }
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
        let text = self.names.text(name);
        let mut name = if self.remaining.is_some() { clipped(text) } else { text.to_owned() };
        let length = name.len();
        // Starting from the count keeps many variables of one name linear.
        let start = if self.variables.taken.len() > 64 { self.variables.taken.len() } else { 0 };
        for suffix in start.. {
            if self.variables.taken.insert(name.clone()) {
                break;
            }
            name.truncate(length);
            let _ = write!(name, "{suffix}");
        }
        self.variables.given.insert(variable, name);
    }

    fn reserve_name(&mut self, ty: Type) {
        if let Some(name) = name_of(self.checker.graph.tag(ty)) {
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
            (Shape::Rigid, Some(name)) => return out.push_str(name),
            (_, Some(name)) => {
                // `'a'` alone would read as a character.
                let gap = if name.as_bytes().get(1) == Some(&b'\'') { " " } else { "" };
                return out.extend(["'", if is_weak { "_" } else { gap }, name]);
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
