//! The map equation (Rosvall and Bergstrom 2008): the bits that describe one step of the walk.

use std::borrow::Cow;
use std::f32::consts::LOG2_E;

use super::criterion::Criterion;
use super::dynamics::Dynamics;
use super::log::{growth, plogp, quick_plogp};
use super::totals::Totals;
use crate::error::Result;
use crate::flow::{Boundaries, Sides, shares};
use crate::hierarchy::Hierarchy;
use crate::modules::{ByModule, ROOT};
use crate::sparse::{Accumulator, Entry, entry};
use crate::tuning::SMALL_GRAPH;

#[derive(Debug, Clone, Copy)]
pub(crate) struct MapEquation;

impl Criterion for MapEquation {
    type Rate = f64;
    type Rough = f32;

    const MAXIMISED: bool = false;
    const HIERARCHICAL: bool = true;
    const STATIONARY: bool = false;

    fn score(&self, walk: &Dynamics, hierarchy: &Hierarchy) -> Result<f64> {
        Ok(codelength(walk, hierarchy, &self.visits(walk)?, &walk.boundaries(hierarchy)?))
    }

    /// The stationary walk of continuous time visits both sides, even if only one is coded.
    fn visits<'a>(&self, walk: &'a Dynamics) -> Result<Cow<'a, [f64]>> {
        match walk.flow.states.sides {
            Sides::LeftCoded(left) if walk.diffusion.is_some() => {
                let mut visits = walk.visits().to_vec();
                visits[left..].fill(0.0);
                Ok(shares(visits)?.into())
            }
            _ => Ok(walk.visits().into()),
        }
    }

    /// The states of one physical node share a word wherever they share a module.
    fn categories(&self, walk: &Dynamics, mut visit: impl FnMut(f64, &[Entry])) -> Result<()> {
        let (visits, mut amounts) = (self.visits(walk)?, Vec::new());
        for states in walk.states_by_node().iter().filter(|states| states.len() > 1) {
            amounts.clear();
            amounts.extend(states.iter().map(|&state| entry(state, visits[state as usize])));
            visit(1.0, &amounts);
        }
        Ok(())
    }

    #[inline(always)]
    fn boundary(&Totals { enter, exit, .. }: &Totals<f64>) -> f64 {
        if enter == exit {
            -2.0 * quick_plogp(exit)
        } else {
            -quick_plogp(enter) - quick_plogp(exit)
        }
    }

    #[inline(always)]
    fn codebook(exit: f64, words: f64) -> f64 {
        quick_plogp(exit + words)
    }

    /// A unit that exchanges more with its module than it has words gains nothing alone.
    #[inline(always)]
    fn may_gain_alone(unit: &Totals<f64>, _: &Totals<f64>, weight: f64) -> bool {
        weight < unit.words
    }
}

/// [`Criterion::estimate`] in 32 bits.
#[inline(always)]
pub(super) fn estimate(module: Totals<f32>, part: Totals<f32>, above: f32, balanced: bool) -> f32 {
    let exit = growth(module.exit, part.exit);
    let enter = if balanced { exit } else { growth(module.enter, part.enter) };
    let codebook = growth(module.exit + module.words, part.exit + part.words);
    let index = growth(above, if balanced { part.exit } else { part.enter });
    LOG2_E * ((index - enter) + (codebook - exit) + part.words)
}

/// The map equation for these visits of the states and flows of the modules.
pub(super) fn codelength(
    walk: &Dynamics,
    hierarchy: &Hierarchy,
    visits: &[f64],
    flows: &Boundaries,
) -> f64 {
    let mut uses = ByModule::new(0.0, flows.exit.iter().copied());
    let mut length = 0.0;
    for ((&parent, &enter), &exit) in hierarchy.parents.iter().zip(&flows.enter).zip(&flows.exit) {
        uses[parent] += enter;
        length -= plogp(enter) + plogp(exit);
    }
    let mut words = Accumulator::new(hierarchy.num_modules());
    // The quick logarithm is off by 1e-15 in all, which would show only in a small example.
    let is_large = visits.len() > SMALL_GRAPH;
    for states in walk.states_by_node().iter() {
        if let &[state] = states {
            let visit = visits[state as usize];
            uses[hierarchy.module_of[state as usize]] += visit;
            length -= if is_large { quick_plogp(visit) } else { plogp(visit) };
            continue;
        }
        let states = states.iter().map(|&state| state as usize);
        words.extend(states.map(|state| entry(hierarchy.module_of[state], visits[state])));
        words.drain(|word| {
            uses[word.index] += word.value;
            length -= plogp(word.value);
        });
    }
    let codebooks = uses.below_root().iter().copied().chain([uses[ROOT]]);
    (length + codebooks.map(plogp).sum::<f64>()).max(0.0)
}
