//! Power iteration, with Anderson acceleration.

use rayon::prelude::*;

use super::locality::Order;
use super::stepper::{ROWS_PER_TASK, Stepper};
use crate::control::Control;
use crate::error::Result;
use crate::tuning::{
    ANDERSON_DEPTH, ANDERSON_RIDGE, ANDERSON_STRIDE, DAMP_BELOW, RATE_TOLERANCE, STALLED_ITERATIONS,
};

/// How power iteration ended.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Convergence {
    /// The iterations taken: 0 where the rates follow from the weights.
    pub iterations: usize,
    /// The summed change of the rates in the last iteration.
    pub residual: f64,
    /// Whether the change stopped falling where rounding can explain it.
    at_rounding: bool,
}

impl Convergence {
    /// Whether the rates settled. If not, more teleportation helps.
    pub fn converged(&self) -> bool {
        self.residual < RATE_TOLERANCE || self.at_rounding
    }
}

/// A walker takes `hops` steps or else jumps. Every array is by state.
pub(super) struct Chain {
    pub hops: usize,
    /// The chance to step. A state without steps jumps all the same.
    pub follows: Vec<f64>,
    /// Where jumps land. It sums to 1.
    pub targets: Vec<f64>,
    /// The chance of a jump to the state itself that is to be left out. Empty if none is.
    pub returns: Vec<f64>,
}

impl Chain {
    pub fn renumbered(&self, order: &Order) -> Self {
        let [follows, targets, returns] =
            [&self.follows, &self.targets, &self.returns].map(|values| order.arranged(values));
        Self { hops: self.hops, follows, targets, returns }
    }

    /// The stationary rates, found from these in about `most` iterations or fewer.
    pub fn settle(
        &self,
        stepper: &Stepper,
        mut rates: Vec<f64>,
        most: usize,
        control: &Control,
    ) -> Result<(Vec<f64>, Convergence)> {
        let stepping: f64 = rates.iter().zip(&self.follows).map(|(rate, it)| rate * it).sum();
        let pace = if 1.0 - stepping < DAMP_BELOW { 0.5 } else { 1.0 };
        let contraction = 1.0 - pace * (1.0 - self.follows.iter().fold(0.0, |a: f64, &b| a.max(b)));
        let (mut scratch, mut anderson) = (Scratch::default(), Anderson::default());
        let rounding = f64::EPSILON * stepper.longest_sum() as f64;
        let (mut convergence, mut least, mut least_at) = (Convergence::default(), f64::INFINITY, 0);
        loop {
            control.check()?;
            convergence.residual = self.iterate(stepper, &mut rates, pace, &mut scratch);
            convergence.iterations += 1;
            if convergence.residual < least {
                (least, least_at) = (convergence.residual, convergence.iterations);
            }
            convergence.at_rounding = convergence.residual < rounding
                && convergence.iterations >= least_at + STALLED_ITERATIONS;
            if convergence.converged() || convergence.iterations >= most {
                break;
            }
            if convergence.iterations.is_multiple_of(ANDERSON_STRIDE) {
                anderson.extrapolate(&mut rates, libm::pow(contraction, ANDERSON_STRIDE as f64));
            }
        }
        // Rounding may have taken a tiny rate below 0. One more step gives it its jumps back.
        if rates.iter().any(|&rate| rate < 0.0) {
            rates.iter_mut().for_each(|rate| *rate = rate.max(0.0));
            self.iterate(stepper, &mut rates, pace, &mut scratch);
            rates.iter_mut().for_each(|rate| *rate = rate.max(0.0));
        }
        Ok((rates, convergence))
    }

    /// Moves the rates this part of the way to their next values, and returns how far off those are.
    fn iterate(&self, stepper: &Stepper, rates: &mut [f64], pace: f64, with: &mut Scratch) -> f64 {
        let Scratch { moved, next, relayed } = with;
        moved.clear();
        moved.extend(rates.iter().zip(&self.follows).map(|(rate, follows)| [rate * follows]));
        next.resize(rates.len(), [0.0]);
        for _ in 0..self.hops {
            stepper.step(moved, next, relayed);
            std::mem::swap(moved, next);
        }
        let moved = moved.as_flattened_mut();
        for ((moved, rate), returns) in moved.iter_mut().zip(&*rates).zip(&self.returns) {
            *moved -= rate * returns;
        }
        let (jumping, mut residual) = (1.0 - careful_sum(moved), 0.0);
        for ((rate, moved), target) in rates.iter_mut().zip(moved).zip(&self.targets) {
            let next = *moved + jumping * target;
            residual += (next - *rate).abs();
            *rate = pace * next + (1.0 - pace) * *rate;
        }
        residual
    }
}

#[derive(Default)]
struct Scratch {
    moved: Vec<[f64; 1]>,
    next: Vec<[f64; 1]>,
    relayed: Vec<[f64; 1]>,
}

/// Pairwise summation: a running sum of millions of rates would err by more than the tolerance.
fn careful_sum(values: &[f64]) -> f64 {
    if values.len() <= 64 {
        return values.iter().sum();
    }
    let (low, high) = values.split_at(values.len() / 2);
    careful_sum(low) + careful_sum(high)
}

type Rounds = [f64; ANDERSON_DEPTH];

/// One state's last round of iterations, and how each recent round differed from the one before.
#[derive(Clone, Copy, Default)]
struct History {
    start: f64,
    end: f64,
    change: f64,
    ends: Rounds,
    changes: Rounds,
}

/// Starts each round from the mixture of the recent rounds whose changes cancel best.
#[derive(Default)]
struct Anderson {
    states: Vec<History>,
    rounds: usize,
    /// The inner products of the differences between changes.
    products: [Rounds; ANDERSON_DEPTH],
    /// The summed change that plain iteration is sure to be under by now.
    bound: f64,
}

impl Anderson {
    /// A plain round shrinks the change by `contraction` at least. A mixture that falls behind
    /// that is not taken.
    fn extrapolate(&mut self, rates: &mut [f64], contraction: f64) {
        if self.states.is_empty() {
            self.states.extend(rates.iter().map(|&start| History { start, ..History::default() }));
            return;
        }
        let (is_first, slot) = (self.rounds == 0, self.rounds % ANDERSON_DEPTH);
        self.rounds += 1;
        let sums = self.each_task(rates, |states, rates| {
            let mut sums = [[0.0; ANDERSON_DEPTH]; 2];
            for (state, &mut end) in states.iter_mut().zip(rates) {
                let change = end - state.start;
                let newest = if is_first { 0.0 } else { change - state.change };
                for (at, &older) in state.changes.iter().enumerate() {
                    let other = if at == slot { newest } else { older };
                    sums[0][at] += other * newest;
                    sums[1][at] += other * change;
                }
                state.changes[slot] = newest;
                state.ends[slot] = if is_first { 0.0 } else { end - state.end };
                (state.end, state.change) = (end, change);
            }
            sums
        });
        let [newest, wanted]: [Rounds; 2] =
            [0, 1].map(|kind| std::array::from_fn(|at| sums.iter().map(|it| it[kind][at]).sum()));
        self.products[slot] = newest;
        self.products.iter_mut().zip(newest).for_each(|(row, product)| row[slot] = product);

        let weights = solved(self.products, wanted);
        let mixed = |rounds: &Rounds| rounds.iter().zip(weights).map(|(a, b)| a * b).sum::<f64>();
        let changes = self.each_task(rates, |states, rates| {
            let mix = |(state, rate): (&mut History, &mut f64)| {
                *rate -= mixed(&state.ends);
                state.start = *rate;
                (state.change - mixed(&state.changes)).abs()
            };
            states.iter_mut().zip(rates).map(mix).sum::<f64>()
        });
        let change: f64 = changes.iter().sum();
        self.bound = if is_first { change } else { self.bound * contraction };
        if change.is_nan() || change > self.bound {
            for (state, rate) in self.states.iter_mut().zip(rates) {
                (state.start, *rate) = (state.end, state.end);
            }
        }
    }

    /// The tasks are the same at any number of threads, and so are sums over them.
    fn each_task<T: Send>(
        &mut self,
        rates: &mut [f64],
        work: impl Fn(&mut [History], &mut [f64]) -> T + Sync,
    ) -> Vec<T> {
        let tasks = self.states.par_chunks_mut(ROWS_PER_TASK);
        tasks.zip(rates.par_chunks_mut(ROWS_PER_TASK)).map(|(a, b)| work(a, b)).collect()
    }
}

/// Solves the normal equations of least squares. A row of zeros gets the weight 0.
fn solved(mut rows: [Rounds; ANDERSON_DEPTH], mut wanted: Rounds) -> Rounds {
    for (at, row) in rows.iter_mut().enumerate() {
        row[at] = if row[at] > 0.0 { row[at] * (1.0 + ANDERSON_RIDGE) } else { 1.0 };
    }
    for at in 0..ANDERSON_DEPTH {
        let pivot = rows[at];
        for other in (0..ANDERSON_DEPTH).filter(|&other| other != at) {
            let factor = rows[other][at] / pivot[at];
            rows[other].iter_mut().zip(pivot).for_each(|(value, it)| *value -= factor * it);
            wanted[other] -= factor * wanted[at];
        }
    }
    std::array::from_fn(|at| wanted[at] / rows[at][at])
}
