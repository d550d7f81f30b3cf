//! The flags that set a session's limits.

use clap::builder::RangedU64ValueParser;
use milner::Limits;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits (a number may end in K, M or G)")]
pub struct LimitFlags {
    /// Give no verdict on a larger file [default: 2G]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_source: Option<u64>,
    /// Give no verdict past this many type nodes [default: 50M]
    #[arg(long, value_name = "N", value_parser = count)]
    max_nodes: Option<u64>,
    /// Give no verdict past this many steps, each about one node visited [default: 2G]
    #[arg(long, value_name = "STEPS", value_parser = count)]
    max_work: Option<u64>,
    /// Give no verdict if nesting needs more stack than this [default: 2G]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_stack: Option<u64>,
    /// Stop checking a file at this many errors [default: 50]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    max_errors: Option<usize>,
}

impl LimitFlags {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        let stack = self.max_stack.map(|bytes| bytes.try_into().unwrap_or(usize::MAX));
        limits.source_bytes = self.max_source.unwrap_or(limits.source_bytes);
        limits.type_nodes = self.max_nodes.unwrap_or(limits.type_nodes);
        limits.steps = self.max_work.unwrap_or(limits.steps);
        limits.stack_bytes = stack.unwrap_or(limits.stack_bytes);
        limits.errors = self.max_errors.unwrap_or(limits.errors);
        limits
    }
}

/// The flag that sets the limit that a message names.
pub fn flag_for(message: &str) -> Option<&'static str> {
    let flags = [
        ("limit on source size", "--max-source"),
        ("limit on type nodes", "--max-nodes"),
        ("limit on work", "--max-work"),
        ("limit on nesting", "--max-stack"),
        ("limit on output size", "--max-output"),
    ];
    flags.into_iter().find(|(limit, _)| message.contains(limit)).map(|(_, flag)| flag)
}

/// A size, in which K is 1,024.
pub fn bytes(text: &str) -> Result<u64, String> {
    scaled(text, 1024)
}

/// A number, in which K is 1,000.
pub fn count(text: &str) -> Result<u64, String> {
    scaled(text, 1000)
}

fn scaled(text: &str, kilo: u64) -> Result<u64, String> {
    let units = [['K', 'k'], ['M', 'm'], ['G', 'g']].into_iter().zip(1..);
    let mut readings = units.filter_map(|(unit, power)| Some((text.strip_suffix(unit)?, power)));
    let (digits, power) = readings.next().unwrap_or((text, 0));
    let number: u64 = digits.parse().map_err(|_| "expected a number such as 5000 or 64M")?;
    Ok(number.saturating_mul(kilo.pow(power)))
}
