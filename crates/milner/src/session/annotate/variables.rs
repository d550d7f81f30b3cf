//! The names of an annotated term's type variables.

use std::cmp::Reverse;
use std::ops::Range;

use milner_ast::{
    Binding, Expr, ExprKind, Item, ItemKind, Pattern, PatternId, PatternKind, Span, Symbol,
    TypeExpr, TypeExprId, TypeExprKind,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Term, all};
use crate::engine::{Node, Notation, Printer};

/// The names to write with `type a b.`, each with the variables that it generalizes.
pub(super) type PolymorphicLets = FxHashMap<PatternId, Vec<u32>>;

/// Empty unless some `let` is used at two types. Otherwise it has every `let` whose variables are
/// instantiated, since a `'a` cannot stand for a type that a later `type b.` makes.
pub(super) fn polymorphic_lets(term: Term) -> PolymorphicLets {
    let Term { ast, types, .. } = term;
    let (mut instances, mut used_twice) = (FxHashMap::default(), FxHashSet::default());
    for &(_, variable, ty) in all::<Expr>(ast).flat_map(|(id, _)| types.instantiation(id)) {
        if *instances.entry(variable).or_insert(ty) != ty {
            used_twice.insert(variable);
        }
    }
    let mut binders: Vec<_> = (all::<Pattern>(ast))
        .filter_map(|(id, pattern)| Some((pattern.span.start, id, types.binder(id)?)))
        .collect();
    binders.sort_by_key(|&(start, ..)| start);

    // A variable belongs to the first binder that has it in its type.
    let (candidates, mut lets) = (plain_let_names(term), PolymorphicLets::default());
    let mut seen = vec![false; types.graph.nodes().len()];
    for (_, binder, ty) in binders {
        let mut pending = vec![ty];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut seen[node as usize], true) {
                pending.extend(types.graph.arguments(node).iter().rev());
                if instances.contains_key(&node) && candidates.contains(&binder) {
                    lets.entry(binder).or_default().push(node);
                }
            }
        }
    }
    if !lets.values().flatten().any(|variable| used_twice.contains(variable)) {
        lets.clear();
    }
    lets
}

/// The names that a `let` binds alone. Those of one `let rec` share their variables.
fn plain_let_names(Term { ast, .. }: Term) -> FxHashSet<PatternId> {
    let inner = all::<Expr>(ast).filter_map(|(_, expression)| match &expression.kind {
        ExprKind::Let(bindings, _) => Some(&ast[bindings]),
        ExprKind::LetRec(bindings, _) if bindings.len() == 1 => Some(&ast[bindings]),
        _ => None,
    });
    let patterns = inner.flatten().map(|binding: &Binding| binding.pattern);
    patterns.filter(|&pattern| matches!(ast[pattern].kind, PatternKind::Var(_))).collect()
}

/// Writes the types of one term, naming variables in order of first appearance.
pub(super) struct TypeWriter<'a> {
    printer: Printer<'a>,
    /// By their printed names, the variables that a `type a` introduces: how to write each, and
    /// in which part of the text.
    abstract_names: FxHashMap<String, (String, Range<usize>)>,
    /// The modules that the term defines, each as `M.` with its text, the last to start first.
    modules_ahead: Vec<(Span, String)>,
    /// Those around the last type written, from the outermost. Inside `M`, `M.t` is `t`.
    modules_around: Vec<(Span, String)>,
}

impl<'a> TypeWriter<'a> {
    /// A variable keeps the name that the term's own annotations give it.
    pub fn new(term: Term<'a>, polymorphic: &PolymorphicLets) -> Self {
        let Term { ast, names, types, .. } = term;
        let mut printer = Printer::new(&types.graph);
        for (_, written) in all::<TypeExpr>(ast) {
            match written.kind {
                TypeExprKind::Var(name) | TypeExprKind::Alias(_, name) => {
                    printer.offer_name(None, names.text(name));
                }
                // A `type a.` must not hide a type that is in use.
                TypeExprKind::Apply(name, _) if !polymorphic.is_empty() => {
                    printer.offer_name(None, names.text(name.symbol));
                }
                _ => {}
            }
        }
        for declaration in types.graph.constructors().iter().filter(|_| !polymorphic.is_empty()) {
            printer.offer_name(None, &declaration.name);
        }
        let (abstract_names, modules_ahead) = (FxHashMap::default(), local_modules(term));
        let mut writer =
            Self { printer, abstract_names, modules_ahead, modules_around: Vec::new() };
        writer.adopt_written_names(term);
        writer
    }

    fn adopt_written_names(&mut self, term: Term<'a>) {
        let Term { ast, names, types, .. } = term;
        // An inner scope comes before those around it.
        let mut scopes = FxHashMap::<Symbol, Vec<Range<usize>>>::default();
        let mut pending = Vec::new();
        for (id, expression) in all::<Expr>(ast) {
            let (start, end) = (expression.span.start as usize, expression.span.end as usize);
            match expression.kind {
                ExprKind::NewType(name, _) => scopes.entry(name).or_default().push(start..end),
                ExprKind::Annotated(_, written) => {
                    pending.extend(types.expression(id).map(|node| (written, node, start)));
                }
                _ => {}
            }
        }
        for (_, pattern) in all::<Pattern>(ast) {
            if let PatternKind::Annotated(inner, written) = pattern.kind {
                let at = pattern.span.start as usize;
                pending.extend(types.binder(inner).map(|node| (written, node, at)));
            }
        }
        pending.sort_by_key(|&(.., at)| Reverse(at));
        let mut taken = FxHashSet::default();
        while let Some((written, node, at)) = pending.pop() {
            let is_variable = !matches!(types.graph.nodes()[node as usize], Node::Apply { .. });
            match ast[written].kind {
                TypeExprKind::Var(name) if is_variable && taken.insert(name) => {
                    self.printer.offer_name(Some(node), names.text(name));
                }
                // The type of a `(type t)` became a variable when its scope ended.
                TypeExprKind::Apply(name, _) if is_variable => {
                    let mut around = scopes.get(&name.symbol).into_iter().flatten();
                    if let Some(scope) = around.find(|scope| scope.contains(&at)) {
                        let (printed, name) = (self.printer.print(node), names.text(name.symbol));
                        self.abstract_names.insert(printed, (name.to_owned(), scope.clone()));
                    }
                }
                _ => {}
            }
            let parts = matching_parts(term, written, node).into_iter();
            let pairs = parts.zip(types.graph.arguments(node));
            pending.extend(pairs.map(|(written, &node)| (written, node, at)).rev());
        }
    }

    /// Appends a type that goes at offset `at`, after `type a b.` if it quantifies any variables.
    /// Offsets must not fall from one call to the next.
    pub fn write(&mut self, at: usize, quantifies: &[u32], ty: u32, out: &mut String) {
        let has_started = |(span, _): &mut (Span, String)| span.start as usize <= at;
        self.modules_around.extend(std::iter::from_fn(|| self.modules_ahead.pop_if(has_started)));
        self.modules_around.retain(|(span, _)| at < span.end as usize);
        let text = self.printer.print(ty);
        if !quantifies.is_empty() {
            out.push_str("type");
            for &variable in quantifies {
                let printed = self.printer.print(variable);
                let (name, scope) = (self.abstract_names.entry(printed.clone()))
                    .or_insert_with(|| (printed[1..].to_owned(), 0..0));
                *scope = at..usize::MAX;
                out.extend([" ", name]);
            }
            out.push_str(". ");
        }
        for piece in text.split_inclusive([' ', ',', '(', ')', ':']) {
            let word = piece.trim_end_matches([' ', ',', ')']);
            match self.abstract_names.get(word).filter(|(_, scope)| scope.contains(&at)) {
                Some((name, _)) => out.extend([name, &piece[word.len()..]]),
                None => {
                    out.push_str(self.modules_around.iter().fold(piece, |path, (_, prefix)| {
                        path.strip_prefix(prefix.as_str()).unwrap_or(path)
                    }))
                }
            }
        }
    }
}

fn local_modules(Term { ast, names, .. }: Term) -> Vec<(Span, String)> {
    let in_expressions = all::<Expr>(ast).filter_map(|(_, expression)| match expression.kind {
        ExprKind::LetModule(name, module, _) => Some((name, module)),
        _ => None,
    });
    let in_structures = all::<Item>(ast).filter_map(|(_, item)| match item.kind {
        ItemKind::Module(name, module) => Some((name, module)),
        _ => None,
    });
    let mut modules: Vec<_> = (in_expressions.chain(in_structures))
        .map(|(name, module)| (ast[module].span, format!("{}.", names.text(name))))
        .collect();
    modules.sort_by_key(|(span, _)| Reverse(span.start));
    modules
}

/// The arguments of a written type, if its head is that of `node` and not an abbreviation of it.
fn matching_parts(term: Term, written: TypeExprId, node: u32) -> Vec<TypeExprId> {
    let Term { ast, names, types, .. } = term;
    let Node::Apply { constructor, .. } = types.graph.nodes()[node as usize] else {
        return Vec::new();
    };
    let head = &types.graph.constructors()[constructor as usize];
    let is_named = |name| head.name.rsplit('.').next() == Some(names.text(name));
    match (&ast[written].kind, head.notation) {
        (&TypeExprKind::Arrow(_, parameter, result), Notation::Arrow) => vec![parameter, result],
        (TypeExprKind::Tuple(parts), Notation::Infix) => ast[parts].to_vec(),
        (TypeExprKind::Apply(name, parts), _) if is_named(name.symbol) => ast[parts].to_vec(),
        _ => Vec::new(),
    }
}
