//! The candidate modules of one unit, and what ties it to each.
//!
//! Candidates from large bags are sampled, but the ties to every candidate are exact.

use super::graph::Bags;
use super::layout::Layout;
use super::tally::{Cell, Tally};
use super::tree::{Level, ROOT};
use crate::objective::{Terms, quick_plogp};
use crate::sparse::{Accumulator, Entry, entry};

/// Every module of a bag is a candidate while the bag has at most this many.
const SCAN_LIMIT: usize = 32;
/// On a graph so small that a sweep stays under this many cells, larger bags are scanned too.
const SCAN_BUDGET: usize = 100_000;
/// How many members of the larger bags lend their module as a candidate.
const SAMPLES: usize = 8;

pub(super) struct Contacts {
    /// By candidate, and by its ancestors below the apex: the unit's flow to and from it.
    pub weights: Accumulator,
    /// By candidate: what sharing words with the unit saves there. Empty if no node is shared.
    savings: Accumulator,
    /// A module above all candidates. No move changes its boundary or anything above it.
    pub apex: u32,
    pending: Vec<Entry>,
    scan_limit: usize,
}

impl Contacts {
    pub fn new<T: Terms>(layout: &Layout<T>) -> Self {
        let (modules, graph) = (layout.modules.len(), layout.graph);
        let pins = graph.num_pins();
        Self {
            weights: Accumulator::new(modules),
            savings: Accumulator::new(if graph.shared.is_empty() { 0 } else { modules }),
            apex: ROOT,
            pending: Vec::new(),
            scan_limit: SCAN_LIMIT.max(SCAN_BUDGET / pins.max(1)),
        }
    }

    /// The unit's own module comes first. `salt` decides which members of large bags are drawn.
    #[inline(always)]
    pub fn gather<T: Terms>(&mut self, layout: &Layout<T>, unit: usize, salt: u64) {
        let (graph, home) = (layout.graph, &layout.home[..]);
        self.weights.clear();
        self.savings.clear();
        self.weights.add(home[unit], 0.0);
        let links = graph.links[unit].iter();
        self.weights.extend(links.map(|link| entry(home[link.index as usize], link.value)));
        let (relays, shared) = (graph.relays.of(unit), graph.shared.of(unit));
        if !relays.is_empty() {
            self.sample(&graph.relays, &layout.relays, relays, 1, home, Dice::new(salt, unit));
        }
        if !shared.is_empty() {
            self.sample(&graph.shared, &layout.shared, shared, 0, home, Dice::new(!salt, unit));
            for cells in shared.iter().map(|pin| layout.shared.cells(pin.index)) {
                if cells.len() <= self.scan_limit {
                    self.weights.extend(cells.iter().map(|cell| entry(cell.module, 0.0)));
                }
            }
        }
        if layout.nested {
            self.lift(layout, relays.is_empty() && layout.level == Level::States);
        }
        if !relays.is_empty() {
            self.add_relays(layout, relays, home[unit]);
        }
        if !shared.is_empty() {
            self.add_savings(&layout.shared, shared, home[unit]);
        }
    }

    /// What sharing words with the unit saves in a module.
    #[inline(always)]
    pub fn saving(&self, module: u32) -> f64 {
        if self.savings.is_empty() { 0.0 } else { self.savings.get(module) }
    }

    /// Draws candidates from the bags `pin ^ side` that are too large to scan.
    fn sample(
        &mut self,
        bags: &Bags,
        tally: &Tally,
        pins: &[Entry],
        side: u32,
        home: &[u32],
        mut dice: Dice,
    ) {
        let large = |pin: &&Entry| tally.cells(pin.index ^ side).len() > self.scan_limit;
        self.pending.clear();
        self.pending.extend(pins.iter().filter(large));
        for _ in 0..if self.pending.is_empty() { 0 } else { SAMPLES } {
            let bag = self.pending[dice.below(self.pending.len())].index ^ side;
            let members = &bags.members[bag as usize];
            self.weights.add(home[members[dice.below(members.len())].index as usize], 0.0);
        }
    }

    /// Finds the apex, which may lie low if the candidates are `complete`, and adds the flow of
    /// each candidate to its ancestors below the apex.
    #[inline(always)]
    fn lift<T: Terms>(&mut self, layout: &Layout<T>, complete: bool) {
        let candidates = self.weights.indices();
        let mut apex = if complete { layout.parent(candidates[0]) } else { ROOT };
        for &candidate in &candidates[1..] {
            if apex == ROOT {
                break;
            }
            apex = layout.common_ancestor(apex, layout.parent(candidate));
        }
        self.apex = apex;
        self.pending.clear();
        let above = candidates.iter().map(|&at| entry(layout.parent(at), self.weights.get(at)));
        self.pending.extend(above.filter(|above| above.index != apex));
        for &Entry { index: mut at, value } in &self.pending {
            while at != apex {
                self.weights.add(at, value);
                at = layout.parent(at);
            }
        }
    }

    fn add_relays<T: Terms>(&mut self, layout: &Layout<T>, pins: &[Entry], home: u32) {
        let (mut to_itself, mut any_large) = (0.0, false);
        for (at, pin) in pins.iter().enumerate() {
            let cells = layout.relays.cells(pin.index ^ 1);
            if cells.len() <= self.scan_limit {
                self.weights
                    .extend(cells.iter().map(|cell| entry(cell.module, pin.value * cell.sum)));
            } else {
                any_large = true;
            }
            if at > 0 && pins[at - 1].index == pin.index ^ 1 {
                to_itself += 2.0 * pins[at - 1].value * pin.value;
            }
        }
        for pin in if any_large { pins } else { &[] } {
            if layout.relays.cells(pin.index ^ 1).len() > self.scan_limit {
                self.pending.clear();
                for_candidates(&layout.relays, pin.index ^ 1, &self.weights, |cell| {
                    self.pending.push(entry(cell.module, pin.value * cell.sum));
                });
                self.weights.extend(self.pending.iter().copied());
            }
        }
        let mut at = home;
        while at != ROOT {
            self.weights.add(at, -to_itself);
            at = layout.parent(at);
        }
    }

    fn add_savings(&mut self, tally: &Tally, pins: &[Entry], home: u32) {
        for &Entry { index, value } in pins {
            let alone = quick_plogp(value);
            for_candidates(tally, index, &self.weights, |cell| {
                if cell.module != home || cell.members > 1 {
                    let others = if cell.module == home { cell.sum - value } else { cell.sum };
                    let saving = quick_plogp(others + value) - quick_plogp(others) - alone;
                    self.savings.add(cell.module, saving);
                }
            });
        }
    }
}

/// Shows the cells of a bag that belong to candidates, by a scan or by look-ups, whichever is less.
#[inline(always)]
fn for_candidates(tally: &Tally, bag: u32, candidates: &Accumulator, visit: impl FnMut(&Cell)) {
    let cells = tally.cells(bag);
    if cells.len() <= 8 * candidates.indices().len() {
        cells.iter().filter(|cell| candidates.has(cell.module)).for_each(visit);
    } else {
        candidates.indices().iter().filter_map(|&module| tally.get(bag, module)).for_each(visit);
    }
}

/// Cheap draws that depend only on a salt and a unit, so that any thread makes the same ones.
pub(super) struct Dice(u64);

impl Dice {
    #[inline(always)]
    pub fn new(salt: u64, unit: usize) -> Self {
        Self(salt ^ unit as u64)
    }

    /// A number below `bound`, or 0.
    #[inline(always)]
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = (self.0 ^ (self.0 >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
        (((self.0 >> 32) * bound as u64) >> 32) as usize
    }
}
