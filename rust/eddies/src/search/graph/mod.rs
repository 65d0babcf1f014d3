//! The form of a flow that the search works on, at every level of coarsening.

pub mod build;
mod contract;
pub mod levels;
pub mod limits;
pub mod nets;

use self::limits::Limits;
use self::nets::{Categories, Nets};
use crate::objective::{Criterion, MapEquation, Rate, Totals};
use crate::sparse::{PARALLEL_ENTRIES, Sparse};
use crate::tuning::{Budget, LARGE_BUDGET, LARGE_GRAPH, SMALL_BUDGET};

/// Units, which are states or clusters of them, and the flow between them.
///
/// Only the sum of the two directions between two units matters to a gain, so that is what is kept.
#[derive(Debug, Clone)]
pub struct Graph<C: Criterion> {
    pub totals: Vec<Totals<C::Rate>>,
    /// Symmetric, and without self-links.
    pub links: Sparse,
    /// Nets `2 r` and `2 r + 1` are the two sides of relay `r`.
    pub relays: Nets,
    pub categories: Categories,
    pub module_price: f64,
    /// Present in a constrained search.
    pub limits: Option<Limits>,
}

impl<C: Criterion> Graph<C> {
    /// Units that know their totals, but not their neighbours.
    pub fn unlinked(totals: Vec<Totals<C::Rate>>) -> Self {
        let (links, relays, categories, module_price) = Default::default();
        Self { totals, links, relays, categories, module_price, limits: None }
    }

    pub fn len(&self) -> usize {
        self.totals.len()
    }

    /// The number of a unit's links.
    pub fn degree(&self, unit: u32) -> usize {
        self.links.range(unit as usize).len()
    }

    /// The flow into all units.
    pub fn entering(&self) -> C::Rate {
        self.totals.iter().fold(C::Rate::default(), |sum, unit| sum + unit.enter)
    }

    pub fn num_pins(&self) -> usize {
        self.relays.members.items.len() + self.categories.nets.members.items.len()
    }

    /// The stored links and pins.
    pub fn size(&self) -> usize {
        self.links.items.len() + self.num_pins()
    }

    /// How much a trial on this graph repeats itself.
    pub fn budget(&self) -> &'static Budget {
        if self.size() > LARGE_GRAPH { &LARGE_BUDGET } else { &SMALL_BUDGET }
    }

    /// Whether work on this graph is worth sharing between threads.
    pub fn is_parallel(&self) -> bool {
        self.size() > PARALLEL_ENTRIES
    }

    /// Whether the number of top modules must stay as it is.
    pub fn keeps_count(&self) -> bool {
        self.limits.as_ref().is_some_and(|limits| limits.keeps_count)
    }

    /// What a module with these totals costs outside its codebook.
    #[inline(always)]
    pub fn boundary(&self, totals: &Totals<C::Rate>) -> f64 {
        C::boundary(totals) + self.module_price
    }

    /// The same graph for the ordinary map equation.
    pub fn pooled(&self) -> Graph<MapEquation> {
        let pool = |unit: &Totals<C::Rate>| Totals {
            enter: unit.exit.sum(),
            exit: unit.exit.sum(),
            words: unit.words.sum(),
        };
        let Self { totals, links, relays, categories, module_price, limits } = self.clone();
        Graph {
            totals: totals.iter().map(pool).collect(),
            links,
            relays,
            categories,
            module_price,
            limits,
        }
    }

    /// The same graph as if every visit ended in a step to another unit.
    pub fn without_stays(&self) -> Self {
        let totals = self.totals.iter().map(|unit| Totals { words: unit.enter, ..*unit }).collect();
        Self {
            links: self.links.clone(),
            relays: self.relays.clone(),
            limits: self.limits.clone(),
            ..Self::unlinked(totals)
        }
    }
}
