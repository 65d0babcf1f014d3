//! One trial: a start, then rounds of improvement.

use super::base::Base;
use super::mover::Sweep;
use super::nest::improve;
use super::refine::{Grouping, coarsen, partition, settle, tune};
use super::tree::{Level, Tree};
use super::{Context, knob};
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::objective::Terms;

pub(super) struct Trials<'a, T: Terms> {
    pub base: &'a Base<T>,
    pub nested: bool,
    pub stability: bool,
    pub groupings: &'a [Vec<u32>],
}

impl<T: Terms> Trials<'_, T> {
    pub fn run(
        &self,
        trial: usize,
        start: Option<&Hierarchy>,
        context: &mut Context,
    ) -> Result<Hierarchy> {
        let graph = &self.base.graph;
        let rounds = if self.nested { knob("R0", 1.0) } else { knob("R2", 4.0) } as usize;
        let t = std::time::Instant::now();
        let trial = knob("START", trial as f64) as usize;
        let mut tree = match (start, self.groupings.get(trial % (self.groupings.len() + 1))) {
            (Some(start), _) => {
                let mut tree = self.base.tree(start, context)?;
                tune(graph, &mut tree, Level::States, rounds, context)?;
                tree
            }
            (None, Some(groups)) => {
                let mut tree = self.base.tree(&Hierarchy::of_groups(groups.clone()), context)?;
                coarsen(graph, &mut tree, Level::States, Grouping::Whole, context)?;
                tune(graph, &mut tree, Level::States, rounds, context)?;
                tree
            }
            (None, None) if knob("FINE", 0.0) > 0.0 => {
                let mut tree = Tree::singletons(graph, T::Rate::default());
                settle(graph, &mut tree, Level::States, Sweep::All, context)?;
                tree
            }
            (None, None) => partition(graph, T::Rate::default(), rounds, context)?,
        };
        if knob("V", 0.0) > 0.0 {
            eprintln!(
                "  start {:.6} nodes {} {:?}",
                tree.cost(graph),
                tree.nodes.len(),
                t.elapsed()
            );
        }
        if self.nested {
            improve(graph, &mut tree, Level::States, context)?;
        }
        if !self.stability {
            tree.prune(graph, Level::States);
        }
        Ok(self.base.hierarchy(&tree))
    }
}
