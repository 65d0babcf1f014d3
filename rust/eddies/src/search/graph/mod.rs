//! The form of a flow that the search works on, at every level of coarsening.

pub mod change;
mod contract;
pub mod levels;
pub mod limits;

use std::sync::Arc;

use self::change::Change;
use self::limits::Limits;
use crate::adjacency::Adjacency;
use crate::hierarchy::Hierarchy;
use crate::memory::release_freed;
use crate::nets::{Nets, other_side};
use crate::objective::{Criterion, MapEquation, Rate, Totals};
use crate::parallel::PARALLEL_ENTRIES;
use crate::sparse::{Entry, Sparse, total};
use crate::tuning::{HUGE_GRAPH, NEARLY_ALL, REAL_GAIN};

/// Units, which are states or clusters of them, and the flow between them.
///
/// Links, relays and totals are in the weights of the flow's symmetric form, whose sums are exact.
/// They turn into flows, Markov time included, only when they are priced.
#[derive(Debug, Clone)]
pub struct Graph<C: Criterion> {
    pub totals: Vec<Totals<C::Rate>>,
    /// The weight of a link is that of both directions, as only their sum matters to a move.
    pub links: Arc<Adjacency>,
    pub relays: Nets,
    pub categories: Categories,
    /// Present in a constrained search.
    pub limits: Option<Limits>,
    /// Present in an update, by unit.
    pub changes: Option<Vec<Change>>,
    pub prices: Prices,
}

/// What all levels of a graph have in common.
#[derive(Debug, Clone, Copy)]
pub struct Prices {
    /// The flow that a weight of 1 stands for.
    pub scale: f64,
    /// What each module costs for being there.
    pub module: f64,
    /// Whether what enters each unit is what leaves it, which saves a logarithm.
    pub balanced: bool,
}

/// A net for each category of the objective that several units have an amount of.
#[derive(Debug, Clone, Default)]
pub struct Categories {
    pub nets: Nets,
    /// By net: the factor of its term.
    pub weights: Vec<f64>,
}

impl Categories {
    /// `list` shows each category. The term of one in a single unit is a constant, and is left out.
    pub fn new(units: usize, list: impl FnOnce(&mut dyn FnMut(f64, &[Entry]))) -> Self {
        let (mut members, mut weights) = (Sparse::default(), Vec::new());
        list(&mut |weight, amounts| {
            if amounts.len() > 1 {
                members.push_row(amounts.iter().copied());
                weights.push(weight);
            }
        });
        Self { nets: Nets::new(members, units), weights }
    }
}

impl<C: Criterion> Graph<C> {
    /// A graph without nets or limits.
    pub fn of_links(totals: Vec<Totals<C::Rate>>, links: Arc<Adjacency>, prices: Prices) -> Self {
        let (relays, categories) = Default::default();
        Self { totals, links, relays, categories, limits: None, changes: None, prices }
    }

    pub fn len(&self) -> usize {
        self.totals.len()
    }

    /// The number of a unit's links.
    pub fn degree(&self, unit: u32) -> usize {
        self.links.targets(unit as usize).len()
    }

    /// The units that share a link, a relay or a category with this one, some of them many times.
    pub fn neighbours(&self, unit: usize) -> impl Iterator<Item = u32> {
        let (relays, categories) = (&self.relays, &self.categories.nets);
        let relayed = relays.of(unit).iter().map(|pin| relays.members(other_side(pin.index)));
        let alike = categories.of(unit).iter().map(|pin| categories.members(pin.index));
        let by_nets = relayed.chain(alike).flatten().map(|other| other.index);
        self.links.targets(unit).iter().copied().chain(by_nets)
    }

    /// The weight into all units.
    pub fn entering(&self) -> C::Rate {
        self.totals.iter().fold(C::Rate::default(), |sum, unit| sum + unit.enter)
    }

    /// The weight through the relays that lead to nearly all units, as teleportation and priors do.
    pub fn jumps(&self) -> f64 {
        let nearly_all = NEARLY_ALL * self.len() as f64;
        let wide = self.relays.sides().filter(|[_, outs]| outs.len() as f64 > nearly_all);
        wide.map(|[ins, outs]| total(ins) * total(outs)).sum()
    }

    /// The words of all units.
    pub fn visits(&self) -> f64 {
        self.totals.iter().map(|unit| unit.words.sum()).sum()
    }

    /// The words of the units in or below each module.
    pub fn visits_in(&self, modules: &Hierarchy) -> Vec<f64> {
        modules.sums(self.totals.iter().map(|unit| unit.words.sum()))
    }

    pub fn num_pins(&self) -> usize {
        self.relays.num_pins() + self.categories.nets.num_pins()
    }

    /// The stored links and pins.
    pub fn size(&self) -> usize {
        self.links.entries() + self.num_pins()
    }

    /// Call this before work that allocates in proportion to the graph.
    pub fn make_room(&self) {
        if self.size() > HUGE_GRAPH {
            release_freed();
        }
    }

    /// Whether work on this graph is worth sharing between threads.
    pub fn is_parallel(&self) -> bool {
        self.size() > PARALLEL_ENTRIES
    }

    /// Whether the number of top modules must stay as it is.
    pub fn keeps_count(&self) -> bool {
        self.limits.as_ref().is_some_and(|limits| limits.keeps_count)
    }

    /// The physical nodes that no leaf module may fall below, or 0.
    pub fn min_size(&self) -> u32 {
        self.limits.as_ref().map_or(0, |limits| limits.min_size)
    }

    /// The same graph with other limits.
    pub fn limited(&self, change: impl FnOnce(Limits) -> Limits) -> Self {
        let graph = self.clone();
        Self { limits: graph.limits.map(change), ..graph }
    }

    /// The changes of these groups of units.
    pub fn changes_of<'a>(&self, groups: impl Iterator<Item = &'a [u32]>) -> Option<Vec<Change>> {
        let changes = self.changes.as_ref()?;
        let of_group = |units: &[u32]| {
            let all = units.iter().map(|&unit| changes[unit as usize]);
            all.reduce(Change::joined).unwrap_or(Change::None)
        };
        Some(groups.map(of_group).collect())
    }

    /// Whether a unit has changed at least this much. Outside an update, all have.
    pub fn has_changed(&self, unit: usize, least: Change) -> bool {
        self.changes.as_ref().is_none_or(|changes| changes[unit] >= least)
    }

    /// What a unit must gain to leave its module, in an update.
    #[inline(always)]
    pub fn real_gain(&self, unit: usize) -> f64 {
        if self.has_changed(unit, Change::New) {
            return 0.0;
        }
        let totals = &self.totals[unit];
        REAL_GAIN * C::MAGNITUDE * self.prices.scale * (totals.crossing() + totals.words.sum())
    }

    /// Totals as flows.
    #[inline(always)]
    pub fn flows(&self, totals: Totals<C::Rate>) -> Totals<C::Rate> {
        totals.map(|rate| rate.scaled(self.prices.scale))
    }

    /// What a module with these totals costs, its price aside.
    #[inline(always)]
    pub fn module_cost(&self, totals: Totals<C::Rate>) -> f64 {
        let flows = self.flows(totals);
        C::boundary(&flows) + C::codebook(flows.exit, flows.words)
    }

    /// What a codebook of modules costs that is used at this rate.
    #[inline(always)]
    pub fn index_cost(&self, uses: C::Rate) -> f64 {
        C::index(uses.scaled(self.prices.scale))
    }

    /// The same graph at this many times the Markov time.
    pub fn at_scaled_time(&self, factor: f64) -> Self {
        let mut graph = self.clone();
        graph.totals.iter_mut().for_each(|unit| unit.words = unit.words.scaled(1.0 / factor));
        graph.prices.scale *= factor;
        graph
    }

    /// The same graph for the ordinary map equation.
    pub fn pooled(&self) -> Graph<MapEquation> {
        let pool = |unit: &Totals<C::Rate>| Totals { enter: unit.exit, ..*unit }.map(Rate::sum);
        let prices = Prices { balanced: true, ..self.prices };
        Graph {
            relays: self.relays.clone(),
            categories: self.categories.clone(),
            ..Graph::of_links(self.totals.iter().map(pool).collect(), self.links.clone(), prices)
        }
    }

    /// The same graph as if its flow ran both ways alike, and every visit ended in a step to
    /// another unit.
    pub fn undirected(&self) -> Self {
        let both_ways = |unit: &Totals<C::Rate>| {
            let flow = (unit.enter + unit.exit).scaled(0.5);
            Totals { enter: flow, exit: flow, words: flow }
        };
        let prices = Prices { module: 0.0, balanced: true, ..self.prices };
        Self {
            relays: self.relays.clone(),
            limits: self.limits.clone(),
            ..Self::of_links(
                self.totals.iter().map(both_ways).collect(),
                self.links.clone(),
                prices,
            )
        }
    }
}
