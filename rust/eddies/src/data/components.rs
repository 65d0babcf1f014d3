//! The largest connected component of each kind of data.

use super::{
    BipartiteNetwork, Column, DirectedHypergraph, Hypergraph, InterLink, Labels, MultilayerNetwork,
    Network, NodeWeights, StateNetwork,
};
use crate::forest::Forest;
use crate::rows::Rows;

/// The part of some data with the most nodes that positive weights connect, whatever their
/// direction. Of equally large parts it is the one with the first node.
///
/// ```
/// let network = eddies::Network::undirected([(0, 1, 1.0), (2, 3, 1.0), (3, 4, 1.0)])?;
/// let largest = network.largest_component();
/// assert_eq!((largest.nodes, largest.items), (vec![2, 3, 4], vec![1, 2]));
/// assert_eq!(Vec::from_iter(largest.data.links()), [(0, 1, 1.0), (1, 2, 1.0)]);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Component<D> {
    /// The part, with its nodes numbered from 0 in their old order.
    pub data: D,
    /// The old number of each of its nodes.
    pub nodes: Vec<u32>,
    /// The old position of each of its links or hyperedges.
    pub items: Vec<usize>,
}

/// The nodes of the largest component that some pairs of nodes connect, in rising order.
pub fn largest_component(num_nodes: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Vec<u32> {
    let (forest, nodes) = (Forest::new(num_nodes), 0..num_nodes as u32);
    pairs.for_each(|(a, b)| forest.merge(a, b));
    let mut sizes = vec![0u32; num_nodes];
    nodes.clone().for_each(|node| sizes[forest.root(node) as usize] += 1);
    let largest = nodes.clone().rev().max_by_key(|&root| sizes[root as usize]);
    nodes.filter(|&node| Some(forest.root(node)) == largest).collect()
}

/// By old number: the new one of each node that is kept.
fn new_ids(num_nodes: usize, kept: &[u32]) -> Vec<Option<u32>> {
    let mut ids = vec![None; num_nodes];
    kept.iter().zip(0..).for_each(|(&node, id)| ids[node as usize] = Some(id));
    ids
}

fn weights_of(weights: &NodeWeights, kept: &[u32]) -> NodeWeights {
    let weights = weights.as_ref()?;
    Some(Column::new(Vec::from_iter(kept.iter().map(|&node| weights[node as usize]))))
}

impl Network {
    /// Its largest [`Component`].
    pub fn largest_component(&self) -> Component<Self> {
        let pairs = self.links().filter(|link| link.2 > 0.0).map(|(u, v, _)| (u, v));
        let nodes = largest_component(self.num_nodes, pairs);
        let ids = new_ids(self.num_nodes, &nodes);
        let inside = |(item, (u, v, weight)): (usize, (u32, u32, f64))| {
            Some((item, ids[u as usize]?, ids[v as usize]?, weight))
        };
        let (items, sources, targets, weights): (_, Vec<_>, Vec<_>, Vec<_>) =
            self.links().enumerate().filter_map(inside).collect();
        let data = Self {
            num_nodes: nodes.len(),
            sources: sources.into(),
            targets: targets.into(),
            weights: weights.into(),
            directed: self.directed,
            node_weights: weights_of(&self.node_weights, &nodes),
        };
        Component { data, nodes, items }
    }
}

impl BipartiteNetwork {
    /// Its largest [`Component`], in whose `nodes` the right ones are numbered after the left.
    pub fn largest_component(&self) -> Component<Self> {
        let Component { data: network, nodes, items } = self.network.largest_component();
        let num_left = nodes.partition_point(|&node| (node as usize) < self.num_left);
        Component { data: Self { num_left, network }, nodes, items }
    }
}

impl StateNetwork {
    /// The largest [`Component`] of its states, which are that component's `nodes`. The physical
    /// nodes that are left are numbered from 0 in their old order too.
    pub fn largest_component(&self) -> Component<Self> {
        let plain = Network { node_weights: None, ..self.links.clone() };
        let Component { data: mut links, nodes: states, items } = plain.largest_component();
        let old = Vec::from_iter(states.iter().map(|&state| self.nodes[state as usize]));
        let mut rising = old.clone();
        rising.sort_unstable();
        let mut kept = Labels::from_iter(rising);
        links.node_weights = weights_of(&self.links.node_weights, kept.as_slice());
        Component { data: Self { nodes: kept.ids(old), links }, nodes: states, items }
    }
}

impl MultilayerNetwork {
    /// The largest [`Component`] of its aggregate, in every layer. The layers keep their numbers.
    pub fn largest_component(&self) -> Component<Self> {
        let Component { data: links, nodes, items } = self.links.largest_component();
        let ids = new_ids(self.links.num_nodes, &nodes);
        let inside = |link: &InterLink| Some(InterLink { node: ids[link.node as usize]?, ..*link });
        let inter = Vec::from_iter(self.inter.iter().flatten().filter_map(inside));
        let inter = (!inter.is_empty()).then_some(inter);
        let layers = items.iter().map(|&item| self.layers[item]).collect();
        let data = Self { links, layers, inter, positions: self.positions.clone() };
        Component { data, nodes, items }
    }
}

impl Hypergraph {
    /// Its largest [`Component`].
    pub fn largest_component(&self) -> Component<Self> {
        let Component { data: [data], nodes, items } = largest_of_sides([self]);
        Component { data, nodes, items }
    }
}

impl DirectedHypergraph {
    /// Its largest [`Component`]. A hyperedge with an empty side connects nothing.
    pub fn largest_component(&self) -> Component<Self> {
        let Component { data: [tails, heads], nodes, items } =
            largest_of_sides([&self.tails, &self.heads]);
        Component { data: Self { tails, heads }, nodes, items }
    }
}

/// For hyperedges that each have members on all of these sides.
fn largest_of_sides<const N: usize>(sides: [&Hypergraph; N]) -> Component<[Hypergraph; N]> {
    let (first, edges) = (sides[0], 0..sides[0].num_edges());
    let members = |edge: usize| sides.into_iter().flat_map(move |side| &side.edges[edge]).copied();
    let has_flow = |&edge: &usize| {
        first.edge_weights[edge] > 0.0 && sides.iter().all(|side| !side.edges[edge].is_empty())
    };
    let star = |edge: usize| members(edge).map(move |node| (first.edges[edge][0], node));
    let nodes = largest_component(first.num_nodes, edges.clone().filter(has_flow).flat_map(star));
    let ids = new_ids(first.num_nodes, &nodes);
    let is_inside = |&edge: &usize| {
        members(edge).next().is_some() && members(edge).all(|node| ids[node as usize].is_some())
    };
    let items = Vec::from_iter(edges.filter(is_inside));
    let part = |side: &Hypergraph| {
        let (mut edges, mut member_weights) = (Rows::default(), Vec::new());
        for &edge in &items {
            edges.push_row(side.edges[edge].iter().filter_map(|&node| ids[node as usize]));
            member_weights.extend(side.member_weights.range(side.edges.range(edge)));
        }
        Hypergraph {
            num_nodes: nodes.len(),
            edges,
            member_weights: member_weights.into(),
            edge_weights: items.iter().map(|&edge| side.edge_weights[edge]).collect(),
            node_weights: weights_of(&side.node_weights, &nodes),
        }
    };
    Component { data: sides.map(part), nodes, items }
}
