//! Ordinary, bipartite and state networks.

use std::borrow::Cow;
use std::ops::Range;

use super::{
    Column, MAX_LINKS, NodeWeights, Weights, check_count, check_ids, check_limit, check_weights,
    node_weights,
};
use crate::control::Control;
use crate::error::{Item, Result, require};

/// Weighted links between nodes. Repeated links add up.
///
/// ```
/// let network = eddies::Network::undirected([(0, 1, 1.0), (1, 2, 0.5)])?;
/// assert_eq!(network.num_nodes(), 3);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Network {
    pub(crate) num_nodes: usize,
    pub(crate) sources: Column<u32>,
    pub(crate) targets: Column<u32>,
    pub(crate) weights: Weights,
    pub(crate) directed: bool,
    pub(crate) node_weights: NodeWeights,
}

impl Network {
    /// Two-way links `(node, node, weight)`, on the nodes from 0 to the highest one.
    pub fn undirected(links: impl IntoIterator<Item = (u32, u32, f64)>) -> Result<Self> {
        Self::from_links(links, false)
    }

    /// One-way links `(source, target, weight)`, on the nodes from 0 to the highest one.
    pub fn directed(links: impl IntoIterator<Item = (u32, u32, f64)>) -> Result<Self> {
        Self::from_links(links, true)
    }

    fn from_links(
        links: impl IntoIterator<Item = (u32, u32, f64)>,
        directed: bool,
    ) -> Result<Self> {
        let (sources, targets, weights): (Vec<_>, Vec<_>, _) = links.into_iter().collect();
        let num_nodes = count(&sources).max(count(&targets));
        Self::from_arrays(num_nodes, sources, targets, weights, directed)
    }

    /// One link for each position of the arrays. Nodes without a link are isolated.
    pub fn from_arrays(
        num_nodes: usize,
        sources: Vec<u32>,
        targets: Vec<u32>,
        weights: Vec<f64>,
        directed: bool,
    ) -> Result<Self> {
        let (sources, targets) = (Column::new(sources), Column::new(targets));
        Self::from_columns(num_nodes, sources, targets, weights.into(), directed)
    }

    /// [`from_arrays`](Self::from_arrays) without a copy of arrays that others own.
    #[doc(hidden)]
    pub fn from_columns(
        num_nodes: usize,
        sources: Column<u32>,
        targets: Column<u32>,
        weights: Weights,
        directed: bool,
    ) -> Result<Self> {
        require!(num_nodes > 0, "the network is empty: it has no nodes");
        check_count(num_nodes, "nodes")?;
        check_limit(weights.len(), MAX_LINKS, "links")?;
        check_ids(&sources, weights.len(), num_nodes, "source")?;
        check_ids(&targets, weights.len(), num_nodes, "target")?;
        check_weights(weights.stored(), |at| Item::LinkBetween {
            source: sources[at],
            target: targets[at],
        })?;
        Ok(Self { num_nodes, sources, targets, weights, directed, node_weights: None })
    }

    /// Gives each node a weight, for [`TeleportTo::Nodes`](crate::TeleportTo::Nodes).
    pub fn with_node_weights(self, weights: Vec<f64>) -> Result<Self> {
        Ok(Self { node_weights: node_weights(weights, self.num_nodes)?, ..self })
    }

    /// The same links, with the weight 0 for those under `threshold` and for unwanted self-links.
    pub(crate) fn filtered(&self, self_links: bool, threshold: f64) -> Cow<'_, Self> {
        if self_links && threshold == 0.0 {
            return Cow::Borrowed(self);
        }
        let kept =
            |(u, v, weight)| weight * f64::from(weight >= threshold && (self_links || u != v));
        Cow::Owned(Self { weights: Vec::from_iter(self.links().map(kept)).into(), ..self.clone() })
    }

    /// The number of nodes, isolated ones included.
    pub fn num_nodes(&self) -> usize {
        self.num_nodes
    }

    /// The number of links as given, repeated ones included.
    pub fn num_links(&self) -> usize {
        self.weights.len()
    }

    /// Whether its links lead one way.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// The weight of each node, if any were given.
    pub fn node_weights(&self) -> Option<&[f64]> {
        self.node_weights.as_deref()
    }

    pub(crate) fn bytes(&self) -> usize {
        2 * size_of_val(&self.sources[..]) + size_of_val(self.weights.stored())
    }

    /// Shows a range of the links, as [`links`](Self::links) gives them.
    #[inline(always)]
    pub(crate) fn for_links(
        &self,
        range: Range<usize>,
        control: &Control,
        mut visit: impl FnMut(u32, u32, f64),
    ) -> Result<()> {
        const RUN: usize = 1 << 20;
        for run in range.clone().step_by(RUN).map(|first| first..range.end.min(first + RUN)) {
            control.check()?;
            let ends = self.sources[run.clone()].iter().zip(&self.targets[run.clone()]);
            match self.weights.stored().get(run) {
                Some(weights) => {
                    ends.zip(weights).for_each(|((&a, &b), &weight)| visit(a, b, weight))
                }
                None => ends.for_each(|(&a, &b)| visit(a, b, 1.0)),
            }
        }
        Ok(())
    }

    /// The links as given: `(source, target, weight)`.
    pub fn links(&self) -> impl ExactSizeIterator<Item = (u32, u32, f64)> + Clone {
        let ends = self.sources.iter().zip(self.targets.iter());
        ends.zip(self.weights.iter()).map(|((&source, &target), weight)| (source, target, weight))
    }
}

/// Undirected links between left and right nodes, each side numbered from 0.
///
/// The states of its flow are the left nodes, then the right ones.
#[derive(Debug, Clone, PartialEq)]
pub struct BipartiteNetwork {
    pub(crate) num_left: usize,
    pub(crate) network: Network,
}

impl BipartiteNetwork {
    /// Links `(left, right, weight)`.
    pub fn new(links: impl IntoIterator<Item = (u32, u32, f64)>) -> Result<Self> {
        let (left, right, weights): (Vec<_>, Vec<_>, _) = links.into_iter().collect();
        Self::from_arrays(count(&left), count(&right), left, right, weights)
    }

    /// One link for each position of the arrays.
    pub fn from_arrays(
        num_left: usize,
        num_right: usize,
        left: Vec<u32>,
        mut right: Vec<u32>,
        weights: Vec<f64>,
    ) -> Result<Self> {
        check_count(num_left.saturating_add(num_right), "nodes")?;
        check_ids(&left, weights.len(), num_left, "left node")?;
        check_ids(&right, weights.len(), num_right, "right node")?;
        check_weights(&weights, |at| Item::LinkBetween { source: left[at], target: right[at] })?;
        right.iter_mut().for_each(|node| *node += num_left as u32);
        let network = Network::from_arrays(num_left + num_right, left, right, weights, false)?;
        Ok(Self { num_left, network })
    }

    /// The number of left nodes.
    pub fn num_left(&self) -> usize {
        self.num_left
    }

    /// The number of right nodes.
    pub fn num_right(&self) -> usize {
        self.network.num_nodes - self.num_left
    }

    /// The number of nodes on both sides.
    pub fn num_nodes(&self) -> usize {
        self.network.num_nodes
    }

    /// The number of links as given, repeated ones included.
    pub fn num_links(&self) -> usize {
        self.network.num_links()
    }

    /// The links as given: `(left, right, weight)`.
    pub fn links(&self) -> impl ExactSizeIterator<Item = (u32, u32, f64)> + Clone {
        self.network
            .links()
            .map(|(left, right, weight)| (left, right - self.num_left as u32, weight))
    }
}

/// Links between states, each of which belongs to a physical node.
#[derive(Debug, Clone, PartialEq)]
pub struct StateNetwork {
    pub(crate) nodes: Vec<u32>,
    pub(crate) links: Network,
}

impl StateNetwork {
    /// State `i` of `links` belongs to `nodes[i]`.
    pub fn new(nodes: Vec<u32>, mut links: Network) -> Result<Self> {
        require!(
            links.num_nodes <= nodes.len(),
            "the links use {} states, but only {} are declared",
            links.num_nodes,
            nodes.len()
        );
        check_count(nodes.len(), "states")?;
        check_count(count(&nodes), "nodes")?;
        (links.num_nodes, links.node_weights) = (nodes.len(), None);
        Ok(Self { nodes, links })
    }

    /// The number of states.
    pub fn num_states(&self) -> usize {
        self.nodes.len()
    }

    /// The number of physical nodes.
    pub fn num_nodes(&self) -> usize {
        count(&self.nodes)
    }

    /// The number of links as given, repeated ones included.
    pub fn num_links(&self) -> usize {
        self.links.num_links()
    }

    /// The physical node of each state.
    pub fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    /// The weight of each node, if any were given.
    pub fn node_weights(&self) -> Option<&[f64]> {
        self.links.node_weights()
    }

    /// The links between the states.
    pub fn state_links(&self) -> &Network {
        &self.links
    }

    /// Gives each physical node a weight, for [`TeleportTo::Nodes`](crate::TeleportTo::Nodes).
    pub fn with_node_weights(mut self, weights: Vec<f64>) -> Result<Self> {
        self.links.node_weights = node_weights(weights, count(&self.nodes))?;
        Ok(self)
    }
}

/// How many ids there are from 0 to the highest of these.
pub(crate) fn count(ids: &[u32]) -> usize {
    ids.iter().max().map_or(0, |&last| last as usize + 1)
}
