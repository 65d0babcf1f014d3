//! The candidate modules of one unit, and its weight to each.
//!
//! Candidates from large nets are sampled, but the weight to every candidate is exact.

use crate::modules::ROOT;
use crate::nets::{Nets, other_side};
use crate::objective::{Criterion, quick_plogp};
use crate::search::partition::net_sums::{NetSums, PinSum};
use crate::search::partition::state::State;
use crate::search::partition::tree::Units;
use crate::sparse::{Accumulator, Entry, entry};
use crate::tuning::{
    CACHED_UNITS, LARGE_GRAPH, NEARLY_ALL, NET_SAMPLES, SCAN_LIMIT, SUB_ROUNDS, WINDOW_UNITS,
};

pub struct Neighbours {
    /// By candidate, and by its ancestors below the common one: the unit's flow to and from it.
    pub weights: Accumulator,
    /// By candidate: what sharing categories with the unit saves there. Empty without any.
    savings: Accumulator,
    /// A module above all candidates. No move changes its boundary or anything above it.
    pub ancestor: u32,
    pending: Vec<Entry>,
    /// Nets in more modules than this are sampled.
    pub scan_limit: usize,
}

impl Neighbours {
    pub fn new<C: Criterion>(state: &State<C>) -> Self {
        let (modules, graph) = (state.modules.len(), state.graph);
        let pins = graph.num_pins();
        Self {
            weights: Accumulator::default(),
            savings: Accumulator::when(!graph.categories.nets.is_empty(), modules),
            ancestor: ROOT,
            pending: Vec::new(),
            scan_limit: SCAN_LIMIT.max(2 * LARGE_GRAPH / pins.max(1)),
        }
    }

    /// Forgets the weights. They take no memory before, as most sweeps over links never need them.
    #[inline(always)]
    pub fn clear<C: Criterion>(&mut self, state: &State<C>) {
        self.weights.reset(state.modules.len());
    }

    /// The unit's own module comes first. `salt` decides which members of large nets are drawn.
    ///
    /// With `extra` candidates, even none, any module may be priced, a new top module included.
    #[inline(always)]
    pub fn collect<C: Criterion>(
        &mut self,
        state: &State<C>,
        unit: usize,
        salt: u64,
        extra: Option<&[u32]>,
    ) {
        let (graph, module_of) = (state.graph, &state.module_of[..]);
        self.clear(state);
        self.weights.add(module_of[unit], 0.0);
        graph.links.gather(unit, &mut self.weights, |other| module_of[other as usize]);
        self.savings.clear();
        if let Some(extra) = extra {
            self.weights.extend(extra.iter().map(|&module| entry(module, 0.0)));
        }
        let (relays, categories) = (graph.relays.of(unit), graph.categories.nets.of(unit));
        if !relays.is_empty() {
            self.sample(&graph.relays, &state.relays, relays, 1, module_of, Draws::new(salt, unit));
        }
        if !categories.is_empty() {
            self.sample(
                &graph.categories.nets,
                &state.categories,
                categories,
                0,
                module_of,
                Draws::new(!salt, unit),
            );
            for in_modules in categories.iter().map(|pin| state.categories.of(pin.index)) {
                if in_modules.len() <= self.scan_limit {
                    self.weights.extend(in_modules.iter().map(|sum| entry(sum.module, 0.0)));
                }
            }
        }
        if state.nested {
            self.lift(state, extra.is_none() && relays.is_empty() && state.units == Units::States);
        }
        if !relays.is_empty() {
            self.add_relays(state, unit);
        }
        if !categories.is_empty() {
            self.add_savings(state, categories, module_of[unit]);
        }
    }

    /// What sharing categories with the unit saves in a module.
    #[inline(always)]
    pub fn saving(&self, module: u32) -> f64 {
        if self.savings.is_empty() { 0.0 } else { self.savings.get(module) }
    }

    /// Draws candidates from the nets `pin ^ side` that are too large to scan.
    fn sample(
        &mut self,
        nets: &Nets,
        sums: &NetSums,
        pins: &[Entry],
        side: u32,
        module_of: &[u32],
        mut draws: Draws,
    ) {
        let large = |pin: &&Entry| sums.of(pin.index ^ side).len() > self.scan_limit;
        self.pending.clear();
        self.pending.extend(pins.iter().filter(large));
        let is_global = |pin: &Entry| {
            let members = nets.members(pin.index ^ side).len();
            members as f64 > NEARLY_ALL * module_of.len() as f64
        };
        let has_candidates = self.weights.indices().len() > 1;
        if self.pending.iter().all(|pin| has_candidates && is_global(pin)) {
            return;
        }
        for _ in 0..NET_SAMPLES {
            let net = self.pending[draws.below(self.pending.len())].index ^ side;
            let members = nets.members(net);
            self.weights.add(module_of[members[draws.member(members.len())].index as usize], 0.0);
        }
    }

    /// Finds the common ancestor, which may lie low if the candidates are `complete`, and adds the flow of
    /// each candidate to its ancestors below the common one.
    #[inline(always)]
    fn lift<C: Criterion>(&mut self, state: &State<C>, complete: bool) {
        let candidates = self.weights.indices();
        let mut ancestor = if complete { state.parent(candidates[0]) } else { ROOT };
        for &candidate in &candidates[1..] {
            if ancestor == ROOT {
                break;
            }
            ancestor = state.common_ancestor(ancestor, state.parent(candidate));
        }
        self.ancestor = ancestor;
        self.pending.clear();
        let above = candidates.iter().map(|&at| entry(state.parent(at), self.weights.get(at)));
        self.pending.extend(above.filter(|above| above.index != ancestor));
        for &Entry { index: mut at, value } in &self.pending {
            while at != ancestor {
                self.weights.add(at, value);
                at = state.parent(at);
            }
        }
    }

    fn add_relays<C: Criterion>(&mut self, state: &State<C>, unit: usize) {
        let (pins, mut any_large) = (state.graph.relays.of(unit), false);
        for pin in pins {
            let in_modules = state.relays.of(other_side(pin.index));
            if in_modules.len() <= self.scan_limit {
                self.weights
                    .extend(in_modules.iter().map(|sum| entry(sum.module, pin.value * sum.sum)));
            } else {
                any_large = true;
            }
        }
        for pin in if any_large { pins } else { &[] } {
            if state.relays.of(other_side(pin.index)).len() > self.scan_limit {
                self.pending.clear();
                for_candidates(&state.relays, other_side(pin.index), &self.weights, |sum| {
                    self.pending.push(entry(sum.module, pin.value * sum.sum));
                });
                self.weights.extend(self.pending.iter().copied());
            }
        }
        let (mut at, to_itself) = (state.module_of[unit], 2.0 * state.graph.relays.returning(unit));
        while at != ROOT {
            self.weights.add(at, -to_itself);
            at = state.parent(at);
        }
    }

    fn add_savings<C: Criterion>(&mut self, state: &State<C>, pins: &[Entry], own: u32) {
        for &Entry { index, value } in pins {
            let (alone, weight) =
                (quick_plogp(value), state.graph.categories.weights[index as usize]);
            for_candidates(&state.categories, index, &self.weights, |sum| {
                if sum.module != own || sum.members > 1 {
                    let others = if sum.module == own { sum.sum - value } else { sum.sum };
                    let saving = quick_plogp(others + value) - quick_plogp(others) - alone;
                    self.savings.add(sum.module, weight * saving);
                }
            });
        }
    }
}

/// Shows the sums of a net that belong to candidates, by a scan or by look-ups, whichever is less.
#[inline(always)]
fn for_candidates(sums: &NetSums, net: u32, candidates: &Accumulator, visit: impl FnMut(&PinSum)) {
    let in_modules = sums.of(net);
    if in_modules.len() <= 8 * candidates.indices().len() {
        in_modules.iter().filter(|sum| candidates.has(sum.module)).for_each(visit);
    } else {
        candidates.indices().iter().filter_map(|&module| sums.get(net, module)).for_each(visit);
    }
}

/// Cheap draws that depend only on a salt and a unit, so that any thread makes the same ones.
struct Draws {
    state: u64,
    /// The same for a block of consecutive units, as a fraction of 2^32.
    window: u32,
}

impl Draws {
    #[inline(always)]
    fn new(salt: u64, unit: usize) -> Self {
        let block = (salt ^ (unit / WINDOW_UNITS) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Self { state: salt ^ unit as u64, window: (block >> 32) as u32 }
    }

    /// A number below `bound`, or 0.
    #[inline(always)]
    fn below(&mut self, bound: usize) -> usize {
        self.state =
            (self.state ^ (self.state >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
        (((self.state >> 32) * bound as u64) >> 32) as usize
    }

    /// One of this many members.
    #[inline(always)]
    fn member(&mut self, members: usize) -> usize {
        let window = if members > CACHED_UNITS / SUB_ROUNDS { SCAN_LIMIT } else { members };
        let first = (u64::from(self.window) * (members - window + 1) as u64) >> 32;
        first as usize + self.below(window)
    }
}
