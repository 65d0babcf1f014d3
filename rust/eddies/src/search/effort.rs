//! How hard a search tries.

use crate::objective::Criterion;
use crate::options::choices;
use crate::tuning::{LARGE_GRAPH, LEAST_WORK};

/// How much work a search puts into its trials.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// Quick trials and their recombination, without refinement.
    Fast,
    /// The winner is also refined, while that pays.
    #[default]
    Standard,
    /// Every trial is independent, and several are refined and recombine with the winner.
    Thorough,
}

choices!(Effort { "fast" => Fast, "standard" => Standard, "thorough" => Thorough, });

/// What an effort allows on a graph of some size.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Budget {
    /// Whether moves go by their estimates alone, units well inside their module go unpriced, and
    /// refinement follows heavy links.
    pub hurried: bool,
    /// The most rounds of a sweep. What later ones would gain, the next phase finds for less.
    pub rounds: usize,
    /// Whether there are V-cycles with refinement.
    pub refines: bool,
    /// Whether the search is fast and its graph large, so that it skips the most.
    pub rough: bool,
    /// The share of a score that a flat V-cycle on a large graph must gain to pay for another.
    pub least_gain: f64,
    /// For each trial on a large graph: how many more results are finished, and recombine with
    /// the winner.
    pub rivals: f64,
}

impl Effort {
    /// The budget of a search on a graph with this many links and pins.
    pub(crate) fn budget(self, size: usize) -> Budget {
        let hurried = self == Self::Fast || size > LARGE_GRAPH;
        let (rounds, least_gain, rivals) = match (self, hurried) {
            (Self::Fast, _) => (3, 5e-4, 0.0),
            (Self::Standard, true) => (4, 5e-4, 0.02),
            (Self::Standard, false) => (64, 2e-4, 0.05),
            (Self::Thorough, true) => (6, 1e-4, 0.3),
            (Self::Thorough, false) => (64, 2e-5, 0.5),
        };
        let (refines, rough) = (self != Self::Fast, self == Self::Fast && size > LARGE_GRAPH);
        Budget { hurried, rounds, refines, rough, least_gain, rivals }
    }
}

impl Budget {
    /// The stopping rule: whether a gain pays for this much more [work](crate::tuning::LEAST_WORK).
    pub fn pays<C: Criterion>(&self, gain: f64, work: f64) -> bool {
        gain > work * self.least_gain * C::MAGNITUDE
    }

    /// The budget on a coarse level, where a step takes this share of the work.
    pub fn on_level(self, share: f64) -> Self {
        let rounds = (self.rounds as f64 / share.sqrt().max(1.0 / 16.0)) as usize;
        Self { rounds, least_gain: self.least_gain * share, ..self }
    }

    /// A module of fewer states gets no submodules. Below four they never gain.
    pub fn fewest_to_divide(&self) -> usize {
        if self.hurried { 8 } else { 4 }
    }
}

/// The work of a step on a graph with this many links and pins, beside one on a large graph.
pub(crate) fn work_on(size: usize) -> f64 {
    (size as f64 / LARGE_GRAPH as f64).clamp(LEAST_WORK, 1.0)
}
