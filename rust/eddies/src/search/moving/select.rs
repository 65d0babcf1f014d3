//! Move selection: the best move of one unit.

use std::hint::select_unpredictable;

use super::costs::{Batch, Chain, Costs, LANES, lanes};
use super::neighbours::Neighbours;
use crate::modules::ROOT;
use crate::nets::other_side;
use crate::objective::{Criterion, Rate};
use crate::search::partition::state::State;
use crate::search::partition::tree::Units;
use crate::sparse::{Accumulator, Entry};
use crate::tuning::{FEW_MODULES, ROUNDING};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Existing(u32),
    /// A new module under this parent.
    New(u32),
}

#[derive(Debug, Clone, Copy)]
pub struct Move {
    pub target: Target,
    pub gain: f64,
}

/// How the units of a round are judged.
#[derive(Debug, Clone, Copy)]
pub struct Rules {
    /// Decides ties, and which members of large nets are drawn.
    pub salt: u64,
    /// Whether the gain of the best estimate is computed exactly.
    pub exact: bool,
    /// Whether a unit with most of its flow in its own module stays there, unpriced.
    pub skips_interior: bool,
    /// Whether only the units that are alone in their module move.
    pub only_singletons: bool,
}

impl Rules {
    /// Every unit is priced, and exactly.
    pub fn careful(salt: u64) -> Self {
        Self { salt, exact: true, skips_interior: false, only_singletons: false }
    }
}

/// Scratch space for judging moves. It only reads the state, so several can work at once.
pub struct Selector<C: Criterion> {
    pub neighbours: Neighbours,
    batch: Batch<C::Rough>,
    chain: Chain<C::Rate>,
    /// The modules that the unit may enter directly, and those that it may enter by a submodule.
    open: Vec<u32>,
    inner: Vec<u32>,
    /// By inner module: the cost at its level.
    inner_costs: Accumulator,
}

impl<C: Criterion> Selector<C> {
    pub fn new(state: &State<C>) -> Self {
        let (batch, chain, open, inner) = Default::default();
        let inner_costs = Accumulator::when(state.nested, state.modules.len());
        Self { neighbours: Neighbours::new(state), batch, chain, open, inner, inner_costs }
    }

    /// A unit's best move, if it gains.
    #[inline(always)]
    pub fn improving<const PLAIN: bool>(
        &mut self,
        state: &State<C>,
        unit: usize,
        rules: Rules,
    ) -> Option<Move> {
        let (graph, own) = (state.graph, state.module_of[unit]);
        let is_alone = state.modules[own].size == 1;
        if !is_alone
            && (rules.only_singletons
                || rules.skips_interior && is_interior::<C, PLAIN>(state, unit))
        {
            return None;
        }
        let best = if !PLAIN && state.occupancy.is_some() {
            self.best_allowed(state, unit, rules.salt)?
        } else {
            self.neighbours.collect::<C, PLAIN>(state, unit, rules.salt, None);
            let weight = self.neighbours.weights.get(own);
            if !is_alone && may_gain_alone(state, unit, weight) && state.has_vacancy() {
                self.neighbours.weights.add(state.placeholders()[0], 0.0);
            }
            self.cheapest::<PLAIN>(state, unit, rules, |_| true)?
        };
        let flow =
            graph.prices.scale * (graph.totals[unit].crossing() + graph.totals[unit].words.sum());
        (best.gain
            > if rules.exact { ROUNDING * flow.max(1.0) } else { ROUNDING + C::PRECISION * flow })
        .then_some(best)
    }

    /// Constraints can make a module the best for a unit that has no tie to it. So among few
    /// modules, all are candidates.
    #[inline(never)]
    fn best_allowed(&mut self, state: &State<C>, unit: usize, salt: u64) -> Option<Move> {
        let own = &state.modules[state.module_of[unit]];
        let few = if state.graph.len() <= FEW_MODULES { state.modules.len() as u32 } else { 0 };
        let all =
            Vec::from_iter((0..few).filter(|&it| state.modules[it].size > 0 && state.is_open(it)));
        let allowed = |target| match target {
            Target::New(parent) if parent != own.parent || own.size == 1 => false,
            _ => state.allows(unit, target),
        };
        self.best_of(state, unit, salt, &all, allowed)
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
        self.neighbours.collect::<C, false>(state, unit, salt, Some(extra));
        let is_nested = state.parent(state.module_of[unit]) != ROOT;
        let new = if state.has_vacancy() { 1 + usize::from(is_nested) } else { 0 };
        state.placeholders()[..new].iter().for_each(|&it| self.neighbours.weights.add(it, 0.0));
        self.cheapest::<false>(
            state,
            unit,
            Rules::careful(salt),
            &wanted as &dyn Fn(Target) -> bool,
        )
    }

    /// The cheapest of the collected modules but the unit's own.
    #[inline(always)]
    fn cheapest<const PLAIN: bool>(
        &mut self,
        state: &State<C>,
        unit: usize,
        rules: Rules,
        wanted: impl Fn(Target) -> bool,
    ) -> Option<Move> {
        let Self { neighbours, batch, chain, open, inner, inner_costs } = self;
        let (own, totals) = (state.module_of[unit], &state.graph.totals[unit]);
        let may_enter_root = !PLAIN && state.units == Units::Modules && own != ROOT;
        let mut candidates = neighbours.weights.indices();
        if candidates.len() == 1 && !may_enter_root {
            return None;
        }
        let costs = Costs::<C, PLAIN>::new(state, unit, neighbours, chain);
        let has_levels = !PLAIN && (state.nested || state.units == Units::Modules || own == ROOT);
        if has_levels {
            inner.clear();
            inner.extend(candidates.iter().filter(|&&it| it != ROOT && state.has_submodules(it)));
            open.clear();
            open.extend(candidates.iter().filter(|&&it| state.is_open(it)));
            candidates = open;
            inner_costs.clear();
            for first in (0..inner.len()).step_by(LANES) {
                let estimates = costs.estimates(&lanes(inner, first), C::Rate::default(), batch);
                let modules = inner[first..].iter().zip(estimates);
                modules.for_each(|(&it, cost)| inner_costs.add(it, cost + costs.price(it)));
            }
        }
        let target = |module: u32| match state.placeholders() {
            [beside, _] if module == beside => Target::New(state.parent(own)),
            [_, top] if module == top => Target::New(ROOT),
            _ => Target::Existing(module),
        };

        let has_extras = !PLAIN
            && (state.nested || state.graph.prices.module != 0.0 || neighbours.has_savings());
        let salt = (rules.salt as u32 ^ unit as u32).wrapping_mul(0x9e37_79b1).rotate_left(16);
        let mut staying = if !PLAIN && own == ROOT { costs.exact(ROOT) } else { 0.0 };
        let mut best = Ranked::new(f64::INFINITY, own, salt);
        for first in (0..candidates.len()).step_by(LANES) {
            let modules = lanes(candidates, first);
            let mut estimates = costs.estimates(&modules, totals.words, batch);
            for (&module, cost) in candidates[first..]
                .iter()
                .zip(&mut estimates)
                .take(if has_extras { LANES } else { 0 })
            {
                let above =
                    std::iter::successors(costs.inner_parent(module), |&it| costs.inner_parent(it));
                *cost += above.map(|it| inner_costs.get(it)).sum::<f64>();
                *cost += costs.price(module) - neighbours.saving(module);
            }
            if first == 0 && own != ROOT {
                staying = estimates[0];
            }
            for (lane, (module, cost)) in modules.into_iter().zip(estimates).enumerate() {
                let counts = (module != own) & (PLAIN || first + lane < candidates.len());
                let ranked = Ranked::new(cost - staying, module, salt);
                best = select_unpredictable(
                    counts & (ranked < best) && wanted(target(module)),
                    ranked,
                    best,
                );
            }
        }
        if may_enter_root && wanted(Target::Existing(ROOT)) {
            best = best.min(Ranked::new(costs.exact(ROOT) - staying, ROOT, salt));
        }
        let (loss, best) = best.parts(salt);
        let gain = || if rules.exact { costs.exact(own) - costs.exact(best) } else { -loss };
        (best != own).then(|| Move { target: target(best), gain: gain() })
    }
}

/// A loss and a module in one number, which orders them by loss and then at random.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ranked(i64);

impl Ranked {
    #[inline(always)]
    fn new(loss: f64, module: u32, salt: u32) -> Self {
        Self(
            i64::from(Self::flipped((loss as f32).to_bits() as i32)) << 32
                | i64::from(module ^ salt),
        )
    }

    #[inline(always)]
    fn parts(self, salt: u32) -> (f64, u32) {
        (f32::from_bits(Self::flipped((self.0 >> 32) as i32) as u32).into(), self.0 as u32 ^ salt)
    }

    /// Turns the bits of a float into an integer with the same order, and back.
    #[inline(always)]
    fn flipped(bits: i32) -> i32 {
        bits ^ ((bits >> 31) & i32::MAX)
    }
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
    let mut weight = graph.links.weight_where(unit, |other| module_of[other as usize] == own);
    if !PLAIN {
        let in_own =
            |pin: &Entry| Some(pin.value * state.relays.get(other_side(pin.index), own)?.sum);
        weight += graph.relays.of(unit).iter().filter_map(in_own).sum::<f64>();
        weight -= 2.0 * graph.relays.returning(unit);
    }
    2.0 * weight > graph.totals[unit].crossing() && !may_gain_alone(state, unit, weight)
}
