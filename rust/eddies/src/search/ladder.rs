//! A graph and ever coarser versions of it, kept in little memory.

use std::borrow::Cow;

use super::graph::Graph;
use crate::control::Control;
use crate::error::Result;
use crate::objective::{Terms, Totals};

/// A rung with more entries than this, and over half as many as the ground, is not kept in memory
/// while a coarser one is in use.
const HEAVY: usize = 1_000_000;

struct Rung<T: Terms> {
    /// By unit of the rung below: its unit here.
    piece_of: Vec<u32>,
    graph: Graph<T>,
    /// Whether the graph has lost all but its totals.
    shed: bool,
}

pub(super) struct Ladder<'a, T: Terms> {
    ground: &'a Graph<T>,
    rungs: Vec<Rung<T>>,
    /// Rungs with more entries than this are shed.
    pub heavy: usize,
    control: &'a Control,
}

impl<'a, T: Terms> Ladder<'a, T> {
    pub fn new(ground: &'a Graph<T>, control: &'a Control) -> Self {
        Self { ground, rungs: Vec::new(), heavy: HEAVY.max(ground.size() / 2), control }
    }

    /// The coarsest graph, built again if it was shed.
    pub fn top(&mut self) -> Result<&Graph<T>> {
        if let Some(Rung { piece_of, graph, .. }) = self.rungs.pop_if(|rung| rung.shed) {
            self.build(piece_of, graph.totals)?;
        }
        Ok(self.rungs.last().map_or(self.ground, |rung| &rung.graph))
    }

    /// Adds a rung whose units are pieces of the top one's.
    pub fn push(&mut self, piece_of: Vec<u32>, totals: Vec<Totals<T::Rate>>) -> Result<()> {
        if let Some(top) = self.rungs.last_mut().filter(|top| top.graph.size() > self.heavy) {
            (top.graph, top.shed) = (Graph::unlinked(std::mem::take(&mut top.graph.totals)), true);
        }
        self.build(piece_of, totals)
    }

    /// Removes the top rung, and returns the piece that each unit below it was in.
    pub fn pop(&mut self) -> Vec<u32> {
        self.rungs.pop().map_or_else(Vec::new, |rung| rung.piece_of)
    }

    /// Merges the units of the highest graph that is whole.
    fn build(&mut self, piece_of: Vec<u32>, totals: Vec<Totals<T::Rate>>) -> Result<()> {
        let (mut whole, mut group_of) = (self.ground, Cow::from(&piece_of));
        for rung in self.rungs.iter().rev() {
            if !rung.shed {
                whole = &rung.graph;
                break;
            }
            group_of = rung.piece_of.iter().map(|&piece| group_of[piece as usize]).collect();
        }
        let graph = whole.merged(&group_of, totals, self.control)?;
        self.rungs.push(Rung { piece_of, graph, shed: false });
        Ok(())
    }
}
