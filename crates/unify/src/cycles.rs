//! Recursive types. The unifier needs nothing for them: they are the cycles that the occurs check
//! does not look for, because it does not follow the edges that *guard* them.

use crate::node::Node;
use crate::{Constructor, Form, Graph, Type};

/// How far to look for the constructor that is applied. An unchecked spine may have no end.
const LONGEST_SPINE: usize = 64;

impl Graph {
    /// Lets a type contain itself under a constructor that is neither sealed nor an alias, or
    /// under any constructor or field. It cannot be undone.
    pub fn allow_cycles(&mut self, under: Option<Constructor>) {
        self.features.cycles = true;
        match under {
            Some(constructor) => self.declarations[constructor.index()].guards = true,
            None => self.features.cycles_everywhere = true,
        }
    }

    /// How many of a structure's arguments, from the first, it cannot be part of.
    #[inline(always)]
    pub(crate) fn unguarded_count(&self, node: Node) -> u32 {
        if self.features.cycles { self.unguarded_count_with_cycles(node) } else { node.arity() }
    }

    #[inline(never)]
    fn unguarded_count_with_cycles(&self, node: Node) -> u32 {
        let (constructor, everywhere) = (node.constructor(), self.features.cycles_everywhere);
        match constructor.form() {
            _ if !node.is_structure() || constructor.is_alias() => node.arity(),
            Form::Declared if everywhere || self.declarations[constructor.index()].guards => 0,
            Form::Field(_) if everywhere => 0,
            Form::Application if everywhere || self.applies_guard(Type(node.first)) => 1,
            _ => node.arity(),
        }
    }

    /// Whether a type of a higher kind has come to be a constructor that guards its arguments.
    fn applies_guard(&self, mut function: Type) -> bool {
        for _ in 0..LONGEST_SPINE {
            function = self.resolve(function);
            if let Some(constructor) = self.unapplied(function) {
                return self.declarations[constructor.index()].guards;
            }
            let is_applied = self.form(function) == Some(Form::Application);
            let Some(index) = is_applied.then_some(0).or_else(|| self.projection(function)) else {
                break;
            };
            function = self.argument(function, index);
        }
        false
    }
}
