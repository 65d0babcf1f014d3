//! The search for the best hierarchy of modules.

mod base;
mod graph;
mod layout;
mod mover;
mod nest;
mod refine;
mod scout;
mod tally;
mod tree;
mod trial;

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use self::base::{Base, plain_totals, split_totals};
use self::trial::Trials;
use crate::control::Control;
use crate::error::{Result, require};
use crate::flow::{Flow, setters};
use crate::hierarchy::Hierarchy;
use crate::objective::{
    MapTerms, Objective, Scorer, StabilityTerms, Terms, Totals, TwoCodebookTerms,
};
use crate::random::Random;

const MAX_TRIALS: usize = 10_000_000;

pub(crate) fn knob(name: &'static str, default: f64) -> f64 {
    static K: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
        std::env::var("K")
            .unwrap_or_default()
            .split(',')
            .filter_map(|kv| kv.split_once('='))
            .map(|(k, v)| (k.to_string(), v.parse().unwrap()))
            .collect()
    });
    K.iter().find(|(k, _)| k == name).map_or(default, |kv| kv.1)
}

/// The settings of a search. One seed gives one answer, at any number of threads.
///
/// ```
/// use eddies::{Control, Hypergraph, HypergraphWalk, Search};
///
/// let control = Control::new();
/// let hypergraph = Hypergraph::new([vec![0, 1, 2, 3], vec![3, 4], vec![4, 5, 6]])?;
/// let flow = hypergraph.flow(&HypergraphWalk::default(), &control)?;
/// let found = Search::default().trials(5).seed(1).run(&flow, &control)?;
/// assert_eq!(found.hierarchy.modules(), [0, 0, 0, 0, 1, 1, 1]);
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

/// The outcome of a search.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// The best trial's modules, as [`Flow::canonical`] numbers them. Of equal trials the first wins.
    pub hierarchy: Hierarchy,
    /// Its codelength or stability, computed from scratch.
    pub score: f64,
    /// The score of each trial.
    pub scores: Vec<f64>,
    /// The modules of the trials that [`Search::keep`] asks for.
    pub kept: Vec<Hierarchy>,
}

/// What every step of a trial needs.
pub(crate) struct Context<'a> {
    random: Random,
    control: &'a Control,
}

impl Context<'_> {
    /// The context for one of several parts that may run in any order.
    fn fork(&self, seed: u64, part: usize) -> Self {
        Self { random: Random::new(seed, part as u64), control: self.control }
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
            let scorer = &Scorer::new(flow, &self.objective, usize::MAX >> 1, control)?;
            match scorer.flipping {
                Some((left, flip)) => self.run_on(
                    scorer,
                    &Base::<TwoCodebookTerms>::new(
                        scorer,
                        &split_totals(scorer, left, flip)?,
                        self.objective.markov_time,
                    )?,
                ),
                None if self.objective.stability => self.run_plain::<StabilityTerms>(scorer),
                None => self.run_plain::<MapTerms>(scorer),
            }
        })
    }

    fn run_plain<T: Terms<Rate = f64>>(&self, scorer: &Scorer) -> Result<Found> {
        let t = std::time::Instant::now();
        let base = &Base::<T>::new(scorer, &plain_totals(scorer)?, self.objective.markov_time)?;
        if knob("V", 0.0) > 0.0 {
            eprintln!(
                "base {} units {} links {} size {:?}",
                base.graph.len(),
                base.graph.links.items.len(),
                base.graph.size(),
                t.elapsed()
            );
        }
        match &scorer.kernel {
            Some(kernel) => self.run_on(scorer, &base.dense(scorer, kernel)),
            None => self.run_on(scorer, base),
        }
    }

    fn run_on<T: Terms>(&self, scorer: &Scorer, base: &Base<T>) -> Result<Found> {
        let stability = self.objective.stability;
        let nested = !self.two_level && !stability;
        let trials = Trials { base, nested, stability, groupings: &scorer.flow.hints.groupings };
        let initial = self.initial.as_ref().map(|it| if nested { it.clone() } else { it.leaves() });
        self.best_of(scorer, |trial, context| {
            let hierarchy =
                scorer.flow.canonical(&trials.run(trial, initial.as_ref(), context)?)?;
            Ok((scorer.score(&hierarchy)?, hierarchy))
        })
    }

    /// One worker for each thread takes trials in turn, so that no more than that are in memory.
    fn best_of(
        &self,
        scorer: &Scorer,
        run: impl Fn(usize, &mut Context) -> Result<(f64, Hierarchy)> + Sync,
    ) -> Result<Found> {
        let control = scorer.control;
        let next = AtomicUsize::new(self.first_trial);
        let work = |_| {
            let (mut done, mut best) = (Vec::new(), None::<(usize, f64)>);
            loop {
                let trial = next.fetch_add(1, Ordering::Relaxed);
                if trial >= self.first_trial + self.trials {
                    return Ok(done);
                }
                let context =
                    &mut Context { random: Random::new(self.seed, trial as u64), control };
                let (score, hierarchy) = run(trial, context)
                    .inspect_err(|_| next.store(usize::MAX >> 1, Ordering::Relaxed))?;
                let leads = best.is_none_or(|(_, best)| self.objective.is_better(score, best));
                if leads && let Some((at, _)) = best.replace((done.len(), score)) {
                    let (trial, _, hierarchy): &mut (usize, f64, Option<Hierarchy>) = &mut done[at];
                    hierarchy.take_if(|_| *trial >= self.keep);
                }
                done.push((trial, score, (leads || trial < self.keep).then_some(hierarchy)));
                control.advance(1);
            }
        };
        let workers = rayon::current_num_threads().min(self.trials);
        let mut done = (0..workers).into_par_iter().map(work).collect::<Result<Vec<_>>>()?.concat();
        done.sort_by_key(|&(trial, ..)| trial);
        let scores: Vec<f64> = done.iter().map(|&(_, score, _)| score).collect();
        let best = (0..scores.len()).fold(0, |best, at| {
            if self.objective.is_better(scores[at], scores[best]) { at } else { best }
        });
        let hierarchy = done[best].2.clone().unwrap();
        let kept =
            done.into_iter().filter(|&(trial, ..)| trial < self.keep).flat_map(|it| it.2).collect();
        Ok(Found { hierarchy, score: scores[best], scores, kept })
    }
}
