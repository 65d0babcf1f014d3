//! Flows on ordinary and state networks.

use super::degrees::Degrees;
use super::rates::{Walk, check_share};
use super::regularised::{Prior, check_prior};
use super::variable_time::{DEFAULT_DAMPING, check_damping};
use super::{
    BYTES_PER_STATE, DEFAULT_TELEPORTATION, Flow, Sides, States, Steps, Teleportation,
    check_threshold, weight_unit,
};
use crate::control::Control;
use crate::data::{Network, NodeWeights, StateNetwork, count};
use crate::error::{Result, require};
use crate::memory::check_memory;
use crate::options::{choices, options};

/// Where a teleporting walker lands.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TeleportTo {
    /// In proportion to out-weight, or to in-weight when teleportation is recorded.
    #[default]
    Links,
    /// On every state alike, unless the data has node weights. A node's states share its weight.
    Nodes,
    /// For multilayer networks, as Infomap does: in proportion to the sum of a state's steps.
    States,
}

choices!(TeleportTo { "links" => Links, "nodes" => Nodes, "states" => States, });

impl TeleportTo {
    /// The odds of the states of these nodes, unless they follow from the links.
    pub(super) fn landing(self, nodes: &[u32], weights: &NodeWeights) -> Result<Option<Vec<f64>>> {
        let weights = match (self, weights) {
            (Self::Links | Self::States, _) => return Ok(None),
            (Self::Nodes, None) => return Ok(Some(vec![1.0; nodes.len()])),
            (Self::Nodes, Some(weights)) => weights,
        };
        require!(
            weights.iter().any(|&it| it > 0.0),
            "teleportation has nowhere to land: every node weight is 0"
        );
        let (unit, mut states) = (weight_unit(weights.iter().copied()), vec![0.0; count(nodes)]);
        nodes.iter().for_each(|&node| states[node as usize] += 1.0);
        Ok(Some(
            nodes.iter().map(|&at| weights[at as usize] / unit / states[at as usize]).collect(),
        ))
    }

    pub(super) fn check_without_layers(self) -> Result<()> {
        require!(
            self != Self::States,
            "teleport_to(TeleportTo::States) is for multilayer networks; use Links or Nodes"
        );
        Ok(())
    }
}

pub(super) fn check_raw(raw: bool, teleportation: f64, to: TeleportTo, jumps: bool) -> Result<()> {
    require!(
        !raw || (teleportation == DEFAULT_TELEPORTATION && to == TeleportTo::Links && !jumps),
        "raw takes the link weights as the flow, so there are no jumps for teleportation, \
         teleport_to, recorded or regularization to change"
    );
    Ok(())
}

/// How to walk a [`Network`], a [`StateNetwork`] or a [`DirectedHypergraph`](crate::DirectedHypergraph).
///
/// An undirected network never teleports, so the options of teleportation do not change its flow.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NetworkWalk {
    teleportation: f64,
    pub(super) teleport_to: TeleportTo,
    recorded: bool,
    raw: bool,
    regularization: f64,
    variable_markov_time: bool,
    damping: f64,
    pub(super) self_links: bool,
    pub(super) weight_threshold: f64,
}

impl Default for NetworkWalk {
    fn default() -> Self {
        Self {
            teleportation: DEFAULT_TELEPORTATION,
            teleport_to: TeleportTo::Links,
            recorded: false,
            raw: false,
            regularization: 0.0,
            variable_markov_time: false,
            damping: DEFAULT_DAMPING,
            self_links: true,
            weight_threshold: 0.0,
        }
    }
}

options! {
    NetworkWalk {
        /// The probability to teleport in a step, 0.15 by default.
        teleportation: f64,
        /// Where teleportation lands.
        teleport_to: TeleportTo,
        /// Whether teleportation counts as flow between states.
        recorded: bool,
        /// Whether the weights of directed links are themselves the flow.
        raw: bool,
        /// The strength of a Bayesian prior on missing links. It is 0 by default, and 1 is usual.
        regularization: f64,
        /// Whether the walker is faster in sparse regions.
        variable_markov_time: bool,
        /// From 0 to 1, the default: the more, the less variable Markov times differ.
        damping: f64,
        /// Whether links from a state to itself count, as they do by default.
        self_links: bool,
        /// Links that weigh less than this, as given, are left out.
        weight_threshold: f64,
    }
}

impl NetworkWalk {
    pub(super) fn check(&self, directed: bool) -> Result<()> {
        let &Self { teleportation, teleport_to, recorded, raw, regularization, .. } = self;
        check_share("teleportation", teleportation)?;
        teleport_to.check_without_layers()?;
        check_prior(regularization, teleportation, teleport_to)?;
        require!(
            !recorded || regularization == 0.0,
            "regularization always records its jumps, so recorded would have no effect"
        );
        check_raw(raw, teleportation, teleport_to, recorded || regularization > 0.0)?;
        require!(
            directed || !raw,
            "raw needs directed links; the weights of undirected ones are already their flow"
        );
        check_damping(self.variable_markov_time, self.damping)?;
        check_threshold(self.weight_threshold)
    }

    pub(super) fn teleporting(&self, landing: Option<Vec<f64>>) -> Teleportation {
        Teleportation { rate: self.teleportation, landing }
    }

    /// The flow of a walk, which is reversible if it has no teleportation.
    pub(super) fn flow(
        &self,
        walk: Walk,
        unit: f64,
        teleportation: Option<Teleportation>,
        states: States,
        degrees: impl FnOnce(&Walk) -> Degrees,
        control: &Control,
    ) -> Result<Flow> {
        let &Self { regularization: strength, self_links, variable_markov_time, .. } = self;
        let degrees = (strength > 0.0 || variable_markov_time).then(|| degrees(&walk));
        let rates = match (&teleportation, &degrees) {
            (_, Some(degrees)) if strength > 0.0 => {
                let prior = Prior { strength, nodes: &states.nodes, degrees, self_links };
                walk.regularised(&prior, 1, control)?
            }
            (None, _) => walk.reversible()?,
            _ if self.raw => walk.raw()?,
            (Some(teleportation), _) if self.recorded => teleportation.recorded(&walk, control)?,
            (Some(teleportation), _) => teleportation.unrecorded(&walk, control)?,
        };
        let mut flow = Flow::new(walk, unit, rates, teleportation, states);
        if let Sides::LeftCoded(left) = flow.states.sides {
            flow.code_left_only(left)?;
        }
        if let Some(degrees) = degrees.filter(|_| variable_markov_time) {
            flow.vary_markov_time(self.damping, degrees.link_ends(flow.directed));
        }
        Ok(flow)
    }
}

impl Network {
    /// The flow of a random walk along the links. State `i` is node `i`.
    pub fn flow(&self, options: &NetworkWalk, control: &Control) -> Result<Flow> {
        self.flow_on(States::one_per_node(self.num_nodes, Sides::One), options, control)
    }

    pub(super) fn flow_on(
        &self,
        states: States,
        options: &NetworkWalk,
        control: &Control,
    ) -> Result<Flow> {
        options.check(self.directed)?;
        if self.num_links() == 0 {
            return Flow::at_rest(states.nodes, control);
        }
        control.install(|| {
            let kept = self.filtered(options.self_links, options.weight_threshold);
            let unit = weight_unit(kept.weights.stored().iter().copied());
            check_memory(BYTES_PER_STATE * self.num_nodes, "the flow")?;
            let walk =
                if self.directed || options.regularization > 0.0 || options.variable_markov_time {
                    let arcs = self.num_links() * if self.directed { 1 } else { 2 };
                    check_memory(arcs * size_of::<(u32, f64)>(), "the flow")?;
                    Walk::along(kept.weight_matrix(unit))
                } else {
                    let (steps, strengths) = Steps::along(kept.into_owned(), unit, control)?;
                    Walk::new(steps, strengths)
                };
            control.check()?;
            let landing = options.teleport_to.landing(&states.nodes, &self.node_weights)?;
            let teleportation = self.directed.then(|| options.teleporting(landing));
            let degrees = |walk: &Walk| Degrees::of(&walk.steps.links, self.num_nodes);
            options.flow(walk, unit, teleportation, states, degrees, control)
        })
    }

    /// The one-way links `(position, source, target, weight / unit)` of positive weight.
    /// An undirected link counts both ways, and a self-link once.
    pub(crate) fn arcs(&self, unit: f64) -> impl Iterator<Item = (usize, u32, u32, f64)> + Clone {
        self.links().enumerate().flat_map(move |(at, (source, target, weight))| {
            let weight = weight / unit;
            let ways = if self.directed || source == target { 1 } else { 2 };
            let both = [(at, source, target, weight), (at, target, source, weight)];
            both.into_iter().take(if weight > 0.0 { ways } else { 0 })
        })
    }
}

impl StateNetwork {
    /// The flow of a random walk along the links between states.
    pub fn flow(&self, options: &NetworkWalk, control: &Control) -> Result<Flow> {
        let states = States { nodes: self.nodes.clone(), tags: Vec::new(), sides: Sides::One };
        self.links.flow_on(states, options, control)
    }
}
