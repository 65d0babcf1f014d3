//! Builds an adjacency, a block to each task.

use super::{Adjacency, Block, Weights};
use crate::control::Control;
use crate::error::Result;
use crate::memory::check_memory;
use crate::parallel::{PARALLEL_ENTRIES, Pool, tasks};
use crate::sparse::{Accumulator, Sparse, entry};

/// With more blocks than this, their headers would not stay in the cache.
const MOST_BLOCKS: usize = 256;
/// Each block that is made from a list of links reads the whole list, so these are fewer.
const MOST_READERS: usize = 8;
/// How many links are placed at a time.
const RUN: usize = 256;

/// The links of a block before their weights are narrowed.
#[derive(Default)]
struct Draft {
    targets: Vec<u32>,
    weights: Vec<f64>,
    len: usize,
}

impl Draft {
    /// The places for this many more links.
    fn room(&mut self, links: usize) -> Result<(&mut [u32], &mut [f64])> {
        let end = self.len + links;
        if end > self.targets.len() {
            let size = end + end / 2;
            check_memory(
                size * (size_of::<u32>() + 2 * size_of::<f64>()),
                "a graph of the search",
            )?;
            self.targets.resize(size, 0);
            self.weights.resize(size, 0.0);
        }
        Ok((&mut self.targets[self.len..end], &mut self.weights[self.len..end]))
    }

    fn finish(&mut self, offsets: Vec<usize>) -> Block {
        let len = std::mem::take(&mut self.len);
        let weights = Weights::narrowest(&self.weights[..len]);
        Block { offsets, targets: self.targets[..len].to_vec(), weights }
    }
}

impl Adjacency {
    /// From a list of `count` links, each given once. `link` has the ends and the weight of each,
    /// and all weigh 1 unless they are `weighted`. Self-links and those of weight 0 are left out.
    pub fn of_links(
        rows: usize,
        count: usize,
        weighted: bool,
        link: impl Fn(usize) -> (u32, u32, f64) + Sync,
        control: &Control,
    ) -> Result<Self> {
        let per_link = 2 * (size_of::<u32>() + 2 * usize::from(weighted) * size_of::<f64>());
        check_memory(count * per_link + rows * size_of::<usize>(), "listing the links by node")?;
        let readers = rayon::current_num_threads().min(MOST_READERS);
        let height = rows.div_ceil(readers.min(count / PARALLEL_ENTRIES + 1)).max(2);
        let block = |number: usize| {
            let first = number * height;
            let rows = height.min(rows - first);
            // Each step is a loop of its own over a run of ends, as a write to a place that is still
            // being read would hold up the next. Ends that are not wanted here go to a spare row.
            let for_runs = |visit: &mut dyn FnMut(&mut [usize], usize)| {
                let mut rows_of = [[0; 2]; RUN];
                for start in (0..count).step_by(RUN) {
                    control.check()?;
                    let run = &mut rows_of[..RUN.min(count - start)];
                    for (ends, (a, b, weight)) in run.iter_mut().zip((start..).map(&link)) {
                        let last = if (a == b) | (weight == 0.0) { usize::MAX } else { 0 };
                        let row = |end: u32| ((end as usize).wrapping_sub(first) | last).min(rows);
                        *ends = [row(a), row(b)];
                    }
                    visit(run.as_flattened_mut(), start);
                }
                Ok(())
            };
            let mut next = vec![0; rows + 1];
            for_runs(&mut |ends, _| ends.iter().for_each(|&row| next[row] += 1))?;
            let mut entries = 0;
            next[rows] = 0;
            next.iter_mut().for_each(|start| (*start, entries) = (entries, entries + *start));
            let (offsets, mut targets) = (next.clone(), vec![0; entries + 1]);
            let mut weights = vec![0.0; if weighted { entries + 1 } else { 0 }];
            for_runs(&mut |ends, start| {
                for end in &mut *ends {
                    let row = std::mem::replace(end, next[*end]);
                    next[row] += usize::from(row < rows);
                }
                for (&[here, there], (a, b, weight)) in
                    ends.as_chunks().0.iter().zip((start..).map(&link))
                {
                    (targets[here], targets[there]) = (b, a);
                    if weighted {
                        (weights[here], weights[there]) = (weight, weight);
                    }
                }
            })?;
            targets.pop();
            weights.pop();
            Ok(Block { offsets, targets, weights: Weights::narrowest(&weights) })
        };
        Ok(Self::of_blocks(tasks(rows.div_ceil(height), block)?, height))
    }

    /// The entries as they are, symmetric or not.
    pub fn of_sparse(matrix: &Sparse) -> Self {
        let (targets, weights) = matrix.items.iter().map(|it| (it.index, it.value)).collect();
        let block =
            Block { offsets: matrix.offsets.clone(), targets, weights: Weights::Real(weights) };
        Self::of_blocks(vec![block], matrix.len().max(2))
    }

    /// `fill` sums each row, from about `terms` in all, and what it returns is collected. What it
    /// adds at the row's own index is there for it to read, and is no link.
    pub fn summed<T: Send>(
        rows: usize,
        terms: usize,
        fill: impl Fn(usize, &mut Accumulator) -> T + Sync,
        control: &Control,
    ) -> Result<(Self, Vec<T>)> {
        let write = |row: usize, sums: &mut Accumulator, draft: &mut Draft| {
            sums.extend([entry(row as u32, 0.0)]);
            let found = fill(row, sums);
            let others = &sums.indices()[1..];
            let (targets, weights) = draft.room(others.len())?;
            targets.copy_from_slice(others);
            draft_weights(sums, weights);
            draft.len += targets.len();
            Ok(found)
        };
        Self::of_rows(rows, terms, || Accumulator::new(rows), write, control)
    }

    /// The links among some rows. `place` gives a row's position among them, or any larger number.
    pub fn within(
        &self,
        rows: &[u32],
        place: impl Fn(u32) -> u32 + Sync,
        control: &Control,
    ) -> Result<Self> {
        let write = |position: usize, (): &mut (), draft: &mut Draft| {
            let row = rows[position] as usize;
            let ((targets, weights), mut len) = (draft.room(self.targets(row).len())?, 0);
            self.for_links(row, |other, weight| {
                let other = place(other);
                (targets[len], weights[len]) = (other, weight);
                len += usize::from((other as usize) < rows.len());
            });
            draft.len += len;
            Ok(())
        };
        let terms = rows.len() * self.entries.div_ceil(self.rows.max(1));
        Ok(Self::of_rows(rows.len(), terms, || (), write, control)?.0)
    }

    fn of_rows<S: Send, T: Send>(
        rows: usize,
        terms: usize,
        scratch: impl Fn() -> S + Sync,
        write: impl Fn(usize, &mut S, &mut Draft) -> Result<T> + Sync,
        control: &Control,
    ) -> Result<(Self, Vec<T>)> {
        let height = rows.div_ceil((terms / PARALLEL_ENTRIES + 1).min(MOST_BLOCKS)).max(2);
        let pool = Pool::new();
        let block = |number: usize, (scratch, draft): &mut (S, Draft)| {
            let rows = number * height..rows.min((number + 1) * height);
            let mut offsets = Vec::with_capacity(rows.len() + 1);
            let mut found = Vec::with_capacity(rows.len());
            offsets.push(0);
            for row in rows {
                control.check()?;
                found.push(write(row, scratch, draft)?);
                offsets.push(draft.len);
            }
            check_memory(draft.len * size_of::<(u32, f64)>(), "a graph of the search")?;
            Ok((draft.finish(offsets), found))
        };
        let task = |number| pool.lend(|| (scratch(), Draft::default()), |it| block(number, it));
        let (mut blocks, mut all) = (Vec::new(), Vec::new());
        for (block, found) in tasks(rows.div_ceil(height), task)? {
            blocks.push(block);
            all.reserve_exact(rows - all.len());
            all.extend(found);
        }
        Ok((Self::of_blocks(blocks, height), all))
    }
}

/// Moves all sums but the first into `weights`.
fn draft_weights(sums: &mut Accumulator, weights: &mut [f64]) {
    let mut place = usize::MAX;
    sums.drain(|sum| {
        if let Some(weight) = weights.get_mut(place) {
            *weight = sum.value;
        }
        place = place.wrapping_add(1);
    });
}
