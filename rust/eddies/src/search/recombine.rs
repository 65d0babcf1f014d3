//! Recombination: the cores on which good partitions agree are contracted and searched again.

use std::borrow::Cow;

use super::context::Context;
use super::graph::Graph;
use super::graph::levels::Levels;
use super::moving::rounds::local_moving;
use super::moving::sweep::Sweep;
use super::partition::tree::{Tree, Units};
use super::phases::refine::modules_of_clusters;
use super::schedule::Schedule;
use crate::data::count;
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::modules::renumber;
use crate::objective::Criterion;
use crate::parallel::tasks;
use crate::rows::Rows;
use crate::sparse::NONE;
use crate::tuning::{CHEAP_LEVEL, NEARLY_ALL, PARENTS};

/// A partition of the units, after its cost.
pub type Ranked<'a> = (f64, &'a Hierarchy);

/// A core for each unit: those that share a leaf module in every one of the partitions share one.
pub fn cores<'a>(mut partitions: impl Iterator<Item = &'a Hierarchy>) -> Vec<u32> {
    let mut core_of = partitions.next().map_or_else(Vec::new, |first| first.module_of.clone());
    for other in partitions {
        let members = Rows::group(count(&core_of), core_of.iter().copied().zip(0u32..));
        // By module of the other partition: the last core that had a unit in it, and which.
        let mut firsts = vec![(NONE, 0); other.num_modules()];
        for unit in members.items {
            let (core, first) =
                (core_of[unit as usize], &mut firsts[other.module_of[unit as usize] as usize]);
            *first = if first.0 == core { *first } else { (core, unit) };
            core_of[unit as usize] = first.1;
        }
    }
    let bound = count(&core_of);
    renumber(&mut core_of, bound);
    core_of
}

/// A partition at least as good as the best of the `parents`, but for the noise of synchronous
/// moves, and the cost of each search on the way. There are `trials` or more.
///
/// The graph of the cores is searched from the first and by new trials. The best of those
/// are the next parents, and so on while the graph shrinks and that pays. Then the units move again.
pub fn recombine<C: Criterion>(
    graph: &Graph<C>,
    mut parents: Vec<Ranked>,
    schedule: Schedule,
    trials: usize,
    context: &mut Context,
) -> Result<(Tree<C>, Vec<f64>)> {
    let (mut levels, mut costs, mut depth) = (Levels::new(graph, context.control), Vec::new(), 0);
    parents.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut best, mut lead) = (None, parents[0].0);
    let mut parents = Vec::from_iter(parents.iter().take(PARENTS).map(|it| Cow::Borrowed(it.1)));
    let mut tree = loop {
        let (core_of, owed) =
            (cores(parents.iter().map(AsRef::as_ref)), trials.saturating_sub(costs.len()));
        let shrinks = count(&core_of) as f64 <= NEARLY_ALL * core_of.len() as f64;
        // Trials that agree on so little gain little from more of their kind. So the rest are not
        // run on a costly level, but on the larger cores of fewer parents.
        let is_costly = levels.top()?.size() as f64 > CHEAP_LEVEL * graph.size() as f64;
        if !shrinks && owed > 0 && is_costly && parents.len() > 1 {
            parents.pop();
            continue;
        }
        if let Some(best) = best.take().filter(|_| !shrinks && owed == 0) {
            break best;
        }
        let mut module_of = parents[0].module_of.clone();
        if shrinks {
            module_of = modules_of_clusters(&core_of, &module_of);
            context.phase("contraction", |_| levels.push(core_of))?;
            depth += 1;
        }
        let (coarse, seed) = (levels.top()?, context.random.bits());
        let start = Tree::measured(coarse, C::Rate::default(), &parents[0].parents, module_of);
        let shared = context.part(seed, 0);
        let search = |number: usize| {
            let (context, start) =
                (&mut shared.part(seed, number), (number == 0).then(|| start.clone()));
            let schedule = schedule.without_retries().for_turn(costs.len() + number + 1);
            let tree = schedule.search(coarse, start, context)?;
            Ok((tree.cost(coarse), tree))
        };
        let searches = if shrinks { PARENTS } else { owed.min(8 * PARENTS) };
        let mut found = context.phase("recombination", |_| tasks(searches, search))?;
        // Each level has a constant of its own in its costs.
        let shift = lead - start.cost(coarse);
        found.iter_mut().for_each(|trial| trial.0 += shift);
        costs.extend(found.iter().map(|trial| trial.0));
        found.push((lead, start));
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (budget, gain) = (context.budget, lead - found[0].0);
        let work = (PARENTS * coarse.size()) as f64 / graph.size().max(1) as f64;
        // Once little is gained, fewer parents give cores that are larger, and so cheaper.
        let kept = match budget.hurried {
            true if costs.len() >= trials && !budget.pays::<C>(gain, work) => {
                break found.swap_remove(0).1;
            }
            true if found[0].1.is_hopeless(coarse, gain) => 1,
            true if !budget.pays::<C>(gain, 1.0) => 2,
            _ => PARENTS + 1,
        };
        parents = Vec::from_iter(found.iter().take(kept).map(|it| Cow::Owned(it.1.hierarchy())));
        (lead, best) = (found[0].0, Some(found.swap_remove(0).1));
    };
    (0..depth).for_each(|_| tree.project(&levels.pop()));
    local_moving(graph, &mut tree, Units::States, Sweep::Boundary, context)?;
    Ok((tree, costs))
}
