//! Printing types and signatures as OCaml does.

mod declaration;
mod layout;
mod path;
mod signature;
mod types;
mod variables;

use milner_ast::{Names, Nested, StackGuard, Symbol};
use milner_unify::{Constructor, Type};
use rustc_hash::FxHashMap;

use self::layout::Layout;
pub use self::signature::{EntryKind, PrintedEntry, PrintedSignature};
use self::types::Precedence;
use self::variables::Variables;
use crate::Checker;
use crate::environment::Namespace;
use crate::error::Stop;

/// The most nodes of one type that a message shows.
const SHOWN_NODES: u32 = 48;

/// It holds the table of names, so it must not make the checker load a module or raise any
/// error but a limit.
struct Printer<'a> {
    checker: &'a mut Checker,
    names: &'a Names,
    layout: Layout,
    /// The bytes of the items before the one in `layout`.
    printed: usize,
    variables: Variables,
    /// In a message, how many more nodes may be shown. A type may then even be cyclic.
    remaining: Option<u32>,
    /// The types and modules that each name has stood for in the signatures being printed.
    scope: FxHashMap<(Namespace, Symbol), Vec<u32>>,
    /// The keys of `scope`, in the order that they were pushed.
    bound: Vec<(Namespace, Symbol)>,
    /// The types of the group being printed that have the name of one in `Stdlib`.
    group: Vec<u32>,
    /// The type has weak variables, which may have taken abbreviations declared later.
    is_weak: bool,
    /// The type is being printed with no survey, and has not yet turned out to need one.
    is_hasty: bool,
    /// What the abbreviations that cannot be named expand to.
    expansions: FxHashMap<Type, Type>,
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
        let (layout, variables, scope, bound, expansions) = Default::default();
        let names = &shared.lock();
        print(&mut Printer {
            checker: self,
            names,
            layout,
            printed: 0,
            variables,
            remaining: None,
            scope,
            bound,
            group: Vec::new(),
            is_weak: false,
            is_hasty: false,
            expansions,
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
