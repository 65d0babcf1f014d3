//! The move loop: every improvement of every objective, at every level, goes through here.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::Context;
use super::graph::Graph;
use super::layout::Layout;
use super::scout::{Move, Scout, Target};
use super::tree::{Level, Tree, noise};
use crate::cache::{BATCH, ReadAhead, warm};
use crate::error::Result;
use crate::objective::{Rate, Terms};
use crate::random::Random;
use crate::rows::Rows;

/// A unit is visited at most this often, on average, before the queue is given up.
const MAX_VISITS: usize = 64;

/// A unit is visited again once this share of its flow has changed modules around it.
const PATIENCE: f64 = 0.1;

/// Judging units with fewer links and pins than this is left to one thread.
const SHARED_WORK: usize = 20_000;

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
    /// Scouts that other threads have used, and may use again.
    idle: Mutex<Vec<Scout<T>>>,
    /// Smaller gains may be rounding.
    least_gain: f64,
}

impl<'a, T: Terms> Mover<'a, T> {
    pub fn new(graph: &'a Graph<T>, tree: Tree<T>, level: Level) -> Self {
        let least_gain = noise(tree.nodes[0].totals.words.sum());
        let layout = Layout::new(graph, tree, level);
        Self { scout: Scout::new(&layout), idle: Mutex::default(), layout, least_gain }
    }

    pub fn into_tree(self) -> Tree<T> {
        self.layout.into_tree()
    }

    /// Visits units in random order, and returns the gain.
    pub fn sweep(&mut self, sweep: Sweep, context: &mut Context) -> Result<f64> {
        let (graph, salt) = (self.layout.graph, context.random.bits());
        let mut units: Vec<u32> = (0..graph.len() as u32).collect();
        if sweep == Sweep::Restless {
            units = self.survey(&units, salt, context)?.into_iter().map(|(unit, _)| unit).collect();
        }
        let order = shuffled(units, &mut context.random);
        if sweep != Sweep::Lonely {
            return self.work_through(order, salt, context);
        }
        let class = |unit: u32| (graph.degree(unit) + 1).ilog2();
        let mut gain = 0.0;
        for unit in Rows::group(32, order.iter().map(|&unit| (class(unit), unit as usize))).items {
            context.control.check()?;
            if self.layout.modules[self.layout.home[unit] as usize].size == 1 {
                gain += self.visit(unit, salt).unwrap_or(0.0);
            }
        }
        Ok(gain)
    }

    /// Visits some units, then the neighbours that their moves upset, and so on.
    fn work_through(&mut self, mut units: Vec<u32>, salt: u64, context: &Context) -> Result<f64> {
        let graph = self.layout.graph;
        let patience =
            |unit: usize| PATIENCE * (graph.totals[unit].enter + graph.totals[unit].exit).sum();
        // By unit: the patience that it has left, which is endless while it waits for a visit.
        let mut calm: Vec<f64> = (0..graph.len()).map(patience).collect();
        units.iter().for_each(|&unit| calm[unit as usize] = f64::INFINITY);
        let (mut gain, mut visits, mut upset) = (0.0, 0, Vec::new());
        while !units.is_empty() && visits < MAX_VISITS * graph.len() {
            visits += units.len();
            for batch in units.chunks(BATCH) {
                warm(graph.len(), batch.iter().map(|&unit| self.layout.touch(unit as usize)));
                for unit in batch.iter().map(|&unit| unit as usize) {
                    context.control.check()?;
                    calm[unit] = patience(unit);
                    let Some(gained) = self.visit(unit, salt) else { continue };
                    gain += gained;
                    let (home, target) = (&self.layout.home[..], self.layout.home[unit]);
                    for link in &graph.links[unit] {
                        let calm = &mut calm[link.index as usize];
                        *calm -= link.value * f64::from(home[link.index as usize] != target);
                        if *calm < 0.0 {
                            *calm = f64::INFINITY;
                            upset.push(link.index);
                        }
                    }
                }
            }
            std::mem::swap(&mut units, &mut upset);
            upset.clear();
        }
        Ok(gain)
    }

    /// Whether judging these units is enough work to share between threads.
    fn is_much(&self, units: &[u32]) -> bool {
        let graph = self.layout.graph;
        let work = |&unit: &u32| graph.degree(unit) + graph.relays.of(unit as usize).len();
        graph.is_large() && units.iter().map(work).sum::<usize>() > SHARED_WORK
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

    /// Those of some units that would gain from a move, with that move.
    pub fn survey(
        &mut self,
        units: &[u32],
        salt: u64,
        context: &Context,
    ) -> Result<Vec<(u32, Move)>> {
        let (layout, least_gain) = (&self.layout, self.least_gain);
        let survey = |scout: &mut Scout<T>, units: &[u32]| {
            let mut restless = Vec::new();
            for &unit in units.iter().ahead(layout.graph.len(), |&unit| layout.touch(unit as usize))
            {
                context.control.check()?;
                let best = scout.best(layout, unit as usize, salt);
                if best.gain > least_gain {
                    restless.push((unit, best));
                }
            }
            Ok(restless)
        };
        let threads = rayon::current_num_threads();
        if threads == 1 || !self.is_much(units) {
            return survey(&mut self.scout, units);
        }
        let parts = units.par_chunks(units.len().div_ceil(8 * threads)).with_max_len(1);
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let parts = parts.map(|units| {
            let scout = idle().pop();
            let mut scout = scout.unwrap_or_else(|| Scout::new(layout));
            let restless = survey(&mut scout, units);
            idle().push(scout);
            restless
        });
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
