//! The trait behind every objective.

use std::borrow::Cow;
use std::fmt::Debug;

use super::dynamics::Dynamics;
use super::totals::{Rate, Rough, Totals};
use crate::error::Result;
use crate::hierarchy::Hierarchy;
use crate::sparse::Entry;

/// An objective, as scoring and the search see it.
///
/// The search minimises a cost, which differs from the score by its sign and a constant at most:
///
/// ```text
/// index(root) + sum over the modules of (boundary + codebook + module_price)
///             - sum over the categories c and the leaf modules m of weight(c) plogp(amount(c, m))
/// ```
pub(crate) trait Criterion: Clone + Debug + Send + Sync + 'static {
    /// One number for each flow, or one for each codebook.
    type Rate: Rate;
    /// The floats that [`estimate`](Self::estimate) works in.
    type Rough: Rough;

    /// Whether a higher score is better.
    const MAXIMISED: bool;
    /// Whether modules may nest, and must pay for themselves.
    const HIERARCHICAL: bool;
    /// Whether it needs the walk's stationary state even in discrete time.
    const STATIONARY: bool;
    /// Whether some trials should start from the modules of the ordinary map equation.
    const NEEDS_ORDINARY_START: bool = false;
    /// Whether joining a module gains the flow to it, less twice [`by_chance`](Self::by_chance).
    const LINEAR: bool = false;
    /// The unit in which a search judges whether a gain is worth more work.
    const MAGNITUDE: f64 = 10.0;

    /// The score of a canonical hierarchy, from scratch.
    fn score(&self, walk: &Dynamics, hierarchy: &Hierarchy) -> Result<f64>;

    /// Whether a score is too close to that of one module to mean anything.
    fn is_void(&self, _score: f64) -> bool {
        false
    }

    /// The visits that count.
    fn visits<'a>(&self, walk: &'a Dynamics) -> Result<Cow<'a, [f64]>> {
        Ok(walk.visits().into())
    }

    /// The totals of a state, from its plain ones.
    #[inline(always)]
    fn totals(&self, _state: u32, plain: Totals<f64>) -> Totals<Self::Rate> {
        plain.map(Self::Rate::of)
    }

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
    fn index(uses: Self::Rate) -> f64 {
        Self::codebook(Self::Rate::default(), uses)
    }

    /// If it is linear: the flow that chance sends from states with some words to those with others.
    #[inline(always)]
    fn by_chance(_words: Self::Rate, _others: Self::Rate) -> f64 {
        0.0
    }

    /// Whether a move into a new module is worth pricing, given the unit's flow to and from its own.
    #[inline(always)]
    fn may_gain_alone(unit: &Totals<Self::Rate>, own: &Totals<Self::Rate>, weight: f64) -> bool {
        weight < 2.0 * Self::by_chance(unit.words, own.words - unit.words)
    }

    /// About what it costs to add `part` to a `module`, at its boundary, in its codebook and in its
    /// parent's, which is used at the rate `above`. It takes one codebook's share of each rate, and
    /// has no branch but on `balanced`, so that it runs on eight candidates at once.
    ///
    /// If the flow is `balanced`, what enters each module is what leaves it.
    #[inline(always)]
    fn estimate(
        module: Totals<Self::Rough>,
        part: Totals<Self::Rough>,
        above: Self::Rough,
        balanced: bool,
    ) -> Self::Rough {
        let narrow = |rate: Self::Rough| rate.into() as f32;
        let (module, part) = (module.map(narrow), part.map(narrow));
        Rough::of(super::map::estimate(module, part, narrow(above), balanced).into())
    }

    /// Below this share of a unit's flow, a difference of estimates may be their error.
    const PRECISION: f64 = 2e-5;
}
