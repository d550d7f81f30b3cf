//! The items of structures and signatures, and what is left of one that has an error.

use milner_ast::{self as syntax, Ast, ItemKind as Written, Representation, Span, Symbol};

use super::{Add, Draft, Item, ItemKind, ModuleId, NamedModuleType, Origin, Strength};
use crate::Checker;
use crate::environment::{Entry, Namespace};
use crate::error::Checked;

impl Checker {
    /// Checks one item. After an error that checking can go on from, the item's names are bound
    /// to things that raise no further one.
    #[inline]
    pub(crate) fn check_item(
        &mut self,
        ast: &Ast,
        item: &syntax::Item,
        draft: &mut Draft,
    ) -> Checked {
        let (mark, in_functor) = (self.env.mark(), self.context.in_applicative_functor);
        self.context.item = item.span;
        let result = match item.kind {
            Written::Eval(_) | Written::Let(_) | Written::LetRec(_) => {
                self.value_item(ast, item, draft)
            }
            Written::Module(name, body) => self.module_item(ast, name, body, draft),
            _ => self.declaration(ast, item, draft),
        };
        if result.is_ok() {
            return result;
        }
        self.recover()?;
        self.env.unwind(mark);
        (self.context.item, self.context.in_applicative_functor) = (item.span, in_functor);
        self.bind_broken(ast, item, draft)
    }

    #[inline(never)]
    fn module_item(
        &mut self,
        ast: &Ast,
        name: Symbol,
        body: syntax::ModuleExprId,
        draft: &mut Draft,
    ) -> Checked {
        let span = self.context.item;
        let module = self.bound_module(ast, Origin::Child(draft.owner, name), body)?;
        self.add_module(draft, name, module, span)
    }

    fn add_module(
        &mut self,
        draft: &mut Draft,
        name: Symbol,
        module: ModuleId,
        span: Span,
    ) -> Checked {
        match name {
            Symbol::UNDERSCORE => Ok(()),
            _ => self.add_item(draft, Item::new(name, ItemKind::Module(module), span), false),
        }
    }

    #[inline(never)]
    fn declaration(&mut self, ast: &Ast, item: &syntax::Item, draft: &mut Draft) -> Checked {
        let (span, owner) = (item.span, draft.owner);
        match &item.kind {
            Written::ModuleDeclaration(name, declared) => {
                let scope = self.next_scope()?;
                let module = self.new_module(Origin::Child(owner, *name), scope)?;
                self.define_module_type(ast, *declared, module)?;
                self.add_module(draft, *name, module, span)
            }
            Written::ModuleType(name, definition) => {
                let definition =
                    definition.get().map(|body| self.module_of_type(ast, body)).transpose()?;
                self.modules.has_abstract_module_type |= definition.is_none();
                let named = self.modules.add(NamedModuleType {
                    owner,
                    name: *name,
                    definition,
                    hidden: false,
                });
                self.add_item(draft, Item::new(*name, ItemKind::ModuleType(named), span), false)
            }
            Written::Open(module) => {
                let (level, weak_types) = (self.graph.current_level(), self.weak_types.len());
                let (signature, made) = self.open_module(ast, *module)?;
                self.lower_weak_variables(weak_types, level)?;
                draft.hidden.extend(made.map(ItemKind::Module));
                draft.incomplete |= self.modules[signature].incomplete && made.is_some();
                Ok(())
            }
            Written::Include(module) => {
                let (level, weak_types) = (self.graph.current_level(), self.weak_types.len());
                let (source, strength) = self.included_module(ast, *module)?;
                self.lower_weak_variables(weak_types, level)?;
                self.include(draft, source, strength, span)
            }
            Written::IncludeSignature(declared) => {
                let source = self.module_of_type(ast, *declared)?;
                self.include(draft, source, Strength::Fresh, span)
            }
            _ => self.simple_declaration(ast, item, draft),
        }
    }

    /// The items that hold no other items.
    #[inline(never)]
    fn simple_declaration(&mut self, ast: &Ast, item: &syntax::Item, draft: &mut Draft) -> Checked {
        let (span, owner) = (item.span, draft.owner);
        match &item.kind {
            Written::Value(declaration) => {
                let value = self.declared_value(ast, &ast[*declaration], span)?;
                self.add_item(
                    draft,
                    Item::new(ast[*declaration].name, ItemKind::Value(value), span),
                    false,
                )?;
            }
            Written::Types(list) | Written::TypesNonrec(list) => {
                let nonrec = matches!(item.kind, Written::TypesNonrec(_));
                let types = self.declare_types(ast, list, !nonrec, owner)?;
                for (position, (declaration, &ty)) in ast[list].iter().zip(&types).enumerate() {
                    let item = Item::new(declaration.name, ItemKind::Type(ty), declaration.span);
                    self.add_item(draft, Item { continues: position > 0, nonrec, ..item }, false)?;
                }
                // Where two types of a group share a member's name, the first type has it. Seen
                // from outside the module, the last has.
                types.iter().rev().skip(1).try_for_each(|&ty| self.bind_members(ty))?;
            }
            Written::TypeSubstitutions(list) => {
                let is_defined = |one: &&syntax::TypeDeclaration| {
                    one.private || !matches!(one.representation, Representation::Abstract)
                };
                if let Some(defined) = ast[list].iter().find(is_defined) {
                    return Err(self.invalid(defined.span, "only an abbreviation can follow `:=`"));
                }
                for (declaration, ty) in
                    ast[list].iter().zip(self.declare_types(ast, list, false, owner)?)
                {
                    self.env.bind(Namespace::Type, declaration.name, Entry::Type(ty));
                    draft.hidden.push(ItemKind::Type(ty));
                }
            }
            Written::Extension(extension) => {
                let added = self.extension(ast, &ast[*extension], draft.is_signature)?;
                for (position, (written, index)) in
                    ast[&ast[*extension].constructors].iter().zip(added).enumerate()
                {
                    let item = Item::new(written.name, ItemKind::Extension(index), written.span);
                    // `nonrec` tells `type exn += E` from `exception E`.
                    self.add_item(
                        draft,
                        Item { continues: position > 0, nonrec: true, ..item },
                        false,
                    )?;
                }
            }
            Written::Exception(declaration) => {
                let index = self.exception(ast, &ast[*declaration])?;
                self.add_item(
                    draft,
                    Item::new(ast[*declaration].name, ItemKind::Extension(index), span),
                    false,
                )?;
            }
            Written::ModuleSubstitution(name, path) => {
                let module = self.module_path(ast, *path)?;
                self.env.bind(Namespace::Module, *name, Entry::Module(module));
            }
            Written::ModuleTypeSubstitution(name, body) => {
                let definition = Some(self.module_of_type(ast, *body)?);
                let named = self.modules.add(NamedModuleType {
                    owner,
                    name: *name,
                    definition,
                    hidden: false,
                });
                self.env.bind(Namespace::ModuleType, *name, Entry::ModuleType(named));
                draft.hidden.push(ItemKind::ModuleType(named));
            }
            _ => unreachable!("the other items were dispatched first"),
        }
        Ok(())
    }

    #[inline(never)]
    fn include(
        &mut self,
        draft: &mut Draft,
        source: ModuleId,
        strength: Strength,
        span: Span,
    ) -> Checked {
        let (base, scope) = (self.signature_of(source, span)?, self.next_scope()?);
        let view = self.adopt(source, base, draft.owner, strength, scope)?;
        let mut starts_group = false;
        for position in 0..self.modules.item_count(view) {
            starts_group |=
                !self.modules[self.modules[view].root].items[position as usize].continues;
            if let Some(item) = self.exported_item(view, position)? {
                let continues = !std::mem::take(&mut starts_group);
                self.add_item(draft, Item { span, continues, is_shadowed: false, ..item }, true)?;
            }
        }
        if self.modules[view].incomplete {
            self.leave_incomplete(draft);
        }
        Ok(())
    }

    /// From here on, a name may be missing because of an error.
    fn leave_incomplete(&mut self, draft: &mut Draft) {
        draft.incomplete = true;
        let nothing = self.modules.add_signature(draft.owner, Vec::new(), true);
        self.open(nothing);
    }

    #[cold]
    #[inline(never)]
    fn bind_broken(&mut self, ast: &Ast, item: &syntax::Item, draft: &mut Draft) -> Checked {
        let mut names = Vec::new();
        let constructor = |one: &syntax::ConstructorDeclaration| (Namespace::Constructor, one.name);
        match &item.kind {
            Written::Eval(_) => {}
            Written::Let(list) | Written::LetRec(list) => {
                self.bind_broken_values(ast, &ast[list], draft)?
            }
            Written::Value(declaration) if draft.is_signature => {
                names.push((Namespace::Value, ast[*declaration].name))
            }
            Written::Value(declaration) => self.bind_broken_value(ast[*declaration].name, draft)?,
            Written::Types(list)
            | Written::TypesNonrec(list)
            | Written::TypeSubstitutions(list) => {
                for declaration in &ast[list] {
                    names.push((Namespace::Type, declaration.name));
                    match &declaration.representation {
                        Representation::Variant(list) => {
                            names.extend(ast[list].iter().map(constructor))
                        }
                        Representation::Record(list) => {
                            names.extend(ast[list].iter().map(|f| (Namespace::Field, f.name)))
                        }
                        _ => {}
                    }
                }
            }
            Written::Extension(extension) => {
                names.extend(ast[&ast[*extension].constructors].iter().map(constructor))
            }
            Written::Exception(declaration) => names.push(constructor(&ast[*declaration])),
            Written::Module(name, _)
            | Written::ModuleDeclaration(name, _)
            | Written::ModuleSubstitution(name, _) => {
                names.push((Namespace::Module, *name));
            }
            Written::ModuleType(name, _) | Written::ModuleTypeSubstitution(name, _) => {
                names.push((Namespace::ModuleType, *name))
            }
            Written::Open(_) | Written::Include(_) | Written::IncludeSignature(_) => {
                self.leave_incomplete(draft)
            }
        }
        draft.incomplete |= matches!(item.kind, Written::Extension(_) | Written::Exception(_));
        names.into_iter().try_for_each(|(namespace, name)| {
            self.add_item(draft, Item::new(name, ItemKind::Broken(namespace), item.span), false)
        })
    }
}
