//! Patterns of a given type. They need not be exhaustive.

use super::Generator;
use super::types::{Arguments, Constructor, Definition, Field, Head, Home, Type};
use crate::options::Feature;

impl Generator<'_, '_> {
    /// Writes a new variable, which becomes pending.
    pub(super) fn bind(&mut self, of: &Type) {
        let local = self.fresh_local();
        self.put_local(local);
        self.pending.push((local, of.clone()));
    }

    /// Writes a pattern that can be a parameter. It binds variables only if `binds`.
    pub(super) fn pattern(&mut self, of: &Type, depth: u32, binds: bool) {
        if depth == 0 || self.random.percent(12) {
            return self.irrefutable(of, binds);
        }
        if self.sometimes(Feature::Patterns, 8) {
            self.out.text("(");
            self.destructure(of, depth - 1, false);
            self.out.text(" | ");
            self.pattern(of, depth - 1, false);
            self.out.text(")");
        } else if binds && self.sometimes(Feature::Patterns, 8) {
            self.out.text("(");
            self.destructure(of, depth - 1, true);
            self.out.text(" as ");
            self.bind(of);
            self.out.text(")");
        } else if self.sometimes(Feature::Annotations, 5) {
            self.out.text("(");
            self.destructure(of, depth - 1, binds);
            self.out.text(" : ");
            self.put_type(of);
            self.out.text(")");
        } else {
            self.destructure(of, depth - 1, binds);
        }
    }

    fn irrefutable(&mut self, of: &Type, binds: bool) {
        if binds && self.random.percent(80) { self.bind(of) } else { self.out.text("_") }
    }

    fn destructure(&mut self, of: &Type, depth: u32, binds: bool) {
        // In these, a digit is a pattern for that argument of the type, and `#` for the type.
        let choices: &[&str] = match of {
            Type::Named(declared, _) => {
                let home = &declared.home;
                return match &declared.definition {
                    Definition::Variant(all) => {
                        let constructor = self.random.pick(all);
                        self.constructor_pattern(home, constructor, of, depth, binds);
                    }
                    Definition::Record(all) => {
                        self.field_patterns(Some(home), all, of, depth, binds)
                    }
                    Definition::Abbreviation(body) => self.pattern(&body.within(of), depth, binds),
                    Definition::Opaque(_) => self.irrefutable(of, binds),
                };
            }
            Type::Atom(Head::Exn) if !self.exceptions.is_empty() => {
                let exception = self.random.pick(&self.exceptions).clone();
                return self.constructor_pattern(&exception.0, &exception.1, of, depth, binds);
            }
            Type::Atom(head) => return self.out.text(self.random.pick::<&str>(constants(*head))),
            Type::Applied(Head::List, _) => &["[]", "(0 :: #)", "(0 :: #)", "[0; 0]"],
            Type::Applied(Head::Option, _) => &["None", "(Some 0)", "(Some 0)"],
            Type::Applied(Head::Array, _) => &["[||]", "[|0; 0|]"],
            Type::Applied(Head::Ref, _) => &["{ contents = 0 }"],
            Type::Applied(Head::Lazy, _) => &["(lazy 0)"],
            Type::Applied(Head::Pair, _) => &["(0, 1)"],
            Type::Applied(Head::Triple, _) => &["(0, 1, 2)"],
            Type::Applied(..) | Type::Variable(_) => return self.irrefutable(of, binds),
        };
        let chosen = *self.random.pick(choices);
        for (at, byte) in chosen.bytes().enumerate() {
            match byte {
                b'#' => self.pattern(of, depth, binds),
                b'0'..=b'2' => {
                    self.pattern(&of.arguments()[usize::from(byte - b'0')], depth, binds)
                }
                _ => self.out.text(&chosen[at..=at]),
            }
        }
    }

    fn constructor_pattern(
        &mut self,
        home: &Home,
        constructor: &Constructor,
        instance: &Type,
        depth: u32,
        binds: bool,
    ) {
        self.out.text("(");
        home.write_path(self.out);
        self.out.text(&constructor.name);
        match &constructor.arguments {
            Arguments::Tuple(arguments) if arguments.is_empty() => {}
            _ if self.random.percent(10) => self.out.text(" _"),
            Arguments::Record(fields) => {
                self.out.text(" ");
                self.field_patterns(None, fields, instance, depth, binds);
            }
            Arguments::Tuple(arguments) => {
                for (index, argument) in arguments.iter().enumerate() {
                    self.out.text(if index == 0 { " (" } else { ", " });
                    self.pattern(&argument.within(instance), depth, binds);
                }
                self.out.text(")");
            }
        }
        self.out.text(")");
    }

    fn field_patterns(
        &mut self,
        home: Option<&Home>,
        fields: &[Field],
        instance: &Type,
        depth: u32,
        binds: bool,
    ) {
        self.out.text("{ ");
        if let Some(home) = home {
            home.write_path(self.out);
        }
        for field in &fields[self.random.index(fields.len())..] {
            self.put(&[&field.name, " = "]);
            match &field.contents {
                Some(contents) => self.pattern(&contents.within(instance), depth, binds),
                None => self.out.text("_"),
            }
            self.out.text("; ");
        }
        self.out.text("_ }");
    }
}

fn constants(head: Head) -> &'static [&'static str] {
    match head {
        Head::Int => &["0", "1", "42", "(-1)"],
        Head::Bool => &["true", "false"],
        Head::String => &["\"\"", "\"s1\""],
        Head::Unit => &["()"],
        Head::Char => &["'c'", "('a' .. 'z')"],
        Head::Float => &["0.", "(-1.5)"],
        Head::Int32 => &["0l"],
        Head::Int64 => &["0L"],
        Head::Nativeint => &["0n"],
        Head::Exn => &["Not_found", "(Failure _)"],
        _ => &["_"],
    }
}
