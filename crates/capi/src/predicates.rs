//! The host's own predicates on types, and the schemes that ask for them.

use std::ptr::null_mut;

use milner_engine::{Instance, Predicate, Type};

use crate::boundary::{Out, array};
use crate::engine::{produce, run};
use crate::results::Storage;
use crate::{MilnerEngine, MilnerScheme, MilnerScope, MilnerStatus, MilnerType};

/// A predicate that the engine has handed back, and no longer holds.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MilnerPredicate {
    /// A constructor of the host's, applied to what the predicate is about.
    pub ty: MilnerType,
    /// The number that the host gave it.
    pub tag: u64,
}

impl From<Predicate> for MilnerPredicate {
    fn from(predicate: Predicate) -> Self {
        Self { ty: predicate.ty.into(), tag: predicate.tag }
    }
}

/// Predicates that were taken from an engine, in the order that they were made.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerPredicates {
    /// The predicates.
    pub items: *const MilnerPredicate,
    /// How many `items` there are.
    pub count: usize,
}

fn taken(predicates: Vec<Predicate>) -> *mut MilnerPredicates {
    let mut storage = Storage::default();
    let (items, count) = storage.array(predicates);
    storage.into_result(MilnerPredicates { items, count })
}

/// One use of a scheme, or of a quantified type.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerInstance {
    /// Its type.
    pub ty: MilnerType,
    /// What the quantified variables stand for, in order of first appearance.
    pub arguments: *const MilnerType,
    /// How many `arguments` there are.
    pub argument_count: usize,
    /// The predicates that it needs, in the scheme's order: the host's to solve or to constrain.
    pub context: *const MilnerType,
    /// How many predicates `context` has.
    pub context_count: usize,
}

impl MilnerInstance {
    pub(crate) fn result(ty: Type, arguments: Vec<Type>, context: Vec<Type>) -> *mut Self {
        let mut storage = Storage::default();
        let (arguments, argument_count) = storage.array(arguments);
        let (context, context_count) = storage.array(context);
        storage.into_result(Self {
            ty: ty.into(),
            arguments,
            argument_count,
            context,
            context_count,
        })
    }

    fn of(instance: Instance) -> *mut Self {
        Self::result(instance.ty, instance.arguments, instance.context)
    }
}

/// Makes a predicate wait until one of its variables is bound or made equal to another of them; it
/// may also wake for no reason. Solve what is already known first. If a variable of it is
/// generalized, it becomes part of the scheme, and `milner_instantiate` makes a copy wait with the
/// tag zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_constrain(
    engine: *mut MilnerEngine,
    predicate: MilnerType,
    tag: u64,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { run(engine, |engine| Ok(engine.constrain(predicate.into(), tag)?)) }
}

/// Whether a predicate has woken. If so, takes the one that woke first into `predicate`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_next_woken(
    engine: *mut MilnerEngine,
    out: *mut bool,
    predicate: *mut MilnerPredicate,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            let (predicate, woken) = (Out::one(predicate)?, engine.next_woken());
            predicate.write(woken);
            Ok(woken.is_some())
        })
    }
}

/// Takes the predicates that have a variable which an open scope could generalize. Free the result
/// with `milner_result_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_take_young(
    engine: *mut MilnerEngine,
    scope: MilnerScope,
    out: *mut *mut MilnerPredicates,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(taken(engine.take_young(scope.into())?))) }
}

/// Takes every predicate, to give defaults or report what is left. Free the result with
/// `milner_result_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_take_pending(
    engine: *mut MilnerEngine,
    out: *mut *mut MilnerPredicates,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(taken(engine.take_pending()?))) }
}

/// As `milner_generalize_all`, for schemes that each ask for the predicates of `context`, in this
/// order, and then for any young one that still waits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_generalize_qualified(
    engine: *mut MilnerEngine,
    scope: MilnerScope,
    context: *const MilnerType,
    context_count: usize,
    types: *const MilnerType,
    count: usize,
    out: *mut MilnerScheme,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        run(engine, |engine| {
            let (context, types) = (array(context, context_count)?, array(types, count)?);
            Out::many(out, count)?.write(engine.generalize_qualified(
                scope.into(),
                &context,
                &types,
            )?);
            Ok(())
        })
    }
}

/// As `milner_instantiate_listing`, and hands the predicates to the host instead of making them
/// wait. Free the result with `milner_result_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_instantiate_qualified(
    engine: *mut MilnerEngine,
    scheme: MilnerScheme,
    out: *mut *mut MilnerInstance,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            Ok(MilnerInstance::of(engine.instantiate_qualified(scheme.into())?))
        })
    }
}

/// The instance of a scheme that is `ty`, to be freed with `milner_result_free`; or null, unless
/// there is one that binds no variable of either. Unlike `milner_match_scheme`, it can expand
/// aliases and split rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_match_instance(
    engine: *mut MilnerEngine,
    scheme: MilnerScheme,
    ty: MilnerType,
    out: *mut *mut MilnerInstance,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            let instance = engine.match_instance(scheme.into(), ty.into())?;
            Ok(instance.map_or(null_mut(), MilnerInstance::of))
        })
    }
}
