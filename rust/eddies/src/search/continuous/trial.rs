//! One trial on the continuous-time walk.
//!
//! It never stores the full matrix as a graph. It finds the exact flow between a modest number of
//! clusters, searches on those, and then cuts new clusters where single states would rather move.

use rustc_hash::FxHashMap;

use super::graphs::ContinuousWalk;
use crate::data::count;
use crate::error::Result;
use crate::objective::{Criterion, Rate};
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::graph::change::Change;
use crate::search::moving::select::Selector;
use crate::search::moving::sweep::Rules;
use crate::search::moving::sweep::Sweep;
use crate::search::partition::state::State;
use crate::search::partition::tree::{Tree, Units};
use crate::search::phases::initial::initial_partition;
use crate::search::phases::refine::{leaf_clusters, modules_of_clusters, numbered};
use crate::search::phases::vcycle::{merge_modules, refine_modules, two_level};
use crate::search::schedule::Schedule;
use crate::tuning::{CUT_WORK, FIRST_LEAST_LINK, MAX_CUTS, PASSES, TINY_GRAPH};

impl<C: Criterion> ContinuousWalk<'_, C> {
    /// Improves `start`, or else searches from the modules of the one-step walk.
    pub fn trial(
        &self,
        schedule: Schedule,
        start: Option<Tree<C>>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        let units = &self.input.graph;
        if units.len() <= TINY_GRAPH {
            return self.search(
                schedule,
                &Vec::from_iter(0..units.len() as u32),
                start,
                0.0,
                context,
            );
        }
        let clusters = first_clusters(units, self.is_dense(), schedule.first, context)?;
        let tree = match start {
            None => self.search(schedule.brief(), &clusters, None, FIRST_LEAST_LINK, context)?,
            Some(start) => {
                let clusters = numbered(clusters.iter().zip(&start.module_of));
                self.search(schedule, &clusters, Some(start), 0.0, context)?
            }
        };
        self.recut(schedule, tree, context)
    }

    /// Improves a tree in rounds, each of which [cuts](Self::cut) new clusters and searches on them.
    pub fn recut(
        &self,
        schedule: Schedule,
        mut tree: Tree<C>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        for round in 1..=PASSES {
            let (modules, visited) = (tree.modules.len(), self.visited(&tree.module_of));
            if modules == 0 || round as f64 * self.work(2 * visited + MAX_CUTS) > CUT_WORK {
                break;
            }
            let Some(cluster_of) = self.cut(&tree, context)? else { break };
            tree = self.search(schedule.brief(), &cluster_of, Some(tree), 0.0, context)?;
            if count(&cluster_of) < modules + MAX_CUTS / 4 {
                break;
            }
        }
        Ok(tree)
    }

    /// Searches on the [graph](Self::graph) of some clusters. Both trees are over the units.
    pub fn search(
        &self,
        schedule: Schedule,
        cluster_of: &[u32],
        start: Option<Tree<C>>,
        least: f64,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        let graph = self.graph(cluster_of, least)?;
        let start = start
            .map(|tree| tree.remeasured(&graph, modules_of_clusters(cluster_of, &tree.module_of)));
        let mut found = schedule.search(&graph, start, context)?;
        found.project(cluster_of);
        Ok(found)
    }

    /// The modules as clusters, but for the units that would gain from a move: those are cut off,
    /// alone if they are few, and else together with those that have the same target.
    fn cut(&self, tree: &Tree<C>, context: &mut Context) -> Result<Option<Vec<u32>>> {
        let ties = self.ties(tree)?;
        let state = State::new(&ties, tree.clone(), Units::States);
        let (mut selector, rules) = (Selector::new(&state), Rules::careful(context.random.bits()));
        let best = |unit| Some((unit as u32, selector.improving::<false>(&state, unit, rules)?));
        let units = (0..ties.len()).filter(|&unit| ties.has_changed(unit, Change::InModule));
        let mut moves = Vec::from_iter(units.filter_map(best));
        if moves.is_empty() {
            return Ok(None);
        }
        moves.sort_by(|a, b| b.1.gain.total_cmp(&a.1.gain));
        let mut cluster_of = leaf_clusters(tree);
        let modules = count(&cluster_of);
        let (alone, mut cuts) = (moves.len() <= MAX_CUTS, FxHashMap::default());
        for (unit, best) in moves {
            let key = (tree.module_of[unit as usize], best.target, if alone { unit } else { 0 });
            let next = (modules + cuts.len()) as u32;
            if cuts.len() < MAX_CUTS || cuts.contains_key(&key) {
                cluster_of[unit as usize] = *cuts.entry(key).or_insert(next);
            }
        }
        // A module may have lost all its units, so the clusters are numbered anew.
        Ok(Some(numbered(cluster_of)))
    }
}

/// The modules of the one-step walk. With the dense matrix more clusters cost little, so there
/// they are the parts that the modules leave of the first small groups.
pub fn first_clusters<C: Criterion>(
    units: &Graph<C>,
    dense: bool,
    first: Sweep,
    context: &mut Context,
) -> Result<Vec<u32>> {
    let none = C::Rate::of(0.0);
    let afresh = units.changes.is_some().then(|| Graph { changes: None, ..units.clone() });
    let units = afresh.as_ref().unwrap_or(units);
    if !dense {
        // Diffusing each cluster is costly, so these are worth a refinement.
        let mut modules = two_level(units, none, Sweep::All, context)?;
        refine_modules(units, &mut modules, Units::States, context)?;
        return Ok(numbered(modules.module_of));
    }
    let small = initial_partition(units, none, Sweep::All, context)?;
    let mut modules = small.clone();
    merge_modules(units, &mut modules, context)?;
    let parts = numbered(small.module_of.iter().zip(&modules.module_of));
    if first == Sweep::All {
        return Ok(parts);
    }
    Ok(numbered(parts.iter().zip(initial_partition(units, none, first, context)?.module_of)))
}
