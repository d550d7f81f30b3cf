//! Declaring constructors and making types.

use std::ffi::c_char;

use crate::boundary::{array, text};
use crate::engine::{produce, run};
use crate::{MilnerConstructor, MilnerEngine, MilnerStatus, MilnerType};

/// Declares a constructor that is equal only to itself, even if another has its name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_declare(
    engine: *mut MilnerEngine,
    name: *const c_char,
    arity: u32,
    out: *mut MilnerConstructor,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.declare(text(name)?, arity))) }
}

/// Declares a constructor without arguments and gives its one type, which no rollback or reset
/// removes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_constant(
    engine: *mut MilnerEngine,
    name: *const c_char,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.constant(text(name)?))) }
}

/// The constructor of function types, `->`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_arrow(
    engine: *mut MilnerEngine,
    out: *mut MilnerConstructor,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.arrow())) }
}

/// Says which of a constructor's arguments are covariant, for `milner_generalize_restricted`: those
/// whose byte is not zero. At first none is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_set_covariant(
    engine: *mut MilnerEngine,
    constructor: MilnerConstructor,
    covariant: *const u8,
    count: usize,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        run(engine, |engine| {
            let covariant =
                Vec::from_iter(array(covariant, count)?.into_iter().map(|byte: u8| byte != 0));
            Ok(engine.set_covariant(constructor.into(), &covariant)?)
        })
    }
}

/// A new variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_variable(
    engine: *mut MilnerEngine,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.variable()?)) }
}

/// A new rigid variable: it is equal only to itself, and no variable from outside the current scope
/// can come to contain it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_rigid(
    engine: *mut MilnerEngine,
    name: *const c_char,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.rigid(text(name)?)?)) }
}

/// A constructor applied to as many arguments as it was declared with.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_apply(
    engine: *mut MilnerEngine,
    constructor: MilnerConstructor,
    arguments: *const MilnerType,
    count: usize,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            Ok(engine.apply(constructor.into(), &array(arguments, count)?)?)
        })
    }
}

/// The type of functions from `parameter` to `result`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_function(
    engine: *mut MilnerEngine,
    parameter: MilnerType,
    result: MilnerType,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.function(parameter.into(), result.into())?)) }
}

/// The type of tuples with these components, of which there must be at least one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_tuple(
    engine: *mut MilnerEngine,
    components: *const MilnerType,
    count: usize,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.tuple(&array(components, count)?)?)) }
}

/// The type that a text such as `'a list -> int` stands for, over the declared constructors. Each
/// call has variables of its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_parse(
    engine: *mut MilnerEngine,
    source: *const c_char,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.parse(text(source)?)?)) }
}
