//! Move selection: the best move of one unit.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::batch::{Batch, LANES, Lanes};
use super::costs::{Chain, Costs};
use super::linear::best_move;
use super::moves::{Move, Target};
use super::neighbours::Neighbours;
use super::sweep::Rules;
use crate::modules::ROOT;
use crate::nets::other_side;
use crate::objective::{Criterion, Rate, Totals};
use crate::search::partition::state::State;
use crate::search::partition::tree::Units;
use crate::sparse::{Accumulator, Entry, entry};
use crate::tuning::{LARGE_MODULE, ROUNDING, TINY_GRAPH};

/// A batch is priced once it has this many candidates, which still fit in the nearest cache.
const BATCH_ROWS: usize = 128;

/// A unit whose candidates are in the batch.
struct Listed {
    unit: u32,
    /// The first is its own module.
    rows: Range<usize>,
    /// What it costs directly in the root, which is infinite unless it may lie there.
    in_root: f64,
}

/// Scratch space for judging moves. It only reads the state, so several can work at once.
pub struct Selector<C: Criterion> {
    pub neighbours: Neighbours,
    batch: Batch<C::Rate>,
    flows: Lanes<C::Rough>,
    listed: Vec<Listed>,
    /// By listed unit: its cheapest module, and about what it gains there.
    found: Vec<(u32, f64)>,
    chain: Chain<C::Rate>,
    /// The candidates that get a row.
    entered: Vec<u32>,
    /// By module above those: the cost at its level.
    inner_costs: Accumulator,
}

impl<C: Criterion> Selector<C> {
    pub fn new(state: &State<C>) -> Self {
        let (batch, flows, listed, found, chain, entered) = Default::default();
        let inner_costs = Accumulator::when(state.nested, state.modules.len());
        Self {
            neighbours: Neighbours::new(state),
            batch,
            flows,
            listed,
            found,
            chain,
            entered,
            inner_costs,
        }
    }

    /// A unit's best move, if it gains.
    #[inline(always)]
    pub fn improving<const PLAIN: bool>(
        &mut self,
        state: &State<C>,
        unit: usize,
        rules: Rules,
    ) -> Option<Move> {
        let best = if PLAIN && C::LINEAR {
            let salt = rules.salt as u32 ^ unit as u32;
            if stays::<C, PLAIN>(state, unit, rules) {
                return None;
            }
            best_move(state, unit, salt, self.batch.sums(state.modules.len()))
        } else {
            self.consider::<PLAIN>(state, unit, rules);
            self.only_move::<PLAIN>(state, rules)?
        };
        gains::<C, PLAIN>(state, unit, best.gain, rules.exact).then_some(best)
    }

    /// Adds a unit to the batch, unless it is to stay where it is.
    #[inline(always)]
    pub fn consider<const PLAIN: bool>(&mut self, state: &State<C>, unit: usize, rules: Rules) {
        if stays::<C, PLAIN>(state, unit, rules) {
            return;
        } else if PLAIN {
            return self.list_plain(state, unit, rules);
        } else if state.occupancy.is_some() {
            return self.list_allowed(state, unit, rules.salt);
        }
        let own = state.module_of[unit];
        let is_alone = state.modules[own].size == 1;
        self.neighbours.collect(state, unit, rules.salt, None);
        let weight = self.neighbours.weights.get(own);
        if !is_alone && may_gain_alone(state, unit, weight) && state.has_vacancy() {
            self.neighbours.weights.add(state.placeholders()[0], 0.0);
        }
        self.list(state, unit, rules.weak_tie, None);
    }

    /// Gives the modules that a unit has links to a row each, in a flat partition of links alone.
    #[inline(always)]
    fn list_plain(&mut self, state: &State<C>, unit: usize, rules: Rules) {
        let (first, batch) = (self.batch.len(), &mut self.batch);
        let (inside, heaviest) = batch.gather(state, unit);
        let is_alone = state.modules[state.module_of[unit]].size == 1;
        let opens = !is_alone
            && !rules.opens_none
            && may_gain_alone(state, unit, inside)
            && state.has_vacancy();
        let stays = rules.skips_interior && is_most(state, unit, inside);
        batch.keep(match opens {
            true => 0.0,
            false if stays => f64::INFINITY,
            false => rules.weak_tie * heaviest,
        });
        if opens {
            batch.extend(&state.placeholders()[..1], |_| Default::default());
        }
        match batch.len() - first {
            1 => batch.truncate(first),
            _ => self.listed.push(Listed {
                unit: unit as u32,
                rows: first..batch.len(),
                in_root: f64::INFINITY,
            }),
        }
    }

    pub fn is_full(&self) -> bool {
        self.batch.len() >= BATCH_ROWS
    }

    /// Shows each unit of the batch whose best move gains by its estimate, with that move's target
    /// and gain, and empties the batch.
    #[inline(always)]
    pub fn decide<const PLAIN: bool>(
        &mut self,
        state: &State<C>,
        salt: u64,
        mut visit: impl FnMut(u32, Target, f64),
    ) {
        self.fetch::<PLAIN>(state);
        self.found.resize(self.listed.len(), (0, 0.0));
        for position in 0..self.listed.len() {
            let (module, _, gain) = self.cheapest::<PLAIN>(state, position, salt);
            self.found[position] = (module, gain);
        }
        for (Listed { unit, .. }, &(module, gain)) in self.listed.drain(..).zip(&self.found) {
            if gains::<C, PLAIN>(state, unit as usize, gain, false) {
                visit(unit, target(state, unit as usize, module), gain);
            }
        }
        self.batch.truncate(0);
    }

    /// The best of the `wanted` moves and its exact gain, even if it loses. The `extra` modules are
    /// candidates too, and a new module may lie beside the unit's own or at the top.
    pub fn best_of(
        &mut self,
        state: &State<C>,
        unit: usize,
        salt: u64,
        extra: &[u32],
        wanted: impl Fn(Target) -> bool,
    ) -> Option<Move> {
        self.list_wanted(state, unit, salt, extra, &wanted);
        self.only_move::<false>(state, Rules::careful(salt))
    }

    /// Constraints can make a module the best for a unit that has no tie to it. So among few
    /// modules, all are candidates.
    #[inline(never)]
    fn list_allowed(&mut self, state: &State<C>, unit: usize, salt: u64) {
        let own = &state.modules[state.module_of[unit]];
        let few = if state.graph.len() <= TINY_GRAPH / 2 { state.modules.len() as u32 } else { 0 };
        let all =
            Vec::from_iter((0..few).filter(|&it| state.modules[it].size > 0 && state.is_open(it)));
        let allowed = |target| match target {
            Target::New(parent) if parent != own.parent || own.size == 1 => false,
            _ => state.allows(unit, target),
        };
        self.list_wanted(state, unit, salt, &all, &allowed);
    }

    fn list_wanted(
        &mut self,
        state: &State<C>,
        unit: usize,
        salt: u64,
        extra: &[u32],
        wanted: &dyn Fn(Target) -> bool,
    ) {
        self.neighbours.collect(state, unit, salt, Some(extra));
        let is_nested = state.parent(state.module_of[unit]) != ROOT;
        let new = if state.has_vacancy() { 1 + usize::from(is_nested) } else { 0 };
        state.placeholders()[..new].iter().for_each(|&it| self.neighbours.weights.add(it, 0.0));
        self.list(state, unit, 0.0, Some(wanted));
    }

    /// Gives each of the collected modules that the unit may enter a row in the batch.
    #[inline(always)]
    fn list(
        &mut self,
        state: &State<C>,
        unit: usize,
        weak_tie: f64,
        wanted: Option<&dyn Fn(Target) -> bool>,
    ) {
        let Self { neighbours, batch, flows, listed, chain, entered, inner_costs, .. } = self;
        let (own, first, weights) = (state.module_of[unit], batch.len(), &neighbours.weights);
        let is_wanted = |module| wanted.is_none_or(|wanted| wanted(target(state, unit, module)));
        let mut candidates = weights.indices();
        if state.nested || state.units == Units::Modules || wanted.is_some() {
            let leaves = candidates.iter().filter(|&&it| !state.has_submodules(it));
            let heaviest = leaves.map(|&it| weights.get(it)).fold(0.0, f64::max);
            let least = if weak_tie > 0.0 { weak_tie * heaviest } else { f64::NEG_INFINITY };
            entered.clear();
            entered.push(own);
            for &module in &candidates[1..] {
                let is_tied = weights.get(module) > least || neighbours.saving(module) != 0.0;
                let is_new = module >= state.placeholders()[0];
                if (is_tied || is_new) && state.is_open(module) && is_wanted(module) {
                    entered.push(module);
                }
            }
            candidates = entered;
        }
        let may_enter_root = own != ROOT && state.units == Units::Modules && is_wanted(ROOT);
        if candidates.len() == 1 && !may_enter_root {
            return;
        }
        let costs = Costs::new(state, unit, neighbours, chain);
        let in_root = if may_enter_root || own == ROOT { costs.exact(ROOT) } else { f64::INFINITY };
        if state.nested {
            // In a module above its own, a unit changes the boundary and adds no word.
            inner_costs.clear();
            for &module in candidates {
                costs.inner_ancestors(module).for_each(|inner| inner_costs.add(inner, 0.0));
            }
            batch.extend(
                inner_costs.indices(),
                #[inline(always)]
                |it| (costs.level(it), costs.price(it)),
            );
            let passing = Totals { words: C::Rate::default(), ..state.graph.totals[unit] };
            for start in (first..batch.len()).step_by(LANES) {
                let estimates =
                    batch.estimates::<C, false>([first, start], passing, state.graph.prices, flows);
                for (row, cost) in (start..batch.len()).zip(estimates) {
                    inner_costs.add(batch.candidate(row).0, cost);
                }
            }
            batch.truncate(first);
        }
        batch.extend(
            candidates,
            #[inline(always)]
            |module| {
                let mut extra = costs.price(module) - neighbours.saving(module);
                for inner in costs.inner_ancestors(module) {
                    extra += inner_costs.get(inner);
                }
                (costs.level(module), extra)
            },
        );
        listed.push(Listed { unit: unit as u32, rows: first..batch.len(), in_root });
    }

    #[inline(always)]
    fn fetch<const PLAIN: bool>(&mut self, state: &State<C>) {
        if PLAIN {
            let root = state.modules[ROOT].totals;
            self.batch.fetch(state.modules.below_root());
            for &Listed { unit, ref rows, .. } in &self.listed {
                let (module, inside) = self.batch.candidate(rows.start);
                let (part, own) =
                    (state.graph.totals[unit as usize].less(inside), &state.modules[module]);
                let totals =
                    select_unpredictable(own.size == 1, Totals::default(), own.totals - part);
                self.batch.set_own(rows.start, totals, root.exit + (root.words - part.enter));
            }
        }
    }

    /// The cheapest module for a listed unit but its own, its weight to it, and about what it gains.
    #[inline(always)]
    fn cheapest<const PLAIN: bool>(
        &mut self,
        state: &State<C>,
        position: usize,
        salt: u64,
    ) -> (u32, f64, f64) {
        let Listed { unit, ref rows, in_root, .. } = self.listed[position];
        let salt = salt as u32 ^ unit;
        let (totals, prices) = (state.graph.totals[unit as usize], state.graph.prices);
        let (staying, row, loss) =
            self.batch.cheapest::<C, PLAIN>(rows.clone(), totals, prices, salt, &mut self.flows);
        let (module, weight) = self.batch.candidate(row);
        match state.module_of[unit as usize] {
            // The first row of a unit in the root is only what the others are measured from.
            ROOT if !PLAIN => (module, weight, in_root - (staying + loss)),
            _ if !PLAIN && in_root - staying < loss => (ROOT, 0.0, staying - in_root),
            _ => (module, weight, -loss),
        }
    }

    /// The best move of the only unit in the batch, if it has any, which empties the batch.
    #[inline(always)]
    fn only_move<const PLAIN: bool>(&mut self, state: &State<C>, rules: Rules) -> Option<Move> {
        let unit = self.listed.first()?.unit as usize;
        self.fetch::<PLAIN>(state);
        let (module, weight, mut gain) = self.cheapest::<PLAIN>(state, 0, rules.salt);
        let (own, inside) = self.batch.candidate(0);
        self.listed.clear();
        self.batch.truncate(0);
        if module == own {
            return None;
        }
        // An estimate's error grows with the unit, and would keep a giant one moving back and forth.
        let words = state.graph.totals[unit].words.sum() * state.graph.prices.scale;
        if rules.exact || words > LARGE_MODULE {
            if PLAIN {
                self.neighbours.clear(state);
                self.neighbours.weights.extend([entry(own, inside), entry(module, weight)]);
            }
            let costs = Costs::new(state, unit, &self.neighbours, &mut self.chain);
            gain = costs.exact(own) - costs.exact(module);
        }
        Some(Move { target: target(state, unit, module), gain, weights: [inside, weight] })
    }
}

#[inline(always)]
fn target<C: Criterion>(state: &State<C>, unit: usize, module: u32) -> Target {
    match state.placeholders() {
        [beside, _] if module == beside => Target::New(state.parent(state.module_of[unit])),
        [_, top] if module == top => Target::New(ROOT),
        _ => Target::Existing(module),
    }
}

/// Whether a gain is more than rounding or, unless it is `exact`, than the error of an estimate.
/// In an update it must also be a real one.
#[inline(always)]
fn gains<C: Criterion, const PLAIN: bool>(
    state: &State<C>,
    unit: usize,
    gain: f64,
    exact: bool,
) -> bool {
    let (totals, scale) = (&state.graph.totals[unit], state.graph.prices.scale);
    let flow = scale * (totals.crossing() + totals.words.sum());
    let error = if exact { ROUNDING * flow.max(1.0) } else { ROUNDING + C::PRECISION * flow };
    gain > error && (PLAIN || gain > state.graph.real_gain(unit))
}

#[inline(always)]
fn may_gain_alone<C: Criterion>(state: &State<C>, unit: usize, weight: f64) -> bool {
    let (graph, own) = (state.graph, state.modules[state.module_of[unit]].totals);
    C::may_gain_alone(
        &graph.flows(graph.totals[unit]),
        &graph.flows(own),
        graph.prices.scale * weight,
    )
}

/// Whether a unit stays where it is, unpriced.
#[inline(always)]
fn stays<C: Criterion, const PLAIN: bool>(state: &State<C>, unit: usize, rules: Rules) -> bool {
    let own = state.module_of[unit];
    // Only a unit that was contracted from an empty module lies in the root of a plain partition.
    PLAIN && own == ROOT
        || (rules.only_singletons || rules.expects_interior)
            && state.modules[own].size != 1
            && (rules.only_singletons || is_interior::<C, PLAIN>(state, unit))
}

/// Whether most of a unit's flow stays in its module, so that no move is worth pricing.
#[inline(always)]
fn is_interior<C: Criterion, const PLAIN: bool>(state: &State<C>, unit: usize) -> bool {
    let (graph, module_of) = (state.graph, &state.module_of[..]);
    let own = module_of[unit];
    let is_split = |pin: &Entry| state.categories.of(pin.index).len() > 1;
    let is_special = || state.units == Units::Modules || state.occupancy.is_some();
    if !PLAIN && (is_special() || graph.categories.nets.of(unit).iter().any(is_split)) {
        return false;
    }
    let mut weight = graph.links.row(unit).weight_where(|other| module_of[other as usize] == own);
    if !PLAIN {
        let in_own =
            |pin: &Entry| Some(pin.value * state.relays.get(other_side(pin.index), own)?.sum);
        weight += graph.relays.of(unit).iter().filter_map(in_own).sum::<f64>();
        weight -= 2.0 * graph.relays.returning(unit);
    }
    is_most(state, unit, weight) && !may_gain_alone(state, unit, weight)
}

/// Whether a weight is most of the flow between a unit and the others.
#[inline(always)]
fn is_most<C: Criterion>(state: &State<C>, unit: usize, weight: f64) -> bool {
    2.0 * weight > state.graph.totals[unit].crossing()
}
