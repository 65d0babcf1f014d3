//! Hyperedges that lead from some nodes to others.

use super::Hypergraph;
use crate::error::{Result, require};

/// A hypergraph whose hyperedges each lead from a tail to a head. A node may be in both.
///
/// ```
/// use eddies::{Control, DirectedHypergraph, NetworkWalk};
///
/// let reactions = DirectedHypergraph::new([(vec![0, 1], vec![2]), (vec![2], vec![0, 1])])?;
/// let flow = reactions.flow(&NetworkWalk::default(), &Control::new())?;
/// assert_eq!(flow.num_relays(), 2);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct DirectedHypergraph {
    /// It holds the weights of the nodes. Both sides hold those of the hyperedges.
    pub(crate) tails: Hypergraph,
    pub(crate) heads: Hypergraph,
}

impl DirectedHypergraph {
    /// Unweighted hyperedges `(tail, head)`, on the nodes from 0 to the highest member.
    pub fn new<E: IntoIterator<Item = u32>>(
        edges: impl IntoIterator<Item = (E, E)>,
    ) -> Result<Self> {
        let (tails, heads): (Vec<_>, Vec<_>) = edges.into_iter().unzip();
        let listed = |side: Vec<E>| Vec::from_iter(side.into_iter().map(Vec::from_iter));
        let (tails, heads) = (listed(tails), listed(heads));
        for (edge, (tail, head)) in tails.iter().zip(&heads).enumerate() {
            require!(!head.is_empty(), "hyperedge {edge} has no head");
            require!(!tail.is_empty(), "hyperedge {edge} has no tail");
        }
        Self::from_sides(Hypergraph::new(tails)?, Hypergraph::new(heads)?)
    }

    /// Hyperedge `e` leads from hyperedge `e` of `tails` to that of `heads`. The members keep
    /// their weights. The weights of the hyperedges are those in `tails`.
    /// A hyperedge with an empty side is kept, and carries no flow.
    pub fn from_sides(mut tails: Hypergraph, mut heads: Hypergraph) -> Result<Self> {
        let (from, to) = (tails.num_edges(), heads.num_edges());
        require!(from == to, "there are {from} tails for {to} heads");
        let num_nodes = tails.num_nodes.max(heads.num_nodes);
        (tails.num_nodes, heads.num_nodes, tails.node_weights) = (num_nodes, num_nodes, None);
        heads.edge_weights.clone_from(&tails.edge_weights);
        Ok(Self { tails, heads })
    }

    /// Gives each node a weight, for [`TeleportTo::Nodes`](crate::TeleportTo::Nodes).
    pub fn with_node_weights(self, weights: Vec<f64>) -> Result<Self> {
        Ok(Self { tails: self.tails.with_node_weights(weights)?, ..self })
    }

    /// The number of nodes, isolated ones included.
    pub fn num_nodes(&self) -> usize {
        self.tails.num_nodes
    }

    /// The number of hyperedges.
    pub fn num_edges(&self) -> usize {
        self.tails.num_edges()
    }

    /// The weight of each hyperedge.
    pub fn edge_weights(&self) -> &[f64] {
        self.tails.edge_weights()
    }

    /// The weight of each node, if any were given.
    pub fn node_weights(&self) -> Option<&[f64]> {
        self.tails.node_weights()
    }

    /// The tails, with their members' weights.
    pub fn tails(&self) -> &Hypergraph {
        &self.tails
    }

    /// The heads, with their members' weights.
    pub fn heads(&self) -> &Hypergraph {
        &self.heads
    }

    /// The tail and the head of each hyperedge.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (&[u32], &[u32])> {
        self.tails.edges().zip(self.heads.edges())
    }
}
