//! A recursive-descent parser for one line.

use super::cursor::{Cursor, Parsed};
use super::syntax::{Annotation, Case, Expr, Line, Row, TypeExpr};

const KEYWORDS: &[&str] = &["forall", "fun", "in", "let", "match"];

pub fn parse(text: &str) -> Parsed<Line<'_>> {
    let mut cursor = Cursor::new(text, KEYWORDS);
    let line = if cursor.take("assume") {
        let name = cursor.name()?;
        cursor.expect(":")?;
        Line::Assume(name, cursor.ty()?)
    } else {
        Line::Expr(cursor.expr()?)
    };
    cursor.expect("").map(|()| line)
}

/// Expressions.
impl<'a> Cursor<'a> {
    fn expr(&mut self) -> Parsed<Expr<'a>> {
        self.nested(|this| {
            if this.take("let") {
                let name = this.name()?;
                let value = this.expr_after("=")?;
                Ok(Expr::Let(name, value.into(), this.expr_after("in")?.into()))
            } else if this.take("fun") {
                Ok(Expr::Function(this.parameters()?, this.expr_after("->")?.into()))
            } else if this.take(":") {
                Ok(Expr::Variant(this.name()?, this.expr()?.into()))
            } else {
                this.chain()
            }
        })
    }

    fn expr_after(&mut self, token: &str) -> Parsed<Expr<'a>> {
        self.expect(token)?;
        self.expr()
    }

    fn parameters(&mut self) -> Parsed<Vec<(&'a str, Option<Annotation<'a>>)>> {
        let mut parameters = Vec::new();
        loop {
            if let Some(name) = self.take_name() {
                parameters.push((name, None));
            } else if self.take("(") {
                let name = self.name()?;
                self.expect(":")?;
                parameters.push((name, Some(self.annotation()?)));
                self.expect(")")?;
            } else {
                return Ok(parameters);
            }
        }
    }

    /// An atom with its calls, selections and annotations.
    fn chain(&mut self) -> Parsed<Expr<'a>> {
        let mut expr = self.atom()?;
        loop {
            expr = if self.take("(") {
                Expr::Call(expr.into(), self.list(")", Self::expr)?)
            } else if self.take(".") {
                Expr::Select(expr.into(), self.name()?)
            } else if self.take(":") {
                Expr::Annotated(expr.into(), self.annotation()?)
            } else {
                return Ok(expr);
            };
            self.deepen()?;
        }
    }

    fn atom(&mut self) -> Parsed<Expr<'a>> {
        let (expr, close) = if self.take("(") {
            (self.expr()?, ")")
        } else if self.take("{") {
            (self.record()?, "}")
        } else if self.take("match") {
            (self.cases()?, "}")
        } else {
            return self.take_name().map(Expr::Name).ok_or_else(|| self.expected("an expression"));
        };
        self.expect(close).map(|()| expr)
    }

    fn record(&mut self) -> Parsed<Expr<'a>> {
        if self.peek() == "}" {
            return Ok(Expr::Record(Vec::new(), None));
        }
        if !self.is_at_label("=") {
            let record = self.expr()?;
            self.expect("-")?;
            return Ok(Expr::Restrict(record.into(), self.name()?));
        }
        let fields = self.separated(",", |this| Ok((this.name()?, this.expr_after("=")?)))?;
        let rest = if self.take("|") { Some(self.expr()?.into()) } else { None };
        Ok(Expr::Record(fields, rest))
    }

    fn cases(&mut self) -> Parsed<Expr<'a>> {
        let (subject, mut cases) = (self.expr()?.into(), Vec::new());
        self.expect("{")?;
        while self.take(":") {
            cases.push((self.name()?, self.case()?));
            if !self.take("|") {
                return Ok(Expr::Match(subject, cases, None));
            }
        }
        Ok(Expr::Match(subject, cases, Some(self.case()?.into())))
    }

    fn case(&mut self) -> Parsed<Case<'a>> {
        Ok(Case { name: self.name()?, body: self.expr_after("->")? })
    }
}

/// Types.
impl<'a> Cursor<'a> {
    fn annotation(&mut self) -> Parsed<Annotation<'a>> {
        let unknowns = if self.take("some") { self.binders()? } else { Vec::new() };
        Ok(Annotation { unknowns, ty: self.ty()? })
    }

    fn binders(&mut self) -> Parsed<Vec<&'a str>> {
        self.expect("[")?;
        let names = std::iter::from_fn(|| self.take_name()).collect();
        self.expect("]").map(|()| names)
    }

    fn ty(&mut self) -> Parsed<TypeExpr<'a>> {
        self.nested(|this| {
            if this.take("forall") {
                return Ok(TypeExpr::Forall(this.binders()?, this.ty()?.into()));
            }
            let mut types =
                if this.take("(") { this.list(")", Self::ty)? } else { vec![this.type_atom()?] };
            if types.len() == 1 && this.peek() != "->" {
                return Ok(types.remove(0));
            }
            this.expect("->")?;
            Ok(TypeExpr::Function(types, this.ty()?.into()))
        })
    }

    fn type_atom(&mut self) -> Parsed<TypeExpr<'a>> {
        if self.take("{") {
            self.row("}").map(TypeExpr::Record)
        } else if self.take("[") {
            self.row("]").map(TypeExpr::Variant)
        } else {
            let name = self.take_name().ok_or_else(|| self.expected("a type"))?;
            let arguments = if self.take("[") { self.list("]", Self::ty)? } else { Vec::new() };
            Ok(TypeExpr::Name(name, arguments))
        }
    }

    fn row(&mut self, close: &str) -> Parsed<Row<'a>> {
        let row = if self.is_at_label(":") {
            let field = |this: &mut Self| {
                let label = this.name()?;
                this.expect(":")?;
                Ok((label, this.ty()?))
            };
            let fields = self.separated(",", field)?;
            Row { fields, tail: if self.take("|") { Some(self.name()?) } else { None } }
        } else {
            Row { fields: Vec::new(), tail: self.take_name() }
        };
        self.expect(close).map(|()| row)
    }
}

/// What expressions and types have in common.
impl Cursor<'_> {
    /// Any number of items between commas, and the bracket that closes them.
    fn list<T>(&mut self, close: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let items = if self.peek() == close { Vec::new() } else { self.separated(",", item)? };
        self.expect(close).map(|()| items)
    }

    fn is_at_label(&self, then: &str) -> bool {
        let mut ahead = self.clone();
        ahead.take_name().is_some() && ahead.take(then)
    }
}
