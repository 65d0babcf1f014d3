//! The search for the best hierarchy of modules.

mod base;
mod contacts;
mod continuum;
mod exact;
mod graph;
mod kin;
mod ladder;
mod layout;

mod mover;
mod nest;
mod pieces;
mod quotes;
mod race;
mod refine;
mod scout;
mod seeds;
mod tally;
#[cfg(test)]
mod tests;
mod tree;
mod trial;

use self::base::{Base, plain_totals, split_totals};
use self::continuum::{Continuum, moving_share};
use self::pieces::Pieces;
pub use self::race::Found;
use self::race::{Scored, race};
use self::tree::Tree;
use self::trial::Plan;
use crate::control::Control;
use crate::error::{Result, require};
use crate::flow::{Flow, setters};
use crate::hierarchy::Hierarchy;
use crate::objective::{MapTerms, Objective, Scorer, StabilityTerms, Terms, TwoCodebookTerms};
use crate::random::Random;

const MAX_TRIALS: usize = 10_000_000;

/// Below this stability the walk has forgotten its start, and gains drown in rounding.
const MIXED: f64 = 1e-10;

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

/// What every step of a trial needs.
struct Context<'a> {
    random: Random,
    control: &'a Control,
}

impl<'a> Context<'a> {
    /// The context for one of several parts of the work, which may run in any order.
    fn new(seed: u64, part: usize, control: &'a Control) -> Self {
        Self { random: Random::new(seed, part as u64), control }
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
        control.install(|| {
            let scorer =
                &Scorer::new(flow, &self.objective, flow.num_states() * self.trials, control)?;
            match scorer.flipping {
                Some((left, flip)) => self.run_two_codebooks(scorer, left, flip),
                None if self.objective.stability => self.run_plain::<StabilityTerms>(scorer),
                None => self.run_plain::<MapTerms>(scorer),
            }
        })
    }

    fn plan(&self) -> Plan {
        Plan::new(&self.objective, self.two_level)
    }

    /// With much type information, a single node is so cheap a module that merges may never begin.
    /// Every other trial therefore starts from modules of the ordinary map equation.
    fn run_two_codebooks(&self, scorer: &Scorer, left: u32, flip: f64) -> Result<Found> {
        let (time, plan) = (self.objective.markov_time, self.plan());
        let base = &Base::<TwoCodebookTerms>::new(scorer, split_totals(scorer, left, flip)?, time)?;
        let ordinary = &base.graph.pooled::<MapTerms>();
        self.run_trials(scorer, base, |trial, mut start, context| {
            if start.is_none() && trial.is_multiple_of(2) {
                let rough = plan.for_trial(trial / 2).rough().search(ordinary, None, context)?;
                let modules = Pieces::whole(ordinary, &rough).piece_of;
                start = Some(Tree::grouped(&base.graph, Default::default(), modules));
            }
            plan.search(&base.graph, start, context)
        })
    }

    /// Searches with one number for each flow.
    fn run_plain<T: Terms<Rate = f64>>(&self, scorer: &Scorer) -> Result<Found> {
        let (time, plan) = (self.objective.markov_time, self.plan());
        let base_of = |scorer, time| Base::<T>::new(scorer, plain_totals(scorer, time)?, time);
        if let Some(diffusion) = &scorer.diffusion {
            if scorer.kernel.is_none() {
                diffusion.check_work(1)?;
            }
            let base = &base_of(scorer, moving_share(time))?;
            let continuum = Continuum::new(scorer, diffusion, base);
            return self.run_trials(scorer, base, |trial, start, context| {
                continuum.trial(plan.for_trial(trial), start, context)
            });
        }
        let base = &base_of(scorer, time)?;
        let lumped = scorer.flow.hints.lumped.as_ref();
        let Some(lumped) = lumped.filter(|_| self.initial.is_none() && !self.objective.stability)
        else {
            return self.run_trials(scorer, base, |trial, start, context| match start {
                Some(_) => plan.search(&base.graph, start, context),
                None => plan.varied(base, &scorer.flow.hints.groupings, trial, context),
            });
        };
        // Each trial continues from the same trial on the lumped flow, so it is never worse.
        let lumped = &Scorer::new(lumped, &self.objective, 0, scorer.control)?;
        let nodes = &base_of(lumped, time)?;
        self.run_trials(scorer, base, |trial, _, context| {
            let plan = plan.for_trial(trial);
            let Hierarchy { module_of, parents } =
                nodes.hierarchy(&plan.search(&nodes.graph, None, context)?);
            let module_of =
                scorer.flow.nodes().iter().map(|&node| module_of[node as usize]).collect();
            plan.search(&base.graph, Some(base.tree(&Hierarchy { module_of, parents })), context)
        })
    }

    /// `run` gets the number of a trial, and the initial tree if there is one.
    fn run_trials<T: Terms>(
        &self,
        scorer: &Scorer,
        base: &Base<T>,
        run: impl Fn(usize, Option<Tree<T>>, &mut Context) -> Result<Tree<T>> + Sync,
    ) -> Result<Found> {
        let scored = |hierarchy: &Hierarchy| -> Result<Scored> {
            let hierarchy = scorer.flow.canonical(hierarchy)?;
            Ok(Scored { score: scorer.score(&hierarchy)?, hierarchy })
        };
        let allowed = |initial: &Hierarchy| {
            if self.plan().nested { scored(initial) } else { scored(&initial.leaves()) }
        };
        let initial = self.initial.as_ref().map(allowed).transpose()?;
        let start = initial.as_ref().map(|initial| base.tree(&initial.hierarchy));
        let trials = self.first_trial..self.first_trial + self.trials;
        race(trials, self.keep, &self.objective, scorer.control, |trial| {
            let tree =
                run(trial, start.clone(), &mut Context::new(self.seed, trial, scorer.control))?;
            let mut found = scored(&base.hierarchy(&tree))?;
            if self.objective.stability && found.score < MIXED {
                found = scored(&Hierarchy::of_groups(vec![0; scorer.flow.num_states()]))?;
            }
            let better =
                initial.as_ref().filter(|it| self.objective.is_better(it.score, found.score));
            Ok(better.cloned().unwrap_or(found))
        })
    }
}
