//! Recursion that moves to a new stack segment before the current one runs out.

/// The stack that code may use between two calls of [`descend`].
const RED_ZONE: usize = 64 << 10;
/// More than that is kept at first, and given up in steps: a wide node at the end of a segment
/// would otherwise take a new segment for each of its children.
const SLACK: usize = 32 << 10;
const SLACK_STEP: usize = 4 << 10;
const SEGMENT: usize = 2 << 20;

/// Tracks how much stack a recursive walk has left, and how much it has added.
#[derive(Clone, Debug)]
pub struct StackGuard {
    /// Frames above this address need no check.
    floor: usize,
    slack: usize,
    spare_segments: usize,
}

impl StackGuard {
    /// A guard for the current thread that may add `budget` bytes of stack.
    pub fn new(budget: usize) -> Self {
        Self { floor: floor_here(), slack: SLACK, spare_segments: (budget / SEGMENT).max(1) }
    }

    /// Whether [`descend`] would run its step where it is. A hot walk asks first, so that only
    /// its rare path has a closure.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        stack_address() > self.floor
    }
}

/// A recursive walk over input of unbounded depth.
pub trait Nested {
    /// What the walk fails with.
    type Error;
    /// The walk's guard, which must have been made on the thread that runs the walk.
    fn guard(&mut self) -> &mut StackGuard;
    /// The error for input nested more deeply than the guard's budget allows.
    fn too_deep(&mut self) -> Self::Error;
}

/// Runs one step of a recursive walk, on a new segment if the stack is low.
#[inline(always)]
pub fn descend<W: Nested, T>(
    walk: &mut W,
    step: impl FnOnce(&mut W) -> Result<T, W::Error>,
) -> Result<T, W::Error> {
    if walk.guard().has_room() { step(walk) } else { on_new_segment(walk, step) }
}

#[cold]
#[inline(never)]
fn on_new_segment<W: Nested, T>(
    walk: &mut W,
    step: impl FnOnce(&mut W) -> Result<T, W::Error>,
) -> Result<T, W::Error> {
    let outer = walk.guard().clone();
    let Some(spare_segments) = outer.spare_segments.checked_sub(1) else {
        return Err(walk.too_deep());
    };
    let result = stacker::grow(SEGMENT, || {
        *walk.guard() = StackGuard { floor: floor_here(), slack: SLACK, spare_segments };
        step(walk)
    });
    let step = outer.slack.min(SLACK_STEP);
    *walk.guard() = StackGuard { floor: outer.floor - step, slack: outer.slack - step, ..outer };
    result
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

fn floor_here() -> usize {
    let remaining = stacker::remaining_stack().unwrap_or(0);
    stack_address().saturating_sub(remaining).saturating_add(RED_ZONE + SLACK)
}
