//! The move loop: every improvement of every objective, at every level, goes through here.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::Context;
use super::graph::Graph;
use super::layout::Layout;
use super::scout::{Move, Scout, Target};
use super::tree::{Level, Tree, noise};
use crate::error::Result;
use crate::objective::{Rate, Terms};
use crate::random::Random;
use crate::rows::Rows;

/// A unit is visited at most this often, on average, before the queue is given up.
const MAX_VISITS: usize = 64;

/// A unit is visited again once this share of its flow has changed modules around it.
const PATIENCE: f64 = 0.1;

/// Units are shuffled in blocks of this many, so that memory is read in runs.
const BLOCK: usize = 64;

/// Which units the move loop visits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sweep {
    /// All of them, since most will move, and then the neighbours of those that did.
    All,
    /// The same, but begins with those that a parallel survey finds a gain for, since few will move.
    Restless,
    /// Each once, those with few links first, and only if it is still alone in its module.
    Lonely,
}

impl Sweep {
    /// How units gather from singletons: thoroughly if they are few, and else in one pass.
    pub fn gathering(units: usize) -> Self {
        if units <= 1000 { Self::All } else { Self::Lonely }
    }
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
        let (graph, salt) = (self.layout.graph, context.random.bits());
        let units = match sweep {
            Sweep::Restless => {
                self.survey(salt, context)?.into_iter().map(|(unit, _)| unit).collect()
            }
            Sweep::All | Sweep::Lonely => (0..graph.len() as u32).collect(),
        };
        let order = shuffled(units, &mut context.random);
        if sweep != Sweep::Lonely {
            return self.work_through(order, salt, context);
        }
        let class = |unit: u32| (graph.links[unit as usize].len() + 1).ilog2();
        let mut gain = 0.0;
        for unit in Rows::group(32, order.iter().map(|&unit| (class(unit), unit as usize))).items {
            context.control.check()?;
            if self.layout.modules[self.layout.home[unit] as usize].size == 1 {
                gain += self.visit(unit, salt).unwrap_or(0.0);
            }
        }
        Ok(gain)
    }

    /// Visits a queue of units, which each move lengthens by the neighbours that it upsets.
    fn work_through(&mut self, order: Vec<u32>, salt: u64, context: &Context) -> Result<f64> {
        let graph = self.layout.graph;
        let patience =
            |unit: usize| PATIENCE * (graph.totals[unit].enter + graph.totals[unit].exit).sum();
        // By unit: the patience that it has left, which is endless while it is in the queue.
        let mut calm: Vec<f64> = (0..graph.len()).map(patience).collect();
        order.iter().for_each(|&unit| calm[unit as usize] = f64::INFINITY);
        let (mut queue, mut gain) = (VecDeque::from(order), 0.0);
        for _ in 0..MAX_VISITS * graph.len() {
            let Some(unit) = queue.pop_front().map(|unit| unit as usize) else { break };
            context.control.check()?;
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
    pub fn survey(&mut self, salt: u64, context: &Context) -> Result<Vec<(u32, Move)>> {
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

fn shuffled(mut units: Vec<u32>, random: &mut Random) -> Vec<u32> {
    if units.len() <= 16 * BLOCK {
        random.shuffle(&mut units);
        return units;
    }
    let mut blocks: Vec<&mut [u32]> = units.chunks_mut(BLOCK).collect();
    random.shuffle(&mut blocks);
    blocks.iter_mut().for_each(|block| random.shuffle(block));
    blocks.into_iter().flat_map(|block| block.iter().copied()).collect()
}
