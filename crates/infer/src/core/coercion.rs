//! `(e :> t)`. Without objects, a type is a proper subtype only through a private abbreviation.

use milner_ast::{Ast, ExprId, Maybe, Span, TypeExpr, TypeExprId, descend};
use milner_unify::{Shape, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Role;
use crate::Checker;
use crate::error::Checked;
use crate::types::Variance;

impl Checker {
    #[inline(never)]
    pub(super) fn coercion(
        &mut self,
        ast: &Ast,
        value: ExprId,
        from: Maybe<TypeExpr>,
        to: TypeExprId,
        span: Span,
    ) -> Checked<Type> {
        let source = from.get().map(|from| self.annotation(ast, from)).transpose()?;
        let target = self.annotation(ast, to)?;
        if let Some(source) = source {
            self.subtype(source, target, span)?;
            return self.argument(ast, value, source).map(|()| target);
        }
        let found = self.infer(ast, value)?;
        match self.is_ground(target)? && self.is_ground(found)? {
            true => self.subtype(found, target, span)?,
            false => {
                let loose = self.without_phantoms(target, &mut FxHashMap::default())?;
                self.unify(found, loose, ast[value].span, Role::Expression)?;
            }
        }
        Ok(target)
    }

    /// The type with a new variable for each argument that subtyping ignores.
    fn without_phantoms(&mut self, ty: Type, done: &mut FxHashMap<Type, Type>) -> Checked<Type> {
        let expanded = self.expand(ty)?;
        let Some(head) = self.head(expanded) else { return Ok(ty) };
        if let Some(&known) = done.get(&expanded) {
            return Ok(if known == expanded { ty } else { known });
        }
        self.spend(1)?;
        // A cycle that has not been looked for yet stops here.
        done.insert(expanded, expanded);
        let mut arguments: Vec<Type> = self.graph.arguments(expanded).collect();
        for (index, argument) in (0..).zip(&mut arguments) {
            let variance = self.types.variance(head, index);
            *argument = match (variance.has(Variance::POSITIVE), variance.has(Variance::NEGATIVE)) {
                (true, true) => *argument,
                (false, false) => self.graph.variable(),
                _ => descend(self, |checker| checker.without_phantoms(*argument, done))?,
            };
        }
        let is_same = self.graph.arguments(expanded).eq(arguments.iter().copied());
        let loose = if is_same { expanded } else { self.graph.apply(head, &arguments) };
        done.insert(expanded, loose);
        Ok(if is_same { ty } else { loose })
    }

    fn is_ground(&mut self, ty: Type) -> Checked<bool> {
        let (mut pending, visit) = (vec![ty], self.graph.start_visit());
        while let Some(ty) = pending.pop() {
            let ty = self.graph.find(ty);
            if self.graph.shape(ty) == Shape::Variable {
                return Ok(false);
            }
            if !ty.is_frozen() && self.graph.first_visit(visit, ty) {
                self.spend(1)?;
                pending.extend(self.graph.arguments(ty));
            }
        }
        Ok(true)
    }

    #[inline(never)]
    fn subtype(&mut self, source: Type, target: Type, span: Span) -> Checked {
        let (mut pending, mut seen) = (vec![(source, target)], FxHashSet::default());
        let mut equations = Vec::new();
        while let Some(pair) = pending.pop() {
            self.spend(1)?;
            let (lower, upper) = (self.expand(pair.0)?, self.expand(pair.1)?);
            if lower == upper
                || self.types.subtypes.contains(&(lower, upper))
                || !seen.insert((lower, upper))
            {
                continue;
            }
            match (self.head(lower), self.head(upper)) {
                (Some(head), Some(other)) if head == other => {
                    let pairs = self.graph.arguments(lower).zip(self.graph.arguments(upper));
                    for (index, (left, right)) in (0..).zip(pairs) {
                        let variance = self.types.variance(head, index);
                        match (variance.has(Variance::POSITIVE), variance.has(Variance::NEGATIVE)) {
                            (true, true) => equations.push((left, right)),
                            (true, false) => pending.push((left, right)),
                            (false, true) => pending.push((right, left)),
                            (false, false) => {}
                        }
                    }
                }
                (Some(head), Some(_)) if let Some(manifest) = self.types[head].manifest => {
                    let arguments: Vec<Type> = self.graph.arguments(lower).collect();
                    pending.push((self.graph.instantiate_with(manifest, &arguments), upper));
                }
                _ => equations.push(pair),
            }
        }
        for (left, right) in equations {
            if self.unify(left, right, span, Role::Expression).is_err() {
                let [source, target] = self.show_types([source, target]);
                return Err(self.reword(span, format!("`{source}` is not a subtype of `{target}`")));
            }
        }
        // A chain of private abbreviations is then unfolded once.
        let is_constant = |ty: Type| ty.is_frozen() && !ty.holds_live();
        let proved = seen.into_iter().filter(|pair| is_constant(pair.0) && is_constant(pair.1));
        self.types.subtypes.extend(proved);
        Ok(())
    }
}
