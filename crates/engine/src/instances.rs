//! Instantiation.

use milner_unify::{Failure, Form, HIGHEST_LEVEL};
use rustc_hash::FxHashSet;

use crate::schemes::Body;
use crate::{Engine, Error, Instance, RawType, Scheme, Type};

impl Engine {
    /// The scheme's type with a new variable for each quantified one. The parts without any are
    /// shared, not copied. Its [predicates](Engine::constrain) come back, and wait.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let id = engine.parse_scheme("'a -> 'a")?;
    /// let uses = [engine.instantiate(id)?, engine.instantiate(id)?];
    /// assert_eq!(engine.print_all(&uses)?, ["'a -> 'a", "'b -> 'b"]);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    #[inline(always)]
    pub fn instantiate(&mut self, scheme: Scheme) -> Result<Type, Error> {
        match self.recent_node(scheme.0).and_then(|node| self.graph.find_unquantified(node)) {
            Some(_) => Ok(Type(scheme.0)),
            None => self.instantiate_slowly(scheme),
        }
    }

    #[inline(never)]
    fn instantiate_slowly(&mut self, scheme: Scheme) -> Result<Type, Error> {
        if self.graph.features().contexts {
            return self.instantiate_in_context(scheme);
        }
        let instance = self.copy(scheme)?;
        Ok(self.stamp(instance))
    }

    #[inline(never)]
    fn instantiate_in_context(&mut self, scheme: Scheme) -> Result<Type, Error> {
        self.constrained_instance(scheme, false).map(|(ty, _)| ty)
    }

    /// As [`Engine::instantiate`], and gives the new variables too, in order of first appearance.
    /// Once inference is over they are the types that this use was instantiated at.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// # engine.constant("int");
    /// # engine.constant("bool");
    /// let first = engine.parse_scheme("'a * 'b -> 'a")?;
    /// let (callee, arguments) = engine.instantiate_listing(first)?;
    /// let call = engine.parse("int * bool -> _")?;
    /// engine.unify(callee, call)?;
    /// assert_eq!(engine.print_all(&arguments)?, ["int", "bool"]);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn instantiate_listing(&mut self, scheme: Scheme) -> Result<(Type, Vec<Type>), Error> {
        self.constrained_instance(scheme, true)
    }

    /// As [`Engine::instantiate_listing`], and hands the predicates to the host, which can give
    /// each a tag or a dictionary of its own.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let (_, _) = (engine.declare("eq", 1), engine.declare("show", 1));
    /// let scheme = engine.parse_scheme("('a eq, 'b show) => 'a -> 'b")?;
    /// let instance = engine.instantiate_qualified(scheme)?;
    /// assert_eq!(engine.print_all(&instance.context)?, ["'a eq", "'b show"]);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn instantiate_qualified(&mut self, scheme: Scheme) -> Result<Instance, Error> {
        self.instance(scheme, true)
    }

    /// The instance of a scheme that is `ty`, if there is one that binds no variable of `ty` or of
    /// the scheme. Unlike [`Engine::match_scheme`], it can expand aliases and split rows.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let (_, _) = (engine.declare("eq", 1), engine.declare("list", 1));
    /// let lists = engine.parse_scheme("'a eq => 'a list eq")?;
    /// let (wanted, unknown) = (engine.parse("('a * 'b) list eq")?, engine.parse("'a eq")?);
    /// let instance = engine.match_instance(lists, wanted)?.unwrap();
    /// assert_eq!(engine.print(instance.context[0])?, "('a * 'b) eq");
    /// assert_eq!(engine.match_instance(lists, unknown)?, None);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn match_instance(&mut self, scheme: Scheme, ty: Type) -> Result<Option<Instance>, Error> {
        self.check_deferred()?;
        let (target, first) = (self.usable(ty)?, self.graph.live_count());
        // The new variables must be able to take any part of the target, but no variable that a
        // quantifier inside it binds: those have the highest level.
        let level = self.graph.current_level();
        self.graph.set_current_level(HIGHEST_LEVEL - 1);
        let instance = self.instance(scheme, true);
        self.graph.set_current_level(level);
        let (instance, mut fixed) = (instance?, Vec::new());
        let pattern = self.node_of(instance.ty.0)?;
        for side in [pattern, target] {
            fixed.extend(self.graph.variables_of(side).map_err(Error::stopped)?);
        }
        fixed.retain(|variable| variable.index() < first);
        let matched = self.graph.unify_fixing(pattern, target, &fixed);
        self.graph.discard_lowerings();
        if let Err(failure @ (Failure::Limit(_) | Failure::Quantified)) = matched {
            return Err(Error::stopped(failure));
        }
        self.graph.lower_new(first, level);
        Ok(matched.ok().map(|()| instance))
    }

    /// An instance whose predicates wait in the engine.
    fn constrained_instance(
        &mut self,
        scheme: Scheme,
        lists: bool,
    ) -> Result<(Type, Vec<Type>), Error> {
        let Instance { ty, arguments, context } = self.instance(scheme, lists)?;
        context.into_iter().try_for_each(|predicate| self.constrain(predicate, 0))?;
        Ok((ty, arguments))
    }

    fn instance(&mut self, scheme: Scheme, lists: bool) -> Result<Instance, Error> {
        let first = self.graph.live_count();
        let whole = self.copy(scheme)?;
        let copied = first..self.graph.live_count();
        let arguments = if lists { self.new_variables(whole, first)? } else { Vec::new() };
        let (mut context, ty) = self.split_context(whole);
        context.retain(|&ty| self.graph.form(self.graph.resolve(ty)) == Some(Form::Declared));
        let ty = self.stamp(ty);
        if self.graph.features().unique_rows && !copied.is_empty() {
            self.note_rows(copied.clone());
            self.making(ty, |graph| graph.restrict_rows(copied))?;
        }
        Ok(Instance {
            ty,
            arguments,
            context: context.into_iter().map(|it| self.stamp(it)).collect(),
        })
    }

    #[inline(always)]
    fn copy(&mut self, scheme: Scheme) -> Result<RawType, Error> {
        match self.body_of(scheme)? {
            Body::Closed(stencil) => {
                self.spend(stencil.node_count())?;
                Ok(self.graph.stamp(stencil))
            }
            Body::Live(body) => self.graph.copy_quantified(body).map_err(Error::stopped),
        }
    }

    /// The variables of a type that are at index `first` or past it, under nodes that are too.
    fn new_variables(&self, root: RawType, first: usize) -> Result<Vec<Type>, Error> {
        let (mut variables, mut pending, mut seen) = (Vec::new(), vec![root], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            if !ty.is_frozen() && ty.index() >= first && seen.insert(ty) {
                variables.extend(self.graph.form(ty).is_none().then(|| self.stamp(ty)));
                pending.extend(self.layer(ty)?.parts.into_iter().rev());
            }
        }
        Ok(variables)
    }
}
