//! Advice that is added to an error: the name that was probably meant, and the usual causes.

use milner_ast::{Ast, ExprId, ExprKind, Name, Span, Symbol};
use rustc_hash::FxHashSet;

use crate::Checker;
use crate::environment::{Entry, Namespace};
use crate::error::{Checked, Stop};

/// The lengths of the names that get a suggestion. A shorter one is close to too many others.
const LENGTHS: std::ops::RangeInclusive<usize> = 4..=60;
/// How many of the innermost names are compared with an unbound one.
const MOST_CANDIDATES: usize = 20_000;

impl Checker {
    /// The name in scope whose spelling is closest to an unbound one's, if any is close.
    #[cold]
    pub(crate) fn similar_name(
        &mut self,
        ast: &Ast,
        namespace: Namespace,
        name: Name,
    ) -> Checked<Option<Symbol>> {
        let (mut candidates, signatures): (Vec<Symbol>, Vec<_>) = match name.module.get() {
            Some(path) => {
                let module = self.module_path(ast, path)?;
                (Vec::new(), vec![self.signature_of(module, ast[path].span)?])
            }
            None => (
                self.env.bound_names(namespace).take(MOST_CANDIDATES).collect(),
                self.env.opened().collect(),
            ),
        };
        let mut seen = FxHashSet::default();
        for root in signatures.into_iter().map(|signature| self.modules[signature].root) {
            if candidates.len() < MOST_CANDIDATES && seen.insert(root) {
                self.modules.for_each_name(root, &self.types, |(kind, symbol), _| {
                    let is_wanted = kind == namespace && candidates.len() < MOST_CANDIDATES;
                    candidates.extend(is_wanted.then_some(symbol));
                });
            }
        }
        let Some(symbol) = self.closest(name.symbol, &candidates) else { return Ok(None) };
        let entry = self.try_lookup(ast, namespace, Name { symbol, ..name })?;
        Ok((entry != Entry::Unbound).then_some(symbol))
    }

    /// The end of a message that suggests a name, if there is one.
    pub(crate) fn suggestion(&self, name: Option<Symbol>) -> String {
        name.map_or(String::new(), |name| format!(": did you mean `{}`?", self.text(name)))
    }

    pub(crate) fn closest(&self, name: Symbol, candidates: &[Symbol]) -> Option<Symbol> {
        let names = self.names.lock();
        let written = Some(names.text(name)).filter(|text| LENGTHS.contains(&text.len()))?;
        let most_edits = if written.len() < 8 { 1 } else { 2 };
        let edits = |&candidate: &Symbol| {
            let text = names.text(candidate);
            let edits = (text.len().abs_diff(written.len()) <= most_edits)
                .then(|| strsim::osa_distance(written, text))?;
            (1..=most_edits).contains(&edits).then_some((edits, candidate))
        };
        candidates.iter().filter_map(edits).min_by_key(|&(edits, _)| edits).map(|found| found.1)
    }

    /// Passes on the failure of `let name = value`, which may be that `rec` is missing.
    #[cold]
    #[inline(never)]
    pub(crate) fn suggest_rec(&mut self, ast: &Ast, name: Symbol, value: ExprId) -> Stop {
        use ExprKind::{Annotated, Fun, FunLabelled, Function, NewType};
        let unbound = format!("unbound value `{}`", self.text(name));
        if let Fun(..) | FunLabelled(..) | Function(_) | NewType(..) | Annotated(..) =
            ast[value].kind
            && let Some(error) = &mut self.failure
            && error.message.starts_with(&unbound)
        {
            error.message = format!("{unbound}: a recursive definition needs `let rec`");
        }
        Stop
    }

    /// Adds a reason to the error being raised, if that is a mismatch of the text at `span`.
    #[cold]
    #[inline(never)]
    pub(crate) fn because(&mut self, span: Span, reason: &str) -> Stop {
        if let Some(error) = &mut self.failure
            && error.span == span
            && error.types.is_some()
        {
            error.message = format!("{}, because {reason}", error.message);
        }
        Stop
    }

    /// Rewords the error being raised, if it is a mismatch of the text at `span`.
    #[cold]
    pub(crate) fn reword(&mut self, span: Span, message: String) -> Stop {
        if let Some(error) = &mut self.failure
            && error.span == span
            && error.types.is_some()
        {
            error.message = message;
        }
        Stop
    }
}
