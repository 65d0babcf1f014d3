//! Where each trial starts, and its score at the end.

use super::components::Components;
use super::constrained::problem::{Constraints, Problem};
use super::context::Context;
use super::continuous::graphs::{ContinuousWalk, moving_share};
use super::effort::Effort;
use super::graph::Graph;
use super::input::Input;
use super::moving::sequential::Sweep;
use super::multistart::Scored;
use super::partition::tree::Tree;
use super::phases::refine::{Clusters, numbered};
use super::phases::ties::settle_ties;
use super::phases::vcycle::merge_modules;
use super::trial::Schedule;
use crate::error::Result;
use crate::flow::Grouping;
use crate::hierarchy::Hierarchy;
use crate::modules::ROOT;
use crate::objective::{Criterion, Dynamics, MapEquation, Objective, Start};
use crate::sparse::NONE;
use crate::tuning::Budget;

/// How the trials start, with the graph that this takes.
enum Starts<C: Criterion> {
    /// From each of the flow's groupings and from singletons, by turns.
    Groupings,
    /// [`Start::Lumped`], so that a trial is never worse than on the lumped flow.
    Lumped(Input<C>),
    /// [`Start::OrdinaryModules`].
    OrdinaryModules(Graph<MapEquation>),
}

#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub objective: &'a Objective,
    pub two_level: bool,
    pub effort: Effort,
    pub seed: u64,
}

/// What all trials of a search share.
pub struct Trials<'a, C: Criterion> {
    settings: Settings<'a>,
    budget: Budget,
    criterion: C,
    walk: &'a Dynamics<'a>,
    schedule: Schedule,
    input: Input<C>,
    starts: Starts<C>,
    /// The user's start, which comes before any other.
    initial: Option<(Scored, Tree<C>)>,
    /// Present if there are constraints, or the user's start leaves states out. That start, over
    /// the units, is then kept here.
    constrained: Option<(Problem<'a, C>, Option<Hierarchy>)>,
    /// Whether a single module is sure to be allowed.
    unconstrained: bool,
    /// Present if components have no bearing on each other.
    components: Option<Components>,
}

impl<'a, C: Criterion> Trials<'a, C> {
    pub fn new(
        settings: Settings<'a>,
        criterion: C,
        walk: &'a Dynamics<'a>,
        initial: Option<&Hierarchy>,
        constraints: &Constraints,
    ) -> Result<Self> {
        let Settings { objective, two_level, effort, seed } = settings;
        if let (Some(diffusion), None) = (&walk.diffusion, &walk.kernel) {
            diffusion.check_work(1)?;
        }
        let time = if walk.diffusion.is_some() { moving_share(walk.time) } else { walk.time };
        let ordered = effort.budget(0).ordered;
        let input = Input::new(&criterion, walk, time, ordered)?;
        let budget = effort.budget(input.graph.size());
        let starts = match &walk.flow.hints.lumped {
            _ if initial.is_some() || walk.diffusion.is_some() => Starts::Groupings,
            _ if C::STARTS.contains(&Start::OrdinaryModules) => {
                Starts::OrdinaryModules(input.graph.pooled())
            }
            Some(lumped) if C::STARTS.contains(&Start::Lumped) => {
                let lumped = objective.dynamics(&criterion, lumped, 0, walk.control)?;
                Starts::Lumped(Input::new(&criterion, &lumped, time, ordered)?)
            }
            _ => Starts::Groupings,
        };
        let schedule = Schedule::new::<C>(two_level);
        let plain = constraints.is_empty() && criterion.module_price() == 0.0;
        let independent = plain && schedule.nested && walk.diffusion.is_none();
        let context = &Context::new(seed, 0, effort.budget(0), walk.control);
        let search_small = || Components::new(&input.graph, schedule, seed, context);
        let components =
            independent.then(|| walk.control.timed("components", search_small)).transpose()?;
        let mut trials = Self {
            settings,
            budget,
            components,
            criterion,
            walk,
            schedule,
            input,
            starts,
            initial: None,
            constrained: None,
            unconstrained: constraints.is_empty(),
        };
        if !trials.unconstrained || initial.is_some_and(|initial| initial.module_of.contains(&NONE))
        {
            let initial = initial.cloned().map(|mut initial| {
                if !schedule.nested {
                    initial.parents.fill(ROOT);
                }
                trials.input.placed(&initial)
            });
            let problem = Problem::new(constraints, walk, &trials.input, schedule.nested)?;
            trials.constrained = Some((problem, initial));
        } else if let Some(initial) = initial {
            let scored =
                trials.scored(&if schedule.nested { initial.clone() } else { initial.leaves() })?;
            let tree = trials.input.tree(&scored.hierarchy);
            trials.initial = Some((scored, tree));
        }
        Ok(trials)
    }

    /// The result of one trial, which is never worse than the user's start.
    pub fn run(&self, trial: usize) -> Result<Scored> {
        let context = &mut Context::new(self.settings.seed, trial, self.budget, self.walk.control);
        let tree = match &self.constrained {
            None if self.walk.diffusion.is_some() => self.search(trial, context)?,
            None => {
                self.schedule.perturb(&self.input.graph, self.search(trial, context)?, context)?
            }
            Some((problem, initial)) => {
                // Every other trial starts from an unconstrained one, and so from all of its starts.
                let relaxed = initial.is_none() && trial.is_multiple_of(2);
                let relaxed = relaxed.then(|| self.search(trial / 2, context)).transpose()?;
                let relaxed = relaxed.map(|tree| self.input.placed(&self.input.hierarchy(&tree)));
                let start = initial.as_ref().or(relaxed.as_ref());
                problem.trial(&self.input, self.schedule.for_trial(trial / 2), start, context)?
            }
        };
        self.concluded(tree, context)
    }

    /// A result from two others, which starts from the first and keeps what they agree on together.
    pub fn recombine(&self, number: usize, parents: [&Scored; 2]) -> Result<Scored> {
        let Self { walk, input, settings, .. } = self;
        let control = &walk.control.for_part();
        let context = &mut Context::new(!settings.seed, number, self.budget, control);
        let (schedule, better) = (self.schedule.for_trial(number), &parents[0].hierarchy);
        let leaves = |&state: &u32| parents.map(|it| it.hierarchy.module_of[state as usize]);
        let cores = numbered(input.states.iter().map(leaves));
        let tree = match (&self.constrained, &walk.diffusion) {
            (Some((problem, _)), _) => {
                problem.trial(input, schedule, Some(&input.placed(better)), context)?
            }
            (None, Some(diffusion)) => {
                let walk = ContinuousWalk::new(walk, diffusion, input, None);
                let tree = walk.search(schedule, &cores, Some(input.tree(better)), 0.0, context)?;
                walk.recut(schedule, tree, context)?
            }
            (None, None) => schedule.recombine(&input.graph, input.tree(better), cores, context)?,
        };
        self.concluded(tree, context)
    }

    /// Settles the ties in a finished tree, and scores it.
    fn concluded(&self, mut tree: Tree<C>, context: &mut Context) -> Result<Scored> {
        let (graph, control) = (&self.input.graph, self.walk.control);
        if self.unconstrained && self.walk.diffusion.is_none() {
            context.phase("ties", |context| settle_ties(graph, &mut tree, context))?;
        }
        let components = self.components.as_ref();
        let hierarchy = components.map_or_else(|| tree.hierarchy(), |it| it.placed(graph, &tree));
        let mut found = control.timed("score", || self.scored(&self.input.on_states(hierarchy)))?;
        if self.unconstrained && C::is_void(found.score) {
            found = self.scored(&Hierarchy::of_groups(vec![0; self.walk.flow.num_states()]))?;
        }
        Ok(match &self.initial {
            Some((initial, _)) if initial.beats(&found, self.settings.objective) => initial.clone(),
            _ => found,
        })
    }

    fn scored(&self, hierarchy: &Hierarchy) -> Result<Scored> {
        let hierarchy = self.walk.flow.canonical(hierarchy)?;
        Ok(Scored { score: self.criterion.score(self.walk, &hierarchy)?, hierarchy })
    }

    fn search(&self, trial: usize, context: &mut Context) -> Result<Tree<C>> {
        let Self { walk, input, schedule, .. } = self;
        let (graph, initial) = (&input.graph, self.initial.as_ref().map(|(_, tree)| tree.clone()));
        if let Some(diffusion) = &walk.diffusion {
            let walk = ContinuousWalk::new(walk, diffusion, input, None);
            return walk.trial(schedule.for_trial(trial), initial, context);
        }
        let start = match &self.starts {
            _ if initial.is_some() => initial,
            Starts::Groupings => return self.search_groupings(trial, context),
            Starts::Lumped(nodes) => {
                let tree = schedule.for_trial(trial).search(&nodes.graph, None, context)?;
                let Hierarchy { module_of, parents } = nodes.hierarchy(&tree);
                let module_of = walk.flow.nodes().iter().map(|&node| module_of[node as usize]);
                Some(input.tree(&Hierarchy { module_of: module_of.collect(), parents }))
            }
            Starts::OrdinaryModules(ordinary) if trial.is_multiple_of(2) => {
                let rough =
                    schedule.for_trial(trial / 2).rough().search(ordinary, None, context)?;
                let modules = Clusters::of_modules(ordinary, &rough).cluster_of;
                Some(Tree::grouped(graph, C::Rate::default(), modules))
            }
            Starts::OrdinaryModules(_) => None,
        };
        schedule.search(graph, start, context)
    }

    fn search_groupings(&self, trial: usize, context: &mut Context) -> Result<Tree<C>> {
        let (graph, groupings) = (&self.input.graph, &self.walk.flow.hints.groupings);
        let grouped = |groups: &[u32]| self.input.tree(&Hierarchy::of_groups(groups.to_vec()));
        let (turn, start) = (trial / (groupings.len() + 1), trial % (groupings.len() + 1));
        let mut tree = match groupings.get(start) {
            None => return self.schedule.for_trial(turn).search(graph, None, context),
            Some(Grouping::Together(groups)) => grouped(groups),
            Some(Grouping::Apart(groups)) => {
                let clusters = Clusters::refined(graph, &grouped(groups), Sweep::All, context)?;
                Tree::grouped(graph, C::Rate::default(), clusters.cluster_of)
            }
        };
        merge_modules(graph, &mut tree, context)?;
        let tree = self.schedule.or_undirected(graph, tree, context)?;
        self.schedule.finish(graph, tree, context)
    }
}
