//! The three sums that the search keeps for each unit and each module.

use std::fmt::Debug;
use std::ops::{Add, Sub};

/// An amount of flow, as one number or split between codebooks.
pub(crate) trait Rate:
    Copy + Debug + Default + Send + Sync + Add<Output = Self> + Sub<Output = Self>
{
    /// A flow that runs both ways alike.
    fn of(flow: f64) -> Self;
    fn sum(self) -> f64;
    fn scaled(self, factor: f64) -> Self;
}

impl Rate for f64 {
    #[inline(always)]
    fn of(flow: f64) -> Self {
        flow
    }

    fn sum(self) -> f64 {
        self
    }

    fn scaled(self, factor: f64) -> Self {
        self * factor
    }
}

/// The totals of a module, or of a unit that moves as one. Markov time is already in them.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Totals<R> {
    pub enter: R,
    pub exit: R,
    /// The visits directly inside, plus the enter flow of each submodule.
    pub words: R,
}

impl<R: Rate> Totals<R> {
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
