//! What `records` and `higher_rank` share: their syntax, and the loop that answers each line.
//!
//! A line `assume NAME : TYPE` adds to the environment, and has no answer unless it is wrong. Any
//! other line is an expression, and its answer is its type or a line that starts with `error`.

pub mod constructors;
mod cursor;
mod parser;
pub mod syntax;

use std::io::{self, BufRead, Write};

use milner_engine::{Budget, Engine, Error, Scheme, Style};

use self::syntax::{Expr, Line, TypeExpr};

pub type Checked<T> = Result<T, Box<dyn std::error::Error>>;

/// A type system.
pub trait Rules {
    fn new(engine: Engine) -> Self;
    fn engine(&mut self) -> &mut Engine;
    fn names(&mut self) -> &mut Names;
    /// The scheme that an assumption states.
    fn assumed(&mut self, ty: &TypeExpr) -> Checked<Scheme>;
    /// The most general scheme of an expression.
    fn generalized(&mut self, expr: &Expr) -> Checked<Scheme>;

    /// Applies a rule with more names in scope.
    fn with<'a, T>(
        &mut self,
        names: impl IntoIterator<Item = (&'a str, Scheme)>,
        rule: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.names().0.len();
        self.names().0.extend(names.into_iter().map(|(name, scheme)| (name.into(), scheme)));
        let result = rule(self);
        self.names().0.truncate(outer);
        result
    }
}

/// The names in scope, with the innermost last.
#[derive(Default)]
pub struct Names(Vec<(String, Scheme)>);

impl Names {
    pub fn find(&self, name: &str) -> Checked<Scheme> {
        let found = self.0.iter().rfind(|(known, _)| known == name);
        Ok(found.ok_or_else(|| format!("unknown name {name}"))?.1)
    }
}

/// Answers the lines of standard input.
pub fn main<R: Rules>() -> io::Result<()> {
    cursor::on_large_stack(|| run::<R>(io::stdin().lock(), io::stdout().lock()))?
}

fn run<R: Rules>(input: impl BufRead, mut output: impl Write) -> io::Result<()> {
    let (mut engine, mut budget) = (Engine::new(), Budget::default());
    // A short line can have an exponentially large type.
    (budget.nodes, budget.steps) = (5_000_000, 200_000_000);
    engine.set_budget(budget);
    engine.set_style(Style::square());
    let mut rules = R::new(engine);
    for line in input.split(b'\n') {
        match answer(&mut rules, &String::from_utf8_lossy(&line?)) {
            Ok(None) => {}
            Ok(Some(ty)) => writeln!(output, "{ty}")?,
            Err(error) => match error.downcast_ref::<Error>() {
                Some(error) => writeln!(output, "error: {}", rules.engine().describe(error))?,
                None => writeln!(output, "error: {error}")?,
            },
        }
        // Frees the line's types, and closes any scope that a mistake left open.
        rules.engine().reset();
    }
    Ok(())
}

fn answer(rules: &mut impl Rules, line: &str) -> Checked<Option<String>> {
    match parser::parse(line)? {
        Line::Assume(name, ty) => {
            let scheme = rules.assumed(&ty)?;
            let kept = rules.engine().keep(scheme)?;
            rules.names().0.push((name.into(), kept));
            Ok(None)
        }
        Line::Expr(expr) => {
            let scheme = rules.generalized(&expr)?;
            let ty = rules.engine().scheme_type(scheme)?;
            Ok(Some(rules.engine().print(ty)?))
        }
    }
}

/// Asserts the answer to each line, after some assumptions.
#[cfg(test)]
#[track_caller]
pub fn assert_answers<R: Rules>(assumptions: &str, cases: &[(&str, &str)]) {
    let lines: Vec<_> = assumptions.lines().chain(cases.iter().map(|case| case.0)).collect();
    let (input, mut output) = (lines.join("\n"), Vec::new());
    cursor::on_large_stack(|| run::<R>(input.as_bytes(), &mut output)).unwrap().unwrap();
    let output = String::from_utf8(output).unwrap();
    for ((line, expected), answer) in cases.iter().zip(output.lines()) {
        assert_eq!(answer, *expected, "for {line:.200}");
    }
    assert_eq!(output.lines().count(), cases.len());
}
