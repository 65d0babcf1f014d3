//! The eight random walks on a hypergraph.

use super::incidence::{Incidence, Passages};
use super::rates::{Walk, check_share};
use super::{DEFAULT_TELEPORTATION, Flow, Grouping, Sides, States, Teleportation};
use crate::control::Control;
use crate::error::{Error, Result, require};
use crate::graph::Hypergraph;
use crate::options::{choices, options};
use crate::sparse::{Accumulator, NONE, entry};

/// The most links and pins that a walk may store.
const MAX_STORED: u64 = 200_000_000;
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
}

impl Default for HypergraphWalk {
    fn default() -> Self {
        Self {
            representation: Representation::Unipartite,
            lazy: false,
            similarity: false,
            size_bias: None,
            teleportation: DEFAULT_TELEPORTATION,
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
        check_share("teleportation", self.teleportation)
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
        control.install(|| flow(&Incidence::new(self, options.size_bias), options, control))
    }

    /// What [`flow`](Self::flow) would take, found without building it.
    pub fn walk_size(&self, options: &HypergraphWalk) -> Result<WalkSize> {
        options.check()?;
        Ok(size(&Incidence::new(self, None), options))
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

fn flow(incidence: &Incidence, options: &HypergraphWalk, control: &Control) -> Result<Flow> {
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
    let mut targets = walk.strengths.clone();
    let rates = if let Sides::LeftCoded(nodes) = states.sides {
        targets[nodes..].fill(0.0);
        let mut rates = walk.unrecorded(targets, rate, 2, control)?;
        rates.sources.iter_mut().for_each(|rate| *rate *= 2.0);
        rates
    } else {
        walk.unrecorded(targets, rate, 1, control)?
    };
    let memoryless = representation == Representation::Unipartite
        || (representation == Representation::Bipartite && lazy);
    let reversible = memoryless && incidence.equal_members;
    let teleportation = (!reversible).then_some(Teleportation { rate, uniform: false });
    let mut flow = Flow::new(walk, incidence.unit, rates, teleportation, states);

    if !memoryless {
        flow.hints.groupings.push(Grouping::Together(flow.states.nodes.clone()));
    }
    if representation == Representation::Multilayer {
        let layers = incidence.edges.items.iter().map(|member| member.edge);
        let layers = layers.chain(std::iter::repeat(0)).take(flow.num_states());
        flow.hints.groupings.push(Grouping::Together(layers.collect()));
        if lazy && !similarity {
            let options = options.representation(Representation::Unipartite);
            flow.hints.lumped = Some(Box::new(self::flow(incidence, &options, control)?));
        }
    }
    Ok(flow)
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
