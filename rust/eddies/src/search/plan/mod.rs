//! The plan of every search: independent trials, their recombination, and the winner's finish.
//!
//! Trials are quick and flat. Unless the graph is small, only the first few run on the finest level,
//! and the others on the cores of the best. Only the winner is refined and nested.
//!
//! Under constraints, and in continuous time, a quick trial would be no valid result. There every
//! trial is independent and complete.

mod winner;

use super::constrained::problem::Problem;
use super::context::Context;
use super::continuous::graphs::{ContinuousWalk, moving_share};
use super::effort::Budget;
use super::input::Input;
use super::partition::tree::{Tree, Units, rounding};
use super::phases::reroot::reroot;
use super::phases::supermodules::add_supermodules;
use super::phases::ties::settle_ties;
use super::phases::vcycle::refine_modules;
use super::recombine::{Ranked, cores};
use super::schedule::{Schedule, nest, place_changed};
use super::starts::Start;
use super::trials::{Kept, Trial, run_trials};
use super::{Effort, Found, Search};
use crate::control::Control;
use crate::error::{Result, require};
use crate::hierarchy::Hierarchy;
use crate::memory::check_memory;
use crate::modules::ROOT;
use crate::objective::{Criterion, Dynamics};
use crate::parallel::tasks;
use crate::sparse::NONE;
use crate::tuning::{
    HUGE_GRAPH, LARGE_GRAPH, MAX_DEPTH, PARENTS, POPULATION, SMALL_GRAPH, TRIALS_PER_INDEPENDENT,
};

/// About what a trial takes beside the graph, for each unit and for each pin.
const BYTES_PER_UNIT: usize = 160;
const BYTES_PER_PIN: usize = 64;

/// Gives modules of the states for a Markov time.
pub type CoreSearch = Box<dyn Fn(f64, &Control) -> Result<Hierarchy> + Send + Sync>;

/// The stages of a [`Plan`] for any objective.
pub trait Stages: Sync {
    /// Runs one in every `shares` of the independent trials, from the one at `share`.
    fn trials(&self, share: usize, shares: usize) -> Result<Vec<Trial>>;
    /// The rest of the search, from all independent trials. It counts as the last step.
    fn conclude(&self, trials: Vec<Trial>) -> Result<Found>;
    /// One quick trial, which is neither finished nor scored.
    fn rough(&self) -> Result<Hierarchy>;
    /// One trial from the search's start, on what has changed since, with its score.
    fn update(&self) -> Result<(Hierarchy, f64)>;
    /// The cores of these partitions, for quick searches at any Markov time.
    fn cores(&self, partitions: &[&Hierarchy]) -> Result<CoreSearch>;
}

pub struct Plan<'a, C: Criterion> {
    search: &'a Search,
    criterion: C,
    walk: &'a Dynamics<'a>,
    input: Input<'a, C>,
    budget: Budget,
    schedule: Schedule,
    starts: Vec<Start<'a, C>>,
    /// The user's start, if it is a valid result.
    initial: Option<Hierarchy>,
    /// Present if there are constraints, or the user's start leaves states out. That start, over
    /// the units, is then kept here.
    constrained: Option<(Problem<'a, C>, Option<Hierarchy>)>,
}

impl<'a, C: Criterion> Plan<'a, C> {
    pub fn new(
        search: &'a Search,
        criterion: C,
        walk: &'a Dynamics<'a>,
        initial: Option<&Hierarchy>,
    ) -> Result<Self> {
        if let (Some(diffusion), None) = (&walk.diffusion, &walk.kernel) {
            diffusion.check_work(1)?;
        }
        let time = if walk.diffusion.is_some() { moving_share(walk.time) } else { walk.time };
        let mut input = Input::new(&criterion, walk, time)?;
        let of_units =
            |all: &Vec<_>| input.states.iter().map(|&state| all[state as usize]).collect();
        input.graph.changes = search.changes.as_ref().map(of_units);
        let schedule = Schedule::new::<C>(search.two_level);
        let mut initial = initial.cloned();
        initial.iter_mut().filter(|_| !schedule.nested).for_each(|it| it.parents.fill(ROOT));
        let is_whole = initial.iter().all(|initial| !initial.module_of.contains(&NONE));
        let mut constrained = None;
        if !search.constraints.is_empty() || !is_whole {
            let problem = Problem::new(&search.constraints, walk, &input, schedule.nested)?;
            let start = initial.as_ref().map(|initial| input.placed(initial));
            initial = initial.filter(|initial| is_whole && problem.admits(&input, initial));
            constrained = Some((problem, start));
        }
        let initial = initial.map(|initial| walk.flow.canonical(&initial)).transpose()?;
        let starts =
            Start::list(walk.flow, &input, initial.as_ref().filter(|_| constrained.is_none()));
        let budget = search.effort.budget(input.graph.size());
        Ok(Self { search, criterion, walk, input, budget, schedule, starts, initial, constrained })
    }

    /// Whether there are no constraints and time is discrete, so that any partition is a result.
    fn is_free(&self) -> bool {
        self.constrained.is_none() && self.walk.diffusion.is_none()
    }

    /// The budget of free trials and their recombination. A standard search saves its care for the
    /// winner's last finish.
    fn exploring(&self) -> Budget {
        let is_hurried =
            self.search.effort == Effort::Standard && self.input.graph.size() > SMALL_GRAPH;
        if is_hurried { self.search.effort.budget(usize::MAX) } else { self.budget }
    }

    fn tree(&self, over_units: &Hierarchy) -> Tree<C> {
        let Hierarchy { module_of, parents } = over_units;
        Tree::measured(&self.input.graph, C::Rate::default(), parents, module_of.clone())
    }

    /// The modules of a trial that is kept. A quick one gets further levels of its own, so that trials
    /// can be compared at each level.
    fn own_modules(&self, index: usize, modules: &Hierarchy) -> Result<Hierarchy> {
        let mut modules = modules.clone();
        if self.is_free() && self.schedule.nested {
            let (graph, control) = (&self.input.graph, &self.walk.control.for_part());
            let (number, budget) =
                (self.search.first_trial + index, Effort::Fast.budget(graph.size()));
            let (context, mut tree) =
                (&mut Context::new(self.search.seed, number, budget, control), self.tree(&modules));
            context.phase("kept trials", |context| match self.completes_trials() {
                true => nest(graph, &mut tree, context),
                false => add_supermodules(graph, &mut tree, MAX_DEPTH, context),
            })?;
            reroot(graph, &mut tree);
            modules = tree.hierarchy();
        }
        self.walk.flow.canonical(&self.input.on_states(modules))
    }

    /// Whether there is one quick trial, which needs no ranking and runs as part of the conclusion.
    fn is_lone(&self) -> bool {
        self.search.trials == 1 && self.is_free()
    }

    /// How many trials are wanted for their own sake. They are refined and nested as well.
    fn compared(&self) -> usize {
        match self.search.kept {
            Kept::Independent => 0,
            Kept::Cheap if self.budget.hurried => 0,
            _ => self.search.keep.saturating_sub(self.search.first_trial),
        }
    }

    /// Whether quick trials are refined, and nested if they are kept.
    fn completes_trials(&self) -> bool {
        !self.exploring().hurried || self.compared() > 0
    }

    /// How many of the trials start on their own, on the finest graph.
    fn independent(&self) -> usize {
        let (&Search { trials, effort, .. }, asked) = (self.search, self.compared());
        let has_cores = self.is_free() && self.exploring().hurried && self.initial.is_none();
        if !has_cores || effort == Effort::Thorough {
            return trials;
        }
        // A graph with fewer modules averages less of its luck.
        let fewest = if self.budget.hurried { 2 } else { PARENTS };
        (trials / TRIALS_PER_INDEPENDENT).max(self.starts.len()).max(asked).max(fewest).min(trials)
    }

    /// How many trials run at once. A huge graph keeps the threads busy with one, and has no
    /// memory for more.
    fn workers(&self) -> usize {
        if self.input.graph.size() > HUGE_GRAPH { 1 } else { rayon::current_num_threads() }
    }

    fn signed(value: f64) -> f64 {
        if C::MAXIMISED { -value } else { value }
    }

    /// A hierarchy over the states in its canonical form, with its signed score from scratch.
    fn scored(&self, hierarchy: &Hierarchy) -> Result<(Hierarchy, f64)> {
        let hierarchy = self.walk.flow.canonical(hierarchy)?;
        let score =
            self.walk.control.timed("score", || self.criterion.score(self.walk, &hierarchy))?;
        Ok((hierarchy, Self::signed(score)))
    }

    fn one_module(&self) -> Hierarchy {
        Hierarchy::of_groups(vec![0; self.walk.flow.num_states()])
    }

    /// The cost of a quick trial is that of its tree, and that of a complete one its signed score.
    fn trial(&self, index: usize, control: &Control) -> Result<Trial> {
        let (number, input) = (self.search.first_trial + index, &self.input);
        if self.is_free() {
            let tree = self.quick_trial(number, control)?;
            let (cost, modules) = (tree.cost(&input.graph), Some(tree.hierarchy()));
            return Ok(Trial { index, cost, modules });
        }
        let context = &mut Context::new(self.search.seed, number, self.budget, control);
        let tree = match &self.constrained {
            None => self.unconstrained(number, self.schedule, context)?,
            Some((problem, initial)) => {
                // Every other trial starts from an unconstrained one, and so from all of its starts.
                let relaxed = initial.is_none() && number.is_multiple_of(2);
                let relaxed =
                    relaxed.then(|| self.unconstrained(number / 2, self.schedule, context));
                let relaxed =
                    relaxed.transpose()?.map(|tree| input.placed(&input.hierarchy(&tree)));
                let start = initial.as_ref().or(relaxed.as_ref());
                problem.trial(input, self.schedule.for_turn(number / 2), start, context)?
            }
        };
        Ok(Trial {
            index,
            cost: self.scored(&input.hierarchy(&tree))?.1,
            modules: Some(tree.hierarchy()),
        })
    }

    fn quick_trial(&self, number: usize, control: &Control) -> Result<Tree<C>> {
        let context = &mut Context::new(self.search.seed, number, self.exploring(), control);
        let tree = self.unconstrained(number, self.schedule.quick(), context)?;
        self.ended(tree, context)
    }

    /// A quick trial that is to be complete ends with one refined V-cycle.
    fn ended(&self, mut tree: Tree<C>, context: &mut Context) -> Result<Tree<C>> {
        if self.completes_trials() {
            refine_modules(&self.input.graph, &mut tree, Units::States, context)?;
        }
        Ok(tree)
    }

    fn unconstrained(
        &self,
        number: usize,
        schedule: Schedule,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        let start = &self.starts[number % self.starts.len()];
        // Gentle merges find less of the large modules that stability has on a large graph.
        let takes_turns = C::HIERARCHICAL || self.input.graph.size() <= LARGE_GRAPH;
        let turn = if takes_turns { number / self.starts.len() } else { 0 };
        let Some(diffusion) = &self.walk.diffusion else {
            return start.search(&self.input, schedule.for_turn(turn), context);
        };
        let given = if let Start::Given(tree) = start { Some(tree.clone()) } else { None };
        let walk = ContinuousWalk::new(self.walk, diffusion, &self.input, None);
        walk.trial(schedule.for_turn(number), given, context)
    }

    /// The modules of the best trials, best first. The trials are in order.
    fn ranked<'t>(&self, trials: &'t [Trial]) -> Result<Vec<Ranked<'t>>> {
        let (independent, units) = (self.independent(), self.input.graph.len());
        let fits = |trial: &Trial| trial.modules.iter().all(|it| it.module_of.len() == units);
        require!(
            trials.iter().map(|trial| trial.index).eq(0..independent) && trials.iter().all(fits),
            "the trials to conclude are not the {independent} independent ones of this search"
        );
        let mut ranked = Vec::from_iter(trials);
        ranked.sort_by(|a, b| a.order(b));
        let held = |trial: &&'t Trial| Some((trial.cost, trial.modules.as_ref()?));
        let best = Vec::from_iter(ranked.iter().take(POPULATION).filter_map(held));
        require!(!best.is_empty(), "the trials to conclude have no modules");
        Ok(best)
    }

    /// The winner over the states, with its signed score, unless the `best` trial or the user's
    /// start is better. A score that means nothing gives one module.
    fn result(&self, winner: Hierarchy, best: Option<Ranked>) -> Result<(Hierarchy, f64)> {
        let mut found = self.scored(&self.input.on_states(winner))?;
        let mut rival = best.filter(|best| is_below(best.0, found.1));
        if self.search.constraints.is_empty() && self.criterion.is_void(Self::signed(found.1)) {
            (found, rival) = (self.scored(&self.one_module())?, None);
        }
        let rival = rival.map(|(_, modules)| self.input.on_states(modules.clone()));
        for other in rival.iter().chain(&self.initial) {
            let other = self.scored(other)?;
            found = if other.1 < found.1 { other } else { found };
        }
        Ok(found)
    }
}

impl<C: Criterion> Stages for Plan<'_, C> {
    fn trials(&self, share: usize, shares: usize) -> Result<Vec<Trial>> {
        let (graph, control) = (&self.input.graph, self.walk.control);
        let indices = Vec::from_iter((share..self.independent()).step_by(shares));
        let workers = self.workers();
        let each = BYTES_PER_UNIT * graph.len() + BYTES_PER_PIN * graph.num_pins();
        check_memory(workers.min(indices.len()) * each, "the search")?;
        if self.is_lone() {
            return Ok(Vec::new());
        }
        let kept = |index| self.search.first_trial + index < self.search.keep;
        run_trials(&indices, workers, kept, |index| {
            // The last step of the progress is the conclusion.
            let control =
                if index + 1 == self.search.trials { &control.for_part() } else { control };
            self.trial(index, control).inspect(|_| control.advance(1))
        })
    }

    fn rough(&self) -> Result<Hierarchy> {
        let context = &mut Context::new(self.search.seed, 0, self.budget, self.walk.control);
        let tree = self.unconstrained(0, self.schedule.brief().without_retries(), context)?;
        Ok(self.input.hierarchy(&tree))
    }

    fn update(&self) -> Result<(Hierarchy, f64)> {
        let Self { input, schedule, .. } = self;
        // A series of updates with one seed should not make the same draws each time.
        let (seed, number) = (self.search.seed, input.graph.size());
        let context = &mut Context::new(seed, number, self.budget, self.walk.control);
        let tree = match (&self.constrained, &self.starts[0]) {
            (Some((problem, start)), _) => {
                problem.trial(input, *schedule, start.as_ref(), context)?
            }
            (None, Start::Given(start)) if self.is_free() => {
                let (graph, mut tree) = (&input.graph, start.clone());
                place_changed(graph, &mut tree, context)?;
                tree = schedule.finish(graph, tree, context)?;
                context.phase("ties", |context| settle_ties(graph, &mut tree, context.control))?;
                tree
            }
            (None, _) => self.unconstrained(0, *schedule, context)?,
        };
        let (hierarchy, cost) = self.scored(&input.hierarchy(&tree))?;
        Ok((hierarchy, Self::signed(cost)))
    }

    fn cores(&self, partitions: &[&Hierarchy]) -> Result<CoreSearch> {
        let &Self { search: &Search { seed, .. }, walk, ref input, budget, schedule, .. } = self;
        let placed = Vec::from_iter(partitions.iter().map(|partition| input.placed(partition)));
        let core_of = cores(placed.iter());
        let (coarse, time) = (input.graph.contracted(&core_of, walk.control)?, walk.time);
        let core_of = input.on_states(Hierarchy::of_groups(core_of)).module_of;
        Ok(Box::new(move |other, control| {
            let (graph, context) =
                (coarse.at_scaled_time(other / time), &mut Context::new(seed, 0, budget, control));
            let mut tree = schedule.without_retries().search(&graph, None, context)?;
            tree.project(&core_of);
            Ok(tree.hierarchy())
        }))
    }

    fn conclude(&self, mut trials: Vec<Trial>) -> Result<Found> {
        let Self { search, walk, .. } = self;
        let context =
            &mut Context::new(!search.seed, search.first_trial, self.budget, walk.control);
        let kept = self.independent().min(search.keep.saturating_sub(search.first_trial));
        if self.is_lone() {
            let (hierarchy, cost) = self.result(self.winner(&[], 0, context)?.0, None)?;
            let (score, kept) = (Self::signed(cost), vec![hierarchy.clone(); kept]);
            return Ok(Found { hierarchy, score, scores: vec![score], kept });
        }
        trials.sort_by_key(|trial| trial.index);
        let best = self.ranked(&trials)?;
        let more = search.trials - trials.len();
        walk.control.advance(more.saturating_sub(1) as u64);

        let mut costs = Vec::from_iter(trials.iter().map(|trial| trial.cost));
        // A quick trial that ends worse than one module counts as that, and the costs of all turn
        // into scores by the constant that sets that module's apart.
        let (winner, one, offset) = if self.is_free() {
            let (winner, later) = self.winner(&best, more, context)?;
            let one = Tree::cost_of_one(&self.input.graph);
            costs.extend(&later[..more]);
            (winner, one, Self::signed(self.criterion.score(walk, &self.one_module())?) - one)
        } else {
            (self.complete_winner(&best, context)?, f64::INFINITY, 0.0)
        };
        let (hierarchy, cost) = self.result(winner, Some((best[0].0 + offset, best[0].1)))?;

        // The winner's score takes the place of the best trial's.
        let first = costs.iter().enumerate().min_by(|a, b| a.1.total_cmp(b.1)).map_or(0, |it| it.0);
        let score = |(index, own): (usize, &f64)| {
            let own = own.min(one) + offset;
            Self::signed(if index == first || !is_below(cost, own) { cost } else { own })
        };
        let own_modules = |index: usize| match &trials[index].modules {
            // A lone trial is the whole search.
            _ if search.trials == 1 => Ok(hierarchy.clone()),
            Some(modules) if trials[index].cost < one => self.own_modules(index, modules),
            _ => walk.flow.canonical(&self.one_module()),
        };
        let kept = match self.workers() {
            1 => (0..kept).map(own_modules).collect::<Result<_>>()?,
            _ => tasks(kept, own_modules)?,
        };
        let scores = costs.iter().enumerate().map(score).collect();
        Ok(Found { hierarchy, score: Self::signed(cost), scores, kept })
    }
}

/// Whether a signed score is lower than another by more than the rounding of a tree's cost.
fn is_below(cost: f64, other: f64) -> bool {
    cost + 1e3 * rounding(cost) <= other
}
