//! How hard a search tries.

use crate::options::choices;
use crate::tuning::{Budget, FAST_BUDGET, LARGE_BUDGET, LARGE_GRAPH, SMALL_BUDGET};

/// How much work a search puts into its trials.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// Each phase runs once, and stops early.
    Fast,
    /// Phases repeat while that pays.
    #[default]
    Standard,
    /// Standard trials, which then recombine in pairs until one result is left. It takes the place
    /// of the best trial, so a search cannot be shared out by [`first_trial`](crate::Search::first_trial).
    Thorough,
}

choices!(Effort { "fast" => Fast, "standard" => Standard, "thorough" => Thorough, });

impl Effort {
    /// The budget of a trial on a graph with this many links and pins.
    pub(crate) fn budget(self, size: usize) -> Budget {
        match self {
            Self::Fast => FAST_BUDGET,
            _ if size > LARGE_GRAPH => LARGE_BUDGET,
            _ => SMALL_BUDGET,
        }
    }
}
