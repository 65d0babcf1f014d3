//! Layers of cliques.

use super::{MAX_ENTRIES, MAX_NODES, PlantedLayers, check_size};
use crate::error::require;
use crate::random::Random;
use crate::{Control, Result};

/// Layers that each split the nodes into a ring of cliques (after De Domenico et al., 2015).
///
/// From one layer to the next, a clique keeps a chosen share of its nodes and deals the rest out
/// evenly to the other cliques. A module is one clique through all layers.
///
/// ```
/// use eddies::{Control, generate::CliqueLayers};
///
/// let model = CliqueLayers { overlap: 0.75, ..CliqueLayers::default() };
/// let modules = model.generate(1, &Control::new())?.modules;
/// assert_eq!(modules[0].iter().zip(&modules[1]).filter(|(a, b)| a == b).count(), 192);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CliqueLayers {
    /// The share of a clique's nodes that stay in it in the next layer, rounded to whole nodes.
    pub overlap: f64,
    /// The number of layers.
    pub num_layers: usize,
    /// The number of cliques in each layer.
    pub num_cliques: usize,
    /// The number of nodes in each clique.
    pub clique_size: usize,
}

impl Default for CliqueLayers {
    fn default() -> Self {
        Self { overlap: 0.5, num_layers: 2, num_cliques: 8, clique_size: 32 }
    }
}

impl CliqueLayers {
    /// Draws one network.
    pub fn generate(&self, seed: u64, control: &Control) -> Result<PlantedLayers> {
        self.validate()?;
        let mut random = Random::new(seed, 0);
        let mut planted = PlantedLayers::default();
        let size = self.clique_size;
        // Each run of `size` nodes is a clique.
        let mut nodes: Vec<u32> = (0..(self.num_cliques * size) as u32).collect();
        for _ in 0..self.num_layers {
            let (mut links, mut modules) = (Vec::new(), vec![0; nodes.len()]);
            for (at, &node) in nodes.iter().enumerate() {
                control.check()?;
                modules[node as usize] = (at / size) as u32;
                links.extend(nodes[at - at % size..at].iter().map(|&earlier| (earlier, node)));
            }
            nodes.chunks_mut(size).for_each(|clique| random.shuffle(clique));
            let bridge = |start: usize| (nodes[start + 1], nodes[(start + size) % nodes.len()]);
            links.extend((0..nodes.len()).step_by(size).map(bridge));
            planted.push(links.into_iter(), modules);
            nodes = self.deal(nodes, &mut random);
        }
        Ok(planted)
    }

    /// The cliques of the next layer.
    fn deal(&self, mut nodes: Vec<u32>, random: &mut Random) -> Vec<u32> {
        let size = self.clique_size;
        let kept = (self.overlap * size as f64).round() as usize;
        nodes.chunks_mut(size).for_each(|clique| random.shuffle(clique));
        let source = |at: usize| match (at % size).checked_sub(kept) {
            None => at,
            Some(mover) => (at + size * (1 + mover % (self.num_cliques - 1))) % nodes.len(),
        };
        (0..nodes.len()).map(|at| nodes[source(at)]).collect()
    }

    fn validate(&self) -> Result<()> {
        let &Self { overlap, num_layers, num_cliques, clique_size } = self;
        require!((0.0..=1.0).contains(&overlap), "overlap must be from 0 to 1, not {overlap}");
        require!(num_layers >= 1, "num_layers must be 1 or more, not {num_layers}");
        require!(num_cliques >= 2, "num_cliques must be 2 or more, not {num_cliques}");
        require!(clique_size >= 2, "clique_size must be 2 or more, not {clique_size}");
        let settings = "num_layers, num_cliques or clique_size";
        let states = num_layers as f64 * num_cliques as f64 * clique_size as f64;
        check_size(states, MAX_NODES, "states", settings)?;
        check_size(states * (clique_size - 1) as f64 / 2.0, MAX_ENTRIES, "links", settings)
    }
}
