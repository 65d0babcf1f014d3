//! Pre-clustering by nets: groups the units that lean on the same large relays, without a move.
//!
//! Merging thousands of members of one hyperedge by moves is slow, and ends in the same place.

use rustc_hash::FxHashMap;

use crate::objective::{Criterion, Rate};
use crate::random::Random;
use crate::search::graph::Graph;
use crate::sparse::{NONE, total};
use crate::tuning::{LARGE_RELAY, NOISE, RELAYED_SHARE};

/// A group for each unit: those in one module with the same two heaviest relays share one.
/// `None` unless that at least halves the units.
pub fn precluster<C: Criterion>(
    graph: &Graph<C>,
    module_of: impl Fn(usize) -> u32,
    random: &mut Random,
) -> Option<Vec<u32>> {
    let sides = &graph.relays;
    if sides.is_empty() {
        return None;
    }
    // A relay that every visited unit feeds, as a prior is, would hide what the links tell apart.
    let visited = graph.totals.iter().filter(|unit| unit.words.sum() > 0.0).count();
    let pins = |net: usize| sides.members(net as u32);
    let hides = |ins: usize| pins(ins).len() >= visited && graph.links.entries() > 0;
    let large = |ins: usize| pins(ins).len() + pins(ins + 1).len() >= LARGE_RELAY && !hides(ins);
    if !(0..sides.len()).step_by(2).any(large) {
        return None;
    }
    // What a pin on each side carries, with some noise so that trials and rounds differ.
    let mut carried = Vec::with_capacity(sides.len());
    for ins in (0..sides.len()).step_by(2) {
        let factor = if large(ins) { 1.0 + NOISE * random.unit() } else { 0.0 };
        carried.extend([factor * total(pins(ins + 1)), factor * total(pins(ins))]);
    }
    let (mut groups, mut count) = (FxHashMap::default(), 0);
    let mut fresh = || {
        count += 1;
        count - 1
    };
    let group = |unit: usize| {
        let (mut heaviest, mut all) = ([(0.0, NONE); 2], 0.0);
        for pins in graph.relays.of(unit).chunk_by(|a, b| a.index / 2 == b.index / 2) {
            let flow: f64 = pins.iter().map(|pin| pin.value * carried[pin.index as usize]).sum();
            all += flow;
            let relay = (flow, pins[0].index / 2);
            if flow > heaviest[0].0 {
                heaviest = [relay, heaviest[0]];
            } else if flow > heaviest[1].0 {
                heaviest[1] = relay;
            }
        }
        let totals = &graph.totals[unit];
        if all <= RELAYED_SHARE * (totals.enter + totals.exit).sum() {
            return fresh();
        }
        *groups.entry((module_of(unit), heaviest[0].1, heaviest[1].1)).or_insert_with(&mut fresh)
    };
    let group_of: Vec<u32> = (0..graph.len()).map(group).collect();
    (2 * count as usize <= graph.len()).then_some(group_of)
}
