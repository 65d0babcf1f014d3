//! Adds and improves the levels above the finest modules.

use super::prune::prune;
use super::refine::{leaf_clusters, modules_of_clusters, refined_clusters};
use super::submodules::add_submodules;
use super::vcycle::refine_modules;
use crate::control::Control;
use crate::error::Result;
use crate::objective::Criterion;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::rounds::local_moving;
use crate::search::moving::sweep::Sweep;
use crate::search::partition::tree::{Branch, Tree, Units};
use crate::tuning::NEARLY_ALL;

/// Takes the finest modules as units, and searches the hierarchy above them. The tree grows no
/// deeper than `depth`.
pub fn add_supermodules<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    depth: usize,
    context: &mut Context,
) -> Result<()> {
    above_leaves(graph, tree, context.control, |graph, tree| {
        nest_leaves(graph, tree, depth, context)
    })
}

/// The same, while other threads find the [refined clusters](refined_clusters) of the finest
/// modules, which stay as they are. The graph above those is mostly too small to share.
pub fn add_supermodules_and_refine<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    depth: usize,
    context: &mut Context,
) -> Result<Option<Vec<u32>>> {
    let (leaves, mut clusters, seed) = (tree.clone(), None, context.random.bits());
    above_leaves(graph, tree, context.control, |modules, upper| {
        let beside = &mut context.part(seed, 0);
        let (nested, refined) = rayon::join(
            || nest_leaves(modules, upper, depth, context),
            || beside.budget.refines.then(|| refined_clusters(graph, &leaves, beside)),
        );
        clusters = refined.transpose()?;
        nested
    })?;
    Ok(clusters)
}

/// Searches the hierarchy of a graph whose units are modules.
fn nest_leaves<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    depth: usize,
    context: &mut Context,
) -> Result<()> {
    let depth = depth.saturating_sub(1);
    add_submodules(graph, tree, Units::Modules, depth, context)?;
    if tree.modules.len() > 0 {
        // A level that groups only a few units would be followed by many more like it.
        if leaf_clusters(tree).iter().all(|&it| f64::from(it) < NEARLY_ALL * graph.len() as f64) {
            add_supermodules(graph, tree, depth, context)?;
        }
        local_moving(graph, tree, Units::Modules, Sweep::Boundary, context)?;
        refine_modules(graph, tree, Units::Modules, context)?;
        prune(graph, tree, Units::Modules);
    }
    Ok(())
}

/// Lets `change` work on the levels above the finest modules, in a graph whose units those are.
pub fn above_leaves<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    control: &Control,
    change: impl FnOnce(&Graph<C>, &mut Tree<C>) -> Result<()>,
) -> Result<()> {
    if tree.modules.len() == 0 {
        return Ok(());
    }
    let (cluster_of, inner) = (leaf_clusters(tree), tree.inner());
    let module_of = modules_of_clusters(&cluster_of, &tree.module_of);
    let is_leaf = |cluster: usize| !inner[module_of[cluster]];
    let modules = graph.of_modules(&cluster_of, is_leaf, control)?;
    let mut upper = Tree { modules: tree.modules.clone(), module_of: module_of.clone() };
    upper.retain(&inner);
    change(&modules, &mut upper)?;
    for leaf in (0..module_of.len()).filter(|&cluster| is_leaf(cluster)) {
        let branch = Branch { parent: upper.module_of[leaf], ..tree.modules[module_of[leaf]] };
        upper.module_of[leaf] = upper.modules.push(branch);
    }
    upper.project(&cluster_of);
    *tree = upper;
    Ok(())
}
