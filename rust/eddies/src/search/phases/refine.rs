//! Refinement: the clusters, each within one module, that become the units of a coarser graph.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::heavy_links::heavy_link_clusters;
use super::initial::from_singletons;
use super::precluster::precluster;
use super::subgraphs::within_modules;
use crate::error::Result;
use crate::graph::count;
use crate::modules::{ByModule, ROOT};
use crate::objective::{Criterion, Totals};
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::sequential::Sweep;
use crate::search::partition::tree::Tree;
use crate::sparse::NONE;
use crate::tuning::FEWEST_TO_REFINE;

pub struct Clusters<C: Criterion> {
    /// By unit.
    pub cluster_of: Vec<u32>,
    /// By cluster.
    pub totals: Vec<Totals<C::Rate>>,
    /// By cluster.
    pub module_of: Vec<u32>,
}

impl<C: Criterion> Clusters<C> {
    pub fn len(&self) -> usize {
        self.totals.len()
    }

    /// As in Louvain: one cluster for each module without submodules. Other units stay alone.
    pub fn of_modules(graph: &Graph<C>, tree: &Tree<C>) -> Self {
        let inner = tree.inner();
        let (mut totals, mut module_of) = (Vec::new(), Vec::new());
        let mut add = |module: u32, own| {
            totals.push(own);
            module_of.push(module);
            module_of.len() as u32 - 1
        };
        let leaf =
            |at| if at == ROOT || inner[at] { NONE } else { add(at, tree.modules[at].totals) };
        let leaves: ByModule<u32> = tree.modules.ids().map(leaf).collect();
        let cluster = |(&module, &unit): (&u32, _)| match leaves[module] {
            NONE => add(module, unit),
            cluster => cluster,
        };
        let cluster_of = tree.module_of.iter().zip(&graph.totals).map(cluster).collect();
        Self { cluster_of, totals, module_of }
    }

    /// As in Leiden: the units of each module start as singletons, and merge within it.
    pub fn refined(
        graph: &Graph<C>,
        tree: &Tree<C>,
        sweep: Sweep,
        context: &mut Context,
    ) -> Result<Self> {
        let clusters = |cluster_of: Vec<u32>, totals| Self {
            module_of: modules_of_clusters(&cluster_of, &tree.module_of),
            cluster_of,
            totals,
        };
        let groups = precluster(graph, |unit| tree.module_of[unit], &mut context.random);
        let mut groups = groups.map(|groups| Tree::grouped(graph, C::Rate::default(), groups));
        let mostly_links = graph.links.items.len() > graph.num_pins() && graph.limits.is_none();
        if groups.is_none() && mostly_links && context.budget.heavy_links {
            groups = Some(heavy_link_clusters(graph, tree, context)?);
        }
        if let Some(groups) = groups {
            let totals = groups.modules.below_root().iter().map(|group| group.totals).collect();
            return Ok(clusters(groups.module_of, totals));
        }
        let parts =
            within_modules(graph, tree, FEWEST_TO_REFINE, context, |inside, exit, context| {
                from_singletons(inside, exit, sweep, context)
            })?;
        let (mut cluster_of, mut totals) = (vec![0; graph.len()], Vec::new());
        for (units, part) in tree.members().iter().zip(parts) {
            let first = totals.len() as u32;
            match &part {
                Some(part) => totals.extend(part.modules.below_root().iter().map(|it| it.totals)),
                None => totals.extend(units.iter().map(|&unit| graph.totals[unit as usize])),
            }
            for (at, &unit) in units.iter().enumerate() {
                let within = part.as_ref().map_or(at as u32, |part| part.module_of[at]);
                cluster_of[unit as usize] = first + within;
            }
        }
        Ok(clusters(cluster_of, totals))
    }
}

/// The module of each cluster, from those of its units.
pub fn modules_of_clusters(cluster_of: &[u32], module_of: &[u32]) -> Vec<u32> {
    let mut modules = vec![ROOT; count(cluster_of)];
    cluster_of.iter().zip(module_of).for_each(|(&at, &module)| modules[at as usize] = module);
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
