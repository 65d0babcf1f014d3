//! Graphs of the continuous-time walk between groups of units, without its full matrix as a graph.

use super::base::Base;
use super::graph::{Bags, Graph};
use super::pieces::Pieces;
use super::tree::Tree;
use crate::error::Result;
use crate::graph::count;
use crate::objective::{Diffusion, LANES, Lanes, Scorer, Terms, Totals};
use crate::rows::Rows;
use crate::sparse::{Accumulator, Entry, Sparse, entry};

/// The most links between pieces. Beyond it, each piece keeps its strongest.
const MAX_LINKS: usize = 20_000_000;
/// A unit considers the modules that get this share of its flow.
const LEAST_TIE: f64 = 0.03;

pub(super) struct Continuum<'a, T: Terms> {
    scorer: &'a Scorer<'a>,
    diffusion: &'a Diffusion<'a>,
    /// The walk that takes at most one step, as often as the real one takes any.
    pub base: &'a Base<T>,
    /// By unit: the flow that stays in it. Without the dense matrix, that which takes no step.
    staying: Vec<f64>,
}

/// The chance of at least one step in this time.
pub(super) fn moving_share(time: f64) -> f64 {
    -libm::expm1(-time)
}

impl<'a, T: Terms<Rate = f64>> Continuum<'a, T> {
    pub fn new(scorer: &'a Scorer<'a>, diffusion: &'a Diffusion<'a>, base: &'a Base<T>) -> Self {
        let stays = |&state: &u32| match &scorer.kernel {
            Some(kernel) => kernel.row(state as usize)[state as usize] / 2.0,
            None => diffusion.visits()[state as usize] * (1.0 - moving_share(diffusion.time)),
        };
        Self { scorer, diffusion, base, staying: base.states.iter().map(stays).collect() }
    }

    pub fn is_dense(&self) -> bool {
        self.scorer.kernel.is_some()
    }

    /// The multiplications that diffusing this many groups takes: none with the dense matrix.
    pub fn work(&self, groups: usize) -> f64 {
        let diffusions = if self.is_dense() { 0 } else { groups };
        self.diffusion.work(diffusions, self.diffusion.time)
    }

    /// Shows each group with the flow between it and each state, both ways together.
    ///
    /// Without the dense matrix, that is twice the flow from the group, which is the same for a
    /// reversible walk, and sums to the same over the two ends of a link.
    fn for_groups<S: Send>(
        &self,
        groups: &Rows<u32>,
        read: impl Fn(usize, &[f64]) -> S + Sync,
    ) -> Result<Vec<S>> {
        let state = |&unit: &u32| self.base.states[unit as usize];
        let groups = Rows {
            offsets: groups.offsets.clone(),
            items: groups.items.iter().map(state).collect(),
        };
        if let Some(kernel) = &self.scorer.kernel {
            let mut row = vec![0.0; kernel.states];
            let one = |group| {
                self.scorer.control.check()?;
                kernel.sum_rows(&groups[group], &mut row);
                Ok(read(group, &row))
            };
            return (0..groups.len()).map(one).collect();
        }
        self.diffusion.check_work(groups.len())?;
        let lanes = |first: usize| (first..groups.len()).zip(0..LANES);
        let fill = |first, start: &mut [Lanes]| {
            for (group, lane) in lanes(first) {
                for state in groups[group].iter().map(|&state| state as usize) {
                    start[state][lane] = 2.0 * self.diffusion.visits()[state];
                }
            }
        };
        let rows = |first, spread: &[Lanes]| {
            let row = |lane: usize| spread.iter().map(|lanes| lanes[lane]).collect::<Vec<f64>>();
            lanes(first).map(|(group, lane)| read(group, &row(lane))).collect::<Vec<S>>()
        };
        let blocks = self.diffusion.spread(
            groups.len(),
            self.diffusion.time,
            fill,
            rows,
            self.scorer.control,
        )?;
        Ok(blocks.into_iter().flatten().collect())
    }

    /// The graph of the continuous-time flow between pieces, without the links that carry less
    /// than the share `least` of their pieces' flow.
    pub fn graph(&self, piece_of: &[u32], least: f64) -> Result<Graph<T>> {
        let (pieces, Base { graph, units, .. }) = (count(piece_of), self.base);
        let groups = Rows::group(pieces, piece_of.iter().copied().zip(0..));
        let least = if pieces * pieces > MAX_LINKS {
            least.max(pieces as f64 / MAX_LINKS as f64)
        } else {
            least
        };
        let piece =
            |&unit: &u32| piece_of.get(unit as usize).map_or(pieces, |&piece| piece as usize);
        let piece_of_state: Vec<usize> = units.iter().map(piece).collect();
        let rows = self.for_groups(&groups, |piece, row| {
            let mut flows = vec![0.0; pieces + 1];
            piece_of_state.iter().zip(row).for_each(|(&to, flow)| flows[to] += flow);
            flows[piece] = 0.0;
            let both_ways: f64 = flows.iter().sum();
            let strong = (0..).zip(&flows[..pieces]).filter(|&(_, &flow)| flow > least * both_ways);
            let mut links = Vec::with_capacity(pieces.min(256));
            links.extend(strong.map(|(to, &flow)| entry(to, flow)));
            (both_ways / 2.0, links)
        })?;
        let (mut totals, mut links) = (Vec::with_capacity(pieces), Sparse::default());
        for ((exit, row), units) in rows.into_iter().zip(groups.iter()) {
            let words = units.iter().map(|&unit| graph.totals[unit as usize].words).sum();
            totals.push(Totals { enter: exit, exit, words });
            links.push_row(row);
        }
        // A link is the mean of what its two ends found, or what the one end found that kept it.
        let back = links.transposed(pieces);
        let links_of = |piece: usize, row: &mut Accumulator| {
            row.extend(links[piece].iter().copied());
            for &Entry { index, value } in &back[piece] {
                row.add(index, if row.has(index) { (value - row.get(index)) / 2.0 } else { value });
            }
        };
        graph.shared_words_of(groups.iter()).build(
            totals,
            |piece| links[piece].len(),
            links_of,
            self.scorer.control,
        )
    }

    /// A graph to judge moves by, but not to make them in: each unit has one link into each module
    /// that it is tied to, which ends at any member.
    pub fn ties(&self, tree: &Tree<T>) -> Result<Graph<T>> {
        let visits = |unit: usize| self.diffusion.visits()[self.base.states[unit] as usize];
        let exits: Vec<f64> = self
            .staying
            .iter()
            .enumerate()
            .map(|(unit, stays)| (visits(unit) - stays).max(0.0))
            .collect();
        let Pieces { piece_of, home, .. } = Pieces::whole(&self.base.graph, tree);
        let modules = Rows::group(home.len(), piece_of.iter().copied().zip(0..));
        let ties = self.for_groups(&modules, |module, row| {
            let flow = |unit: usize| row[self.base.states[unit] as usize];
            let member = modules[module][0];
            let mut ties = Vec::with_capacity(2 * modules[module].len() + 32);
            for (unit, (&piece, exit)) in piece_of.iter().zip(&exits).enumerate() {
                if piece as usize == module {
                    ties.push((unit as u32, entry(member, flow(unit) - 2.0 * self.staying[unit])));
                } else if flow(unit) > 2.0 * LEAST_TIE * exit {
                    ties.push((unit as u32, entry(member, flow(unit))));
                }
            }
            ties
        })?;
        let totals = |(&exit, unit): (&f64, &Totals<f64>)| Totals { enter: exit, exit, ..*unit };
        Ok(Graph {
            totals: exits.iter().zip(&self.base.graph.totals).map(totals).collect(),
            links: Sparse::group(exits.len(), ties.iter().flatten().copied()),
            relays: Bags::default(),
            shared: self.base.graph.shared.clone(),
        })
    }
}
