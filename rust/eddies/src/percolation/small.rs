//! Percolation through small hyperedges.
//!
//! A community that holds a hyperedge holds all that grows from it. So a seed inside a finished
//! community is skipped, and a community is dropped exactly when its seed joins a later one.
//!
//! Many seeds can each grow into the same giant set plus a few nodes. That set becomes a *core*:
//! a seed is put off as soon as it is known to lead there, and is finished on top of the core,
//! where the same can happen again.

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::Blocks;
use super::cover::{Cover, Part};
use super::growth::{Growth, Mark};
use super::lookahead::Lookahead;
use crate::error::require;
use crate::random::Random;
use crate::{Control, Error, Hypergraph, Result};

/// Communities with fewer nodes are cheaper to grow again than to share.
const MIN_SHARED_NODES: usize = if cfg!(test) { 2 } else { 128 };
/// Seeds are shuffled in runs of this many neighbours, which find their data in the cache.
const RUN: usize = 256;
/// A cover may store this many members beyond four for each membership. A core counts once.
const SPARE_ROOM: usize = 100_000_000;

/// Communities of the hyperedges with 2 to `max_size` members.
///
/// A community grows from one of them. Another joins when `floor(fraction * size)` of its members
/// are inside, where `fraction` is at least 0.5 and below 1. A community that lies inside another
/// is dropped.
///
/// ```
/// use eddies::{Control, Hypergraph, percolation::percolate_small};
///
/// let hypergraph = Hypergraph::new([vec![0, 1, 2], vec![1, 2, 3], vec![3, 4, 5], vec![5, 6]])?;
/// let cover = percolate_small(&hypergraph, 3, 0.75, &Control::new())?;
/// assert_eq!(cover.to_vecs(), [[0, 1, 2, 3], [3, 4, 5, 6]]);
/// # Ok::<(), eddies::Error>(())
/// ```
pub fn percolate_small(
    hypergraph: &Hypergraph,
    max_size: usize,
    fraction: f64,
    control: &Control,
) -> Result<Cover> {
    require!(max_size >= 2, "max_size must be 2 or more, not {max_size}");
    require!(
        (0.5..1.0).contains(&fraction),
        "fraction must be at least 0.5 and below 1, not {fraction}"
    );
    control.install(|| {
        let blocks = Blocks::new(hypergraph, 2..=max_size, control)?;
        let edges = &blocks.edges;
        let needed = |size| members_needed(fraction, size);
        let mut random = Random::new(0, 0);
        let seeds = shuffled_seeds(edges.len(), &mut random);
        let mut search = Search {
            blocks: &blocks,
            growth: Growth::new(edges.clone(), blocks.num_nodes(), needed, control)?,
            lookahead: Lookahead::new(edges, &needed, control),
            random,
            covered: vec![false; edges.len()],
            cores: Vec::new(),
            found: vec![None; edges.len()],
            stored: 0,
            room: SPARE_ROOM + 4 * edges.items.len(),
        };
        search.explore(&seeds, Mark::default(), None)?;
        drop(search.growth);
        Ok(Cover::new(search.cores, search.found.into_iter().flatten()))
    })
}

/// `floor(fraction * size)` for the fraction that was meant: 0.58 of 50 is 29, not 28.
fn members_needed(fraction: f64, size: usize) -> usize {
    let product = fraction * size as f64;
    ((product * (1.0 + 4.0 * f64::EPSILON)) as usize).min(size - 1)
}

/// An order in which no input makes each community just outgrow the last.
fn shuffled_seeds(count: usize, random: &mut Random) -> Vec<u32> {
    let mut seeds: Vec<u32> = (0..count as u32).collect();
    let mut runs: Vec<&mut [u32]> = seeds.chunks_mut(RUN).collect();
    runs.iter_mut().for_each(|run| random.shuffle(run));
    random.shuffle(&mut runs);
    runs.concat()
}

struct Search<'a> {
    blocks: &'a Blocks,
    growth: Growth<'a>,
    lookahead: Lookahead<'a>,
    random: Random,
    /// Whether each hyperedge has joined the finished community of another seed.
    covered: Vec<bool>,
    cores: Vec<Vec<u32>>,
    /// The finished communities that lie in no other so far, by seed.
    found: Vec<Option<Part>>,
    stored: usize,
    room: usize,
}

impl Search<'_> {
    /// Finds the communities of seeds that all lead to `core`, whose growth ended at `base`.
    fn explore(&mut self, seeds: &[u32], base: Mark, core: Option<usize>) -> Result<()> {
        // The seed of each larger core, with the seeds put off for it.
        let mut put_off: Vec<(u32, Vec<u32>)> = Vec::new();
        let mut leads_to = FxHashMap::<u32, usize>::default();
        for (at, &seed) in seeds.iter().enumerate() {
            if self.covered[seed as usize] {
                continue;
            }
            let next = seeds[at + 1..].iter().copied().filter(|&s| !self.covered[s as usize]);
            if core.is_none()
                && let Some(joined) = self.lookahead.take(seed, next)?
            {
                self.growth.restart(base, &joined);
            } else if let Some(larger) =
                self.growth.grow(base, seed, |e| leads_to.get(&e).copied())?
            {
                leads_to.insert(seed, larger);
                put_off[larger].1.push(seed);
                continue;
            }
            self.lookahead.observe(self.growth.edges_since(base), self.growth.visits)?;
            let is_worth_sharing = self.repeats_much(base);
            self.record(base, core)?;
            if is_worth_sharing && let Some((core_seed, leading)) = self.find_core(base)? {
                leads_to.extend(leading.into_iter().map(|edge| (edge, put_off.len())));
                put_off.push((core_seed, Vec::new()));
            }
        }
        for (core_seed, seeds) in put_off {
            if seeds.iter().any(|&seed| !self.covered[seed as usize]) {
                self.growth.grow_fully(base, core_seed)?;
                self.cover(base, None);
                let nodes = self.blocks.restore(self.growth.nodes_since(Mark::default()));
                self.store(nodes.len())?;
                self.cores.push(nodes);
                self.explore(&seeds, self.growth.mark(), Some(self.cores.len() - 1))?;
            }
        }
        Ok(())
    }

    /// Whether the last growth was long, and mostly through hyperedges of earlier communities.
    fn repeats_much(&self, base: Mark) -> bool {
        let edges = self.growth.edges_since(base);
        self.growth.nodes_since(base).len() >= MIN_SHARED_NODES
            && 2 * edges.iter().filter(|&&edge| self.covered[edge as usize]).count() > edges.len()
    }

    /// A community inside the last growth for other seeds to share: its seed, and the hyperedges
    /// that lead to all of it. Of the largest part, it is a smallest that fills over half.
    fn find_core(&mut self, base: Mark) -> Result<Option<(u32, FxHashSet<u32>)>> {
        let whole = self.growth.edges_since(base)[0];
        let mut half = self.growth.nodes_since(base).len() / 2;
        'shrink: loop {
            let mut edges = self.growth.edges_since(base).to_vec();
            let seed = edges.swap_remove(0);
            self.random.shuffle(&mut edges);
            let mut leading = FxHashSet::from_iter([seed]);
            let (mut dead_ends, mut largest_part) = (FxHashSet::<u32>::default(), (0, seed));
            for edge in edges {
                if dead_ends.contains(&edge) {
                    continue;
                }
                if self.growth.grow(base, edge, |other| leading.get(&other))?.is_some() {
                    leading.insert(edge);
                    continue;
                }
                let size = self.growth.nodes_since(base).len();
                if size > half {
                    continue 'shrink;
                }
                largest_part = largest_part.max((size, edge));
                dead_ends.extend(self.growth.edges_since(base));
            }
            let (size, edge) = largest_part;
            if seed != whole || size < MIN_SHARED_NODES {
                return Ok((seed != whole).then_some((seed, leading)));
            }
            self.growth.grow_fully(base, edge)?;
            half = size / 2;
        }
    }

    /// Keeps the community that just grew from the mark.
    fn record(&mut self, from: Mark, core: Option<usize>) -> Result<()> {
        let seed = self.growth.edges_since(from)[0];
        let own = self.blocks.restore(self.growth.nodes_since(from));
        self.cover(from, Some(seed));
        self.store(own.len())?;
        self.found[seed as usize] = Some(Part { core, own });
        Ok(())
    }

    /// Rules out as seeds the hyperedges that joined after the mark, and drops their communities.
    fn cover(&mut self, from: Mark, except: Option<u32>) {
        for &edge in self.growth.edges_since(from) {
            if Some(edge) != except && !std::mem::replace(&mut self.covered[edge as usize], true) {
                self.stored -= self.found[edge as usize].take().map_or(0, |part| part.own.len());
            }
        }
    }

    fn store(&mut self, members: usize) -> Result<()> {
        self.stored += members;
        if self.stored > self.room {
            return Err(Error::TooLarge(format!(
                "the first {} communities overlap so much that they hold over {} \
                 memberships; lower fraction so that they merge, or lower max_size",
                self.found.iter().flatten().count(),
                self.room
            )));
        }
        Ok(())
    }
}
