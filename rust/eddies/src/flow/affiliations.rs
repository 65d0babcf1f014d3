//! Where each node's steps lead: soft membership in modules, and the roles that follow from it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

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

/// About what it costs to look a module up in a relay, in visits to a relay's modules in order.
const LOOKUP_COST: usize = 8;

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
        let (mut found, mut row, mut far) = (Affiliations::default(), Vec::new(), Vec::new());
        for (node, &own) in own_modules.iter().enumerate() {
            control.check()?;
            let spread = steps.of(node, own, (1.0 / min_share) as usize);
            let least = (min_share * (1.0 - ROUNDING) * spread.total).max(spread.cancelled);
            // A module that gets over the least through the whole relays alone gets that share of
            // the flow through one of them.
            let relayed: f64 = spread.whole.iter().map(|pin| spread.through(pin)).sum();
            for pin in spread.whole {
                let outs = &largest_first[pin.index as usize];
                let bound = least * (1.0 - ROUNDING) * spread.through(pin) / relayed;
                let large = outs.iter().take_while(|out| out.value * pin.value > bound);
                far.extend(large.map(|out| out.index).filter(|&module| !spread.near.has(module)));
            }
            far.sort_unstable();
            far.dedup();
            let modules = spread.near.indices().iter().copied().chain(far.drain(..));
            let reached = modules.map(|module| entry(module, spread.to(module)));
            row.extend(reached.filter(|to| to.value > least));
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
        let mut products = FxHashMap::default();
        let (mut participation, mut within) = (Vec::new(), Vec::new());
        for (node, &own) in own_modules.iter().enumerate() {
            control.check()?;
            let spread = steps.of(node, own, 1);
            let square = |flow: f64| (flow / spread.total) * (flow / spread.total);
            let added = |&module: &u32| square(spread.to(module)) - square(spread.far(module));
            let mut sum: f64 = spread.near.indices().iter().map(added).sum();
            for (a, b) in spread.whole.iter().flat_map(|a| spread.whole.iter().map(move |b| (a, b)))
            {
                let pair = (a.index.min(b.index), a.index.max(b.index));
                let product = products.entry(pair).or_insert_with(|| spread.product(a, b));
                sum += (a.value / spread.total) * (b.value / spread.total) * *product;
            }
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
    /// By relay: the share that goes to each module, in their order.
    relays: Sparse,
    onward: Vec<f64>,
    /// By relay: whether so many pins feed it that its products with others like it pay.
    is_busy: Vec<bool>,
    near: Accumulator,
    fed: Accumulator,
    /// The flow into each relay of the present node.
    own_pins: Vec<Entry>,
}

/// Where one node's steps end.
///
/// The relays that reach most modules are kept whole. So hyperedges of all nodes, and recorded
/// teleportation, do not cost the number of modules for every node.
struct Spread<'a> {
    /// The flow to each module, without that through the `whole` relays.
    near: &'a Accumulator,
    /// The flow into each relay that is kept whole.
    whole: &'a [Entry],
    relays: &'a Sparse,
    onward: &'a [f64],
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
        let (mut pins, mut relays, mut feeders) = (Vec::new(), Sparse::default(), Vec::new());
        currents.for_each_relay(control, |ins, outs| {
            let relay = relays.len() as u32;
            pins.extend(ins.iter().map(|pin| (node(pin.index), entry(relay, pin.value))));
            feeders.push((Reverse(ins.len()), relay));
            let outs = outs.iter().map(|pin| entry(module(pin.index), pin.value));
            push_sums(&mut relays, outs, &mut near);
        })?;
        // A relay's products with all the busier ones cost less than to expand it for each pin.
        feeders.sort_unstable();
        let mut is_busy = vec![false; relays.len()];
        for (busier, (Reverse(pins), relay)) in feeders.into_iter().enumerate() {
            is_busy[relay as usize] = pins > LOOKUP_COST * busier;
        }
        let pins = Sparse::group(num_nodes, pins.iter().copied());
        let (onward, fed) = (relays.iter().map(total).collect(), Accumulator::new(relays.len()));
        Ok(Self { links, pins, relays, onward, is_busy, near, fed, own_pins: Vec::new() })
    }

    fn widest_pin(&self, node: usize) -> Option<&Entry> {
        self.pins[node].iter().max_by_key(|pin| self.relays[pin.index as usize].len())
    }

    /// A node that takes no step stays in its `own` module. Up to `listed` modules will be read
    /// from each whole relay.
    fn of(&mut self, node: usize, own: u32, listed: usize) -> Spread<'_> {
        let Self { links, pins, relays, onward, is_busy, near, fed, own_pins } = self;
        own_pins.clear();
        fed.extend(pins[node].iter().copied());
        fed.drain(|pin| own_pins.push(pin));
        let width = |pin: &Entry| relays[pin.index as usize].len();
        own_pins.sort_by_key(|pin| Reverse(width(pin)));

        // The widest relay stays whole, and as many more busy ones as make the least work.
        let busy = own_pins.iter().take_while(|pin| is_busy[pin.index as usize]).count();
        let mut expanded = links[node].len() + own_pins.iter().map(width).sum::<usize>();
        let mut read = 0;
        let work = |(pin, whole): (&Entry, usize)| {
            expanded -= width(pin);
            read += width(pin).min(listed);
            (expanded + LOOKUP_COST * whole * (expanded + read), whole)
        };
        let cheapest = own_pins.iter().zip(1..=busy.max(1)).map(work).min();
        let (whole, rest) = own_pins.split_at(cheapest.map_or(0, |(_, whole)| whole));

        near.clear();
        near.extend(links[node].iter().copied());
        for pin in rest {
            let outs = relays[pin.index as usize].iter();
            near.extend(outs.map(|out| entry(out.index, out.value * pin.value)));
        }
        let negative: f64 = links[node].iter().map(|link| link.value.min(0.0)).sum();
        let relayed: f64 = own_pins.iter().map(|pin| pin.value * onward[pin.index as usize]).sum();
        let mut sum = total(&links[node]) + relayed;
        let (moves, cancelled) = (sum > 0.0, -CANCELLED * negative);
        if !moves {
            near.add(own, 1.0);
            sum = 1.0;
        }
        Spread { near, whole, relays, onward, total: sum, cancelled, moves }
    }
}

impl Spread<'_> {
    /// The share of a pin's relay that goes to a module.
    fn share(&self, pin: &Entry, module: u32) -> f64 {
        let outs = &self.relays[pin.index as usize];
        outs.binary_search_by_key(&module, |out| out.index).map_or(0.0, |found| outs[found].value)
    }

    /// The sum over the modules of the product of two relays' shares.
    fn product(&self, a: &Entry, b: &Entry) -> f64 {
        let outs = |pin: &Entry| &self.relays[pin.index as usize];
        let (narrow, wide) = if outs(a).len() < outs(b).len() { (a, b) } else { (b, a) };
        outs(narrow).iter().map(|out| out.value * self.share(wide, out.index)).sum()
    }

    /// The flow that goes on from a pin.
    fn through(&self, pin: &Entry) -> f64 {
        pin.value * self.onward[pin.index as usize]
    }

    /// The flow to a module through the relays that are kept whole.
    fn far(&self, module: u32) -> f64 {
        self.whole.iter().map(|pin| self.share(pin, module) * pin.value).sum()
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
