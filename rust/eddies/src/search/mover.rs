//! The move loop: every improvement of every objective, at every level, goes through here.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::graph::Graph;
use super::layout::Layout;
use super::scout::{Move, Scout, Target};
use super::tree::{Level, Tree, noise};
use super::{Context, knob};
use crate::error::Result;
use crate::objective::{Rate, Terms};

/// A unit is visited at most this often, on average, before the queue is given up.
const MAX_VISITS: usize = 64;

/// Which units the move loop visits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sweep {
    /// All of them, since most will move, and then the neighbours of those that did.
    All,
    /// The same, but begins with those that a parallel survey finds a gain for, since few will move.
    Restless,
    /// Each once, and only if it is still alone in its module.
    Lonely,
}

pub(super) struct Mover<'a, T: Terms> {
    layout: Layout<'a, T>,
    scout: Scout<T>,
    /// Smaller gains may be rounding.
    least_gain: f64,
}

impl<'a, T: Terms> Mover<'a, T> {
    pub fn new(graph: &'a Graph<T>, tree: Tree<T>, level: Level) -> Self {
        let least_gain = noise(tree.nodes[0].totals.words.sum());
        let layout = Layout::new(graph, tree, level);
        Self { scout: Scout::new(&layout), layout, least_gain }
    }

    pub fn into_tree(self) -> Tree<T> {
        self.layout.into_tree()
    }

    /// Visits units in random order, and returns the gain.
    pub fn sweep(&mut self, sweep: Sweep, context: &mut Context) -> Result<f64> {
        let graph = self.layout.graph;
        let salt = context.random.bits();
        let mut order = match sweep {
            Sweep::Restless => self
                .restless(salt, context)?
                .into_iter()
                .map(|(unit, _)| unit)
                .collect::<Vec<u32>>(),
            _ => (0..graph.len() as u32).collect(),
        };
        let block = knob("BL", 64.0) as usize;
        if block > 0 && order.len() > 16 * block {
            let mut blocks: Vec<&mut [u32]> = order.chunks_mut(block).collect();
            context.random.shuffle(&mut blocks);
            blocks.iter_mut().for_each(|block| context.random.shuffle(block));
            order = blocks.into_iter().flat_map(|block| block.iter().copied()).collect();
        } else {
            context.random.shuffle(&mut order);
        }
        if sweep == Sweep::Lonely || knob("DEG", 0.0) > 0.0 {
            order = crate::rows::Rows::group(
                33,
                order.iter().map(|&u| ((graph.links[u as usize].len() as u32 + 1).ilog2(), u)),
            )
            .items;
        }
        // A unit joins the queue when the flow that moved around it has used up its patience.
        let share = knob("PAT", 0.1);
        let patience =
            |unit: usize| (graph.totals[unit].enter + graph.totals[unit].exit).sum() * share;
        let mut calm: Vec<f64> = (0..graph.len()).map(patience).collect();
        order.iter().for_each(|&unit| calm[unit as usize] = f64::INFINITY);
        let (mut queue, mut gain) = (VecDeque::from(order), 0.0);
        for _ in 0..MAX_VISITS * graph.len() {
            let Some(unit) = queue.pop_front().map(|unit| unit as usize) else { break };
            context.control.check()?;
            if sweep == Sweep::Lonely {
                if self.layout.modules[self.layout.home[unit] as usize].size == 1 {
                    gain += self.visit(unit, salt).unwrap_or(0.0);
                }
                continue;
            }
            calm[unit] = patience(unit);
            let Some(moved) = self.visit(unit, salt) else { continue };
            gain += moved;
            let (home, target) = (&self.layout.home[..], self.layout.home[unit]);
            for link in &graph.links[unit] {
                let calm = &mut calm[link.index as usize];
                *calm -= link.value * f64::from(home[link.index as usize] != target);
                if *calm < 0.0 {
                    *calm = f64::INFINITY;
                    queue.push_back(link.index);
                }
            }
        }
        Ok(gain)
    }

    /// Makes a unit's best move, and returns its gain.
    pub fn visit(&mut self, unit: usize, salt: u64) -> Option<f64> {
        let Move { target, gain } = self.scout.best(&self.layout, unit, salt);
        let module = match target {
            _ if gain <= self.least_gain => return None,
            Target::Existing(module) => module,
            Target::New(parent) => self.layout.found(parent)?,
        };
        self.layout.relocate(unit, module, &self.scout.contacts.weights);
        Some(gain)
    }

    /// The units that would gain from a move, with that move.
    pub fn survey(&mut self, context: &mut Context) -> Result<Vec<(u32, Move)>> {
        self.restless(context.random.bits(), context)
    }

    fn restless(&mut self, salt: u64, context: &Context) -> Result<Vec<(u32, Move)>> {
        let (layout, least_gain) = (&self.layout, self.least_gain);
        let survey = |scout: &mut Scout<T>, units: std::ops::Range<usize>| {
            let mut restless = Vec::new();
            for unit in units {
                context.control.check()?;
                let best = scout.best(layout, unit, salt);
                if best.gain > least_gain {
                    restless.push((unit as u32, best));
                }
            }
            Ok(restless)
        };
        let units = layout.graph.len();
        if !layout.graph.is_large() || rayon::current_num_threads() == 1 {
            return survey(&mut self.scout, 0..units);
        }
        let step = units.div_ceil(4 * rayon::current_num_threads());
        let part = |first: usize| survey(&mut Scout::new(layout), first..units.min(first + step));
        let parts = (0..units).into_par_iter().step_by(step).map(part);
        Ok(parts.collect::<Result<Vec<_>>>()?.concat())
    }
}
