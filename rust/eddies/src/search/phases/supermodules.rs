//! Adds and improves the levels above the finest modules.

use super::prune::prune;
use super::refine::Clusters;
use super::submodules::add_submodules;
use super::vcycle::refine_modules;
use crate::error::Result;
use crate::objective::Criterion;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::sequential::{Sweep, local_moving};
use crate::search::partition::tree::{Branch, Tree, Units};

/// Takes the finest modules as units, and searches the hierarchy above them.
pub fn add_supermodules<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    context: &mut Context,
) -> Result<()> {
    if tree.modules.len() == 0 {
        return Ok(());
    }
    let Clusters { cluster_of, mut totals, module_of } = Clusters::of_modules(graph, tree);
    let inner = tree.inner();
    let leaves = (0..module_of.len()).filter(|&cluster| !inner[module_of[cluster]]);
    leaves.clone().for_each(|at| totals[at].words = totals[at].enter);
    let modules = graph.of_modules(&cluster_of, totals, context.control)?;
    let mut upper = Tree { modules: tree.modules.clone(), module_of: module_of.clone() };
    upper.retain(&inner);
    search_above(&modules, &mut upper, context)?;
    for leaf in leaves {
        let branch = Branch { parent: upper.module_of[leaf], ..tree.modules[module_of[leaf]] };
        upper.module_of[leaf] = upper.modules.push(branch);
    }
    upper.project(&cluster_of);
    *tree = upper;
    Ok(())
}

/// Improves the levels above the modules that are the units of this graph.
fn search_above<C: Criterion>(
    graph: &Graph<C>,
    tree: &mut Tree<C>,
    context: &mut Context,
) -> Result<()> {
    add_submodules(graph, tree, Units::Modules, context)?;
    if tree.modules.len() > 0 {
        add_supermodules(graph, tree, context)?;
        local_moving(graph, tree, Units::Modules, Sweep::ActiveSet, context)?;
        refine_modules(graph, tree, Units::Modules, 1, context)?;
        prune(graph, tree, Units::Modules);
    }
    Ok(())
}
