//! Comparing types without binding any variable.

use std::collections::hash_map::Entry;

use milner_unify::Shape;
use rustc_hash::FxHashMap;

use crate::layer::{Head, Layer};
use crate::{Engine, Error, RawType, Scheme, Type};

impl Engine {
    /// Whether two types are already equal. It changes nothing, so it cannot expand an alias: where
    /// the answer needs that, it is an [`Error::Unsupported`], and [`Engine::match_instance`] has it.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let a = engine.variable()?;
    /// let types = [ty!(engine, a -> a)?, ty!(engine, a -> a)?, ty!(engine, a -> _)?];
    /// assert!(engine.equal(types[0], types[1])?);
    /// assert!(!engine.equal(types[0], types[2])?);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn equal(&self, left: Type, right: Type) -> Result<bool, Error> {
        self.all_equal(vec![(self.readable(left)?, self.readable(right)?)])
    }

    /// One-way matching: if `ty` is an instance of the scheme, the parts of it that the quantified
    /// variables stand for, in order of first appearance. No variable gets bound, and predicates are ignored. Where the answer needs
    /// a type that does not exist, such as an alias's expansion or the rest of a row, it is an
    /// [`Error::Unsupported`], and [`Engine::match_instance`] has it.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let int = engine.constant("int");
    /// let scheme = engine.parse_scheme("'a -> 'a")?;
    /// let (instance, other) = (engine.parse("int -> int")?, engine.parse("int -> 'b")?);
    /// assert_eq!(engine.match_scheme(scheme, instance)?, Some(vec![int]));
    /// assert_eq!(engine.match_scheme(scheme, other)?, None);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn match_scheme(&self, scheme: Scheme, ty: Type) -> Result<Option<Vec<Type>>, Error> {
        let body = self.split_context(self.body_of(scheme)?.root()).1;
        let mut pending = vec![(self.graph.resolve(body), self.readable(ty)?)];
        // A part of the scheme is matched once; whatever else it meets must equal that match.
        let mut matched = FxHashMap::default();
        let (mut equalities, mut arguments) = (Vec::new(), Vec::new());
        while let Some((pattern, target)) = pending.pop() {
            if !self.is_quantified(pattern) {
                equalities.push((pattern, target));
                continue;
            }
            match matched.entry(pattern) {
                Entry::Occupied(first) => equalities.push((*first.get(), target)),
                Entry::Vacant(slot) => {
                    slot.insert(target);
                    let one = self.layer(pattern)?;
                    if one.head == Head::Variable {
                        arguments.push(self.stamp(target));
                        continue;
                    }
                    let other = self.layer(target)?;
                    match one.head {
                        Head::Forall(_) => return Err(NEEDS_NEW_TYPES),
                        _ if self.graph.drops_arguments(pattern) => return Err(NEEDS_NEW_TYPES),
                        _ if self.are_alike(&one, &other)? => {}
                        Head::Row(..) | Head::Applied => return Err(NEEDS_NEW_TYPES),
                        _ => return Ok(None),
                    }
                    pending.extend(one.parts.into_iter().zip(other.parts).rev());
                }
            }
        }
        Ok(self.all_equal(equalities)?.then_some(arguments))
    }

    /// Two structures join one class before their parts are compared, so the time is near-linear
    /// however differently the two sides share those.
    fn all_equal(&self, mut pending: Vec<(RawType, RawType)>) -> Result<bool, Error> {
        let (mut parents, mut is_under_alias) = (FxHashMap::default(), false);
        while let Some((left, right)) = pending.pop() {
            let [left, right] = [left, right].map(|ty| class_of(&mut parents, ty));
            if left == right {
                continue;
            }
            let (one, other) = (self.layer(left)?, self.layer(right)?);
            if !self.are_alike(&one, &other)? || one.head == Head::Variable {
                // The alias may drop the argument that differs.
                return if is_under_alias { Err(NEEDS_NEW_TYPES) } else { Ok(false) };
            }
            is_under_alias |= self.graph.drops_arguments(left);
            parents.insert(left, right);
            pending.extend(one.parts.into_iter().zip(other.parts));
        }
        Ok(true)
    }

    fn are_alike(&self, one: &Layer, other: &Layer) -> Result<bool, Error> {
        let is_alias =
            |ty: RawType| matches!(self.graph.shape(ty), Shape::Apply(it) if it.is_alias());
        let may_change = |layer: &Layer| match layer.head {
            Head::Declared(constructor) => constructor.is_alias(),
            Head::Row(..) => is_alias(layer.parts[layer.parts.len() - 1]),
            Head::Applied => is_alias(layer.parts[0]),
            _ => false,
        };
        let are_alike = one.head == other.head && one.parts.len() == other.parts.len();
        (are_alike || !may_change(one) && !may_change(other))
            .then_some(are_alike)
            .ok_or(NEEDS_NEW_TYPES)
    }
}

const NEEDS_NEW_TYPES: Error =
    Error::Unsupported("a comparison that needs new types: use match_instance");

fn class_of(parents: &mut FxHashMap<RawType, RawType>, mut ty: RawType) -> RawType {
    while let Some(&parent) = parents.get(&ty) {
        let Some(&grandparent) = parents.get(&parent) else { return parent };
        parents.insert(ty, grandparent);
        ty = grandparent;
    }
    ty
}
