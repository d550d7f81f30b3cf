//! Quantifiers inside types, for first-class polymorphism.

use milner_unify::{Failure, Graph, MOST_NUMBERED, Shape};
use rustc_hash::FxHashSet;

use crate::{Engine, Error, Limit, RawType, Scheme, Type};

fn open(
    graph: &mut Graph,
    ty: RawType,
    make: fn(&mut Graph) -> RawType,
) -> Result<(RawType, Vec<RawType>), Failure> {
    let expansion = graph.expand(ty)?;
    let (body, made) = graph.open(expansion, make)?;
    Ok((if body == expansion { ty } else { body }, made))
}

/// Whether a type has one of these variables, other than where an alias drops it.
fn depends_on(
    graph: &mut Graph,
    root: RawType,
    variables: &FxHashSet<RawType>,
) -> Result<bool, Failure> {
    let (mut pending, mut seen) = (vec![root], FxHashSet::default());
    while let Some(ty) = pending.pop().map(|ty| graph.resolve(ty)) {
        graph.spend(1)?;
        match graph.shape(ty) {
            Shape::Apply(constructor) if !ty.is_frozen() && seen.insert(ty) => {
                let used = |index: &u32| graph.uses_argument(constructor, *index);
                let indexes = (0..graph.argument_count(ty)).filter(used);
                pending.extend(indexes.map(|index| graph.argument(ty, index)));
            }
            _ if variables.contains(&ty) => return Ok(true),
            _ => {}
        }
    }
    Ok(false)
}

fn skolem(graph: &mut Graph) -> RawType {
    graph.rigid(0)
}

impl Engine {
    /// The type that quantifies these variables, rigid or not, over a copy of `body`. The
    /// variables themselves stay as they are. Those that the body lacks are left out, and a
    /// quantifier at its top is merged with this one.
    ///
    /// Two such types unify if they are equal but for the names and order of their variables. An
    /// unknown inside one can never come to contain a variable that it binds.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let a = engine.variable()?;
    /// let body = ty!(engine, a -> a)?;
    /// let id = engine.forall(&[a], body)?;
    /// let consumer = ty!(engine, id -> a)?;
    /// assert_eq!(engine.print(consumer)?, "('a. 'a -> 'a) -> 'b");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn forall(&mut self, variables: &[Type], body: Type) -> Result<Type, Error> {
        let (raw, given) = (self.usable(body)?, self.distinct_variables(variables)?);
        // A copy of a cycle would outlast the deferred equation that made it.
        if self.deferred.is_some()
            && (self.graph.features().cycles || self.variables(body).is_err())
        {
            self.check_deferred()?;
        }
        let (inner, merged) = self.making(body, |graph| open(graph, raw, Graph::variable))?;
        let (inner, given) = (self.graph.find(inner), FxHashSet::from_iter(given));
        if !depends_on(&mut self.graph, inner, &given).map_err(Error::stopped)? {
            return Ok(body);
        }
        let mut bound = self.variables_under(inner)?;
        let merged = FxHashSet::from_iter(merged);
        bound.retain(|variable| given.contains(variable) || merged.contains(variable));
        (bound.len() <= MOST_NUMBERED as usize).then_some(()).ok_or(Error::Limit(Limit::Nodes))?;
        let ty = self.making(body, |graph| graph.forall(&bound, inner))?;
        Ok(self.stamp(ty))
    }

    /// A scheme as a type, with a [quantifier](Engine::forall) if it has variables to quantify.
    /// A type cannot ask for predicates, so the scheme must have none.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let first = engine.parse_scheme("'a * 'b -> 'a")?;
    /// let first = engine.scheme_type(first)?;
    /// assert_eq!(engine.print(first)?, "'a 'b. 'a * 'b -> 'a");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn scheme_type(&mut self, scheme: Scheme) -> Result<Type, Error> {
        if self.has_context(scheme)? {
            return Err(Error::Unsupported("a quantifier with predicates inside a type"));
        }
        let (body, variables) = self.instantiate_listing(scheme)?;
        if variables.is_empty() { Ok(body) } else { self.forall(&variables, body) }
    }

    /// The body of a quantified type with new variables for those that it binds, and those
    /// variables. Any other type is given back.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let id = engine.parse("'a. 'a -> 'a")?;
    /// let (instance, variables) = engine.open(id)?;
    /// assert_eq!(engine.variables(instance)?, variables);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn open(&mut self, ty: Type) -> Result<(Type, Vec<Type>), Error> {
        self.open_with(ty, Graph::variable)
    }

    /// As [`Engine::open`], with [rigid](Engine::rigid) variables of the current scope. Enter one
    /// first, so that their escape is reported.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let (id, outside) = (engine.parse("'a. 'a -> 'a")?, engine.parse("'b -> 'b")?);
    /// let scope = engine.enter()?;
    /// let (expected, _) = engine.skolemize(id)?;
    /// assert!(engine.unify(outside, expected).is_err());
    /// engine.leave(scope)?;
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn skolemize(&mut self, ty: Type) -> Result<(Type, Vec<Type>), Error> {
        self.open_with(ty, skolem)
    }

    /// Makes `expected` an instance of `found`, or fails and changes nothing: `found` must be at
    /// least as polymorphic. Only the outermost quantifiers are opened.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let (any, id) = (engine.parse("'a 'b. 'a -> 'b")?, engine.parse("'a. 'a -> 'a")?);
    /// engine.subsume(any, id, 0)?;
    /// assert!(engine.subsume(id, any, 0).is_err());
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn subsume(&mut self, found: Type, expected: Type, tag: u64) -> Result<(), Error> {
        self.check_deferred()?;
        let (left, right) = (self.usable(found)?, self.usable(expected)?);
        let scope = self.enter()?;
        let solved = self.recording(tag, |graph| {
            let (right, _) = open(graph, right, skolem)?;
            let (left, _) = open(graph, left, Graph::variable)?;
            graph.unify_batched(left, right)?;
            graph.finish_batch()
        });
        let solved = solved.map_err(|failure| self.failed(failure, found, expected, tag));
        self.leave(scope).and(solved)
    }

    fn open_with(
        &mut self,
        ty: Type,
        make: fn(&mut Graph) -> RawType,
    ) -> Result<(Type, Vec<Type>), Error> {
        let raw = self.usable(ty)?;
        let (body, made) = self.making(ty, |graph| open(graph, raw, make))?;
        Ok((self.stamp(body), made.into_iter().map(|variable| self.stamp(variable)).collect()))
    }
}
