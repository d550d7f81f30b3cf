//! First-class polymorphism, after Daan Leijen's "HMF: Simple type inference for first-class
//! polymorphism" (2008). It prints the type of each line of standard input.
//!
//! ```text
//! $ echo 'fun (f : forall[a] a -> a) -> f(f)' | cargo run -q -p milner-engine --example higher_rank
//! forall[a] (forall[b] b -> b) -> a -> a
//! ```
//!
//! A type variable may stand for a polymorphic type, but one is never guessed: where there is a
//! choice, the less polymorphic type wins, and an annotation asks for the other. The syntax is in
//! `../support/syntax.rs`, and the typing rules are in `rules.rs`.

mod annotations;
mod rules;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

fn main() -> std::io::Result<()> {
    support::main::<rules::Checker>()
}
