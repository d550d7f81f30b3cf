//! Declarations of types and exceptions.

use std::rc::Rc;

use super::forms::{Form, Hole, Piece, text};
use super::types::{Arguments, Constructor, Declared, Definition, Field, Head, Home, Type};
use super::{DECLARATIONS, Generator, remember};
use crate::options::Feature;

impl Generator<'_, '_> {
    /// Lets later types mention `declared`.
    pub(super) fn declare(&mut self, declared: Declared) -> Rc<Declared> {
        let declared = Rc::new(declared);
        remember(&mut self.declared, DECLARATIONS, declared.clone(), &mut self.random);
        declared
    }

    /// Invents a type, and writes `type 'a t =`. `define` is told whether the type is compound.
    fn begin_type(&mut self, define: impl FnOnce(&mut Self, bool) -> Definition) -> Rc<Declared> {
        let arity = *self.random.pick(&[0, 0, 1, 1, 2]);
        self.begin_definition(arity);
        let (name, compound) = (self.fresh_name("t"), self.random.percent(50));
        let definition = define(self, compound);
        let home = self.home.clone();
        let declared = self.declare(Declared { home, name, arity, compound, definition });
        self.line(&["type "]);
        self.put_type(&declared.generic());
        self.out.text(" =");
        declared
    }

    fn component(&mut self, compound: bool) -> Type {
        self.random_type_over(1, &|other| compound && !other.compound)
    }

    fn random_fields(&mut self, compound: bool) -> Vec<Field> {
        (0..2 + self.random.below(3))
            .map(|_| Field {
                name: self.fresh_name("r"),
                mutable: self.random.percent(25),
                contents: self.random.percent(92).then(|| self.component(compound)),
            })
            .collect()
    }

    fn random_constructor(&mut self, compound: bool, recursive: bool) -> Constructor {
        let arguments = if self.sometimes(Feature::Records, 15) {
            Arguments::Record(self.random_fields(compound))
        } else {
            let count = self.random.below(4);
            let argument = |_| match recursive && self.random.percent(30) {
                true => Type::Atom(Head::Own),
                false => self.component(compound),
            };
            Arguments::Tuple((0..count).map(argument).collect())
        };
        Constructor { name: self.fresh_name("C"), arguments }
    }

    fn random_constructors(&mut self, compound: bool) -> Definition {
        let count = 2 + self.random.below(4);
        Definition::Variant((0..count).map(|i| self.random_constructor(compound, i > 0)).collect())
    }

    fn put_fields(&mut self, fields: &[Field], own: &Type) {
        self.out.text("{");
        for field in fields {
            self.put(&[if field.mutable { " mutable " } else { " " }, &field.name, " : "]);
            match &field.contents {
                Some(contents) => self.put_type(&contents.within(own)),
                None => self.out.text("'p. 'p -> 'p"),
            }
            self.out.text(";");
        }
        self.out.text(" }");
    }

    fn put_constructor(&mut self, constructor: &Constructor, own: &Type) {
        self.out.text(&constructor.name);
        match &constructor.arguments {
            Arguments::Record(fields) => {
                self.out.text(" of ");
                self.put_fields(fields, own);
            }
            Arguments::Tuple(arguments) => {
                for (index, argument) in arguments.iter().enumerate() {
                    self.out.text(if index == 0 { " of " } else { " * " });
                    self.put_type(&argument.within(own));
                }
            }
        }
    }

    fn put_definition(&mut self, declared: &Rc<Declared>) {
        let own = declared.generic();
        match &declared.definition {
            Definition::Variant(constructors) => {
                for constructor in constructors {
                    self.out.text("\n");
                    self.line(&["  | "]);
                    self.put_constructor(constructor, &own);
                }
            }
            Definition::Record(fields) => {
                self.out.text(" ");
                self.put_fields(fields, &own);
            }
            Definition::Abbreviation(body) => {
                self.out.text(" ");
                self.put_type(body);
            }
            Definition::Opaque(_) => {}
        }
        self.out.text("\n");
    }

    pub(super) fn variant(&mut self) -> Rc<Declared> {
        let declared = self.begin_type(Self::random_constructors);
        self.put_definition(&declared);
        declared
    }

    /// Two items: the type, and its extension.
    pub(super) fn extensible_variant(&mut self) -> Rc<Declared> {
        let declared = self.begin_type(Self::random_constructors);
        self.out.text(" ..\n");
        self.line(&["type "]);
        self.put_type(&declared.generic());
        self.out.text(" +=");
        self.put_definition(&declared);
        declared
    }

    pub(super) fn abbreviation(&mut self) -> Rc<Declared> {
        let declared = self.begin_type(|this, compound| {
            Definition::Abbreviation(this.random_type_over(2, &|other| compound && !other.compound))
        });
        self.put_definition(&declared);
        declared
    }

    pub(super) fn record(&mut self) -> Rc<Declared> {
        let declared =
            self.begin_type(|this, compound| Definition::Record(this.random_fields(compound)));
        self.put_definition(&declared);
        if let Definition::Record(fields) = &declared.definition {
            for field in fields {
                self.define_field_forms(&declared.home, field, &declared.generic());
            }
        }
        declared
    }

    /// Reading, copying and assigning.
    fn define_field_forms(&mut self, home: &Rc<Home>, field: &Field, record: &Type) {
        let hole = |of: &Type| Piece::Hole(Hole::Plain, of.clone());
        let mut define =
            |[open, between, close]: [&str; 3], value: Option<&Type>, result: &Type| {
                let mut pieces = vec![text(open), hole(record), text(between)];
                pieces.extend([Piece::Path(home.clone()), text(format!("{}{close}", field.name))]);
                pieces.extend(value.map(hole));
                pieces.push(text(if open == "{ " { " }" } else { ")" }));
                self.define(Form { pieces, result: result.clone() });
            };
        let Some(contents) = &field.contents else {
            // Not one of the record's own parameters.
            let any = Type::Variable(2);
            return define(["((", ").", " "], Some(&any), &any);
        };
        define(["((", ").", ""], None, contents);
        define(["{ ", " with ", " = "], Some(contents), record);
        if field.mutable {
            define(["((", ").", " <- "], Some(contents), &Type::Atom(Head::Unit));
        }
    }

    pub(super) fn exception(&mut self) {
        self.begin_definition(0);
        let constructor = self.random_constructor(true, false);
        self.line(&["exception "]);
        self.put_constructor(&constructor, &Type::Atom(Head::Exn));
        self.out.text("\n");
        let exception = Rc::new((self.home.clone(), constructor));
        remember(&mut self.exceptions, DECLARATIONS, exception, &mut self.random);
    }
}
