//! What the text of a recursive definition shows of its type before it is checked: enough for
//! the definitions beside it to know its labels and its annotated result.

use milner_ast::{Ast, ExprId, ExprKind, Label, TypeExprId, TypeExprKind, descend};
use milner_unify::Type;

use super::Role;
use crate::Checker;
use crate::environment::{Entry, Namespace};
use crate::error::Checked;

impl Checker {
    pub(super) fn approximate(&mut self, ast: &Ast, id: ExprId) -> Checked<Type> {
        descend(self, |checker| checker.approximate_expression(ast, id))
    }

    fn approximate_expression(&mut self, ast: &Ast, mut id: ExprId) -> Checked<Type> {
        loop {
            id = match &ast[id].kind {
                ExprKind::Let(_, body) | ExprKind::LetRec(_, body) | ExprKind::Try(body, _) => {
                    *body
                }
                ExprKind::If(_, then, _) => *then,
                ExprKind::Sequence(steps) => ast[steps][steps.len() - 1],
                ExprKind::Match(_, cases) if !cases.is_empty() => ast[cases][0].body,
                _ => break,
            };
        }
        let (label, body) = match &ast[id].kind {
            ExprKind::Fun(_, body) => (Label::Positional, *body),
            ExprKind::FunLabelled(parameter, body) => (ast[*parameter].label, *body),
            ExprKind::Function(cases) if !cases.is_empty() => {
                (Label::Positional, ast[cases][0].body)
            }
            ExprKind::Tuple(parts) => {
                let parts = ast[parts].iter().map(|&part| self.approximate(ast, part));
                let parts = parts.collect::<Checked<Vec<_>>>()?;
                let tuple = self.types.tuple(&mut self.graph, parts.len());
                return Ok(self.graph.apply(tuple, &parts));
            }
            ExprKind::Annotated(value, annotation) => {
                let (found, ty) =
                    (self.approximate(ast, *value)?, self.approximate_type(ast, *annotation)?);
                return self.unify(found, ty, ast[*value].span, Role::Expression).map(|()| ty);
            }
            ExprKind::Coerce(_, _, target) => return self.approximate_type(ast, *target),
            _ => return Ok(self.graph.variable()),
        };
        let result = self.approximate(ast, body)?;
        Ok(self.approximate_arrow(label, result))
    }

    fn approximate_arrow(&mut self, label: Label, result: Type) -> Type {
        let mut parameter = self.graph.variable();
        if let Label::Optional(_) = label {
            parameter = self.graph.apply(self.builtin.option, &[parameter]);
        }
        let arrow = match label {
            Label::Positional => self.builtin.arrow,
            _ => self.types.arrow(&mut self.graph, label),
        };
        self.graph.apply(arrow, &[parameter, result])
    }

    fn approximate_type(&mut self, ast: &Ast, id: TypeExprId) -> Checked<Type> {
        descend(self, |checker| {
            let (constructor, parts) = match &ast[id].kind {
                TypeExprKind::Arrow(label, _, result) => {
                    let result = checker.approximate_type(ast, *result)?;
                    return Ok(checker.approximate_arrow(*label, result));
                }
                TypeExprKind::Tuple(parts) => {
                    (checker.types.tuple(&mut checker.graph, parts.len()), parts)
                }
                TypeExprKind::Apply(name, parts) => {
                    match checker.lookup(ast, Namespace::Type, *name, ast[id].span)? {
                        Entry::Type(named)
                            if checker.graph.arity(named) as usize == parts.len() =>
                        {
                            (named, parts)
                        }
                        _ => return Ok(checker.graph.variable()),
                    }
                }
                _ => return Ok(checker.graph.variable()),
            };
            let parts = ast[parts].iter().map(|&part| checker.approximate_type(ast, part));
            let parts = parts.collect::<Checked<Vec<_>>>()?;
            Ok(checker.graph.apply(constructor, &parts))
        })
    }
}
