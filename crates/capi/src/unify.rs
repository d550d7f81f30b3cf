//! Unification, its errors, and snapshots.

use milner_engine::{Conflict, Equation};

use crate::boundary::{Out, array};
use crate::engine::{produce, run};
use crate::{MilnerEngine, MilnerSnapshot, MilnerStatus, MilnerType};

/// Two types that must be equal.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerEquation {
    /// The first type.
    pub left: MilnerType,
    /// The second type.
    pub right: MilnerType,
    /// Any number of the host's, such as a position in its source.
    pub tag: u64,
}

impl From<MilnerEquation> for Equation {
    fn from(MilnerEquation { left, right, tag }: MilnerEquation) -> Self {
        Self { left: left.into(), right: right.into(), tag }
    }
}

/// Why two types cannot be made equal.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MilnerConflict {
    /// The two parts differ in their outermost layer.
    Clash = 0,
    /// The first part is a variable, and would have to equal the second, which contains it.
    Cycle = 1,
    /// Both parts are the rigid variable that would escape its scope.
    Escape = 2,
    /// Two rows differ in labels. The first part is a row of the fields that only the first type
    /// has, and the second part likewise; one may be empty. `milner_fields` reads them.
    Labels = 3,
    /// Both parts are a row of the fields whose labels a row with unique labels would have twice.
    Repeated = 4,
}

/// An equation that has no solution.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerMismatch {
    /// The equation, as it was given.
    pub equation: MilnerEquation,
    /// What is wrong.
    pub conflict: MilnerConflict,
    /// The parts of the types that are at fault.
    pub parts: [MilnerType; 2],
}

/// Makes two types equal, or fails and changes nothing. `milner_mismatch` gives the tag back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_unify(
    engine: *mut MilnerEngine,
    left: MilnerType,
    right: MilnerType,
    tag: u64,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { run(engine, |engine| Ok(engine.unify_tagged(left.into(), right.into(), tag)?)) }
}

/// Has the effect of `milner_unify` on each equation in turn, in near-linear time. It stops at the
/// first that has no solution, and those before it stay solved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_unify_all(
    engine: *mut MilnerEngine,
    equations: *const MilnerEquation,
    count: usize,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { run(engine, |engine| Ok(engine.unify_all(&array(equations, count)?)?)) }
}

/// As `milner_unify`, but leaves the occurs check and the escapes of rigid variables to
/// `milner_check_deferred`, so that any number of calls take near-linear time in all. Closing a
/// scope, unifying, committing or keeping may find the error sooner. Whichever call does reports
/// the first equation that has no solution; that one and the later deferred ones are undone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_unify_deferred(
    engine: *mut MilnerEngine,
    left: MilnerType,
    right: MilnerType,
    tag: u64,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { run(engine, |engine| Ok(engine.unify_deferred(left.into(), right.into(), tag)?)) }
}

/// Does the checks that `milner_unify_deferred` left. Until then, reading a type that contains
/// itself is `MILNER_STATUS_BAD_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_check_deferred(engine: *mut MilnerEngine) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { run(engine, |engine| Ok(engine.check_deferred()?)) }
}

/// The details of the latest call that failed, if that was a type error; otherwise
/// `MILNER_STATUS_BAD_ARGUMENT`. It does not itself count as a call that failed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_mismatch(
    engine: *const MilnerEngine,
    out: *mut MilnerMismatch,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    let (Some(engine), Ok(out)) = (unsafe { (engine.as_ref(), Out::one(out)) }) else {
        return MilnerStatus::NullPointer;
    };
    let Some(mismatch) = engine.mismatch() else {
        return MilnerStatus::BadArgument;
    };
    let (left, right, tag) = (mismatch.left.into(), mismatch.right.into(), mismatch.tag);
    let conflict = match mismatch.conflict {
        Conflict::Cycle { .. } => MilnerConflict::Cycle,
        Conflict::Escape { .. } => MilnerConflict::Escape,
        Conflict::Labels { .. } => MilnerConflict::Labels,
        Conflict::Repeated { .. } => MilnerConflict::Repeated,
        _ => MilnerConflict::Clash,
    };
    let parts = mismatch.conflict.parts().map(MilnerType::from);
    out.write([MilnerMismatch { equation: MilnerEquation { left, right, tag }, conflict, parts }]);
    MilnerStatus::Ok
}

/// Opens a snapshot. Snapshots nest, and closing one closes those taken after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_snapshot(
    engine: *mut MilnerEngine,
    out: *mut MilnerSnapshot,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.snapshot())) }
}

/// Undoes all that was done since the snapshot, and closes it. The ids of the types, schemes and
/// scopes made since are no longer valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_rollback(
    engine: *mut MilnerEngine,
    snapshot: MilnerSnapshot,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { run(engine, |engine| Ok(engine.rollback(snapshot.into())?)) }
}

/// Keeps all that was done since the snapshot, and closes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_commit(
    engine: *mut MilnerEngine,
    snapshot: MilnerSnapshot,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { run(engine, |engine| Ok(engine.commit(snapshot.into())?)) }
}
