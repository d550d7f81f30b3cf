//! Where each type goes. The nodes are visited arena by arena, so depth takes no stack.

use std::borrow::Cow;
use std::ops::Range;

use milner_ast::{
    Binding, Expr, ExprId, ExprKind, Field, ForLoop, OperatorBinding, Parameter, Pattern,
    PatternId, PatternKind, Symbol,
};
use rustc_hash::FxHashSet;

use super::scan::{is_identifier, is_name_byte, next_byte, sign_between};
use super::variables::PolymorphicLets;
use super::{Term, all};
use crate::engine::{Node, Notation};

/// Puts `before`, a type if there is one, and `after` in the place of some bytes.
pub(super) struct Edit<'a> {
    pub replaces: Range<usize>,
    pub before: Cow<'static, str>,
    /// The variables of a `type a b.` in front of the type.
    pub quantifies: &'a [u32],
    pub ty: Option<u32>,
    pub after: &'static str,
    /// Orders the edits at one place.
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    EndsPattern,
    Between,
    StartsPattern,
}

struct Collector<'a> {
    term: Term<'a>,
    polymorphic: &'a PolymorphicLets,
    edits: Vec<Edit<'a>>,
    /// The binders that have a type, or cannot take one.
    done: FxHashSet<PatternId>,
}

/// The edits, in the order of the text. None overlaps another.
pub(super) fn collect<'a>(term: Term<'a>, polymorphic: &'a PolymorphicLets) -> Vec<Edit<'a>> {
    let ast = term.ast;
    let annotated = all::<Pattern>(ast).filter_map(|(_, pattern)| match pattern.kind {
        PatternKind::Annotated(inner, _) => Some(inner),
        _ => None,
    });
    let done = annotated.chain(all::<ForLoop>(ast).map(|(_, each)| each.index)).collect();
    let mut collector = Collector { term, polymorphic, edits: Vec::new(), done };
    all::<Binding>(ast).for_each(|(_, &binding)| collector.binding(binding));
    all::<OperatorBinding>(ast).for_each(|(_, binding)| collector.operator_binding(binding));
    all::<Parameter>(ast).for_each(|(_, parameter)| collector.labelled_parameter(parameter));
    for (_, field) in all::<Field<PatternId>>(ast) {
        if ast[field.value].span == field.span {
            collector.punned_field(field.value);
        }
    }
    all::<Expr>(ast).for_each(|(id, _)| collector.function(id));
    all::<Pattern>(ast).for_each(|(id, _)| collector.binder(id));
    collector.edits.sort_by_key(|edit| (edit.replaces.start, edit.role));
    collector.edits
}

impl<'a> Collector<'a> {
    fn replace(&mut self, replaces: Range<usize>, text: impl Into<Cow<'static, str>>, role: Role) {
        let before = text.into();
        self.edits.push(Edit { replaces, before, quantifies: &[], ty: None, after: "", role });
    }

    fn insert(&mut self, at: u32, text: impl Into<Cow<'static, str>>, role: Role) {
        self.replace(at as usize..at as usize, text, role);
    }

    /// Inserts ` : ty`.
    fn insert_type(&mut self, at: u32, ty: u32) -> &mut Edit<'a> {
        let (replaces, before, role) = (at as usize..at as usize, " : ".into(), Role::EndsPattern);
        self.edits.push_mut(Edit {
            replaces,
            before,
            quantifies: &[],
            ty: Some(ty),
            after: "",
            role,
        })
    }

    /// Makes `p` into `(p : ty)`.
    fn wrap(&mut self, pattern: PatternId, ty: u32) {
        let span = self.term.ast[pattern].span;
        self.insert(span.start, "(", Role::StartsPattern);
        self.insert_type(span.end, ty).after = ")";
    }

    /// The name and the type of a binder that has yet to get one, which the caller must give it.
    fn claim(&mut self, pattern: PatternId) -> Option<(Symbol, u32)> {
        let Term { ast, types, .. } = self.term;
        let (PatternKind::Var(name) | PatternKind::Alias(_, name)) = ast[pattern].kind else {
            return None;
        };
        let ty = types.binder(pattern).filter(|&ty| !self.is_inline_record(ty))?;
        self.done.insert(pattern).then_some((name, ty))
    }

    /// Such a type is named after its constructor, and cannot be written.
    fn is_inline_record(&self, ty: u32) -> bool {
        let graph = &self.term.types.graph;
        let Node::Apply { constructor, .. } = graph.nodes()[ty as usize] else { return false };
        let declaration = &graph.constructors()[constructor as usize];
        declaration.name.rsplit('.').next().is_some_and(|last| last.starts_with(char::is_uppercase))
    }

    fn binder(&mut self, pattern: PatternId) {
        let Some((name, ty)) = self.claim(pattern) else { return };
        let end = self.term.ast[pattern].span.end;
        if self.term.text[end as usize - 1] == b')' && is_identifier(self.term.names.text(name)) {
            self.insert_type(end - 1, ty);
        } else {
            self.wrap(pattern, ty);
        }
    }

    /// `{ x }` becomes `{ x = (x : t) }`.
    fn punned_field(&mut self, pattern: PatternId) {
        let Some((name, ty)) = self.claim(pattern) else { return };
        let before = format!(" = ({} : ", self.term.names.text(name));
        let edit = self.insert_type(self.term.ast[pattern].span.end, ty);
        (edit.before, edit.after) = (before.into(), ")");
    }

    /// `~(x)` and `?(x = default)` have their parentheses already, and can take no more.
    fn labelled_parameter(&mut self, parameter: &Parameter) {
        let end = self.term.ast[parameter.pattern].span.end;
        if (parameter.default.get().is_some() || next_byte(self.term.text, end) == Some(b')'))
            && let Some((_, ty)) = self.claim(parameter.pattern)
        {
            self.insert_type(end, ty);
        }
    }

    /// For a function: a place in its parameter with no `=`, `:` or `->` after it, and its body.
    fn parameter_and_body(&self, function: ExprId) -> Option<(u32, ExprId)> {
        let ast = self.term.ast;
        match ast[function].kind {
            ExprKind::Fun(pattern, body) => Some((ast[pattern].span.end, body)),
            ExprKind::FunLabelled(parameter, body) => {
                let Parameter { pattern, default, .. } = ast[parameter];
                Some((default.get().map_or(ast[pattern].span, |value| ast[value].span).end, body))
            }
            ExprKind::NewType(_, body) => Some((ast[function].span.start, body)),
            _ => None,
        }
    }

    /// Gives a type to a parameter `_`, and joins `fun a -> fun b` into `fun a b`.
    fn function(&mut self, id: ExprId) {
        let Term { text, ast, types, .. } = self.term;
        if let ExprKind::Fun(pattern, _) = ast[id].kind
            && let PatternKind::Any = ast[pattern].kind
            && let Some(ty) = types.expression(id)
            && let Node::Apply { constructor, arguments } = &types.graph.nodes()[ty as usize]
            && types.graph.constructors()[*constructor as usize].notation == Notation::Arrow
        {
            self.wrap(pattern, arguments[0]);
        }
        let Some((end, body)) = self.parameter_and_body(id) else { return };
        let start = ast[body].span.start;
        if let Some((arrow, b'-')) = sign_between(text, end, start)
            && self.parameter_and_body(body).is_some()
            && text[arrow + 2..start as usize].trim_ascii().is_empty()
            && let [b'f', b'u', b'n', rest @ ..] = &text[start as usize..]
            && rest.first().is_some_and(|&byte| !is_name_byte(byte))
            && !rest.trim_ascii_start().starts_with(b"[@")
        {
            let (first, last) = (text[..arrow].trim_ascii_end(), rest.trim_ascii_start());
            self.replace(first.len()..text.len() - last.len(), " ", Role::Between);
        }
    }

    /// For the `x y = body` of `let f x y = body`: the `=`, or the `:` of a result type, and
    /// the body.
    fn end_of_parameters(&self, binding: Binding) -> Option<(usize, u8, ExprId)> {
        let Term { text, ast, .. } = self.term;
        let is_name = matches!(ast[binding.pattern].kind, PatternKind::Var(_));
        let sign = sign_between(text, ast[binding.pattern].span.end, ast[binding.value].span.start);
        let mut function = (is_name && sign.is_none()).then_some(binding.value)?;
        loop {
            let (end, body) = self.parameter_and_body(function)?;
            if let Some((at, sign)) = sign_between(text, end, ast[body].span.start) {
                return Some((at, sign, body));
            }
            function = body;
        }
    }

    fn binding(&mut self, binding: Binding) {
        let Term { text, ast, .. } = self.term;
        let PatternKind::Var(_) = ast[binding.pattern].kind else { return };
        let (end, parameters) = (ast[binding.pattern].span.end, self.end_of_parameters(binding));
        let quantifies = self.polymorphic.get(&binding.pattern).map_or(&[][..], Vec::as_slice);
        if parameters.is_some() && quantifies.is_empty() {
            return self.result_type(binding);
        }
        if parameters.is_none() && next_byte(text, end) != Some(b'=') {
            return;
        }
        let Some((_, ty)) = self.claim(binding.pattern) else { return };
        let edit = self.insert_type(end, ty);
        edit.quantifies = quantifies;
        // `type a.` cannot come before parameters, so they move into a `fun`.
        let Some((at, sign, body)) = parameters else { return };
        edit.after = " = fun";
        let arrow = |at: usize| if text[at - 1].is_ascii_whitespace() { "->" } else { " ->" };
        if sign == b'=' {
            return self.replace(at..at + 1, arrow(at), Role::Between);
        }
        // So does the `: t` or `:> t` before the `=`, which then goes around the body.
        let (ExprKind::Annotated(_, written) | ExprKind::Coerce(_, _, written)) = ast[body].kind
        else {
            return;
        };
        let (written, body) = (ast[written].span, ast[body].span);
        let constraint = String::from_utf8_lossy(&text[at..written.end as usize]);
        self.replace(at..body.start as usize, format!("{} (", arrow(at)), Role::Between);
        self.insert(body.end, format!(" {constraint})"), Role::Between);
    }

    /// `let f x = e` becomes `let f x : t = e`.
    fn result_type(&mut self, binding: Binding) {
        self.done.insert(binding.pattern);
        if let Some((at, b'=', body)) = self.end_of_parameters(binding)
            && let Some(ty) = self.term.types.expression(body)
        {
            let end = self.term.text[..at].trim_ascii_end().len();
            self.insert_type(end as u32, ty).role = Role::Between;
        }
    }

    fn operator_binding(&mut self, &OperatorBinding { pattern, value, .. }: &OperatorBinding) {
        let Term { text, ast, .. } = self.term;
        let span = ast[pattern].span;
        if ast[value].span == span {
            // `let* x in` stands for `let* x = x in`.
            let name = String::from_utf8_lossy(&text[span.start as usize..span.end as usize]);
            self.insert(span.end, format!(" = {name}"), Role::Between);
        } else if self.end_of_parameters(Binding { pattern, value }).is_some() {
            self.result_type(Binding { pattern, value });
        }
    }
}
