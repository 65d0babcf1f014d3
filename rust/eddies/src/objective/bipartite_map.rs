//! The bipartite map equation (Blöcker and Rosvall 2020): a left and a right copy of each codebook.

use std::ops::{Add, Sub};

use super::criterion::Criterion;
use super::dynamics::Dynamics;
use super::log::{plogp, quick_plogp};
use super::map::codelength;
use super::totals::{Rate, Totals};
use crate::error::{Error, Result, require};
use crate::flow::{Boundaries, Flow, Sides};
use crate::hierarchy::Hierarchy;

#[derive(Debug, Clone, Copy)]
pub(crate) struct BipartiteMap {
    num_left: u32,
    /// The rate, from 0 to 1/2, at which the code forgets the side.
    flip: f64,
}

impl BipartiteMap {
    /// The code that knows this many bits of the walker's side.
    pub fn new(flow: &Flow, type_information: f64) -> Result<Self> {
        let Sides::BothCoded(num_left) = flow.states.sides else {
            return Err(Error::Input(
                "type_information needs the flow of an undirected bipartite network with both \
                 sides coded"
                    .into(),
            ));
        };
        require!(
            flow.currents().rates.jump.is_none(),
            "type_information needs a walk that changes sides in every step, and the prior of \
             regularization joins all nodes"
        );
        let (mut low, mut high) = (0.0, 0.5);
        for _ in 0..80 {
            let rate = (low + high) / 2.0;
            let information = 1.0 + plogp(rate) + plogp(1.0 - rate);
            *(if information > type_information { &mut low } else { &mut high }) = rate;
        }
        Ok(Self { num_left: num_left as u32, flip: low })
    }

    /// Splits the flows that land on left and on right nodes between the codebooks.
    fn split(&self, left: f64, right: f64) -> Pair {
        let flip = self.flip;
        Pair((1.0 - flip) * left + flip * right, flip * left + (1.0 - flip) * right)
    }

    fn split_visits(&self, walk: &Dynamics) -> Vec<Pair> {
        let split = |(state, &visit): (u32, &f64)| match state < self.num_left {
            true => self.split(visit, 0.0),
            false => self.split(0.0, visit),
        };
        (0..).zip(walk.visits()).map(split).collect()
    }

    /// Each module's enter and exit flow.
    fn split_boundaries(&self, walk: &Dynamics, modules: &Hierarchy) -> Result<Vec<(Pair, Pair)>> {
        // Links are undirected: what enters onto a left node is what leaves onto right nodes.
        let onto_left = walk.scaled_step(modules, |state| state < self.num_left)?;
        let split = |(enter, exit)| (self.split(enter, exit), self.split(exit, enter));
        Ok(onto_left.enter.into_iter().zip(onto_left.exit).map(split).collect())
    }
}

impl Criterion for BipartiteMap {
    type Rate = Pair;
    type Rough = f32;

    const MAXIMISED: bool = false;
    const HIERARCHICAL: bool = true;
    const STATIONARY: bool = false;
    /// With much type information, a single node is so cheap a module that merges may never begin.
    const NEEDS_ORDINARY_START: bool = true;

    fn score(&self, walk: &Dynamics, hierarchy: &Hierarchy) -> Result<f64> {
        let visits = self.split_visits(walk);
        let flows = self.split_boundaries(walk, hierarchy)?;
        let codebooks = |part: fn(&Pair) -> f64| {
            let (enter, exit) =
                flows.iter().map(|(enter, exit)| (part(enter), part(exit))).collect();
            let visits: Vec<f64> = visits.iter().map(part).collect();
            codelength(walk, hierarchy, &visits, &Boundaries { enter, exit })
        };
        Ok(codebooks(|pair| pair.0) + codebooks(|pair| pair.1))
    }

    fn totals(&self, state: u32, plain: Totals<f64>) -> Totals<Pair> {
        let onto = |left, flow| if left { self.split(flow, 0.0) } else { self.split(0.0, flow) };
        let is_left = state < self.num_left;
        Totals { exit: onto(!is_left, plain.exit), ..plain.map(|flow| onto(is_left, flow)) }
    }

    /// What enters onto one side leaves onto the other, so the two words cost the same.
    #[inline(always)]
    fn boundary(totals: &Totals<Pair>) -> f64 {
        -2.0 * totals.exit.plogp()
    }

    #[inline(always)]
    fn codebook(exit: Pair, words: Pair) -> f64 {
        (exit + words).plogp()
    }

    #[inline(always)]
    fn may_gain_alone(unit: &Totals<Pair>, _: &Totals<Pair>, weight: f64) -> bool {
        weight < unit.words.sum()
    }
}

/// The parts of a flow that go to the left and to the right codebook.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Pair(f64, f64);

impl Pair {
    #[inline(always)]
    fn plogp(self) -> f64 {
        quick_plogp(self.0) + quick_plogp(self.1)
    }
}

impl Add for Pair {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Pair {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Rate for Pair {
    const SHARES: usize = 2;

    #[inline(always)]
    fn share(self, codebook: usize) -> f64 {
        if codebook == 0 { self.0 } else { self.1 }
    }

    /// An undirected link lands as much flow on its left end as on its right end.
    #[inline(always)]
    fn of(flow: f64) -> Self {
        Self(flow / 2.0, flow / 2.0)
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        self.0 + self.1
    }

    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}
