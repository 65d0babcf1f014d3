//! How long a sweep goes on, and which moves each of its rounds considers.

use crate::objective::Criterion;
use crate::search::effort::Budget;
use crate::search::partition::state::State;
use crate::tuning::{SMALL_GRAPH, SYNCHRONOUS_ENTRIES, WEAK_FIRST_TIE, WEAK_TIE};

/// What a sweep expects of the units.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sweep {
    /// All start alone, and most will move.
    All,
    /// Each moves once, those with few links first, and only if it is still alone in its module.
    SingletonsOnly,
    /// They are the modules of a finer level, and many will merge.
    Merging,
    /// Few will move, and only at the boundaries of modules.
    Boundary,
}

/// How the units of a round are judged.
#[derive(Debug, Clone, Copy, Default)]
pub struct Rules {
    /// Decides ties, and which members of large nets are drawn.
    pub salt: u64,
    /// Whether the gain of the best estimate is computed exactly.
    pub exact: bool,
    /// Whether a unit with most of its flow in its own module stays there, unpriced.
    pub skips_interior: bool,
    /// Whether so many do that it pays to find out before their links are summed by module.
    pub expects_interior: bool,
    /// A module with no more than this share of the unit's heaviest tie is no candidate.
    pub weak_tie: f64,
    /// Whether a unit stays out of new modules, which seldom gain much.
    pub opens_none: bool,
    /// Whether only the units that are alone in their module move.
    pub only_singletons: bool,
}

impl Rules {
    /// Every unit is priced, and exactly.
    pub fn careful(salt: u64) -> Self {
        Self { salt, exact: true, ..Self::default() }
    }
}

/// A sweep under a budget, on one graph and tree.
pub struct Pace {
    sweep: Sweep,
    budget: Budget,
    /// Whether the graph is so large that its first modules get fewer rounds.
    is_large: bool,
    pub has_sub_rounds: bool,
    /// Whether the budget is rough, and the partition a flat one of many links.
    is_rough: bool,
    /// Whether the objective is a code. Its modules are small, so their ties say more.
    is_code: bool,
    is_plain: bool,
    has_many_pins: bool,
}

impl Pace {
    pub fn new<C: Criterion>(state: &State<C>, sweep: Sweep, budget: Budget) -> Self {
        let (graph, is_plain) = (state.graph, state.is_plain());
        // A code's moves cost more to price, so they are worth sharing on a smaller graph. In nets,
        // units that choose together choose worse.
        let cost = if C::HIERARCHICAL && !budget.rough && graph.num_pins() == 0 { 4 } else { 1 };
        let is_large = cost * graph.size() > SYNCHRONOUS_ENTRIES && graph.len() > SMALL_GRAPH;
        // Moves for stability are so quick that sharing them pays only on a larger one.
        let is_quick = C::LINEAR && is_plain && graph.size() <= 4 * SYNCHRONOUS_ENTRIES;
        Self {
            sweep,
            budget,
            is_large,
            has_sub_rounds: is_large && !is_quick && graph.limits.is_none(),
            is_rough: budget.rough && is_plain && is_large,
            is_code: C::HIERARCHICAL,
            is_plain,
            has_many_pins: 2 * graph.num_pins() > graph.links.entries(),
        }
    }

    /// The most rounds. Where many units of a large graph move, the next level does more for less.
    pub fn rounds(&self) -> usize {
        let Budget { rounds, .. } = self.budget;
        match self.sweep {
            Sweep::SingletonsOnly => 1,
            Sweep::All if self.is_rough && self.is_code => 1,
            Sweep::All | Sweep::Merging if self.is_large => rounds - rounds / 4,
            _ => rounds,
        }
    }

    /// Whether the units in nets stay active. Moves activate only along links, which is enough at
    /// the boundaries of a graph that is mostly links.
    pub fn revisits_nets(&self) -> bool {
        self.has_many_pins || self.sweep != Sweep::Boundary || !self.budget.hurried
    }

    /// Whether the sweep starts from modules, and not from singletons.
    pub fn has_modules(&self) -> bool {
        matches!(self.sweep, Sweep::Merging | Sweep::Boundary)
    }

    /// Whether the first modules of a large graph form.
    pub fn is_forming(&self) -> bool {
        self.is_large && self.sweep == Sweep::All
    }

    /// Whether most units move, into modules that only have to be rough.
    fn is_roughing(&self) -> bool {
        self.is_rough && (self.sweep == Sweep::All || self.sweep == Sweep::Merging && self.is_code)
    }

    /// Whether those have formed: the `last` round gained less than the ones before it.
    pub fn has_faded(&self, last: f64, all: f64) -> bool {
        self.is_roughing() && 2.0 * last < all
    }

    pub fn rules(&self, round: usize, salt: u64) -> Rules {
        let (hurried, is_settled) = (self.budget.hurried, self.sweep == Sweep::Boundary);
        Rules {
            salt,
            exact: !hurried,
            skips_interior: hurried && (is_settled || round > 0),
            expects_interior: hurried && (is_settled || round > usize::from(self.is_plain)),
            weak_tie: match self.is_roughing() {
                true => WEAK_FIRST_TIE,
                false if hurried => WEAK_TIE,
                false => 0.0,
            },
            opens_none: self.is_rough && self.is_code,
            only_singletons: self.sweep == Sweep::SingletonsOnly
                || self.is_roughing() && round == 0,
        }
    }
}
