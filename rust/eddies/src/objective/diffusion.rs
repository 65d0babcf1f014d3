//! The action of `exp(-t (I - T))` on distributions, with no matrix but the walk's own.

use multiversion::multiversion;
use rayon::prelude::*;

use crate::control::Control;
use crate::error::{Error, Result};
use crate::flow::{Currents, Stepper};
use crate::sparse::Entry;
use crate::tuning::POISSON_TAIL;

/// How many distributions move together.
pub(crate) const LANES: usize = 16;
pub(crate) type Lanes = [f64; LANES];

/// The most multiplications that one use of the exponential may take.
const MAX_WORK: f64 = 1e12;

/// In continuous time the number of steps taken by time `t` is Poisson distributed, so the
/// exponential is a mean of powers of `T`. All its terms are positive, so none cancel.
pub(crate) struct Diffusion<'a> {
    pub currents: Currents<'a>,
    pub time: f64,
    stepper: Stepper<'a>,
    /// By state: the probability to step and not to teleport.
    follows: Vec<f64>,
}

impl<'a> Diffusion<'a> {
    pub fn new(currents: Currents<'a>, time: f64) -> Self {
        let rates = currents.rates.sources.iter().zip(&currents.rates.visits);
        let follows = rates.map(|(source, &visit)| if visit > 0.0 { source / visit } else { 0.0 });
        Self { currents, time, stepper: Stepper::new(currents.steps), follows: follows.collect() }
    }

    /// The stationary visit rates.
    pub fn visits(&self) -> &[f64] {
        &self.currents.rates.visits
    }

    /// About how many multiplications it takes to spread some distributions for a time.
    pub fn work(&self, distributions: usize, time: f64) -> f64 {
        let steps = self.currents.steps;
        let per_step = steps.links.items.len() + steps.num_pins() + 2 * steps.num_states();
        let lanes = distributions.next_multiple_of(LANES);
        (time + 8.0 * time.sqrt() + 8.0) * per_step as f64 * lanes as f64
    }

    pub fn check_work(&self, modules: usize) -> Result<()> {
        let work = self.work(modules, self.time);
        if work > MAX_WORK {
            return Err(Error::TooLarge(format!(
                "the exact exponential for {modules} modules on {} states at Markov time {} takes \
                 {work:.1e} operations, over the limit of {MAX_WORK:.0e}; use linearized \
                 stability or the map equation in discrete time, which have no such limit",
                self.currents.num_states(),
                self.time
            )));
        }
        Ok(())
    }

    /// Spreads distributions number 0 to `count` for a time, [`LANES`] at once and in parallel.
    ///
    /// `fill` and `read` get the number of the first lane and, by state, the lanes.
    pub fn spread<T: Send>(
        &self,
        count: usize,
        time: f64,
        fill: impl Fn(usize, &mut [Lanes]) + Sync,
        read: impl Fn(usize, &[Lanes]) -> T + Sync,
        control: &Control,
    ) -> Result<Vec<T>> {
        let block = |first| {
            let mut start = vec![[0.0; LANES]; self.currents.num_states()];
            fill(first, &mut start);
            Ok(read(first, &self.mean_of_powers(start, time, control)?))
        };
        (0..count).into_par_iter().step_by(LANES).map(block).collect()
    }

    fn mean_of_powers(
        &self,
        mut power: Vec<Lanes>,
        time: f64,
        control: &Control,
    ) -> Result<Vec<Lanes>> {
        let (mut mean, mut next) = (vec![[0.0; LANES]; power.len()], power.clone());
        let (mut summed, mut relayed) = (0.0, Vec::new());
        for steps in (0u64..).map(|steps| steps as f64) {
            control.check()?;
            let chance = libm::exp(steps * libm::log(time) - time - libm::lgamma(steps + 1.0));
            summed += chance;
            add_scaled(mean.as_flattened_mut(), chance, power.as_flattened());
            if steps > time && chance * time < POISSON_TAIL * (steps + 1.0 - time) {
                break;
            }
            self.step(&mut power, &mut next, &mut relayed);
            std::mem::swap(&mut power, &mut next);
        }
        mean.as_flattened_mut().iter_mut().for_each(|mass| *mass /= summed);
        Ok(mean)
    }

    /// Spoils `from`.
    fn step(&self, from: &mut [Lanes], to: &mut [Lanes], relayed: &mut Vec<Lanes>) {
        let Some(jump) = &self.currents.rates.jump else {
            return self.stepper.step(from, to, relayed);
        };
        let mut returning = vec![[0.0; LANES]; jump.returns.len()];
        for ((back, lanes), &chance) in returning.iter_mut().zip(&*from).zip(&jump.returns) {
            *back = lanes.map(|mass| chance * mass);
        }
        let jumping = take_jumps(from, &self.follows, &returning);
        self.stepper.step(from, to, relayed);
        land_jumps(to, &jump.land, jumping);
        add_scaled(to.as_flattened_mut(), -1.0, returning.as_flattened());
    }
}

/// Leaves the mass that steps, and returns the sum of the rest and of `returning`.
#[multiversion(targets("x86_64+avx2"))]
fn take_jumps(masses: &mut [Lanes], follows: &[f64], returning: &[Lanes]) -> Lanes {
    let mut jumping = [0.0; LANES];
    for (lanes, &follows) in masses.iter_mut().zip(follows) {
        for (jumping, mass) in jumping.iter_mut().zip(lanes) {
            *jumping += (1.0 - follows) * *mass;
            *mass *= follows;
        }
    }
    for lanes in returning {
        jumping.iter_mut().zip(lanes).for_each(|(jumping, mass)| *jumping += mass);
    }
    jumping
}

#[multiversion(targets("x86_64+avx2"))]
fn land_jumps(masses: &mut [Lanes], land: &[Entry], jumping: Lanes) {
    for &Entry { index, value } in land {
        for (mass, jumping) in masses[index as usize].iter_mut().zip(jumping) {
            *mass += value * jumping;
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn add_scaled(sums: &mut [f64], factor: f64, terms: &[f64]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += factor * term;
    }
}
