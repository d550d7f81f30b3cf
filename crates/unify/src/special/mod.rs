//! The forms of type that are built in: rows, binders, applied variables and the error type.
//!
//! Each is an ordinary structure whose head has the `SPECIAL` flag, so levels, the occurs check,
//! snapshots and copying need not know of it. The unifier comes here only where it would
//! otherwise report a clash, so a host that uses none pays nothing.

mod binders;
mod fields;
mod kinds;
mod rows;

pub use rows::Labels;

use crate::node::*;
use crate::{Constructor, Failure, Graph, Type};

/// What a structure is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A constructor of the host's.
    Declared,
    /// Fields, and a tail that stands for further ones. See [`Graph::row_parts`].
    Row(Labels),
    /// The row with no field.
    Empty,
    /// Two sets of fields, told apart by one bit of their labels.
    Branch,
    /// The type at a label and, if the label is repeated, the field that it hides.
    Field(u32),
    /// A binder of so many variables, and its body.
    Forall(u32),
    /// A variable of a binder. See [`Graph::bound_position`].
    Bound,
    /// A type of a higher kind, and one argument. See [`Graph::spine`].
    Application,
    /// A constructor with none of its arguments.
    Unapplied,
    /// The type that is equal to every other.
    Error,
    /// A predicate, and the rest of a scheme's body.
    Qualified,
}

/// A special head has four bits for its form, and a number above them.
const FORM_BITS: u32 = 4;
/// The most labels, and the most variables of one binder.
pub const MOST_NUMBERED: u32 = u32::MAX >> (FLAG_BITS + FORM_BITS);

const fn head(form: u32, number: u32, arity: u32) -> u32 {
    (number << FORM_BITS | form) << FLAG_BITS | SPECIAL | arity
}

const ROW: u32 = 1;
const EMPTY: u32 = 2;
const BRANCH: u32 = 3;
const FIELD: u32 = 4;
/// A binder that is known to use no variable of an enclosing one.
const CLOSED_FORALL: u32 = 5;
const FORALL: u32 = 6;
const BOUND: u32 = 7;
const APPLICATION: u32 = 8;
const UNAPPLIED: u32 = 9;
const ERROR: u32 = 10;
const QUALIFIED: u32 = 11;

fn code_of(head: u32) -> u32 {
    if head & SPECIAL == 0 { 0 } else { (head >> FLAG_BITS) % (1 << FORM_BITS) }
}

impl Constructor {
    /// Whether it is built in, and so has no [`Constructor::index`].
    #[inline(always)]
    pub fn is_special(self) -> bool {
        self.0 & SPECIAL != 0
    }

    /// What its structures are.
    #[inline]
    pub fn form(self) -> Form {
        let number = self.0 >> (FLAG_BITS + FORM_BITS);
        match code_of(self.0) {
            ROW => Form::Row(if number == 0 { Labels::Unique } else { Labels::Scoped }),
            EMPTY => Form::Empty,
            BRANCH => Form::Branch,
            FIELD => Form::Field(number),
            CLOSED_FORALL | FORALL => Form::Forall(number),
            BOUND => Form::Bound,
            APPLICATION => Form::Application,
            UNAPPLIED => Form::Unapplied,
            ERROR => Form::Error,
            QUALIFIED => Form::Qualified,
            _ => Form::Declared,
        }
    }
}

/// Which features a graph has used, so that it does no work for the others.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Features {
    /// Rows, or predicates: generalization and instantiation then have more to do.
    pub contexts: bool,
    /// Rows with unique labels.
    pub unique_rows: bool,
    /// The error type.
    pub errors: bool,
    /// Types that may contain themselves.
    pub cycles: bool,
    pub(crate) keeps_links: bool,
    pub(crate) cycles_everywhere: bool,
    pub(crate) scoped_constructors: bool,
}

impl Graph {
    /// Which features the graph has used.
    #[inline(always)]
    pub fn features(&self) -> Features {
        self.features
    }

    /// What a resolved type is, if it is a structure.
    #[inline(never)]
    pub fn form(&self, resolved: Type) -> Option<Form> {
        let node = self.node(resolved);
        node.is_structure().then(|| node.constructor().form())
    }

    /// The type that unifies with any other, and makes its variables the error type too.
    pub fn error(&mut self) -> Type {
        self.features.errors = true;
        self.atom(ERROR, 0, 0)
    }

    /// The body of a scheme that asks for `predicate` as well as what `rest` does.
    pub fn qualified(&mut self, predicate: Type, rest: Type) -> Type {
        self.features.contexts = true;
        self.push_structure(head(QUALIFIED, 0, 2), &[predicate, rest])
    }

    /// A constant of a special form, with two words of its own.
    fn atom(&mut self, form: u32, first: u32, second: u32) -> Type {
        self.frozen.intern(Node { head: head(form, 0, 0), first, second, level: 0 }, 0, 1, 0)
    }

    /// A structure at the highest level of its arguments, whatever the current one is.
    fn above(&mut self, head: u32, arguments: &[Type]) -> Type {
        let level = arguments.iter().fold(0, |level, &ty| {
            let ty = self.find(ty);
            level.max(self.level(ty))
        });
        let ty = self.push_structure(head, arguments);
        self.nodes[ty.0 as usize].level = level;
        ty
    }

    /// Unifies two distinct types that are neither variables nor aliases, and that are not both
    /// of declared constructors. Gives false if they clash.
    #[inline(never)]
    pub(crate) fn unify_special(&mut self, a: Type, b: Type) -> Result<bool, Failure> {
        self.spend(1)?;
        let is_row_end = |ty: Type| matches!(self.form(ty), None | Some(Form::Empty));
        match (self.form(a), self.form(b)) {
            (Some(Form::Error), _) => self.poison(b, a)?,
            (_, Some(Form::Error)) => self.poison(a, b)?,
            (Some(Form::Row(one)), Some(Form::Row(other))) if one == other => {
                self.unify_rows(a, b, one)?;
            }
            (Some(Form::Row(labels)), _) if is_row_end(b) => self.unify_rows(a, b, labels)?,
            (_, Some(Form::Row(labels))) if is_row_end(a) => self.unify_rows(a, b, labels)?,
            (Some(Form::Forall(_)), Some(Form::Forall(_))) => self.unify_binders(a, b)?,
            (Some(Form::Application), _) | (_, Some(Form::Application)) => {
                return self.unify_applications(a, b);
            }
            // Sealing empties the table of constants, so one of these may be made again.
            (Some(Form::Empty | Form::Unapplied), _) => return Ok(self.node(a) == self.node(b)),
            (None, None) => return Ok(self.pair_skolems(a, b)),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Nothing more is known of the variables, and saying so keeps them from seeming ambiguous.
    fn poison(&mut self, ty: Type, error: Type) -> Result<(), Failure> {
        let variables = self.variables_of(ty)?;
        let variables = variables.into_iter().filter(|&ty| self.node(ty).head == VARIABLE);
        let pairs: Vec<_> = variables.map(|variable| (variable, error)).collect();
        self.pairs.extend(pairs);
        // The parents of these two are now one class, which may make a cycle with no binding.
        self.bindings.extend((!ty.is_frozen()).then_some((ty, ty)));
        Ok(())
    }

    /// Makes two structures one class before their parts are unified, which is what makes the
    /// unifier stop. Gives false if they are known to be equal already.
    fn identify(&mut self, loser: Type, winner: Type) -> Result<bool, Failure> {
        let (loser, winner) = if loser.is_frozen() { (winner, loser) } else { (loser, winner) };
        if loser.is_frozen() {
            return Ok(self.expansions.assume_equal(loser, winner));
        }
        self.lower(winner, self.level(loser))?;
        self.link(loser, winner);
        Ok(true)
    }

    /// As [`Graph::identify`], in favour of the type that needs no lowering.
    fn identify_alike(&mut self, a: Type, b: Type) -> Result<bool, Failure> {
        match (self.level(a), a.0) < (self.level(b), b.0) {
            true => self.identify(b, a),
            false => self.identify(a, b),
        }
    }
}
