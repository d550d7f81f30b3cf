//! Comparing types without binding any variable.

use std::collections::hash_map::Entry;

use milner_unify::{Graph, Shape};
use rustc_hash::FxHashMap;

use crate::{Engine, Error, RawType, Scheme, Type};

impl Engine {
    /// Whether two types are already equal.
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
        Ok(all_equal(&self.graph, vec![(self.readable(left)?, self.readable(right)?)]))
    }

    /// One-way matching: if `ty` is an instance of the scheme, the parts of it that the quantified
    /// variables stand for, in order of first appearance. No variable gets bound.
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
        let graph = &self.graph;
        let mut pending = vec![(self.body_of(scheme)?.root(), self.readable(ty)?)];
        // A part of the scheme is matched once; whatever else it meets must equal that match.
        let mut matched = FxHashMap::default();
        let (mut equalities, mut arguments) = (Vec::new(), Vec::new());
        while let Some((pattern, target)) = pending.pop() {
            let (pattern, target) = (graph.resolve(pattern), graph.resolve(target));
            if !self.is_quantified(pattern) {
                equalities.push((pattern, target));
                continue;
            }
            match matched.entry(pattern) {
                Entry::Occupied(first) => equalities.push((*first.get(), target)),
                Entry::Vacant(slot) => {
                    slot.insert(target);
                    if !matches!(graph.shape(pattern), Shape::Apply(_)) {
                        arguments.push(self.stamp(target));
                    } else if graph.shape(pattern) == graph.shape(target) {
                        pending.extend(graph.arguments(pattern).zip(graph.arguments(target)).rev());
                    } else {
                        return Ok(None);
                    }
                }
            }
        }
        Ok(all_equal(graph, equalities).then_some(arguments))
    }
}

/// Two structures join one class before their arguments are compared, so the time is near-linear
/// however differently the two sides share their parts.
fn all_equal(graph: &Graph, mut pending: Vec<(RawType, RawType)>) -> bool {
    let mut parents = FxHashMap::default();
    while let Some((left, right)) = pending.pop() {
        let [left, right] = [left, right].map(|ty| class_of(&mut parents, graph.resolve(ty)));
        if left == right {
            continue;
        }
        if !matches!(graph.shape(left), Shape::Apply(_)) || graph.shape(left) != graph.shape(right)
        {
            return false;
        }
        parents.insert(left, right);
        pending.extend(graph.arguments(left).zip(graph.arguments(right)));
    }
    true
}

fn class_of(parents: &mut FxHashMap<RawType, RawType>, mut ty: RawType) -> RawType {
    while let Some(&parent) = parents.get(&ty) {
        let Some(&grandparent) = parents.get(&parent) else { return parent };
        parents.insert(ty, grandparent);
        ty = grandparent;
    }
    ty
}
