//! A structure or a signature whose items are being collected.

use milner_ast::{Ast, Symbol, descend};
use milner_unify::Constructor;
use rustc_hash::FxHashMap;

use super::lookup::entry_of;
use super::{Definition, Item, ItemKind, ModuleId, ModuleType, Origin};
use crate::Checker;
use crate::environment::{Entry, Namespace};
use crate::error::Checked;
use crate::types::Kind;

/// The buffers of a draft of up to this many items are kept for the next.
const REUSED: usize = 64;

/// The names that must be unique: each one's position, and whether an `include` brought it.
type Declared = FxHashMap<(Namespace, Symbol), (u32, bool)>;

/// The empty buffers of finished drafts.
pub(super) type SpareBuffers = Vec<(Vec<Item>, Declared)>;

#[derive(Debug)]
pub(crate) struct Draft {
    pub owner: ModuleId,
    pub is_signature: bool,
    items: Vec<Item>,
    declared: Declared,
    /// What the items can see but the finished signature must not mention.
    pub(super) hidden: Vec<ItemKind>,
    pub(super) incomplete: bool,
}

impl Checker {
    pub(crate) fn start_draft(&mut self, owner: ModuleId, is_signature: bool) -> Draft {
        self.modules[owner].is_open = true;
        let (items, declared) = self.modules.spare_buffers.pop().unwrap_or_default();
        Draft { owner, is_signature, items, declared, hidden: Vec::new(), incomplete: false }
    }

    /// Gives the owner its signature.
    pub(crate) fn finish_draft(&mut self, mut draft: Draft) -> Checked {
        let mut needs_rebuilding = false;
        // A copy that was made after its module is hidden could not mention its own types.
        for &kind in &draft.hidden {
            if let ItemKind::Module(module) = kind
                && self.modules[module].origin != Origin::Anonymous
            {
                self.force(module)?;
            }
        }
        for kind in draft.hidden {
            match kind {
                ItemKind::Type(ty) => self.types[ty].hidden = true,
                ItemKind::Module(module) => self.modules[module].hidden = true,
                ItemKind::ModuleType(named) => self.modules[named].hidden = true,
                _ => continue,
            }
            // Whatever meets a hidden abbreviation expands it, and that cannot fail.
            needs_rebuilding |= match kind {
                ItemKind::Type(ty) => !ty.is_alias(),
                ItemKind::Module(module) if self.modules[module].origin == Origin::Anonymous => {
                    let opened = self.signature_of(module, self.context.item)?;
                    !self.modules[self.modules[opened].root].has_only_values
                }
                _ => true,
            };
        }
        if draft.items.len() <= REUSED {
            let exact = draft.items.clone();
            draft.items.clear();
            draft.declared.clear();
            let buffer = std::mem::replace(&mut draft.items, exact);
            self.modules.spare_buffers.push((buffer, draft.declared));
        }
        let signature = self.modules.add_signature(draft.owner, draft.items, draft.incomplete);
        let input = self.input.as_ref().filter(|_| !self.context.is_standard);
        self.modules[signature].source = input.map(|input| (input.root, self.context.file));
        let owner = &mut self.modules[draft.owner];
        (owner.definition, owner.is_open) =
            (Definition::Known(ModuleType::Signature(signature)), false);
        if needs_rebuilding { self.rebuild(draft.owner, false) } else { Ok(()) }
    }

    /// Checks the items of a structure or a signature, into `owner`.
    pub(crate) fn define_items(
        &mut self,
        ast: &Ast,
        items: &[milner_ast::Item],
        owner: ModuleId,
        is_signature: bool,
    ) -> Checked {
        let (mark, outer) = (self.env.mark(), self.context.item);
        let mut draft = Box::new(self.start_draft(owner, is_signature));
        self.context.module_depth += 1;
        let result = descend(self, |checker| {
            items.iter().try_for_each(|item| checker.check_item(ast, item, &mut draft))
        });
        self.context.module_depth -= 1;
        result?;
        self.env.unwind(mark);
        self.context.item = outer;
        self.finish_draft(*draft)
    }

    /// Adds an item and binds its names. Only a value, or an item that was `included`, may be
    /// shadowed by a later one.
    #[inline]
    pub(crate) fn add_item(&mut self, draft: &mut Draft, item: Item, included: bool) -> Checked {
        if let ItemKind::Value(value) = item.kind {
            self.env.bind(Namespace::Value, item.name, Entry::Value(value.scheme, value.special));
        } else {
            self.declare_name(draft, &item, included)?;
        }
        draft.items.push(item);
        Ok(())
    }

    #[inline(never)]
    fn declare_name(&mut self, draft: &mut Draft, item: &Item, included: bool) -> Checked {
        let Some(namespace) = item.namespace() else { return Ok(()) };
        let is_broken = matches!(item.kind, ItemKind::Broken(_));
        let key = (namespace, item.name);
        match draft.declared.get(&key).copied() {
            Some((position, true)) => {
                let shadowed = &mut draft.items[position as usize].kind;
                draft.hidden.push(std::mem::replace(shadowed, ItemKind::Removed));
            }
            Some(_) if !is_broken => {
                let message = format!(
                    "the {} `{{}}` is already defined in this structure or signature",
                    namespace.noun()
                );
                return Err(self.invalid_name(item.span, &message, item.name));
            }
            _ => {}
        }
        self.bind_item(namespace, item)?;
        draft.declared.insert(key, (draft.items.len() as u32, included || is_broken));
        Ok(())
    }

    fn bind_item(&mut self, namespace: Namespace, item: &Item) -> Checked {
        match item.kind {
            ItemKind::Extension(index) => {
                self.env.bind_member(Namespace::Constructor, item.name, index)
            }
            kind => self.env.bind(namespace, item.name, entry_of(kind)),
        }
        if let ItemKind::Type(ty) = item.kind { self.bind_members(ty) } else { Ok(()) }
    }

    /// Binds the constructors or the fields of a type.
    pub(super) fn bind_members(&mut self, ty: Constructor) -> Checked {
        match self.kind(ty)? {
            Kind::Variant(run) => (run.start..run.end).for_each(|index| {
                self.env.bind_member(
                    Namespace::Constructor,
                    self.types.variants[index as usize].name,
                    index,
                );
            }),
            Kind::Record(run) => (run.start..run.end).for_each(|index| {
                self.env.bind_member(
                    Namespace::Field,
                    self.types.fields[index as usize].name,
                    index,
                );
            }),
            _ => {}
        }
        Ok(())
    }
}
