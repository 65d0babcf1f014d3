//! Which units are worth another visit: those around which enough has moved.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::sweep::Rules;
use crate::control::Control;
use crate::objective::Criterion;
use crate::search::graph::Graph;
use crate::search::graph::change::Change;
use crate::tuning::REACTIVATION;

/// Up to this many threads note moves in an array each. More share them, by atomic additions.
const MOST_ARRAYS: usize = 4;

pub struct Activity {
    /// By unit, summed over the arrays: the weight of its neighbours that went to other modules
    /// than its own since its last visit. It is a whole number, so no order of additions matters.
    moved: Vec<Vec<AtomicU32>>,
    is_shared: bool,
    /// What a weight of 1 counts for. All weights together count for 2^30 at most.
    factor: f64,
}

/// Where one thread notes moves.
#[derive(Clone, Copy)]
pub struct Notes<'a> {
    moved: &'a [AtomicU32],
    is_shared: bool,
    factor: f64,
}

/// One pass over the active units.
#[derive(Clone, Copy)]
pub struct Round<'a> {
    pub rules: Rules,
    pub activity: &'a Activity,
    /// Whether every unit is active, and whether those in nets are. Moves activate only along links.
    pub all: bool,
    pub all_in_nets: bool,
    /// Whether moves activate neighbours.
    pub activates: bool,
    pub control: &'a Control,
}

impl<'a> Round<'a> {
    /// Where this thread notes the moves that activate neighbours.
    pub fn notes(&self) -> Option<Notes<'a>> {
        self.activates.then(|| self.activity.notes())
    }

    #[inline(always)]
    pub fn visits<C: Criterion, const PLAIN: bool>(&self, graph: &Graph<C>, unit: usize) -> bool {
        let in_nets = || graph.relays.of(unit).len() + graph.categories.nets.of(unit).len() > 0;
        self.activity.take(graph, unit, self.all || !PLAIN && self.all_in_nets && in_nets())
    }
}

impl Activity {
    pub fn new<C: Criterion>(graph: &Graph<C>, threads: usize) -> Self {
        let all: f64 = graph.totals.iter().map(|unit| unit.crossing()).sum();
        let array = |_| (0..graph.len()).map(|_| AtomicU32::new(0)).collect();
        let moved = (0..threads.min(MOST_ARRAYS)).map(array).collect();
        let factor = f64::from(1 << 30) / all.max(1e-200);
        Self { moved, is_shared: threads > MOST_ARRAYS, factor }
    }

    /// Whether a unit is active, which it then is no more.
    #[inline(always)]
    fn take<C: Criterion>(&self, graph: &Graph<C>, unit: usize, regardless: bool) -> bool {
        let own = self.moved.iter().map(|moved| &moved[unit]);
        let moved = own.clone().fold(0u32, |sum, it| sum.wrapping_add(it.load(Relaxed)));
        let enough =
            || f64::from(moved) > REACTIVATION * self.factor * graph.totals[unit].crossing();
        let is_active = regardless || moved > 0 && enough();
        if is_active && moved > 0 {
            own.for_each(|it| it.store(0, Relaxed));
        }
        is_active
    }

    /// Makes the units active that the change of an update has touched.
    pub fn activate_touched<C: Criterion>(&self, graph: &Graph<C>) {
        let touched = (0..graph.len()).filter(|&unit| graph.has_changed(unit, Change::Touched));
        touched.for_each(|unit| self.moved[0][unit].store(1 << 30, Relaxed));
    }

    /// The notes of the calling thread.
    fn notes(&self) -> Notes<'_> {
        let moved = &self.moved[rayon::current_thread_index().unwrap_or(0) % self.moved.len()];
        Notes { moved, is_shared: self.is_shared, factor: self.factor }
    }
}

impl Notes<'_> {
    /// Notes that a neighbour at this weight has moved, if that `counts`.
    #[inline(always)]
    pub fn note(&self, unit: u32, weight: f64, counts: bool) {
        // Adding 2^52 puts a whole number in the low bits of a float.
        let amount = (weight.abs() * self.factor + ((1u64 << 52) + 1) as f64).to_bits() as u32;
        let moved = &self.moved[unit as usize];
        if !self.is_shared {
            moved.store(moved.load(Relaxed).wrapping_add(amount * u32::from(counts)), Relaxed);
        } else if counts {
            moved.fetch_add(amount, Relaxed);
        }
    }
}
