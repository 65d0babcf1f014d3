//! Networks from petgraph's graphs.

use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, NodeIndexable};

use super::{Network, check_count};
use crate::error::Result;

impl Network {
    /// The links of any petgraph graph, directed as it is. It needs the feature `petgraph`.
    ///
    /// Node `i` is the one for which `to_index` gives `i`. The holes of a stable graph are isolated.
    ///
    /// ```
    /// let graph = petgraph::graph::UnGraph::<(), f64>::from_edges([(0, 1, 2.0), (1, 2, 0.5)]);
    /// let network = eddies::Network::from_petgraph(&graph, |edge| *edge.weight())?;
    /// assert_eq!(network, eddies::Network::undirected([(0, 1, 2.0), (1, 2, 0.5)])?);
    /// # Ok::<(), eddies::Error>(())
    /// ```
    pub fn from_petgraph<G>(graph: G, mut weight: impl FnMut(G::EdgeRef) -> f64) -> Result<Self>
    where
        G: IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        check_count(graph.node_bound(), "nodes")?;
        let id = |node| graph.to_index(node) as u32;
        let link = |edge: G::EdgeRef| (id(edge.source()), id(edge.target()), weight(edge));
        let (sources, targets, weights) = graph.edge_references().map(link).collect();
        Self::from_arrays(graph.node_bound(), sources, targets, weights, graph.is_directed())
    }
}
