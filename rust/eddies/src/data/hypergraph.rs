//! Weighted hyperedges with hyperedge-dependent node weights.

use super::{NodeWeights, Weights, check_count, check_weights, node_weights};
use crate::error::{Item, Result, require};
use crate::rows::Rows;

/// A hypergraph. A member repeated in a hyperedge counts once, with its first weight.
///
/// ```
/// let hypergraph = eddies::Hypergraph::new([vec![0, 1, 2], vec![2, 3, 3]])?;
/// assert_eq!(hypergraph.num_nodes(), 4);
/// assert_eq!(hypergraph.edge(1), Some(&[2, 3][..]));
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Hypergraph {
    pub(crate) num_nodes: usize,
    pub(crate) edges: Rows<u32>,
    /// Parallel to `edges.items`.
    pub(crate) member_weights: Weights,
    pub(crate) edge_weights: Vec<f64>,
    pub(crate) node_weights: NodeWeights,
}

impl Hypergraph {
    /// Unweighted hyperedges, on the nodes from 0 to the highest member.
    pub fn new<E: IntoIterator<Item = u32>>(edges: impl IntoIterator<Item = E>) -> Result<Self> {
        Self::weighted(edges.into_iter().map(|edge| (1.0, edge.into_iter().map(|u| (u, 1.0)))))
    }

    /// Hyperedges as `(weight, [(member, weight in this hyperedge), ...])`.
    pub fn weighted<E: IntoIterator<Item = (u32, f64)>>(
        edges: impl IntoIterator<Item = (f64, E)>,
    ) -> Result<Self> {
        let (mut rows, mut member_weights, mut edge_weights) = (Rows::default(), vec![], vec![]);
        for (weight, members) in edges {
            edge_weights.push(weight);
            rows.push_row(members.into_iter().map(|(member, weight)| {
                member_weights.push(weight);
                member
            }));
        }
        let num_nodes = rows.items.iter().max().map_or(0, |&last| last as usize + 1);
        Self::from_arrays(num_nodes, rows.offsets, rows.items, member_weights, edge_weights)
    }

    /// Hyperedge `e` holds `members[offsets[e]..offsets[e + 1]]`, weighted by the same range of
    /// `member_weights`. Nodes below `num_nodes` that are in no hyperedge are isolated.
    pub fn from_arrays(
        num_nodes: usize,
        offsets: Vec<usize>,
        members: Vec<u32>,
        mut member_weights: Vec<f64>,
        edge_weights: Vec<f64>,
    ) -> Result<Self> {
        require!(num_nodes > 0, "the hypergraph is empty: it has no nodes");
        check_count(num_nodes, "nodes")?;
        check_count(edge_weights.len(), "hyperedges")?;
        check_count(members.len(), "memberships")?;
        require!(
            offsets.len() == edge_weights.len() + 1
                && offsets[0] == 0
                && offsets.is_sorted()
                && offsets.last() == Some(&members.len()),
            "offsets must rise from 0 to the {} memberships, one step for each of {} hyperedges",
            members.len(),
            edge_weights.len()
        );
        require!(
            member_weights.len() == members.len(),
            "there are {} member weights for {} memberships",
            member_weights.len(),
            members.len()
        );
        let membership = |at: usize| {
            let hyperedge = offsets.partition_point(|&start| start <= at) - 1;
            Item::Membership { node: members[at], hyperedge }
        };
        for (at, &member) in members.iter().enumerate() {
            require!(
                (member as usize) < num_nodes,
                "{} is not one of the {num_nodes} nodes",
                membership(at)
            );
        }
        check_weights(&edge_weights, Item::Hyperedge)?;
        check_weights(&member_weights, membership)?;
        let mut edges = Rows { offsets, items: members };
        drop_repeated_members(num_nodes, &mut edges, &mut member_weights);
        Ok(Self {
            num_nodes,
            edges,
            member_weights: member_weights.into(),
            edge_weights,
            node_weights: None,
        })
    }

    /// Gives each node a weight, for [`TeleportTo::Nodes`](crate::TeleportTo::Nodes).
    pub fn with_node_weights(self, weights: Vec<f64>) -> Result<Self> {
        Ok(Self { node_weights: node_weights(weights, self.num_nodes)?, ..self })
    }

    /// The number of nodes, isolated ones included.
    pub fn num_nodes(&self) -> usize {
        self.num_nodes
    }

    /// The number of hyperedges, empty and singleton ones included.
    pub fn num_edges(&self) -> usize {
        self.edges.len()
    }

    /// The summed sizes of the hyperedges.
    pub fn num_memberships(&self) -> usize {
        self.edges.items.len()
    }

    /// The weight of each hyperedge.
    pub fn edge_weights(&self) -> &[f64] {
        &self.edge_weights
    }

    /// The weights of one hyperedge's members in it, if it exists.
    pub fn member_weights(&self, edge: usize) -> Option<impl ExactSizeIterator<Item = f64>> {
        (edge < self.num_edges()).then(|| self.member_weights.range(self.edges.range(edge)))
    }

    /// The weight of each node, if any were given.
    pub fn node_weights(&self) -> Option<&[f64]> {
        self.node_weights.as_deref()
    }

    /// The members of one hyperedge, if it exists.
    pub fn edge(&self, edge: usize) -> Option<&[u32]> {
        (edge < self.num_edges()).then(|| &self.edges[edge])
    }

    /// The members of each hyperedge.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.edges.iter()
    }
}

fn drop_repeated_members(num_nodes: usize, edges: &mut Rows<u32>, weights: &mut Vec<f64>) {
    let mut last_seen_in = vec![0u32; num_nodes];
    let (mut start, mut kept) = (0, 0);
    for edge in 1..=edges.len() {
        for at in start..edges.offsets[edge] {
            let member = edges.items[at];
            if last_seen_in[member as usize] != edge as u32 {
                last_seen_in[member as usize] = edge as u32;
                edges.items[kept] = member;
                weights[kept] = weights[at];
                kept += 1;
            }
        }
        start = std::mem::replace(&mut edges.offsets[edge], kept);
    }
    edges.items.truncate(kept);
    weights.truncate(kept);
}
