//! Redraws a table of large counts with its margins fixed, a whole cell at a time.
//!
//! The tables have the same distribution as when single counts swap their ends, but the time
//! follows the cells. A block of rows and columns is redrawn exactly by hypergeometric draws
//! (Patefield 1981). No count may come to link a node to itself, so each round splits the nodes in
//! two at random, and redraws the block between the halves.

use crate::control::Control;
use crate::error::Result;
use crate::random::Random;

/// A round redraws half of the cells, and one in eight redraws any given four.
const ROUNDS: usize = 100;

/// Counts between sources and targets, each of which is listed once and in rising order.
pub struct Table {
    sources: Vec<u32>,
    targets: Vec<u32>,
    /// Then the sources are the targets, and the counts lie above the diagonal.
    two_way: bool,
}

impl Table {
    /// The table that has room for these pairs.
    pub fn new(pairs: impl Iterator<Item = (u32, u32)>, two_way: bool) -> Self {
        let (mut sources, mut targets): (Vec<u32>, Vec<u32>) = pairs.unzip();
        if two_way {
            sources.append(&mut targets);
        }
        for ends in [&mut sources, &mut targets] {
            ends.sort_unstable();
            ends.dedup();
        }
        Self { targets: if two_way { sources.clone() } else { targets }, sources, two_way }
    }

    pub fn cells(&self) -> f64 {
        self.sources.len() as f64 * self.targets.len() as f64
    }

    /// Whether no source is a target.
    pub fn has_two_sides(&self) -> bool {
        self.sources.iter().all(|source| self.targets.binary_search(source).is_err())
    }

    /// Random counts `(source, target, count)` with the margins of these.
    pub fn redrawn(
        &self,
        links: impl Iterator<Item = (u32, u32, f64)>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Vec<(u32, u32, f64)>> {
        let Self { sources, targets, .. } = self;
        let place = |ends: &[u32], node: u32| ends.partition_point(|&other| other < node);
        let mut counts = vec![0.0; sources.len() * targets.len()];
        for (source, target, count) in links {
            counts[self.cell(place(sources, source), place(targets, target))] += count;
        }
        if self.has_two_sides() {
            let [rows, columns] = [sources, targets].map(|ends| Vec::from_iter(0..ends.len()));
            self.redraw_block(&mut counts, &rows, &columns, random);
        } else {
            // A node is a row and a column, or only one of them.
            let rows_of = Vec::from_iter(targets.iter().map(|it| sources.binary_search(it).ok()));
            for _ in 0..ROUNDS {
                control.check()?;
                let halves = Vec::from_iter(sources.iter().map(|_| random.below(2)));
                let half_of =
                    |row: &Option<usize>| row.map_or_else(|| random.below(2), |it| halves[it]);
                let column_halves = Vec::from_iter(rows_of.iter().map(half_of));
                for half in 0..2 - usize::from(self.two_way) {
                    let rows = Vec::from_iter((0..sources.len()).filter(|&it| halves[it] == half));
                    let columns = (0..targets.len()).filter(|&it| column_halves[it] != half);
                    self.redraw_block(&mut counts, &rows, &Vec::from_iter(columns), random);
                }
            }
        }
        let pairs = sources.iter().flat_map(|&source| targets.iter().map(move |&it| (source, it)));
        Ok(pairs.zip(counts).map(|((source, target), count)| (source, target, count)).collect())
    }

    fn cell(&self, row: usize, column: usize) -> usize {
        let (row, column) =
            if self.two_way && column < row { (column, row) } else { (row, column) };
        row * self.targets.len() + column
    }

    /// Each row in turn draws its total from what the columns have left.
    fn redraw_block(
        &self,
        counts: &mut [f64],
        rows: &[usize],
        columns: &[usize],
        random: &mut Random,
    ) {
        let column_total =
            |&column: &usize| rows.iter().map(|&it| counts[self.cell(it, column)]).sum();
        let mut left: Vec<f64> = columns.iter().map(column_total).collect();
        for &row in rows {
            let mut wanted: f64 =
                columns.iter().map(|&column| counts[self.cell(row, column)]).sum();
            let mut later: f64 = left.iter().sum();
            for (&column, left) in columns.iter().zip(&mut left) {
                later -= *left;
                let drawn = hypergeometric(*left, later, wanted, random);
                counts[self.cell(row, column)] = drawn;
                (*left, wanted) = (*left - drawn, wanted - drawn);
            }
        }
    }
}

/// How many marked items are among some that are drawn without replacement.
///
/// It inverts the distribution from the mode outwards, in steps that grow with its deviation only.
fn hypergeometric(marked: f64, others: f64, draws: f64, random: &mut Random) -> f64 {
    let (least, most) = ((draws - others).max(0.0), draws.min(marked));
    if least == most {
        return least;
    }
    let ways = |of: f64, taken: f64| {
        libm::lgamma(of + 1.0) - libm::lgamma(taken + 1.0) - libm::lgamma(of - taken + 1.0)
    };
    // The chance of one more than `count`, over that of `count`.
    let rise = |count: f64| {
        (marked - count) * (draws - count) / ((count + 1.0) * (others - draws + count + 1.0))
    };
    let mode =
        ((draws + 1.0) * (marked + 1.0) / (marked + others + 2.0)).floor().clamp(least, most);
    let peak =
        libm::exp(ways(marked, mode) + ways(others, draws - mode) - ways(marked + others, draws));
    let (mut low, mut high, mut at_low, mut at_high) = (mode, mode, peak, peak);
    let mut rest = random.unit() - peak;
    while rest > 0.0 {
        let below = if low > least { at_low / rise(low - 1.0) } else { 0.0 };
        let above = if high < most { at_high * rise(high) } else { 0.0 };
        if rest <= below {
            return low - 1.0;
        } else if rest <= below + above {
            return high + 1.0;
        } else if below + above < f64::EPSILON {
            // Only rounding is left.
            break;
        }
        rest -= below + above;
        (low, high, at_low, at_high) = (low - 1.0, high + 1.0, below, above);
    }
    mode
}
