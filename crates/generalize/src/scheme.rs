//! Type schemes: instantiating them, and freezing them so that they outlive their graph nodes.

use milner_unify::{Failure, Graph, Shape, Type};

use crate::{Generalizer, is_quantified};

/// Among fewer live types than this, the quantified parts of a scheme are frozen as copies. A
/// larger scheme is hash-consed, so that its repeats take no memory.
const COPIED: usize = 512;

/// A type with quantified variables: a live type in which they are marked, or a template.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scheme {
    body: Type,
    parameters: u32,
}

impl Scheme {
    /// The scheme of a live type or a constant. It quantifies whatever of the type has been,
    /// or later is, generalized.
    #[inline(always)]
    pub fn of(ty: Type) -> Self {
        Self { body: ty, parameters: 0 }
    }

    /// The scheme that quantifies a template's parameters, which are all below `parameters`.
    #[inline(always)]
    pub fn template(body: Type, parameters: u32) -> Self {
        Self { body, parameters }
    }

    /// The type under the quantifier. Read it, but unify only its instances.
    #[inline(always)]
    pub fn body(self) -> Type {
        self.body
    }

    /// How many parameters a template's scheme has; zero for a live one.
    #[inline(always)]
    pub fn parameters(self) -> u32 {
        self.parameters
    }
}

impl Generalizer {
    /// A copy of the scheme's body with new variables for the quantified ones. The parts
    /// without any are shared, not copied.
    #[inline(always)]
    pub fn instantiate(&mut self, graph: &mut Graph, scheme: Scheme) -> Result<Type, Failure> {
        let root = graph.find(scheme.body);
        if !root.is_template() && !is_quantified(graph, root) {
            return Ok(scheme.body);
        }
        self.copy(graph, scheme)
    }

    #[inline(never)]
    fn copy(&mut self, graph: &mut Graph, scheme: Scheme) -> Result<Type, Failure> {
        if !scheme.body.is_frozen() {
            return graph.copy_quantified(scheme.body);
        }
        graph.spend(1)?;
        self.arguments.clear();
        self.arguments.resize(scheme.parameters as usize, None);
        Ok(graph.instantiate(scheme.body, &mut self.arguments))
    }

    /// The scheme as a template. It refers to a live type only where a variable is not
    /// quantified, and to the live structures below index `kept`, which are left whole: the
    /// host keeps those anyway. Fails on a cycle.
    pub fn freeze(
        &mut self,
        graph: &mut Graph,
        scheme: Scheme,
        kept: usize,
    ) -> Result<Scheme, Failure> {
        if scheme.body.is_frozen() {
            return Ok(scheme);
        }
        let (mut parameters, is_small) =
            (0, graph.live_count() - kept.min(graph.live_count()) < COPIED);
        let leaf = |graph: &mut Graph, ty: Type| match graph.shape(ty) {
            Shape::Apply(_) => (ty.index() < kept && !is_quantified(graph, ty)).then_some(ty),
            _ if is_quantified(graph, ty) => {
                parameters += 1;
                Some(graph.parameter(parameters - 1, graph.tag(ty)))
            }
            _ => Some(ty),
        };
        let build = |graph: &mut Graph, ty: Type, arguments: &[Type]| {
            // A structure that holds a free variable is shared by all instances as it is.
            match (is_quantified(graph, ty), graph.shape(ty)) {
                (false, _) if !arguments.iter().all(|ty| ty.is_constant()) => ty,
                (true, Shape::Apply(constructor)) if is_small => {
                    graph.frozen_copy(constructor, arguments)
                }
                _ => graph.freeze_like(ty, arguments),
            }
        };
        let body = graph.rewrite_live(scheme.body, leaf, build)?;
        Ok(Scheme { body, parameters })
    }
}
