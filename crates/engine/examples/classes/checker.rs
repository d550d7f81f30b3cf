//! What the checker knows, and its loop over the declarations of a program.

use std::collections::HashMap;

use milner_engine::{Budget, Constructor, Engine, Error, Scheme, Style, Type};

use crate::code::Holes;
use crate::kinds::Kinds;
use crate::parser;
use crate::syntax::Signature;

/// An error gives up the declaration. A mistake that the checker can go on from is only noted.
pub type Checked<T> = Result<T, Box<dyn std::error::Error>>;

pub struct Checker<'a> {
    pub engine: Engine,
    pub kinds: Kinds<'a>,
    /// Those of types, and one for each class, to write its predicates with.
    pub constructors: HashMap<&'a str, Constructor>,
    pub classes: HashMap<String, Class<'a>>,
    pub globals: HashMap<&'a str, Scheme>,
    /// How many fields each constructor of values has.
    pub arities: HashMap<&'a str, usize>,
    /// The signatures whose definitions have not come yet.
    pub undefined: HashMap<&'a str, Signature<'a>>,
    pub current: Current<'a>,
}

#[derive(Clone)]
pub struct Class<'a> {
    pub variable: &'a str,
    pub superclasses: Vec<&'a str>,
    pub methods: Vec<(&'a str, Signature<'a>)>,
    /// The name of each one's dictionary, and its head as a scheme: `Eq a => Eq (List a)`.
    pub instances: Vec<(String, Scheme)>,
}

/// What lasts for one declaration.
#[derive(Default)]
pub struct Current<'a> {
    /// The innermost is last.
    pub locals: Vec<Local<'a>>,
    pub holes: Holes,
    /// How many dictionary parameters were named.
    pub parameters: usize,
    pub mistakes: Vec<String>,
}

pub struct Local<'a> {
    pub name: &'a str,
    pub scheme: Scheme,
    /// Inside its own definition, the hole for the name with dictionaries that are not known yet.
    pub recursion: Option<u64>,
}

#[derive(Default)]
pub struct Report {
    pub text: String,
    pub has_mistakes: bool,
}

pub fn check(source: &str) -> Report {
    let source = parser::without_comments(source);
    let (mut checker, mut report) = (Checker::new(), Report::default());
    for (line, block) in parser::blocks(&source) {
        let printed = match parser::parse(block) {
            Ok(declaration) => checker.declare(declaration),
            Err(message) => Err(message.into()),
        };
        let mut mistakes = std::mem::take(&mut checker.current).mistakes;
        match printed {
            Ok(text) if mistakes.is_empty() => report.text += &text,
            Ok(_) => {}
            Err(error) => mistakes.push(error.to_string()),
        }
        report.has_mistakes |= !mistakes.is_empty();
        report.text.extend(mistakes.iter().map(|it| format!("error: line {line}: {it}\n")));
        // Frees all but the schemes that were kept.
        checker.engine.reset();
    }
    report
}

impl<'a> Checker<'a> {
    fn new() -> Self {
        let (mut engine, mut budget) = (Engine::new(), Budget::default());
        // A short declaration can have an exponentially large type.
        (budget.nodes, budget.steps) = (5_000_000, 200_000_000);
        engine.set_budget(budget);
        engine.set_style(Style::haskell());
        let constructors =
            HashMap::from([("Int", engine.declare("Int", 0)), ("->", engine.arrow())]);
        let kinds = Kinds::new();
        let (classes, globals, arities, undefined, current) = Default::default();
        Self { engine, kinds, constructors, classes, globals, arities, undefined, current }
    }

    /// Adds a name that the declarations after this one can use.
    pub fn define(&mut self, name: &'a str, scheme: Scheme) -> Checked<()> {
        if self.globals.contains_key(name) {
            return Err(format!("{name} is declared twice").into());
        }
        self.globals.insert(name, self.engine.keep(scheme)?);
        Ok(())
    }

    /// Notes a mistake, and gives the type to go on with.
    pub fn mistake(&mut self, message: String) -> Type {
        self.current.mistakes.push(message);
        self.engine.error_type()
    }

    /// Unifies two types. If that is a mistake, their unknowns become the error type, so that
    /// they lead to no other.
    pub fn unify(&mut self, found: Type, expected: Type) -> Result<(), Error> {
        match self.engine.unify(found, expected) {
            Err(mismatch @ Error::Mismatch(_)) => {
                let error = self.mistake(self.engine.describe(&mismatch));
                self.engine.unify(found, error)?;
                self.engine.unify(expected, error)
            }
            outcome => outcome,
        }
    }
}
