//! What an engine should hold: trees, Robinson's unifier, and the depth of each variable's scope.
//!
//! A variable's name says what it is: `v1` is flexible, `r2` is rigid, and generalizing binds
//! them to `qv1` and `qr2`.

use std::collections::{BTreeMap, BTreeSet};

use milner_engine::{Scheme, Scope, Type};
use milner_textbook::{Budget, Name, Type as Tree, UnifyError, unify};

use super::DECLARED;

/// The most nodes in one tree.
const LARGEST: usize = 700;

/// A tree has outgrown the model, which is no fault of the engine's.
pub struct TooLarge;

#[derive(Clone)]
pub struct Binding {
    pub id: Scheme,
    pub quantified: Vec<Name>,
    pub body: Tree,
}

/// All that a rollback restores.
#[derive(Clone, Default)]
pub struct Model {
    bindings: BTreeMap<Name, Tree>,
    /// Of the variables that are neither bound nor quantified: how many scopes are around each.
    depths: BTreeMap<Name, usize>,
    /// The rigid variables whose scope was closed.
    orphans: BTreeSet<Name>,
    pub types: Vec<(Type, Tree)>,
    pub schemes: Vec<Binding>,
    pub scopes: Vec<Scope>,
}

pub fn replace(tree: &Tree, by: &impl Fn(&Name) -> Option<Tree>) -> Tree {
    match tree {
        Tree::Var(name) => by(name).unwrap_or_else(|| tree.clone()),
        Tree::Constructor(name, parts) => {
            Tree::Constructor(name.clone(), parts.iter().map(|part| replace(part, by)).collect())
        }
    }
}

pub fn quantified_in(tree: &Tree) -> Vec<Name> {
    tree.variables().into_iter().filter(|name| name.starts_with('q')).collect()
}

/// The variables under an argument that is not covariant.
fn restricted_in(tree: &Tree) -> Vec<Name> {
    let Tree::Constructor(name, parts) = tree else { return Vec::new() };
    let declared = DECLARED.iter().find(|(declared, _)| *declared == &**name);
    let variances = parts.iter().zip(declared.map_or(&[false, true][..], |it| it.1));
    let within = |(part, &covariant): (&Tree, _)| match covariant {
        true => restricted_in(part),
        false => part.variables(),
    };
    variances.flat_map(within).collect()
}

impl Model {
    pub fn variable(&mut self, name: &str) -> Tree {
        self.depths.insert(name.into(), self.scopes.len());
        Tree::var(name)
    }

    pub fn resolve(&self, tree: &Tree) -> Result<Tree, TooLarge> {
        self.resolve_within(tree, &mut LARGEST.clone())
    }

    fn resolve_within(&self, tree: &Tree, room: &mut usize) -> Result<Tree, TooLarge> {
        *room = room.checked_sub(1).ok_or(TooLarge)?;
        match tree {
            Tree::Var(name) => match self.bindings.get(name) {
                Some(bound) => self.resolve_within(bound, room),
                None => Ok(tree.clone()),
            },
            // The textbook was given a constant for a rigid variable.
            Tree::Constructor(name, _) if name.starts_with('r') => {
                self.resolve_within(&Tree::Var(name.clone()), room)
            }
            Tree::Constructor(name, parts) => {
                let parts = parts.iter().map(|part| self.resolve_within(part, room));
                Ok(Tree::Constructor(name.clone(), parts.collect::<Result<_, _>>()?))
            }
        }
    }

    /// Whether a resolved tree has nothing left over from a closed scope, apart from `own`.
    pub fn is_sound(&self, tree: &Tree, own: &[Name]) -> bool {
        let is_left = |name: &Name| name.starts_with('q') || self.orphans.contains(name);
        tree.variables().iter().all(|name| !is_left(name) || own.contains(name))
    }

    /// Says whether there is a solution, and changes nothing if not.
    pub fn unify(&mut self, left: &Tree, right: &Tree) -> Result<bool, TooLarge> {
        let constant = |name: &Name| name.starts_with('r').then(|| Tree::constant(name));
        let sides = [self.resolve(left)?, self.resolve(right)?].map(|it| replace(&it, &constant));
        let unifier = match unify(&sides[0], &sides[1], &Budget::default()) {
            Ok(unifier) => unifier,
            Err(UnifyError::Conflict(_)) => return Ok(false),
            Err(UnifyError::Limit(_)) => return Err(TooLarge),
        };
        let mut lowerings = Vec::new();
        for (variable, tree) in unifier.iter() {
            let depth = self.depths[variable];
            lowerings.extend(self.resolve(tree)?.variables().into_iter().map(|it| (it, depth)));
        }
        let is_solved = self.lower(lowerings);
        if is_solved {
            self.bindings.extend(unifier.iter().map(|(name, tree)| (name.clone(), tree.clone())));
        }
        Ok(is_solved)
    }

    /// Fails, and changes nothing, if a rigid variable would escape.
    fn lower(&mut self, lowerings: Vec<(Name, usize)>) -> bool {
        if lowerings.iter().any(|(name, to)| name.starts_with('r') && self.depths[name] > *to) {
            return false;
        }
        for (name, to) in lowerings {
            self.depths.entry(name).and_modify(|depth| *depth = to.min(*depth));
        }
        true
    }

    /// Moves the restricted variables of a resolved tree out to `depth`, if they can be.
    pub fn restrict(&mut self, tree: &Tree, depth: usize) -> bool {
        self.lower(restricted_in(tree).into_iter().map(|name| (name, depth)).collect())
    }

    /// Closes all scopes but `depth` of them, and quantifies their variables in resolved trees.
    pub fn close(&mut self, depth: usize, generalized: &[Tree]) {
        for name in generalized.iter().flat_map(Tree::variables) {
            if self.depths.get(&name).is_some_and(|&own| own > depth) {
                self.depths.remove(&name);
                self.bindings.insert(name.clone(), Tree::var(&format!("q{name}")));
            }
        }
        for (name, own) in self.depths.iter_mut().filter(|(_, own)| **own > depth) {
            self.orphans.extend(name.starts_with('r').then(|| name.clone()));
            *own = depth;
        }
        self.scopes.truncate(depth);
    }

    /// Stops following the types and schemes that have a variable deeper than `depth`.
    pub fn abandon(&mut self, depth: usize) {
        let before = self.clone();
        let is_outer = |name: &Name| before.depths.get(name).is_none_or(|&own| own <= depth);
        let stays = |tree| before.resolve(tree).is_ok_and(|it| it.variables().iter().all(is_outer));
        self.types = before.types.iter().filter(|(_, tree)| stays(tree)).cloned().collect();
        self.schemes = before.schemes.iter().filter(|it| stays(&it.body)).cloned().collect();
    }

    pub fn end_definition(&mut self) {
        self.close(0, &[]);
        self.orphans.clear();
        self.types.clear();
        self.schemes.clear();
    }
}
