//! The link flows of the continuous-time walk as a dense matrix, for small flows.

use multiversion::multiversion;
use rayon::prelude::*;

use super::diffusion::{Diffusion, LANES, Lanes, add_scaled};
use crate::control::Control;
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::rows::Rows;
use crate::tuning::DENSE_STATES;

/// Row `i` holds the flow between states `i` and `j`, both ways together.
pub(crate) struct Kernel {
    pub states: usize,
    pub values: Vec<f64>,
}

impl Kernel {
    /// About how many multiplications building it takes, if the flow is small enough.
    pub fn work(diffusion: &Diffusion) -> Option<f64> {
        let small = diffusion.currents.num_states() <= DENSE_STATES;
        small.then(|| work_with(diffusion, squarings(diffusion)))
    }

    pub fn new(diffusion: &Diffusion, control: &Control) -> Result<Self> {
        let (states, squarings) = (diffusion.currents.num_states(), squarings(diffusion));
        let fill = |first: usize, start: &mut [Lanes]| {
            start[first..].iter_mut().zip(0..LANES).for_each(|(lanes, lane)| lanes[lane] = 1.0);
        };
        let rows = |first: usize, spread: &[Lanes]| -> Vec<f64> {
            let lanes = 0..LANES.min(states - first);
            lanes.flat_map(|lane| spread.iter().map(move |lanes| lanes[lane])).collect()
        };
        let time = libm::ldexp(diffusion.time, -squarings);
        let mut values = diffusion.spread(states, time, fill, rows, control)?.concat();
        for _ in 0..squarings {
            values = squared(&values, states, control)?;
        }
        let visits = &diffusion.currents.rates.visits;
        for i in 0..states {
            for j in 0..=i {
                let both = visits[i] * values[i * states + j] + visits[j] * values[j * states + i];
                (values[i * states + j], values[j * states + i]) = (both, both);
            }
        }
        Ok(Self { states, values })
    }

    pub fn row(&self, state: usize) -> &[f64] {
        &self.values[state * self.states..][..self.states]
    }

    /// Sets `sums` to the sum of some rows.
    pub fn sum_rows(&self, states: &[u32], sums: &mut [f64]) {
        sums.fill(0.0);
        let (fours, rest) = states.as_chunks();
        fours.iter().for_each(|four| add_four(sums, four.map(|state| self.row(state as usize))));
        rest.iter().for_each(|&state| add_scaled(sums, 1.0, self.row(state as usize)));
    }

    /// The flow out of each module, which in the stationary state is also the flow into it.
    pub fn exits(&self, hierarchy: &Hierarchy) -> Vec<f64> {
        let states = hierarchy.module_of.iter().zip(0..);
        let held = states
            .flat_map(|(&module, state)| hierarchy.ancestry(module).map(move |at| (at, state)));
        let members = Rows::group(hierarchy.num_modules(), held.collect::<Vec<_>>().into_iter());
        let mut flows = vec![0.0; self.states];
        let exit = |inside: &[u32]| {
            self.sum_rows(inside, &mut flows);
            inside.iter().for_each(|&state| flows[state as usize] = 0.0);
            flows.iter().sum::<f64>() / 2.0
        };
        members.iter().map(exit).map(|exit| exit.max(0.0)).collect()
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_four(sums: &mut [f64], rows: [&[f64]; 4]) {
    let [a, b, c, d] = rows;
    for ((((sum, a), b), c), d) in sums.iter_mut().zip(a).zip(b).zip(c).zip(d) {
        *sum += (a + b) + (c + d);
    }
}

/// A long time is reached more cheaply by squaring the exponential of a short one.
fn squarings(diffusion: &Diffusion) -> i32 {
    let work = |&squarings: &i32| work_with(diffusion, squarings);
    (0..64).min_by(|a, b| work(a).total_cmp(&work(b))).unwrap_or(0)
}

fn work_with(diffusion: &Diffusion, squarings: i32) -> f64 {
    let states = diffusion.currents.num_states();
    diffusion.work(states, libm::ldexp(diffusion.time, -squarings))
        + f64::from(squarings) * (states as f64).powi(3)
}

/// Rows are scaled back to sum to 1, since each squaring would double their error.
fn squared(matrix: &[f64], size: usize, control: &Control) -> Result<Vec<f64>> {
    let mut square = vec![0.0; matrix.len()];
    square.par_chunks_mut(size).zip(matrix.par_chunks(size)).try_for_each(|(sums, row)| {
        row.iter().zip(matrix.chunks(size)).for_each(|(&step, next)| add_scaled(sums, step, next));
        let total = sums.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        sums.iter_mut().for_each(|sum| *sum /= total);
        control.check()
    })?;
    Ok(square)
}
