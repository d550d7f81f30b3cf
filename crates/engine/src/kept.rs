//! Kept schemes, and the end of a top-level definition.
//!
//! A closed scheme is kept as a stencil, once however often it is kept. One with a weak variable
//! stays a live type, which the graph retains when all the others are freed.

use hashbrown::HashTable;
use milner_unify::{Layered, Stencil};

use crate::ids::{Id, Kind};
use crate::schemes::Body;
use crate::{Engine, Error, RawType, Scheme};

/// How many retained structures the end of a definition looks into for a weak variable, before
/// it takes the scheme to have one. A large weak type is thus not walked once for each use.
const PATIENCE: usize = 64;
/// Fewer nodes than this are not worth a collection.
const SLACK: usize = 4096;

#[derive(Clone, Copy, Debug)]
struct Slot<T> {
    origin: u64,
    scheme: T,
    /// How often it was kept and not forgotten. At the most, it stays for ever.
    holders: u32,
}

#[derive(Debug)]
pub(crate) struct Slots<T> {
    all: Layered<Slot<T>>,
    free: Vec<u32>,
}

impl<T> Default for Slots<T> {
    fn default() -> Self {
        Self { all: Layered::default(), free: Vec::new() }
    }
}

impl<T: Copy> Slots<T> {
    #[inline(always)]
    pub fn get(&self, id: Id) -> Option<T> {
        let slot = self.all.get(id.position())?;
        (slot.origin == id.origin && slot.holders > 0).then_some(slot.scheme)
    }

    #[inline]
    fn add(&mut self, origin: u64, scheme: T) -> usize {
        let slot = Slot { origin, scheme, holders: 1 };
        let Some(position) = self.free.pop() else {
            self.all.own().push(slot);
            return self.all.count() - 1;
        };
        self.all[position as usize] = slot;
        position as usize
    }

    fn hold(&mut self, position: usize) -> u64 {
        if position >= self.all.sealed() {
            self.all[position].holders = self.all[position].holders.saturating_add(1);
        }
        self.all[position].origin
    }

    /// Returns whether that was the last holder.
    fn release(&mut self, position: usize) -> bool {
        if position < self.all.sealed() || self.all[position].holders == u32::MAX {
            return false;
        }
        self.all[position].holders -= 1;
        self.free.extend((self.all[position].holders == 0).then_some(position as u32));
        self.all[position].holders == 0
    }

    /// Lets `change` replace the schemes that are held and not sealed.
    fn update(&mut self, change: impl FnOnce(&mut [T])) {
        let mut held: Vec<_> = self.all.own().iter_mut().filter(|it| it.holders > 0).collect();
        let mut schemes: Vec<T> = held.iter().map(|slot| slot.scheme).collect();
        change(&mut schemes);
        held.iter_mut().zip(schemes).for_each(|(slot, scheme)| slot.scheme = scheme);
    }
}

#[derive(Debug, Default)]
pub(crate) struct Kept {
    pub closed: Slots<Stencil>,
    pub weak: Slots<RawType>,
    /// The positions of the closed schemes that are not sealed, with their hashes.
    table: HashTable<(u32, u32)>,
    /// Whether a scheme was freed since the last collection.
    has_garbage: bool,
    /// How many nodes and slots the last collection left.
    survivors: usize,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Kept {
    fn index(&mut self, position: usize, hash: u32) {
        self.table.insert_unique(spread(hash), (position as u32, hash), |&(_, hash)| spread(hash));
    }

    pub fn seal(&mut self) {
        self.closed.all.seal();
        self.closed.free.clear();
        self.table = HashTable::new();
    }

    pub fn sibling(&self) -> Self {
        let closed = Slots { all: self.closed.all.sibling(), free: Vec::new() };
        Self { closed, ..Self::default() }
    }
}

impl Engine {
    /// Ends a top-level definition: [keeps](Engine::keep) its schemes, gives each its new id, and
    /// frees every other type, scheme, scope and snapshot for reuse. It takes time in proportion
    /// to the schemes, not to what is freed.
    ///
    /// A scheme may have weak variables. They stay shared among the schemes that have them, and
    /// a later definition can bind them. After an error nothing is freed.
    ///
    /// ```
    /// # use milner_engine::{Engine, Scheme};
    /// # let mut engine = Engine::new();
    /// # let (_, _) = (engine.constant("int"), engine.declare("ref", 1));
    /// // let r = ref …, which the value restriction does not generalize
    /// let mut r = [Scheme::from(engine.parse("'a ref")?)];
    /// engine.end_definition(&mut r)?;
    /// assert_eq!(engine.print_scheme(r[0])?, "'_weak1 ref");
    ///
    /// let (found, expected) = (engine.instantiate(r[0])?, engine.parse("(int -> int) ref")?);
    /// engine.unify(found, expected)?;
    /// engine.end_definition(&mut [])?;
    /// assert_eq!(engine.print_scheme(r[0])?, "(int -> int) ref");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn end_definition(&mut self, schemes: &mut [Scheme]) -> Result<(), Error> {
        schemes.iter().try_for_each(|&scheme| self.body_of(scheme).map(drop))?;
        self.check_deferred()?;
        let (mut weak, mut bodies) = (Vec::new(), Vec::new());
        for scheme in schemes {
            let (Kind::Live | Kind::Frozen | Kind::Constant) = scheme.0.kind() else { continue };
            let body = self.body_of(*scheme)?.root();
            match self.keep_closed(body, PATIENCE)? {
                Some(kept) => *scheme = kept,
                None => {
                    weak.push(scheme);
                    bodies.push(body);
                }
            }
        }
        self.free_all_but(&mut bodies);
        for (scheme, body) in weak.into_iter().zip(bodies) {
            let origin = self.stamps.new_origin();
            *scheme = Scheme(Id::of(Kind::Weak, self.kept.weak.add(origin, body), origin));
        }
        self.collect_if_due();
        Ok(())
    }

    /// A copy of a scheme that no rollback or reset removes, as for a prelude. The scheme must
    /// quantify all its variables; [`Engine::end_definition`] keeps any. Equal copies are one,
    /// with one id, unless [`Engine::share`] came between, so keeping one again takes no memory.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let scope = engine.enter()?;
    /// let ty = engine.parse("'a -> 'a")?;
    /// let id = engine.generalize(scope, ty)?;
    /// let id = engine.keep(id)?;
    /// engine.reset();
    /// assert_eq!(engine.print_scheme(id)?, "'a -> 'a");
    /// assert_eq!(engine.parse_scheme("'b -> 'b")?, id);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn keep(&mut self, scheme: Scheme) -> Result<Scheme, Error> {
        let body = self.body_of(scheme)?;
        self.check_deferred()?;
        match body {
            Body::Live(body) => self.keep_closed(body, usize::MAX)?.ok_or(Error::NotClosed),
            Body::Closed(_) => {
                self.kept.closed.hold(scheme.0.position());
                Ok(scheme)
            }
        }
    }

    /// Gives up a kept scheme. Once it is forgotten as often as it was kept, its id is stale, and
    /// the end of a later definition or a reset reuses its memory. No rollback brings it back.
    /// A scheme that is [shared](Engine::share), or that was never kept, is left alone.
    ///
    /// ```
    /// # use milner_engine::{Engine, Error};
    /// # let mut engine = Engine::new();
    /// let id = engine.parse_scheme("'a -> 'a")?;
    /// engine.forget(id)?;
    /// assert_eq!(engine.instantiate(id), Err(Error::Stale));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn forget(&mut self, scheme: Scheme) -> Result<(), Error> {
        let position = scheme.0.position();
        match self.body_of(scheme)? {
            Body::Closed(stencil) if self.kept.closed.release(position) => {
                let hash = spread(self.graph.hash_stencil(stencil) as u32);
                let entry = self.kept.table.find_entry(hash, |entry| entry.0 as usize == position);
                entry.expect("a held scheme is indexed").remove();
                self.kept.has_garbage = true;
            }
            Body::Live(_) if scheme.0.kind() == Kind::Weak => {
                self.kept.has_garbage |= self.kept.weak.release(position);
            }
            _ => {}
        }
        Ok(())
    }

    /// Removes all types, schemes, scopes and snapshots, and counts work from zero. Constructors,
    /// constants, [kept](Engine::keep) schemes and the memory stay.
    ///
    /// ```
    /// # use milner_engine::{Engine, Error};
    /// # let mut engine = Engine::new();
    /// let (int, unknown) = (engine.constant("int"), engine.variable()?);
    /// engine.reset();
    /// assert_eq!(engine.print(int)?, "int");
    /// assert_eq!(engine.print(unknown), Err(Error::Stale));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn reset(&mut self) {
        // A failure is undone, so no weak variable is left in a cycle.
        _ = self.check_deferred();
        self.graph.drop_new_predicates();
        self.free_all_but(&mut []);
        self.collect_if_due();
        self.graph.restart_steps();
    }

    /// `None` if the scheme has a variable that it does not quantify.
    #[inline]
    fn keep_closed(&mut self, body: RawType, patience: usize) -> Result<Option<Scheme>, Error> {
        let stencil = self.graph.stencil(body, patience, |tag| self.names.keep(tag));
        let Some(stencil) = stencil.map_err(Error::stopped)? else { return Ok(None) };
        let (hash, kept) = (self.graph.hash_stencil(stencil) as u32, &mut self.kept);
        let is_equal = |&(position, other): &(u32, u32)| {
            let known = || kept.closed.all[position as usize].scheme;
            other == hash && self.graph.are_equal_stencils(stencil, known())
        };
        let (position, origin) = match kept.table.find(spread(hash), is_equal) {
            Some(&(position, _)) => {
                self.graph.discard_stencil(stencil);
                (position as usize, kept.closed.hold(position as usize))
            }
            None => {
                let origin = self.stamps.new_origin();
                let position = kept.closed.add(origin, stencil);
                kept.index(position, hash);
                (position, origin)
            }
        };
        Ok(Some(Scheme(Id::of(Kind::Closed, position, origin))))
    }

    #[inline]
    fn free_all_but(&mut self, bodies: &mut [RawType]) {
        self.origins.iter_mut().for_each(|it| it.end_definition(self.graph.retained_count()));
        self.graph.retain(bodies, |tag| self.names.keep(tag));
        self.generalizer.reset();
        self.stamps.truncate(0);
        self.scopes.clear();
        self.snapshots.clear();
        self.names.truncate(0);
    }

    /// Waits until memory has doubled, so that each collection is paid for by what was added.
    #[inline]
    fn collect_if_due(&mut self) {
        if self.kept.has_garbage && self.graph.node_count() > 2 * self.kept.survivors + SLACK {
            self.collect();
        }
    }

    #[cold]
    fn collect(&mut self) {
        let Self { graph, kept, .. } = self;
        graph.release_retained();
        kept.weak.update(|bodies| {
            graph.retain(bodies, |tag| tag);
            // A body whose weak variables were bound may now be a constant.
            kept.closed.update(|stencils| graph.compact(stencils, bodies));
        });
        kept.table.clear();
        for position in kept.closed.all.sealed()..kept.closed.all.count() {
            let Slot { scheme, holders: 1.., .. } = kept.closed.all[position] else { continue };
            kept.index(position, graph.hash_stencil(scheme) as u32);
        }
        let slots = kept.closed.all.own().len() + kept.weak.all.count();
        kept.survivors = graph.node_count() + self.constructors.refresh(graph) + slots / 8;
        kept.has_garbage = false;
        self.origins.iter_mut().for_each(|origins| origins.end_definition(0));
        self.stamps.renew_frozen();
    }
}
