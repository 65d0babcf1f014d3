//! Networks whose links lie in layers.

use super::{Network, check_count, check_ids, check_weights, count};
use crate::error::{Item, Result, require};

/// Intra-layer links on one set of nodes, with explicit inter-layer links or without.
///
/// ```
/// use eddies::{MultilayerNetwork, Network};
///
/// let links = Network::undirected([(0, 1, 1.0), (1, 2, 1.0)])?;
/// let network = MultilayerNetwork::new(links, vec![0, 1])?.with_inter_links([(0, 1, 1, 0.5)])?;
/// assert_eq!(network.aggregate().num_nodes(), 3);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct MultilayerNetwork {
    pub(crate) links: Network,
    pub(crate) layers: Vec<u32>,
    pub(crate) inter: Option<Vec<InterLink>>,
    /// By layer. Empty if the number of a layer is its position.
    pub(crate) positions: Vec<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct InterLink {
    pub from: u32,
    pub node: u32,
    pub to: u32,
    pub weight: f64,
}

impl MultilayerNetwork {
    /// Link `i` of `links` lies in `layers[i]`.
    pub fn new(links: Network, layers: Vec<u32>) -> Result<Self> {
        check_count(layers.len(), "links in layers")?;
        check_count(count(&layers), "layers")?;
        check_ids(&layers, links.weights.len(), usize::MAX, "layer")?;
        Ok(Self { links, layers, inter: None, positions: Vec::new() })
    }

    /// Couples the layers by links `(layer, node, other layer, weight)` in place of a relax rate.
    pub fn with_inter_links(
        mut self,
        links: impl IntoIterator<Item = (u32, u32, u32, f64)>,
    ) -> Result<Self> {
        let (from, nodes, to, weights): (Vec<_>, Vec<_>, Vec<_>, Vec<_>) =
            links.into_iter().collect();
        check_count(weights.len(), "inter-layer links")?;
        check_count(count(&from).max(count(&to)), "layers")?;
        check_ids(&nodes, weights.len(), self.links.num_nodes, "node")?;
        check_weights(&weights, |at| Item::InterLink {
            from: from[at],
            node: nodes[at],
            to: to[at],
        })?;
        let link =
            |at| InterLink { from: from[at], node: nodes[at], to: to[at], weight: weights[at] };
        self.inter = Some((0..weights.len()).map(link).collect());
        Ok(self)
    }

    /// Gives each layer the position that relax limits count in. By default it is its number.
    pub fn with_layer_positions(self, positions: Vec<u32>) -> Result<Self> {
        let (given, layers) = (positions.len(), count(&self.layers));
        require!(given >= layers, "there are {given} positions for {layers} layers");
        Ok(Self { positions, ..self })
    }

    /// Gives each node a weight, for [`TeleportTo::Nodes`](crate::TeleportTo::Nodes).
    pub fn with_node_weights(self, weights: Vec<f64>) -> Result<Self> {
        Ok(Self { links: self.links.with_node_weights(weights)?, ..self })
    }

    /// The number of nodes, isolated ones included.
    pub fn num_nodes(&self) -> usize {
        self.links.num_nodes
    }

    /// The number of layers, from 0 to the highest that has a link.
    pub fn num_layers(&self) -> usize {
        let ends = self.inter_links().map(|(from, _, to, _)| from.max(to) as usize + 1);
        ends.fold(count(&self.layers), usize::max)
    }

    /// The number of intra-layer links as given.
    pub fn num_links(&self) -> usize {
        self.links.num_links()
    }

    /// Whether its links lead one way.
    pub fn is_directed(&self) -> bool {
        self.links.directed
    }

    /// The weight of each node, if any were given.
    pub fn node_weights(&self) -> Option<&[f64]> {
        self.links.node_weights()
    }

    /// The intra-layer links as given: `(layer, source, target, weight)`.
    pub fn links(&self) -> impl ExactSizeIterator<Item = (u32, u32, u32, f64)> + Clone {
        self.layers
            .iter()
            .zip(self.links.links())
            .map(|(&layer, (u, v, weight))| (layer, u, v, weight))
    }

    /// The inter-layer links as given: `(layer, node, other layer, weight)`.
    pub fn inter_links(&self) -> impl ExactSizeIterator<Item = (u32, u32, u32, f64)> + Clone {
        let links = self.inter.as_deref().unwrap_or_default();
        links.iter().map(|link| (link.from, link.node, link.to, link.weight))
    }

    /// The layer of each link of the [`aggregate`](Self::aggregate).
    pub fn layers(&self) -> &[u32] {
        &self.layers
    }

    /// The intra-layer links without their layers.
    pub fn aggregate(&self) -> &Network {
        &self.links
    }
}
