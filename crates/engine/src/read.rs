//! Reading types through `&self`, a layer at a time or whole.

use milner_unify::Shape;
use rustc_hash::FxHashMap;

use crate::{Constructor, Engine, Error, RawType, Type};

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
    /// A constructor applied to arguments.
    Apply(Constructor, Arguments<'a>),
}

/// The arguments in a [`View::Apply`], from left to right.
#[derive(Clone)]
pub struct Arguments<'a> {
    engine: &'a Engine,
    of: RawType,
    left: std::ops::Range<u32>,
}

impl Iterator for Arguments<'_> {
    type Item = Type;

    fn next(&mut self) -> Option<Type> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Type> {
        let graph = &self.engine.graph;
        let argument = graph.argument(self.of, self.left.nth(skipped)?);
        Some(self.engine.stamp(graph.resolve(argument)))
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

/// The position of each resolved node in a walk.
pub(crate) type Positions = FxHashMap<RawType, u32>;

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
        Ok(self.view_of(self.readable(ty)?))
    }

    /// Computes a value for a type from the leaves up. `combine` sees each shared part once,
    /// with the values of its arguments, so a value should be cheap to clone.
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
        self.post_order(&[self.readable(ty)?], |node, positions| {
            arguments.clear();
            arguments.extend(positions.iter().map(|&at| values[at as usize].clone()));
            values.push(combine(self.view_of(node), &arguments));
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
        let mut variables = Vec::new();
        self.post_order(&[self.readable(ty)?], |node, _| {
            if !matches!(self.graph.shape(node), Shape::Apply(_)) {
                variables.push(self.stamp(node));
            }
        })?;
        Ok(variables)
    }

    pub(crate) fn view_of(&self, resolved: RawType) -> View<'_> {
        let ty = self.stamp(resolved);
        match self.graph.shape(resolved) {
            Shape::Apply(constructor) => View::Apply(
                self.constructors.id(constructor.index() as u32),
                Arguments {
                    engine: self,
                    of: resolved,
                    left: 0..self.graph.argument_count(resolved),
                },
            ),
            _ if self.is_quantified(resolved) => View::Quantified(ty),
            Shape::Rigid => {
                View::Rigid(ty, self.names.get(self.graph.tag(resolved)).unwrap_or_default())
            }
            _ => View::Variable(ty),
        }
    }

    /// Visits each resolved node under the roots once, after its arguments and with their
    /// positions in the walk.
    pub(crate) fn post_order(
        &self,
        roots: &[RawType],
        mut visit: impl FnMut(RawType, &[u32]),
    ) -> Result<Positions, Error> {
        const OPEN: u32 = u32::MAX;
        let (mut positions, mut count) = (Positions::default(), 0);
        // Each open node with how many arguments it has entered, and the positions of those.
        let (mut path, mut finished) = (Vec::<(RawType, u32)>::new(), Vec::new());
        for &root in roots {
            if *positions.entry(root).or_insert(OPEN) == OPEN {
                path.push((root, 0));
            }
            while let Some((node, entered)) = path.last_mut() {
                if *entered < self.graph.argument_count(*node) {
                    let argument = self.graph.resolve(self.graph.argument(*node, *entered));
                    *entered += 1;
                    match positions.get(&argument) {
                        Some(&OPEN) => return Err(Error::Unchecked),
                        Some(&position) => finished.push(position),
                        None => {
                            positions.insert(argument, OPEN);
                            path.push((argument, 0));
                        }
                    }
                    continue;
                }
                let start = finished.len() - *entered as usize;
                visit(*node, &finished[start..]);
                positions.insert(*node, count);
                finished.truncate(start);
                finished.push(count);
                count += 1;
                path.pop();
            }
            finished.clear();
        }
        Ok(positions)
    }
}
