//! The names of rigid variables, which the graph holds as tags, and of labels.

use std::sync::Arc;

use milner_unify::Layered;
use rustc_hash::FxHashMap;

/// An odd tag is that of a kept name, and an even one that of a name that goes with its variable.
#[derive(Debug, Default)]
pub(crate) struct Names {
    live: Vec<Box<str>>,
    kept: Layered<Box<str>>,
    /// The positions of the kept names that are not sealed, and of those that are.
    positions: FxHashMap<Box<str>, u32>,
    sealed: Vec<Arc<FxHashMap<Box<str>, u32>>>,
}

impl Names {
    pub fn add(&mut self, name: &str) -> u32 {
        self.live.push(name.into());
        2 * self.live.len() as u32
    }

    pub fn get(&self, tag: u32) -> Option<&str> {
        match tag % 2 {
            0 => self.live.get((tag as usize / 2).checked_sub(1)?),
            _ => self.kept.get(tag as usize / 2),
        }
        .map(|name| &**name)
    }

    /// A tag for the same name that outlives its variable.
    pub fn keep(&mut self, tag: u32) -> u32 {
        if tag % 2 == 1 {
            return tag;
        }
        2 * self.intern(&self.live[tag as usize / 2 - 1].clone()) + 1
    }

    /// The position of a name among those that are kept, which is a label's number.
    pub fn intern(&mut self, name: &str) -> u32 {
        let mut tables =
            std::iter::once(&self.positions).chain(self.sealed.iter().map(Arc::as_ref));
        tables.find_map(|table| table.get(name).copied()).unwrap_or_else(|| {
            self.kept.own().push(name.into());
            *self.positions.entry(name.into()).or_insert(self.kept.count() as u32 - 1)
        })
    }

    pub fn label(&self, number: u32) -> &str {
        &self.kept[number as usize]
    }

    pub fn live_count(&self) -> usize {
        self.live.len()
    }

    #[inline]
    pub fn truncate(&mut self, live_count: usize) {
        self.live.truncate(live_count);
    }

    pub fn seal(&mut self) {
        self.kept.seal();
        if !self.positions.is_empty() {
            self.sealed.push(Arc::new(std::mem::take(&mut self.positions)));
        }
    }

    pub fn sibling(&self) -> Self {
        Self { kept: self.kept.sibling(), sealed: self.sealed.clone(), ..Self::default() }
    }
}
