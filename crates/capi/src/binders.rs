//! Quantifiers inside types, for first-class polymorphism.

use crate::boundary::array;
use crate::engine::{produce, run};
use crate::{MilnerEngine, MilnerInstance, MilnerScheme, MilnerStatus, MilnerType};

/// The type that quantifies these distinct variables, rigid or not, over a copy of `body`. The
/// variables themselves stay as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_forall(
    engine: *mut MilnerEngine,
    variables: *const MilnerType,
    count: usize,
    body: MilnerType,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| Ok(engine.forall(&array(variables, count)?, body.into())?))
    }
}

/// A scheme that has no predicates as a type, with a quantifier if it has variables to quantify.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_scheme_type(
    engine: *mut MilnerEngine,
    scheme: MilnerScheme,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.scheme_type(scheme.into())?)) }
}

/// The body of a quantified type, with new variables for those that it binds. Any other type is
/// given back. Free the result with `milner_result_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_open(
    engine: *mut MilnerEngine,
    ty: MilnerType,
    out: *mut *mut MilnerInstance,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            let (body, variables) = engine.open(ty.into())?;
            Ok(MilnerInstance::result(body, variables, Vec::new()))
        })
    }
}

/// As `milner_open`, with rigid variables of the current scope. Enter one first, so that their
/// escape is reported.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_skolemize(
    engine: *mut MilnerEngine,
    ty: MilnerType,
    out: *mut *mut MilnerInstance,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            let (body, variables) = engine.skolemize(ty.into())?;
            Ok(MilnerInstance::result(body, variables, Vec::new()))
        })
    }
}

/// Makes `expected` an instance of `found`, or fails as `milner_unify` does: `found` must be at
/// least as polymorphic. Only the outermost quantifiers are opened.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_subsume(
    engine: *mut MilnerEngine,
    found: MilnerType,
    expected: MilnerType,
    tag: u64,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { run(engine, |engine| Ok(engine.subsume(found.into(), expected.into(), tag)?)) }
}
