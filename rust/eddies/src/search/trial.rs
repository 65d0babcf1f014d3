//! One trial: a start, then rounds of improvement.

use super::base::Base;
use super::graph::Graph;
use super::mover::Sweep;
use super::nest::improve;
use super::refine::{merge, partition, settle, tune};
use super::tree::{Level, Tree};
use super::{Context, knob};
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::objective::{Objective, Terms};

/// What a trial does after its start.
#[derive(Debug, Clone, Copy)]
pub(super) struct Plan {
    /// The most rounds of tuning before any level is added.
    rounds: usize,
    pub nested: bool,
    /// Whether modules that do not pay are removed. Stability has no use for that.
    pruned: bool,
}

impl Plan {
    pub fn new(objective: &Objective, two_level: bool) -> Self {
        let nested = !two_level && !objective.stability;
        let rounds = if nested { knob("R0", 1.0) } else { knob("R2", 4.0) } as usize;
        Self { rounds, nested, pruned: !objective.stability }
    }

    /// The plan for a graph that is only one of several views of the flow.
    pub fn brief(self) -> Self {
        Self { rounds: knob("RB", 0.0) as usize, ..self }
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
            None => partition(graph, T::Rate::default(), 0, context)?,
        };
        self.finish(graph, &mut tree, context)?;
        Ok(tree)
    }

    /// Starts from one of the `groupings` of the states or from singletons, by turns.
    pub fn varied<T: Terms>(
        self,
        base: &Base<T>,
        groupings: &[Vec<u32>],
        trial: usize,
        context: &mut Context,
    ) -> Result<Tree<T>> {
        let trial = knob("START", trial as f64) as usize;
        let Some(groups) = groupings.get(trial % (groupings.len() + 1)) else {
            return self.search(&base.graph, None, context);
        };
        let mut tree = base.tree(&Hierarchy::of_groups(groups.clone()));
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
            improve(graph, tree, Level::States, context)?;
        }
        if self.pruned {
            tree.prune(graph, Level::States);
        }
        Ok(())
    }
}
