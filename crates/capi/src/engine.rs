//! An engine's life, its limits and its last error, and the guard around every call on it.

use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use milner_engine::{Budget, Engine, Error, Mismatch};

use crate::MilnerStatus;
use crate::boundary::{Fault, Out, c_string, status_message};

/// A store of types, with a unifier and a generalizer over it.
#[derive(Debug, Default)]
pub struct MilnerEngine {
    engine: Engine,
    /// Why the latest call that failed did so. A panic stays, since the engine may be broken.
    fault: Option<Fault>,
    message: Option<CString>,
}

impl MilnerEngine {
    /// That of the latest call that failed, if it was a type error.
    pub(crate) fn mismatch(&self) -> Option<Mismatch> {
        match &self.fault {
            Some(Fault::Engine(Error::Mismatch(mismatch))) => Some(**mismatch),
            _ => None,
        }
    }
}

impl From<Engine> for MilnerEngine {
    fn from(engine: Engine) -> Self {
        Self { engine, fault: None, message: None }
    }
}

/// A flag that any thread may set to stop the engines and sessions that were given it.
#[derive(Debug, Default)]
pub struct MilnerCancel(pub(crate) Arc<AtomicBool>);

/// Runs one call on an engine, and turns its errors and panics into a status.
pub(crate) unsafe fn run(
    engine: *mut MilnerEngine,
    call: impl FnOnce(&mut Engine) -> Result<(), Fault>,
) -> MilnerStatus {
    // SAFETY: by the contract it is null, or an engine that no other call is using.
    let Some(this) = (unsafe { engine.as_mut() }) else { return MilnerStatus::NullPointer };
    if matches!(this.fault, Some(Fault::Panic)) {
        return MilnerStatus::Panic;
    }
    match catch_unwind(AssertUnwindSafe(|| call(&mut this.engine))).unwrap_or(Err(Fault::Panic)) {
        Ok(()) => MilnerStatus::Ok,
        Err(fault) => {
            this.message = None;
            this.fault.insert(fault).status()
        }
    }
}

/// As `run`, for a call with one result.
pub(crate) unsafe fn produce<T, R: Into<T>>(
    engine: *mut MilnerEngine,
    out: *mut T,
    call: impl FnOnce(&mut Engine) -> Result<R, Fault>,
) -> MilnerStatus {
    // SAFETY: the caller passes on the contract.
    unsafe {
        run(engine, |engine| {
            Out::one(out)?.write([call(engine)?]);
            Ok(())
        })
    }
}

/// A new engine, which knows functions and tuples and no other constructor.
#[unsafe(no_mangle)]
pub extern "C" fn milner_engine_new() -> *mut MilnerEngine {
    catch_unwind(|| Box::into_raw(Box::default())).unwrap_or(std::ptr::null_mut())
}

/// Frees an engine and all its types. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_engine_free(engine: *mut MilnerEngine) {
    if !engine.is_null() {
        // SAFETY: it came from `Box::into_raw`, and is freed once.
        drop(unsafe { Box::from_raw(engine) });
    }
}

/// Removes all types, schemes, scopes and snapshots, and counts work from zero. Constructors,
/// constants, kept schemes and the memory stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_engine_reset(engine: *mut MilnerEngine) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        run(engine, |engine| {
            engine.reset();
            Ok(())
        })
    }
}

/// Sets the most type nodes, the most steps from now on, and the flag that cancels. Zero means
/// the default limit, and `cancel` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_engine_set_limits(
    engine: *mut MilnerEngine,
    nodes: u64,
    steps: u64,
    cancel: *const MilnerCancel,
) -> MilnerStatus {
    let mut budget = Budget::default();
    budget.nodes = if nodes == 0 { budget.nodes } else { nodes };
    budget.steps = if steps == 0 { budget.steps } else { steps };
    // SAFETY: the crate's contract.
    unsafe {
        budget.cancel = cancel.as_ref().map(|cancel| cancel.0.clone());
        run(engine, |engine| {
            engine.set_budget(budget);
            Ok(())
        })
    }
}

/// One short line on the latest call that failed; empty if none has. Ask before unifying more,
/// since types are shown as they are now. The string is the engine's, and lasts until another
/// call fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_engine_error(engine: *mut MilnerEngine) -> *const c_char {
    // SAFETY: the crate's contract.
    let Some(this) = (unsafe { engine.as_mut() }) else { return c"the engine is null".as_ptr() };
    let describe = || match &this.fault {
        None => CString::default(),
        Some(Fault::Engine(error)) => c_string(&this.engine.describe(error)),
        Some(Fault::BadArgument(message)) => c_string(message),
        Some(fault) => status_message(fault.status() as u32).into(),
    };
    let bug = |_| status_message(MilnerStatus::Panic as u32).into();
    let guarded = || catch_unwind(AssertUnwindSafe(describe)).unwrap_or_else(bug);
    this.message.get_or_insert_with(guarded).as_ptr()
}

/// A new flag, not set.
#[unsafe(no_mangle)]
pub extern "C" fn milner_cancel_new() -> *mut MilnerCancel {
    Box::into_raw(Box::default())
}

/// Sets or clears the flag. Any thread may call this at any time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_cancel_set(cancel: *const MilnerCancel, to: bool) -> MilnerStatus {
    // SAFETY: the crate's contract.
    let Some(cancel) = (unsafe { cancel.as_ref() }) else { return MilnerStatus::NullPointer };
    cancel.0.store(to, Ordering::Relaxed);
    MilnerStatus::Ok
}

/// Frees a flag, even one that an engine still has. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_cancel_free(cancel: *mut MilnerCancel) {
    if !cancel.is_null() {
        // SAFETY: it came from `Box::into_raw`, and is freed once.
        drop(unsafe { Box::from_raw(cancel) });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_retires_the_engine() {
        let engine = &mut MilnerEngine::default();
        // SAFETY: the engine is a local.
        unsafe {
            assert_eq!(run(engine, |_| panic!("a bug")), MilnerStatus::Panic);
            assert_eq!(milner_engine_reset(engine), MilnerStatus::Panic);
        }
    }
}
