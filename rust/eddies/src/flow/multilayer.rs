//! Flows on multilayer networks.

use super::matrix::MatrixBuilder;
use super::rates::{Walk, check_share};
use super::{
    DEFAULT_TELEPORTATION, Flow, Grouping, Sides, States, TeleportTo, Teleportation, weight_unit,
};
use crate::control::Control;
use crate::error::{Result, require};
use crate::graph::{InterLink, MultilayerNetwork};
use crate::options::options;
use crate::rows::Rows;
use crate::sparse::{Entry, NONE, Sparse, entry, total};

const DEFAULT_RELAX_RATE: f64 = 0.15;

/// How to walk a [`MultilayerNetwork`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MultilayerWalk {
    relax_rate: Option<f64>,
    teleportation: f64,
    teleport_to: TeleportTo,
}

impl Default for MultilayerWalk {
    fn default() -> Self {
        Self {
            relax_rate: None,
            teleportation: DEFAULT_TELEPORTATION,
            teleport_to: TeleportTo::Links,
        }
    }
}

options! {
    MultilayerWalk {
        /// The probability to choose among a node's links in all layers, 0.15 by default.
        /// A network with inter-layer links takes none.
        relax_rate: f64,
        /// The probability to teleport in a step, 0.15 by default.
        teleportation: f64,
        /// Where teleportation lands.
        teleport_to: TeleportTo,
    }
}

/// The layers of each node, in rising order. A state is a position among all of them.
struct Layers(Rows<u32>);

impl Layers {
    fn of(network: &MultilayerNetwork, inter: &[InterLink]) -> Self {
        let ends =
            network.links.links().zip(network.layers.iter()).filter(|(link, _)| link.2 > 0.0);
        let ends =
            ends.flat_map(|((source, target, _), &layer)| [(source, layer), (target, layer)]);
        let ends = ends.chain(inter.iter().map(|link| (link.node, link.from)));
        let mut repeated = Rows::group(network.links.num_nodes, ends);
        let mut layers = Rows::default();
        for node in 0..repeated.len() {
            let range = repeated.range(node);
            let own = &mut repeated.items[range];
            own.sort_unstable();
            let stateless = own.is_empty().then_some(NONE);
            layers.push_row(own.chunk_by(|a, b| a == b).map(|same| same[0]).chain(stateless));
        }
        Self(layers)
    }

    fn state(&self, node: u32, layer: u32) -> Option<u32> {
        let rank = self.0[node as usize].binary_search(&layer).ok()?;
        Some((self.0.offsets[node as usize] + rank) as u32)
    }

    fn into_states(self) -> States {
        let nodes = self.0.iter().zip(0..).flat_map(|(own, node)| own.iter().map(move |_| node));
        States { nodes: nodes.collect(), tags: self.0.items, sides: Sides::One }
    }
}

impl MultilayerNetwork {
    /// The flow of a random walk within and across layers. Its memory is linear in the links.
    ///
    /// The states are the pairs of a node and a layer that have a link, and one without a layer for
    /// each isolated node.
    pub fn flow(&self, options: &MultilayerWalk, control: &Control) -> Result<Flow> {
        let &MultilayerWalk { relax_rate, teleportation: rate, teleport_to } = options;
        require!(
            relax_rate.is_none() || self.inter.is_none(),
            "a relax rate cannot be given together with inter-layer links; drop one of them"
        );
        let relax_rate = relax_rate.unwrap_or(DEFAULT_RELAX_RATE);
        check_share("relax_rate", relax_rate)?;
        check_share("teleportation", rate)?;
        control.install(|| {
            let inter = self.inter_arcs();
            let weights = self.links.weights.iter();
            let unit = weight_unit(weights.chain(inter.iter().map(|link| link.weight)));
            let layers = Layers::of(self, &inter);
            control.check()?;
            let intra = self.intra(&layers, unit, control)?;
            let walk = match self.inter {
                Some(_) => coupled(&intra, &layers, &inter, unit)?,
                None => relaxed(&intra, &layers, relax_rate, teleport_to),
            };
            let uniform = teleport_to == TeleportTo::Nodes;
            let targets = if uniform { vec![1.0; intra.len()] } else { walk.strengths.clone() };
            let rates = walk.unrecorded(targets, rate, 1, control)?;
            let by_weight = self.inter.is_some() || teleport_to != TeleportTo::States;
            let (unit, states) = (if by_weight { unit } else { 1.0 }, layers.into_states());
            let mut flow =
                Flow::new(walk, unit, rates, Some(Teleportation { rate, uniform }), states);
            let layers = flow.tags().map(|layer| layer.unwrap_or(0)).collect();
            flow.hints.groupings =
                vec![Grouping::Apart(layers), Grouping::Together(flow.nodes().to_vec())];
            Ok(flow)
        })
    }

    /// The one-way inter-layer links of positive weight.
    fn inter_arcs(&self) -> Vec<InterLink> {
        let given = self.inter.iter().flatten().copied().filter(|link| link.weight > 0.0);
        let back = given.clone().filter(|link| !self.links.directed && link.from != link.to);
        given.chain(back.map(|link| InterLink { from: link.to, to: link.from, ..link })).collect()
    }

    /// The out-links of each state within its layer.
    fn intra(&self, layers: &Layers, unit: f64, control: &Control) -> Result<Sparse> {
        let mut arcs = Vec::new();
        for (at, source, target, weight) in self.links.arcs(unit) {
            control.check()?;
            let state = |node| layers.state(node, self.layers[at]);
            arcs.extend(state(source).zip(state(target).map(|target| entry(target, weight))));
        }
        Ok(Sparse::group(layers.0.items.len(), arcs.iter().copied()))
    }
}

fn normalised(links: &[Entry]) -> impl Iterator<Item = Entry> {
    let sum = total(links);
    links.iter().map(move |link| entry(link.index, link.value / sum))
}

/// Steps that stay in the layer are links. Steps that relax pass the node's relay.
fn relaxed(intra: &Sparse, layers: &Layers, relax_rate: f64, teleport_to: TeleportTo) -> Walk {
    let mut matrix = MatrixBuilder::default();
    for node in 0..layers.0.len() {
        let states = layers.0.range(node);
        let everywhere = &intra.items[intra.offsets[states.start]..intra.offsets[states.end]];
        let relay = (states.len() > 1).then(|| matrix.relay(normalised(everywhere)));
        for state in states {
            let relaxes = if intra[state].is_empty() { 1.0 } else { relax_rate };
            let stays = relay.map_or(1.0, |_| 1.0 - relaxes);
            for link in normalised(&intra[state]) {
                matrix.link(state as u32, link.index, stays * link.value);
            }
            relay.into_iter().for_each(|relay| matrix.feed(state as u32, relay, relaxes));
        }
    }
    let strength = |links: &[Entry]| match teleport_to {
        TeleportTo::States if links.is_empty() => relax_rate,
        TeleportTo::States => 1.0,
        _ => total(links),
    };
    Walk::scaled(matrix.build(intra.len()), &intra.iter().map(strength).collect::<Vec<_>>())
}

/// An inter-layer link passes a relay that spreads it over the node's links in the other layer.
fn coupled(intra: &Sparse, layers: &Layers, inter: &[InterLink], unit: f64) -> Result<Walk> {
    let mut matrix = MatrixBuilder::default();
    intra.entries().for_each(|(state, link)| matrix.link(state, link.index, link.value));
    let mut relays = vec![None; intra.len()];
    for &InterLink { from, node, to, weight } in inter {
        let target = layers.state(node, to).filter(|&state| !intra[state as usize].is_empty());
        require!(
            target.is_some(),
            "the inter-layer link of node {node} from layer {from} leads to layer {to}, where the \
             node has no link to follow"
        );
        if let Some((source, target)) = layers.state(node, from).zip(target) {
            let onward = || matrix.relay(normalised(&intra[target as usize]));
            let relay = *relays[target as usize].get_or_insert_with(onward);
            matrix.feed(source, relay, weight / unit);
        }
    }
    Ok(Walk::along(matrix.build(intra.len())))
}
