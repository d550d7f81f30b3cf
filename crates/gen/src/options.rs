//! What to generate.

macro_rules! features {
    ($($variant:ident $name:literal $about:literal,)*) => {
        /// A part of the language that the `mixed` shape may use.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Feature {
            $(#[doc = $about] $variant,)*
        }

        impl Feature {
            /// Every feature.
            pub const ALL: &[Feature] = &[$(Self::$variant),*];

            /// Its name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// One line on what it adds.
            pub fn about(self) -> &'static str {
                match self {
                    $(Self::$variant => $about,)*
                }
            }
        }
    };
}

features! {
    Core "core" "Functions, `let`, `if`, pairs, lists and options; always on",
    Literals "literals" "Every kind of literal, more operators, comments and attributes",
    Patterns "patterns" "Nested patterns, or-patterns, aliases, ranges and guards",
    Recursion "recursion" "`let rec` and mutual recursion",
    Variants "variants" "Variant declarations",
    Records "records" "Records, with mutable and polymorphic fields, and inline records",
    Abbreviations "abbreviations" "Type abbreviations",
    Exceptions "exceptions" "Exceptions, handlers, assertions and extensible variants",
    Imperative "imperative" "References, arrays, sequences and loops",
    Lazy "lazy" "Lazy values",
    Annotations "annotations" "Type annotations, `'a.`, `(type a)` and `external`",
    BindingOperators "binding-operators" "`let*`, `and*` and `let+`",
    Formats "formats" "Format strings of `Printf`, `Format` and `Scanf`",
    Stdlib "stdlib" "Functions of the standard library",
    Modules "modules" "Nested and local modules, `open`, `include` and aliases",
    Signatures "signatures" "Signatures, abstract and private types, `with` constraints",
    Functors "functors" "Functors, `Map.Make`, `Set.Make` and `Hashtbl.Make`",
    Labels "labels" "Labelled and optional arguments",
}

/// A set of features that always holds `Core`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Features(u32);

impl Features {
    pub fn of(features: &[Feature]) -> Self {
        Self(features.iter().fold(1 << Feature::Core as u32, |set, &one| set | 1 << one as u32))
    }

    pub fn has(self, feature: Feature) -> bool {
        self.0 & 1 << feature as u32 != 0
    }
}

/// Which program of a [`Shape`](crate::Shape) to write.
///
/// ```
/// use milner_gen::{Feature, Options};
///
/// let options = Options::new(1000).seed(7).depth(6).features(&[Feature::Records]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) size: u64,
    pub(crate) seed: u64,
    pub(crate) ill_typed: bool,
    pub(crate) depth: u32,
    pub(crate) features: Features,
}

impl Options {
    /// The greatest [`depth`](Self::depth).
    pub const MAX_DEPTH: u32 = 64;

    /// A well-typed program of this size (at least 1), with seed 1, depth 4 and every feature.
    pub fn new(size: u64) -> Self {
        Self { size, seed: 1, ill_typed: false, depth: 4, features: Features::of(Feature::ALL) }
    }

    /// Sets the seed of every random choice.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Whether to plant one type error. The rest of the program stays as it would be without.
    pub fn ill_typed(self, ill_typed: bool) -> Self {
        Self { ill_typed, ..self }
    }

    /// Sets how deeply the expressions of `mixed` nest. Other shapes ignore it.
    pub fn depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    /// Restricts `mixed` to these features and [`Feature::Core`]. Other shapes ignore it.
    pub fn features(self, features: &[Feature]) -> Self {
        Self { features: Features::of(features), ..self }
    }
}
