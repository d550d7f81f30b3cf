//! Reading types through `&self`, a layer at a time or whole.

use milner_unify::Shape;

use crate::layer::{Head, Layer};
use crate::{Constructor, Engine, Error, Labels, RawType, Type};

/// The outermost layer of a type, from [`Engine::view`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum View<'a> {
    /// A variable that is not bound. Variables that were made equal give the same id.
    Variable(Type),
    /// A variable that was generalized.
    Quantified(Type),
    /// A rigid variable, and its name.
    Rigid(Type, &'a str),
    /// A constructor applied to arguments: all that it takes, unless it is
    /// [partly applied](Engine::partial).
    Apply(Constructor, Arguments<'a>),
    /// A type of a higher kind that is not known, and the arguments that it is applied to.
    Application(Type, Arguments<'a>),
    /// A row's fields, in order of their labels and with the hidden ones of a label last, and its
    /// tail.
    Row(Labels, Vec<(&'a str, Type)>, Type),
    /// The row with no field.
    EmptyRow,
    /// A [quantifier](Engine::forall) of so many variables. [`Engine::open`] gives its body.
    Forall(u32),
    /// Only in a [fold](Engine::fold): a variable of a quantifier, by how many others lie between
    /// and by its place there.
    Bound(u32, u32),
    /// The [error type](Engine::error_type).
    Error,
    /// Only in a fold: this type, reached from inside itself.
    Recursive(Type),
}

/// The arguments in a [`View::Apply`], from left to right.
#[derive(Clone)]
pub struct Arguments<'a> {
    engine: &'a Engine,
    source: Source,
    left: std::ops::Range<u32>,
}

#[derive(Clone)]
enum Source {
    Node(RawType),
    List(smallvec::SmallVec<[RawType; 2]>),
}

impl Iterator for Arguments<'_> {
    type Item = Type;

    fn next(&mut self) -> Option<Type> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Type> {
        let (graph, index) = (&self.engine.graph, self.left.nth(skipped)?);
        Some(self.engine.stamp(match &self.source {
            Source::Node(of) => graph.resolve(graph.argument(*of, index)),
            Source::List(list) => list[index as usize],
        }))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}

impl ExactSizeIterator for Arguments<'_> {}

impl std::fmt::Debug for Arguments<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.clone()).finish()
    }
}

impl Engine {
    /// The id of what a type now stands for. For a variable, it is the same for all that were
    /// made equal to it.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let (a, b) = (engine.variable()?, engine.variable()?);
    /// engine.unify(a, b)?;
    /// assert_eq!(engine.resolve(a)?, engine.resolve(b)?);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn resolve(&self, ty: Type) -> Result<Type, Error> {
        Ok(self.stamp(self.readable(ty)?))
    }

    /// The outermost layer of what a type now stands for.
    ///
    /// ```
    /// # use milner_engine::{Engine, View};
    /// # let mut engine = Engine::new();
    /// let int = engine.constant("int");
    /// let ty = engine.parse("'a -> int")?;
    /// let View::Apply(constructor, mut arguments) = engine.view(ty)? else { panic!() };
    /// assert_eq!((constructor, arguments.nth(1)), (engine.arrow(), Some(int)));
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn view(&self, ty: Type) -> Result<View<'_>, Error> {
        let ty = self.readable(ty)?;
        match self.graph.shape(ty) {
            // However many arguments it has, this takes constant time.
            Shape::Apply(raw) if !raw.is_special() => {
                let (source, left) = (Source::Node(ty), 0..self.graph.argument_count(ty));
                let constructor = self.constructors.id(raw.index() as u32);
                Ok(View::Apply(constructor, Arguments { engine: self, source, left }))
            }
            _ => Ok(self.view_of(ty, self.layer(ty)?)),
        }
    }

    /// Computes a value for a type from the leaves up. `combine` sees each shared part once,
    /// with the values of its parts (a row's tail is last, and an applied type first), so a value should be cheap to clone.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let ty = engine.parse("('a -> 'b) -> 'a")?;
    /// let size = engine.fold(ty, |_, sizes: &[u64]| 1 + sizes.iter().sum::<u64>())?;
    /// assert_eq!(size, 5);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn fold<T: Clone>(
        &self,
        ty: Type,
        mut combine: impl FnMut(View<'_>, &[T]) -> T,
    ) -> Result<T, Error> {
        let (mut values, mut arguments) = (Vec::<T>::new(), Vec::new());
        self.post_order(&[self.readable(ty)?], |node, layer, positions| {
            arguments.clear();
            arguments.extend(positions.iter().map(|&at| values[at as usize].clone()));
            values.push(combine(self.view_of(node, layer), &arguments));
        })?;
        Ok(values.pop().expect("the root comes last"))
    }

    /// The variables of a type, of all three kinds, each once and in order of first appearance.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let (a, b) = (engine.variable()?, engine.variable()?);
    /// let ty = ty!(engine, b -> a -> b)?;
    /// assert_eq!(engine.variables(ty)?, [b, a]);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn variables(&self, ty: Type) -> Result<Vec<Type>, Error> {
        Ok(self.variables_under(self.readable(ty)?)?.into_iter().map(|ty| self.stamp(ty)).collect())
    }

    fn view_of(&self, ty: RawType, Layer { head, parts }: Layer) -> View<'_> {
        let (count, first) = (parts.len() as u32, parts.first().map(|&ty| self.stamp(ty)));
        let from = |start, parts| Arguments {
            engine: self,
            source: Source::List(parts),
            left: start..count,
        };
        match head {
            Head::Variable => self.view_variable(ty),
            Head::Declared(raw) => {
                View::Apply(self.constructors.id(raw.index() as u32), from(0, parts))
            }
            Head::Applied => View::Application(first.expect("it is applied"), from(1, parts)),
            Head::Row(kind, labels) => {
                let fields = labels.iter().map(|&label| self.names.label(label));
                let fields = fields.zip(parts.iter().map(|&ty| self.stamp(ty))).collect();
                View::Row(kind, fields, self.stamp(parts[labels.len()]))
            }
            Head::Empty => View::EmptyRow,
            Head::Forall(count) => View::Forall(count),
            Head::Bound(depth, index) => View::Bound(depth, index),
            Head::Recursive => View::Recursive(self.stamp(ty)),
            // Predicates are at the top of a scheme, and in no type.
            Head::Error | Head::Qualified => View::Error,
        }
    }

    pub(crate) fn view_variable(&self, resolved: RawType) -> View<'_> {
        let (ty, name) = (self.stamp(resolved), self.names.get(self.graph.tag(resolved)));
        match self.graph.shape(resolved) {
            _ if self.is_quantified(resolved) => View::Quantified(ty),
            Shape::Rigid => View::Rigid(ty, name.unwrap_or_default()),
            _ => View::Variable(ty),
        }
    }
}
