//! The catalogue of shapes.
//!
//! The work that a shape inherently takes is linear in its size, `mairson` apart, so that growth
//! beyond that is the checker's doing.

mod data;
mod expressions;
mod modules;
mod polymorphism;

use std::io::{self, Write};

use crate::fault::Target;
use crate::options::Features;
use crate::output::Output;
use crate::template::{self, Part};
use crate::{Error, Fault, Options, mixed};

/// A family of programs that grow with a size, called `n` in [`about`](Self::about).
#[derive(Debug)]
pub struct Shape {
    name: &'static str,
    about: &'static str,
    body: Body,
    exponential: bool,
}

#[derive(Debug)]
enum Body {
    Mixed,
    Template(&'static [Part]),
}

/// What [`Shape::write`] wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The program's length.
    pub bytes: u64,
    /// Its number of lines.
    pub lines: u64,
    /// Its type error, if one was asked for.
    pub fault: Option<Fault>,
}

const fn shape(name: &'static str, about: &'static str, parts: &'static [Part]) -> Shape {
    Shape { name, about, body: Body::Template(parts), exponential: false }
}

const MIXED: &[Shape] = &[Shape {
    name: "mixed",
    about: "n random top-level definitions that use earlier ones, in the whole language",
    body: Body::Mixed,
    exponential: false,
}];

impl Shape {
    /// Every shape.
    pub fn all() -> impl Iterator<Item = &'static Shape> {
        [MIXED, polymorphism::SHAPES, expressions::SHAPES, data::SHAPES, modules::SHAPES]
            .into_iter()
            .flatten()
    }

    /// The shape with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<&'static Shape> {
        Self::all().find(|shape| shape.name == name)
    }

    /// Its name on the command line, such as `let-chain`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// One line on what its programs are.
    pub fn about(&self) -> &'static str {
        self.about
    }

    /// Whether checking it inherently takes work in proportion to 2^n rather than to n.
    pub fn is_exponential(&self) -> bool {
        self.exponential
    }

    /// Whether [`Options::depth`] and [`Options::features`] apply to it.
    pub fn is_configurable(&self) -> bool {
        matches!(self.body, Body::Mixed)
    }

    /// Writes one program, in large blocks, and flushes the writer.
    ///
    /// # Errors
    ///
    /// When the size or the depth is out of range, or the writer fails.
    pub fn write(&self, options: &Options, mut writer: impl Write) -> Result<Summary, Error> {
        if options.size == 0 {
            return Err(Error::Size);
        }
        if options.depth > Options::MAX_DEPTH {
            return Err(Error::Depth);
        }
        let target = options.ill_typed.then(|| self.choose_target(options)).transpose()?;
        let mut out = Output::new(&mut writer, target);
        self.generate(options, &mut out)?;
        Ok(out.finish()?)
    }

    fn choose_target(&self, options: &Options) -> io::Result<Target> {
        let mut sink = io::sink();
        let mut rehearsal = Output::new(&mut sink, None);
        self.generate(options, &mut rehearsal)?;
        // A checker that can read a shape must be able to read its error too.
        let features = if self.is_configurable() { options.features } else { Features::of(&[]) };
        // The name is mixed in so that one seed gives the shapes different errors.
        let mix = |seed: u64, byte| seed.wrapping_mul(31).wrapping_add(u64::from(byte));
        Ok(Target::choose(rehearsal.sites(), self.name.bytes().fold(options.seed, mix), features))
    }

    fn generate(&self, options: &Options, out: &mut Output) -> io::Result<()> {
        match self.body {
            Body::Mixed => mixed::write(options, out),
            Body::Template(parts) => template::write(parts, options, out),
        }
    }
}
