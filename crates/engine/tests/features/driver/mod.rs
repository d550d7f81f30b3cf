//! Turns bytes into uses of rows, predicates, quantifiers, aliases, higher kinds and recursive
//! types, and panics if the engine is wrong.

mod build;
mod calls;
mod language;
mod misuse;
mod predicates;
mod read;
mod schemes;
mod terms;
mod trips;
mod unify;
mod untrusted;

pub use self::calls::compare;
pub use self::misuse::misuse;
pub use self::untrusted::{any_graph, any_text, any_tokens};

/// A supply of choices. Any bytes will do, and zeros follow the last.
struct Choices<'a>(&'a [u8]);

impl Choices<'_> {
    fn below(&mut self, bound: usize) -> usize {
        usize::from(self.0.split_off_first().copied().unwrap_or(0)) % bound
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    fn among<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// One of the latest items, more often than not.
    fn recent<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        let choice = self.below(256);
        let distance = if choice < 160 { choice % 4 } else { choice };
        items.iter().rev().nth(distance.checked_rem(items.len())?).cloned()
    }

    /// A budget that may run out anywhere in a call.
    fn budget(&mut self) -> milner_engine::Budget {
        let mut budget = milner_engine::Budget::default();
        budget.steps = (self.below(256) >> self.below(5)) as u64;
        budget
    }
}
