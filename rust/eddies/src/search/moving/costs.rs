//! What a unit costs in each module, beside the state without it. A move gains a difference of two.
//!
//! The cost is a sum over the levels from the module up to the common ancestor of all candidates.
//! At each level the unit changes a module's boundary, its codebook and a word in its parent's.

use super::batch::Level;
use super::neighbours::Neighbours;
use crate::modules::ROOT;
use crate::objective::{Criterion, Totals};
use crate::search::partition::state::{State, climb};

/// The modules below the common ancestor that hold a unit, with their totals without it.
pub type Chain<R> = Vec<(u32, Totals<R>)>;

pub struct Costs<'a, C: Criterion> {
    state: &'a State<'a, C>,
    neighbours: &'a Neighbours,
    unit: Totals<C::Rate>,
    /// The first of the chain, which is all of it in a flat partition.
    own: (u32, Totals<C::Rate>),
    chain: &'a Chain<C::Rate>,
    /// The uses of the common ancestor's codebook, without the unit's.
    uses: C::Rate,
}

impl<'a, C: Criterion> Costs<'a, C> {
    #[inline(always)]
    pub fn new(
        state: &'a State<C>,
        unit: usize,
        neighbours: &'a Neighbours,
        chain: &'a mut Chain<C::Rate>,
    ) -> Self {
        let (unit, module) = (state.graph.totals[unit], state.module_of[unit]);
        let (ancestor, mut own) = (neighbours.ancestor, (ROOT, unit));
        chain.clear();
        let weight = &neighbours.weights;
        let words = climb(
            &unit,
            module,
            ancestor,
            weight,
            #[inline(always)]
            |number, part| {
                let held = &state.modules[number];
                let bare = if held.size == 1 { Totals::default() } else { held.totals - part };
                if number == module {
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
        let held = self.chain.iter().find(|held| held.0 == module);
        let totals = held.map_or(&self.state.modules[module].totals, |held| &held.1);
        *if module == self.own.0 { &self.own.1 } else { totals }
    }

    /// The parent of a module, unless that is the common ancestor.
    #[inline(always)]
    fn inner_parent(&self, module: u32) -> Option<u32> {
        if !self.state.nested {
            return None;
        }
        let beside_own = module == self.state.placeholders()[0];
        let parent = self.state.parent(if beside_own { self.own.0 } else { module });
        (parent != self.neighbours.ancestor).then_some(parent)
    }

    /// The modules above one, and below the common ancestor.
    #[inline(always)]
    pub fn inner_ancestors(&self, mut module: u32) -> impl Iterator<Item = u32> {
        std::iter::from_fn(
            #[inline(always)]
            move || self.inner_parent(module).inspect(|&parent| module = parent),
        )
    }

    #[inline(always)]
    pub fn level(&self, module: u32) -> Level<C::Rate> {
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
        if price == 0.0 {
            return 0.0;
        }
        let holds = module == self.own.0 || self.chain.iter().any(|held| held.0 == module);
        if self.state.modules[module].size == u32::from(holds) { price } else { 0.0 }
    }

    /// The exact cost of the unit directly in a module, or in the root.
    pub fn exact(&self, module: u32) -> f64 {
        let graph = self.state.graph;
        let indexed = |uses, word| graph.index_cost(uses + word) - graph.index_cost(uses);
        if module == ROOT {
            return indexed(self.uses, self.unit.words);
        }
        let (mut cost, mut words) = (-self.neighbours.saving(module), self.unit.words);
        for module in std::iter::once(module).chain(self.inner_ancestors(module)) {
            let Level { totals, weight, above } = self.level(module);
            let part = Totals { words: std::mem::take(&mut words), ..self.unit.less(weight) };
            cost += graph.module_cost(totals + part) - graph.module_cost(totals);
            cost += indexed(above, part.enter) + self.price(module);
        }
        cost
    }
}
