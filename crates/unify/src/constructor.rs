//! The constructors that a host declares.

use crate::alias::Alias;
use crate::node::{ALIAS, Level, MANY};
use crate::{Graph, Type};

/// A type constructor. The host keeps its name, by [`Constructor::index`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constructor(pub(crate) u32);

impl Constructor {
    /// How many constructors were declared before this one.
    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 >> 4) as usize - 1
    }

    /// Whether it was declared by [`Graph::declare_alias`].
    #[inline(always)]
    pub fn is_alias(self) -> bool {
        self.0 & ALIAS != 0
    }
}

#[derive(Debug)]
pub(crate) struct Declaration {
    pub arity: u32,
    pub scope: Level,
    /// The one type of a constructor without arguments, once it is asked for.
    pub constant: Option<Type>,
    /// How many frozen types there were when it was declared.
    pub birth: u32,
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
        assert!(self.declarations.len() < Type::INDEX as usize, "too many constructors");
        let flags = arity.min(MANY) | alias.as_ref().map_or(0, |_| ALIAS);
        let birth = self.frozen.nodes.len() as u32;
        self.declarations.push(Declaration { arity, scope, constant: None, birth, alias });
        Constructor((self.declarations.len() as u32) << 4 | flags)
    }

    /// How many arguments the constructor takes.
    #[inline]
    pub fn arity(&self, constructor: Constructor) -> u32 {
        self.declarations[constructor.index()].arity
    }

    /// The lowest level at which the constructor may appear.
    #[inline]
    pub fn scope(&self, constructor: Constructor) -> Level {
        self.declarations[constructor.index()].scope
    }

    #[inline(always)]
    pub(crate) fn assert_arity(&self, constructor: Constructor, given: usize) {
        let arity = match constructor.0 & MANY {
            MANY => self.arity(constructor),
            arity => arity,
        };
        assert!(arity as usize == given, "wrong number of type arguments");
    }
}
