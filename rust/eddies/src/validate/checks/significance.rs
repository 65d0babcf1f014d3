//! Tests a score against those of randomised data.

use super::Sampling;
use crate::control::Control;
use crate::error::Result;
use crate::objective::Objective;
use crate::validate::Data;

/// Scores this close are equal.
const ROUNDING: f64 = 1e-10;

/// A score beside those that the same search finds in [randomised](Data::randomised) data.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Significance {
    /// The score that was tested.
    pub score: f64,
    /// The best score in each random sample.
    pub null_scores: Vec<f64>,
    objective: Objective,
}

impl Significance {
    /// For scores under an objective, wherever they were found.
    pub fn new(objective: Objective, score: f64, null_scores: Vec<f64>) -> Self {
        Self { score, null_scores, objective }
    }

    /// One plus the samples that score at least as well, over one plus all samples.
    pub fn p_value(&self) -> f64 {
        let as_good = self.leads().filter(|&lead| lead <= ROUNDING).count();
        (1 + as_good) as f64 / (1 + self.null_scores.len()) as f64
    }

    /// By how many standard deviations the score is better than the samples' mean.
    ///
    /// There is none for one sample, or for samples that all have one score other than this.
    pub fn z_score(&self) -> Option<f64> {
        let samples = Some(self.null_scores.len() as f64).filter(|&samples| samples > 1.0)?;
        let mean = self.leads().sum::<f64>() / samples;
        let squares: f64 = self.leads().map(|lead| (lead - mean) * (lead - mean)).sum();
        match (squares / (samples - 1.0)).sqrt() {
            deviation if deviation > ROUNDING => Some(mean / deviation),
            _ => (mean.abs() <= ROUNDING).then_some(0.0),
        }
    }

    /// By how much the score is better than each sample's.
    fn leads(&self) -> impl Iterator<Item = f64> {
        let sign = if self.objective.is_maximised() { 1.0 } else { -1.0 };
        self.null_scores.iter().map(move |null| sign * (self.score - null))
    }
}

impl Objective {
    pub(crate) fn is_maximised(&self) -> bool {
        self.best(&[0.0, 1.0]) == Some(1)
    }
}

impl<D: Data> Sampling<'_, D> {
    /// Whether a score on the data is better than those of random data, which keeps what its
    /// [`null_model`](Data::null_model) says.
    pub fn significance(&self, score: f64, control: &Control) -> Result<Significance> {
        let null_scores = self.each(control, |number, control| self.null_score(number, control))?;
        Ok(Significance::new(self.search.optimised(), score, null_scores))
    }

    /// The best score in one random sample, so that machines can take some samples each.
    pub fn null_score(&self, number: u64, control: &Control) -> Result<f64> {
        let flow = self.data.randomised(self.seed, number, control)?.walked(self.walk, control)?;
        Ok(self.search_sample(&flow, control)?.score)
    }
}
