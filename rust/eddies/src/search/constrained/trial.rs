//! One trial under constraints.

use super::count::{cheapest, opened, recounted, two_level_with};
use super::problem::Problem;
use super::size::{Remedy, grown, shortfall};
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::modules::{ByModule, ROOT};
use crate::objective::Criterion;
use crate::search::context::Context;
use crate::search::continuous::graphs::ContinuousWalk;
use crate::search::continuous::trial::first_clusters;
use crate::search::graph::Graph;
use crate::search::graph::limits::Limits;
use crate::search::input::Input;
use crate::search::partition::tree::{Tree, Units};
use crate::search::phases::prune::prune;
use crate::search::phases::refine::{modules_of_clusters, numbered};
use crate::search::phases::submodules::add_submodules;
use crate::search::phases::ties::settle_ties;
use crate::search::phases::vcycle::merge_modules;
use crate::search::schedule::{Schedule, place_changed};
use crate::tuning::{MAX_DEPTH, TINY_GRAPH};

impl<C: Criterion> Problem<'_, C> {
    /// The result and `given`, which need not be feasible or complete, are over the input's units.
    pub fn trial(
        &self,
        input: &Input<C>,
        schedule: Schedule,
        given: Option<&Hierarchy>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        let start = self.start(given, context)?;
        let packed = self
            .packed
            .clone()
            .map(|packed| Tree::grouped(&self.graph, C::Rate::default(), packed));
        let Some(diffusion) = &self.walk.diffusion else {
            let mut tree = self.search(schedule, &self.graph, start, packed, context)?;
            settle_ties(
                &self.keeping(&self.graph, self.count.is_some()),
                &mut tree,
                context.control,
            )?;
            tree.project(&self.unit_of);
            return Ok(tree);
        };
        let walk = ContinuousWalk::new(self.walk, diffusion, input, Some(&self.limits));
        // Constraints cut across the clusters of continuous time, so a few units go without.
        let few = self.graph.len() <= 2 * TINY_GRAPH;
        // The clusters must be fine enough for a feasible result, which the one-step walk finds.
        let (clusters, feasible) = if few {
            (Vec::from_iter(0..self.graph.len() as u32), packed)
        } else {
            let rough =
                self.search(schedule.brief(), &self.graph, start.clone(), packed, context)?;
            let first = first_clusters(&self.graph, walk.is_dense(), schedule.first, context)?;
            let own = |unit: usize| start.as_ref().map(|start| start.module_of[unit]);
            let keys = (0..first.len()).map(|unit| (first[unit], rough.module_of[unit], own(unit)));
            (numbered(keys), Some(rough))
        };
        let cluster_of: Vec<u32> = self.unit_of.iter().map(|&at| clusters[at as usize]).collect();
        let graph = walk.graph(&cluster_of, 0.0)?.limited(Limits::forming);
        let coarse = |tree: Tree<C>| {
            tree.remeasured(&graph, modules_of_clusters(&clusters, &tree.module_of))
        };
        let mut tree =
            self.search(schedule, &graph, start.map(coarse), feasible.map(coarse), context)?;
        tree.project(&cluster_of);
        if few { Ok(tree) } else { walk.recut(schedule, tree, context) }
    }

    /// The graph on which no move makes a leaf too small, or changes a count that it keeps.
    fn keeping(&self, graph: &Graph<C>, keeps_count: bool) -> Graph<C> {
        graph.limited(|limits| Limits { keeps_count, min_size: self.limits.min_size, ..limits })
    }

    /// Searches with leaves of any size and any number of top modules, and then with the wanted
    /// ones. `spare` is a start with no more than those, in case sizes keep the others from merging.
    fn search(
        &self,
        schedule: Schedule,
        graph: &Graph<C>,
        mut start: Option<Tree<C>>,
        spare: Option<Tree<C>>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        if let Some(start) = start.take_if(|_| graph.changes.is_some()) {
            return self.update(schedule, graph, start, spare, context);
        }
        let counted = start.clone().filter(|start| Some(start.num_top()) == self.count);
        let sized = &self.keeping(graph, false);
        let is_sized = start.as_ref().is_some_and(|start| shortfall(sized, start) == 0);
        let first = if is_sized { sized } else { graph };
        start.iter_mut().try_for_each(|start| merge_modules(first, start, context))?;
        let mut tree = schedule.search(first, start, context)?;
        if shortfall(sized, &tree) > 0 {
            tree = self.resumed(schedule, sized, tree, spare.clone(), context)?;
        }
        let Some(count) = self.count else { return Ok(tree) };
        if tree.modules.len() == 0 {
            tree = Tree::grouped(graph, C::Rate::default(), vec![0; graph.len()]);
        }
        let graph = &self.keeping(graph, true);
        let mut starts = match self.nested {
            true => self.hierarchies_with(graph, &tree, count, context)?,
            false => Vec::from_iter(two_level_with(graph, tree.clone(), count, context)?),
        };
        starts.extend(counted);
        if let Some(spare) = spare.clone().filter(|_| starts.is_empty()) {
            starts.push(opened(graph, spare, count, context)?);
        }
        let found =
            starts.into_iter().map(|it| self.resumed(schedule, graph, it, spare.clone(), context));
        Ok(cheapest(graph, found.collect::<Result<_>>()?).unwrap_or(tree))
    }

    /// Searches on from a start, once its short leaves have grown. Where the units are too coarse
    /// for that, as in continuous time, the `spare` start may do better.
    fn resumed(
        &self,
        schedule: Schedule,
        graph: &Graph<C>,
        start: Tree<C>,
        spare: Option<Tree<C>>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        // Merging can overshoot, where a few nodes from a neighbour would do.
        let may_fill = graph.changes.is_none() && shortfall(graph, &start) > 0;
        let filled = may_fill.then(|| grown(graph, start.clone(), Remedy::Fill, context));
        let mut starts = Vec::from_iter(filled.transpose()?);
        starts.insert(0, grown(graph, start, Remedy::Merge, context)?);
        let start = cheapest(graph, starts).unwrap_or_default();
        let is_better = |spare: &Tree<C>| {
            let is_counted = !graph.keeps_count() || Some(spare.num_top()) == self.count;
            is_counted && shortfall(graph, spare) < shortfall(graph, &start)
        };
        let start = spare.filter(is_better).unwrap_or(start);
        schedule.search(graph, Some(start), context)
    }

    /// An update keeps every constraint from its start on, so that modules change no more than
    /// they must.
    fn update(
        &self,
        schedule: Schedule,
        graph: &Graph<C>,
        mut tree: Tree<C>,
        spare: Option<Tree<C>>,
        context: &mut Context,
    ) -> Result<Tree<C>> {
        let graph = &self.keeping(graph, self.count.is_some());
        if let Some(count) = self.count.filter(|&count| count != tree.num_top()) {
            let counted = match self.nested {
                true => regrouped(graph, &tree, count, context)?,
                false => recounted(graph, tree.clone(), count, context)?,
            };
            tree = opened(graph, counted.or(spare.clone()).unwrap_or(tree), count, context)?;
        }
        place_changed(graph, &mut tree, context)?;
        self.resumed(schedule, graph, tree, spare, context)
    }

    /// Hierarchies with `count` top modules: above the tree's top modules, above its leaves, and
    /// in place of its leaves, to be divided again.
    fn hierarchies_with(
        &self,
        graph: &Graph<C>,
        tree: &Tree<C>,
        count: usize,
        context: &mut Context,
    ) -> Result<Vec<Tree<C>>> {
        let (inner, mut leaves) = (tree.inner(), tree.clone());
        let fixed = graph.limits.as_ref().map(|limits| tree.fixed(limits));
        let needed = |at: u32| !inner[at] || fixed.as_ref().is_some_and(|fixed| fixed[at] > 1);
        leaves.retain(&tree.modules.ids().map(needed).collect());
        let leaves = leaves.remeasured(graph, leaves.module_of.clone());
        let mut found = Vec::from_iter(regrouped(graph, tree, count, context)?);
        if leaves.modules.len() < tree.modules.len() {
            found.extend(regrouped(graph, &leaves, count, context)?);
        }
        if self.levels.is_none() {
            let any_size = graph.limited(Limits::without_size);
            if let Some(mut tree) = two_level_with(&any_size, leaves, count, context)? {
                add_submodules(graph, &mut tree, Units::States, MAX_DEPTH, context)?;
                found.push(tree);
            }
        }
        Ok(found)
    }
}

/// Groups the top modules into `count` supermodules, or opens more if there are too few.
fn regrouped<C: Criterion>(
    graph: &Graph<C>,
    tree: &Tree<C>,
    count: usize,
    context: &mut Context,
) -> Result<Option<Tree<C>>> {
    if tree.num_top() <= count {
        return opened(graph, tree.clone(), count, context).map(Some);
    }
    let (mut top_of, mut tops) = (ByModule::filled(0, tree.modules.len()), 0);
    for (module, at) in tree.modules.below_root().iter().zip(0..) {
        top_of[at] = top_of[module.parent];
        if module.parent == ROOT {
            (top_of[at], tops) = (tops, tops + 1);
        }
    }
    let cluster_of: Vec<u32> = tree.module_of.iter().map(|&at| top_of[at]).collect();
    let (tops, none) =
        (graph.of_modules(&cluster_of, |_| true, context.control)?, C::Rate::default());
    let Some(upper) = two_level_with(&tops, Tree::singletons(&tops, none), count, context)? else {
        return Ok(None);
    };
    let shift = count as u32;
    let parent = |(parent, at): (u32, u32)| match parent {
        ROOT => upper.module_of[top_of[at] as usize],
        _ => parent + shift,
    };
    let parents =
        upper.parents().into_iter().chain(tree.parents().into_iter().zip(0..).map(parent));
    let module_of = tree.module_of.iter().map(|at| at + shift).collect();
    let mut tree = Tree::measured(graph, none, &Vec::from_iter(parents), module_of);
    prune(graph, &mut tree, Units::States);
    Ok(Some(tree))
}
