//! How a host writes its types.

use crate::{Engine, Labels};

/// How a constructor with arguments is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Notation {
    /// After its arguments, as in OCaml: `int list`, `(int, bool) table`.
    Postfix,
    /// Before its arguments: `table(int, bool)`.
    Call,
    /// Between its arguments, binding as `*` does.
    Infix,
    /// Between its arguments, binding loosest and to the right, as `->` does.
    Arrow,
    /// Before its arguments, as in Haskell: `Table Int Bool`.
    Prefix,
    /// `Table<Int, Bool>`
    Angle,
    /// `table[int, bool]`
    Square,
    /// With no name: `(int, bool)`.
    Tuple,
    /// As an operator before its last argument, with the others as parameters. If it is named
    /// `->`: `(int, bool) -> int`.
    Function,
    /// Around a row, with no name: `{x : int | 'a}`.
    Braces,
    /// Around a row, with no name: `[X : int | 'a]`.
    Brackets,
    /// Around a row, with no name: `<x : int | 'a>`.
    Chevrons,
}

impl Notation {
    /// What it puts around a row.
    pub(crate) fn row_delimiters(self) -> Option<[&'static str; 2]> {
        match self {
            Self::Braces => Some(["{", "}"]),
            Self::Brackets => Some(["[", "]"]),
            Self::Chevrons => Some(["<", ">"]),
            _ => None,
        }
    }
}

/// How a quantifier inside a type is printed. All three are read in any style.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantifier {
    /// `'a 'b. T`
    Bare,
    /// `forall a b. T`
    Keyword,
    /// `forall[a b] T`
    Bracketed,
}

/// How an engine prints and parses types. The default is OCaml's.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// The notation of the host's constructors, and of an applied variable.
    pub application: Notation,
    /// That of tuples: [`Notation::Infix`] or [`Notation::Tuple`].
    pub tuples: Notation,
    /// How a quantifier is printed.
    pub quantifier: Quantifier,
    /// What comes before a variable's name. Without one, a name is read as a variable if a
    /// quantifier binds it, or if no constructor has it and either it is one of the names below,
    /// perhaps with a number, or it starts in lower case and the notation is a prefix.
    pub sigil: Option<char>,
    /// The names to give variables, in order; then they come again with numbers. If there is
    /// none, they are `a` to `z`.
    pub variables: Vec<String>,
    /// Likewise for the tails of rows. If there is none, they are named as other variables are.
    pub row_variables: Vec<String>,
    /// The kind of a row that is read with no constructor around it: `(x : int | 'a)`.
    pub labels: Labels,
    /// Whether to read applied variables, and constructors with too few arguments.
    pub higher_kinds: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            application: Notation::Postfix,
            tuples: Notation::Infix,
            quantifier: Quantifier::Bare,
            sigil: Some('\''),
            variables: Vec::new(),
            row_variables: Vec::new(),
            labels: Labels::Unique,
            higher_kinds: false,
        }
    }
}

impl Style {
    /// `forall a. (a, m a) -> List a`
    pub fn haskell() -> Self {
        Self { higher_kinds: true, ..Self::unquoted(Notation::Prefix, Quantifier::Keyword) }
    }

    /// `forall T U. (T, U) -> List<T>`
    pub fn angle() -> Self {
        let variables = ('T'..='Z').map(String::from).collect();
        Self { variables, ..Self::unquoted(Notation::Angle, Quantifier::Keyword) }
    }

    /// `forall[a b] (a, b) -> list[a]`
    pub fn square() -> Self {
        Self::unquoted(Notation::Square, Quantifier::Bracketed)
    }

    fn unquoted(application: Notation, quantifier: Quantifier) -> Self {
        Self { application, quantifier, tuples: Notation::Tuple, sigil: None, ..Self::default() }
    }

    /// The name, without its sigil, of the variable that so many come before.
    pub(crate) fn name(names: &[String], number: usize) -> String {
        let count = if names.is_empty() { 26 } else { names.len() };
        let letter = || char::from(b'a' + (number % count) as u8).to_string();
        let name = names.get(number % count).map_or_else(letter, String::clone);
        if number < count { name } else { format!("{name}{}", number / count) }
    }

    /// Whether a name with no sigil that no constructor has is a variable's.
    pub(crate) fn names_variable(&self, name: &str) -> bool {
        let stem = name.trim_end_matches(|it: char| it.is_ascii_digit() || it == '\'');
        let is_lower = stem.starts_with(|it: char| it.is_ascii_lowercase());
        let is_listed = self.variables.iter().chain(&self.row_variables).any(|it| it == stem);
        let is_letter = self.variables.is_empty() && stem.len() == 1;
        self.sigil.is_none()
            && (is_listed || is_lower && (is_letter || self.application == Notation::Prefix))
    }
}

impl Engine {
    /// Sets how types are printed and parsed. Each constructor that has the former style's
    /// notation takes the new one's, unless it is [shared](Engine::share).
    ///
    /// ```
    /// # use milner_engine::{Engine, Style};
    /// # let mut engine = Engine::new();
    /// engine.declare("List", 1);
    /// let ty = engine.parse("'a * 'b -> 'a List List")?;
    /// engine.set_style(Style::haskell());
    /// assert_eq!(engine.print(ty)?, "(a, b) -> List (List a)");
    /// engine.set_style(Style::angle());
    /// let ty = engine.parse("List<U> -> U")?;
    /// assert_eq!(engine.print(ty)?, "List<T> -> T");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn set_style(&mut self, style: Style) {
        self.constructors.restyle(&self.style, &style);
        self.style = style.into();
    }

    /// How types are printed and parsed.
    pub fn style(&self) -> &Style {
        &self.style
    }
}
