//! Where a clash is, and which calls made its two sides what they are.

use std::ffi::c_char;
use std::ptr::null;

use milner_engine::{Explanation, Step};

use crate::engine::{produce, run};
use crate::results::Storage;
use crate::{MilnerConstructor, MilnerEngine, MilnerStatus};

/// One step from a type to a part of it. Aliases are expanded on the way.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerStep {
    /// The label of a row's field; null for a step to an argument.
    pub label: *const c_char,
    /// The constructor whose argument it is; all zeros for a field.
    pub constructor: MilnerConstructor,
    /// Which argument, counted from zero.
    pub index: u32,
}

/// The unification that put a part of a type in its place.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MilnerOrigin {
    /// False if the host built the type so, or if origins are not tracked.
    pub is_known: bool,
    /// The tag of that call, or zero.
    pub tag: u64,
}

/// Where two types differ, and why.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerExplanation {
    /// From the top of both types to the parts at fault. It ends at a quantifier or an applied
    /// variable, if they are inside one.
    pub path: *const MilnerStep,
    /// How many steps `path` has.
    pub step_count: usize,
    /// That of the first type's part.
    pub left: MilnerOrigin,
    /// That of the second type's part.
    pub right: MilnerOrigin,
}

fn into_c(explanation: Explanation) -> *mut MilnerExplanation {
    let mut storage = Storage::default();
    let steps = Vec::from_iter(explanation.path.iter().map_while(|step| {
        let (label, constructor, index) = match *step {
            Step::Argument(constructor, index) => (null(), constructor.into(), index),
            Step::Field(ref label) => (storage.string(label), MilnerConstructor::default(), 0),
            _ => return None,
        };
        Some(MilnerStep { label, constructor, index })
    }));
    let (path, step_count) = storage.array(steps);
    let [left, right] = [explanation.left, explanation.right]
        .map(|tag| MilnerOrigin { is_known: tag.is_some(), tag: tag.unwrap_or(0) });
    storage.into_result(MilnerExplanation { path, step_count, left, right })
}

/// From now on, remembers the tag of the call that binds each variable, for `milner_explain`. Calls
/// are then several times slower.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_track_origins(engine: *mut MilnerEngine) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        run(engine, |engine| {
            engine.track_origins();
            Ok(())
        })
    }
}

/// Explains the type error that `milner_mismatch` gives; ask before unifying more. Free the result
/// with `milner_result_free`. If there is no such error it is `MILNER_STATUS_BAD_ARGUMENT`, which
/// like a null pointer does not count as a call that failed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_explain(
    engine: *mut MilnerEngine,
    out: *mut *mut MilnerExplanation,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    let (Some(this), false) = (unsafe { engine.as_ref() }, out.is_null()) else {
        return MilnerStatus::NullPointer;
    };
    let Some(mismatch) = this.mismatch() else { return MilnerStatus::BadArgument };
    // SAFETY: the crate's contract. The mismatch is a copy, so nothing borrows the engine.
    unsafe { produce(engine, out, |engine| Ok(into_c(engine.explain(&mismatch)?))) }
}
