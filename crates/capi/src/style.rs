//! How types are printed and parsed.

use std::ffi::c_char;
use std::ptr::null_mut;

use milner_engine::{Notation, Quantifier, Style};

use crate::boundary::{Fault, array, choice, text};
use crate::engine::run;
use crate::results::Storage;
use crate::rows::to_labels;
use crate::{MilnerConstructor, MilnerEngine, MilnerLabels, MilnerStatus};

/// How a constructor with arguments is printed.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MilnerNotation {
    /// `(int, bool) table`, which is the default.
    Postfix = 0,
    /// `table(int, bool)`
    Call = 1,
    /// Between its arguments, binding as `*` does.
    Infix = 2,
    /// Between its arguments, binding as `->` does.
    Arrow = 3,
    /// `Table Int Bool`
    Prefix = 4,
    /// `Table<Int, Bool>`
    Angle = 5,
    /// `table[int, bool]`
    Square = 6,
    /// With no name: `(int, bool)`.
    Tuple = 7,
    /// Before its last argument, with the others as parameters: `(int, bool) -> int` if named `->`.
    Function = 8,
    /// Around a row, with no name: `{x : int | 'a}`.
    Braces = 9,
    /// Around a row, with no name: `[X : int | 'a]`.
    Brackets = 10,
    /// Around a row, with no name: `<x : int | 'a>`.
    Chevrons = 11,
}

/// In the order of `MilnerNotation`.
const NOTATIONS: &[Notation] = &[
    Notation::Postfix,
    Notation::Call,
    Notation::Infix,
    Notation::Arrow,
    Notation::Prefix,
    Notation::Angle,
    Notation::Square,
    Notation::Tuple,
    Notation::Function,
    Notation::Braces,
    Notation::Brackets,
    Notation::Chevrons,
];

/// How a quantifier inside a type is printed. All three are read in any style.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MilnerQuantifier {
    /// `'a 'b. T`
    Bare = 0,
    /// `forall a b. T`
    Keyword = 1,
    /// `forall[a b] T`
    Bracketed = 2,
}

/// In the order of `MilnerQuantifier`.
const QUANTIFIERS: &[Quantifier] = &[Quantifier::Bare, Quantifier::Keyword, Quantifier::Bracketed];

/// A style to start from.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MilnerPreset {
    /// `'a. 'a * 'b -> 'a list`, which a new engine has.
    Ocaml = 0,
    /// `forall a. (a, m a) -> List a`
    Haskell = 1,
    /// `forall T U. (T, U) -> List<T>`
    Angle = 2,
    /// `forall[a b] (a, b) -> list[a]`
    Square = 3,
}

/// How an engine prints and parses types.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerStyle {
    /// The `MilnerNotation` of the host's constructors, and of an applied variable.
    pub application: u32,
    /// That of tuples: `MILNER_NOTATION_INFIX` or `MILNER_NOTATION_TUPLE`.
    pub tuples: u32,
    /// A `MilnerQuantifier`.
    pub quantifier: u32,
    /// The code point that comes before a variable's name; zero for none.
    pub sigil: u32,
    /// The names to give variables, in order. If there is none, they are `a` to `z`.
    pub variables: *const *const c_char,
    /// How many `variables` there are.
    pub variable_count: usize,
    /// Likewise for the tails of rows. If there is none, they are named as other variables are.
    pub row_variables: *const *const c_char,
    /// How many `row_variables` there are.
    pub row_variable_count: usize,
    /// The `MilnerLabels` of a row that is read with no constructor around it.
    pub labels: u32,
    /// Whether to read applied variables, and constructors with too few arguments.
    pub higher_kinds: bool,
}

pub(crate) fn to_notation(number: u32) -> Result<Notation, Fault> {
    choice(NOTATIONS, number, "no such notation")
}

fn number_of<T: PartialEq>(known: &[T], value: T) -> u32 {
    known.iter().take_while(|&other| *other != value).count() as u32
}

unsafe fn names(start: *const *const c_char, count: usize) -> Result<Vec<String>, Fault> {
    // SAFETY: the caller passes on the contract, for the array and for each string.
    unsafe { array(start, count)?.into_iter().map(|name| Ok(text(name)?.to_owned())).collect() }
}

/// The style of a `MilnerPreset`, or null if there is no such preset. Change any of its fields, give
/// it to `milner_set_style`, and free it with `milner_result_free`.
#[unsafe(no_mangle)]
pub extern "C" fn milner_style_new(preset: u32) -> *mut MilnerStyle {
    let presets = [Style::default, Style::haskell, Style::angle, Style::square];
    let Some(style) = presets.get(preset as usize).map(|make| make()) else { return null_mut() };
    let mut storage = Storage::default();
    let [(variables, variable_count), (row_variables, row_variable_count)] =
        [style.variables, style.row_variables].map(|names| {
            let names = Vec::from_iter(names.iter().map(|name| storage.string(name)));
            storage.array(names)
        });
    storage.into_result(MilnerStyle {
        application: number_of(NOTATIONS, style.application),
        tuples: number_of(NOTATIONS, style.tuples),
        quantifier: number_of(QUANTIFIERS, style.quantifier),
        sigil: style.sigil.map_or(0, u32::from),
        variables,
        variable_count,
        row_variables,
        row_variable_count,
        labels: MilnerLabels::from(style.labels) as u32,
        higher_kinds: style.higher_kinds,
    })
}

/// Sets how types are printed and parsed. Each constructor that has the former style's notation
/// takes the new one's, unless it is shared.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_set_style(
    engine: *mut MilnerEngine,
    style: *const MilnerStyle,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        run(engine, |engine| {
            let (given, mut style) = (style.as_ref().ok_or(Fault::NullPointer)?, Style::default());
            let sigil = char::from_u32(given.sigil)
                .ok_or(Fault::BadArgument("the sigil is not a character"))?;
            style.application = to_notation(given.application)?;
            style.tuples = to_notation(given.tuples)?;
            style.quantifier = choice(QUANTIFIERS, given.quantifier, "no such quantifier")?;
            style.sigil = (sigil != '\0').then_some(sigil);
            style.variables = names(given.variables, given.variable_count)?;
            style.row_variables = names(given.row_variables, given.row_variable_count)?;
            style.labels = to_labels(given.labels)?;
            style.higher_kinds = given.higher_kinds;
            engine.set_style(style);
            Ok(())
        })
    }
}

/// Sets how a constructor is printed, to a `MilnerNotation`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_set_notation(
    engine: *mut MilnerEngine,
    constructor: MilnerConstructor,
    notation: u32,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe {
        run(engine, |engine| Ok(engine.set_notation(constructor.into(), to_notation(notation)?)?))
    }
}
