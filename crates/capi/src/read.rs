//! Reading and printing types.

use std::ffi::c_char;

use milner_engine::{Error, View};

use crate::boundary::{Fault, Out, array, c_string};
use crate::engine::{produce, run};
use crate::{MilnerConstructor, MilnerEngine, MilnerScheme, MilnerStatus, MilnerType};

/// What the outermost layer of a type is. Those past the first four come only from the calls and
/// the syntax that make such types.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MilnerKind {
    /// A variable that is not bound.
    Variable = 0,
    /// A variable that was generalized.
    Quantified = 1,
    /// A rigid variable.
    Rigid = 2,
    /// A constructor applied to arguments.
    Apply = 3,
    /// A constructor with fewer arguments than it takes.
    Partial = 4,
    /// A type of a higher kind, which is the first argument, applied to the others.
    Application = 5,
    /// A row. Its arguments are the types of its fields and then its tail; `milner_fields` gives
    /// them all at once, with the labels.
    Row = 6,
    /// The row with no field.
    EmptyRow = 7,
    /// A quantifier. In a graph its body is its argument; a view has none, so use `milner_open`.
    Forall = 8,
    /// In a graph, a variable of a quantifier that the node is under.
    Bound = 9,
    /// The error type.
    Error = 10,
    /// In a graph, a type that contains this node.
    Recursive = 11,
    /// In a graph, the root of a scheme. Its arguments are its predicates and then its type. A row
    /// among the predicates says which labels its tail cannot have.
    Qualified = 12,
}

/// For a kind of type that the engine has and `MilnerKind` lacks.
pub(crate) const UNKNOWN_KIND: Error = Error::Unsupported("a kind of type that C cannot read");

/// The outermost layer of a type.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerView {
    /// What it is.
    pub kind: MilnerKind,
    /// What the type now stands for. Variables that were made equal have the same bits here.
    pub resolved: MilnerType,
    /// All zeros unless it is a constructor, with all its arguments or some.
    pub constructor: MilnerConstructor,
    /// How many arguments `milner_argument` can give.
    pub argument_count: u32,
}

/// The outermost layer of what a type now stands for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_view(
    engine: *mut MilnerEngine,
    ty: MilnerType,
    out: *mut MilnerView,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            let none = MilnerConstructor::default();
            let (kind, constructor, count) = match engine.view(ty.into())? {
                View::Apply(constructor, arguments) => {
                    let is_whole =
                        engine.declaration(constructor)?.arity as usize == arguments.len();
                    let kind = if is_whole { MilnerKind::Apply } else { MilnerKind::Partial };
                    (kind, constructor.into(), arguments.len())
                }
                View::Quantified(_) => (MilnerKind::Quantified, none, 0),
                View::Rigid(..) => (MilnerKind::Rigid, none, 0),
                View::Variable(_) => (MilnerKind::Variable, none, 0),
                View::Application(_, arguments) => {
                    (MilnerKind::Application, none, 1 + arguments.len())
                }
                View::Row(_, fields, _) => (MilnerKind::Row, none, fields.len() + 1),
                View::EmptyRow => (MilnerKind::EmptyRow, none, 0),
                View::Forall(_) => (MilnerKind::Forall, none, 0),
                View::Bound(..) => (MilnerKind::Bound, none, 0),
                View::Error => (MilnerKind::Error, none, 0),
                _ => return Err(UNKNOWN_KIND.into()),
            };
            let resolved = engine.resolve(ty.into())?.into();
            Ok(MilnerView { kind, resolved, constructor, argument_count: count as u32 })
        })
    }
}

/// One argument of a type, counted from zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_argument(
    engine: *mut MilnerEngine,
    ty: MilnerType,
    index: u32,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            let argument = match engine.view(ty.into())? {
                View::Apply(_, mut arguments) => arguments.nth(index as usize),
                View::Application(function, arguments) => {
                    [function].into_iter().chain(arguments).nth(index as usize)
                }
                View::Row(_, fields, tail) => {
                    fields.iter().map(|field| field.1).chain([tail]).nth(index as usize)
                }
                _ => None,
            };
            argument.ok_or(Fault::BadArgument("the type has no such argument"))
        })
    }
}

/// Whether two types are already equal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_equal(
    engine: *mut MilnerEngine,
    left: MilnerType,
    right: MilnerType,
    out: *mut bool,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.equal(left.into(), right.into())?)) }
}

/// A type as text, to be freed with `milner_string_free`. One too large as a tree has its shared
/// parts named.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_print(
    engine: *mut MilnerEngine,
    ty: MilnerType,
    out: *mut *mut c_char,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(c_string(&engine.print(ty.into())?).into_raw())) }
}

/// As `milner_print`, for `count` types and as many strings, with one name for a variable in all of
/// them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_print_all(
    engine: *mut MilnerEngine,
    types: *const MilnerType,
    count: usize,
    out: *mut *mut c_char,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        run(engine, |engine| {
            let (out, printed) = (Out::many(out, count)?, engine.print_all(&array(types, count)?)?);
            out.write(printed.iter().map(|text| c_string(text).into_raw()));
            Ok(())
        })
    }
}

/// As `milner_print`, for a scheme. The variables that it does not quantify are `'_weak1` and so
/// on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_print_scheme(
    engine: *mut MilnerEngine,
    scheme: MilnerScheme,
    out: *mut *mut c_char,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| Ok(c_string(&engine.print_scheme(scheme.into())?).into_raw()))
    }
}
