//! Terms as OCaml source, whole or abridged.

use std::fmt::{self, Display, Formatter};

use crate::layout::{ELLIPSIS, clip, fit};
use crate::{Binder, Binding, Limit, Term, TermKind};

impl Display for Term {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        print(out, self, Level::Open, Limit::TermDepth.maximum())
    }
}

impl Display for Binder {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match &self.annotation {
            Some(ty) => write!(out, "({} : {ty})", variable(&self.name)),
            None => variable(&self.name).fmt(out),
        }
    }
}

/// The term in at most `width` columns, with `...` for its deepest parts if need be.
pub(crate) fn abridge(term: &Term, width: usize) -> String {
    let to_depth = |depth| fmt::from_fn(move |out| print(out, term, Level::Open, depth));
    fit(term, width)
        .or_else(|| (1..=width / 4).map_while(|depth| fit(to_depth(depth), width)).last())
        .filter(|text| !text.starts_with(ELLIPSIS))
        .unwrap_or_else(|| clip(term, width))
}

/// OCaml's precedence levels, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    /// `fun`, `let` and `if`, which take in all that follows them.
    Open,
    Assign,
    Or,
    And,
    Compare,
    Append,
    Add,
    Multiply,
    Power,
    Negate,
    Apply,
    Dereference,
    Atom,
}

/// The level of an infix operator, and the levels that its left and right operands need.
fn infix_levels(operator: &str) -> Option<[Level; 3]> {
    use Level::*;
    Some(match (operator, operator.chars().next()?) {
        (":=", _) => [Assign, Or, Or],
        ("||" | "or", _) => [Or, And, Or],
        ("&&" | "&", _) => [And, Compare, And],
        ("!=", _) | (_, '=' | '<' | '>' | '|' | '&' | '$') => [Compare, Compare, Append],
        (_, '@' | '^') => [Append, Add, Append],
        (_, '+' | '-') => [Add, Add, Multiply],
        ("lsl" | "lsr" | "asr", _) => [Power, Negate, Power],
        _ if operator.starts_with("**") => [Power, Negate, Power],
        ("mod" | "land" | "lor" | "lxor", _) | (_, '*' | '/' | '%') => [Multiply, Multiply, Power],
        _ => return None,
    })
}

/// A name as an expression: an operator needs parentheses.
pub(crate) fn variable(name: &str) -> impl Display {
    let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'');
    let is_operator = !is_word || infix_levels(name).is_some();
    fmt::from_fn(
        move |out| if is_operator { write!(out, "( {name} )") } else { out.write_str(name) },
    )
}

fn name_of(term: &Term) -> &str {
    match &term.kind {
        TermKind::Var(name) => name,
        _ => "",
    }
}

fn level_of(term: &Term) -> Level {
    match &term.kind {
        TermKind::Literal(text, _) if text.starts_with(['-', '+']) => Level::Negate,
        TermKind::Var(_) | TermKind::Literal(..) => Level::Atom,
        TermKind::Tuple(_) | TermKind::Annotated(..) => Level::Atom,
        TermKind::Infix(_, operator, _) => {
            infix_levels(name_of(operator)).map_or(Level::Apply, |[level, ..]| level)
        }
        TermKind::Apply(function, argument) => match (name_of(function), &argument.kind) {
            ("!", _) => Level::Dereference,
            // `-1` would be a literal, which unlike an application is a value.
            (_, TermKind::Literal(..)) => Level::Apply,
            ("~-" | "~-.", _) => Level::Negate,
            _ => Level::Apply,
        },
        TermKind::Fun(..) | TermKind::If(..) | TermKind::Let(..) | TermKind::LetRec(..) => {
            Level::Open
        }
    }
}

/// Prints `depth` levels of `term`, in parentheses if it binds less tightly than its `place` needs.
fn print(out: &mut Formatter<'_>, term: &Term, place: Level, depth: usize) -> fmt::Result {
    if depth == 0 && !matches!(term.kind, TermKind::Var(_) | TermKind::Literal(..)) {
        return out.write_str(ELLIPSIS);
    }
    let level = level_of(term);
    let part = |term, place| fmt::from_fn(move |out| print(out, term, place, depth - 1));
    let whole = |term| part(term, Level::Open);
    let (open, close) = if level < place { ("(", ")") } else { ("", "") };
    out.write_str(open)?;
    match &term.kind {
        TermKind::Var(name) => variable(name).fmt(out),
        TermKind::Literal(text, _) => out.write_str(text),
        TermKind::Infix(left, operator, right) => match infix_levels(name_of(operator)) {
            Some([_, on_left, on_right]) => {
                let operator = name_of(operator);
                write!(out, "{} {operator} {}", part(left, on_left), part(right, on_right))
            }
            None => {
                let [f, a, b] = [operator, left, right].map(|term| part(term, Level::Dereference));
                write!(out, "{f} {a} {b}")
            }
        },
        TermKind::Apply(function, argument) => match level {
            Level::Dereference => write!(out, "!{}", part(argument, Level::Atom)),
            Level::Negate => {
                // The space keeps the sign from joining an operator after it.
                let space = if name_of(argument).is_empty() { " " } else { "" };
                write!(out, "{}{space}{}", &name_of(function)[1..], part(argument, Level::Apply))
            }
            _ => {
                // `true x` would be a constructor with an argument.
                let is_literal = matches!(function.kind, TermKind::Literal(..));
                let (open, close) = if is_literal { ("(", ")") } else { ("", "") };
                let function = part(function, if is_literal { Level::Open } else { Level::Apply });
                write!(out, "{open}{function}{close} {}", part(argument, Level::Dereference))
            }
        },
        TermKind::Fun(parameter, body) => write!(out, "fun {parameter} -> {}", whole(body)),
        TermKind::If(condition, yes, no) => {
            write!(out, "if {} then {} else {}", whole(condition), part(yes, Level::Or), {
                part(no, if level_of(no) == Level::Assign { Level::Or } else { Level::Open })
            })
        }
        TermKind::Let(bindings, body) | TermKind::LetRec(bindings, body) => {
            let first = if matches!(term.kind, TermKind::Let(..)) { "let" } else { "let rec" };
            for (index, Binding { binder, value }) in bindings.iter().enumerate() {
                let keyword = if index == 0 { first } else { "and" };
                write!(out, "{keyword} {binder} = {} ", whole(value))?;
            }
            write!(out, "in {}", whole(body))
        }
        TermKind::Tuple(parts) => {
            out.write_str("(")?;
            for (index, term) in parts.iter().enumerate() {
                write!(out, "{}{}", if index == 0 { "" } else { ", " }, part(term, Level::Or))?;
            }
            out.write_str(")")
        }
        TermKind::Annotated(inner, ty) => write!(out, "({} : {ty})", whole(inner)),
    }?;
    out.write_str(close)
}

/// A string literal for these bytes, with every unprintable one escaped.
pub(crate) fn quote(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '"' | '\\' | '\n' | '\t' | '\r' => text.extend(c.escape_default()),
                _ if c == '\'' || c.escape_debug().len() == 1 => text.push(c),
                _ => text.extend(c.to_string().bytes().map(escape)),
            }
        }
        text.extend(chunk.invalid().iter().copied().map(escape));
    }
    text + "\""
}

pub(crate) fn escape(byte: u8) -> String {
    format!("\\{byte:03}")
}
