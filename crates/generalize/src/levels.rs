//! Scopes and generalization.

use milner_unify::{Failure, Graph, HIGHEST_LEVEL, Level, Limit, QUANTIFIED, Shape, Type};

use crate::Scheme;

/// The level of a structure whose arguments are being generalized.
const IN_PROGRESS: Level = QUANTIFIED - 1;

/// How deep a sweep recurses before it starts again on its own stack, which is slower.
const NEAR: u32 = 24;

/// The right-hand side of a `let`, or any other region with variables of its own.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    outer: Level,
    pub(crate) boundary: Level,
}

impl Scope {
    /// The level that the scope's own types start at.
    pub fn level(self) -> Level {
        self.boundary
    }
}

/// The clock of one graph's levels, and buffers for its walks.
#[derive(Debug, Default)]
pub struct Generalizer {
    clock: Level,
    /// Each open structure, the arguments that it has left, and their highest level so far.
    path: Vec<(Type, u32, Level)>,
    pub(crate) types: Vec<Type>,
    pub(crate) arguments: Vec<Option<Type>>,
}

/// Whether a live type is, or contains, a quantified variable.
#[inline(always)]
pub fn is_quantified(graph: &Graph, resolved: Type) -> bool {
    graph.level(resolved) == QUANTIFIED
}

impl Generalizer {
    /// Starts the levels again, for a graph that was reset and has no scoped constructor.
    pub fn reset(&mut self) {
        self.clock = 0;
    }

    /// Starts a scope. Fails only after four thousand million of them.
    #[inline]
    pub fn enter(&mut self, graph: &mut Graph) -> Result<Scope, Failure> {
        if self.clock >= HIGHEST_LEVEL - 1 {
            return Err(Failure::Limit(Limit::Steps));
        }
        self.clock += 1;
        let scope = Scope { outer: graph.current_level(), boundary: self.clock };
        graph.set_current_level(self.clock);
        Ok(scope)
    }

    /// Ends a scope, and those entered since. Fails if a rigid variable or a constructor of the
    /// scope has escaped it.
    #[inline]
    pub fn leave(&mut self, graph: &mut Graph, scope: Scope) -> Result<(), Failure> {
        graph.set_current_level(scope.outer);
        graph.settle_across(scope.boundary)
    }

    /// As [`Generalizer::leave`], and keeps the levels of the scopes inside it apart, as a later
    /// escape from one of them needs.
    #[inline]
    pub fn leave_exactly(&mut self, graph: &mut Graph, scope: Scope) -> Result<(), Failure> {
        graph.set_current_level(scope.outer);
        graph.settle_levels(scope.boundary)
    }

    /// Quantifies the variables of `ty`, rigid ones too, that are young in the scope just left.
    /// Visits only young nodes, and leaves each either quantified or old. Fails on a cycle
    /// among them, unless the graph allows some.
    #[inline]
    pub fn generalize(
        &mut self,
        graph: &mut Graph,
        scope: Scope,
        ty: Type,
    ) -> Result<Scheme, Failure> {
        let root = graph.find(ty);
        if root.is_frozen() || !(scope.boundary..QUANTIFIED).contains(&graph.level(root)) {
            return Ok(Scheme::of(ty));
        }
        if sweep_near(graph, scope.boundary, root, NEAR).is_none()
            && let Err(failure) = self.sweep(graph, scope.boundary, root, false)
        {
            self.sweep_again(graph, scope, root, failure)?;
        }
        Ok(Scheme::of(ty))
    }

    #[cold]
    fn sweep_again(
        &mut self,
        graph: &mut Graph,
        scope: Scope,
        root: Type,
        failure: Failure,
    ) -> Result<(), Failure> {
        self.abandon_sweep(graph);
        if !matches!(failure, Failure::Cycle(..)) {
            return Err(failure);
        }
        // The full check names the binding to blame, or finds that an alias drops the cycle.
        graph.check_cycles()?;
        let cycles = graph.features().cycles;
        self.sweep(graph, scope.boundary, root, cycles).inspect_err(|_| self.abandon_sweep(graph))
    }

    fn abandon_sweep(&mut self, graph: &mut Graph) {
        for (ty, ..) in self.path.drain(..) {
            graph.set_level(ty, self.clock);
        }
    }

    /// Gives each young structure the highest level among its arguments, so that the parts
    /// with no quantified variable become old and are never copied.
    #[inline(never)]
    fn sweep(
        &mut self,
        graph: &mut Graph,
        boundary: Level,
        mut next: Type,
        accepts_cycles: bool,
    ) -> Result<(), Failure> {
        loop {
            let ty = graph.find(next);
            let mut level = graph.level(ty);
            if level == IN_PROGRESS {
                // What a cycle contains is not yet known, and copying it is always sound.
                level = accepts_cycles.then_some(QUANTIFIED).ok_or(Failure::Cycle(ty, ty))?;
            }
            if !ty.is_frozen() && (boundary..QUANTIFIED).contains(&level) {
                if let Shape::Apply(constructor) = graph.shape(ty) {
                    graph.spend(1)?;
                    graph.set_level(ty, IN_PROGRESS);
                    level = graph.scope(constructor);
                    self.path.push((ty, graph.argument_count(ty), 0));
                } else {
                    graph.set_level(ty, QUANTIFIED);
                    level = QUANTIFIED;
                }
            }
            next = loop {
                let Some((ty, left, highest)) = self.path.last_mut() else { return Ok(()) };
                level = level.max(*highest);
                *highest = level;
                if *left > 0 {
                    *left -= 1;
                    break graph.argument(*ty, *left);
                }
                graph.set_level(*ty, level);
                self.path.pop();
            };
        }
    }
}

/// As [`Generalizer::sweep`], by recursion, and gives a resolved type's new level. Gives up past
/// `depth`, so on any cycle, or when the budget runs out; what it finished stays finished.
#[inline(always)]
fn sweep_near(graph: &mut Graph, boundary: Level, ty: Type, depth: u32) -> Option<Level> {
    let level = graph.level(ty);
    if !(boundary..QUANTIFIED).contains(&level) || ty.is_frozen() {
        return Some(level);
    }
    if let Shape::Apply(_) = graph.shape(ty) {
        return sweep_structure(graph, boundary, ty, depth.checked_sub(1)?);
    }
    graph.set_level(ty, QUANTIFIED);
    Some(QUANTIFIED)
}

#[inline(never)]
fn sweep_structure(graph: &mut Graph, boundary: Level, ty: Type, depth: u32) -> Option<Level> {
    graph.spend(1).ok()?;
    let Shape::Apply(constructor) = graph.shape(ty) else { return None };
    let mut highest = graph.scope(constructor);
    graph.try_for_each_argument(
        ty,
        #[inline(always)]
        |graph, argument| {
            highest = highest.max(sweep_near(graph, boundary, argument, depth)?);
            Some(())
        },
    )?;
    graph.set_level(ty, highest);
    Some(highest)
}
