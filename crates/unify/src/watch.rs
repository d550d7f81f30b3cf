//! Predicates that wait on variables, after Jones (1994), and what else is attached to one.
//!
//! A predicate is a type with a tag of the host's. The unifier never solves one: it queues those
//! whose variables get bound, and the host drains the queue. Joining two variables wakes only the
//! shorter list, since a predicate that has both is in both. So each is woken about log n times.

use std::collections::{BinaryHeap, VecDeque};

use crate::node::*;
use crate::{Failure, Graph, Type};

/// What a variable carries. Each is immutable and is a cell of a list, so undoing a change to the
/// variable's node undoes all of it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Attachment {
    /// The fields whose labels a row's tail cannot have.
    pub lacks: Option<Type>,
    predicate: Option<u32>,
    /// The number, from one, of the cell with the next predicate; zero at the end.
    next: u32,
    length: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Waiting,
    Woken,
    Taken,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Predicate {
    pub ty: Type,
    pub tag: u64,
    pub state: State,
}

/// The two queues may have entries that no longer apply, so a rollback need only add to them.
#[derive(Debug, Default)]
pub(crate) struct Watch {
    pub attachments: Vec<Attachment>,
    pub predicates: Vec<Predicate>,
    woken: VecDeque<u32>,
    /// Each predicate that is not taken, under a level that none of its variables is above.
    by_level: BinaryHeap<(Level, u32)>,
}

/// How many attachments and predicates there were.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct WatchMark {
    pub attachments: u32,
    pub predicates: u32,
}

impl Watch {
    #[inline(always)]
    pub fn mark(&self) -> WatchMark {
        WatchMark {
            attachments: self.attachments.len() as u32,
            predicates: self.predicates.len() as u32,
        }
    }

    #[inline(always)]
    pub fn truncate(&mut self, mark: WatchMark) {
        self.attachments.truncate(mark.attachments as usize);
        if self.predicates.len() > mark.predicates as usize {
            self.remove_predicates(mark.predicates);
        }
    }

    #[inline(never)]
    fn remove_predicates(&mut self, count: u32) {
        self.predicates.truncate(count as usize);
        if self.by_level.len() + self.woken.len() > 4 * count as usize {
            let (predicates, all) = (&self.predicates, 0..count);
            let state = |index: &u32| predicates[*index as usize].state;
            self.woken = all.clone().filter(|index| state(index) == State::Woken).collect();
            let pending = all.filter(|index| state(index) != State::Taken);
            self.by_level = pending.map(|index| (Level::MAX, index)).collect();
        }
    }

    pub fn restore(&mut self, index: u32, state: State) {
        self.predicates[index as usize].state = state;
        self.by_level.push((Level::MAX, index));
        self.woken.extend((state == State::Woken).then_some(index));
    }

    fn cell(&self, number: u32) -> Attachment {
        number.checked_sub(1).map_or_else(Attachment::default, |at| self.attachments[at as usize])
    }

    /// A variable's attachment without the predicates that were added after the mark.
    pub fn as_of(&self, variable: Node, mark: WatchMark) -> Attachment {
        let mut cell = self.cell(variable.first >> 1);
        let lacks = cell.lacks;
        while cell.predicate.is_some_and(|index| index >= mark.predicates) {
            cell = self.cell(cell.next);
        }
        Attachment { lacks, ..cell }
    }
}

impl Graph {
    pub(crate) fn attachment(&self, variable: Type) -> Attachment {
        self.watch.cell(self.node(variable).first >> 1)
    }

    pub(crate) fn attach(&mut self, variable: Type, attachment: Attachment) {
        self.watch.attachments.push(attachment);
        let number = self.watch.attachments.len() as u32;
        let node = self.edit(variable);
        node.first = number << 1 | node.first & DATED;
    }

    pub(crate) fn set_lacks(&mut self, variable: Type, lacks: Option<Type>) {
        self.attach(variable, Attachment { lacks, ..self.attachment(variable) });
    }

    /// Wakes a variable's predicates, takes its attachment off, and hands what it lacks on to the
    /// type that it is about to stand for.
    #[inline(never)]
    pub(crate) fn detach(&mut self, variable: Type, heir: Type) -> Result<(), Failure> {
        let mut cell = self.attachment(variable);
        self.edit(variable).first &= DATED;
        self.spend(cell.length)?;
        if let Some(lacked) = cell.lacks {
            self.require_lacks(heir, lacked, false)?;
        }
        while let Some(index) = cell.predicate {
            self.wake(index);
            cell = self.watch.cell(cell.next);
        }
        Ok(())
    }

    /// Leaves all that two variables carry on one of them, before they are joined.
    #[inline(never)]
    pub(crate) fn share_attachments(&mut self, mut variables: [Type; 2]) -> Result<(), Failure> {
        self.share_age(variables);
        if self.attachment(variables[0]).length > self.attachment(variables[1]).length {
            variables.reverse();
        }
        self.detach(variables[0], variables[1])
    }

    fn wake(&mut self, index: u32) {
        if self.watch.predicates[index as usize].state == State::Waiting {
            self.set_state(index, State::Woken);
            self.watch.woken.push_back(index);
        }
    }

    fn set_state(&mut self, index: u32, state: State) -> (Type, u64) {
        let predicate = &mut self.watch.predicates[index as usize];
        self.history.log_predicate(index, std::mem::replace(&mut predicate.state, state));
        (predicate.ty, predicate.tag)
    }

    /// Makes a predicate wait until one of its variables is bound, or joined to another of them.
    /// If it `is_woken`, it does not wait.
    pub fn constrain(&mut self, ty: Type, tag: u64, is_woken: bool) -> Result<(), Failure> {
        self.features.contexts = true;
        let (variables, index) = (self.variables_of(ty)?, self.watch.predicates.len() as u32);
        if variables.iter().any(|&variable| self.level(variable) == QUANTIFIED) {
            return Err(Failure::Quantified);
        }
        self.watch.predicates.push(Predicate { ty, tag, state: State::Waiting });
        self.watch.by_level.push((self.highest_level(&variables), index));
        for variable in variables {
            let (next, known) = (self.node(variable).first >> 1, self.attachment(variable));
            let length = known.length + 1;
            self.attach(variable, Attachment { predicate: Some(index), next, length, ..known });
        }
        if is_woken {
            self.wake(index);
        }
        Ok(())
    }

    /// Takes the predicate that woke first, with its tag.
    pub fn take_woken(&mut self) -> Option<(Type, u64)> {
        let is_woken = |graph: &Self, index: u32| {
            graph.watch.predicates.get(index as usize).is_some_and(|it| it.state == State::Woken)
        };
        while let Some(index) = self.watch.woken.pop_front() {
            if is_woken(self, index) {
                return Some(self.set_state(index, State::Taken));
            }
        }
        None
    }

    /// Takes the predicates with a variable at level `boundary` or above, in the order that they
    /// were made; at zero, all of them. Those levels must be settled.
    pub fn take_predicates(&mut self, boundary: Level) -> Result<Vec<(Type, u64)>, Failure> {
        let mut indexes = Vec::new();
        while self.watch.by_level.peek().is_some_and(|&(level, _)| level >= boundary) {
            indexes.extend(self.watch.by_level.pop().map(|(_, index)| index));
        }
        indexes.sort_unstable();
        indexes.dedup();
        let predicates = &self.watch.predicates;
        indexes
            .retain(|&at| predicates.get(at as usize).is_some_and(|it| it.state != State::Taken));
        let level_of = |&index: &u32| {
            let variables = self.variables_of(self.watch.predicates[index as usize].ty)?;
            Ok(self.highest_level(&variables))
        };
        let levels: Result<Vec<Level>, Failure> = indexes.iter().map(level_of).collect();
        let levels = levels.inspect_err(|_| {
            self.watch.by_level.extend(indexes.iter().map(|&index| (Level::MAX, index)));
        })?;
        let mut taken = Vec::new();
        for (index, level) in indexes.into_iter().zip(levels) {
            if level >= boundary {
                taken.push(self.set_state(index, State::Taken));
            } else {
                // A rollback may raise the level again.
                self.set_state(index, self.watch.predicates[index as usize].state);
                self.watch.by_level.push((level, index));
            }
        }
        Ok(taken)
    }

    fn highest_level(&self, variables: &[Type]) -> Level {
        variables.iter().map(|&variable| self.level(variable)).max().unwrap_or(0)
    }

    /// The variables of a type, rigid ones too, each once.
    pub fn variables_of(&mut self, ty: Type) -> Result<Vec<Type>, Failure> {
        let (mut variables, mut pending, visit) = (Vec::new(), vec![ty], self.start_visit());
        while let Some(ty) = pending.pop() {
            let ty = self.find(ty);
            if !ty.is_frozen() && self.first_visit(visit, ty) {
                self.spend(1)?;
                variables.extend((!self.node(ty).is_structure()).then_some(ty));
                pending.extend(self.arguments(ty).rev());
            }
        }
        Ok(variables)
    }
}
