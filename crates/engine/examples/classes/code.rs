//! The program with its dictionaries, and how it is printed.

use crate::checker::Checked;

/// Resolving `Eq` for nested pairs can take exponentially many dictionaries. This also limits how
/// deep the printer recurses.
const MOST_HOLES: usize = 10_000;

#[derive(Clone)]
pub enum Code {
    Name(String),
    /// Code that is known only later: a dictionary, or a recursive use with its dictionaries.
    Hole(u64),
    /// The dictionary of a superclass.
    Select(Box<Self>, String),
    Apply(Box<Self>, Vec<Self>),
    Lambda(Vec<String>, Box<Self>),
    Let(String, Box<Self>, Box<Self>),
    Case(Box<Self>, Vec<(String, Self)>),
}

impl Code {
    pub fn name(name: &str) -> Self {
        Self::Name(name.into())
    }

    pub fn applied_to(self, arguments: Vec<Self>) -> Self {
        if arguments.is_empty() { self } else { Self::Apply(self.into(), arguments) }
    }

    pub fn taking(self, parameters: Vec<String>) -> Self {
        match self {
            Self::Lambda(inner, body) => Self::Lambda([parameters, inner].concat(), body),
            body if parameters.is_empty() => body,
            body => Self::Lambda(parameters, body.into()),
        }
    }
}

/// How tightly code binds, or must bind to go without parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Loose,
    Application,
    Atom,
}

/// What fills the holes of one declaration. A hole's number is the tag of its predicate.
#[derive(Default)]
pub struct Holes(Vec<Option<Code>>);

impl Holes {
    pub fn add(&mut self) -> Checked<u64> {
        if self.0.len() == MOST_HOLES {
            return Err(format!("more than {MOST_HOLES} dictionaries are needed").into());
        }
        self.0.push(None);
        Ok(self.0.len() as u64 - 1)
    }

    pub fn fill(&mut self, hole: u64, code: Code) {
        self.0[hole as usize] = Some(code);
    }

    /// `name x y = body`
    pub fn binding(&self, name: &str, value: &Code) -> String {
        match value {
            Code::Lambda(parameters, body) => {
                format!("{name} {} = {}", parameters.join(" "), self.print(body, Tightness::Loose))
            }
            value => format!("{name} = {}", self.print(value, Tightness::Loose)),
        }
    }

    fn print(&self, code: &Code, needed: Tightness) -> String {
        use Tightness::{Application, Atom, Loose};
        let (own, text) = match code {
            Code::Name(name) => (Atom, name.clone()),
            Code::Hole(hole) => match &self.0[*hole as usize] {
                Some(code) => return self.print(code, needed),
                // The engine drops a predicate on the type of an earlier mistake.
                None => (Atom, "<error>".into()),
            },
            Code::Select(from, class) => (Atom, format!("{}.{class}", self.print(from, Atom))),
            Code::Apply(function, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|it| self.print(it, Atom)).collect();
                (Application, self.print(function, Application) + " " + &arguments.join(" "))
            }
            Code::Lambda(parameters, body) => {
                (Loose, format!("\\{} -> {}", parameters.join(" "), self.print(body, Loose)))
            }
            Code::Let(name, value, body) => {
                (Loose, format!("let {} in {}", self.binding(name, value), self.print(body, Loose)))
            }
            Code::Case(subject, arms) => {
                let arm =
                    |(pattern, body): &(_, _)| format!("{pattern} -> {}", self.print(body, Loose));
                let arms = arms.iter().map(arm).collect::<Vec<_>>().join("; ");
                (Loose, format!("case {} of {{ {arms} }}", self.print(subject, Loose)))
            }
        };
        if own < needed { format!("({text})") } else { text }
    }
}
