//! The candidates of a selection, and the choice between them.

use super::tuning::{LEAST_RETURN, STANDARD_ERRORS, TIED};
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
    pub fn of(family: Family, [markov_time, gain, error, modules, entropy]: [f64; 5]) -> Self {
        Self { family, markov_time, gain, error, modules, entropy }
    }

    /// The 95% interval of the gain.
    pub fn interval(&self) -> (f64, f64) {
        (self.gain - STANDARD_ERRORS * self.error, self.gain + STANDARD_ERRORS * self.error)
    }

    /// Whether the whole interval lies above 0.
    pub fn is_significant(&self) -> bool {
        self.interval().0 > 0.0
    }

    /// The position of the simplest candidate that predicts about as well as any, if one is
    /// significant.
    ///
    /// Each bit of entropy has a price: a share of what a bit gains in the best predictor. The
    /// winner has the highest gain after paying it. Where times tie, the middle one of the longest
    /// run is the likeliest to give the same modules on all the data.
    pub fn choose(candidates: &[Self]) -> Option<usize> {
        let highest = |value: &dyn Fn(&Self) -> f64| {
            let significant = (0..candidates.len()).filter(|&at| candidates[at].is_significant());
            significant
                .reduce(|a, b| if value(&candidates[b]) > value(&candidates[a]) { b } else { a })
        };
        let best = &candidates[highest(&|it| it.gain)?];
        let price = LEAST_RETURN * best.gain / best.entropy;
        let value = |it: &Self| it.gain - price * it.entropy;
        let winner = &candidates[highest(&value)?];
        let ties =
            |it: &Self| it.is_significant() && value(winner) - value(it) <= TIED * winner.error;
        let tied = |family: Family| {
            let tied = |&at: &usize| candidates[at].family == family && ties(&candidates[at]);
            (0..candidates.len()).filter(tied).collect::<Vec<usize>>()
        };
        // Of equally long runs the last wins, which is the winner's own.
        let tied = Family::ALL.into_iter().chain([winner.family]).map(tied).max_by_key(Vec::len)?;
        tied.get(tied.len() / 2).copied()
    }
}
