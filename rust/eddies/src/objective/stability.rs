//! Markov stability (Delvenne, Yaliraki and Barahona 2010): how much more often than by chance a
//! walker is in the module where it started. The search minimises one minus it.

use super::criterion::Criterion;
use super::dynamics::Dynamics;
use super::totals::Totals;
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::tuning;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Stability {
    /// The weight of chance, as in modularity.
    pub resolution: f64,
}

impl Criterion for Stability {
    type Rate = f64;
    type Rough = f64;

    const MAXIMISED: bool = true;
    const HIERARCHICAL: bool = false;
    const STATIONARY: bool = true;
    const LINEAR: bool = true;
    const MAGNITUDE: f64 = 0.5;
    const PRECISION: f64 = 1e-14;

    fn score(&self, walk: &Dynamics, hierarchy: &Hierarchy) -> Result<f64> {
        let modules = hierarchy.leaves();
        let flows = modules.sums(walk.visits().iter().copied());
        let stays = |(flow, exit): (f64, f64)| flow - exit - self.resolution * flow * flow;
        Ok(flows.into_iter().zip(walk.boundaries(&modules)?.exit).map(stays).sum())
    }

    fn is_void(&self, score: f64) -> bool {
        score - (1.0 - self.resolution) < tuning::MIXED
    }

    /// A module costs the square of its words.
    fn totals(&self, _: u32, plain: Totals<f64>) -> Totals<f64> {
        Totals { words: plain.words * self.resolution.sqrt(), ..plain }
    }

    #[inline(always)]
    fn boundary(totals: &Totals<f64>) -> f64 {
        totals.exit
    }

    #[inline(always)]
    fn codebook(_: f64, words: f64) -> f64 {
        words * words
    }

    #[inline(always)]
    fn index(_: f64) -> f64 {
        0.0
    }

    #[inline(always)]
    fn estimate(module: Totals<f64>, part: Totals<f64>, _: f64, _: bool) -> f64 {
        part.exit + part.words * (2.0 * module.words + part.words)
    }

    #[inline(always)]
    fn by_chance(words: f64, others: f64) -> f64 {
        words * others
    }
}
