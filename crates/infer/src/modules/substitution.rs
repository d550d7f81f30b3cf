//! Mapping modules, and the types that belong to them, through a substitution.
//!
//! The image of a module's item is the item of the same name in the module's image. A hidden
//! item has no image: an abbreviation is expanded, and anything else is an `Escape` error.

use milner_ast::{Symbol, descend};
use milner_unify::{Constructor, Shape, Type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Definition, ItemKind, ModuleId, ModuleType, ModuleTypeId, Origin, SubstitutionId};
use crate::environment::Namespace;
use crate::error::{Checked, Stop};
use crate::{Checker, ErrorKind};

/// A substitution; with none, only what is hidden changes.
pub(super) type Mapping = Option<SubstitutionId>;

/// The image of a type constructor or of a module type.
pub(super) enum Image<T> {
    Visible(T),
    /// Hidden: its definition stands for it, once that is mapped by this.
    Hidden(T, Mapping),
}

type ModuleImages = FxHashMap<(SubstitutionId, ModuleId), (ModuleId, bool)>;

/// The images of modules, and whether each is hidden. Substitutions of about one age share a
/// table, so that the few in use stay in the cache.
#[derive(Debug, Default)]
pub(super) struct MappedModules(Vec<ModuleImages>);

impl MappedModules {
    #[inline]
    fn of(&mut self, substitution: SubstitutionId) -> &mut ModuleImages {
        let table = substitution.0 as usize / 256;
        if table >= self.0.len() {
            self.0.resize_with(table + 1, ModuleImages::default);
        }
        &mut self.0[table]
    }
}

/// One walk over a type.
#[derive(Default)]
struct Walk {
    /// The images that must not outlive the walk: a live type can change.
    seen: FxHashMap<(Mapping, Type), Type>,
    /// Whether a hidden abbreviation at the head is expanded even if it is private.
    unfolds_private: bool,
}

impl Checker {
    /// The image of a module, and whether that is hidden.
    pub(super) fn map_module(
        &mut self,
        mapping: Mapping,
        module: ModuleId,
    ) -> Checked<(ModuleId, bool)> {
        if module == ModuleId::PREDEFINED {
            return Ok((module, false));
        }
        if let Some(&known) =
            mapping.and_then(|id| self.modules.mapped_modules.of(id).get(&(id, module)))
        {
            return Ok(known);
        }
        let image = descend(self, |checker| checker.find_image(mapping, module))?;
        if let Some(id) = mapping {
            self.modules.mapped_modules.of(id).insert((id, module), image);
        }
        Ok(image)
    }

    fn find_image(&mut self, mapping: Mapping, module: ModuleId) -> Checked<(ModuleId, bool)> {
        let mut next = mapping.filter(|_| self.modules[module].is_substituted);
        while let Some(substitution) = next.map(|id| self.modules[id]) {
            self.spend(1)?;
            if substitution.from == module {
                return Ok((substitution.to, self.modules[substitution.to].hidden));
            }
            next = substitution.outer;
        }
        if self.modules[module].hidden {
            return self.past_hidden(mapping, module);
        }
        match self.modules[module].origin {
            Origin::Child(parent, name) => {
                let (image, is_hidden) = self.map_module(mapping, parent)?;
                if image == parent {
                    return Ok((module, is_hidden));
                }
                match self.counterpart(image, Namespace::Module, name)? {
                    ItemKind::Module(child) if self.modules[child].hidden => {
                        self.past_hidden(None, child)
                    }
                    ItemKind::Module(child) => Ok((child, is_hidden)),
                    _ => Err(self.lacks(Namespace::Module, name)),
                }
            }
            Origin::Apply(functor, argument) => {
                let images =
                    [self.map_module(mapping, functor)?, self.map_module(mapping, argument)?];
                let is_same = (images[0].0, images[1].0) == (functor, argument);
                let image = if is_same {
                    module
                } else {
                    self.written_application(images[0].0, images[1].0)?
                };
                Ok((image, images[0].1 || images[1].1))
            }
            _ => Ok((module, false)),
        }
    }

    /// A hidden alias stands for its target.
    fn past_hidden(&mut self, mapping: Mapping, module: ModuleId) -> Checked<(ModuleId, bool)> {
        match self.declared(module)? {
            ModuleType::Alias(target) => self.map_module(mapping, target),
            _ => Ok((module, true)),
        }
    }

    fn counterpart(
        &mut self,
        module: ModuleId,
        namespace: Namespace,
        name: Symbol,
    ) -> Checked<ItemKind> {
        let signature = self.signature_of(module, self.context.item)?;
        match self.item_named(signature, namespace, name)?.map(|item| item.kind) {
            Some(ItemKind::Broken(_)) => Err(self.follow_on()),
            None if self.modules[signature].incomplete => Err(self.follow_on()),
            kind => Ok(kind.unwrap_or(ItemKind::Removed)),
        }
    }

    #[cold]
    fn lacks(&mut self, namespace: Namespace, name: Symbol) -> Stop {
        let message = format!(
            "the module has no {} `{}` like the one required",
            namespace.noun(),
            self.text(name)
        );
        self.fail(ErrorKind::Signature, self.context.item, message)
    }

    #[cold]
    pub(super) fn cannot_eliminate(&mut self, namespace: Namespace, name: Symbol) -> Stop {
        let (noun, name) = (namespace.noun(), self.text(name));
        let message = format!(
            "this signature would have to mention the {noun} `{name}`, which has no name here"
        );
        self.fail(ErrorKind::Escape, self.context.item, message)
    }

    pub(super) fn map_constructor(
        &mut self,
        mapping: Mapping,
        constructor: Constructor,
    ) -> Checked<Image<Constructor>> {
        let info = &self.types[constructor];
        let (owner, name, arity) = (info.owner, info.name, info.arity());
        if info.hidden {
            return Ok(Image::Hidden(constructor, mapping));
        }
        let (image, is_hidden) = self.map_module(mapping, owner)?;
        if image == owner {
            return Ok(if is_hidden {
                Image::Hidden(constructor, mapping)
            } else {
                Image::Visible(constructor)
            });
        }
        match self.counterpart(image, Namespace::Type, name)? {
            ItemKind::Type(ty) if self.types[ty].arity() == arity => {
                Ok(if is_hidden || self.types[ty].hidden {
                    Image::Hidden(ty, None)
                } else {
                    Image::Visible(ty)
                })
            }
            _ => Err(self.lacks(Namespace::Type, name)),
        }
    }

    pub(super) fn map_module_type(
        &mut self,
        mapping: Mapping,
        named: ModuleTypeId,
    ) -> Checked<Image<ModuleTypeId>> {
        let info = self.modules[named];
        let (image, is_hidden) = self.map_module(mapping, info.owner)?;
        if info.hidden || image == info.owner {
            return Ok(if info.hidden || is_hidden {
                Image::Hidden(named, mapping)
            } else {
                Image::Visible(named)
            });
        }
        match self.counterpart(image, Namespace::ModuleType, info.name)? {
            ItemKind::ModuleType(other) if is_hidden || self.modules[other].hidden => {
                Ok(Image::Hidden(other, None))
            }
            ItemKind::ModuleType(other) => Ok(Image::Visible(other)),
            _ => Err(self.lacks(Namespace::ModuleType, info.name)),
        }
    }

    /// The image of a template. Its parameters and its free variables stay.
    pub(super) fn map_type(&mut self, mapping: Mapping, ty: Type) -> Checked<Type> {
        match mapping.and_then(|substitution| self.map_directly::<true>(&[substitution], ty)) {
            Some(image) => Ok(image),
            None => self.map_shared_type(mapping, ty, &mut Walk::default()),
        }
    }

    /// As [`Checker::map_type`], but hidden private abbreviations at the head are expanded too.
    pub(super) fn map_to_supertype(&mut self, mapping: Mapping, ty: Type) -> Checked<Type> {
        self.map_shared_type(mapping, ty, &mut Walk { unfolds_private: true, ..Walk::default() })
    }

    fn map_shared_type(&mut self, mapping: Mapping, ty: Type, walk: &mut Walk) -> Checked<Type> {
        let resolved = self.graph.find(ty);
        let freezes = mapping.is_some_and(|id| self.modules[id].freezes);
        let constructor = match self.graph.shape(resolved) {
            Shape::Apply(constructor) => constructor,
            Shape::Variable if freezes => {
                let message = "a module with no interface file cannot export a weak type variable";
                return Err(self.left_weak(self.context.item, message));
            }
            _ => return Ok(ty),
        };
        let lasting = mapping
            .filter(|_| !resolved.holds_live() && !walk.unfolds_private)
            .map(|id| (id, resolved));
        // Expanding hidden abbreviations can make even a small type huge.
        let is_remembered = !resolved.is_small() || self.types[constructor].manifest.is_some();
        let known = match lasting {
            _ if !is_remembered => None,
            Some(key) => self.modules.mapped_types.get(&key),
            None => walk.seen.get(&(mapping, resolved)),
        };
        let image = match known {
            Some(&image) => image,
            None => {
                self.spend(1)?;
                let image = descend(self, |checker| {
                    checker.map_structure(mapping, resolved, constructor, walk)
                })?;
                match lasting {
                    _ if !is_remembered => None,
                    Some(key) => self.modules.mapped_types.insert(key, image),
                    None => walk.seen.insert((mapping, resolved), image),
                };
                image
            }
        };
        Ok(if image == resolved && !freezes { ty } else { image })
    }

    fn map_structure(
        &mut self,
        mapping: Mapping,
        ty: Type,
        constructor: Constructor,
        walk: &mut Walk,
    ) -> Checked<Type> {
        let mut arguments: SmallVec<[Type; 4]> = self.graph.arguments(ty).collect();
        let mut is_same = ty.is_frozen() || mapping.is_none_or(|id| !self.modules[id].freezes);
        for (index, argument) in (0..).zip(&mut arguments) {
            let unfolds_private = std::mem::take(&mut walk.unfolds_private);
            let image = self.map_shared_type(mapping, *argument, walk);
            walk.unfolds_private = unfolds_private;
            let image = match image {
                Ok(image) => image,
                // An abbreviation that ignores an argument can do without it.
                Err(_)
                    if self.failure_kind() == Some(ErrorKind::Escape)
                        && !self.graph.uses_argument(constructor, index)
                        && let Some(body) = self.graph.alias_body(constructor) =>
                {
                    self.failure = None;
                    let arguments: SmallVec<[Type; 4]> = self.graph.arguments(ty).collect();
                    let expansion = self.graph.substitute(body, &arguments);
                    return self.map_shared_type(mapping, expansion, walk);
                }
                Err(stop) => return Err(stop),
            };
            is_same &= std::mem::replace(argument, image) == image;
        }
        match self.map_constructor(mapping, constructor)? {
            Image::Visible(image) if image == constructor && is_same => Ok(ty),
            Image::Visible(image) => Ok(self.graph.frozen_apply(image, &arguments)),
            Image::Hidden(hidden, mapping) => {
                let info = self.types[hidden];
                let Some(body) =
                    info.manifest.filter(|_| info.is_transparent() || walk.unfolds_private)
                else {
                    return Err(self.cannot_eliminate(Namespace::Type, info.name));
                };
                let body = self.map_shared_type(mapping, body, walk)?;
                Ok(self.graph.substitute(body, &arguments))
            }
        }
    }

    /// The definition of `target` as a copy of `source`.
    pub(super) fn copy_of(
        &mut self,
        source: ModuleId,
        target: ModuleId,
        outer: Mapping,
        strength: super::Strength,
    ) -> Definition {
        Definition::Copy {
            source,
            substitution: self.modules.substitution(source, target, outer),
            strength,
        }
    }
}
