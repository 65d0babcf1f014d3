//! The search for the best hierarchy of modules.
//!
//! From the outside in: `plan` runs `trials` from their `starts`, has them `recombine`, and finishes
//! the winner. A `schedule` lists the `phases` on one graph, and those call local `moving` on a
//! `partition` of a `graph`. A trial with constraints goes through `constrained`.

mod agreement;
mod components;
mod constrained;
mod context;
mod continuous;
mod effort;
mod graph;
mod input;
mod moving;
mod partition;
mod phases;
mod plan;
mod recombine;
mod schedule;
mod starts;
#[cfg(test)]
mod tests;
mod trials;

use std::borrow::Cow;

use self::constrained::problem::{Constraints, Partial};
pub use self::effort::Effort;
pub(crate) use self::graph::change::Change;
pub(crate) use self::plan::CoreSearch;
use self::plan::{Plan, Stages};
pub(crate) use self::trials::Kept;
pub use self::trials::Trial;
use crate::control::Control;
use crate::error::{Result, require};
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::modules::ROOT;
use crate::objective::{Objective, with_criterion};
use crate::options::options;
use crate::sparse::NONE;

const MAX_TRIALS: usize = 10_000_000;

/// Trials are compared while their modules fit in this many entries, and at least this many are.
const COMPARED_ENTRIES: usize = 1 << 21;
const MIN_COMPARED: usize = 10;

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
    kept: Kept,
    /// In an update: how the change of the data affects each state.
    changes: Option<Vec<Change>>,
}

/// The outcome of a search.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Found {
    /// The best modules, as [`Flow::canonical`] numbers them.
    pub hierarchy: Hierarchy,
    /// Their codelength or stability, computed from scratch.
    pub score: f64,
    /// The score of each trial. The search goes on from the best, which has the final score.
    pub scores: Vec<f64>,
    /// The own modules of the trials that [`Search::keep`] asks for.
    pub kept: Vec<Hierarchy>,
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
            kept: Kept::All,
            changes: None,
        }
    }
}

options! {
    Search {
        /// How often to search, 10 by default.
        trials: usize,
        /// The number of the first trial. Other numbers draw other random choices, so machines
        /// can take a range of trials each, and keep the [best](Objective::best) of their results.
        first_trial: usize,
        /// Whether to forbid submodules. Stability never has any.
        two_level: bool,
        /// How much work the trials get.
        effort: Effort,
        /// Keeps the modules of the trials numbered below this. Each of those then runs on its own
        /// and on the whole flow, which takes longer on a large one.
        keep: usize,
    }
    also {
        "num_modules" => Search::num_modules,
        "max_size" => Search::max_size,
        "min_size" => Search::min_size,
        "kept" => Search::kept,
    }
}

impl Search {
    crate::options::setters! {
        /// What to optimise: the map equation by default.
        objective: Objective,
        /// The seed, 0 by default.
        seed: u64,
    }

    /// Where every trial starts. If it keeps the constraints, the result is never worse.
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

    /// Lets no leaf module have fewer physical nodes than this, as far as the other constraints
    /// allow. A component that has fewer is one module.
    #[must_use]
    pub fn min_size(mut self, nodes: usize) -> Self {
        self.constraints.min_size = Some(nodes);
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

    /// How many trials are cheap to hold for a flow.
    #[doc(hidden)]
    pub fn most_compared(flow: &Flow) -> usize {
        MIN_COMPARED.max(COMPARED_ENTRIES / flow.num_states())
    }

    /// Keeps that many.
    #[doc(hidden)]
    #[must_use]
    pub fn comparing_trials(self, flow: &Flow) -> Self {
        self.keep(Self::most_compared(flow))
    }

    pub(crate) fn kept(self, kept: Kept) -> Self {
        Self { kept, ..self }
    }

    /// Runs the search on all threads. [`Control::progress`] counts the finished trials.
    /// Constraints that conflict give [`Error::Input`](crate::Error::Input).
    pub fn run(&self, flow: &Flow, control: &Control) -> Result<Found> {
        self.concluded(flow, control, |plan| plan.trials(0, 1))
    }

    /// Runs one of several shares of the independent trials, for [`conclude`](Self::conclude).
    #[doc(hidden)]
    pub fn run_share(
        &self,
        flow: &Flow,
        share: usize,
        shares: usize,
        control: &Control,
    ) -> Result<Vec<Trial>> {
        require!(share < shares, "there is no share {share} among {shares}");
        let flow = self.lumped(flow).unwrap_or(flow);
        control.install(|| self.planned(flow, control, |plan| plan.trials(share, shares)))
    }

    /// What [`run`](Self::run) gives, from the trials of all shares.
    #[doc(hidden)]
    pub fn conclude(&self, flow: &Flow, trials: Vec<Trial>, control: &Control) -> Result<Found> {
        self.concluded(flow, control, |_| Ok(trials))
    }

    /// The objective that it optimises.
    pub(crate) fn optimised(&self) -> Objective {
        self.objective
    }

    /// The same search on a `sample` of a flow's data, without a start. Fixed modules hold for the
    /// states that the sample has.
    pub(crate) fn for_sample(&self, flow: &Flow, sample: &Flow) -> Result<Self> {
        let mut search = Self { initial: None, keep: 0, ..self.clone() };
        let Some(fixed) = search.constraints.fixed.take() else { return Ok(search) };
        let Hierarchy { module_of, parents } = fixed.spread("fixed", flow)?;
        let module = |place: u32| module_of.get(place as usize).copied().unwrap_or(NONE);
        let placed = (0..).zip(sample.places_in(flow).into_iter().map(module));
        let (states, module_of): (Vec<u32>, _) = placed.filter(|it| it.1 != NONE).unzip();
        let modules = Hierarchy { module_of, parents };
        Ok(if states.is_empty() { search } else { search.fixed(states, modules) })
    }

    /// Modules for little work, which are neither canonical nor scored.
    pub(crate) fn rough(&self, flow: &Flow, control: &Control) -> Result<Hierarchy> {
        self.planned(flow, control, |plan| plan.rough())
    }

    /// The modules and the score that one trial reaches from a `start` that may leave states out,
    /// if it visits only what the `changes` touch.
    pub(crate) fn update(
        &self,
        flow: &Flow,
        mut start: Hierarchy,
        changes: Vec<Change>,
        control: &Control,
    ) -> Result<(Hierarchy, f64)> {
        // New states start alone. Where many modules are costly, the constrained search groups them.
        if self.constraints.is_empty() && !self.objective.is_continuous() {
            for module in start.module_of.iter_mut().filter(|module| **module == NONE) {
                *module = start.parents.len() as u32;
                start.parents.push(ROOT);
            }
        }
        let search = Self { trials: 1, changes: Some(changes), ..self.clone() }.initial(start);
        search.planned(flow, control, |plan| plan.update()).inspect(|_| control.advance(1))
    }

    /// A search for still less work, in which only the cores of these partitions move.
    pub(crate) fn of_cores(
        &self,
        flow: &Flow,
        partitions: &[&Hierarchy],
        control: &Control,
    ) -> Result<CoreSearch> {
        self.planned(flow, control, |plan| plan.cores(partitions))
    }

    fn concluded(
        &self,
        flow: &Flow,
        control: &Control,
        trials: impl FnOnce(&dyn Stages) -> Result<Vec<Trial>> + Send,
    ) -> Result<Found> {
        control.install(|| {
            let lumped = self.lumped(flow);
            let mut found =
                self.planned(lumped.unwrap_or(flow), control, |it| it.conclude(trials(it)?))?;
            if lumped.is_some() {
                found = self.on_states(found, flow, &control.for_part())?;
            }
            control.advance(1);
            Ok(found)
        })
    }

    /// The flow on the physical nodes, if its partitions score the same. The trials then run on
    /// that, so the result is never worse than that flow's.
    fn lumped<'a>(&self, flow: &'a Flow) -> Option<&'a Flow> {
        let is_free = self.initial.is_none() && self.constraints.is_empty();
        flow.hints.lumped.as_deref().filter(|_| is_free && self.objective.is_one_step_code())
    }

    /// Carries what was found on the lumped flow over to the states, and searches on from there.
    fn on_states(&self, mut found: Found, flow: &Flow, control: &Control) -> Result<Found> {
        for hierarchy in found.kept.iter_mut().chain([&mut found.hierarchy]) {
            let module_of = flow.nodes().iter().map(|&node| hierarchy.module_of[node as usize]);
            hierarchy.module_of = module_of.collect();
            *hierarchy = flow.canonical(hierarchy)?;
        }
        let trials = self.trials.min(crate::tuning::PARENTS);
        let search = Self { trials, keep: 0, ..self.clone() }.initial(found.hierarchy);
        let Found { hierarchy, score, .. } = search.run(flow, control)?;
        let best = self.objective.best(&found.scores).unwrap_or(0);
        found.scores.iter_mut().for_each(|own| *own = own.max(score));
        found.scores[best] = score;
        Ok(Found { hierarchy, score, ..found })
    }

    fn planned<T>(
        &self,
        flow: &Flow,
        control: &Control,
        work: impl FnOnce(&dyn Stages) -> Result<T>,
    ) -> Result<T> {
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
        with_criterion!(self.objective, flow, |criterion| {
            let modules = flow.num_states() * self.trials;
            let walk = &self.objective.dynamics(&criterion, flow, modules, control)?;
            work(&Plan::new(self, criterion, walk, initial.as_deref())?)
        })
    }
}
