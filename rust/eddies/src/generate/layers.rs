//! What the multilayer generators return.

use crate::{MultilayerNetwork, Network, Result};

/// Undirected, unweighted links in layers, with the modules they were built from.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct PlantedLayers {
    /// The links, as `[layer, node, node]`.
    pub links: Vec<[u32; 3]>,
    /// `modules[layer][node]` is the module of a state.
    pub modules: Vec<Vec<u32>>,
}

impl PlantedLayers {
    /// The links as a network, on all the nodes.
    pub fn network(&self) -> Result<MultilayerNetwork> {
        let column = |at: usize| self.links.iter().map(|link| link[at]).collect();
        let (num_nodes, weights) =
            (self.modules.first().map_or(0, Vec::len), vec![1.0; self.links.len()]);
        let links = Network::from_arrays(num_nodes, column(1), column(2), weights, false)?;
        MultilayerNetwork::new(links, column(0))
    }

    pub(super) fn push(&mut self, links: impl Iterator<Item = (u32, u32)>, modules: Vec<u32>) {
        let layer = self.modules.len() as u32;
        self.links.extend(links.map(|(a, b)| [layer, a, b]));
        self.modules.push(modules);
    }
}
