//! Ages: what the occurs check remembers, so that it seldom walks a large type twice.
//!
//! A node has no age until a full check passes through it. From then on it is *dated*, and each
//! variable under a dated structure is dated and at least as old. So a variable cannot occur
//! under a structure that is older than it, and one with no age cannot occur under any dated
//! structure: the check stops there.
//!
//! When a dated variable is bound, all that it now stands for must become as old as it is. A new
//! variable gets just that age. Those under a structure that the check had to enter again become
//! the oldest of all, so that the next check stops there. That is a heuristic: it makes the usual
//! shapes linear, and [`Graph::unify_batched`] bounds the worst case.

use crate::node::DATED;
use crate::{Graph, Type};

/// Lower is older.
pub(crate) type Age = u32;

pub(crate) const UNDATED: Age = 0;
/// The age of a type with no variable.
const GROUND: Age = 1;
const YOUNGEST: Age = Age::MAX - 1;

#[derive(Debug, Default)]
pub(crate) struct Ages {
    /// By the index of a live node. It grows only as far as dating needs.
    pub of_node: Vec<Age>,
    /// How many times variables were made the oldest.
    pub eras: u32,
    /// The nodes that the rollback in progress has left with no age.
    undated: Vec<Type>,
}

impl Ages {
    #[inline(always)]
    pub fn of(&self, live: Type) -> Age {
        self.of_node.get(live.0 as usize).copied().unwrap_or(UNDATED)
    }

    #[inline(always)]
    pub fn are_unused(&self) -> bool {
        self.of_node.is_empty()
    }

    pub fn restore(&mut self, live: Type, age: Age) {
        self.set(live, age);
        self.undated.extend((age == UNDATED).then_some(live));
    }

    pub fn set(&mut self, live: Type, age: Age) {
        if self.of_node.len() <= live.0 as usize {
            self.of_node.resize(live.0 as usize + 1, UNDATED);
        }
        self.of_node[live.0 as usize] = age;
    }
}

/// The ages that one occurs check works with.
#[derive(Clone, Copy)]
pub(crate) struct Dating {
    /// That of the oldest variable bound since the last check. Nothing older has changed.
    horizon: Age,
    oldest: Age,
}

impl Dating {
    #[inline(always)]
    pub fn skips(self, age: Age) -> bool {
        age != UNDATED && age < self.horizon
    }
}

impl Graph {
    pub(crate) fn start_dating(&mut self) -> Dating {
        let bound = self.bindings[self.checked..].iter().map(|&(variable, _)| variable);
        let ages = bound.map(|variable| self.ages.of(variable)).filter(|&age| age != UNDATED);
        let horizon = ages.min().unwrap_or(Age::MAX);
        if horizon != Age::MAX && self.ages.eras < YOUNGEST - GROUND - 1 {
            self.ages.eras += 1;
        }
        Dating { horizon, oldest: (YOUNGEST - self.ages.eras).min(horizon) }
    }

    /// Dates a structure that the check has finished, and the variables among its arguments.
    pub(crate) fn date_structure(&mut self, ty: Type, dating: Dating) {
        let (node, is_entered_again) = (self.nodes[ty.0 as usize], self.ages.of(ty) != UNDATED);
        let mut youngest = GROUND;
        for index in 0..self.unguarded_count(node) {
            let argument = self.argument_of(ty, node, index);
            youngest = youngest.max(self.date_part(argument, is_entered_again, dating));
        }
        self.set_age(ty, youngest);
    }

    /// The age of a part that the check has passed. A variable gets one here.
    pub(crate) fn date_part(&mut self, part: Type, make_oldest: bool, dating: Dating) -> Age {
        let part = self.find(part);
        if part.is_frozen() {
            return GROUND;
        }
        if !self.node(part).is_structure() && !dating.skips(self.ages.of(part)) {
            let age = if make_oldest { dating.oldest } else { dating.horizon.min(YOUNGEST) };
            self.set_age(part, age);
        }
        self.ages.of(part)
    }

    /// Dates again what a rollback has undated, at no more cost than it had the first time. A
    /// host that tries one large type many times then walks it twice, not each time.
    #[inline]
    pub(crate) fn date_again(&mut self) {
        if self.ages.undated.is_empty() {
            return;
        }
        let (mut undated, waiting) = (std::mem::take(&mut self.ages.undated), self.bindings.len());
        if self.checked == waiting {
            undated.retain(|ty| ty.index() < self.nodes.len());
            self.bindings.extend(undated.into_iter().map(|ty| (ty, ty)));
            // The graph is acyclic, and a limit only leaves some nodes undated.
            _ = self.find_cycle::<true>();
            self.bindings.truncate(waiting);
        }
    }

    /// Gives two variables that are about to be joined the age of the older.
    pub(crate) fn share_age(&mut self, variables: [Type; 2]) {
        let ages = variables.map(|variable| self.ages.of(variable));
        if let Some(age) = ages.into_iter().filter(|&age| age != UNDATED).min() {
            variables.into_iter().for_each(|variable| self.set_age(variable, age));
        }
    }

    fn set_age(&mut self, live: Type, age: Age) {
        let former = self.ages.of(live);
        if former != age {
            self.history.log_age(live, former);
            self.ages.set(live, age);
            // The flag may outlast the age, so it needs no undoing.
            let node = &mut self.nodes[live.0 as usize];
            node.first |= if node.is_structure() { 0 } else { DATED };
        }
    }
}
