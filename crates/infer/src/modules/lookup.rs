//! Finding names in the environment and in signatures.

use std::mem::take;

use milner_ast::{Ast, Id, Name, Path, PathKind, Span, Symbol, descend};

use super::{Definition, Item, ItemKind, ModuleId, ModuleType, Origin, Place, SignatureId};
use crate::environment::{Entry, Namespace};
use crate::error::{Checked, Stop};
use crate::types::Kind;
use crate::{Checker, ErrorKind};

/// The most parts of a path that a message quotes.
const QUOTED_PARTS: usize = 4;
/// A signature of up to this many items is searched without an index.
const SCANNED: usize = 12;

impl Checker {
    /// What a name stands for; neither unbound nor broken.
    #[inline(always)]
    pub(crate) fn lookup(
        &mut self,
        ast: &Ast,
        namespace: Namespace,
        name: Name,
        span: Span,
    ) -> Checked<Entry> {
        match self.try_lookup(ast, namespace, name)? {
            entry @ (Entry::Unbound | Entry::Broken) => {
                Err(self.not_found(ast, namespace, name, span, entry))
            }
            entry => Ok(entry),
        }
    }

    #[inline(always)]
    pub(crate) fn try_lookup(
        &mut self,
        ast: &Ast,
        namespace: Namespace,
        name: Name,
    ) -> Checked<Entry> {
        match name.module.get() {
            None => self.entry(namespace, name.symbol),
            Some(path) => self.qualified_entry(ast, path, namespace, name.symbol),
        }
    }

    #[inline(never)]
    fn qualified_entry(
        &mut self,
        ast: &Ast,
        path: Id<Path>,
        namespace: Namespace,
        name: Symbol,
    ) -> Checked<Entry> {
        let module = self.module_path(ast, path)?;
        let signature = self.signature_of(module, ast[path].span)?;
        self.entry_in(signature, namespace, name)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn not_found(
        &mut self,
        ast: &Ast,
        namespace: Namespace,
        name: Name,
        span: Span,
        entry: Entry,
    ) -> Stop {
        let mut module = name.module.get();
        if entry == Entry::Broken || module.is_none() && self.env.is_incomplete() {
            return self.follow_on();
        }
        let mut parts = vec![self.text(name.symbol)];
        while let Some(path) = module.take() {
            parts.push(match ast[path].kind {
                PathKind::Root(root) => self.text(root),
                PathKind::Dot(outer, part) if parts.len() < QUOTED_PARTS => {
                    module = Some(outer);
                    self.text(part)
                }
                _ => "…".to_owned(),
            });
        }
        parts.reverse();
        let similar = self.similar_name(ast, namespace, name).unwrap_or(None);
        let hint = self.suggestion(similar);
        let message = format!("unbound {} `{}`{hint}", namespace.noun(), parts.join("."));
        self.fail(ErrorKind::Unbound, span, message)
    }

    pub(crate) fn module_path(&mut self, ast: &Ast, path: Id<Path>) -> Checked<ModuleId> {
        let span = ast[path].span;
        let (name, entry) = match ast[path].kind {
            PathKind::Root(symbol) => (symbol.into(), self.root_module(symbol, span)?),
            PathKind::Dot(outer, symbol) => {
                let entry = descend(self, |checker| {
                    checker.qualified_entry(ast, outer, Namespace::Module, symbol)
                })?;
                (Name { module: outer.into(), symbol }, entry)
            }
            PathKind::Apply(functor, argument) => {
                self.modules.has_application_in_path = true;
                return descend(self, |checker| {
                    let (functor, argument) =
                        (checker.module_path(ast, functor)?, checker.module_path(ast, argument)?);
                    checker.check_argument(functor, argument, span)?;
                    checker.written_application(functor, argument)
                });
            }
        };
        match entry {
            Entry::Module(module) => Ok(module),
            _ => Err(self.not_found(ast, Namespace::Module, name, span, entry)),
        }
    }

    /// As in OCaml, a file comes before the standard library's module of the same name.
    fn root_module(&mut self, name: Symbol, span: Span) -> Checked<Entry> {
        let entry = self.entry(Namespace::Module, name)?;
        let has_standard = matches!(entry, Entry::Module(module) if self.is_standard(module));
        if entry != Entry::Unbound && !has_standard {
            return Ok(entry);
        }
        match self.unit(name, span, has_standard)? {
            Some(_) if has_standard && self.is_standard_reopened() => Ok(entry),
            Some(module) => Ok(Entry::Module(module)),
            None if has_standard || self.env.is_incomplete() => Ok(entry),
            None => self.check_is_provided(name, span).map(|()| entry),
        }
    }

    /// Whether a module is one of those that `Stdlib` lists.
    pub(crate) fn is_standard(&self, module: ModuleId) -> bool {
        matches!(self.modules[module].origin, Origin::Child(parent, _) if Some(parent) == self.units.standard)
    }

    #[inline]
    pub(crate) fn signature_of(&mut self, module: ModuleId, span: Span) -> Checked<SignatureId> {
        if let Definition::Unloaded(name) = self.modules[module].definition {
            self.check_is_provided(name, span)?;
        }
        let what = match self.shape(module)? {
            ModuleType::Signature(signature) => return Ok(signature),
            ModuleType::Functor { .. } => "this module is a functor, so it has no items",
            _ => "this module's type is abstract, so its items are not known",
        };
        Err(self.invalid(span, what))
    }

    /// Where a signature has the latest item of a name. A view may have removed that item.
    #[inline]
    pub(crate) fn place(
        &mut self,
        signature: SignatureId,
        namespace: Namespace,
        name: Symbol,
    ) -> Option<Place> {
        let root = self.modules[signature].root;
        let items = &self.modules[root].items;
        if items.len() <= SCANNED && !matches!(namespace, Namespace::Constructor | Namespace::Field)
        {
            let is_wanted = |item: &Item| item.name == name && item.namespace() == Some(namespace);
            return Some(Place { item: items.iter().rposition(is_wanted)? as u32, member: 0 });
        }
        if self.modules[root].places.is_empty() {
            self.index_names(root);
        }
        self.modules[root].places.get(&(namespace, name)).copied()
    }

    #[inline(never)]
    fn index_names(&mut self, root: SignatureId) {
        let (mut places, mut shadowed) =
            (take(&mut self.modules[root].places), take(&mut self.modules.shadowed));
        places.reserve(self.modules[root].items.len());
        self.modules.for_each_name(root, &self.types, |(namespace, name), place| {
            let earlier = places.insert((namespace, name), place);
            if let (Some(earlier), Namespace::Constructor | Namespace::Field) = (earlier, namespace)
            {
                shadowed.entry((root, namespace, name)).or_default().push(earlier);
            }
        });
        (self.modules[root].places, self.modules.shadowed) = (places, shadowed);
    }

    /// The item of a name, even if a `with … :=` has hidden it.
    pub(super) fn item_named(
        &mut self,
        signature: SignatureId,
        namespace: Namespace,
        name: Symbol,
    ) -> Checked<Option<Item>> {
        self.place(signature, namespace, name)
            .map(|place| self.item(signature, place.item))
            .transpose()
    }

    /// Whether an item is really part of its signature, unless a later value shadows it.
    pub(crate) fn is_present(&self, item: &Item) -> bool {
        match item.kind {
            ItemKind::Type(ty) => !self.types[ty].hidden,
            ItemKind::Module(module) => !self.modules[module].hidden,
            ItemKind::ModuleType(named) => !self.modules[named].hidden,
            kind => !matches!(kind, ItemKind::Removed),
        }
    }

    /// The item at a position, if the signature exports it.
    pub(crate) fn exported_item(
        &mut self,
        signature: SignatureId,
        position: u32,
    ) -> Checked<Option<Item>> {
        if self.shadowed_value(signature, position).is_some() {
            return Ok(None);
        }
        let item = self.item(signature, position)?;
        Ok(self.is_present(&item).then_some(item))
    }

    /// The item that the root lists at a position, if it is a value that a later one shadows.
    #[inline]
    pub(super) fn shadowed_value(&mut self, signature: SignatureId, position: u32) -> Option<Item> {
        self.modules.mark_shadowed_values(signature);
        Some(self.modules.root_item(signature, position)).filter(|item| item.is_shadowed)
    }

    pub(crate) fn entry_in(
        &mut self,
        signature: SignatureId,
        namespace: Namespace,
        name: Symbol,
    ) -> Checked<Entry> {
        match self.place(signature, namespace, name) {
            Some(place) => match self.entry_at(signature, namespace, place)? {
                // The type that had the latest member of this name may have been removed.
                Entry::Unbound
                    if matches!(namespace, Namespace::Constructor | Namespace::Field) =>
                {
                    let earlier =
                        self.find_member_in(signature, namespace, name, &mut |_, _| Ok(true));
                    Ok(earlier?.map_or(Entry::Unbound, Entry::Member))
                }
                entry => Ok(entry),
            },
            None if self.modules[signature].incomplete => Ok(Entry::Broken),
            None => Ok(Entry::Unbound),
        }
    }

    fn entry_at(
        &mut self,
        signature: SignatureId,
        namespace: Namespace,
        place: Place,
    ) -> Checked<Entry> {
        let item = self.item(signature, place.item)?;
        Ok(match item.kind {
            _ if !self.is_present(&item) => Entry::Unbound,
            ItemKind::Type(ty) if namespace != Namespace::Type => match self.kind(ty)? {
                Kind::Variant(run) | Kind::Record(run) => Entry::Member(run.start + place.member),
                _ => Entry::Unbound,
            },
            kind => entry_of(kind),
        })
    }

    /// The latest constructor or field of a name, shadowed or not, that is `wanted`.
    pub(crate) fn find_member(
        &mut self,
        ast: &Ast,
        namespace: Namespace,
        name: Name,
        wanted: &mut dyn FnMut(&mut Self, u32) -> Checked<bool>,
    ) -> Checked<Option<u32>> {
        let Some(path) = name.module.get() else {
            return self.find_member_in_scope(namespace, name.symbol, wanted);
        };
        let module = self.module_path(ast, path)?;
        let signature = self.signature_of(module, ast[path].span)?;
        self.find_member_in(signature, namespace, name.symbol, wanted)
    }

    pub(crate) fn find_member_in(
        &mut self,
        signature: SignatureId,
        namespace: Namespace,
        name: Symbol,
        wanted: &mut dyn FnMut(&mut Self, u32) -> Checked<bool>,
    ) -> Checked<Option<u32>> {
        let mut next = self.place(signature, namespace, name);
        let key = (self.modules[signature].root, namespace, name);
        let mut earlier = self.modules.shadowed.get(&key).map_or(0, Vec::len);
        while let Some(place) = next {
            self.spend(1)?;
            if let Entry::Member(index) = self.entry_at(signature, namespace, place)?
                && wanted(self, index)?
            {
                return Ok(Some(index));
            }
            next = earlier.checked_sub(1).map(|at| self.modules.shadowed[&key][at]);
            earlier = earlier.saturating_sub(1);
        }
        Ok(None)
    }
}

/// What an item's own name stands for.
pub(super) fn entry_of(kind: ItemKind) -> Entry {
    match kind {
        ItemKind::Value(value) => Entry::Value(value.scheme, value.special),
        ItemKind::Type(ty) => Entry::Type(ty),
        ItemKind::Extension(index) => Entry::Member(index),
        ItemKind::Module(module) => Entry::Module(module),
        ItemKind::ModuleType(named) => Entry::ModuleType(named),
        ItemKind::Broken(_) => Entry::Broken,
        ItemKind::Removed => Entry::Unbound,
    }
}
