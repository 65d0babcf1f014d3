//! Where each trial starts, and its score at the end.

use super::constrained::problem::{Constraints, Problem};
use super::context::Context;
use super::continuous::graphs::{ContinuousWalk, moving_share};
use super::graph::Graph;
use super::input::Input;
use super::moving::sequential::Sweep;
use super::multistart::Scored;
use super::partition::tree::Tree;
use super::phases::refine::Clusters;
use super::phases::vcycle::merge_modules;
use super::trial::Schedule;
use crate::error::Result;
use crate::flow::Grouping;
use crate::hierarchy::Hierarchy;
use crate::modules::ROOT;
use crate::objective::{Criterion, Dynamics, MapEquation, Objective, Start};
use crate::sparse::NONE;

/// How the trials start, with the graph that this takes.
enum Starts<C: Criterion> {
    /// From each of the flow's groupings and from singletons, by turns.
    Groupings,
    /// [`Start::Lumped`], so that a trial is never worse than on the lumped flow.
    Lumped(Input<C>),
    /// [`Start::OrdinaryModules`].
    OrdinaryModules(Graph<MapEquation>),
}

/// What all trials of a search share.
pub struct Trials<'a, C: Criterion> {
    objective: &'a Objective,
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
}

impl<'a, C: Criterion> Trials<'a, C> {
    pub fn new(
        objective: &'a Objective,
        criterion: C,
        walk: &'a Dynamics<'a>,
        two_level: bool,
        initial: Option<&Hierarchy>,
        constraints: &Constraints,
    ) -> Result<Self> {
        if let (Some(diffusion), None) = (&walk.diffusion, &walk.kernel) {
            diffusion.check_work(1)?;
        }
        let time = if walk.diffusion.is_some() { moving_share(walk.time) } else { walk.time };
        walk.control.timed("order", || walk.flow.order(walk.control))?;
        let input = walk.control.timed("graph", || Input::new(&criterion, walk, time))?;
        let starts = match &walk.flow.hints.lumped {
            _ if initial.is_some() || walk.diffusion.is_some() => Starts::Groupings,
            _ if C::STARTS.contains(&Start::OrdinaryModules) => {
                Starts::OrdinaryModules(input.graph.pooled())
            }
            Some(lumped) if C::STARTS.contains(&Start::Lumped) => {
                let lumped = objective.dynamics(&criterion, lumped, 0, walk.control)?;
                Starts::Lumped(Input::new(&criterion, &lumped, time)?)
            }
            _ => Starts::Groupings,
        };
        let schedule = Schedule::new::<C>(two_level);
        let mut trials = Self {
            objective,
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
    pub fn run(&self, seed: u64, trial: usize) -> Result<Scored> {
        let context = &mut Context::for_trial(seed, trial, self.walk.control);
        let tree = match &self.constrained {
            None => self.search(trial, context)?,
            Some((problem, initial)) => {
                // Every other trial starts from an unconstrained one, and so from all of its starts.
                let relaxed = initial.is_none() && trial.is_multiple_of(2);
                let relaxed = relaxed.then(|| self.search(trial / 2, context)).transpose()?;
                let relaxed = relaxed.map(|tree| self.input.placed(&self.input.hierarchy(&tree)));
                let start = initial.as_ref().or(relaxed.as_ref());
                problem.trial(&self.input, self.schedule.for_trial(trial / 2), start, context)?
            }
        };
        let mut found = context.phase("score", |_| self.scored(&self.input.hierarchy(&tree)))?;
        if self.unconstrained && C::is_void(found.score) {
            found = self.scored(&Hierarchy::of_groups(vec![0; self.walk.flow.num_states()]))?;
        }
        Ok(match &self.initial {
            Some((initial, _)) if initial.beats(&found, self.objective) => initial.clone(),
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
        self.schedule.finish(graph, tree, context)
    }
}
