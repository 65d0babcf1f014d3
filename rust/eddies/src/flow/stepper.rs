//! Moves distributions one step along a walk.

use multiversion::multiversion;
use rayon::prelude::*;

use super::matrix::Matrix;
use crate::sparse::{Entry, Sparse};

/// Rows that one task takes at least.
pub(super) const ROWS_PER_TASK: usize = 4096;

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

    /// The most terms that a step adds up for one state or relay.
    pub fn longest_sum(&self) -> usize {
        let sums = [&self.matrix.links, &self.matrix.ins, &self.feeders];
        sums.into_iter().flat_map(|rows| rows.iter().map(<[Entry]>::len)).max().unwrap_or(0)
    }

    /// `relayed` is scratch space, which a run of steps should share.
    pub fn step<const W: usize>(
        &self,
        from: &[[f64; W]],
        to: &mut [[f64; W]],
        relayed: &mut Vec<[f64; W]>,
    ) {
        let Matrix { links, ins, .. } = self.matrix;
        relayed.resize(ins.len(), [0.0; W]);
        in_tasks(relayed, |first, rows| {
            rows.fill([0.0; W]);
            add_products(rows, first, ins, from);
        });
        in_tasks(to, |first, rows| {
            rows.fill([0.0; W]);
            add_products(rows, first, links, from);
            add_products(rows, first, &self.feeders, relayed);
        });
    }

    /// One step of one distribution, without the negative dust of cancelling links.
    pub fn after(&self, from: &[f64]) -> Vec<f64> {
        let mut to = vec![[0.0]; from.len()];
        self.step(from.as_chunks().0, &mut to, &mut Vec::new());
        to.into_iter().map(|[rate]| rate.max(0.0)).collect()
    }
}

/// Hands out stretches of `rows`, each with the number of its first row.
fn in_tasks<T: Send>(rows: &mut [T], work: impl Fn(usize, &mut [T]) + Sync) {
    rows.par_chunks_mut(ROWS_PER_TASK)
        .enumerate()
        .for_each(|(task, rows)| work(task * ROWS_PER_TASK, rows));
}

/// Adds the rows of `matrix` from `first` on, times `vectors`, to `sums`.
#[multiversion(targets("x86_64+avx2"))]
fn add_products<const W: usize>(
    sums: &mut [[f64; W]],
    first: usize,
    matrix: &Sparse,
    vectors: &[[f64; W]],
) {
    for (row, sums) in sums.iter_mut().enumerate() {
        let mut held = *sums;
        for &Entry { index, value } in &matrix[first + row] {
            for (sum, term) in held.iter_mut().zip(&vectors[index as usize]) {
                *sum += value * term;
            }
        }
        *sums = held;
    }
}
