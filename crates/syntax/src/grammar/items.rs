//! The items of structures and signatures.

use milner_ast::{ExprId, Item, ItemKind, List, Maybe, ModuleExprKind, ModuleTypeKind, Span};

use super::OBJECTS;
use super::bindings::{LetHead, PendingLet};
use crate::lexer::Token;
use crate::parser::FileKind;
use crate::reader::{Failed, Parse, Reader};

impl Reader<'_> {
    /// The next item of a file, once it is known to have ended.
    pub fn top_level_item(&mut self, kind: FileKind, is_first: bool) -> Parse<Option<Item>> {
        let item = self.next_item(kind, is_first)?;
        if self.at(Token::EndOfInput) || self.at_item_start(kind) {
            Ok(item)
        } else {
            Err(self.no_item(kind))
        }
    }

    #[cold]
    fn no_item(&mut self, kind: FileKind) -> Failed {
        self.expected(match (kind, self.token()) {
            (FileKind::Interface, _) => "a declaration such as `val` or `type`",
            (_, Token::LeftArrow) => "a field or an index before `<-` (a reference takes `:=`)",
            (_, Token::Val) => "a definition (`val` belongs in a signature)",
            (_, Token::Else) => "a definition (a `;` before `else` ends the `if`)",
            (_, Token::Hash) => "a definition (directives belong to the OCaml toplevel)",
            (_, Token::Fun | Token::Function) => {
                "a definition (as an argument, a function needs parentheses)"
            }
            (_, token) if token.starts_expression() => "a definition, or `;;` before an expression",
            _ => "a definition",
        })
    }

    /// Whether the current token starts an item that is not an expression, or is `;;`.
    pub(super) fn at_item_start(&self, kind: FileKind) -> bool {
        use Token::*;
        match self.token() {
            Let => kind == FileKind::Implementation,
            Val => kind == FileKind::Interface,
            SemiSemi
            | Type
            | Exception
            | External
            | Module
            | Open
            | Include
            | Class
            | OpenFloatingAttribute
            | OpenItemExtension
            | QuotedItemExtension => true,
            _ => false,
        }
    }

    /// Reads items for as long as there are any.
    #[inline(never)]
    pub(super) fn items(&mut self, kind: FileKind) -> Parse<List<Item>> {
        let mark = self.mark::<Item>();
        let mut is_first = true;
        while let Some(item) = self.next_item(kind, is_first)? {
            self.push(item);
            is_first = false;
        }
        Ok(self.finish(mark))
    }

    /// An expression may only stand first, or after `;;`.
    #[inline(always)]
    fn next_item(&mut self, file: FileKind, mut may_be_expression: bool) -> Parse<Option<Item>> {
        loop {
            if self.eat(Token::SemiSemi) {
                may_be_expression = true;
            } else if self.at(Token::OpenFloatingAttribute) {
                self.attribute()?;
                may_be_expression = false;
            } else {
                break;
            }
        }
        let (start, in_structure) = (self.start(), file == FileKind::Implementation);
        let kind = match self.token() {
            Token::Let if in_structure => self.let_item(may_be_expression),
            Token::Val if !in_structure || self.in_attribute => self.value_item(),
            Token::External => self.value_item(),
            Token::Type => self.type_item(file),
            Token::Exception => self.exception_item(file),
            Token::Module => self.module_item(file),
            Token::Open | Token::Include => self.open_or_include(file),
            Token::Class => Err(self.unsupported(OBJECTS)),
            Token::OpenItemExtension | Token::QuotedItemExtension => Err(self.extension()),
            token if in_structure && may_be_expression && token.starts_expression() => {
                self.sequence().and_then(|expression| self.expression_item(expression))
            }
            _ => return Ok(None),
        }?;
        Ok(Some(Item { kind, span: self.span_from(start) }))
    }

    fn expression_item(&mut self, expression: ExprId) -> Parse<ItemKind> {
        self.item_attributes()?;
        Ok(ItemKind::Eval(expression))
    }

    #[inline(never)]
    fn let_item(&mut self, may_be_expression: bool) -> Parse<ItemKind> {
        let PendingLet { start, head } = self.let_head()?;
        match head {
            LetHead::Values(bindings) if !self.at(Token::In) => Ok(ItemKind::Let(bindings)),
            LetHead::RecursiveValues(bindings) if !self.at(Token::In) => {
                Ok(ItemKind::LetRec(bindings))
            }
            head if may_be_expression => {
                let operand = self.let_chain(PendingLet { start, head })?;
                let expression = self.sequence_after_operand(operand)?;
                self.expression_item(expression)
            }
            _ => {
                let message = "this `let` is an expression; put `;;` before it, or `let () =`";
                Err(self.fail(Span::new(start, start + 3), message))
            }
        }
    }

    #[inline(never)]
    fn module_item(&mut self, file: FileKind) -> Parse<ItemKind> {
        self.advance();
        let kind = if self.at(Token::Type) {
            self.module_type_item(file)?
        } else {
            self.after_keyword()?;
            if self.at(Token::Rec) {
                return Err(self.unsupported("recursive modules"));
            }
            match file {
                FileKind::Implementation => {
                    ItemKind::Module(self.module_name()?, self.module_binding()?)
                }
                FileKind::Interface => self.declared_module()?,
            }
        };
        self.item_attributes()?;
        Ok(kind)
    }

    fn declared_module(&mut self) -> Parse<ItemKind> {
        let is_named = self.at(Token::Upper);
        let name = self.module_name()?;
        if is_named && self.eat(Token::ColonEqual) {
            return Ok(ItemKind::ModuleSubstitution(name, self.applied_module_path()?));
        }
        if !self.eat(Token::Equal) {
            return Ok(ItemKind::ModuleDeclaration(name, self.module_declaration()?));
        }
        let start = self.start();
        let path = self.module_path()?;
        Ok(ItemKind::ModuleDeclaration(name, self.node(start, ModuleTypeKind::Alias(path))))
    }

    fn module_type_item(&mut self, file: FileKind) -> Parse<ItemKind> {
        self.keyword()?;
        let name = self.any_name("the name of a module type")?;
        if file == FileKind::Interface && self.eat(Token::ColonEqual) {
            return Ok(ItemKind::ModuleTypeSubstitution(name, self.module_type()?));
        }
        let ty = if self.eat(Token::Equal) { self.module_type()?.into() } else { Maybe::NONE };
        Ok(ItemKind::ModuleType(name, ty))
    }

    #[inline(never)]
    fn open_or_include(&mut self, file: FileKind) -> Parse<ItemKind> {
        let is_open = self.at(Token::Open);
        self.advance();
        if is_open {
            self.eat(Token::Bang);
        }
        self.after_keyword()?;
        let start = self.start();
        let kind = match (file, is_open) {
            (FileKind::Implementation, true) => ItemKind::Open(self.module_expression()?),
            (FileKind::Implementation, false) => ItemKind::Include(self.module_expression()?),
            (FileKind::Interface, true) => {
                let path = self.applied_module_path()?;
                ItemKind::Open(self.node(start, ModuleExprKind::Path(path)))
            }
            (FileKind::Interface, false) => ItemKind::IncludeSignature(self.module_type()?),
        };
        self.item_attributes()?;
        Ok(kind)
    }
}
