//! The parts of a type that nest: parentheses, calls, rows and quantifiers.

use super::lexer::{Token, text_of};
use super::{Callee, Frame, Parser};
use crate::{Constructor, Error, Labels, Notation};

#[derive(Clone, Copy, Debug)]
pub(super) enum Group<'a> {
    Whole,
    /// Types between commas, up to a closing bracket.
    List(Option<Callee<'a>>, u8),
    Row {
        around: Option<Constructor>,
        labels: Labels,
        close: u8,
        first: usize,
        at_tail: bool,
    },
    /// Its names are those in `shadowed` from this position. It ends where its enclosing item does.
    Quantifier(usize),
}

impl<'a> Parser<'a, '_> {
    fn enter(&mut self, group: Group<'a>) {
        let frame = Frame::new(group, self.operands.len());
        self.enclosing.push(std::mem::replace(&mut self.frame, frame));
    }

    /// Reads an opening bracket. Returns false if the group is empty, and so is an operand now.
    pub(super) fn open_group(&mut self, callee: Option<Callee<'a>>) -> Result<bool, Error> {
        let (close, notation) = match self.lexer.token {
            Token::Open(b'{') => (b'}', Notation::Braces),
            Token::Open(b'[') => (b']', Notation::Brackets),
            Token::Open(b'<') => (b'>', Notation::Chevrons),
            _ => (b')', Notation::Tuple),
        };
        let rows = self.engine.constructors.rows_in(notation);
        if callee.is_none() && rows.is_none() && close != b')' {
            return Err(self.lexer.expected("a type"));
        }
        self.lexer.advance()?;
        let is_empty = self.lexer.token == Token::Close(close);
        let is_bare_row = !self.lexer.reads_equations && (is_empty || self.is_at_label());
        self.enter(match callee.is_none() && (rows.is_some() || is_bare_row) {
            true => Group::Row {
                around: rows.map(|(constructor, _)| constructor),
                labels: rows.map_or(self.engine.style.labels, |(_, labels)| labels),
                close,
                first: self.labels.len(),
                at_tail: !is_empty && !self.is_at_label(),
            },
            false => Group::List(callee, close),
        });
        match self.frame.group {
            Group::List(None, _) => {}
            _ if is_empty => return self.close().map(|()| false),
            Group::Row { at_tail: false, .. } => self.label()?,
            _ => {}
        }
        Ok(true)
    }

    fn is_at_label(&self) -> bool {
        let mut ahead = self.lexer.clone();
        matches!(ahead.token, Token::Name(_) | Token::As)
            && ahead.advance().is_ok()
            && ahead.token == Token::Colon
    }

    fn label(&mut self) -> Result<(), Error> {
        if !self.is_at_label() {
            return Err(self.lexer.expected("a label and `:`"));
        }
        self.labels.push(text_of(self.lexer.text()));
        self.lexer.advance().and_then(|()| self.lexer.advance())
    }

    /// Takes a token that ends an item of the innermost group.
    pub(super) fn continue_group(&mut self) -> Result<(), Error> {
        self.finish_item()?;
        match (&mut self.frame.group, self.lexer.token) {
            (Group::Quantifier(_), _) => return self.close(),
            (Group::List(_, close) | Group::Row { close, .. }, Token::Close(found))
                if *close == found =>
            {
                return self.close();
            }
            (Group::List(..), Token::Comma) => self.lexer.advance()?,
            (Group::Row { at_tail: false, .. }, Token::Comma) => {
                self.lexer.advance()?;
                self.label()?;
            }
            (Group::Row { at_tail: at_tail @ false, .. }, Token::Bar) => {
                *at_tail = true;
                self.lexer.advance()?;
            }
            (&mut (Group::List(_, close) | Group::Row { close, .. }), _) => {
                return Err(self.lexer.expected(&format!("`{}`", char::from(close))));
            }
            (Group::Whole, _) => unreachable!("the whole type is in no group"),
        }
        self.frame =
            Frame { items: self.frame.items, ..Frame::new(self.frame.group, self.operands.len()) };
        self.operand()
    }

    fn close(&mut self) -> Result<(), Error> {
        let Frame { group, items, .. } = self.frame;
        self.frame = self.enclosing.pop().expect("a group is open");
        let (engine, parts) = (&mut *self.engine, &self.operands[items..]);
        let ty = match group {
            Group::Quantifier(first) => {
                // A part that is named with `as` must be in place before it is copied.
                engine.unify_all(&std::mem::take(&mut self.equations))?;
                let mut variables = Vec::new();
                for (name, outer) in self.shadowed.drain(first..).rev() {
                    variables.extend(self.by_name.remove(name));
                    self.by_name.extend(outer.map(|outer| (name, outer)));
                }
                let ty = engine.forall(&variables, parts[0])?;
                self.replace(items, ty);
                return Ok(());
            }
            Group::Row { around, labels, first, .. } => {
                let fields: Vec<_> =
                    self.labels.drain(first..).zip(parts.iter().copied()).collect();
                let tail = parts.get(fields.len()).copied().unwrap_or_else(|| engine.empty_row());
                let row = engine.row(labels, &fields, tail)?;
                around.map_or(Ok(row), |constructor| engine.apply_slowly(constructor, &[row]))?
            }
            Group::List(Some(callee), _) => {
                self.lexer.advance()?;
                return self.apply(callee, items, Notation::Call);
            }
            _ => return self.lexer.advance().and_then(|()| self.close_parenthesis(items)),
        };
        self.replace(items, ty);
        self.lexer.advance()
    }

    fn close_parenthesis(&mut self, items: usize) -> Result<(), Error> {
        let is_applied =
            !self.is_prefix() && matches!(self.lexer.token, Token::Name(_) | Token::Variable(_));
        if self.operands.len() == items + 1 {
            Ok(())
        } else if self.lexer.token == Token::Implies && items == 0 && self.frame.prefix.is_none() {
            // Predicates: all but the last are finished items.
            self.frame = Frame { items, ..Frame::new(self.frame.group, self.operands.len() - 1) };
            Ok(())
        } else if self.engine.style.tuples == Notation::Tuple && !is_applied {
            let tuple = self.engine.tuple(&self.operands[items..])?;
            self.replace(items, tuple);
            Ok(())
        } else {
            self.postfix(items)
        }
    }

    /// Reads a quantifier, if one comes next.
    pub(super) fn open_quantifier(&mut self) -> Result<bool, Error> {
        let Some(names) = self.quantified_names()? else { return Ok(false) };
        self.enter(Group::Quantifier(self.shadowed.len()));
        names.into_iter().try_for_each(|name| self.bind(name)).map(|()| true)
    }

    pub(super) fn bind(&mut self, name: &'a [u8]) -> Result<(), Error> {
        let outer = self.by_name.insert(name, self.engine.variable()?);
        self.shadowed.push((name, outer));
        Ok(())
    }

    /// Reads `'a 'b.`, `forall a b.` or `forall[a b]`, if an item starts with one or one follows
    /// an arrow.
    pub(super) fn quantified_names(&mut self) -> Result<Option<Vec<&'a [u8]>>, Error> {
        let is_first = self.operands.len() == self.frame.factors && self.frame.prefix.is_none();
        if self.lexer.reads_equations || !is_first {
            return Ok(None);
        }
        let (mut ahead, mut names, mut end) = (self.lexer.clone(), Vec::new(), Token::Dot);
        let is_keyword = ahead.token == Token::Name(b"forall")
            && self.engine.constructors.lowest_arity(b"forall").is_none();
        if is_keyword {
            ahead.advance()?;
            if ahead.token == Token::Open(b'[') {
                end = Token::Close(b']');
                ahead.advance()?;
            }
        }
        loop {
            match ahead.token {
                Token::Variable(name) => names.push(name),
                Token::Name(name) if self.engine.style.sigil.is_none() => names.push(name),
                token if token == end && !names.is_empty() => break,
                _ if is_keyword => {
                    return Err(ahead.expected("a variable, or the end of the quantifier"));
                }
                _ => return Ok(None),
            }
            ahead.advance()?;
        }
        self.lexer = ahead;
        self.lexer.advance().map(|()| Some(names))
    }
}
