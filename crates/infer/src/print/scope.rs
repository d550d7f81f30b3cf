//! What each name stands for in the signatures being printed, and the numbers that tell apart
//! the things of one name that an item mentions.

use milner_ast::Symbol;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::environment::Namespace;

pub(super) type Key = (Namespace, Symbol);

#[derive(Clone, Copy, Debug)]
struct Binding {
    /// The number of a type, a module or a module type.
    entity: u32,
    /// Its position in `Scope::bound`.
    position: u32,
}

#[derive(Debug, Default)]
pub(super) struct Scope {
    bindings: FxHashMap<Key, SmallVec<[Binding; 2]>>,
    /// The keys of `bindings`, in the order that they were pushed.
    bound: Vec<Key>,
    /// Where the types of the group being printed start in `bound`.
    group: usize,
    /// The names that the current item uses for something shadowed, each with its meanings'
    /// numbers.
    ambiguous: FxHashMap<Key, FxHashMap<u32, u32>>,
    /// Whether a name has become ambiguous, or got a second meaning, since this was last taken.
    has_changed: bool,
}

impl Scope {
    pub fn bind(&mut self, namespace: Namespace, name: Symbol, entity: u32) {
        let position = self.bound.len() as u32;
        self.bindings.entry((namespace, name)).or_default().push(Binding { entity, position });
        self.bound.push((namespace, name));
    }

    pub fn depth(&self) -> usize {
        self.bound.len()
    }

    pub fn unbind(&mut self, depth: usize) {
        for key in self.bound.drain(depth..) {
            self.bindings.get_mut(&key).and_then(SmallVec::pop);
        }
    }

    /// The types bound from now on are declared together. Says whether that may change how a
    /// name is printed.
    #[inline]
    pub fn start_group(&mut self) -> bool {
        let had_group = std::mem::replace(&mut self.group, self.bound.len()) != self.bound.len();
        let had_numbers = !self.ambiguous.is_empty();
        if had_numbers {
            (self.ambiguous, self.has_changed) = Default::default();
        }
        had_group || had_numbers
    }

    /// Whether the item just printed may have a name without the number that it now needs.
    #[inline]
    pub fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }

    #[inline]
    fn stack(&self, key: Key) -> &[Binding] {
        if self.bound.is_empty() {
            &[]
        } else {
            self.bindings.get(&key).map_or(&[], SmallVec::as_slice)
        }
    }

    #[inline]
    pub fn latest(&self, key: Key) -> Option<u32> {
        self.stack(key).last().map(|binding| binding.entity)
    }

    pub fn has(&self, key: Key, entity: u32) -> bool {
        self.stack(key).iter().any(|binding| binding.entity == entity)
    }

    fn is_in_group(&self, key: Key, binding: Binding) -> bool {
        key.0 == Namespace::Type && binding.position as usize >= self.group
    }

    /// Whether only the group being printed binds a name.
    pub fn is_only_in_group(&self, key: Key) -> bool {
        matches!(*self.stack(key), [only] if self.is_in_group(key, only))
    }

    /// The number to print after a name that stands for `entity`, and otherwise for `latest`.
    #[inline]
    pub fn number(&mut self, key: Key, entity: u32, latest: u32) -> Option<u32> {
        let is_plain =
            entity == latest && (self.ambiguous.is_empty() || !self.ambiguous.contains_key(&key));
        if is_plain { None } else { self.ambiguous_number(key, entity, latest) }
    }

    /// As in OCaml, the latest meaning is the first, and the others count in order of use. A type
    /// of the group being printed counts only if it is used.
    #[cold]
    fn ambiguous_number(&mut self, key: Key, entity: u32, latest: u32) -> Option<u32> {
        let is_own = self.stack(key).last().is_some_and(|&last| self.is_in_group(key, last));
        if !self.ambiguous.contains_key(&key) {
            self.has_changed = true;
            self.ambiguous.insert(key, (!is_own).then_some((latest, 1)).into_iter().collect());
        }
        let numbers = self.ambiguous.get_mut(&key)?;
        // Earlier uses of the group's own type were not counted, so the next printing starts.
        if self.has_changed && numbers.is_empty() {
            return None;
        }
        let next = numbers.len() as u32 + 1;
        let number = *numbers.entry(entity).or_insert(next);
        self.has_changed |= number == next && next == 2;
        (numbers.len() > 1).then_some(number)
    }
}
