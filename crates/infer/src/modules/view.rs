//! Copying modules, items and members, each when it is first asked for.

use milner_ast::{Symbol, descend};
use milner_generalize::Scheme;
use milner_unify::{Constructor, Level, Limit};
use smallvec::SmallVec;

use super::substitution::{Image, Mapping};
use super::{
    Add, Definition, Item, ItemKind, Module, ModuleId, ModuleType, ModuleTypeId, NamedModuleType,
    Origin, Polarity, SignatureId, Strength, SubstitutionId, Value, View,
};
use crate::Checker;
use crate::environment::Namespace;
use crate::error::Checked;
use crate::types::{
    Field, Kind, Parameter, Run, TypeInfo, Variance, Variant, applied_to_parameters,
};

impl Checker {
    pub(crate) fn new_module(&mut self, origin: Origin, scope: Level) -> Checked<ModuleId> {
        self.check_weight().map(|()| self.modules.add(Module::new(origin, scope)))
    }

    /// Copies can multiply with no new type node, so they count against that limit too.
    fn check_weight(&mut self) -> Checked {
        match self.modules.weight() as u64 > self.settings.budget.nodes.saturating_mul(2) {
            true => Err(self.limit_reached(Limit::Nodes)),
            false => self.spend(8),
        }
    }

    /// A module's type as it was declared, which is how it is printed.
    pub(crate) fn declared(&mut self, module: ModuleId) -> Checked<ModuleType> {
        let declared = match self.modules[module].definition {
            Definition::Known(declared) => return Ok(declared),
            Definition::Missing => return Err(self.follow_on()),
            Definition::Unloaded(name) => return self.load_standard_module(module, name),
            Definition::Copy { source, substitution, strength } => descend(self, |checker| {
                checker.copy_declared(source, module, substitution, strength)
            })?,
        };
        self.modules[module].definition = Definition::Known(declared);
        Ok(declared)
    }

    /// A module's signature, its functor type, or the abstract module type that it has.
    #[inline]
    pub(crate) fn shape(&mut self, module: ModuleId) -> Checked<ModuleType> {
        match self.modules[module].shape {
            Some(shape) => Ok(shape),
            None => descend(self, |checker| checker.find_shape(module)),
        }
    }

    #[inline(never)]
    fn find_shape(&mut self, module: ModuleId) -> Checked<ModuleType> {
        let declared = self.declared(module)?;
        let original = match declared {
            ModuleType::Alias(_) => Ok((self.canonical(module)?, Strength::SameModules)),
            ModuleType::Named(named) => {
                let named = self.resolve_named(named)?;
                self.modules[named]
                    .definition
                    .map(|source| (source, Strength::Fresh))
                    .ok_or(ModuleType::Named(named))
            }
            _ => Err(declared),
        };
        let shape = match original {
            Ok((source, strength)) => {
                let substitution = self.modules.substitution(source, module, None);
                self.copy_shape(source, module, substitution, strength)?
            }
            Err(shape) => shape,
        };
        self.modules[module].shape = Some(shape);
        Ok(shape)
    }

    /// The last of a chain of module types that each only name the next.
    pub(super) fn resolve_named(&mut self, named: ModuleTypeId) -> Checked<ModuleTypeId> {
        if let Some(&known) = self.modules.resolved.get(&named) {
            return Ok(known);
        }
        let last =
            match self.modules[named].definition.map(|module| self.declared(module)).transpose()? {
                Some(ModuleType::Named(next)) => {
                    descend(self, |checker| checker.resolve_named(next))?
                }
                _ => named,
            };
        self.modules.resolved.insert(named, last);
        Ok(last)
    }

    /// The module past any aliases.
    pub(super) fn canonical(&mut self, module: ModuleId) -> Checked<ModuleId> {
        if let Some(known) = self.modules[module].canonical {
            return Ok(known);
        }
        let canonical = match self.alias_target(module)? {
            Some(target) => descend(self, |checker| checker.canonical(target))?,
            None => module,
        };
        self.modules[module].canonical = Some(canonical);
        Ok(canonical)
    }

    pub(super) fn alias_target(&mut self, module: ModuleId) -> Checked<Option<ModuleId>> {
        if let Definition::Unloaded(_) = self.modules[module].definition {
            return Ok(None);
        }
        Ok(if let ModuleType::Alias(target) = self.declared(module)? { Some(target) } else { None })
    }

    fn copy_declared(
        &mut self,
        source: ModuleId,
        target: ModuleId,
        substitution: SubstitutionId,
        strength: Strength,
    ) -> Checked<ModuleType> {
        let (original, mapping) = match self.declared(source)? {
            ModuleType::Alias(aliased) => match self.map_module(Some(substitution), aliased)? {
                (image, false) => return Ok(ModuleType::Alias(image)),
                (image, true) => (image, (image == aliased).then_some(substitution)),
            },
            ModuleType::Named(named) if strength == Strength::Fresh => match self
                .map_module_type(Some(substitution), named)?
            {
                Image::Visible(image) => return Ok(ModuleType::Named(image)),
                Image::Hidden(hidden, mapping) => match self.modules[hidden].definition {
                    Some(definition) => (definition, mapping),
                    None => {
                        return Err(
                            self.cannot_eliminate(Namespace::ModuleType, self.modules[hidden].name)
                        );
                    }
                },
            },
            _ => return self.copy_shape(source, target, substitution, strength),
        };
        // What cannot be named any more is spelt out.
        let polarity = self.modules[substitution].polarity;
        let substitution = self.modules.substitution(original, target, mapping);
        self.modules[substitution].polarity = polarity;
        descend(self, |checker| {
            checker.copy_declared(original, target, substitution, Strength::Fresh)
        })
    }

    fn copy_shape(
        &mut self,
        source: ModuleId,
        target: ModuleId,
        substitution: SubstitutionId,
        strength: Strength,
    ) -> Checked<ModuleType> {
        let scope = self.modules[target].scope;
        match self.shape(source)? {
            ModuleType::Signature(base) => Ok(ModuleType::Signature(
                self.modules.add_view(target, View { base, substitution, strength, scope }),
            )),
            ModuleType::Functor { parameter, mut result } => {
                let (mut outer, mut own_parameter, mut result_strength) =
                    (substitution, None, Strength::Fresh);
                let polarity = self.modules[substitution].polarity;
                if let Some(parameter) = parameter {
                    let origin = match self.modules[parameter].origin {
                        Origin::Parameter(Symbol::UNDERSCORE) if strength != Strength::Fresh => {
                            Origin::Parameter(self.builtin.parameter_name)
                        }
                        origin => origin,
                    };
                    let copy = self.new_module(origin, scope)?;
                    outer = self.modules.substitution(parameter, copy, Some(outer));
                    self.modules[outer].polarity = polarity.opposite();
                    self.modules[copy].definition = Definition::Copy {
                        source: parameter,
                        substitution: outer,
                        strength: Strength::Fresh,
                    };
                    own_parameter = Some(copy);
                    if strength != Strength::Fresh {
                        (result, result_strength) =
                            (self.application_of(source, copy)?, Strength::SameTypes);
                    }
                }
                let copy = self.new_module(Origin::Anonymous, scope)?;
                let substitution = self.modules.substitution(result, copy, Some(outer));
                self.modules[substitution].polarity = polarity;
                self.modules[copy].definition =
                    Definition::Copy { source: result, substitution, strength: result_strength };
                Ok(ModuleType::Functor { parameter: own_parameter, result: copy })
            }
            ModuleType::Named(named) => match self.map_module_type(Some(substitution), named)? {
                Image::Visible(image) => Ok(ModuleType::Named(image)),
                Image::Hidden(hidden, _) => {
                    Err(self.cannot_eliminate(Namespace::ModuleType, self.modules[hidden].name))
                }
            },
            alias @ ModuleType::Alias(_) => Ok(alias),
        }
    }

    #[inline]
    pub(crate) fn item(&mut self, signature: SignatureId, position: u32) -> Checked<Item> {
        let Some(view) = self.modules[signature].view else {
            return Ok(self.modules[signature].items[position as usize]);
        };
        match self.modules[signature].copies.get(position) {
            Some(item) => Ok(item),
            None => descend(self, |checker| checker.copy_item(signature, view, position)),
        }
    }

    #[inline(never)]
    fn copy_item(&mut self, signature: SignatureId, view: View, position: u32) -> Checked<Item> {
        self.check_weight()?;
        if let Some(shadowed) = self.shadowed_value(signature, position) {
            return Ok(Item { kind: ItemKind::Removed, ..shadowed });
        }
        if let Some(copy) = self.copy_value_directly(signature, position) {
            self.modules.set_copy(signature, position, copy);
            return Ok(copy);
        }
        let item = self.item(view.base, position)?;
        let (owner, mapping) = (self.modules[signature].owner, Some(view.substitution));
        let kind = match item.kind {
            _ if !self.is_present(&item) => ItemKind::Removed,
            ItemKind::Value(value) => {
                let body = self.map_type(mapping, value.scheme.body())?;
                ItemKind::Value(Value {
                    scheme: Scheme::template(body, value.scheme.parameters()),
                    ..value
                })
            }
            ItemKind::Type(source) => ItemKind::Type(self.copy_type(source, owner, view)?),
            ItemKind::Extension(index) => {
                let source = self.types.variants[index as usize];
                let result = self.map_type(mapping, source.result)?;
                let ty = self.head(result).unwrap_or(source.ty);
                let variant =
                    self.copy_variant(Variant { ty, result, ..source }, owner, mapping)?;
                self.types.variants.push(variant);
                ItemKind::Extension(self.types.variants.len() as u32 - 1)
            }
            ItemKind::Module(source) => {
                let module = self.new_module(Origin::Child(owner, item.name), view.scope)?;
                self.modules[module].definition = match view.strength {
                    Strength::SameModules if self.alias_target(source)?.is_none() => {
                        Definition::Known(ModuleType::Alias(source))
                    }
                    strength => {
                        Definition::Copy { source, substitution: view.substitution, strength }
                    }
                };
                ItemKind::Module(module)
            }
            ItemKind::ModuleType(source) => {
                let original = self.modules[source].definition;
                let mut definition = None;
                if original.is_some() || view.strength != Strength::Fresh {
                    let module = self.new_module(Origin::Anonymous, view.scope)?;
                    self.modules[module].definition = match original {
                        Some(source) => {
                            let substitution = self.modules.substitution(source, module, mapping);
                            self.modules[substitution].polarity = Polarity::Fixed;
                            Definition::Copy { source, substitution, strength: Strength::Fresh }
                        }
                        None => Definition::Known(ModuleType::Named(source)),
                    };
                    definition = Some(module);
                }
                ItemKind::ModuleType(self.modules.add(NamedModuleType {
                    owner,
                    name: item.name,
                    definition,
                    hidden: false,
                }))
            }
            kind => kind,
        };
        let copy = Item { kind, ..item };
        self.modules.set_copy(signature, position, copy);
        Ok(copy)
    }

    fn copy_type(
        &mut self,
        source: Constructor,
        owner: ModuleId,
        view: View,
    ) -> Checked<Constructor> {
        let info = self.types[source];
        let has_members = matches!(info.kind, Kind::Variant(_) | Kind::Record(_));
        let mut copy = TypeInfo {
            owner,
            copied_from: has_members.then_some((source, view.substitution)),
            ..info
        };
        if view.strength != Strength::Fresh && !info.is_transparent() {
            copy.manifest = Some(applied_to_parameters(&mut self.graph, source));
            copy.private &= info.kind != Kind::Abstract;
        } else if let Some(manifest) = info.manifest {
            self.copy_manifest(&mut copy, manifest, view.substitution)?;
            // A copy keeps its declared variance, but the value restriction sees through it.
            if let Some(body) = copy.manifest.filter(|&body| body != manifest && body.is_template())
                && info.kind == Kind::Abstract
                && !copy.private
            {
                let variances = self.variances_in(info.arity(), body)?;
                let reweakened = |(at, found): (usize, Variance)| {
                    let parameter: Parameter = self.types.parameters[at];
                    let flags = parameter.variance.0 & !Variance::WEAK | found.0 & Variance::WEAK;
                    Parameter { variance: Variance(flags), ..parameter }
                };
                let named: Vec<_> =
                    info.parameters.range().zip(variances).map(reweakened).collect();
                copy.parameters = self.types.add_parameters(named);
            }
        }
        Ok(self.types.declare(&mut self.graph, copy, view.scope))
    }

    /// What a type's values are made of.
    #[inline]
    pub(crate) fn kind(&mut self, ty: Constructor) -> Checked<Kind> {
        if let Some((source, substitution)) = self.types[ty].copied_from {
            let copied =
                descend(self, |checker| checker.copy_members(source, ty, Some(substitution)));
            let kind = self.or_forgotten(substitution, copied)?.unwrap_or(Kind::Abstract);
            let info = &mut self.types[ty];
            (info.kind, info.copied_from) = (kind, None);
            info.unboxed &= kind != Kind::Abstract;
        }
        Ok(self.types[ty].kind)
    }

    fn copy_members(
        &mut self,
        source: Constructor,
        ty: Constructor,
        mapping: Mapping,
    ) -> Checked<Kind> {
        let (result, private) =
            (applied_to_parameters(&mut self.graph, ty), self.types[ty].private);
        match self.kind(source)? {
            Kind::Variant(run) => {
                self.spend(run.len())?;
                let copy = |at| {
                    self.copy_variant(
                        Variant { ty, result, private, ..self.types.variants[at] },
                        self.types[ty].owner,
                        mapping,
                    )
                };
                let variants = run.range().map(copy).collect::<Checked<Vec<_>>>()?;
                let start = self.types.variants.len();
                self.types.variants.extend(variants);
                Ok(Kind::Variant(Run::since(start, &self.types.variants)))
            }
            Kind::Record(run) => {
                let copy = |at| {
                    let field: Field = self.types.fields[at];
                    Ok(Field { record: ty, result, ty: self.map_type(mapping, field.ty)?, ..field })
                };
                let fields = run.range().map(copy).collect::<Checked<Vec<_>>>()?;
                let start = self.types.fields.len();
                self.types.fields.extend(fields);
                Ok(Kind::Record(Run::since(start, &self.types.fields)))
            }
            kind => Ok(kind),
        }
    }

    /// Maps the arguments of a constructor whose result is already mapped, for `owner` to have.
    /// Its inline record is a new type, unless `owner` is an alias.
    pub(crate) fn copy_variant(
        &mut self,
        mut variant: Variant,
        owner: ModuleId,
        mapping: Option<SubstitutionId>,
    ) -> Checked<Variant> {
        let mut arguments = SmallVec::<[_; 4]>::new();
        if let Some(source) = variant.inline {
            if let Definition::Known(ModuleType::Alias(_)) = self.modules[owner].definition {
                return Ok(variant);
            }
            let (name, private) = (variant.name, variant.private);
            let info = TypeInfo { name, owner, private, ..self.types[source] };
            let record = self.types.declare(&mut self.graph, info, 0);
            self.types[record].kind = self.copy_members(source, record, mapping)?;
            arguments.push(applied_to_parameters(&mut self.graph, record));
            variant.inline = Some(record);
        } else {
            for at in variant.arguments.range() {
                arguments.push(self.map_type(mapping, self.types.arguments[at])?);
            }
        }
        Ok(Variant { arguments: self.types.add_arguments(&arguments), ..variant })
    }

    /// A view of `source`'s signature whose items belong to `owner`, which has, or will have,
    /// another signature. A stand-in module has the view, for the substitution to search.
    pub(super) fn adopt(
        &mut self,
        source: ModuleId,
        base: SignatureId,
        owner: ModuleId,
        strength: Strength,
        scope: Level,
    ) -> Checked<SignatureId> {
        let stand_in = self.new_module(Origin::Anonymous, scope)?;
        let substitution = self.modules.substitution(source, stand_in, None);
        let view = self.modules.add_view(owner, View { base, substitution, strength, scope });
        self.modules[stand_in].definition = Definition::Known(ModuleType::Signature(view));
        Ok(view)
    }
}
