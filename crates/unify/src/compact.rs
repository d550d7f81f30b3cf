//! Freeing the frozen types that nothing uses any more.

use crate::node::*;
use crate::{Graph, Stencil, Type};

impl Graph {
    /// Removes each frozen type that is not sealed and that no declaration, live type, given
    /// stencil or root reaches. The rest keep their order and get new ids, so the host must hold
    /// no other. No snapshot may have a change to undo.
    pub fn compact(&mut self, stencils: &mut [Stencil], roots: &mut [Type]) {
        let sealed = self.frozen.nodes.sealed();
        let own = |ty: Type| ty.index().checked_sub(sealed).filter(|_| ty.is_frozen());
        let mut is_used = vec![false; self.frozen.nodes.count() - sealed];
        self.replace_roots(stencils, |ty| {
            own(ty).inspect(|&index| is_used[index] = true);
            ty
        });
        roots.iter().filter_map(|&ty| own(ty)).for_each(|index| is_used[index] = true);
        let mut pending: Vec<usize> = (0..is_used.len()).filter(|&index| is_used[index]).collect();
        while let Some(index) = pending.pop() {
            let parts = self.frozen.arguments(sealed + index).filter_map(own);
            pending.extend(parts.filter(|&part| !std::mem::replace(&mut is_used[part], true)));
        }
        let emptied = self.frozen.sibling();
        let former = std::mem::replace(&mut self.frozen, emptied);
        self.declarations.own().iter_mut().for_each(|declaration| declaration.birth = 0);
        let mut indexes = vec![0; is_used.len()];
        let moved = |ty: Type, indexes: &[u32]| {
            own(ty).map_or(ty, |index| Type(ty.0 & !Type::INDEX | indexes[index]))
        };
        let mut arguments = Vec::new();
        for index in (0..is_used.len()).filter(|&index| is_used[index]) {
            arguments.clear();
            // Only a recursive stencil points forwards, and its nodes all move alike.
            let shift = (sealed + index - self.frozen.nodes.count()) as u32;
            arguments.extend(former.arguments(sealed + index).map(|ty| match own(ty) {
                Some(part) if part >= index => Type(ty.0 - shift),
                _ => moved(ty, &indexes),
            }));
            indexes[index] = self.frozen.copy(&former, sealed + index, &arguments);
        }
        self.replace_roots(stencils, |ty| moved(ty, &indexes));
        roots.iter_mut().for_each(|ty| *ty = moved(*ty, &indexes));
        self.expansions = Default::default();
    }

    /// Passes every id that is held outside the frozen store through `replace`.
    fn replace_roots(&mut self, stencils: &mut [Stencil], mut replace: impl FnMut(Type) -> Type) {
        stencils.iter_mut().for_each(|stencil| stencil.body = replace(stencil.body));
        self.spilled.iter_mut().for_each(|ty| *ty = replace(*ty));
        let lacks = self.watch.attachments.iter_mut().filter_map(|it| it.lacks.as_mut());
        let predicates = self.watch.predicates.iter_mut().map(|predicate| &mut predicate.ty);
        lacks.chain(predicates).for_each(|ty| *ty = replace(*ty));
        for node in &mut self.nodes {
            let words = if node.head == CONSTANT { 1 } else { node.head & MANY };
            for word in [&mut node.first, &mut node.second].into_iter().take(words as usize % 3) {
                *word = replace(Type(*word)).0;
            }
        }
        for declaration in self.declarations.own() {
            let alias = declaration.alias.iter_mut().flat_map(|alias| alias.templates());
            declaration.constant.iter_mut().chain(alias).for_each(|ty| *ty = replace(*ty));
        }
    }
}
