//! A flow from links and relays that the caller gives.

use super::degrees::Degrees;
use super::matrix::MatrixBuilder;
use super::rates::Walk;
use super::{Flow, NetworkWalk, Sides, States, weight_unit};
use crate::control::Control;
use crate::data::{check_count, check_weights, count};
use crate::error::{Result, require};
use crate::sparse::{Entry, entry};

/// Builds the [`Flow`] of a walk of your own, from links and relays between states.
///
/// A relay stands for a link from each state that feeds it to each state that it feeds, whose
/// weight is the product of the two pins' weights. It takes memory for its pins only.
///
/// ```
/// use eddies::{Control, FlowBuilder, NetworkWalk, Search};
///
/// let mut builder = FlowBuilder::undirected(6);
/// for group in [[0, 1, 2], [3, 4, 5]] {
///     let pins = group.map(|state| (state, 1.0));
///     builder.relay(pins, pins)?;
/// }
/// builder.link(2, 3, 0.5)?;
///
/// let control = Control::new();
/// let flow = builder.build(&NetworkWalk::default(), &control)?;
/// let found = Search::default().run(&flow, &control)?;
/// assert_eq!(found.hierarchy.members(), [[0, 1, 2], [3, 4, 5]]);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct FlowBuilder {
    num_states: usize,
    directed: bool,
    nodes: Option<Vec<u32>>,
    links: Vec<(u32, Entry)>,
    /// The pins in, then the pins out, of which the heaviest weighs 1.
    relays: Vec<[Vec<Entry>; 2]>,
}

impl FlowBuilder {
    /// One-way links and relays among this many states.
    pub fn directed(num_states: usize) -> Self {
        Self { num_states, directed: true, nodes: None, links: Vec::new(), relays: Vec::new() }
    }

    /// Two-way links, and relays whose pins out are their pins in. The walker never teleports.
    pub fn undirected(num_states: usize) -> Self {
        Self { directed: false, ..Self::directed(num_states) }
    }

    /// Gives each state its physical node. By default state `i` is node `i`.
    pub fn nodes(&mut self, nodes: Vec<u32>) -> Result<&mut Self> {
        let (given, states) = (nodes.len(), self.num_states);
        require!(given == states, "there are {given} nodes for {states} states");
        check_count(count(&nodes), "nodes")?;
        self.nodes = Some(nodes);
        Ok(self)
    }

    /// Adds a link. Repeated links add up.
    pub fn link(&mut self, source: u32, target: u32, weight: f64) -> Result<&mut Self> {
        for end in [source, target] {
            self.check(end, weight, || format!("the link ({source}, {target})"))?;
        }
        if weight > 0.0 {
            self.links.push((source, entry(target, weight)));
            if !self.directed && source != target {
                self.links.push((target, entry(source, weight)));
            }
        }
        Ok(self)
    }

    /// Adds a relay, from the `(state, weight)` pins `ins` to the pins `outs`.
    pub fn relay(
        &mut self,
        ins: impl IntoIterator<Item = (u32, f64)>,
        outs: impl IntoIterator<Item = (u32, f64)>,
    ) -> Result<&mut Self> {
        let (mut ins, mut outs, relay) = (self.pins(ins)?, self.pins(outs)?, self.relays.len());
        let pair = |pin: &Entry| (pin.index, pin.value);
        require!(
            self.directed || ins.iter().map(pair).eq(outs.iter().map(pair)),
            "relay {relay} has other pins out than in, which needs FlowBuilder::directed"
        );
        let largest = weight_unit(outs.iter().map(|pin| pin.value));
        outs.iter_mut().for_each(|pin| pin.value /= largest);
        ins.iter_mut().for_each(|pin| pin.value *= largest);
        require!(
            ins.iter().chain(&outs).all(|pin| pin.value.is_finite()),
            "the products of the weights of relay {relay} are too large for an f64"
        );
        self.relays.push([ins, outs]);
        Ok(self)
    }

    /// The flow of a random walk along the weights. With [`NetworkWalk::raw`], directed weights
    /// are the flow itself.
    pub fn build(&self, options: &NetworkWalk, control: &Control) -> Result<Flow> {
        let count = self.num_states;
        require!(count > 0, "the flow is empty: it has no states");
        check_count(count, "states")?;
        options.check(self.directed)?;
        require!(
            options.self_links && options.weight_threshold == 0.0,
            "a FlowBuilder keeps every link, so self_links and weight_threshold would have no effect"
        );
        control.install(|| {
            let ins = self.relays.iter().flat_map(|[ins, _]| ins);
            let pins = self.links.iter().map(|(_, link)| link).chain(ins);
            let unit = weight_unit(pins.map(|pin| pin.value));
            let mut matrix = MatrixBuilder::default();
            for &(source, link) in &self.links {
                matrix.link(source, link.index, link.value / unit);
            }
            for [ins, outs] in &self.relays {
                control.check()?;
                let relay = matrix.relay(outs.iter().copied());
                ins.iter().for_each(|pin| matrix.feed(pin.index, relay, pin.value / unit));
            }
            let walk = Walk::along(matrix.build(count));
            if !self.relays.is_empty() {
                let pins: usize = self.relays.iter().flatten().map(Vec::len).sum();
                let ends =
                    (2 * self.links.len() + pins) as f64 / if self.directed { 1.0 } else { 2.0 };
                walk.observed.get_or_init(|| ends);
            }
            let mut states = States::one_per_node(count, Sides::One);
            states.nodes = self.nodes.clone().unwrap_or(states.nodes);
            let landing = options.teleport_to.landing(&states.nodes, &None)?;
            let teleportation = self.directed.then(|| options.teleporting(landing));
            options.flow(walk, unit, teleportation, states, |walk| self.degrees(walk), control)
        })
    }

    /// As in a hypergraph, two relays that join the same states count as two links.
    fn degrees(&self, walk: &Walk) -> Degrees {
        let mut degrees = Degrees::of(&walk.steps.links, self.num_states);
        for [ins, outs] in &self.relays {
            ins.iter().for_each(|pin| degrees.out[pin.index as usize] += outs.len() as f64);
            outs.iter().for_each(|pin| degrees.into[pin.index as usize] += ins.len() as f64);
        }
        let all = degrees.out.iter_mut().chain(&mut degrees.into);
        all.for_each(|links| *links = links.min(self.num_states as f64));
        degrees
    }

    /// The pins of positive weight, one for each state.
    fn pins(&self, given: impl IntoIterator<Item = (u32, f64)>) -> Result<Vec<Entry>> {
        let mut pins: Vec<(u32, f64)> = given.into_iter().collect();
        for &(state, weight) in &pins {
            self.check(state, weight, || format!("a pin of relay {}", self.relays.len()))?;
        }
        pins.sort_by_key(|&(state, _)| state);
        let merged = |same: &[(u32, f64)]| entry(same[0].0, same.iter().map(|pin| pin.1).sum());
        Ok(pins.chunk_by(|a, b| a.0 == b.0).map(merged).filter(|pin| pin.value > 0.0).collect())
    }

    fn check(&self, state: u32, weight: f64, item: impl Fn() -> String) -> Result<()> {
        let states = self.num_states;
        require!(
            (state as usize) < states,
            "{} has state {state}, but there are only {states}",
            item()
        );
        check_weights(&[weight], |_| item())
    }
}
