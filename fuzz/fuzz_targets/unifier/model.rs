//! What the unifier should know: plain trees, Robinson's algorithm, and a level for each variable.

use std::collections::BTreeMap;

use milner_textbook::{Budget, Name, Type, UnifyError, unify};
use milner_unify::Level;

/// The most nodes in all the trees together, which keeps a run short.
const MOST_NODES: usize = 3000;

/// The trees have outgrown the model, so the run ends.
pub struct TooLarge;

/// A snapshot of it is a copy.
#[derive(Clone, Default)]
pub struct Model {
    /// Each type that was made, with the unifier so far applied and with no alias.
    pub types: Vec<Type>,
    /// Of each free variable, and of each constructor that lower variables cannot take. A rigid
    /// variable is such a constructor.
    pub levels: BTreeMap<Name, Level>,
}

fn names<'a>(ty: &'a Type, visit: &mut impl FnMut(&'a Name, bool)) {
    match ty {
        Type::Var(name) => visit(name, true),
        Type::Constructor(name, arguments) => {
            visit(name, false);
            arguments.iter().for_each(|argument| names(argument, visit));
        }
    }
}

impl Model {
    pub fn add(&mut self, ty: Type) -> Result<(), TooLarge> {
        self.types.push(ty);
        self.check_size()
    }

    /// Solves an equation between two of the types, or says that it has no solution and changes
    /// nothing.
    pub fn unify(&mut self, [left, right]: [usize; 2]) -> Result<bool, TooLarge> {
        let budget = Budget::default();
        let unifier = match unify(&self.types[left], &self.types[right], &budget) {
            Ok(unifier) => unifier,
            Err(UnifyError::Conflict(_)) => return Ok(false),
            Err(UnifyError::Limit(_)) => return Err(TooLarge),
        };
        let (mut levels, mut escapes) = (self.levels.clone(), false);
        for (variable, ty) in unifier.iter() {
            let ceiling = self.levels[variable];
            names(ty, &mut |name, is_variable| match levels.get_mut(name) {
                Some(level) if is_variable => *level = ceiling.min(*level),
                Some(level) => escapes |= *level > ceiling,
                None => {}
            });
        }
        if escapes {
            return Ok(false);
        }
        self.levels = levels;
        for ty in &mut self.types {
            *ty = unifier.apply(ty, &budget).map_err(|_| TooLarge)?;
        }
        self.check_size().map(|()| true)
    }

    fn check_size(&self) -> Result<(), TooLarge> {
        let mut count = 0;
        self.types.iter().for_each(|ty| names(ty, &mut |_, _| count += 1));
        if count <= MOST_NODES { Ok(()) } else { Err(TooLarge) }
    }
}
