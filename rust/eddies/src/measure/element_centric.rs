//! Element-centric similarity (Gates, Wood, Hetrick and Ahn, 2019).
//!
//! An element's affinities are `(1 - alpha) I + alpha P`, where `P` says where a walker that took
//! at least one step restarts. Element `i` therefore scores the sum over `j` of the smaller of the
//! two sides' `P[i, j]`. That depends only on the kinds of `i` and `j`, and is 0 unless clusters
//! connect them. So `P` is a dense block of kinds for each connected set of clusters, and a
//! partition has one kind in each block.

use super::grouping::{Class, Grouping, classes};
use super::with_commas;
use crate::control::Control;
use crate::error::{Error, Result, require};
use crate::forest::Forest;
use crate::memory::check_memory;
use crate::rows::Rows;
use crate::sparse::{Entry, NONE, Sparse, entry, total};

const MAX_AFFINITIES: f64 = 2e8;
const MAX_OPERATIONS: f64 = 2e11;
const MAX_COMPARISONS: f64 = 5e9;
const TOLERANCE: f64 = 1e-14;

/// The columns of `P` that are found at once.
const LANES: usize = 16;
type Lanes = [f64; LANES];

/// How alike each element's companions are on two sides, on average: from 0, to 1 for equal sides.
///
/// It treats partitions, hierarchies and covers alike. A walk through the clusters goes on with
/// probability `alpha`, for which 0.9 is usual.
pub fn element_similarity(
    a: &Grouping,
    b: &Grouping,
    alpha: f64,
    control: &Control,
) -> Result<f64> {
    let scores = element_scores(a, b, alpha, control)?;
    Ok(scores.iter().sum::<f64>() / scores.len() as f64)
}

/// Each element's part in the [`element_similarity`], which is their mean.
pub fn element_scores(
    a: &Grouping,
    b: &Grouping,
    alpha: f64,
    control: &Control,
) -> Result<Vec<f64>> {
    require!(alpha > 0.0 && alpha < 1.0, "alpha must be above 0 and below 1, not {alpha}");
    let (classes, class_of) = classes(a, b)?;
    let sides = [Blocks::new(a, alpha)?, Blocks::new(b, alpha)?];
    let blocks =
        |&class: &usize| [0, 1].map(|side| sides[side].block_of[classes[class].kinds[side]]);
    let mut order = Vec::from_iter(0..classes.len());
    order.sort_by_cached_key(blocks);
    let groups = || order.chunk_by(|a, b| blocks(a) == blocks(b));
    check(
        groups().map(|group| (group.len() as f64).powi(2)).sum(),
        MAX_COMPARISONS,
        "comparisons",
    )?;

    let tables = [sides[0].table(alpha, control)?, sides[1].table(alpha, control)?];
    let mut scores = vec![0.0; classes.len()];
    for group in groups() {
        let rows = |class: &Class| [0, 1].map(|side| sides[side].place_of[class.kinds[side]]);
        let rows = Vec::from_iter(group.iter().map(|&class| rows(&classes[class])));
        for &Class { kinds, count } in group.iter().map(|&class| &classes[class]) {
            control.check()?;
            let [first, second] = [0, 1].map(|it| &tables[it][sides[it].column_of[kinds[it]]..]);
            for (&class, row) in group.iter().zip(&rows) {
                scores[class] += count * first[row[0]].min(second[row[1]]);
            }
        }
    }
    Ok(class_of.into_iter().map(|class| scores[class]).collect())
}

/// One side's kinds, by the connected set of clusters that they lie in.
struct Blocks<'a> {
    side: &'a Grouping,
    kinds: Rows<u32>,
    /// By kind: its block, its place in that, and where its column starts in the table.
    block_of: Vec<u32>,
    place_of: Vec<usize>,
    column_of: Vec<usize>,
    affinities: usize,
}

impl<'a> Blocks<'a> {
    fn new(side: &'a Grouping, alpha: f64) -> Result<Self> {
        let forest = Forest::new(side.num_clusters);
        for own in side.clusters.iter() {
            own.iter().for_each(|cluster| forest.merge(cluster.index, own[0].index));
        }
        let block_of = Vec::from_iter(side.clusters.iter().map(|own| forest.root(own[0].index)));
        let kinds = Rows::group(side.num_clusters, block_of.iter().copied().zip(0u32..));
        let size = |kind: usize| kinds[block_of[kind] as usize].len();
        let all = || 0..block_of.len();
        check(all().map(|kind| size(kind) as f64).sum(), MAX_AFFINITIES, "affinities")?;
        let pass: f64 =
            all().map(|kind| ((size(kind) - 1) * side.clusters[kind].len()) as f64).sum();
        check(2.0 * iterations(alpha) * pass, MAX_OPERATIONS, "operations")?;

        let (mut place_of, mut column_of) = (vec![0; block_of.len()], vec![0; block_of.len()]);
        let mut affinities = 0;
        for block in kinds.iter() {
            for (place, &kind) in block.iter().enumerate() {
                (place_of[kind as usize], column_of[kind as usize]) = (place, affinities);
                affinities += block.len();
            }
        }
        Ok(Self { side, kinds, block_of, place_of, column_of, affinities })
    }

    /// `P[i, j]` is the entry `column_of[j] + place_of[i]`.
    fn table(&self, alpha: f64, control: &Control) -> Result<Vec<f64>> {
        check_memory(self.affinities * size_of::<f64>(), "element-centric similarity")?;
        let mut table = Vec::with_capacity(self.affinities);
        let mut numbers = vec![NONE; self.side.num_clusters];
        for block in self.kinds.iter() {
            let share = |place: usize| 1.0 / self.side.counts[block[place] as usize];
            if block.len() < 2 {
                table.extend((0..block.len()).map(share));
                continue;
            }
            let walk = Walk::new(self.side, block, &mut numbers);
            for first in (0..block.len()).step_by(LANES) {
                let columns = first..block.len().min(first + LANES);
                let mut ends = vec![[0.0; LANES]; block.len()];
                columns.clone().for_each(|place| ends[place][place - first] = share(place));
                let solved = walk.restarts(&ends, alpha, control)?;
                columns.for_each(|place| table.extend(solved.iter().map(|row| row[place - first])));
            }
        }
        Ok(table)
    }
}

/// The steps within a block: from each kind into its clusters, and from each cluster to its kinds.
struct Walk {
    enter: Sparse,
    leave: Sparse,
}

impl Walk {
    /// `numbers` gets each cluster's number within its block.
    fn new(side: &Grouping, block: &[u32], numbers: &mut [u32]) -> Self {
        let (mut enter, mut clusters) = (Sparse::default(), 0);
        for &kind in block {
            enter.push_row(side.clusters[kind as usize].iter().map(|cluster| {
                let number = &mut numbers[cluster.index as usize];
                if *number == NONE {
                    (*number, clusters) = (clusters, clusters + 1);
                }
                entry(*number, cluster.value)
            }));
        }
        let mut leave = enter.transposed(clusters as usize);
        for step in &mut leave.items {
            step.value *= side.counts[block[step.index as usize] as usize];
        }
        Self { enter: stochastic(enter), leave: stochastic(leave) }
    }

    /// Solves `(I - alpha W) x = (1 - alpha) W ends`, where `W` is one step.
    ///
    /// This is Chebyshev iteration: the eigenvalues of `W` are real and lie from 0 to 1.
    fn restarts(&self, ends: &[Lanes], alpha: f64, control: &Control) -> Result<Vec<Lanes>> {
        let mut in_clusters = vec![[0.0; LANES]; self.leave.len()];
        let mut take_step = |from: &[Lanes], to: &mut [Lanes]| {
            multiply(&self.leave, from, &mut in_clusters);
            multiply(&self.enter, &in_clusters, to);
        };
        let (centre, radius) = (1.0 - alpha / 2.0, alpha / 2.0);
        let mut walked = ends.to_vec();
        take_step(ends, &mut walked);
        let mut residuals =
            Vec::from_iter(walked.iter().map(|row| row.map(|it| it * (1.0 - alpha))));
        let mut changes = Vec::from_iter(residuals.iter().map(|row| row.map(|it| it / centre)));
        let (mut solution, mut rho) = (changes.clone(), radius / centre);
        for _ in 0..iterations(alpha) as usize {
            control.check()?;
            take_step(&changes, &mut walked);
            let gain = 1.0 / (2.0 * centre - rho * radius);
            let known = walked.as_flattened().iter().zip(residuals.as_flattened_mut());
            let sought = changes.as_flattened_mut().iter_mut().zip(solution.as_flattened_mut());
            for ((walked, residual), (change, value)) in known.zip(sought) {
                *residual += alpha * walked - *change;
                *change = gain * (radius * rho * *change + 2.0 * *residual);
                *value += *change;
            }
            rho = gain * radius;
        }
        Ok(solution)
    }
}

fn multiply(matrix: &Sparse, vectors: &[Lanes], products: &mut [Lanes]) {
    for (row, product) in matrix.iter().zip(products) {
        let mut sums = [0.0; LANES];
        for &Entry { index, value } in row {
            for (sum, term) in sums.iter_mut().zip(&vectors[index as usize]) {
                *sum += value * term;
            }
        }
        *product = sums;
    }
}

fn stochastic(mut matrix: Sparse) -> Sparse {
    for row in 0..matrix.len() {
        let (sum, range) = (total(&matrix[row]), matrix.range(row));
        matrix.items[range].iter_mut().for_each(|item| item.value /= sum);
    }
    matrix
}

fn iterations(alpha: f64) -> f64 {
    let rate = alpha / (1.0 + (1.0 - alpha).sqrt()).powi(2);
    (libm::log(TOLERANCE) / libm::log(rate.max(TOLERANCE))).ceil()
}

fn check(size: f64, limit: f64, what: &str) -> Result<()> {
    if size <= limit {
        return Ok(());
    }
    let [size, limit] = [size, limit].map(with_commas);
    Err(Error::TooLarge(format!(
        "element-centric similarity needs {size} {what} here, over the limit of {limit}; use nmi, \
         cut hierarchies with level=, or compare a sample of the nodes with intersect=True"
    )))
}
