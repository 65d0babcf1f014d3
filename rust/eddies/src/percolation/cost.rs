//! Estimates that choose between ways to find overlaps. No result depends on them.

use super::sieve::LANES;

/// A sieve is worth building for a group that takes more comparisons than this for each item.
pub(super) const COMPARISONS_PER_ITEM: u64 = 8;

/// Keeping track of a seed costs as much as passing it through this many sieves. Test builds
/// leave that out, so that their small inputs reach the sieves.
const SIEVES_PER_SEED: usize = if cfg!(test) { 0 } else { 64 };

pub(super) fn pairs(items: usize) -> u64 {
    items as u64 * items.saturating_sub(1) as u64 / 2
}

/// The cost of finding all overlaps in a group without splitting it, in comparisons of two items.
pub(super) fn unsplit(items: usize) -> u64 {
    pairs(items).min(COMPARISONS_PER_ITEM * items as u64 + 2 * pairs(items) / LANES as u64)
}

/// The cost of passing a seed through the sieves of all hyperedges, in visits to a watch.
pub(super) fn sifting(edges: usize, seed_size: usize) -> u64 {
    ((SIEVES_PER_SEED + edges / LANES) * (2 + seed_size / 4)) as u64
}

/// A mean of 1 or more that a few giants hardly move.
pub(super) fn typical_length(lengths: impl ExactSizeIterator<Item = usize>) -> u64 {
    let count = lengths.len() as f64;
    let root = lengths.map(|length| (length as f64).sqrt()).sum::<f64>() / count;
    ((root * root) as u64).max(1)
}
