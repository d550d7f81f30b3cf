//! Constructors and kept schemes that engines on several threads share.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;

use milner_engine::Prelude;

use crate::engine::produce;
use crate::{MilnerEngine, MilnerStatus};

/// The constructors and kept schemes that an engine shared. It never changes, so any number of
/// threads may use it at once.
#[derive(Debug)]
pub struct MilnerPrelude(Prelude);

/// Shares the constructors and the kept schemes that there are now, except those with a weak
/// variable. This engine goes on using them, but can no longer change or free them. Free the
/// result with `milner_prelude_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_share(
    engine: *mut MilnerEngine,
    out: *mut *mut MilnerPrelude,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| Ok(Box::into_raw(Box::new(MilnerPrelude(engine.share())))))
    }
}

/// A new engine in which the ids of the prelude's constructors, constants and schemes are valid;
/// null if the prelude is. Nothing is copied, so one for each module is cheap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_prelude_engine(prelude: *const MilnerPrelude) -> *mut MilnerEngine {
    // SAFETY: by the contract it is null or a live prelude, which is `Sync` and is only read.
    let Some(prelude) = (unsafe { prelude.as_ref() }) else { return null_mut() };
    let new = || Box::into_raw(Box::new(prelude.0.engine().into()));
    catch_unwind(AssertUnwindSafe(new)).unwrap_or(null_mut())
}

/// Frees a prelude. The engines that were made from it stay valid. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_prelude_free(prelude: *mut MilnerPrelude) {
    if !prelude.is_null() {
        // SAFETY: it came from `Box::into_raw`, and is freed once.
        drop(unsafe { Box::from_raw(prelude) });
    }
}
