//! From the best trials to the winner: their recombination, its finish, and its rivals.

use super::Plan;
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::objective::Criterion;
use crate::search::Effort;
use crate::search::agreement::Agreement;
use crate::search::components::Components;
use crate::search::context::Context;
use crate::search::continuous::graphs::ContinuousWalk;
use crate::search::effort::{Budget, work_on};
use crate::search::partition::tree::Tree;
use crate::search::phases::perturb::perturbed;
use crate::search::phases::ties::settle_ties;
use crate::search::recombine::{Ranked, cores, recombine};
use crate::search::starts::Start;
use crate::tuning::{FAINT_GROUPS, RETRIES, RIVAL_WORK, SMALL_GRAPH, TINY_GRAPH};

impl<C: Criterion> Plan<'_, C> {
    /// How far the best of the free trials agree. It counts as fair if they all had the user's
    /// start, or the graph is so small that all further work is done anyway.
    fn agreement(&self, best: &[Ranked]) -> Agreement {
        let graph = &self.input.graph;
        match best.first_chunk() {
            Some(&two) if graph.size() > SMALL_GRAPH && self.initial.is_none() => {
                Agreement::of(graph, two, self.schedule.nested, self.exploring())
            }
            _ => Agreement::Fair,
        }
    }

    /// What they recombine to, with the further trials that their agreement calls for, and the
    /// costs of the searches on their cores.
    fn recombined(
        &self,
        best: &[Ranked],
        agreement: Agreement,
        more: usize,
        context: &mut Context,
    ) -> Result<(Tree<C>, Vec<f64>)> {
        let (graph, quick) = (&self.input.graph, self.schedule.quick());
        if self.is_lone() {
            return Ok((self.quick_trial(self.search.first_trial, self.walk.control)?, Vec::new()));
        }
        let mut further = Vec::new();
        for start in Start::further(&self.starts, graph, agreement, self.search.effort) {
            let tree = start.search(&self.input, quick, context)?;
            let tree = self.ended(tree, context)?;
            further.push((tree.cost(graph), tree.hierarchy()));
        }
        let parents = best.iter().copied().chain(further.iter().map(|it| (it.0, &it.1)));
        recombine(graph, parents.collect(), quick, more, context)
    }

    /// The winner of free trials, best first, and the costs of the `more` trials on their cores.
    pub(super) fn winner(
        &self,
        best: &[Ranked],
        more: usize,
        context: &mut Context,
    ) -> Result<(Hierarchy, Vec<f64>)> {
        let (graph, schedule) = (&self.input.graph, self.schedule);
        context.budget = self.exploring();
        let agreement = self.agreement(best);
        let (tree, costs) = self.recombined(best, agreement, more, context)?;
        let one = Tree::cost_of_one(graph);
        let quick = tree.cost(graph).min(one);
        let is_settled = agreement == Agreement::Close && self.search.effort != Effort::Thorough;
        let first = if is_settled { schedule.brief() } else { schedule };
        let mut tree = first.finish(graph, tree, context)?;

        // A lone trial has none to agree with, so there the finish's gain tells of faint groups.
        let gain = quick - tree.cost(graph);
        let is_faint = gain > FAINT_GROUPS * (one - tree.cost(graph));
        if self.is_lone()
            && is_faint
            && context.budget.pays::<C>(gain, 1.0)
            && Start::believes(graph)
        {
            let believed = Start::Beliefs.search(&self.input, schedule.quick(), context)?;
            // That start is worth a finish if it has gained half as much without one.
            if believed.cost(graph) < quick - gain / 2.0 {
                tree.improve(graph, schedule.finish(graph, believed, context)?);
            }
        }

        self.recombine_with_rivals(&mut tree, best, gain, context)?;
        if std::mem::replace(&mut context.budget, self.budget).hurried != self.budget.hurried {
            tree.improve(graph, schedule.finish(graph, tree.clone(), context)?);
        }
        let control = context.control;
        let mut ties = || control.timed("ties", || settle_ties(graph, &mut tree, control));
        if !schedule.nested || graph.prices.module != 0.0 {
            return ties().map(|()| (tree.hierarchy(), costs));
        }
        let components = || context.phase("components", |it| Components::new(graph, schedule, it));
        let (settled, components) = rayon::join(ties, components);
        Ok((settled.and(components)?.placed(graph, &tree), costs))
    }

    /// Finishes other results too, and recombines each with the winner: as many as the budget has,
    /// and more while that promises to pay. The winner's own finish had this `gain`.
    fn recombine_with_rivals(
        &self,
        tree: &mut Tree<C>,
        best: &[Ranked],
        gain: f64,
        context: &mut Context,
    ) -> Result<()> {
        let (graph, schedule, trials) = (&self.input.graph, self.schedule, self.search.trials);
        let Budget { hurried, refines, rivals, .. } = context.budget;
        // Where the finish gains much, other results differ. But on a large graph, stability has
        // had further starts for that, and a hierarchy averages its luck.
        let is_promising = !self.budget.hurried || C::HIERARCHICAL && !schedule.nested;
        let mut promise = if is_promising { gain } else { 0.0 };
        let is_tiny = graph.len() <= TINY_GRAPH && graph.size() <= TINY_GRAPH.pow(2);
        let due = (rivals * trials as f64 / work_on(graph.size())) as usize;
        let due = if is_tiny && refines { due.max(trials - 1) } else { due };
        let on_cores = if schedule.nested && hurried { schedule.quick() } else { schedule };
        for round in 1..=due.max(trials - 1) {
            if round > due && !context.budget.pays::<C>(promise, RIVAL_WORK) {
                break;
            }
            // Without hurry, every other one is a new search with all phases.
            let rank = if hurried { Some(round) } else { (round % 2 == 0).then_some(round / 2) };
            let other = match rank.and_then(|rank| best.get(rank)) {
                Some(trial) => schedule.finish(graph, self.tree(trial.1), context)?,
                None => schedule.for_turn(round / 2 + 2).search(graph, None, context)?,
            };
            let pair = [&*tree, &other].map(|it| (it.cost(graph), it.hierarchy()));
            let parents = pair.iter().map(|it| (it.0, &it.1)).collect();
            let child = recombine(graph, parents, on_cores, 0, context)?.0;
            let gain = tree.improve(graph, schedule.finish(graph, child, context)?);
            promise = gain.max(promise / 2.0);
            for _ in 0..if is_tiny { RETRIES / 2 } else { 0 } {
                let groups = perturbed(graph, tree, &mut context.random);
                let start = Tree::grouped(graph, C::Rate::default(), groups);
                tree.improve(graph, schedule.finish(graph, start, context)?);
            }
        }
        Ok(())
    }

    /// The winner of complete trials, best first. A thorough search recombines it with the others.
    pub(super) fn complete_winner(
        &self,
        best: &[Ranked],
        context: &mut Context,
    ) -> Result<Hierarchy> {
        let Self { walk, input, .. } = self;
        let mut winner = best[0].1.clone();
        for (turn, &(_, other)) in
            best.iter().enumerate().skip(1).filter(|_| self.search.effort == Effort::Thorough)
        {
            let (schedule, start) = (self.schedule.for_turn(turn), input.on_states(winner.clone()));
            let child = match (&self.constrained, &walk.diffusion) {
                (Some((problem, _)), _) => {
                    problem.trial(input, schedule, Some(&input.placed(&start)), context)?
                }
                (None, Some(diffusion)) => {
                    let walk = ContinuousWalk::new(walk, diffusion, input, None);
                    let cores = cores([&winner, other].into_iter());
                    let tree =
                        walk.search(schedule, &cores, Some(input.tree(&start)), 0.0, context)?;
                    walk.recut(schedule, tree, context)?
                }
                (None, None) => break,
            };
            if self.scored(&input.hierarchy(&child))?.1 < self.scored(&start)?.1 {
                winner = child.hierarchy();
            }
        }
        Ok(winner)
    }
}
