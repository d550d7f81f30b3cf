//! The checker's state, and the graph operations that every rule uses.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use milner_ast::{Names, Nested, Span, StackGuard, Symbol};
use milner_generalize::{Generalizer, Scheme, Scope};
use milner_unify::{Budget, Constructor, Graph, Level, Shape, Type};
use rustc_hash::FxHashMap;

use crate::builtin::Builtins;
use crate::core::{Binder, Caution, Notes, PatternState};
use crate::declare::Group;
use crate::environment::Environment;
use crate::error::{Checked, Stop};
use crate::input::OpenInput;
use crate::library::Units;
use crate::modules::Modules;
use crate::record::Recorder;
use crate::types::Types;
use crate::{Error, ErrorKind, FileId, Library};

/// The table of names, which a parser on another thread may be adding to. The checker needs it
/// only to print and to load a module.
#[derive(Clone, Debug, Default)]
pub struct SharedNames(Arc<Mutex<Names>>);

impl SharedNames {
    /// The table itself, for a builder of trees to share.
    pub fn table(&self) -> &Arc<Mutex<Names>> {
        &self.0
    }

    /// Waits for the table. Never call the checker while holding it.
    pub fn lock(&self) -> MutexGuard<'_, Names> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What a check may use, and how it differs from OCaml's.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The limits on each input.
    pub budget: Budget,
    /// The bytes of stack that nesting may add.
    pub stack: usize,
    /// Checking stops at this many errors.
    pub most_errors: usize,
    /// Whether `let` and `match` inside an expression generalize.
    pub polymorphic: bool,
    /// Whether the types of top-level expressions join the signature.
    pub keep_results: bool,
}

/// Where the checker is. Loading a file starts a new one.
#[derive(Debug, Default)]
pub(crate) struct Context {
    pub file: FileId,
    /// The innermost item, which errors with no better place are given.
    pub item: Span,
    /// Inside an expression, items neither recover from errors nor free their types.
    pub in_expression: bool,
    /// Inside an applicative functor, and no generative one within it.
    pub in_applicative_functor: bool,
    /// The file is a dependency, whose types any variable of the importer may take.
    pub is_dependency: bool,
    /// The file is part of the standard library, which sees no other file.
    pub is_standard: bool,
    /// The module that the file is, which it cannot refer to.
    pub own_name: Option<Symbol>,
    /// How many structures and signatures are open within the input; a dependency is one.
    pub module_depth: u32,
    /// The types being declared together.
    pub group: Option<Group>,
    /// The `'a`s of the current item's annotations.
    pub named_variables: FxHashMap<Symbol, Type>,
    pub named_level: Level,
}

/// Types one input after another, each in the environment that those before it left.
pub struct Checker {
    pub(crate) graph: Graph,
    pub(crate) generalizer: Generalizer,
    pub(crate) guard: StackGuard,
    pub(crate) env: Environment,
    pub(crate) types: Types,
    pub(crate) builtin: Builtins,
    pub(crate) modules: Modules,
    pub(crate) units: Units,
    pub(crate) names: SharedNames,
    pub(crate) settings: Settings,
    pub(crate) context: Context,
    pub(crate) input: Option<OpenInput>,
    /// Whether what was checked since this was last cleared computes, rather than being a value.
    pub(crate) expansive: bool,
    /// The arguments of the templates being instantiated, as a stack.
    pub(crate) slots: Vec<Option<Type>>,
    /// Types that a rule keeps while it checks subexpressions, as a stack.
    pub(crate) pending: Vec<Type>,
    /// The variables of the patterns whose scopes are about to be checked, as a stack.
    pub(crate) binders: Vec<Binder>,
    /// Where each case's variables end in `binders`, as a stack.
    pub(crate) case_ends: Vec<u32>,
    pub(crate) patterns: PatternState,
    pub(crate) caution: Caution,
    pub(crate) notes: Notes,
    pub(crate) recorder: Option<Box<Recorder>>,
    /// The types of the items so far that have live parts.
    pub(crate) weak_types: Vec<Type>,
    /// The numbers that weak variables were printed with.
    pub(crate) weak_names: FxHashMap<Type, u32>,
    pub(crate) failure: Option<Error>,
    pub(crate) errors: Vec<Error>,
    pub(crate) halted: bool,
}

impl Nested for Checker {
    type Error = Stop;

    #[inline(always)]
    fn guard(&mut self) -> &mut StackGuard {
        &mut self.guard
    }

    fn too_deep(&mut self) -> Stop {
        self.fail(ErrorKind::Limit, self.context.item, "the limit on nesting was reached")
    }
}

impl Checker {
    /// A checker that knows the predefined types, and what `library` calls standard.
    pub fn new(names: SharedNames, library: Box<dyn Library>, settings: Settings) -> Self {
        let (mut graph, mut types) = (Graph::default(), Types::default());
        let mut modules = Modules::new();
        let builtin = Builtins::declare(&mut graph, &mut types, &mut modules, &mut names.lock());
        let mut checker = Self {
            graph,
            generalizer: Generalizer::default(),
            guard: StackGuard::new(settings.stack),
            env: Environment::default(),
            types,
            builtin,
            modules,
            units: Units::new(library),
            names,
            settings,
            context: Context::default(),
            input: None,
            expansive: false,
            slots: Vec::new(),
            pending: Vec::new(),
            binders: Vec::new(),
            case_ends: Vec::new(),
            patterns: PatternState::default(),
            caution: Caution::default(),
            notes: Notes::default(),
            recorder: None,
            weak_types: Vec::new(),
            weak_names: FxHashMap::default(),
            failure: None,
            errors: Vec::new(),
            halted: false,
        };
        checker.load_standard_library();
        checker
    }

    /// The settings, which the next input is checked with.
    pub fn settings_mut(&mut self) -> &mut Settings {
        &mut self.settings
    }

    /// The steps of work that the latest input took, and the type nodes now held.
    pub fn usage(&self) -> (u64, usize) {
        (self.graph.steps(), self.graph.node_count())
    }

    #[inline(always)]
    pub(crate) fn spend(&mut self, steps: usize) -> Checked {
        let result = self.graph.spend(steps.min(u32::MAX as usize) as u32);
        self.lift(result)
    }

    #[inline(always)]
    pub(crate) fn expand(&mut self, ty: Type) -> Checked<Type> {
        let result = self.graph.expand(ty);
        self.lift(result)
    }

    /// The constructor at the head of a resolved type.
    #[inline(always)]
    pub(crate) fn head(&self, resolved: Type) -> Option<Constructor> {
        match self.graph.shape(resolved) {
            Shape::Apply(constructor) => Some(constructor),
            _ => None,
        }
    }

    /// The expansion of `ty`, if there is a type and `constructor` is its head.
    #[inline(always)]
    pub(crate) fn expansion_as(
        &mut self,
        ty: Option<Type>,
        constructor: Constructor,
    ) -> Checked<Option<Type>> {
        let Some(ty) = ty else { return Ok(None) };
        let ty = self.expand(ty)?;
        Ok((self.head(ty) == Some(constructor)).then_some(ty))
    }

    #[inline(always)]
    pub(crate) fn enter(&mut self) -> Checked<Scope> {
        let result = self.generalizer.enter(&mut self.graph);
        self.lift(result)
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self, scope: Scope) -> Checked {
        let result = self.generalizer.leave(&mut self.graph, scope);
        self.lift(result)
    }

    /// Leaves a scope that types were declared in, whose levels must therefore be exact.
    pub(crate) fn leave_exactly(&mut self, scope: Scope) -> Checked {
        let result = self.generalizer.leave_exactly(&mut self.graph, scope);
        self.lift(result)
    }

    /// Moves to a level that no existing variable has, and gives the scope of the types to be
    /// declared there.
    pub(crate) fn next_scope(&mut self) -> Checked<Level> {
        let level = self.enter()?.level();
        Ok(if self.context.is_dependency && !self.context.in_expression { 0 } else { level })
    }

    #[inline(always)]
    pub(crate) fn generalize(&mut self, scope: Scope, ty: Type) -> Checked {
        let result = self.generalizer.generalize(&mut self.graph, scope, ty);
        self.lift(result).map(drop)
    }

    /// Keeps from generalization what the relaxed value restriction does.
    pub(crate) fn restrict(&mut self, scope: Scope, ty: Type) -> Checked {
        let types = &self.types;
        let covariant = |constructor, index| types.is_covariant(constructor, index);
        let result = self.generalizer.restrict(&mut self.graph, scope, ty, covariant);
        self.lift(result)
    }

    /// Generalizes the one type of a scope.
    #[inline(always)]
    pub(crate) fn generalize_alone(&mut self, scope: Scope, ty: Type, expansive: bool) -> Checked {
        if ty.is_frozen() {
            return Ok(());
        }
        if expansive {
            let types = &self.types;
            let covariant = |constructor, index| types.is_covariant(constructor, index);
            let result = self.generalizer.restrict_alone(&mut self.graph, scope, ty, covariant);
            if !self.lift(result)? {
                return Ok(());
            }
        }
        self.generalize(scope, ty)
    }

    #[inline(always)]
    pub(crate) fn instantiate(&mut self, scheme: Scheme) -> Checked<Type> {
        let result = self.generalizer.instantiate(&mut self.graph, scheme);
        self.lift(result)
    }

    /// Starts an instance of a template, and gives where its arguments are in `slots`.
    #[inline(always)]
    pub(crate) fn push_slots(&mut self, count: u32) -> Checked<usize> {
        let base = self.slots.len();
        // A fixed number of stores costs less than a loop whose length is hard to predict.
        self.slots.extend([None; 4]);
        self.slots.resize(base + count as usize, None);
        self.spend(1 + count as usize).map(|()| base)
    }

    #[inline(always)]
    pub(crate) fn instance(&mut self, template: Type, base: usize) -> Type {
        self.graph.instantiate(template, &mut self.slots[base..])
    }
}
