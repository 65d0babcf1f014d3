//! Variable Markov time (Edler, Smiljanić, Holmgren, Antonelli and Rosvall 2022): the walker is
//! faster in sparse regions, which then do not fall into pieces.

use std::f64::consts::LN_2;
use std::sync::Arc;

use super::{Flow, Matrix, Sides, check_share};
use crate::error::{Result, require};

pub(super) const DEFAULT_DAMPING: f64 = 1.0;
/// Closer to 1 than this, the general formula is 0 over 0, and its limit is taken.
const LOGARITHMIC: f64 = 1e-8;

pub(super) fn check_damping(variable_markov_time: bool, damping: f64) -> Result<()> {
    check_share("damping", damping)?;
    require!(
        variable_markov_time || damping == DEFAULT_DAMPING,
        "damping has no effect without variable_markov_time"
    );
    Ok(())
}

/// From the degree itself without damping, to its logarithm with all of it. It is at least 1.
fn local_scale(degree: f64, damping: f64) -> f64 {
    let (degree, blend) = (degree.max(1.0), damping * (2.0 - damping));
    if 1.0 - damping <= LOGARITHMIC {
        return libm::log2(degree).max(1.0);
    }
    let power = libm::expm1((1.0 - damping) * libm::log(degree)) / ((1.0 - damping) * LN_2);
    (power * ((1.0 - blend) * LN_2 + blend) + 1.0 - blend).max(1.0)
}

impl Flow {
    /// Scales the steps out of each state by its own Markov time. Visits and jumps stay.
    /// A visit rate times `link_ends` is a state's effective degree.
    pub(super) fn vary_markov_time(&mut self, damping: f64, link_ends: f64) {
        if self.rates.jump.is_some() {
            self.stationary.get_or_init(|| self.rates.clone());
        }
        let mut visits = self.rates.visits.clone();
        if let (Sides::LeftCoded(left), false) = (self.states.sides, self.has_symmetric_links()) {
            // The state of a hyperedge has no visits, but half of its doubled flow passes it.
            let passing = visits[left..].iter_mut().zip(&self.rates.sources[left..]);
            passing.for_each(|(visit, source)| *visit = source / 2.0);
        }
        let scale = |visit: f64| local_scale(visit * link_ends, damping);
        let largest = scale(visits.iter().fold(0.0, |a: f64, &b| a.max(b)));
        let times: Vec<f64> = visits.into_iter().map(|visit| largest / scale(visit)).collect();
        if !self.has_symmetric_links() {
            self.rates.sources.iter_mut().zip(times).for_each(|(source, time)| *source *= time);
            self.directed = true;
            return;
        }
        let mut steps = Matrix::clone(&self.walk.steps);
        for (target, &time) in times.iter().enumerate() {
            let range = steps.links.range(target);
            for link in &mut steps.links.items[range] {
                link.value *= time.min(times[link.index as usize]);
            }
        }
        self.scaled_steps = Some(Arc::new(steps.into()));
    }
}
