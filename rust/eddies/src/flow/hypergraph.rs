//! The eight random walks on a hypergraph.

use super::degrees::Degrees;
use super::incidence::{Incidence, Passages};
use super::matrix::MAX_STORED;
use super::network::check_raw;
use super::rates::{Walk, balanced, check_share};
use super::regularised::{Prior, check_prior};
use super::variable_time::{DEFAULT_DAMPING, check_damping};
use super::{
    DEFAULT_TELEPORTATION, Flow, Grouping, Sides, States, TeleportTo, Teleportation,
    check_threshold,
};
use crate::control::Control;
use crate::error::{Error, Result, require};
use crate::graph::{Hypergraph, NodeWeights};
use crate::options::{choices, options};
use crate::sparse::{Accumulator, NONE, entry};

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
}

impl HypergraphWalk {
    fn check(&self) -> Result<()> {
        require!(
            !self.similarity || self.representation == Representation::Multilayer,
            "similarity needs the multilayer representation"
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

    /// Whether a node's own relay is the cheaper way from all its states into one hyperedge.
    fn prefers_node_relay(&self, degree: usize, size: usize) -> bool {
        !self.similarity && size < degree * self.step_cost()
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
        control.install(|| {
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
        let degree = incidence.nodes[member.node as usize].len();
        let size = incidence.edges[member.edge as usize].len();
        let (step, landings) = (options.step_cost(), size - usize::from(!options.lazy));
        let (stored, expanded) = match options.representation {
            Representation::Unipartite => (step, landings),
            Representation::Bipartite => (step + 1, if options.lazy { 2 } else { size }),
            Representation::Multilayer if options.prefers_node_relay(degree, size) => {
                (landings, degree * landings)
            }
            Representation::Multilayer => (degree * step, degree * landings),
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
    let stored = size(incidence, options).stored;
    if stored > MAX_STORED && representation == Representation::Multilayer {
        let hub = incidence.nodes.iter().map(<[u32]>::len).max().unwrap_or(0);
        return Err(Error::TooLarge(format!(
            "this multilayer walk needs {stored} links and pins, over the limit of {MAX_STORED}, \
             as one node is in {hub} hyperedges; drop such hubs, or walk {}",
            if similarity { "without similarity" } else { "the unipartite representation" }
        )));
    }
    control.check()?;
    let (walk, states) = match representation {
        Representation::Unipartite => unipartite(incidence, lazy, control)?,
        Representation::Bipartite => bipartite(incidence, lazy, control)?,
        Representation::Multilayer => multilayer(incidence, options, control)?,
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
        if lazy && !similarity && strength == 0.0 && !options.variable_markov_time {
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
    let Incidence { nodes, edges, .. } = incidence;
    if options.representation != Representation::Multilayer {
        let neighbours = incidence.neighbours(options.lazy);
        return Degrees { out: neighbours.clone(), into: neighbours, loops: 0.0 };
    }
    let skipped = f64::from(!options.lazy);
    let landings = |&own: &u32| edges[incidence.member(own).edge as usize].len() as f64 - skipped;
    let by_node: Vec<f64> = nodes.iter().map(|own| own.iter().map(landings).sum()).collect();
    let (mut out, mut into) = (Vec::new(), Vec::new());
    for members in edges.iter() {
        let states = members.iter().map(|member| nodes[member.node as usize].len() as f64);
        let all: f64 = states.clone().sum();
        into.extend(states.map(|own| all - skipped * own));
        out.extend(members.iter().map(|member| by_node[member.node as usize]));
    }
    let loops = out.len() as f64 * (1.0 - skipped);
    let states = out.len() + nodes.iter().filter(|own| own.is_empty()).count();
    [&mut out, &mut into].into_iter().for_each(|links| links.resize(states, 0.0));
    Degrees { out, into, loops }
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

/// State `i` is membership `i`. Nodes without one follow.
fn multilayer(
    incidence: &Incidence,
    options: &HypergraphWalk,
    control: &Control,
) -> Result<(Walk, States)> {
    let mut passages = Passages::new(incidence, options.lazy, |to| to);
    if options.similarity {
        pass_by_similarity(incidence, &mut passages, control)?;
    } else {
        pass_by_weight(incidence, options, &mut passages, control)?;
    }
    let members = incidence.edges.items.iter();
    let placed = members.map(|own| (own.node, incidence.ids[own.edge as usize], own.strength));
    let unplaced = incidence.nodes.iter().zip(0..).filter(|(own, _)| own.is_empty());
    let (nodes, tags, strengths): (_, _, Vec<f64>) =
        placed.chain(unplaced.map(|(_, node)| (node, NONE, 0.0))).collect();
    let walk = Walk::scaled(passages.build(strengths.len()), &strengths);
    Ok((walk, States { nodes, tags, sides: Sides::One }))
}

/// All states of a node step alike, so its small hyperedges can share one relay of the node's own.
fn pass_by_weight(
    incidence: &Incidence,
    options: &HypergraphWalk,
    passages: &mut Passages<impl Fn(u32) -> u32>,
    control: &Control,
) -> Result<()> {
    for node in incidence.each_node() {
        let (states, mut landings) = (&incidence.nodes[node], Vec::new());
        for (own, chance) in incidence.choices(node) {
            control.check()?;
            let size = incidence.members(incidence.member(own).edge).len();
            if options.prefers_node_relay(states.len(), size) {
                let onward = incidence.landings(own, options.lazy);
                landings.extend(onward.map(|(to, share)| entry(to, chance * share)));
            } else {
                states.iter().for_each(|&state| passages.step(state, own, chance));
            }
        }
        if !landings.is_empty() {
            let relay = passages.matrix.relay(landings);
            states.iter().for_each(|&state| passages.matrix.feed(state, relay, 1.0));
        }
    }
    Ok(())
}

fn pass_by_similarity(
    incidence: &Incidence,
    passages: &mut Passages<impl Fn(u32) -> u32>,
    control: &Control,
) -> Result<()> {
    let mut similarities = Accumulator::new(incidence.ids.len());
    for edge in 0..incidence.ids.len() as u32 {
        similarities.extend(incidence.similarities(edge));
        for state in incidence.members(edge) {
            control.check()?;
            let choices = &incidence.nodes[incidence.member(state).node as usize];
            let pull =
                |own: u32| incidence.weight(own) * similarities.get(incidence.member(own).edge);
            let sum: f64 = choices.iter().map(|&own| pull(own)).sum();
            if sum > 0.0 {
                choices.iter().for_each(|&own| passages.step(state, own, pull(own) / sum));
            }
        }
        similarities.clear();
    }
    Ok(())
}
