//! Types from text, on explicit stacks.

mod groups;
pub(crate) mod lexer;

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

use self::groups::Group;
use self::lexer::{Lexer, Token, quoted, text_of};
use crate::{Engine, Equation, Error, Notation, Scheme, Type};

/// What is applied.
#[derive(Clone, Copy, Debug)]
enum Callee<'a> {
    /// A constructor's name, and where it stands.
    Name(&'a [u8], usize),
    Variable(Type),
}

/// The whole type, or a group in it. The numbers are heights of the operand stack.
#[derive(Clone, Copy, Debug)]
struct Frame<'a> {
    group: Group<'a>,
    /// Where the types between commas start.
    items: usize,
    /// Where the types between arrows start, in the latest item.
    arrows: usize,
    /// Where the types between stars start, after the latest arrow.
    factors: usize,
    /// In prefix notation, where the latest factor's types start, and the name before them.
    atoms: usize,
    prefix: Option<Callee<'a>>,
}

impl<'a> Frame<'a> {
    fn new(group: Group<'a>, height: usize) -> Self {
        Self { group, items: height, arrows: height, factors: height, atoms: height, prefix: None }
    }
}

pub(crate) struct Parser<'a, 'e> {
    engine: &'e mut Engine,
    pub lexer: Lexer<'a>,
    by_name: FxHashMap<&'a [u8], Type>,
    /// In order of first appearance, each with the place of its name in the text.
    variables: Vec<(Range<usize>, Type)>,
    /// Each `T as 'a` adds one, with the tag that [`Parser::term`] was given.
    pub equations: Vec<Equation>,
    operands: Vec<Type>,
    /// Of the rows that are open.
    labels: Vec<&'a str>,
    /// Each name that an open quantifier binds, with what it meant before.
    shadowed: Vec<(&'a [u8], Option<Type>)>,
    frame: Frame<'a>,
    enclosing: Vec<Frame<'a>>,
}

impl<'a, 'e> Parser<'a, 'e> {
    /// In equations, a new name declares a constructor, and terms are first-order.
    pub fn new(engine: &'e mut Engine, lexer: Lexer<'a>) -> Self {
        Self {
            engine,
            lexer,
            by_name: FxHashMap::default(),
            variables: Vec::new(),
            equations: Vec::new(),
            operands: Vec::new(),
            labels: Vec::new(),
            shadowed: Vec::new(),
            frame: Frame::new(Group::Whole, 0),
            enclosing: Vec::new(),
        }
    }

    /// The equations and the variables.
    pub fn finish(self) -> (Vec<Equation>, Vec<(Range<usize>, Type)>) {
        (self.equations, self.variables)
    }

    /// Reads one type, and stops at the first token that cannot continue it.
    pub fn term(&mut self, tag: u64) -> Result<Type, Error> {
        self.items(tag)?;
        Ok(self.operands.remove(0))
    }

    /// Leaves one operand, or several if they are predicates in parentheses before `=>`.
    fn items(&mut self, tag: u64) -> Result<(), Error> {
        self.operand()?;
        loop {
            match self.lexer.token {
                token if self.is_prefix() && token.starts_type() => self.operand()?,
                Token::Name(_) => self.postfix(self.operands.len() - 1)?,
                Token::Variable(_) if self.engine.style.higher_kinds => {
                    self.postfix(self.operands.len() - 1)?;
                }
                Token::Open(b'(' | b'[' | b'<') if self.engine.style.higher_kinds => {
                    let function = self.operands.pop().map(Callee::Variable);
                    if self.open_group(function)? {
                        self.operand()?;
                    }
                }
                token @ (Token::Star | Token::Arrow) => {
                    self.finish_application()?;
                    if token == Token::Arrow {
                        self.finish_tuple()?;
                        self.frame.factors = self.operands.len();
                    }
                    self.frame.atoms = self.operands.len();
                    self.lexer.advance()?;
                    self.operand()?;
                }
                Token::As => self.alias(tag)?,
                _ if self.enclosing.is_empty() => return self.finish_item(),
                _ => self.continue_group()?,
            }
        }
    }

    fn is_prefix(&self) -> bool {
        self.engine.style.application == Notation::Prefix
    }

    /// Reads whatever opens groups, and then one variable or constant.
    fn operand(&mut self) -> Result<(), Error> {
        loop {
            let token = self.lexer.token;
            let callee = match token {
                _ if self.open_quantifier()? => continue,
                Token::Wildcard => Callee::Variable(self.engine.variable()?),
                Token::Variable(_) | Token::Name(_) => self.callee()?,
                Token::Open(_) if self.open_group(None)? => continue,
                Token::Open(_) => return Ok(()),
                _ => return Err(self.lexer.expected("a type")),
            };
            self.lexer.advance()?;
            let (height, is_name) = (self.operands.len(), matches!(callee, Callee::Name(..)));
            let is_callable = (is_name || self.engine.style.higher_kinds) && !self.is_prefix();
            if is_callable && matches!(self.lexer.token, Token::Open(b'(' | b'[' | b'<')) {
                if self.open_group(Some(callee))? {
                    continue;
                }
            } else if self.is_prefix()
                && is_name
                && height == self.frame.atoms
                && self.frame.prefix.is_none()
            {
                self.frame.prefix = Some(callee);
            } else {
                self.apply(callee, height, Notation::Postfix)?;
            }
            return Ok(());
        }
    }

    /// What the next token, which is a name or a variable, stands for.
    fn callee(&mut self) -> Result<Callee<'a>, Error> {
        match self.lexer.token {
            Token::Name(name) if !self.is_variable(name) => {
                Ok(Callee::Name(name, self.lexer.start))
            }
            Token::Name(name) | Token::Variable(name) => self.variable(name).map(Callee::Variable),
            _ => Err(self.lexer.expected("a constructor (a tuple is written `a * b`)")),
        }
    }

    fn is_variable(&self, name: &[u8]) -> bool {
        let Engine { style, constructors, .. } = &*self.engine;
        style.sigil.is_none()
            && (self.by_name.contains_key(name)
                || style.names_variable(text_of(name)) && constructors.lowest_arity(name).is_none())
    }

    fn variable(&mut self, name: &'a [u8]) -> Result<Type, Error> {
        Ok(match self.by_name.entry(name) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(slot) => {
                let variable = *slot.insert(self.engine.variable()?);
                self.variables.push((self.lexer.end - name.len()..self.lexer.end, variable));
                variable
            }
        })
    }

    fn alias(&mut self, tag: u64) -> Result<(), Error> {
        self.finish_item()?;
        self.lexer.advance()?;
        let left = match self.lexer.token {
            Token::Variable(name) => self.variable(name)?,
            Token::Name(name) if self.engine.style.sigil.is_none() => self.variable(name)?,
            _ => return Err(self.lexer.expected("a variable after `as`")),
        };
        self.equations.push(Equation { left, right: self.operands[self.frame.arrows], tag });
        self.lexer.advance()
    }

    fn postfix(&mut self, start: usize) -> Result<(), Error> {
        let callee = match self.lexer.token {
            Token::Variable(_) if !self.engine.style.higher_kinds => None,
            _ => Some(self.callee()?),
        };
        let expected = || self.lexer.expected("a constructor (a tuple is written `a * b`)");
        self.apply(callee.ok_or_else(expected)?, start, Notation::Postfix)?;
        self.lexer.advance()
    }

    /// Replaces the operands from `start` by something applied to them.
    fn apply(&mut self, callee: Callee<'a>, start: usize, notation: Notation) -> Result<(), Error> {
        let (engine, arguments) = (&mut *self.engine, &self.operands[start..]);
        let ty = match callee {
            Callee::Variable(_) if !arguments.is_empty() && !engine.style.higher_kinds => {
                return Err(Error::syntax(self.lexer.start, "only a constructor can be applied"));
            }
            Callee::Variable(ty) => {
                arguments.iter().try_fold(ty, |ty, &it| engine.application(ty, it))?
            }
            Callee::Name(name, offset) => {
                let given = arguments.len() as u32;
                let lowest = || engine.constructors.lowest_arity(name);
                let partly = || {
                    let arity =
                        lowest().filter(|&arity| arity > given && engine.style.higher_kinds)?;
                    engine.constructors.find(name, arity)
                };
                let constructor = match engine.constructors.find(name, given).or_else(partly) {
                    Some(constructor) => constructor,
                    None if self.lexer.reads_equations => {
                        let constructor = engine.declare(text_of(name), given);
                        engine.set_notation(constructor, notation).map(|()| constructor)?
                    }
                    None => {
                        let name = quoted("", name);
                        let message = match lowest() {
                            Some(known) => format!("{name} takes {known} argument(s), not {given}"),
                            None => format!("no constructor {name} is declared"),
                        };
                        return Err(Error::syntax(offset, message));
                    }
                };
                engine.partial(constructor, arguments)?
            }
        };
        self.replace(start, ty);
        Ok(())
    }

    fn replace(&mut self, start: usize, ty: Type) {
        self.operands.truncate(start);
        self.operands.push(ty);
    }

    fn finish_application(&mut self) -> Result<(), Error> {
        let start = self.frame.atoms;
        let callee = match self.frame.prefix.take() {
            Some(name) => name,
            None if self.is_prefix() && self.operands.len() > start + 1 => {
                Callee::Variable(self.operands.remove(start))
            }
            None => return Ok(()),
        };
        self.apply(callee, start, Notation::Prefix)
    }

    fn finish_tuple(&mut self) -> Result<(), Error> {
        if self.operands.len() > self.frame.factors + 1 {
            let tuple = self.engine.tuple(&self.operands[self.frame.factors..])?;
            self.replace(self.frame.factors, tuple);
        }
        Ok(())
    }

    /// Leaves the latest item as one operand.
    fn finish_item(&mut self) -> Result<(), Error> {
        self.finish_application()?;
        self.finish_tuple()?;
        while let [.., parameter, result] = self.operands[self.frame.arrows..] {
            let function = self.engine.function(parameter, result)?;
            self.replace(self.operands.len() - 2, function);
        }
        (self.frame.factors, self.frame.atoms) = (self.frame.arrows, self.frame.arrows);
        Ok(())
    }
}

impl Engine {
    /// The type that a text stands for, in the engine's [style](Engine::set_style). Each call has
    /// variables of its own, and `_` is a new one. It reads back what [`Engine::print`] writes,
    /// unless that has an operator of the host's, the error type, or a name that is not ASCII.
    ///
    /// Unless the style's notation is a prefix, a constructor may be written in any of the others:
    /// `'a list`, `list('a)`, `list<'a>` or `list['a]`.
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
        Ok(self.parse_parts(text, false)?[0])
    }

    /// As [`Engine::parse`], with every variable quantified, those of a quantifier at the start
    /// too. Predicates may come first, as in `('a eq, 'b eq) => 'a * 'b`. The scheme is
    /// [kept](Engine::keep).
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
        let parts = self.parse_parts(text, true).and_then(|parts| self.all_usable(&parts));
        let scope = self.close_scope(scope)?;
        let mut context = parts?.into_vec();
        let body = context.split_off(context.len() - 1);
        let schemes = self.quantify_all(scope, context, &body).map_err(Error::stopped)?;
        self.keep(schemes[0])
    }

    /// Any predicates, and then the type.
    fn parse_parts(&mut self, text: &str, is_scheme: bool) -> Result<Vec<Type>, Error> {
        let lexer = Lexer::for_type(text.as_bytes(), self.style.sigil)?;
        let mut parser = Parser::new(self, lexer);
        while is_scheme && let Some(names) = parser.quantified_names()? {
            names.into_iter().try_for_each(|name| parser.bind(name))?;
        }
        parser.items(0)?;
        if is_scheme && parser.lexer.token == Token::Implies {
            parser.frame = Frame::new(Group::Whole, parser.operands.len());
            parser.lexer.advance()?;
            parser.items(0)?;
        }
        if parser.lexer.token != Token::EndOfText {
            return Err(parser.lexer.expected("the end of the type"));
        }
        let Parser { equations, operands, .. } = parser;
        self.unify_all(&equations).map(|()| operands)
    }
}
