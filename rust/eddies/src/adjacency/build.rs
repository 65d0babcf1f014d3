//! Builds an adjacency, a block to each task.

use std::hint::select_unpredictable;

use super::{Adjacency, Block, Weights};
use crate::cache::{BATCH, warm};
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

/// One end of a link. Its place is first its row, and then its position among all entries.
#[derive(Clone, Copy, Default)]
struct End {
    place: usize,
    other: u32,
    weight: f64,
}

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
            // The row of a link's end within this block, or `rows` if the block leaves it out.
            let row_of = |end: u32, other: u32, weight: f64| {
                let row = (end as usize).wrapping_sub(first);
                select_unpredictable((row < rows) & (end != other) & (weight != 0.0), row, rows)
            };
            let runs = || (0..count).step_by(RUN).map(|start| start..count.min(start + RUN));
            let mut next = vec![0; rows + 1];
            for run in runs() {
                control.check()?;
                for (a, b, weight) in run.map(&link) {
                    next[row_of(a, b, weight)] += 1;
                    next[row_of(b, a, weight)] += 1;
                }
            }
            let mut entries = 0;
            next[rows] = 0;
            next.iter_mut().for_each(|start| (*start, entries) = (entries, entries + *start));
            let (offsets, mut targets) = (next.clone(), vec![0; entries]);
            let mut weights = vec![0.0; if weighted { entries } else { 0 }];
            // Each step is a loop of its own over a run of ends, as a write to a place that is still
            // being read would hold up the next.
            let mut ends = [End::default(); 2 * RUN];
            for run in runs() {
                control.check()?;
                let mut len = 0;
                for (a, b, weight) in run.map(&link) {
                    for (end, other) in [(a, b), (b, a)] {
                        let place = row_of(end, other, weight);
                        ends[len % (2 * RUN)] = End { place, other, weight };
                        len += usize::from(place < rows);
                    }
                }
                for End { place, .. } in &mut ends[..len] {
                    let next = &mut next[*place];
                    (*place, *next) = (*next, *next + 1);
                }
                for &End { place, other, weight } in &ends[..len] {
                    targets[place] = other;
                    if weighted {
                        weights[place] = weight;
                    }
                }
            }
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
            let (targets, weights) = draft.room(sums.indices().len() - 1)?;
            sums.drain_but_first(targets.iter_mut().zip(weights), |sum, (target, weight)| {
                (*target, *weight) = (sum.index, sum.value);
            });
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
            if position.is_multiple_of(BATCH) {
                let next = rows[position..].iter().take(BATCH);
                warm(self.span(), next.map(|&row| self.touch_row(row as usize)));
            }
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
