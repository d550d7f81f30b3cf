//! Sound calls that keep, forget and share schemes.

use milner_engine::Error;
use milner_textbook::{Name, Type as Tree};

use super::calls::Run;
use super::model::{Binding, TooLarge, replace};
use super::{choose, litter, subset};

/// One holder of a kept scheme.
#[derive(Clone)]
pub struct Kept {
    binding: Binding,
    /// Whether it came from `keep`, so that any equal scheme must get its id.
    is_canonical: bool,
    is_shared: bool,
}

impl Binding {
    fn is_closed(&self) -> bool {
        self.body.variables() == self.quantified
    }

    /// The same for equal closed schemes. The names of rigid variables tell schemes apart.
    fn canonical(&self) -> Tree {
        let position = |name: &Name| self.quantified.iter().position(|other| other == name);
        let number = |name: &Name| position(name).filter(|_| name.starts_with("qv"));
        replace(&self.body, &|name| Some(Tree::var(&number(name)?.to_string())))
    }
}

impl Run {
    pub fn bindings(&self) -> impl Iterator<Item = &Binding> {
        self.kept.iter().map(|kept| &kept.binding).chain(&self.model.schemes)
    }

    /// The scheme with its body resolved, if it may be used.
    fn sound(&self, binding: Binding) -> Result<Option<Binding>, TooLarge> {
        let body = self.model.resolve(&binding.body)?;
        Ok(self.model.is_sound(&body, &binding.quantified).then_some(Binding { body, ..binding }))
    }

    pub fn pick_scheme(&self, choice: u8, kind: u8) -> Result<Option<Binding>, TooLarge> {
        let live = choose(&self.model.schemes, choice);
        let kept = choose(&self.kept, choice).map(|kept| kept.binding);
        let chosen = if kind % 2 == 1 { kept.or(live) } else { live.or(kept) };
        chosen.map_or(Ok(None), |binding| self.sound(binding))
    }

    pub fn keep(&mut self, choice: u8, kind: u8) -> Result<(), TooLarge> {
        let Some(binding) = self.pick_scheme(choice, kind)? else { return Ok(()) };
        let result = self.engine.keep(binding.id);
        if !binding.is_closed() {
            assert_eq!(result, Err(Error::NotClosed));
            return Ok(());
        }
        let binding = Binding { id: result.unwrap(), ..binding };
        let is_shared = self.kept.iter().any(|it| it.is_shared && it.binding.id == binding.id);
        for other in self.kept.iter().filter(|it| it.is_canonical && it.is_shared == is_shared) {
            let is_equal = other.binding.canonical() == binding.canonical();
            assert!(is_shared || is_equal == (other.binding.id == binding.id), "{}", binding.body);
        }
        self.kept.push(Kept { binding, is_canonical: true, is_shared });
        Ok(())
    }

    pub fn forget(&mut self, choice: u8) {
        let Some(position) = usize::from(choice).checked_rem(self.kept.len()) else { return };
        let Kept { binding: Binding { id, .. }, is_shared, .. } = self.kept[position];
        self.engine.forget(id).unwrap();
        if !is_shared {
            self.kept.remove(position);
            self.stale.extend(self.kept.iter().all(|it| it.binding.id != id).then_some(id));
        }
    }

    pub fn end_definition(&mut self, bits: u8, collects: bool) -> Result<(), TooLarge> {
        let mut bindings = Vec::new();
        for binding in subset(&self.model.schemes, bits) {
            bindings.extend(self.sound(binding)?);
        }
        if collects {
            litter(&mut self.engine, self.constructors[1]).unwrap();
        }
        let mut ids = Vec::from_iter(bindings.iter().map(|binding| binding.id));
        self.engine.end_definition(&mut ids).unwrap();
        for (id, binding) in ids.into_iter().zip(bindings) {
            let is_shared = self.kept.iter().any(|it| it.is_shared && it.binding.id == id);
            let binding = Binding { id, ..binding };
            self.kept.push(Kept { binding, is_canonical: false, is_shared });
        }
        self.free();
        Ok(())
    }

    pub fn reset(&mut self) {
        self.engine.reset();
        self.free();
    }

    /// With `moves`, the run goes on in a new engine of the prelude.
    pub fn share(&mut self, moves: bool) -> Result<(), TooLarge> {
        for position in 0..self.kept.len() {
            let sound = self.sound(self.kept[position].binding.clone())?;
            // One that was weak when it was kept is shared only if it is kept again.
            if let Some(binding) = sound.filter(Binding::is_closed) {
                let binding = Binding { id: self.engine.keep(binding.id).unwrap(), ..binding };
                self.kept[position] = Kept { binding, is_canonical: true, is_shared: true };
            }
        }
        let prelude = self.engine.share();
        if moves {
            self.engine = prelude.engine();
            self.stale.extend(self.kept.iter().filter(|it| !it.is_shared).map(|it| it.binding.id));
            self.kept.retain(|kept| kept.is_shared);
            self.free();
        }
        Ok(())
    }

    fn free(&mut self) {
        self.model.end_definition();
        self.stale.append(&mut self.made);
        self.snapshots.clear();
        self.doom = None;
    }
}
