//! The host's own predicates on types: classes, kinds, arithmetic.
//!
//! The engine keeps them, wakes them, and carries them through schemes. The host solves them.

use milner_generalize::Scope as RawScope;
use milner_unify::{Failure, Form, Level};
use rustc_hash::FxHashSet;

use crate::deferred::Generalization;
use crate::{Engine, Error, RawType, Scheme, Scope, Type};

/// A predicate that the engine has handed back, and no longer holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Predicate {
    /// The predicate, written as a type: a constructor of the host's, applied to what it is about.
    pub ty: Type,
    /// The number that the host gave it.
    pub tag: u64,
}

/// One use of a scheme.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// Its type.
    pub ty: Type,
    /// What the quantified variables stand for, in order of first appearance.
    pub arguments: Vec<Type>,
    /// The predicates that it needs, in the scheme's order. They are the host's to solve or to
    /// [constrain](Engine::constrain).
    pub context: Vec<Type>,
}

impl Engine {
    /// Makes a predicate wait until one of its variables is bound or made equal to another of
    /// them; it may also wake for no reason. Solve what is already known first, since nothing
    /// else wakes it. If a variable of it is generalized, it becomes part of the scheme, and each
    /// [instance](Engine::instantiate) has a copy that waits with the tag zero.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let (number, int) = (engine.declare("number", 1), engine.constant("int"));
    /// let a = engine.variable()?;
    /// let predicate = ty!(engine, number(a))?;
    /// engine.constrain(predicate, 7)?;
    /// assert_eq!(engine.next_woken(), None);
    /// engine.unify(a, int)?;
    /// let woken = engine.next_woken().unwrap();
    /// assert_eq!((engine.print(woken.ty)?.as_str(), woken.tag), ("int number", 7));
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn constrain(&mut self, predicate: Type, tag: u64) -> Result<(), Error> {
        let predicate = self.as_predicate(predicate)?;
        self.graph.constrain(predicate, tag, false).map_err(Error::stopped)
    }

    /// Takes the predicate that woke first. The host solves it, reports it, or constrains it or
    /// its simpler parts again: see [`Engine::constrain`] for an example.
    pub fn next_woken(&mut self) -> Option<Predicate> {
        loop {
            let taken = self.graph.take_woken()?;
            if !self.is_about_error(taken.0) {
                return Some(self.predicate(taken));
            }
        }
    }

    /// Takes the predicates that have a variable which an open scope could generalize, in the
    /// order that they were made. The host simplifies them for [`Engine::generalize_qualified`]:
    /// see its example.
    pub fn take_young(&mut self, scope: Scope) -> Result<Vec<Predicate>, Error> {
        let boundary = self.open_scope(scope)?.level();
        self.graph.settle_levels(boundary).map_err(|failure| self.blame_deferred(failure))?;
        let young = self.take_from(boundary).map_err(Error::stopped)?;
        Ok(young.into_iter().map(|taken| self.predicate(taken)).collect())
    }

    /// Takes every predicate, to give defaults or report what is left. One that is not taken
    /// outlives [`Engine::end_definition`], and a reset if it is about a weak variable.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// engine.declare("show", 1);
    /// let ambiguous = engine.parse("'a show")?;
    /// engine.constrain(ambiguous, 1)?;
    /// engine.end_definition(&mut [])?;
    /// assert_eq!(engine.take_pending()?[0].tag, 1);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn take_pending(&mut self) -> Result<Vec<Predicate>, Error> {
        let all = self.take_from(0).map_err(Error::stopped)?;
        Ok(all.into_iter().map(|taken| self.predicate(taken)).collect())
    }

    /// As [`Engine::generalize_all`], for schemes that each ask for `context`, in this order, and
    /// then for any young predicate that still waits.
    ///
    /// ```
    /// # use milner_engine::{Engine, Style};
    /// # let mut engine = Engine::new();
    /// engine.set_style(Style::haskell());
    /// engine.declare("Num", 1);
    /// let plus = engine.parse_scheme("Num a => a -> a -> a")?;
    /// let scope = engine.enter()?;
    /// let ty = engine.instantiate(plus)?;
    /// let context: Vec<_> = engine.take_young(scope)?.iter().map(|young| young.ty).collect();
    /// let schemes = engine.generalize_qualified(scope, &context, &[ty])?;
    /// assert_eq!(engine.print_scheme(schemes[0])?, "Num a => a -> a -> a");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn generalize_qualified(
        &mut self,
        scope: Scope,
        context: &[Type],
        types: &[Type],
    ) -> Result<Vec<Scheme>, Error> {
        let context: Result<Vec<_>, _> = context.iter().map(|&ty| self.as_predicate(ty)).collect();
        let (context, bodies) = (context?, self.all_usable(types)?);
        let scope = self.close_scope(scope)?;
        self.quantify_all(scope, context, &bodies).map_err(|failure| self.blame_deferred(failure))
    }

    /// Gives each body its context, and quantifies them.
    pub(crate) fn quantify_all(
        &mut self,
        scope: RawScope,
        mut context: Vec<RawType>,
        bodies: &[RawType],
    ) -> Result<Vec<Scheme>, Failure> {
        let mut seen = FxHashSet::default();
        for (young, _) in self.take_from(scope.level())? {
            let (graph, young) = (&self.graph, self.graph.resolve(young));
            let parts: Vec<_> = graph.arguments(young).map(|part| graph.resolve(part)).collect();
            let variable = parts.is_empty().then_some(young);
            context.extend(seen.insert((graph.shape(young), parts, variable)).then_some(young));
        }
        let qualified: Result<Vec<_>, Failure> =
            bodies.iter().map(|&body| self.qualify(scope, &context, body)).collect();
        let quantify = |body| self.quantify(Generalization { scope, body, is_restricted: false });
        qualified?.into_iter().map(quantify).collect()
    }

    /// The body under its predicates, and under rows that say what its tails lack.
    pub(crate) fn qualify(
        &mut self,
        scope: RawScope,
        context: &[RawType],
        body: RawType,
    ) -> Result<RawType, Failure> {
        let under = |graph: &mut milner_unify::Graph, predicates: &[RawType], body| {
            let level = graph.current_level();
            graph.set_current_level(scope.level());
            let body = predicates.iter().rfold(body, |rest, &it| graph.qualified(it, rest));
            graph.set_current_level(level);
            graph.spend(predicates.len() as u32).map(|()| body)
        };
        let body = under(&mut self.graph, context, body)?;
        if !self.graph.features().contexts {
            return Ok(body);
        }
        let rows = self.graph.unstated_lacks(body, scope.level())?;
        // A deferred escape must still be there for the check that blames it.
        self.graph.atomically(|graph| graph.settle_levels(0))?;
        under(&mut self.graph, &rows, body)
    }

    /// The variables of a computed value's predicates are not generalized: its effects happen
    /// once, not once for each dictionary.
    pub(crate) fn restrict_predicates(&mut self, scope: RawScope) -> Result<(), Failure> {
        self.graph.atomically(|graph| {
            for (predicate, tag) in graph.take_predicates(scope.level())? {
                let resolved = graph.find(predicate);
                graph.lower(resolved, scope.level() - 1)?;
                graph.settle_levels(scope.level())?;
                graph.constrain(predicate, tag, true)?;
            }
            Ok(())
        })
    }

    /// The predicates that a scheme's body starts with, rows among them, and the rest.
    pub(crate) fn split_context(&self, mut body: RawType) -> (Vec<RawType>, RawType) {
        let mut context = Vec::new();
        while self.graph.form(self.graph.resolve(body)) == Some(Form::Qualified) {
            body = self.graph.resolve(body);
            context.push(self.graph.argument(body, 0));
            body = self.graph.argument(body, 1);
        }
        (context, body)
    }

    pub(crate) fn has_context(&self, scheme: Scheme) -> Result<bool, Error> {
        Ok(!self.split_context(self.body_of(scheme)?.root()).0.is_empty())
    }

    fn as_predicate(&mut self, ty: Type) -> Result<RawType, Error> {
        let ty = self.usable(ty)?;
        match self.graph.form(self.graph.resolve(ty)) {
            Some(Form::Declared) => Ok(ty),
            _ => Err(Error::Unsupported("a predicate that is no constructor of the host's")),
        }
    }

    fn take_from(&mut self, boundary: Level) -> Result<Vec<(RawType, u64)>, Failure> {
        let mut taken = self.graph.take_predicates(boundary)?;
        taken.retain(|&(predicate, _)| !self.is_about_error(predicate));
        Ok(taken)
    }

    fn is_about_error(&self, predicate: RawType) -> bool {
        let graph = &self.graph;
        let is_error = |ty| {
            let head = graph.spine(graph.resolve(ty)).map(|(head, _)| head);
            head.is_some_and(|head| graph.form(head) == Some(Form::Error))
        };
        graph.features().errors && graph.arguments(graph.resolve(predicate)).any(is_error)
    }

    fn predicate(&self, (ty, tag): (RawType, u64)) -> Predicate {
        Predicate { ty: self.stamp(ty), tag }
    }
}
