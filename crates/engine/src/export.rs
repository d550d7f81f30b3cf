//! Copying types out of an engine.

use rustc_hash::FxHashMap;

use crate::layer::{Head, Positions};
use crate::{Engine, Error, Labels, Node, RawType, Scheme, Type, TypeGraph, View};

impl Engine {
    /// Copies types out of the engine, with all that they share.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let mut ty = engine.variable()?;
    /// for _ in 0..100 {
    ///     ty = ty!(engine, (ty, ty))?;
    /// }
    /// let graph = engine.export(&[ty])?;
    /// assert_eq!((graph.nodes().len(), graph.roots()), (101, &[100][..]));
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn export(&self, types: &[Type]) -> Result<TypeGraph, Error> {
        Ok(self.export_locating(types)?.0)
    }

    /// As [`Engine::export`], for the body of a scheme.
    ///
    /// ```
    /// # use milner_engine::{Engine, Node};
    /// # let mut engine = Engine::new();
    /// let id = engine.parse_scheme("'a -> 'a")?;
    /// assert_eq!(engine.export_scheme(id)?.nodes()[0], Node::Quantified);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn export_scheme(&self, scheme: Scheme) -> Result<TypeGraph, Error> {
        Ok(self.export_nodes(&[self.graph.resolve(self.body_of(scheme)?.root())])?.0)
    }

    /// The graph, and a function that finds any type's node in it.
    pub(crate) fn export_locating(
        &self,
        types: &[Type],
    ) -> Result<(TypeGraph, impl Fn(Type) -> Option<u32> + use<'_>), Error> {
        let roots: Vec<_> = types.iter().map(|&ty| self.readable(ty)).collect::<Result<_, _>>()?;
        let (graph, positions) = self.export_nodes(&roots)?;
        Ok((graph, move |ty| positions.get(&self.readable(ty).ok()?).copied()))
    }

    fn export_nodes(&self, roots: &[RawType]) -> Result<(TypeGraph, Positions), Error> {
        let (mut constructors, mut nodes, mut names) = (Vec::new(), Vec::new(), Vec::new());
        let (mut used, mut knots) = (FxHashMap::default(), Vec::new());
        let positions = self.post_order(roots, |ty, layer, parts| {
            let (position, arguments) = (nodes.len() as u32, parts.into());
            nodes.push(match layer.head {
                Head::Variable => match self.view_variable(ty) {
                    View::Rigid(_, name) => Node::Rigid { name: name.into() },
                    View::Quantified(_) => {
                        names.extend(
                            self.names.get(self.graph.tag(ty)).map(|it| (position, it.into())),
                        );
                        Node::Quantified
                    }
                    _ => Node::Variable,
                },
                Head::Declared(raw) => {
                    let declaration = &self.constructors.entries[raw.index()].declaration;
                    let constructor = *used.entry(raw).or_insert_with(|| {
                        constructors.push(declaration.clone());
                        constructors.len() as u32 - 1
                    });
                    match parts.len() == declaration.arity as usize {
                        true => Node::Apply { constructor, arguments },
                        false => Node::Partial { constructor, arguments },
                    }
                }
                Head::Row(kind, labels) => {
                    let labels =
                        labels.iter().map(|&label| self.names.label(label).into()).collect();
                    Node::Row { scoped: kind == Labels::Scoped, labels, arguments }
                }
                Head::Applied => Node::Application { arguments },
                Head::Empty => Node::EmptyRow,
                Head::Forall(count) => Node::Forall { count, body: parts[0] },
                Head::Bound(depth, index) => Node::Bound { depth, index },
                Head::Error => Node::Error,
                Head::Qualified => Node::Qualified { arguments },
                Head::Recursive => {
                    knots.push((position, ty));
                    Node::Variable
                }
            });
        })?;
        for (position, target) in knots {
            nodes[position as usize] = Node::Recursive { target: positions[&target] };
        }
        let roots = roots.iter().map(|root| positions[root]).collect();
        Ok((TypeGraph { constructors, nodes, roots, names }, positions))
    }
}
