//! Printing an input's signature, with its modules and module types.

use std::ops::Range;

use milner_ast::{Span, Symbol, descend};
use milner_unify::Limit;

use super::Printer;
use crate::Checker;
use crate::environment::Namespace;
use crate::error::Checked;
use crate::modules::{Item, ItemKind, ModuleId, ModuleType, Origin, SignatureId};

/// A signature may have this many bytes for each type node that the budget allows.
const BYTES_PER_NODE: u64 = 16;
const ANY_COLUMN: usize = 80;

/// What an entry of a signature declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EntryKind {
    /// `val x : t`, or an `external`.
    Value,
    /// `- : t`, the type of a top-level expression.
    Expression,
    /// `type t = …`, or `and t = …`
    Type,
    /// `exception E`
    Exception,
    /// `type t += C`
    Extension,
    /// `module M : …`
    Module,
    /// `module type S = …`
    ModuleType,
}

/// One top-level entry of a [`PrintedSignature`].
#[derive(Clone, Debug)]
pub struct PrintedEntry {
    /// What it declares.
    pub kind: EntryKind,
    /// Where its name ends in [`PrintedSignature::names`], and the next one starts.
    pub name_end: usize,
    /// Its lines, in [`PrintedSignature::text`].
    pub text: Range<usize>,
    /// Where the input defines it.
    pub span: Span,
}

/// A signature as `ocamlc -i` prints it.
#[derive(Clone, Debug, Default)]
pub struct PrintedSignature {
    /// The whole text; each entry ends with a new line.
    pub text: String,
    /// The entries' names, one after another.
    pub names: String,
    /// The entries, in order.
    pub entries: Vec<PrintedEntry>,
}

/// A walk over the items of one signature.
struct Items {
    signature: SignatureId,
    position: u32,
    /// Whether a type of the current group has been printed.
    is_in_group: bool,
}

impl Checker {
    /// The signature of the input that was just ended, unless it has an error. Reaching a limit
    /// here is one.
    pub fn print_signature(&mut self) -> Option<PrintedSignature> {
        let root = self.input.as_ref().filter(|_| self.errors.is_empty())?.root;
        self.step(|checker| {
            let signature = checker.signature_of(root, Span::default())?;
            checker.modules[root].is_open = true;
            let printed = checker.with_printer(|printer| printer.top_level(signature));
            checker.modules[root].is_open = false;
            printed
        })
    }
}

impl Printer<'_> {
    pub(super) fn check_length(&mut self) -> Checked {
        let most = self.checker.settings.budget.nodes.saturating_mul(BYTES_PER_NODE);
        match (self.printed + self.layout.text.len()) as u64 > most {
            true => Err(self.checker.limit_reached(Limit::Nodes)),
            false => self.checker.spend(1),
        }
    }

    fn top_level(&mut self, signature: SignatureId) -> Checked<PrintedSignature> {
        let mut printed = PrintedSignature::default();
        printed.entries.reserve(self.checker.modules.item_count(signature) as usize);
        let mut items = self.items(signature)?;
        while let Some(item) = self.next_item(&mut items)? {
            self.checker.context.item = item.span;
            let kind = self.item(&item, &mut items)?;
            let start = printed.text.len();
            printed.names.push_str(self.names.text(item.name));
            self.layout.finish(&mut printed.text);
            self.printed = printed.text.len();
            let (name_end, text) = (printed.names.len(), start..printed.text.len());
            printed.entries.push(PrintedEntry { kind, name_end, text, span: item.span });
        }
        Ok(printed)
    }

    fn items(&mut self, signature: SignatureId) -> Checked<Items> {
        self.unlocked(|checker| checker.force_declarations(signature))?;
        self.spellings.forget();
        Ok(Items { signature, position: 0, is_in_group: false })
    }

    /// The next item that is exported. A value is as the signature's root has it.
    #[inline]
    fn next_item(&mut self, items: &mut Items) -> Checked<Option<Item>> {
        self.check_length()?;
        while items.position < self.checker.modules.item_count(items.signature) {
            let position = items.position;
            items.position += 1;
            let listed = self.listed(items.signature, position)?;
            if !listed.continues {
                items.is_in_group = false;
                if self.scope.start_group() {
                    self.spellings.forget();
                }
                if !listed.nonrec && !matches!(listed.kind, ItemKind::Value(_)) {
                    self.bind_group(items.signature, position)?;
                }
            }
            if !listed.is_shadowed && self.checker.is_present(&listed) {
                return Ok(Some(listed));
            }
        }
        Ok(None)
    }

    /// The item at a position; it is not copied if it is a value.
    #[inline(always)]
    fn listed(&mut self, signature: SignatureId, position: u32) -> Checked<Item> {
        match self.checker.modules.root_item(signature, position) {
            item @ Item { kind: ItemKind::Value(_), .. } => Ok(item),
            _ => self.checker.item(signature, position),
        }
    }

    /// Brings into scope the types of the group that starts at a position.
    fn bind_group(&mut self, signature: SignatureId, first: u32) -> Checked {
        for position in first..self.checker.modules.item_count(signature) {
            let item = self.listed(signature, position)?;
            if position > first && !item.continues {
                break;
            }
            if let (ItemKind::Type(ty), true) = (item.kind, self.checker.is_present(&item)) {
                self.bind(Namespace::Type, item.name, ty.index() as u32);
            }
        }
        Ok(())
    }

    fn item(&mut self, item: &Item, items: &mut Items) -> Checked<EntryKind> {
        let start = self.layout.position();
        let kind = self.item_of_any_length(item, items)?;
        self.layout.end_item(start);
        Ok(kind)
    }

    /// Prints an item again if it turns out to use one name for several things.
    #[inline(always)]
    fn until_numbered(&mut self, mut print: impl FnMut(&mut Self) -> Checked) -> Checked {
        let start = self.layout.position();
        loop {
            print(self)?;
            if !self.scope.take_change() {
                return Ok(());
            }
            self.layout.go_back(start);
            self.spellings.forget();
        }
    }

    #[inline(always)]
    fn item_of_any_length(&mut self, item: &Item, items: &mut Items) -> Checked<EntryKind> {
        match item.kind {
            ItemKind::Value(value) => {
                let (signature, position) = (items.signature, items.position - 1);
                self.until_numbered(|printer| {
                    printer.value(item.name, value, signature, position)
                })?;
                Ok(if item.name == Symbol::UNDERSCORE {
                    EntryKind::Expression
                } else {
                    EntryKind::Value
                })
            }
            ItemKind::Type(ty) => {
                let keyword = match std::mem::replace(&mut items.is_in_group, true) {
                    true => "and ",
                    false if item.nonrec => "type nonrec ",
                    false => "type ",
                };
                self.until_numbered(|printer| printer.type_declaration(keyword, item, ty))?;
                if item.nonrec {
                    self.bind(Namespace::Type, item.name, ty.index() as u32);
                }
                Ok(EntryKind::Type)
            }
            ItemKind::Extension(first) => {
                let mut indices = vec![first];
                while items.position < self.checker.modules.item_count(items.signature)
                    && let Item { kind: ItemKind::Extension(next), continues: true, .. } =
                        self.listed(items.signature, items.position)?
                {
                    indices.push(next);
                    items.position += 1;
                }
                self.until_numbered(|printer| printer.extension(!item.nonrec, &indices))?;
                Ok(if item.nonrec { EntryKind::Extension } else { EntryKind::Exception })
            }
            ItemKind::Module(module) => {
                let is_alias = matches!(self.checker.declared(module)?, ModuleType::Alias(_));
                self.module_item(
                    "module ",
                    item.name,
                    if is_alias { " =" } else { " :" },
                    Some(module),
                )?;
                self.bind(Namespace::Module, item.name, module.number());
                Ok(EntryKind::Module)
            }
            ItemKind::ModuleType(named) => {
                self.module_item(
                    "module type ",
                    item.name,
                    " =",
                    self.checker.modules[named].definition,
                )?;
                self.bind(Namespace::ModuleType, item.name, named.number());
                Ok(EntryKind::ModuleType)
            }
            ItemKind::Broken(_) | ItemKind::Removed => Err(self.checker.follow_on()),
        }
    }

    fn module_item(
        &mut self,
        keyword: &str,
        name: Symbol,
        link: &str,
        module: Option<ModuleId>,
    ) -> Checked {
        self.layout.open(2);
        self.layout.write(keyword);
        self.name(name);
        if let Some(module) = module {
            self.layout.write(link);
            self.layout.space();
            self.module_type(module)?;
        }
        self.layout.close();
        Ok(())
    }

    fn module_type(&mut self, module: ModuleId) -> Checked {
        descend(self, |printer| match printer.checker.declared(module)? {
            ModuleType::Named(named) => printer.module_type_name(named),
            ModuleType::Alias(target) => printer.module_path(target),
            ModuleType::Signature(signature) => printer.signature(module, signature),
            ModuleType::Functor { .. } => printer.functor(module),
        })
    }

    #[inline(never)]
    fn signature(&mut self, module: ModuleId, signature: SignatureId) -> Checked {
        let (mut items, depth) = (self.items(signature)?, self.scope.depth());
        let was_open = std::mem::replace(&mut self.checker.modules[module].is_open, true);
        self.layout.open_consistent(2);
        self.layout.write("sig");
        // The signature's box is indented within its item's.
        self.layout.item_indent += 4;
        let mut is_empty = true;
        while let Some(item) = self.next_item(&mut items)? {
            self.layout.space();
            self.item(&item, &mut items)?;
            is_empty = false;
        }
        match is_empty {
            true => self.layout.write(" "),
            false => self.layout.space_indented(-2),
        }
        self.layout.item_indent -= 4;
        self.layout.write("end");
        self.layout.close();
        self.checker.modules[module].is_open = was_open;
        self.unbind(depth);
        Ok(())
    }

    fn parameter_name(&self, parameter: ModuleId) -> Symbol {
        match self.checker.modules[parameter].origin {
            Origin::Parameter(name) => name,
            _ => Symbol::UNDERSCORE,
        }
    }

    /// The positions of a functor's parameters, from the first to the last that is `()` or has
    /// a name.
    fn listed_parameters(&mut self, mut module: ModuleId) -> Checked<Range<usize>> {
        let (mut first, mut end, mut position) = (None, 0, 0);
        while let ModuleType::Functor { parameter, result } = self.checker.declared(module)? {
            if parameter.is_none_or(|named| self.parameter_name(named) != Symbol::UNDERSCORE) {
                (first, end) = (first.or(Some(position)), position + 1);
            }
            (module, position) = (result, position + 1);
        }
        Ok(first.unwrap_or(0)..end)
    }

    /// The listed parameters share one `functor`; the others are written as arrows.
    #[inline(never)]
    fn functor(&mut self, mut module: ModuleId) -> Checked {
        let (mut is_in_list, depth) = (false, self.scope.depth());
        let (listed, mut position) = (self.listed_parameters(module)?, 0);
        self.layout.open(2);
        while let ModuleType::Functor { parameter, result } = self.checker.declared(module)? {
            let name = parameter.map(|parameter| self.parameter_name(parameter));
            let is_listed = listed.contains(&position);
            position += 1;
            if is_listed != std::mem::replace(&mut is_in_list, is_listed) {
                self.layout.write(if is_listed { "functor" } else { "->" });
                self.layout.space();
            }
            let declared =
                parameter.map(|parameter| self.checker.declared(parameter)).transpose()?;
            let has_parentheses = is_listed || matches!(declared, Some(ModuleType::Functor { .. }));
            self.layout.write(if has_parentheses { "(" } else { "" });
            if let (Some(parameter), Some(name)) = (parameter, name) {
                if is_listed {
                    self.name(name);
                    self.layout.write(" : ");
                }
                // A parameter may start anywhere on its line.
                self.layout.item_indent += ANY_COLUMN;
                self.module_type(parameter)?;
                self.layout.item_indent -= ANY_COLUMN;
                self.bind(Namespace::Module, name, parameter.number());
            }
            self.layout.write(if has_parentheses { ")" } else { "" });
            self.layout.write(if is_listed { "" } else { " ->" });
            self.layout.space();
            module = result;
        }
        if is_in_list {
            self.layout.write("->");
            self.layout.space();
        }
        self.layout.item_indent += 2;
        self.module_type(module)?;
        self.layout.item_indent -= 2;
        self.layout.close();
        self.unbind(depth);
        Ok(())
    }
}
