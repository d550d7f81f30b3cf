//! The `mixed` shape. Each expression is built from the type that it must have, so every program
//! is well typed: what a checker infers is that type, or a more general one.

mod declarations;
mod expressions;
mod forms;
mod functions;
mod language;
mod modules;
mod patterns;
mod types;

use std::io;
use std::rc::Rc;

use self::forms::{Form, Pool};
use self::functions::Function;
use self::types::{Constructor, Declared, Head, Home, Spelling, Type};
use crate::Options;
use crate::options::{Feature, Features};
use crate::output::Output;
use crate::random::Random;

// How much the generator remembers. A new entry takes the place of a random old one.
const FORMS_PER_BUCKET: usize = 1024;
const FORMS_OF_DECLARED_TYPES: usize = 48;
const DECLARATIONS: usize = 12;

struct Generator<'o, 'w> {
    out: &'o mut Output<'w>,
    random: Random,
    features: Features,
    depth: u32,
    /// The built-in heads that random types are made of, repeated by weight.
    atoms: Vec<Head>,
    constructors: Vec<Head>,
    leaves: Pool,
    branches: Pool,

    /// Uses of what the program has defined so far.
    defined: Pool,
    declared: Vec<Rc<Declared>>,
    exceptions: Vec<Rc<(Rc<Home>, Constructor)>>,
    /// The number in the last name of a definition, constructor or field.
    serial: u64,
    /// The structure being written, and how many others enclose it.
    home: Rc<Home>,
    nesting: usize,
    /// Whether an applicative functor encloses it, in which no generative one may be applied.
    applicative: bool,

    /// The type variables of the current definition; `scope` has a value of each.
    variables: u8,
    spelling: Spelling,
    /// Local variables in scope, and those bound by a pattern whose body is still to come.
    scope: Vec<(u64, Type)>,
    pending: Vec<(u64, Type)>,
    locals: u64,
    /// How many more expressions may branch, so that size is not exponential in depth.
    fuel: u32,
}

/// What a structure declares directly, for its signature.
#[derive(Default)]
struct Exports {
    types: Vec<Rc<Declared>>,
    functions: Vec<Function>,
}

pub fn write(options: &Options, out: &mut Output) -> io::Result<()> {
    out.text(language::PRELUDE);
    if options.features.has(Feature::BindingOperators) {
        out.text(language::BINDING_OPERATORS);
    }
    let mut generator = Generator::new(options, out);
    // The last definition is a function, so that even the smallest program has a site for a fault.
    let mut remaining = options.size - 1;
    while remaining > 0 {
        remaining -= generator.items(remaining, &mut Exports::default());
        generator.out.drain()?;
    }
    generator.function();
    Ok(())
}

fn remember<T>(kept: &mut Vec<T>, limit: usize, new: T, random: &mut Random) {
    if kept.len() < limit {
        kept.push(new);
    } else {
        kept[random.index(limit)] = new;
    }
}

impl<'o, 'w> Generator<'o, 'w> {
    fn new(options: &Options, out: &'o mut Output<'w>) -> Self {
        use Feature::{Core, Exceptions, Imperative, Literals};
        let features = options.features;
        let weighted = |heads: &[(Feature, Head, usize)]| -> Vec<Head> {
            let allowed = heads.iter().filter(|entry| features.has(entry.0));
            allowed.flat_map(|&(_, head, weight)| std::iter::repeat_n(head, weight)).collect()
        };
        #[rustfmt::skip]
        let atoms = weighted(&[
            (Core, Head::Int, 16), (Core, Head::Bool, 8), (Core, Head::String, 8),
            (Literals, Head::Char, 2), (Literals, Head::Float, 3), (Literals, Head::Int32, 1),
            (Literals, Head::Int64, 1), (Literals, Head::Nativeint, 1), (Imperative, Head::Unit, 3),
            (Exceptions, Head::Exn, 1),
        ]);
        #[rustfmt::skip]
        let constructors = weighted(&[
            (Core, Head::List, 9), (Core, Head::Option, 5), (Core, Head::Pair, 6),
            (Core, Head::Arrow, 5), (Literals, Head::Triple, 1), (Imperative, Head::Array, 2),
            (Imperative, Head::Ref, 2), (Feature::Lazy, Head::Lazy, 1),
        ]);
        Self {
            out,
            random: Random::new(options.seed),
            features,
            depth: options.depth,
            atoms,
            constructors,
            leaves: language::pool(language::LEAVES, features),
            branches: language::pool(language::BRANCHES, features),
            defined: Pool::default(),
            declared: Vec::new(),
            exceptions: Vec::new(),
            serial: 0,
            home: Home::new(None, ""),
            nesting: 0,
            applicative: false,
            variables: 0,
            spelling: types::QUOTED,
            scope: Vec::new(),
            pending: Vec::new(),
            locals: 0,
            fuel: 0,
        }
    }

    /// Writes from 1 to `room` items that belong together, and returns how many.
    fn items(&mut self, room: u64, exports: &mut Exports) -> u64 {
        use Feature::*;
        let has = |feature| self.features.has(feature);
        let modular = room >= modules::MOST_ITEMS && self.nesting < modules::MOST_NESTING;
        match self.random.below(100) {
            0..4 if has(Variants) => exports.types.push(self.variant()),
            4..7 if has(Records) => exports.types.push(self.record()),
            7..9 if has(Abbreviations) => exports.types.push(self.abbreviation()),
            9 if has(Exceptions) => self.exception(),
            10 if has(Exceptions) && room >= 2 => {
                exports.types.push(self.extensible_variant());
                return 2;
            }
            11..13 if has(Annotations) => exports.functions.push(self.constant()),
            13 if has(Annotations) => exports.functions.push(self.external()),
            14 if has(Imperative) => self.statement(),
            15..18 if modular && (has(Modules) || has(Signatures)) => return self.module(),
            18 if modular && has(Functors) => return self.functor(),
            19 if modular && has(Functors) => return self.container(),
            20 if has(Signatures) => drop(self.key_module()),
            21 if has(Imperative) && room >= 2 => {
                exports.functions.push(self.weak_reference());
                return 2;
            }
            _ => exports.functions.push(self.function()),
        }
        1
    }

    /// True with this chance in 100 if the feature is on.
    fn sometimes(&mut self, feature: Feature, chance: u64) -> bool {
        self.features.has(feature) && self.random.percent(chance)
    }

    fn fresh_name(&mut self, prefix: &str) -> String {
        self.serial += 1;
        format!("{prefix}{}", self.serial)
    }

    /// Starts a line of the current structure.
    fn line(&mut self, texts: &[&str]) {
        for _ in 0..self.nesting {
            self.out.text("  ");
        }
        self.put(texts);
    }

    fn put(&mut self, texts: &[&str]) {
        texts.iter().for_each(|text| self.out.text(text));
    }

    fn put_type(&mut self, shown: &Type) {
        types::write_type(shown, self.spelling, &[], self.out);
    }

    fn define(&mut self, form: Form) {
        let bucket = form.result.bucket();
        // Declared types are soon forgotten, and then their forms would never match.
        let limit = if bucket == Type::NAMED { FORMS_OF_DECLARED_TYPES } else { FORMS_PER_BUCKET };
        remember(&mut self.defined.0[bucket], limit, Rc::new(form), &mut self.random);
    }

    /// Forgets the previous definition's locals, and gives the next this many type variables.
    fn begin_definition(&mut self, variables: u8) {
        self.variables = variables;
        self.spelling = types::QUOTED;
        self.scope.clear();
        self.locals = 0;
        self.fuel = 16 * self.depth * self.depth;
    }

    fn random_type(&mut self, depth: u32) -> Type {
        self.random_type_over(depth, &|_| true)
    }

    /// A random type that mentions only those declared types that are `allowed`.
    fn random_type_over(&mut self, depth: u32, allowed: &dyn Fn(&Declared) -> bool) -> Type {
        if depth == 0 || self.random.percent(50) {
            let roll = self.random.below(2 + u64::from(self.variables)) as u8;
            return match roll.checked_sub(2) {
                Some(variable) => Type::Variable(variable),
                None => Type::Atom(*self.random.pick(&self.atoms)),
            };
        }
        let declared = (!self.declared.is_empty() && self.random.percent(30))
            .then(|| self.random.pick(&self.declared).clone())
            .filter(|declared| allowed(declared));
        let head = *self.random.pick(&self.constructors);
        let arity = declared.as_ref().map_or(head.arity(), |declared| declared.arity.into());
        let arguments = (0..arity).map(|_| self.random_type_over(depth - 1, allowed)).collect();
        match declared {
            Some(declared) => Type::Named(declared, arguments),
            None => Type::Applied(head, arguments),
        }
    }
}
