//! Aliases: constructors that stand for a template. They keep their names in types, and are
//! expanded only where unification needs it.

use std::hash::{BuildHasher, Hasher};

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::{Constructor, Failure, Form, Graph, Labels, Shape, Type};

const KEPT_EXPANSIONS: usize = 32;

/// Few aliases have more.
type Arguments = SmallVec<[Type; 4]>;

#[derive(Debug)]
pub(crate) struct Alias {
    body: Type,
    /// The body past any aliases that only rename, so a chain of them is one step.
    shortcut: Type,
    /// The parameter that the whole alias expands to, if it does.
    projection: Option<u32>,
    /// Which parameters are missing from the full expansion; empty if none is.
    unused: Box<[bool]>,
    /// Whether a parameter is under a binder, or in a row with unique labels.
    is_intricate: bool,
}

impl Alias {
    pub fn templates(&mut self) -> [&mut Type; 2] {
        [&mut self.body, &mut self.shortcut]
    }
}

#[derive(Debug, Default)]
pub(crate) struct Expansions {
    frozen: FxHashMap<Type, Type>,
    /// The live aliases expanded by the unification in progress, with their expansions and
    /// hashes. Equal ones share an expansion, or nested aliases would unfold to a tree.
    live: HashTable<(Constructor, Arguments, Type, u64)>,
    /// Pairs of constants that are equal but for aliases.
    equal: FxHashSet<(Type, Type)>,
    /// The pairs that the unification in progress put in `equal`, not yet proved.
    pub assumed: Vec<(Type, Type)>,
    /// The rigid variables that it made for two binders and has not yet paired, each with a
    /// number for those binders and its side.
    pub unpaired: FxHashMap<Type, (usize, bool)>,
}

impl Expansions {
    /// How many live aliases the unification in progress has expanded.
    pub fn live_count(&self) -> usize {
        self.live.len()
    }

    /// Takes two constants to be equal until their parts prove it. False if they already are.
    pub fn assume_equal(&mut self, a: Type, b: Type) -> bool {
        let is_new = self.equal.insert((a, b));
        self.assumed.extend(is_new.then_some((a, b)));
        is_new
    }

    pub fn end_unification(&mut self, succeeded: bool) {
        if self.unpaired.capacity() > 0 {
            self.unpaired = FxHashMap::default();
        }
        // Clearing takes time in proportion to the most that the table has held.
        match self.live.len() {
            ..=KEPT_EXPANSIONS => self.live.clear(),
            _ => self.live = HashTable::new(),
        }
        for pair in self.assumed.drain(..).filter(|_| !succeeded) {
            self.equal.remove(&pair);
        }
    }
}

impl Graph {
    /// Declares a constructor equal to `body`, a constant or a template over parameters below
    /// `arity`. An argument that the expansion drops is neither unified nor an occurrence.
    /// If the body has a live part, the alias is expanded wherever it is applied.
    pub fn declare_alias(&mut self, arity: u32, body: Type) -> Constructor {
        let mut unused: SmallVec<[bool; 16]> = smallvec![true; arity as usize];
        let mut pending: SmallVec<[Type; 16]> = smallvec![body];
        let (visit, mut is_intricate) = (self.start_visit(), false);
        while let Some(ty) = pending.pop() {
            if !ty.is_template() || !self.first_visit(visit, ty) {
                continue;
            }
            is_intricate |= self.is_intricate_alias(ty)
                || matches!(self.form(ty), Some(Form::Forall(_) | Form::Row(Labels::Unique)));
            match self.shape(ty) {
                Shape::Parameter(number) => unused[number as usize] = false,
                Shape::Apply(inner) => pending.extend(
                    (0..self.argument_count(ty))
                        .filter(|&index| self.uses_argument(inner, index))
                        .map(|index| self.argument(ty, index)),
                ),
                _ => {}
            }
        }
        if !unused.contains(&true) {
            unused.clear();
        }
        let mut head = body;
        while let Some(index) = self.alias_of(head).and_then(|alias| alias.projection) {
            head = self.argument(head, index);
        }
        let projection = match self.shape(head) {
            Shape::Parameter(number) => Some(number),
            _ => None,
        };
        let is_atom = |ty: Type| !ty.is_template() || self.argument_count(ty) == 0;
        let renames = self.alias_of(head).is_some() && self.arguments(head).all(is_atom);
        let shortcut = if renames && head.is_frozen() { self.expand_frozen(head) } else { head };
        let scope = if body.is_frozen() { self.level(body) } else { 0 };
        let alias = Some(Box::new(Alias {
            body,
            shortcut,
            projection,
            unused: unused[..].into(),
            is_intricate,
        }));
        self.add_declaration(arity, scope, alias)
    }

    /// The body that an alias was declared with.
    pub fn alias_body(&self, constructor: Constructor) -> Option<Type> {
        self.declarations[constructor.index()].alias.as_ref().map(|alias| alias.body)
    }

    /// Whether the constructor's argument matters: only an alias can drop one.
    #[inline]
    pub fn uses_argument(&self, constructor: Constructor, index: u32) -> bool {
        !constructor.is_alias() || self.alias(constructor).unused.get(index as usize) != Some(&true)
    }

    fn alias(&self, constructor: Constructor) -> &Alias {
        self.declarations[constructor.index()].alias.as_ref().expect("the id has the alias bit")
    }

    fn alias_of(&self, resolved: Type) -> Option<&Alias> {
        let node = self.node(resolved);
        node.is_alias().then(|| self.alias(node.constructor()))
    }

    #[inline]
    pub(crate) fn live_body(&self, constructor: Constructor) -> Option<Type> {
        constructor.is_alias().then(|| self.alias(constructor).body).filter(|ty| ty.holds_live())
    }

    /// Whether a resolved type is an alias with a parameter under a binder or in a row with unique
    /// labels. Such an alias is never given a bound variable, which it could capture.
    pub fn is_intricate_alias(&self, resolved: Type) -> bool {
        self.alias_of(resolved).is_some_and(|alias| alias.is_intricate)
    }

    /// Whether a resolved type is an alias whose expansion lacks one of its arguments.
    pub fn drops_arguments(&self, resolved: Type) -> bool {
        self.alias_of(resolved).is_some_and(|alias| !alias.unused.is_empty())
    }

    /// Whether the type is an alias each of whose arguments is a proper part of its expansion.
    /// Such an alias can stand in for any type equal to it without making a false cycle.
    pub(crate) fn is_faithful_alias(&self, resolved: Type) -> bool {
        self.alias_of(resolved)
            .is_some_and(|alias| alias.unused.is_empty() && alias.projection.is_none())
    }

    /// Which of its arguments a resolved type stands for, if it is such an alias.
    pub(crate) fn projection(&self, resolved: Type) -> Option<u32> {
        self.alias_of(resolved)?.projection
    }

    /// The type past any aliases that expand to one of their arguments.
    pub(crate) fn project(&mut self, mut resolved: Type) -> Result<Type, Failure> {
        while let Some(index) = self.alias_of(resolved).and_then(|alias| alias.projection) {
            self.spend(1)?;
            resolved = self.find(self.argument(resolved, index));
        }
        Ok(resolved)
    }

    /// The resolved type, with aliases expanded until its outermost layer is none. A template
    /// stays a template.
    #[inline(always)]
    pub fn expand(&mut self, ty: Type) -> Result<Type, Failure> {
        let ty = self.find(ty);
        if self.node(ty).is_alias() { self.expand_aliases(ty, false) } else { Ok(ty) }
    }

    #[inline(never)]
    pub(crate) fn expand_aliases(&mut self, mut ty: Type, share: bool) -> Result<Type, Failure> {
        let start = ty;
        let mut steps = 0;
        while let Some(alias) = self.alias_of(ty) {
            let expansion = match alias.projection {
                Some(index) => self.argument(ty, index),
                None if ty.is_frozen() => self.expand_frozen(ty),
                None if share => self.expand_shared(ty)?,
                None => self.expand_live(ty),
            };
            self.spend(1)?;
            ty = self.find(expansion);
            steps += 1;
        }
        if steps > 2 && !start.holds_live() {
            self.expansions.frozen.insert(start, ty);
        }
        Ok(ty)
    }

    fn expand_frozen(&mut self, ty: Type) -> Type {
        let shortcut = self.alias(self.node(ty).constructor()).shortcut;
        if !shortcut.is_template() && !self.node(shortcut).is_alias() {
            return shortcut;
        }
        if let Some(&known) = self.expansions.frozen.get(&ty) {
            return known;
        }
        let arguments: Arguments = self.arguments(ty).collect();
        let in_place = |(index, &ty)| self.shape(ty) == Shape::Parameter(index);
        if !ty.holds_live() && (0..).zip(&arguments).all(in_place) {
            return shortcut;
        }
        let expansion = self.substitute(shortcut, &arguments);
        if !ty.holds_live() {
            self.expansions.frozen.insert(ty, expansion);
        }
        expansion
    }

    /// One step of expansion, at the level of the alias itself.
    pub(crate) fn expand_live(&mut self, ty: Type) -> Type {
        let node = *self.node(ty);
        let shortcut = self.alias(node.constructor()).shortcut;
        let level = std::mem::replace(&mut self.level, node.level);
        let expansion = match node.arity() {
            ..=2 => {
                self.instantiate(shortcut, &mut [node.first, node.second].map(|id| Some(Type(id))))
            }
            _ => {
                let mut arguments: Vec<_> = self.arguments(ty).map(Some).collect();
                self.instantiate(shortcut, &mut arguments)
            }
        };
        self.level = level;
        expansion
    }

    fn expand_shared(&mut self, ty: Type) -> Result<Type, Failure> {
        let constructor = self.node(ty).constructor();
        let body = self.alias(constructor).shortcut;
        if !body.is_template() {
            return Ok(body);
        }
        let arguments: Arguments = self.arguments(ty).map(|ty| self.resolve(ty)).collect();
        let mut hasher = FxBuildHasher.build_hasher();
        hasher.write_u32(constructor.0);
        arguments.iter().for_each(|ty| hasher.write_u32(ty.0));
        let hash = hasher.finish();
        let live = &self.expansions.live;
        if let Some(&(_, _, known, _)) = live.find(hash, |e| e.0 == constructor && e.1 == arguments)
        {
            // The alias that this came from may be younger than `ty`.
            let (known, level) = (self.find(known), self.level(ty));
            self.lower(known, level)?;
            return Ok(known);
        }
        let expansion = self.expand_live(ty);
        let live = &mut self.expansions.live;
        live.insert_unique(hash, (constructor, arguments, expansion, hash), |entry| entry.3);
        Ok(expansion)
    }

    /// Replaces a live alias by its expansion everywhere, to be rid of the arguments it drops.
    pub(crate) fn dissolve(&mut self, alias: Type) -> Type {
        let expansion = self.expand_live(alias);
        self.link(alias, expansion);
        expansion
    }
}
