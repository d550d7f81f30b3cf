//! Generalization.

use milner_generalize::is_quantified;
use milner_unify::{Failure, QUANTIFIED, Stencil};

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
        if self.graph.features().contexts {
            return Ok(self.generalize_all(scope, &[ty])?[0]);
        }
        let body = self.usable_inline(ty)?;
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
        self.generalize_qualified(scope, &[], types)
    }

    /// As [`Engine::generalize`], under the relaxed value restriction, for an expression that may
    /// have effects: it quantifies only the variables that are [covariant](Engine::set_covariant)
    /// wherever they occur. A rigid variable of the scope in any other place escapes. No variable
    /// of a [predicate](Engine::constrain) is quantified.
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
        let restricted = Generalization { scope, body, is_restricted: true };
        let scheme = match self.graph.features().contexts {
            true => self.quantify_restricted_in_context(restricted),
            false => self.quantify(restricted),
        };
        scheme.or_else(|failure| {
            self.check_deferred()?;
            Err(self.failed(failure, ty, ty, 0))
        })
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

    fn quantify_restricted_in_context(&mut self, what: Generalization) -> Result<Scheme, Failure> {
        self.restrict_predicates(what.scope)?;
        self.restrict(what)?;
        let body = self.qualify(what.scope, &[], what.body)?;
        self.quantify(Generalization { body, ..what })
    }

    #[inline(always)]
    pub(crate) fn quantify(&mut self, generalization: Generalization) -> Result<Scheme, Failure> {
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
