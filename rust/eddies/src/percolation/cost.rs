//! Estimates that choose between ways to find overlaps. No result depends on them.

pub(super) fn pairs(items: usize) -> u64 {
    items as u64 * items.saturating_sub(1) as u64 / 2
}

/// A mean of 1 or more that a few giants hardly move.
pub(super) fn typical_length(lengths: impl ExactSizeIterator<Item = usize>) -> u64 {
    let count = lengths.len() as f64;
    let root = lengths.map(|length| (length as f64).sqrt()).sum::<f64>() / count;
    ((root * root) as u64).max(1)
}
