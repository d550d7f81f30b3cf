//! Aliases, types of higher kinds, recursive types and the error type.

use milner_unify::{Failure, Graph, Shape};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Constructor, Engine, Error, RawType, Type};

impl Engine {
    /// Declares a constructor that stands for `body`, with its arguments in place of `parameters`,
    /// which are distinct variables and all those of the body. It is printed by name, and is
    /// expanded only where unification needs that.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let (int, a) = (engine.constant("int"), engine.variable()?);
    /// let body = ty!(engine, a -> a)?;
    /// let endo = engine.declare_alias("endo", &[a], body)?;
    /// let (named, plain) = (ty!(engine, endo(_))?, ty!(engine, int -> int)?);
    /// engine.unify(named, plain)?;
    /// assert_eq!(engine.print(named)?, "int endo");
    /// let expansion = engine.expand(named)?;
    /// assert_eq!(engine.print(expansion)?, "int -> int");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn declare_alias(
        &mut self,
        name: &str,
        parameters: &[Type],
        body: Type,
    ) -> Result<Constructor, Error> {
        self.check_deferred()?;
        let (body, variables) = (self.readable(body)?, self.distinct_variables(parameters)?);
        let numbers: FxHashMap<RawType, u32> = variables.into_iter().zip(0..).collect();
        if self.variables_under(body)?.iter().any(|variable| !numbers.contains_key(variable)) {
            return Err(Error::NotClosed);
        }
        let leaf = |graph: &mut Graph, ty| numbers.get(&ty).map(|&at| graph.parameter(at, 0));
        let template = match self.graph.rewrite_live(body, leaf, Graph::freeze_like) {
            Err(Failure::Cycle(..)) => Err(Error::Unsupported("an alias of a recursive type")),
            template => template.map_err(Error::stopped),
        };
        let raw = self.graph.declare_alias(parameters.len() as u32, template?);
        Ok(self.register(raw, name))
    }

    /// The type with aliases expanded until its outermost layer is none. See
    /// [`Engine::declare_alias`] for an example.
    pub fn expand(&mut self, ty: Type) -> Result<Type, Error> {
        let raw = self.usable(ty)?;
        let expansion = self.graph.expand(raw).map_err(Error::stopped)?;
        Ok(self.stamp(expansion))
    }

    /// A constructor with at most as many arguments as it takes, such as `list` or `either e`.
    /// An alias must have them all.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let (list, int) = (engine.declare("list", 1), engine.constant("int"));
    /// let unapplied = engine.partial(list, &[])?;
    /// let applied = engine.application(unapplied, int)?;
    /// assert_eq!(engine.print_all(&[unapplied, applied])?, ["list", "int list"]);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn partial(&mut self, constructor: Constructor, arguments: &[Type]) -> Result<Type, Error> {
        let entry = self.entry(constructor)?;
        let raw = entry.raw;
        if raw.is_alias() || arguments.len() >= entry.declaration.arity as usize {
            return self.apply_slowly(constructor, arguments);
        }
        let arguments = self.all_usable(arguments)?;
        self.spend(1 + arguments.len() as u32)?;
        let ty = self.graph.partial(raw, &arguments);
        Ok(self.stamp(ty))
    }

    /// A type of a higher kind, most often a variable, applied to one more argument. It unifies
    /// with any constructor that has a last argument. Kinds are the host's to check.
    ///
    /// ```
    /// # use milner_engine::{Engine, Style};
    /// # let mut engine = Engine::new();
    /// engine.set_style(Style::haskell());
    /// let (_, _) = (engine.declare("Either", 2), engine.constant("Int"));
    /// let (m, a) = (engine.variable()?, engine.variable()?);
    /// let (action, known) = (engine.application(m, a)?, engine.parse("Either e Int")?);
    /// engine.unify(action, known)?;
    /// assert_eq!(engine.print_all(&[m, a])?, ["Either a", "Int"]);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn application(&mut self, function: Type, argument: Type) -> Result<Type, Error> {
        let (function, argument) = (self.usable(function)?, self.usable(argument)?);
        self.spend(1)?;
        let ty = self.graph.application(function, argument);
        Ok(self.stamp_new(ty))
    }

    /// The type of an expression that had a mistake. It unifies with any type and makes that
    /// type's variables the error type too, and a predicate on it is dropped. So the mistake leads
    /// to no other.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let (int, unbound) = (engine.constant("int"), engine.error_type());
    /// let call = ty!(engine, int -> _)?;
    /// engine.unify(unbound, call)?;
    /// assert_eq!(engine.print(call)?, "int -> <error>");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn error_type(&mut self) -> Type {
        let error = self.graph.error();
        self.stamp(error)
    }

    /// From now on, lets a type contain itself anywhere under a constructor or in a row's field.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// engine.allow_cycles()?;
    /// let (once, twice) = (engine.parse("'a -> 'b as 'b")?, engine.parse("'a -> 'a -> 'b as 'b")?);
    /// engine.unify(once, twice)?;
    /// assert_eq!(engine.print(once)?, "('a -> 'b as 'b)");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn allow_cycles(&mut self) -> Result<(), Error> {
        self.check_deferred()?;
        self.graph.allow_cycles(None);
        Ok(())
    }

    /// From now on, lets a type contain itself if this constructor, which is no alias, lies on
    /// the way.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let object = engine.declare("object", 1);
    /// engine.allow_cycles_under(object)?;
    /// assert!(engine.parse("('a -> 'b) object as 'b").is_ok());
    /// assert!(engine.parse("'a object -> 'b as 'b").is_err());
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn allow_cycles_under(&mut self, constructor: Constructor) -> Result<(), Error> {
        let raw = self.entry_mut(constructor)?.raw;
        if raw.is_alias() {
            return Err(Error::Unsupported("a cycle that only an alias guards"));
        }
        self.check_deferred()?;
        self.graph.allow_cycles(Some(raw));
        Ok(())
    }

    pub(crate) fn distinct_variables(&self, types: &[Type]) -> Result<Vec<RawType>, Error> {
        let all: Vec<_> = types.iter().map(|&ty| self.readable(ty)).collect::<Result<_, _>>()?;
        let has_structure = all.iter().any(|&ty| matches!(self.graph.shape(ty), Shape::Apply(_)));
        match has_structure || FxHashSet::from_iter(all.iter().copied()).len() < all.len() {
            true => Err(Error::Unsupported("a parameter that is not a variable of its own")),
            false => Ok(all),
        }
    }
}
