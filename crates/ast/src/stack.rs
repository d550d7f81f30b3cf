//! Recursion that moves to a new stack segment before the current one runs out.
//!
//! Only the bounds of these segments are trusted. The caller's stack may be a coroutine's, of
//! which the thread's bounds say nothing, even when it lies inside them.

mod segment;

use std::cell::Cell;

use self::segment::Segment;

/// The stack that code may use between two calls of [`descend`].
const RED_ZONE: usize = 64 << 10;
/// More than that is kept at first, and given up in steps: a wide node at the end of a segment
/// would otherwise take a new segment for each of its children.
const SLACK: usize = 32 << 10;
const SLACK_STEP: usize = 4 << 10;
const SEGMENT: usize = 2 << 20;
/// As large as a main thread's stack. Only the pages that are touched take memory.
const FIRST_SEGMENT: usize = 8 << 20;
/// The floor of a stack whose bounds are unknown.
const NO_ROOM: usize = usize::MAX;

thread_local! {
    /// The lowest address of the segment that the thread is running on, if it is on one.
    static BOTTOM: Cell<Option<usize>> = const { Cell::new(None) };
    /// The first segment while it is not in use, so that entering it takes no system call.
    static IDLE: Cell<Option<Segment>> = const { Cell::new(None) };
}

/// Runs `work` on a stack with known bounds, and takes little of the caller's. The work must not
/// itself switch stacks, so it should call no code of the host's.
///
/// # Panics
///
/// If the system has no memory for the stack.
pub fn on_own_stack<T>(work: impl FnOnce() -> T) -> T {
    if BOTTOM.get().is_some() {
        return work();
    }
    // A thread that is ending may have dropped `IDLE` already.
    let idle = IDLE.try_with(Cell::take).ok().flatten();
    let mut segment = idle.or_else(|| Segment::new(FIRST_SEGMENT)).expect("memory for a stack");
    let result = run_on(&mut segment, work);
    _ = IDLE.try_with(|idle| idle.set(Some(segment)));
    result
}

fn run_on<T>(segment: &mut Segment, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<usize>);
    impl Drop for Restore {
        fn drop(&mut self) {
            BOTTOM.set(self.0);
        }
    }
    segment.run(|bottom| {
        let _outer = Restore(BOTTOM.replace(Some(bottom)));
        work()
    })
}

/// Tracks how much stack a recursive walk has left, and how much it has added.
#[derive(Clone, Debug)]
pub struct StackGuard {
    /// Frames above this address need no check.
    floor: usize,
    slack: usize,
    spare_segments: usize,
}

impl StackGuard {
    /// A guard for the current stack that may add `budget` bytes to the first segment. Outside
    /// [`on_own_stack`] it has no room, so the walk's first step moves there.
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
    /// The walk's guard, which must have been made on the stack that runs the walk.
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
    if outer.floor == NO_ROOM {
        let result = on_own_stack(|| {
            walk.guard().floor = floor_here();
            step(walk)
        });
        *walk.guard() = outer;
        return result;
    }
    let Some(spare_segments) = outer.spare_segments.checked_sub(1) else {
        return Err(walk.too_deep());
    };
    let Some(mut segment) = Segment::new(SEGMENT) else { return Err(walk.too_deep()) };
    let result = run_on(&mut segment, || {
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
    BOTTOM.get().map_or(NO_ROOM, |bottom| bottom + RED_ZONE + SLACK)
}
