//! Percolation through small hyperedges.
//!
//! A community that holds a hyperedge holds all that grows from it. So a seed inside a finished
//! community is skipped, and a community is dropped exactly when its seed joins a later one.
//!
//! Many seeds can each grow into the same giant set plus a few nodes. That set becomes a *core*:
//! a seed is put off as soon as it is known to lead there, and is finished on top of the core.

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::Blocks;
use super::cover::{Cover, Part};
use super::growth::{Growth, Mark};
use crate::error::require;
use crate::random::Random;
use crate::{Control, Error, Hypergraph, Result};

/// Communities with fewer nodes are cheaper to grow again than to share.
const MIN_SHARED_NODES: usize = if cfg!(test) { 4 } else { 128 };
/// The most members stored for one cover, counting each core once.
const MAX_STORED: usize = 500_000_000;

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
        let mut blocks = Blocks::new(hypergraph, 2..=max_size, control)?;
        let edges = std::mem::take(&mut blocks.edges);
        let num_edges = edges.len();
        let needed = |size| members_needed(fraction, size);
        let search = Search {
            growth: Growth::new(edges, blocks.num_nodes(), needed, control)?,
            blocks,
            random: Random::new(0, 0),
            covered: vec![false; num_edges],
            leads_to: vec![None; num_edges],
            cores: Vec::new(),
            found: FxHashMap::default(),
            stored: 0,
        };
        search.run()
    })
}

/// `floor(fraction * size)` for the fraction that was meant: 0.58 of 50 is 29, not 28.
fn members_needed(fraction: f64, size: usize) -> usize {
    let product = fraction * size as f64;
    ((product * (1.0 + 4.0 * f64::EPSILON)) as usize).min(size - 1)
}

/// The community of `seed`, and the seeds put off because their communities hold it.
struct Core {
    seed: u32,
    waiting: Vec<u32>,
}

struct Search<'a> {
    blocks: Blocks,
    growth: Growth<'a>,
    /// Orders the seeds, so that no input makes each community just outgrow the last.
    random: Random,
    /// Whether each hyperedge has joined the finished community of another seed.
    covered: Vec<bool>,
    /// A core that each hyperedge's community is known to hold.
    leads_to: Vec<Option<u32>>,
    cores: Vec<Core>,
    /// The finished communities that lie in no other so far, by seed.
    found: FxHashMap<u32, Part>,
    stored: usize,
}

impl Search<'_> {
    fn run(mut self) -> Result<Cover> {
        let mut seeds: Vec<u32> = (0..self.covered.len() as u32).collect();
        self.random.shuffle(&mut seeds);
        for seed in seeds {
            if !self.covered[seed as usize] {
                self.start(seed)?;
            }
        }
        let mut core_nodes = Vec::new();
        for mut core in std::mem::take(&mut self.cores) {
            core.waiting.retain(|&seed| !self.covered[seed as usize]);
            if !core.waiting.is_empty() {
                core_nodes.push(self.finish_waiting(&core, core_nodes.len())?);
            }
        }
        Ok(Cover::new(core_nodes, self.found.into_values().collect()))
    }

    /// Grows the seed's community, or puts it off if it leads to a core.
    fn start(&mut self, seed: u32) -> Result<()> {
        let empty = Mark::default();
        if let Some(core) = self.growth.grow(empty, seed, |edge| self.leads_to[edge as usize])? {
            self.leads_to[seed as usize] = Some(core);
            self.cores[core as usize].waiting.push(seed);
            return Ok(());
        }
        let edges = self.growth.edges_since(empty);
        let repeated = edges.iter().filter(|&&edge| self.covered[edge as usize]).count();
        let is_mostly_repeated = 2 * repeated > edges.len();
        self.record(empty, None)?;
        if is_mostly_repeated && self.growth.nodes_since(empty).len() >= MIN_SHARED_NODES {
            self.add_core()?;
        }
        Ok(())
    }

    /// Makes a core of a smallest community that fills over half of the one just grown, and notes
    /// which of its hyperedges lead to all of it.
    fn add_core(&mut self) -> Result<()> {
        let empty = Mark::default();
        let half = self.growth.nodes_since(empty).len() / 2;
        let mut dead_ends = FxHashSet::<u32>::default();
        'shrink: loop {
            let mut edges = self.growth.edges_since(empty).to_vec();
            let seed = edges.swap_remove(0);
            self.random.shuffle(&mut edges);
            let mut leading = FxHashSet::from_iter([seed]);
            for edge in edges {
                if dead_ends.contains(&edge) {
                    continue;
                }
                if self.growth.grow(empty, edge, |other| leading.get(&other))?.is_some() {
                    leading.insert(edge);
                } else if self.growth.nodes_since(empty).len() > half {
                    continue 'shrink;
                } else {
                    dead_ends.extend(self.growth.edges_since(empty));
                }
            }
            for edge in leading {
                self.leads_to[edge as usize] = Some(self.cores.len() as u32);
            }
            self.cores.push(Core { seed, waiting: Vec::new() });
            return Ok(());
        }
    }

    /// Grows the core once, then each waiting seed on top of it. Returns the core's nodes.
    fn finish_waiting(&mut self, core: &Core, index: usize) -> Result<Vec<u32>> {
        let empty = Mark::default();
        self.growth.grow_fully(empty, core.seed)?;
        let nodes = self.blocks.restore(self.growth.nodes_since(empty));
        self.cover(empty, None);
        self.store(nodes.len())?;
        let grown = self.growth.mark();
        for &seed in &core.waiting {
            if !self.covered[seed as usize] {
                self.growth.grow_fully(grown, seed)?;
                self.record(grown, Some(index))?;
            }
        }
        Ok(nodes)
    }

    /// Keeps the community that just grew from the mark.
    fn record(&mut self, from: Mark, core: Option<usize>) -> Result<()> {
        let seed = self.growth.edges_since(from)[0];
        let own = self.blocks.restore(self.growth.nodes_since(from));
        self.cover(from, Some(seed));
        self.store(own.len())?;
        self.found.insert(seed, Part { core, own });
        Ok(())
    }

    /// Rules out as seeds the hyperedges that joined after the mark, and drops their communities.
    fn cover(&mut self, from: Mark, except: Option<u32>) {
        for &edge in self.growth.edges_since(from) {
            if Some(edge) != except && !std::mem::replace(&mut self.covered[edge as usize], true) {
                self.stored -= self.found.remove(&edge).map_or(0, |part| part.own.len());
            }
        }
    }

    fn store(&mut self, members: usize) -> Result<()> {
        self.stored += members;
        if self.stored > MAX_STORED {
            return Err(Error::TooLarge(format!(
                "the first {} communities overlap so much that they hold over {MAX_STORED} \
                 memberships; lower fraction so that they merge, or lower max_size",
                self.found.len()
            )));
        }
        Ok(())
    }
}
