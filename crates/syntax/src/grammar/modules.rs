//! Module expressions and module types.

use milner_ast::{
    FunctorParameter, ModuleExprId, ModuleExprKind, ModuleTypeExprId, ModuleTypeKind, Replacement,
    Spanned, Symbol, WithConstraint, descend,
};

use super::FIRST_CLASS_MODULES;
use crate::lexer::Token;
use crate::parser::FileKind;
use crate::reader::{Parse, Reader};

type PendingFunctor = Spanned<FunctorParameter>;

impl Reader<'_> {
    pub(super) fn module_expression(&mut self) -> Parse<ModuleExprId> {
        descend(self, Self::module_expression_here)
    }

    #[inline(never)]
    fn module_expression_here(&mut self) -> Parse<ModuleExprId> {
        let start = self.start();
        let mut module = match self.token() {
            Token::Upper => {
                let path = self.module_path()?;
                self.node(start, ModuleExprKind::Path(path))
            }
            Token::Struct => {
                self.advance();
                self.attributes()?;
                let items = self.items(FileKind::Implementation)?;
                self.expect(Token::End, "a definition, or `end` to close `struct`")?;
                self.node(start, ModuleExprKind::Structure(items))
            }
            Token::Functor => {
                let mark = self.functor_head()?;
                let body = self.module_expression()?;
                let functor = self.functors(mark, body);
                self.widen(start, functor)
            }
            Token::OpenParen => {
                self.advance();
                self.module_in_parentheses(start)?
            }
            Token::OpenExtension | Token::QuotedExtension => return Err(self.extension()),
            _ => return Err(self.expected("a module")),
        };
        loop {
            self.attributes()?;
            let open = self.start();
            if !self.eat(Token::OpenParen) {
                return Ok(module);
            }
            let argument = if self.eat(Token::CloseParen) {
                let items = self.ast.add_all([]);
                self.node(open, ModuleExprKind::Structure(items))
            } else {
                self.module_in_parentheses(open)?
            };
            module = self.node(start, ModuleExprKind::Apply(module, argument));
        }
    }

    /// Continues after the `(` at `start`.
    fn module_in_parentheses(&mut self, start: u32) -> Parse<ModuleExprId> {
        if self.at(Token::Val) {
            return Err(self.unsupported(FIRST_CLASS_MODULES));
        }
        let module = self.module_expression()?;
        let ty = if self.eat(Token::Colon) { Some(self.module_type()?) } else { None };
        self.expect(Token::CloseParen, "`)`")?;
        Ok(ty.map_or(module, |ty| self.node(start, ModuleExprKind::Ascribed(module, ty))))
    }

    /// The `(X : S) : T = m` of `module F (X : S) : T = m`.
    #[inline(never)]
    pub(super) fn module_binding(&mut self) -> Parse<ModuleExprId> {
        let mark = self.functor_parameters()?;
        let colon = self.start();
        let ty = if self.eat(Token::Colon) { Some(self.module_type()?) } else { None };
        self.expect(Token::Equal, "`=` and this module's definition")?;
        let body = self.module_expression()?;
        let body = ty.map_or(body, |ty| self.node(colon, ModuleExprKind::Ascribed(body, ty)));
        Ok(self.functors(mark, body))
    }

    /// The `(X : S) : T` of `module F (X : S) : T`.
    pub(super) fn module_declaration(&mut self) -> Parse<ModuleTypeExprId> {
        let mark = self.functor_parameters()?;
        self.expect(Token::Colon, "`:` and this module's type")?;
        let result = self.module_type()?;
        Ok(self.functor_types(mark, result))
    }

    /// Reads `functor (X : S) ->`, and gives the mark below the parameters.
    fn functor_head(&mut self) -> Parse<usize> {
        self.advance();
        self.attributes()?;
        if !self.at(Token::OpenParen) {
            return Err(self.expected("a parameter after `functor`, as in `(X : S)`"));
        }
        let mark = self.functor_parameters()?;
        self.expect(Token::Arrow, "`->` after this functor's parameters")?;
        Ok(mark)
    }

    /// Pushes any number of parameters, and gives the mark below them.
    #[inline(never)]
    fn functor_parameters(&mut self) -> Parse<usize> {
        let mark = self.mark::<PendingFunctor>();
        while self.at(Token::OpenParen) {
            let start = self.start();
            self.advance();
            let mut kind = FunctorParameter::Unit;
            if !self.at(Token::CloseParen) {
                let name = self.module_name()?;
                self.expect(Token::Colon, "`:` and this parameter's module type")?;
                kind = FunctorParameter::Named(name, self.module_type()?);
            }
            self.expect(Token::CloseParen, "`)`")?;
            self.push(Spanned { kind, span: self.span_from(start) });
        }
        Ok(mark)
    }

    fn functors(&mut self, mark: usize, mut body: ModuleExprId) -> ModuleExprId {
        while let Some(PendingFunctor { kind, span }) = self.pop_above(mark) {
            body = self.node(span.start, ModuleExprKind::Functor(kind, body));
        }
        body
    }

    fn functor_types(&mut self, mark: usize, mut result: ModuleTypeExprId) -> ModuleTypeExprId {
        while let Some(PendingFunctor { kind, span }) = self.pop_above(mark) {
            result = self.node(span.start, ModuleTypeKind::Functor(kind, result));
        }
        result
    }

    #[inline(never)]
    pub(super) fn module_type(&mut self) -> Parse<ModuleTypeExprId> {
        let start = self.start();
        let mut ty = descend(self, Self::atomic_module_type)?;
        while self.eat(Token::With) {
            let constraints =
                self.separated(Token::And, |reader| descend(reader, Self::with_constraint))?;
            ty = self.node(start, ModuleTypeKind::With(ty, constraints));
            self.attributes()?;
        }
        self.module_type_arrow(start, ty)
    }

    /// Reads `-> result` after `ty`, if it is there.
    fn module_type_arrow(&mut self, start: u32, ty: ModuleTypeExprId) -> Parse<ModuleTypeExprId> {
        if !self.eat(Token::Arrow) {
            return Ok(ty);
        }
        let result = descend(self, Self::module_type)?;
        let parameter = FunctorParameter::Named(Symbol::UNDERSCORE, ty);
        Ok(self.node(start, ModuleTypeKind::Functor(parameter, result)))
    }

    #[inline(never)]
    fn atomic_module_type(&mut self) -> Parse<ModuleTypeExprId> {
        let start = self.start();
        let ty = match self.token() {
            Token::Sig => {
                self.advance();
                self.attributes()?;
                let items = self.items(FileKind::Interface)?;
                self.expect(Token::End, "a declaration, or `end` to close `sig`")?;
                self.node(start, ModuleTypeKind::Signature(items))
            }
            Token::Functor => {
                let mark = self.functor_head()?;
                let result = self.module_type()?;
                let functor = self.functor_types(mark, result);
                self.widen(start, functor)
            }
            Token::Module => {
                self.advance();
                self.expect(Token::Type, "`type of`")?;
                self.expect(Token::Of, "`of`")?;
                self.attributes()?;
                let module = self.module_expression()?;
                self.node(start, ModuleTypeKind::Of(module))
            }
            Token::OpenParen => {
                self.advance();
                let inner = self.module_type()?;
                self.expect(Token::CloseParen, "`)`")?;
                inner
            }
            Token::OpenExtension | Token::QuotedExtension => return Err(self.extension()),
            _ => {
                let name = self.module_type_name()?;
                self.node(start, ModuleTypeKind::Name(name))
            }
        };
        self.attributes()?;
        Ok(ty)
    }

    #[inline(never)]
    fn with_constraint(&mut self) -> Parse<WithConstraint> {
        if self.at(Token::Type) {
            return self.with_type();
        }
        self.expect(Token::Module, "`type` or `module`")?;
        let is_type = self.eat(Token::Type);
        let start = self.start();
        let name = if is_type { self.module_type_name()? } else { self.module_path_name()? };
        let target = Spanned { kind: name, span: self.span_from(start) };
        let destructive = self.constraint_sign()?;
        let replacement = if is_type {
            // `=` binds more tightly than `->` and `:=` less so; a `with` ends either.
            let start = self.start();
            let ty = self.atomic_module_type()?;
            Replacement::ModuleType(if destructive {
                self.module_type_arrow(start, ty)?
            } else {
                ty
            })
        } else {
            Replacement::Module(self.applied_module_path()?)
        };
        Ok(WithConstraint { target, replacement, destructive })
    }

    #[inline(never)]
    fn with_type(&mut self) -> Parse<WithConstraint> {
        let start = self.start();
        self.advance();
        let parameters = self.type_parameters()?;
        let (name, span) = self.field_name()?;
        let destructive = self.constraint_sign()?;
        let private = !destructive && self.eat(Token::Private);
        let manifest = self.aliased_type()?;
        if !destructive {
            self.no_type_constraint()?;
        }
        let mut declaration = self.abstract_declaration(start, name.symbol, parameters);
        (declaration.manifest, declaration.private) = (manifest.into(), private);
        let replacement = Replacement::Type(self.ast.add(declaration));
        Ok(WithConstraint { target: Spanned { kind: name, span }, replacement, destructive })
    }

    /// Reads `=` or `:=`, and says whether it was the second.
    fn constraint_sign(&mut self) -> Parse<bool> {
        if self.eat(Token::ColonEqual) {
            return Ok(true);
        }
        self.expect(Token::Equal, "`=` or `:=`").map(|()| false)
    }
}
