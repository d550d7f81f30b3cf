//! Where a clash is, and which calls made its two sides what they are.
//!
//! A host that asks pays for a side array, in which each variable has the call that bound it.
//! The rest is worked out after a failure, by unifying the two types again, part by part.

use std::mem::discriminant;

use milner_unify::{Failure, Graph};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::layer::Head;
use crate::{Constructor, Engine, Error, Mismatch, RawType};

/// One step from a type to a part of it. Aliases are expanded on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// To an argument of a constructor, counted from zero.
    Argument(Constructor, u32),
    /// To the field of a row that has this label.
    Field(String),
}

/// What [`Engine::explain`] finds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// From the top of both types to the parts at fault. It ends at a quantifier or an applied
    /// variable, if they are inside one.
    pub path: Vec<Step>,
    /// The tag of the unification that put the first type's part there. It is `None` if the host
    /// built the type so, or if origins are not [tracked](Engine::track_origins).
    pub left: Option<u64>,
    /// Likewise for the second type.
    pub right: Option<u64>,
}

#[derive(Clone, Copy, Debug)]
struct Binding {
    tag: u64,
    target: RawType,
    /// The end of a definition moves types, so the target of an earlier one means nothing.
    definition: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Origins {
    /// By the index of a variable; true only while that is bound.
    bindings: Vec<Option<Binding>>,
    definition: u64,
}

impl Origins {
    pub fn truncate(&mut self, nodes: usize) {
        self.bindings.truncate(nodes);
    }

    pub fn end_definition(&mut self, unmoved: usize) {
        self.truncate(unmoved);
        self.definition += 1;
    }
}

/// A part of a type, with the call that put it there.
type Side = (RawType, Option<u64>);
/// The parts of two types that one step leads to.
type Pair = (Step, [RawType; 2]);

impl Engine {
    /// From now on, remembers the tag of the call that binds each variable, for
    /// [`Engine::explain`]. Calls are then several times slower.
    pub fn track_origins(&mut self) {
        self.origins.get_or_insert_default();
        self.stamps.check_slowly();
        self.graph.keep_links();
    }

    /// The path to the parts of a mismatch that are at fault, and the calls that made them so.
    /// Ask before unifying more. It changes no type.
    ///
    /// ```
    /// # use milner_engine::{Engine, Error, Step, ty};
    /// # let mut engine = Engine::new();
    /// engine.track_origins();
    /// let (int, bool) = (engine.constant("int"), engine.constant("bool"));
    /// let (x, y) = (engine.variable()?, engine.variable()?);
    /// engine.unify_tagged(x, int, 1)?;
    /// engine.unify_tagged(y, bool, 2)?;
    /// let (f, g) = (ty!(engine, int -> x)?, ty!(engine, int -> y)?);
    /// let Err(Error::Mismatch(mismatch)) = engine.unify_tagged(f, g, 3) else { panic!() };
    /// let why = engine.explain(&mismatch)?;
    /// assert_eq!(why.path, [Step::Argument(engine.arrow(), 1)]);
    /// assert_eq!((why.left, why.right), (Some(1), Some(2)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn explain(&mut self, mismatch: &Mismatch) -> Result<Explanation, Error> {
        self.check_deferred()?;
        let sides =
            [(self.node_of(mismatch.left.0)?, None), (self.node_of(mismatch.right.0)?, None)];
        self.readable(mismatch.left).and(self.readable(mismatch.right))?;
        let snapshot = self.snapshot();
        let explanation = self.retrace(sides, mismatch);
        self.rollback(snapshot).and(explanation)
    }

    fn retrace(&mut self, sides: [Side; 2], mismatch: &Mismatch) -> Result<Explanation, Error> {
        let (mut path, mut similar, mut seen) = (Vec::new(), None, FxHashSet::default());
        let mut expansions = FxHashMap::default();
        // Each pair has the length of its path before its last step. A row comes again, whole.
        let mut pending = vec![(sides, 0, None, false)];
        while let Some(([left, right], length, step, is_whole)) = pending.pop() {
            path.truncate(length);
            path.extend(step);
            let sides = [self.follow(left, &mut expansions)?, self.follow(right, &mut expansions)?];
            let (a, b) = (sides[0].0, sides[1].0);
            if !is_whole && !seen.insert((a, b)) {
                continue;
            }
            if let Some(pairs) = self.common_parts(a, b)?.filter(|_| !is_whole) {
                pending.push((sides, path.len(), None, true));
                let pair = |(step, [a, b]): Pair| {
                    ([(a, sides[0].1), (b, sides[1].1)], path.len(), Some(step), false)
                };
                pending.extend(pairs.into_iter().rev().map(pair));
                continue;
            }
            let Err(failure) = self.recording(mismatch.tag, |graph| graph.unify(a, b)) else {
                continue;
            };
            let found = match self.failed(failure, mismatch.left, mismatch.right, mismatch.tag) {
                Error::Mismatch(found) => found.conflict,
                error => return Err(error),
            };
            let explanation =
                || Explanation { path: path.clone(), left: sides[0].1, right: sides[1].1 };
            if found == mismatch.conflict {
                return Ok(explanation());
            }
            if discriminant(&found) == discriminant(&mismatch.conflict) {
                similar.get_or_insert_with(explanation);
            }
        }
        Ok(similar.unwrap_or_default())
    }

    /// The parts that two resolved types have in the same places, if they are alike on top.
    fn common_parts(&self, a: RawType, b: RawType) -> Result<Option<Vec<Pair>>, Error> {
        let ((one, these), (other, those)) = (self.unresolved_layer(a)?, self.unresolved_layer(b)?);
        Ok(match (one, other) {
            (Head::Declared(one), Head::Declared(other)) if one == other && a != b => {
                let constructor = self.constructors.id(one.index() as u32);
                let step = |index| Step::Argument(constructor, index);
                Some((0..).map(step).zip(these.into_iter().zip(those).map(Into::into)).collect())
            }
            (Head::Row(_, left), Head::Row(_, right)) => {
                let name = |label: &u32| self.names.label(*label);
                let (mut others, mut pairs) =
                    (right.iter().map(name).zip(those).peekable(), Vec::new());
                for (label, ty) in left.iter().map(name).zip(these) {
                    while others.next_if(|other| other.0 < label).is_some() {}
                    let other = others.next_if(|other| other.0 == label);
                    pairs.extend(other.map(|other| (Step::Field(label.into()), [ty, other.1])));
                }
                Some(pairs)
            }
            _ => None,
        })
    }

    /// What a part stands for, past aliases, with the last call on the way that bound a variable.
    /// An alias is expanded once, or one on a cycle would give new parts for ever.
    fn follow(
        &mut self,
        (mut ty, mut origin): Side,
        expansions: &mut FxHashMap<RawType, RawType>,
    ) -> Result<Side, Error> {
        while let Some(origins) = &self.origins
            && self.graph.find(ty) != ty
            && let Some(&Some(binding)) = origins.bindings.get(ty.index())
        {
            origin = Some(binding.tag);
            ty = if binding.definition == origins.definition {
                binding.target
            } else {
                self.graph.find(ty)
            };
            self.spend(1)?;
        }
        self.spend(1)?;
        let ty = self.graph.find(ty);
        let known = expansions.get(&ty).copied().unwrap_or(ty);
        let expansion = self.graph.expand(known).map_err(Error::stopped)?;
        expansions.extend((expansion != ty).then_some((ty, expansion)));
        Ok((expansion, origin))
    }

    /// Runs a unification, undoes it if it fails, and notes what it binds if the host asked.
    pub(crate) fn recording(
        &mut self,
        tag: u64,
        unify: impl FnOnce(&mut Graph) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let Some(origins) = self.origins.as_deref_mut() else {
            return self.graph.atomically(unify);
        };
        let checkpoint = self.graph.checkpoint();
        let result = self.graph.atomically(unify);
        for variable in self.graph.bound_since(&checkpoint) {
            let (target, definition) = (self.graph.resolve(variable), origins.definition);
            origins.bindings.resize(origins.bindings.len().max(variable.index() + 1), None);
            origins.bindings[variable.index()] = Some(Binding { tag, target, definition });
        }
        self.graph.commit(checkpoint);
        result
    }
}
