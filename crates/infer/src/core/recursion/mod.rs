//! Which values `let rec` may define: none may be needed before all are built.
//!
//! The walk finds how each variable is used (Reynaud, Scherer and Yallop, "A practical mode
//! system for recursive definitions"). A group of functions, the usual case, needs no walk.

mod expressions;
mod modules;
mod size;

use milner_ast::{Ast, Binding, ExprId, ExprKind, Nested, PatternId, StackGuard, Symbol};
use milner_unify::Type;
use rustc_hash::{FxHashMap, FxHashSet};

use super::binding::recursive_name;
use super::pattern::variables_of;
use crate::Checker;
use crate::environment::Namespace;
use crate::error::{Checked, Stop};
use crate::modules::SignatureId;

/// What only typing can tell of an expression.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Note {
    /// An application that makes a block, and stores there the parts that are not `Notes::called`.
    Allocates,
    Unboxed,
    /// A record that holds its floats unboxed.
    Floats,
    /// An array of this type of element.
    Array(Type),
    Open(SignatureId),
}

/// Notes are kept only inside a `let rec` that will be walked.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    depth: u32,
    notes: FxHashMap<ExprId, Note>,
    /// The parts of partial applications that are not only stored.
    called: FxHashSet<ExprId>,
}

impl Notes {
    #[inline(always)]
    pub(super) fn is_wanted(&self) -> bool {
        self.depth > 0
    }

    #[inline(always)]
    pub(super) fn add(&mut self, id: ExprId, note: Note) {
        if self.is_wanted() {
            self.notes.insert(id, note);
        }
    }

    pub(super) fn add_called(&mut self, parts: impl Iterator<Item = ExprId>) {
        if self.is_wanted() {
            self.called.extend(parts);
        }
    }

    /// Says whether the group needs [`Checker::check_recursion`] once it is typed.
    pub(super) fn start(&mut self, ast: &Ast, bindings: &[Binding]) -> bool {
        let needed = !bindings.iter().all(|binding| is_function(ast, binding.value));
        self.depth += u32::from(needed);
        needed
    }
}

/// The expression under any annotations.
pub(super) fn bare(ast: &Ast, mut id: ExprId) -> ExprId {
    while let ExprKind::NewType(_, inner)
    | ExprKind::Annotated(inner, _)
    | ExprKind::Coerce(inner, ..) = ast[id].kind
    {
        id = inner;
    }
    id
}

fn is_function(ast: &Ast, id: ExprId) -> bool {
    matches!(
        ast[bare(ast, id)].kind,
        ExprKind::Fun(..) | ExprKind::FunLabelled(..) | ExprKind::Function(_)
    )
}

/// How much of a value is needed, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Ignored,
    /// Not before a function is called or a lazy value forced.
    Delayed,
    /// Only its address, to be stored.
    Stored,
    Returned,
    Inspected,
}

impl Use {
    /// The use of a part that an expression uses as `inner`, when it is itself used as `self`.
    fn then(self, inner: Self) -> Self {
        match (self, inner) {
            (Self::Ignored, _) | (_, Self::Ignored) => Self::Ignored,
            (Self::Inspected | Self::Delayed, _) | (Self::Stored, Self::Returned) => self,
            _ => inner,
        }
    }
}

struct Variable {
    name: Symbol,
    used: Use,
    /// Whether the size of its value is known before it is computed.
    is_sized: bool,
    shadowed: Option<usize>,
}

struct Walk<'a> {
    checker: &'a mut Checker,
    ast: &'a Ast,
    variables: Vec<Variable>,
    latest: FxHashMap<Symbol, usize>,
    /// The opens entered, each with how many variables it may hide.
    opens: Vec<(SignatureId, usize)>,
    /// The greatest use of any of the first `group` variables.
    group: (usize, Use),
}

impl Nested for Walk<'_> {
    type Error = Stop;

    fn guard(&mut self) -> &mut StackGuard {
        self.checker.guard()
    }

    fn too_deep(&mut self) -> Stop {
        self.checker.too_deep()
    }
}

impl Checker {
    #[inline(never)]
    pub(super) fn check_recursion(&mut self, ast: &Ast, bindings: &[Binding]) -> Checked {
        let (variables, latest, opens) = Default::default();
        let group = (bindings.len(), Use::Ignored);
        let mut walk = Walk { checker: self, ast, variables, latest, opens, group };
        for binding in bindings {
            walk.bind(recursive_name(ast, binding.pattern).unwrap_or(Symbol::UNDERSCORE), false);
        }
        for binding in bindings.iter().filter(|binding| !is_function(ast, binding.value)) {
            let allowed = if walk.is_sized(binding.value)? { Use::Stored } else { Use::Ignored };
            walk.group.1 = Use::Ignored;
            walk.expression(binding.value, Use::Returned)?;
            if walk.group.1 > allowed {
                let message =
                    "`let rec` cannot define this: it needs a value that is not built yet";
                return Err(self.invalid(ast[binding.value].span, message));
            }
        }
        self.notes.depth -= 1;
        if self.notes.depth == 0 {
            self.notes = Notes::default();
        }
        Ok(())
    }
}

impl Walk<'_> {
    fn note(&self, id: ExprId) -> Option<Note> {
        self.checker.notes.notes.get(&id).copied()
    }

    fn bind(&mut self, name: Symbol, is_sized: bool) {
        let shadowed = self.latest.insert(name, self.variables.len());
        self.variables.push(Variable { name, used: Use::Ignored, is_sized, shadowed });
    }

    /// Binds a pattern's variables, and gives where they start.
    fn bind_pattern(&mut self, pattern: PatternId) -> usize {
        let first = self.variables.len();
        variables_of(self.ast, pattern).into_iter().for_each(|name| self.bind(name, false));
        first
    }

    /// Drops the variables from `first`, and gives their greatest use.
    fn unbind(&mut self, first: usize) -> Use {
        let mut greatest = Use::Ignored;
        for variable in self.variables.drain(first..).rev() {
            greatest = greatest.max(variable.used);
            match variable.shadowed {
                Some(index) => self.latest.insert(variable.name, index),
                None => self.latest.remove(&variable.name),
            };
        }
        greatest
    }

    /// The variable that a name stands for, unless an open hides it.
    fn resolve(&mut self, namespace: Namespace, name: Symbol) -> Option<usize> {
        let index = *self.latest.get(&name)?;
        let mut later_opens = self.opens.iter().rev().take_while(|open| open.1 > index);
        let is_hidden =
            later_opens.any(|open| self.checker.place(open.0, namespace, name).is_some());
        (!is_hidden).then_some(index)
    }

    fn mention(&mut self, namespace: Namespace, name: Symbol, used: Use) {
        let Some(index) = self.resolve(namespace, name) else { return };
        self.variables[index].used = self.variables[index].used.max(used);
        if index < self.group.0 {
            self.group.1 = self.group.1.max(used);
        }
    }
}
