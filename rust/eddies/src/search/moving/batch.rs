//! Ranks the candidate modules of a batch of units, eight at a time.
//!
//! Listing a unit's candidates waits for memory, and pricing them waits for long chains of
//! arithmetic. Doing the one for many units and then the other lets those waits overlap.

use std::hint::{black_box, select_unpredictable};
use std::ops::Range;

use crate::memory::zeros;
use crate::objective::{Criterion, Rate, Rough, Totals};
use crate::search::graph::Prices;
use crate::search::partition::state::{Module, State};

/// How many candidates are estimated at once.
pub const LANES: usize = 8;
/// These low bits of a loss give way to its lane and to noise, which decide between equal losses.
const TIE_BITS: i32 = 0x7f;

/// A module without the unit, the unit's weight to it, and the uses of its parent's codebook.
#[derive(Clone, Copy, Default)]
pub struct Level<R> {
    pub totals: Totals<R>,
    pub weight: f64,
    pub above: R,
}

/// A row for each candidate, stored by column. The columns go on for [`LANES`] beyond the rows.
#[derive(Default)]
pub struct Batch<R> {
    len: usize,
    modules: Vec<u32>,
    weights: Vec<f64>,
    enter: Vec<R>,
    exit: Vec<R>,
    words: Vec<R>,
    /// A `PLAIN` unit has `above` in its first row for all, and costs nothing extra.
    above: Vec<R>,
    extras: Vec<f64>,
    /// By module: the weight of the links that were last gathered, and how many those are.
    sums: Vec<f64>,
    gathered: usize,
}

/// One codebook's flows in [`LANES`] rows, and what they cost.
#[derive(Default)]
pub struct Lanes<F> {
    enter: [F; LANES],
    exit: [F; LANES],
    words: [F; LANES],
    weights: [F; LANES],
    above: [F; LANES],
    costs: [F; LANES],
    keys: [i32; LANES],
}

impl<R: Rate> Batch<R> {
    /// A 0 for each of this many modules. They take no memory before, as only `PLAIN` units need them.
    #[inline(always)]
    pub fn sums(&mut self, modules: usize) -> &mut [f64] {
        if self.sums.len() < modules {
            self.sums = zeros(modules);
        }
        &mut self.sums
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn truncate(&mut self, rows: usize) {
        self.len = rows;
    }

    /// A row's module, and the unit's weight to it.
    #[inline(always)]
    pub fn candidate(&self, row: usize) -> (u32, f64) {
        (self.modules[row], self.weights[row])
    }

    #[inline(always)]
    fn reserve(&mut self, rows: usize) {
        if self.len + rows + LANES > self.modules.len() {
            self.resize(2 * (self.len + rows + LANES));
        }
    }

    #[cold]
    fn resize(&mut self, rows: usize) {
        let Self { modules, weights, enter, exit, words, above, extras, .. } = self;
        modules.resize(rows, 0);
        [weights, extras].into_iter().for_each(|column| column.resize(rows, 0.0));
        [enter, exit, words, above].into_iter().for_each(|it| it.resize(rows, R::default()));
    }

    /// Adds a row for each module, with its level and what the unit costs there beyond that level.
    #[inline(always)]
    pub fn extend(&mut self, modules: &[u32], priced: impl Fn(u32) -> (Level<R>, f64)) {
        self.reserve(modules.len());
        let rows = self.len..self.len + modules.len();
        let (enter, exit) = (&mut self.enter[rows.clone()], &mut self.exit[rows.clone()]);
        let (words, above) = (&mut self.words[rows.clone()], &mut self.above[rows.clone()]);
        let (weights, extras) = (&mut self.weights[rows.clone()], &mut self.extras[rows.clone()]);
        for (row, &module) in modules.iter().enumerate() {
            let (level @ Level { totals, .. }, extra) = priced(module);
            (enter[row], exit[row], words[row]) = (totals.enter, totals.exit, totals.words);
            (weights[row], above[row], extras[row]) = (level.weight, level.above, extra);
        }
        self.len = rows.end;
        self.modules[rows].copy_from_slice(modules);
    }

    /// Adds a row for a unit's own module, and sums its links by module. Returns its weight to its
    /// own, and the largest to any. [`keep`](Self::keep) must follow.
    #[inline(always)]
    pub fn gather<C: Criterion>(&mut self, state: &State<C>, unit: usize) -> (f64, f64) {
        let (module_of, row) = (&state.module_of[..], state.graph.links.row(unit));
        let (own, first) = (module_of[unit], self.len);
        let degree = row.targets.len();
        self.reserve(degree + 2);
        self.sums(state.modules.len());
        let (sums, mut heaviest) = (&mut self.sums[..], 0.0);
        let mut met = self.modules[first + 1..].iter_mut();
        row.for_links(
            #[inline(always)]
            |other, weight| {
                let module = module_of[other as usize];
                let sum = &mut sums[module as usize];
                *sum += weight;
                heaviest = if *sum > heaviest { *sum } else { heaviest };
                met.next().into_iter().for_each(|met| *met = module);
            },
        );
        let inside = std::mem::take(&mut sums[own as usize]);
        (self.modules[first], self.weights[first]) = (own, inside);
        (self.len, self.gathered) = (first + 1, degree);
        (inside, heaviest)
    }

    /// Adds a row for each gathered module with more than the `least` weight. The rows lack their
    /// totals until they are [fetched](Self::fetch).
    #[inline(always)]
    pub fn keep(&mut self, least: f64) {
        let (rows, sums, mut kept) = (self.len..self.len + self.gathered, &mut self.sums[..], 0);
        let (modules, weights) = (&mut self.modules[rows.clone()], &mut self.weights[rows]);
        for place in 0..modules.len() {
            let module = modules[place];
            let weight = std::mem::take(&mut sums[module as usize]);
            (modules[kept], weights[kept]) = (module, weight);
            kept += usize::from(weight > least);
        }
        self.len += kept;
    }

    /// Reads the totals of each row's module, in a loop so short that many reads wait at once.
    #[inline(always)]
    pub fn fetch(&mut self, modules: &[Module<R>]) {
        let columns = self.enter.iter_mut().zip(&mut self.exit).zip(&mut self.words);
        for (&module, ((enter, exit), words)) in self.modules[..self.len].iter().zip(columns) {
            let totals = &modules[module as usize].totals;
            (*enter, *exit, *words) = (totals.enter, totals.exit, totals.words);
        }
    }

    /// Gives the first row of a `PLAIN` unit its module's totals without it, and the uses above.
    #[inline(always)]
    pub fn set_own(&mut self, row: usize, Totals { enter, exit, words }: Totals<R>, above: R) {
        (self.enter[row], self.exit[row], self.words[row]) = (enter, exit, words);
        self.above[row] = above;
    }

    /// About what a unit with these totals costs in each of the [`LANES`] rows from `first`.
    /// `own` is its first row.
    #[inline(always)]
    pub fn estimates<C: Criterion<Rate = R>, const PLAIN: bool>(
        &self,
        [own, first]: [usize; 2],
        unit: Totals<R>,
        prices: Prices,
        flows: &mut Lanes<C::Rough>,
    ) -> [f64; LANES] {
        let mut costs = if PLAIN { [-0.0; LANES] } else { *lanes(&self.extras, first) };
        for codebook in 0..R::SHARES {
            let flow = |rate: R| C::Rough::of(rate.share(codebook) * prices.scale);
            flows.exit = lanes(&self.exit, first).map(flow);
            flows.words = lanes(&self.words, first).map(flow);
            flows.weights = lanes(&self.weights, first).map(|weight| flow(R::of(weight)));
            flows.above = match PLAIN {
                true => [flow(self.above[own]); LANES],
                false => lanes(&self.above, first).map(flow),
            };
            if prices.balanced {
                flows.estimate::<C, true>(unit.map(flow));
            } else {
                flows.enter = lanes(&self.enter, first).map(flow);
                flows.estimate::<C, false>(unit.map(flow));
            }
            costs
                .iter_mut()
                .zip(&flows.costs)
                .for_each(|(all, &cost)| *all += R::signed_cost(codebook, cost.into()));
        }
        costs
    }

    /// What a unit costs in its first row, and the cheapest of its others with what it costs more.
    /// `salt` decides between equal ones. Without others, that is the first at an infinite loss.
    #[inline(always)]
    pub fn cheapest<C: Criterion<Rate = R>, const PLAIN: bool>(
        &self,
        rows: Range<usize>,
        unit: Totals<R>,
        prices: Prices,
        mut salt: u32,
        flows: &mut Lanes<C::Rough>,
    ) -> (f64, usize, f64) {
        let none = ordered(f32::INFINITY.to_bits() as i32);
        let (mut staying, mut least, mut best) = (0.0, none, rows.start);
        for first in rows.clone().step_by(LANES) {
            let costs = self.estimates::<C, PLAIN>([rows.start, first], unit, prices, flows);
            staying = if first == rows.start { costs[0] } else { staying };
            salt = salt.wrapping_mul(0x9e37_79b1).rotate_left(16);
            let (from, to) = (i32::from(first == rows.start), (rows.end - first).min(LANES) as i32);
            for lane in 0..LANES as i32 {
                let loss = ordered(((costs[lane as usize] - staying) as f32).to_bits() as i32);
                let ranked = loss & !TIE_BITS | (lane ^ salt as i32) & TIE_BITS;
                // The lowest integer in a candidate's lane, and the highest in any other.
                let floor = ((lane - from) | (to - 1 - lane)) >> 31 ^ i32::MIN;
                flows.keys[lane as usize] = ranked.max(floor);
            }
            // Without the hint, the compiler ranks one lane at a time.
            let key = black_box(&flows.keys).iter().fold(i32::MAX, |least, &key| least.min(key));
            let row = first + (key as u32 ^ salt) as usize % LANES;
            (least, best) = select_unpredictable(key < least, (key, row), (least, best));
        }
        (staying, best, f32::from_bits(ordered(least) as u32).into())
    }
}

impl<F: Rough> Lanes<F> {
    #[inline(always)]
    fn estimate<C: Criterion<Rough = F>, const BALANCED: bool>(&mut self, unit: Totals<F>) {
        for lane in 0..LANES {
            let (enter, exit, words) = (self.enter[lane], self.exit[lane], self.words[lane]);
            let inside = self.weights[lane];
            let part = Totals { enter: unit.enter - inside, exit: unit.exit - inside, ..unit };
            self.costs[lane] =
                C::estimate(Totals { enter, exit, words }, part, self.above[lane], BALANCED);
        }
    }
}

#[inline(always)]
fn lanes<T: Copy>(column: &[T], first: usize) -> &[T; LANES] {
    column[first..].first_chunk().expect("columns go on beyond the rows")
}

/// Turns the bits of a float into an integer with the same order, and back.
#[inline(always)]
fn ordered(bits: i32) -> i32 {
    bits ^ ((bits >> 31) & i32::MAX)
}
