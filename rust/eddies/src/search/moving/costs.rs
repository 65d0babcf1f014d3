//! What a unit costs in each module, beside the state without it. A move gains a difference of two.
//!
//! The cost is a sum over the levels from the module up to the common ancestor of all candidates.
//! At each level the unit changes a module's boundary, its codebook and a word in its parent's.

use super::neighbours::Neighbours;
use crate::modules::ROOT;
use crate::objective::{Criterion, Rate, Rough, Totals};
use crate::search::partition::state::{State, climb};

/// How many modules are estimated at once.
pub const LANES: usize = 8;

/// A module without the unit, the unit's weight to it, and the uses of its parent's codebook.
#[derive(Clone, Copy)]
struct Level<R> {
    totals: Totals<R>,
    weight: f64,
    above: R,
}

/// The same for [`LANES`] modules and one codebook, as vectors of flows, and what they cost.
#[derive(Default)]
pub struct Batch<F> {
    enter: [F; LANES],
    exit: [F; LANES],
    words: [F; LANES],
    weight: [F; LANES],
    above: [F; LANES],
    costs: [F; LANES],
}

/// The modules below the common ancestor that hold a unit, with their totals without it.
pub type Chain<R> = Vec<(u32, Totals<R>)>;

pub struct Costs<'a, C: Criterion, const PLAIN: bool> {
    state: &'a State<'a, C>,
    neighbours: &'a Neighbours,
    unit: Totals<C::Rate>,
    /// The first of the chain, which is all of it in a flat partition.
    own: (u32, Totals<C::Rate>),
    chain: &'a Chain<C::Rate>,
    /// The uses of the common ancestor's codebook, without the unit's.
    uses: C::Rate,
}

impl<'a, C: Criterion, const PLAIN: bool> Costs<'a, C, PLAIN> {
    #[inline(always)]
    pub fn new(
        state: &'a State<C>,
        unit: usize,
        neighbours: &'a Neighbours,
        chain: &'a mut Chain<C::Rate>,
    ) -> Self {
        let (unit, module) = (state.graph.totals[unit], state.module_of[unit]);
        let (ancestor, mut own) = (if PLAIN { ROOT } else { neighbours.ancestor }, (ROOT, unit));
        chain.clear();
        let weight = |module| neighbours.weights.get(module);
        let words = climb::<PLAIN, _>(
            &unit,
            module,
            ancestor,
            weight,
            #[inline(always)]
            |number, part| {
                let held = &state.modules[number];
                let bare = if held.size == 1 { Totals::default() } else { held.totals - part };
                if PLAIN || number == module {
                    own = (number, bare)
                } else {
                    chain.push((number, bare))
                }
                held.parent
            },
        );
        let top = &state.modules[ancestor].totals;
        Self { state, neighbours, unit, own, chain, uses: top.exit + (top.words - words) }
    }

    #[inline(always)]
    fn bare(&self, module: u32) -> Totals<C::Rate> {
        let mut totals = &self.state.modules[module].totals;
        if !PLAIN {
            totals = self.chain.iter().find(|held| held.0 == module).map_or(totals, |held| &held.1);
        }
        *if module == self.own.0 { &self.own.1 } else { totals }
    }

    /// The parent of a module, unless that is the common ancestor.
    #[inline(always)]
    pub fn inner_parent(&self, module: u32) -> Option<u32> {
        if PLAIN || !self.state.nested {
            return None;
        }
        let beside_own = module == self.state.placeholders()[0];
        let parent = self.state.parent(if beside_own { self.own.0 } else { module });
        (parent != self.neighbours.ancestor).then_some(parent)
    }

    #[inline(always)]
    fn level(&self, module: u32) -> Level<C::Rate> {
        let weights = &self.neighbours.weights;
        let above = self.inner_parent(module).map_or(self.uses, |parent| {
            let Totals { exit, words, .. } = self.bare(parent);
            exit + words + self.unit.less(weights.get(parent)).exit
        });
        Level { totals: self.bare(module), weight: weights.get(module), above }
    }

    /// What a module costs the unit beyond its flows: its price, if nothing else is in it.
    #[inline(always)]
    pub fn price(&self, module: u32) -> f64 {
        let price = self.state.graph.prices.module;
        if PLAIN || price == 0.0 {
            return 0.0;
        }
        let holds = module == self.own.0 || self.chain.iter().any(|held| held.0 == module);
        if self.state.modules[module].size == u32::from(holds) { price } else { 0.0 }
    }

    /// Estimates what the unit costs at the level of each module, if it adds these words there.
    #[inline(always)]
    pub fn estimates(
        &self,
        modules: &[u32; LANES],
        words: C::Rate,
        batch: &mut Batch<C::Rough>,
    ) -> [f64; LANES] {
        let (prices, mut costs) = (self.state.graph.prices, [-0.0; LANES]);
        for codebook in 0..C::Rate::SHARES {
            let flow = |rate: C::Rate| C::Rough::of(rate.share(codebook) * prices.scale);
            for (lane, &module) in modules.iter().enumerate() {
                let Level { totals, weight, above } = self.level(module);
                (batch.exit[lane], batch.words[lane]) = (flow(totals.exit), flow(totals.words));
                (batch.weight[lane], batch.above[lane]) = (flow(C::Rate::of(weight)), flow(above));
                if !prices.balanced {
                    batch.enter[lane] = flow(totals.enter);
                }
            }
            let unit = Totals { words, ..self.unit }.map(flow);
            match prices.balanced {
                true => estimate_all::<C, true>(batch, unit),
                false => estimate_all::<C, false>(batch, unit),
            }
            costs.iter_mut().zip(&batch.costs).for_each(|(all, &cost)| *all += cost.into());
        }
        costs
    }

    /// The exact cost of the unit directly in a module, or in the root.
    pub fn exact(&self, module: u32) -> f64 {
        let graph = self.state.graph;
        let indexed = |uses, word| graph.index_cost(uses + word) - graph.index_cost(uses);
        if module == ROOT {
            return indexed(self.uses, self.unit.words);
        }
        let (mut cost, mut words) = (-self.neighbours.saving(module), self.unit.words);
        for module in std::iter::successors(Some(module), |&it| self.inner_parent(it)) {
            let Level { totals, weight, above } = self.level(module);
            let part = Totals { words: std::mem::take(&mut words), ..self.unit.less(weight) };
            cost += graph.module_cost(totals + part) - graph.module_cost(totals);
            cost += indexed(above, part.enter) + self.price(module);
        }
        cost
    }
}

#[inline(always)]
fn estimate_all<C: Criterion, const BALANCED: bool>(
    batch: &mut Batch<C::Rough>,
    unit: Totals<C::Rough>,
) {
    for lane in 0..LANES {
        let (enter, exit, words) = (batch.enter[lane], batch.exit[lane], batch.words[lane]);
        let inside = batch.weight[lane];
        let part = Totals { enter: unit.enter - inside, exit: unit.exit - inside, ..unit };
        batch.costs[lane] =
            C::estimate(Totals { enter, exit, words }, part, batch.above[lane], BALANCED);
    }
}

/// The modules from `first` on, with the last one repeated to fill the lanes.
#[inline(always)]
pub fn lanes(modules: &[u32], first: usize) -> [u32; LANES] {
    let mut lanes = [0; LANES];
    for (lane, module) in lanes.iter_mut().enumerate() {
        *module = modules[(first + lane).min(modules.len() - 1)];
    }
    lanes
}
