//! A growing array whose older part is shared among threads.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

/// An array that can [seal](Layered::seal) what it holds. Sealed items keep their positions,
/// never change, and are shared with each [sibling](Layered::sibling), not copied.
#[derive(Debug)]
pub struct Layered<T> {
    /// Each with the position of its first item.
    layers: Vec<(usize, Arc<Vec<T>>)>,
    sealed: usize,
    own: Vec<T>,
}

impl<T> Default for Layered<T> {
    fn default() -> Self {
        Self { layers: Vec::new(), sealed: 0, own: Vec::new() }
    }
}

impl<T> Layered<T> {
    /// How many items there are, sealed or not.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.sealed + self.own.len()
    }

    /// How many items are sealed. They are the first.
    #[inline(always)]
    pub fn sealed(&self) -> usize {
        self.sealed
    }

    /// The items that are not sealed.
    #[inline(always)]
    pub fn own(&mut self) -> &mut Vec<T> {
        &mut self.own
    }

    /// The item at a position.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.own.get(index.wrapping_sub(self.sealed)).or_else(|| self.sealed_from(index).first())
    }

    /// Items that were added with no sealing between them.
    #[inline(always)]
    pub fn run(&self, start: usize, length: usize) -> &[T] {
        &self.own.get(start.wrapping_sub(self.sealed)..).unwrap_or_else(|| self.sealed_from(start))
            [..length]
    }

    #[cold]
    #[inline(never)]
    fn sealed_from(&self, index: usize) -> &[T] {
        let below = &self.layers[..self.layers.partition_point(|&(start, _)| start <= index)];
        below.last().and_then(|(start, items)| items.get(index - start..)).unwrap_or_default()
    }

    /// Seals all the items, without moving them.
    pub fn seal(&mut self) {
        if !self.own.is_empty() {
            let start = self.sealed;
            self.sealed += self.own.len();
            self.layers.push((start, Arc::new(std::mem::take(&mut self.own))));
        }
    }

    /// An array of just the sealed items.
    pub fn sibling(&self) -> Self {
        Self { layers: self.layers.clone(), sealed: self.sealed, own: Vec::new() }
    }
}

impl<T> Index<usize> for Layered<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        self.get(index).expect("no such item")
    }
}

impl<T> IndexMut<usize> for Layered<T> {
    /// Panics if the item is sealed.
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.own[index.wrapping_sub(self.sealed)]
    }
}
