//! Builds an adjacency, a block to each task.

use std::borrow::Cow;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Adjacency, Block, Weights};
use crate::cache::{BATCH, warm};
use crate::control::Control;
use crate::error::Result;
use crate::memory::{check_memory, zeros};
use crate::parallel::{PARALLEL_ENTRIES, Pool, mapped, part_of, tasks};
use crate::sparse::{Accumulator, Sparse, entry};

/// With more blocks than this, their headers would not stay in the cache.
const MOST_BLOCKS: usize = 256;
/// Each part of a list of links has a count for every row, so there are few.
const MOST_PARTS: usize = 8;
/// How many links are read between two checks for cancellation.
const RUN: usize = 1 << 16;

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
        let weights = Weights::narrowest(self.weights[..len].into());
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
        link: impl Fn(usize) -> (u32, u32, f64) + Copy + Sync,
        control: &Control,
    ) -> Result<Self> {
        let parts = (count / (rows + PARALLEL_ENTRIES)).clamp(1, MOST_PARTS);
        let parts = parts.min(rayon::current_num_threads());
        let per_link = 2 * (size_of::<u32>() + 2 * usize::from(weighted) * size_of::<f64>());
        let bytes = count * per_link + parts * rows * size_of::<usize>();
        check_memory(bytes, "listing the links by node")?;
        let runs = |part: usize| {
            let links = part_of(count, part, parts);
            links.clone().step_by(RUN).map(move |first| first..links.end.min(first + RUN))
        };
        let is_kept = |&(a, b, weight): &(u32, u32, f64)| a != b && weight != 0.0;

        // Each part counts its links at the next row. Those counts become its places in each row.
        let mut places = tasks(parts, |part| {
            let mut counts = zeros::<usize>(rows + 1);
            for run in runs(part) {
                control.check()?;
                let counts = &mut counts[1..];
                for (a, b, _) in run.map(link).filter(is_kept) {
                    counts[a as usize] += 1;
                    counts[b as usize] += 1;
                }
            }
            Ok(counts)
        })?;
        let mut entries = 0;
        for row in 1..=rows {
            for place in places.iter_mut().map(|places| &mut places[row]) {
                (*place, entries) = (entries, entries + *place);
            }
        }

        // No two parts write to one place, so the atomics are plain writes.
        let targets: Vec<AtomicU32> = mapped(entries, |_| AtomicU32::new(0));
        let weights: Vec<AtomicU64> =
            mapped(usize::from(weighted) * entries, |_| AtomicU64::new(0));
        places.par_iter_mut().enumerate().try_for_each(|(part, places)| {
            let (places, targets, weights) = (&mut places[1..], &targets[..], &weights[..]);
            for run in runs(part) {
                control.check()?;
                for (a, b, weight) in run.map(link).filter(is_kept) {
                    for (row, other) in [(a, b), (b, a)] {
                        let place = places[row as usize];
                        places[row as usize] = place + 1;
                        targets[place].store(other, Relaxed);
                        if weighted {
                            weights[place].store(weight.to_bits(), Relaxed);
                        }
                    }
                }
            }
            Ok(())
        })?;
        let weights = weights.into_iter().map(|bits| f64::from_bits(bits.into_inner()));
        let block = Block {
            // The last part has stopped where each row ends.
            offsets: places.pop().unwrap_or_default(),
            targets: targets.into_iter().map(AtomicU32::into_inner).collect(),
            weights: Weights::narrowest(Cow::Owned(weights.collect())),
        };
        Ok(Self::of_blocks(vec![block], rows.max(2)))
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
            self.row(row).for_links(|other, weight| {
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
