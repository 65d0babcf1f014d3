//! Turns a flow into the graph that trials start from, and trees back into hierarchies.

use super::Context;
use super::graph::{Graph, GraphBuilder};
use super::mover::Sweep;
use super::pieces::Pieces;
use super::refine::seeds;
use super::tree::{ROOT, Tree};
use crate::control::Control;
use crate::error::Result;
use crate::flow::Boundaries;
use crate::hierarchy::Hierarchy;
use crate::objective::{Pair, Scorer, Terms, Totals};
use crate::rows::Rows;
use crate::sparse::{Accumulator, Entry, NONE, Sparse, entry};

/// A starting hierarchy is cut to this depth, which bounds the cost of a move.
const MAX_DEPTH: u32 = 32;

/// An enter and an exit flow this close are equal but for rounding.
const BALANCED: f64 = 1e-12;

/// With fewer units than this, their order in memory does not matter.
const CACHED_UNITS: usize = 20_000;

/// The graph whose units are the states with flow.
pub(super) struct Base<T: Terms> {
    pub graph: Graph<T>,
    /// By unit: its state.
    pub states: Vec<u32>,
    /// By state: its unit, or [`NONE`].
    pub units: Vec<u32>,
}

fn singletons(scorer: &Scorer) -> Hierarchy {
    Hierarchy::of_groups((0..scorer.visits.len() as u32).collect())
}

/// Each state's totals, for one step scaled by `time`.
pub(super) fn plain_totals(scorer: &Scorer, time: f64) -> Result<Vec<Totals<f64>>> {
    let Boundaries { enter, exit } = scorer.scaled_step(&singletons(scorer), time, |_| true)?;
    let totals = |((enter, exit), &words): ((f64, f64), &f64)| {
        // Equal flows save a logarithm for each candidate.
        let balanced = (enter - exit).abs() <= BALANCED * exit;
        Totals { enter: if balanced { exit } else { enter }, exit, words }
    };
    Ok(enter.into_iter().zip(exit).zip(scorer.visits.iter()).map(totals).collect())
}

/// Each state's totals, split between two codebooks.
pub(super) fn split_totals(scorer: &Scorer, left: u32, flip: f64) -> Result<Vec<Totals<Pair>>> {
    let flows = scorer.split_boundaries(&singletons(scorer), left, flip)?.into_iter();
    let totals = |((enter, exit), words)| Totals { enter, exit, words };
    Ok(flows.zip(scorer.split_visits(left, flip)).map(totals).collect())
}

impl<T: Terms> Base<T> {
    /// The graph of one step of the scorer's walk, scaled by `time`.
    pub fn new(scorer: &Scorer, totals: Vec<Totals<T::Rate>>, time: f64) -> Result<Self> {
        let Scorer { currents, control, .. } = scorer;
        let active = scorer.flow.has_flow();
        let states: Vec<u32> = (0..active.len() as u32).filter(|&at| active[at as usize]).collect();
        let mut units = vec![NONE; active.len()];
        states.iter().zip(0..).for_each(|(&state, unit)| units[state as usize] = unit);

        let outside = states.len() as u32;
        let to_unit = |pin: Entry, factor: f64| {
            entry(units[pin.index as usize].min(outside), pin.value * factor)
        };
        let mut builder = GraphBuilder::default();
        let mut sums = Accumulator::new(states.len() + 1);
        let mut summed =
            |pins: &mut dyn Iterator<Item = Entry>, factor: f64, into: &mut Vec<Entry>| {
                into.clear();
                sums.extend(pins.map(|pin| to_unit(pin, factor)));
                sums.drain(|pin| {
                    into.extend(Some(pin).filter(|pin| pin.index != outside && pin.value > 0.0))
                });
            };
        let (mut first, mut second) = (Vec::new(), Vec::new());
        currents.for_each_relay(control, |ins, outs| {
            summed(&mut ins.iter().copied(), time, &mut first);
            summed(&mut outs.iter().copied(), 1.0, &mut second);
            builder.relay(first.iter().copied(), second.iter().copied());
        })?;
        for states in scorer.shared_nodes().filter(|_| !scorer.objective.stability) {
            summed(
                &mut states.iter().map(|&at| entry(at, scorer.visits[at as usize])),
                1.0,
                &mut first,
            );
            builder.shared_node(first.iter().copied());
        }

        // The links of a reversible walk without relays are symmetric already.
        let symmetric = !scorer.flow.is_directed() && currents.steps.num_pins() == 0;
        let links = currents.links().map(|(source, target, flow)| (source, entry(target, flow)));
        let outgoing = (!symmetric).then(|| Sparse::group(active.len(), links));
        control.check()?;
        let totals = states.iter().map(|&state| totals[state as usize]).collect();
        let size = currents.steps.links.items.len() * if symmetric { 1 } else { 2 };
        let links_of = |unit: usize, row: &mut Accumulator| {
            let (state, factor) =
                (states[unit] as usize, if symmetric { 2.0 * time } else { time });
            row.extend(currents.links_into(state).map(|link| to_unit(link, factor)));
            if let Some(outgoing) = &outgoing {
                row.extend(outgoing[state].iter().map(|&link| to_unit(link, time)));
            }
        };
        let graph = builder.build(totals, size, links_of, control)?;
        drop(outgoing);
        Self { graph, states, units }.localised(control)
    }

    /// Renumbers the units so that those that move together lie together in memory.
    fn localised(self, control: &Control) -> Result<Self> {
        if self.graph.len() < CACHED_UNITS {
            return Ok(self);
        }
        let order = clustered_order(&self.graph, &mut Context::new(0, 0, control))?;
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&unit, place)| places[unit as usize] = place);
        let graph = self.graph.restricted(&order, |unit| places[unit as usize], control)?;
        let states = order.iter().map(|&unit| self.states[unit as usize]).collect();
        let place = |&unit: &u32| places.get(unit as usize).copied().unwrap_or(NONE);
        Ok(Self { graph, states, units: self.units.iter().map(place).collect() })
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

/// The units in the order of a rough clustering, whose clusters are ordered likewise.
fn clustered_order<T: Terms>(graph: &Graph<T>, context: &mut Context) -> Result<Vec<u32>> {
    let Pieces { piece_of, totals, .. } =
        Pieces::whole(graph, &seeds(graph, T::Rate::default(), Sweep::Lonely, context)?);
    let members = Rows::group(totals.len(), piece_of.iter().copied().zip(0..));
    if 2 * totals.len() > graph.len() || totals.len() < CACHED_UNITS / 10 {
        return Ok(members.items);
    }
    let pieces = clustered_order(&graph.merged(&piece_of, totals, context.control)?, context)?;
    Ok(pieces.into_iter().flat_map(|piece| members[piece as usize].iter().copied()).collect())
}
