//! Finds the best move of one unit. Candidates may be sampled, but every gain is exact.

use super::graph::Bags;
use super::layout::{Layout, Module, climb};
use super::tally::{Cell, Tally};
use super::tree::{Level, ROOT};
use crate::objective::{Rate, Terms, Totals, quick_plogp};
use crate::sparse::{Accumulator, Entry, entry};

/// Every module of a bag is a candidate while the bag has at most this many.
const SCAN_LIMIT: usize = 32;
/// On a graph so small that a sweep stays under this many cells, larger bags are scanned too.
const SCAN_BUDGET: usize = 100_000;
/// How many members of the larger bags lend their module as a candidate.
const SAMPLES: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Target {
    Existing(u32),
    /// A new module under this parent.
    New(u32),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Move {
    pub target: Target,
    pub gain: f64,
}

/// Scratch space for judging moves. It only reads the layout, so several can work at once.
pub(super) struct Scout<T: Terms> {
    /// By module: the unit's flow to and from it.
    pub weights: Accumulator,
    /// By module: what sharing words with the unit saves there.
    savings: Accumulator,
    /// By inner module: what the unit's entry costs at its boundary and above.
    entries: Accumulator,
    /// By depth: the modules that hold the unit, as they would be without it.
    chain: Vec<(u32, Module<T::Rate>)>,
    pending: Vec<Entry>,
    scan_limit: usize,
}

impl<T: Terms> Scout<T> {
    pub fn new(layout: &Layout<T>) -> Self {
        let (modules, graph) = (layout.modules.len(), layout.graph);
        let pins = graph.size() - graph.links.items.len();
        Self {
            weights: Accumulator::new(modules),
            savings: Accumulator::new(if graph.shared.is_empty() { 0 } else { modules }),
            entries: Accumulator::new(if layout.nested { modules } else { 0 }),
            chain: Vec::new(),
            pending: Vec::new(),
            scan_limit: SCAN_LIMIT.max(SCAN_BUDGET / pins.max(1)),
        }
    }

    /// Finds the candidate modules of a unit, `also` among them, and its flow to and from each.
    /// `salt` decides which members of large bags are drawn.
    #[inline]
    pub fn gather(&mut self, layout: &Layout<T>, unit: usize, also: u32, salt: u64) {
        let (graph, home) = (layout.graph, &layout.home[..]);
        self.weights.clear();
        self.weights.extend([entry(home[unit], 0.0), entry(also, 0.0)]);
        self.weights.extend(
            graph.links[unit].iter().map(|link| entry(home[link.index as usize], link.value)),
        );
        let (relays, shared) = (graph.relays.of(unit), graph.shared.of(unit));
        if !relays.is_empty() {
            self.sample(&graph.relays, &layout.relays, relays, 1, home, salt ^ unit as u64);
        }
        if !graph.shared.is_empty() {
            self.sample(&graph.shared, &layout.shared, shared, 0, home, !salt ^ unit as u64);
            for cells in shared.iter().map(|pin| layout.shared.cells(pin.index)) {
                if cells.len() <= self.scan_limit {
                    self.weights.extend(cells.iter().map(|cell| entry(cell.module, 0.0)));
                }
            }
        }
        if layout.nested {
            self.lift(layout);
        }
        if !relays.is_empty() {
            self.add_relays(layout, relays, home[unit]);
        }
        if !graph.shared.is_empty() {
            self.add_savings(layout, shared, home[unit]);
        }
    }

    /// Draws candidates from the bags `pin ^ side` that are too large to scan.
    fn sample(
        &mut self,
        bags: &Bags,
        tally: &Tally,
        pins: &[Entry],
        side: u32,
        home: &[u32],
        mut seed: u64,
    ) {
        self.pending.clear();
        self.pending.extend(
            pins.iter().filter(|pin| tally.cells(pin.index ^ side).len() > self.scan_limit),
        );
        let mut below = |bound: usize| {
            seed = (seed ^ (seed >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
            (((seed >> 32) * bound as u64) >> 32) as usize
        };
        for _ in 0..if self.pending.is_empty() { 0 } else { SAMPLES } {
            let members =
                &bags.members[(self.pending[below(self.pending.len())].index ^ side) as usize];
            self.weights.add(home[members[below(members.len())].index as usize], 0.0);
        }
    }

    /// Adds the flow of each candidate to its ancestors.
    #[inline]
    fn lift(&mut self, layout: &Layout<T>) {
        let parent = |module: u32| layout.modules[module as usize].parent;
        self.pending.clear();
        self.pending.extend(
            self.weights.indices().iter().map(|&at| entry(parent(at), self.weights.get(at))),
        );
        for &Entry { index: mut at, value } in &self.pending {
            while at != ROOT {
                self.weights.add(at, value);
                at = parent(at);
            }
        }
    }

    fn add_relays(&mut self, layout: &Layout<T>, pins: &[Entry], home: u32) {
        let opposite = |pin: &Entry| layout.relays.cells(pin.index ^ 1);
        for pin in pins.iter().filter(|pin| opposite(pin).len() <= self.scan_limit) {
            self.weights
                .extend(opposite(pin).iter().map(|cell| entry(cell.module, pin.value * cell.sum)));
        }
        for pin in pins.iter().filter(|pin| opposite(pin).len() > self.scan_limit) {
            self.pending.clear();
            for_candidates(&layout.relays, pin.index ^ 1, &self.weights, |cell| {
                self.pending.push(entry(cell.module, pin.value * cell.sum));
            });
            self.weights.extend(self.pending.iter().copied());
        }
        let both_sides = pins.windows(2).filter(|pair| pair[0].index ^ 1 == pair[1].index);
        let to_itself: f64 = both_sides.map(|pair| 2.0 * pair[0].value * pair[1].value).sum();
        let mut at = home;
        while at != ROOT {
            self.weights.add(at, -to_itself);
            at = layout.modules[at as usize].parent;
        }
    }

    fn add_savings(&mut self, layout: &Layout<T>, pins: &[Entry], home: u32) {
        self.savings.clear();
        for &Entry { index, value } in pins {
            let alone = quick_plogp(value);
            for_candidates(&layout.shared, index, &self.weights, |cell| {
                if cell.module != home || cell.members > 1 {
                    let others = if cell.module == home { cell.sum - value } else { cell.sum };
                    self.savings.add(
                        cell.module,
                        quick_plogp(others + value) - quick_plogp(others) - alone,
                    );
                }
            });
        }
    }

    /// The best of the gathered moves. If none beats staying, its gain is 0.
    #[inline]
    pub fn best(&mut self, layout: &Layout<T>, unit: usize) -> Move {
        let (totals, home) = (&layout.graph.totals[unit], layout.home[unit]);
        let staying = self.take_out(layout, totals, home);
        let mut best = Move { target: Target::Existing(home), gain: 0.0 };
        let mut consider = |target, cost: f64| {
            if staying - cost > best.gain {
                best = Move { target, gain: staying - cost };
            }
        };
        for at in 0..self.weights.indices().len() {
            let module = self.weights.indices()[at];
            if module != home && module != ROOT && layout.modules[module as usize].open {
                consider(Target::Existing(module), self.cost_in(layout, totals, module));
            }
        }
        if layout.level == Level::Modules && home != ROOT {
            consider(Target::Existing(ROOT), self.cost_in(layout, totals, ROOT));
        }
        let own = &layout.modules[home as usize];
        if own.size > 1 && layout.has_vacancy() && (home != ROOT || layout.level == Level::Modules)
        {
            let alone = T::boundary(totals) + T::codebook(totals.exit, totals.words);
            consider(
                Target::New(own.parent),
                alone + self.cost_of_words(layout, totals, own.parent, totals.enter),
            );
        }
        best
    }

    /// Notes the modules that hold the unit as they would be without it. Returns what it costs there.
    #[inline]
    fn take_out(&mut self, layout: &Layout<T>, unit: &Totals<T::Rate>, home: u32) -> f64 {
        self.entries.clear();
        self.chain.resize(layout.modules[home as usize].depth as usize + 1, Default::default());
        let mut cost = -self.saving(layout, home);
        climb(unit, home, &self.weights, |at, change| {
            let module = &layout.modules[at as usize];
            let bare = module.shifted::<T>(change, false);
            cost += (module.boundary - bare.boundary) + (module.codebook - bare.codebook);
            self.chain[module.depth as usize] = (at, bare);
            module.parent
        });
        cost
    }

    #[inline(always)]
    fn saving(&self, layout: &Layout<T>, module: u32) -> f64 {
        if layout.graph.shared.is_empty() { 0.0 } else { self.savings.get(module) }
    }

    /// A module as it is without the unit.
    #[inline(always)]
    fn bare<'a>(&'a self, layout: &'a Layout<T>, at: u32) -> &'a Module<T::Rate> {
        let module = &layout.modules[at as usize];
        match self.chain.get(module.depth as usize) {
            Some((holder, bare)) if *holder == at => bare,
            _ => module,
        }
    }

    /// What the unit would cost directly in a module.
    #[inline(always)]
    fn cost_in(&mut self, layout: &Layout<T>, unit: &Totals<T::Rate>, at: u32) -> f64 {
        let own = self.codebook_cost(layout, unit, at, unit.words) - self.saving(layout, at);
        if at == ROOT { own } else { own + self.entry_cost(layout, unit, at) }
    }

    /// What it costs in a module and above if the unit, lying below it, adds these words there.
    #[inline(always)]
    fn cost_of_words(
        &mut self,
        layout: &Layout<T>,
        unit: &Totals<T::Rate>,
        at: u32,
        words: T::Rate,
    ) -> f64 {
        let own = self.codebook_cost(layout, unit, at, words);
        if at == ROOT {
            return own;
        }
        if !self.entries.has(at) {
            self.remember_entry(layout, unit, at);
        }
        own + self.entries.get(at)
    }

    #[inline(never)]
    fn remember_entry(&mut self, layout: &Layout<T>, unit: &Totals<T::Rate>, at: u32) {
        let cost = self.entry_cost(layout, unit, at);
        self.entries.add(at, cost);
    }

    #[inline(always)]
    fn codebook_cost(
        &self,
        layout: &Layout<T>,
        unit: &Totals<T::Rate>,
        at: u32,
        words: T::Rate,
    ) -> f64 {
        let module = self.bare(layout, at);
        let exit = if at == ROOT {
            module.totals.exit
        } else {
            module.totals.exit + unit.exit.less(self.weights.get(at))
        };
        module.codebook_with::<T>(exit, module.totals.words + words) - module.codebook
    }

    /// What the unit's joining a module costs at its boundary and in all codebooks above it.
    #[inline(always)]
    fn entry_cost(&mut self, layout: &Layout<T>, unit: &Totals<T::Rate>, at: u32) -> f64 {
        let (module, inside) = (self.bare(layout, at), self.weights.get(at));
        let (enter, exit) = (unit.enter.less(inside), unit.exit.less(inside));
        let joined = Totals {
            enter: module.totals.enter + enter,
            exit: module.totals.exit + exit,
            ..module.totals
        };
        let (boundary, parent) = (T::boundary(&joined) - module.boundary, module.parent);
        boundary + self.cost_of_words(layout, unit, parent, enter)
    }
}

/// Shows the cells of a bag that belong to candidates, by a scan or by look-ups, whichever is less.
#[inline]
fn for_candidates(tally: &Tally, bag: u32, candidates: &Accumulator, visit: impl FnMut(&Cell)) {
    let cells = tally.cells(bag);
    if cells.len() <= 4 * candidates.indices().len() {
        cells.iter().filter(|cell| candidates.has(cell.module)).for_each(visit);
    } else {
        candidates.indices().iter().filter_map(|&module| tally.get(bag, module)).for_each(visit);
    }
}
