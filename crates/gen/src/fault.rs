//! The type error of an ill-typed program: its kinds, and the choice of its place.
//!
//! A generator announces each site where an error could go. A first run, with the text thrown
//! away, counts the sites; the second plants an error at one of them.

use std::fmt;

use crate::options::Feature::{self, *};
use crate::options::Features;
use crate::random::Random;

/// The type error that was planted in a program, at the place that `ocamlc` blames.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The line, from 1.
    pub line: u64,
    /// The column, from 1.
    pub column: u64,
    /// What is wrong there, for people to read.
    pub what: &'static str,
}

/// `LINE:COLUMN: WHAT`.
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.what)
    }
}

/// In ill-typed text, this stands just before the part to blame.
pub(crate) const BLAME: char = '§';

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Site {
    /// Any expression: a `Mistake` goes in front of it.
    Anywhere,
    /// A place with an error of its own, which only the surrounding program makes wrong.
    InContext,
}

/// An expression that is ill typed wherever it stands.
pub(crate) struct Mistake {
    feature: Feature,
    pub text: &'static str,
    pub what: &'static str,
}

const fn mistake(feature: Feature, text: &'static str, what: &'static str) -> Mistake {
    Mistake { feature, text, what }
}

#[rustfmt::skip]
const MISTAKES: &[Mistake] = &[
    mistake(Core, "1 + §true", "a bool used as an int"),
    mistake(Core, "if true then 1 else §\"one\"", "branches of different types"),
    mistake(Core, "[Some 1; Some §false]", "list elements of different types"),
    mistake(Core, "§0 1", "an int applied as a function"),
    mistake(Core, "fst §(1, 2, 3)", "a triple used as a pair"),
    mistake(Core, "match Some 1 with §[] -> 0 | _ -> 1", "a list pattern for an option"),
    mistake(Core, "fun q -> (q 1, q §true)", "a parameter used at two types"),
    mistake(Core, "fun q -> let r s = q s in (r 1, r §true)", "a variable of an outer level generalized"),
    mistake(Core, "let q = (fun r -> r) (fun r -> r) in (q 1, q §true)", "an application generalized"),
    mistake(Core, "fun q -> q §q", "a cycle: a function applied to itself"),
    mistake(Core, "fun q -> q :: §q", "a cycle: a list that is its own element"),
    mistake(Core, "fun q r -> (q = [r], r = Some §q)", "a cycle through two variables"),
    mistake(Patterns, "function (0 | §'a') -> 0 | _ -> 1", "or-pattern sides of different types"),
    mistake(Patterns, "function q when §0 -> q", "an int used as a guard"),
    mistake(Recursion, "let rec q _ = §q in 0", "a cycle: a function that returns itself"),
    mistake(Recursion, "let rec q r = (ignore (q 1); ignore (q §true)) in 0", "recursion at two types"),
    mistake(Records, "{ contents = 1 }.contents <- §'a'", "a field given the wrong type"),
    mistake(Exceptions, "raise (Failure §0)", "an exception given the wrong argument"),
    mistake(Imperative, "let q = ref [] in q := [1]; q := [§true]", "a reference used at two types"),
    mistake(Lazy, "Lazy.force (lazy 1) + §Lazy.force (lazy 'a')", "a lazy char used as an int"),
    mistake(Annotations, "(§1 : bool)", "an int annotated as a bool"),
    mistake(Annotations, "let q : 'q. 'q -> 'q = §fun r -> r + 1 in 0", "a definition less general than its annotation"),
    mistake(Annotations, "fun (type q) (r : q) -> §r + 1", "a locally abstract type used as an int"),
    mistake(Formats, "Printf.sprintf \"%d\" §\"one\"", "a string given to %d"),
    mistake(Stdlib, "List.map succ [§'a']", "a function mapped over the wrong elements"),
    mistake(Modules, "let module Q = struct let q = 1 end in not §Q.q", "a module's int used as a bool"),
    mistake(Signatures, "let module Q : sig val q : bool end = §struct let q = 1 end in 0", "a structure that does not match its signature"),
    mistake(Signatures, "let module Q : sig type t val q : t end = struct type t = int let q = 1 end in §Q.q + 1", "an abstract type used as an int"),
    mistake(Functors, "let module Q = Set.Make (Int) in Q.cardinal (Q.singleton §'a')", "a char put in a set of ints"),
    mistake(Labels, "(fun ~q () -> q + 1) ~r:§1 ()", "an argument with an unknown label"),
];

/// The site that gets the error.
pub(crate) struct Target {
    pub site: Site,
    /// How many sites of the same sort come before it.
    pub index: u64,
    pub mistake: &'static Mistake,
}

impl Target {
    /// `counts` is indexed by `Site`; every program has a site of the sort `Anywhere`.
    pub fn choose(counts: [u64; 2], seed: u64, features: Features) -> Self {
        let mut random = Random::new(!seed);
        let in_context = counts[Site::InContext as usize] > 0 && random.percent(40);
        let site = if in_context { Site::InContext } else { Site::Anywhere };
        let count = counts[site as usize];
        // The last site is the hardest to locate, so it gets more than its share.
        let index = if random.percent(20) { count - 1 } else { random.below(count) };
        let mistakes: Vec<_> = MISTAKES.iter().filter(|m| features.has(m.feature)).collect();
        Self { site, index, mistake: random.pick::<&Mistake>(&mistakes) }
    }
}
