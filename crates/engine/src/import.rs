//! Turning an exported graph back into schemes. The graph may come from anywhere.

use milner_unify::{Labels, MOST_NUMBERED};
use rustc_hash::FxHashSet;

use crate::{Constructor, Declaration, Engine, Equation, Error, Node, Scheme, Type, TypeGraph};

/// Arguments that a tuple may claim to take, beyond those that the graph has.
const SPARE_ARGUMENTS: usize = 64;

fn malformed(reason: impl Into<Box<str>>) -> Error {
    Error::Malformed(reason.into())
}

/// A name from outside, made short and safe enough for a message.
fn shown_name(declaration: &Declaration) -> String {
    declaration.name.escape_debug().take(32).collect()
}

impl Engine {
    /// The [kept](Engine::keep) scheme of each root of a graph, which another engine or process
    /// may have [exported](Engine::export_scheme). Each of its constructors stands for the latest
    /// that this engine has of that name and arity, so declare them first.
    ///
    /// Nothing is trusted. Every variable must be quantified, a cycle must be one that this engine
    /// allows, and the work counts against the budget. After an error no scheme is kept.
    ///
    /// ```
    /// # use milner_engine::Engine;
    /// let (mut library, mut client) = (Engine::new(), Engine::new());
    /// let (_, _) = (library.declare("list", 1), client.declare("list", 1));
    /// let head = library.parse_scheme("'a list -> 'a")?;
    /// let imported = client.import(&library.export_scheme(head)?)?;
    /// assert_eq!(client.print_scheme(imported[0])?, "'a list -> 'a");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn import(&mut self, graph: &TypeGraph) -> Result<Vec<Scheme>, Error> {
        let mut seen = FxHashSet::default();
        if let Some(twice) =
            graph.constructors().iter().find(|it| !seen.insert((&it.name, it.arity)))
        {
            let name = shown_name(twice);
            return Err(malformed(format!("two constructors are named `{name}`")));
        }
        self.import_with(graph, |_| None)
    }

    /// As [`Engine::import`], where `choose` says which constructor a declaration stands for, or
    /// leaves that to its name by giving `None`.
    ///
    /// ```
    /// # use milner_engine::Engine;
    /// let (mut library, mut client) = (Engine::new(), Engine::new());
    /// let (ty, own) = (library.constant("t"), client.declare("Library.t", 0));
    /// let imported = client.import_with(&library.export(&[ty])?, |_| Some(own))?;
    /// assert_eq!(client.print_scheme(imported[0])?, "Library.t");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn import_with(
        &mut self,
        graph: &TypeGraph,
        mut choose: impl FnMut(&Declaration) -> Option<Constructor>,
    ) -> Result<Vec<Scheme>, Error> {
        let chosen: Vec<_> = graph.constructors().iter().map(&mut choose).collect();
        self.import_chosen(graph, chosen)
    }

    fn import_chosen(
        &mut self,
        graph: &TypeGraph,
        chosen: Vec<Option<Constructor>>,
    ) -> Result<Vec<Scheme>, Error> {
        self.check_deferred()?;
        let mut room: usize =
            (0..graph.nodes().len() as u32).map(|at| graph.arguments(at).len()).sum();
        room += SPARE_ARGUMENTS;
        let mut constructors = Vec::new();
        for (declaration, chosen) in graph.constructors().iter().zip(chosen) {
            let constructor = chosen.or_else(|| self.constructor_like(declaration, &mut room));
            constructors.push(constructor.ok_or_else(|| {
                let name = shown_name(declaration);
                malformed(format!(
                    "no constructor `{name}` of arity {} is declared",
                    declaration.arity
                ))
            })?);
        }
        let (snapshot, mut kept) = (self.snapshot(), Vec::new());
        let built = self.import_roots(graph, &constructors, &mut kept);
        self.rollback(snapshot)?;
        if built.is_err() {
            kept.drain(..).try_for_each(|scheme| self.forget(scheme))?;
        }
        built.map(|()| kept).map_err(|error| match error {
            Error::Mismatch(mismatch) => malformed(mismatch.conflict.to_string()),
            error => error,
        })
    }

    fn constructor_like(&mut self, like: &Declaration, room: &mut usize) -> Option<Constructor> {
        match (like.name.as_str(), like.arity) {
            ("->", 2) => Some(self.arrow()),
            ("*", 2..) => {
                *room = room.checked_sub(like.arity as usize)?;
                Some(self.tuple_constructor(like.arity))
            }
            (name, arity) => self.find_constructor(name, arity),
        }
    }

    fn import_roots(
        &mut self,
        graph: &TypeGraph,
        constructors: &[Constructor],
        kept: &mut Vec<Scheme>,
    ) -> Result<(), Error> {
        let (scope, reaches) = (self.enter()?, graph.reaches());
        if graph.roots().iter().any(|&root| reaches[root as usize] > 0) {
            return Err(malformed("a bound variable has no quantifier"));
        }
        let (mut types, mut knots) = (Vec::<Type>::new(), Vec::new());
        for (position, node) in (0..).zip(graph.nodes()) {
            let is_qualified =
                |&at: &u32| matches!(graph.nodes()[at as usize], Node::Qualified { .. });
            let target = if let Node::Recursive { target } = node { Some(target) } else { None };
            if graph.arguments(position).iter().chain(target).any(is_qualified) {
                return Err(malformed(format!("node {position} has predicates inside it")));
            }
            let parts: Vec<Type> =
                graph.arguments(position).iter().map(|&at| types[at as usize]).collect();
            let ty = match graph.name(position) {
                Some(name) if *node == Node::Quantified => self.rigid(name)?,
                _ => {
                    self.import_node(node, &parts, constructors, reaches[position as usize] == 0)?
                }
            };
            if reaches[position as usize] > 0 && self.graph.is_intricate_alias(self.node_of(ty.0)?)
            {
                return Err(malformed(format!("node {position} could capture a bound variable")));
            }
            knots.extend(target.map(|&target| (ty, target)));
            types.push(ty);
        }
        let tie =
            |(left, target): (Type, u32)| Equation { left, right: types[target as usize], tag: 0 };
        self.unify_all(&knots.into_iter().map(tie).collect::<Vec<_>>())?;
        let roots: Vec<Type> = graph.roots().iter().map(|&root| types[root as usize]).collect();
        let bodies =
            roots.iter().map(|root| self.node_of(root.0)).collect::<Result<Vec<_>, _>>()?;
        let scope = self.close_scope(scope)?;
        for scheme in self.quantify_all(scope, Vec::new(), &bodies).map_err(Error::stopped)? {
            kept.push(self.keep(scheme)?);
        }
        Ok(())
    }

    fn import_node(
        &mut self,
        node: &Node,
        parts: &[Type],
        constructors: &[Constructor],
        is_closed: bool,
    ) -> Result<Type, Error> {
        let raw = match node {
            Node::Variable | Node::Rigid { .. } => return Err(Error::NotClosed),
            Node::Quantified | Node::Recursive { .. } => return self.variable(),
            Node::Apply { constructor, .. } => {
                return self.apply_slowly(constructors[*constructor as usize], parts);
            }
            Node::Partial { constructor, .. } => {
                return self.partial(constructors[*constructor as usize], parts);
            }
            Node::Application { .. } => {
                return parts[1..].iter().try_fold(parts[0], |ty, &it| self.application(ty, it));
            }
            Node::Row { scoped, labels, .. } => {
                let fields: Vec<_> =
                    labels.iter().map(String::as_str).zip(parts.iter().copied()).collect();
                let kind = if *scoped { Labels::Scoped } else { Labels::Unique };
                return self.row(kind, &fields, parts[fields.len()]);
            }
            Node::EmptyRow => self.graph.empty_row(),
            Node::Error => self.graph.error(),
            Node::Bound { depth, index } => self.graph.bound(*depth, *index),
            Node::Forall { count, .. } => {
                let body = self.usable(parts[0])?;
                self.graph.binder((*count).min(MOST_NUMBERED), body, is_closed)
            }
            Node::Qualified { .. } => {
                let parts = self.all_usable(parts)?;
                let qualified =
                    parts.into_iter().rev().reduce(|rest, it| self.graph.qualified(it, rest));
                qualified.expect("it has a body")
            }
        };
        self.spend(1 + parts.len() as u32)?;
        Ok(self.stamp(raw))
    }
}
