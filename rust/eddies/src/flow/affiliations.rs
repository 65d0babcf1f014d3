//! Where each node's steps lead: soft membership in modules, and the roles that follow from it.

use super::{Flow, Sides};
use crate::control::Control;
use crate::data::count;
use crate::error::{Error, Result, require};
use crate::hierarchy::Hierarchy;
use crate::sparse::{Accumulator, Entry, Sparse, entry, total};
use crate::tuning::CANCELLED;

/// The most affiliations that are listed.
const MAX_LISTED: usize = 50_000_000;

/// Values that differ by less than this share of their size are equal but for rounding.
const ROUNDING: f64 = 1e-12;

/// The share of each physical node's steps that end in each module.
///
/// The first three arrays have a position for each pair, by node and then by falling share.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Affiliations {
    /// The node that takes the steps.
    pub nodes: Vec<u32>,
    /// The module that they end in.
    pub modules: Vec<u32>,
    /// Their share of the node's steps.
    pub shares: Vec<f64>,
    /// By node: its own module, which is the one with most of its flow.
    pub own_modules: Vec<u32>,
}

/// The role of each physical node (Guimerà and Amaral 2005). Every array is by node.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Roles {
    /// The module with most of the node's flow.
    pub own_modules: Vec<u32>,
    /// One less the sum of its squared affiliations.
    pub participation: Vec<f64>,
    /// Its flow into its own module, in standard deviations from the mean of that module's nodes.
    pub z_scores: Vec<f64>,
    /// The bits a step that the other nodes of its modules would save without its code word.
    pub centrality: Vec<f64>,
}

impl Flow {
    /// The affiliations of `min_share` or more with the modules that states are directly in.
    ///
    /// Recorded teleportation counts as steps. A node that takes no step belongs wholly to its own
    /// module. No relay is expanded, but over 50 million affiliations are refused.
    ///
    /// ```
    /// use eddies::{Control, Hierarchy, Hypergraph, HypergraphWalk};
    ///
    /// let control = Control::new();
    /// let bow_tie = Hypergraph::new([[0, 1, 2], [2, 3, 4]])?;
    /// let flow = bow_tie.flow(&HypergraphWalk::default(), &control)?;
    /// let halves = Hierarchy::flat(vec![0, 0, 0, 1, 1])?;
    ///
    /// let found = flow.affiliations(&halves, 0.25, &control)?;
    /// assert_eq!(found.nodes, [0, 1, 2, 2, 3, 3, 4, 4]);
    /// assert!((flow.roles(&halves, &control)?.participation[2] - 0.5).abs() < 1e-12);
    /// # Ok::<(), eddies::Error>(())
    /// ```
    pub fn affiliations(
        &self,
        hierarchy: &Hierarchy,
        min_share: f64,
        control: &Control,
    ) -> Result<Affiliations> {
        require!(
            (0.0..=1.0).contains(&min_share),
            "min_share must be from 0 to 1, not {min_share}"
        );
        let mut steps = Steps::new(self, hierarchy, control)?;
        let own_modules = own_modules(&self.visits_by_module(hierarchy));
        if min_share == 0.0 {
            let widest = (0..own_modules.len()).filter_map(|node| steps.widest_pin(node));
            check_listed(widest.map(|pin| steps.relays[pin.index as usize].len()).sum())?;
        }
        let mut largest_first = steps.relays.clone();
        for relay in 0..largest_first.len() {
            let range = largest_first.range(relay);
            largest_first.items[range].sort_by(|a, b| f64::total_cmp(&{ b.value }, &{ a.value }));
        }
        let (mut found, mut row) = (Affiliations::default(), Vec::new());
        for (node, &own) in own_modules.iter().enumerate() {
            control.check()?;
            let spread = steps.of(node, own);
            let least = (min_share * (1.0 - ROUNDING) * spread.total).max(spread.cancelled);
            let near = spread.near.indices().iter().map(|&at| entry(at, spread.to(at)));
            let far = largest_first[spread.relay].iter().filter(|out| !spread.near.has(out.index));
            let far = far.map(|out| entry(out.index, out.value * spread.relayed));
            row.extend(near.filter(|to| to.value > least));
            row.extend(far.take_while(|to| to.value > least));
            row.sort_by(|a, b| {
                f64::total_cmp(&{ b.value }, &{ a.value }).then({ a.index }.cmp(&{ b.index }))
            });
            check_listed(found.nodes.len() + row.len())?;
            for to in row.drain(..) {
                found.nodes.push(node as u32);
                found.modules.push(to.index);
                found.shares.push((to.value / spread.total).min(1.0));
            }
        }
        Ok(Affiliations { own_modules, ..found })
    }

    /// The roles of the nodes among the modules that states are directly in.
    ///
    /// The nodes of a side whose visits are not coded, such as hyperedges, get their z-scores
    /// among themselves.
    pub fn roles(&self, hierarchy: &Hierarchy, control: &Control) -> Result<Roles> {
        let mut steps = Steps::new(self, hierarchy, control)?;
        let visits = self.visits_by_module(hierarchy);
        let own_modules = own_modules(&visits);
        let squares = |outs: &[Entry]| outs.iter().map(|out| out.value * out.value).sum();
        let relay_squares: Vec<f64> = steps.relays.iter().map(squares).collect();
        let (mut participation, mut within) = (Vec::new(), Vec::new());
        for (node, &own) in own_modules.iter().enumerate() {
            control.check()?;
            let spread = steps.of(node, own);
            let square = |flow: f64| (flow / spread.total) * (flow / spread.total);
            let added = |&module: &u32| square(spread.to(module)) - square(spread.far(module));
            let sum = square(spread.relayed) * relay_squares[spread.relay]
                + spread.near.indices().iter().map(added).sum::<f64>();
            participation.push(if 1.0 - sum > ROUNDING { 1.0 - sum } else { 0.0 });
            let inside = spread.to(own);
            within.push(if spread.moves && inside > spread.cancelled { inside } else { 0.0 });
        }

        let coded =
            if let Sides::LeftCoded(left) = self.states.sides { left } else { within.len() };
        let side = |range: std::ops::Range<usize>| {
            z_scores(&within[range.clone()], &own_modules[range], hierarchy.num_modules())
        };
        let z_scores = [side(0..coded), side(coded..within.len())].concat();
        let flows = hierarchy.leaves().sums(self.visits().iter().copied());
        let saved = |part: &Entry| {
            let whole = flows[part.index as usize];
            let rest = whole - part.value;
            if rest > ROUNDING * whole { rest * libm::log2(whole / rest) } else { 0.0 }
        };
        let centrality = visits.iter().map(|parts| parts.iter().map(saved).sum()).collect();
        Ok(Roles { own_modules, participation, z_scores, centrality })
    }

    /// By node: its visit rate in each module that it has a state in.
    fn visits_by_module(&self, hierarchy: &Hierarchy) -> Sparse {
        let parts = hierarchy.module_of.iter().zip(self.visits()).map(|(&at, &it)| entry(at, it));
        let by_state = Sparse::group(count(self.nodes()), self.nodes().iter().copied().zip(parts));
        let (mut by_module, mut sums) =
            (Sparse::default(), Accumulator::new(hierarchy.num_modules()));
        for states in by_state.iter() {
            push_sums(&mut by_module, states.iter().copied(), &mut sums);
        }
        by_module
    }
}

/// The steps of every node, with modules for targets.
struct Steps {
    /// By node: the flow along each link, and its module.
    links: Sparse,
    /// By node: the flow into each relay.
    pins: Sparse,
    /// By relay: the share that goes to each module, in their order. The last relay is empty.
    relays: Sparse,
    onward: Vec<f64>,
    near: Accumulator,
    fed: Accumulator,
}

/// Where one node's steps end.
///
/// The relay that reaches most modules is kept whole. So a hyperedge of all nodes, or recorded
/// teleportation, does not cost the number of modules for every node.
struct Spread<'a> {
    /// The flow to each module, without that through `relay`.
    near: &'a Accumulator,
    relay: usize,
    outs: &'a [Entry],
    /// The flow into `relay`.
    relayed: f64,
    total: f64,
    /// Up to this much is what rounding left of a cancelled step.
    cancelled: f64,
    moves: bool,
}

impl Steps {
    fn new(flow: &Flow, hierarchy: &Hierarchy, control: &Control) -> Result<Self> {
        flow.check_covers(hierarchy)?;
        let (currents, num_nodes) = (flow.currents(), count(flow.nodes()));
        let node = |state: u32| flow.nodes()[state as usize];
        let module = |state: u32| hierarchy.module_of[state as usize];
        let links = currents.links().map(|(from, to, flow)| (node(from), entry(module(to), flow)));
        let links = Sparse::group(num_nodes, links);
        let mut near = Accumulator::new(hierarchy.num_modules());
        let (mut pins, mut relays) = (Vec::new(), Sparse::default());
        currents.for_each_relay(control, |ins, outs| {
            let relay = relays.len() as u32;
            pins.extend(ins.iter().map(|pin| (node(pin.index), entry(relay, pin.value))));
            let outs = outs.iter().map(|pin| entry(module(pin.index), pin.value));
            push_sums(&mut relays, outs, &mut near);
        })?;
        relays.end_row();
        let pins = Sparse::group(num_nodes, pins.iter().copied());
        let (onward, fed) = (relays.iter().map(total).collect(), Accumulator::new(relays.len()));
        Ok(Self { links, pins, relays, onward, near, fed })
    }

    fn widest_pin(&self, node: usize) -> Option<&Entry> {
        self.pins[node].iter().max_by_key(|pin| self.relays[pin.index as usize].len())
    }

    /// A node that takes no step stays in its `own` module.
    fn of(&mut self, node: usize, own: u32) -> Spread<'_> {
        let relay = self.widest_pin(node).map_or(self.relays.len() - 1, |pin| pin.index as usize);
        let Self { links, pins, relays, onward, near, fed } = self;
        near.clear();
        near.extend(links[node].iter().copied());
        let negative: f64 = links[node].iter().map(|link| link.value.min(0.0)).sum();
        let (mut sum, mut relayed) = (total(&links[node]), 0.0);
        fed.extend(pins[node].iter().copied());
        fed.drain(|Entry { index, value }| {
            let at = index as usize;
            sum += value * onward[at];
            if at == relay {
                relayed = value;
            } else {
                near.extend(relays[at].iter().map(|out| entry(out.index, out.value * value)));
            }
        });
        let (moves, cancelled) = (sum > 0.0, -CANCELLED * negative);
        if !moves {
            near.add(own, 1.0);
            sum = 1.0;
        }
        Spread { near, relay, outs: &relays[relay], relayed, total: sum, cancelled, moves }
    }
}

impl Spread<'_> {
    /// The flow to a module through the relay that is kept whole.
    fn far(&self, module: u32) -> f64 {
        let found = self.outs.binary_search_by_key(&module, |out| out.index);
        found.map_or(0.0, |at| self.outs[at].value * self.relayed)
    }

    /// All flow to a module.
    fn to(&self, module: u32) -> f64 {
        self.near.get(module) + self.far(module)
    }
}

/// Adds a row with the sum for each index, in their order.
fn push_sums(rows: &mut Sparse, entries: impl Iterator<Item = Entry>, sums: &mut Accumulator) {
    let start = rows.items.len();
    sums.extend(entries);
    sums.drain(|sum| rows.items.push(sum));
    rows.items[start..].sort_unstable_by_key(|sum| sum.index);
    rows.end_row();
}

/// Each node's module with most of its flow; of equals, the first. Without a state it is 0.
fn own_modules(visits: &Sparse) -> Vec<u32> {
    let heavier = |best: Entry, part: Entry| if part.value > best.value { part } else { best };
    let own = |parts: &[Entry]| parts.iter().copied().reduce(heavier).map_or(0, |part| part.index);
    visits.iter().map(own).collect()
}

/// Each value in standard deviations from the mean of its module, or 0 where all are equal.
fn z_scores(values: &[f64], modules: &[u32], num_modules: usize) -> Vec<f64> {
    let means = |value: &dyn Fn(f64, usize) -> f64| {
        let mut sums = vec![(0.0, 0.0); num_modules];
        for (&own, &module) in values.iter().zip(modules) {
            let (sum, size) = &mut sums[module as usize];
            *sum += value(own, module as usize);
            *size += 1.0;
        }
        sums.into_iter().map(|(sum, size)| sum / size).collect::<Vec<f64>>()
    };
    let mean = means(&|value, _| value);
    let variance = means(&|value, at| (value - mean[at]) * (value - mean[at]));
    let standardised = |(value, &module): (&f64, &u32)| {
        let (mean, deviation) = (mean[module as usize], variance[module as usize].sqrt());
        if deviation > 1e3 * ROUNDING * mean { (value - mean) / deviation } else { 0.0 }
    };
    values.iter().zip(modules).map(standardised).collect()
}

fn check_listed(size: usize) -> Result<()> {
    if size <= MAX_LISTED {
        return Ok(());
    }
    Err(Error::TooLarge(format!(
        "there are {size} affiliations or more, over the limit of {MAX_LISTED}; \
         leave out the small ones with a min_share of 0.01, or take a level with fewer modules"
    )))
}
