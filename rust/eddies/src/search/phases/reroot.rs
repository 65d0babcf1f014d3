//! Chooses the root of a hierarchy.
//!
//! What leaves a top module enters the others. So its submodules can go to the top, and the others
//! into one module beside them: every codebook keeps its words, and the code its length. Of these
//! equal hierarchies, one with a giant top module says least at its top level.

use super::prune::least_saving;
use crate::hierarchy::Hierarchy;
use crate::modules::{ByModule, ROOT};
use crate::objective::Criterion;
use crate::search::graph::Graph;
use crate::search::partition::tree::Tree;
use crate::tuning::{MAX_DEPTH, MOST_FLOW};

/// Moves the root to the centroid of the tree, where no top module with submodules has most of the
/// flow, unless that loses. Constraints and updates keep their root. Returns whether it moved.
pub fn reroot<C: Criterion>(graph: &Graph<C>, tree: &mut Tree<C>) -> bool {
    if graph.limits.is_some() || graph.changes.is_some() || tree.num_top() == tree.modules.len() {
        return false;
    }
    let (hierarchy, inner) = (tree.hierarchy(), tree.inner());
    let flows = graph.visits_in(&hierarchy);
    let (half, Hierarchy { module_of, parents }) = (MOST_FLOW * graph.visits(), hierarchy);
    let is_giant = |&module: &u32| inner[module] && flows[module as usize] > half;
    let giants = Vec::from_iter((0..parents.len() as u32).filter(is_giant));
    let Some(&lowest) = giants.last() else { return false };

    // Each giant is the parent of the next. Its siblings go into a new module, and those nest the
    // other way round. A module that no flow enters or leaves lies at the top for nothing.
    let (count, mut home) = (giants.len() as u32, ByModule::filled(None, parents.len()));
    for (&giant, new) in giants.iter().rev().zip(0..) {
        home[parents[giant as usize]] = Some(new);
    }
    home[lowest] = Some(ROOT);
    let parent = |(&parent, module): (&u32, u32)| match home[parent] {
        Some(_) if tree.is_closed(module) => ROOT,
        home => home.unwrap_or_else(|| parent + count),
    };
    let new = (0..count).map(|module| module.wrapping_sub(1));
    let parents = Vec::from_iter(new.chain(parents.iter().zip(0..).map(parent)));
    let module_of = module_of.iter().map(|module| module + count).collect();
    let mut other = Tree::measured(graph, C::Rate::default(), &parents, module_of);
    let sizes = other.hierarchy().sums(std::iter::repeat(1.0));
    other.retain(&ByModule::new(true, sizes.iter().map(|&size| size > 0.0)));
    let cost = tree.cost(graph);
    let is_tie = other.cost(graph) <= cost + least_saving(graph, cost);
    (is_tie && other.hierarchy().depth() < MAX_DEPTH - 1).then(|| *tree = other).is_some()
}
