//! The map equation plus two terms: the cost of coding metadata (Emmons and Mucha 2019), and the
//! Miller-Madow correction for the bias of entropies that are estimated from few links.

use std::f64::consts::LN_2;

use super::criterion::Criterion;
use super::dynamics::Dynamics;
use super::log::plogp;
use super::map::MapEquation;
use super::totals::Totals;
use crate::data::count;
use crate::error::Result;
use crate::flow::Flow;
use crate::hierarchy::Hierarchy;
use crate::sparse::{Accumulator, Entry, Sparse, entry};

#[derive(Debug, Clone, Copy)]
pub(crate) struct ExtendedMap {
    metadata_rate: f64,
    /// The correction for each word of a codebook after the first.
    word_price: f64,
}

impl ExtendedMap {
    pub fn new(flow: &Flow, metadata_rate: f64, entropy_correction: f64) -> Self {
        let corrected = entropy_correction > 0.0;
        let price = || entropy_correction / (2.0 * flow.observed().max(1.0) * LN_2);
        Self { metadata_rate, word_price: if corrected { price() } else { 0.0 } }
    }

    /// Shows the visits in each category, and with the opposite sign those in all of them.
    fn metadata_terms(&self, walk: &Dynamics, mut visit: impl FnMut(f64, &[Entry])) {
        let Some(categories) = walk.flow.metadata.as_ref().filter(|_| self.metadata_rate > 0.0)
        else {
            return;
        };
        let visits = (0..).zip(walk.visits()).map(|(state, &visit)| entry(state, visit));
        let groups = Sparse::group(count(categories), categories.iter().copied().zip(visits));
        groups.iter().for_each(|states| visit(self.metadata_rate, states));
        visit(-self.metadata_rate, &groups.items);
    }
}

impl Criterion for ExtendedMap {
    type Rate = f64;
    type Rough = f32;

    const MAXIMISED: bool = MapEquation::MAXIMISED;
    const HIERARCHICAL: bool = MapEquation::HIERARCHICAL;
    const STATIONARY: bool = MapEquation::STATIONARY;

    fn score(&self, walk: &Dynamics, hierarchy: &Hierarchy) -> Result<f64> {
        let (mut metadata, mut sums) = (0.0, Accumulator::new(hierarchy.num_modules()));
        self.metadata_terms(walk, |weight, states| {
            let module = |state: &Entry| hierarchy.module_of[state.index as usize];
            sums.extend(states.iter().map(|state| entry(module(state), state.value)));
            sums.drain(|sum| metadata -= weight * plogp(sum.value));
        });
        // A module has a word to enter it and one to leave it, unless it holds all flow or none.
        let active = walk.flow.has_flow().into_iter().map(f64::from);
        let (all, sizes) = (active.clone().sum::<f64>(), hierarchy.sums(active));
        let modules = sizes.iter().filter(|&&size| 0.0 < size && size < all).count();
        let words = (walk.flow.num_states() - 1 + modules) as f64;
        Ok(MapEquation.score(walk, hierarchy)? + metadata.max(0.0) + self.word_price * words)
    }

    fn categories(&self, walk: &Dynamics, mut visit: impl FnMut(f64, &[Entry])) -> Result<()> {
        self.metadata_terms(walk, &mut visit);
        MapEquation.categories(walk, visit)
    }

    fn module_price(&self) -> f64 {
        self.word_price
    }

    #[inline(always)]
    fn boundary(totals: &Totals<f64>) -> f64 {
        MapEquation::boundary(totals)
    }

    #[inline(always)]
    fn codebook(exit: f64, words: f64) -> f64 {
        MapEquation::codebook(exit, words)
    }

    /// However well it is tied to its module, a unit of another category may be cheaper alone.
    #[inline(always)]
    fn may_gain_alone(_: &Totals<f64>, _: &Totals<f64>, _: f64) -> bool {
        true
    }
}
