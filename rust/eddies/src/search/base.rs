//! Turns a flow into the graph that trials start from, and trees back into hierarchies.

use super::graph::{Graph, GraphBuilder};

use super::tree::{ROOT, Tree};
use crate::cache::{BATCH, warm};
use crate::error::Result;
use crate::flow::{Boundaries, Parts};
use crate::hierarchy::Hierarchy;
use crate::objective::{Pair, Scorer, Terms, Totals};

use crate::sparse::{Accumulator, Entry, NONE, entry, touch};

/// A starting hierarchy is cut to this depth, which bounds the cost of a move.
const MAX_DEPTH: u32 = 32;

/// An enter and an exit flow this close are equal but for rounding.
const BALANCED: f64 = 1e-12;

/// The graph whose units are the states with flow.
pub(super) struct Base<T: Terms> {
    pub graph: Graph<T>,
    /// By unit: its state.
    pub states: Vec<u32>,
    /// By state: its unit, or [`NONE`].
    pub units: Vec<u32>,
}

/// Each state's totals, for one step scaled by `time`.
pub(super) fn plain_totals(scorer: &Scorer, time: f64) -> Result<Vec<Totals<f64>>> {
    let Boundaries { enter, exit } = scorer.scaled_step(Parts::States, time, |_| true)?;
    let totals = |((enter, exit), &words): ((f64, f64), &f64)| {
        // Equal flows save a logarithm for each candidate.
        let balanced = (enter - exit).abs() <= BALANCED * exit;
        Totals { enter: if balanced { exit } else { enter }, exit, words }
    };
    Ok(enter.into_iter().zip(exit).zip(scorer.visits.iter()).map(totals).collect())
}

/// Each state's totals, split between two codebooks.
pub(super) fn split_totals(scorer: &Scorer, left: u32, flip: f64) -> Result<Vec<Totals<Pair>>> {
    let flows = scorer.split_boundaries(Parts::States, left, flip)?.into_iter();
    let totals = |((enter, exit), words)| Totals { enter, exit, words };
    Ok(flows.zip(scorer.split_visits(left, flip)).map(totals).collect())
}

/// A builder with the relays, in this order, and the shared nodes. `units` is by state.
fn bags(scorer: &Scorer, relays: &[u32], units: &[u32], time: f64) -> Result<GraphBuilder> {
    let (mut builder, mut sums) = (GraphBuilder::default(), Accumulator::new(units.len()));
    let mut summed = |pins: &[Entry], factor: f64, into: &mut Vec<Entry>| {
        let pins = pins.iter().map(|pin| entry(units[pin.index as usize], pin.value * factor));
        sums.extend(pins.filter(|pin| pin.index != NONE));
        into.clear();
        sums.drain(|pin| into.extend(Some(pin).filter(|pin| pin.value > 0.0)));
    };
    let (mut first, mut second) = (Vec::new(), Vec::new());
    let unit_of = |state: usize| u64::from(units[state]);
    scorer.currents.for_relays(relays.iter().copied(), unit_of, scorer.control, |ins, outs| {
        summed(ins, time, &mut first);
        summed(outs, 1.0, &mut second);
        builder.relay(first.iter().copied(), second.iter().copied());
    })?;
    for states in scorer.shared_nodes().filter(|_| !scorer.objective.stability) {
        second.clear();
        second.extend(states.iter().map(|&at| entry(at, scorer.visits[at as usize])));
        summed(&second, 1.0, &mut first);
        builder.shared_node(first.iter().copied());
    }
    Ok(builder)
}

impl<T: Terms> Base<T> {
    /// The graph of one step of the scorer's walk, scaled by `time`.
    pub fn new(scorer: &Scorer, totals: Vec<Totals<T::Rate>>, time: f64) -> Result<Self> {
        let Scorer { currents, control, .. } = scorer;
        let active = scorer.flow.has_flow();
        let order = scorer.flow.order(control)?;
        let states: Vec<u32> =
            order.states.iter().copied().filter(|&at| active[at as usize]).collect();
        let mut units = vec![NONE; active.len()];
        states.iter().zip(0..).for_each(|(&state, unit)| units[state as usize] = unit);

        let builder = bags(scorer, &order.relays, &units, time)?;

        let outside = states.len() as u32;
        let to_unit = |link: Entry, factor: f64| {
            entry(units[link.index as usize].min(outside), link.value * factor)
        };
        let symmetric = scorer.flow.has_symmetric_links();
        let outgoing = (!symmetric).then(|| currents.steps.links.transposed(active.len()));
        control.check()?;
        let totals = states.iter().map(|&state| totals[state as usize]).collect();
        let sides = || std::iter::once(&currents.steps.links).chain(&outgoing);
        let count = |unit: usize| sides().map(|links| links[states[unit] as usize].len()).sum();
        let links_of = |unit: usize, row: &mut Accumulator| {
            let (state, factor) =
                (states[unit] as usize, if symmetric { 2.0 * time } else { time });
            if unit.is_multiple_of(BATCH) {
                let next = states[unit..].iter().take(BATCH).map(|&state| state as usize);
                let read = |other: usize| {
                    u64::from(units[other]) ^ currents.rates.sources[other].to_bits()
                };
                for links in sides() {
                    warm(units.len(), next.clone().map(|state| links.touch_row(state)));
                    warm(units.len(), next.clone().map(|state| touch(&links[state], read)));
                }
            }
            row.extend(currents.links_into(state).map(|link| to_unit(link, factor)));
            if let Some(outgoing) = &outgoing {
                let rate = time * currents.rates.sources[state];
                row.extend(outgoing[state].iter().map(|&link| to_unit(link, rate)));
            }
        };
        let graph = builder.build(totals, count, links_of, control)?;
        Ok(Self { graph, states, units })
    }

    /// The tree of a hierarchy. States that lie beside submodules get a submodule of their own.
    pub fn tree(&self, hierarchy: &Hierarchy) -> Tree<T> {
        let mut parents = vec![ROOT];
        let mut depths = vec![0];
        for &parent in &hierarchy.parents {
            let mut above = parent.wrapping_add(1);
            if depths[above as usize] == MAX_DEPTH {
                above = parents[above as usize];
            }
            parents.push(above);
            depths.push(depths[above as usize] + 1);
        }
        let mut leaves: Vec<u32> = (0..parents.len() as u32).collect();
        parents[1..].iter().for_each(|&parent| leaves[parent as usize] = NONE);
        let mut leaf = |node: u32| {
            if leaves[node as usize] == NONE {
                leaves[node as usize] = parents.len() as u32;
                parents.push(node);
            }
            leaves[node as usize]
        };
        let home: Vec<u32> =
            self.states.iter().map(|&at| leaf(hierarchy.module_of[at as usize] + 1)).collect();
        Tree::measured(&self.graph, T::Rate::default(), &parents[1..], home)
    }

    /// The hierarchy of a tree. A tree that is only a root gives one module.
    pub fn hierarchy(&self, tree: &Tree<T>) -> Hierarchy {
        let mut parents: Vec<u32> =
            tree.nodes[1..].iter().map(|node| node.parent.wrapping_sub(1)).collect();
        if parents.is_empty() {
            parents.push(NONE);
        }
        let module =
            |&unit: &u32| tree.home.get(unit as usize).map_or(0, |home| home.saturating_sub(1));
        Hierarchy { module_of: self.units.iter().map(module).collect(), parents }
    }
}
