//! Grows seeds ahead of their turn, in parallel, where the data is dense and little merges.
//!
//! There each seed disturbs a fixed share of all watches only to stay small, and sieves are faster.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::blocks::share;
use super::cost::sifting;
use super::sieve::{Counters, LANES, Lanes, Sieve};
use crate::rows::Rows;
use crate::{Control, Result};

/// A community of more hyperedges is left to the watches.
pub(super) const MAX_JOINED: usize = 32;
/// How many seeds one thread passes through a sieve while that is in its cache.
const BATCH: usize = 512;

/// Hyperedges that need equally many members to join.
struct Tile {
    edges: Vec<u32>,
    needed: usize,
    sieve: Sieve,
}

pub(super) struct Lookahead<'a> {
    edges: &'a Rows<u32>,
    needed: &'a (dyn Fn(usize) -> usize + Sync),
    /// Empty until sieves would have saved more than they cost to build.
    tiles: Vec<Tile>,
    /// What sieves would have saved lately, in visits to a watch.
    savings: u64,
    /// The hyperedges of each waiting seed's community, unless they are too many.
    grown: FxHashMap<u32, Option<Vec<u32>>>,
    control: &'a Control,
}

/// A community on its way.
struct Sprout {
    seed: u32,
    nodes: Vec<u32>,
    joined: Vec<u32>,
}

impl<'a> Lookahead<'a> {
    pub fn new(
        edges: &'a Rows<u32>,
        needed: &'a (dyn Fn(usize) -> usize + Sync),
        control: &'a Control,
    ) -> Self {
        Self { edges, needed, tiles: Vec::new(), savings: 0, grown: FxHashMap::default(), control }
    }

    /// Learns that these hyperedges, the seed first, joined in so many visits to a watch.
    pub fn observe(&mut self, joined: &[u32], visits: u64) -> Result<()> {
        if self.tiles.is_empty() {
            let saved = if joined.len() <= MAX_JOINED { visits } else { 0 };
            let cost = sifting(self.edges.len(), self.edges[joined[0] as usize].len());
            self.savings = (self.savings + saved).saturating_sub(cost);
            if self.savings > self.edges.items.len() as u64 / 2 {
                self.tiles = self.build_tiles()?;
            }
        }
        Ok(())
    }

    fn build_tiles(&self) -> Result<Vec<Tile>> {
        let Self { edges, needed, control, .. } = *self;
        let size = |&edge: &u32| edges[edge as usize].len();
        let mut order: Vec<u32> = (0..edges.len() as u32).collect();
        order.par_sort_by_key(size);
        order
            .chunk_by(|a, b| needed(size(a)) == needed(size(b)))
            .flat_map(|alike| alike.chunks(LANES))
            .map(|tile| {
                control.check()?;
                let sieve = Sieve::new(tile.iter().map(|&edge| &edges[edge as usize]));
                Ok(Tile { edges: tile.to_vec(), needed: needed(size(&tile[0])), sieve })
            })
            .collect()
    }

    /// The hyperedges of the seed's community, the seed first, if sieves pay and they are few.
    ///
    /// `next` are the seeds to follow.
    pub fn take(&mut self, seed: u32, next: impl Iterator<Item = u32>) -> Result<Option<Vec<u32>>> {
        if self.tiles.is_empty() {
            return Ok(None);
        }
        if !self.grown.contains_key(&seed) {
            let count = 4 * BATCH * rayon::current_num_threads();
            let seeds: Vec<u32> = [seed].into_iter().chain(next).take(count).collect();
            let batches = seeds.par_chunks(BATCH).map(|batch| self.grow(batch));
            self.grown = batches.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        }
        Ok(self.grown.remove(&seed).flatten())
    }

    fn grow(&self, seeds: &[u32]) -> Result<Vec<(u32, Option<Vec<u32>>)>> {
        let sprout = |&seed: &u32| Sprout {
            seed,
            nodes: self.edges[seed as usize].to_vec(),
            joined: vec![seed],
        };
        let mut growing: Vec<Sprout> = seeds.iter().map(sprout).collect();
        let mut grown = Vec::with_capacity(seeds.len());
        while !growing.is_empty() {
            self.tiles.iter().try_for_each(|tile| self.attract(tile, &mut growing))?;
            let has_ended = |Sprout { nodes, joined, .. }: &mut Sprout| {
                let before = nodes.len();
                nodes.extend(joined.iter().flat_map(|&edge| &self.edges[edge as usize]));
                nodes.sort_unstable();
                nodes.dedup();
                nodes.len() == before || joined.len() > MAX_JOINED
            };
            for Sprout { seed, joined, .. } in growing.extract_if(.., has_ended) {
                grown.push((seed, (joined.len() <= MAX_JOINED).then_some(joined)));
            }
        }
        Ok(grown)
    }

    /// Lists in each sprout the hyperedges of the tile that join it.
    fn attract(&self, tile: &Tile, sprouts: &mut [Sprout]) -> Result<()> {
        self.control.check()?;
        let (all, mut counters) = (Lanes::first(tile.edges.len()), Counters::default());
        for Sprout { nodes, joined, .. } in sprouts {
            let mut lanes = tile.sieve.sift(nodes, tile.needed, all, &mut counters);
            while let Some(lane) = lanes.pop().filter(|_| joined.len() <= MAX_JOINED) {
                let edge = tile.edges[lane];
                if !joined.contains(&edge) && share(nodes, &self.edges[edge as usize], tile.needed)
                {
                    joined.push(edge);
                }
            }
        }
        Ok(())
    }
}
