//! What the search sees of an objective: a cost for each module, from three totals.

use std::fmt::Debug;
use std::ops::{Add, Sub};

use super::log::quick_plogp;

/// An amount of flow, as one number or split between codebooks.
pub(crate) trait Rate:
    Copy + Debug + Default + Send + Sync + Add<Output = Self> + Sub<Output = Self>
{
    /// What is left of a boundary flow when this much of it turns out to stay inside.
    fn less(self, inside: f64) -> Self;
    fn sum(self) -> f64;
    fn scaled(self, factor: f64) -> Self;
}

impl Rate for f64 {
    #[inline(always)]
    fn less(self, inside: f64) -> Self {
        self - inside
    }

    fn sum(self) -> f64 {
        self
    }

    fn scaled(self, factor: f64) -> Self {
        self * factor
    }
}

/// The parts of a flow that go to the left and to the right codebook.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Pair(pub f64, pub f64);

impl Pair {
    /// Splits the flows that land on left and on right nodes, at a flipping rate.
    pub fn of_landings(left: f64, right: f64, flip: f64) -> Self {
        Self((1.0 - flip) * left + flip * right, flip * left + (1.0 - flip) * right)
    }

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
    /// An undirected link lands as much flow on its left end as on its right end.
    #[inline(always)]
    fn less(self, inside: f64) -> Self {
        self - Self(inside / 2.0, inside / 2.0)
    }

    fn sum(self) -> f64 {
        self.0 + self.1
    }

    fn scaled(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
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
        Self { enter: self.enter.less(inside), exit: self.exit.less(inside), words: self.words }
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

/// An objective to minimise. Up to a constant, it is the sum of `boundary` and `codebook` over the
/// modules, plus `index` of the root.
pub(crate) trait Terms: Copy + Debug + Send + Sync {
    type Rate: Rate;

    fn boundary(totals: &Totals<Self::Rate>) -> f64;
    fn codebook(exit: Self::Rate, words: Self::Rate) -> f64;

    #[inline(always)]
    fn index(exit: Self::Rate, words: Self::Rate) -> f64 {
        Self::codebook(exit, words)
    }
}

/// The map equation.
#[derive(Debug, Clone, Copy)]
pub(crate) struct MapTerms;

impl Terms for MapTerms {
    type Rate = f64;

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
}

/// The bipartite map equation, with a left and a right copy of each codebook.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TwoCodebookTerms;

impl Terms for TwoCodebookTerms {
    type Rate = Pair;

    /// What enters onto one side leaves onto the other, so the two words cost the same.
    #[inline(always)]
    fn boundary(totals: &Totals<Pair>) -> f64 {
        -2.0 * totals.exit.plogp()
    }

    #[inline(always)]
    fn codebook(exit: Pair, words: Pair) -> f64 {
        (exit + words).plogp()
    }
}

/// One minus Markov stability.
#[derive(Debug, Clone, Copy)]
pub(crate) struct StabilityTerms;

impl Terms for StabilityTerms {
    type Rate = f64;

    #[inline(always)]
    fn boundary(totals: &Totals<f64>) -> f64 {
        totals.exit
    }

    #[inline(always)]
    fn codebook(_: f64, words: f64) -> f64 {
        words * words
    }

    #[inline(always)]
    fn index(_: f64, _: f64) -> f64 {
        0.0
    }
}
