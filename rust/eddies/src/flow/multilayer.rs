//! Flows on multilayer networks.

use super::degrees::{Degrees, observed};
use super::matrix::{Matrix, MatrixBuilder};
use super::rates::{Walk, check_share};
use super::relax::{Relaxing, normalised};
use super::variable_time::{DEFAULT_DAMPING, check_damping};
use super::{
    BYTES_PER_STATE, BYTES_PER_STORED, DEFAULT_TELEPORTATION, Flow, Grouping, Sides, States,
    TeleportTo, Teleportation, check_threshold, weight_unit,
};
use crate::control::Control;
use crate::data::{InterLink, MultilayerNetwork, Network};
use crate::error::{Result, require};
use crate::memory::check_memory;
use crate::options::options;
use crate::rows::Rows;
use crate::sparse::{Entry, NONE, Sparse, entry, total};

const DEFAULT_RELAX_RATE: f64 = 0.15;
pub(super) const NO_LIMITS: (usize, usize) = (usize::MAX, usize::MAX);

/// How to walk a [`MultilayerNetwork`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MultilayerWalk {
    relax_rate: Option<f64>,
    teleportation: f64,
    teleport_to: TeleportTo,
    relax_limits: (usize, usize),
    similarity: bool,
    variable_markov_time: bool,
    damping: f64,
    self_links: bool,
    weight_threshold: f64,
}

impl Default for MultilayerWalk {
    fn default() -> Self {
        Self {
            relax_rate: None,
            teleportation: DEFAULT_TELEPORTATION,
            teleport_to: TeleportTo::Links,
            relax_limits: NO_LIMITS,
            similarity: false,
            variable_markov_time: false,
            damping: DEFAULT_DAMPING,
            self_links: true,
            weight_threshold: 0.0,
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
        /// How many layers down and up a walker can relax. `usize::MAX`, the default, is no limit.
        relax_limits: (usize, usize),
        /// Whether it picks a layer by how much its node's links there resemble those here.
        similarity: bool,
        /// Whether the walker is faster in sparse regions.
        variable_markov_time: bool,
        /// From 0 to 1, the default: the more, the less variable Markov times differ.
        damping: f64,
        /// Whether links from a state to itself count, as they do by default.
        self_links: bool,
        /// Links that weigh less than this, as given, are left out.
        weight_threshold: f64,
    }
    also {
        "relax_limit" => Self::relax_limits,
    }
}

impl MultilayerWalk {
    /// Lets a walker relax this many layers down or up, at most.
    #[must_use]
    pub fn relax_limit(self, layers: usize) -> Self {
        self.relax_limits((layers, layers))
    }

    fn check(&self, has_inter_links: bool) -> Result<()> {
        require!(
            self.relax_rate.is_none() || !has_inter_links,
            "a relax rate cannot be given together with inter-layer links; drop one of them"
        );
        require!(
            !has_inter_links || (self.relax_limits == NO_LIMITS && !self.similarity),
            "relax_limit and similarity say how a walker relaxes, but this one follows the \
             inter-layer links instead"
        );
        check_share("relax_rate", self.relax_rate.unwrap_or(DEFAULT_RELAX_RATE))?;
        check_share("teleportation", self.teleportation)?;
        check_damping(self.variable_markov_time, self.damping)?;
        check_threshold(self.weight_threshold)
    }
}

/// The layers of each node, in rising order. A state is a position among all of them.
struct Layers(Rows<u32>);

impl Layers {
    fn of(links: &Network, layer_of: &[u32], inter: &[InterLink]) -> Self {
        let ends = links.links().zip(layer_of).filter(|(link, _)| link.2 > 0.0);
        let ends =
            ends.flat_map(|((source, target, _), &layer)| [(source, layer), (target, layer)]);
        let ends = ends.chain(inter.iter().map(|link| (link.node, link.from)));
        let mut repeated = Rows::group_in_parallel(links.num_nodes, ends);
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

    /// By state: its node.
    fn nodes(&self) -> Vec<u32> {
        self.0.iter().zip(0..).flat_map(|(own, node)| own.iter().map(move |_| node)).collect()
    }
}

impl MultilayerNetwork {
    /// The flow of a random walk within and across layers. Its memory is linear in the links.
    ///
    /// The states are the pairs of a node and a layer that have a link, and one without a layer for
    /// each isolated node.
    pub fn flow(&self, options: &MultilayerWalk, control: &Control) -> Result<Flow> {
        options.check(self.inter.is_some())?;
        let &MultilayerWalk {
            teleportation: rate, teleport_to, self_links, weight_threshold, ..
        } = options;
        if self.links.num_links() == 0 && self.inter.iter().all(Vec::is_empty) {
            return Flow::at_rest((0..self.links.num_nodes as u32).collect(), control);
        }
        control.install(|| {
            // Each way along a link is stored within its layer, and once more in a relay.
            let arcs = self.links.num_links() * if self.links.directed { 1 } else { 2 };
            check_memory(2 * BYTES_PER_STORED * arcs, "the flow")?;
            let (links, inter) =
                (self.links.filtered(self_links, weight_threshold), self.inter_arcs());
            let unit =
                weight_unit(links.weights.iter().chain(inter.iter().map(|link| link.weight)));
            let layers = Layers::of(&links, &self.layers, &inter);
            check_memory(BYTES_PER_STATE * layers.0.items.len(), "the flow")?;
            let (intra, nodes) = (self.intra(&links, &layers, unit, control)?, layers.nodes());
            let is_filtered = !self_links || weight_threshold > 0.0;
            let walk = match self.inter {
                Some(_) => coupled(&intra, &layers, &inter, unit, is_filtered)?,
                None => self.relaxed(&intra, &layers, &nodes, options, control)?,
            };
            walk.observed
                .get_or_init(|| observed(&intra, |_, weight| weight * unit, links.directed));
            drop(intra);
            let landing = teleport_to.landing(&nodes, &links.node_weights)?;
            let teleportation = Teleportation { rate, landing };
            let rates = teleportation.unrecorded(&walk, control)?;
            let by_weight = self.inter.is_some() || teleport_to != TeleportTo::States;
            let states = States { nodes, tags: layers.0.items, sides: Sides::One };
            let unit = if by_weight { unit } else { 1.0 };
            let mut flow = Flow::new(walk, unit, rates, Some(teleportation), states);
            if options.variable_markov_time {
                let holds_own = self.inter.is_none() && !options.similarity;
                flow.vary_markov_time(options.damping, link_ends(&flow.walk.steps, holds_own));
            }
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
    fn intra(
        &self,
        links: &Network,
        layers: &Layers,
        unit: f64,
        control: &Control,
    ) -> Result<Sparse> {
        let mut arcs = Vec::new();
        for (at, source, target, weight) in links.arcs(unit) {
            control.check()?;
            let state = |node| layers.state(node, self.layers[at]);
            arcs.extend(state(source).zip(state(target).map(|target| entry(target, weight))));
        }
        Ok(Sparse::group_in_parallel(layers.0.items.len(), arcs.iter().copied()))
    }

    fn relaxed(
        &self,
        intra: &Sparse,
        layers: &Layers,
        nodes: &[u32],
        options: &MultilayerWalk,
        control: &Control,
    ) -> Result<Walk> {
        let (rate, limits) =
            (options.relax_rate.unwrap_or(DEFAULT_RELAX_RATE), options.relax_limits);
        let mut relaxing =
            Relaxing { matrix: MatrixBuilder::default(), intra, rate, limits, control };
        let positions = if limits == NO_LIMITS { &[] } else { &self.positions[..] };
        let position = |layer: u32| *positions.get(layer as usize).unwrap_or(&layer) as usize;
        let placed = layers.0.items.iter().zip(0..).map(|(&layer, state)| (position(layer), state));
        let mut ordered = Rows { offsets: layers.0.offsets.clone(), items: placed.collect() };
        (0..ordered.len()).for_each(|node| ordered.items[layers.0.range(node)].sort_unstable());
        if options.similarity {
            relaxing.check_similarity(&ordered, nodes)?;
        }
        for states in ordered.iter() {
            if options.similarity {
                relaxing.by_similarity(states, nodes)?;
            } else {
                relaxing.by_weight(states)?;
            }
        }
        let strength = |links: &[Entry]| match options.teleport_to {
            TeleportTo::States if links.is_empty() => rate,
            TeleportTo::States => 1.0,
            _ => total(links),
        };
        let strengths: Vec<f64> = intra.iter().map(strength).collect();
        Ok(Walk::scaled(relaxing.matrix.build(intra.len()), &strengths))
    }
}

/// Twice the links of the expanded network, less its self-links. The relays of a state lead to
/// different layers, and `holds_own` says whether its own layer is among those.
fn link_ends(steps: &Matrix, holds_own: bool) -> f64 {
    let [links, ins, outs] =
        [&steps.links, &steps.ins, &steps.outs].map(|rows| Degrees::of(rows, steps.num_states()));
    let relayed: f64 = ins.into.iter().zip(&outs.into).map(|(ins, outs)| ins * outs).sum();
    let direct = links.out.iter().zip(&ins.out).filter(|&(_, &fed)| !holds_own || fed == 0.0);
    let mut loops: Vec<bool> = (0..)
        .zip(steps.links.iter())
        .map(|(at, row)| row.iter().any(|it| it.index == at))
        .collect();
    let mut last_fed = vec![NONE; steps.num_states()];
    for ((ins, outs), relay) in steps.ins.iter().zip(steps.outs.iter()).zip(0..) {
        ins.iter().for_each(|pin| last_fed[pin.index as usize] = relay);
        outs.iter()
            .for_each(|pin| loops[pin.index as usize] |= last_fed[pin.index as usize] == relay);
    }
    let loops = loops.into_iter().filter(|&has| has).count() as f64;
    2.0 * (relayed + direct.map(|(links, _)| links).sum::<f64>()) - loops
}

/// An inter-layer link passes a relay that spreads it over the node's links in the other layer.
/// One whose links `were_filtered` out goes with them.
fn coupled(
    intra: &Sparse,
    layers: &Layers,
    inter: &[InterLink],
    unit: f64,
    were_filtered: bool,
) -> Result<Walk> {
    let mut matrix = MatrixBuilder::default();
    intra.entries().for_each(|(state, link)| matrix.link(state, link.index, link.value));
    let mut relays = vec![None; intra.len()];
    for &InterLink { from, node, to, weight } in inter {
        let target = layers.state(node, to).filter(|&state| !intra[state as usize].is_empty());
        require!(
            target.is_some() || were_filtered,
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
