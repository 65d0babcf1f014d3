//! The trait behind every objective.

use std::borrow::Cow;
use std::fmt::Debug;

use super::dynamics::Dynamics;
use super::totals::{Rate, Totals};
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::sparse::Entry;

/// A start that an objective asks for, beyond singletons and the flow's own groupings.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Start {
    /// The same trial's modules on the flow's lumped form, where it has one.
    Lumped,
    /// In every other trial, modules of the ordinary map equation.
    OrdinaryModules,
    /// Where little has merged, the modules of walkers that never stay.
    WithoutStays,
}

/// An objective, as scoring and the search see it.
///
/// The search minimises a cost, which differs from the score by its sign and a constant at most:
///
/// ```text
/// index(root) + sum over the modules of (boundary + codebook + module_price)
///             - sum over the categories c and the leaf modules m of weight(c) plogp(amount(c, m))
/// ```
pub(crate) trait Criterion: Clone + Debug + Send + Sync {
    /// One number for each flow, or one for each codebook.
    type Rate: Rate;

    /// Whether a higher score is better.
    const MAXIMISED: bool;
    /// Whether modules may nest, and must pay for themselves.
    const HIERARCHICAL: bool;
    /// Whether it needs the walk's stationary state even in discrete time.
    const STATIONARY: bool;
    const STARTS: &[Start];

    /// The score of a canonical hierarchy, from scratch.
    fn score(&self, walk: &Dynamics, hierarchy: &Hierarchy) -> Result<f64>;

    /// Whether a score is too close to that of one module to mean anything.
    fn is_void(_score: f64) -> bool {
        false
    }

    /// The visits that count.
    fn visits<'a>(&self, walk: &'a Dynamics) -> Result<Cow<'a, [f64]>> {
        Ok(walk.visits().into())
    }

    /// Each state's totals, for one step scaled by `time`.
    fn totals(&self, walk: &Dynamics, time: f64) -> Result<Vec<Totals<Self::Rate>>>;

    /// Shows each category: its weight, and the amount of it in each state.
    fn categories(&self, _walk: &Dynamics, _visit: impl FnMut(f64, &[Entry])) -> Result<()> {
        Ok(())
    }

    fn module_price(&self) -> f64 {
        0.0
    }

    fn boundary(totals: &Totals<Self::Rate>) -> f64;

    fn codebook(exit: Self::Rate, words: Self::Rate) -> f64;

    #[inline(always)]
    fn index(exit: Self::Rate, words: Self::Rate) -> f64 {
        Self::codebook(exit, words)
    }

    /// Whether a move into a new module is worth pricing, given the unit's flow to and from its own.
    fn may_gain_alone(unit: &Totals<Self::Rate>, own: &Totals<Self::Rate>, weight: f64) -> bool;

    /// Whether candidates with a weak tie may go unpriced.
    const SKIPS_WEAK_TIES: bool = true;
}
