//! One trial: a start, then rounds of improvement.

use super::Context;
use super::base::Base;
use super::graph::Graph;
use super::mover::Sweep;
use super::nest::nest;
use super::pieces::Pieces;
use super::refine::{merge, partition, settle, tune};
use super::seeds::seeds;
use super::tree::{Level, Tree};
use crate::error::Result;
use crate::flow::Grouping;
use crate::hierarchy::Hierarchy;
use crate::objective::{Objective, Rate, Terms};

const TWO_LEVEL_ROUNDS: usize = 4;

/// Walkers seldom stay if more than this share of their visits ends in a step to another state.
const SELDOM_STAYS: f64 = 0.999;
/// Little has merged if more than this share of the steps still crosses a boundary.
const LITTLE_MERGED: f64 = 0.6;

/// What a trial does after its start.
#[derive(Debug, Clone, Copy)]
pub(super) struct Plan {
    /// The most rounds of tuning before any level is added.
    rounds: usize,
    /// How units first gather from singletons.
    first: Sweep,
    /// Whether levels grow above the first small modules, and not around the best flat partition.
    /// That is slow, so large graphs go without.
    fine_first: bool,
    pub nested: bool,
    /// Whether modules that do not pay are removed. Stability has no use for that.
    pruned: bool,
}

impl Plan {
    pub fn new(objective: &Objective, two_level: bool) -> Self {
        let nested = !two_level && !objective.stability;
        let rounds = if nested { 0 } else { TWO_LEVEL_ROUNDS };
        Self { rounds, first: Sweep::All, fine_first: false, nested, pruned: !objective.stability }
    }

    /// Full moves keep small modules out of a giant one, gentle merges find finer levels, and some
    /// hierarchies are only found from below. Which matters depends on the data, so trials take turns.
    pub fn for_trial(self, trial: usize) -> Self {
        let first = if trial.is_multiple_of(2) { Sweep::All } else { Sweep::Lonely };
        Self { first, fine_first: self.nested && trial % 4 == 2, ..self }
    }

    /// The plan for a graph that is only one of several views of the flow.
    pub fn brief(self) -> Self {
        Self { rounds: 0, fine_first: false, ..self }
    }

    /// The plan for a flow that only suggests a start.
    pub fn rough(self) -> Self {
        Self { rounds: 0, fine_first: false, nested: false, pruned: false, ..self }
    }

    /// Improves `start`, or else searches from singletons.
    pub fn search<T: Terms>(
        self,
        graph: &Graph<T>,
        start: Option<Tree<T>>,
        context: &mut Context,
    ) -> Result<Tree<T>> {
        let mut tree = match start {
            Some(mut tree) => {
                settle(graph, &mut tree, Level::States, Sweep::Restless, context)?;
                tree
            }
            None if self.fine_first && !graph.is_large() => {
                seeds(graph, T::Rate::default(), self.first, context)?
            }
            None => self.flat(graph, context)?,
        };
        self.finish(graph, &mut tree, context)?;
        Ok(tree)
    }

    /// A two-level partition from singletons.
    ///
    /// If walkers often stay where they are, as at a Markov time below 1, small modules of a dense
    /// graph cost more than singletons, though large ones may cost less. So where little has merged,
    /// the modules of walkers that never stay get a try.
    fn flat<T: Terms>(self, graph: &Graph<T>, context: &mut Context) -> Result<Tree<T>> {
        let none = T::Rate::default();
        let tree = partition(graph, none, self.first, 0, context)?;
        let visits: f64 = graph.totals.iter().map(|unit| unit.words.sum()).sum();
        let (steps, crossing) = (graph.entering().sum(), tree.nodes[0].totals.words.sum());
        if !self.pruned || steps > SELDOM_STAYS * visits || crossing <= LITTLE_MERGED * steps {
            return Ok(tree);
        }
        let moving = &graph.without_stays();
        let small = seeds(moving, none, Sweep::All, context)?;
        let mut large = small.clone();
        merge(moving, &mut large, context)?;
        [small, large].into_iter().try_fold(tree, |best, start| {
            let mut tree = start.remeasured(graph, start.home.clone());
            merge(graph, &mut tree, context)?;
            Ok(if tree.cost(graph) < best.cost(graph) { tree } else { best })
        })
    }

    /// Starts from one of the `groupings` of the states or from singletons, by turns.
    pub fn varied<T: Terms>(
        self,
        base: &Base<T>,
        groupings: &[Grouping],
        trial: usize,
        context: &mut Context,
    ) -> Result<Tree<T>> {
        let grouped = |groups: &[u32]| base.tree(&Hierarchy::of_groups(groups.to_vec()));
        let (turn, start) = (trial / (groupings.len() + 1), trial % (groupings.len() + 1));
        let mut tree = match groupings.get(start) {
            None => return self.for_trial(turn).search(&base.graph, None, context),
            Some(Grouping::Together(groups)) => grouped(groups),
            Some(Grouping::Apart(groups)) => {
                let pieces = Pieces::split(&base.graph, &grouped(groups), Sweep::All, context)?;
                Tree::grouped(&base.graph, T::Rate::default(), pieces.piece_of)
            }
        };
        merge(&base.graph, &mut tree, context)?;
        self.finish(&base.graph, &mut tree, context)?;
        Ok(tree)
    }

    fn finish<T: Terms>(
        self,
        graph: &Graph<T>,
        tree: &mut Tree<T>,
        context: &mut Context,
    ) -> Result<()> {
        tune(graph, tree, Level::States, self.rounds, context)?;
        if self.nested {
            nest(graph, tree, context)?;
        }
        if self.pruned {
            tree.prune(graph, Level::States);
        }
        Ok(())
    }
}
