//! Whether the size of a value is known before it is computed. Only then can its address be
//! given out early.

use milner_ast::{Ast, Binding, ExprId, ExprKind, PatternKind, Symbol, TypeExprKind, descend};

use super::{Note, Walk, bare};
use crate::core::pattern::has_constructor;
use crate::environment::Namespace;
use crate::error::Checked;

/// The `x` of `let x = e` or `let x : t = e`. No other pattern passes its value's size on.
fn plain_name(ast: &Ast, binding: &Binding) -> Option<Symbol> {
    let mut pattern = binding.pattern;
    if let PatternKind::Annotated(inner, annotation) = ast[pattern].kind
        && (matches!(ast[annotation].kind, TypeExprKind::Poly(..) | TypeExprKind::PolyAbstract(..))
            || matches!(ast[binding.value].kind,
                ExprKind::Annotated(_, own) | ExprKind::Coerce(_, _, own) if own == annotation))
    {
        pattern = inner;
    }
    if let PatternKind::Var(name) = ast[pattern].kind { Some(name) } else { None }
}

impl Walk<'_> {
    pub(super) fn is_sized(&mut self, id: ExprId) -> Checked<bool> {
        let (ast, first, opens) = (self.ast, self.variables.len(), self.opens.len());
        let mut id = bare(ast, id);
        let is_sized = loop {
            self.checker.spend(1)?;
            let inner = match (&ast[id].kind, self.note(id)) {
                // This is a `match`.
                (ExprKind::Let(list, _), _)
                    if let [only] = ast[list]
                        && has_constructor(ast, only.pattern) =>
                {
                    break false;
                }
                (ExprKind::Let(list, body) | ExprKind::LetRec(list, body), _) => {
                    let mut sizes = Vec::new();
                    for binding in &ast[list] {
                        if let Some(name) = plain_name(ast, binding) {
                            sizes.push((name, descend(self, |walk| walk.is_sized(binding.value))?));
                        }
                    }
                    self.bind_all(&ast[list]);
                    sizes.into_iter().for_each(|(name, is_sized)| self.bind(name, is_sized));
                    *body
                }
                (ExprKind::Open(_, body), Some(Note::Open(signature))) => {
                    self.opens.push((signature, self.variables.len()));
                    *body
                }
                (
                    ExprKind::Open(_, body)
                    | ExprKind::LetModule(_, _, body)
                    | ExprKind::LetException(_, body),
                    _,
                ) => *body,
                (ExprKind::Sequence(steps), _) => ast[steps][steps.len() - 1],
                (ExprKind::Construct(_, argument), Some(Note::Unboxed))
                    if let Some(inner) = argument.get() =>
                {
                    inner
                }
                (ExprKind::Record(_, fields), Some(Note::Unboxed)) => ast[fields][0].value,
                (ExprKind::Var(name), _) => {
                    let index = self
                        .resolve(Namespace::Value, name.symbol)
                        .filter(|_| name.module.get().is_none());
                    break index.is_some_and(|index| self.variables[index].is_sized);
                }
                (ExprKind::Apply(..) | ExprKind::Infix(..) | ExprKind::ApplyLabelled(..), note) => {
                    break note.is_some();
                }
                (kind, _) => {
                    use ExprKind::{Assert, GetField, If, LetOperator, Match, Try};
                    break !matches!(
                        kind,
                        Match(..) | If(..) | GetField(..) | Assert(_) | Try(..) | LetOperator(..)
                    );
                }
            };
            id = bare(ast, inner);
        };
        self.opens.truncate(opens);
        self.unbind(first);
        Ok(is_sized)
    }
}
