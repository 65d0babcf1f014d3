//! Barber's bipartite modularity (2007), whose null model has links only between the two sides.
//!
//! Chance keeps `4 l r` of the flow in a module whose left and right nodes have the visit rates
//! `l` and `r`. That is `(l + r)² - (l - r)²`: the term of stability, less one for the imbalance.

use std::ops::{Add, Sub};

use super::criterion::Criterion;
use super::dynamics::Dynamics;
use super::stability::Stability;
use super::totals::{Rate, Totals};
use crate::error::{Error, Result, require};
use crate::flow::{Flow, Sides};
use crate::hierarchy::Hierarchy;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Barber {
    one_mode: Stability,
    num_left: u32,
}

impl Barber {
    pub fn new(flow: &Flow, one_mode: Stability) -> Result<Self> {
        let (Sides::BothCoded(num_left) | Sides::LeftCoded(num_left), true) =
            (flow.states.sides, flow.states.tags.is_empty())
        else {
            return Err(Error::Input("barber needs a bipartite network with links".into()));
        };
        require!(
            flow.currents().rates.jump.is_none() && !flow.is_directed(),
            "barber needs a walk that changes sides in every step, without regularization"
        );
        Ok(Self { one_mode, num_left: num_left as u32 })
    }

    fn signed(&self, state: u32, visits: f64) -> f64 {
        if state < self.num_left { visits } else { -visits }
    }
}

impl Criterion for Barber {
    type Rate = Sided;
    type Rough = f64;

    const MAXIMISED: bool = true;
    const HIERARCHICAL: bool = false;
    const STATIONARY: bool = true;
    const LINEAR: bool = true;
    const MAGNITUDE: f64 = Stability::MAGNITUDE;
    const PRECISION: f64 = Stability::PRECISION;

    fn score(&self, walk: &Dynamics, hierarchy: &Hierarchy) -> Result<f64> {
        let signed = (0..).zip(walk.visits()).map(|(state, &visits)| self.signed(state, visits));
        let imbalance: f64 = hierarchy.leaves().sums(signed).iter().map(|it| it * it).sum();
        Ok(self.one_mode.score(walk, hierarchy)? + self.one_mode.resolution * imbalance)
    }

    fn is_void(&self, score: f64) -> bool {
        self.one_mode.is_void(score)
    }

    fn totals(&self, state: u32, plain: Totals<f64>) -> Totals<Sided> {
        let plain = self.one_mode.totals(state, plain);
        let words = Sided { all: plain.words, imbalance: self.signed(state, plain.words) };
        Totals { words, ..plain.map(Sided::of) }
    }

    #[inline(always)]
    fn boundary(totals: &Totals<Sided>) -> f64 {
        totals.exit.all
    }

    #[inline(always)]
    fn codebook(_: Sided, words: Sided) -> f64 {
        Self::by_chance(words, words)
    }

    #[inline(always)]
    fn index(_: Sided) -> f64 {
        0.0
    }

    #[inline(always)]
    fn estimate(module: Totals<f64>, part: Totals<f64>, above: f64, balanced: bool) -> f64 {
        Stability::estimate(module, part, above, balanced)
    }

    #[inline(always)]
    fn by_chance(words: Sided, others: Sided) -> f64 {
        words.all * others.all - words.imbalance * others.imbalance
    }
}

/// A flow, and how much more of it visits left nodes than right ones.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Sided {
    all: f64,
    imbalance: f64,
}

impl Add for Sided {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { all: self.all + other.all, imbalance: self.imbalance + other.imbalance }
    }
}

impl Sub for Sided {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + other.scaled(-1.0)
    }
}

impl Rate for Sided {
    const SHARES: usize = 2;

    #[inline(always)]
    fn share(self, codebook: usize) -> f64 {
        if codebook == 0 { self.all } else { self.imbalance }
    }

    #[inline(always)]
    fn signed_cost(codebook: usize, cost: f64) -> f64 {
        if codebook == 0 { cost } else { -cost }
    }

    #[inline(always)]
    fn of(flow: f64) -> Self {
        Self { all: flow, imbalance: 0.0 }
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        self.all
    }

    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        Self { all: self.all * factor, imbalance: self.imbalance * factor }
    }
}
