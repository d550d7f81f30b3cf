//! Limits on memory and work, and cancellation.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::{Failure, Graph, Type};

/// Steps between two looks at the budget.
const STRIDE: i64 = 1 << 12;

/// What a graph may use. It is looked at every few thousand steps, so it is passed by a little.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Budget {
    /// The most type nodes at one time. Values above 200 million count as that.
    pub nodes: u64,
    /// The most steps since the budget was set. A step is about one node visited.
    pub steps: u64,
    /// Stops the work when another thread sets it.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Default for Budget {
    fn default() -> Self {
        Self { nodes: 50_000_000, steps: u64::MAX, cancel: None }
    }
}

/// The part of a [`Budget`] that ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Budget::nodes`]
    Nodes,
    /// [`Budget::steps`]
    Steps,
    /// [`Budget::cancel`]
    Cancelled,
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Nodes => "the limit on type nodes was reached",
            Self::Steps => "the limit on work was reached",
            Self::Cancelled => "the work was cancelled",
        })
    }
}

impl std::error::Error for Limit {}

/// The steps taken so far are `granted - fuel`.
#[derive(Debug, Default)]
pub(crate) struct Meter {
    budget: Budget,
    granted: u64,
    fuel: i64,
}

impl Meter {
    pub fn unlimited() -> Self {
        Self { fuel: i64::MAX, ..Self::default() }
    }
}

impl Graph {
    /// Sets the budget, and counts steps from zero.
    pub fn set_budget(&mut self, budget: Budget) {
        self.meter = Meter { budget, granted: 0, fuel: 0 };
    }

    /// Counts steps from zero, under the same budget.
    #[inline]
    pub fn restart_steps(&mut self) {
        (self.meter.granted, self.meter.fuel) = (0, 0);
    }

    /// The steps taken since the budget was set.
    pub fn steps(&self) -> u64 {
        self.meter.granted.wrapping_add_signed(-self.meter.fuel)
    }

    /// Counts steps, the host's own too, against the budget.
    #[inline(always)]
    pub fn spend(&mut self, steps: u32) -> Result<(), Failure> {
        self.meter.fuel -= i64::from(steps);
        if self.meter.fuel >= 0 { Ok(()) } else { self.refuel() }
    }

    #[cold]
    fn refuel(&mut self) -> Result<(), Failure> {
        let (steps, budget) = (self.steps(), &self.meter.budget);
        let spilled =
            self.spilled.len() + self.frozen.spilled.count() - self.frozen.spilled.sealed();
        let nodes = self.node_count() + spilled / 4 + self.watch.attachments.len();
        let most =
            budget.nodes.min(200_000_000u64.saturating_sub(self.frozen.nodes.sealed() as u64));
        const { assert!(200_000_000 < Type::INDEX) };
        if budget.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Failure::Limit(Limit::Cancelled))
        } else if nodes as u64 > most {
            Err(Failure::Limit(Limit::Nodes))
        } else if steps > budget.steps {
            Err(Failure::Limit(Limit::Steps))
        } else {
            let stride = (budget.steps - steps).min(budget.nodes).min(STRIDE as u64);
            (self.meter.granted, self.meter.fuel) = (steps + stride, stride as i64);
            Ok(())
        }
    }
}
