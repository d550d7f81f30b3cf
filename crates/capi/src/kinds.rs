//! Aliases, types of higher kinds, recursive types and the error type.

use std::ffi::c_char;

use crate::boundary::{array, text};
use crate::engine::{produce, run};
use crate::{MilnerConstructor, MilnerEngine, MilnerStatus, MilnerType};

/// Declares a constructor that stands for `body`, with its arguments in place of `parameters`,
/// which are distinct variables and all those of the body. It is printed and viewed by name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_declare_alias(
    engine: *mut MilnerEngine,
    name: *const c_char,
    parameters: *const MilnerType,
    count: usize,
    body: MilnerType,
    out: *mut MilnerConstructor,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            Ok(engine.declare_alias(text(name)?, &array(parameters, count)?, body.into())?)
        })
    }
}

/// The type with aliases expanded until its outermost layer is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_expand(
    engine: *mut MilnerEngine,
    ty: MilnerType,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.expand(ty.into())?)) }
}

/// A constructor with at most as many arguments as it takes. An alias must have them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_partial(
    engine: *mut MilnerEngine,
    constructor: MilnerConstructor,
    arguments: *const MilnerType,
    count: usize,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            Ok(engine.partial(constructor.into(), &array(arguments, count)?)?)
        })
    }
}

/// A type of a higher kind, most often a variable, applied to one more argument. It unifies with
/// any constructor that has a last argument. Kinds are the host's to check.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_application(
    engine: *mut MilnerEngine,
    function: MilnerType,
    argument: MilnerType,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| Ok(engine.application(function.into(), argument.into())?))
    }
}

/// The type of an expression that had a mistake. It unifies with any type and makes that type's
/// variables the error type too, and a predicate on it is dropped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_error_type(
    engine: *mut MilnerEngine,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.error_type())) }
}

/// From now on, lets a type contain itself anywhere under a constructor or in a row's field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_allow_cycles(engine: *mut MilnerEngine) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { run(engine, |engine| Ok(engine.allow_cycles()?)) }
}

/// From now on, lets a type contain itself if this constructor, which is no alias, lies on the way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_allow_cycles_under(
    engine: *mut MilnerEngine,
    constructor: MilnerConstructor,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { run(engine, |engine| Ok(engine.allow_cycles_under(constructor.into())?)) }
}
