//! Merges the hyperedges that share enough nodes, where hubs make counting too slow.
//!
//! Hyperedges are grouped by a node they hold, each group by a second node, and so on while that
//! leaves fewer pairs to compare. The first of `needed` shared nodes cannot be among the last
//! `needed - 1` of a sorted row, which keeps the hubs out of the grouping.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::blocks::share;
use super::cost::{COMPARISONS_PER_ITEM, typical_length, unsplit};
use super::sieve::{Counters, LANES, Lanes, Sieve};
use crate::forest::Forest;
use crate::rows::Rows;
use crate::{Control, Result};

/// Grouping a tail by one node costs about as much as looking up this many nodes in a comparison.
const GROUPING_COST: u64 = 8;
/// Groups with fewer tails in all than this are not worth handing to other threads.
const PARALLEL_TAILS: usize = 4096;

pub(super) fn merge_by_grouping(
    edges: &Rows<u32>,
    shared: usize,
    forest: &Forest,
    control: &Control,
) -> Result<()> {
    let whole: Vec<Tail> = (0..edges.len() as u32).map(|edge| Tail { edge, start: 0 }).collect();
    Joiner { edges, forest, control }.join(&whole, shared)
}

/// Renumbers the nodes if they are few for their range, and returns a bound on their numbers.
fn number_densely(nodes: &mut [u32]) -> usize {
    let bound = nodes.iter().max().map_or(0, |&last| last as usize + 1);
    if bound <= 2 * nodes.len() {
        return bound;
    }
    let mut numbers = FxHashMap::with_capacity_and_hasher(nodes.len(), Default::default());
    for node in nodes {
        let next = numbers.len() as u32;
        *node = *numbers.entry(*node).or_insert(next);
    }
    numbers.len()
}

/// The members of a hyperedge from position `start` on.
#[derive(Clone, Copy, Default)]
struct Tail {
    edge: u32,
    start: u32,
}

struct Joiner<'a> {
    edges: &'a Rows<u32>,
    forest: &'a Forest,
    control: &'a Control,
}

impl Joiner<'_> {
    fn nodes(&self, tail: Tail) -> &[u32] {
        &self.edges[tail.edge as usize][tail.start as usize..]
    }

    /// The nodes that can be the first of `needed` shared ones.
    fn leading(&self, tail: Tail, needed: usize) -> &[u32] {
        let nodes = self.nodes(tail);
        &nodes[..nodes.len() + 1 - needed]
    }

    fn are_merged(&self, a: Tail, b: Tail) -> bool {
        self.forest.root(a.edge) == self.forest.root(b.edge)
    }

    /// Merges the hyperedges whose tails share `needed` nodes. No tail is shorter than that.
    fn join(&self, group: &[Tail], needed: usize) -> Result<()> {
        if group.windows(2).all(|pair| self.are_merged(pair[0], pair[1])) {
            return Ok(());
        }
        if needed == 0 {
            group.iter().for_each(|tail| self.forest.merge(group[0].edge, tail.edge));
            return Ok(());
        }
        let Some(groups) = self.split(group, needed)? else {
            return self.join_pairs(group, needed);
        };
        let join_row = |row: usize| self.join(&groups[row], needed - 1);
        if groups.items.len() < PARALLEL_TAILS {
            (0..groups.len()).try_for_each(join_row)
        } else {
            (0..groups.len()).into_par_iter().try_for_each(join_row)
        }
    }

    /// For each leading node, the tails that follow it, unless comparing pairs is cheaper.
    fn split(&self, group: &[Tail], needed: usize) -> Result<Option<Rows<Tail>>> {
        let lengths = group.iter().map(|&tail| self.leading(tail, needed).len());
        let entries: usize = lengths.clone().sum();
        let cost = GROUPING_COST * entries as u64 / typical_length(lengths);
        if cost > unsplit(group.len()) {
            return Ok(None);
        }
        self.control.check()?;
        let mut rows = Vec::with_capacity(entries);
        group.iter().for_each(|&tail| rows.extend_from_slice(self.leading(tail, needed)));
        let count = number_densely(&mut rows);
        let rests = group.iter().flat_map(|&Tail { edge, start }| {
            let leading = self.leading(Tail { edge, start }, needed).len() as u32;
            (1..=leading).map(move |skipped| Tail { edge, start: start + skipped })
        });
        let groups = Rows::group(count, rows.iter().copied().zip(rests));
        let cost = cost + groups.iter().map(|group| unsplit(group.len())).sum::<u64>();
        // With one node to go, the groups merge without comparisons.
        Ok((needed == 1 || cost <= unsplit(group.len())).then_some(groups))
    }

    /// Compares each tail with each cluster of the earlier ones, up to the first match.
    ///
    /// That is quick if they are few or most of them merge. Otherwise sieves take over.
    fn join_pairs(&self, group: &[Tail], needed: usize) -> Result<()> {
        let mut clusters: Vec<Vec<Tail>> = Vec::new();
        let mut comparisons = 0;
        for (&tail, seen) in group.iter().zip(0..) {
            self.control.check()?;
            if comparisons > COMPARISONS_PER_ITEM * (seen + COMPARISONS_PER_ITEM) {
                let starts = (0..group.len()).into_par_iter().step_by(LANES);
                return starts.try_for_each(|start| self.join_first(&group[start..], needed));
            }
            let nodes = self.nodes(tail);
            let touches = |cluster: &mut Vec<Tail>| {
                self.are_merged(cluster[0], tail)
                    || cluster.iter().any(|&other| {
                        comparisons += 1;
                        share(nodes, self.nodes(other), needed)
                    })
            };
            let mut joined = Vec::new();
            for mut cluster in clusters.extract_if(.., touches) {
                self.forest.merge(cluster[0].edge, tail.edge);
                if cluster.len() > joined.len() {
                    std::mem::swap(&mut cluster, &mut joined);
                }
                joined.append(&mut cluster);
            }
            joined.push(tail);
            clusters.push(joined);
        }
        Ok(())
    }

    /// Compares the first tails, as many as fill a sieve, with all that follow them.
    fn join_first(&self, group: &[Tail], needed: usize) -> Result<()> {
        let tile = &group[..group.len().min(LANES)];
        let sieve = Sieve::new(tile.iter().map(|&tail| self.nodes(tail)));
        // The lanes known to be merged with the first. A giant component is skipped through them.
        let (mut with_first, mut counters) = (Lanes::default(), Counters::default());
        for (at, &tail) in group.iter().enumerate() {
            self.control.check()?;
            let is_with_first = self.are_merged(tile[0], tail);
            let known = if is_with_first { with_first } else { Lanes::default() };
            let (nodes, among) = (self.nodes(tail), Lanes::first(at).without(known));
            let mut lanes = sieve.sift(nodes, needed, among, &mut counters);
            while let Some(lane) = lanes.pop() {
                let other = tile[lane];
                if self.are_merged(tail, other) {
                    if is_with_first {
                        with_first.insert(lane);
                    }
                } else if share(nodes, self.nodes(other), needed) {
                    self.forest.merge(tail.edge, other.edge);
                }
            }
        }
        Ok(())
    }
}
