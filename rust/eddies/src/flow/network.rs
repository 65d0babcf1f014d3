//! Flows on ordinary, bipartite and state networks.

use super::rates::{Walk, check_share};
use super::{DEFAULT_TELEPORTATION, Flow, Matrix, Sides, States, Teleportation, weight_unit};
use crate::control::Control;
use crate::error::{Result, require};
use crate::graph::{BipartiteNetwork, Network, StateNetwork};
use crate::options::{FromValue, Named, Value, choices, options, unknown};
use crate::sparse::{Sparse, entry};

/// Where a teleporting walker lands.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TeleportTo {
    /// In proportion to out-weight, or to in-weight when teleportation is recorded.
    #[default]
    Links,
    /// On every state alike.
    Nodes,
    /// For multilayer networks, as Infomap does: in proportion to the sum of a state's steps.
    States,
}

choices!(TeleportTo { "links" => Links, "nodes" => Nodes, "states" => States, });

/// Which visits of a bipartite network the map equation describes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coded {
    /// Visits to both sides.
    #[default]
    Both,
    /// Visits to left nodes. Their rates and all link flows are doubled.
    Left,
}

choices!(Coded { "both" => Both, "left" => Left, });

impl Named for Coded {
    fn set(self, name: &str, value: &Value) -> Result<Self> {
        if name == "coded" { Self::of_option(name, value) } else { Err(unknown(name)) }
    }
}

/// How to walk a [`Network`] or a [`StateNetwork`].
///
/// An undirected network never teleports, so these options do not change its flow.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NetworkWalk {
    teleportation: f64,
    teleport_to: TeleportTo,
    recorded: bool,
}

impl Default for NetworkWalk {
    fn default() -> Self {
        Self {
            teleportation: DEFAULT_TELEPORTATION,
            teleport_to: TeleportTo::Links,
            recorded: false,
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
    }
}

impl Network {
    /// The flow of a random walk along the links. State `i` is node `i`.
    pub fn flow(&self, options: &NetworkWalk, control: &Control) -> Result<Flow> {
        self.flow_on(States::one_per_node(self.num_nodes, Sides::One), options, control)
    }

    fn flow_on(&self, states: States, options: &NetworkWalk, control: &Control) -> Result<Flow> {
        let &NetworkWalk { teleportation: rate, teleport_to, recorded } = options;
        check_share("teleportation", rate)?;
        require!(
            teleport_to != TeleportTo::States,
            "teleport_to=\"states\" is for multilayer networks; use \"links\" or \"nodes\""
        );
        control.install(|| {
            let unit = weight_unit(self.weights.iter());
            let arcs =
                self.arcs(unit).map(|(_, source, target, weight)| (target, entry(source, weight)));
            let links = Sparse::group(self.num_nodes, arcs);
            control.check()?;
            let walk = Walk::along(Matrix::of_links(links));
            let teleportation = Teleportation { rate, uniform: teleport_to == TeleportTo::Nodes };
            let teleportation = self.directed.then_some(teleportation);
            let rates = match teleportation {
                None => walk.reversible()?,
                Some(teleportation) if recorded => teleportation.recorded(&walk, control)?,
                Some(Teleportation { uniform: true, .. }) => {
                    walk.unrecorded(vec![1.0; self.num_nodes], rate, 1, control)?
                }
                Some(_) => walk.unrecorded(walk.strengths.clone(), rate, 1, control)?,
            };
            Ok(Flow::new(walk, unit, rates, teleportation, states))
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

impl BipartiteNetwork {
    /// The flow of a random walk from side to side.
    pub fn flow(&self, coded: Coded, control: &Control) -> Result<Flow> {
        let mut flow = self.network.flow(&NetworkWalk::default(), control)?;
        flow.states.sides = Sides::BothCoded(self.num_left);
        if coded == Coded::Left {
            flow.states.sides = Sides::LeftCoded(self.num_left);
            flow.rates.visits[self.num_left..].fill(0.0);
            flow.rates
                .visits
                .iter_mut()
                .chain(&mut flow.rates.sources)
                .for_each(|rate| *rate *= 2.0);
        }
        Ok(flow)
    }
}
