//! The checks that need no inference. They come first, so the algorithms can rely on them.

use std::collections::BTreeSet;

use crate::error::brief;
use crate::types::{ARROW, TUPLE, WILDCARD};
use crate::{
    Binding, Budget, Environment, Error, Limit, Name, Term, TermKind, Type, TypeError,
    TypeErrorKind,
};

/// Every subexpression from left to right, if the term is in the calculus and within the limits.
pub(crate) fn subterms(term: &Term) -> Result<Vec<&Term>, Error> {
    let mut found = Vec::new();
    let mut pending = vec![(term, 1)];
    while let Some((term, depth)) = pending.pop() {
        found.push(term);
        Limit::TermDepth.check(depth)?;
        Limit::TermSize.check(found.len())?;
        check_form(term)?;
        pending.extend(term.children().into_iter().rev().map(|child| (child, depth + 1)));
    }
    Ok(found)
}

fn check_form(term: &Term) -> Result<(), Error> {
    let unsupported = |construct, term: &Term| Err(Error::unsupported(construct, term.span));
    match &term.kind {
        TermKind::Var(name) if &**name == WILDCARD => unsupported("`_` as an expression", term),
        TermKind::Tuple(parts) if parts.len() < 2 => {
            unsupported("a tuple of fewer than two parts", term)
        }
        TermKind::Let(bindings, _) | TermKind::LetRec(bindings, _) if bindings.is_empty() => {
            unsupported("a `let` with no binding", term)
        }
        TermKind::LetRec(bindings, _) => match bindings.iter().find(|b| !is_function(&b.value)) {
            Some(binding) => unsupported("`let rec` of anything but a function", &binding.value),
            None => Ok(()),
        },
        _ => Ok(()),
    }
}

fn is_function(mut term: &Term) -> bool {
    while let TermKind::Annotated(inner, _) = &term.kind {
        term = inner;
    }
    matches!(term.kind, TermKind::Fun(..))
}

/// Checks a whole term, and gives the type variables that its annotations name.
pub(crate) fn validate(
    term: &Term,
    environment: &Environment,
    budget: &Budget,
) -> Result<BTreeSet<Name>, Error> {
    let mut named = BTreeSet::new();
    for term in subterms(term)? {
        let annotations: Vec<&Type> = match &term.kind {
            TermKind::Annotated(_, ty) => vec![ty],
            TermKind::Fun(parameter, _) => {
                check_spelling(term, &parameter.name)?;
                parameter.annotation.iter().collect()
            }
            TermKind::Let(bindings, _) | TermKind::LetRec(bindings, _) => {
                check_names(term, bindings)?;
                bindings.iter().flat_map(|binding| &binding.binder.annotation).collect()
            }
            _ => continue,
        };
        for ty in annotations {
            budget.visit(ty)?;
            check_constructors(term, ty, environment)?;
            named.extend(ty.variables());
        }
    }
    named.remove(WILDCARD);
    Ok(named)
}

fn check_names(term: &Term, bindings: &[Binding]) -> Result<(), TypeError> {
    let mut seen = BTreeSet::new();
    for Binding { binder, .. } in bindings {
        check_spelling(term, &binder.name)?;
        let message = match (&*binder.name, &term.kind) {
            (WILDCARD, TermKind::LetRec(..)) => "`let rec` must bind a name".to_owned(),
            (WILDCARD, _) => continue,
            (name, _) if seen.insert(name) => continue,
            (name, _) => format!("`{}` is bound twice in one `let`", brief(name)),
        };
        return Err(TypeError::new(TypeErrorKind::BadBinding, term, message));
    }
    Ok(())
}

/// OCaml reads an operator such as `##`, and lets no program define it.
fn check_spelling(term: &Term, name: &str) -> Result<(), TypeError> {
    if name.chars().skip(1).any(|c| c == '#') {
        let message = format!("`{}` is not a valid name", brief(name));
        return Err(TypeError::new(TypeErrorKind::BadBinding, term, message));
    }
    Ok(())
}

fn check_constructors(term: &Term, ty: &Type, environment: &Environment) -> Result<(), Error> {
    for node in ty.nodes() {
        let Type::Constructor(name, arguments) = node else { continue };
        let given = arguments.len();
        let arity = match &**name {
            ARROW => Some(2),
            TUPLE => Some(given.max(2)),
            _ => environment.arity(name),
        };
        let (kind, problem) = match arity {
            Some(arity) if arity == given => continue,
            Some(1) => (TypeErrorKind::WrongArity, format!("takes 1 argument, not {given}")),
            Some(n) => (TypeErrorKind::WrongArity, format!("takes {n} arguments, not {given}")),
            None => {
                environment.refuse_omitted_type(name, term.span)?;
                (TypeErrorKind::UnboundType, "is not defined".to_owned())
            }
        };
        let message = format!("the type `{}` {problem}", brief(name));
        return Err(TypeError::new(kind, term, message).into());
    }
    Ok(())
}
