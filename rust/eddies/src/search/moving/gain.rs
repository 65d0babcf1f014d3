//! The exact gain of a move: what a unit costs where it is, less what it would cost elsewhere.

use super::neighbours::Neighbours;
use crate::modules::ByModule;
use crate::objective::{Criterion, Totals};
use crate::search::graph::Graph;
use crate::search::partition::state::{Module, State, climb};
use crate::search::partition::tree::Units;
use crate::sparse::Accumulator;

/// What one unit costs in each place, beside the state without it.
pub struct Costs<'a, C: Criterion> {
    graph: &'a Graph<C>,
    modules: &'a ByModule<Module<C::Rate>>,
    unit: &'a Totals<C::Rate>,
    neighbours: &'a Neighbours,
    /// The common ancestor, without the unit's words.
    ancestor: Module<C::Rate>,
    /// The modules below the common ancestor that hold the unit, as they would be without it.
    chain: &'a [(u32, Module<C::Rate>)],
    /// By inner module: what [`Self::entry`] gave.
    entries: &'a mut Accumulator,
    /// Whether a candidate may be in the chain.
    anywhere: bool,
    /// The cost of the unit where it is.
    pub staying: f64,
}

impl<'a, C: Criterion> Costs<'a, C> {
    #[inline(always)]
    pub fn new(
        state: &'a State<C>,
        unit: &'a Totals<C::Rate>,
        own: u32,
        neighbours: &'a Neighbours,
        chain: &'a mut Vec<(u32, Module<C::Rate>)>,
        entries: &'a mut Accumulator,
    ) -> Self {
        let (graph, modules) = (state.graph, &state.modules);
        entries.clear();
        chain.clear();
        let mut staying = -neighbours.saving(own);
        let words = climb(
            unit,
            own,
            neighbours.ancestor,
            &neighbours.weights,
            #[inline(always)]
            |at, part| {
                let module = &modules[at];
                let bare = module.without(part, graph);
                staying += (module.boundary - bare.boundary) + (module.codebook - bare.codebook);
                chain.push((at, bare));
                module.parent
            },
        );
        let top = &modules[neighbours.ancestor];
        let ancestor = top.reworded::<C>(top.totals.words - words);
        staying += top.codebook - ancestor.codebook;
        let anywhere = state.units == Units::Modules;
        Self { graph, modules, unit, neighbours, ancestor, chain, entries, anywhere, staying }
    }

    /// A module as it is without the unit.
    #[inline(always)]
    fn bare(&self, at: u32) -> &'a Module<C::Rate> {
        let held = self.chain.iter().find(|held| held.0 == at);
        held.map_or(&self.modules[at], |held| &held.1)
    }

    /// The cost of the unit directly in a module below the common ancestor.
    #[inline(always)]
    pub fn inside(&mut self, at: u32) -> f64 {
        let module = if self.anywhere { self.bare(at) } else { &self.modules[at] };
        let part = self.unit.less(self.neighbours.weights.get(at));
        let saving = self.neighbours.saving(at);
        let joined = module.totals + part;
        (C::codebook(joined.exit, joined.words) - module.codebook) - saving
            + self.entry(module, part)
    }

    /// The cost of the unit in a new module of its own.
    #[inline(always)]
    pub fn alone(&mut self, parent: u32) -> f64 {
        let own = self.graph.boundary(self.unit) + C::codebook(self.unit.exit, self.unit.words);
        own + self.below(parent, self.unit.enter)
    }

    /// The cost at a module's boundary, and in all codebooks above, of adding `part` to it.
    #[inline(always)]
    fn entry(&mut self, module: &Module<C::Rate>, part: Totals<C::Rate>) -> f64 {
        (self.graph.boundary(&(module.totals + part)) - module.boundary)
            + self.below(module.parent, part.enter)
    }

    /// The cost in a module and above if the unit, lying in or below it, adds these words there.
    #[inline(always)]
    pub fn below(&mut self, at: u32, words: C::Rate) -> f64 {
        if at != self.neighbours.ancestor {
            return self.below_inner(at, words);
        }
        C::index(self.ancestor.totals.exit, self.ancestor.totals.words + words)
            - self.ancestor.codebook
    }

    fn below_inner(&mut self, at: u32, words: C::Rate) -> f64 {
        let module = self.bare(at);
        let part = Totals { words, ..self.unit.less(self.neighbours.weights.get(at)) };
        if !self.entries.has(at) {
            let cost = self.entry(module, part);
            self.entries.add(at, cost);
        }
        let joined = module.totals + part;
        (C::codebook(joined.exit, joined.words) - module.codebook) + self.entries.get(at)
    }
}
