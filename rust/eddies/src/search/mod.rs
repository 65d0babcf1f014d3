//! The search for the best hierarchy of modules.
//!
//! From the outside in: `multistart` runs trials and keeps the best, `starts` says where each
//! begins, and `trial` lists the `phases`. Those call local `moving` on a `partition` of a `graph`.
//! A trial with constraints goes through `constrained`.

mod components;
mod constrained;
mod context;
mod continuous;
mod effort;
mod graph;
mod input;
mod moving;
mod multistart;
mod partition;
mod phases;
mod starts;
#[cfg(test)]
mod tests;
mod trial;

use std::borrow::Cow;

use self::constrained::problem::{Constraints, Partial};
pub use self::effort::Effort;
pub use self::multistart::Found;
use self::multistart::{multistart, recombined};
use self::starts::{Settings, Trials};
use crate::control::Control;
use crate::error::{Result, require};
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::objective::{Objective, with_criterion};
use crate::options::options;

const MAX_TRIALS: usize = 10_000_000;

/// The settings of a search. One seed gives one answer, at any number of threads.
///
/// ```
/// use eddies::{Control, Hypergraph, HypergraphWalk, Search};
///
/// let control = Control::new();
/// let hypergraph = Hypergraph::new([vec![0, 1, 2, 3, 4], vec![4, 5], vec![5, 6, 7, 8]])?;
/// let flow = hypergraph.flow(&HypergraphWalk::default(), &control)?;
/// let found = Search::default().trials(5).seed(1).run(&flow, &control)?;
/// assert_eq!(found.hierarchy.modules(), [0, 0, 0, 0, 0, 1, 1, 1, 1]);
/// # Ok::<(), eddies::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Search {
    objective: Objective,
    trials: usize,
    first_trial: usize,
    seed: u64,
    two_level: bool,
    effort: Effort,
    initial: Option<Initial>,
    constraints: Constraints,
    keep: usize,
}

#[derive(Debug, Clone, PartialEq)]
enum Initial {
    Whole(Hierarchy),
    Partial(Partial),
}

impl Default for Search {
    fn default() -> Self {
        let objective = Objective::default();
        Self {
            objective,
            trials: 10,
            first_trial: 0,
            seed: 0,
            two_level: false,
            effort: Effort::Standard,
            initial: None,
            constraints: Constraints::default(),
            keep: 0,
        }
    }
}

options! {
    Search {
        /// How often to search, 10 by default.
        trials: usize,
        /// The number of the first trial. A trial depends only on its number and the seed, so
        /// machines can share a search by taking a range of trials each.
        first_trial: usize,
        /// Whether to forbid submodules. Stability never has any.
        two_level: bool,
        /// How much work the trials get.
        effort: Effort,
        /// Keeps the modules of the trials numbered below this.
        keep: usize,
    }
    also {
        "num_modules" => Search::num_modules,
        "max_size" => Search::max_size,
    }
}

impl Search {
    crate::options::setters! {
        /// What to optimise: the map equation by default.
        objective: Objective,
        /// The seed, 0 by default.
        seed: u64,
    }

    /// Where every trial starts. Without constraints, the result is never worse.
    #[must_use]
    pub fn initial(self, initial: Hierarchy) -> Self {
        Self { initial: Some(Initial::Whole(initial)), ..self }
    }

    /// A start for some of the states: `states[i]` is where `modules` puts `i`. The search places
    /// the others.
    #[must_use]
    pub fn initial_for(self, states: Vec<u32>, modules: Hierarchy) -> Self {
        Self { initial: Some(Initial::Partial(Partial { states, modules })), ..self }
    }

    /// Asks for exactly this many top modules, not counting the states without flow. If there are
    /// too few states, the result has as many as there can be.
    #[must_use]
    pub fn num_modules(mut self, count: usize) -> Self {
        self.constraints.num_modules = Some(count);
        self
    }

    /// Lets no leaf module have more physical nodes than this. Hyperedges do not count.
    #[must_use]
    pub fn max_size(mut self, nodes: usize) -> Self {
        self.constraints.max_size = Some(nodes);
        self
    }

    /// Fixes which of some states are together: `states[i]` is where `modules` puts `i`.
    ///
    /// States of one module share a leaf module, and states of different top modules share none.
    /// Nested modules stay nested, unless the search has two levels: then only the leaves count.
    ///
    /// ```
    /// use eddies::{Control, Hierarchy, Network, NetworkWalk, Search};
    ///
    /// let control = Control::new();
    /// let path = Network::undirected((0..5).map(|node| (node, node + 1, 1.0)))?;
    /// let flow = path.flow(&NetworkWalk::default(), &control)?;
    /// let ends_apart = Search::default().fixed(vec![0, 5], Hierarchy::flat(vec![0, 1])?);
    /// let found = ends_apart.max_size(3).two_level(true).run(&flow, &control)?;
    /// assert_eq!(found.hierarchy.modules(), [0, 0, 0, 1, 1, 1]);
    /// # Ok::<(), eddies::Error>(())
    /// ```
    #[must_use]
    pub fn fixed(mut self, states: Vec<u32>, modules: Hierarchy) -> Self {
        self.constraints.fixed = Some(Partial { states, modules });
        self
    }

    /// Runs the trials in parallel. [`Control::progress`] counts the finished ones.
    /// Constraints that conflict give [`Error::Input`](crate::Error::Input).
    pub fn run(&self, flow: &Flow, control: &Control) -> Result<Found> {
        require!(
            (1..=MAX_TRIALS).contains(&self.trials) && self.first_trial <= MAX_TRIALS,
            "trials must be from 1 to {MAX_TRIALS}, not {}",
            self.trials
        );
        let initial = match &self.initial {
            Some(Initial::Whole(whole)) => {
                flow.check_covers(whole).map(|()| Some(Cow::Borrowed(whole)))?
            }
            Some(Initial::Partial(partial)) => Some(Cow::Owned(partial.spread("initial", flow)?)),
            None => None,
        };
        let Self { objective, two_level, effort, seed, constraints, keep, .. } = self;
        let numbers = self.first_trial..self.first_trial + self.trials;
        control.install(|| {
            with_criterion!(objective, flow, |criterion| {
                let modules = flow.num_states() * self.trials;
                let walk = &objective.dynamics(&criterion, flow, modules, control)?;
                let settings =
                    Settings { objective, two_level: *two_level, effort: *effort, seed: *seed };
                let trials =
                    Trials::new(settings, criterion, walk, initial.as_deref(), constraints)?;
                let run = |trial| trials.run(trial);
                if *effort != Effort::Thorough {
                    return multistart(numbers, *keep, objective, control, run);
                }
                let recombine = |number, parents: [&_; 2]| trials.recombine(number, parents);
                recombined(numbers, *keep, objective, control, &run, &recombine)
            })
        })
    }
}
