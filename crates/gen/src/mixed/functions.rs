//! Definitions of values. Each is a function or gets a ground type, so no variable stays weak.

use std::rc::Rc;

use super::Generator;
use super::forms::{Form, Hole, Piece, text};
use super::types::{self, Declared, Head, Type};
use crate::options::Feature;

pub struct Function {
    pub name: String,
    /// The last has no label, so a call that gives it is complete.
    pub parameters: Vec<Parameter>,
    pub result: Type,
}

pub struct Parameter {
    label: Label,
    of: Type,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    None,
    Required,
    Optional,
}

/// Labels, by the parameter's position.
const LABELS: [&str; 4] = ["key", "init", "by", "limit"];

impl Function {
    pub fn unlabelled(name: &str, parameters: &[Type], result: Type) -> Self {
        let parameters =
            parameters.iter().map(|of| Parameter { label: Label::None, of: of.clone() });
        Self { name: name.to_owned(), parameters: parameters.collect(), result }
    }

    /// A call, with `path` before the name, and the labelled arguments first or last.
    pub fn call(&self, path: Piece, labels_last: bool) -> Form {
        let mut pieces = vec![text("("), path, text(&*self.name)];
        let mut order: Vec<_> = self.parameters.iter().zip(LABELS).collect();
        if labels_last {
            order.sort_by_key(|(parameter, _)| parameter.label != Label::None);
        }
        for (parameter, name) in order {
            if parameter.label == Label::Optional {
                pieces.push(Piece::Maybe(2));
            }
            let labelled = parameter.label != Label::None;
            pieces.push(if labelled { text(format!(" ~{name}:")) } else { text(" ") });
            pieces.push(Piece::Hole(Hole::Plain, parameter.of.clone()));
        }
        pieces.push(text(")"));
        Form { pieces, result: self.result.clone() }
    }
}

impl Generator<'_, '_> {
    /// Makes a value usable. It must also join its structure's exports, since a use may go through
    /// a sealed copy.
    fn publish(&mut self, function: &Function) {
        let labels_last = self.sometimes(Feature::Labels, 50);
        self.define(function.call(Piece::ValuePath(self.home.clone()), labels_last));
    }

    pub(super) fn put_scheme(&mut self, function: &Function, bare: &[Rc<Declared>]) {
        for (parameter, name) in function.parameters.iter().zip(LABELS) {
            match parameter.label {
                Label::None => {}
                Label::Required => self.put(&[name, ":"]),
                Label::Optional => self.put(&["?", name, ":"]),
            }
            types::write_type(&parameter.of, types::QUOTED, bare, self.out);
            self.out.text(" -> ");
        }
        types::write_type(&function.result, types::QUOTED, bare, self.out);
    }

    /// Begins a definition and invents its type. The first parameters are its type variables.
    fn random_function(&mut self) -> Function {
        let variables = self.random.below(3) as u8;
        self.begin_definition(variables);
        let mut types: Vec<_> = (0..variables).map(Type::Variable).collect();
        for _ in 0..=self.random.below(2) {
            types.push(self.random_type(2));
        }
        Function::unlabelled(&self.fresh_name("f"), &types, self.random_type(2))
    }

    fn body(&mut self, want: &Type) {
        let depth = self.depth.saturating_sub(*self.random.pick(&[0, 1, 1, 2]));
        self.out.text("\n");
        self.line(&["  "]);
        self.expression(want, depth);
        self.out.text("\n");
    }

    pub(super) fn function(&mut self) -> Function {
        let mut function = self.random_function();
        if self.sometimes(Feature::Annotations, 8) {
            self.explicitly_polymorphic(&function);
            return function;
        }
        if self.sometimes(Feature::Recursion, 12) {
            self.recursive(&function);
        } else {
            if self.sometimes(Feature::Labels, 15) {
                self.add_labels(&mut function);
            }
            self.line(&["let ", &function.name]);
            let annotated = self.sometimes(Feature::Annotations, 20);
            if annotated && self.variables > 0 && self.random.percent(40) {
                self.out.text(if self.variables == 1 { " (type a)" } else { " (type a b)" });
                self.spelling = types::LOCALLY_ABSTRACT;
            }
            self.parameters(&function, annotated);
            if annotated {
                self.out.text(" : ");
                self.put_type(&function.result);
            }
            self.out.text(" =");
            self.body(&function.result);
        }
        self.publish(&function);
        function
    }

    fn add_labels(&mut self, function: &mut Function) {
        let last = function.parameters.len() - 1;
        for (index, parameter) in function.parameters[..last].iter_mut().enumerate() {
            // A default value can be built only once each type variable has a value.
            let optional = index >= self.variables.into() && self.random.percent(70);
            parameter.label = if optional { Label::Optional } else { Label::Required };
        }
    }

    /// Writes the parameters and brings them into scope.
    fn parameters(&mut self, function: &Function, annotated: bool) {
        for (index, (parameter, name)) in function.parameters.iter().zip(LABELS).enumerate() {
            let Parameter { label, of } = parameter;
            match label {
                Label::None => self.out.text(" "),
                Label::Required => self.put(&[" ~", name, ":"]),
                Label::Optional => self.put(&[" ?", name, ":"]),
            }
            let parenthesized = annotated || *label == Label::Optional;
            self.out.text(if parenthesized { "(" } else { "" });
            let plain = index < self.variables.into() || *label != Label::None;
            if !plain && self.sometimes(Feature::Patterns, 15) {
                self.pattern(of, 1, true);
            } else {
                self.bind(of);
            }
            if annotated {
                self.out.text(" : ");
                self.put_type(of);
            }
            if *label == Label::Optional {
                self.out.text(" = ");
                self.expression(of, 0);
            }
            self.out.text(if parenthesized { ")" } else { "" });
            self.scope.append(&mut self.pending);
        }
    }

    /// A function that calls itself, or a second one that calls it back, at its own type.
    fn recursive(&mut self, function: &Function) {
        let partner = self.random.percent(30).then(|| self.fresh_name("f"));
        let callee = partner.as_ref().unwrap_or(&function.name);
        self.recursive_binding("let rec ", &function.name, callee, function);
        if let Some(partner) = &partner {
            self.begin_definition(self.variables);
            self.recursive_binding("and ", partner, &function.name, function);
        }
    }

    fn recursive_binding(&mut self, keyword: &str, name: &str, callee: &str, function: &Function) {
        self.line(&[keyword, name]);
        self.parameters(function, false);
        self.out.text(" = if ");
        self.expression(&Type::Atom(Head::Bool), self.depth.min(1));
        self.put(&[" then ", callee]);
        for parameter in &function.parameters {
            self.out.text(" ");
            self.expression(&parameter.of, self.depth.min(1));
        }
        self.out.text(" else");
        self.body(&function.result);
    }

    /// `let f : 'a. … = fun …`, which may call itself at any instance.
    fn explicitly_polymorphic(&mut self, function: &Function) {
        let recursive = self.sometimes(Feature::Recursion, 50);
        let binder = ["", "'a. ", "'a 'b. "][usize::from(self.variables)];
        self.line(&[if recursive { "let rec " } else { "let " }, &function.name, " : ", binder]);
        self.put_scheme(function, &[]);
        self.out.text(" = fun");
        // The binder does not reach the body, where `'a` would be another variable.
        self.spelling = types::WILDCARDS;
        self.parameters(function, false);
        self.out.text(" ->");
        if recursive {
            self.out.text(" let _ = ");
            self.form(&function.call(text(""), false), Default::default(), 0);
            self.out.text(" in");
        }
        self.body(&function.result);
        self.publish(function);
    }

    pub(super) fn constant(&mut self) -> Function {
        self.begin_definition(0);
        let constant = Function::unlabelled(&self.fresh_name("c"), &[], self.random_type(2));
        self.line(&["let ", &constant.name, " : "]);
        self.put_type(&constant.result);
        self.out.text(" =");
        self.body(&constant.result);
        self.publish(&constant);
        constant
    }

    pub(super) fn external(&mut self) -> Function {
        let function = self.random_function();
        self.line(&["external ", &function.name, " : "]);
        self.put_scheme(&function, &[]);
        self.put(&[" = \"primitive_", &function.name, "\"\n"]);
        self.publish(&function);
        function
    }

    pub(super) fn statement(&mut self) {
        self.begin_definition(0);
        let start = *self.random.pick(&["let () =", "let _ =", ";;"]);
        self.line(&[start]);
        self.body(&Type::Atom(Head::Unit));
    }

    /// Two items: a reference with a weak type, and the assignment that fixes it.
    pub(super) fn weak_reference(&mut self) -> Function {
        self.begin_definition(0);
        let (name, contents) = (self.fresh_name("c"), self.random_type(1));
        self.line(&["let ", &name, " = ref None\n"]);
        self.line(&["let () = ", &name, " := Some ("]);
        self.expression(&contents, self.depth.min(1));
        self.out.text(" : ");
        self.put_type(&contents);
        self.out.text(")\n");
        let option = Type::Applied(Head::Option, [contents].into());
        let reference = Function::unlabelled(&name, &[], Type::Applied(Head::Ref, [option].into()));
        self.publish(&reference);
        reference
    }
}
