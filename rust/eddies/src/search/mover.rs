//! The move loop: every improvement of every objective, at every level, goes through here.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::graph::{Graph, PARALLEL_SIZE};
use super::layout::Layout;
use super::scout::{Move, Scout, Target};
use super::tree::{Level, Node, ROOT, Tree, noise};
use super::{Context, knob};
use crate::error::Result;
use crate::objective::{Rate, Terms, Totals};

/// A unit is visited at most this often, on average, before the queue is given up.
const MAX_VISITS: usize = 64;

/// Which units the move loop visits first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sweep {
    /// All of them, since most will move.
    All,
    /// Those that a parallel survey finds a gain for, since few will move.
    Restless,
}

pub(super) struct Mover<'a, T: Terms> {
    pub layout: Layout<'a, T>,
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

    /// Visits units in random order, and then the neighbours of those that move. Returns the gain.
    pub fn settle(&mut self, sweep: Sweep, context: &mut Context) -> Result<f64> {
        let graph = self.layout.graph;
        let mut salt = context.random.bits();
        let mut order = match sweep {
            Sweep::All => (0..graph.len() as u32).collect(),
            Sweep::Restless => self.restless(salt, context)?,
        };
        context.random.shuffle(&mut order);
        let mut queued = vec![false; graph.len()];
        order.iter().for_each(|&unit| queued[unit as usize] = true);
        let (mut queue, mut gain) = (VecDeque::from(order), 0.0);
        for _ in 0..MAX_VISITS * graph.len() {
            let Some(unit) = queue.pop_front() else { break };
            context.control.check()?;
            queued[unit as usize] = false;
            let Some(moved) = self.visit(unit as usize, salt) else { continue };
            gain += moved;
            let home = &self.layout.home[..];
            for neighbour in graph.links[unit as usize].iter().map(|link| link.index as usize) {
                if !queued[neighbour] && home[neighbour] != home[unit as usize] {
                    queued[neighbour] = true;
                    queue.push_back(neighbour as u32);
                }
            }
        }
        Ok(gain)
    }

    /// Makes a unit's best move, and returns its gain.
    pub fn visit(&mut self, unit: usize, salt: u64) -> Option<f64> {
        self.scout.gather(&self.layout, unit, ROOT, salt);
        let Move { target, gain } = self.scout.best(&self.layout, unit);
        let module = match target {
            _ if gain <= self.least_gain => return None,
            Target::Existing(module) => module,
            Target::New(parent) => self.layout.found(parent)?,
        };
        self.layout.relocate(unit, module, &self.scout.weights);
        Some(gain)
    }

    fn restless(&mut self, salt: u64, context: &Context) -> Result<Vec<u32>> {
        let (layout, least_gain) = (&self.layout, self.least_gain);
        let survey = |scout: &mut Scout<T>, units: std::ops::Range<usize>| {
            let mut restless = Vec::new();
            for unit in units {
                context.control.check()?;
                scout.gather(layout, unit, ROOT, salt);
                restless
                    .extend((scout.best(layout, unit).gain > least_gain).then_some(unit as u32));
            }
            Ok(restless)
        };
        let units = layout.graph.len();
        if layout.graph.size() < PARALLEL_SIZE || rayon::current_num_threads() == 1 {
            return survey(&mut self.scout, 0..units);
        }
        let step = units.div_ceil(4 * rayon::current_num_threads());
        let part = |first: usize| survey(&mut Scout::new(layout), first..units.min(first + step));
        Ok((0..units).into_par_iter().step_by(step).map(part).collect::<Result<Vec<_>>>()?.concat())
    }
}

impl<T: Terms> Tree<T> {
    /// The tree with these parents and homes, where node 0 is the root. Its totals come from
    /// moving each unit from the root to its home.
    pub fn measured(
        graph: &Graph<T>,
        parents: &[u32],
        home: &[u32],
        context: &Context,
    ) -> Result<Self> {
        let mut tree = Self::flat(graph, T::Rate::default());
        tree.nodes
            .extend(parents[1..].iter().map(|&parent| Node { totals: Totals::default(), parent }));
        let Mover { mut layout, mut scout, .. } = Mover::new(graph, tree, Level::States);
        for (unit, &target) in home.iter().enumerate() {
            context.control.check()?;
            scout.gather(&layout, unit, target, 0);
            layout.relocate(unit, target, &scout.weights);
        }
        Ok(layout.into_tree())
    }
}
