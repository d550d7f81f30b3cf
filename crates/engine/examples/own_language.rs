//! A complete type checker for a small language with its own tree and `let` polymorphism.

use milner_engine::{Engine, Error, Scheme, Type, ty};

enum Term {
    Number,
    Name(&'static str),
    Function(&'static str, Box<Term>),
    Call(Box<Term>, Box<Term>),
    Let { recursive: bool, name: &'static str, value: Box<Term>, body: Box<Term> },
}

struct Checker {
    engine: Engine,
    int: Type,
    /// The innermost name is last.
    names: Vec<(&'static str, Scheme)>,
}

type Checked<T> = Result<T, Box<dyn std::error::Error>>;

impl Checker {
    fn new() -> Result<Self, Error> {
        let mut engine = Engine::new();
        let int = engine.constant("int");
        engine.constant("bool");
        let names = vec![
            ("is_zero", engine.parse_scheme("int -> bool")?),
            ("if", engine.parse_scheme("bool -> 'a -> 'a -> 'a")?),
            ("pair", engine.parse_scheme("'a -> 'b -> 'a * 'b")?),
        ];
        Ok(Self { engine, int, names })
    }

    fn infer(&mut self, term: &Term) -> Checked<Type> {
        match term {
            Term::Number => Ok(self.int),
            Term::Name(name) => match self.names.iter().rfind(|(known, _)| known == name) {
                Some(&(_, scheme)) => Ok(self.engine.instantiate(scheme)?),
                None => Err(format!("unknown name {name}").into()),
            },
            Term::Function(name, body) => {
                let parameter = self.engine.variable()?;
                let result = self.infer_with(name, parameter.into(), body)?;
                Ok(ty!(self.engine, parameter -> result)?)
            }
            Term::Call(function, argument) => {
                let (function, argument) = (self.infer(function)?, self.infer(argument)?);
                let result = self.engine.variable()?;
                let expected = ty!(self.engine, argument -> result)?;
                self.unify(function, expected).map(|()| result)
            }
            Term::Let { recursive, name, value, body } => {
                let scope = self.engine.enter()?;
                let own = self.engine.variable()?;
                let found = match recursive {
                    true => self.infer_with(name, own.into(), value)?,
                    false => self.infer(value)?,
                };
                self.unify(own, found)?;
                let scheme = self.engine.generalize(scope, own)?;
                self.infer_with(name, scheme, body)
            }
        }
    }

    fn infer_with(&mut self, name: &'static str, scheme: Scheme, term: &Term) -> Checked<Type> {
        self.names.push((name, scheme));
        let result = self.infer(term);
        self.names.pop();
        result
    }

    fn unify(&mut self, left: Type, right: Type) -> Checked<()> {
        self.engine.unify(left, right).map_err(|error| self.engine.describe(&error).into())
    }

    /// The principal type of a program, or why it has none.
    fn check(&mut self, program: &Term) -> String {
        self.engine.reset();
        let answer = self.infer(program).and_then(|ty| Ok(self.engine.print(ty)?));
        answer.unwrap_or_else(|error| format!("error: {error}"))
    }
}

fn main() -> Result<(), Error> {
    use Term::{Name, Number};
    let function = |name, body| Term::Function(name, Box::new(body));
    let call = |function, argument| Term::Call(Box::new(function), Box::new(argument));
    let define = |recursive, name, value, body| Term::Let {
        recursive,
        name,
        value: Box::new(value),
        body: Box::new(body),
    };
    // pair (id 0) (id is_zero)
    let two_uses =
        || call(call(Name("pair"), call(Name("id"), Number)), call(Name("id"), Name("is_zero")));

    let mut checker = Checker::new()?;
    for (program, expected) in [
        (define(false, "id", function("x", Name("x")), two_uses()), "int * (int -> bool)"),
        (define(true, "f", function("x", call(Name("f"), Name("x"))), Name("f")), "'a -> 'b"),
        (call(Name("if"), call(Name("is_zero"), Number)), "'a -> 'a -> 'a"),
        (
            function("id", two_uses()),
            "error: cannot unify int -> 'a with (int -> bool) -> 'b: int clashes with int -> bool",
        ),
    ] {
        let answer = checker.check(&program);
        println!("{answer}");
        assert_eq!(answer, expected);
    }
    Ok(())
}

#[test]
fn answers_are_as_expected() -> Result<(), Error> {
    main()
}
