//! The form of a flow that the search works on, at every level of coarsening.

pub mod build;
mod contract;
pub mod levels;
pub mod limits;
pub mod nets;

use rayon::prelude::*;

use self::limits::Limits;
use self::nets::{Categories, Nets};
use crate::objective::{Criterion, MapEquation, Rate, Totals};
use crate::sparse::{PARALLEL_ENTRIES, Sparse};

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

    /// The units that share a link, a relay or a category with this one, some of them many times.
    pub fn neighbours(&self, unit: usize) -> impl Iterator<Item = u32> {
        let (relays, categories) = (&self.relays, &self.categories.nets);
        let relayed = relays.of(unit).iter().map(|pin| &relays.members[pin.index as usize ^ 1]);
        let alike = categories.of(unit).iter().map(|pin| &categories.members[pin.index as usize]);
        self.links[unit].iter().chain(relayed.chain(alike).flatten()).map(|other| other.index)
    }

    /// The flow that relays carry from a unit back to itself.
    pub fn returning(&self, unit: usize) -> f64 {
        let pins = self.relays.of(unit).windows(2);
        pins.filter(|two| two[0].index ^ 1 == two[1].index)
            .map(|two| two[0].value * two[1].value)
            .sum()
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

    /// Whether work on this graph is worth sharing between threads.
    pub fn is_parallel(&self) -> bool {
        self.size() > PARALLEL_ENTRIES
    }

    /// Visits the units in any order, on all threads if that pays.
    pub fn for_each_unit(&self, visit: impl Fn(usize) + Sync + Send) {
        match self.is_parallel() {
            true => (0..self.len()).into_par_iter().for_each(visit),
            false => (0..self.len()).for_each(visit),
        }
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

    /// The same graph as if its flow ran both ways alike, and every visit ended in a step to
    /// another unit.
    pub fn undirected(&self) -> Self {
        let both_ways = |unit: &Totals<C::Rate>| {
            let flow = (unit.enter + unit.exit).scaled(0.5);
            Totals { enter: flow, exit: flow, words: flow }
        };
        Self {
            links: self.links.clone(),
            relays: self.relays.clone(),
            limits: self.limits.clone(),
            ..Self::unlinked(self.totals.iter().map(both_ways).collect())
        }
    }
}
