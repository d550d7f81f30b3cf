//! Declared constructors: their names, notation and variance.

use std::sync::Arc;

use milner_unify::{Constructor as RawConstructor, Graph, Layered};
use rustc_hash::FxHashMap;

use crate::ids::{Id, Kind};
use crate::{Constructor, Engine, Error, Labels, Notation, RawType, Style, Type};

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
    /// That of its id, which engines that share it accept.
    origin: u64,
    /// Its one type, if it takes no arguments.
    constant: Option<RawType>,
    /// Its arity if applying it is only making a node; otherwise one that no call has.
    pub plain_arity: u32,
    pub declaration: Declaration,
    /// The arguments past its end are not covariant.
    pub covariant: Vec<bool>,
}

/// The indexes of the constructors that were declared between two sealings.
#[derive(Debug, Default)]
struct Directory {
    /// The latest of each name and arity.
    by_name: FxHashMap<Box<[u8]>, FxHashMap<u32, u32>>,
    tuples: FxHashMap<u32, u32>,
    /// The constructors of rows, in order, each with the kind of its labels.
    rows: Vec<(u32, Labels)>,
}

#[derive(Debug)]
pub(crate) struct Constructors {
    /// In the order of the graph's own declarations.
    pub entries: Layered<Entry>,
    directory: Directory,
    sealed: Vec<Arc<Directory>>,
    /// Wraps the body of a scheme, so that a scheme is a node and goes stale as a type does.
    pub quantifier: RawConstructor,
    pub arrow: RawConstructor,
}

/// The index of `->`, which comes after the quantifier.
const ARROW: u32 = 1;

impl Constructors {
    pub fn new(graph: &mut Graph, origin: u64) -> Self {
        let mut this = Self {
            entries: Layered::default(),
            directory: Directory::default(),
            sealed: Vec::new(),
            quantifier: graph.declare(1),
            arrow: graph.declare(2),
        };
        this.add(this.quantifier, origin, "", 1, Notation::Call);
        this.add(this.arrow, origin, "->", 2, Notation::Arrow).covariant = vec![false, true];
        this
    }

    fn add(
        &mut self,
        raw: RawConstructor,
        origin: u64,
        name: &str,
        arity: u32,
        notation: Notation,
    ) -> &mut Entry {
        let declaration = Declaration::new(raw.index() as u32, name, arity, notation);
        let plain_arity = if raw.is_alias() && arity > 0 { u32::MAX } else { arity };
        let entry =
            Entry { raw, origin, plain_arity, constant: None, declaration, covariant: Vec::new() };
        self.entries.own().push(entry);
        &mut self.entries[raw.index()]
    }

    #[inline]
    pub fn id(&self, index: u32) -> Constructor {
        Constructor(Id { origin: self.entries[index as usize].origin, index })
    }

    #[inline]
    pub fn constant_id(&self, index: usize) -> Type {
        Type(Id::of(Kind::Constant, index, self.entries[index].origin))
    }

    /// The type that an id names, if it is that of a constructor without arguments.
    #[inline(always)]
    pub fn constant(&self, id: Id) -> Option<RawType> {
        let index = id.index ^ Id::of(Kind::Constant, 0, 0).index;
        self.entries.get(index as usize).filter(|entry| entry.origin == id.origin)?.constant
    }

    /// Finds the constants again after the graph has moved them, and gives how many
    /// constructors it looked at.
    pub fn refresh(&mut self, graph: &mut Graph) -> usize {
        for entry in self.entries.own() {
            entry.constant = entry.constant.map(|_| graph.apply(entry.raw, &[]));
        }
        self.entries.own().len()
    }

    /// From the latest to the earliest.
    fn directories(&self) -> impl Iterator<Item = &Directory> {
        std::iter::once(&self.directory).chain(self.sealed.iter().rev().map(Arc::as_ref))
    }

    /// The latest constructor of a name and an arity.
    pub fn find(&self, name: &[u8], arity: u32) -> Option<Constructor> {
        let index = self.directories().find_map(|it| it.by_name.get(name)?.get(&arity))?;
        Some(self.id(*index))
    }

    pub fn lowest_arity(&self, name: &[u8]) -> Option<u32> {
        self.directories().filter_map(|it| it.by_name.get(name)?.keys().min().copied()).min()
    }

    pub fn set_rows(&mut self, constructor: Constructor, notation: Notation, labels: Labels) {
        self.entries[constructor.index() as usize].declaration.notation = notation;
        self.directory.rows.push((constructor.index(), labels));
    }

    /// The latest constructor of rows that has a notation.
    pub fn rows_in(&self, notation: Notation) -> Option<(Constructor, Labels)> {
        let mut all = self.directories().flat_map(|directory| directory.rows.iter().rev());
        let has_it = |index: u32| self.entries[index as usize].declaration.notation == notation;
        let &(index, labels) =
            all.find(|it| notation.row_delimiters().is_some() && has_it(it.0))?;
        Some((self.id(index), labels))
    }

    pub fn restyle(&mut self, from: &Style, to: &Style) {
        for Entry { declaration, .. } in self.entries.own() {
            let is_tuple =
                self.directory.tuples.get(&declaration.arity) == Some(&declaration.index);
            let of = |style: &Style| if is_tuple { style.tuples } else { style.application };
            if declaration.notation == of(from) {
                declaration.notation = of(to);
            }
        }
    }

    pub fn seal(&mut self) {
        if self.entries.count() > self.entries.sealed() {
            self.entries.seal();
            self.sealed.push(Arc::new(std::mem::take(&mut self.directory)));
        }
    }

    pub fn sibling(&self) -> Self {
        let (entries, sealed) = (self.entries.sibling(), self.sealed.clone());
        Self { entries, sealed, directory: Directory::default(), ..*self }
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
        self.register(raw, name)
    }

    pub(crate) fn register(&mut self, raw: RawConstructor, name: &str) -> Constructor {
        let (arity, origin) = (self.graph.arity(raw), self.stamps.lasting_origin());
        let entry = self.constructors.add(raw, origin, name, arity, self.style.application);
        entry.constant = (arity == 0).then(|| self.graph.apply(raw, &[]));
        let (index, by_name) = (raw.index() as u32, &mut self.constructors.directory.by_name);
        by_name.entry(name.as_bytes().into()).or_default().insert(arity, index);
        self.constructors.id(index)
    }

    /// Declares a constructor without arguments, and gives its one type, which no rollback or
    /// reset removes. Each call declares a new one, even under a name that is taken: keep the
    /// type, or look the name up with [`Engine::find_constructor`].
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let (int, bool) = (engine.constant("int"), engine.constant("bool"));
    /// assert!(engine.unify(int, bool).is_err());
    /// ```
    pub fn constant(&mut self, name: &str) -> Type {
        let index = self.declare(name, 0).index();
        self.constructors.constant_id(index as usize)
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
        self.constructors.find(name.as_bytes(), arity)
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
        self.constructors.id(ARROW)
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

    /// Sets how a constructor is printed; at first it is as the [style](Engine::set_style) says.
    /// Where its arguments do not fit the notation, it is printed as a call.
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
        self.entry_mut(constructor)?.declaration.notation = to;
        Ok(())
    }

    /// Says, for each argument, whether the constructor only produces values of that type; at
    /// first none is covariant. Only [`Engine::generalize_restricted`] asks: see its example.
    pub fn set_covariant(&mut self, constructor: Constructor, to: &[bool]) -> Result<(), Error> {
        let arity = self.entry(constructor)?.declaration.arity as usize;
        if to.len() != arity {
            return Err(Error::arity(arity, to.len()));
        }
        self.entry_mut(constructor)?.covariant = to.into();
        Ok(())
    }

    pub(crate) fn tuple_constructor(&mut self, arity: u32) -> Constructor {
        if let Some(&index) = self.constructors.directories().find_map(|it| it.tuples.get(&arity)) {
            return self.constructors.id(index);
        }
        let (raw, origin) = (self.graph.declare(arity), self.stamps.lasting_origin());
        let entry = self.constructors.add(raw, origin, "*", arity, self.style.tuples);
        entry.covariant = vec![true; arity as usize];
        self.constructors.directory.tuples.insert(arity, raw.index() as u32);
        self.constructors.id(raw.index() as u32)
    }

    #[inline(always)]
    pub(crate) fn entry(&self, Constructor(id): Constructor) -> Result<&Entry, Error> {
        match self.constructors.entries.get(id.index as usize) {
            Some(entry) if id.index >= ARROW && id.origin == entry.origin => Ok(entry),
            _ => Err(self.stamps.refusal(id)),
        }
    }

    pub(crate) fn entry_mut(&mut self, constructor: Constructor) -> Result<&mut Entry, Error> {
        let index = self.entry(constructor)?.raw.index();
        match index < self.constructors.entries.sealed() {
            true => Err(Error::Shared),
            false => Ok(&mut self.constructors.entries[index]),
        }
    }
}
