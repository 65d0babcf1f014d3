//! What validation needs of each kind of data.

use rand_distr::{Distribution, Poisson};
use rustc_hash::FxHashSet;

use super::randomise::{NullModel, null_model, rewired, shuffled_members};
use super::records::Items;
use super::tuning::{AGGREGATE, FOLDS};
use crate::control::Control;
use crate::data::{
    BipartiteNetwork, DirectedHypergraph, Hypergraph, MultilayerNetwork, Network, StateNetwork,
};
use crate::error::Result;
use crate::flow::{BipartiteWalk, Flow, HypergraphWalk, MultilayerWalk, NetworkWalk};
use crate::random::Random;
use crate::rows::Rows;

/// A kind of data that can be split, resampled and randomised. The crate's own kinds implement it.
///
/// ```
/// use eddies::validate::Data;
/// use eddies::{Control, Network};
///
/// let ring = Network::undirected((0..9).map(|u| (u, (u + 1) % 9, 1.0)))?;
/// let random = ring.randomised(0, 0, &Control::new())?;
/// assert!(random != ring && random.links().len() == 9);
/// # Ok::<(), eddies::Error>(())
/// ```
pub trait Data: Kind {
    /// Bootstrap sample `number` of a seed. Weights that are all whole numbers are counts, and are
    /// drawn from Poisson distributions with those means. Others are multiplied by such a draw
    /// with mean 1. Hyperedges are drawn whole.
    fn resampled(&self, seed: u64, number: u64) -> Self {
        let (mut weights, mut random) = (self.weights(), Random::new(!seed, number));
        let are_counts = weights.iter().all(|weight| weight.fract() == 0.0);
        for weight in &mut weights {
            let (mean, unit) = if are_counts { (*weight, 1.0) } else { (1.0, *weight) };
            let count = Poisson::new(mean).map_or(mean, |counts| counts.sample(random.source()));
            *weight = (count * unit).min(f64::MAX);
        }
        self.reweighted(weights)
    }

    /// The data without the links or hyperedges that weigh less. Samples have other weights, so a
    /// walk's `weight_threshold` belongs here, before they are drawn.
    fn thresholded(&self, threshold: f64) -> Self {
        let kept = |weight: f64| if weight < threshold { 0.0 } else { weight };
        self.reweighted(self.weights().into_iter().map(kept).collect())
    }

    /// Sample `number` of the [null model](Self::null_model), for a seed.
    fn randomised(&self, seed: u64, number: u64, control: &Control) -> Result<Self> {
        self.shuffled(&mut Random::new(!seed, number), control)
    }

    /// What [`randomised`](Self::randomised) keeps, beside sides, direction and layers.
    fn null_model(&self) -> NullModel {
        self.links().map_or(NullModel::Memberships, |(links, layers)| null_model(links, layers))
    }
}

impl<T: Kind> Data for T {}

/// No part of the interface: it cannot be named outside the crate.
pub trait Kind: Sized + Sync {
    /// The options of its flow.
    type Walk: Sync;

    fn walked(&self, walk: &Self::Walk, control: &Control) -> Result<Flow>;
    /// Its links, and the layer of each if it has layers.
    fn links(&self) -> Option<(&Network, &[u32])>;
    fn items<'a>(&'a self, flow: &'a Flow) -> Items<'a>;
    fn reweighted(&self, weights: Vec<f64>) -> Self;
    fn shuffled(&self, random: &mut Random, control: &Control) -> Result<Self>;

    fn weights(&self) -> Vec<f64> {
        self.links().map_or_else(Vec::new, |(links, _)| links.weights.iter().collect())
    }

    /// Whether it has layers whose coupling neither it nor the walk sets.
    fn has_free_coupling(&self, _: &Self::Walk) -> bool {
        false
    }

    /// The flow to search at a relax rate. That of the aggregate has a state for each node.
    fn coupled(&self, walk: &Self::Walk, _relax_rate: f64, control: &Control) -> Result<Flow> {
        self.walked(walk, control)
    }

    /// The number of its records, if they are hyperedges so large that holding out memberships
    /// tests something else than holding out hyperedges: a fold takes several members from each.
    fn large_hyperedges(&self) -> Option<usize> {
        None
    }

    /// The data without the members, by hyperedge and node, that are held out.
    fn without_members(&self, _is_held_out: impl Fn(u32, u32) -> bool) -> Self {
        self.reweighted(self.weights())
    }
}

impl Kind for Network {
    type Walk = NetworkWalk;

    fn walked(&self, walk: &NetworkWalk, control: &Control) -> Result<Flow> {
        self.flow(walk, control)
    }

    fn links(&self) -> Option<(&Network, &[u32])> {
        Some((self, &[]))
    }

    fn items<'a>(&'a self, _: &'a Flow) -> Items<'a> {
        Items::Links { links: self.clone(), contexts: vec![0; self.num_nodes], nodes: None }
    }

    fn reweighted(&self, weights: Vec<f64>) -> Self {
        Self { weights: weights.into(), ..self.clone() }
    }

    fn shuffled(&self, random: &mut Random, control: &Control) -> Result<Self> {
        Ok(rewired(self, &[], !self.directed, random, control)?.0)
    }
}

impl Kind for StateNetwork {
    type Walk = NetworkWalk;

    fn walked(&self, walk: &NetworkWalk, control: &Control) -> Result<Flow> {
        self.flow(walk, control)
    }

    fn links(&self) -> Option<(&Network, &[u32])> {
        Some((&self.links, &[]))
    }

    fn items<'a>(&'a self, flow: &'a Flow) -> Items<'a> {
        self.links.items(flow)
    }

    fn reweighted(&self, weights: Vec<f64>) -> Self {
        Self { links: self.links.reweighted(weights), nodes: self.nodes.clone() }
    }

    fn shuffled(&self, random: &mut Random, control: &Control) -> Result<Self> {
        Ok(Self { links: self.links.shuffled(random, control)?, nodes: self.nodes.clone() })
    }
}

impl Kind for BipartiteNetwork {
    type Walk = BipartiteWalk;

    fn walked(&self, walk: &BipartiteWalk, control: &Control) -> Result<Flow> {
        self.flow_with(walk, control)
    }

    fn links(&self) -> Option<(&Network, &[u32])> {
        Some((&self.network, &[]))
    }

    fn items<'a>(&'a self, _: &'a Flow) -> Items<'a> {
        let sides = (0..self.network.num_nodes).map(|node| u32::from(node >= self.num_left));
        Items::Links { links: self.network.clone(), contexts: sides.collect(), nodes: None }
    }

    fn reweighted(&self, weights: Vec<f64>) -> Self {
        Self { network: self.network.reweighted(weights), ..*self }
    }

    fn shuffled(&self, random: &mut Random, control: &Control) -> Result<Self> {
        Ok(Self { network: rewired(&self.network, &[], false, random, control)?.0, ..*self })
    }
}

impl Kind for MultilayerNetwork {
    type Walk = MultilayerWalk;

    fn walked(&self, walk: &MultilayerWalk, control: &Control) -> Result<Flow> {
        self.flow(walk, control)
    }

    fn links(&self) -> Option<(&Network, &[u32])> {
        Some((&self.links, &self.layers))
    }

    fn items<'a>(&'a self, flow: &'a Flow) -> Items<'a> {
        let index = flow.state_index();
        // A link without weight has no states, and is in no record.
        let states = |ends: &[u32]| {
            let ends = ends.iter().copied().zip(self.layers.iter().copied());
            ends.map(|end| index.get(&end).copied().unwrap_or(0)).collect::<Vec<_>>().into()
        };
        let links = Network {
            num_nodes: flow.num_states(),
            sources: states(&self.links.sources),
            targets: states(&self.links.targets),
            ..self.links.clone()
        };
        // A node in no layer has no degree, so any context will do.
        let contexts = flow.tags().map(|layer| layer.unwrap_or(0)).collect();
        Items::Links { links, contexts, nodes: Some(flow.nodes()) }
    }

    fn has_free_coupling(&self, walk: &MultilayerWalk) -> bool {
        let has_layers = self.layers.windows(2).any(|pair| pair[0] != pair[1]);
        has_layers && self.inter.is_none() && *walk == MultilayerWalk::default()
    }

    fn coupled(&self, walk: &MultilayerWalk, relax_rate: f64, control: &Control) -> Result<Flow> {
        if relax_rate == AGGREGATE {
            return self.aggregate().flow(&NetworkWalk::default(), control);
        }
        self.flow(&walk.relax_rate(relax_rate), control)
    }

    /// An inter-layer link goes with the last link that it could follow.
    fn reweighted(&self, weights: Vec<f64>) -> Self {
        let links = self.links.reweighted(weights);
        let inter = self.inter.as_ref().map(|inter| {
            let arcs = links.arcs(1.0);
            let open: FxHashSet<_> = arcs.map(|(at, node, ..)| (node, self.layers[at])).collect();
            let leads = |node, layer| open.contains(&(node, layer));
            let kept = inter.iter().copied();
            kept.filter(|it| leads(it.node, it.to) && (links.directed || leads(it.node, it.from)))
                .collect()
        });
        Self { links, layers: self.layers.clone(), inter, positions: self.positions.clone() }
    }

    fn shuffled(&self, random: &mut Random, control: &Control) -> Result<Self> {
        let (links, layers) =
            rewired(&self.links, &self.layers, !self.links.directed, random, control)?;
        Ok(Self { links, layers, inter: self.inter.clone(), positions: self.positions.clone() })
    }
}

impl Kind for Hypergraph {
    type Walk = HypergraphWalk;

    fn walked(&self, walk: &HypergraphWalk, control: &Control) -> Result<Flow> {
        self.flow(walk, control)
    }

    fn links(&self) -> Option<(&Network, &[u32])> {
        None
    }

    fn items<'a>(&'a self, _: &'a Flow) -> Items<'a> {
        Items::Hyperedges(self)
    }

    fn reweighted(&self, edge_weights: Vec<f64>) -> Self {
        Self { edge_weights, ..self.clone() }
    }

    fn shuffled(&self, random: &mut Random, control: &Control) -> Result<Self> {
        shuffled_members(self, 2, random, control)
    }

    fn weights(&self) -> Vec<f64> {
        self.edge_weights.clone()
    }

    fn large_hyperedges(&self) -> Option<usize> {
        let squares: f64 = self.edges().map(|members| (members.len() as f64).powi(2)).sum();
        let are_large = squares > (FOLDS * self.edges.items.len()) as f64;
        are_large.then(|| Items::Hyperedges(self).records().len())
    }

    fn without_members(&self, is_held_out: impl Fn(u32, u32) -> bool) -> Self {
        let (mut edges, mut member_weights) = (Rows::default(), Vec::new());
        for (members, edge) in self.edges().zip(0..) {
            let weights = self.member_weights.range(self.edges.range(edge as usize));
            let kept = members.iter().zip(weights).filter(|(node, _)| !is_held_out(edge, **node));
            member_weights.extend(kept.clone().map(|(_, weight)| weight));
            edges.push_row(kept.map(|(&node, _)| node));
        }
        Self { edges, member_weights: member_weights.into(), ..self.clone() }
    }
}

impl Kind for DirectedHypergraph {
    type Walk = NetworkWalk;

    fn walked(&self, walk: &NetworkWalk, control: &Control) -> Result<Flow> {
        self.flow(walk, control)
    }

    fn links(&self) -> Option<(&Network, &[u32])> {
        None
    }

    fn items<'a>(&'a self, _: &'a Flow) -> Items<'a> {
        Items::Directed(self)
    }

    fn reweighted(&self, weights: Vec<f64>) -> Self {
        Self {
            tails: self.tails.reweighted(weights.clone()),
            heads: self.heads.reweighted(weights),
        }
    }

    fn shuffled(&self, random: &mut Random, control: &Control) -> Result<Self> {
        let tails = shuffled_members(&self.tails, 1, random, control)?;
        Ok(Self { tails, heads: shuffled_members(&self.heads, 1, random, control)? })
    }

    fn weights(&self) -> Vec<f64> {
        self.tails.weights()
    }
}
