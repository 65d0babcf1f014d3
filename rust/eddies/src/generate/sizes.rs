//! Distributions of hyperedge sizes.

use crate::error::require;
use crate::random::Random;
use crate::{Control, Result};

/// A distribution of hyperedge sizes. Both `min` and `max` can occur.
#[derive(Debug, Clone, Copy, PartialEq)]
#[allow(missing_docs)]
pub enum Sizes {
    /// One size.
    Fixed(usize),
    /// Every size is as likely.
    Uniform { min: usize, max: usize },
    /// `min` plus the successes in `max - min` trials, with this mean.
    Binomial { min: usize, max: usize, mean: f64 },
    /// A size's chance is proportional to `size.powf(-exponent)`.
    PowerLaw { min: usize, max: usize, exponent: f64 },
}

/// The chance of each size from `min` up.
pub(super) struct Chances {
    min: usize,
    chances: Vec<f64>,
}

impl Sizes {
    pub(super) fn chances(self, num_nodes: usize) -> Result<Chances> {
        let (min, max) = self.bounds();
        require!(
            2 <= min && min <= max && max <= num_nodes,
            "sizes must rise within 2 to {num_nodes} (num_nodes), not run from {min} to {max}"
        );
        match self {
            Self::Binomial { mean, .. } => {
                require!(
                    (min as f64..=max as f64).contains(&mean),
                    "the mean size must be from {min} to {max}, not {mean}"
                );
            }
            Self::PowerLaw { exponent, .. } => {
                require!(
                    (0.0..=1000.0).contains(&exponent),
                    "the exponent must be from 0 to 1000, not {exponent}"
                );
            }
            Self::Fixed(_) | Self::Uniform { .. } => {}
        }
        let mut chances: Vec<f64> = (min..=max).map(|size| self.log_weight(size)).collect();
        let highest = chances.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        chances.iter_mut().for_each(|chance| *chance = libm::exp(*chance - highest));
        let total: f64 = chances.iter().sum();
        chances.iter_mut().for_each(|chance| *chance /= total);
        Ok(Chances { min, chances })
    }

    fn bounds(self) -> (usize, usize) {
        match self {
            Self::Fixed(size) => (size, size),
            Self::Uniform { min, max }
            | Self::Binomial { min, max, .. }
            | Self::PowerLaw { min, max, .. } => (min, max),
        }
    }

    /// The logarithm of a size's chance, up to a constant.
    fn log_weight(self, size: usize) -> f64 {
        match self {
            Self::Fixed(_) | Self::Uniform { .. } => 0.0,
            Self::PowerLaw { exponent, .. } => -exponent * libm::log(size as f64),
            Self::Binomial { min, max, mean } => {
                let term = |count: usize, odds: f64| match count {
                    0 => 0.0,
                    _ => count as f64 * libm::log(odds) - libm::lgamma(count as f64 + 1.0),
                };
                term(size - min, mean - min as f64) + term(max - size, max as f64 - mean)
            }
        }
    }
}

impl Chances {
    pub fn mean(&self) -> f64 {
        self.chances.iter().zip(self.min..).map(|(chance, size)| chance * size as f64).sum()
    }

    /// How often each size comes up in `draws` draws, as `(size, count)`.
    pub fn counts(
        &self,
        draws: usize,
        random: &mut Random,
        control: &Control,
    ) -> Result<Vec<(usize, usize)>> {
        let mut cumulative = self.chances.clone();
        for at in 1..cumulative.len() {
            cumulative[at] += cumulative[at - 1];
        }
        let last = cumulative.len() - 1;
        let mut counts = vec![0; cumulative.len()];
        for _ in 0..draws {
            control.check()?;
            let point = random.unit() * cumulative[last];
            counts[cumulative[..last].partition_point(|&below| below <= point)] += 1;
        }
        Ok((self.min..).zip(counts).filter(|&(_, count)| count > 0).collect())
    }
}
