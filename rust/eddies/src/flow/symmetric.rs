//! The flow between states with both directions summed, which is all that a move depends on.
//!
//! It is built once for a flow, and every search, Markov time and trial borrows it. Its weights
//! are whole numbers or lie on a grid, so that their sums are exact in any order.

use std::sync::Arc;

use super::steps::Undirected;
use super::{Currents, Flow, Order};
use crate::adjacency::Adjacency;
use crate::adjacency::relays::Relays;
use crate::cache::{BATCH, warm};
use crate::control::Control;
use crate::error::Result;
use crate::memory::check_memory;
use crate::nets::{Nets, other_side};
use crate::sparse::{Accumulator, Entry, NONE, entry, total, touch};
use crate::tuning::{BALANCED, CACHED_UNITS};

/// Sums of whole weights are exact in 64 bits up to here.
const MOST_WHOLE: f64 = (1u64 << 52) as f64;

/// Rounds a flow to a multiple of 2^-50. Sums of those are exact up to 8.
#[inline(always)]
fn on_grid(flow: f64) -> f64 {
    (flow + 6.0) - 6.0
}

/// The states with flow are its units. From [`CACHED_UNITS`] up, neighbours lie close together.
#[derive(Debug)]
pub(crate) struct Symmetric {
    /// By unit: its state.
    pub states: Vec<u32>,
    /// By state: its unit, or [`NONE`].
    pub units: Vec<u32>,
    pub links: Arc<Adjacency>,
    /// The relays that are too large to be links.
    pub relays: Nets,
    /// By unit: the weight that leaves it for others.
    pub exit: Vec<f64>,
    /// By unit: the weight that enters it. Empty if that is the same.
    pub enter: Vec<f64>,
    /// For undirected links: the weight here of one that weighs their unit.
    unit_weight: f64,
}

impl Flow {
    /// The symmetric form of these currents, which are the flow's own or its stationary ones,
    /// and the flow that a weight of 1 in it stands for.
    pub(crate) fn symmetric(
        &self,
        currents: Currents,
        control: &Control,
    ) -> Result<(&Symmetric, f64)> {
        let undirected = currents.steps.undirected.as_ref();
        let own = self.currents();
        let is_own =
            std::ptr::eq(currents.rates, own.rates) && std::ptr::eq(currents.steps, own.steps);
        let cached = &self.symmetric[usize::from(!is_own && undirected.is_none())];
        let symmetric = match (cached.get(), undirected) {
            (Some(symmetric), _) => symmetric,
            (None, links) => {
                let build = || match links {
                    Some(links) => self.of_undirected(links, control),
                    None => self.of_currents(currents, control),
                };
                let built = control.timed("graph", build)?;
                cached.get_or_init(|| built)
            }
        };
        let scale = |links: &Undirected| {
            2.0 * links.factor(&currents.rates.sources) / symmetric.unit_weight
        };
        Ok((symmetric, undirected.map_or(1.0, scale)))
    }

    /// The states with flow in this order, and the position of each state among them.
    fn numbered(&self, order: impl Iterator<Item = u32>) -> (Vec<u32>, Vec<u32>) {
        let active = self.has_flow();
        let states: Vec<u32> = order.filter(|&state| active[state as usize]).collect();
        let mut units = vec![NONE; active.len()];
        states.iter().zip(0..).for_each(|(&state, unit)| units[state as usize] = unit);
        (states, units)
    }

    fn of_undirected(&self, links: &Undirected, control: &Control) -> Result<Symmetric> {
        let (Undirected { network, unit, .. }, all) = (links, self.num_states());
        let (sources, targets, weights) =
            (&*network.sources, &*network.targets, network.weights.stored());
        let strength: f64 = self.walk.strengths.iter().sum();
        let are_whole = strength * unit < MOST_WHOLE && weights.iter().all(|it| it.fract() == 0.0);
        let unit_weight = if are_whole { *unit } else { 2.0 / strength };
        // A link too light for the grid keeps the least weight, so that its ends stay neighbours.
        let weight = |given: f64| match are_whole {
            true => given,
            false if given / unit == 0.0 => 0.0,
            false => on_grid(given / unit * unit_weight).max(4.0 * f64::EPSILON),
        };
        let count = sources.len();
        let mut links = match weights.is_empty() {
            true => Adjacency::of_links(
                all,
                count,
                false,
                move |i| (sources[i], targets[i], 1.0),
                control,
            ),
            false => {
                let link = |index: usize| (sources[index], targets[index], weight(weights[index]));
                Adjacency::of_links(all, count, true, link, control)
            }
        }?;
        if links.often_repeats() {
            let fill = |row, sums: &mut Accumulator| links.gather(row, sums, |other| other);
            links = Adjacency::summed(all, links.entries(), fill, control)?.0;
        }
        let (states, units) = match all > CACHED_UNITS {
            true => self.numbered(links.local_order(control)?.into_iter()),
            false => self.numbered(0..all as u32),
        };
        if all > CACHED_UNITS || states.len() < all {
            links = links.within(&states, |state| units[state as usize], control)?;
        }
        let exit =
            (0..states.len()).map(|unit| links.row(unit).weight_where(|_| true) / 2.0).collect();
        let (links, relays, enter) = (Arc::new(links), Nets::default(), Vec::new());
        Ok(Symmetric { states, units, links, relays, exit, enter, unit_weight })
    }

    fn of_currents(&self, currents: Currents, control: &Control) -> Result<Symmetric> {
        let (steps, given) = (currents.steps, Order::given(currents.steps));
        check_memory(3 * steps.bytes(), "summing the flow between states")?;
        let order =
            if self.num_states() > CACHED_UNITS { self.walk.order(control)? } else { &given };
        let (states, units) = self.numbered(order.states.iter().copied());
        let (relays, outgoing) = rayon::join(
            || relays_on(currents, &order.relays, &units, control),
            || (!self.has_symmetric_links()).then(|| steps.links.transposed(units.len())),
        );
        let relays = relays?;
        let terms = 2 * (steps.links.items.len() + relays.links);
        let (small, large) = relays.into_nets(states.len());
        let carried: Vec<f64> = large.iter().map(total).collect();

        let fill = |unit: usize, sums: &mut Accumulator| {
            let state = states[unit] as usize;
            if unit.is_multiple_of(BATCH) {
                let next = states[unit..].iter().take(BATCH).map(|&state| state as usize);
                let read = |other: usize| {
                    u64::from(units[other]) ^ currents.rates.sources[other].to_bits()
                };
                for links in std::iter::once(&steps.links).chain(&outgoing) {
                    warm(units.len(), next.clone().map(|state| links.touch_row(state)));
                    warm(units.len(), next.clone().map(|state| touch(&links[state], read)));
                }
            }
            // A state without flow is no neighbour, and its links count as self-links do.
            let placed = |link: Entry, factor: f64| match units[link.index as usize] {
                NONE => entry(unit as u32, 0.0),
                other => entry(other, factor * link.value),
            };
            let mut crossing = [-large.returning(unit); 2];
            let [exit, enter] = &mut crossing;
            match &outgoing {
                Some(outgoing) => {
                    let rate = currents.rates.sources[state];
                    *enter += add(unit, currents.links_into(state).map(|it| placed(it, 1.0)), sums);
                    *exit += add(unit, outgoing[state].iter().map(|&it| placed(it, rate)), sums);
                }
                None => {
                    let both =
                        add(unit, currents.links_into(state).map(|it| placed(it, 2.0)), sums);
                    (*enter, *exit) = (*enter + both / 2.0, *exit + both / 2.0);
                }
            }
            for pin in small.of(unit) {
                let others = small.members(other_side(pin.index)).iter();
                let links = others.map(|other| entry(other.index, pin.value * other.value));
                crossing[pin.index as usize % 2] += add(unit, links, sums);
            }
            for pin in large.of(unit) {
                crossing[pin.index as usize % 2] +=
                    pin.value * carried[other_side(pin.index) as usize];
            }
            crossing.map(|flow| flow.max(0.0))
        };
        let (links, crossing) = Adjacency::summed(states.len(), terms, fill, control)?;
        let imbalance: f64 = crossing.iter().map(|[exit, enter]| (exit - enter).abs()).sum();
        let (exit, enter) = match imbalance < BALANCED {
            true => {
                (crossing.iter().map(|[exit, enter]| (exit + enter) / 2.0).collect(), Vec::new())
            }
            false => crossing.iter().map(|&[exit, enter]| (exit, enter)).collect(),
        };
        let links = Arc::new(links);
        Ok(Symmetric { states, units, links, relays: large, exit, enter, unit_weight: 1.0 })
    }
}

/// Adds links to a unit's row, and returns the weight of those that lead to other units.
#[inline(always)]
fn add(unit: usize, links: impl Iterator<Item = Entry>, sums: &mut Accumulator) -> f64 {
    let (mut adder, mut weight) = (sums.adder(), 0.0);
    for Entry { index, value } in links {
        let value = on_grid(value);
        adder.add(index, value);
        weight += if index as usize == unit { 0.0 } else { value };
    }
    weight
}

/// The relays in this order, with their pins on the `units` of their states.
fn relays_on(
    currents: Currents,
    order: &[u32],
    units: &[u32],
    control: &Control,
) -> Result<Relays> {
    let (mut relays, mut sums) = (Relays::default(), Accumulator::new(units.len()));
    let mut summed = |pins: &[Entry], into: &mut Vec<Entry>| {
        let pins = pins.iter().map(|pin| entry(units[pin.index as usize], pin.value));
        sums.extend(pins.filter(|pin| pin.index != NONE));
        into.clear();
        sums.drain(|pin| into.extend(Some(pin).filter(|pin| pin.value > 0.0)));
    };
    let (mut first, mut second) = (Vec::new(), Vec::new());
    let unit_of = |state: usize| u64::from(units[state]);
    currents.for_relays(
        currents.with_jump(order.iter().copied()),
        unit_of,
        control,
        |ins, outs| {
            summed(ins, &mut first);
            summed(outs, &mut second);
            relays.push(&first, &second);
        },
    )?;
    Ok(relays)
}
