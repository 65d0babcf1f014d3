//! One trial on the continuous-time walk.
//!
//! It never stores the full matrix as a graph. It finds the exact flow between a modest number of
//! clusters, searches on those, and then cuts new clusters where single states would rather move.

use rustc_hash::FxHashMap;

use super::graphs::ContinuousWalk;
use crate::error::Result;
use crate::graph::count;
use crate::objective::{Criterion, Rate};
use crate::search::context::Context;
use crate::search::graph::Graph;
use crate::search::moving::parallel::improving_moves;
use crate::search::moving::sequential::Sweep;
use crate::search::partition::state::State;
use crate::search::partition::tree::{Tree, Units};
use crate::search::phases::initial::initial_partition;
use crate::search::phases::refine::{Clusters, modules_of_clusters, numbered};
use crate::search::phases::vcycle::{merge_modules, two_level};
use crate::search::trial::Schedule;
use crate::tuning::{
    CUT_ROUNDS, CUT_WORK, FEW_CUTS, FEW_UNITS, FIRST_CLUSTER_CYCLES, FIRST_LEAST_LINK, MAX_CUTS,
};

impl<C: Criterion> ContinuousWalk<'_, C> {
    /// Improves `start`, or else searches from the modules of the one-step walk.
    pub fn trial(
        &self,
        schedule: Schedule,
        start: Option<Tree<C>>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        let units = &self.input.graph;
        if units.len() <= FEW_UNITS {
            return self.search(
                schedule,
                &Vec::from_iter(0..units.len() as u32),
                start,
                0.0,
                context,
            );
        }
        let clusters = first_clusters(units, self.is_dense(), context)?;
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
        for round in 1..=CUT_ROUNDS {
            let (modules, visited) = (tree.modules.len(), self.visited(&tree.module_of));
            if modules == 0 || round as f64 * self.work(2 * visited + MAX_CUTS) > CUT_WORK {
                break;
            }
            let Some(cluster_of) = self.cut(&tree, context)? else { break };
            tree = self.search(schedule.brief(), &cluster_of, Some(tree), 0.0, context)?;
            if count(&cluster_of) < modules + FEW_CUTS {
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
        let mut moves = improving_moves(&state, context.random.bits(), context)?;
        if moves.is_empty() {
            return Ok(None);
        }
        moves.sort_by(|a, b| b.1.gain.total_cmp(&a.1.gain));
        let Clusters { mut cluster_of, totals, .. } = Clusters::of_modules(&ties, tree);
        let (alone, mut cuts) = (moves.len() <= MAX_CUTS, FxHashMap::default());
        for (unit, best) in moves {
            let key = (tree.module_of[unit as usize], best.target, if alone { unit } else { 0 });
            let next = (totals.len() + cuts.len()) as u32;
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
    context: &mut Context,
) -> Result<Vec<u32>> {
    let none = C::Rate::of(0.0);
    if !dense {
        return Ok(numbered(
            two_level(units, none, Sweep::All, FIRST_CLUSTER_CYCLES, context)?.module_of,
        ));
    }
    let small = initial_partition(units, none, Sweep::All, context)?;
    let mut modules = small.clone();
    merge_modules(units, &mut modules, context)?;
    Ok(numbered(small.module_of.iter().zip(&modules.module_of)))
}
