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
    /// The same seed gives the same program
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Plant exactly one type error, and say where on standard error
    #[arg(long)]
    ill_typed: bool,
    /// How deeply the expressions of `mixed` nest, up to 64 [default: 4]
    #[arg(long, value_name = "D")]
    depth: Option<u32>,
    /// The parts of the language that `mixed` uses [default: all]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = feature_parser())]
    features: Option<Vec<Feature>>,
    /// List the shapes
    #[arg(long, exclusive = true)]
    list: bool,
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
    if !shape.is_configurable() && (args.depth.is_some() || args.features.is_some()) {
        let name = shape.name();
        return Err(Failure::usage(format_args!("{name} takes no --depth and no --features")));
    }
    let mut options = Options::new(args.size).seed(args.seed).ill_typed(args.ill_typed);
    if let Some(depth) = args.depth {
        options = options.depth(depth);
    }
    if let Some(features) = &args.features {
        options = options.features(features);
    }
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
