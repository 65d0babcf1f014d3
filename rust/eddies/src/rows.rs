//! Lists of lists in two flat arrays.

use std::ops::{Index, Range};

use crate::cache::CACHED_ITEMS;

/// Many rows are grouped by way of at least two to the power of this many buckets.
const BUCKET_BITS: u32 = 7;

/// Row `i` is `items[offsets[i]..offsets[i + 1]]`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Rows<T> {
    pub offsets: Vec<usize>,
    pub items: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { offsets: vec![0], items: Vec::new() }
    }
}

/// One row.
impl<T> From<Vec<T>> for Rows<T> {
    fn from(items: Vec<T>) -> Self {
        Self { offsets: vec![0, items.len()], items }
    }
}

impl<T> Rows<T> {
    pub fn with_capacity(rows: usize, items: usize) -> Self {
        let mut offsets = Vec::with_capacity(rows + 1);
        offsets.push(0);
        Self { offsets, items: Vec::with_capacity(items) }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn range(&self, row: usize) -> Range<usize> {
        self.offsets[row]..self.offsets[row + 1]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.offsets.windows(2).map(|ends| &self.items[ends[0]..ends[1]])
    }

    /// These rows, then those of `other`.
    pub fn joined(mut self, other: Self) -> Self {
        let shift = self.items.len();
        self.offsets.extend(other.offsets[1..].iter().map(|end| end + shift));
        self.items.extend(other.items);
        self
    }

    /// The same rows without much spare room.
    pub fn trimmed(mut self) -> Self {
        if self.items.capacity() > self.items.len() + CACHED_ITEMS {
            self.items.shrink_to_fit();
        }
        self
    }

    /// Makes a row of the items pushed since the last one.
    pub fn end_row(&mut self) {
        self.offsets.push(self.items.len());
    }

    pub fn push_row(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
        self.end_row();
    }
}

impl<T: Copy + Default> Rows<T> {
    /// Sorts `(row, item)` pairs into `rows` rows, keeping their order within a row.
    pub fn group(rows: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        if rows > CACHED_ITEMS {
            Self::group_by_buckets(rows, pairs)
        } else {
            Self::scatter(rows, pairs)
        }
    }

    /// Writes each item straight to its place.
    fn scatter(rows: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut offsets = vec![0; rows + 2];
        pairs.clone().for_each(|(row, _)| offsets[row as usize + 2] += 1);
        for row in 2..offsets.len() {
            offsets[row] += offsets[row - 1];
        }
        let mut items = vec![T::default(); offsets[rows + 1]];
        pairs.for_each(|(row, item)| {
            let next = &mut offsets[row as usize + 1];
            items[*next] = item;
            *next += 1;
        });
        offsets.pop();
        Self { offsets, items }
    }

    /// Sorts the items into a few buckets of rows, then each bucket. Both steps write to so few
    /// places at a time that those stay in the cache.
    fn group_by_buckets(rows: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let shift = (rows.ilog2() - BUCKET_BITS).min(u16::BITS);
        let mut ends = vec![0; rows.div_ceil(1 << shift)];
        pairs.clone().for_each(|(row, _)| ends[(row >> shift) as usize] += 1);
        let mut count = 0;
        ends.iter_mut().for_each(|end| (*end, count) = (count, count + *end));
        let (mut items, mut places) = (vec![T::default(); count], vec![0u16; count]);
        pairs.for_each(|(row, item)| {
            let end = &mut ends[(row >> shift) as usize];
            (items[*end], places[*end]) = (item, (row % (1 << shift)) as u16);
            *end += 1;
        });
        let mut offsets = Vec::with_capacity(rows + 1);
        offsets.push(0);
        for end in ends {
            let (start, rest) = (offsets[offsets.len() - 1], rows + 1 - offsets.len());
            let places = places[start..end].iter().map(|&place| u32::from(place));
            let bucket =
                Self::scatter(rest.min(1 << shift), places.zip(items[start..end].iter().copied()));
            items[start..end].copy_from_slice(&bucket.items);
            offsets.extend(bucket.offsets[1..].iter().map(|offset| start + offset));
        }
        Self { offsets, items }
    }
}

impl<T> Index<usize> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.items[self.range(row)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn grouping_by_buckets_keeps_the_order_within_rows() {
        let mut random = Random::new(0, 0);
        for (rows, count) in [(CACHED_ITEMS, 0), (CACHED_ITEMS + 1, 200_000), (9_000_001, 1000)] {
            let row =
                |item| (if item % 9 == 0 { rows - 1 } else { random.below(rows) } as u32, item);
            let mut pairs: Vec<(u32, usize)> = (0..count).map(row).collect();
            let grouped = Rows::group(rows, pairs.iter().copied());
            pairs.sort_unstable();
            let listed = grouped
                .iter()
                .zip(0..)
                .flat_map(|(items, row)| items.iter().map(move |&item| (row, item)));
            assert_eq!(grouped.len(), rows);
            assert!(listed.eq(pairs));
        }
    }
}
