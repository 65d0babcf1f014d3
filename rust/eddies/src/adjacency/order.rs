//! An order of the rows in which neighbours lie close together.
//!
//! It comes from label propagation, level upon level. That finds worse modules than the search, but
//! reads only one label for each link, so it stays quick on rows in any order.

use std::hint::select_unpredictable;

use rayon::prelude::*;

use super::Adjacency;
use crate::cache::{ReadAhead, mixed};
use crate::control::Control;
use crate::error::Result;
use crate::modules::renumber;
use crate::rows::Rows;
use crate::sparse::{Accumulator, Entry, entry};
use crate::tuning::{CACHED_UNITS, PASSES, SUB_ROUNDS};

/// The tasks of a sub-round. Each sees its own new labels, so their number is fixed.
const TASKS: usize = 8;
/// Labels share this many bits' worth of counters. A rare clash costs only some locality.
const VOTE_BITS: u32 = 11;

impl Adjacency {
    /// The rows cluster by cluster, and the clusters ordered likewise.
    pub fn local_order(&self, control: &Control) -> Result<Vec<u32>> {
        self.clustered(&[], control)
    }

    /// A row's votes count for its `share` of their weight, or fully if there are no shares.
    fn clustered(&self, shares: &[f64], control: &Control) -> Result<Vec<u32>> {
        let mut cluster_of = self.propagate(shares, control)?;
        let clusters = renumber(&mut cluster_of, self.len());
        let members = Rows::group(clusters, cluster_of.iter().copied().zip(0..));
        if clusters * CACHED_UNITS <= self.len() || clusters == 1 || 2 * clusters > self.len() {
            return Ok(members.items);
        }
        // Each cluster gets one vote to share out, or a large one would win over all the others.
        let fill = |cluster: usize, sums: &mut Accumulator| {
            let rows = members[cluster].iter().map(|&row| row as usize);
            for row in rows.ahead(self.len(), |row| self.touch(row, &cluster_of)) {
                self.gather(row, sums, |other| cluster_of[other as usize]);
            }
            1.0 / sums.indices()[1..].iter().map(|&other| sums.get(other)).sum::<f64>().max(1e-300)
        };
        let (between, shares) = Self::summed(clusters, self.entries(), fill, control)?;
        let order = between.clustered(&shares, control)?;
        Ok(order.into_iter().flat_map(|cluster| &members[cluster as usize]).copied().collect())
    }

    /// Lets each row take the label with the most votes among its neighbours, a few times over.
    fn propagate(&self, shares: &[f64], control: &Control) -> Result<Vec<u32>> {
        let count = self.len();
        let mut labels: Vec<u32> = (0..count as u32).collect();
        let step = count.div_ceil(SUB_ROUNDS * TASKS);
        for first in (0..PASSES).flat_map(|_| (0..count).step_by(step * TASKS)) {
            let mut new = labels[first..count.min(first + step * TASKS)].to_vec();
            new.par_chunks_mut(step).enumerate().try_for_each(|(task, own)| {
                let (first, mut votes) = (first + task * step, Vec::new());
                let mut counters = [0.0; 1 << VOTE_BITS];
                for place in (0..own.len()).ahead(count, |place| self.touch(first + place, &labels))
                {
                    control.check()?;
                    votes.clear();
                    self.row(first + place).for_links(|other, weight| {
                        let other = other as usize;
                        let label = *own.get(other.wrapping_sub(first)).unwrap_or(&labels[other]);
                        votes.push(entry(label, weight * shares.get(other).unwrap_or(&1.0)));
                    });
                    own[place] = winner(own[place], &votes, &mut counters);
                }
                Ok(())
            })?;
            labels[first..first + new.len()].copy_from_slice(&new);
        }
        Ok(labels)
    }

    /// Reads the labels of a row's neighbours, to warm the cache.
    #[inline(always)]
    pub fn touch(&self, row: usize, labels: &[u32]) -> u64 {
        mixed(self.targets(row).iter().map(|&other| labels[other as usize]))
    }
}

/// The label with the most votes. In a draw, `own` wins. The counters are left at 0.
fn winner(own: u32, votes: &[Entry], counters: &mut [f64; 1 << VOTE_BITS]) -> u32 {
    let slot = |label: u32| (label.wrapping_mul(0x9e37_79b1) >> (32 - VOTE_BITS)) as usize;
    votes.iter().for_each(|vote| counters[slot(vote.index)] += vote.value);
    let (mut winner, mut most) = (own, counters[slot(own)]);
    for vote in votes {
        let count = std::mem::take(&mut counters[slot(vote.index)]);
        (winner, most) = select_unpredictable(count > most, (vote.index, count), (winner, most));
    }
    winner
}
