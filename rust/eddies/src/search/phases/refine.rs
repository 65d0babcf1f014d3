//! Clusters, each within one module, that become the units of a coarser graph.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::heavy_links::heavy_link_clusters;
use super::initial::from_singletons;
use super::precluster::precluster;
use super::subgraphs::within_modules;
use crate::data::count;
use crate::error::Result;
use crate::modules::{ByModule, ROOT};
use crate::objective::Criterion;
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::sweep::Sweep;
use crate::search::partition::tree::Tree;
use crate::sparse::NONE;

/// As in Louvain: one cluster for each module without submodules. Other units stay alone.
pub fn leaf_clusters<C: Criterion>(tree: &Tree<C>) -> Vec<u32> {
    let (inner, mut numbers) = (tree.inner(), 0..NONE);
    let mut next = || numbers.next().unwrap_or(NONE);
    let leaf = |module| if module == ROOT || inner[module] { NONE } else { next() };
    let leaves: ByModule<u32> = tree.modules.ids().map(leaf).collect();
    let cluster = |&module: &u32| if leaves[module] == NONE { next() } else { leaves[module] };
    tree.module_of.iter().map(cluster).collect()
}

/// As in Leiden: the units of each module start as singletons, and merge within it.
pub fn refined_clusters<C: Criterion>(
    graph: &Graph<C>,
    tree: &Tree<C>,
    context: &mut Context,
) -> Result<Vec<u32>> {
    if let Some(groups) = precluster(graph, |unit| tree.module_of[unit], &mut context.random) {
        return Ok(groups);
    }
    if context.budget.hurried && graph.links.entries() > graph.num_pins() && graph.limits.is_none()
    {
        return heavy_link_clusters(graph, tree, context);
    }
    let divide = |inside: &Graph<C>, exit, context: &mut Context| {
        from_singletons(inside, exit, Sweep::All, context)
    };
    // A module of two units has nothing to refine.
    let parts = within_modules(graph, tree, |_, units| units > 2, context, divide)?;
    let (mut cluster_of, mut first) = (vec![0; graph.len()], 0);
    for (units, part) in tree.members().iter().zip(parts) {
        for (&unit, place) in units.iter().zip(0..) {
            let within = part.as_ref().map_or(place, |part| part.module_of[place as usize]);
            cluster_of[unit as usize] = first + within;
        }
        first += part.map_or(units.len(), |part| part.modules.len()) as u32;
    }
    Ok(cluster_of)
}

/// The module of each cluster, from those of its units.
pub fn modules_of_clusters(cluster_of: &[u32], module_of: &[u32]) -> Vec<u32> {
    let mut modules = vec![ROOT; count(cluster_of)];
    cluster_of
        .iter()
        .zip(module_of)
        .for_each(|(&cluster, &module)| modules[cluster as usize] = module);
    modules
}

/// Numbers the distinct keys from 0, in order of first appearance.
pub fn numbered<K: Hash + Eq>(keys: impl IntoIterator<Item = K>) -> Vec<u32> {
    let mut numbers = FxHashMap::default();
    let number = |key| {
        let next = numbers.len() as u32;
        *numbers.entry(key).or_insert(next)
    };
    keys.into_iter().map(number).collect()
}
