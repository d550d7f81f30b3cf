//! The outermost layer of a type as a host sees it, and the walk over those layers.
//!
//! The graph has a row as a chain of tries, and an applied variable as a chain of pairs. Here
//! each is one node, the same however it was built.

use milner_unify::{Constructor as RawConstructor, Form, Labels, Shape};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Engine, Error, RawType};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    Variable,
    /// With all its arguments, or the first few.
    Declared(RawConstructor),
    /// The parts are the type that is applied, and its arguments.
    Applied,
    /// The labels in order of their names. The parts are their types, and the tail.
    Row(Labels, Vec<u32>),
    Empty,
    Forall(u32),
    Bound(u32, u32),
    Error,
    /// The parts are the predicates, and the type.
    Qualified,
    /// In a walk, a type that is reached from inside itself.
    Recursive,
}

#[derive(Clone, Debug)]
pub(crate) struct Layer {
    pub head: Head,
    /// Resolved.
    pub parts: SmallVec<[RawType; 2]>,
}

/// The position of each resolved node in a walk.
pub(crate) type Positions = FxHashMap<RawType, u32>;

impl Engine {
    pub(crate) fn layer(&self, resolved: RawType) -> Result<Layer, Error> {
        let (head, mut parts) = self.unresolved_layer(resolved)?;
        parts.iter_mut().for_each(|part| *part = self.graph.resolve(*part));
        Ok(Layer { head, parts })
    }

    pub(crate) fn unresolved_layer(
        &self,
        ty: RawType,
    ) -> Result<(Head, SmallVec<[RawType; 2]>), Error> {
        let graph = &self.graph;
        let Shape::Apply(constructor) = graph.shape(ty) else {
            return Ok((Head::Variable, SmallVec::new()));
        };
        let head = match constructor.form() {
            Form::Declared => Head::Declared(constructor),
            Form::Row(labels) => {
                let (mut fields, tail) = graph.row_parts(ty).ok_or(Error::Unchecked)?;
                fields.sort_by_key(|&(label, _)| self.names.label(label));
                let parts = fields.iter().map(|&(_, ty)| ty).chain([tail]).collect();
                return Ok((Head::Row(labels, fields.iter().map(|it| it.0).collect()), parts));
            }
            Form::Application | Form::Unapplied => {
                let (function, mut parts) = graph.spine(ty).ok_or(Error::Unchecked)?;
                let fits = |&known: &RawConstructor| parts.len() <= graph.arity(known) as usize;
                let head =
                    graph.unapplied(function).filter(fits).map_or(Head::Applied, Head::Declared);
                if head == Head::Applied {
                    parts.insert(0, function);
                }
                return Ok((head, parts.into()));
            }
            Form::Qualified => {
                let (mut parts, body) = self.split_context(ty);
                parts.push(body);
                return Ok((Head::Qualified, parts.into()));
            }
            Form::Empty => Head::Empty,
            Form::Forall(count) => Head::Forall(count),
            Form::Bound => {
                let (depth, index) = graph.bound_position(ty);
                Head::Bound(depth, index)
            }
            Form::Error => Head::Error,
            // Only `from_bits` can name the inside of a row.
            Form::Branch | Form::Field(_) => return Err(Error::Stale),
        };
        Ok((head, graph.arguments(ty).collect()))
    }

    /// Visits each resolved node under the roots once, after its parts and with their positions in
    /// the walk. A node that is reached from inside itself is visited there too, as recursive.
    pub(crate) fn post_order(
        &self,
        roots: &[RawType],
        mut visit: impl FnMut(RawType, Layer, &[u32]),
    ) -> Result<Positions, Error> {
        const OPEN: u32 = u32::MAX;
        let (mut positions, mut count) = (Positions::default(), 0);
        // Each open node with how many parts it has entered, and the positions of those.
        let (mut path, mut finished) = (Vec::<(RawType, Layer, usize)>::new(), Vec::new());
        for &root in roots {
            let mut next = Some(root);
            loop {
                match next.map(|ty| (ty, positions.get(&ty).copied())) {
                    Some((ty, None)) => {
                        positions.insert(ty, OPEN);
                        path.push((ty, self.layer(ty)?, 0));
                    }
                    Some((_, Some(OPEN))) if !self.graph.features().cycles => {
                        return Err(Error::Unchecked);
                    }
                    Some((ty, Some(OPEN))) => {
                        visit(ty, Layer { head: Head::Recursive, parts: SmallVec::new() }, &[]);
                        finished.push(count);
                        count += 1;
                    }
                    Some((_, Some(position))) => finished.push(position),
                    None => {
                        let (ty, layer, entered) = path.pop().expect("a node is open");
                        visit(ty, layer, &finished[finished.len() - entered..]);
                        positions.insert(ty, count);
                        finished.truncate(finished.len() - entered);
                        finished.push(count);
                        count += 1;
                    }
                }
                let Some((_, layer, entered)) = path.last_mut() else { break };
                next = layer.parts.get(*entered).copied().inspect(|_| *entered += 1);
            }
            finished.clear();
        }
        Ok(positions)
    }

    /// The variables of a resolved type, each once and in order of first appearance.
    pub(crate) fn variables_under(&self, root: RawType) -> Result<Vec<RawType>, Error> {
        let mut variables = Vec::new();
        self.post_order(&[root], |ty, layer, _| {
            variables.extend((layer.head == Head::Variable).then_some(ty));
        })?;
        Ok(variables)
    }
}
