//! `milner gen`: writes a generated program.

use std::io::{self, Write};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use milner_gen::{Error, Feature, Options, Shape};

use crate::exit::{Failure, Outcome, Status};

#[derive(clap::Args)]
pub struct Args {
    /// The family of programs; see --list
    #[arg(required_unless_present = "list", value_parser = shape_parser(), hide_possible_values = true)]
    shape: Option<&'static Shape>,
    /// How large a program; for `mixed`, the number of top-level definitions
    #[arg(long, value_name = "N", default_value_t = 100)]
    size: u64,
    #[command(flatten)]
    variation: Variation,
    /// List the shapes
    #[arg(long, exclusive = true)]
    list: bool,
}

/// What picks a program, apart from its shape and size.
#[derive(clap::Args)]
pub struct Variation {
    /// The same seed gives the same program
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// Plant exactly one type error (`gen` says where on standard error)
    #[arg(long)]
    pub ill_typed: bool,
    /// How deeply the expressions of `mixed` nest, up to 64 [default: 4]
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u32).range(..=i64::from(Options::MAX_DEPTH)))]
    depth: Option<u32>,
    /// The parts of the language that `mixed` uses [default: all]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = feature_parser())]
    features: Option<Vec<Feature>>,
}

impl Variation {
    /// Refuses options that would have no effect on any of `shapes`.
    pub fn validate(&self, shapes: &[&Shape]) -> Result<(), Failure> {
        let configured = self.depth.is_some() || self.features.is_some();
        if configured && !shapes.iter().any(|shape| shape.is_configurable()) {
            return Err(Failure::usage("--depth and --features apply only to the shape `mixed`"));
        }
        Ok(())
    }

    /// The arguments that make `milner gen` pick this variation of `shape`.
    pub fn arguments(&self, shape: &Shape) -> Vec<String> {
        let mut arguments = vec![format!("--seed={}", self.seed)];
        arguments.extend(self.ill_typed.then(|| "--ill-typed".to_owned()));
        if shape.is_configurable() {
            arguments.extend(self.depth.map(|depth| format!("--depth={depth}")));
            let features = self.features.iter().flatten();
            arguments.extend(features.map(|feature| format!("--features={}", feature.name())));
        }
        arguments
    }

    fn options(&self, size: u64) -> Options {
        let mut options = Options::new(size).seed(self.seed).ill_typed(self.ill_typed);
        if let Some(depth) = self.depth {
            options = options.depth(depth);
        }
        if let Some(features) = &self.features {
            options = options.features(features);
        }
        options
    }
}

pub fn shape_parser() -> impl TypedValueParser<Value = &'static Shape> {
    PossibleValuesParser::new(Shape::all().map(Shape::name))
        .try_map(|name| Shape::named(&name).ok_or("no such shape"))
}

fn feature_parser() -> impl TypedValueParser<Value = Feature> {
    let all = || Feature::ALL.iter().copied();
    PossibleValuesParser::new(all().map(|one| PossibleValue::new(one.name()).help(one.about())))
        .try_map(move |name| all().find(|one| one.name() == name).ok_or("no such feature"))
}

pub fn run(args: Args) -> Outcome {
    let Some(shape) = args.shape else { return list() };
    args.variation.validate(&[shape])?;
    let options = args.variation.options(args.size);
    let summary = shape.write(&options, io::stdout().lock()).map_err(|error| match error {
        Error::Io(error) => Failure::from(error),
        other => Failure::usage(other),
    })?;
    if let Some(fault) = summary.fault {
        writeln!(io::stderr(), "{fault}")?;
    }
    Ok(Status::Success)
}

fn list() -> Outcome {
    let width = Shape::all().map(|shape| shape.name().len()).max().unwrap_or(0);
    let mut out = io::stdout().lock();
    for shape in Shape::all() {
        writeln!(out, "{:width$}  {}", shape.name(), shape.about())?;
    }
    Ok(Status::Success)
}
