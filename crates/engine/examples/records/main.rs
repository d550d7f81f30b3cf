//! Extensible records and variants with scoped labels, after Daan Leijen's "Extensible records
//! with scoped labels" (2005). It prints the type of each line of standard input.
//!
//! ```text
//! $ echo 'fun r -> {new = r.old | {r - old}}' | cargo run -q -p milner-engine --example records
//! forall[a b] {old : a | b} -> {new : a | b}
//! ```
//!
//! A label may repeat: the newest field hides the older ones until it is removed. The syntax is in
//! `../support/syntax.rs`, and the typing rules are in `rules.rs`.

mod assumptions;
mod rules;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

fn main() -> std::io::Result<()> {
    support::main::<rules::Checker>()
}
