//! The levels of coarsening: a graph and ever coarser versions of it, kept in little memory.

use std::borrow::Cow;

use super::Graph;
use crate::control::Control;
use crate::error::Result;
use crate::objective::Criterion;
use crate::tuning::HUGE_GRAPH;

struct Level<C: Criterion> {
    /// By unit of the level below: its unit here.
    cluster_of: Vec<u32>,
    /// `None` once it has been dropped.
    graph: Option<Graph<C>>,
}

pub struct Levels<'a, C: Criterion> {
    finest: &'a Graph<C>,
    levels: Vec<Level<C>>,
    /// A level with more entries than this is dropped while a coarser one is in use.
    pub heavy: usize,
    control: &'a Control,
}

impl<'a, C: Criterion> Levels<'a, C> {
    pub fn new(finest: &'a Graph<C>, control: &'a Control) -> Self {
        Self { finest, levels: Vec::new(), heavy: HUGE_GRAPH.max(finest.size() / 4), control }
    }

    /// The coarsest graph, built again if it was dropped.
    pub fn top(&mut self) -> Result<&Graph<C>> {
        if let Some(level) = self.levels.pop_if(|level| level.graph.is_none()) {
            self.build(level.cluster_of)?;
        }
        Ok(self.levels.last().and_then(|level| level.graph.as_ref()).unwrap_or(self.finest))
    }

    /// Adds a level whose units are clusters of the top one's.
    pub fn push(&mut self, cluster_of: Vec<u32>) -> Result<()> {
        if let Some(top) = self.levels.last_mut() {
            top.graph.take_if(|graph| graph.size() > self.heavy);
        }
        self.build(cluster_of)
    }

    /// Removes the top level, and returns the cluster that each unit below it was in.
    pub fn pop(&mut self) -> Vec<u32> {
        self.levels.pop().map_or_else(Vec::new, |level| level.cluster_of)
    }

    /// Contracts the units of the highest graph that is kept.
    fn build(&mut self, cluster_of: Vec<u32>) -> Result<()> {
        let (mut kept, mut group_of) = (self.finest, Cow::from(&cluster_of));
        for level in self.levels.iter().rev() {
            if let Some(graph) = &level.graph {
                kept = graph;
                break;
            }
            group_of = level.cluster_of.iter().map(|&cluster| group_of[cluster as usize]).collect();
        }
        let graph = Some(kept.contracted(&group_of, self.control)?);
        self.levels.push(Level { cluster_of, graph });
        Ok(())
    }
}
