//! What the multilayer generators return.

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
    pub(super) fn push(&mut self, links: impl Iterator<Item = (u32, u32)>, modules: Vec<u32>) {
        let layer = self.modules.len() as u32;
        self.links.extend(links.map(|(a, b)| [layer, a, b]));
        self.modules.push(modules);
    }
}
