//! Scopes, generalization and instantiation.

use milner_generalize::{Scheme as RawScheme, Scope as RawScope};
use milner_unify::Shape;
use rustc_hash::FxHashMap;

use crate::ids::Id;
use crate::{Engine, Error, RawType, Scheme, Scope, Type};

#[derive(Clone, Copy, Debug)]
struct EnteredScope {
    id: Id,
    raw: RawScope,
    parent: Option<u32>,
}

/// Which scopes were open at some time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ScopeMark {
    entered: usize,
    innermost: Option<u32>,
}

#[derive(Debug, Default)]
pub(crate) struct Schemes {
    /// The open scopes, and the closed ones that a rollback could open again.
    entered: Vec<EnteredScope>,
    innermost: Option<u32>,
    /// How many variables each kept scheme quantifies, by its body.
    kept: FxHashMap<RawType, u32>,
}

impl Schemes {
    pub fn mark(&self) -> ScopeMark {
        ScopeMark { entered: self.entered.len(), innermost: self.innermost }
    }

    pub fn return_to(&mut self, mark: ScopeMark) {
        self.entered.truncate(mark.entered);
        self.innermost = mark.innermost;
    }
}

impl Engine {
    /// Opens a scope, before the right-hand side of a `let` is typed. Scopes nest, and closing
    /// one closes those opened after it. See [`Engine::generalize`] for an example.
    pub fn enter(&mut self) -> Result<Scope, Error> {
        let raw = self.generalizer.enter(&mut self.graph).map_err(Error::stopped)?;
        let id = self.stamps.issue(self.schemes.entered.len());
        let parent = self.schemes.innermost.replace(id.index);
        self.schemes.entered.push(EnteredScope { id, raw, parent });
        Ok(Scope(id))
    }

    /// Closes a scope and generalizes nothing: its variables join the enclosing scope. This is
    /// the plain value restriction, and the way out after an error.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let scope = engine.enter()?;
    /// let ty = engine.parse("'a -> 'a")?;
    /// engine.leave(scope)?;
    /// assert_eq!(engine.print_scheme(ty.into())?, "'_weak1 -> '_weak1");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn leave(&mut self, scope: Scope) -> Result<(), Error> {
        self.close_scope(scope).map(drop)
    }

    /// Closes a scope, and quantifies the variables of `ty`, rigid ones too, that were made in
    /// it and that nothing outside it has come to contain. It never scans the environment.
    ///
    /// The types made in the scope can still be read, but are not to be unified again. For a part
    /// of `ty` that is an [`Error::Quantified`]; any other may make the scheme less general.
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
    pub fn generalize(&mut self, scope: Scope, ty: Type) -> Result<Scheme, Error> {
        let body = self.usable(ty)?;
        let scope = self.close_scope(scope)?;
        self.quantify(scope, body)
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
        bodies.into_iter().map(|body| self.quantify(scope, body)).collect()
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
        let entries = &self.constructors.entries;
        let is_covariant = |constructor: milner_unify::Constructor, index: u32| {
            entries[constructor.index()].covariant.get(index as usize) == Some(&true)
        };
        let snapshot = self.graph.snapshot();
        let restricted = (self.generalizer.restrict(&mut self.graph, scope, body, is_covariant))
            .and_then(|()| self.graph.settle_levels(0));
        if let Err(failure) = restricted {
            self.graph.rollback(snapshot);
            return Err(self.failed(failure, ty, ty, 0));
        }
        self.graph.commit(snapshot);
        self.quantify(scope, body)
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
    pub fn instantiate(&mut self, scheme: Scheme) -> Result<Type, Error> {
        let (scheme, before) = (self.scheme_of(scheme)?, self.graph.live_count());
        let instance = self.generalizer.instantiate(&mut self.graph, scheme);
        self.finish_instance(instance.map_err(Error::stopped)?, before)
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
        let (scheme, before) = (self.scheme_of(scheme)?, self.graph.live_count());
        let listed = self.generalizer.instantiate_listing(&mut self.graph, scheme);
        let (instance, variables) = listed.map_err(Error::stopped)?;
        let variables: Vec<RawType> = variables.collect();
        let variables = variables.into_iter().map(|variable| self.stamp(variable)).collect();
        Ok((self.finish_instance(instance, before)?, variables))
    }

    /// A copy of a scheme that no rollback or reset removes, as for a prelude. The scheme must
    /// quantify all its variables. Equal copies share their memory, which is never freed.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let scope = engine.enter()?;
    /// let ty = engine.parse("'a -> 'a")?;
    /// let id = engine.generalize(scope, ty)?;
    /// let id = engine.keep(id)?;
    /// engine.reset();
    /// assert_eq!(engine.print_scheme(id)?, "'a -> 'a");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn keep(&mut self, scheme: Scheme) -> Result<Scheme, Error> {
        let scheme = self.scheme_of(scheme)?;
        let frozen = self.generalizer.freeze(&mut self.graph, scheme, 0).map_err(Error::stopped)?;
        if frozen.body().holds_live() {
            return Err(Error::NotClosed);
        }
        self.schemes.kept.insert(frozen.body(), frozen.parameters());
        let wrapped = self.graph.frozen_apply(self.constructors.quantifier, &[frozen.body()]);
        let mut pending = vec![wrapped];
        while let Some(ty) = pending.pop() {
            if self.stamps.admit(ty) {
                pending.extend(self.graph.arguments(ty));
            }
        }
        Ok(self.stamp(wrapped).into())
    }

    pub(crate) fn scheme_of(&self, Scheme(id): Scheme) -> Result<RawScheme, Error> {
        let node = self.graph.resolve(self.node_of(id)?);
        if self.graph.shape(node) != Shape::Apply(self.constructors.quantifier) {
            return self.readable(Type(id)).map(RawScheme::of);
        }
        let body = self.graph.argument(node, 0);
        Ok(match body.is_template() {
            true => RawScheme::template(body, self.schemes.kept[&body]),
            false => RawScheme::of(body),
        })
    }

    /// The graph copies a kept scheme in one step, so its nodes are charged here.
    fn finish_instance(&mut self, instance: RawType, nodes_before: usize) -> Result<Type, Error> {
        self.spend((self.graph.live_count() - nodes_before) as u32)?;
        Ok(self.stamp(instance))
    }

    fn quantify(&mut self, scope: RawScope, body: RawType) -> Result<Scheme, Error> {
        self.spend(1)?;
        self.generalizer.generalize(&mut self.graph, scope, body).map_err(Error::stopped)?;
        let wrapped = self.graph.apply(self.constructors.quantifier, &[body]);
        Ok(self.stamp(wrapped).into())
    }

    fn close_scope(&mut self, Scope(id): Scope) -> Result<RawScope, Error> {
        self.stamps.check_owner(id)?;
        let entered = &self.schemes.entered;
        let at = |index: Option<u32>| index.map(|index| entered[index as usize]);
        let scope = std::iter::successors(at(self.schemes.innermost), |scope| at(scope.parent))
            .find(|scope| scope.id.index <= id.index)
            .filter(|scope| scope.id == id)
            .ok_or(Error::Stale)?;
        let protected = self.snapshots.last().map_or(0, |open| open.scopes.entered);
        let entered = protected.max(id.index as usize);
        self.schemes.return_to(ScopeMark { entered, innermost: scope.parent });
        // Each unification has settled the levels, so leaving has nothing left to lower.
        self.graph.set_current_level(match scope.parent {
            Some(parent) => self.schemes.entered[parent as usize].raw.level(),
            None => 0,
        });
        Ok(scope.raw)
    }
}
