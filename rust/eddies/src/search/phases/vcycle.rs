//! The V-cycle: local moving on ever coarser graphs, and again on the way back.

use super::initial::initial_partition;
use super::refine::{leaf_clusters, modules_of_clusters, refined_clusters};
use crate::data::count;
use crate::error::Result;
use crate::objective::Criterion;
use crate::search::context::Context;
use crate::search::effort::Budget;
use crate::search::graph::Graph;
use crate::search::graph::levels::Levels;
use crate::search::moving::rounds::local_moving;
use crate::search::moving::sweep::Sweep;
use crate::search::partition::tree::{Tree, Units};
use crate::tuning::{
    CHEAP_LEVEL, CODE_WORK, HURRIED_WORK, LARGE_GRAPH, MAX_DEPTH, NEARLY_ALL, NEGLIGIBLE, PASSES,
    ROUGHLY_FADED,
};

/// The first `refined_levels` contract refined clusters, which may leave their modules. Later
/// levels contract whole modules, which may only merge. The `first` clusters may be given.
fn vcycle<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    units: Units,
    (refined_levels, mut first): (usize, Option<Vec<u32>>),
    context: &mut Context,
) -> Result<()> {
    if tree.is_root_only() {
        return Ok(());
    }
    let (mut levels, mut gains) = (Levels::new(graph, context.control), Vec::new());
    let (budget, size) = (context.budget, graph.size().max(1) as f64);
    let faded = if budget.rough { ROUGHLY_FADED } else { NEGLIGIBLE };
    let share = |level: &Graph<C>| (level.size() as f64 / size).min(1.0);
    let moving = |level: &Graph<C>, tree: &mut Tree<C>, sweep, context: &mut Context| {
        context.budget = budget.on_level(share(level));
        let gain = local_moving(level, tree, units, sweep, context);
        context.budget = budget;
        gain
    };
    for level in 0..MAX_DEPTH {
        let graph = levels.top()?;
        let refine =
            |it: &mut Context| first.take().map_or_else(|| refined_clusters(graph, tree, it), Ok);
        let refined = (level < refined_levels).then(|| context.phase("refinement", refine));
        let shrinks =
            |clusters: &Vec<u32>| count(clusters) as f64 <= NEARLY_ALL * graph.len() as f64;
        let cluster_of =
            refined.transpose()?.filter(shrinks).unwrap_or_else(|| leaf_clusters(tree));
        let is_costly = budget.hurried && level > 0 && share(graph) > CHEAP_LEVEL;
        if count(&cluster_of) + graph.len() / 100 >= graph.len()
            || is_costly && !shrinks(&cluster_of)
        {
            break;
        }
        tree.module_of = modules_of_clusters(&cluster_of, &tree.module_of);
        context.phase("contraction", |_| levels.push(cluster_of))?;
        let sweep = if level < refined_levels { Sweep::Boundary } else { Sweep::Merging };
        let gain = moving(levels.top()?, tree, sweep, context)?;
        let share = share(levels.top()?);
        gains.push((gain, share));
        let so_far: f64 = gains.iter().map(|it| it.0).sum();
        if level >= refined_levels && gain <= faded * share * so_far {
            break;
        }
    }
    // Refined clusters have had their moves, so they get more only once much has changed above.
    let (mut coarser, least) =
        (0.0, if budget.hurried && refined_levels > 0 { 1.0 } else { faded });
    while let Some((gain, share)) = gains.pop() {
        let level = levels.top()?;
        if coarser > least * share * gain {
            coarser += moving(level, tree, Sweep::Boundary, context)?;
        }
        // The finest level on which it costs little is refined, even in a quick trial. Stability,
        // whose modules are large, needs that even in a fast search.
        let is_finest_cheap =
            share <= CHEAP_LEVEL && gains.last().is_none_or(|finer| finer.1 > CHEAP_LEVEL);
        let is_due = refined_levels == 0 && (budget.refines || !C::HIERARCHICAL);
        if is_due && is_finest_cheap && graph.size() > LARGE_GRAPH {
            let (before, mut depth) = (tree.cost(level), PASSES);
            if !budget.refines {
                // No other refinement follows.
                (context.budget, depth) =
                    (Budget { rough: false, ..budget.on_level(share) }, MAX_DEPTH / 2);
            }
            vcycle(level, tree, units, (depth, None), context)?;
            context.budget = budget;
            coarser += before - tree.cost(level);
        }
        coarser += gain;
        tree.project(&levels.pop());
    }
    local_moving(graph, tree, units, Sweep::Boundary, context).map(drop)
}

/// Louvain's cycle: merges the modules as far as that pays, then moves single units.
pub fn merge_modules<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    context: &mut Context,
) -> Result<()> {
    vcycle(graph, tree, Units::States, (0, None), context)
}

/// Leiden's cycle, with refinement, unless the budget has none.
pub fn refine_modules<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    units: Units,
    context: &mut Context,
) -> Result<()> {
    refine_from(graph, tree, units, None, context)
}

/// The same, from the `first` refined clusters if those have been found.
pub fn refine_from<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    units: Units,
    first: Option<Vec<u32>>,
    context: &mut Context,
) -> Result<()> {
    if context.budget.refines {
        vcycle(graph, tree, units, (PASSES, first), context)
    } else {
        Ok(())
    }
}

/// Leiden's cycle, again and again while it pays.
pub fn refine_while_it_pays<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    context: &mut Context,
) -> Result<()> {
    let hurried = context.budget.hurried;
    let work = |cycles: f64| match C::HIERARCHICAL {
        true => CODE_WORK,
        // Where groups are clear, the gains fade at once. Where they are faint, many small ones add up.
        false if hurried => CODE_WORK.max(HURRIED_WORK / cycles),
        false => 1.0,
    };
    context.repeat(graph, tree, work, |tree, context| {
        refine_modules(graph, tree, Units::States, context)
    })
}

/// Louvain's partition: from singletons, and without refinement.
pub fn two_level<C: Criterion>(
    graph: &Graph<C>,
    exit: C::Rate,
    first: Sweep,
    context: &mut Context,
) -> Result<Tree<C>> {
    let mut tree = initial_partition(graph, exit, first, context)?;
    merge_modules(graph, &mut tree, context)?;
    Ok(tree)
}
