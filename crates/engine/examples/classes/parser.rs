//! Layout, and a recursive-descent parser for one declaration.

use crate::cursor::{Cursor, Parsed};
use crate::syntax::{Binding, Declaration, Expr, Pattern, Signature, TypeExpr, is_variable};

const KEYWORDS: &[&str] = &["case", "class", "data", "in", "instance", "let", "of", "where"];

pub fn without_comments(source: &str) -> String {
    let code = source.lines().map(|line| line.split_once("--").map_or(line, |(code, _)| code));
    code.collect::<Vec<_>>().join("\n")
}

/// Splits a text before each line that is indented no more than its first, and gives each block
/// with the number of its line.
pub fn blocks(text: &str) -> Vec<(usize, &str)> {
    let (mut starts, mut offset, mut margin) = (Vec::new(), 0, None);
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        let indent = line.len() - line.trim_start().len();
        if indent < line.len() && indent <= *margin.get_or_insert(indent) {
            starts.push((number, offset));
        }
        offset += line.len();
    }
    let ends = starts.iter().skip(1).map(|&(_, start)| start).chain([text.len()]);
    starts.iter().zip(ends).map(|(&(number, start), end)| (number, &text[start..end])).collect()
}

pub fn parse(block: &str) -> Parsed<Declaration<'_>> {
    whole(block, Cursor::declaration)
}

fn whole<'a, T>(block: &'a str, parse: fn(&mut Cursor<'a>) -> Parsed<T>) -> Parsed<T> {
    let mut cursor = Cursor::new(block, KEYWORDS);
    let parsed = parse(&mut cursor)?;
    cursor.expect("").map(|()| parsed)
}

/// Declarations.
impl<'a> Cursor<'a> {
    fn declaration(&mut self) -> Parsed<Declaration<'a>> {
        let mut ahead = self.clone();
        if self.take("data") {
            let (name, parameters) = (self.constructor()?, self.variables()?);
            let variant = |this: &mut Self| Ok((this.constructor()?, this.type_atoms()?));
            let variants = if self.take("=") { self.separated("|", variant)? } else { Vec::new() };
            Ok(Declaration::Data { name, parameters, variants })
        } else if self.take("class") {
            Ok(Declaration::Class { head: self.signature()?, methods: self.members(Self::typed)? })
        } else if self.take("instance") {
            let head = self.signature()?;
            Ok(Declaration::Instance { head, methods: self.members(Self::binding)? })
        } else if ahead.take_name().is_some() && ahead.take("::") {
            self.typed().map(|(name, signature)| Declaration::Signature(name, signature))
        } else {
            self.binding().map(Declaration::Binding)
        }
    }

    fn members<T>(&mut self, member: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let text = if self.take("where") { std::mem::take(&mut self.rest) } else { "" };
        blocks(text).into_iter().map(|(_, block)| whole(block, member)).collect()
    }

    fn typed(&mut self) -> Parsed<(&'a str, Signature<'a>)> {
        let name = self.variable()?;
        self.expect("::")?;
        Ok((name, self.signature()?))
    }

    fn binding(&mut self) -> Parsed<Binding<'a>> {
        let (name, parameters) = (self.variable()?, self.variables()?);
        let body = self.expr_after("=")?;
        let value =
            if parameters.is_empty() { body } else { Expr::Lambda(parameters, body.into()) };
        Ok(Binding { name, value })
    }

    fn constructor(&mut self) -> Parsed<&'a str> {
        let is_next = self.peek().starts_with(|first: char| first.is_ascii_uppercase());
        if is_next { self.name() } else { Err(self.expected("a constructor")) }
    }

    fn variable(&mut self) -> Parsed<&'a str> {
        if is_variable(self.peek()) { self.name() } else { Err(self.expected("a variable")) }
    }

    /// Any number of variables, all different but for `_`.
    fn variables(&mut self) -> Parsed<Vec<&'a str>> {
        let names: Vec<_> = std::iter::from_fn(|| self.variable().ok()).collect();
        let mut seen = std::collections::HashSet::new();
        match names.iter().find(|&&name| name != "_" && !seen.insert(name)) {
            Some(name) => Err(format!("{name} is bound twice")),
            None => Ok(names),
        }
    }
}

/// Expressions.
impl<'a> Cursor<'a> {
    fn expr(&mut self) -> Parsed<Expr<'a>> {
        self.nested(|this| {
            if this.take("\\") {
                Ok(Expr::Lambda(this.variables()?, this.expr_after("->")?.into()))
            } else if this.take("let") {
                Ok(Expr::Let(this.binding()?.into(), this.expr_after("in")?.into()))
            } else if this.take("case") {
                let subject = this.expr()?;
                this.expect("of").and_then(|()| this.expect("{"))?;
                let arms = this.separated(";", |it| Ok((it.pattern()?, it.expr_after("->")?)))?;
                this.expect("}").map(|()| Expr::Case(subject.into(), arms))
            } else {
                let head = this.atom()?.ok_or_else(|| this.expected("an expression"))?;
                let arguments = this.many(Self::atom)?;
                Ok(if arguments.is_empty() { head } else { Expr::Apply(head.into(), arguments) })
            }
        })
    }

    fn expr_after(&mut self, token: &str) -> Parsed<Expr<'a>> {
        self.expect(token)?;
        self.expr()
    }

    fn atom(&mut self) -> Parsed<Option<Expr<'a>>> {
        if self.take("(") {
            let expr = self.expr()?;
            return self.expect(")").map(|()| Some(expr));
        }
        let is_number = self.peek().bytes().all(|byte| byte.is_ascii_digit());
        Ok(self.take_name().map(if is_number { Expr::Number } else { Expr::Name }))
    }

    fn pattern(&mut self) -> Parsed<Pattern<'a>> {
        match self.variable() {
            Ok(head) => Ok(Pattern { head, fields: Vec::new() }),
            Err(_) => Ok(Pattern { head: self.constructor()?, fields: self.variables()? }),
        }
    }

    fn many<T>(&mut self, item: fn(&mut Self) -> Parsed<Option<T>>) -> Parsed<Vec<T>> {
        std::iter::from_fn(|| item(self).transpose()).collect()
    }
}

/// Types.
impl<'a> Cursor<'a> {
    fn signature(&mut self) -> Parsed<Signature<'a>> {
        // Only the `=>` after it tells a context from a type.
        let mut ahead = self.clone();
        let context = match ahead.context() {
            Ok(context) => {
                *self = ahead;
                context
            }
            Err(_) => Vec::new(),
        };
        Ok(Signature { context, body: self.ty()? })
    }

    fn context(&mut self) -> Parsed<Vec<TypeExpr<'a>>> {
        let is_list = self.take("(");
        let context = if is_list { self.separated(",", Self::ty)? } else { vec![self.ty()?] };
        if is_list {
            self.expect(")")?;
        }
        self.expect("=>").map(|()| context)
    }

    fn ty(&mut self) -> Parsed<TypeExpr<'a>> {
        self.nested(|this| {
            let mut ty = this.type_atom()?.ok_or_else(|| this.expected("a type"))?;
            ty.arguments.extend(this.type_atoms()?);
            match this.take("->") {
                true => Ok(TypeExpr { head: "->", arguments: vec![ty, this.ty()?] }),
                false => Ok(ty),
            }
        })
    }

    fn type_atom(&mut self) -> Parsed<Option<TypeExpr<'a>>> {
        if self.take("(") {
            let ty = self.ty()?;
            return self.expect(")").map(|()| Some(ty));
        }
        Ok(self.take_name().map(TypeExpr::name))
    }

    fn type_atoms(&mut self) -> Parsed<Vec<TypeExpr<'a>>> {
        self.many(Self::type_atom)
    }
}
