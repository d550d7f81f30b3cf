//! Scopes, generalization, instantiation and matching.

use std::ffi::c_char;

use milner_engine::Scheme;

use crate::boundary::{Out, array, text};
use crate::engine::{produce, run};
use crate::{MilnerEngine, MilnerScheme, MilnerScope, MilnerStatus, MilnerType};

/// Opens a scope, before the right-hand side of a `let` is typed. Scopes nest, and closing one
/// closes those opened after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_enter(
    engine: *mut MilnerEngine,
    out: *mut MilnerScope,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.enter()?)) }
}

/// Closes a scope and generalizes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_leave(
    engine: *mut MilnerEngine,
    scope: MilnerScope,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { run(engine, |engine| Ok(engine.leave(scope.into())?)) }
}

/// Closes a scope, and quantifies the variables of `ty` that belong to it alone. The types made in
/// the scope can still be read, but are not to be unified again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_generalize(
    engine: *mut MilnerEngine,
    scope: MilnerScope,
    ty: MilnerType,
    out: *mut MilnerScheme,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.generalize(scope.into(), ty.into())?)) }
}

/// As `milner_generalize`, for `count` types and as many schemes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_generalize_all(
    engine: *mut MilnerEngine,
    scope: MilnerScope,
    types: *const MilnerType,
    count: usize,
    out: *mut MilnerScheme,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        run(engine, |engine| {
            Out::many(out, count)?
                .write(engine.generalize_all(scope.into(), &array(types, count)?)?);
            Ok(())
        })
    }
}

/// As `milner_generalize`, under the relaxed value restriction: it quantifies only the variables
/// that are covariant wherever they occur.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_generalize_restricted(
    engine: *mut MilnerEngine,
    scope: MilnerScope,
    ty: MilnerType,
    out: *mut MilnerScheme,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| Ok(engine.generalize_restricted(scope.into(), ty.into())?))
    }
}

/// The scheme that quantifies nothing, as the parameter of a function needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_monomorphic(
    engine: *mut MilnerEngine,
    ty: MilnerType,
    out: *mut MilnerScheme,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(Scheme::from(engine.resolve(ty.into())?))) }
}

/// A copy of a scheme that no rollback or reset removes. The scheme must quantify all its
/// variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_keep(
    engine: *mut MilnerEngine,
    scheme: MilnerScheme,
    out: *mut MilnerScheme,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.keep(scheme.into())?)) }
}

/// Ends a top-level definition: keeps its `count` schemes, writes their new ids to `out`, which may
/// be `schemes`, and frees every other type, scheme, scope and snapshot that is not kept. Weak
/// variables stay shared, and a later definition can bind them. After an error nothing is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_end_definition(
    engine: *mut MilnerEngine,
    schemes: *const MilnerScheme,
    count: usize,
    out: *mut MilnerScheme,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        run(engine, |engine| {
            let (out, given) = (Out::many(out, count)?, array::<_, Scheme>(schemes, count)?);
            let mut kept = given.clone();
            if let Err(error) = engine.end_definition(&mut kept) {
                // The host never learns the ids of those that were kept before the error.
                for (new, _) in kept.into_iter().zip(given).filter(|(new, old)| new != old) {
                    engine.forget(new)?;
                }
                return Err(error.into());
            }
            out.write(kept);
            Ok(())
        })
    }
}

/// Gives up a kept scheme. Once it is forgotten as often as it was kept, its id is no longer valid
/// and its memory is reused. A scheme that is shared, or was never kept, is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_forget(
    engine: *mut MilnerEngine,
    scheme: MilnerScheme,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { run(engine, |engine| Ok(engine.forget(scheme.into())?)) }
}

/// As `milner_parse`, with every variable quantified. The scheme is kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_parse_scheme(
    engine: *mut MilnerEngine,
    source: *const c_char,
    out: *mut MilnerScheme,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.parse_scheme(text(source)?)?)) }
}

/// The scheme's type, with a new variable for each quantified one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_instantiate(
    engine: *mut MilnerEngine,
    scheme: MilnerScheme,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.instantiate(scheme.into())?)) }
}

/// As `milner_instantiate`, and lists the new variables in order of first appearance. `count` gets
/// their number, and `arguments` as many as fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_instantiate_listing(
    engine: *mut MilnerEngine,
    scheme: MilnerScheme,
    out: *mut MilnerType,
    arguments: *mut MilnerType,
    capacity: usize,
    count: *mut usize,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            let (arguments, count) = (Out::many(arguments, capacity)?, Out::one(count)?);
            let (instance, variables) = engine.instantiate_listing(scheme.into())?;
            count.write([variables.len()]);
            arguments.write(variables);
            Ok(instance)
        })
    }
}

/// One-way matching, which binds no variable: whether `ty` is an instance of the scheme. If so,
/// lists what the quantified variables stand for, as `milner_instantiate_listing` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_match_scheme(
    engine: *mut MilnerEngine,
    scheme: MilnerScheme,
    ty: MilnerType,
    out: *mut bool,
    arguments: *mut MilnerType,
    capacity: usize,
    count: *mut usize,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            let (arguments, count) = (Out::many(arguments, capacity)?, Out::one(count)?);
            let matched = engine.match_scheme(scheme.into(), ty.into())?;
            count.write([matched.as_ref().map_or(0, Vec::len)]);
            arguments.write(matched.iter().flatten().copied());
            Ok(matched.is_some())
        })
    }
}
