//! The items that one view has copied so far.

use rustc_hash::FxHashMap;

use super::Item;

/// A view of a larger signature pays only for the items that it copies.
const DENSE: u32 = 64;

#[derive(Debug, Default)]
pub(super) struct Copies {
    first: Box<[Option<Item>]>,
    rest: Option<Box<FxHashMap<u32, Item>>>,
}

impl Copies {
    #[inline]
    pub fn get(&self, position: u32) -> Option<Item> {
        match self.first.get(position as usize) {
            Some(&copy) => copy,
            None => self.rest.as_ref()?.get(&position).copied(),
        }
    }

    /// Returns how many items' worth of memory that took. The view has `count` items.
    pub fn insert(&mut self, position: u32, item: Item, count: u32) -> usize {
        if count > DENSE {
            self.rest.get_or_insert_default().insert(position, item);
            return 2;
        }
        let is_new = self.first.is_empty();
        if is_new {
            self.first = vec![None; count as usize].into();
        }
        self.first[position as usize] = Some(item);
        if is_new { count as usize } else { 0 }
    }
}
