//! Which units are worth another visit: those around which enough has moved.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::objective::Criterion;
use crate::search::graph::Graph;
use crate::tuning::REACTIVATION;

pub struct Activity {
    /// By unit: the weight of its neighbours that went to other modules than its own since its
    /// last visit. It is a whole number, so the order of the additions does not matter.
    moved: Vec<AtomicU32>,
    /// What a weight of 1 counts for. All weights together count for 2^30 at most.
    factor: f64,
}

impl Activity {
    pub fn new<C: Criterion>(graph: &Graph<C>) -> Self {
        let all: f64 = graph.totals.iter().map(|unit| unit.crossing()).sum();
        let moved = (0..graph.len()).map(|_| AtomicU32::new(0)).collect();
        Self { moved, factor: f64::from(1 << 30) / all.max(1e-200) }
    }

    /// Whether a unit is active, which it then is no more.
    #[inline(always)]
    pub fn take<C: Criterion>(&self, graph: &Graph<C>, unit: usize, regardless: bool) -> bool {
        let moved = self.moved[unit].load(Relaxed);
        let enough =
            || f64::from(moved) > REACTIVATION * self.factor * graph.totals[unit].crossing();
        let is_active = regardless || moved > 0 && enough();
        if is_active {
            self.moved[unit].store(0, Relaxed);
        }
        is_active
    }

    /// Notes that a neighbour at this weight has moved, if that `counts`. Other threads may do so
    /// at once if the call is `SHARED`.
    #[inline(always)]
    pub fn note<const SHARED: bool>(&self, unit: u32, weight: f64, counts: bool) {
        // Adding 2^52 puts a whole number in the low bits of a float.
        let amount = (weight.abs() * self.factor + ((1u64 << 52) + 1) as f64).to_bits() as u32;
        let moved = &self.moved[unit as usize];
        if !SHARED {
            moved.store(moved.load(Relaxed).wrapping_add(amount * u32::from(counts)), Relaxed);
        } else if counts {
            moved.fetch_add(amount, Relaxed);
        }
    }
}
