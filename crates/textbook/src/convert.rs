//! From milner's syntax tree to the core calculus.

use milner_ast::{
    self as ast, Ast, ExprId, ExprKind, Label, Literal, Names, PathKind, PatternId, PatternKind,
    Symbol, TypeExprId, TypeExprKind,
};

use crate::error::brief;
use crate::print_term::{escape, quote, variable};
use crate::types::{ARROW, TUPLE, WILDCARD};
use crate::validate::subterms;
use crate::{Binder, Binding, Error, Limit, Name, Span, Term, TermKind, Type};

impl Term {
    /// The term for an expression of `ast`, with its spans. Numbers and characters take their text
    /// from `source`. The pattern `()` becomes `(_ : unit)`.
    ///
    /// It fails with [`Error::Unsupported`] or [`Error::Limit`].
    ///
    /// ```
    /// use milner_ast::{Ast, Expr, ExprKind, Literal, Names, Span};
    /// use milner_textbook::Term;
    ///
    /// let (mut ast, names, source) = (Ast::default(), Names::default(), b"lazy 0x2A");
    /// let number = ast.add(Expr { kind: ExprKind::Literal(Literal::Int), span: Span::new(5, 9) });
    /// assert_eq!(Term::from_ast(&ast, &names, source, number)?.to_string(), "0x2A");
    ///
    /// let lazy = ast.add(Expr { kind: ExprKind::Lazy(number), span: Span::new(0, 9) });
    /// let error = Term::from_ast(&ast, &names, source, lazy).unwrap_err();
    /// assert_eq!(error.to_string(), "`lazy` is outside the core calculus");
    /// # Ok::<(), milner_textbook::Error>(())
    /// ```
    pub fn from_ast(ast: &Ast, names: &Names, source: &[u8], root: ExprId) -> Result<Self, Error> {
        let mut converter = Converter { ast, names, source, terms: 0, type_nodes: 0 };
        let term = converter.term(root, 1)?;
        subterms(&term)?;
        Ok(term)
    }
}

struct Converter<'a> {
    ast: &'a Ast,
    names: &'a Names,
    source: &'a [u8],
    /// The expressions so far. A built tree may share nodes, so its own size is no bound.
    terms: usize,
    /// The nodes so far of the current annotation.
    type_nodes: usize,
}

fn unsupported<T>(construct: impl Into<String>, span: Span) -> Result<T, Error> {
    Err(Error::unsupported(construct, span))
}

impl Converter<'_> {
    fn term(&mut self, id: ExprId, depth: usize) -> Result<Term, Error> {
        self.terms += 1;
        Limit::TermDepth.check(depth)?;
        Limit::TermSize.check(self.terms)?;
        let (ast, depth) = (self.ast, depth + 1);
        let span = ast[id].span;
        let kind = match &ast[id].kind {
            ExprKind::Apply(function, arguments) => {
                return self.application(*function, &ast[arguments], span, depth);
            }
            ExprKind::Infix(operator, [left, right]) => TermKind::Infix(
                self.part(*left, depth)?,
                self.part(*operator, depth)?,
                self.part(*right, depth)?,
            ),
            ExprKind::Fun(parameter, body) => {
                TermKind::Fun(self.binder(*parameter)?, self.part(*body, depth)?)
            }
            ExprKind::If(condition, yes, no) => {
                let Some(no) = no.get() else { return unsupported("`if` without `else`", span) };
                TermKind::If(
                    self.part(*condition, depth)?,
                    self.part(*yes, depth)?,
                    self.part(no, depth)?,
                )
            }
            ExprKind::Let(bindings, body) => {
                TermKind::Let(self.bindings(&ast[bindings], depth)?, self.part(*body, depth)?)
            }
            ExprKind::LetRec(bindings, body) => {
                TermKind::LetRec(self.bindings(&ast[bindings], depth)?, self.part(*body, depth)?)
            }
            ExprKind::Tuple(parts) => {
                let parts = ast[parts].iter().map(|&part| self.term(part, depth));
                TermKind::Tuple(parts.collect::<Result<_, _>>()?)
            }
            ExprKind::Annotated(inner, ty) => {
                TermKind::Annotated(self.part(*inner, depth)?, self.annotation(*ty)?)
            }
            other => self.leaf(other, span)?,
        };
        Ok(Term { kind, span })
    }

    fn part(&mut self, id: ExprId, depth: usize) -> Result<Box<Term>, Error> {
        self.term(id, depth).map(Box::new)
    }

    /// `f a b` is `(f a) b`.
    fn application(
        &mut self,
        function: ExprId,
        arguments: &[ExprId],
        span: Span,
        depth: usize,
    ) -> Result<Term, Error> {
        let mut term = self.term(function, depth)?;
        for &argument in arguments {
            let argument = self.part(argument, depth)?;
            let so_far = Span::new(term.span.start, argument.span.end.max(term.span.end));
            term = Term { kind: TermKind::Apply(Box::new(term), argument), span: so_far };
        }
        term.span = span;
        Ok(term)
    }

    fn leaf(&self, kind: &ExprKind, span: Span) -> Result<TermKind, Error> {
        let literal = |text: &str, ty: &str| Ok(TermKind::Literal(text.into(), ty.into()));
        let construct = match kind {
            ExprKind::Var(name) => return Ok(TermKind::Var(self.name(*name, span)?)),
            ExprKind::String(bytes) => return literal(&quote(&self.ast[bytes]), "string"),
            ExprKind::Literal(kind) => {
                match self.source.get(span.start as usize..span.end as usize) {
                    Some(text) if !text.is_empty() => {
                        return literal(&literal_text(text), literal_type(*kind));
                    }
                    _ => "a literal with no source text",
                }
            }
            ExprKind::Construct(name, argument) => {
                match (name.symbol, name.module.get(), argument.get()) {
                    (Symbol::TRUE, None, None) => return literal("true", "bool"),
                    (Symbol::FALSE, None, None) => return literal("false", "bool"),
                    (Symbol::UNIT_VALUE, None, None) => return literal("()", "unit"),
                    (Symbol::NIL | Symbol::CONS, ..) => "a list",
                    (symbol, ..) => {
                        let name = brief(self.names.text(symbol));
                        return unsupported(format!("the constructor `{name}`"), span);
                    }
                }
            }
            ExprKind::ApplyLabelled(..) => "a labelled argument",
            ExprKind::FunLabelled(..) => "a labelled parameter",
            ExprKind::Function(_) => "`function`",
            ExprKind::NewType(..) => "a locally abstract type",
            ExprKind::LetOperator(..) => "a binding operator",
            ExprKind::Match(..) => "`match`",
            ExprKind::Try(..) => "`try`",
            ExprKind::Cons(_) | ExprKind::List(_) => "a list",
            ExprKind::Array(_) => "an array",
            ExprKind::Record(..) => "a record",
            ExprKind::GetField(..) | ExprKind::SetField(..) => "a record field",
            ExprKind::Sequence(_) => "a sequence with `;`",
            ExprKind::While(..) => "a `while` loop",
            ExprKind::For(_) => "a `for` loop",
            ExprKind::Coerce(..) => "a coercion",
            ExprKind::Lazy(_) => "`lazy`",
            ExprKind::Assert(_) => "`assert`",
            ExprKind::Open(..) => "a local `open`",
            ExprKind::LetModule(..) => "`let module`",
            ExprKind::LetException(..) => "`let exception`",
            _ => "this expression",
        };
        unsupported(construct, span)
    }

    fn bindings(&mut self, bindings: &[ast::Binding], depth: usize) -> Result<Vec<Binding>, Error> {
        let mut converted = Vec::new();
        for binding in bindings {
            let binder = self.binder(binding.pattern)?;
            // The tree has `let x : t = e` as `let (x : t) = (e : t)`. Once is enough.
            let value = match (&self.ast[binding.pattern].kind, &self.ast[binding.value].kind) {
                (PatternKind::Annotated(_, a), ExprKind::Annotated(inner, b)) if a == b => *inner,
                _ => binding.value,
            };
            converted.push(Binding { binder, value: self.term(value, depth)? });
        }
        Ok(converted)
    }

    fn binder(&mut self, id: PatternId) -> Result<Binder, Error> {
        let (pattern, annotation) = match self.ast[id].kind {
            PatternKind::Annotated(inner, ty) => (&self.ast[inner], Some(self.annotation(ty)?)),
            _ => (&self.ast[id], None),
        };
        let construct = match pattern.kind {
            PatternKind::Any => return Ok(Binder { name: WILDCARD.into(), annotation }),
            PatternKind::Var(name) => {
                return Ok(Binder { name: self.names.text(name).into(), annotation });
            }
            PatternKind::Construct(name, argument)
                if name.symbol == Symbol::UNIT_VALUE
                    && name.module.get().is_none()
                    && argument.get().is_none()
                    && annotation.is_none() =>
            {
                return Ok(Binder::annotated(WILDCARD, Type::constant("unit")));
            }
            PatternKind::Tuple(_) => "a tuple pattern",
            PatternKind::Annotated(..) => "a second annotation on a variable",
            _ => "a pattern other than a variable",
        };
        unsupported(construct, pattern.span)
    }

    fn annotation(&mut self, id: TypeExprId) -> Result<Type, Error> {
        self.type_nodes = 0;
        self.ty(id, 1)
    }

    fn ty(&mut self, id: TypeExprId, depth: usize) -> Result<Type, Error> {
        self.type_nodes += 1;
        Limit::TypeDepth.check(depth)?;
        Limit::TypeSize.check(self.type_nodes)?;
        let (ast, span) = (self.ast, self.ast[id].span);
        let (name, arguments): (Name, &[TypeExprId]) = match &ast[id].kind {
            TypeExprKind::Any => return Ok(Type::var(WILDCARD)),
            TypeExprKind::Var(name) if self.names.text(*name).starts_with('_') => {
                return unsupported("a type variable that starts with `_`", span);
            }
            TypeExprKind::Var(name) => return Ok(Type::var(self.names.text(*name))),
            TypeExprKind::Passed(inner, _) => return self.ty(*inner, depth + 1),
            TypeExprKind::Arrow(Label::Positional, a, b) => (ARROW.into(), &[*a, *b]),
            TypeExprKind::Tuple(parts) => (TUPLE.into(), &ast[parts]),
            TypeExprKind::Apply(name, arguments) => (self.name(*name, span)?, &ast[arguments]),
            TypeExprKind::Arrow(..) => return unsupported("a labelled parameter", span),
            TypeExprKind::Alias(..) => return unsupported("a type with `as`", span),
            TypeExprKind::Poly(..) | TypeExprKind::PolyAbstract(..) => {
                return unsupported("an explicitly polymorphic annotation", span);
            }
        };
        let mut converted = Vec::new();
        for &argument in arguments {
            converted.push(self.ty(argument, depth + 1)?);
        }
        Ok(Type::Constructor(name, converted))
    }

    fn name(&self, name: ast::Name, span: Span) -> Result<Name, Error> {
        let text = self.names.text(name.symbol);
        let Some(path) = name.module.get() else { return Ok(text.into()) };
        // Showing it matters where it is not written: `a.(i)` stands for `Array.get a i`.
        let PathKind::Root(module) = self.ast[path].kind else {
            return unsupported("a name from a module", span);
        };
        let name = brief(format_args!("{}.{}", self.names.text(module), variable(text)));
        unsupported(format!("the qualified name `{name}`"), span)
    }
}

fn literal_type(literal: Literal) -> &'static str {
    match literal {
        Literal::Int => "int",
        Literal::Int32 => "int32",
        Literal::Int64 => "int64",
        Literal::NativeInt => "nativeint",
        Literal::Float => "float",
        Literal::Char => "char",
        Literal::String => "string",
    }
}

/// The source of a number or a character, on one line and without parentheses around it.
fn literal_text(mut source: &[u8]) -> String {
    while let [b'(', inner @ .., b')'] = source
        && !inner.starts_with(b"*")
    {
        source = inner.trim_ascii();
    }
    let is_character = source.starts_with(b"'");
    let printable = |&byte: &u8| match byte {
        b' '..=b'~' => char::from(byte).to_string(),
        b'\r' if source.contains(&b'\n') => String::new(),
        _ if byte.is_ascii_whitespace() && !is_character => " ".to_owned(),
        _ => escape(byte),
    };
    source.iter().map(printable).collect()
}
