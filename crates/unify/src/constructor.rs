//! The constructors that a host declares.

use crate::alias::Alias;
use crate::node::{ALIAS, FLAG_BITS, Level, MANY, SCOPED};
use crate::{Graph, Type};

/// A type constructor. The host keeps its name, by [`Constructor::index`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constructor(pub(crate) u32);

impl Constructor {
    /// How many constructors were declared before this one.
    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 >> FLAG_BITS) as usize - 1
    }

    /// Whether it was declared by [`Graph::declare_alias`].
    #[inline(always)]
    pub fn is_alias(self) -> bool {
        self.0 & ALIAS != 0
    }
}

#[derive(Debug)]
pub(crate) struct Declaration {
    pub id: Constructor,
    pub arity: u32,
    pub scope: Level,
    /// The one type of a constructor without arguments, once it is asked for.
    pub constant: Option<Type>,
    /// How many frozen types there were when it was declared.
    pub birth: u32,
    /// Whether a type may contain itself under it.
    pub guards: bool,
    pub alias: Option<Box<Alias>>,
}

impl Graph {
    /// Declares a constructor that is equal only to itself.
    pub fn declare(&mut self, arity: u32) -> Constructor {
        self.declare_scoped(arity, 0)
    }

    /// Declares a constructor that variables of a level below `scope` cannot take.
    pub fn declare_scoped(&mut self, arity: u32, scope: Level) -> Constructor {
        self.add_declaration(arity, scope, None)
    }

    pub(crate) fn add_declaration(
        &mut self,
        arity: u32,
        scope: Level,
        alias: Option<Box<Alias>>,
    ) -> Constructor {
        let number = self.declarations.count() as u32 + 1;
        assert!(number <= u32::MAX >> FLAG_BITS, "too many constructors");
        let flags = alias.as_ref().map_or(0, |_| ALIAS) | if scope > 0 { SCOPED } else { 0 };
        let id = Constructor(number << FLAG_BITS | flags | arity.min(MANY));
        let birth = self.frozen.nodes.count() as u32;
        self.features.scoped_constructors |= scope > 0;
        self.declarations.own().push(Declaration {
            id,
            arity,
            scope,
            constant: None,
            birth,
            guards: false,
            alias,
        });
        id
    }

    /// How many arguments the constructor takes.
    #[inline(always)]
    pub fn arity(&self, constructor: Constructor) -> u32 {
        match constructor.0 & MANY {
            MANY => self.declarations[constructor.index()].arity,
            arity => arity,
        }
    }

    /// The lowest level at which the constructor may appear.
    #[inline(always)]
    pub fn scope(&self, constructor: Constructor) -> Level {
        if constructor.0 & SCOPED == 0 { 0 } else { self.declarations[constructor.index()].scope }
    }

    #[inline(always)]
    pub(crate) fn assert_arity(&self, constructor: Constructor, given: usize) {
        assert!(self.arity(constructor) as usize == given, "wrong number of type arguments");
    }
}
