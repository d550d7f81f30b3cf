//! The variance of declared types: the least that fits a group, checked against the marks.

use std::collections::VecDeque;

use milner_ast::{Ast, TypeDeclaration, TypeParameter};
use milner_unify::{Constructor, Shape, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::Checker;
use crate::error::Checked;
use crate::types::{Kind, Variance, Variant};

type Variances = SmallVec<[Variance; 4]>;

/// The types that something is made of, each at its variance.
type Parts = SmallVec<[(Type, Variance); 8]>;

/// The most that a parameter's marks allow.
fn allowed(parameter: &TypeParameter) -> Variance {
    Variance(match (parameter.covariant, parameter.contravariant) {
        (true, false) => Variance::POSITIVE,
        (false, true) => Variance::NEGATIVE | Variance::WEAK,
        _ => Variance::POSITIVE | Variance::NEGATIVE | Variance::WEAK,
    })
}

fn exceeds(found: Variance, allowed: Variance) -> bool {
    found.0 & !allowed.0 & (Variance::POSITIVE | Variance::NEGATIVE) != 0
}

impl Checker {
    fn add_parts(&self, kind: Kind, parts: &mut Parts) {
        match kind {
            Kind::Variant(run) => {
                self.types.variants[run.range()]
                    .iter()
                    .for_each(|variant| self.add_variant_parts(variant, parts));
            }
            Kind::Record(run) => parts.extend(self.types.fields[run.range()].iter().map(|field| {
                (field.ty, if field.mutable { Variance::INVARIANT } else { Variance::COVARIANT })
            })),
            _ => {}
        }
    }

    fn add_variant_parts(&self, variant: &Variant, parts: &mut Parts) {
        match variant.inline {
            Some(record) => self.add_parts(self.types[record].kind, parts),
            None => parts.extend(
                self.types.arguments[variant.arguments.range()]
                    .iter()
                    .map(|&ty| (ty, Variance::COVARIANT)),
            ),
        }
    }

    /// How the parts depend on each parameter. `depends_on` sees each constructor consulted.
    fn occurrences(
        &mut self,
        arity: u32,
        mut parts: Parts,
        mut depends_on: impl FnMut(Constructor),
    ) -> Checked<Variances> {
        let mut found: Variances = smallvec![Variance::default(); arity as usize];
        let mut seen = FxHashSet::default();
        while let Some((ty, variance)) = parts.pop() {
            if !ty.is_template()
                || variance.0 == 0
                || !ty.is_small() && !seen.insert((ty, variance))
            {
                continue;
            }
            self.spend(1)?;
            match self.graph.shape(ty) {
                Shape::Parameter(number) if number < arity => {
                    found[number as usize].0 |= variance.0
                }
                Shape::Apply(head) => {
                    depends_on(head);
                    let inner = |(index, argument)| {
                        (argument, variance.compose(self.types.variance(head, index)))
                    };
                    parts.extend((0..).zip(self.graph.arguments(ty)).map(inner));
                }
                _ => {}
            }
        }
        Ok(found)
    }

    /// The variances of an abbreviation with this body.
    pub(crate) fn variances_in(&mut self, arity: u32, body: Type) -> Checked<Variances> {
        self.occurrences(arity, smallvec![(body, Variance::COVARIANT)], |_| {})
    }

    /// The variances that a type's definition gives it, if it has one.
    fn defined_variances(
        &mut self,
        ty: Constructor,
        depends_on: impl FnMut(Constructor),
    ) -> Checked<Variances> {
        let info = self.types[ty];
        let mut parts: Parts =
            info.manifest.map(|body| (body, Variance::COVARIANT)).into_iter().collect();
        self.add_parts(info.kind, &mut parts);
        let mut found = self.occurrences(info.arity(), parts, depends_on)?;
        for variance in &mut found {
            match info.kind {
                Kind::Abstract if info.private => *variance = variance.sealed(),
                Kind::Abstract => {}
                _ => *variance = variance.nominal(),
            }
        }
        Ok(found)
    }

    pub(crate) fn infer_variances(
        &mut self,
        ast: &Ast,
        declarations: &[TypeDeclaration],
        group: &[Constructor],
    ) -> Checked {
        let mut queue: VecDeque<usize> =
            (0..group.len()).filter(|&at| self.types[group[at]].arity() > 0).collect();
        let Some(first) = queue.iter().map(|&at| group[at].index()).min() else { return Ok(()) };
        for &at in &queue {
            let info = self.types[group[at]];
            let is_opaque =
                info.manifest.is_none() && matches!(info.kind, Kind::Abstract | Kind::Extensible);
            for (index, parameter) in
                info.parameters.range().zip(&ast[&declarations[at].parameters])
            {
                let injective =
                    if parameter.injective && is_opaque { Variance::INJECTIVE } else { 0 };
                let claimed = if is_opaque || info.private { allowed(parameter).0 } else { 0 };
                self.types.parameters[index].variance = Variance(claimed | injective);
            }
        }
        let mut is_queued: SmallVec<[bool; 16]> = smallvec![true; group.len()];
        let mut dependents: FxHashMap<Constructor, SmallVec<[usize; 2]>> = FxHashMap::default();
        while let Some(at) = queue.pop_front() {
            is_queued[at] = false;
            let found = self.defined_variances(group[at], |head| {
                if head.index() >= first {
                    dependents.entry(head).or_default().push(at);
                }
            })?;
            let mut has_risen = false;
            for (index, variance) in self.types[group[at]].parameters.range().zip(&found) {
                let known = &mut self.types.parameters[index].variance;
                has_risen |= variance.0 & !known.0 != 0;
                known.0 |= variance.0;
            }
            let stale = if has_risen { dependents.remove(&group[at]) } else { None };
            queue.extend(
                stale
                    .into_iter()
                    .flatten()
                    .filter(|&other| !std::mem::replace(&mut is_queued[other], true)),
            );
        }
        for (declaration, &ty) in declarations.iter().zip(group) {
            for (index, parameter) in (0..).zip(&ast[&declaration.parameters]) {
                let found = self.types.variance(ty, index);
                if exceeds(found, allowed(parameter))
                    || parameter.injective && !found.has(Variance::INJECTIVE)
                {
                    let message = "the definition of `{}` does not have the variance that this parameter is marked with";
                    return Err(self.invalid_name(parameter.span, message, declaration.name));
                }
            }
        }
        Ok(())
    }

    /// Whether a new constructor of an extensible type respects the type's variance, and the
    /// marks of the extension.
    pub(super) fn respects_variance(
        &mut self,
        variant: &Variant,
        marks: &[TypeParameter],
    ) -> Checked<bool> {
        let mut parts = Parts::new();
        self.add_variant_parts(variant, &mut parts);
        let found = self.occurrences(marks.len() as u32, parts, |_| {})?;
        Ok((0..).zip(found).zip(marks).all(|((index, found), mark)| {
            let declared = self.types.variance(variant.ty, index);
            !exceeds(found, declared) && !exceeds(declared, allowed(mark))
        }))
    }
}
