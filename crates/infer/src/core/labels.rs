//! Labelled and optional parameters at an application.

use milner_ast::{Argument, Ast, ExprId, Label, Span};
use milner_unify::{Constructor, Shape, Type};
use smallvec::SmallVec;

use super::Role;
use super::recursion::Note;
use crate::Checker;
use crate::error::{Checked, Stop};
use crate::types::Form;

#[derive(Clone, Copy)]
struct Arrow {
    constructor: Constructor,
    label: Label,
    parameter: Type,
    result: Type,
    /// Whether arguments may commute past it.
    is_known: bool,
}

/// A label's name as a number; zero for no label.
fn key(label: Label) -> usize {
    match label {
        Label::Positional => 0,
        Label::Named(name) | Label::Optional(name) => name.index() + 1,
    }
}

fn is_optional(label: Label) -> bool {
    matches!(label, Label::Optional(_))
}

/// The arguments that no parameter has taken yet.
struct Remaining {
    /// Each argument's key and position, sorted; the first of a key counts those taken.
    by_key: SmallVec<[(usize, usize, usize); 4]>,
    taken: SmallVec<[bool; 8]>,
    left: usize,
}

impl Remaining {
    fn new(arguments: &[Argument]) -> Self {
        let entry = |(position, argument): (usize, &Argument)| (key(argument.label), position, 0);
        let mut by_key: SmallVec<_> = arguments.iter().enumerate().map(entry).collect();
        by_key.sort_unstable();
        Self { by_key, taken: smallvec::smallvec![false; arguments.len()], left: arguments.len() }
    }

    /// Where the key's group starts, and the position of its next argument.
    fn next(&self, key: usize) -> Option<(usize, usize)> {
        let group = self.by_key.partition_point(|entry| entry.0 < key);
        let &(found, position, _) = self.by_key.get(group + self.by_key.get(group)?.2)?;
        (found == key && self.by_key[group].0 == key).then_some((group, position))
    }

    fn take(&mut self, key: usize) -> Option<usize> {
        let (group, position) = self.next(key)?;
        self.by_key[group].2 += 1;
        self.taken[position] = true;
        self.left -= 1;
        Some(position)
    }
}

/// An argument, its parameter's type, and whether it is to be wrapped in `Some`.
type Matched = (ExprId, Type, bool);

impl Checker {
    /// The outermost arrow of a type, if it has one.
    fn arrow_of(&mut self, ty: Type) -> Checked<Option<Arrow>> {
        let ty = self.expand(ty)?;
        let Some(constructor) = self.head(ty) else { return Ok(None) };
        let Form::Arrow(label) = self.types[constructor].form else { return Ok(None) };
        self.spend(1)?;
        let (parameter, result) = (self.graph.argument(ty, 0), self.graph.argument(ty, 1));
        let is_known = !self.graph.is_tentative(ty);
        Ok(Some(Arrow { constructor, label, parameter, result, is_known }))
    }

    /// Shows each label of a function's type to `visit` until it returns false. Says whether
    /// the walk got to a result that is not a variable.
    fn all_labels(&mut self, mut ty: Type, mut visit: impl FnMut(Label) -> bool) -> Checked<bool> {
        let mut seen = 0usize;
        while let Some(arrow) = self.arrow_of(ty)? {
            if !visit(arrow.label) {
                return Ok(false);
            }
            ty = arrow.result;
            seen += 1;
            // The spine may be a cycle that no check has looked for yet.
            if seen == 1 << 10 {
                self.settle()?;
            }
        }
        let result = self.expand(ty)?;
        Ok(self.graph.shape(result) != Shape::Variable)
    }

    /// A full application may leave out every label.
    fn omits_labels(&mut self, ty: Type, arguments: &[Argument]) -> Checked<bool> {
        if arguments.iter().any(|argument| argument.label != Label::Positional) {
            return Ok(false);
        }
        let (mut required, mut has_label) = (0, false);
        let is_closed = self.all_labels(ty, |label| {
            required += usize::from(!is_optional(label));
            has_label |= matches!(label, Label::Named(_));
            required <= arguments.len()
        })?;
        Ok(is_closed && has_label && required == arguments.len())
    }

    #[inline(never)]
    pub(super) fn apply_labelled(
        &mut self,
        ast: &Ast,
        id: ExprId,
        function: ExprId,
        ty: Type,
        arguments: &[Argument],
    ) -> Checked<Type> {
        let (matched, result, skips_first) =
            self.match_arguments(ast, id, function, ty, arguments)?;
        for (value, mut parameter, wraps) in matched {
            if wraps {
                parameter =
                    self.container(self.builtin.option, ast[value].span, Some(parameter))?.1;
            }
            self.argument(ast, value, parameter)?;
        }
        // Nothing is called until the first parameter has an argument.
        self.expansive |= !skips_first;
        Ok(result)
    }

    /// The arguments in the order of their parameters, the result, and whether the first
    /// parameter is left without an argument.
    #[inline(never)]
    fn match_arguments(
        &mut self,
        ast: &Ast,
        id: ExprId,
        function: ExprId,
        ty: Type,
        arguments: &[Argument],
    ) -> Checked<(Vec<Matched>, Type, bool)> {
        let omits_labels = self.omits_labels(ty, arguments)?;
        let mut remaining = Remaining::new(arguments);
        let (mut matched, mut omitted) = (Vec::with_capacity(arguments.len()), Vec::new());
        let (mut rest, mut seen, mut skips_first, mut passed) = (ty, 0usize, false, 0);
        while remaining.left > 0
            && let Some(arrow) = self.arrow_of(rest)?.filter(|arrow| arrow.is_known)
        {
            let optional = is_optional(arrow.label);
            let wanted = if omits_labels && !optional { 0 } else { key(arrow.label) };
            match remaining.take(wanted).map(|position| arguments[position]) {
                Some(Argument { label, value }) => {
                    passed += usize::from(omitted.is_empty());
                    matched.push((value, arrow.parameter, optional && !is_optional(label)));
                }
                None if optional && remaining.next(0).is_some() => {}
                None => {
                    skips_first |= seen == 0;
                    omitted.push(arrow);
                }
            }
            rest = arrow.result;
            seen += 1;
            if seen == 1 << 10 {
                self.settle()?;
            }
        }
        for (argument, _) in arguments.iter().zip(&remaining.taken).filter(|(_, taken)| !**taken) {
            let (known, span) = (self.expand(rest)?, ast[argument.value].span);
            let parameter;
            (parameter, rest) = match self.arrow_of(known)? {
                Some(arrow) if arrow.label == argument.label => (arrow.parameter, arrow.result),
                None if self.graph.shape(known) == Shape::Variable => {
                    let arrow = self.types.arrow(&mut self.graph, argument.label);
                    self.guess_arrow(arrow, known, ast[function].span)?
                }
                Some(arrow) if !arrow.is_known => {
                    let message = "an earlier use gave this function the type `{}`: without an \
                                   annotation, every use needs the same labels in the same order";
                    return Err(self.wrong_type(ast[function].span, message, ty));
                }
                arrow => {
                    let fits_no_label = arrow.is_some() || !omitted.is_empty();
                    let spans = [ast[function].span, span];
                    return Err(self.cannot_apply(ty, argument.label, fits_no_label, spans));
                }
            };
            if is_optional(argument.label) {
                self.container(self.builtin.option, span, Some(parameter))?;
            }
            matched.push((argument.value, parameter, false));
        }
        if !omitted.is_empty() {
            self.notes.add(id, Note::Allocates);
            // The function is called at once with the arguments before the first that is left out.
            let arguments = matched[..passed].iter().map(|&(value, ..)| value);
            self.notes.add_called(arguments.chain((!skips_first).then_some(function)));
        }
        for arrow in omitted.iter().rev() {
            rest = self.graph.apply(arrow.constructor, &[arrow.parameter, rest]);
        }
        Ok((matched, rest, skips_first))
    }

    #[cold]
    fn cannot_apply(
        &mut self,
        ty: Type,
        label: Label,
        fits_no_label: bool,
        spans: [Span; 2],
    ) -> Stop {
        let is_function = matches!(self.arrow_of(ty), Ok(Some(_)));
        let argument = match label {
            _ if !is_function => {
                let message =
                    "this expression has type `{}`: it is not a function, and cannot be applied";
                return self.wrong_type(spans[0], message, ty);
            }
            Label::Positional if !fits_no_label => {
                let message = "this function has type `{}`, and is applied to too many arguments";
                return self.wrong_type(spans[0], message, ty);
            }
            Label::Positional => "without a label".to_owned(),
            Label::Named(name) => format!("with the label `~{}`", self.text(name)),
            Label::Optional(name) => format!("with the label `?{}`", self.text(name)),
        };
        let message = format!("a function of type `{{}}` takes no argument {argument} here");
        self.wrong_type(spans[1], &message, ty)
    }

    pub(super) fn starts_with_optional(&mut self, ty: Type) -> Checked<bool> {
        Ok(self.arrow_of(ty)?.is_some_and(|arrow| is_optional(arrow.label)))
    }

    /// Fits an argument's type to its parameter's. Where a function with no label is expected,
    /// leading optional parameters take their defaults.
    pub(super) fn conform_argument(
        &mut self,
        mut found: Type,
        expected: Type,
        span: Span,
    ) -> Checked {
        if self.types.has_optional_arrow
            && self.starts_with_optional(found)?
            && let Some(wanted) = self.arrow_of(expected)?.filter(|a| a.label == Label::Positional)
        {
            self.settle()?;
            let mut rest = found;
            while let Some(arrow) = self.arrow_of(rest)?.filter(|a| is_optional(a.label)) {
                rest = arrow.result;
            }
            let unlabelled = |label| label == Label::Positional;
            let (may_drop, is_simple) = match self.arrow_of(rest)? {
                Some(arrow) if unlabelled(arrow.label) => {
                    (true, self.all_labels(arrow.result, unlabelled)?)
                }
                Some(_) => (false, false),
                None => {
                    let result = self.expand(rest)?;
                    (self.graph.shape(result) == Shape::Variable, false)
                }
            };
            if may_drop && (is_simple || self.all_labels(wanted.result, unlabelled)?) {
                found = rest;
            }
        }
        self.unify(found, expected, span, Role::Expression)
    }
}
