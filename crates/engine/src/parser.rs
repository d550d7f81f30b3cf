//! Types from text, on explicit stacks.

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::lexer::{Lexer, Token, quoted, text_of};
use crate::{Engine, Equation, Error, Notation, Scheme, Type};

/// A constructor's name, and where it stands.
type Name<'a> = (&'a [u8], usize);

/// The whole type, or an open parenthesis. The numbers are heights of the operand stack.
#[derive(Clone, Copy, Debug)]
struct Frame<'a> {
    /// The constructor before the parenthesis of a call.
    callee: Option<Name<'a>>,
    /// Where the types between commas start.
    items: usize,
    /// Where the types between arrows start, in the latest item.
    arrows: usize,
    /// Where the types between stars start, after the latest arrow.
    factors: usize,
}

pub(crate) struct Parser<'a, 'e> {
    engine: &'e mut Engine,
    pub lexer: Lexer<'a>,
    /// Whether a new name declares a constructor, rather than being an error.
    declares: bool,
    by_name: FxHashMap<&'a [u8], Type>,
    /// In order of first appearance, each with the place of its name in the text.
    variables: Vec<(Range<usize>, Type)>,
    /// Each `T as 'a` adds one, with the tag that [`Parser::term`] was given.
    pub equations: Vec<Equation>,
    operands: Vec<Type>,
    frame: Frame<'a>,
    enclosing: Vec<Frame<'a>>,
}

impl<'a, 'e> Parser<'a, 'e> {
    pub fn new(engine: &'e mut Engine, lexer: Lexer<'a>, declares: bool) -> Self {
        Self {
            engine,
            lexer,
            declares,
            by_name: FxHashMap::default(),
            variables: Vec::new(),
            equations: Vec::new(),
            operands: Vec::new(),
            frame: Frame { callee: None, items: 0, arrows: 0, factors: 0 },
            enclosing: Vec::new(),
        }
    }

    /// The equations and the variables.
    pub fn finish(self) -> (Vec<Equation>, Vec<(Range<usize>, Type)>) {
        (self.equations, self.variables)
    }

    /// Reads one type, and stops at the first token that cannot continue it.
    pub fn term(&mut self, tag: u64) -> Result<Type, Error> {
        self.operand()?;
        loop {
            let (token, nested) = (self.lexer.token, !self.enclosing.is_empty());
            match token {
                Token::Name(_) => self.postfix(self.operands.len() - 1)?,
                Token::Star | Token::Arrow => {
                    if token == Token::Arrow {
                        self.finish_tuple()?;
                        self.frame.factors = self.operands.len();
                    }
                    self.lexer.advance()?;
                    self.operand()?;
                }
                Token::As => self.alias(tag)?,
                Token::Comma if nested => {
                    self.finish_item()?;
                    self.frame.arrows = self.operands.len();
                    self.frame.factors = self.operands.len();
                    self.lexer.advance()?;
                    self.operand()?;
                }
                Token::Close if nested => self.close()?,
                _ if nested => return Err(self.lexer.expected("`)`")),
                _ => {
                    self.finish_item()?;
                    return Ok(self.operands.remove(0));
                }
            }
        }
    }

    /// Reads any opening parentheses, and then one variable or constant.
    fn operand(&mut self) -> Result<(), Error> {
        let variable = loop {
            let callee = match self.lexer.token {
                Token::Variable(name) => break self.variable(name)?,
                Token::Wildcard => break self.engine.variable()?,
                Token::Open => None,
                Token::Name(name) => {
                    let name = (name, self.lexer.start);
                    self.lexer.advance()?;
                    if self.lexer.token != Token::Open {
                        return self.apply(name, self.operands.len(), Notation::Postfix);
                    }
                    Some(name)
                }
                _ => return Err(self.lexer.expected("a type")),
            };
            self.lexer.advance()?;
            let height = self.operands.len();
            if let (Some(name), Token::Close) = (callee, self.lexer.token) {
                self.apply(name, height, Notation::Call)?;
                return self.lexer.advance();
            }
            self.enclosing.push(self.frame);
            self.frame = Frame { callee, items: height, arrows: height, factors: height };
        };
        self.operands.push(variable);
        self.lexer.advance()
    }

    fn variable(&mut self, name: &'a [u8]) -> Result<Type, Error> {
        Ok(match self.by_name.entry(name) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(slot) => {
                let variable = *slot.insert(self.engine.variable()?);
                let start = self.lexer.start + 1;
                self.variables.push((start..start + name.len(), variable));
                variable
            }
        })
    }

    fn alias(&mut self, tag: u64) -> Result<(), Error> {
        self.finish_item()?;
        self.lexer.advance()?;
        let Token::Variable(name) = self.lexer.token else {
            return Err(self.lexer.expected("a variable after `as`"));
        };
        let (left, right) = (self.variable(name)?, self.operands[self.frame.arrows]);
        self.equations.push(Equation { left, right, tag });
        self.lexer.advance()
    }

    fn close(&mut self) -> Result<(), Error> {
        self.finish_item()?;
        let Frame { callee, items, .. } = self.frame;
        self.frame = self.enclosing.pop().expect("a parenthesis is open");
        self.lexer.advance()?;
        match callee {
            Some(name) => self.apply(name, items, Notation::Call),
            None if self.operands.len() - items > 1 => self.postfix(items),
            None => Ok(()),
        }
    }

    fn postfix(&mut self, start: usize) -> Result<(), Error> {
        let Token::Name(name) = self.lexer.token else {
            return Err(self.lexer.expected("a constructor (a tuple is written `a * b`)"));
        };
        self.apply((name, self.lexer.start), start, Notation::Postfix)?;
        self.lexer.advance()
    }

    /// Replaces the operands from `start` by a constructor applied to them.
    fn apply(&mut self, name: Name<'a>, start: usize, notation: Notation) -> Result<(), Error> {
        let ((name, offset), arity) = (name, (self.operands.len() - start) as u32);
        let constructor = match self.engine.constructors.find(name, arity) {
            Some(constructor) => constructor,
            None if self.declares => {
                let constructor = self.engine.declare(text_of(name), arity);
                self.engine.set_notation(constructor, notation)?;
                constructor
            }
            None => {
                let (known, name) = (self.engine.constructors.lowest_arity(name), quoted("", name));
                let message = match known {
                    Some(known) => format!("{name} takes {known} argument(s), not {arity}"),
                    None => format!("no constructor {name} is declared"),
                };
                return Err(Error::syntax(offset, message));
            }
        };
        let ty = self.engine.apply(constructor, &self.operands[start..])?;
        self.operands.truncate(start);
        self.operands.push(ty);
        Ok(())
    }

    fn finish_tuple(&mut self) -> Result<(), Error> {
        if self.operands.len() - self.frame.factors > 1 {
            let tuple = self.engine.tuple(&self.operands[self.frame.factors..])?;
            self.operands.truncate(self.frame.factors);
            self.operands.push(tuple);
        }
        Ok(())
    }

    /// Leaves the latest item as one operand.
    fn finish_item(&mut self) -> Result<(), Error> {
        self.finish_tuple()?;
        while let [.., parameter, result] = self.operands[self.frame.arrows..] {
            self.operands.truncate(self.operands.len() - 2);
            self.operands.push(self.engine.function(parameter, result)?);
        }
        self.frame.factors = self.frame.arrows;
        Ok(())
    }
}

impl Engine {
    /// The type that a text stands for: an OCaml type, in which a declared constructor may also
    /// be called, as in `list('a)`. Each call has variables of its own, and `_` is a new one.
    /// It reads back what [`Engine::print`] writes in those notations.
    ///
    /// ```
    /// # use milner_engine::{Engine, Error};
    /// # let mut engine = Engine::new();
    /// engine.declare("list", 1);
    /// let ty = engine.parse("('x -> 'y) -> list('x) -> 'y list")?;
    /// assert_eq!(engine.print(ty)?, "('a -> 'b) -> 'a list -> 'b list");
    /// let error = engine.parse("'x set").unwrap_err();
    /// assert_eq!(error.to_string(), "no constructor `set` is declared");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn parse(&mut self, text: &str) -> Result<Type, Error> {
        let mut parser = Parser::new(self, Lexer::new(text.as_bytes(), false)?, false);
        let ty = parser.term(0)?;
        if parser.lexer.token != Token::EndOfText {
            return Err(parser.lexer.expected("the end of the type"));
        }
        let (aliases, _) = parser.finish();
        self.unify_all(&aliases).map(|()| ty)
    }

    /// As [`Engine::parse`], with every variable quantified. The scheme is [kept](Engine::keep).
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let swap = engine.parse_scheme("'a * 'b -> 'b * 'a")?;
    /// engine.reset();
    /// assert_eq!(engine.print_scheme(swap)?, "'a * 'b -> 'b * 'a");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn parse_scheme(&mut self, text: &str) -> Result<Scheme, Error> {
        let scope = self.enter()?;
        let ty = match self.parse(text) {
            Ok(ty) => ty,
            Err(error) => return self.leave(scope).and(Err(error)),
        };
        let scheme = self.generalize(scope, ty)?;
        self.keep(scheme)
    }
}
