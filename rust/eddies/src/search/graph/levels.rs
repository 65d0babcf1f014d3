//! The levels of coarsening: a graph and ever coarser versions of it, kept in little memory.

use std::borrow::Cow;

use super::Graph;
use crate::control::Control;
use crate::error::Result;
use crate::objective::{Criterion, Totals};
use crate::tuning::HEAVY_LEVEL;

struct Level<C: Criterion> {
    /// By unit of the level below: its unit here.
    cluster_of: Vec<u32>,
    graph: Graph<C>,
    /// Whether the graph has lost all but its totals.
    dropped: bool,
}

pub struct Levels<'a, C: Criterion> {
    finest: &'a Graph<C>,
    levels: Vec<Level<C>>,
    /// Levels with more entries than this are dropped.
    pub heavy: usize,
    control: &'a Control,
}

impl<'a, C: Criterion> Levels<'a, C> {
    pub fn new(finest: &'a Graph<C>, control: &'a Control) -> Self {
        Self { finest, levels: Vec::new(), heavy: HEAVY_LEVEL.max(finest.size() / 2), control }
    }

    /// The coarsest graph, built again if it was dropped.
    pub fn top(&mut self) -> Result<&Graph<C>> {
        if let Some(Level { cluster_of, graph, .. }) = self.levels.pop_if(|level| level.dropped) {
            self.build(cluster_of, graph.totals)?;
        }
        Ok(self.levels.last().map_or(self.finest, |level| &level.graph))
    }

    /// Adds a level whose units are clusters of the top one's.
    pub fn push(&mut self, cluster_of: Vec<u32>, totals: Vec<Totals<C::Rate>>) -> Result<()> {
        if let Some(top) = self.levels.last_mut().filter(|top| top.graph.size() > self.heavy) {
            (top.graph, top.dropped) =
                (Graph::unlinked(std::mem::take(&mut top.graph.totals)), true);
        }
        self.build(cluster_of, totals)
    }

    /// Removes the top level, and returns the cluster that each unit below it was in.
    pub fn pop(&mut self) -> Vec<u32> {
        self.levels.pop().map_or_else(Vec::new, |level| level.cluster_of)
    }

    /// Contracts the units of the highest graph that is whole.
    fn build(&mut self, cluster_of: Vec<u32>, totals: Vec<Totals<C::Rate>>) -> Result<()> {
        let (mut whole, mut group_of) = (self.finest, Cow::from(&cluster_of));
        for level in self.levels.iter().rev() {
            if !level.dropped {
                whole = &level.graph;
                break;
            }
            group_of = level.cluster_of.iter().map(|&cluster| group_of[cluster as usize]).collect();
        }
        let graph = whole.contracted(&group_of, totals, self.control)?;
        self.levels.push(Level { cluster_of, graph, dropped: false });
        Ok(())
    }
}
