//! Random modular hypergraphs.

use super::{MAX_ENTRIES, MAX_NODES, blocks, check_size, draw, unweighted};
use crate::error::require;
use crate::random::Random;
use crate::rows::Rows;
use crate::{Control, Hypergraph, Result};

/// Random hyperedges inside blocks of nodes, and noise across them (Kovács et al., 2025).
///
/// ```
/// use eddies::{Control, generate::ModularHypergraph, percolation::percolate_large};
///
/// let control = Control::new();
/// let planted = ModularHypergraph::default().generate(1, &control)?;
/// assert_eq!(planted.hypergraph.num_edges(), 3 * 500 + 3 * 50);
/// assert_eq!(percolate_large(&planted.hypergraph, 6, 2, &control)?.len(), 10);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct ModularHypergraph {
    /// The number of nodes.
    pub num_nodes: usize,
    /// The number of blocks of consecutive nodes. Their sizes differ by one at most.
    pub num_communities: usize,
    /// For each of these sizes, a block gets as many hyperedges as it has nodes.
    pub sizes: Vec<usize>,
    /// For each of these sizes, `noise * num_nodes` hyperedges are drawn from all nodes.
    pub noise_sizes: Vec<usize>,
    /// The amount of noise: 0.1 is the paper's 10 percent.
    pub noise: f64,
}

/// A hypergraph with the communities it was built from.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PlantedHypergraph {
    /// The hyperedges of each block in turn, then the noise.
    pub hypergraph: Hypergraph,
    /// The block of each node.
    pub communities: Vec<u32>,
}

impl Default for ModularHypergraph {
    fn default() -> Self {
        let (sizes, noise_sizes) = (vec![6, 7, 8], vec![3, 4, 5]);
        Self { num_nodes: 500, num_communities: 10, sizes, noise_sizes, noise: 0.1 }
    }
}

impl ModularHypergraph {
    /// Draws one hypergraph.
    pub fn generate(&self, seed: u64, control: &Control) -> Result<PlantedHypergraph> {
        self.validate()?;
        let mut random = Random::new(seed, 0);
        let mut edges = Rows::default();
        let mut add = |pool: &mut [u32], sizes: &[usize], count: usize| -> Result<()> {
            for &size in sizes {
                for _ in 0..count {
                    control.check()?;
                    edges.push_row(draw(pool, size, &mut random).iter().copied());
                }
            }
            Ok(())
        };
        let mut nodes: Vec<u32> = (0..self.num_nodes as u32).collect();
        let mut communities = Vec::with_capacity(self.num_nodes);
        for (block, community) in blocks(self.num_nodes, self.num_communities).zip(0..) {
            communities.resize(block.end, community);
            add(&mut nodes[block.clone()], &self.sizes, block.len())?;
        }
        add(&mut nodes, &self.noise_sizes, self.noise_per_size() as usize)?;
        Ok(PlantedHypergraph { hypergraph: unweighted(self.num_nodes, edges)?, communities })
    }

    fn noise_per_size(&self) -> f64 {
        (self.noise * self.num_nodes as f64).round()
    }

    fn validate(&self) -> Result<()> {
        let &Self { num_nodes, num_communities, noise, .. } = self;
        require!(num_nodes >= 2, "num_nodes must be 2 or more, not {num_nodes}");
        require!(
            (1..=num_nodes / 2).contains(&num_communities),
            "num_communities must be from 1 to {} (half of num_nodes), not {num_communities}",
            num_nodes / 2
        );
        require!(noise.is_finite() && noise >= 0.0, "noise must be 0 or more, not {noise}");
        require!(!self.sizes.is_empty(), "sizes must hold at least one size");
        let smallest = num_nodes / num_communities;
        for size in &self.sizes {
            require!(
                (2..=smallest).contains(size),
                "sizes must be from 2 to {smallest} (the smallest community), not {size}"
            );
        }
        for size in &self.noise_sizes {
            require!(
                noise == 0.0 || (2..=num_nodes).contains(size),
                "noise_sizes must be from 2 to {num_nodes} (num_nodes), not {size}"
            );
        }
        let sum = |sizes: &[usize]| sizes.iter().map(|&size| size as f64).sum::<f64>();
        let memberships =
            num_nodes as f64 * sum(&self.sizes) + self.noise_per_size() * sum(&self.noise_sizes);
        check_size(num_nodes as f64, MAX_NODES, "nodes", "num_nodes")?;
        check_size(memberships, MAX_ENTRIES, "memberships", "num_nodes, the sizes or the noise")
    }
}
