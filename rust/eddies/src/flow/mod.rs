//! Random walks on each kind of data, all in one form: sparse links plus relays.

mod affiliations;
mod bipartite;
mod boundaries;
mod builder;
mod components;
mod currents;
mod degrees;
mod directed;
mod hypergraph;
mod incidence;
mod iteration;
mod locality;
mod matching;
mod matrix;
mod multilayer;
mod network;
mod rates;
mod regularised;
mod relax;
mod stepper;
mod steps;
mod symmetric;
mod touched;
mod variable_time;

use std::sync::{Arc, OnceLock};

pub use affiliations::{Affiliations, Roles};
pub use bipartite::{BipartiteWalk, Coded};
pub(crate) use boundaries::Boundaries;
pub use builder::FlowBuilder;
pub(crate) use currents::Currents;
pub use hypergraph::{HypergraphWalk, Representation, WalkSize};
pub use iteration::Convergence;
pub(crate) use locality::Order;
pub use matrix::Links;
pub(crate) use matrix::Matrix;
pub use multilayer::MultilayerWalk;
pub use network::{NetworkWalk, TeleportTo};
use rates::Walk;
pub(crate) use rates::{Rates, check_share, check_strength, shares};
pub(crate) use stepper::Stepper;
use steps::Steps;
pub(crate) use symmetric::Symmetric;

use crate::control::Control;
use crate::data::Network;
use crate::error::{Result, require};
use crate::hierarchy::Hierarchy;
use crate::sparse::NONE;

const DEFAULT_TELEPORTATION: f64 = 0.15;
/// What finding the rates takes at its peak, most of it for Anderson acceleration.
const BYTES_PER_STATE: usize = 200;
/// What a link or a pin takes while it is collected and sorted.
const BYTES_PER_STORED: usize = 40;

/// The visit rate of each state, and the flow between states.
///
/// The flow between states is kept as `S + A B`: sparse links `S`, and relays that collect flow by
/// `A` and hand it on by `B`. A hyperedge is one relay, so it costs its members and not their pairs.
#[derive(Debug, Clone)]
pub struct Flow {
    walk: Arc<Walk>,
    /// The steps that carry the flow, where each link has a Markov time of its own.
    scaled_steps: Option<Arc<Steps>>,
    /// What the walk's strengths were divided by.
    weight_unit: f64,
    rates: Rates,
    directed: bool,
    at_rest: bool,
    /// Present unless the walk is reversible or regularised.
    teleportation: Option<Teleportation>,
    stationary: Arc<OnceLock<Rates>>,
    /// Of the flow itself, and of its stationary state where that differs.
    symmetric: Arc<[OnceLock<Symmetric>; 2]>,
    pub(crate) states: States,
    pub(crate) hints: Hints,
    /// By state: its category, numbered densely.
    pub(crate) metadata: Option<Vec<u32>>,
}

#[derive(Debug, Clone)]
struct Teleportation {
    rate: f64,
    /// By state: the odds that a jump lands on it, unless those follow from the links.
    landing: Option<Vec<f64>>,
}

/// What the states stand for.
#[derive(Debug, Clone)]
pub(crate) struct States {
    pub nodes: Vec<u32>,
    /// Empty if no state has a tag.
    pub tags: Vec<u32>,
    pub sides: Sides,
}

impl States {
    fn one_per_node(nodes: usize, sides: Sides) -> Self {
        Self { nodes: (0..nodes as u32).collect(), tags: Vec::new(), sides }
    }
}

/// Whether the states fall on two sides. The left ones come first, and are counted here.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sides {
    One,
    BothCoded(usize),
    LeftCoded(usize),
}

/// A group number for every state, and what a search does with the groups.
#[derive(Debug, Clone)]
pub(crate) enum Grouping {
    /// Each group starts as a module.
    Together(Vec<u32>),
    /// Each group is first partitioned on its own.
    Apart(Vec<u32>),
}

/// Where a search may start, other than from single states.
#[derive(Debug, Clone, Default)]
pub(crate) struct Hints {
    /// Ways to group the states.
    pub groupings: Vec<Grouping>,
    /// A flow on the physical nodes whose partitions have the same codelength here.
    pub lumped: Option<Box<Flow>>,
}

impl Flow {
    fn new(
        walk: Walk,
        weight_unit: f64,
        rates: Rates,
        teleportation: Option<Teleportation>,
        states: States,
    ) -> Self {
        let (scaled_steps, stationary, symmetric, hints, metadata) = Default::default();
        let (walk, directed) = (Arc::new(walk), teleportation.is_some());
        Self {
            walk,
            scaled_steps,
            weight_unit,
            rates,
            directed,
            at_rest: false,
            teleportation,
            stationary,
            symmetric,
            states,
            hints,
            metadata,
        }
    }

    /// The flow on data without links: a walker stays on each state, so each is its own module.
    fn at_rest(nodes: Vec<u32>, control: &Control) -> Result<Self> {
        let loops = Network::undirected((0..nodes.len() as u32).map(|state| (state, state, 1.0)))?;
        let states = States { nodes, tags: Vec::new(), sides: Sides::One };
        Ok(Self { at_rest: true, ..loops.flow_on(states, &NetworkWalk::default(), control)? })
    }

    /// Whether the data has no link to follow, so that a walker stays on each state.
    pub fn is_at_rest(&self) -> bool {
        self.at_rest
    }

    /// The same flow with a category for each state, which the map equation then codes too.
    /// The two flows share their links.
    ///
    /// ```
    /// use eddies::{Control, Hierarchy, Network, NetworkWalk, Objective};
    ///
    /// let control = Control::new();
    /// let pair = Network::undirected([(0, 1, 1.0)])?.flow(&NetworkWalk::default(), &control)?;
    /// let (unlike, whole) = (pair.with_metadata(&[3, 7])?, Hierarchy::flat(vec![0, 0])?);
    /// let objective = Objective::map_equation().metadata_rate(0.5);
    /// assert_eq!(unlike.score(&objective, &whole, &control)?, 1.5);
    /// # Ok::<(), eddies::Error>(())
    /// ```
    pub fn with_metadata(&self, categories: &[u32]) -> Result<Self> {
        let (given, states) = (categories.len(), self.num_states());
        require!(given == states, "the metadata has {given} states, but the flow has {states}");
        let mut used = categories.to_vec();
        used.sort_unstable();
        used.dedup();
        let number = |category: &u32| used.partition_point(|other| other < category) as u32;
        let mut flow =
            Self { metadata: Some(categories.iter().map(number).collect()), ..self.clone() };
        if let Some(lumped) = &mut flow.hints.lumped {
            let mut by_node = vec![0; lumped.num_states()];
            self.nodes()
                .iter()
                .zip(categories)
                .for_each(|(&node, &it)| by_node[node as usize] = it);
            **lumped = lumped.with_metadata(&by_node)?;
        }
        Ok(flow)
    }

    /// The number of states, those without flow included.
    pub fn num_states(&self) -> usize {
        self.states.nodes.len()
    }

    /// The number of stored links.
    pub fn num_links(&self) -> usize {
        self.walk.steps.num_links()
    }

    /// The number of relays.
    pub fn num_relays(&self) -> usize {
        self.walk.steps.num_relays() + usize::from(self.rates.jump.is_some())
    }

    /// The number of connections between a state and a relay.
    pub fn num_pins(&self) -> usize {
        let jumps = self.rates.jump.as_ref().map_or(0, |jump| jump.leave.len() + jump.land.len());
        self.walk.steps.num_pins() + jumps
    }

    /// About how much memory the flow holds, without the links that its searches share.
    pub fn bytes(&self) -> usize {
        let id_arrays = 1 + usize::from(!self.states.tags.is_empty()) + self.hints.groupings.len();
        let per_state = 3 * size_of::<f64>() + size_of::<bool>() + id_arrays * size_of::<u32>();
        let lumped = self.hints.lumped.as_ref().map_or(0, |flow| flow.bytes());
        let scaled = self.scaled_steps.as_ref().map_or(0, |steps| steps.bytes());
        self.walk.steps.bytes() + scaled + per_state * self.num_states() + lumped
    }

    /// Whether the flow between two states may differ between the two directions.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// How power iteration ended. Check it when teleportation is near 0.
    pub fn convergence(&self) -> Convergence {
        self.rates.convergence
    }

    /// The visit rate of each state.
    pub fn visits(&self) -> &[f64] {
        &self.rates.visits
    }

    /// The physical node of each state. Right nodes and hyperedges follow the left nodes.
    pub fn nodes(&self) -> &[u32] {
        &self.states.nodes
    }

    /// The number of physical nodes that are no hyperedges. They are numbered first.
    pub(crate) fn num_counted_nodes(&self) -> usize {
        match self.states.sides {
            // The right side has tags only where it holds hyperedges.
            Sides::LeftCoded(left) if !self.states.tags.is_empty() => left,
            _ => crate::data::count(self.nodes()),
        }
    }

    /// The layer of each state, or the node that a hyperedge state came from.
    pub fn tags(&self) -> impl ExactSizeIterator<Item = Option<u32>> {
        let tag = |state| self.states.tags.get(state).copied().filter(|&tag| tag != NONE);
        (0..self.num_states()).map(tag)
    }

    /// Whether any flow visits or passes each state.
    pub fn has_flow(&self) -> Vec<bool> {
        self.currents().active()
    }

    /// An upper bound on the links of the expanded network, found without building it.
    pub fn expanded_size(&self) -> u64 {
        let jump = self.rates.jump.as_ref();
        let steps = match self.walk.steps.num_pins() {
            0 => self.num_links() as u64,
            _ => self.walk.steps.expanded_size(),
        };
        let jumps = jump.map_or(0, |jump| jump.leave.len() as u64 * jump.land.len() as u64);
        (steps + jumps).min((self.num_states() as u64).pow(2))
    }

    /// Every directed link with its flow. Over 200 million links are refused.
    pub fn link_flows(&self, control: &Control) -> Result<Links> {
        self.currents().expand(control)
    }

    /// Every directed link with its weight before power iteration.
    pub fn link_weights(&self, control: &Control) -> Result<Links> {
        let largest = self.walk.strengths.iter().fold(0.0, |a: f64, &b| a.max(b));
        let unit =
            Some(self.weight_unit).filter(|unit| (unit * largest).is_normal()).unwrap_or(1.0);
        let sources = self.walk.strengths.iter().map(|strength| strength * unit).collect();
        let rates = Rates { sources, jump: None, visits: Vec::new(), ..self.rates };
        Currents { steps: &self.walk.steps, rates: &rates }.expand(control)
    }

    /// The directed flow between modules that have the same parent.
    ///
    /// With `states`, the states count as children too, and are numbered after the modules.
    pub fn module_links(
        &self,
        hierarchy: &Hierarchy,
        states: bool,
        control: &Control,
    ) -> Result<Links> {
        self.check_covers(hierarchy)?;
        if !states {
            return self.currents().between_siblings(hierarchy, control);
        }
        let module_of = (hierarchy.num_modules() as u32..).take(self.num_states()).collect();
        let parents = [&hierarchy.parents[..], &hierarchy.module_of].concat();
        self.currents().between_siblings(&Hierarchy { module_of, parents }, control)
    }

    /// The hierarchy without empty modules, numbered depth first with siblings by falling flow.
    /// Each state without flow is alone in a top module, after the others.
    pub fn canonical(&self, hierarchy: &Hierarchy) -> Result<Hierarchy> {
        self.check_covers(hierarchy)?;
        Ok(hierarchy.canonical(self.visits(), &self.has_flow()))
    }

    pub(crate) fn check_covers(&self, hierarchy: &Hierarchy) -> Result<()> {
        let (given, states) = (hierarchy.module_of.len(), self.num_states());
        require!(given == states, "the partition has {given} states, but the flow has {states}");
        Ok(())
    }

    /// Whether the flow is all links, and the same both ways.
    pub(crate) fn has_symmetric_links(&self) -> bool {
        !self.is_directed() && self.walk.steps.num_pins() == 0
    }

    pub(crate) fn currents(&self) -> Currents<'_> {
        let steps = self.scaled_steps.as_deref().unwrap_or(&self.walk.steps);
        Currents { steps, rates: &self.rates }
    }

    /// How much data there is: the ends of its links, by weight or by number, whichever is more.
    pub(crate) fn observed(&self) -> f64 {
        let Walk { steps, strengths, observed, .. } = &*self.walk;
        let weight = |source: u32, share| share * strengths[source as usize] * self.weight_unit;
        *observed.get_or_init(|| degrees::observed(&steps.links, weight, self.directed))
    }

    /// The walk in its stationary state, as continuous time and stability need it: the plain walk
    /// if it is reversible, and else the walk with recorded jumps. It has one Markov time.
    pub(crate) fn stationary(&self, control: &Control) -> Result<Currents<'_>> {
        let rates = match self.stationary.get() {
            Some(rates) => rates,
            None if self.rates.jump.is_some() => &self.rates,
            None => {
                let rates = match &self.teleportation {
                    Some(teleportation) => teleportation.recorded(&self.walk, control)?,
                    None => self.walk.reversible()?,
                };
                self.stationary.get_or_init(|| rates)
            }
        };
        Ok(Currents { steps: &self.walk.steps, rates })
    }
}

impl Teleportation {
    fn recorded(&self, walk: &Walk, control: &Control) -> Result<Rates> {
        let targets = self.landing.clone().unwrap_or_else(|| walk.in_weights());
        walk.recorded(targets, self.rate, control)
    }

    fn unrecorded(&self, walk: &Walk, control: &Control) -> Result<Rates> {
        let targets = self.landing.as_ref().unwrap_or(&walk.strengths).clone();
        walk.unrecorded(targets, self.rate, 1, control)
    }
}

fn check_threshold(threshold: f64) -> Result<()> {
    require!(threshold >= 0.0, "weight_threshold must be 0 or more, not {threshold}");
    Ok(())
}

/// The largest of some weights, or 1 if none is positive. Dividing by it keeps sums finite.
fn weight_unit(weights: impl IntoIterator<Item = f64>) -> f64 {
    Some(weights.into_iter().fold(0.0, f64::max)).filter(|&largest| largest > 0.0).unwrap_or(1.0)
}
