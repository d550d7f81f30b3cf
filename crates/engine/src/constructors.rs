//! Declared constructors: their names, notation and variance.

use milner_unify::{Constructor as RawConstructor, Graph};
use rustc_hash::FxHashMap;

use crate::ids::Id;
use crate::{Constructor, Engine, Error, Type};

/// How a constructor with arguments is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Notation {
    /// After its arguments, as in OCaml: `int list`, `(int, bool) table`.
    Postfix,
    /// Before its arguments: `table(int, bool)`.
    Call,
    /// Between its arguments, binding as `*` does.
    Infix,
    /// Between its arguments, binding loosest and to the right, as `->` does.
    Arrow,
}

/// What is known of a constructor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Declaration {
    /// Its [`Constructor::index`], which tells apart constructors of one name.
    pub index: u32,
    /// Its name: `->` for functions and `*` for tuples.
    pub name: String,
    /// How many arguments it takes.
    pub arity: u32,
    /// How it is printed.
    pub notation: Notation,
}

impl Declaration {
    /// A declaration for [`TypeGraph::new`](crate::TypeGraph::new).
    pub fn new(index: u32, name: impl Into<String>, arity: u32, notation: Notation) -> Self {
        Self { index, name: name.into(), arity, notation }
    }
}

impl Constructor {
    /// A small number that no other constructor of its engine has, for the host's own tables.
    pub fn index(self) -> u32 {
        self.0.index
    }
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub raw: RawConstructor,
    pub declaration: Declaration,
    /// The arguments past its end are not covariant.
    pub covariant: Vec<bool>,
}

#[derive(Debug)]
pub(crate) struct Constructors {
    /// In the order of the graph's own declarations.
    pub entries: Vec<Entry>,
    /// The latest of each name and arity.
    by_name: FxHashMap<Box<[u8]>, FxHashMap<u32, u32>>,
    tuples: FxHashMap<u32, u32>,
    /// Wraps the body of a scheme, so that a scheme is a node and goes stale as a type does.
    pub quantifier: RawConstructor,
}

/// The index of `->`, which comes after the quantifier.
const ARROW: u32 = 1;

impl Constructors {
    pub fn new(graph: &mut Graph) -> Self {
        let mut this = Self {
            entries: Vec::new(),
            by_name: FxHashMap::default(),
            tuples: FxHashMap::default(),
            quantifier: graph.declare(1),
        };
        this.add(this.quantifier, "", 1, Notation::Call);
        this.add(graph.declare(2), "->", 2, Notation::Arrow).covariant = vec![false, true];
        this
    }

    fn add(&mut self, raw: RawConstructor, name: &str, arity: u32, how: Notation) -> &mut Entry {
        let index = self.entries.len();
        let declaration =
            Declaration { index: index as u32, name: name.into(), arity, notation: how };
        self.entries.push(Entry { raw, declaration, covariant: Vec::new() });
        &mut self.entries[index]
    }
}

impl Engine {
    /// Declares a constructor that is equal only to itself, even if another has its name. In the
    /// text of a type, a name means the latest constructor with that name and arity.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let table = engine.declare("table", 2);
    /// let (key, value) = (engine.constant("string"), engine.variable()?);
    /// let ty = engine.apply(table, &[key, value])?;
    /// assert_eq!(engine.print(ty)?, "(string, 'a) table");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn declare(&mut self, name: &str, arity: u32) -> Constructor {
        let raw = self.graph.declare(arity);
        let index = self.constructors.add(raw, name, arity, Notation::Postfix).declaration.index;
        self.constructors.by_name.entry(name.as_bytes().into()).or_default().insert(arity, index);
        if arity == 0 {
            self.stamps.admit(self.graph.apply(raw, &[]));
        }
        self.constructor_id(index)
    }

    /// Declares a constructor without arguments, and gives its one type, which no rollback or
    /// reset removes. Each call declares a new one.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let (int, bool) = (engine.constant("int"), engine.constant("bool"));
    /// assert!(engine.unify(int, bool).is_err());
    /// ```
    pub fn constant(&mut self, name: &str) -> Type {
        let index = self.declare(name, 0).index();
        let ty = self.graph.apply(self.constructors.entries[index as usize].raw, &[]);
        self.stamp(ty)
    }

    /// The latest constructor declared with this name and arity.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let list = engine.declare("list", 1);
    /// assert_eq!(engine.find_constructor("list", 1), Some(list));
    /// assert_eq!(engine.find_constructor("list", 2), None);
    /// ```
    pub fn find_constructor(&self, name: &str, arity: u32) -> Option<Constructor> {
        Some(self.constructor_id(*self.arities_of(name.as_bytes())?.get(&arity)?))
    }

    /// The constructor of function types, `->`.
    ///
    /// ```
    /// # let engine = milner_engine::Engine::new();
    /// assert_eq!(engine.declaration(engine.arrow())?.name, "->");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    #[inline]
    pub fn arrow(&self) -> Constructor {
        self.constructor_id(ARROW)
    }

    /// A constructor's name, arity and notation.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let list = engine.declare("list", 1);
    /// assert_eq!(engine.declaration(list)?.arity, 1);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn declaration(&self, constructor: Constructor) -> Result<&Declaration, Error> {
        Ok(&self.entry(constructor)?.declaration)
    }

    /// Sets how a constructor is printed; at first it is [`Notation::Postfix`]. One with a single
    /// argument cannot stand between two, and is then printed as a call.
    ///
    /// ```
    /// # use milner_engine::{Engine, Notation, ty};
    /// # let mut engine = Engine::new();
    /// let vector = engine.declare("Vec", 1);
    /// engine.set_notation(vector, Notation::Call)?;
    /// let ty = ty!(engine, vector(_))?;
    /// assert_eq!(engine.print(ty)?, "Vec('a)");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn set_notation(&mut self, constructor: Constructor, to: Notation) -> Result<(), Error> {
        self.entry(constructor)?;
        self.constructors.entries[constructor.index() as usize].declaration.notation = to;
        Ok(())
    }

    /// Says, for each argument, whether the constructor only produces values of that type; at
    /// first none is covariant. Only [`Engine::generalize_restricted`] asks: see its example.
    pub fn set_covariant(&mut self, constructor: Constructor, to: &[bool]) -> Result<(), Error> {
        let arity = self.entry(constructor)?.declaration.arity as usize;
        if to.len() != arity {
            return Err(Error::arity(arity, to.len()));
        }
        self.constructors.entries[constructor.index() as usize].covariant = to.into();
        Ok(())
    }

    /// The index of the latest constructor of a name, by arity.
    pub(crate) fn arities_of(&self, name: &[u8]) -> Option<&FxHashMap<u32, u32>> {
        self.constructors.by_name.get(name)
    }

    pub(crate) fn tuple_constructor(&mut self, arity: u32) -> Constructor {
        if let Some(&index) = self.constructors.tuples.get(&arity) {
            return self.constructor_id(index);
        }
        let entry = self.constructors.add(self.graph.declare(arity), "*", arity, Notation::Infix);
        entry.covariant = vec![true; arity as usize];
        let index = entry.declaration.index;
        self.constructors.tuples.insert(arity, index);
        self.constructor_id(index)
    }

    #[inline(always)]
    pub(crate) fn constructor_id(&self, index: u32) -> Constructor {
        // The stamp keeps the bits of a type from passing for a constructor's.
        Constructor(Id::new(self.stamps.engine, index, u32::MAX))
    }

    #[inline(always)]
    pub(crate) fn entry(&self, Constructor(id): Constructor) -> Result<&Entry, Error> {
        self.stamps.check_owner(id)?;
        match self.constructors.entries.get(id.index as usize) {
            Some(entry) if id.index >= ARROW && id.stamp() == u32::MAX => Ok(entry),
            _ => Err(Error::Stale),
        }
    }
}
