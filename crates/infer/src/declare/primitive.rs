//! `val` and `external`.

use milner_ast::{Ast, Passing, Span, TypeExprId, TypeExprKind, ValueDeclaration};
use milner_unify::Type;
use smallvec::{SmallVec, smallvec};

use crate::Checker;
use crate::environment::Special;
use crate::error::Checked;
use crate::modules::Value;

/// What an `external` says beyond its type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct External {
    /// The function's name in bytecode, and perhaps in native code.
    pub names: Vec<Box<[u8]>>,
    pub noalloc: bool,
    /// For each parameter, and then the result.
    pub passing: Vec<Passing>,
}

/// Where a strict part of a type is marked unboxed or untagged.
fn inner_mark(ast: &Ast, whole: TypeExprId) -> Option<Span> {
    let mut pending: SmallVec<[TypeExprId; 8]> = smallvec![whole];
    while let Some(id) = pending.pop() {
        match &ast[id].kind {
            TypeExprKind::Passed(..) if id != whole => return Some(ast[id].span),
            TypeExprKind::Passed(inner, _) | TypeExprKind::Alias(inner, _) => pending.push(*inner),
            TypeExprKind::Arrow(_, parameter, result) => pending.extend([*parameter, *result]),
            TypeExprKind::Tuple(parts) | TypeExprKind::Apply(_, parts) => {
                pending.extend_from_slice(&ast[parts])
            }
            _ => {}
        }
    }
    None
}

impl Checker {
    pub(crate) fn declared_value(
        &mut self,
        ast: &Ast,
        declaration: &ValueDeclaration,
        span: Span,
    ) -> Checked<Value> {
        let scheme = self.declared_scheme(ast, declaration.ty)?;
        let mut strings = ast[&declaration.primitive].iter().map(|text| &ast[text]).peekable();
        let Some(name) = strings.next() else {
            return Ok(Value { scheme, special: Special::None, external: None });
        };
        // Before attributes, "noalloc" and "float" were written among the names.
        let says_noalloc = strings.next_if(|&word| word == b"noalloc").is_some();
        let native = strings.next().filter(|name| !name.is_empty());
        let mut passing = self.passing(ast, declaration, scheme.body(), span)?;
        if passing.len() == 1 && !name.starts_with(b"%") {
            return Err(self.invalid(span, "an `external` must be a function"));
        }
        if native.is_none() && passing.iter().any(|&passing| passing != Passing::Boxed) {
            return Err(self.invalid(
                span,
                "an `external` with unboxed or untagged values needs a native name too",
            ));
        }
        let takes_floats = strings.next().is_some_and(|word| word == b"float");
        if says_noalloc && declaration.noalloc
            || takes_floats && passing.iter().any(|&passing| passing != Passing::Boxed)
        {
            return Err(self.invalid(span, "an `external` repeats an attribute among its names"));
        }
        let noalloc = says_noalloc || declaration.noalloc;
        if takes_floats {
            passing.fill(Passing::Unboxed);
        }
        let special = match (name, passing.len() - 1) {
            (b"%raise" | b"%reraise" | b"%raise_notrace", 1) => Special::Raise,
            (b"%apply", 2) => Special::Apply,
            (b"%revapply", 2) => Special::ReverseApply,
            (b"%makemutable", 1) => Special::MakeReference,
            _ => Special::None,
        };
        let special =
            if self.has_usual_type(special, scheme.body()) { special } else { Special::None };
        let names = [Some(name), native].into_iter().flatten().map(Box::from).collect();
        self.modules.externals.push(External { names, noalloc: noalloc || takes_floats, passing });
        Ok(Value { scheme, special, external: Some(self.modules.externals.len() as u32 - 1) })
    }

    /// The rule for a special primitive stands in for its type, so that must be the usual one.
    fn has_usual_type(&self, special: Special, ty: Type) -> bool {
        let split = |ty: Type| {
            let is_arrow = self.head(ty) == Some(self.builtin.arrow);
            is_arrow.then(|| (self.graph.argument(ty, 0), self.graph.argument(ty, 1)))
        };
        let is_variable = |ty: Type| ty.is_template() && self.head(ty).is_none();
        let applies = |function, argument, result| {
            split(function) == Some((argument, result))
                && is_variable(argument)
                && is_variable(result)
                && argument != result
        };
        let Some((first, rest)) = split(ty) else { return false };
        match (special, split(rest)) {
            (Special::Raise, _) => first == self.builtin.exn && is_variable(rest),
            (Special::Apply, Some((second, result))) => applies(first, second, result),
            (Special::ReverseApply, Some((second, result))) => applies(second, first, result),
            _ => special == Special::MakeReference,
        }
    }

    /// How each parameter that is written, and the result, is passed.
    fn passing(
        &mut self,
        ast: &Ast,
        declaration: &ValueDeclaration,
        mut ty: Type,
        span: Span,
    ) -> Checked<Vec<Passing>> {
        let (mut written, mut passing) = (declaration.ty, Vec::new());
        loop {
            let (part, part_type, is_last) = match ast[written].kind {
                TypeExprKind::Arrow(_, parameter, result) if self.graph.argument_count(ty) == 2 => {
                    let parameter_type = self.graph.argument(ty, 0);
                    (written, ty) = (result, self.graph.argument(ty, 1));
                    (parameter, parameter_type, false)
                }
                _ => (written, ty, true),
            };
            let how = match ast[part].kind {
                TypeExprKind::Passed(_, how) if declaration.passing == Passing::Boxed => how,
                TypeExprKind::Passed(..) => {
                    return Err(self.invalid(span, "a value is marked unboxed or untagged twice"));
                }
                _ => declaration.passing,
            };
            if let Some(span) = inner_mark(ast, part) {
                let message = "only a whole parameter or result can be unboxed or untagged";
                return Err(self.invalid(span, message));
            }
            if how != Passing::Boxed {
                let (found, builtin) = (self.stored_as(part_type, false)?, &self.builtin);
                let allowed: &[Type] = match how {
                    Passing::Untagged => &[builtin.int],
                    _ => &[builtin.float, builtin.int32, builtin.int64, builtin.nativeint],
                };
                if !allowed.iter().any(|&number| self.head(number) == found) {
                    return Err(self.invalid(
                        ast[part].span,
                        "this type cannot be passed unboxed or untagged",
                    ));
                }
            }
            passing.push(how);
            if is_last {
                return Ok(passing);
            }
        }
    }
}
