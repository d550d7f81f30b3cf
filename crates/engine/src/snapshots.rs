//! Nested snapshots.

use crate::ids::Id;
use crate::scopes::ScopeMark;
use crate::{Engine, Error, Snapshot};

#[derive(Debug)]
pub(crate) struct OpenSnapshot {
    id: Id,
    raw: milner_unify::Snapshot,
    pub scopes: ScopeMark,
    rigid_names: usize,
}

impl Engine {
    /// Opens a snapshot, in constant time. Snapshots nest, and closing one closes those taken
    /// after it.
    ///
    /// ```
    /// # use milner_engine::{Engine, Error};
    /// # let mut engine = Engine::new();
    /// let (old, int) = (engine.variable()?, engine.constant("int"));
    /// let snapshot = engine.snapshot();
    /// let new = engine.function(int, int)?;
    /// engine.unify(old, new)?;
    /// engine.rollback(snapshot)?;
    /// assert_eq!(engine.print(old)?, "'a");
    /// assert_eq!(engine.print(new), Err(Error::Stale));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn snapshot(&mut self) -> Snapshot {
        self.check_deferred_quietly();
        let id = self.stamps.issue(self.snapshots.len());
        let (scopes, rigid_names) = (self.scopes.mark(), self.names.live_count());
        self.snapshots.push(OpenSnapshot { id, raw: self.graph.snapshot(), scopes, rigid_names });
        Snapshot(id)
    }

    /// Undoes all that was done since the snapshot, and closes it. The types, schemes and scopes
    /// made since are stale; constructors, constants and [kept](Engine::keep) schemes stay. See
    /// [`Engine::snapshot`] for an example.
    pub fn rollback(&mut self, snapshot: Snapshot) -> Result<(), Error> {
        let open = self.close(snapshot)?;
        self.graph.rollback(open.raw);
        self.graph.discard_lowerings();
        self.discard_deferred();
        self.stamps.truncate(self.graph.live_count());
        self.origins.iter_mut().for_each(|origins| origins.truncate(self.graph.live_count()));
        self.scopes.return_to(open.scopes);
        self.names.truncate(open.rigid_names);
        Ok(())
    }

    /// Keeps all that was done since the snapshot, and closes it. An enclosing snapshot can
    /// still undo it.
    ///
    /// ```
    /// # use milner_engine::{Engine, Error};
    /// # let mut engine = Engine::new();
    /// let snapshot = engine.snapshot();
    /// let ty = engine.variable()?;
    /// engine.commit(snapshot)?;
    /// assert_eq!(engine.print(ty)?, "'a");
    /// assert_eq!(engine.rollback(snapshot), Err(Error::Stale));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn commit(&mut self, snapshot: Snapshot) -> Result<(), Error> {
        self.depth_of(snapshot)?;
        self.check_deferred()?;
        let open = self.close(snapshot)?;
        self.graph.commit(open.raw);
        Ok(())
    }

    fn depth_of(&self, Snapshot(id): Snapshot) -> Result<usize, Error> {
        match self.snapshots.get(id.index as usize) {
            Some(open) if open.id == id => Ok(id.index as usize),
            _ => Err(self.stamps.refusal(id)),
        }
    }

    fn close(&mut self, snapshot: Snapshot) -> Result<OpenSnapshot, Error> {
        let depth = self.depth_of(snapshot)?;
        self.snapshots.truncate(depth + 1);
        Ok(self.snapshots.remove(depth))
    }
}
