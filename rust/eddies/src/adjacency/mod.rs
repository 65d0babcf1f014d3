//! Symmetric links, with weights as narrow as they allow.
//!
//! The rows lie in blocks, so that threads build them apart and nothing is copied to join them.

mod build;
pub(crate) mod order;
pub(crate) mod relays;

use std::borrow::Cow;

use crate::cache::mixed;
use crate::sparse::Accumulator;

const SAMPLED_ROWS: usize = 256;

/// A link takes 4 bytes at each end without a weight, 8 with a whole one, and else 12.
#[derive(Debug, Clone)]
enum Weights {
    Ones,
    Whole(Vec<u32>),
    Real(Vec<f64>),
}

impl Weights {
    fn narrowest(weights: Cow<[f64]>) -> Self {
        if weights.iter().all(|&weight| weight == 1.0) {
            return Self::Ones;
        }
        // Adding 2^52 puts a whole number in the low bits of a float, quicker than a cast does.
        let whole = |weight: f64| (weight + (1u64 << 52) as f64).to_bits() as u32;
        let is_whole = |&weight: &f64| f64::from(whole(weight)) == weight;
        match weights.chunks(64).all(|some| some.iter().fold(true, |all, it| all & is_whole(it))) {
            true => Self::Whole(weights.iter().map(|&weight| whole(weight)).collect()),
            false => Self::Real(weights.into_owned()),
        }
    }
}

#[derive(Debug, Clone)]
struct Block {
    offsets: Vec<usize>,
    targets: Vec<u32>,
    weights: Weights,
}

/// Each link is listed at both of its ends. There are no self-links, but a link may repeat.
#[derive(Debug, Clone, Default)]
pub(crate) struct Adjacency {
    blocks: Vec<Block>,
    rows_per_block: usize,
    /// 2^64 over the rows of a block, rounded up, which turns a division into a multiplication.
    reciprocal: u64,
    rows: usize,
    entries: usize,
}

impl Adjacency {
    /// Each block but the last has `rows_per_block` rows, which is 2 or more.
    fn of_blocks(blocks: Vec<Block>, rows_per_block: usize) -> Self {
        Self {
            rows: blocks.iter().map(|block| block.offsets.len() - 1).sum(),
            entries: blocks.iter().map(|block| block.targets.len()).sum(),
            reciprocal: u64::MAX / rows_per_block as u64 + 1,
            rows_per_block,
            blocks,
        }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows
    }

    /// Twice the number of links.
    pub fn entries(&self) -> usize {
        self.entries
    }

    /// Whether a sample of rows says that summing the repeated links would pay.
    pub fn often_repeats(&self) -> bool {
        let (mut all, mut distinct) = (0, 0);
        for row in (0..self.rows).step_by(self.rows / SAMPLED_ROWS + 1) {
            let mut targets = self.targets(row).to_vec();
            targets.sort_unstable();
            all += targets.len();
            distinct += targets.chunk_by(|a, b| a == b).count();
        }
        4 * distinct < 3 * all
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> Row<'_> {
        let number = ((row as u128 * u128::from(self.reciprocal)) >> 64) as usize;
        let (block, row) = (&self.blocks[number], row - number * self.rows_per_block);
        let (first, end) = (block.offsets[row], block.offsets[row + 1]);
        Row { targets: &block.targets[first..end], weights: &block.weights, first }
    }

    /// The other end of each of a row's links.
    #[inline(always)]
    pub fn targets(&self, row: usize) -> &[u32] {
        self.row(row).targets
    }

    /// The [span](crate::cache::warm) of the rows, in steps of four links.
    pub fn span(&self) -> usize {
        self.entries / 4
    }

    /// Reads both ends of a row, to warm the cache.
    #[inline(always)]
    pub fn touch_row(&self, row: usize) -> u64 {
        let targets = self.targets(row);
        mixed(targets.first().into_iter().chain(targets.last()).copied())
    }

    /// Adds the weight of each of a row's links to the sum for the `key` of its other end.
    #[inline(always)]
    pub fn gather(&self, row: usize, sums: &mut Accumulator, key: impl Fn(u32) -> u32) {
        let mut adder = sums.adder();
        self.row(row).for_links(
            #[inline(always)]
            |other, weight| adder.add(key(other), weight),
        );
    }
}

/// The links of one row.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    /// The other end of each.
    pub targets: &'a [u32],
    /// The weights of its block, and where its own begin.
    weights: &'a Weights,
    first: usize,
}

impl Row<'_> {
    /// Shows the other end and the weight of each link.
    #[inline(always)]
    pub fn for_links(self, mut visit: impl FnMut(u32, f64)) {
        self.weights_where(
            #[inline(always)]
            |other, weight| {
                visit(other, weight);
                []
            },
        );
    }

    /// The weight of the links whose other end `counts`.
    #[inline(always)]
    pub fn weight_where(self, counts: impl Fn(u32) -> bool) -> f64 {
        self.weights_where(|other, _| [counts(other)])[0]
    }

    /// Shows each link, and sums its weight wherever `counts` says. It does not branch on that.
    #[inline(always)]
    pub fn weights_where<const N: usize>(
        self,
        mut counts: impl FnMut(u32, f64) -> [bool; N],
    ) -> [f64; N] {
        let (Self { targets, weights, first }, mut whole) = (self, [0; N]);
        let mask = |counts: bool| u64::from(counts).wrapping_neg();
        match weights {
            Weights::Ones => {
                for &other in targets {
                    let counts = counts(other, 1.0);
                    (0..N).for_each(|sum| whole[sum] += u64::from(counts[sum]));
                }
            }
            Weights::Whole(weights) => {
                for (&other, &weight) in targets.iter().zip(&weights[first..][..targets.len()]) {
                    let counts = counts(other, f64::from(weight));
                    (0..N).for_each(|sum| whole[sum] += u64::from(weight) & mask(counts[sum]));
                }
            }
            Weights::Real(weights) => {
                let mut real = [0.0; N];
                for (&other, &weight) in targets.iter().zip(&weights[first..][..targets.len()]) {
                    let (counts, bits) = (counts(other, weight), weight.to_bits());
                    (0..N).for_each(|sum| real[sum] += f64::from_bits(bits & mask(counts[sum])));
                }
                return real;
            }
        }
        whole.map(|sum| sum as i64 as f64)
    }
}
