//! The candidates of a selection.

use super::tuning::{AGGREGATE, FAINT, STANDARD_ERRORS};
use crate::objective::Objective;

/// The objectives that candidates come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// The two-level map equation.
    MapEquation,
    /// Linearized stability, which is modularity at a resolution.
    Stability,
}

/// What a candidate predicts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum HeldOut {
    /// Whole links or hyperedges.
    Records,
    /// Single members of hyperedges.
    Memberships,
}

/// Candidates that differ only in their Markov time. Each sweep can run on a machine of its own.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sweep {
    pub family: Family,
    pub relax_rate: Option<f64>,
    pub held_out: HeldOut,
}

/// An objective at one scale, and how well its modules predict held-out records.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// Its objective.
    pub family: Family,
    /// Its scale.
    pub markov_time: f64,
    /// The bits that its modules save in a held-out step, beside knowing only the degrees.
    pub gain: f64,
    /// The standard error of the gain, over records.
    pub error: f64,
    /// The mean number of modules in the folds.
    pub modules: f64,
    /// The bits that name the module of a step's end: the measure of how complex it is.
    pub entropy: f64,
    /// In a multilayer network, the bits that name a state's module once its node is known.
    pub overlap: f64,
    /// The coupling of a multilayer network's layers, or `None` for the walk as it was given.
    /// At 1 the aggregate is searched, and each state gets its node's module.
    pub relax_rate: Option<f64>,
    /// What it predicts.
    pub held_out: HeldOut,
}

impl Family {
    /// Both.
    pub const ALL: [Self; 2] = [Self::MapEquation, Self::Stability];

    /// The objective at a Markov time.
    pub fn objective(self, markov_time: f64) -> Objective {
        match self {
            Self::MapEquation => Objective::map_equation(),
            Self::Stability => Objective::linearized_stability(),
        }
        .markov_time(markov_time)
    }
}

impl Candidate {
    /// A candidate from its figures, in the order of the fields.
    #[doc(hidden)]
    pub fn of(sweep: Sweep, figures: [f64; 6]) -> Self {
        let Sweep { family, relax_rate, held_out } = sweep;
        let [markov_time, gain, error, modules, entropy, overlap] = figures;
        Self { family, markov_time, gain, error, modules, entropy, overlap, relax_rate, held_out }
    }

    /// The sweep that it belongs to.
    #[doc(hidden)]
    pub fn sweep(&self) -> Sweep {
        Sweep { family: self.family, relax_rate: self.relax_rate, held_out: self.held_out }
    }

    /// Whether its modules are those of a multilayer network's aggregate. Check and update such
    /// modules on the aggregate, since a search of the layers may part a node's states.
    pub fn is_aggregate(&self) -> bool {
        self.relax_rate == Some(AGGREGATE)
    }

    pub(super) fn is_faint(&self) -> bool {
        self.gain <= FAINT * self.entropy
    }

    /// The 95% interval of the gain.
    pub fn interval(&self) -> (f64, f64) {
        (self.gain - STANDARD_ERRORS * self.error, self.gain + STANDARD_ERRORS * self.error)
    }

    /// Whether the whole interval lies above 0.
    pub fn is_significant(&self) -> bool {
        self.interval().0 > 0.0
    }
}
