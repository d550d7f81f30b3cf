//! Modules, signatures and functors. Each method returns how many items it wrote.

use std::rc::Rc;

use super::forms::Piece;
use super::functions::Function;
use super::types::{self, Access, Declared, Definition, Head, Home, Type};
use super::{Exports, Generator};
use crate::options::Feature;

/// The most items that a method here writes in the current structure.
pub const MOST_ITEMS: u64 = 3;
pub const MOST_NESTING: usize = 3;

const KEY_VALUES: &str = "val default : t val compare : t -> t -> int";

impl Generator<'_, '_> {
    /// Writes `struct … end`, whose contents are then reached through the module `name`.
    fn structure(&mut self, name: &str) -> (Rc<Home>, Exports) {
        let home = Home::new(Some(&self.home), name);
        let outer = std::mem::replace(&mut self.home, home.clone());
        let mut exports = Exports::default();
        self.out.text("struct\n");
        home.inside.set(true);
        self.nesting += 1;
        let mut room = 2 + self.random.below(6);
        while room > 0 {
            room -= self.items(room, &mut exports);
        }
        self.nesting -= 1;
        home.inside.set(false);
        self.home = outer;
        self.line(&["end\n"]);
        (home, exports)
    }

    /// A structure, and then one way to reach it.
    pub(super) fn module(&mut self) -> u64 {
        let name = self.fresh_name("M");
        self.line(&["module ", &name, " = "]);
        let (home, exports) = self.structure(&name);
        if !self.features.has(Feature::Modules) || self.sometimes(Feature::Signatures, 35) {
            home.sealed_as.replace(Some(self.seal(&name, &exports)));
            return 3;
        }
        let copy = match self.random.below(8) {
            0 => name,
            1 => format!("struct include {name} end"),
            2 if self.features.has(Feature::Signatures) => {
                format!("({name} : module type of struct include {name} end)")
            }
            roll @ (3 | 4) => {
                self.line(&[if roll == 3 { "open " } else { "include " }, &name, "\n"]);
                home.access.set(if roll == 3 { Access::Opened } else { Access::Included });
                return 2;
            }
            _ => return 1,
        };
        let other = self.fresh_name("M");
        self.line(&["module ", &other, " = ", &copy, "\n"]);
        home.name.replace(other);
        2
    }

    /// Writes a signature for `module` and a copy sealed with it; returns the copy's name.
    fn seal(&mut self, module: &str, exports: &Exports) -> String {
        let (signature, sealed) = (self.fresh_name("S"), self.fresh_name("M"));
        self.line(&["module type ", &signature, " = sig\n"]);
        for declared in &exports.types {
            self.line(&["  type "]);
            types::write_type(&declared.generic(), types::QUOTED, &exports.types, self.out);
            self.out.text("\n");
        }
        for function in &exports.functions {
            self.line(&["  val ", &function.name, " : "]);
            self.put_scheme(function, &exports.types);
            self.out.text("\n");
        }
        self.line(&["end\n"]);
        self.line(&["module ", &sealed, " : ", &signature]);
        for (index, declared) in exports.types.iter().enumerate() {
            self.out.text(if index == 0 { " with type " } else { " and type " });
            types::write_type(&declared.generic(), types::QUOTED, &exports.types, self.out);
            self.out.text(if self.random.percent(30) { " := " } else { " = " });
            types::write_type(&declared.generic(), types::QUOTED, &[], self.out);
        }
        self.put(&[" = ", module, "\n"]);
        sealed
    }

    /// Makes the values of a module with a fixed interface available. Their names are not unique,
    /// so the module is never opened.
    fn define_values(&mut self, home: &Rc<Home>, values: &[(&str, &[Type], &Type)]) {
        for &(name, parameters, result) in values {
            let function = Function::unlabelled(name, parameters, result.clone());
            self.define(function.call(Piece::Path(home.clone()), false));
        }
    }

    /// Declares the type `t` of the module `name`, and the name of a value of it.
    fn opaque(&mut self, name: &str, arity: u8, value: &'static str) -> (Rc<Home>, Type) {
        let home = Home::new(Some(&self.home), name);
        let (name, definition) = ("t".to_owned(), Definition::Opaque(value));
        let declared = Declared { home: home.clone(), name, arity, compound: false, definition };
        (home, self.declare(declared).generic())
    }

    /// One item: a module with an ordered type. Returns the module's name and the type.
    pub(super) fn key_module(&mut self) -> (String, Type) {
        self.begin_definition(0);
        let (name, representation) = (self.fresh_name("K"), self.random_type(1));
        self.line(&["module ", &name]);
        if self.sometimes(Feature::Signatures, 60) {
            self.out.text(" : sig type t ");
            if self.random.percent(30) {
                self.out.text("= private ");
                self.put_type(&representation);
                self.out.text(" ");
            }
            self.put(&[KEY_VALUES, " end"]);
        }
        self.out.text(" = struct\n");
        self.line(&["  type t = "]);
        self.put_type(&representation);
        self.out.text("\n");
        self.line(&["  let default : t = "]);
        self.expression(&representation, self.depth.min(1));
        self.out.text("\n");
        self.line(&["  let compare (x : t) y = compare x y\n"]);
        self.line(&["end\n"]);
        let (home, key) = self.opaque(&name, 0, "default");
        let both = [key.clone(), key.clone()];
        self.define_values(&home, &[("compare", &both, &Type::Atom(Head::Int))]);
        (name, key)
    }

    /// An argument, a functor and its application. The parameter has the name of the argument,
    /// so a path through it is right both inside the functor and after it.
    pub(super) fn functor(&mut self) -> u64 {
        let (key, _) = self.key_module();
        let (functor, result) = (self.fresh_name("F"), self.fresh_name("M"));
        let unit = if !self.applicative && self.random.percent(25) { " ()" } else { "" };
        let (before, after) = *self.random.pick(&[(" (", " = "), (" = functor (", " -> ")]);
        self.line(&["module ", &functor, before, &key, " : sig type t ", KEY_VALUES, " end)"]);
        self.put(&[unit, after]);
        let outer = self.applicative;
        self.applicative |= unit.is_empty();
        self.structure(&result);
        self.applicative = outer;
        self.line(&["module ", &result, " = ", &functor, " (", &key, ")", unit, "\n"]);
        3
    }

    /// A key module, and a functor of the standard library applied to it.
    pub(super) fn container(&mut self) -> u64 {
        let (argument, key) = self.key_module();
        let name = self.fresh_name("M");
        let (a, int, bool) = (Type::Variable(0), Type::Atom(Head::Int), Type::Atom(Head::Bool));
        self.line(&["module ", &name, " = "]);
        match self.random.below(4) {
            0 => {
                self.put(&["Set.Make (", &argument, ")\n"]);
                let (home, set) = self.opaque(&name, 0, "empty");
                let member = [key, set.clone()];
                self.define_values(&home, &[("add", &member, &set), ("mem", &member, &bool)]);
            }
            1 => {
                self.put(&["Hashtbl.Make (struct include ", &argument]);
                self.out.text(" let equal = ( = ) let hash = Hashtbl.hash end)\n");
                let (home, table) = self.opaque(&name, 1, "create 16");
                let (lookup, whole) = ([table.clone(), key], [table]);
                self.define_values(&home, &[("find", &lookup, &a), ("length", &whole, &int)]);
            }
            _ => {
                self.put(&["Map.Make (", &argument, ")\n"]);
                let (home, map) = self.opaque(&name, 1, "empty");
                let (entry, lookup) = ([key.clone(), a.clone(), map.clone()], [key, map.clone()]);
                self.define_values(&home, &[("add", &entry, &map), ("find", &lookup, &a)]);
            }
        }
        2
    }
}
