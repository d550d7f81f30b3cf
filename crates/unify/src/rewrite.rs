//! The walk behind every copy of a type: each shared node once, at any depth.

use std::mem::take;

use crate::node::MANY;
use crate::{Failure, Graph, Level, Type};

/// What the walk of one epoch knows of a node.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    pub epoch: u32,
    pub value: u32,
}

/// The value of a node whose arguments are still being walked; no type has this id.
pub(crate) const IN_PROGRESS: u32 = u32::MAX;

/// Buffers that all walks reuse.
#[derive(Debug, Default)]
pub(crate) struct Walker {
    epoch: u32,
    pub live_marks: Vec<Mark>,
    pub frozen_marks: Vec<Mark>,
    /// Each open node, with how many of its arguments have been entered.
    pub path: Vec<(Type, u32)>,
    pub results: Vec<Type>,
    pub lowering: Vec<(Level, Type)>,
}

impl Walker {
    #[inline(always)]
    pub fn mark(&mut self, ty: Type) -> &mut Mark {
        let marks = if ty.is_frozen() { &mut self.frozen_marks } else { &mut self.live_marks };
        if ty.index() >= marks.len() {
            grow(marks, ty.index());
        }
        &mut marks[ty.index()]
    }

    /// A number that no mark has.
    #[inline]
    pub fn new_epoch(&mut self) -> u32 {
        if self.epoch == u32::MAX {
            self.live_marks.clear();
            self.frozen_marks.clear();
            self.epoch = 0;
        }
        self.epoch += 1;
        self.epoch
    }
}

#[cold]
fn grow(marks: &mut Vec<Mark>, index: usize) {
    marks.resize(index + 256, Mark::default());
}

/// One walk of the host's over the graph. Any other walk may make it forget what it has seen.
#[derive(Clone, Copy, Debug)]
pub struct Visit(u32);

impl Graph {
    /// Starts a walk that has seen no type.
    #[inline]
    pub fn start_visit(&mut self) -> Visit {
        Visit(self.walker.new_epoch())
    }

    /// Whether the walk sees this resolved type for the first time. It needs no set.
    #[inline]
    pub fn first_visit(&mut self, visit: Visit, resolved: Type) -> bool {
        std::mem::replace(&mut self.walker.mark(resolved).epoch, visit.0) != visit.0
    }

    /// Rebuilds a type from the leaves up, keeping its sharing.
    ///
    /// `leaf` sees each resolved node once, from left to right, and either gives its result or
    /// lets the walk enter it. `build` then gets the node and the results for its arguments.
    /// Fails on a cycle, or when the budget runs out.
    #[inline]
    pub fn rewrite(
        &mut self,
        root: Type,
        leaf: impl FnMut(&mut Graph, Type) -> Option<Type>,
        build: impl FnMut(&mut Graph, Type, &[Type]) -> Type,
    ) -> Result<Type, Failure> {
        self.walk::<true, false>(root, leaf, build)
    }

    /// As [`Graph::rewrite`], where each frozen part is its own result and `leaf` does not see it.
    #[inline]
    pub fn rewrite_live(
        &mut self,
        root: Type,
        leaf: impl FnMut(&mut Graph, Type) -> Option<Type>,
        build: impl FnMut(&mut Graph, Type, &[Type]) -> Type,
    ) -> Result<Type, Failure> {
        self.walk::<true, true>(root, leaf, build)
    }

    /// As [`Graph::rewrite`] on a frozen type's own nodes. That cannot loop, and makes no more
    /// nodes than already exist, so the budget is charged and not enforced.
    pub(crate) fn rewrite_frozen(
        &mut self,
        root: Type,
        mut parameter: impl FnMut(&mut Graph, u32) -> Type,
        build: impl FnMut(&mut Graph, Type, &[Type]) -> Type,
    ) -> Type {
        let leaf = |graph: &mut Graph, ty: Type| {
            if !ty.is_template() {
                return Some(ty);
            }
            let node = *graph.node(ty);
            (!node.is_structure()).then(|| parameter(graph, node.first))
        };
        self.walk::<false, false>(root, leaf, build).expect("frozen types are acyclic")
    }

    #[inline]
    fn walk<const METERED: bool, const LIVE: bool>(
        &mut self,
        root: Type,
        leaf: impl FnMut(&mut Graph, Type) -> Option<Type>,
        build: impl FnMut(&mut Graph, Type, &[Type]) -> Type,
    ) -> Result<Type, Failure> {
        let epoch = self.walker.new_epoch();
        let mut walk = Rewrite::<_, _, METERED, LIVE> {
            leaf,
            build,
            epoch,
            failure: Failure::Cycle(root, root),
        };
        walk.near(self, root, NEAR).ok_or(walk.failure)
    }

    /// A live structure like the resolved `model`, with other arguments.
    #[inline(always)]
    pub fn apply_like(&mut self, model: Type, arguments: &[Type]) -> Type {
        let head = self.node(model).head;
        self.assert_arity(self.node(model).constructor(), arguments.len());
        self.push_structure(head, arguments)
    }

    /// A frozen structure like the resolved `model`, with other arguments.
    #[inline]
    pub fn freeze_like(&mut self, model: Type, arguments: &[Type]) -> Type {
        self.frozen_apply(self.node(model).constructor(), arguments)
    }
}

/// How deep a walk recurses before it turns to its own stack, which is slower.
const NEAR: u32 = 24;

/// One [`Graph::rewrite`]. Its methods give `None` once `failure` is set.
struct Rewrite<L, B, const METERED: bool, const LIVE: bool> {
    leaf: L,
    build: B,
    epoch: u32,
    failure: Failure,
}

impl<L, B, const METERED: bool, const LIVE: bool> Rewrite<L, B, METERED, LIVE>
where
    L: FnMut(&mut Graph, Type) -> Option<Type>,
    B: FnMut(&mut Graph, Type, &[Type]) -> Type,
{
    /// The result for a resolved type, or `Some(None)` if the walk has now entered it.
    #[inline(always)]
    fn visit(&mut self, graph: &mut Graph, ty: Type) -> Option<Option<Type>> {
        if LIVE && ty.is_frozen() {
            return Some(Some(ty));
        }
        let mark = *graph.walker.mark(ty);
        if mark.epoch == self.epoch {
            if mark.value == IN_PROGRESS {
                self.failure = Failure::Cycle(ty, ty);
                return None;
            }
            return Some(Some(Type(mark.value)));
        }
        let result = (self.leaf)(graph, ty);
        let value = result.map_or(IN_PROGRESS, |result| result.0);
        *graph.walker.mark(ty) = Mark { epoch: self.epoch, value };
        if let (true, Err(failure)) = (METERED, graph.spend(1)) {
            self.failure = failure;
            return None;
        }
        Some(result)
    }

    #[inline(always)]
    fn finish(&mut self, graph: &mut Graph, ty: Type, arguments: &[Type]) -> Type {
        let result = (self.build)(graph, ty, arguments);
        graph.walker.mark(ty).value = result.0;
        result
    }

    #[inline(always)]
    fn near(&mut self, graph: &mut Graph, ty: Type, depth: u32) -> Option<Type> {
        let ty = graph.find(ty);
        self.visit(graph, ty)?.or_else(|| self.enter(graph, ty, depth))
    }

    fn enter(&mut self, graph: &mut Graph, ty: Type, depth: u32) -> Option<Type> {
        let node = *graph.node(ty);
        if depth == 0 || !matches!(node.head & MANY, 1 | 2) {
            return self.enter_far(graph, ty);
        }
        let first = self.near(graph, Type(node.first), depth - 1)?;
        if node.head & MANY == 1 {
            return Some(self.finish(graph, ty, &[first]));
        }
        let second = self.near(graph, Type(node.second), depth - 1)?;
        Some(self.finish(graph, ty, &[first, second]))
    }

    #[inline(never)]
    fn enter_far(&mut self, graph: &mut Graph, root: Type) -> Option<Type> {
        let (mut path, mut results) =
            (take(&mut graph.walker.path), take(&mut graph.walker.results));
        path.push((root, 0));
        let outcome = loop {
            let Some((ty, entered)) = path.last_mut() else { break results.pop() };
            let (ty, node) = (*ty, *graph.node(*ty));
            if *entered < node.arity() {
                *entered += 1;
                let next = graph.find(graph.argument_of(ty, node, *entered - 1));
                match self.visit(graph, next) {
                    Some(Some(result)) => results.push(result),
                    Some(None) => path.push((next, 0)),
                    None => break None,
                }
            } else {
                let start = results.len() - *entered as usize;
                let result = self.finish(graph, ty, &results[start..]);
                results.truncate(start);
                results.push(result);
                path.pop();
            }
        };
        path.clear();
        results.clear();
        (graph.walker.path, graph.walker.results) = (path, results);
        outcome
    }
}
