//! Quantifiers inside types, as in Leijen's HMF (2008).
//!
//! A bound variable is a constant that says which binder it belongs to, counting outwards, and
//! which of its variables it is. So types that differ only in names are the same nodes. No
//! variable is ever bound to a type with one that is loose: two binders are unified by giving both
//! bodies rigid variables of the highest level, which no variable can take.

use rustc_hash::FxHashMap;

use super::{BOUND, CLOSED_FORALL, FORALL, Form, code_of, head};
use crate::node::*;
use crate::{Failure, Graph, Type};

impl Graph {
    /// Variable `index` of the binder that has `depth` others between it and this type.
    pub fn bound(&mut self, depth: u32, index: u32) -> Type {
        self.atom(BOUND, depth, index)
    }

    /// The depth and the index that a [`Form::Bound`] was made with.
    pub fn bound_position(&self, bound: Type) -> (u32, u32) {
        (self.node(bound).first, self.node(bound).second)
    }

    /// A binder of `count` variables, at most [`MOST_NUMBERED`](super::MOST_NUMBERED), over a
    /// body that has them as bound ones. It `is_closed` only if it has none of another binder's.
    pub fn binder(&mut self, count: u32, body: Type, is_closed: bool) -> Type {
        self.push_structure(head(if is_closed { CLOSED_FORALL } else { FORALL }, count, 1), &[body])
    }

    /// A copy of `body` under a binder of these distinct resolved variables, which it leaves as
    /// they are.
    pub fn forall(&mut self, variables: &[Type], body: Type) -> Result<Type, Failure> {
        let indexes: FxHashMap<Type, u32> = variables.iter().copied().zip(0..).collect();
        let affected = self.ancestors(body, true, &|_, ty| indexes.contains_key(&ty))?;
        let body = self.replace(body, &affected, false, &|graph, ty, depth| {
            graph.bound(depth, indexes[&ty])
        })?;
        Ok(self.binder(variables.len() as u32, body, true))
    }

    /// The body of a resolved binder with a type from `make` for each of its variables, and those
    /// types in order.
    pub fn open(
        &mut self,
        binder: Type,
        make: fn(&mut Self) -> Type,
    ) -> Result<(Type, Vec<Type>), Failure> {
        let Some(Form::Forall(count)) = self.form(binder) else { return Ok((binder, Vec::new())) };
        self.spend(count)?;
        let made: Vec<Type> = (0..count).map(|_| make(self)).collect();
        let (body, first) = (self.argument(binder, 0), self.nodes.len());
        let affected =
            self.ancestors(body, false, &|graph, ty| graph.form(ty) == Some(Form::Bound))?;
        let body = self.replace(body, &affected, true, &|graph, ty, depth| match graph
            .bound_position(ty)
        {
            (own, index) if own == depth => made.get(index as usize).copied().unwrap_or(ty),
            _ => ty,
        })?;
        self.restrict_rows(first..self.nodes.len())?;
        Ok((body, made))
    }

    pub(super) fn unify_binders(&mut self, a: Type, b: Type) -> Result<(), Failure> {
        let (level, pair) = (std::mem::replace(&mut self.level, HIGHEST_LEVEL), self.nodes.len());
        let opened = [a, b].map(|binder| self.open(binder, |graph| graph.rigid(0)));
        self.level = level;
        let [(left, these), (right, those)] = [opened[0].clone()?, opened[1].clone()?];
        if self.identify_alike(a, b)? {
            for (side, skolems) in [(false, these), (true, those)] {
                self.expansions.unpaired.extend(skolems.into_iter().map(|ty| (ty, (pair, side))));
            }
            self.pairs.push((left, right));
        }
        Ok(())
    }

    /// Makes two rigid variables one if they stand for variables of two binders that are being
    /// unified, and neither has met another. So the order of a binder's variables never matters.
    pub(super) fn pair_skolems(&mut self, a: Type, b: Type) -> bool {
        let [one, other] = [a, b].map(|skolem| self.expansions.unpaired.remove(&skolem));
        let fits = one.is_some_and(|(pair, side)| other == Some((pair, !side)));
        if fits {
            self.link(a.max(b), a.min(b));
        }
        fits
    }

    /// The resolved nodes under `root` that are or contain a wanted one, each with the node to
    /// copy for it. Only a search that `binds` enters closed binders, and it expands the aliases
    /// that have binders, which would otherwise capture their arguments.
    fn ancestors(
        &mut self,
        root: Type,
        binds: bool,
        is_wanted: &dyn Fn(&Self, Type) -> bool,
    ) -> Result<FxHashMap<Type, Type>, Failure> {
        let mut parents = FxHashMap::<Type, (Type, Vec<Type>)>::default();
        let (mut pending, mut wanted) = (vec![(root, None)], Vec::new());
        while let Some((ty, parent)) = pending.pop() {
            self.spend(1)?;
            let ty = self.find(ty);
            if let Some((_, known)) = parents.get_mut(&ty) {
                known.extend(parent);
                continue;
            }
            let model = if binds && self.is_intricate_alias(ty) { self.expand(ty)? } else { ty };
            parents.insert(ty, (model, Vec::from_iter(parent)));
            if is_wanted(self, model) {
                wanted.push(ty);
            } else if binds && !model.is_frozen()
                || !binds && code_of(self.node(model).head) != CLOSED_FORALL
            {
                pending.extend(self.arguments(model).map(|argument| (argument, Some(ty))));
            }
        }
        let mut affected = FxHashMap::default();
        while let Some(ty) = wanted.pop() {
            if let Some((model, parents)) = parents.remove(&ty) {
                affected.insert(ty, model);
                wanted.extend(parents);
            }
        }
        Ok(affected)
    }

    /// Copies the affected nodes, once for each depth of binders that they are at. `leaf` gives
    /// the result for those with no argument. As in Cheney's copy, cycles need no care.
    /// If the copy `opens` a binder, the outermost ones inside it become closed.
    fn replace(
        &mut self,
        root: Type,
        affected: &FxHashMap<Type, Type>,
        opens: bool,
        leaf: &dyn Fn(&mut Self, Type, u32) -> Type,
    ) -> Result<Type, Failure> {
        let is_binder = |graph: &Self, ty: Type| matches!(graph.form(ty), Some(Form::Forall(_)));
        let binders = affected.values().filter(|&&ty| is_binder(self, ty)).count();
        let (mut copies, mut unfinished) = (FxHashMap::default(), Vec::new());
        let mut copy = |graph: &mut Self, ty: Type, depth: u32, unfinished: &mut Vec<_>| {
            let Some(&model) = affected.get(&graph.find(ty)) else { return ty };
            if graph.argument_count(model) == 0 {
                return leaf(graph, model, depth);
            }
            *copies.entry((model, depth)).or_insert_with(|| {
                let arguments: Vec<Type> = graph.arguments(model).collect();
                let copy = match graph.form(model) {
                    Some(Form::Forall(count)) => {
                        graph.binder(count, arguments[0], opens && depth == 0)
                    }
                    _ => graph.apply_like(model, &arguments),
                };
                unfinished.push((copy, depth + u32::from(is_binder(graph, model))));
                copy
            })
        };
        let (result, mut outcome) = (copy(self, root, 0, &mut unfinished), Ok(()));
        while let (Some((ty, depth)), Ok(())) = (unfinished.pop(), outcome) {
            let node = *self.node(ty);
            for index in 0..node.arity() {
                let argument =
                    copy(self, self.argument_of(ty, node, index), depth, &mut unfinished);
                match index {
                    _ if node.spills() => self.spilled[(node.first + index) as usize] = argument,
                    0 => self.nodes[ty.index()].first = argument.0,
                    _ => self.nodes[ty.index()].second = argument.0,
                }
            }
            let is_finite = depth as usize <= binders;
            outcome = if is_finite { self.spend(1) } else { Err(Failure::CycleThroughBinder) };
        }
        self.watermark = self.watermark.max(self.nodes.len().saturating_sub(1) as u32);
        outcome.map(|()| result)
    }
}
