//! Printing types and signatures as OCaml does.

mod declaration;
mod hasty;
mod layout;
mod path;
mod scope;
mod signature;
mod types;
mod variables;

use std::ops::Deref;
use std::sync::MutexGuard;

use milner_ast::{Names, Nested, StackGuard};
use milner_unify::{Constructor, Type};
use rustc_hash::FxHashMap;

use self::hasty::Spellings;
use self::layout::Layout;
use self::scope::Scope;
pub use self::signature::{EntryKind, PrintedEntry, PrintedSignature};
use self::types::Precedence;
use self::variables::Variables;
use crate::error::Stop;
use crate::{Checker, SharedNames};

/// The most nodes of one type that a message shows.
const SHOWN_NODES: u32 = 48;

/// The table of names, which is locked except within [`Printer::unlocked`].
struct HeldNames<'a> {
    shared: &'a SharedNames,
    guard: Option<MutexGuard<'a, Names>>,
}

impl Deref for HeldNames<'_> {
    type Target = Names;

    #[inline(always)]
    fn deref(&self) -> &Names {
        self.guard.as_ref().expect("nothing is printed while the table is unlocked")
    }
}

/// It holds the table of names, so only within [`Printer::unlocked`] may it make the checker load
/// a module or raise any error but a limit.
struct Printer<'a> {
    checker: &'a mut Checker,
    names: HeldNames<'a>,
    layout: Layout,
    /// The bytes of the items before the one in `layout`.
    printed: usize,
    variables: Variables,
    /// In a message, how many more nodes may be shown. A type may then even be cyclic.
    remaining: Option<u32>,
    scope: Scope,
    /// The type has weak variables, which may have taken abbreviations declared later.
    is_weak: bool,
    spellings: Spellings,
    /// What the abbreviations that cannot be named expand to.
    expansions: FxHashMap<Type, Type>,
    /// Whether each part of a dropped argument has a type that cannot be named.
    invisible: FxHashMap<Type, bool>,
}

impl Printer<'_> {
    #[inline]
    fn unlocked<T>(&mut self, work: impl FnOnce(&mut Checker) -> T) -> T {
        self.names.guard = None;
        let result = work(self.checker);
        self.names.guard = Some(self.names.shared.lock());
        result
    }
}

impl Nested for Printer<'_> {
    type Error = Stop;

    #[inline(always)]
    fn guard(&mut self) -> &mut StackGuard {
        self.checker.guard()
    }

    fn too_deep(&mut self) -> Stop {
        self.checker.too_deep()
    }
}

impl Checker {
    fn with_printer<T>(&mut self, print: impl FnOnce(&mut Printer) -> T) -> T {
        let shared = self.names.clone();
        let (layout, variables, scope, expansions, invisible) = Default::default();
        let names = HeldNames { shared: &shared, guard: Some(shared.lock()) };
        print(&mut Printer {
            checker: self,
            names,
            layout,
            printed: 0,
            variables,
            remaining: None,
            scope,
            is_weak: false,
            spellings: Spellings::default(),
            expansions,
            invisible,
        })
    }

    /// Types for a message, cut short, with one set of names for their variables.
    pub(crate) fn show_types<const N: usize>(&mut self, types: [Type; N]) -> [String; N] {
        self.with_printer(|printer| {
            for ty in types {
                printer.remaining = Some(SHOWN_NODES);
                // A limit shows as a type that ends early, and is met again by the next step.
                let _ = printer.survey(ty);
            }
            types.map(|ty| {
                printer.remaining = Some(SHOWN_NODES);
                let _ = printer.type_at(ty, Precedence::Arrow);
                std::mem::take(&mut printer.layout.text)
            })
        })
    }

    /// As [`Checker::show_types`], but each has names of its own.
    pub(crate) fn show_schemes<const N: usize>(&mut self, bodies: [Type; N]) -> [String; N] {
        bodies.map(|body| {
            let [shown] = self.show_types([body]);
            shown
        })
    }

    pub(crate) fn show_constructor(&mut self, constructor: Constructor) -> String {
        self.constructor_name(constructor, Some(SHOWN_NODES))
    }

    /// A constructor's whole path.
    pub(crate) fn constructor_path(&mut self, constructor: Constructor) -> String {
        self.constructor_name(constructor, None)
    }

    fn constructor_name(&mut self, constructor: Constructor, remaining: Option<u32>) -> String {
        self.with_printer(|printer| {
            printer.remaining = remaining;
            let _ = printer.type_name(constructor);
            std::mem::take(&mut printer.layout.text)
        })
    }
}
