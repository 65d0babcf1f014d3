//! The V-cycle: local moving on ever coarser graphs, and again on the way back.

use super::initial::initial_partition;
use super::refine::Clusters;
use crate::error::Result;
use crate::objective::Criterion;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::graph::levels::Levels;
use crate::search::moving::sequential::{Sweep, local_moving};
use crate::search::partition::tree::{Tree, Units};
use crate::tuning::{CLUSTER_TENTHS, LEVEL_GAIN, MAX_LEVELS, REVISIT_DIVISOR, STALLED};

/// One cycle, which returns its gain.
///
/// The first `refined_levels` contract refined clusters, which may leave their modules. Later
/// levels contract whole modules, which may only merge.
fn vcycle<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    units: Units,
    refined_levels: usize,
    context: &mut Context,
) -> Result<f64> {
    let (mut levels, mut gains) = (Levels::new(graph, context.control), Vec::new());
    for level in 0..MAX_LEVELS {
        let graph = levels.top()?;
        let sweep = Sweep::for_subgraph(graph.len(), &context.budget);
        let refine = |context: &mut Context| Clusters::refined(graph, tree, sweep, context);
        let refined =
            (level < refined_levels).then(|| context.phase("refinement", refine)).transpose()?;
        let refined =
            refined.filter(|clusters| 10 * clusters.len() <= CLUSTER_TENTHS * graph.len());
        let Clusters { cluster_of, totals, module_of } =
            refined.unwrap_or_else(|| Clusters::of_modules(graph, tree));
        if totals.len() + graph.len() / STALLED >= graph.len() {
            break;
        }
        context.phase("contraction", |_| levels.push(cluster_of, totals))?;
        tree.module_of = module_of;
        let coarse = levels.top()?;
        let few_move = refined_levels > 0 && context.budget.active_start;
        let sweep = if few_move { Sweep::ActiveSet } else { Sweep::All };
        let gain = local_moving(coarse, tree, units, sweep, context)?;
        gains.push(gain);
        if level >= refined_levels && gain < LEVEL_GAIN * gains.iter().sum::<f64>() {
            break;
        }
    }
    let mut coarser = 0.0;
    for gain in gains.into_iter().rev() {
        if coarser > gain / REVISIT_DIVISOR {
            coarser += local_moving(levels.top()?, tree, units, Sweep::ActiveSet, context)?;
        }
        coarser += gain;
        tree.project(&levels.pop());
    }
    Ok(coarser + local_moving(graph, tree, units, Sweep::ActiveSet, context)?)
}

/// Louvain's cycle: merges the modules as far as that pays, then moves single units.
pub fn merge_modules<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    context: &mut Context,
) -> Result<()> {
    vcycle(graph, tree, Units::States, 0, context).map(drop)
}

/// Leiden's cycle, with refinement, this many times at most. Returns the last one's gain.
pub fn refine_modules<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    units: Units,
    cycles: usize,
    context: &mut Context,
) -> Result<f64> {
    let budget = context.budget;
    let mut gain = 0.0;
    for _ in 0..if budget.refined_levels > 0 { cycles } else { 0 } {
        gain = vcycle(graph, tree, units, budget.refined_levels, context)?;
        if gain < budget.cycle_tolerance {
            break;
        }
    }
    Ok(gain)
}

/// A two-level partition from singletons, refined in this many cycles at most.
pub fn two_level<C: Criterion>(
    graph: &Graph<C>,
    exit: C::Rate,
    first: Sweep,
    cycles: usize,
    context: &mut Context,
) -> Result<Tree<C>> {
    let mut tree = initial_partition(graph, exit, first, context)?;
    merge_modules(graph, &mut tree, context)?;
    refine_modules(graph, &mut tree, Units::States, cycles, context)?;
    Ok(tree)
}
