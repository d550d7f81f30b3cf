//! Expressions of a wanted type.

use std::rc::Rc;

use super::Generator;
use super::forms::{Form, Hole, Piece, Pool};
use super::types::{Arguments, Bindings, Constructor, Definition, Field, Head, Home, Type};
use crate::fault::Site;
use crate::options::Feature;
use crate::random::Random;

/// A random form of the bucket, if it can have the type `want`.
fn draw(
    pool: &Pool,
    bucket: usize,
    want: &Type,
    random: &mut Random,
) -> Option<(Rc<Form>, Bindings)> {
    let forms = &pool.0[bucket];
    let form = forms.get(random.index(forms.len()))?;
    let mut bindings = Bindings::default();
    form.result.matches(want, &mut bindings).then(|| (form.clone(), bindings))
}

impl Generator<'_, '_> {
    /// Writes an expression that can be an argument. At depth 0 it is as small as its type allows.
    pub(super) fn expression(&mut self, want: &Type, depth: u32) {
        let planted = self.out.site_before_expression();
        let depth = if self.fuel == 0 { 0 } else { depth };
        if !((depth == 0 || self.random.percent(20)) && self.local(want)) {
            self.fuel = self.fuel.saturating_sub(1);
            self.compound(want, depth);
        }
        if planted {
            self.out.text(")");
        }
    }

    /// Writes a local variable of this type, if there is one.
    fn local(&mut self, want: &Type) -> bool {
        let mut candidates = self.scope.iter().filter(|(_, known)| known == want);
        let index = self.random.index(candidates.clone().count());
        let found = candidates.nth(index).map(|&(local, _)| local);
        found.inspect(|&local| self.put_local(local)).is_some()
    }

    pub(super) fn fresh_local(&mut self) -> u64 {
        self.locals += 1;
        self.locals
    }

    pub(super) fn put_local(&mut self, local: u64) {
        self.out.text(["x", "y", "z", "u", "v", "w"][(local % 6) as usize]);
        self.out.number(local);
    }

    fn compound(&mut self, want: &Type, depth: u32) {
        let below = depth.saturating_sub(1);
        if depth > 0
            && *want == Type::Atom(Head::Exn)
            && !self.exceptions.is_empty()
            && self.random.percent(60)
        {
            let exception = self.random.pick(&self.exceptions).clone();
            return self.construct(&exception.0, &exception.1, want, below);
        }
        let (bucket, random) = (want.bucket(), &mut self.random);
        let roll = if depth == 0 { 100 } else { random.below(100) };
        let drawn = match roll {
            0..25 => [bucket, bucket, Type::ANY]
                .into_iter()
                .find_map(|bucket| draw(&self.defined, bucket, want, random)),
            25..72 => draw(&self.branches, Type::ANY, want, random),
            72..100 if bucket != Type::ANY => draw(&self.branches, bucket, want, random),
            _ => None,
        };
        if let Some((form, bindings)) = drawn.or_else(|| draw(&self.leaves, bucket, want, random)) {
            return self.form(&form, bindings, below);
        }
        let Type::Named(declared, _) = want else {
            let found = self.local(want);
            return assert!(found, "each type variable has a parameter");
        };
        match &declared.definition {
            Definition::Variant(all) => {
                let constructor = if depth == 0 { &all[0] } else { self.random.pick(all) };
                self.construct(&declared.home, constructor, want, below);
            }
            Definition::Record(fields) => self.fields(Some(&declared.home), fields, want, below),
            Definition::Abbreviation(body) => {
                self.out.text("(");
                self.expression(&body.within(want), below);
                self.out.text(" : ");
                self.put_type(want);
                self.out.text(")");
            }
            Definition::Opaque(value) => {
                self.out.text("(");
                declared.home.write_path(self.out);
                self.put(&[value, ")"]);
            }
        }
    }

    pub(super) fn form(&mut self, form: &Form, mut bindings: Bindings, depth: u32) {
        let first_pending = self.pending.len();
        let mut names = [None; 2];
        let mut opened = false;
        let mut pieces = form.pieces.iter();
        while let Some(piece) = pieces.next() {
            match piece {
                Piece::Text(text) => self.out.text(text),
                Piece::Number => self.out.number(self.random.below(100)),
                Piece::Path(home) => home.write_path(self.out),
                Piece::ValuePath(home) => opened = self.value_path(home),
                Piece::Name(which) => {
                    let local = *names[*which].get_or_insert_with(|| self.fresh_local());
                    self.put_local(local);
                }
                Piece::Maybe(count) if self.random.percent(50) => drop(pieces.nth(count - 1)),
                Piece::Maybe(_) => {}
                Piece::Hole(hole, scheme) => {
                    let want = scheme.map(&mut |leaf| match leaf {
                        Type::Variable(v) => {
                            bindings[*v as usize].get_or_insert_with(|| self.random_type(1)).clone()
                        }
                        _ => leaf.clone(),
                    });
                    self.hole(*hole, &want, first_pending, depth);
                }
            }
        }
        if opened {
            self.out.text(")");
        }
    }

    /// Writes the path of a value; returns true if it became a local open, `M.(`, to be closed.
    fn value_path(&mut self, home: &Home) -> bool {
        let start = self.out.mark();
        home.write_value_path(self.out);
        let opened = self.out.mark() > start && self.sometimes(Feature::Modules, 15);
        if opened {
            self.out.text("(");
        }
        opened
    }

    fn hole(&mut self, hole: Hole, want: &Type, first_pending: usize, depth: u32) {
        match hole {
            Hole::Plain => self.expression(want, depth),
            Hole::Strict => self.strict_expression(want, depth),
            Hole::Variable => self.bind(want),
            Hole::Pattern => self.pattern(want, 2, true),
            Hole::Annotation => self.put_type(want),
            Hole::Guard | Hole::Body => {
                let outer = self.scope.len();
                self.scope.extend_from_slice(&self.pending[first_pending..]);
                if hole == Hole::Body {
                    self.pending.truncate(first_pending);
                }
                self.expression(want, depth);
                self.scope.truncate(outer);
            }
        }
    }

    fn strict_expression(&mut self, want: &Type, depth: u32) {
        // A variable can be anything, and a declared type can be an abbreviation for anything.
        let rigid = matches!(want, Type::Atom(_) | Type::Applied(..));
        let planted = rigid && self.out.site(Site::InContext);
        let start = self.out.mark();
        // Generated even when it is replaced, so that the rest of the program stays the same.
        self.expression(want, depth);
        if planted {
            let (text, what) = match want {
                Type::Atom(Head::Int) => ("\"one\"", "a string used as an int"),
                _ => ("1", "an int where another type is required"),
            };
            self.out.erase_from(start);
            self.out.blame(what);
            self.out.text(text);
        }
    }

    fn construct(&mut self, home: &Home, constructor: &Constructor, instance: &Type, depth: u32) {
        self.out.text("(");
        home.write_path(self.out);
        self.put(&[&constructor.name]);
        match &constructor.arguments {
            Arguments::Record(fields) => {
                self.out.text(" ");
                self.fields(None, fields, instance, depth);
            }
            Arguments::Tuple(arguments) => {
                for (index, argument) in arguments.iter().enumerate() {
                    self.out.text(if index == 0 { " (" } else { ", " });
                    self.expression(&argument.within(instance), depth);
                }
                self.out.text(if arguments.is_empty() { "" } else { ")" });
            }
        }
        self.out.text(")");
    }

    /// Writes a record, starting at any field. Only the first is qualified.
    fn fields(&mut self, home: Option<&Home>, fields: &[Field], instance: &Type, depth: u32) {
        self.out.text("{ ");
        if let Some(home) = home {
            home.write_path(self.out);
        }
        let (front, back) = fields.split_at(self.random.index(fields.len()));
        for (index, field) in back.iter().chain(front).enumerate() {
            self.put(&[if index == 0 { "" } else { "; " }, &field.name, " = "]);
            match &field.contents {
                Some(contents) => self.expression(&contents.within(instance), depth),
                None => self.out.text("(fun p -> p)"),
            }
        }
        self.out.text(" }");
    }
}
