//! The names of rigid variables. The graph holds each as a tag.

use milner_unify::Layered;
use rustc_hash::FxHashMap;

/// An odd tag is that of a kept name, and an even one that of a name that goes with its variable.
#[derive(Debug, Default)]
pub(crate) struct Names {
    live: Vec<Box<str>>,
    kept: Layered<Box<str>>,
    /// Of the kept names that are not sealed.
    tags: FxHashMap<Box<str>, u32>,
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
        *self.tags.entry(self.live[tag as usize / 2 - 1].clone()).or_insert_with_key(|name| {
            self.kept.own().push(name.clone());
            2 * self.kept.count() as u32 - 1
        })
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
        self.tags.clear();
    }

    pub fn sibling(&self) -> Self {
        Self { kept: self.kept.sibling(), ..Self::default() }
    }
}
