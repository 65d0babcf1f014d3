//! The three sums that the search keeps for each unit and each module.

use std::fmt::Debug;
use std::ops::{Add, Mul, Sub};

/// An amount of flow, as one number or split between codebooks.
pub(crate) trait Rate:
    Copy + Debug + Default + PartialEq + Send + Sync + Add<Output = Self> + Sub<Output = Self>
{
    /// The number of codebooks that it is split between.
    const SHARES: usize;

    fn share(self, codebook: usize) -> f64;
    /// What the estimate for one share adds to a cost.
    #[inline(always)]
    fn signed_cost(_codebook: usize, cost: f64) -> f64 {
        cost
    }
    /// A flow that runs both ways alike.
    fn of(flow: f64) -> Self;
    fn sum(self) -> f64;
    fn scaled(self, factor: f64) -> Self;
}

impl Rate for f64 {
    const SHARES: usize = 1;

    #[inline(always)]
    fn share(self, _: usize) -> f64 {
        self
    }

    #[inline(always)]
    fn of(flow: f64) -> Self {
        flow
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        self
    }

    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        self * factor
    }
}

/// A float that ranks moves.
pub(crate) trait Rough:
    Copy + Default + Send + Into<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    fn of(value: f64) -> Self;
}

impl Rough for f32 {
    #[inline(always)]
    fn of(value: f64) -> Self {
        value as f32
    }
}

impl Rough for f64 {
    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }
}

/// The totals of a module, or of a unit that moves as one.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Totals<R> {
    pub enter: R,
    pub exit: R,
    /// The visits directly inside, plus the enter flow of each submodule.
    pub words: R,
}

impl<R> Totals<R> {
    #[inline(always)]
    pub fn map<S>(self, change: impl Fn(R) -> S) -> Totals<S> {
        Totals { enter: change(self.enter), exit: change(self.exit), words: change(self.words) }
    }
}

impl<R: Rate> Totals<R> {
    /// The flow in both directions across the boundary.
    #[inline(always)]
    pub fn crossing(&self) -> f64 {
        (self.enter + self.exit).sum()
    }

    /// The totals once this much of the boundary flow turns out to stay inside.
    #[inline(always)]
    pub fn less(&self, inside: f64) -> Self {
        Self { enter: self.enter - R::of(inside), exit: self.exit - R::of(inside), ..*self }
    }
}

impl<R: Rate> Add for Totals<R> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            enter: self.enter + other.enter,
            exit: self.exit + other.exit,
            words: self.words + other.words,
        }
    }
}

impl<R: Rate> Sub for Totals<R> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self {
            enter: self.enter - other.enter,
            exit: self.exit - other.exit,
            words: self.words - other.words,
        }
    }
}
