//! Types and schemes in OCaml's syntax.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use crate::layout::ELLIPSIS;
use crate::types::{ARROW, TUPLE, WILDCARD};
use crate::{Limit, Name, Scheme, Type};

impl Type {
    /// The type with its variables renamed `'a`, `'b`, … `'z`, `'a1`, … by first appearance.
    ///
    /// ```
    /// use milner_textbook::Type;
    ///
    /// let pair = Type::tuple([Type::var("t7"), Type::var("t2")]);
    /// assert_eq!(Type::arrow(pair, Type::var("t7")).to_ocaml(), "'a * 'b -> 'a");
    /// ```
    pub fn to_ocaml(&self) -> String {
        renamed(self, self.variables().into_iter().zip(letters()).collect())
    }
}

impl Scheme {
    /// The scheme as OCaml prints it: quantified variables are `'a`, `'b`, … and free ones are
    /// `'_weak1`, `'_weak2`, …, by first appearance. Names from annotations are not kept, so
    /// schemes that differ only in their variables' names give the same text.
    ///
    /// ```
    /// use milner_textbook::{Scheme, Type};
    ///
    /// let scheme = Scheme::new(["y".into()], Type::arrow(Type::var("x"), Type::var("y")));
    /// assert_eq!(scheme.to_ocaml(), "'_weak1 -> 'a");
    /// ```
    pub fn to_ocaml(&self) -> String {
        let quantified = self.quantified().iter().cloned().zip(letters());
        let weak = self.free_variables().into_iter().zip((1..).map(|n| format!("_weak{n}")));
        renamed(self.body(), quantified.chain(weak).collect())
    }
}

fn letters() -> impl Iterator<Item = String> {
    let suffixes = (0..).map(|round| if round == 0 { String::new() } else { round.to_string() });
    suffixes.flat_map(|suffix| ('a'..='z').map(move |letter| format!("{letter}{suffix}")))
}

fn renamed(ty: &Type, names: BTreeMap<Name, String>) -> String {
    fmt::from_fn(|out| Printer { out, names: &names }.print(ty, Level::Arrow, 1)).to_string()
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Printer { out, names: &BTreeMap::new() }.print(self, Level::Arrow, 1)
    }
}

impl Display for Scheme {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if !self.quantified().is_empty() {
            out.write_str("forall")?;
            self.quantified().iter().try_for_each(|variable| write!(out, " '{variable}"))?;
            out.write_str(". ")?;
        }
        self.body().fmt(out)
    }
}

/// How tightly a form binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Tuple,
    Atom,
}

struct Printer<'p, 'f> {
    out: &'p mut Formatter<'f>,
    names: &'p BTreeMap<Name, String>,
}

impl Printer<'_, '_> {
    /// Prints `ty`, in parentheses if it binds less tightly than its `place` needs.
    fn print(&mut self, ty: &Type, place: Level, depth: usize) -> fmt::Result {
        let (name, arguments) = match ty {
            _ if Limit::TypeDepth.check(depth).is_err() => return self.out.write_str(ELLIPSIS),
            Type::Var(name) => return self.variable(name),
            Type::Constructor(name, arguments) => (&**name, &arguments[..]),
        };
        let level = match (name, arguments.len()) {
            (ARROW, 2) => Level::Arrow,
            (TUPLE, 2..) => Level::Tuple,
            _ => Level::Atom,
        };
        let (open, close) = if level < place { ("(", ")") } else { ("", "") };
        self.out.write_str(open)?;
        match (level, arguments) {
            (Level::Arrow, [parameter, result]) => {
                self.print(parameter, Level::Tuple, depth + 1)?;
                self.out.write_str(" -> ")?;
                self.print(result, Level::Arrow, depth + 1)?;
            }
            (Level::Tuple, _) => self.list(arguments, " * ", Level::Atom, depth + 1)?,
            (_, []) => self.out.write_str(name)?,
            (_, [argument]) => {
                self.print(argument, Level::Atom, depth + 1)?;
                write!(self.out, " {name}")?;
            }
            _ => {
                self.out.write_str("(")?;
                self.list(arguments, ", ", Level::Arrow, depth + 1)?;
                write!(self.out, ") {name}")?;
            }
        }
        self.out.write_str(close)
    }

    fn variable(&mut self, name: &str) -> fmt::Result {
        match self.names.get(name) {
            Some(new_name) => write!(self.out, "'{new_name}"),
            None if name == WILDCARD => self.out.write_str(WILDCARD),
            // Without the space, `'a'` would be a character.
            None if name.as_bytes().get(1) == Some(&b'\'') => write!(self.out, "' {name}"),
            None => write!(self.out, "'{name}"),
        }
    }

    fn list(&mut self, types: &[Type], separator: &str, place: Level, depth: usize) -> fmt::Result {
        for (index, ty) in types.iter().enumerate() {
            self.out.write_str(if index == 0 { "" } else { separator })?;
            self.print(ty, place, depth)?;
        }
        Ok(())
    }
}
