//! Robinson's unification algorithm.

use crate::{Budget, Limit, Name, Substitution, Type};

/// Why no substitution makes two types equal.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Conflict {
    /// These parts differ in their constructor or in its number of arguments.
    #[error("{0} clashes with {1}")]
    Clash(Type, Type),
    /// The variable would have to equal this type, which contains it.
    #[error("'{0} occurs in {1}")]
    Occurs(Name, Type),
}

/// Why [`unify`] gave no unifier.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum UnifyError {
    /// There is none.
    #[error(transparent)]
    Conflict(#[from] Conflict),
    /// There is no verdict.
    #[error(transparent)]
    Limit(#[from] Limit),
}

/// The most general substitution that makes two types equal.
///
/// The result is idempotent: no variable that it replaces appears in a replacement. Of two
/// variables, the left one is replaced.
///
/// ```
/// use milner_textbook::{Budget, Type, unify};
///
/// let budget = Budget::default();
/// let left = Type::arrow(Type::var("a"), Type::var("a"));
/// let right = Type::arrow(Type::constant("int"), Type::var("b"));
/// assert_eq!(unify(&left, &right, &budget)?.to_string(), "{'a := int, 'b := int}");
///
/// let cycle = unify(&Type::var("a"), &left, &budget).unwrap_err();
/// assert_eq!(cycle.to_string(), "'a occurs in 'a -> 'a");
/// # Ok::<(), milner_textbook::UnifyError>(())
/// ```
pub fn unify(left: &Type, right: &Type, budget: &Budget) -> Result<Substitution, UnifyError> {
    unify_all([(left, right)], budget)
}

/// The most general substitution that solves all the equations.
///
/// ```
/// use milner_textbook::{Budget, Type, unify_all};
///
/// let (a, int, bool) = (Type::var("a"), Type::constant("int"), Type::constant("bool"));
/// let clash = unify_all([(&a, &int), (&a, &bool)], &Budget::default()).unwrap_err();
/// assert_eq!(clash.to_string(), "int clashes with bool");
/// ```
pub fn unify_all<'a>(
    equations: impl IntoIterator<Item = (&'a Type, &'a Type)>,
    budget: &Budget,
) -> Result<Substitution, UnifyError> {
    unify_in_turn(equations, 1, budget)
}

/// Solves each equation in the light of those before it.
fn unify_in_turn<'a>(
    equations: impl IntoIterator<Item = (&'a Type, &'a Type)>,
    depth: usize,
    budget: &Budget,
) -> Result<Substitution, UnifyError> {
    let mut so_far = Substitution::default();
    for (left, right) in equations {
        let (left, right) = (so_far.apply(left, budget)?, so_far.apply(right, budget)?);
        so_far = unify_pair(left, right, depth, budget)?.compose(&so_far, budget)?;
    }
    Ok(so_far)
}

fn unify_pair(
    left: Type,
    right: Type,
    depth: usize,
    budget: &Budget,
) -> Result<Substitution, UnifyError> {
    // Substitution deepens the types on the way down, so their own depth is no bound.
    Limit::TypeDepth.check(depth)?;
    match (&left, &right) {
        (Type::Var(a), Type::Var(b)) if a == b => Ok(Substitution::default()),
        (Type::Var(variable), _) => bind(variable, right),
        (_, Type::Var(variable)) => bind(variable, left),
        (Type::Constructor(f, xs), Type::Constructor(g, ys)) if f == g && xs.len() == ys.len() => {
            unify_in_turn(xs.iter().zip(ys), depth + 1, budget)
        }
        _ => Err(Conflict::Clash(left, right).into()),
    }
}

fn bind(variable: &Name, ty: Type) -> Result<Substitution, UnifyError> {
    if ty.contains(variable) {
        return Err(Conflict::Occurs(variable.clone(), ty).into());
    }
    Ok(Substitution::single(variable.clone(), ty))
}
