//! The search for the best hierarchy of modules.
//!
//! From the outside in: `multistart` runs trials and keeps the best, `starts` says where each
//! begins, and `trial` lists the `phases`. Those call local `moving` on a `partition` of a `graph`.

mod context;
mod continuous;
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

pub use self::multistart::Found;
use self::multistart::multistart;
use self::starts::Trials;
use crate::control::Control;
use crate::error::{Result, require};
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::objective::{Objective, with_criterion};
use crate::options::setters;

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
    initial: Option<Hierarchy>,
    keep: usize,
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
            initial: None,
            keep: 0,
        }
    }
}

impl Search {
    setters! {
        /// What to optimise: the map equation by default.
        objective: Objective,
        /// How often to search, 10 by default.
        trials: usize,
        /// The number of the first trial. A trial depends only on its number and the seed, so
        /// machines can share a search by taking a range of trials each.
        first_trial: usize,
        /// The seed, 0 by default.
        seed: u64,
        /// Whether to forbid submodules. Stability never has any.
        two_level: bool,
        /// Where every trial starts. The result is never worse.
        initial: Hierarchy,
        /// Keeps the modules of the trials numbered below this.
        keep: usize,
    }

    /// Runs the trials in parallel. [`Control::progress`] counts the finished ones.
    pub fn run(&self, flow: &Flow, control: &Control) -> Result<Found> {
        require!(
            (1..=MAX_TRIALS).contains(&self.trials) && self.first_trial <= MAX_TRIALS,
            "trials must be from 1 to {MAX_TRIALS}, not {}",
            self.trials
        );
        self.initial.iter().try_for_each(|initial| flow.check_covers(initial))?;
        let Self { objective, two_level, seed, .. } = self;
        let numbers = self.first_trial..self.first_trial + self.trials;
        control.install(|| {
            with_criterion!(objective, flow, |criterion| {
                let modules = flow.num_states() * self.trials;
                let walk = &objective.dynamics(&criterion, flow, modules, control)?;
                let trials =
                    Trials::new(objective, criterion, walk, *two_level, self.initial.as_ref())?;
                multistart(numbers, self.keep, objective, control, |trial| trials.run(*seed, trial))
            })
        })
    }
}
