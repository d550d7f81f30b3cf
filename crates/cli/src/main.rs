//! The `milner` command: parses the arguments and hands them to one module of `commands`.

mod commands;
mod exit;
#[cfg(target_os = "linux")]
mod huge_pages;
mod limits;
mod render;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: huge_pages::HugePages = huge_pages::HugePages;

/// Fast Hindley-Milner type inference for the core of OCaml.
#[derive(Parser)]
#[command(name = "milner", version, after_help = exit::HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print each file's signature, or its errors
    Check(commands::check::Args),
    /// Print the principal type of an expression
    Infer(commands::infer::Args),
    /// Show step by step how an expression gets its type
    Explain(commands::explain::Args),
    /// Print the most general unifier of a set of equations
    Unify(commands::unify::Args),
    /// Type definitions and expressions, and see their types
    Repl(commands::repl::Args),
    /// Write a generated program of a given shape and size
    Gen(commands::generate::Args),
    /// Measure how time and memory grow with program size, alone or against another checker
    Stress(Box<commands::stress::Args>),
    /// Print a completion script for a shell
    Completions(commands::completions::Args),
}

fn main() -> ExitCode {
    exit::finish(match Cli::parse().command {
        Command::Check(args) => commands::check::run(args),
        Command::Infer(args) => commands::infer::run(args),
        Command::Explain(args) => commands::explain::run(args),
        Command::Unify(args) => commands::unify::run(args),
        Command::Repl(args) => commands::repl::run(args),
        Command::Gen(args) => commands::generate::run(args),
        Command::Stress(args) => commands::stress::run(*args),
        Command::Completions(args) => commands::completions::run(args),
    })
}
