//! Rows: the fields of extensible records, variants and effects.

use std::ffi::c_char;

use milner_engine::{Labels, View};

use crate::boundary::{Fault, array, choice, text};
use crate::engine::produce;
use crate::results::Storage;
use crate::style::to_notation;
use crate::{MilnerConstructor, MilnerEngine, MilnerStatus, MilnerType};

/// Whether a row may have a label twice.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MilnerLabels {
    /// It may not.
    Unique = 0,
    /// It may, and the first hides the second.
    Scoped = 1,
}

impl From<Labels> for MilnerLabels {
    fn from(labels: Labels) -> Self {
        if labels == Labels::Scoped { Self::Scoped } else { Self::Unique }
    }
}

pub(crate) fn to_labels(number: u32) -> Result<Labels, Fault> {
    choice(&[Labels::Unique, Labels::Scoped], number, "no such kind of labels")
}

/// One field of a row.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerField {
    /// Its label.
    pub label: *const c_char,
    /// Its type.
    pub ty: MilnerType,
}

/// What is known of a row.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerRow {
    /// Its kind; unique if it has no field.
    pub labels: MilnerLabels,
    /// In order of their labels, with the hidden ones of a label last.
    pub fields: *const MilnerField,
    /// How many `fields` there are.
    pub field_count: usize,
    /// The empty row if it is closed, and most often a variable if it is open.
    pub tail: MilnerType,
}

/// Declares a constructor of one row, such as that of records. If the `MilnerNotation` is one
/// around a row, the parser reads it as this constructor, on a row with these `MilnerLabels`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_declare_rows(
    engine: *mut MilnerEngine,
    name: *const c_char,
    notation: u32,
    labels: u32,
    out: *mut MilnerConstructor,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            Ok(engine.declare_rows(text(name)?, to_notation(notation)?, to_labels(labels)?))
        })
    }
}

/// The row with no field, which closes a row that ends in it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_empty_row(
    engine: *mut MilnerEngine,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { produce(engine, out, |engine| Ok(engine.empty_row())) }
}

/// The row with these fields, in any order, and then those of `tail`: a variable, the empty row or
/// another row. `labels` is a `MilnerLabels`; to repeat a unique label is a type error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_row(
    engine: *mut MilnerEngine,
    labels: u32,
    fields: *const MilnerField,
    count: usize,
    tail: MilnerType,
    out: *mut MilnerType,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            let read = |field: MilnerField| Ok((text(field.label)?, field.ty.into()));
            let fields: Result<Vec<_>, Fault> =
                array(fields, count)?.into_iter().map(read).collect();
            Ok(engine.row(to_labels(labels)?, &fields?, tail.into())?)
        })
    }
}

/// The fields and the tail of a row, to be freed with `milner_result_free`. Any other type, such as
/// the empty row or a variable, has no field and is its own tail.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_fields(
    engine: *mut MilnerEngine,
    row: MilnerType,
    out: *mut *mut MilnerRow,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        produce(engine, out, |engine| {
            let (labels, fields, tail) = match engine.view(row.into())? {
                View::Row(labels, fields, tail) => (labels.into(), fields, tail.into()),
                _ => (MilnerLabels::Unique, Vec::new(), engine.resolve(row.into())?.into()),
            };
            let mut storage = Storage::default();
            let field = |(label, ty)| MilnerField {
                label: storage.string(label),
                ty: MilnerType::from(ty),
            };
            let fields = Vec::from_iter(fields.into_iter().map(field));
            let (fields, field_count) = storage.array(fields);
            Ok(storage.into_result(MilnerRow { labels, fields, field_count, tail }))
        })
    }
}
