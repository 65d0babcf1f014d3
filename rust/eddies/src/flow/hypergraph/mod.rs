//! The eight random walks on a hypergraph.

mod layers;

use super::degrees::Degrees;
use super::incidence::{Incidence, Passages};
use super::matrix::MAX_STORED;
use super::multilayer::NO_LIMITS;
use super::network::check_raw;
use super::rates::{Walk, balanced, check_share};
use super::regularised::{Prior, check_prior};
use super::variable_time::{DEFAULT_DAMPING, check_damping};
use super::{
    BYTES_PER_STATE, BYTES_PER_STORED, DEFAULT_TELEPORTATION, Flow, Grouping, Sides, States,
    TeleportTo, Teleportation, check_threshold,
};
use crate::control::Control;
use crate::data::{Hypergraph, NodeWeights};
use crate::error::{Error, Result, require};
use crate::memory::check_memory;
use crate::options::{choices, options};
use crate::sparse::NONE;

const MAX_SIZE_BIAS: f64 = 1000.0;

/// What the states of a walk on a hypergraph are.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Representation {
    /// The nodes.
    #[default]
    Unipartite,
    /// The nodes, then the hyperedges. A non-lazy walk has one state of a hyperedge for each member.
    Bipartite,
    /// Each node in each of its hyperedges, so that modules can overlap.
    Multilayer,
}

choices!(Representation {
    "unipartite" => Unipartite,
    "bipartite" => Bipartite,
    "multilayer" => Multilayer,
});

/// How to walk a [`Hypergraph`]: from a node to one of its hyperedges, then to a member.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct HypergraphWalk {
    representation: Representation,
    lazy: bool,
    similarity: bool,
    relax_limits: (usize, usize),
    size_bias: Option<f64>,
    teleportation: f64,
    teleport_to: TeleportTo,
    raw: bool,
    regularization: f64,
    variable_markov_time: bool,
    damping: f64,
    weight_threshold: f64,
}

impl Default for HypergraphWalk {
    fn default() -> Self {
        Self {
            representation: Representation::Unipartite,
            lazy: false,
            similarity: false,
            relax_limits: NO_LIMITS,
            size_bias: None,
            teleportation: DEFAULT_TELEPORTATION,
            teleport_to: TeleportTo::Links,
            raw: false,
            regularization: 0.0,
            variable_markov_time: false,
            damping: DEFAULT_DAMPING,
            weight_threshold: 0.0,
        }
    }
}

options! {
    HypergraphWalk {
        /// What the states are.
        representation: Representation,
        /// Whether a step may return to the node that it left.
        lazy: bool,
        /// Whether a multilayer walk prefers hyperedges that resemble its current one.
        similarity: bool,
        /// How many hyperedges back and ahead, in their given order, a multilayer walker can pick
        /// its next one. `usize::MAX`, the default, is no limit.
        relax_limits: (usize, usize),
        /// Multiplies the weight of a hyperedge by `(size - 1)^(size_bias + 1)`.
        size_bias: f64,
        /// The probability to teleport in a step, 0.15 by default.
        teleportation: f64,
        /// Where teleportation lands.
        teleport_to: TeleportTo,
        /// Whether the weights of the expanded links are themselves the flow.
        raw: bool,
        /// The strength of a Bayesian prior on missing links. It is 0 by default, and 1 is usual.
        regularization: f64,
        /// Whether the walker is faster in sparse regions.
        variable_markov_time: bool,
        /// From 0 to 1, the default: the more, the less variable Markov times differ.
        damping: f64,
        /// Hyperedges that weigh less than this, as given, are left out.
        weight_threshold: f64,
    }
    also {
        "relax_limit" => Self::relax_limits,
    }
}

impl HypergraphWalk {
    /// Lets a multilayer walker pick among the hyperedges at most this far back or ahead.
    #[must_use]
    pub fn relax_limit(self, hyperedges: usize) -> Self {
        self.relax_limits((hyperedges, hyperedges))
    }

    fn check(&self) -> Result<()> {
        require!(
            !self.similarity || self.representation == Representation::Multilayer,
            "similarity needs the multilayer representation"
        );
        require!(
            self.relax_limits == NO_LIMITS || self.representation == Representation::Multilayer,
            "relax_limit needs the multilayer representation"
        );
        let bias = self.size_bias.unwrap_or(0.0);
        require!(
            bias.abs() <= MAX_SIZE_BIAS,
            "size_bias must be from -{MAX_SIZE_BIAS} to {MAX_SIZE_BIAS}, not {bias}"
        );
        check_share("teleportation", self.teleportation)?;
        self.teleport_to.check_without_layers()?;
        check_prior(self.regularization, self.teleportation, self.teleport_to)?;
        check_raw(self.raw, self.teleportation, self.teleport_to, self.regularization > 0.0)?;
        check_damping(self.variable_markov_time, self.damping)?;
        check_threshold(self.weight_threshold)
    }

    /// What one step through a hyperedge's relay stores: a pin, and perhaps a cancelling link.
    fn step_cost(&self) -> usize {
        if self.lazy { 1 } else { 2 }
    }

    /// Whether the walker's next hyperedge depends on the one that it came by.
    fn remembers(&self) -> bool {
        self.similarity || self.relax_limits != NO_LIMITS
    }

    /// Whether a node's own relay is the cheaper way from all its states into one hyperedge.
    fn prefers_node_relay(&self, degree: usize, size: usize) -> bool {
        !self.remembers() && size < degree * self.step_cost()
    }
}

/// Upper bounds on what a walk on a hypergraph takes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WalkSize {
    /// Its states.
    pub states: u64,
    /// The links and pins that it stores.
    pub stored: u64,
    /// The links that it would have as an ordinary network.
    pub expanded: u64,
}

impl Hypergraph {
    /// The flow of a random walk, without expanding the hyperedges into links.
    ///
    /// ```
    /// use eddies::{Control, Hypergraph, HypergraphWalk, Representation};
    ///
    /// let hypergraph = Hypergraph::new([vec![0, 1, 2], vec![2, 3]])?;
    /// let walk = HypergraphWalk::default().representation(Representation::Multilayer).lazy(true);
    /// assert_eq!(hypergraph.flow(&walk, &Control::new())?.nodes(), [0, 1, 2, 2, 3]);
    /// # Ok::<(), eddies::Error>(())
    /// ```
    pub fn flow(&self, options: &HypergraphWalk, control: &Control) -> Result<Flow> {
        options.check()?;
        if self.edges.iter().all(|members| members.len() < 2) {
            return Flow::at_rest((0..self.num_nodes as u32).collect(), control);
        }
        control.install(|| {
            check_memory(BYTES_PER_STORED * self.edges.items.len(), "the flow")?;
            let incidence = Incidence::new(self, options.size_bias, options.weight_threshold);
            flow(&incidence, &self.node_weights, options, control)
        })
    }

    /// What [`flow`](Self::flow) would take, found without building it.
    pub fn walk_size(&self, options: &HypergraphWalk) -> Result<WalkSize> {
        options.check()?;
        Ok(size(&Incidence::new(self, None, options.weight_threshold), options))
    }
}

fn size(incidence: &Incidence, options: &HypergraphWalk) -> WalkSize {
    let (nodes, memberships) = (incidence.nodes.len() as u64, incidence.edges.items.len() as u64);
    let mut total = WalkSize { states: nodes, ..WalkSize::default() };
    for member in &incidence.edges.items {
        let size = incidence.edges[member.edge as usize].len();
        let (step, landings) = (options.step_cost(), size - usize::from(!options.lazy));
        let (stored, expanded) = match options.representation {
            Representation::Unipartite => (step, landings),
            Representation::Bipartite => (step + 1, if options.lazy { 2 } else { size }),
            Representation::Multilayer => {
                let degree = layers::pickers(incidence, member, options).len();
                let by_node = options.prefers_node_relay(degree, size);
                (if by_node { landings } else { degree * step }, degree * landings)
            }
        };
        total.stored += stored as u64 + 1;
        total.expanded = total.expanded.saturating_add(expanded as u64);
    }
    total.states = match options.representation {
        Representation::Unipartite => nodes,
        Representation::Bipartite if options.lazy => nodes + incidence.ids.len() as u64,
        Representation::Bipartite => nodes + memberships,
        Representation::Multilayer => {
            memberships + incidence.nodes.iter().filter(|own| own.is_empty()).count() as u64
        }
    };
    WalkSize { expanded: total.expanded.min(total.states.pow(2)), ..total }
}

fn flow(
    incidence: &Incidence,
    node_weights: &NodeWeights,
    options: &HypergraphWalk,
    control: &Control,
) -> Result<Flow> {
    let &HypergraphWalk { representation, lazy, similarity, teleportation: rate, .. } = options;
    let WalkSize { stored, states, .. } = size(incidence, options);
    if stored > MAX_STORED && representation == Representation::Multilayer {
        let hub = incidence.nodes.iter().map(<[u32]>::len).max().unwrap_or(0);
        return Err(Error::TooLarge(format!(
            "this multilayer walk needs {stored} links and pins, over the limit of {MAX_STORED}, \
             as one node is in {hub} hyperedges; drop such hubs, or walk {}",
            match options.relax_limits {
                NO_LIMITS if similarity => "without similarity",
                NO_LIMITS => "the unipartite representation",
                _ => "with a lower relax_limit",
            }
        )));
    }
    check_memory(
        BYTES_PER_STORED * stored as usize + BYTES_PER_STATE * states as usize,
        "the flow",
    )?;
    let (walk, states) = match representation {
        Representation::Unipartite => unipartite(incidence, lazy, control)?,
        Representation::Bipartite => bipartite(incidence, lazy, control)?,
        Representation::Multilayer => layers::walk(incidence, options, control)?,
    };
    walk.observed.get_or_init(|| incidence.observed);
    // A walker jumps only between the states of nodes, which come first.
    let (hops, coded) = match states.sides {
        Sides::LeftCoded(nodes) => (2, nodes),
        _ => (1, states.nodes.len()),
    };
    let (strength, nodes) = (options.regularization, &states.nodes[..coded]);
    let padded = |mut odds: Vec<f64>| {
        odds.resize(states.nodes.len(), 0.0);
        odds
    };
    let landing = options.teleport_to.landing(nodes, node_weights)?.map(padded);
    let (mut rates, mut stationary) = if strength > 0.0 {
        let prior =
            Prior { strength, nodes, degrees: &degrees(incidence, options), self_links: true };
        let rates = walk.regularised(&prior, hops, control)?;
        let stationary = (hops > 1).then(|| rates.clone().normalised());
        (rates, stationary)
    } else {
        let targets = landing.clone().unwrap_or_else(|| padded(walk.strengths[..coded].to_vec()));
        // A walker that always jumps leaves each state in proportion to its weight.
        (walk.unrecorded(targets, if options.raw { 1.0 } else { rate }, hops, control)?, None)
    };
    if hops > 1 {
        rates.visits[coded..].fill(0.0);
        rates.sources.iter_mut().for_each(|rate| *rate *= 2.0);
    }
    let memoryless = representation == Representation::Unipartite
        || (representation == Representation::Bipartite && lazy);
    let may_reverse = memoryless && landing.is_none();
    let reversible = may_reverse && incidence.equal_members;
    if may_reverse && !reversible && strength == 0.0 && incidence.lands_evenly(lazy) {
        stationary = Some(balanced(unweighted_strengths(incidence, hops > 1))?);
    }
    let teleportation = (!reversible).then_some(Teleportation { rate, landing });
    let mut flow = Flow::new(walk, incidence.unit, rates, teleportation, states);
    if let Some(rates) = stationary {
        flow.stationary.get_or_init(|| rates);
    }
    if options.variable_markov_time {
        let has_states = representation == Representation::Multilayer;
        flow.vary_markov_time(options.damping, degrees(incidence, options).link_ends(has_states));
    }

    if !memoryless {
        flow.hints.groupings.push(Grouping::Together(flow.states.nodes.clone()));
    }
    if representation == Representation::Multilayer {
        let layers = incidence.edges.items.iter().map(|member| member.edge);
        let layers = layers.chain(std::iter::repeat(0)).take(flow.num_states());
        flow.hints.groupings.push(Grouping::Together(layers.collect()));
        if lazy && !options.remembers() && strength == 0.0 && !options.variable_markov_time {
            let options = options.representation(Representation::Unipartite);
            flow.hints.lumped =
                Some(Box::new(self::flow(incidence, node_weights, &options, control)?));
        }
    }
    Ok(flow)
}

/// The strengths of the nodes if their members had no weights, and perhaps those of the hyperedges.
fn unweighted_strengths(incidence: &Incidence, with_edges: bool) -> Vec<f64> {
    let nodes =
        incidence.nodes.iter().map(|own| own.iter().map(|&own| incidence.weight(own)).sum());
    let edges = incidence.edges.iter().zip(&incidence.weights).filter(|_| with_edges);
    nodes.chain(edges.map(|(members, weight)| members.len() as f64 * weight)).collect()
}

/// The links between the states of nodes, counted from the memberships.
fn degrees(incidence: &Incidence, options: &HypergraphWalk) -> Degrees {
    if options.representation == Representation::Multilayer {
        return layers::degrees(incidence, options);
    }
    let neighbours = incidence.neighbours(options.lazy);
    Degrees { out: neighbours.clone(), into: neighbours, loops: 0.0 }
}

fn unipartite(incidence: &Incidence, lazy: bool, control: &Control) -> Result<(Walk, States)> {
    let nodes = incidence.nodes.len();
    let mut passages = Passages::new(incidence, lazy, |to| incidence.member(to).node);
    for node in incidence.each_node() {
        control.check()?;
        incidence.choices(node).for_each(|(own, chance)| passages.step(node as u32, own, chance));
    }
    let walk = Walk::scaled(passages.build(nodes), &incidence.node_strengths());
    Ok((walk, States::one_per_node(nodes, Sides::One)))
}

fn bipartite(incidence: &Incidence, lazy: bool, control: &Control) -> Result<(Walk, States)> {
    let nodes = incidence.nodes.len();
    let mut states = States::one_per_node(nodes, Sides::LeftCoded(nodes));
    states.tags = vec![NONE; nodes];
    let mut passages = Passages::new(incidence, lazy, |to| incidence.member(to).node);
    for (&id, edge) in incidence.ids.iter().zip(0..) {
        control.check()?;
        for from in incidence.members(edge).take(if lazy { 1 } else { usize::MAX }) {
            passages.step(states.nodes.len() as u32, from, 1.0);
            states.nodes.push(nodes as u32 + id);
            states.tags.push(if lazy { NONE } else { incidence.member(from).node });
        }
    }
    let mut strengths = incidence.node_strengths();
    strengths.resize(states.nodes.len(), 0.0);
    for node in incidence.each_node() {
        control.check()?;
        for (own, chance) in
            incidence.choices(node).filter(|&(own, _)| incidence.can_step(own, lazy))
        {
            let state = nodes as u32 + if lazy { incidence.member(own).edge } else { own };
            passages.matrix.link(node as u32, state, chance);
            strengths[state as usize] += strengths[node] * chance;
        }
    }
    Ok((Walk::scaled(passages.build(strengths.len()), &strengths), states))
}
