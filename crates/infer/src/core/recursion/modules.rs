//! How the modules inside a recursive definition use its variables.

use milner_ast::{ItemKind, ModuleExprId, ModuleExprKind, PathKind, descend};

use super::{Use, Walk};
use crate::environment::Namespace;
use crate::error::Checked;

impl Walk<'_> {
    pub(super) fn mention_module(
        &mut self,
        mut path: milner_ast::Id<milner_ast::Path>,
        mut used: Use,
    ) {
        loop {
            match self.ast[path].kind {
                PathKind::Root(name) => return self.mention(Namespace::Module, name, used),
                PathKind::Dot(inner, _) | PathKind::Apply(inner, _) => {
                    (path, used) = (inner, used.then(Use::Inspected))
                }
            }
        }
    }

    pub(super) fn module(&mut self, id: ModuleExprId, used: Use) -> Checked {
        let ast = self.ast;
        descend(self, |walk| match &ast[id].kind {
            ModuleExprKind::Path(path) => {
                walk.mention_module(*path, used);
                Ok(())
            }
            ModuleExprKind::Functor(_, body) => walk.module(*body, used.then(Use::Delayed)),
            // Taken to copy the module, as it does unless the signature drops and moves nothing.
            ModuleExprKind::Ascribed(inner, _) => walk.module(*inner, used.then(Use::Inspected)),
            ModuleExprKind::Apply(functor, argument) => {
                walk.module(*functor, used.then(Use::Inspected))?;
                walk.module(*argument, used.then(Use::Inspected))
            }
            ModuleExprKind::Structure(items) => walk.structure(&ast[items], used),
        })
    }

    /// What an opened path holds is taken out of it; an opened structure is only built.
    pub(super) fn opened_module(&mut self, id: ModuleExprId, used: Use) -> Checked {
        let is_path = matches!(self.ast[id].kind, ModuleExprKind::Path(_));
        self.module(id, if is_path { used.then(Use::Inspected) } else { used })
    }

    fn structure(&mut self, items: &[milner_ast::Item], mut used: Use) -> Checked {
        let ast = self.ast;
        let mut starts = Vec::new();
        for item in items {
            starts.push(match &item.kind {
                ItemKind::Let(list) | ItemKind::LetRec(list) => self.bind_all(&ast[list]),
                _ => vec![self.variables.len()],
            });
            match item.kind {
                ItemKind::Module(name, _) => self.bind(name, false),
                // The structure is copied, to leave out what was opened.
                ItemKind::Open(module) if !matches!(ast[module].kind, ModuleExprKind::Path(_)) => {
                    used = used.then(Use::Inspected);
                }
                _ => {}
            }
        }
        for (item, starts) in items.iter().zip(starts).rev() {
            match &item.kind {
                ItemKind::Let(list) => self.bindings(&ast[list], &starts, false, used)?,
                ItemKind::LetRec(list) => self.bindings(&ast[list], &starts, true, used)?,
                ItemKind::Eval(value) => self.expression(*value, used.then(Use::Stored))?,
                ItemKind::Module(_, module) => {
                    let needed = self.unbind(starts[0]).max(Use::Stored);
                    self.module(*module, used.then(needed))?;
                }
                ItemKind::Open(module) => self.opened_module(*module, used)?,
                ItemKind::Include(module) => self.module(*module, used)?,
                _ => {}
            }
        }
        Ok(())
    }
}
