//! Generalization and instantiation.

use milner_generalize::is_quantified;
use milner_unify::{Failure, QUANTIFIED, Shape, Stencil};

use crate::deferred::{Deferred, Generalization};
use crate::ids::Kind;
use crate::{Engine, Error, RawType, Scheme, Scope, Type};

/// The type under a scheme's quantifier.
#[derive(Clone, Copy)]
pub(crate) enum Body {
    /// A constant, or a live type in which the quantified parts are marked.
    Live(RawType),
    Closed(Stencil),
}

impl Body {
    pub fn root(self) -> RawType {
        match self {
            Self::Live(root) => root,
            Self::Closed(stencil) => stencil.body(),
        }
    }
}

impl Engine {
    /// Closes a scope, and quantifies the variables of `ty`, rigid ones too, that were made in
    /// it and that nothing outside it has come to contain. It never scans the environment.
    ///
    /// The types made in the scope can still be read. A unification that would change a
    /// quantified variable through one of them is an [`Error::Quantified`].
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let outer = engine.variable()?;
    /// let scope = engine.enter()?;
    /// let ty = ty!(engine, _ -> outer)?;
    /// let scheme = engine.generalize(scope, ty)?;
    /// assert_eq!(engine.print_scheme(scheme)?, "'a -> '_weak1");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    #[inline]
    pub fn generalize(&mut self, scope: Scope, ty: Type) -> Result<Scheme, Error> {
        let body = self.usable(ty)?;
        let scope = self.close_scope(scope)?;
        self.quantify(Generalization { scope, body, is_restricted: false })
            .map_err(|failure| self.blame_deferred(failure))
    }

    /// As [`Engine::generalize`], for the several names of one pattern or recursive group.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let scope = engine.enter()?;
    /// let a = engine.variable()?;
    /// let types = [ty!(engine, a -> a)?, ty!(engine, (_, a))?];
    /// let schemes = engine.generalize_all(scope, &types)?;
    /// assert_eq!(engine.print_scheme(schemes[1])?, "'a * 'b");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn generalize_all(&mut self, scope: Scope, types: &[Type]) -> Result<Vec<Scheme>, Error> {
        let bodies = self.all_usable(types)?;
        let scope = self.close_scope(scope)?;
        let quantify = |body| self.quantify(Generalization { scope, body, is_restricted: false });
        let schemes: Result<_, _> = bodies.into_iter().map(quantify).collect();
        schemes.map_err(|failure| self.blame_deferred(failure))
    }

    /// As [`Engine::generalize`], under the relaxed value restriction, for an expression that may
    /// have effects: it quantifies only the variables that are [covariant](Engine::set_covariant)
    /// wherever they occur. A rigid variable of the scope in any other place escapes.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let (list, cell) = (engine.declare("list", 1), engine.declare("ref", 1));
    /// engine.set_covariant(list, &[true])?;
    /// let scope = engine.enter()?;
    /// let ty = ty!(engine, (list(_), cell(_)))?;
    /// let scheme = engine.generalize_restricted(scope, ty)?;
    /// assert_eq!(engine.print_scheme(scheme)?, "'a list * '_weak1 ref");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn generalize_restricted(&mut self, scope: Scope, ty: Type) -> Result<Scheme, Error> {
        let body = self.usable(ty)?;
        let scope = self.close_scope(scope)?;
        self.quantify(Generalization { scope, body, is_restricted: true }).or_else(|failure| {
            self.check_deferred()?;
            Err(self.failed(failure, ty, ty, 0))
        })
    }

    /// The scheme's type with a new variable for each quantified one. The parts without any are
    /// shared, not copied.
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
            None => self.copy(scheme),
        }
    }

    #[inline(never)]
    fn copy(&mut self, scheme: Scheme) -> Result<Type, Error> {
        let instance = match self.body_of(scheme)? {
            Body::Closed(stencil) => {
                self.spend(stencil.node_count())?;
                self.graph.stamp(stencil)
            }
            Body::Live(body) => self.graph.copy_quantified(body).map_err(Error::stopped)?,
        };
        Ok(self.stamp(instance))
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
        let first = self.graph.live_count() as u32;
        let instance = self.copy(scheme)?;
        let (mut variables, is_new) = (Vec::new(), |ty: RawType| ty.index() >= first as usize);
        let (mut pending, visit) = (vec![self.node_of(instance.0)?], self.graph.start_visit());
        while let Some(ty) = pending.pop() {
            if !ty.is_frozen() && is_new(ty) && self.graph.first_visit(visit, ty) {
                variables.extend((self.graph.shape(ty) == Shape::Variable).then(|| self.stamp(ty)));
                pending.extend(self.graph.arguments(ty).rev());
            }
        }
        Ok((instance, variables))
    }

    #[inline(always)]
    pub(crate) fn body_of(&self, Scheme(id): Scheme) -> Result<Body, Error> {
        let body = match id.kind() {
            Kind::Closed => self.kept.closed.get(id).map(Body::Closed),
            Kind::Weak => self.kept.weak.get(id).map(Body::Live),
            _ => {
                let node = self.recent_node(id).map_or_else(|| self.node_of(id), Ok)?;
                let is_wrapped = self.graph.applies(node, self.constructors.quantifier);
                Some(Body::Live(if is_wrapped { self.graph.argument(node, 0) } else { node }))
            }
        };
        body.ok_or_else(|| self.stamps.refusal(id))
    }

    /// Whether a part of a scheme, kept or not, is or contains a quantified variable.
    pub(crate) fn is_quantified(&self, resolved: RawType) -> bool {
        resolved.is_template() || is_quantified(&self.graph, resolved)
    }

    #[inline(always)]
    fn quantify(&mut self, generalization: Generalization) -> Result<Scheme, Failure> {
        self.graph.spend(1)?;
        self.mark_quantified(generalization)?;
        if let Some(Deferred::Waiting(waiting)) = self.deferred.as_deref_mut() {
            waiting.note(generalization);
        }
        // The wrapper is quantified, so one test keeps both it and a generalized type from use.
        let level = self.graph.current_level();
        self.graph.set_current_level(QUANTIFIED);
        let wrapped = self.graph.apply_plain(self.constructors.quantifier, &[generalization.body]);
        self.graph.set_current_level(level);
        Ok(self.stamp_new(wrapped).into())
    }

    #[inline(always)]
    pub(crate) fn mark_quantified(&mut self, what: Generalization) -> Result<(), Failure> {
        if what.is_restricted {
            self.restrict(what)?;
        }
        self.generalizer.generalize(&mut self.graph, what.scope, what.body).map(drop)
    }

    fn restrict(&mut self, what: Generalization) -> Result<(), Failure> {
        let entries = &self.constructors.entries;
        let is_covariant = |constructor: milner_unify::Constructor, index: u32| {
            entries[constructor.index()].covariant.get(index as usize) == Some(&true)
        };
        self.graph.atomically(|graph| {
            self.generalizer.restrict(graph, what.scope, what.body, is_covariant)
        })
    }
}
