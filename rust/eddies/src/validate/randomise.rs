//! Null models: pairs of links swap their ends until nothing but the degrees is left.

use super::checks::margins::Table;
use super::swaps::{key_of, swap_ends};
use crate::control::Control;
use crate::data::{Hypergraph, Network};
use crate::error::Result;
use crate::random::Random;

/// Rewired counts spread over more links than they came from. So whole weights with a mean above
/// this are taken as plain weights, unless their total is small and few pairs of nodes can be
/// linked: this many for each link, or a few in all.
const MAX_MEAN_COUNT: f64 = 32.0;
const MAX_SMALL_TOTAL: f64 = 2e6;
const FEW_PAIRS: f64 = 4096.0;
/// Counts swap their ends one by one, unless there are more than a few, and over this many for
/// each cell of their table. Redrawing the cells is then faster.
const MAX_SWAPPED_PER_CELL: f64 = 16.0;
const FEW_COUNTS: f64 = 16384.0;

/// What randomised data has in common with the real data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NullModel {
    /// Each node's number of neighbours. Weights stay with their links.
    Degrees,
    /// Each node's summed weight, for weights that are counts and not all equal.
    Strengths,
    /// Each node's number of hyperedges, and each hyperedge's size and weight.
    Memberships,
}

#[derive(Debug, Clone, Copy)]
struct Link {
    layer: u32,
    source: u32,
    target: u32,
    weight: f64,
}

impl Link {
    /// One number, because that sorts faster than three.
    fn key(&self, two_way: bool) -> u128 {
        u128::from(self.layer) << 64 | u128::from(key_of([self.source, self.target], two_way))
    }
}

/// The links by layer, with repeated ones summed.
fn merged(links: impl Iterator<Item = Link>, two_way: bool) -> Vec<Link> {
    let mut links: Vec<Link> = links.filter(|link| link.weight > 0.0).collect();
    links.sort_by_key(|link| link.key(two_way));
    links.dedup_by(|next, kept| {
        let same = next.key(two_way) == kept.key(two_way);
        kept.weight = (kept.weight + if same { next.weight } else { 0.0 }).min(f64::MAX);
        same
    });
    links
}

fn links_of(network: &Network, layers: &[u32]) -> Vec<Link> {
    let layer = |at: usize| layers.get(at).copied().unwrap_or(0);
    let link = |(at, (source, target, weight))| Link { layer: layer(at), source, target, weight };
    merged(network.links().enumerate().map(link), !network.directed)
}

fn model_of(links: &[Link]) -> NullModel {
    let weights = links.iter().filter(|link| link.source != link.target).map(|link| link.weight);
    let differ = weights.clone().zip(weights.clone().skip(1)).any(|(a, b)| a != b);
    if !differ || weights.clone().any(|weight| weight.fract() != 0.0) {
        return NullModel::Degrees;
    }
    let (total, most) = (weights.sum::<f64>(), MAX_MEAN_COUNT * links.len() as f64);
    let pairs = || links.chunk_by(|a, b| a.layer == b.layer).map(possible_pairs).sum::<f64>();
    let are_counts =
        total <= most || (total <= MAX_SMALL_TOTAL && total.min(pairs()) <= most.max(FEW_PAIRS));
    if are_counts { NullModel::Strengths } else { NullModel::Degrees }
}

fn table_of(layer: &[Link], two_way: bool) -> Table {
    Table::new(layer.iter().map(|link| (link.source, link.target)), two_way)
}

/// About how many pairs of a layer's nodes a sample can link.
fn possible_pairs(layer: &[Link]) -> f64 {
    let table = table_of(layer, false);
    if table.has_two_sides() { table.cells() } else { table_of(layer, true).cells() / 2.0 }
}

pub fn null_model(network: &Network, layers: &[u32]) -> NullModel {
    model_of(&links_of(network, layers))
}

/// Randomises each layer, and returns the links with their layers. Self-links stay, and no new one
/// forms. Only if links are `two_way` can a source become a target.
pub fn rewired(
    network: &Network,
    layers: &[u32],
    two_way: bool,
    random: &mut Random,
    control: &Control,
) -> Result<(Network, Vec<u32>)> {
    let links = links_of(network, layers);
    let by_strength = model_of(&links) == NullModel::Strengths;
    let (loops, mut links): (Vec<Link>, Vec<Link>) =
        links.iter().partition(|it| it.source == it.target);
    if by_strength {
        let layers = links.chunk_by(|a, b| a.layer == b.layer);
        let layers = layers.map(|layer| rewired_counts(layer, two_way, random, control));
        links = layers.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
    } else {
        for layer in links.chunk_by_mut(|a, b| a.layer == b.layer) {
            swap_links(layer, two_way, false, random, control)?;
        }
    }
    let links = merged(links.into_iter().chain(loops), two_way);
    let (layers, sources, targets, weights) =
        links.iter().map(|link| (link.layer, link.source, link.target, link.weight)).collect();
    let random =
        Network::from_arrays(network.num_nodes, sources, targets, weights, network.directed);
    Ok((Network { node_weights: network.node_weights.clone(), ..random? }, layers))
}

/// Random counts for one layer, with each node's total kept.
fn rewired_counts(
    links: &[Link],
    two_way: bool,
    random: &mut Random,
    control: &Control,
) -> Result<Vec<Link>> {
    let (layer, total) = (links[0].layer, links.iter().map(|link| link.weight).sum::<f64>());
    let is_dense = |cells: f64| total > FEW_COUNTS.max(MAX_SWAPPED_PER_CELL * cells);
    let table = is_dense(links.len() as f64).then(|| table_of(links, two_way));
    if let Some(table) = table.filter(|table| is_dense(table.cells())) {
        let counts = links.iter().map(|link| (link.source, link.target, link.weight));
        let link = |(source, target, weight)| Link { layer, source, target, weight };
        return Ok(table.redrawn(counts, random, control)?.into_iter().map(link).collect());
    }
    let units = |&link: &Link| vec![Link { weight: 1.0, ..link }; link.weight as usize];
    let mut units = Vec::from_iter(links.iter().flat_map(units));
    swap_links(&mut units, two_way, true, random, control)?;
    Ok(merged(units.into_iter(), two_way))
}

/// Nodes swap hyperedges, and take their weights along. One needs the `fewest` members to count.
pub fn shuffled_members(
    data: &Hypergraph,
    fewest: usize,
    random: &mut Random,
    control: &Control,
) -> Result<Hypergraph> {
    // Hyperedges are numbered after the nodes, so that no membership looks like a self-link.
    let first_edge = data.num_nodes as u32;
    let (mut moving, mut idle) = (Vec::new(), Vec::new());
    for (edge, members) in data.edges().enumerate() {
        let weights = data.member_weights.range(data.edges.range(edge));
        let carries = members.len() >= fewest && data.edge_weights[edge] > 0.0;
        let target = first_edge + edge as u32;
        let link = |(&source, weight)| Link { layer: 0, source, target, weight };
        if carries { &mut moving } else { &mut idle }.extend(members.iter().zip(weights).map(link));
    }
    swap_links(&mut moving, false, false, random, control)?;
    moving.append(&mut idle);
    moving.sort_by_key(|link| link.target);
    let (members, weights) = moving.iter().map(|link| (link.source, link.weight)).collect();
    let offsets = data.edges.offsets.clone();
    let random = Hypergraph::from_arrays(
        data.num_nodes,
        offsets,
        members,
        weights,
        data.edge_weights.clone(),
    );
    Ok(Hypergraph { node_weights: data.node_weights.clone(), ..random? })
}

/// Each weight stays where its link stood.
fn swap_links(
    links: &mut [Link],
    two_way: bool,
    may_repeat: bool,
    random: &mut Random,
    control: &Control,
) -> Result<()> {
    let mut ends = Vec::from_iter(links.iter().map(|link| [link.source, link.target]));
    swap_ends(&mut ends, two_way, may_repeat, random, control)?;
    links.iter_mut().zip(ends).for_each(|(link, ends)| [link.source, link.target] = ends);
    Ok(())
}
