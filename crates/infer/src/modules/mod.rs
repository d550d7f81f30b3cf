//! The module language.
//!
//! Every type constructor and module type belongs to one module, so paths are never compared:
//! identities are. A module type is evaluated *into* the module that has it. Wherever OCaml
//! copies a signature (applying a functor, naming a module type, `with`, an alias), a *view*
//! stands for the copy: it shares the original's table of names, and copies an item when it is
//! first asked for, mapping the modules that the item mentions through a substitution.

mod application;
mod constraint;
mod copies;
mod declaration_match;
mod direct;
mod draft;
mod elimination;
mod expression;
mod inclusion;
mod item;
mod lookup;
mod module_type;
mod substitution;
mod view;

use std::ops::{Index, IndexMut};

use milner_ast::{Span, Symbol};
use milner_generalize::Scheme;
use milner_unify::{Constructor, Level, Type};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::draft::Draft;
use self::elimination::Polarity;
pub(crate) use self::inclusion::Blame;
use crate::FileId;
use crate::declare::External;
use crate::environment::{Namespace, Special};
use crate::types::{Kind, Types};

macro_rules! tables {
    ($($id:ident in $table:ident: $entry:ty,)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) struct $id(u32);

        impl Index<$id> for Modules {
            type Output = $entry;

            #[inline(always)]
            fn index(&self, id: $id) -> &$entry {
                &self.$table[id.0 as usize]
            }
        }

        impl IndexMut<$id> for Modules {
            fn index_mut(&mut self, id: $id) -> &mut $entry {
                &mut self.$table[id.0 as usize]
            }
        }

        impl Add<$entry> for Modules {
            type Id = $id;

            fn add(&mut self, entry: $entry) -> $id {
                self.$table.push(entry);
                $id(self.$table.len() as u32 - 1)
            }
        }
    )*};
}

/// Adds an entry to the table for its kind.
pub(crate) trait Add<T> {
    type Id;
    fn add(&mut self, entry: T) -> Self::Id;
}

tables! {
    ModuleId in modules: Module,
    ModuleTypeId in module_types: NamedModuleType,
    SignatureId in signatures: Signature,
    SubstitutionId in substitutions: Substitution,
}

impl ModuleId {
    /// The owner of the predefined types, of arrows and of tuples.
    pub const PREDEFINED: Self = Self(0);

    pub fn number(self) -> u32 {
        self.0
    }
}

impl ModuleTypeId {
    pub fn number(self) -> u32 {
        self.0
    }
}

/// What a module is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// An input, whose items need no prefix.
    Root,
    /// A file, or the standard library.
    Unit(Symbol),
    Child(ModuleId, Symbol),
    Apply(ModuleId, ModuleId),
    Parameter(Symbol),
    /// Bound by `let module`.
    Local(Symbol),
    /// An operand, a functor's result, or the definition of a module type.
    Anonymous,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModuleType {
    /// Its items belong to the module that has this type.
    Signature(SignatureId),
    /// A generative functor has no parameter.
    Functor {
        parameter: Option<ModuleId>,
        result: ModuleId,
    },
    Named(ModuleTypeId),
    Alias(ModuleId),
}

/// What a copy knows of its original.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strength {
    /// Nothing: its abstract types are new.
    Fresh,
    /// Its types equal the original's.
    SameTypes,
    /// Its types equal the original's, and its modules are aliases of the original's.
    SameModules,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Definition {
    Known(ModuleType),
    /// The type of `source`, through a substitution that maps it to this module.
    Copy {
        source: ModuleId,
        substitution: SubstitutionId,
        strength: Strength,
    },
    /// A module of the standard library that has not been read.
    Unloaded(Symbol),
    /// Not finished, or an error left it undefined.
    Missing,
}

#[derive(Debug)]
pub(crate) struct Module {
    pub origin: Origin,
    pub definition: Definition,
    /// The type past names and aliases, once it is asked for.
    pub shape: Option<ModuleType>,
    /// The module past aliases, once it is asked for.
    pub canonical: Option<ModuleId>,
    /// The scope of the types that copying makes for it.
    pub scope: Level,
    /// Out of scope, or shadowed in its parent: no signature may mention it.
    pub hidden: bool,
    /// Its items are being checked or printed, so they need no prefix.
    pub is_open: bool,
    /// Some substitution maps it.
    is_substituted: bool,
}

impl Module {
    pub fn new(origin: Origin, scope: Level) -> Self {
        let definition = Definition::Missing;
        Self {
            origin,
            definition,
            shape: None,
            canonical: None,
            scope,
            hidden: false,
            is_open: false,
            is_substituted: false,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct NamedModuleType {
    pub owner: ModuleId,
    pub name: Symbol,
    /// An anonymous module that has the type; none if it is abstract.
    pub definition: Option<ModuleId>,
    pub hidden: bool,
}

/// Maps one module, and with it all that the module holds, and leaves the rest to `outer`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Substitution {
    from: ModuleId,
    to: ModuleId,
    outer: Option<SubstitutionId>,
    /// Rebuilds live types as frozen ones.
    freezes: bool,
    polarity: Polarity,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Value {
    pub scheme: Scheme,
    pub special: Special,
    /// An index of `Modules::externals`.
    pub external: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ItemKind {
    Value(Value),
    Type(Constructor),
    /// An index of `Types::variants`.
    Extension(u32),
    Module(ModuleId),
    ModuleType(ModuleTypeId),
    /// Its definition had an error.
    Broken(Namespace),
    /// Shadowed, or substituted away.
    Removed,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub name: Symbol,
    pub kind: ItemKind,
    pub span: Span,
    /// Declared together with the item before it.
    pub continues: bool,
    pub nonrec: bool,
    /// A value that a later one shadows, once [`Modules::mark_shadowed_values`] has run.
    pub is_shadowed: bool,
}

impl Item {
    pub fn new(name: Symbol, kind: ItemKind, span: Span) -> Self {
        Self { name, kind, span, continues: false, nonrec: false, is_shadowed: false }
    }

    pub fn namespace(&self) -> Option<Namespace> {
        Some(match self.kind {
            ItemKind::Value(_) => Namespace::Value,
            ItemKind::Type(_) => Namespace::Type,
            ItemKind::Extension(_) => Namespace::Extension,
            ItemKind::Module(_) => Namespace::Module,
            ItemKind::ModuleType(_) => Namespace::ModuleType,
            ItemKind::Broken(namespace) => namespace,
            ItemKind::Removed => return None,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    base: SignatureId,
    substitution: SubstitutionId,
    strength: Strength,
    scope: Level,
}

#[derive(Debug)]
pub(crate) struct Signature {
    owner: ModuleId,
    /// The signature, itself or under its views, that lists the items and has their names.
    pub root: SignatureId,
    view: Option<View>,
    /// Empty in a view.
    items: Vec<Item>,
    /// Empty until a name is looked for, and in a view.
    places: FxHashMap<(Namespace, Symbol), Place>,
    copies: copies::Copies,
    has_only_values: bool,
    has_marked_shadows: bool,
    /// An error left items out.
    pub incomplete: bool,
    /// The input that it was written in, or that read it, and the file.
    source: Option<(ModuleId, FileId)>,
}

/// Where a name is in a signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub item: u32,
    /// Which constructor or field of a type.
    pub member: u32,
}

type NameKey = (SignatureId, Namespace, Symbol);

#[derive(Debug, Default)]
pub(crate) struct Modules {
    modules: Vec<Module>,
    module_types: Vec<NamedModuleType>,
    signatures: Vec<Signature>,
    substitutions: Vec<Substitution>,
    pub externals: Vec<External>,
    /// The constructors and fields that later ones of the same signature shadow, oldest first.
    shadowed: FxHashMap<NameKey, Vec<Place>>,
    /// By symbol: the last signature in which a value of that name was marked.
    marked_in: Vec<Option<SignatureId>>,
    /// How many items' worth of memory the views' copies take.
    copied: usize,
    images: direct::Images,
    spare_buffers: draft::SpareBuffers,
    mapped_modules: substitution::MappedModules,
    /// The images of large frozen types.
    mapped_types: FxHashMap<(SubstitutionId, Type), Type>,
    /// The definition past names of module types, or the abstract type that it ends in.
    resolved: FxHashMap<ModuleTypeId, ModuleTypeId>,
    applications: FxHashMap<(ModuleId, ModuleId), ModuleId>,
    /// The functors that are known to accept an argument.
    accepted: FxHashSet<(ModuleId, ModuleId)>,
    /// No module has an abstract type while this is false.
    has_abstract_module_type: bool,
    /// No module type has an alias while this is false.
    has_alias_in_module_type: bool,
    /// No path such as `F(X).t` has been written while this is false.
    has_application_in_path: bool,
    /// The module types that are known to have no alias between their own submodules.
    without_inner_aliases: FxHashSet<ModuleTypeId>,
    /// The modules that are known to have no weak variable.
    without_weak_variables: FxHashSet<ModuleId>,
}

impl Modules {
    pub fn new() -> Self {
        let mut modules = Self::default();
        modules.add(Module::new(Origin::Root, 0));
        modules
    }

    fn add_any_signature(
        &mut self,
        owner: ModuleId,
        view: Option<View>,
        items: Vec<Item>,
        incomplete: bool,
    ) -> SignatureId {
        let root =
            view.map_or(SignatureId(self.signatures.len() as u32), |view| self[view.base].root);
        let has_only_values = items.iter().all(|item| matches!(item.kind, ItemKind::Value(_)));
        let (places, copies) = Default::default();
        self.add(Signature {
            owner,
            root,
            view,
            items,
            places,
            copies,
            has_only_values,
            has_marked_shadows: false,
            incomplete,
            source: None,
        })
    }

    pub fn add_signature(
        &mut self,
        owner: ModuleId,
        items: Vec<Item>,
        incomplete: bool,
    ) -> SignatureId {
        self.add_any_signature(owner, None, items, incomplete)
    }

    fn add_view(&mut self, owner: ModuleId, view: View) -> SignatureId {
        self.add_any_signature(owner, Some(view), Vec::new(), self[view.base].incomplete)
    }

    fn substitution(
        &mut self,
        from: ModuleId,
        to: ModuleId,
        outer: Option<SubstitutionId>,
    ) -> SubstitutionId {
        let (freezes, polarity) =
            outer.map_or((false, Polarity::Provided), |id| (self[id].freezes, self[id].polarity));
        self[from].is_substituted = true;
        self.add(Substitution { from, to, outer, freezes, polarity })
    }

    pub fn item_count(&self, signature: SignatureId) -> u32 {
        self[self[signature].root].items.len() as u32
    }

    #[inline(always)]
    pub fn is_view(&self, signature: SignatureId) -> bool {
        self[signature].view.is_some()
    }

    /// The original of a signature's item.
    #[inline(always)]
    pub fn root_item(&self, signature: SignatureId, position: u32) -> Item {
        self[self[signature].root].items[position as usize]
    }

    /// Sets [`Item::is_shadowed`] in a signature's root.
    #[inline(always)]
    fn mark_shadowed_values(&mut self, signature: SignatureId) {
        let root = self[signature].root;
        if std::mem::replace(&mut self[root].has_marked_shadows, true) {
            return;
        }
        for item in self.signatures[root.0 as usize].items.iter_mut().rev() {
            if matches!(item.kind, ItemKind::Value(_)) && item.name != Symbol::UNDERSCORE {
                let name = item.name.index();
                self.marked_in.resize(self.marked_in.len().max(name + 1), None);
                item.is_shadowed = self.marked_in[name].replace(root) == Some(root);
            }
        }
    }

    /// The modules that were made after `earlier`.
    fn since(&self, earlier: ModuleId) -> impl Iterator<Item = ModuleId> + use<> {
        (earlier.0 + 1..self.modules.len() as u32).map(ModuleId)
    }

    /// A measure of the memory that copies hold, in type nodes.
    fn weight(&self) -> usize {
        16 * self.modules.len() + 3 * self.copied
    }

    fn set_copy(&mut self, view: SignatureId, position: u32, item: Item) {
        let count = self.item_count(view);
        self.copied += self[view].copies.insert(position, item, count);
    }

    /// Shows each name of a root signature, shadowed ones too, in order.
    pub fn for_each_name(
        &self,
        root: SignatureId,
        types: &Types,
        mut visit: impl FnMut((Namespace, Symbol), Place),
    ) {
        for (position, item) in (0..).zip(&self[root].items) {
            let Some(namespace) = item.namespace() else { continue };
            let place = Place { item: position, member: 0 };
            visit((namespace, item.name), place);
            match item.kind {
                ItemKind::Extension(_) => visit((Namespace::Constructor, item.name), place),
                ItemKind::Type(ty) => {
                    let kind = types[ty].kind;
                    let namespace = if let Kind::Record(_) = kind {
                        Namespace::Field
                    } else {
                        Namespace::Constructor
                    };
                    for (member, name) in (0..).zip(types.member_names(kind)) {
                        visit((namespace, name), Place { member, ..place });
                    }
                }
                _ => {}
            }
        }
    }
}
