//! Filling in the parameters of templates. Only the parts that hold a parameter are copied.

use crate::node::{ALIAS, MANY, Node, SPECIAL, VARIABLE};
use crate::{Failure, Graph, Type};

impl Graph {
    /// The template as a live type or a constant, with `arguments[i]` for parameter `i`. An
    /// argument that is needed and missing becomes a new variable. Any other type is returned.
    #[inline(always)]
    pub fn instantiate(&mut self, template: Type, arguments: &mut [Option<Type>]) -> Type {
        if template.is_template() { self.copy_template(template, arguments) } else { template }
    }

    fn copy_template(&mut self, template: Type, arguments: &mut [Option<Type>]) -> Type {
        let mut node = self.frozen.nodes[template.index()];
        if node.head == VARIABLE {
            return *arguments[node.first as usize].get_or_insert_with(|| self.variable());
        }
        if !template.is_small() || node.head & MANY == MANY {
            return self.copy_large_template(template, arguments);
        }
        node.first = self.instantiate(Type(node.first), arguments).0;
        if node.head & MANY == 2 {
            node.second = self.instantiate(Type(node.second), arguments).0;
        }
        node.level = self.level;
        self.push(node)
    }

    #[inline(never)]
    fn copy_large_template(&mut self, template: Type, arguments: &mut [Option<Type>]) -> Type {
        let parameter = |graph: &mut Graph, number: u32| {
            *arguments[number as usize].get_or_insert_with(|| graph.variable())
        };
        self.rewrite_frozen(template, parameter, Graph::apply_like)
    }

    /// As [`Graph::instantiate`], with every argument given.
    pub fn instantiate_with(&mut self, template: Type, arguments: &[Type]) -> Type {
        self.rewrite_frozen(template, |_, number| arguments[number as usize], Graph::apply_like)
    }

    /// The template with `arguments[i]` for parameter `i`, still frozen.
    pub fn substitute(&mut self, template: Type, arguments: &[Type]) -> Type {
        if !template.is_template() {
            return template;
        }
        self.rewrite_frozen(template, |_, number| arguments[number as usize], Graph::freeze_like)
    }

    /// Has the effect of [`Graph::instantiate`] and then [`Graph::unify_batched`] with `ty`,
    /// but builds nothing where `ty` already has the template's shape.
    #[inline(always)]
    pub fn unify_instance(
        &mut self,
        template: Type,
        arguments: &mut [Option<Type>],
        ty: Type,
    ) -> Result<(), Failure> {
        if template.is_template() {
            self.match_template(template, arguments, ty)
        } else {
            self.unify_batched(template, ty)
        }
    }

    fn match_template(
        &mut self,
        template: Type,
        arguments: &mut [Option<Type>],
        ty: Type,
    ) -> Result<(), Failure> {
        let node: Node = self.frozen.nodes[template.index()];
        if node.head == VARIABLE {
            let argument = *arguments[node.first as usize].get_or_insert(ty);
            return self.unify_batched(argument, ty);
        }
        let resolved = self.find(ty);
        let other = *self.node(resolved);
        let plain =
            node.head & (ALIAS | SPECIAL) == 0 && node.head & MANY != MANY && template.is_small();
        if other.head != node.head || !plain {
            let instance = self.copy_template(template, arguments);
            return self.unify_batched(instance, ty);
        }
        self.unify_instance(Type(node.first), arguments, Type(other.first))?;
        if node.head & MANY == 2 {
            self.unify_instance(Type(node.second), arguments, Type(other.second))?;
        }
        Ok(())
    }
}
