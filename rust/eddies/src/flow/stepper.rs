//! Moves distributions one step along a walk.

use rayon::prelude::*;

use super::matrix::Matrix;
use crate::sparse::{Entry, Sparse};

/// Rows that one task takes at least.
const ROWS_PER_TASK: usize = 4096;

/// Multiplies `W` row vectors by a matrix at once. Each result is summed by one thread in a fixed
/// order, so it does not depend on the number of threads.
pub(crate) struct Stepper<'a> {
    matrix: &'a Matrix,
    /// By state: the relays that feed it.
    feeders: Sparse,
}

impl<'a> Stepper<'a> {
    pub fn new(matrix: &'a Matrix) -> Self {
        Self { matrix, feeders: matrix.outs.transposed(matrix.num_states()) }
    }

    pub fn step<const W: usize>(&self, from: &[[f64; W]], to: &mut [[f64; W]]) {
        let Matrix { links, ins, .. } = self.matrix;
        let mut relayed = vec![[0.0; W]; ins.len()];
        fill(&mut relayed, |relay| weigh([0.0; W], &ins[relay], from));
        fill(to, |state| {
            weigh(weigh([0.0; W], &links[state], from), &self.feeders[state], &relayed)
        });
    }

    /// One step of one distribution, without the negative dust of cancelling links.
    pub fn after(&self, from: &[f64]) -> Vec<f64> {
        let mut to = vec![[0.0]; from.len()];
        self.step(from.as_chunks().0, &mut to);
        to.into_iter().map(|[rate]| rate.max(0.0)).collect()
    }
}

fn fill<T: Send>(rows: &mut [T], value: impl Fn(usize) -> T + Sync) {
    rows.par_chunks_mut(ROWS_PER_TASK).enumerate().for_each(|(task, rows)| {
        rows.iter_mut().zip(task * ROWS_PER_TASK..).for_each(|(row, at)| *row = value(at));
    });
}

#[inline]
fn weigh<const W: usize>(mut sum: [f64; W], entries: &[Entry], rows: &[[f64; W]]) -> [f64; W] {
    for &Entry { index, value } in entries {
        sum.iter_mut().zip(&rows[index as usize]).for_each(|(sum, term)| *sum += value * term);
    }
    sum
}
