//! Sets of equations between terms, as `milner unify` reads them.
//!
//! Each line holds one equation, `TERM = TERM`. A term is an OCaml type over any constructor
//! names, or a call such as `f('x, g('y))`. A constructor is its name and its arity, so `'x f` and
//! `f('x)` are one term, printed as it was first written. Blank lines, `(* comments *)` and the
//! rest of a line after `#` are skipped.
//!
//! ```
//! use milner_engine::Budget;
//! use milner_engine::equations::solve;
//!
//! let solution = solve(b"f('x, g('y)) = f(g('z), 'w)", Budget::default())?;
//! assert_eq!(solution.to_string(), "'x = g('z)\n'w = g('y)\n");
//! # Ok::<(), milner_engine::equations::Error>(())
//! ```

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use crate::parser::Parser;
use crate::parser::lexer::{Lexer, Token, text_of};
use crate::print::Printer;
use crate::{Budget, Conflict, Engine, Equation, Limit, Mismatch, Type};

/// The most characters of an equation that a message repeats.
const EXCERPT: usize = 100;

/// Why a set of equations has no unifier, or no verdict. It prints as `LINE:COLUMN: MESSAGE`.
///
/// ```
/// # use milner_engine::{Budget, equations::{ErrorKind, solve}};
/// let error = solve(b"'x = 'y list\n  'y = 'x", Budget::default()).unwrap_err();
/// assert_eq!((error.kind, error.line, error.column), (ErrorKind::Cycle, 2, 3));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// What kind of failure it is.
    pub kind: ErrorKind,
    /// The line of the mistake, or of the first equation that has no solution, from one. For a
    /// limit, the line that reading had reached.
    pub line: usize,
    /// The column in characters, from one.
    pub column: usize,
    /// The bytes at fault, counted without a byte-order mark and with UTF-16 turned into UTF-8:
    /// the equation, or no bytes at the place of a mistake.
    pub span: Range<usize>,
    /// One or two short lines, with no control character from the input.
    pub message: String,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for Error {}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a set of equations.
    Syntax,
    /// Two different constructors would have to be equal.
    Clash,
    /// A term would have to contain itself.
    Cycle,
    /// The budget ran out, so there is no verdict.
    Limit(Limit),
}

/// The most general unifier of a set of equations. It prints as one `'v = TERM` a line.
#[derive(Debug)]
pub struct Solution<'a> {
    text: Cow<'a, [u8]>,
    engine: Engine,
    /// In order of first appearance, each with the place of its name in the text.
    variables: Vec<(Range<usize>, Type)>,
}

/// Reads the equations and solves them, in time near-linear in the text whether or not they have
/// a solution. The text may be UTF-8, with or without a byte-order mark, UTF-16 or Latin-1. See
/// the [module](self) for an example.
pub fn solve(text: &[u8], budget: Budget) -> Result<Solution<'_>, Error> {
    let (text, mut engine) = (milner_encoding::decode(text), Engine::new());
    engine.set_budget(budget);
    let lexer = Lexer::for_equations(&text).map_err(|error| unreadable(&text, 0, error))?;
    let mut parser = Parser::new(&mut engine, lexer);
    let starts = read(&mut parser).map_err(|error| unreadable(&text, parser.lexer.start, error))?;
    let (equations, variables) = parser.finish();
    let mut solution = Solution { text, engine, variables };
    match solution.engine.unify_all(&equations) {
        Ok(()) => Ok(solution),
        Err(crate::Error::Mismatch(mismatch)) => Err(solution.unsolvable(&mismatch, &starts)),
        Err(error) => Err(unreadable(&solution.text, *starts.last().unwrap_or(&0), error)),
    }
}

/// Gives the offset of each equation. The tag of an equation is its position in that list.
fn read(parser: &mut Parser<'_, '_>) -> Result<Vec<usize>, crate::Error> {
    let mut starts = Vec::new();
    loop {
        match parser.lexer.token {
            Token::EndOfText => return Ok(starts),
            Token::EndOfLine => parser.lexer.advance()?,
            _ => {
                let tag = starts.len() as u64;
                starts.push(parser.lexer.start);
                let left = parser.term(tag)?;
                if parser.lexer.token != Token::Equals {
                    return Err(parser.lexer.expected("`=`"));
                }
                parser.lexer.advance()?;
                let right = parser.term(tag)?;
                if !matches!(parser.lexer.token, Token::EndOfLine | Token::EndOfText) {
                    return Err(parser.lexer.expected("the end of the line"));
                }
                parser.equations.push(Equation { left, right, tag });
            }
        }
    }
}

impl Solution<'_> {
    /// Calls `visit` with each bound variable's name, quote included, and its term, in order of
    /// first appearance. Among variables made equal, the first stays free.
    ///
    /// Each term is fully resolved, with its shared parts named if it is too large as a tree. So
    /// a term is never much longer than the input, but all of them together can be quadratic in
    /// it: return an error to stop.
    ///
    /// ```
    /// # use milner_engine::{Budget, equations::solve};
    /// let mut bindings = Vec::new();
    /// solve(b"'a -> 'a = 'b -> 'c", Budget::default())?.try_for_each(|variable, term| {
    ///     bindings.push(format!("{variable} := {term}"));
    ///     Ok(())
    /// })?;
    /// assert_eq!(bindings, ["'b := 'a", "'c := 'a"]);
    /// # Ok::<(), milner_engine::equations::Error>(())
    /// ```
    pub fn try_for_each<E>(
        &self,
        mut visit: impl FnMut(&str, &str) -> Result<(), E>,
    ) -> Result<(), E> {
        let types: Vec<Type> = self.variables.iter().map(|&(_, ty)| ty).collect();
        let graph = self.engine.export(&types).expect("nothing was rolled back");
        let mut printer = Printer::new(&graph);
        let is_free: Vec<bool> = (self.variables.iter().zip(graph.roots()))
            .map(|((name, _), &node)| printer.offer_name(Some(node), self.text_at(name.clone())))
            .collect();
        let mut term = String::new();
        for (root, (name, _)) in self.variables.iter().enumerate() {
            if !is_free[root] {
                term.clear();
                printer.write(graph.roots()[root], &mut term);
                visit(self.text_at(name.start - 1..name.end), &term)?;
            }
        }
        Ok(())
    }

    fn text_at(&self, place: Range<usize>) -> &str {
        text_of(&self.text[place])
    }

    fn unsolvable(&self, mismatch: &Mismatch, starts: &[usize]) -> Error {
        let (graph, locate) =
            self.engine.export_locating(&mismatch.types()).expect("nothing was rolled back");
        let mut printer = Printer::new(&graph);
        for (name, variable) in &self.variables {
            printer.offer_name(locate(*variable), self.text_at(name.clone()));
        }
        let (kind, fault) = match mismatch.conflict {
            Conflict::Cycle { .. } => (ErrorKind::Cycle, "cycle"),
            _ => (ErrorKind::Clash, "clash"),
        };
        let (number, start) = (mismatch.tag + 1, starts[mismatch.tag as usize]);
        let (equation, reason) = (excerpt(&self.text[start..]), mismatch.message(&mut printer));
        let message = format!("{fault} in equation {number}: {equation}\n  {reason}");
        let span = start..start + length(&self.text[start..]);
        Error { span, ..located(&self.text, start, kind, message) }
    }
}

impl fmt::Display for Solution<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.try_for_each(|variable, term| writeln!(formatter, "{variable} = {term}"))
    }
}

/// The start of an equation that was read without error. Only its tokens are repeated, since a
/// comment may hold anything.
fn excerpt(equation: &[u8]) -> String {
    let (mut excerpt, mut previous_end) = (String::new(), 0);
    let Ok(mut lexer) = Lexer::for_equations(equation) else { return excerpt };
    while !matches!(lexer.token, Token::EndOfLine | Token::EndOfText) {
        excerpt.push_str(if lexer.start > previous_end { " " } else { "" });
        excerpt.push_str(text_of(&equation[lexer.start..lexer.end]));
        previous_end = lexer.end;
        if excerpt.len() > EXCERPT || lexer.advance().is_err() {
            excerpt.truncate(EXCERPT);
            return excerpt + "...";
        }
    }
    excerpt
}

/// The bytes of an equation that was read without error, up to the end of its last token.
fn length(equation: &[u8]) -> usize {
    let (Ok(mut lexer), mut end) = (Lexer::for_equations(equation), 0) else { return 0 };
    while !matches!(lexer.token, Token::EndOfLine | Token::EndOfText) {
        end = lexer.end;
        if lexer.advance().is_err() {
            break;
        }
    }
    end
}

fn unreadable(text: &[u8], reached: usize, error: crate::Error) -> Error {
    match error {
        crate::Error::Syntax(error) => {
            let message = format!("syntax error: {}", error.message);
            located(text, error.offset, ErrorKind::Syntax, message)
        }
        crate::Error::Limit(limit) => {
            located(text, reached, ErrorKind::Limit(limit), limit.to_string())
        }
        _ => unreachable!("the parser misused its engine: {error}"),
    }
}

fn located(text: &[u8], offset: usize, kind: ErrorKind, message: String) -> Error {
    let mut lines = text[..offset].rsplit(|&byte| byte == b'\n');
    let before = lines.next().unwrap_or_default();
    // A byte that is not UTF-8 is one character of Latin-1.
    let width = |chunk: std::str::Utf8Chunk| chunk.valid().chars().count() + chunk.invalid().len();
    let column = 1 + before.utf8_chunks().map(width).sum::<usize>();
    Error { kind, line: 1 + lines.count(), column, span: offset..offset, message }
}
